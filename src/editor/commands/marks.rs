//! Names for places in the table.

use super::argument::{nothing, text};
use super::options::marks;
use super::{Call, Group, Outcome, Scope, command};
use crate::editor::Editor;
use crate::editor::cursor::Cursor;
use crate::words::tr;

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "Marks", scope: Scope::Table, commands: &[
    command("mark", &[text("NAME", nothing)], "\"", "Give this segment a name to come back to", mark),
    command("go-to-mark", &[text("NAME", marks)], "'", "Go to a marked segment", go_to_mark),
]};

fn mark(editor: &mut Editor, call: &mut Call) -> Outcome {
    let name = call.text().ok_or_else(|| call.ask(tr!("Name of the mark"), ""))?;
    editor.registers.marks.insert(name.to_owned(), (editor.cursor.coaster, editor.cursor.row));
    Ok(())
}

fn go_to_mark(editor: &mut Editor, call: &mut Call) -> Outcome {
    let name = call.text().ok_or_else(|| call.ask(tr!("Go to mark"), ""))?;
    let found = editor
        .registers
        .marks
        .get(name)
        .filter(|(coaster, _)| *coaster < editor.park().coasters.len());
    let &(coaster, row) = found.ok_or_else(|| tr!("there is no mark `{name}`", name))?;
    editor.leave_panel();
    editor.cursor = Cursor { coaster, row, anchor: None, ..editor.cursor };
    editor.move_by(0);
    Ok(())
}
