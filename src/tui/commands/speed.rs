//! Editing many segments at once, and doing things again.

use super::rows::{edit, put, selected};
use super::{Call, Group, Outcome, Scope, command};
use crate::park::{Comments, Piece, Role};
use crate::track::{CircularArc, Leg, Limit, Segment, lay, rounded};
use crate::tui::Editor;
use crate::tui::cursor::Cursor;
use crate::words::{Count, tr};

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "At speed", scope: Scope::Table, commands: &[
    command("yank", "y", "Copy the selection", yank),
    command("paste [COUNT]", "p", "Put the copy after the cursor, in any coaster", paste),
    command("mirror", "|", "Swap left and right in the selection", |editor, _| reshape(editor, false, |old| Segment { rotation: 0.0 - old.rotation, inclination: 0.0 - old.inclination, ..old })),
    command("reverse", "\\", "Run the selection from its end to its start", |editor, _| reshape(editor, true, |old| Segment { inclination: 0.0 - old.inclination, ..old })),
    command("scale FACTOR", "*", "Make the selection larger or smaller, in the same shape", scale),
    command("split [COUNT]", "/", "Cut each selected segment in two, or in COUNT", split),
    command("merge", "&", "Make one segment of the selection, or of this and the next", merge),
    command("mark NAME", "\"", "Give this segment a name to come back to", mark),
    command("go-to-mark NAME", "'", "Go to a marked segment", go_to_mark),
]};

