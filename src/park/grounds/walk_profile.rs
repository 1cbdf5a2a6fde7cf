//! The heights of a path: on the land where it can be, and on a bridge where it must.

use glam::{DVec2, DVec3};

/// A bridge's deck is this many metres above the water.
pub const BRIDGE_CLEARANCE: f64 = 1.2;
/// The slope of a ramp up to a bridge.
const RAMP_SLOPE: f64 = 1.0 / 10.0;
/// A dip is bridged if it is deeper than this many metres, and narrower than twice `GULLY_REACH` points of the path.
const MIN_GULLY_DEPTH: f64 = 3.0;
const GULLY_REACH: usize = 12;

/// A point on the middle of a path.
#[derive(Clone, Copy, Debug)]
pub struct WalkPoint {
    pub position: DVec3,
    /// The metres by which it is above the land.
    pub rise: f64,
}

/// For each of `values`, the greatest or the least of those within `GULLY_REACH`.
fn filtered(values: &[f64], extreme: fn(f64, f64) -> f64) -> Vec<f64> {
    let near = |index: usize| {
        &values[index.saturating_sub(GULLY_REACH)..(index + GULLY_REACH + 1).min(values.len())]
    };
    (0..values.len())
        .map(|index| near(index).iter().copied().fold(values[index], extreme))
        .collect()
}

/// The points of a path along `line`. `land` and `water` give the heights of those at a place.
pub(super) fn walk_profile(
    line: &[DVec2],
    land: impl Fn(DVec2) -> f64,
    water: impl Fn(DVec2) -> Option<f64>,
) -> Vec<WalkPoint> {
    let land = Vec::from_iter(line.iter().map(|place| land(*place)));
    // A morphological closing fills the narrow dips.
    let mut filled = filtered(&filtered(&land, f64::max), f64::min);
    // A dip has a bank on each side, so a path that ends on a slope follows it down.
    for order in [Vec::from_iter(0..land.len()), Vec::from_iter((0..land.len()).rev())] {
        let mut bank = f64::MIN;
        for index in order {
            bank = bank.max(land[index]);
            filled[index] = filled[index].min(bank);
        }
    }
    let depths = Vec::from_iter(filled.iter().zip(&land).map(|(filled, land)| filled - land));
    let is_gully = depths.chunk_by(|one, next| (*one > 0.0) == (*next > 0.0)).flat_map(|dip| {
        std::iter::repeat_n(dip.iter().any(|depth| *depth > MIN_GULLY_DEPTH), dip.len())
    });
    let deck_at = |(index, is_gully): (usize, bool)| {
        let over_water = water(line[index]).map_or(f64::MIN, |level| level + BRIDGE_CLEARANCE);
        if is_gully { over_water.max(filled[index]) } else { over_water }
    };
    let mut decks = Vec::from_iter(is_gully.enumerate().map(deck_at));
    let forwards = (1..line.len()).map(|index| (index - 1, index));
    for (from, to) in forwards.clone().chain(forwards.rev().map(|(to, from)| (from, to))) {
        // A ramp ends where it meets the land. Where that falls away, it falls with it.
        if decks[from] > land[from] {
            let level = decks[from].min(land[to] + decks[from] - land[from]);
            decks[to] = decks[to].max(level - RAMP_SLOPE * line[from].distance(line[to]));
        }
    }
    let point = |index: usize| {
        let height = decks[index].max(land[index]);
        WalkPoint {
            position: DVec3::new(line[index].x, height, line[index].y),
            rise: height - land[index],
        }
    };
    (0..line.len()).map(point).collect()
}
