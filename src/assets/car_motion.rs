//! How a car's seats move on its chassis.
//!
//! Vectors are in a car's own axes: x ahead, y up and z to the right, from midway between the rails.

use glam::{DQuat, DVec3};
use serde::Deserialize;

use crate::track::Frame;

/// Each `damping` is the fraction of the seats' rate of turn that is lost in a second.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum CarMotion {
    #[default]
    Fixed,
    /// The seats turn freely about the upright. Their centre of mass is `load` metres ahead of the axle, and
    /// `gyration` is their radius of gyration about it.
    Spinning { load: f64, gyration: f64, damping: f64 },
    /// The seats hang from an axle along the track, `pivot` metres above the rails, and swing up to `limit`
    /// degrees each way.
    Swinging { pivot: f64, limit: f64, damping: f64 },
    /// The seats are pitched about the riders' chests, by keys along the track.
    Pitching,
}

impl CarMotion {
    /// The name, the value and the range of each number.
    pub(super) fn ranges(&self) -> Vec<(&'static str, f64, f64, f64)> {
        let damping_range = |damping| ("damping", damping, 0.0, 20.0);
        match *self {
            Self::Fixed | Self::Pitching => Vec::new(),
            Self::Spinning { load, gyration, damping } => {
                vec![
                    ("load", load, -1.0, 1.0),
                    ("gyration", gyration, 0.2, 5.0),
                    damping_range(damping),
                ]
            }
            Self::Swinging { pivot, limit, damping } => {
                vec![
                    ("pivot", pivot, -3.0, 3.0),
                    ("limit", limit, 1.0, 120.0),
                    damping_range(damping),
                ]
            }
        }
    }

    /// The direction of the axle. A positive angle turns the seats to the right, rolls them right side down, or
    /// pitches them nose up.
    pub fn axis(&self) -> DVec3 {
        match self {
            Self::Fixed | Self::Spinning { .. } => DVec3::NEG_Y,
            Self::Swinging { .. } => DVec3::X,
            Self::Pitching => DVec3::Z,
        }
    }

    /// A point on the axle, for riders whose chests are `rider_height` above the rails.
    pub fn pivot(&self, rider_height: f64) -> DVec3 {
        DVec3::Y * if let Self::Swinging { pivot, .. } = self { *pivot } else { rider_height }
    }

    /// The seats' rotation at an angle in radians.
    pub fn rotation(&self, angle: f64) -> DQuat {
        DQuat::from_axis_angle(self.axis(), angle)
    }

    /// The frame that the seats are drawn in, on a car at `chassis`. At an angle of 0 the two are the same.
    pub fn seat_frame(&self, chassis: &Frame, rider_height: f64, angle: f64) -> Frame {
        if angle == 0.0 {
            return *chassis;
        }
        let pivot = self.pivot(rider_height);
        let orientation = chassis.orientation();
        let rotation = self.rotation(angle);
        Frame::from_orientation(
            chassis.position + orientation * (pivot - rotation * pivot),
            orientation * rotation,
        )
    }
}
