//! For each drive, the positions of the front car at which some car stands on it.

use std::ops::Range;

use super::drive::Drive;
use crate::park::Train;
use crate::track::{CarrierTrack, CentreLine, Segment, SegmentKind};

/// A drive stops the leading car this many metres before its end.
const STOP_SETBACK: f64 = 0.3;

/// One drive on one lap.
pub(super) struct Zone {
    /// The distances of the front car at which some car is on the drive.
    pub reach: Range<f64>,
    pub drive: Drive,
    /// The drive's greatest force, as an acceleration of this train in m/s².
    pub max_acceleration: f64,
    /// Identifies the drive, whose zones on different laps share it.
    pub id: usize,
    /// On a piece that carries the train, the front car's distance at which the train is stopped.
    pub carried_stop: Option<f64>,
}

pub(super) struct Zones {
    all: Vec<Zone>,
    /// One more than the greatest id.
    pub id_count: usize,
    train_span: f64,
}

impl Zones {
    /// `drives` has an item for each segment of `path`.
    pub fn new(
        train: &Train,
        drives: impl Iterator<Item = Option<Drive>>,
        path: &CentreLine,
    ) -> Self {
        let laps: &[f64] = if path.is_closed() { &[-1.0, 0.0, 1.0, 2.0] } else { &[0.0] };
        let drives: Vec<(usize, Drive)> =
            drives.enumerate().filter_map(|(index, drive)| Some((index, drive?))).collect();
        let train_span = train.span();
        let mut all = Vec::<Zone>::new();
        for shift in laps.iter().map(|lap| lap * path.length()) {
            for (id, &(segment, drive)) in drives.iter().enumerate() {
                let stretch = path.span(segment);
                let reach = stretch.start + shift..stretch.end + shift + train_span;
                // Two block brakes stay two, however short the track between them.
                let max_gap = if drive.drive_program.ends_block { 1e-6 } else { train_span };
                let gap_after = |zone: &Zone| reach.start - (zone.reach.end - train_span);
                let middle = stretch.start.midpoint(stretch.end);
                let carrier =
                    path.pieces().carrier_at(middle).filter(|track| track.carries_train());
                let setback = |track: &CarrierTrack| {
                    STOP_SETBACK * f64::from(track.arrival.contains(&middle))
                };
                let carried_stop =
                    carrier.map(|track| middle + shift + train_span / 2.0 - setback(track));
                match all.last_mut() {
                    Some(last)
                        if last.drive == drive
                            && carried_stop.or(last.carried_stop).is_none()
                            && gap_after(last) <= max_gap =>
                    {
                        last.reach.end = reach.end
                    }
                    _ => {
                        let to_acceleration =
                            |force: f64| 1000.0 * force / train.mass(train.conditions.load);
                        all.push(Zone {
                            reach,
                            drive,
                            max_acceleration: to_acceleration(drive.max_force(train)),
                            id,
                            carried_stop,
                        })
                    }
                }
            }
        }
        Self { all, id_count: drives.len(), train_span }
    }

    pub fn from_segments<'a>(
        train: &Train,
        segments: impl Iterator<Item = &'a Segment>,
        path: &CentreLine,
    ) -> Self {
        Self::new(train, segments.map(Drive::from_segment), path)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Zone> {
        self.all.iter()
    }

    /// Whether `zone` is the platform that the train sets out from, on any lap.
    pub fn is_first_platform(&self, zone: &Zone) -> bool {
        let is_platform = |other: &&Zone| {
            other.drive.kind == SegmentKind::Platform && other.reach.end > self.train_span
        };
        self.all.iter().find(is_platform).is_some_and(|first| first.id == zone.id)
    }

    /// The zones under a train whose front car is at `front`, from its back to its front.
    pub fn under(&self, front: f64) -> &[Zone] {
        let reached = &self.all[..self.all.partition_point(|zone| zone.reach.start <= front)];
        let count = reached.iter().rev().take_while(|zone| zone.reach.end > front).count();
        &reached[reached.len() - count..]
    }

    /// The front car's distance once a drive has stopped a train that was running in `direction`.
    pub fn stop_position(&self, zone: &Zone, direction: f64) -> f64 {
        if let Some(stop) = zone.carried_stop {
            stop
        } else if direction > 0.0 {
            zone.reach.end - self.train_span - STOP_SETBACK
        } else {
            zone.reach.start + self.train_span + STOP_SETBACK
        }
    }

    /// The metres until the train next gets on or off a drive.
    pub fn distance_to_next_edge(&self, front: f64, direction: f64) -> f64 {
        let next = |edge: fn(&Zone) -> f64| {
            let after = self.all.partition_point(|zone| edge(zone) <= front + 1e-6 * direction);
            let zone = after
                .checked_sub(usize::from(direction < 0.0))
                .and_then(|index| self.all.get(index));
            zone.map_or(f64::INFINITY, |zone| (edge(zone) - front).abs())
        };
        next(|zone| zone.reach.start).min(next(|zone| zone.reach.end))
    }
}
