//! The angle of one car's seats through a run: a free spin, a pendulum, or the pitch that keys give.

use std::f64::consts::TAU;

use glam::DVec3;

use super::chassis::Chassis;
use crate::assets::CarMotion;
use crate::park::{Coaster, Keyframes, Train};
use crate::ride::run::Sample;
use crate::track::{CentreLine, SegmentKind};

const MAX_STEP_SECONDS: f64 = 0.02;
/// Between two samples, the seats are followed for this many seconds at most. Only a wait is longer, and they
/// have settled by then.
const MAX_FOLLOWED_SECONDS: f64 = 10.0;
/// The natural frequency, in radians a second, of the critically damped spring that turns a locked car to the front.
const LOCK_FREQUENCY: f64 = 1.6;
/// A shorter pendulum than this, in metres, swings as one of this length does.
const MIN_PENDULUM_LENGTH: f64 = 0.2;
/// The metres between the places from which the rate of a keyed pitch is found.
const DIFFERENCE_METRES: f64 = 0.05;

/// The seats' angle on their chassis, in radians, and its first two derivatives by time.
#[derive(Clone, Copy, Default)]
pub(super) struct SeatTurn {
    pub angle: f64,
    pub rate: f64,
    pub acceleration: f64,
}

pub(super) struct SeatSimulator<'a> {
    path: &'a CentreLine,
    train: &'a Train,
    /// Whether each segment locks a spinning car.
    locks: Vec<bool>,
    /// The seats' pitch in degrees, by distance.
    pitch: Keyframes,
}

/// Whether each segment locks a spinning car: platforms, the brakes before them, lifts, and pieces that carry it.
fn locking_segments(coaster: &Coaster, path: &CentreLine) -> Vec<bool> {
    let segments = Vec::from_iter(coaster.segments());
    let mut locks = vec![false; segments.len()];
    let mut leads_to_platform = path.is_closed() && segments[0].kind == SegmentKind::Platform;
    for (lock, segment) in locks.iter_mut().zip(segments).rev() {
        let is_brake = segment.kind == SegmentKind::Brake;
        leads_to_platform =
            segment.kind == SegmentKind::Platform || (leads_to_platform && is_brake);
        *lock = leads_to_platform
            || segment.kind == SegmentKind::Lift
            || (is_brake && segment.is_in_moving_piece());
    }
    locks
}

impl<'a> SeatSimulator<'a> {
    pub fn new(coaster: &Coaster, path: &'a CentreLine, train: &'a Train) -> Self {
        Self {
            path,
            train,
            locks: locking_segments(coaster, path),
            pitch: coaster.seat_pitch(path),
        }
    }

    /// The turn of one car's seats at each sample.
    pub fn turns(&self, car: u32, samples: &[Sample]) -> Vec<SeatTurn> {
        let chassis = |pair, fraction| Chassis::between(self.path, self.train, car, pair, fraction);
        let mut turn = SeatTurn::default();
        let mut chassis_rate = self.axial_rate(&chassis([&samples[0]; 2], 1.0));
        let next = |index: usize| {
            let pair = [&samples[index.saturating_sub(1)], &samples[index]];
            if self.train.vehicle_limits.motion == CarMotion::Pitching {
                // The keys start again on the next lap, and the angle runs on.
                let keyed = self.keyed_pitch(&chassis(pair, 1.0));
                turn = SeatTurn {
                    angle: keyed.angle + TAU * ((turn.angle - keyed.angle) / TAU).round(),
                    ..keyed
                };
                return turn;
            }
            let seconds = (pair[1].time - pair[0].time).min(MAX_FOLLOWED_SECONDS);
            let steps = (seconds / MAX_STEP_SECONDS).ceil();
            // Leapfrog integration.
            for step in 0..steps as usize {
                let middle = chassis(pair, (step as f64 + 0.5) / steps);
                let step_seconds = seconds / steps;
                turn.angle += turn.rate * step_seconds / 2.0;
                let chassis_acceleration = (self.axial_rate(&middle) - chassis_rate) / step_seconds;
                chassis_rate = self.axial_rate(&middle);
                turn.acceleration = self.acceleration(&turn, &middle, chassis_acceleration);
                turn.rate += turn.acceleration * step_seconds;
                turn.angle += turn.rate * step_seconds / 2.0;
                turn = self.within_stops(turn);
            }
            turn
        };
        (0..samples.len()).map(next).collect()
    }

    /// How fast the chassis turns about the seats' axle, in radians a second.
    fn axial_rate(&self, chassis: &Chassis) -> f64 {
        chassis.angular_velocity.dot(self.train.vehicle_limits.motion.axis())
    }

    /// The seats' angular acceleration on a chassis which itself has `axial_acceleration` about their axle.
    fn acceleration(&self, turn: &SeatTurn, chassis: &Chassis, axial_acceleration: f64) -> f64 {
        let motion = self.train.vehicle_limits.motion;
        let pivot = motion.pivot(self.train.rider_height);
        let torque =
            |arm: DVec3, specific_force: DVec3| specific_force.cross(arm).dot(motion.axis());
        match motion {
            CarMotion::Spinning { .. }
                if self.locks[self.path.segment_at(chassis.pose.distance)] =>
            {
                let from_front = turn.angle - TAU * (turn.angle / TAU).round();
                -LOCK_FREQUENCY * (LOCK_FREQUENCY * from_front + 2.0 * turn.rate)
            }
            CarMotion::Spinning { load, gyration, damping } => {
                let arm = motion.rotation(turn.angle) * DVec3::X * load;
                torque(arm, chassis.specific_force_at(pivot)) / gyration.powi(2)
                    - damping * turn.rate
                    - axial_acceleration
            }
            CarMotion::Swinging { damping, .. } => {
                let length = (pivot.y - self.train.rider_height).max(MIN_PENDULUM_LENGTH);
                let arm = motion.rotation(turn.angle) * DVec3::NEG_Y * length;
                torque(arm, chassis.specific_force_at(pivot + arm)) / length.powi(2)
                    - damping * turn.rate
            }
            CarMotion::Fixed | CarMotion::Pitching => 0.0,
        }
    }

    fn within_stops(&self, turn: SeatTurn) -> SeatTurn {
        match self.train.vehicle_limits.motion {
            CarMotion::Swinging { limit, .. } if turn.angle.abs() > limit.to_radians() => {
                SeatTurn { angle: limit.to_radians().copysign(turn.angle), ..SeatTurn::default() }
            }
            _ => turn,
        }
    }

    fn keyed_pitch(&self, chassis: &Chassis) -> SeatTurn {
        let place = self.path.wrap_or_clamp(chassis.pose.distance);
        let [before, angle, after] = [-DIFFERENCE_METRES, 0.0, DIFFERENCE_METRES]
            .map(|offset| self.pitch.value_at(place + offset).to_radians());
        let slope = (after - before) / (2.0 * DIFFERENCE_METRES);
        let curvature = (before + after - 2.0 * angle) / DIFFERENCE_METRES.powi(2);
        SeatTurn {
            angle,
            rate: slope * chassis.speed,
            acceleration: curvature * chassis.speed.powi(2) + slope * chassis.acceleration,
        }
    }
}
