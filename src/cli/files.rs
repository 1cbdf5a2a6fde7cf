//! Reading and writing files as every subcommand does it. `-` is standard input or output.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::output::{print_bytes, progress, say};
use super::{Failure, Outcome};
use crate::files::{Draft, FileError, Source};
use crate::formats::{self, ImportOptions};
use crate::park::Park;
use crate::track;

/// A park with the line of each of its coasters.
pub(super) struct Opened {
    pub park: Park,
    pub paths: Vec<track::Path>,
}

/// Reads a park, or any file that can be imported as one.
pub(super) fn read_park(file: &Path) -> Result<Park, FileError> {
    Ok(formats::load(&Source::read(file)?, ImportOptions::default())?.park)
}

pub(super) fn open(file: &Path) -> Result<Opened, FileError> {
    let park = read_park(file)?;
    let paths = park.paths().map_err(|flaw| FileError::new(file.display(), flaw))?;
    Ok(Opened { park, paths })
}

pub(super) fn is_standard(file: &Path) -> bool {
    file == Path::new("-")
}

pub(super) fn write(file: &Path, bytes: &[u8]) -> Outcome {
    if is_standard(file) { print_bytes(bytes) } else { Ok(crate::files::write_file(file, bytes)?) }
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

pub(super) fn write_park(file: &Path, park: &Park) -> Outcome {
    write(file, park_text(file, park)?.as_bytes())
}

/// Refuses to write a result over the file that it was made from.
pub(super) fn keep_input(input: &Path, output: &Path) -> Outcome {
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(read), Ok(written)) if read == written => {
            Err(FileError::new(output.display(), "this is the input too; choose another name")
                .into())
        }
        _ => Ok(()),
    }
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
    file.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// Refuses a place where the bytes of a PNG do not belong.
pub(super) fn expect_png(file: &Path) -> Outcome {
    if is_standard(file) && io::stdout().is_terminal() {
        Err(Failure::Usage("a PNG would garble this terminal; use --show, or name a file".into()))
    } else if file.extension().is_some() && !has_extension(file, "png") {
        Err(FileError::new(file.display(), "pictures are PNG; end the name in .png").into())
    } else {
        Ok(())
    }
}
