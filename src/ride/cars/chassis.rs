//! The motion of one car as a rigid body.

use glam::DVec3;

use super::pose::{CarPose, TrainState};
use crate::park::Train;
use crate::ride::run::Sample;
use crate::track::{CentreLine, GRAVITY};

/// All vectors are in the car's own axes: x ahead, y up and z to the right.
pub(super) struct Chassis {
    pub pose: CarPose,
    /// Along the route, in m/s.
    pub speed: f64,
    /// Along the route, in m/s².
    pub acceleration: f64,
    /// In radians a second.
    pub angular_velocity: DVec3,
    angular_acceleration: DVec3,
    /// What an accelerometer on the centre line reads, in m/s².
    specific_force: DVec3,
    heartline: f64,
}

impl Chassis {
    /// The motion of a car at a `fraction` of the way from one sample to the next.
    pub fn between(
        path: &CentreLine,
        train: &Train,
        car: u32,
        [before, after]: [&Sample; 2],
        fraction: f64,
    ) -> Self {
        let speed_change = after.line_speed() - before.line_speed();
        let speed = before.line_speed() + speed_change * fraction;
        let acceleration = speed_change / (after.time - before.time).max(1e-6);
        let front = before.distance + (after.distance - before.distance) * fraction;
        let pose = TrainState::at_rest(front).car(path, train, car);
        let motion = path.motion(pose.distance);
        let to_car = pose.chassis.orientation().inverse();
        let squared = speed * speed;
        Self {
            pose,
            speed,
            acceleration,
            angular_velocity: to_car * (motion.angular_velocity * speed),
            angular_acceleration: to_car
                * (motion.angular_acceleration * squared + motion.angular_velocity * acceleration),
            specific_force: to_car
                * (motion.curvature() * squared
                    + motion.frame.front * acceleration
                    + DVec3::Y * GRAVITY),
            heartline: path.heartline(),
        }
    }

    /// How much more the point `offset` from another on the car accelerates than that one, in m/s².
    pub fn relative_acceleration(&self, offset: DVec3) -> DVec3 {
        self.angular_acceleration.cross(offset)
            + self.angular_velocity.cross(self.angular_velocity.cross(offset))
    }

    /// What an accelerometer at a `point` of the car reads, in m/s².
    pub fn specific_force_at(&self, point: DVec3) -> DVec3 {
        self.specific_force + self.relative_acceleration(point - DVec3::Y * self.heartline)
    }
}
