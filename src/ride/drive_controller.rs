//! What each drive is told to do: by its passes, by its wait, by the station and by the blocks.

use std::ops::Range;

use super::drive::Drive;
use super::section_change::STOP_TOLERANCE;
use super::station::parking_position;
use super::zones::{Zone, Zones};
use crate::track::{Pass, SegmentKind};

/// The most m/s² at which a lift stops the train, and a platform too if drives ramp.
const GENTLE_DECELERATION: f64 = 1.5;
/// A drive other than a platform stops the train with this fraction of its strength, and keeps the
/// rest in reserve.
const STOPPING_STRENGTH_FRACTION: f64 = 0.7;
/// A train that is at most this many m/s faster than a chain is on the chain.
const CHAIN_SPEED_TOLERANCE: f64 = 0.2;

/// How often the train has come onto one drive.
#[derive(Clone, Copy, Default)]
struct Visit {
    count: usize,
    /// Whether the train has stood on the drive in this pass, and been released.
    is_released: bool,
}

/// Decides what each drive does to one train, and counts the train's passes over each.
pub(super) struct DriveController<'a> {
    pub zones: &'a Zones,
    /// The stretch of the platform at which the ride ends.
    pub home_platform: Option<Range<f64>>,
    pub is_shuttle: bool,
    /// Whether drives take time to come to their full strength.
    pub drives_ramp: bool,
    /// The distance at which the block system wants the front car stopped.
    pub block_stop: Option<f64>,
    pub has_stalled: bool,
    visits: Vec<Visit>,
    /// The ids of the drives that the train is on.
    current_drives: Vec<usize>,
    /// The distances at which a drive should have held the train, and did not.
    pub slips: Vec<f64>,
}

fn platform_speed() -> f64 {
    Drive::default_for(SegmentKind::Platform).speed
}

impl<'a> DriveController<'a> {
    pub fn new(
        zones: &'a Zones,
        home_platform: Option<Range<f64>>,
        is_shuttle: bool,
        drives_ramp: bool,
    ) -> Self {
        let visits = vec![Visit::default(); zones.id_count];
        Self {
            zones,
            home_platform,
            is_shuttle,
            drives_ramp,
            block_stop: None,
            has_stalled: false,
            visits,
            current_drives: Vec::new(),
            slips: Vec::new(),
        }
    }

    /// Counts a pass for each drive that the train has come onto.
    pub fn count_passes(&mut self, front: f64) {
        let under = self.zones.under(front);
        if under.iter().map(|zone| &zone.id).eq(&self.current_drives) {
            return;
        }
        for zone in under.iter().filter(|zone| !self.current_drives.contains(&zone.id)) {
            self.visits[zone.id] =
                Visit { count: self.visits[zone.id].count + 1, is_released: false };
        }
        self.current_drives = under.iter().map(|zone| zone.id).collect();
    }

    pub fn start_lap(&mut self) {
        self.visits.fill(Visit::default());
        self.current_drives.clear();
    }

    fn current_pass(&self, zone: &Zone) -> Option<Pass> {
        let is_home = !self.is_shuttle
            && self.home_platform.as_ref().is_some_and(|home| {
                zone.reach.end > home.start && zone.drive.kind == SegmentKind::Platform
            });
        zone.drive
            .drive_program
            .passes
            .iter()
            .nth(self.visits[zone.id].count.checked_sub(1)?)
            .filter(|_| !is_home)
    }

    fn reverses_train(&self, zone: &Zone, direction: f64) -> bool {
        zone.drive.kind != SegmentKind::Brake
            && matches!(self.current_pass(zone), Some(Pass::Speed(speed)) if speed * direction < 0.0)
    }

    /// Whether a train that has come to rest is meant to roll back.
    pub fn expects_reversal(&self, front: f64, direction: f64) -> bool {
        self.is_shuttle
            || self.zones.under(front).iter().any(|zone| self.reverses_train(zone, direction))
            || self.has_pending_passes()
    }

    /// Whether some drive has begun its passes and has more to come, so the train will be back.
    fn has_pending_passes(&self) -> bool {
        let has_more = |zone: &Zone| {
            (1..zone.drive.drive_program.passes.iter().len()).contains(&self.visits[zone.id].count)
        };
        self.zones.iter().any(has_more)
    }

    /// A platform with no passes of its own lets a swinging train through.
    fn lets_through(&self, zone: &Zone) -> bool {
        zone.drive.kind == SegmentKind::Platform
            && zone.drive.drive_program.passes.is_empty()
            && self.visits[zone.id].count > 1
            && self.has_pending_passes()
    }

    /// Records a reversal. It begins another pass of each drive under the train, except one that
    /// caused it.
    pub fn record_reversal(&mut self, front: f64, direction: f64) {
        for zone in self.zones.under(front) {
            self.visits[zone.id].count += usize::from(!self.reverses_train(zone, direction));
        }
    }

    fn is_station(&self, zone: &Zone) -> bool {
        let holds_parking_position =
            |home: &Range<f64>| zone.reach.contains(&parking_position(home));
        zone.drive.kind == SegmentKind::Platform
            && (self.home_platform.as_ref().is_some_and(holds_parking_position)
                || self.zones.is_first_platform(zone))
    }

