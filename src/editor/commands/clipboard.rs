//! Copying and pasting.

use super::argument::COUNT;
use super::rows::{put, selected};
use super::{Call, Group, Outcome, Scope, command};
use crate::editor::Editor;
use crate::park::{Comments, Piece, Role};
use crate::words::{Count, tr};

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "Copying and moving", scope: Scope::Table, commands: &[
    command("yank", &[], "y", "Copy the selection", yank),
    command("paste", &[COUNT], "p", "Put the copy after the cursor, in any coaster", paste),
]};

/// Copies are the user's own segments, and leave the comments where they were written.
pub(super) fn copies(editor: &Editor) -> Result<Vec<Piece>, String> {
    let copy = |piece: &Piece| {
        let role = if piece.role == Role::Closure { Role::Plain } else { piece.role.clone() };
        Piece { segment: piece.segment, role, comments: Comments::default() }
    };
    Ok(editor.coaster().pieces[selected(editor)?].iter().map(copy).collect())
}

fn yank(editor: &mut Editor, _: &mut Call) -> Outcome {
    (editor.registers.clipboard, editor.cursor.anchor) = (copies(editor)?, None);
    editor.tell(tr!(
        "Copied {segments}",
        segments = Count::segments(editor.registers.clipboard.len())
    ));
    Ok(())
}

fn paste(editor: &mut Editor, call: &mut Call) -> Outcome {
    if editor.registers.clipboard.is_empty() {
        return Err(
            tr!("nothing has been copied; {key} copies", key = editor.keymap.hint("yank")).into()
        );
    }
    put(editor, editor.selection().end, &editor.registers.clipboard.clone(), call.count()?)
}
