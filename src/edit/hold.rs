//! Leaving the rest of the track where it is, by changing a few neighbours of an edit.

use std::ops::Range;

use super::bend::{Bend, Bent, TOLERANCE, frame_targets};
use super::error::EditError;
use crate::build::{Keep, Memo, build_rows};
use crate::park::{Coaster, Park, Row};
use crate::shaping::refit;
use crate::track::{CentreLine, Frame, Rebaser, Segment};

/// The numbers of following elements whose values are tried, in order, for taking up an edit.
const ROW_COUNTS: [usize; 2] = [3, 6];
/// The numbers of neighbouring segments to try bending. The fewest that bend gently are used.
const WINDOW_SIZES: [usize; 6] = [2, 3, 4, 6, 9, 14];
/// The numbers of segments to try bending if none of `WINDOW_SIZES` fits at all.
const FALLBACK_WINDOW_SIZES: [usize; 2] = [24, 40];
/// A strain under this needs no wider window.
const ACCEPTABLE_STRAIN: f64 = 0.5;
/// A wider window is preferred only if its strain is under this fraction of the best so far.
const WIDENING_STRAIN_RATIO: f64 = 0.8;
const MAX_START_ITERATIONS: usize = 60;

/// What `refit` returns: the replacements for each segment, and the strain.
type Fit = (Vec<Vec<Segment>>, f64);

fn gentlest_fit(available: usize, fit: impl Fn(usize) -> Option<Fit>) -> Option<Vec<Vec<Segment>>> {
    let best_among = |windows: &[usize]| {
        let mut best: Option<Fit> = None;
        for count in windows.iter().map(|count| available.min(*count)).filter(|count| *count > 0) {
            let is_better = |(_, strain): &Fit| {
                best.as_ref().is_none_or(|best| *strain < WIDENING_STRAIN_RATIO * best.1)
            };
            best = fit(count).filter(is_better).or(best);
            if best.as_ref().is_some_and(|(_, strain)| *strain < ACCEPTABLE_STRAIN) {
                break;
            }
        }
        best
    };
    Some(best_among(&WINDOW_SIZES).or_else(|| best_among(&FALLBACK_WINDOW_SIZES))?.0)
}

/// Changes the free numbers of the elements that follow the `edited` segments, as a pin a few rows on would. Returns
/// the new segments of those rows, which end within centimetres of where they did on `old_path`.
fn hold_by_numbers(
    park: &Park,
    old_path: &CentreLine,
    coaster: &mut Coaster,
    edited: &Range<usize>,
    memo: &mut Memo,
) -> Option<Range<usize>> {
    let first = coaster.row_at(edited.end).filter(|(_, segments)| segments.start == edited.end)?.0;
    let old_joint = |segment: usize| {
        old_path.joint(old_path.arcs().len() - (coaster.segment_count() - segment))
    };
    let old_start = old_joint(edited.end);
    let has_moved =
        coaster.joint(edited.end).ok()?.position.distance(old_start.position) > TOLERANCE;
    let is_free_element = |row: &&Row| row.element().is_some_and(|element| !element.is_frozen);
    // A row has to follow them, to take up the last centimetres.
    let available =
        coaster.rows[first..coaster.rows.len() - 1].iter().take_while(is_free_element).count();
    let mut counts = Vec::from_iter(ROW_COUNTS.map(|count| count.min(available)));
    counts.dedup();
    let bent = counts.into_iter().filter(|count| has_moved && *count > 0).find_map(|count| {
        let rows = first..first + count;
        let targets =
            vec![(rows.end - 1, frame_targets(&old_joint(coaster.first_segment(rows.end))))];
        let mut trial = coaster.clone();
        trial.rebase_from(edited.end, old_start).ok()?;
        build_rows(park, &mut trial, rows.clone(), memo, |_| Keep::Nothing).ok()?;
        Bend { rows, targets, ..Bend::default() }.solve(park, &trial).filter(Bent::meets_goals)
    })?;
    coaster.rows.splice(bent.rows.clone(), bent.coaster.rows[bent.rows.clone()].iter().cloned());
    Some(coaster.segments_of(bent.rows))
}

