//! Flower beds, ponds, groves, and a belt of woods round the park.

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::DVec2;
use rand::RngExt;

use super::dresser::Dresser;
use super::shapes::{Pose, blob, compass};
use super::themes::{colour, pick, theme_of};
use crate::assets::{Appearance, BuildingStyle};
use crate::numeric::random::uniform;
use crate::numeric::rounded;
use crate::park::{FeatureKind, Prop, Surface, grid_points};

/// The number of directions in which the park's edge is measured from its middle.
const EDGE_DIRECTIONS: usize = 36;
/// The directions of the edge that one wood of the belt covers.
const DIRECTIONS_PER_WOOD: usize = 6;
/// The metres from the last ride or building to the belt, and the widths of the belt.
const BELT_GAP: f64 = 9.0;
const BELT_WIDTHS: (f64, f64) = (22.0, 50.0);
/// Trees to the hectare.
const BELT_DENSITY: f64 = 130.0;
const GROVE_DENSITIES: (f64, f64) = (110.0, 190.0);
const LAWN_DENSITY: f64 = 26.0;
/// Clearings are looked for on a grid of this many steps across the park.
const CLEARING_GRID_STEPS: f64 = 60.0;
/// The radii in metres of the clearings that are looked for, the largest first.
const CLEARING_RADII: [f64; 3] = [22.0, 14.0, 8.0];
const CLEARINGS_PER_RIDE: usize = 7;
const MAX_PONDS: usize = 2;
/// The metres of path for each flower bed.
const PATH_PER_BED: f64 = 55.0;

/// How far the park reaches from its middle in each direction.
struct Edge {
    centre: DVec2,
    radii: Vec<f64>,
}

impl Edge {
    fn of(dresser: &Dresser) -> Self {
        let walkways = dresser
            .park
            .grounds
            .iter()
            .filter(|feature| feature.kind().is_walkway())
            .flat_map(|walkway| walkway.line());
        let props = dresser.park.scenery.iter().map(|prop| DVec2::from(prop.at));
        let centre = dresser.centre();
        let reach = dresser.reach();
        let mut radii = vec![0.0_f64; EDGE_DIRECTIONS];
        for point in dresser
            .track_points
            .iter()
            .copied()
            .chain(walkways)
            .chain(props)
            .filter(|point| !dresser.is_outside(*point) && point.distance(centre) < reach)
        {
            let direction =
                (point - centre).to_angle().rem_euclid(TAU) / TAU * EDGE_DIRECTIONS as f64;
            for index in
                [direction.floor(), direction.ceil()].map(|index| index as usize % EDGE_DIRECTIONS)
            {
                radii[index] = radii[index].max(point.distance(centre) + BELT_GAP);
            }
        }
        // Deep notches between the rides belong to the park.
        let neighbour = |index: usize, step: usize| radii[(index + step) % EDGE_DIRECTIONS];
        let filled = |index: usize| {
            radii[index]
                .max(0.85 * neighbour(index, 1).max(neighbour(index, EDGE_DIRECTIONS - 1)))
                .max(4.0 * BELT_GAP)
        };
        Self { centre, radii: (0..EDGE_DIRECTIONS).map(filled).collect() }
    }

    /// The point that is `beyond` metres outside the edge, in the direction with this index.
    fn point(&self, index: usize, beyond: f64) -> DVec2 {
        (self.centre
            + DVec2::from_angle(TAU * index as f64 / EDGE_DIRECTIONS as f64)
                * (self.radii[index % EDGE_DIRECTIONS] + beyond))
            .round()
    }

    fn contains(&self, place: DVec2) -> bool {
        let direction =
            (place - self.centre).to_angle().rem_euclid(TAU) / TAU * EDGE_DIRECTIONS as f64;
        place.distance(self.centre)
            < self.radii[direction.round() as usize % EDGE_DIRECTIONS] - BELT_GAP
    }
}

fn add_wood(dresser: &mut Dresser, outline: &[DVec2], trees: &[&str], density: f64) {
    let seed = dresser.rng.random_range(1..1000);
    dresser.lay(
        FeatureKind::Wood,
        &Vec::from_iter(outline.iter().map(|corner| corner.round())),
        |options| {
            options.density = density.round();
            options.seed = seed;
            options.trees = trees.iter().map(|name| (*name).to_owned()).collect();
        },
    );
}

fn add_belt(dresser: &mut Dresser, edge: &Edge) {
    let widths =
        Vec::from_iter((0..EDGE_DIRECTIONS).map(|_| uniform(&mut dresser.rng, BELT_WIDTHS)));
    for first in (0..EDGE_DIRECTIONS).step_by(DIRECTIONS_PER_WOOD) {
        let directions = first..=first + DIRECTIONS_PER_WOOD;
        let outer = directions
            .clone()
            .rev()
            .map(|index| edge.point(index, widths[index % EDGE_DIRECTIONS]));
        let outline = Vec::from_iter(directions.map(|index| edge.point(index, 0.0)).chain(outer));
        let trees: &[&str] = pick(
            &mut dresser.rng,
            &[&["oak", "pine"][..], &["pine", "oak", "poplar"], &["oak", "oak", "pine", "maple"]],
        );
        add_wood(dresser, &outline, trees, BELT_DENSITY);
    }
    add_wood(
        dresser,
        &Vec::from_iter((0..EDGE_DIRECTIONS).map(|index| edge.point(index, 0.0))),
        &["oak", "bush", "bush", "poplar"],
        LAWN_DENSITY,
    );
}

