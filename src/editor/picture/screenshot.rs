//! Composing a picture, and saving it.

use std::path::PathBuf;

use super::camera::{MAX_CAMERA_STEPS, ZOOM_STEP};
use crate::editor::command::{
    Argument, COUNT, CommandArgs, CommandError, CommandGroup, CommandResult, command, file,
};
use crate::editor::document::commands::{
    append_remark, confirm_overwrite, output_file_argument, suggested_file_name,
};
use crate::editor::input::Scope;
use crate::editor::{Editor, EditorError, Job, JobQueue};
use crate::i18n::tr;
use crate::photo::{PhotoRequest, Quality, Renderer};
use crate::render::PictureFormat;

const PICTURE_FILE: Argument = file(&["png", "jpg", "jpeg", "webp"]);

#[rustfmt::skip]
pub(crate) const CAMERA_PANEL: CommandGroup = CommandGroup { title: "In the camera's panel", scope: Scope::Camera, commands: &[
    command("zoom-in", &[COUNT], "+", "Move closer to the middle of the picture", |editor, args| zoom(editor, args, ZOOM_STEP)),
    command("zoom-out", &[COUNT], "- _", "Move away from it", |editor, args| zoom(editor, args, 1.0 / ZOOM_STEP)),
]};

#[rustfmt::skip]
pub(crate) const SAVING: CommandGroup = CommandGroup { title: "Pictures", scope: Scope::Anywhere, commands: &[
    command("screenshot", &[PICTURE_FILE], "P", "Save the picture as a PNG, JPEG or WebP; from the graphs, save those", |editor, args| confirm_and_save(editor, args, "screenshot!")),
    command("screenshot!", &[PICTURE_FILE], "", "Save it over whatever is there", |editor, args| save(editor, args, None)),
    command("photo", &[PICTURE_FILE], "", "Save it with soft shadows and light from the whole sky, which takes seconds", |editor, args| confirm_and_save(editor, args, "photo!")),
    command("photo!", &[PICTURE_FILE], "", "Save that over whatever is there", |editor, args| save(editor, args, Some(Quality::PHOTO))),
]};

fn zoom(editor: &mut Editor, args: &mut CommandArgs, factor: f64) -> CommandResult {
    editor.zoom(factor.powi(args.count()?.min(MAX_CAMERA_STEPS) as i32));
    Ok(())
}

fn picture_file(editor: &Editor, args: &mut CommandArgs) -> Result<PathBuf, CommandError> {
    output_file_argument(
        args,
        tr!("Save the picture (.png, .jpg, .webp) as"),
        &suggested_file_name(editor, "png"),
        "png",
    )
}

/// Runs `force_command` on the named file, asking first if that would replace a file.
fn confirm_and_save(
    editor: &mut Editor,
    args: &mut CommandArgs,
    force_command: &str,
) -> CommandResult {
    let file = picture_file(editor, args)?;
    PictureFormat::from_path(&file)?;
    confirm_overwrite(editor, force_command, &file)
}

fn save(editor: &mut Editor, args: &mut CommandArgs, quality: Option<Quality>) -> CommandResult {
    let file = picture_file(editor, args)?;
    let format = PictureFormat::from_path(&file)?;
    editor.current_analysis();
    let Some(photo) = editor.photo_to_save().map(|photo| PhotoRequest { quality, ..photo }) else {
        return Ok(());
    };
    // From the graphs' panel, the graphs are saved. A script asks for them with `view graphs`.
    let is_graphs = editor.scope() == Scope::Graphs && !editor.is_scripted;
    let chart = is_graphs.then(|| editor.chart(editor.graph_count())).flatten();
    editor.show_message(tr!("Drawing {file}…", file = file.display()));
    let backend = editor.output.backend;
    let writer = editor.document.writer();
    let work = move || {
        let picture = match chart {
            Some(chart) => crate::chart::Chart {
                selected_quantity: None,
                selection: None,
                time: None,
                ..chart
            }
            .draw(photo.size),
            None => Renderer::new(backend).render(&photo)?,
        };
        writer.write(&file, &format.encode(&picture))?;
        Ok(append_remark(tr!("Saved {file}", file = file.display()), writer.backup_notice()))
    };
    let finish = |editor: &mut Editor, result: Result<String, EditorError>| {
        result.map(|text| editor.show_message(text))
    };
    editor.background.jobs.push(Job::new(JobQueue::Files, work, finish));
    Ok(())
}
