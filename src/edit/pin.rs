//! Setting pins, and what edits have to do for them besides what the build does.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::bend::{Bend, first_that_meets, frame_targets};
use super::definition::PinRequest;
use super::error::EditError;
use crate::build::{Keep, Memo, build_rows};
use crate::check::PinMiss;
use crate::elements::adopt_solved_values;
use crate::numeric::rounded;
use crate::park::{Coaster, Goal, Park, Pin, RowContent};
use crate::shaping::{EntryState, velocity_head};
use crate::track::SegmentKind;

/// Enough decimals that rounding a pin's place and angles moves a kilometre of later track by under a centimetre.
const TARGET_DECIMALS: i32 = 3;
const SPEED_DECIMALS: i32 = 4;
/// The metres by which an edit before a pin may move the end of the track after it.
const MAX_DRIFT: f64 = 0.02;
/// A row after a pin that builds to within this fraction of its length of what it was has not moved.
const KEPT_FRACTION: f64 = 1e-4;

/// The speed that the row after `row` is sized for, if a train gets there.
fn speed_after(coaster: &Coaster, row: usize) -> Option<f64> {
    let entry = EntryState::before_row(coaster, row + 1).ok()?.entry;
    entry.arrival_speed.map(|_| rounded(entry.speed, SPEED_DECIMALS))
}

/// Sets or removes the pin of the coaster's `row`. Returns the rows that have to be built.
pub(super) fn set_pin(
    coaster: &mut Coaster,
    row: usize,
    request: &PinRequest,
) -> Result<Range<usize>, EditError> {
    if coaster.rows[row].is_closure() {
        return Err(EditError::PinOnClosure);
    }
    let first = coaster.row_after_last_pin(row);
    let last = coaster.next_pin(row + 1).unwrap_or(row);
    let pin = match request {
        PinRequest::Off => None,
        PinRequest::Goals(targets) => Some(Pin { targets: targets.clone(), sized_for: None }),
        PinRequest::Here => {
            let mut targets: BTreeMap<Goal, f64> =
                frame_targets(&coaster.joint(coaster.first_segment(row + 1))?);
            targets.values_mut().for_each(|target| *target = rounded(*target, TARGET_DECIMALS));
            // The rows would otherwise be solved anew for two pins in the place of one, and move.
            adopt_solved_values(&mut coaster.rows[first..=last]);
            Some(Pin { targets, sized_for: speed_after(coaster, row) })
        }
    };
    coaster.rows[row].pin = pin.map(Arc::new);
    Ok(row..row + 1)
}

/// How the coaster's `row` misses its pin, if it does.
pub(super) fn pin_miss(park: &Park, coaster: &Coaster, row: usize) -> Option<PinMiss> {
    PinMiss::of_row(park, coaster, row, &coaster.joint(coaster.first_segment(row + 1)).ok()?)
}

/// Meets the pins from the `edited` rows on that the build cannot, since it does not change plain segments. If
/// `may_move_start`, the start moves for a pin that nothing else can meet.
pub(super) fn bend_for_pins(
    park: &Park,
    coaster: &mut Coaster,
    edited: Range<usize>,
    may_move_start: bool,
    memo: &mut Memo,
) -> Result<(), EditError> {
    for pinned in edited.start..coaster.rows.len() {
        if coaster.rows[pinned].pin.is_none() || pin_miss(park, coaster, pinned).is_none() {
            continue;
        }
        let rows = coaster.rows_for_pin(pinned);
        // A first row of plain track is the platform, which must stay straight.
        let has_segments = coaster.rows[rows.clone()]
            .iter()
            .skip(1)
            .any(|row| matches!(row.content, RowContent::Segment(_)));
        let is_only_station = coaster.rows[..=pinned]
            .iter()
            .flat_map(|row| row.segments())
            .all(|own| own.kind == SegmentKind::Platform);
        let frees_start = may_move_start && is_only_station && rows.start == 0;
        let held_rows = if may_move_start { 0..0 } else { edited.clone() };
        let bend = (has_segments || frees_start).then_some(Bend {
            rows,
            held_rows,
            frees_start,
            ..Bend::default()
        });
        if let Some(mut bent) = first_that_meets(park, coaster, bend) {
            let old_end = coaster.joint(coaster.first_segment(pinned + 1))?;
            bent.coaster.rebase_from(bent.coaster.first_segment(pinned + 1), old_end)?;
            build_rows(park, &mut bent.coaster, bent.rows.start..coaster.rows.len(), memo, |_| {
                Keep::Nothing
            })?;
            if pin_miss(park, &bent.coaster, pinned).is_none() {
                *coaster = bent.coaster;
            }
        }
    }
    Ok(())
}

/// Gives the rows after the first pin from the row `first` on the shapes that they had in `old`, if that pin is met and
/// yet they have moved. An element's g is corrected for the track before it too, which the pin does not hold.
pub(super) fn keep_rows_after_pin(
    park: &Park,
    old: &Coaster,
    coaster: &mut Coaster,
    first: usize,
    memo: &mut Memo,
) -> Result<(), EditError> {
    let Some(pinned) = coaster.next_pin(first) else { return Ok(()) };
    let Some(old_pinned) = old.rows.iter().position(|row| row.id == coaster.rows[pinned].id) else {
        return Ok(());
    };
    let pin = &coaster.rows[pinned].pin;
    let is_held = *pin == old.rows[old_pinned].pin
        && pin.as_ref().is_some_and(|own| own.sized_for.is_some())
        && pin_miss(park, coaster, pinned).is_none()
        && pin_miss(park, old, old_pinned).is_none();
    let end =
        |coaster: &Coaster| coaster.joint(coaster.closure_start()).map(|frame| frame.position);
    if is_held && end(old)?.distance(end(coaster)?) > MAX_DRIFT {
        coaster.rows.splice(pinned + 1.., old.rows[old_pinned + 1..].iter().cloned());
        build_rows(park, coaster, pinned + 1..coaster.rows.len(), memo, |_| {
            Keep::Shape(KEPT_FRACTION)
        })?;
    }
    Ok(())
}

/// Gives each pin from the row `first` on the speed that the train now has there, if its own no longer holds.
pub(super) fn update_pinned_speeds(coaster: &mut Coaster, first: usize) -> bool {
    let mut has_changed = false;
    for row in first..coaster.rows.len() {
        let Some(old) = coaster.rows[row].pin.as_ref().and_then(|pin| pin.sized_for) else {
            continue;
        };
        let is_far =
            |new: &f64| (velocity_head(*new) - velocity_head(old)).abs() >= Pin::HEAD_TOLERANCE;
        if let Some((speed, pin)) =
            speed_after(coaster, row).filter(is_far).zip(coaster.rows[row].pin.as_mut())
        {
            Arc::make_mut(pin).sized_for = Some(speed);
            has_changed = true;
        }
    }
    has_changed
}
