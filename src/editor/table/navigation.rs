//! The commands that move the cursor, in every panel. None of them changes the park.

use glam::Vec2;

use super::cursor::{Cursor, offset_index};
use crate::editor::command::{
    COUNT, CommandArgs, CommandError, CommandGroup, CommandResult, Completions, coasters, command,
    plain_entries, text,
};
use crate::editor::elements::table_value_indices;
use crate::editor::input::Scope;
use crate::editor::picture::PAN_STEP;
use crate::editor::prompt::{Dialog, Prompt};
use crate::editor::tools::Tool;
use crate::editor::{BottomTab, Editor, EditorError, Focus};
use crate::i18n::tr;
use crate::text::nearest_name;

/// The most steps that one command moves the pointer or the camera by.
const MAX_STEPS: isize = 50;

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "Moving", scope: Scope::Anywhere, commands: &[
    command("down", &[COUNT], "j down", "Move down", |editor, args| move_vertically(editor, args, 1)),
    command("up", &[COUNT], "k up", "Move up", |editor, args| move_vertically(editor, args, -1)),
    command("left", &[COUNT], "h left", "Move left", |editor, args| move_horizontally(editor, args, -1)),
    command("right", &[COUNT], "l right", "Move right", |editor, args| move_horizontally(editor, args, 1)),
    command("page-down", &[COUNT], "pagedown ctrl-d ctrl-f", "Move down a page", |editor, args| move_vertically(editor, args, editor.table.page_lines as isize)),
    command("page-up", &[COUNT], "pageup ctrl-u ctrl-b", "Move up a page", |editor, args| move_vertically(editor, args, -(editor.table.page_lines as isize))),
    command("first", &[], "home", "Go to the top", |editor, args| move_vertically(editor, args, -STEPS_TO_END)),
    command("last", &[COUNT], "G end", "Go to the end, or to segment COUNT", go_to_last),
    command("goto", &[text("ROWS", labels)], "#", "Go to a segment by its number or to a row by its label, or select a range such as 3-8", goto),
    command("select", &[], "v", "Start or stop selecting a range of segments", toggle_selection),
    command("coaster", &[text("NAME", coasters).optional()], "C", "Switch to the next coaster, or to one by number or name", switch_coaster),
    command("type-value", &[], "=", "Type the value under the cursor; a number and enter do too", crate::editor::tools::form::type_value),
    command("back", &[], "esc", "Leave a panel, or drop the selection", escape),
    command("command", &[], ":", "Type a command", |_, _| Err(Prompt::new(":".into(), "", "").into())),
    command("menu", &[], "space", "Show the menu: camera, terrain, scenery, looks and options", |_, _| Err(CommandError::Ask(Box::new(Dialog::Menu)))),
    command("help", &[], "? f1", "Search the keys and commands", help),
]};

/// A move longer than any list, which takes the cursor to the end.
const STEPS_TO_END: isize = 1 << 30;
const RIDE_STEPS_PER_SECOND: f64 = 10.0;

fn move_vertically(editor: &mut Editor, args: &mut CommandArgs, stride: isize) -> CommandResult {
    let by = stride * args.count()? as isize;
    match editor.focus() {
        Focus::Table => editor.move_table_cursor(by),
        Focus::Keyframes => editor.move_keyframe_cursor(by, 0),
        Focus::Model => editor.move_modeller_cursor(by, 0),
        Focus::BottomPanel if editor.bottom_panel.tab == BottomTab::Graphs => {
            editor.bottom_panel.selected_graph =
                offset_index(editor.bottom_panel.selected_graph, by, editor.graph_count())
        }
        Focus::BottomPanel => {
            editor.bottom_panel.selected_finding = Some(offset_index(
                editor.bottom_panel.selected_finding.unwrap_or(0),
                by,
                editor.current_analysis().findings.len(),
            ))
        }
        Focus::ToolPanel => {
            editor.mode.tool_panel_mut().into_iter().for_each(|tool_panel| tool_panel.step(by))
        }
        Focus::Terrain | Focus::Scenery | Focus::Site => {
            editor.move_pointer(0, -by.clamp(-MAX_STEPS, MAX_STEPS))
        }
        Focus::Ride => {
            editor.view.camera.car = Some(
                1 + offset_index(
                    editor.view.camera.car.unwrap_or(1) as usize - 1,
                    by,
                    editor.coaster().settings.train.cars as usize,
                ) as u32,
            )
        }
        Focus::Start => editor.move_start_cursor(by),
        Focus::Camera => {
            editor.pan(Vec2::new(0.0, -by.clamp(-MAX_STEPS, MAX_STEPS) as f32) * PAN_STEP)?
        }
    }
    Ok(())
}

fn move_horizontally(editor: &mut Editor, args: &mut CommandArgs, stride: isize) -> CommandResult {
    let by = stride * args.count()? as isize;
    match editor.focus() {
        Focus::Table => {
            let values = editor.element_under_cursor().filter(|_| editor.is_on_element());
            let count = values
                .map_or(editor.columns().len(), |(_, values)| table_value_indices(&values).len());
            editor.cursor.column =
                offset_index(offset_index(editor.cursor.column, 0, count), by, count)
        }
        Focus::BottomPanel if editor.bottom_panel.tab == BottomTab::Graphs => {
            editor.move_table_cursor(by)
        }
        Focus::ToolPanel
            if editor
                .mode
                .tool_panel()
                .is_some_and(|tool_panel| matches!(tool_panel.tool, Tool::Element { .. })) =>
        {
            return crate::editor::tools::form::nudge(editor, &mut args.rewound(), stride as f64);
        }
        Focus::ToolPanel => editor
            .mode
            .tool_panel_mut()
            .into_iter()
            .for_each(|tool_panel| tool_panel.step_proposal(by)),
        Focus::Terrain | Focus::Scenery | Focus::Site => editor.move_pointer(by, 0),
        Focus::Keyframes => editor.move_keyframe_cursor(0, by),
        Focus::Model => editor.move_modeller_cursor(0, by),
        Focus::Ride => editor.scrub(by as f64 / RIDE_STEPS_PER_SECOND),
        Focus::Camera => {
            editor.pan(Vec2::new(by.clamp(-MAX_STEPS, MAX_STEPS) as f32, 0.0) * PAN_STEP)?
        }
        Focus::BottomPanel | Focus::Start => {}
    }
    Ok(())
}