/// Changes the neighbours of the `edited` segments so that the rest of the track stays on `old_path`. Returns the
/// changed segments, and moves `edited` past any that were added before it.
pub(super) fn hold(
    park: &Park,
    old_path: &CentreLine,
    coaster: &mut Coaster,
    edited: &mut Range<usize>,
    memo: &mut Memo,
) -> Result<Range<usize>, EditError> {
    let mut solved = coaster.clone();
    if let Some(changed) = hold_by_numbers(park, old_path, &mut solved, edited, memo)
        && let Ok(bent) = hold_in_place(old_path, &mut solved, edited.start..changed.end)
        && bent.start == changed.end
    {
        *coaster = solved;
        return Ok(changed.start..bent.end);
    }
    hold_by_bending(old_path, coaster, edited)
}

/// Does as `hold` does, but only by bending segments.
pub(super) fn hold_by_bending(
    old_path: &CentreLine,
    coaster: &mut Coaster,
    edited: &mut Range<usize>,
) -> Result<Range<usize>, EditError> {
    let count = coaster.segment_count();
    let bent = hold_in_place(old_path, coaster, edited.clone())?;
    if bent.start < edited.start {
        let added = coaster.segment_count() - count;
        *edited = edited.start + added..edited.end + added;
    }
    Ok(bent)
}

/// Bends segments of `new` so that the track after `edited` stays where it is on the line `old`.
/// `edited` must be all that differs between the two. Returns the segments that were bent.
fn hold_in_place(
    old: &CentreLine,
    new: &mut Coaster,
    edited: Range<usize>,
) -> Result<Range<usize>, EditError> {
    let path = CentreLine::exact(new.settings.start.frame(), new.segments().take(edited.end), 0.0)?;
    let pieces: Vec<Segment> = new.segments().copied().collect();
    let tail = pieces.len() - edited.end;
    let start = path.joint(edited.end);
    let old_first = old.arcs().len() - tail;
    let target = old.joint(old_first);
    let is_in_place =
        start.position.distance(target.position) < 1e-9 && start.angle_to(&target) < 1e-9;
    if is_in_place || old.start() != path.start() || (tail == 0 && !old.is_closed()) {
        return Ok(edited.end..edited.end);
    }
    let refit_following = |count: usize| {
        let arcs = &old.arcs()[old_first..old_first + count];
        refit(&pieces[edited.end..edited.end + count], arcs, start, old.joint(old_first + count))
    };
    // At the end of a circuit only the start follows, so the track before the edit is bent instead.
    let refit_preceding = || {
        let mut rest = pieces[edited.clone()].to_vec();
        rest.extend(Rebaser::new(target, start).rebase_all(&pieces[edited.end..]));
        let end = solve_start_frame(&rest, path.joint(edited.start), path.start())?;
        gentlest_fit(edited.start, |count| {
            let segments = edited.start - count..edited.start;
            refit(
                &pieces[segments.clone()],
                &path.arcs()[segments.clone()],
                path.joint(segments.start),
                end,
            )
        })
    };
    let is_near_end = old.is_closed() && tail <= WINDOW_SIZES[0];
    let (first, bent) = (gentlest_fit(tail, refit_following).map(|bent| (edited.end, bent)))
        .or_else(|| {
            is_near_end
                .then(refit_preceding)
                .flatten()
                .map(|bent| (edited.start - bent.len(), bent))
        })
        .ok_or(EditError::CannotHold)?;
    let solved = first..first + bent.iter().map(Vec::len).sum::<usize>();
    new.replace_segments(first, bent);
    if first < edited.start {
        let moved = new.joint(solved.end)?;
        let mut rebaser = Rebaser::new(path.joint(edited.start), moved);
        let rebased = |piece: &Segment| vec![rebaser.rebase(piece)];
        new.replace_segments(solved.end, pieces[edited].iter().map(rebased).collect());
    }
    Ok(solved)
}

/// Finds, by fixed-point iteration, where `segments` that were laid from `old_start` must start to
/// end at `end`. They move almost as a rigid body, but their angles are measured against the
/// vertical.
fn solve_start_frame(segments: &[Segment], old_start: Frame, end: Frame) -> Option<Frame> {
    let mut start = old_start;
    for _ in 0..MAX_START_ITERATIONS {
        let rebased = Rebaser::new(old_start, start).rebase_all(segments);
        let reached = CentreLine::exact(start, &rebased, 0.0).ok()?.end();
        if reached.position.distance(end.position) < 1e-7 && reached.angle_to(&end) < 1e-7 {
            return Some(start);
        }
        let turn = (end.orientation() * reached.orientation().inverse()).normalize();
        let position = end.position + turn * (start.position - reached.position);
        start = Frame::orthonormalised(position, turn * start.front, turn * start.up)?;
    }
    None
}
