//! The size of the catwalk beside a lift, a brake or a launch, and of a lift's motor.

use std::ops::Range;

use glam::DVec2;

use super::outline::{distance_to_convex, rectangle};
use crate::assets::Vehicle;

/// The catwalk's edges, in metres to the right of the track's middle: outside the riders' reach.
pub const LATERAL_RANGE: Range<f32> = 1.0..1.7;
/// The height of the catwalk's floor relative to the rails, in metres.
pub const FLOOR_HEIGHT: f32 = -0.2;
/// The height of the handrail above the rails, in metres.
pub const HANDRAIL_HEIGHT: f32 = 0.85;
/// Two opposite corners of a lift's motor, in metres: to the right, away from the spine, and ahead.
pub const MOTOR_CORNERS: [[f32; 3]; 2] = [[-0.45, -1.5, -0.9], [0.45, -0.3, 0.9]];
/// How far before the end of a lift its motor is, in metres.
pub const MOTOR_DISTANCE_FROM_TOP: f64 = 1.0;

/// Whether a catwalk clears the riders. Those beside the track, or close under it, leave no room
/// for its floor or its handrail.
pub fn fits(vehicle: &Vehicle) -> bool {
    let floor = rectangle(LATERAL_RANGE, FLOOR_HEIGHT - 0.1..FLOOR_HEIGHT + 0.1);
    let handrail = rectangle(
        LATERAL_RANGE.end - 0.03..LATERAL_RANGE.end + 0.03,
        FLOOR_HEIGHT..HANDRAIL_HEIGHT,
    );
    vehicle.envelope.iter().all(|tube| {
        let middle = DVec2::from(tube.at) + DVec2::Y * vehicle.rider_height;
        distance_to_convex(&floor, middle).min(distance_to_convex(&handrail, middle)) >= tube.radius
    })
}

/// The catwalk's cross-section, including its brackets and the thickness of its handrail.
pub(super) fn outline() -> Vec<DVec2> {
    rectangle(
        LATERAL_RANGE.start..LATERAL_RANGE.end + 0.03,
        FLOOR_HEIGHT - 0.1..HANDRAIL_HEIGHT + 0.03,
    )
}
