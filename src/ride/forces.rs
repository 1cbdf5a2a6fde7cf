//! What an accelerometer on a rider's chest reads.

use glam::{DVec2, DVec3};

use super::GRAVITY;
use crate::assets::Posture;
use crate::park::Train;
use crate::track::{CarrierTrack, Frame, Motion};

/// The seconds between the positions from which a carried rider's acceleration is found.
const DIFFERENCE_SECONDS: f64 = 0.005;

/// The forces on a rider, in g, and the roll rate.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Forces {
    /// The g into the seat; 1 at rest.
    pub vertical: f64,
    /// The g towards the right, as in a flat turn to the right.
    pub lateral: f64,
    /// The g into the backrest, as in a launch.
    pub longitudinal: f64,
    /// In degrees a second; positive with the right side going down.
    pub roll_rate: f64,
}

impl Forces {
    /// The forces along the track's axes on a rider `offset` metres above the centre line.
    pub fn at_height(motion: &Motion, offset: f64, speed: f64, acceleration: f64) -> Self {
        Self::at_offset(motion, DVec2::new(0.0, offset), speed, acceleration)
    }

    /// The forces along the track's axes on a rider `seat.x` metres to the right of the centre line
    /// and `seat.y` above it.
    pub(super) fn at_offset(motion: &Motion, seat: DVec2, speed: f64, acceleration: f64) -> Self {
        let Motion { frame, angular_velocity: spin, angular_acceleration } = *motion;
        let arm = frame.up * seat.y + frame.right() * seat.x;
        // The first and second derivatives of the rider's position by distance.
        let first = frame.front + spin.cross(arm);
        let second = spin.cross(first) + angular_acceleration.cross(arm);
        let g_force = (second * speed * speed + first * acceleration) / GRAVITY + DVec3::Y;
        Self {
            vertical: g_force.dot(frame.up),
            lateral: g_force.dot(frame.right()),
            longitudinal: g_force.dot(frame.front),
            roll_rate: (motion.roll_rate() * speed).to_degrees(),
        }
    }

    /// The forces along the track's axes on a rider at `seat`, on a piece that is at the fraction `progress` of
    /// the time of its move.
    pub(super) fn carried(track: &CarrierTrack, seat: Frame, progress: f64) -> Self {
        let step = DIFFERENCE_SECONDS / track.carrier.carrying_seconds();
        let [before, now, after] = [-step, 0.0, step].map(|offset| {
            seat.transformed(&track.displacement(track.carrier.travel_at(progress + offset)))
        });
        let acceleration =
            (before.position + after.position - 2.0 * now.position) / DIFFERENCE_SECONDS.powi(2);
        let g_force = acceleration / GRAVITY + DVec3::Y;
        Self {
            vertical: g_force.dot(now.up),
            lateral: g_force.dot(now.right()),
            longitudinal: g_force.dot(now.front),
            roll_rate: 0.0,
        }
    }

    /// Converts from the track's axes to those of a train's riders. A prone rider lies on the
    /// restraint.
    pub(super) fn to_rider_axes(self, train: &Train) -> Self {
        match train.vehicle_limits.posture {
            Posture::Seated => self,
            Posture::Prone => {
                Self { vertical: self.longitudinal, longitudinal: -self.vertical, ..self }
            }
        }
    }

    /// Converts from the riders' axes to the track's, in which track is designed.
    pub(super) fn to_track_axes(self, train: &Train) -> Self {
        match train.vehicle_limits.posture {
            Posture::Seated => self,
            Posture::Prone => {
                Self { vertical: -self.longitudinal, longitudinal: self.vertical, ..self }
            }
        }
    }
}
