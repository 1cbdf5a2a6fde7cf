//! A train that does not finish, or cannot stop.

use super::finding::{Aftermath, Detail, Finding, Stall, Subject};
use crate::ride::{CannotRun, Ending, Run, Seat};
use crate::track::CentreLine;

/// Track that climbs by no more metres than this is level.
const LEVEL: f64 = 0.05;

pub(super) fn find(subject: Subject, run: &Result<Run, CannotRun>) -> Option<Finding> {
    let run = match run {
        Ok(run) => run,
        Err(why) => {
            return Some(Finding::new(
                Detail::Stall(Stall::CannotRun(*why)),
                subject,
                0.0..0.0,
                0.0,
            ));
        }
    };
    let (path, front) = (subject.path(), run.farthest().distance);
    let middle = front - Seat::Middle.offset(&run.train);
    let stops = |then| Stall::Stops {
        below: Some(rise_ahead(path, middle)).filter(|rise| *rise > LEVEL).unwrap_or(0.0),
        then,
    };
    let stall = match run.ending {
        Ending::Completed => return None,
        Ending::Overran(speed) => Stall::Overran { speed },
        Ending::RolledOff => stops(Aftermath::RollsOff),
        Ending::Swinging => stops(Aftermath::Swings),
        Ending::Settled if run.samples.len() > run.outward().len() => stops(Aftermath::RollsBack),
        Ending::Settled => stops(Aftermath::Stays),
    };
    let stretch =
        path.on_track(front) - run.train.span().min(path.on_track(front))..path.on_track(front);
    let mut finding = Finding::new(Detail::Stall(stall), subject, stretch, middle);
    finding.place.segments = path.segment_at(middle)..path.segment_at(middle) + 1;
    Some(finding)
}

/// How much higher the track climbs before it next falls.
fn rise_ahead(path: &CentreLine, from: f64) -> f64 {
    let heights =
        (0..(path.length() * 2.0) as usize).map(|step| path.position(from + step as f64 / 2.0).y);
    let mut top = f64::MIN;
    heights
        .take_while(|height| std::mem::replace(&mut top, *height) < *height)
        .last()
        .map_or(0.0, |top| top - path.position(from).y)
}
