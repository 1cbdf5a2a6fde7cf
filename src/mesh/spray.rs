//! The spray that a train throws up in a splash pool. It follows from the train's place and speed alone.

use glam::{DAffine3, DQuat, DVec3, Vec3};

use super::scene::{Batch, Instance};
use super::section::CrossSection;
use super::triangles::{Material, Mesh};
use crate::assets::{Colour, Vehicle};
use crate::park::Train;
use crate::ride::TrainState;
use crate::structure::{PoolProfile, SectionFrame, digest};
use crate::track::{CentreLine, GRAVITY};

/// The metres of pool for each drop.
const DROP_SPACING: f64 = 0.004;
/// The speed at which the fastest drops fly up, as a fraction of the train's.
const UPWARD_THROW: f64 = 0.5;
/// The speed at which the fastest drops fly outwards, as a fraction of the train's.
const OUTWARD_THROW: f64 = 0.16;
/// The speed at which the fastest drops fly ahead, as a fraction of the train's.
const FORWARD_THROW: f64 = 0.3;
/// The radius in metres of a drop as it leaves the water, and its growth in a second as it turns to mist.
const RADIUS: [f64; 2] = [0.025, 0.035];
/// In m/s. A faster train throws no higher than one of this speed.
const MAX_THROWING_SPEED: f64 = 28.0;
const MIN_THROWING_SPEED: f64 = 2.0;

/// A streak of radius 1 along the z axis.
pub(super) fn drop_mesh() -> Mesh {
    let white = Material { glow: 150, ..Material::plain(Colour([236, 246, 252])) };
    let mut mesh = Mesh::default();
    let section = CrossSection::circle(1.0, 1.0);
    let ring = |ahead: f32, size: f32| {
        (
            SectionFrame { origin: Vec3::NEG_Z * ahead, right: Vec3::X * size, up: Vec3::Y * size },
            white,
        )
    };
    mesh.add_sweep(&section, &[ring(-4.0, 0.2), ring(1.0, 1.0), ring(2.5, 0.2)], [true; 2]);
    mesh
}

/// An instance of `drop` for each drop that is in the air behind a train's leading car.
pub(super) fn spray(
    drop: &Batch,
    path: &CentreLine,
    train: &Train,
    vehicle: &Vehicle,
    state: &TrainState,
) -> Batch {
    let speed = state.speed.min(MAX_THROWING_SPEED);
    let nose = path.wrap_or_clamp(state.front) + train.car_length / 2.0;
    let longest_flight = 2.0 * UPWARD_THROW * speed / GRAVITY;
    let wake = nose - state.speed * longest_flight..nose;
    let profile = PoolProfile::new(vehicle);
    let instance = |number: i64| {
        let place = number as f64 * DROP_SPACING;
        let [up, out, ahead] =
            [0, 1, 2].map(|axis| (digest((number, axis)) % 1000) as f64 / 1000.0);
        let age = (nose - place) / state.speed;
        let rising = UPWARD_THROW * speed * (0.4 + 0.6 * up);
        let height = age * (rising - GRAVITY * age / 2.0);
        let side = if number % 2 == 0 { 1.0 } else { -1.0 };
        let rails = path.rail_frame(place);
        let source = rails.above(f64::from(profile.water_level))
            + rails.right() * side * (train.vehicle_limits.outer_seat + 1.0);
        let drift = speed
            * (rails.front * FORWARD_THROW * ahead
                + rails.right() * side * OUTWARD_THROW * (0.3 + 0.7 * out));
        let position = source + drift * age + DVec3::Y * height;
        let heading = (drift + DVec3::Y * (rising - GRAVITY * age)).normalize_or(DVec3::Y);
        let size = DVec3::splat((RADIUS[0] + RADIUS[1] * age) * (0.5 + out));
        (height > 0.0).then(|| {
            Instance::moved(DAffine3::from_scale_rotation_translation(
                size,
                DQuat::from_rotation_arc(DVec3::NEG_Z, heading),
                position,
            ))
        })
    };
    let pools = path.pieces().pools_in(&wake).filter(|_| speed > MIN_THROWING_SPEED);
    let numbers = pools.flat_map(|pool| {
        (pool.start.max(wake.start) / DROP_SPACING) as i64
            ..(pool.end.min(wake.end) / DROP_SPACING) as i64
    });
    drop.with_instances(numbers.filter_map(instance).collect())
}