#[rustfmt::skip]
pub(super) const AGAIN: Group = Group { title: "Doing it again", scope: Scope::Anywhere, commands: &[
    command("repeat [COUNT]", ".", "Make the last change again, here", repeat),
    command("record", "Q", "Start or stop recording keys", record),
    command("replay [COUNT]", "@", "Press the recorded keys again", replay),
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
    (editor.clipboard, editor.cursor.anchor) = (copies(editor)?, None);
    editor.tell(tr!("Copied {segments}", segments = Count::segments(editor.clipboard.len())));
    Ok(())
}

fn paste(editor: &mut Editor, call: &mut Call) -> Outcome {
    if editor.clipboard.is_empty() {
        return Err(
            tr!("nothing has been copied; {key} copies", key = editor.keymap.hint("yank")).into()
        );
    }
    put(editor, editor.selection().end, &editor.clipboard.clone(), call.count()?)
}

fn reshape(editor: &mut Editor, backwards: bool, change: impl Fn(Segment) -> Segment) -> Outcome {
    let rows = selected(editor)?;
    edit(editor, |coaster, cursor| {
        let pieces = &mut coaster.pieces[rows.clone()];
        pieces.iter_mut().for_each(|piece| piece.segment = change(piece.segment));
        if backwards {
            pieces.reverse();
        }
        (cursor.anchor, cursor.row) = ((rows.len() > 1).then_some(rows.start), rows.end - 1);
        Ok(())
    })
}

fn scale(editor: &mut Editor, call: &mut Call) -> Outcome {
    let factor = call.needed(Limit::new("factor", 0.01, 100.0), "factor")?;
    reshape(editor, false, |old| Segment { length: rounded(old.length * factor, 6), ..old })
}

/// Puts legs in the place of some segments; each takes its type from the segment that it names.
fn relay(editor: &mut Editor, rows: std::ops::Range<usize>, legs: Vec<(usize, Leg)>) -> Outcome {
    let laid = lay(
        editor.path().joint(rows.start),
        &legs.iter().map(|(_, leg)| *leg).collect::<Vec<_>>(),
        Leg::EXACT + 1,
    )?;
    if laid.len() != legs.len() {
        return Err(tr!("that would bend too far for one segment").into());
    }
    edit(editor, |coaster, cursor| {
        if let [(row, _)] = legs[..] {
            let merged = coaster.pieces[rows.clone()].iter().map(|piece| &piece.comments);
            coaster.pieces[row].comments = Comments::joined(merged);
        }
        let piece = |((row, _), (shape, _)): (&(usize, Leg), &(Segment, CircularArc))| {
            let old = &mut coaster.pieces[*row];
            Piece {
                segment: old.segment.shaped_like(shape),
                role: old.role.clone(),
                comments: std::mem::take(&mut old.comments),
            }
        };
        let pieces: Vec<Piece> = legs.iter().zip(&laid).map(piece).collect();
        coaster.pieces.splice(rows.clone(), pieces);
        (cursor.row, cursor.anchor) = (rows.start, None);
        Ok(())
    })
}

fn split(editor: &mut Editor, call: &mut Call) -> Outcome {
    let (rows, parts) = (selected(editor)?, call.given_count()?.unwrap_or(2).min(100));
    let legs = rows
        .clone()
        .flat_map(|row| Leg::parts(&editor.path().arcs()[row], parts).map(move |leg| (row, leg)));
    relay(editor, rows, legs.take(200_000).collect())
}

/// The new segment ends facing as the old ones did, and is as long as they were together.
fn merge(editor: &mut Editor, _: &mut Call) -> Outcome {
    let mut rows = selected(editor)?;
    rows.end = rows.end.max(rows.start + 2);
    let arcs = editor
        .path()
        .arcs()
        .get(rows.clone())
        .ok_or_else(|| tr!("there is no next segment to merge with"))?;
    let end = editor.path().joint(rows.end);
    let mut leg = Leg {
        front: end.front,
        length: arcs.iter().map(|arc| arc.length).sum(),
        roll: arcs.iter().map(|arc| arc.roll).sum(),
    };
    leg.roll += leg.arc(arcs[0].start).roll_to(end.up);
    relay(editor, rows.clone(), vec![(rows.start, leg)])
}

fn mark(editor: &mut Editor, call: &mut Call) -> Outcome {
    let name = call.text().ok_or_else(|| call.ask(tr!("Name of the mark"), ""))?;
    editor.marks.insert(name.to_owned(), (editor.cursor.coaster, editor.cursor.row));
    Ok(())
}

fn go_to_mark(editor: &mut Editor, call: &mut Call) -> Outcome {
    let name = call.text().ok_or_else(|| call.ask(tr!("Go to mark"), ""))?;
    let found =
        editor.marks.get(name).filter(|(coaster, _)| *coaster < editor.park().coasters.len());
    let &(coaster, row) = found.ok_or_else(|| tr!("there is no mark `{name}`", name))?;
    editor.leave_panel();
    editor.cursor = Cursor { coaster, row, anchor: None, ..editor.cursor };
    editor.move_by(0);
    Ok(())
}

fn repeat(editor: &mut Editor, call: &mut Call) -> Outcome {
    let (line, count) =
        editor.last_change.clone().ok_or_else(|| tr!("there is no change to repeat"))?;
    let times = call.count()?.min(1000);
    editor.count = count;
    editor.as_one_step(|editor| (0..times).try_for_each(|_| super::run(editor, &line)))
}

fn record(editor: &mut Editor, _: &mut Call) -> Outcome {
    match editor.recording.take() {
        Some(mut keys) => {
            keys.truncate(editor.keys_before_command);
            editor.recorded = keys;
        }
        None => editor.recording = Some(Vec::new()),
    }
    Ok(())
}

fn replay(editor: &mut Editor, call: &mut Call) -> Outcome {
    // Taking the keys away meanwhile keeps a recording from replaying itself.
    let (times, keys) = (call.count()?.min(1000), std::mem::take(&mut editor.recorded));
    if keys.is_empty() || editor.recording.is_some() {
        editor.recorded = keys;
        return Err(tr!(
            "there is no finished recording; {key} starts and stops one",
            key = editor.keymap.hint("record")
        )
        .into());
    }
    editor.count = None;
    let done = editor.as_one_step(|editor| {
        for key in keys.iter().cycle().take(keys.len() * times) {
            editor.press(*key);
            editor.finish_jobs()?;
            editor
                .message
                .clone()
                .filter(|message| message.is_error)
                .map_or(Ok(()), |message| Err(message.text))?;
        }
        Ok(())
    });
    editor.recorded = keys;
    done
}
