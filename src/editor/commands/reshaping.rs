//! Changing the shape of many segments at once.

use super::argument::{COUNT, number};
use super::rows::{edit, selected};
use super::{Call, Group, Outcome, Scope, command};
use crate::editor::Editor;
use crate::park::{Comments, Piece};
use crate::track::{CircularArc, Leg, Limit, Segment, lay, rounded};
use crate::words::tr;

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "Reshaping", scope: Scope::Table, commands: &[
    command("mirror", &[], "|", "Swap left and right in the selection", |editor, _| reshape(editor, false, |old| Segment { rotation: 0.0 - old.rotation, inclination: 0.0 - old.inclination, ..old })),
    command("reverse", &[], "\\", "Run the selection from its end to its start", |editor, _| reshape(editor, true, |old| Segment { inclination: 0.0 - old.inclination, ..old })),
    command("scale", &[number("FACTOR")], "*", "Make the selection larger or smaller, in the same shape", scale),
    command("split", &[COUNT], "/", "Cut each selected segment in two, or in COUNT", split),
    command("merge", &[], "&", "Make one segment of the selection, or of this and the next", merge),
]};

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
