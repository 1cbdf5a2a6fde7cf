//! Placing rides round a lake, so that they keep off each other and cross the path only high above it.

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rand::RngExt;
use rand_pcg::Pcg64;
use rayon::prelude::*;
use rstar::RTree;

use crate::dress::{MainStreet, Pose, blob};
use crate::edit::{Edit, apply};
use crate::landscape::distance_to_nearest;
use crate::numeric::Polygon;
use crate::numeric::random::uniform;
use crate::park::{Feature, FeatureKind, FeatureOptions, Park};
use crate::track::{CentreLine, PathError, evenly_spaced, wrap_degrees};

/// The metres from the lake's middle to the path round it, in a park of no rides, and more for each ride.
const RING_RADIUS: f64 = 44.0;
const RING_RADIUS_PER_RIDE: f64 = 4.0;
const RING_CORNERS: usize = 10;
/// In metres.
const RING_WIDTH: f64 = 7.0;
const STREET_LENGTH: f64 = 96.0;
/// The metres from the middle of the path round the lake to the shore.
const SHORE_DISTANCES: (f64, f64) = (7.0, 22.0);
/// The metres between the points that stand for a ride.
const SAMPLE_STEP: f64 = 5.0;
/// The least metres in plan between two rides.
const RIDE_GAP: f64 = 13.0;
/// Track may cross the path or the lake only this many metres up, and keeps `LOW_TRACK_GAP` from them otherwise.
const MIN_CROSSING_HEIGHT: f64 = 8.5;
const LOW_TRACK_GAP: f64 = 13.0;
/// The most metres of a ride that may be over the path, as it has no supports there.
const MAX_LENGTH_OVER_PATH: f64 = 45.0;
/// The place beside a station where its queue and its forecourt go: ahead of its start and to its side, and its radius.
const FORECOURT_OFFSET: DVec2 = DVec2::new(14.0, 24.0);
const FORECOURT_RADIUS: f64 = 19.0;
/// How many places are tried for each ride.
const PLACE_TRIES: usize = 6000;
/// In a place's cost, a metre between the forecourt and the lake counts as this many between the ride's middle and the lake.
const STATION_WEIGHT: f64 = 1.2;
/// What a place's cost is lessened by if the ride crosses the path.
const CROSSING_BONUS: f64 = 35.0;
const HEADING_STEP: f64 = 15.0;

/// A lake round the origin, the path round it, and the street from the south.
pub(super) struct Lakeside {
    lake: Feature,
    pub ring: Feature,
    ring_outline: Polygon,
    pub street: MainStreet,
    radius: f64,
}

impl Lakeside {
    pub fn new(rng: &mut Pcg64, rides: usize) -> Self {
        let radius = RING_RADIUS + RING_RADIUS_PER_RIDE * rides as f64;
        let stretch = uniform(rng, (0.9, 1.2));
        // Turned so that the first corner is in the south, where the street joins.
        let corners = blob(rng, DVec2::ZERO, (0.8 * radius, 1.15 * radius), RING_CORNERS);
        let corners = Vec::from_iter(
            corners
                .iter()
                .map(|corner| (corner.perp() * DVec2::new(stretch, 1.0 / stretch)).round()),
        );
        let shore = corners
            .iter()
            .map(|corner| corner.move_towards(DVec2::ZERO, uniform(rng, SHORE_DISTANCES)).round())
            .collect();
        let options = FeatureOptions {
            width: RING_WIDTH,
            has_lamps: true,
            has_benches: true,
            has_bins: true,
            ..FeatureKind::Path.defaults()
        };
        let ring = Feature::new(FeatureKind::Path, [&corners[..], &corners[..1]].concat(), options)
            .expect("a blob is a valid line");
        Self {
            lake: Feature::new(FeatureKind::Pond, shore, FeatureKind::Pond.defaults())
                .expect("a blob is a valid outline"),
            ring_outline: Polygon::new(ring.line().into_iter().skip(1).step_by(8).collect())
                .expect("a blob is a valid outline"),
            ring,
            street: MainStreet {
                plaza: Pose { place: corners[0] + DVec2::Y * 13.0, front: DVec2::Y },
                length: STREET_LENGTH,
            },
            radius,
        }
    }
}

/// A ride as it is with its start over the origin, heading along +x.
struct RideShape {
    points: Vec<DVec3>,
    middle: DVec2,
    /// The place for its forecourt on each side that its own track leaves free.
    forecourts: Vec<DVec2>,
}

impl RideShape {
    fn new(path: &CentreLine) -> Self {
        let start = path.position(0.0).with_y(0.0);
        let points = Vec::from_iter(
            evenly_spaced(&(0.0..path.length()), SAMPLE_STEP)
                .map(|distance| path.position(distance) - start),
        );
        let room = |place: &DVec2| {
            points.iter().map(|point| point.xz().distance(*place)).fold(f64::MAX, f64::min)
        };
        let mut forecourts = vec![FORECOURT_OFFSET, FORECOURT_OFFSET * DVec2::new(1.0, -1.0)];
        let most_room = forecourts.iter().map(room).fold(0.0, f64::max);
        forecourts.retain(|place| room(place) >= most_room.min(FORECOURT_RADIUS));
        Self { middle: (path.centroid() - start).xz(), forecourts, points }
    }
}

