//! Changing the free numbers of the rows before a pin, until the pinned row ends where it is to.

use super::element::GROUND_REACH;
use super::stored::build_in_place;
use crate::elements::forget_last_set;
use crate::layout::{Chain, Number, Precision, Solution, links_for};
use crate::park::{Built, Element, Goal, Park, Pin, Row};
use crate::shaping::{EntryState, refit, velocity_head};
use crate::track::{Attitude, CentreLine, Frame, Segment};

/// Rows that end within about this many metres of their pin are left as they are. It allows for the pin's rounding.
const AS_WRITTEN_TOLERANCE: f64 = 0.0012;
/// A pin that holds a whole frame is met to within this many metres, and its row is then bent onto it.
const BENDING_TOLERANCE: f64 = 0.03;
/// Some shapes jump, so that no numbers meet a pin. Their pinned row is bent by up to this many metres.
const MAX_BEND: f64 = 0.5;
/// The numbers that were set last change this fraction as readily as the others, if they have to.
const RELUCTANCE: f64 = 0.3;
/// The metres to within which any other pin is met.
const TOLERANCE: f64 = 0.002;
/// The speed is held within this fraction of what `Pin::sized_for` allows.
const HEAD_FRACTION: f64 = 0.4;
/// A speed that is more than this multiple of that away was changed on purpose, and is not held.
const MAX_HELD_HEAD_FACTOR: f64 = 2.0;

/// The frame that a pin holds, if it has a goal for all of one.
fn pinned_frame(pin: &Pin) -> Option<Frame> {
    let [x, z, y, heading, pitch, bank] =
        Pin::FRAME_GOALS.map(|goal| pin.targets.get(&goal).copied());
    Some(Frame::new(
        [x?, y?, z?].into(),
        Attitude { pitch: pitch?, heading: heading?, bank: bank? },
    ))
}

/// Bends the last of `rows`, if it is an element, to end exactly on `frame`. Later track would magnify the least turn.
fn bend_onto(rows: &mut [Row], start: Frame, frame: Frame) -> Option<()> {
    let (last, before) = rows.split_last_mut()?;
    let start = CentreLine::exact(start, before.iter().flat_map(Row::segments), 0.0).ok()?.end();
    let segments = &mut last.element_mut().filter(|element| !element.is_frozen)?.built.segments;
    *segments =
        refit(segments, CentreLine::exact(start, &*segments, 0.0).ok()?.arcs(), start, frame)?
            .0
            .concat();
    Some(())
}

/// Solves `rows`, which are built as they are written, for the pin of the last. Their designs stay as they are.
/// `None` if they are to stay as they are built, too.
pub(super) fn meet_pin(alone: &Park, entry_state: &EntryState, rows: &[Row]) -> Option<Vec<Row>> {
    let pin = rows.last()?.pin.as_deref()?;
    let start = entry_state.entry.frame;
    let end = CentreLine::exact(start, rows.iter().flat_map(Row::segments), 0.0).ok()?.end();
    let is_missed = |goal: Goal, target: f64| {
        let actual = goal.measure(&end, |point| alone.ground_height(point));
        actual.is_none_or(|actual| goal.difference(actual, target).abs() > AS_WRITTEN_TOLERANCE)
    };
    pin.targets.iter().any(|(goal, target)| is_missed(*goal, *target)).then_some(())?;

    let frame = pinned_frame(pin);
    let can_bend = frame.is_some()
        && rows.last()?.element().is_some_and(|element| !element.is_frozen)
        && !rows.last()?.segments().iter().any(Segment::is_in_moving_piece);
    let tolerance = if can_bend { BENDING_TOLERANCE } else { TOLERANCE };
    // The numbers that were set last in `reluctant`, which is empty or has the same rows, change less readily.
    let solve = |rows: &[Row], reluctant: &[Row]| {
        let mut links = links_for(rows, entry_state)?;
        links.last_mut()?.free_end_tilt(is_missed);
        for (link, row) in links.iter_mut().zip(reluctant) {
            let is_set_last = |number: &&mut Number| {
                number
                    .slot()
                    .zip(row.element())
                    .is_some_and(|(slot, element)| element.spec.controls.goals.holds(&slot.name))
            };
            link.numbers
                .iter_mut()
                .filter(is_set_last)
                .for_each(|number| number.unit *= RELUCTANCE);
        }
        let mut chain = Chain::new(alone, entry_state, links);
        let head = chain.anchor_as_built()?.end().head;
        let held_head = pin
            .sized_for
            .map(velocity_head)
            .filter(|own| (own - head).abs() < MAX_HELD_HEAD_FACTOR * Pin::HEAD_TOLERANCE);
        let leeway = HEAD_FRACTION * Pin::HEAD_TOLERANCE;
        chain.links.last_mut()?.target_head = held_head.map(|head| [head - leeway, head + leeway]);
        chain.meet_goals(tolerance, Precision::Full, build_in_place)
    };
    let warning_count = |rows: &[Row]| rows.iter().filter_map(|row| row.built()?.warning).count();
    let holds_speed = |solution: &Solution| {
        let link = &solution.chain.links[rows.len() - 1];
        link.target_head.is_none_or(|[low, high]| {
            (solution.chain.placement().end().head - low.midpoint(high)).abs() < Pin::HEAD_TOLERANCE
        })
    };
    // In the order of how bad they are.
    let faults = |solution: &Solution| {
        [
            solution.miss > if can_bend { MAX_BEND } else { BENDING_TOLERANCE },
            !holds_speed(solution),
            warning_count(&solution.rows) > warning_count(rows),
        ]
    };
    let mut solution = solve(rows, &[]);
    // The pin comes before the numbers that were set last, if it cannot be met soundly with those as they are.
    let mut released = rows.to_vec();
    released.iter_mut().for_each(forget_last_set);
    if released != rows && solution.as_ref().is_none_or(|own| faults(own).contains(&true)) {
        solution = solution.into_iter().chain(solve(&released, rows)).min_by_key(faults);
    }
    let mut solution = solution?;
    if let Some(frame) = frame.filter(|_| can_bend && solution.miss <= MAX_BEND) {
        bend_onto(&mut solution.rows, start, frame);
    }
    let with_written_design = |(mut solved, written): (Row, &Row)| {
        if let Some((solved, written)) = solved.element_mut().zip(written.element()) {
            let built = Built {
                follows_pin: true,
                ground_reach: Some(GROUND_REACH),
                ..solved.built.clone()
            };
            *solved = Element { built, ..written.clone() };
        }
        solved
    };
    Some(solution.rows.into_iter().zip(rows).map(with_written_design).collect())
}
