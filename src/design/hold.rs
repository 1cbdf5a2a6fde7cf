//! An edit that leaves the rest of the track where it is, by solving a few neighbours again.

use std::ops::Range;

use super::relax::{relax, strain};
use crate::park::{Coaster, Piece};
use crate::track::{CentreLine, Frame, Leg, lay};
use crate::words::tr;

/// How many of the following segments are tried. The fewest that give way gently are taken.
const WINDOWS: [usize; 6] = [2, 3, 4, 6, 9, 14];
const GENTLE: f64 = 0.5;

/// `pieces` bent as little as may be to run from `start` to `end`, and how much that strained them.
/// They were the `segments` of `path`.
pub(super) fn refit(
    pieces: &[Piece],
    path: &CentreLine,
    segments: Range<usize>,
    start: Frame,
    end: Frame,
) -> Option<(Vec<Piece>, f64)> {
    let mut arcs = path.arcs()[segments].to_vec();
    let mut pieces = pieces.to_vec();
    if let [only] = arcs[..] {
        // One arc cannot both reach a place and face a given way there.
        arcs = Leg::arcs(only.start, &Leg::parts(&only, 2).collect::<Vec<_>>()).collect();
        pieces.push(Piece { comments: Default::default(), ..pieces[0].clone() });
    }
    let legs = relax(&arcs, start, end)?;
    let laid = lay(start, &legs, Leg::EXACT + 1).ok().filter(|laid| laid.len() == pieces.len())?;
    laid.last().filter(|(_, arc)| arc.end.meets(&end))?;
    for (piece, (segment, _)) in pieces.iter_mut().zip(&laid) {
        piece.segment = piece.segment.shaped_like(segment);
    }
    Some((pieces, strain(&arcs, start, &legs)))
}

/// How many pieces at the end of two coasters are the same.
pub(super) fn common_tail(old: &Coaster, new: &Coaster) -> usize {
    let head = old.pieces.iter().zip(&new.pieces).take_while(|(a, b)| a == b).count();
    old.pieces[head..]
        .iter()
        .rev()
        .zip(new.pieces[head..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count()
}

/// Mends `new`, an edit of `old`, so that what follows the edit stays in place. Gives the segments
/// that it solved again.
pub fn hold(old: &Coaster, path: &CentreLine, new: &mut Coaster) -> Result<Range<usize>, String> {
    let tail = common_tail(old, new);
    let (old_first, first) = (old.pieces.len() - tail, new.pieces.len() - tail);
    let start = new.head(first).exact_path().map_err(|error| error.to_string())?.end();
    let target = path.joint(old_first);
    let is_in_place =
        start.position.distance(target.position) < 1e-9 && start.angle_to(&target) < 1e-9;
    if is_in_place || old.settings.start != new.settings.start || (tail == 0 && !path.is_closed()) {
        return Ok(first..first);
    }
    let mut best: Option<(usize, Vec<Piece>, f64)> = None;
    for count in WINDOWS.map(|count| count.min(tail)) {
        let segments = old_first..old_first + count;
        let found = refit(
            &old.pieces[segments.clone()],
            path,
            segments.clone(),
            start,
            path.joint(segments.end),
        );
        if let Some((pieces, strain)) =
            found.filter(|(_, strain)| best.as_ref().is_none_or(|best| *strain < 0.8 * best.2))
        {
            best = Some((count, pieces, strain));
            if strain < GENTLE {
                break;
            }
        }
    }
    let (count, pieces, _) = best.ok_or_else(|| {
        tr!("the segments that follow cannot take up that change; make it smaller, or stop holding")
    })?;
    let solved = first..first + pieces.len();
    new.pieces.splice(first..first + count, pieces);
    Ok(solved)
}
