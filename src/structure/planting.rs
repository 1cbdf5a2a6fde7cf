//! The trees of woods, and the lamps, benches and bins along paths. They are worked out afresh from the park, so
//! they keep clear of whatever is built later.

use glam::{DVec2, IVec2};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

use super::clear_ground::ClearGround;
use super::digest::digest;
use crate::assets::Object;
use crate::park::{Feature, FeatureKind, FeatureShape, Prop, grid_points};

/// A tree strays from the middle of its square of a wood by up to this fraction of the square's side.
const JITTER: f64 = 0.42;
/// The side of a patch of one kind of tree, in trees, and the share of the patch that is of that kind.
const STAND_SIZE: f64 = 5.0;
const STAND_PURITY: f64 = 0.75;
const TREE_SCALES: std::ops::Range<f64> = 0.8..1.35;
/// A trunk keeps this fraction of its crown's radius from a path, which the crown may overhang.
const TRUNK_CLEARANCE: f64 = 0.6;
/// The metres that a tree keeps from track above it, whose supports come down there.
const SUPPORT_CLEARANCE: f64 = 1.5;

/// Something that is repeated along the edge of a path.
struct Furniture {
    object: &'static str,
    /// The metres from one to the next, and to the first.
    spacing: usize,
    first: usize,
    /// The metres from the edge.
    setback: f64,
    radius: f64,
    height: f64,
    /// The heading at which it faces along +x.
    heading: f64,
}

const LAMP: Furniture = Furniture {
    object: "lantern",
    spacing: 13,
    first: 2,
    setback: 0.5,
    radius: 0.4,
    height: 4.6,
    heading: 0.0,
};
const BENCH: Furniture = Furniture {
    object: "bench",
    spacing: 26,
    first: 8,
    setback: 0.75,
    radius: 1.0,
    height: 1.0,
    heading: -90.0,
};
const BIN: Furniture = Furniture {
    object: "bin",
    spacing: 26,
    first: 10,
    setback: 0.6,
    radius: 0.35,
    height: 1.0,
    heading: 0.0,
};

/// The trees of a wood. Each square of a grid has its own seed, so a change in one place moves no tree in another.
fn trees_of(wood: &Feature, ground: &ClearGround) -> Vec<Prop> {
    let FeatureShape::Outline(outline) = wood.shape() else { return Vec::new() };
    let options = wood.options();
    let bounds_of = |name: &String| Some(ground.park.library.find::<Object>(name).ok()?.bounds());
    let bounds = Vec::from_iter(options.trees.iter().map(bounds_of));
    let spacing = wood.tree_spacing();
    let [first, last] = wood.bounds().map(|corner| (corner / spacing).floor().as_ivec2());
    let tree_in = |square: IVec2| {
        let rng = &mut Pcg64::seed_from_u64(digest((options.seed, square)));
        let jitter =
            DVec2::new(rng.random_range(-JITTER..JITTER), rng.random_range(-JITTER..JITTER));
        let place = (square.as_dvec2() + 0.5 + jitter) * spacing;
        let stand = digest((
            options.seed,
            ((square.as_dvec2() + 4.0 * jitter) / STAND_SIZE).floor().as_ivec2(),
            "stand",
        ));
        let kind = if rng.random_bool(STAND_PURITY) { stand } else { rng.random() } as usize
            % options.trees.len();
        let scale = rng.random_range(TREE_SCALES);
        let (radius, height) =
            bounds[kind].map(|bounds| (bounds.size().x / 2.0 * scale, bounds.max.y * scale))?;
        let is_clear = outline.contains(place)
            && !ground.obstacles.grounds.is_taken(place, TRUNK_CLEARANCE * radius)
            && ground.track.lowest_near(place, SUPPORT_CLEARANCE).is_infinite()
            && ground.has_room(place, radius.max(0.1), height);
        is_clear.then(|| Prop {
            heading: rng.random_range(0.0..360.0),
            scale,
            ..Prop::new(&options.trees[kind], place)
        })
    };
    Vec::from_iter(grid_points(last - first + 1))
        .into_par_iter()
        .filter_map(|square| tree_in(first + square))
        .collect()
}

/// The lamps, benches and bins of the walkway with this `index`. Along a path they change sides.
fn furniture_of(index: usize, ground: &ClearGround) -> Vec<Prop> {
    let grounds = &ground.obstacles.grounds;
    let walkway = &grounds.features[index];
    let options = walkway.options();
    let line = walkway.line();
    let stand = |furniture: &Furniture, step: usize, side: f64| {
        let outward = (line[step + 1] - line[step]).normalize().perp() * side;
        let place = line[step] + outward * (walkway.half_width() + furniture.setback);
        let is_on_bridge = grounds.profiles[index].get(step).is_some_and(|point| point.rise > 0.0);
        let is_clear = !is_on_bridge
            && grounds
                .near_where(place, furniture.setback * 0.8, |other| {
                    !matches!(other.kind(), FeatureKind::Wood | FeatureKind::Area)
                })
                .next()
                .is_none()
            && grounds.water_level(place).is_none()
            && ground.has_room(place, furniture.radius, furniture.height);
        let heading = (-outward).to_angle().to_degrees() + furniture.heading;
        is_clear.then(|| Prop { heading, ..Prop::new(furniture.object, place) })
    };
    let wanted =
        [(&LAMP, options.has_lamps), (&BENCH, options.has_benches), (&BIN, options.has_bins)];
    let mut props = Vec::new();
    for (furniture, _) in wanted.into_iter().filter(|(_, is_wanted)| *is_wanted) {
        for (number, step) in
            (furniture.first..line.len() - 1).step_by(furniture.spacing).enumerate()
        {
            let side = if number % 2 == 0 { 1.0 } else { -1.0 };
            props.extend(stand(furniture, step, side).or_else(|| stand(furniture, step, -side)));
        }
    }
    props
}

/// The objects that a park's grounds stand for.
pub fn planted_props(ground: &ClearGround) -> Vec<Prop> {
    let props_of = |(index, feature): (usize, &Feature)| match feature.kind() {
        FeatureKind::Wood => trees_of(feature, ground),
        kind if kind.is_walkway() => furniture_of(index, ground),
        _ => Vec::new(),
    };
    ground.park.grounds.par_iter().enumerate().flat_map_iter(props_of).collect()
}
