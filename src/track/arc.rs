//! The exact line of one segment: a circular arc with an even roll.

use std::f64::consts::PI;

use glam::{DQuat, DVec3};

use super::frame::{Frame, Motion};
use super::limit::ValidationError;
use super::segment::Segment;

/// The greatest bend of one arc. Towards 180°, the two fronts no longer tell which plane it lies
/// in.
const MAX_BEND_DEGREES: f64 = 170.0 + 1e-9;
/// Below this many radians, the direction of a bend is rounding noise.
const MIN_BEND_RADIANS: f64 = 1e-14;

#[derive(Clone, Copy, Debug)]
pub struct CircularArc {
    pub start: Frame,
    pub end: Frame,
    pub length: f64,
    /// The angle between the two fronts, in radians.
    pub bend: f64,
    /// The whole roll, in radians.
    pub roll: f64,
    /// The unit direction from the start towards the centre of the circle.
    inward: DVec3,
}

impl CircularArc {
    /// The arc of a segment after track that ends at `end`. It starts there, unless a piece has taken the train elsewhere.
    pub fn new(end: Frame, segment: &Segment) -> Result<Self, ValidationError> {
        segment.validate()?;
        let start = segment.special.map_or(end, |special| special.start_after(end, segment.length));
        let turn = DQuat::from_rotation_y(-segment.rotation.to_radians())
            * DQuat::from_axis_angle(start.elevation_axis(), segment.elevation.to_radians());
        let unrolled = Self::towards(start, (turn * start.front).normalize(), segment.length);
        if unrolled.bend.to_degrees() > MAX_BEND_DEGREES {
            return Err(ValidationError::TooSharp(unrolled.bend.to_degrees()));
        }
        let mut twist = unrolled.roll_to(turn * start.up);
        if PI - twist.abs() < 1e-9 {
            // Half a turn about vertical track: the rotation's sign picks the direction, not
            // rounding.
            twist = PI.copysign(-segment.rotation * start.front.y);
        }
        Ok(unrolled.rolled(twist + segment.inclination.to_radians()))
    }

    /// The arc that turns to the unit vector `front`, without roll.
    pub fn towards(start: Frame, front: DVec3, length: f64) -> Self {
        let axis = start.front.cross(front);
        let bend = axis.length().atan2(start.front.dot(front));
        let inward = if axis.length() > MIN_BEND_RADIANS {
            axis.cross(start.front).normalize()
        } else {
            start.up
        };
        let mut arc = Self { start, end: start, length, bend, roll: 0.0, inward };
        let end = arc.frame(length);
        arc.end = Frame { front, up: end.up.reject_from_normalized(front).normalize(), ..end };
        arc
    }

    /// This arc with `roll` more radians of roll.
    pub fn rolled(mut self, roll: f64) -> Self {
        self.end = self.end.rolled(roll);
        self.roll += roll;
        self
    }

    /// The further roll, within ±π, that would end with this `up`.
    pub fn roll_to(&self, up: DVec3) -> f64 {
        self.end.roll_to(up)
    }

    /// The position and front `distance` metres in. Half angles keep nearly straight arcs exact.
    fn position_and_front(&self, distance: f64) -> (DVec3, DVec3) {
        let half = 0.5 * self.bend * distance / self.length;
        let (sin, cos) = half.sin_cos();
        let chord = if half.abs() > MIN_BEND_RADIANS { distance * sin / half } else { distance };
        (
            self.start.position + (self.start.front * cos + self.inward * sin) * chord,
            self.start.front * (1.0 - 2.0 * sin * sin) + self.inward * (2.0 * sin * cos),
        )
    }

    pub fn position(&self, distance: f64) -> DVec3 {
        self.position_and_front(distance).0
    }

    pub fn frame(&self, distance: f64) -> Frame {
        let (position, front) = self.position_and_front(distance);
        let axis = self.axis();
        let unrolled_up =
            axis * axis.dot(self.start.up) + axis.cross(front) * self.inward.dot(self.start.up);
        let (sin, cos) = (self.roll * distance / self.length).sin_cos();
        Frame { position, front, up: unrolled_up * cos + front.cross(unrolled_up) * sin }
    }

    pub fn motion(&self, distance: f64) -> Motion {
        let frame = self.frame(distance);
        let bending = self.axis() * (self.bend / self.length);
        let roll_rate = self.roll / self.length;
        Motion {
            frame,
            angular_velocity: bending + frame.front * roll_rate,
            angular_acceleration: bending.cross(frame.front) * roll_rate,
        }
    }

    fn axis(&self) -> DVec3 {
        self.start.front.cross(self.inward)
    }

    /// The distance along the arc of its nearest point to `point`.
    pub fn distance_nearest_to(&self, point: DVec3) -> f64 {
        let offset = point - self.start.position;
        let ahead = offset.dot(self.start.front);
        let inward = offset.dot(self.inward);
        let curvature = self.bend / self.length;
        let along = if self.bend > MIN_BEND_RADIANS {
            (ahead * curvature).atan2(1.0 - inward * curvature) / curvature
        } else {
            ahead
        };
        if (0.0..=self.length).contains(&along) {
            along
        } else if point.distance_squared(self.end.position) < offset.length_squared() {
            self.length
        } else {
            0.0
        }
    }
}
