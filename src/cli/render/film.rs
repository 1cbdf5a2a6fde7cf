//! Films, as one animated file, a folder of frames, or a stream.

use std::error::Error;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::json;

use super::part::Part;
use super::passes::{Description, Drawn};
use super::session::{RenderSession, check_fits_in_memory};
use crate::cli::error::{CliError, CliResult};
use crate::cli::{files, output};
use crate::files::{AtomicFile, FileError, Signature, Writer, make_folder};
use crate::film::{AnimationWriter, FilmKind, FilmPlan, MAX_GIF_RATE, VideoFormat, VideoWriter};
use crate::limits::SizeLimit;
use crate::photo::{Pass, PassHooks, PhotoRequest};

const DEFAULT_FPS: u16 = 25;

/// The frames of a film that are to be drawn.
struct Frames<'a, 'b> {
    session: &'a mut RenderSession<'b>,
    plan: FilmPlan,
    output: &'a Path,
    count: u32,
    range: Range<u32>,
    rate: u16,
    description: Description,
}

impl Frames<'_, '_> {
    /// Draws each frame, and gives it to `write` with its number from 1.
    fn draw_each(&mut self, mut write: impl FnMut(u32, Drawn) -> CliResult) -> CliResult {
        let Self { session, plan, .. } = self;
        let arguments = session.arguments;
        let passes = u64::from(plan.base.quality.map_or(1, |quality| quality.passes));
        let progress = output::progress_bar(self.range.len() as u64 * passes);
        let (main, others) = arguments.passes_for(self.output);
        for (frame, frames_done) in self.range.clone().zip(1..) {
            let time = plan.seconds * f64::from(frame) / f64::from(self.count);
            let mut photo = PhotoRequest { shot: plan.shot(time, 0.0), ..plan.base.clone() };
            if let Some(times) = arguments.sun.filter(|times| times.changes()) {
                photo.content.theme = Arc::new(
                    photo
                        .content
                        .theme
                        .at_hour(times.at(frame as f32 / (self.count - 1).max(1) as f32)),
                )
                .into();
            }
            let hooks = PassHooks {
                shot_after: &|delay| plan.shot(time, delay),
                on_pass: &|| progress.inc(1),
            };
            let drawn = session.draw(
                &photo,
                main == Pass::Colour || others.contains(&Pass::Colour),
                arguments.needs_passes(self.output),
                Some(hooks),
            )?;
            self.description.add(
                arguments,
                &drawn,
                [("frame", json!(frame + 1)), ("time", json!(time))],
            );
            write(frame + 1, drawn)?;
            progress.set_position(frames_done * passes);
        }
        Ok(())
    }

    fn output_error(&self) -> impl Fn(Box<dyn Error>) -> CliError + use<> {
        let name = self.output.display().to_string();
        move |error| FileError::new(&name, error).into()
    }

    fn write_animation(&mut self, writer: &Writer, pass: Pass) -> CliResult {
        let error = self.output_error();
        let mut file = AtomicFile::create(self.output)?;
        let mut encoder = match files::has_extension(self.output, "gif") {
            true => AnimationWriter::gif(&mut file, self.plan.base.size, self.rate),
            false => AnimationWriter::png(&mut file, self.plan.base.size, self.count, self.rate),
        }
        .map_err(&error)?;
        self.draw_each(|_, drawn| encoder.add(drawn.picture(pass)).map_err(&error))?;
        encoder.finish().map_err(error)?;
        Ok(writer.finish([file])?)
    }

    fn write_video(&mut self, writer: &Writer, pass: Pass, format: VideoFormat) -> CliResult {
        let error = self.output_error();
        let size = self.plan.base.size;
        if !VideoWriter::suits_all_players(size) {
            output::warn("some players show a video only if its width and its height are even");
        }
        let file = AtomicFile::create(self.output)?;
        let temp_path = file
            .temp_path()
            .ok_or_else(|| error("a video must go into an ordinary file".into()))?;
        let mut encoder = VideoWriter::start(temp_path, format, size, self.rate)
            .map_err(|cause| error(cause.into()))?;
        self.draw_each(|_, drawn| {
            encoder.add(&drawn.picture(pass)).map_err(|cause| error(cause.into()))
        })?;
        encoder.finish().map_err(|cause| error(cause.into()))?;
        Ok(writer.finish([file])?)
    }

    /// Writes the `main` pass into the output's folder, and each of the `others` into a folder within it.
    fn write_folders(&mut self, writer: &Writer, main: Pass, others: &[Pass]) -> CliResult {
        let folders = Vec::from_iter(
            [(main, self.output.to_owned())]
                .into_iter()
                .chain(others.iter().map(|pass| (*pass, self.output.join(pass.name())))),
        );
        for (_, folder) in &folders {
            make_folder(folder)?;
            self.range
                .clone()
                .try_for_each(|frame| check_frame_replaceable(&frame_file(folder, frame + 1)))?;
        }
        self.draw_each(|number, drawn| {
            Ok(folders.iter().try_for_each(|(pass, folder)| {
                writer
                    .write_derived(&frame_file(folder, number), &drawn.png(*pass, Signature::Frame))
            })?)
        })?;
        // Parts may run at the same time, so only the last part deletes leftover frames.
        let is_last = self.session.arguments.part.is_none_or(Part::is_last);
        folders
            .iter()
            .filter(|_| is_last)
            .try_for_each(|(_, folder)| delete_frames_after(folder, self.count))
    }
}