    /// Whether `zone` is the platform, and the train has come back to it to stay.
    pub fn is_arriving(&self, zone: &Zone, front: f64) -> bool {
        let is_back = |home: &Range<f64>| match self.is_shuttle {
            true => {
                zone.reach.contains(&parking_position(home))
                    && self.visits[zone.id].count > 1
                    && self.current_pass(zone).is_none()
                    && !self.lets_through(zone)
            }
            false => front > home.start,
        };
        zone.drive.kind == SegmentKind::Platform && self.home_platform.as_ref().is_some_and(is_back)
    }

    /// The seconds that a drive still has to hold the train for.
    pub fn pending_wait(&self, zone: &Zone) -> Option<f64> {
        let is_due = !self.visits[zone.id].is_released
            && !self.is_station(zone)
            && self.current_pass(zone) != Some(Pass::Off);
        zone.drive.drive_program.wait.filter(|_| is_due)
    }

    pub fn has_reached_block_stop(&self, front: f64) -> bool {
        self.block_stop.is_some_and(|block_stop| front > block_stop - STOP_TOLERANCE)
    }

    pub fn release(&mut self, front: f64) {
        self.zones.under(front).iter().for_each(|zone| self.visits[zone.id].is_released = true);
    }

    /// The distance at which a drive is to stop the front car, if it is to stop it at all.
    pub fn stop_position(&self, zone: &Zone, front: f64, direction: f64) -> Option<f64> {
        if self.is_arriving(zone, front) {
            return self.home_platform.as_ref().map(parking_position);
        }
        let wait_stop = zone
            .drive
            .drive_program
            .wait
            .and_then(|_| self.pending_wait(zone))
            .map(|_| self.zones.stop_position(zone, direction));
        wait_stop.or(self.block_stop.filter(|block_stop| {
            zone.reach.contains(block_stop)
                && *block_stop <= self.zones.stop_position(zone, 1.0) + 1e-6
        }))
    }

    /// The drive as it acts on a train running in `direction`, with its speed measured in that
    /// direction. `None` if it does nothing.
    pub fn effective_drive(
        &self,
        zone: &Zone,
        front: f64,
        direction: f64,
        speed: f64,
    ) -> Option<Drive> {
        let drive = zone.drive;
        let acting_as = |kind, speed| Some(Drive { kind, speed, ..drive });
        let tyre_speed = drive.speed.min(platform_speed());
        if self.has_stalled {
            return acting_as(SegmentKind::Brake, 0.0);
        }
        if let Some(stop) = self.stop_position(zone, front, direction) {
            let drive = match self.current_pass(zone) {
                Some(Pass::Speed(goal)) => Drive { speed: goal.abs(), ..drive },
                _ => drive,
            };
            let (max_speed, deceleration) = match drive.kind {
                SegmentKind::Platform if self.drives_ramp => {
                    (drive.speed, drive.acceleration.min(GENTLE_DECELERATION))
                }
                SegmentKind::Platform => (drive.speed, drive.acceleration),
                // A chain cannot slow a train that is faster than it.
                SegmentKind::Lift if speed > drive.speed + CHAIN_SPEED_TOLERANCE => {
                    return Some(drive);
                }
                SegmentKind::Lift => (
                    drive.speed,
                    (STOPPING_STRENGTH_FRACTION * drive.acceleration).min(GENTLE_DECELERATION),
                ),
                _ => (
                    drive.speed.min(speed.max(tyre_speed)),
                    STOPPING_STRENGTH_FRACTION * drive.acceleration,
                ),
            };
            let room = ((stop - front) * direction).max(0.0);
            return acting_as(
                SegmentKind::Platform,
                max_speed.min((2.0 * deceleration * room).sqrt()),
            );
        }
        match (self.current_pass(zone), drive.kind) {
            (Some(Pass::Off), _) => None,
            _ if self.lets_through(zone) => None,
            // The lift has hauled the train to its end and held it there, and now lets it fall.
            (Some(_), SegmentKind::Lift)
                if drive.drive_program.wait.is_some() && self.visits[zone.id].is_released =>
            {
                None
            }
            (_, SegmentKind::Brake) if self.visits[zone.id].is_released => {
                acting_as(SegmentKind::Launch, tyre_speed)
            }
            (Some(Pass::Speed(goal)), SegmentKind::Brake) => {
                acting_as(SegmentKind::Brake, goal.abs())
            }
            (Some(Pass::Speed(goal)), kind) if goal * direction > 0.0 => {
                acting_as(kind, goal.abs())
            }
            (Some(Pass::Speed(_)), _) => acting_as(SegmentKind::Brake, 0.0),
            // A block brake has tyres, as it may have all but stopped the train.
            (None, SegmentKind::Brake) if drive.drive_program.ends_block && speed <= tyre_speed => {
                acting_as(SegmentKind::Platform, tyre_speed)
            }
            (None, SegmentKind::Brake) => Some(drive),
            (None, _) if direction > 0.0 => Some(drive),
            // A shuttle's launch catches the train on its way back.
            (None, SegmentKind::Launch) if self.is_shuttle => {
                acting_as(SegmentKind::Platform, tyre_speed)
            }
            (None, _) => None,
        }
    }
}
