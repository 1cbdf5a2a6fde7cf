//! Writing still pictures to files: one file, a folder of them, or a contact sheet.

use std::collections::HashMap;
use std::path::Path;

use super::arguments::Arguments;
use serde_json::json;

use super::passes::Description;
use super::session::{DEFAULT_SIZE, RenderSession};
use super::still::{self, StillFormat, Target};
use crate::cli::error::{CliError, CliResult};
use crate::cli::files;
use crate::files::{FileError, Writer, make_folder};
use crate::photo::ContactSheet;

/// The most characters that a park's, a folder's or a shot's name adds to a file name.
const MAX_PART_CHARS: usize = 100;
/// The longest file name that common file systems allow.
const MAX_FILE_NAME_BYTES: usize = 255;

/// Makes an untrusted name safe in a file name: it cannot be a path, or start with a dot.
fn sanitise_name(name: &str, max_bytes: usize) -> String {
    let safe: String = name[..name.floor_char_boundary(max_bytes)]
        .chars()
        .take(MAX_PART_CHARS)
        .map(
            |letter| if letter.is_alphanumeric() || "-_+.".contains(letter) { letter } else { '_' },
        )
        .collect();
    if safe.starts_with('.') { format!("_{safe}") } else { safe }
}

fn file_name(
    arguments: &Arguments,
    number: usize,
    park: &Path,
    shot: &str,
) -> Result<String, CliError> {
    let default = if (arguments.all_shots || arguments.each_coaster || arguments.views.is_some())
        && !shot.is_empty()
    {
        "{park}-{shot}.png"
    } else {
        "{park}.png"
    };
    let expand_pattern = |max_bytes: usize| {
        let part = |part: Option<&std::ffi::OsStr>| {
            sanitise_name(&part.unwrap_or_default().to_string_lossy(), max_bytes)
        };
        let digits = arguments.parks.len().to_string().len();
        (arguments.name.as_deref().unwrap_or(default))
            .replace("{park}", &part(park.file_stem()))
            .replace("{folder}", &part(park.parent().and_then(Path::file_name)))
            .replace("{shot}", &sanitise_name(shot, max_bytes))
            .replace("{n}", &format!("{number:0digits$}"))
    };
    // Lower the limit on each part until the name fits, so that the longest parts are cut first.
    let fitting = (1..=MAX_FILE_NAME_BYTES)
        .rev()
        .map(expand_pattern)
        .find(|name| name.len() <= MAX_FILE_NAME_BYTES);
    let name = fitting.unwrap_or_else(|| expand_pattern(MAX_FILE_NAME_BYTES));
    if name.contains(['{', '/']) {
        return Err(CliError::Usage(
            "--name takes a file name with {park}, {folder}, {shot} and {n}".into(),
        ));
    }
    Ok(name)
}

pub(super) fn run(session: &mut RenderSession, writer: &Writer) -> CliResult {
    let arguments = session.arguments;
    let size = session.arguments.size.unwrap_or(DEFAULT_SIZE);
    let has_several_pictures = arguments.parks.len() > 1
        || arguments.all_shots
        || arguments.each_coaster
        || arguments.name.is_some()
        || arguments.views.is_some_and(|picture_count| picture_count > 1);
    let output = arguments.output.as_deref();
    let folder = output.filter(|output| {
        has_several_pictures || output.is_dir() || output.to_string_lossy().ends_with('/')
    });
    match folder {
        Some(folder)
            if files::is_stdio(folder)
                || (StillFormat::is_named_by(folder) && !folder.is_dir()) =>
        {
            return Err(CliError::Usage("several pictures need a folder: give one to -o".into()));
        }
        Some(folder) => {
            file_name(arguments, 0, folder, "")?;
            StillFormat::of(arguments, arguments.name.as_deref().unwrap_or(".png").as_ref())?;
            make_folder(folder)?;
        }
        None => drop(output.map(|file| StillFormat::of(arguments, file)).transpose()?),
    }
    if arguments
        .describe
        .as_deref()
        .is_some_and(|file| [output, arguments.contact_sheet.as_deref()].contains(&Some(file)))
    {
        return Err(CliError::Usage(
            "--describe names the picture's own file; choose another name".into(),
        ));
    }
    let sheet_format = arguments.contact_sheet.as_deref().map(files::picture_format).transpose()?;
    if output.is_some() && output == arguments.contact_sheet.as_deref() {
        return Err(CliError::Usage(
            "-o and --contact-sheet name one file; leave out -o, or choose another name".into(),
        ));
    }
    let picture_count = |file: &std::path::PathBuf| {
        if arguments.all_shots {
            files::read_park(file).map_or(0, |park| park.shots.len().max(1))
        } else if arguments.each_coaster {
            files::read_park(file).map_or(0, |park| park.coasters.len())
        } else {
            arguments.views.unwrap_or(1) as usize
        }
    };
    let mut sheet = arguments
        .contact_sheet
        .as_ref()
        .map(|_| ContactSheet::new(arguments.parks.iter().map(picture_count).sum(), size));
    // The keys are in lower case, as names that differ only in case are one file on some disks.
    let mut used_names: HashMap<String, &Path> = HashMap::new();
    let mut number: usize = 0;
    let mut description = Description::default();
    let mut drawn_size = size;
    let result = files::for_each_input(&arguments.parks, |file| {
        number += 1;
        for photo in session.photo_requests(file, arguments.size)? {
            let name = file_name(arguments, number, file, &photo.shot.name)?;
            if let Some(other) = folder.and_then(|_| used_names.insert(name.to_lowercase(), file)) {
                let cause = format!(
                    "its picture would be {name}, as that of {} is; tell them apart with --name '{{n}}-{{park}}-{{shot}}.{}'",
                    other.display(),
                    Path::new(&name).extension().unwrap_or("png".as_ref()).display()
                );
                return Err(FileError::new(file.display(), cause).into());
            }
            let path = folder.map(|folder| folder.join(&name)).or(output.map(Path::to_owned));
            // A name from the park may have a dot in it, so `--name` decides the format.
            let format = path
                .as_deref()
                .map(|path| {
                    StillFormat::of(arguments, arguments.name.as_deref().map_or(path, Path::new))
                })
                .transpose()?;
            let target = path.as_deref().zip(format).map(|(file, format)| Target {
                file,
                format,
                is_derived: folder.is_some(),
            });
            let Some(drawn) = still::draw(session, writer, &photo, target)? else { continue };
            sheet
                .iter_mut()
                .zip(&drawn.colour)
                .for_each(|(sheet, picture)| sheet.add(picture, name.trim_end_matches(".png")));
            description.add(
                arguments,
                &drawn,
                [("file", json!(path.map(|path| path.display().to_string())))],
            );
            drawn_size = photo.size;
        }
        Ok(())
    });
    description.write(arguments, writer, drawn_size, has_several_pictures.then_some("pictures"))?;
    if let (Some(file), Some((sheet, format)), Ok(()) | Err(CliError::AlreadyReported)) =
        (&arguments.contact_sheet, sheet.zip(sheet_format), &result)
    {
        files::write(writer, file, &format.encode(&sheet.picture))?;
    }
    result
}
