//! Adding and removing segments, and taking changes back.

use std::ops::Range;

use super::argument::{COUNT, number, word};
use super::options::kinds;
use super::{Call, Group, Halt, Outcome, Scope, command};
use crate::design::{follow, hold};
use crate::editor::Editor;
use crate::editor::cursor::Cursor;
use crate::limits::Cap;
use crate::park::{Coaster, Park, Piece};
use crate::track::{Field, Kind, Segment};
use crate::words::{Count, Rows, tr};

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "Adding and removing", scope: Scope::Table, commands: &[
    command("add", &[number("ELEVATION").optional(), number("ROTATION").optional(), number("INCLINATION").optional(), number("LENGTH").optional(), word("TYPE", kinds).optional()], "a", "Add a segment after the cursor", |editor, call| add(editor, call, editor.selection().end)),
    command("insert", &[number("ELEVATION").optional(), number("ROTATION").optional(), number("INCLINATION").optional(), number("LENGTH").optional(), word("TYPE", kinds).optional()], "i", "Insert a segment before the cursor", |editor, call| add(editor, call, editor.selection().start)),
    command("duplicate", &[COUNT], "D", "Repeat the selection after itself", duplicate),
    command("delete", &[COUNT], "d del", "Delete the selection", delete),
]};

#[rustfmt::skip]
pub(super) const HISTORY: Group = Group { title: "Undoing", scope: Scope::Anywhere, commands: &[
    command("undo", &[COUNT], "u", "Take back the last change", undo),
    command("redo", &[COUNT], "U ctrl-r", "Make the change again", redo),
]};

const NEW_LENGTH: f64 = 10.0;

pub(super) fn selected(editor: &Editor) -> Result<Range<usize>, String> {
    let rows = Some(editor.selection()).filter(|rows| !rows.is_empty());
    rows.ok_or_else(|| {
        tr!("there is no segment yet; {key} adds one", key = editor.keymap.hint("add"))
    })
}

/// Changes the coaster and the cursor as one undo step, or changes nothing.
pub(super) fn edit(
    editor: &mut Editor,
    change: impl FnOnce(&mut Coaster, &mut Cursor) -> Outcome,
) -> Outcome {
    let (mut coaster, mut cursor) = (editor.coaster().clone(), editor.cursor);
    change(&mut coaster, &mut cursor)?;
    coaster.settings.validate()?;
    let solved =
        if editor.holding { hold(editor.coaster(), editor.path(), &mut coaster)? } else { 0..0 };
    follow(editor.park(), cursor.coaster, editor.path(), &mut coaster);
    if !solved.is_empty() {
        editor.tell(tr!("Held the rest in place by solving {rows} again", rows = Rows(solved)));
    }
    commit(editor, coaster, cursor)
}

/// Takes a whole coaster as it is, as one undo step.
pub(super) fn commit(editor: &mut Editor, mut coaster: Coaster, cursor: Cursor) -> Outcome {
    coaster.tidy();
    commit_park(editor, editor.park().with_coaster(cursor.coaster, coaster), cursor)
}

/// Changes what is not a coaster, as one undo step.
pub(super) fn edit_park(editor: &mut Editor, change: impl FnOnce(&mut Park)) -> Outcome {
    let mut park = editor.park().clone();
    change(&mut park);
    commit_park(editor, park, editor.cursor)
}

pub(super) fn commit_park(editor: &mut Editor, park: Park, mut cursor: Cursor) -> Outcome {
    let last = park.coasters[cursor.coaster].pieces.len().saturating_sub(1);
    (cursor.row, cursor.anchor) = (cursor.row.min(last), cursor.anchor.map(|row| row.min(last)));
    if editor.mode.start_screen().is_some() {
        editor.leave_panel();
    }
    let (index, count) = (editor.cursor.coaster, editor.coaster().pieces.len());
    let (first, growth) = (
        editor.selection().start,
        park.coasters.get(index).map_or(0, |new| new.pieces.len() as isize - count as isize),
    );
    editor.document.commit(park, [editor.cursor, cursor])?;
    // Marks stay on their segments as rows come and go before them.
    for (_, row) in editor
        .registers
        .marks
        .values_mut()
        .filter(|(coaster, row)| *coaster == index && *row > first)
    {
        *row = row.saturating_add_signed(growth).max(first);
    }
    editor.cursor = cursor;
    editor.close_tool_panel();
    Ok(())
}

/// Puts `times` copies of `pieces` before the segment `at`, and the cursor on the last of them.
pub(super) fn put(editor: &mut Editor, at: usize, pieces: &[Piece], times: usize) -> Outcome {
    let added = pieces.len() * times;
    Cap::Segments.check(editor.coaster().pieces.len() + added)?;
    edit(editor, |coaster, cursor| {
        coaster.pieces.splice(at..at, pieces.iter().cycle().take(added).cloned());
        (cursor.row, cursor.anchor) = ((at + added).saturating_sub(1), None);
        Ok(())
    })
}

fn add(editor: &mut Editor, call: &mut Call, at: usize) -> Outcome {
    let mut segment = Segment::straight(NEW_LENGTH, Kind::Normal);
    for field in Field::ALL {
        segment.set(field, call.number(0.0)?.unwrap_or(segment.get(field)));
    }
    segment.kind = call.choice(&Kind::ALL.map(|kind| (kind.name(), kind)))?.unwrap_or_default();
    put(editor, at, &[segment.into()], call.count()?)
}

fn duplicate(editor: &mut Editor, call: &mut Call) -> Outcome {
    let rows = selected(editor)?;
    put(editor, rows.end, &super::clipboard::copies(editor)?, call.count()?)
}

fn delete(editor: &mut Editor, call: &mut Call) -> Outcome {
    let mut rows = selected(editor)?;
    rows.end = rows.end.max(rows.start + call.count()?).min(editor.coaster().pieces.len());
    edit(editor, |coaster, cursor| {
        coaster.pieces.drain(rows.clone());
        (cursor.row, cursor.anchor) = (rows.start, None);
        Ok(())
    })?;
    let (segments, key) = (Count::segments(rows.len()), editor.keymap.hint("undo"));
    editor.tell(tr!("Deleted {segments}; {key} undoes it", segments, key));
    Ok(())
}

fn undo(editor: &mut Editor, call: &mut Call) -> Outcome {
    let cursor = (0..call.count()?).map_while(|_| editor.document.undo()).last();
    editor.cursor = cursor.ok_or_else(|| Halt::from(tr!("there is nothing to undo")))?;
    editor.close_tool_panel();
    Ok(())
}

fn redo(editor: &mut Editor, call: &mut Call) -> Outcome {
    let cursor = (0..call.count()?).map_while(|_| editor.document.redo()).last();
    editor.cursor = cursor.ok_or_else(|| Halt::from(tr!("there is nothing to redo")))?;
    editor.close_tool_panel();
    Ok(())
}
