//! The commands that import and export other programs' files.

use super::commands::{
    append_remark, confirm_overwrite, output_file_argument, suggested_file_name,
};
use crate::editor::command::{CommandArgs, CommandGroup, CommandResult, TRACK_FILE, command, file};
use crate::editor::input::Scope;
use crate::editor::table::rows::insert_rows;
use crate::editor::{BottomTab, Editor, EditorError, Job, JobQueue};
use crate::elements::Blueprint;
use crate::export::{EXPORT_EXTENSIONS, ExportOptions, export};
use crate::formats::{ImportOptions, drive_list_path, load, read_recording};
use crate::i18n::tr;
use crate::parameters::Values;
use crate::text::capitalise;
use crate::track::{Leg, Segment, SegmentKind, legs_to_segments};

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "Other programs", scope: Scope::Anywhere, commands: &[
    command("insert-file", &[TRACK_FILE], "", "Add another program's track after the cursor, as an element", insert_file),
    command("export", &[file(&EXPORT_EXTENSIONS)], "", "Export as .csv, .nl2elem, .glb, .obj, .stl or .svg, or .3mf for a printer", |editor, args| output_file_argument(args, export_label(), &suggested_file_name(editor, "glb"), "glb").and_then(|file| confirm_overwrite(editor, "export!", &file))),
    command("import-report", &[], "", "Show what was assumed and left out when this file was opened", |editor, _| import_report(editor)),
    command("compare", &[file(&["csv", "tsv", "txt"])], "", "Lay an accelerometer recording over the graphs, or `off`", compare_recording),
    command("export!", &[file(&EXPORT_EXTENSIONS)], "", "Export over whatever is there", force_export),
]};

/// Inserts a file's track as an element, rotated as a whole to continue from the cursor's segment.
fn insert_file(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let file = args.file().ok_or_else(|| args.pick_next(tr!("Open")))?;
    let loaded = load(&editor.document.read_input(&file)?, ImportOptions::default())?;
    let coaster = loaded
        .park
        .coasters
        .first()
        .filter(|coaster| !coaster.rows.is_empty())
        .ok_or_else(|| tr!("that file has no track"))?;
    let path = coaster.exact_path()?;
    let at = editor.element_insertion_index();
    let start = editor.path().joint(at);
    let rotation = start.orientation() * path.start().orientation().inverse();
    let legs: Vec<Leg> = path
        .arcs()
        .iter()
        .map(|arc| Leg { front: rotation * arc.end.front, ..Leg::from_arc(arc) })
        .collect();
    let segments = legs_to_segments(start, &legs, 4)?
        .into_iter()
        .map(|(shape, _)| Segment { kind: SegmentKind::Normal, ..shape });
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let defaults = &Values::defaults(&Blueprint::from_parts(&name, Vec::new()).parameters);
    let parts = Blueprint::parts_giving(&Vec::from_iter(segments), start, defaults);
    insert_rows(editor, at, &[Blueprint::from_parts(&name, parts).element(defaults).into()], 1)?;
    editor.show_message(
        loaded.remarks().into_iter().take(loaded.warnings.len() + 2).collect::<Vec<_>>().join(" "),
    );
    Ok(())
}

fn export_label() -> String {
    format!("{} ({})", tr!("Export as"), EXPORT_EXTENSIONS.join(" "))
}

fn import_report(editor: &mut Editor) -> CommandResult {
    let report = Some(editor.document.import_report.clone()).filter(|report| !report.is_empty());
    editor.show_notice(report.ok_or_else(|| tr!("this park was not imported"))?)
}

fn compare_recording(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let file = args.file().ok_or_else(|| args.pick_next(capitalise(&tr!("recording"))))?;
    if file.as_os_str() == "off" {
        editor.bottom_panel.recording = None;
        editor.bottom_panel.chart_data = None;
        editor.show_message(tr!("Took the recording off the graphs."));
        return Ok(());
    }
    let analysis = editor.current_analysis();
    let (recording, warnings) = read_recording(&editor.document.read_input(&file)?)?;
    let run = analysis.runs[editor.cursor.coaster].as_ref().map_err(|error| *error)?;
    let sentences =
        [recording.align_with(run).describe(&recording), tr!("`:compare off` takes it away.")]
            .into_iter()
            .chain(warnings.iter().map(ToString::to_string));
    editor.show_message(sentences.collect::<Vec<_>>().join(" "));
    let panel = &mut editor.bottom_panel;
    panel.recording = Some(recording.into());
    panel.chart_data = None;
    panel.tab = BottomTab::Graphs;
    Ok(())
}

/// Exports without asking. A `.csv` or `.nl2elem` has only this coaster, or the selected range.
fn force_export(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let file =
        output_file_argument(args, export_label(), &suggested_file_name(editor, "glb"), "glb")?;
    let extension = file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_centre_line = ["csv", "nl2elem"].contains(&extension.as_str());
    let segments = (is_centre_line && editor.cursor.anchor.is_some()).then(|| editor.selection());
    let options = ExportOptions {
        coaster: is_centre_line.then_some(editor.cursor.coaster),
        segments,
        ..ExportOptions::default()
    };
    let analysis = editor.current_analysis();
    let theme = editor.theme();
    let is_slow = extension == "3mf";
    let writer = editor.document.writer();
    let work = move || {
        let exported = export(&analysis, &theme, &file, &extension, &options)?;
        writer.write_together(&file, &exported.files)?;
        let summary = match is_centre_line {
            true => tr!(
                "Exported {file}, and its drives in {list}",
                file = file.display(),
                list = drive_list_path(&file).display()
            ),
            false => tr!("Exported {file}", file = file.display()),
        };
        let message = [summary].into_iter().chain(exported.warnings).collect::<Vec<_>>().join("; ");
        let remarks = Some(exported.remarks.join(" ")).filter(|text| !text.is_empty());
        Ok::<_, EditorError>(append_remark(append_remark(message, remarks), writer.backup_notice()))
    };
    if is_slow {
        editor.show_message(tr!("Making one solid of the park, which takes some seconds…"));
        editor.background.jobs.push(Job::new(
            JobQueue::Files,
            work,
            |editor: &mut Editor, message| message.map(|text| editor.show_message(text)),
        ));
    } else {
        editor.show_message(work()?);
    }
    Ok(())
}
