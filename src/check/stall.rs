//! A train that does not finish, or cannot stop.

use super::{Finding, FindingKind, Subject};
use crate::ride::{CannotRun, Drive, Ending, Run, Seat};
use crate::track::{CentreLine, Kind};
use crate::words::{Length, Speed, tr};

pub(super) fn find(subject: Subject, run: &Result<Run, CannotRun>) -> Option<Finding> {
    let run = match run {
        Ok(run) => run,
        Err(why) => {
            return Some(Finding::new(FindingKind::Stall, subject, 0.0..0.0, 0.0, |_| {
                why.explain()
            }));
        }
    };
    let (path, front) = (subject.path(), run.farthest().distance);
    let middle = front - Seat::Middle.offset(&run.train);
    let row = path.segment_at(middle) + 1;
    let message = match run.ending {
        Ending::Completed => return None,
        Ending::Overran(speed) => tr!(
            "The train passes the platform at {speed}, too fast to stop. Put {length} of Brake before it.",
            speed = Speed(speed),
            length = Length(
                (speed * speed / (2.0 * Drive::default_for(Kind::Brake).acceleration)).ceil()
            ),
        ),
        ending => {
            let after = match ending {
                Ending::RolledOff => tr!("rolls back off the track"),
                Ending::Swinging => tr!("swings to and fro"),
                _ if run.samples.len() > run.outward().len() => tr!("rolls back"),
                _ => tr!("stays there"),
            };
            match rise_ahead(path, middle) {
                rise if rise > 0.05 => tr!(
                    "The train stalls on {row}, {rise} below the top, and {after}. Lower the hill, or make it a Lift.",
                    row,
                    rise = Length(rise),
                    after,
                ),
                _ => tr!(
                    "The train runs out of speed on {row} and {after}. Add a slope, a Lift or a Launch.",
                    row,
                    after
                ),
            }
        }
    };
    let stretch =
        path.on_track(front) - run.train.span().min(path.on_track(front))..path.on_track(front);
    let mut finding = Finding::new(FindingKind::Stall, subject, stretch, middle, |_| message);
    finding.place.segments = row - 1..row;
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
