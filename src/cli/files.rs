//! Reading and writing files as every subcommand does it. `-` is standard input or output.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::output::{print_bytes, progress, say, warn};
use super::{Failure, Outcome};
use crate::check::Analysis;
use crate::design::unknown_parameters;
use crate::files::{Draft, FileError, Source, back_up, is_same_file, would_replace};
use crate::formats::{self, ImportOptions, Loaded};
use crate::park::Park;
use crate::render::Format;
use crate::studio::complete_library;

/// Reads a park, or any file that can be imported as one.
pub(super) fn read_park(file: &Path) -> Result<Park, FileError> {
    Ok(load(&Source::read(file)?, ImportOptions::default())?.park)
}

pub(super) fn load(source: &Source, options: ImportOptions) -> Result<Loaded, FileError> {
    let mut loaded = formats::load(source, options)?;
    complete_library(&mut loaded.park);
    loaded.warnings.iter().for_each(warn);
    unknown_parameters(&loaded.park).into_iter().for_each(|why| warn(source.error(why)));
    Ok(loaded)
}

/// Reads a park that is to be changed and written to `output`. Only a park file may be its own
/// output: any other would be turned into one.
pub(super) fn read_for(
    output: &Path,
    file: &Path,
    options: ImportOptions,
) -> Result<Loaded, Failure> {
    let loaded = load(&Source::read(file)?, options)?;
    if loaded.report.is_some() {
        refuse_to_overwrite(file, output)?;
    }
    Ok(loaded)
}

/// An error names the `file` that the park is of.
pub(super) fn analyse(file: &Path, park: Park) -> Result<Analysis, FileError> {
    Analysis::of(Arc::new(park)).map_err(|error| FileError::new(file.display(), error))
}

pub(super) fn is_stdio(file: &Path) -> bool {
    file == Path::new("-")
}

pub(super) fn write(file: &Path, bytes: &[u8]) -> Outcome {
    if is_stdio(file) { print_bytes(bytes) } else { Ok(crate::files::write_file(file, bytes)?) }
}

/// Writes a file whose name we made up, in a folder that the user named.
pub(super) fn write_derived(file: &Path, bytes: &[u8]) -> Outcome {
    Ok(Draft::derived(file)?.finish_with(bytes)?)
}

/// The text of a park that could be opened again.
pub(super) fn park_text(file: &Path, park: &Park) -> Result<String, FileError> {
    park.check_size().map_err(|exceeded| FileError::new(file.display(), exceeded))?;
    Ok(formats::park_file::write(park))
}

/// Writing over `input` is an edit in place. Writing over anything else may be a slip, so a copy
/// is kept and the user is told.
pub(super) fn write_park(file: &Path, park: &Park, input: Option<&Path>) -> Outcome {
    let text = park_text(file, park)?;
    let is_in_place = input.is_some_and(|input| is_same_file(input, file));
    let backup = if is_in_place { None } else { back_up_unless_same(file, &text) };
    write(file, text.as_bytes())?;
    match backup {
        Some(Ok(copy)) => say(format_args!(
            "Replaced {}; what it held is kept as {}",
            file.display(),
            copy.display()
        )),
        Some(Err(why)) => {
            say(format_args!("Replaced {}, and could keep no copy: {why}", file.display()))
        }
        None => {}
    }
    Ok(())
}

/// `None` if writing `text` there would lose nothing.
pub(super) fn back_up_unless_same(file: &Path, text: &str) -> Option<Result<PathBuf, FileError>> {
    if is_stdio(file) || !would_replace(file) {
        return None;
    }
    match Source::read(file) {
        Ok(old) if old.bytes.is_empty() || old.bytes == text.as_bytes() => None,
        old => Some(old.and_then(|old| back_up(file, &old.bytes))),
    }
}

/// Refuses to write a result over the file that it was made from.
pub(super) fn refuse_to_overwrite(input: &Path, output: &Path) -> Outcome {
    if is_same_file(input, output) {
        return Err(
            FileError::new(output.display(), "this is the input too; choose another name").into()
        );
    }
    Ok(())
}

/// Does the work for each file. A bad file is reported, and the rest go on.
pub(super) fn each<'a>(
    inputs: &'a [PathBuf],
    mut work: impl FnMut(&'a Path) -> Outcome,
) -> Outcome {
    if let [only] = inputs {
        return work(only);
    }
    let (progress, mut failed) = (progress(inputs.len() as u64), 0);
    for input in inputs {
        match work(input) {
            Err(Failure::File(error)) => {
                failed += 1;
                progress.suspend(|| say(format_args!("error: {error}")));
            }
            other => other?,
        }
        progress.inc(1);
    }
    progress.finish_and_clear();
    if failed > 0 {
        say(format_args!("{failed} of {} files failed.", inputs.len()));
        return Err(Failure::Reported);
    }
    Ok(())
}

pub(super) fn has_extension(file: &Path, extension: &str) -> bool {
    file.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// By its name. It refuses a place where the bytes of a picture do not belong.
pub(super) fn picture_format(file: &Path) -> Result<Format, Failure> {
    if is_stdio(file) && io::stdout().is_terminal() {
        return Err(Failure::Usage(
            "a PNG would garble this terminal; use --show, or name a file".into(),
        ));
    }
    Ok(Format::of(file).map_err(|why| FileError::new(file.display(), why))?)
}
