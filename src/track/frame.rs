//! A place on the track and the way it faces.

use glam::{DAffine3, DMat3, DQuat, DVec3};

/// `front` counts as vertical when its flat part is shorter than this.
const VERTICAL_TOLERANCE: f64 = 1e-5;
/// Track is upside down when the y of its `up` is under this. Track on its side, to within
/// rounding, is not.
pub(crate) const UPSIDE_DOWN_THRESHOLD: f64 = -1e-6;
/// Two frames meet if they are this close, as no rider could feel the step.
const JOIN_TOLERANCE_METRES: f64 = 1e-3;
/// Two frames meet if their axes are within this angle, as no rider could feel the kink.
const JOIN_TOLERANCE_DEGREES: f64 = 0.01;

/// A position with orthonormal axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub position: DVec3,
    pub front: DVec3,
    pub up: DVec3,
}

/// The way a frame faces, in degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Attitude {
    /// Positive nose up.
    pub pitch: f64,
    /// Positive to the right of +X, seen from above.
    pub heading: f64,
    /// Positive right side down.
    pub bank: f64,
}

/// A frame and how it turns as one moves along the line.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    pub frame: Frame,
    /// Angular velocity, in radians a metre.
    pub angular_velocity: DVec3,
    /// The derivative of `angular_velocity` with distance, in radians a square metre.
    pub angular_acceleration: DVec3,
}

impl Motion {
    /// The curvature vector, which points to the centre of the bend. Its length is one over the
    /// radius.
    pub fn curvature(&self) -> DVec3 {
        self.angular_velocity.cross(self.frame.front)
    }

    /// The roll in radians a metre, positive right side down.
    pub fn roll_rate(&self) -> f64 {
        self.angular_velocity.dot(self.frame.front)
    }
}

impl Frame {
    /// At the origin, upright and facing +X.
    pub const LEVEL: Self = Self { position: DVec3::ZERO, front: DVec3::X, up: DVec3::Y };

    pub fn new(position: DVec3, attitude: Attitude) -> Self {
        let turn = DQuat::from_rotation_y(-attitude.heading.to_radians())
            * DQuat::from_rotation_z(attitude.pitch.to_radians())
            * DQuat::from_rotation_x(attitude.bank.to_radians());
        Self::from_orientation(position, turn)
    }

    /// Makes the axes orthonormal. Returns `None` if one is zero, or they are nearly parallel.
    pub fn orthonormalised(position: DVec3, front: DVec3, up: DVec3) -> Option<Self> {
        let front = front.try_normalize()?;
        let up = up.try_normalize()?.reject_from_normalized(front);
        (up.length() > 1e-3).then(|| Self { position, front, up: up.normalize() })
    }

    pub(crate) fn from_orientation(position: DVec3, orientation: DQuat) -> Self {
        Self { position, front: orientation * DVec3::X, up: orientation * DVec3::Y }
    }

    pub fn orientation(&self) -> DQuat {
        DQuat::from_mat3(&DMat3::from_cols(self.front, self.up, self.right()))
    }

    pub fn right(&self) -> DVec3 {
        self.front.cross(self.up)
    }

    /// The point `height` metres along `up`.
    pub fn above(&self, height: f64) -> DVec3 {
        self.position + self.up * height
    }

    /// The frame `distance` metres straight ahead.
    pub fn advanced(&self, distance: f64) -> Self {
        Self { position: self.position + self.front * distance, ..*self }
    }

    /// This frame turned about `front` by `roll` radians, right side down.
    pub fn rolled(&self, roll: f64) -> Self {
        let (sin, cos) = roll.sin_cos();
        Self { up: self.up * cos + self.right() * sin, ..*self }
    }

    /// This frame facing the other way, with the same `up`.
    pub fn turned_round(&self) -> Self {
        Self { front: -self.front, ..*self }
    }

    /// This frame after a rigid `motion`.
    pub fn transformed(&self, motion: &DAffine3) -> Self {
        Self {
            position: motion.transform_point3(self.position),
            front: motion.transform_vector3(self.front),
            up: motion.transform_vector3(self.up),
        }
    }

    /// This frame with the opposite bank: the start of the mirror image of track that starts here.
    pub fn mirrored(&self) -> Self {
        let attitude = self.attitude();
        Self::new(self.position, Attitude { bank: -attitude.bank, ..attitude })
    }

    /// The roll, within ±π, that brings `up` nearest to a direction.
    pub fn roll_to(&self, up: DVec3) -> f64 {
        angle_about(self.front, self.up, up)
    }

    pub fn is_vertical(&self) -> bool {
        self.flat_front().length() < VERTICAL_TOLERANCE
    }

    fn flat_front(&self) -> DVec3 {
        self.front.with_y(0.0)
    }

    /// The frame's Euler angles. Vertical track has no heading, so it takes the heading that makes
    /// its bank 0.
    pub fn attitude(&self) -> Attitude {
        let ahead =
            if self.is_vertical() { -self.up * self.front.y.signum() } else { self.flat_front() };
        let level_right = ahead.cross(DVec3::Y).normalize();
        Attitude {
            pitch: self.front.y.atan2(self.flat_front().length()).to_degrees(),
            heading: ahead.z.atan2(ahead.x).to_degrees(),
            bank: angle_about(self.front, level_right.cross(self.front), self.up).to_degrees(),
        }
    }

    /// The axis about which a segment's elevation turns this frame.
    pub(crate) fn elevation_axis(&self) -> DVec3 {
        if self.is_vertical() {
            return self.right();
        }
        let axis = self.flat_front().normalize().cross(DVec3::Y);
        if self.up.y < UPSIDE_DOWN_THRESHOLD { -axis } else { axis }
    }

    /// The largest angle between an axis of this frame and the same axis of `other`, in degrees.
    pub fn angle_to(&self, other: &Self) -> f64 {
        let chord = (self.front.distance_squared(other.front))
            .max(self.up.distance_squared(other.up))
            .max(self.right().distance_squared(other.right()))
            .sqrt();
        (2.0 * (chord / 2.0).min(1.0).asin()).to_degrees()
    }

    pub fn coincides_with(&self, other: &Self) -> bool {
        self.position.distance(other.position) <= JOIN_TOLERANCE_METRES
            && self.angle_to(other) <= JOIN_TOLERANCE_DEGREES
    }
}

/// The right-handed angle in radians about `axis` from one vector to another, both perpendicular to
/// it.
pub(crate) fn angle_about(axis: DVec3, from: DVec3, to: DVec3) -> f64 {
    from.cross(to).dot(axis).atan2(from.dot(to))
}

/// Wraps an angle to within ±180°.
pub fn wrap_degrees(angle: f64) -> f64 {
    angle - 360.0 * (angle / 360.0).round()
}