#[derive(Clone, Copy)]
struct Placement {
    start: DVec2,
    heading: f64,
    /// In the ride's own frame.
    forecourt: DVec2,
}

impl Placement {
    fn apply(self, own: DVec2) -> DVec2 {
        self.start + DVec2::from_angle(self.heading.to_radians()).rotate(own)
    }

    fn random(rng: &mut Pcg64, shape: &RideShape, lakeside: &Lakeside, spread: f64) -> Self {
        let forecourt = shape.forecourts[rng.random_range(0..shape.forecourts.len())];
        let wanted = DVec2::from_angle(uniform(rng, (0.0, TAU)))
            * (lakeside.radius + spread * rng.random::<f64>().powi(2));
        let heading = wrap_degrees(
            HEADING_STEP * f64::from(rng.random_range(0..(360.0 / HEADING_STEP) as u32)),
        );
        let at_origin = Self { start: DVec2::ZERO, heading, forecourt };
        Self { start: (wanted - at_origin.apply(forecourt)).round(), ..at_origin }
    }

    /// How far from the lake the ride is, or `None` if it cannot be here. `taken` has the points of the other rides.
    fn cost(self, shape: &RideShape, lakeside: &Lakeside, taken: &RTree<[f64; 2]>) -> Option<f64> {
        let forecourt = self.apply(self.forecourt);
        let has_forecourt = lakeside.ring_outline.signed_distance(forecourt).0 > FORECOURT_RADIUS
            && !lakeside.street.covers(forecourt, FORECOURT_RADIUS)
            && distance_to_nearest(taken, forecourt) > FORECOURT_RADIUS;
        has_forecourt.then_some(())?;
        let mut over_path = 0.0;
        for point in &shape.points {
            let place = self.apply(point.xz());
            let from_ring = lakeside.ring_outline.signed_distance(place).0;
            let is_too_low = from_ring < LOW_TRACK_GAP && point.y < MIN_CROSSING_HEIGHT;
            over_path += SAMPLE_STEP * f64::from(from_ring.abs() < RING_WIDTH);
            let is_clear = !is_too_low
                && over_path <= MAX_LENGTH_OVER_PATH
                && !lakeside.street.covers(place, 5.0)
                && distance_to_nearest(taken, place) > RIDE_GAP;
            is_clear.then_some(())?;
        }
        Some(
            self.apply(shape.middle).length() + STATION_WEIGHT * forecourt.length()
                - CROSSING_BONUS * f64::from(over_path > 0.0),
        )
    }
}

/// The rides of `loose`, which all start at the origin, moved to the lakeside. It is `None` if one finds no place.
pub(super) fn arrange(
    loose: &Park,
    lakeside: &Lakeside,
    rng: &mut Pcg64,
) -> Result<Option<Park>, PathError> {
    let mut park = loose.clone();
    let mut taken = RTree::new();
    for (index, shape) in loose.paths()?.iter().map(RideShape::new).enumerate() {
        let spread = taken
            .iter()
            .map(|point| DVec2::from(*point).length())
            .fold(2.0 * lakeside.radius, f64::max)
            + FORECOURT_RADIUS;
        let placements = Vec::from_iter(
            (0..PLACE_TRIES).map(|_| Placement::random(rng, &shape, lakeside, spread)),
        );
        let costs: Vec<_> = placements
            .par_iter()
            .filter_map(|placement| Some((placement.cost(&shape, lakeside, &taken)?, *placement)))
            .collect();
        let Some((_, placement)) = costs.into_iter().min_by(|one, other| one.0.total_cmp(&other.0))
        else {
            return Ok(None);
        };
        let round_forecourt = (0..8).map(|step| {
            placement.forecourt
                + DVec2::from_angle(TAU * f64::from(step) / 8.0) * FORECOURT_RADIUS / 2.0
        });
        shape
            .points
            .iter()
            .map(|point| point.xz())
            .chain(round_forecourt)
            .for_each(|own| taken.insert(placement.apply(own).into()));
        let alone = Park {
            coasters: vec![loose.coasters[index].clone()],
            library: loose.library.clone(),
            ..Park::default()
        };
        let mut settings = alone.coasters[0].settings.clone();
        settings.start.position =
            DVec3::new(placement.start.x, settings.start.position.y, placement.start.y);
        settings.start.attitude.heading = placement.heading;
        let Ok(moved) = apply(&alone, 0, &Edit::Settings(Box::new(settings)), false) else {
            return Ok(None);
        };
        park.coasters[index] = moved.coaster;
    }
    park.grounds = Arc::new(vec![lakeside.lake.clone(), lakeside.ring.clone()]);
    Ok(Some(park))
}