fn go_to_last(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let Some(number) = args.explicit_count()? else {
        return move_vertically(editor, args, STEPS_TO_END);
    };
    if editor.focus() == Focus::Model {
        editor.move_modeller_cursor(-STEPS_TO_END, 0);
        editor.move_modeller_cursor(number as isize - 1, 0);
        return Ok(());
    }
    editor.cursor.segment = parse_segment_number(editor, &number.to_string())?;
    unfold_selection_ends(editor);
    Ok(())
}

fn parse_segment_number(editor: &Editor, number: &str) -> Result<usize, EditorError> {
    let count = editor.coaster().segment_count();
    let parsed = if number == "$" { Some(count) } else { number.parse().ok() };
    let found = parsed.filter(|number| (1..=count).contains(number));
    Ok(found
        .map(|number| number - 1)
        .ok_or_else(|| tr!("there is no segment {number}; the last is {count}", number, count))?)
}

fn labels(editor: &Editor, _: &[&str]) -> Completions {
    plain_entries(editor.coaster().rows.iter().filter_map(|row| row.label.as_deref()))
}

/// Goes to the row with this label: in this coaster, or else in the first that has it.
fn go_to_label(editor: &mut Editor, label: &str) -> CommandResult {
    let coasters = &editor.park().coasters;
    let mut indices = [editor.cursor.coaster].into_iter().chain(0..coasters.len());
    let found = indices.find_map(|index| Some((index, coasters[index].find_label(label)?)));
    let (coaster, span) = found.ok_or_else(|| {
        let known = coasters
            .iter()
            .flat_map(|coaster| &coaster.rows)
            .filter_map(|row| row.label.as_deref());
        match nearest_name(label, known) {
            Some(near) => {
                tr!("no row has the label `{label}`; did you mean `{near}`?", label, near)
            }
            None => tr!("no row has the label `{label}`; `label NAME` gives a row one", label),
        }
    })?;
    editor.leave_panel();
    editor.cursor = Cursor { coaster, segment: span.start, anchor: None, ..editor.cursor };
    editor.set_folded(span.start, true);
    Ok(())
}

fn goto(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let rows = args.rest_of_line().ok_or_else(|| args.prompt_for_next(tr!("Go to segment"), ""))?;
    if rows.contains(char::is_alphabetic) {
        return go_to_label(editor, rows);
    }
    (editor.cursor.anchor, editor.cursor.segment) = match rows.split_once('-') {
        Some((first, last)) => {
            (Some(parse_segment_number(editor, first)?), parse_segment_number(editor, last)?)
        }
        None => (None, parse_segment_number(editor, rows)?),
    };
    unfold_selection_ends(editor);
    editor.leave_panel();
    Ok(())
}

fn toggle_selection(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    editor.cursor.anchor = editor.cursor.anchor.xor(Some(editor.cursor.segment));
    Ok(())
}

fn switch_coaster(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let count = editor.park().coasters.len();
    let coaster = match args.rest_of_line() {
        Some(name) => editor.park().find_coaster(name)?,
        None => (editor.cursor.coaster + 1) % count,
    };
    if coaster != editor.cursor.coaster {
        editor.leave_panel();
        editor.cursor = Cursor { coaster, column: editor.cursor.column, ..Cursor::default() };
    }
    Ok(())
}

fn escape(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    let has_cleared_pick = editor
        .modeller_mut()
        .is_ok_and(|modeller| modeller.sketch.take().is_some() || modeller.pick.take().is_some());
    let has_dropped_outline = !std::mem::take(&mut editor.site_tools.corners).is_empty();
    if has_cleared_pick || has_dropped_outline || editor.focus() == Focus::Start {
        return Ok(());
    }
    if let Some(name) = editor.modeller().map(|modeller| modeller.name.clone()) {
        editor.leave_panel();
        editor.show_message(tr!("Left the modeller; `:model {name}` goes back.", name));
    } else if editor.mode.tool_panel().is_some() {
        editor.drop_proposal();
    } else if editor.focus() != Focus::Table {
        editor.leave_panel();
    } else if editor.cursor.anchor.take().is_none() {
        editor.view.maximised = None;
    }
    Ok(())
}

fn help(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    if editor.is_scripted { Ok(()) } else { Err(Prompt::search(tr!("Search"), "").into()) }
}

/// Unfolds the elements at the ends of the selection, as a segment number means that segment alone.
/// Outside a script, they stay folded if the numbers fall on their boundaries.
fn unfold_selection_ends(editor: &mut Editor) {
    let (first, last) =
        (editor.cursor.anchor.unwrap_or(editor.cursor.segment), editor.cursor.segment);
    let is_whole = editor.line_at(first).start == first
        && (first == last || editor.line_at(last).end == last + 1);
    if editor.is_scripted || !is_whole {
        editor.set_folded(first, false);
        editor.set_folded(last, false);
    }
}
