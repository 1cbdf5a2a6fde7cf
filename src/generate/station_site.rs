//! A place in a park for the station of a new ride, which points along +X.

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::landscape::{distance_to_nearest, track_plan_index};
use crate::numeric::Polygon;
use crate::park::{Park, Terrain};
use crate::ride::Extremes;
use crate::track::{Bounds, CentreLine, PathError};

/// The metres between a new station and other track. Among hills, half of this is enough.
const GAP_TO_OTHER_RIDES: f64 = 30.0;
/// A clearing has no object within this many metres.
const CLEARING_RADIUS: f64 = 80.0;
/// The ground of a clearing varies in height by less than this many metres.
const MAX_CLEARING_RELIEF: f64 = 4.0;
/// Among hills, the grid of candidate sites has this many steps along each axis.
const SITE_GRID_STEPS: i32 = 24;
/// The fraction of the terrain's width that the grid of candidate sites covers.
const SITE_GRID_FRACTION: f64 = 0.5;
/// In a site's cost, this many metres from the terrain's middle equal one metre of relief.
const DISTANCE_PER_RELIEF: f64 = 40.0;
/// The cost of a site in a lake, as metres of relief.
const WATER_PENALTY: f64 = 40.0;

/// Returns a point on the ground for a new station: on the plot if there is one, among the hills if
/// `follows_terrain`, and otherwise beside the other rides.
pub(super) fn find_station_site(park: &Park, follows_terrain: bool) -> Result<DVec3, PathError> {
    let paths = park.paths()?;
    if let Some(plot) = &park.site.plot {
        return Ok(find_site_on_plot(park, plot, &paths));
    }
    let terrain = park.terrain.as_deref().filter(|_| follows_terrain);
    if let Some(place) = terrain.and_then(|terrain| find_site_among_hills(park, terrain, &paths)) {
        return Ok(place);
    }
    let others =
        Bounds::from_points(paths.iter().flat_map(|path| path.outline(0..path.arcs().len(), 1.0)));
    let beside = DVec3::new(
        others.min.x.midpoint(others.max.x) - 40.0,
        0.0,
        others.max.z + GAP_TO_OTHER_RIDES,
    );
    Ok(find_clearing(park, if paths.is_empty() { DVec3::ZERO } else { beside.round() }))
}

/// Finds the place on `plot` that is farthest from its edges, the keep-outs and other track.
fn find_site_on_plot(park: &Park, plot: &Polygon, paths: &[CentreLine]) -> DVec3 {
    let [low, high] = plot.bounds();
    let track = track_plan_index(paths);
    let room = |place: &DVec2| {
        let to_outlines = park.site.intrusions_on_land(*place).map(|intrusion| -intrusion.depth);
        to_outlines.fold(distance_to_nearest(&track, *place), f64::min)
    };
    let steps = || (0..=SITE_GRID_STEPS).map(|step| f64::from(step) / f64::from(SITE_GRID_STEPS));
    let places =
        steps().flat_map(|x| steps().map(move |z| (low + DVec2::new(x, z) * (high - low)).round()));
    // Of places with equal room, the one of least x leaves most room for the lift.
    let place = places.min_by(|a, b| room(b).total_cmp(&room(a))).unwrap_or(low);
    let point = DVec3::new(place.x, 0.0, place.y);
    point.with_y(park.ground_height(point).ceil())
}

/// Finds the most level strip for the brakes, the station and the lift's foot, near the terrain's
/// middle and clear of other track and of scenery.
fn find_site_among_hills(park: &Park, terrain: &Terrain, paths: &[CentreLine]) -> Option<DVec3> {
    let [low, high] = terrain.corners();
    let track = track_plan_index(paths);
    let middle = low.midpoint(high);
    let strip = |place: DVec2| {
        (-5..=3).flat_map(move |x| {
            (-1..=1).map(move |z| place + DVec2::new(f64::from(x) * 20.0, f64::from(z) * 10.0))
        })
    };
    let ground = |at: DVec2| park.ground_height(DVec3::new(at.x, 0.0, at.y));
    let heights = |place: DVec2| Extremes::from_values(strip(place).map(ground));
    let cost = |place: DVec2| {
        let is_wet =
            [place, place + DVec2::X * 20.0].iter().any(|at| ground(*at) > terrain.height(*at));
        heights(place).max - heights(place).min
            + place.distance(middle) / DISTANCE_PER_RELIEF
            + WATER_PENALTY * f64::from(is_wet)
    };
    let is_free = |at: DVec2| {
        distance_to_nearest(&track, at) > GAP_TO_OTHER_RIDES / 2.0
            && park
                .scenery
                .iter()
                .all(|prop| at.distance(prop.at.into()) > GAP_TO_OTHER_RIDES / 2.0)
    };
    let steps =
        || (0..=SITE_GRID_STEPS).map(|step| f64::from(step) / f64::from(SITE_GRID_STEPS) - 0.5);
    let mut places: Vec<(f64, DVec2)> = steps()
        .flat_map(|x| {
            steps().map(move |z| {
                (middle + DVec2::new(x, z) * (high - low) * SITE_GRID_FRACTION).round()
            })
        })
        .map(|place| (cost(place), place))
        .collect();
    places.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (_, place) = places.into_iter().find(|(_, place)| strip(*place).all(is_free))?;
    Some(DVec3::new(place.x, heights(place).max.ceil(), place.y))
}

/// Finds the first point on the ground, from `start` towards +Z, that is level and bare enough for
/// a ride. Falls back to `start`.
fn find_clearing(park: &Park, start: DVec3) -> DVec3 {
    let heights = |place: DVec3| {
        Extremes::from_values((-3..=6).flat_map(|x| {
            (0..=4).map(move |z| {
                park.ground_height(place + DVec3::new(f64::from(x), 0.0, f64::from(z)) * 20.0)
            })
        }))
    };
    let is_bare = |place: DVec3| {
        park.scenery.iter().all(|prop| {
            (place.xz() + DVec2::new(30.0, 30.0)).distance(prop.at.into()) > CLEARING_RADIUS
        })
    };
    let mut places = (0..100).map(|step| start + DVec3::Z * 20.0 * f64::from(step));
    let place = places
        .find(|place| {
            is_bare(*place) && heights(*place).max - heights(*place).min < MAX_CLEARING_RELIEF
        })
        .unwrap_or(start);
    place.with_y(heights(place).max.ceil())
}
