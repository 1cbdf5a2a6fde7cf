//! Films, as one animated file, a folder of frames, or a stream.

use std::path::{Path, PathBuf};

use super::{DEFAULT_SIZE, Studio};
use crate::cli::{Failure, Outcome, files, output};
use crate::files::{Draft, FileError, make_folder};
use crate::limits::Cap;
use crate::render::{Picture, png};
use crate::studio::{Film, MAX_GIF_RATE, Photo, Reel};

pub(super) fn run(studio: &mut Studio, film: Film) -> Outcome {
    let arguments = studio.arguments;
    let ([file], Some(output)) = (&arguments.parks[..], &arguments.output) else {
        return Err(Failure::Usage("a film is of one park, and needs -o".into()));
    };
    let base = studio.photos(file, arguments.size.unwrap_or(DEFAULT_SIZE))?.remove(0);
    let (analysis, theme) = (&base.content.analysis, &base.content.theme);
    let seconds = film.seconds(analysis, &base.shot);
    if seconds == 0.0 {
        return Err(FileError::new(
            file.display(),
            "no train runs on it; `camelback check` says why",
        )
        .into());
    }
    let is_gif = files::has_extension(output, "gif");
    let rate = if is_gif { arguments.fps.min(MAX_GIF_RATE) } else { arguments.fps };
    if rate < arguments.fps {
        output::warn(format_args!(
            "a GIF plays {rate} frames a second at most, so this one has {rate}; an animated .png can have more"
        ));
    }
    let frames = arguments.frames.unwrap_or((seconds * f64::from(rate)).ceil() as u32);
    Cap::Frames
        .check(frames as usize)
        .map_err(|exceeded| FileError::new(output.display(), exceeded))?;
    // Framing all that a turn will bring into view keeps a turntable from breathing in and out.
    let subject = (film == Film::Turntable).then(|| base.subject_all_round());
    studio.photographer.is_steady = film == Film::Turntable;
    let mut shoot = |keep: &mut dyn FnMut(u32, Picture) -> Outcome| {
        let progress = output::progress(frames.into());
        (0..frames).try_for_each(|frame| {
            let shot = film.shot(analysis, theme, &base.shot, f64::from(frame) / f64::from(frames));
            keep(frame + 1, studio.take(&Photo { shot, subject: subject.clone(), ..base.clone() })?)
                .map(|()| progress.inc(1))
        })
    };

    if is_gif || files::has_extension(output, "png") || files::has_extension(output, "apng") {
        let (mut draft, failed) = (Draft::named(output)?, |error: Box<dyn std::error::Error>| {
            Failure::from(FileError::new(output.display(), error))
        });
        let mut reel = if is_gif {
            Reel::gif(&mut draft, rate)
        } else {
            Reel::png(&mut draft, base.size, frames, rate)
        }
        .map_err(failed)?;
        shoot(&mut |_, picture| reel.add(picture).map_err(failed))?;
        drop(reel);
        Ok(draft.finish_with(&[])?)
    } else if files::is_standard(output) {
        files::expect_png(output)
            .and_then(|()| shoot(&mut |_, picture| output::print_bytes(png(&picture))))
    } else if output.extension().is_some() && !output.is_dir() {
        Err(Failure::Usage("a film is a .gif, a .png or a folder; for video, pipe `-o -` to `ffmpeg -i - film.mp4`".into()))
    } else {
        make_folder(output)?;
        shoot(&mut |number, picture| {
            files::write_derived(&frame_file(output, number), &png(&picture))
        })?;
        delete_frames_after(output, frames)
    }
}

fn frame_file(folder: &Path, number: u32) -> PathBuf {
    folder.join(format!("{number:05}.png"))
}

/// What a longer film left would play as the end of this one.
fn delete_frames_after(folder: &Path, last: u32) -> Outcome {
    let old: Vec<PathBuf> = (last + 1..)
        .map(|number| frame_file(folder, number))
        .take_while(|file| file.is_file())
        .collect();
    for file in &old {
        std::fs::remove_file(file).map_err(|error| {
            FileError::new(
                file.display(),
                format!("this frame of an older film cannot be deleted: {error}"),
            )
        })?;
    }
    if !old.is_empty() {
        output::say(format_args!(
            "Deleted the last {} of the frames of an older film in {}.",
            old.len(),
            folder.display()
        ));
    }
    Ok(())
}
