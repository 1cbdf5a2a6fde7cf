//! A train that does not finish, or cannot stop.

use super::finding::{CheckContext, Finding, FindingDetail, Stall, StallOutcome};
use super::pieces;
use crate::ride::{Ending, Run, Seat, SimulationError};
use crate::track::CentreLine;

/// Track that climbs by no more metres than this is level.
const LEVEL_TOLERANCE: f64 = 0.05;
/// Track that falls by this many metres has passed a crest.
const MIN_CREST_FALL: f64 = 1.0;

pub(super) fn find(context: CheckContext, run: &Result<Run, SimulationError>) -> Option<Finding> {
    match run {
        Ok(run) => find_in_run(context, run),
        Err(error) => Some(Finding::new(
            FindingDetail::Stall(Stall::CannotRun(*error)),
            context,
            0.0..0.0,
            0.0,
        )),
    }
}

pub(super) fn find_in_run(context: CheckContext, run: &Run) -> Option<Finding> {
    let path = context.path();
    let front = run.last_sample().distance;
    let middle = front - Seat::Middle.offset(&run.train);
    let direction = run
        .before_stall()
        .iter()
        .rfind(|sample| sample.speed != 0.0)
        .map_or(1.0, |sample| sample.speed.signum());
    // A train that stalls in a branch which leads nowhere has that as its finding.
    if !run.completes()
        && path.pieces().faults.iter().any(|(segment, _)| path.span(*segment).start < front)
    {
        return None;
    }
    let stops = |outcome| Stall::Stops {
        below: Some(rise_ahead(path, middle, direction))
            .filter(|rise| *rise > LEVEL_TOLERANCE)
            .unwrap_or(0.0),
        outcome,
    };
    let stall = match run.ending {
        Ending::Completed => return find_shuttle_falling_short(context, run),
        Ending::LeftSection(speed) => return pieces::find_overrun(context, run, speed),
        Ending::RanOff(speed) => {
            let end = if front > path.length() / 2.0 || path.is_closed() {
                path.wrap_or_clamp(front)
            } else {
                0.0
            };
            return Some(Finding::new(
                FindingDetail::RunsOff { speed, is_behind: direction < 0.0 },
                context,
                (end - 0.1).max(0.0)..end,
                end,
            ));
        }
        Ending::Overran(speed) => Stall::Overran { speed },
        Ending::RolledOff => stops(StallOutcome::RollsOff),
        Ending::Swinging => stops(StallOutcome::Swings),
        Ending::Settled if run.samples.len() > run.before_stall().len() => {
            stops(StallOutcome::RollsBack)
        }
        Ending::Settled => stops(StallOutcome::Stays),
    };
    if let Some(on_switch) = pieces::find_stall_on_switch(context, run, front) {
        return Some(on_switch);
    }
    let stretch = path.wrap_or_clamp(front) - run.train.span().min(path.wrap_or_clamp(front))
        ..path.wrap_or_clamp(front);
    let mut finding = Finding::new(FindingDetail::Stall(stall), context, stretch, middle);
    finding.place.segments = path.segment_at(middle)..path.segment_at(middle) + 1;
    Some(finding)
}

/// Finds a shuttle that reverses before a crest. Beyond where it reverses, the track should only
/// climb.
fn find_shuttle_falling_short(context: CheckContext, run: &Run) -> Option<Finding> {
    let path = context.path();
    let front = run.farthest().distance;
    let is_shuttle = context.coaster().settings.is_shuttle() && !path.is_closed();
    let below = rise_ahead(path, front, 1.0);
    let top = path.position(front).y + below;
    let mut beyond = (front as usize..path.length() as usize).map(|at| path.position(at as f64).y);
    let falls = is_shuttle
        && beyond.any(|height| height >= top - LEVEL_TOLERANCE)
        && beyond.any(|height| height < top - MIN_CREST_FALL);
    falls.then(|| {
        Finding::new(FindingDetail::FallsShort { below }, context, front - 0.1..front, front)
    })
}

/// How much higher the track climbs before it next falls.
fn rise_ahead(path: &CentreLine, from: f64, direction: f64) -> f64 {
    let heights = (0..(path.length() * 2.0) as usize)
        .map(|step| path.position(from + direction * step as f64 / 2.0).y);
    let mut top = f64::MIN;
    heights
        .take_while(|height| std::mem::replace(&mut top, *height) < *height)
        .last()
        .map_or(0.0, |top| top - path.position(from).y)
}
