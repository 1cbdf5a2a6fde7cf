//! Dragging the end of the row under the cursor.

use glam::DVec3;

use crate::editor::command::{
    COUNT, CommandArgs, CommandGroup, CommandResult, command, evaluate_length,
};
use crate::editor::input::Scope;
use crate::editor::table::rows::require_selection;
use crate::editor::{Editor, Nudge};
use crate::track::Limit;

/// The metres of one drag along each axis.
const OFFSET_LIMIT: Limit = Limit::new("a drag", -1000.0, 1000.0);

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "In the plan", scope: Scope::Plan, commands: &[
    command("drag-left", &[COUNT], "H shift-left", "Drag the end of this row 1 m to the left", |editor, args| step(editor, args, DVec3::NEG_X)),
    command("drag-right", &[COUNT], "L shift-right", "Drag it to the right", |editor, args| step(editor, args, DVec3::X)),
    command("drag-up", &[COUNT], "K shift-up", "Drag it up the plan", |editor, args| step(editor, args, DVec3::NEG_Z)),
    command("drag-down", &[COUNT], "J shift-down", "Drag it down the plan", |editor, args| step(editor, args, DVec3::Z)),
    command("drag-higher", &[COUNT], ")", "Raise it", |editor, args| step(editor, args, DVec3::Y)),
    command("drag-lower", &[COUNT], "(", "Lower it", |editor, args| step(editor, args, DVec3::NEG_Y)),
]};

fn drag_by(editor: &mut Editor, offset: DVec3) -> CommandResult {
    require_selection(editor)?;
    Limit::check_all(offset.to_array().map(|metres| (OFFSET_LIMIT, metres)))?;
    if offset != DVec3::ZERO {
        editor.queue_nudge(Nudge::End(editor.end_of_current_row() + offset))?;
    }
    Ok(())
}

fn step(editor: &mut Editor, args: &mut CommandArgs, direction: DVec3) -> CommandResult {
    drag_by(editor, direction * args.count()? as f64)
}

pub(super) fn drag(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let mut lengths = Vec::new();
    while let Some(word) = args.word() {
        lengths.push(evaluate_length(word, 0.0, args.bare_length)?);
    }
    match lengths[..] {
        [x, z] => drag_by(editor, DVec3::new(x, 0.0, z)),
        [x, z, y] => drag_by(editor, DVec3::new(x, y, z)),
        [] => Err(args.prompt_for_next("drag DX DZ".into(), "")),
        _ => Err(args.prompt_for_next("drag DZ".into(), "")),
    }
}
