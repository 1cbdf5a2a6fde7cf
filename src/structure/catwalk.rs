//! The size of the catwalk beside a lift, a brake or a launch, and of a lift's motor.

use std::ops::Range;

use glam::DVec2;

use super::outline::rectangle;
use super::station::WINGS;
use crate::theme::Vehicle;

/// In metres from midway between the rails. It lies outside the riders' reach.
pub const ACROSS: Range<f32> = 1.0..1.7;
pub const FLOOR: f32 = -0.2;
pub const HANDRAIL: f32 = 0.85;
/// Two opposite corners: to the right, away from the spine, and ahead.
pub const MOTOR: [[f32; 3]; 2] = [[-0.45, -1.5, -0.9], [0.45, -0.3, 0.9]];
pub const MOTOR_FROM_THE_TOP: f64 = 1.0;

/// Seats beside the track leave no room for one.
pub fn fits(vehicle: &Vehicle) -> bool {
    vehicle.outer_seat <= WINGS
}

/// With its brackets and the thickness of its rail.
pub(super) fn outline() -> Vec<DVec2> {
    rectangle(ACROSS.start..ACROSS.end + 0.03, FLOOR - 0.1..HANDRAIL + 0.03)
}
