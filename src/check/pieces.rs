//! Switches and moving pieces that a train does not fit, cannot stop on, or reaches before they are set.

use std::ops::Range;

use super::finding::{CheckContext, Finding, FindingDetail, MAX_FINDINGS_PER_KIND, PieceFault};
use crate::ride::{Run, Seat, dwell_seconds};
use crate::track::SwitchTrack;

/// The metres by which a piece may be too short, as smoothing takes a little off its length.
const LENGTH_TOLERANCE: f64 = 0.05;

fn finding(context: CheckContext, fault: PieceFault, stretch: Range<f64>) -> Finding {
    let middle = stretch.start.midpoint(stretch.end);
    Finding::new(FindingDetail::Piece(fault), context, stretch, middle)
}

/// The faults that show without a run.
pub(super) fn find(context: CheckContext) -> Vec<Finding> {
    let path = context.path();
    let pieces = path.pieces();
    let train = context.coaster().settings.train.length();
    let broken = pieces
        .faults
        .iter()
        .map(|(segment, fault)| (PieceFault::Route(*fault), path.span(*segment)));
    let short = pieces.carriers.iter().filter(|track| track.length() + LENGTH_TOLERANCE < train);
    let short = short.map(|track| {
        (PieceFault::TooShort { piece: track.length(), train }, track.arrival.clone())
    });
    let last_reversal =
        pieces.reversals.last().filter(|_| path.is_closed() && pieces.is_backwards(path.length()));
    let backwards = last_reversal
        .map(|reversal| (PieceFault::EndsBackwards, path.span(path.segment_at(*reversal))));
    let faults = broken.chain(short).chain(backwards).take(MAX_FINDINGS_PER_KIND);
    faults.map(|(fault, stretch)| finding(context, fault, stretch)).collect()
}

/// The finding for a run that has ended at the end of a section, at `speed`. `None` if the piece there has a
/// fault that `find` reports.
pub(super) fn find_overrun(context: CheckContext, run: &Run, speed: f64) -> Option<Finding> {
    let path = context.path();
    let last = run.last_sample();
    let front = path.wrap_or_clamp(last.distance);
    let fault = match (path.pieces().carrier_at(front), path.pieces().switch_at(front)) {
        (None, None) => return None,
        (Some(track), _) if track.length() + LENGTH_TOLERANCE < run.train.length() => return None,
        _ if last.speed < 0.0 => PieceFault::RollsBackOff,
        (Some(_), _) => PieceFault::CannotStop { speed },
        (None, Some(_)) => PieceFault::RunsOffBranch { speed },
    };
    Some(finding(context, fault, path.span(path.segment_at(front))))
}

/// The finding for a train that has stalled with its front car at `front`, if it is still on a switch then.
pub(super) fn find_stall_on_switch(
    context: CheckContext,
    run: &Run,
    front: f64,
) -> Option<Finding> {
    let place = context.path().wrap_or_clamp(front);
    let switch =
        context.path().pieces().switch_at(place).filter(|switch| place < switch.dead_end)?;
    let missing = switch.entry.end + run.train.span() + run.train.car_length / 2.0 - place;
    (missing > 0.0)
        .then(|| finding(context, PieceFault::StaysOnSwitch { missing }, switch.entry.clone()))
}

/// The pieces that the train of a `run` reaches before they have had their time to move.
pub(super) fn find_unset(context: CheckContext, run: &Run) -> Vec<Finding> {
    let overhang = run.train.car_length / 2.0;
    let nose_reaches = |place: f64| run.time_at(Seat::Front, place - overhang);
    let tail_leaves = |place: f64| run.time_at(Seat::Back, place + overhang);
    let in_branch = |switch: &SwitchTrack| {
        let available = nose_reaches(switch.exit.start)? - tail_leaves(switch.entry.end)?;
        let fault = PieceFault::SwitchNotSet { available, needed: switch.seconds };
        (available < switch.seconds).then(|| finding(context, fault, switch.entry.clone()))
    };
    // With several trains, the blocks hold each one until the piece ahead is set.
    let is_alone = context.coaster().settings.train_count() == 1
        && context.path().is_closed()
        && run.completes();
    let next_lap = |(stretch, needed): (Range<f64>, f64)| {
        let in_use = (tail_leaves(stretch.end)? - nose_reaches(stretch.start)?).max(0.0);
        let available = run.duration() + dwell_seconds(context.coaster()) - in_use;
        (is_alone && available < needed)
            .then(|| finding(context, PieceFault::NotBack { available, needed }, stretch))
    };
    let pieces = context.path().pieces();

    pieces
        .switches
        .iter()
        .filter_map(in_branch)
        .chain(pieces.resets().filter_map(next_lap))
        .take(MAX_FINDINGS_PER_KIND)
        .collect()
}
