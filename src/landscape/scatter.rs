//! Planting copies of an object at random, by dart throwing.

use std::f64::consts::TAU;

use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rstar::RTree;

use super::hills::{distance_to_nearest, track_plan_index};
use crate::numeric::rounded;
use crate::park::{Park, Prop};
use crate::structure::ClearGround;
use crate::track::PathError;

/// Objects keep this many metres from the track in plan, which clears the supports' feet too.
const TRACK_CLEARANCE: f64 = 7.0;
/// How many places are tried for each object that is asked for.
const TRIES_PER_OBJECT: usize = 30;
/// Land counts as dry from this many metres above the water.
const MIN_HEIGHT_ABOVE_WATER: f64 = 0.4;

/// Returns up to `count` copies of `model` within `radius` of it, each turned and sized a little
/// differently, on dry land and clear of the track, the paths, other objects and each other.
pub fn scatter(
    park: &Park,
    model: &Prop,
    count: usize,
    radius: f64,
    seed: u64,
) -> Result<Vec<Prop>, PathError> {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let paths = park.paths()?;
    let track = track_plan_index(&paths);
    let mut occupied: RTree<[f64; 2]> =
        RTree::bulk_load(park.scenery.iter().map(|prop| prop.at).collect());
    let spacing = model
        .find_object(&park.library)
        .map_or(2.0, |object| (f64::from(object.radius()) * 0.4).clamp(1.5, 5.0))
        * model.scale;
    let mut try_place = |ground: &ClearGround| {
        let place = DVec2::from(model.at)
            + DVec2::from_angle(rng.random_range(0.0..TAU)) * radius * rng.random::<f64>().sqrt();
        let is_dry = park.land_height(place)
            >= park
                .terrain
                .as_ref()
                .and_then(|terrain| terrain.water)
                .map_or(f64::MIN, |level| level + MIN_HEIGHT_ABOVE_WATER);
        let is_free = distance_to_nearest(&track, place) > TRACK_CLEARANCE + spacing / 2.0
            && distance_to_nearest(&occupied, place) > spacing
            && !ground.obstacles.grounds.is_taken(place, spacing / 2.0)
            && ground.has_room(place, spacing / 2.0, spacing);
        let heading = f64::from(rng.random_range(0..360));
        let scale = Prop::SCALE.clamp(rounded(model.scale * rng.random_range(0.75..1.25), 2));
        let prop = Prop {
            at: place.to_array().map(|value| rounded(value, 1)),
            heading,
            scale,
            ..model.clone()
        };
        (is_dry && is_free).then(|| occupied.insert(prop.at)).map(|()| prop)
    };
    Ok(ClearGround::of(park, &paths, |ground, _| {
        (0..count * TRIES_PER_OBJECT).filter_map(|_| try_place(ground)).take(count).collect()
    }))
}