pub(super) fn run(session: &mut RenderSession, writer: &Writer, film: FilmKind) -> CliResult {
    let arguments = session.arguments;
    let usage = |message: &str| Err(CliError::Usage(message.into()));
    let ([file], Some(output)) = (&arguments.parks[..], &arguments.output) else {
        return usage("a film is of one park, and needs -o");
    };
    let base = session.photo_requests(file, arguments.size)?.remove(0);
    let size = base.size;
    check_fits_in_memory(size)?;
    let plan = FilmPlan::new(film, base).map_err(|cause| FileError::new(file.display(), cause))?;
    let is_gif = files::has_extension(output, "gif");
    let is_animation =
        is_gif || files::has_extension(output, "png") || files::has_extension(output, "apng");
    let video = VideoFormat::NAMED
        .into_iter()
        .find(|(extension, _)| files::has_extension(output, extension))
        .map(|(_, format)| format);
    let is_one_file = is_animation || video.is_some();
    let (main, others) = arguments.passes_for(output);
    if is_one_file && arguments.part.is_some() {
        return usage("a part of a film goes into a folder, or to `-o -`");
    } else if (is_one_file && main == Pass::Depth)
        || (!others.is_empty() && (is_one_file || files::is_stdio(output)))
    {
        return usage("a film's depth, and a film of several passes, go into a folder");
    } else if video.is_some() && arguments.transparent {
        return usage("a video cannot be transparent; name a .png or a folder");
    }
    let requested_fps = arguments.fps.unwrap_or(DEFAULT_FPS);
    let rate = if is_gif { requested_fps.min(MAX_GIF_RATE) } else { requested_fps };
    if rate < requested_fps {
        output::warn(format_args!(
            "a GIF plays {rate} frames a second at most, so this one has {rate}; an animated .png can have more"
        ));
    }
    let count = arguments.frames.unwrap_or((plan.seconds * f64::from(rate)).ceil() as u32);
    SizeLimit::Frames
        .check(count as usize)
        .map_err(|exceeded| FileError::new(output.display(), exceeded))?;
    let range = arguments.part.unwrap_or(Part::WHOLE).frame_range(count);
    if range.is_empty() {
        output::warn(format_args!("this part has no frames, as the film has only {count}"));
    }
    let mut frames =
        Frames { session, plan, output, count, range, rate, description: Description::default() };
    match video {
        Some(format) => frames.write_video(writer, main, format),
        None if is_animation => frames.write_animation(writer, main),
        None if files::is_stdio(output) => files::picture_format(output).and_then(|_| {
            frames.draw_each(|_, drawn| output::print_bytes(drawn.png(main, Signature::Frame)))
        }),
        None if output.extension().is_some() && !output.is_dir() => {
            usage("a film is an .mp4, a .webm, a .gif, a .png or a folder")
        }
        None => frames.write_folders(writer, main, &others),
    }?;
    frames.description.write(arguments, writer, size, Some("frames"))
}

fn frame_file(folder: &Path, number: u32) -> PathBuf {
    folder.join(format!("{number:05}.png"))
}

fn is_our_frame(file: &Path) -> bool {
    file.is_file() && Signature::from_file(file) == Some(Signature::Frame)
}

fn check_frame_replaceable(file: &Path) -> Result<(), FileError> {
    if file.is_file() && !file.is_symlink() && !is_our_frame(file) {
        let cause = "this is in the way of a frame, and no film of ours wrote it; move it, or choose another folder";
        return Err(FileError::new(file.display(), cause));
    }
    Ok(())
}

/// Deletes the frames that an older, longer film left, which would play as the end of this film.
fn delete_frames_after(folder: &Path, last: u32) -> CliResult {
    let leftover_frames: Vec<PathBuf> = (last + 1..)
        .map(|number| frame_file(folder, number))
        .take_while(|file| is_our_frame(file))
        .collect();
    for file in &leftover_frames {
        std::fs::remove_file(file).map_err(|error| {
            FileError::new(
                file.display(),
                format!("this frame of an older film cannot be deleted: {error}"),
            )
        })?;
    }
    let next = frame_file(folder, last + 1 + leftover_frames.len() as u32);
    if next.exists() {
        output::warn(format_args!(
            "{} is no frame of this film, and is left as it is",
            next.display()
        ));
    }
    if !leftover_frames.is_empty() {
        output::eprint_line(format_args!(
            "Deleted the last {} of the frames of an older film in {}.",
            leftover_frames.len(),
            folder.display()
        ));
    }
    Ok(())
}
