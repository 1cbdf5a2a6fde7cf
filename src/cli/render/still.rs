//! Drawing one still picture, and writing its files.

use std::path::Path;

use super::arguments::Arguments;
use super::passes::{Drawn, check_format, pass_file};
use super::session::RenderSession;
use crate::cli::error::{CliError, CliResult};
use crate::cli::{files, output};
use crate::files::{AtomicFile, FileError, Signature, Writer};
use crate::park::View;
use crate::photo::{MAX_WHOLE_PIXELS, Pass, PhotoRequest};
use crate::render::{PictureFormat, Size};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum StillFormat {
    Pixels(PictureFormat),
    Exr,
    Svg,
}

/// Where a picture goes.
pub(super) struct Target<'a> {
    pub file: &'a Path,
    pub format: StillFormat,
    /// Whether the program made up the file's name.
    pub is_derived: bool,
}

impl StillFormat {
    pub fn is_named_by(file: &Path) -> bool {
        file.extension().is_some()
            && (PictureFormat::from_path(file).is_ok()
                || files::has_extension(file, "exr")
                || files::has_extension(file, "svg"))
    }

    pub fn of(arguments: &Arguments, file: &Path) -> Result<Self, CliError> {
        let (main, others) = arguments.passes_for(file);
        if files::has_extension(file, "exr") {
            return arguments
                .pass
                .contains(&Pass::Depth)
                .then_some(Self::Exr)
                .ok_or(CliError::Usage("an .exr holds the depth; add --pass depth".into()));
        } else if files::has_extension(file, "svg") {
            return Ok(Self::Svg);
        } else if files::is_stdio(file) && !others.is_empty() {
            return Err(CliError::Usage(
                "several passes are several files; name one with -o".into(),
            ));
        }
        let format = files::picture_format(file)?;
        if format == PictureFormat::Jpeg && arguments.transparent {
            return Err(CliError::Usage(
                "a JPEG cannot be transparent; name a .png or a .webp".into(),
            ));
        }
        check_format(main, format).map(|()| Self::Pixels(format))
    }
}

/// Whether a picture can be drawn in tiles, and is large enough to need that.
fn is_poster(arguments: &Arguments, photo: &PhotoRequest, target: &Target) -> bool {
    let Size { width, height } = photo.size;
    let is_large = u64::from(width) * u64::from(height) > MAX_WHOLE_PIXELS
        || width.max(height) > Size::MAX_SIDE;
    let is_plain_png = target.format == StillFormat::Pixels(PictureFormat::Png)
        && !arguments.needs_passes(target.file);
    is_large
        && is_plain_png
        && photo.shot.view.is_from_one_camera()
        && arguments.contact_sheet.is_none()
}

fn write_poster(
    session: &mut RenderSession,
    writer: &Writer,
    photo: &PhotoRequest,
    target: &Target,
) -> CliResult {
    if files::is_stdio(target.file) {
        return session.write_poster(photo, target.file, std::io::stdout().lock());
    }
    let mut file = if target.is_derived {
        AtomicFile::create_derived(target.file)
    } else {
        AtomicFile::create(target.file)
    }?;
    session.write_poster(photo, target.file, &mut file)?;
    Ok(writer.finish([file])?)
}

fn encode(drawn: &Drawn, photo: &PhotoRequest, pass: Pass, format: PictureFormat) -> Vec<u8> {
    let mut bytes = match format {
        PictureFormat::Png => drawn.png(pass, Signature::Picture),
        _ => format.encode(&drawn.picture(pass)),
    };
    if photo.shot.view == View::Panorama && !photo.is_stereo {
        format.tag_as_panorama(&mut bytes, photo.size);
    }
    bytes
}

/// Draws a picture, and writes it and its passes if there is a `target`. What was drawn is returned, unless it was a
/// poster or an SVG.
pub(super) fn draw(
    session: &mut RenderSession,
    writer: &Writer,
    photo: &PhotoRequest,
    target: Option<Target>,
) -> Result<Option<Drawn>, CliError> {
    let arguments = session.arguments;
    let Some(target) = target else {
        return session.draw(photo, true, arguments.describe.is_some(), None).map(Some);
    };
    let write = |bytes: &[u8]| {
        if target.is_derived {
            Ok(writer.write_derived(target.file, bytes)?)
        } else {
            files::write(writer, target.file, bytes)
        }
    };
    if target.format == StillFormat::Svg {
        let error = || {
            FileError::new(
                target.file.display(),
                "only --view map is drawn as SVG; `camelback export` writes a drawing of a ride",
            )
        };
        return write(
            (photo.shot.view == View::Map)
                .then(|| photo.guide_map().to_svg())
                .ok_or_else(error)?
                .as_bytes(),
        )
        .map(|()| None);
    } else if is_poster(arguments, photo, &target) {
        return write_poster(session, writer, photo, &target).map(|()| None);
    }
    let (main, others) = arguments.passes_for(target.file);
    let has_colour =
        main == Pass::Colour || others.contains(&Pass::Colour) || arguments.contact_sheet.is_some();
    let drawn = session.draw(photo, has_colour, arguments.needs_passes(target.file), None)?;
    write(&match target.format {
        StillFormat::Pixels(format) => encode(&drawn, photo, main, format),
        _ => drawn.passes().depths().to_exr(),
    })?;
    for pass in &others {
        writer
            .write_derived(&pass_file(target.file, *pass), &drawn.png(*pass, Signature::Picture))?;
    }
    if target.format != StillFormat::Exr && arguments.pass.contains(&Pass::Depth) {
        output::eprint_line(format_args!(
            "Each step of the depth is {} m.",
            drawn.passes().depths().step
        ));
    }
    session.end_stage("encode");
    Ok(Some(drawn))
}