/// The middles and the radii of empty circles inside the edge, which do not overlap.
fn find_clearings(dresser: &mut Dresser, edge: &Edge) -> Vec<(DVec2, f64)> {
    let reach = edge.radii.iter().copied().fold(0.0, f64::max);
    let grid = grid_points(glam::IVec2::splat(CLEARING_GRID_STEPS as i32))
        .map(|node| edge.centre + (node.as_dvec2() / CLEARING_GRID_STEPS * 2.0 - 1.0) * reach);
    let mut places = Vec::from_iter(
        grid.filter(|place| edge.contains(*place))
            .map(|place| (dresser.rng.random::<u32>(), place)),
    );
    places.sort_by_key(|(order, _)| *order);
    let mut clearings: Vec<(DVec2, f64)> = Vec::new();
    for radius in CLEARING_RADII {
        for &(_, place) in &places {
            let is_apart = clearings
                .iter()
                .all(|(other, other_radius)| other.distance(place) > 1.3 * (radius + other_radius));
            if is_apart
                && dresser.is_under_open_sky(place, radius)
                && dresser.is_free(place, radius)
            {
                clearings.push((place, radius));
            }
        }
    }
    clearings.truncate(CLEARINGS_PER_RIDE * dresser.park.coasters.len().max(2));
    clearings
}

/// Whether people walk past a clearing.
fn is_passed(dresser: &Dresser, centre: DVec2, radius: f64) -> bool {
    const MAX_DISTANCE: f64 = 16.0;
    dresser.grounds.walkways_near(centre, radius + MAX_DISTANCE).next().is_some()
}

/// A patch of desert, with red rocks on it.
fn add_rocks(dresser: &mut Dresser, centre: DVec2, radius: f64) {
    const SANDSTONE: u32 = 0xb8744c;
    const COUNT: usize = 4;
    let outline = blob(&mut dresser.rng, centre, (0.55 * radius, radius), 9);
    dresser.lay(FeatureKind::Area, &outline, |options| options.is_round = true);
    for place in blob(&mut dresser.rng, centre, (0.1 * radius, 0.4 * radius), COUNT) {
        let pose = Pose { place, front: DVec2::from_angle(uniform(&mut dresser.rng, (0.0, TAU))) };
        let scale = rounded(radius / CLEARING_RADII[1] * uniform(&mut dresser.rng, (0.5, 1.3)), 1);
        let appearance = Appearance { colours: vec![colour(SANDSTONE)], ..Appearance::default() };
        Arc::make_mut(&mut dresser.park.scenery).push(Prop {
            scale,
            appearance,
            ..pose.prop("boulders")
        });
    }
}

fn fill_clearings(dresser: &mut Dresser, edge: &Edge) {
    let mut ponds = dresser.park.grounds.iter().filter(|feature| feature.kind().is_water()).count();
    let mut clearings = find_clearings(dresser, edge);
    // A pond is best where people pass it.
    clearings.sort_by_key(|(place, radius)| !is_passed(dresser, *place, *radius));
    for (place, radius) in clearings {
        let style = dresser.style_at(place);
        let is_level =
            dresser.unevenness(compass(8).map(|direction| place + direction * radius)) < 0.3;
        if ponds < MAX_PONDS && radius > CLEARING_RADII[2] && is_level {
            let outline = blob(&mut dresser.rng, place, (0.6 * radius, 0.95 * radius), 7);
            dresser.lay(FeatureKind::Pond, &outline, |_| ());
            ponds += 1;
        } else if style == BuildingStyle::Western && is_level && is_passed(dresser, place, radius) {
            add_rocks(dresser, place, radius);
        } else {
            let outline = blob(&mut dresser.rng, place, (radius, 1.7 * radius), 7);
            let (trees, density) = (
                pick(&mut dresser.rng, theme_of(style).groves),
                uniform(&mut dresser.rng, GROVE_DENSITIES),
            );
            add_wood(dresser, &outline, trees, density);
        }
    }
}

pub(super) fn lay_flower_bed(dresser: &mut Dresser, site: Pose, size: DVec2) {
    dresser.lay(FeatureKind::Area, &site.oval(size, 6), |options| {
        options.surface = Surface::Flowers;
        options.is_round = true;
    });
}

fn add_flower_beds(dresser: &mut Dresser) {
    let edges = dresser.frontages(dresser.centre(), dresser.reach());
    for _ in 0..((dresser.path_length() / PATH_PER_BED) as usize).min(edges.len()) {
        let size = DVec2::new(
            uniform(&mut dresser.rng, (8.0, 16.0)),
            uniform(&mut dresser.rng, (3.0, 5.0)),
        );
        let wanted = pick(&mut dresser.rng, &edges).place;
        if let Some(site) = dresser.find_site(wanted, 15.0, size, 1.5) {
            lay_flower_bed(dresser, site, size);
        }
    }
}

/// Plants a park that has no woods.
pub(super) fn plant(dresser: &mut Dresser) {
    if !dresser.has_feature(FeatureKind::Wood) {
        let edge = Edge::of(dresser);
        add_flower_beds(dresser);
        fill_clearings(dresser, &edge);
        add_belt(dresser, &edge);
    }
}
