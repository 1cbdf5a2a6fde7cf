//! The cross-section of a splash pool.

use glam::DVec2;

use super::outline::rectangle;
use crate::assets::Vehicle;

/// Heights are in metres from the rails, the riders' way up.
#[derive(Clone, Copy)]
pub struct PoolProfile {
    pub water_level: f32,
    /// From the middle of the track to the inside of a wall.
    pub half_width: f32,
}

impl PoolProfile {
    /// From the water's surface to the underside of the pool, in metres.
    pub const DEPTH: f32 = 0.9;
    pub const WALL_THICKNESS: f32 = 0.35;
    /// How far the walls stand above the water, in metres.
    pub const FREEBOARD: f32 = 0.2;
    /// The metres between the water and the rails, or the feet of riders who hang.
    const WATER_GAP: f64 = 0.1;
    /// The metres of water beside the outermost riders.
    const SIDE_MARGIN: f64 = 1.6;

    pub fn new(vehicle: &Vehicle) -> Self {
        let tubes = || vehicle.envelope.iter();
        let lowest =
            tubes().map(|tube| vehicle.rider_height + tube.at[1] - tube.radius).fold(0.0, f64::min);
        let widest = tubes().map(|tube| tube.at[0].abs() + tube.radius).fold(0.0, f64::max);
        Self {
            water_level: (lowest - Self::WATER_GAP) as f32,
            half_width: (widest + Self::SIDE_MARGIN) as f32,
        }
    }

    pub(super) fn outline(&self) -> Vec<DVec2> {
        let reach = self.half_width + Self::WALL_THICKNESS;
        rectangle(-reach..reach, self.water_level - Self::DEPTH..self.water_level + Self::FREEBOARD)
    }
}
