//! Moving the end of a row, while the track round it bends to follow.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use glam::DVec3;

use super::bend::{Bend, first_that_meets, frame_targets};
use super::error::EditError;
use crate::check::describe_limits;
use crate::numeric::rounded;
use crate::park::{ClosurePlan, Coaster, Goal, Park, Pin, Row};
use crate::shaping::{EntryState, velocity_head};

/// The numbers of rows on each side of the dragged end that are tried, in order, for bending.
const REACHES: [usize; 2] = [3, Pin::MAX_ROWS];
/// The station is not moved if that means bending more rows than this, which would take seconds.
const MAX_ROWS_WITH_START: usize = 100;
/// A drag that would miss by more than this fraction of its length is refused.
const MAX_MISS_FRACTION: f64 = 0.7;
/// A drag that misses by more metres than this says so.
const VISIBLE_MISS: f64 = 0.1;

/// The end of the closure is the start of the first row, so it moves with that.
fn row_to_move(coaster: &Coaster, row: usize) -> usize {
    if coaster.rows[row].is_closure() { 0 } else { row }
}

/// Moves the end of the coaster's `row` by `offset`, along with its pin if it has one. Returns the rows that were
/// bent. Nothing moves beyond the pins before and after it.
pub(super) fn drag(
    park: &Park,
    coaster: &mut Coaster,
    row: usize,
    offset: DVec3,
) -> Result<Range<usize>, EditError> {
    let count = coaster.rows_before_closure();
    let path = coaster.exact_path()?;
    let row = row_to_move(coaster, row);
    let end_of = |row: usize| path.joint(coaster.first_segment(row + 1));
    let target = end_of(row).position + offset;
    let mut moved = coaster.clone();
    if let Some(pin) = &mut moved.rows[row].pin {
        for (goal, change) in [
            (Goal::X, offset.x),
            (Goal::Z, offset.z),
            (Goal::Height, offset.y),
            (Goal::To, offset.y),
        ] {
            Arc::make_mut(pin)
                .targets
                .entry(goal)
                .and_modify(|target| *target = rounded(*target + change, 3));
        }
    }
    let dragged =
        (row, BTreeMap::from([(Goal::X, target.x), (Goal::Z, target.z), (Goal::Height, target.y)]));
    let first = coaster.row_after_last_pin(row);
    let last = coaster.next_pin(row + 1).unwrap_or(count - 1);
    let has_route = coaster
        .closure()
        .and_then(Row::closure)
        .is_some_and(|own| !matches!(own.plan, ClosurePlan::Shape(_)));
    let bend = |rows: Range<usize>, frees_start: bool| {
        let end = rows.end - 1;
        let is_last = rows.end == count;
        // The closure bends too, unless a pin on the last row holds its start.
        let includes_closure =
            is_last && has_route && (frees_start || end == row || coaster.rows[end].pin.is_none());
        // Where nothing can follow the last bent row, its end stays as it is.
        let is_loose = is_last && (has_route || !path.is_closed());
        let is_held = end != row && !is_loose && coaster.rows[end].pin.is_none();
        let held = is_held.then(|| (end, frame_targets(&end_of(end))));
        let exit = EntryState::before_row(coaster, rows.end).ok().filter(|_| !is_last);
        let exit_head = exit.map(|state| velocity_head(state.entry.speed));
        let targets = [dragged.clone()].into_iter().chain(held).collect();
        Bend { rows, targets, exit_head, includes_closure, frees_start, ..Bend::default() }
    };
    let mut windows = Vec::from_iter(
        REACHES.map(|reach| first.max((row + 1).saturating_sub(reach))..last.min(row + reach) + 1),
    );
    windows.dedup();
    // The station moves as a last resort. All rows up to the closure are then bent, since it has to follow.
    let with_start = Some(0..if has_route { count } else { last + 1 }).filter(|rows| {
        first == 0 && rows.len() <= MAX_ROWS_WITH_START && (has_route || !path.is_closed())
    });
    let may_move_start = with_start.is_some();
    let bends =
        windows.into_iter().filter(|_| row > 0 || !may_move_start).map(|rows| bend(rows, false));
    let bent = first_that_meets(
        park,
        &moved,
        bends.chain(with_start.into_iter().map(|rows| bend(rows, true))),
    );
    match bent
        .filter(|bent| bent.miss < MAX_MISS_FRACTION * offset.length().max(2.0 * VISIBLE_MISS))
    {
        Some(bent) => {
            *coaster = bent.coaster;
            Ok(bent.rows)
        }
        None => Err(EditError::CannotDrag {
            limits: describe_limits(coaster, &coaster.rows[first..=last]),
        }),
    }
}

/// The metres by which the end of `row` in the `new` coaster misses a drag by `offset`, if that is enough to see.
pub(super) fn miss(
    old: &Coaster,
    new: &Coaster,
    row: usize,
    offset: DVec3,
) -> Result<Option<f64>, EditError> {
    let row = row_to_move(old, row);
    let end = |coaster: &Coaster| {
        coaster.joint(coaster.first_segment(row + 1)).map(|frame| frame.position)
    };
    Ok(Some(end(new)?.distance(end(old)? + offset)).filter(|metres| *metres > VISIBLE_MISS))
}
