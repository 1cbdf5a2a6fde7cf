//! The size of a station, which supports and entrances are planned round.

use std::ops::Range;

use glam::Vec2;

use crate::theme::Vehicle;

/// Across a station: the edges of the deck, and the eaves. Heights are from the deck.
pub const DECK: Range<f32> = 1.25..3.6;
pub const EAVES: Vec2 = Vec2::new(4.2, 3.3);
pub const RIDGE: f32 = 5.0;
/// The least height of the eaves above the rails, which leaves room for a spine that is over them.
const HEADROOM: f32 = 2.3;
/// The railing leaves so many metres at the back open, for the stairs.
pub const LANDING: f32 = 1.6;
/// Seats farther out than this hang over the deck, and leave no room for a catwalk.
pub const WINGS: f64 = 1.2;

/// The size of a station for one vehicle, in metres from midway between the rails.
#[derive(Clone, Copy, Debug)]
pub struct StationProfile {
    pub deck: f32,
    pub half_width: f32,
    /// What its roof stands on.
    pub base: f32,
    /// What seats beside the track add to each side.
    pub wider: f32,
}

impl StationProfile {
    pub fn of(vehicle: &Vehicle) -> Self {
        let wider = (vehicle.outer_seat - WINGS).max(0.0) as f32;
        Self {
            deck: vehicle.floor,
            half_width: DECK.end + wider,
            base: vehicle.floor.max(HEADROOM - EAVES.y),
            wider,
        }
    }

    /// Balls of this radius, at these places across and up, stand for its roof.
    pub const ROOF_PROBE: f64 = 1.2;

    pub fn roof(&self) -> [glam::DVec2; 4] {
        let eaves = EAVES + Vec2::X * self.wider;
        [-0.75, -0.25, 0.25, 0.75].map(|fraction: f32| {
            Vec2::new(eaves.x * fraction, self.base + RIDGE + (eaves.y - RIDGE) * fraction.abs())
                .as_dvec2()
        })
    }
}
