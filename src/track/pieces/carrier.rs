//! A straight piece of track that moves with a train on it, and how it moves.

use std::f64::consts::PI;

use glam::{DAffine3, DQuat, DVec3};
use serde::Deserialize;

use crate::track::frame::Frame;
use crate::track::limit::{Limit, ValidationError};

/// Standard gravity, in m/s².
pub const GRAVITY: f64 = 9.80665;
/// A drop track's brakes act for this fraction of the time of its free fall. Riders then feel 3.5 g at most.
const BRAKING_TIME_RATIO: f64 = 0.7;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub enum Movement {
    /// Turns by this many degrees about the vertical, to the right if positive.
    Turn(f64),
    /// Tips by this many degrees, nose down if positive.
    Tilt(f64),
    /// Falls by this many metres: freely, and then into magnetic brakes.
    Drop(f64),
    /// Rises by this many metres.
    Lift(f64),
    /// Slides by this many metres, to the right if positive.
    Slide(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Carrier {
    pub movement: Movement,
    /// The time that the piece's motors take to move it, either way.
    pub seconds: f64,
    /// Whether the train leaves by the end at which it came on.
    #[serde(default)]
    pub reverse: bool,
    /// The number of storage tracks beside the piece: on its right, or on its left if negative.
    #[serde(default)]
    pub storage: i8,
}

/// The seconds of free fall in a drop of `height` metres.
fn free_fall_seconds(height: f64) -> f64 {
    let ratio = BRAKING_TIME_RATIO;
    (height / (GRAVITY * (0.5 + ratio / 2.0 + ratio * ratio / 12.0))).sqrt()
}

/// The fraction of its height that a drop track has fallen, at a fraction of its time.
///
/// The brakes' force is half a sine wave, on top of a ramp that ends at the train's weight.
fn fallen_fraction(progress: f64) -> f64 {
    let ratio = BRAKING_TIME_RATIO;
    // Times are in units of the free fall's, and gravity is 1.
    let fallen_after = |time: f64| {
        let braked = ((time - 1.0) / ratio).max(0.0);
        let peak = PI * (1.0 / ratio + 0.5) / 2.0;
        let held_back = braked.powi(3) / 6.0 + peak * (braked - (PI * braked).sin() / PI) / PI;
        time * time / 2.0 - ratio * ratio * held_back
    };
    fallen_after(progress * (1.0 + ratio)) / fallen_after(1.0 + ratio)
}

impl Carrier {
    pub const SECONDS: Limit = Limit::new("seconds", 0.5, 120.0);
    pub const ANGLE: Limit = Limit::new("angle", -360.0, 360.0);
    pub const HEIGHT: Limit = Limit::new("height", 1.0, 100.0);
    pub const OFFSET: Limit = Limit::new("offset", -50.0, 50.0);
    pub const MAX_STORAGE: f64 = 8.0;

    /// A piece that the train leaves by its far end, and that has no storage tracks.
    pub fn new(movement: Movement, seconds: f64) -> Self {
        Self { movement, seconds, reverse: false, storage: 0 }
    }

    pub(super) fn validate(&self) -> Result<(), ValidationError> {
        let amount = match self.movement {
            Movement::Turn(degrees) | Movement::Tilt(degrees) => (Self::ANGLE, degrees),
            Movement::Drop(metres) | Movement::Lift(metres) => (Self::HEIGHT, metres),
            Movement::Slide(metres) => (Self::OFFSET, metres),
        };
        let storage = Limit::new("storage", -Self::MAX_STORAGE, Self::MAX_STORAGE);
        Limit::check_all([amount, (Self::SECONDS, self.seconds), (storage, self.storage.into())])
    }

    /// The seconds for which the piece moves with a train on it.
    pub fn carrying_seconds(&self) -> f64 {
        match self.movement {
            Movement::Drop(height) => free_fall_seconds(height) * (1.0 + BRAKING_TIME_RATIO),
            _ => self.seconds,
        }
    }

    /// The fraction of its way that the piece has carried a train, at a fraction of `carrying_seconds`.
    pub fn travel_at(&self, progress: f64) -> f64 {
        let t = progress.clamp(0.0, 1.0);
        match self.movement {
            Movement::Drop(_) => fallen_fraction(t),
            _ => t * t * t * (10.0 + t * (6.0 * t - 15.0)),
        }
    }

    /// The rigid motion of a piece whose middle is at `centre`, after the fraction `travel` of its way.
    pub fn displacement(&self, centre: &Frame, travel: f64) -> DAffine3 {
        let turn_about = |axis: DVec3, degrees: f64| {
            let rotation = DQuat::from_axis_angle(axis, (degrees * travel).to_radians());
            DAffine3::from_rotation_translation(
                rotation,
                centre.position - rotation * centre.position,
            )
        };
        match self.movement {
            Movement::Turn(degrees) => turn_about(DVec3::NEG_Y, degrees),
            Movement::Tilt(degrees) => turn_about(-centre.right(), degrees),
            Movement::Drop(metres) => DAffine3::from_translation(DVec3::NEG_Y * metres * travel),
            Movement::Lift(metres) => DAffine3::from_translation(DVec3::Y * metres * travel),
            Movement::Slide(metres) => DAffine3::from_translation(centre.right() * metres * travel),
        }
    }

    /// Where the route goes on after a piece of `length` metres, which ended at `end` before it moved.
    pub(super) fn departure_start(&self, end: Frame, length: f64) -> Frame {
        let centre = end.advanced(-length / 2.0);
        let moved = centre.transformed(&self.displacement(&centre, 1.0));
        (if self.reverse { moved.turned_round() } else { moved }).advanced(-length / 2.0)
    }
}
