//! Where there is room for things on the ground, clear of the track, the stations and the scenery.

use glam::{DVec2, DVec3, Vec3Swizzles};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{Bore, Entrance, Spans, StructureContext};
use crate::park::{Obstacles, Park};
use crate::track::{CentreLine, evenly_spaced};

/// The metres between the points that stand for the track.
const TRACK_STEP: f64 = 1.5;

/// How far a coaster's track and riders reach from its line, with the lowest that they come at one point of it.
#[derive(Clone, Copy)]
struct TrackReach {
    bottom: f64,
    radius: f64,
}

/// All of a park's track in plan.
pub struct TrackFootprint {
    points: RTree<GeomWithData<[f64; 2], TrackReach>>,
    max_radius: f64,
}

impl TrackFootprint {
    pub fn new(park: &Park, paths: &[CentreLine]) -> Self {
        let mut points = Vec::new();
        for (coaster, path) in paths.iter().enumerate() {
            let envelope = park.envelope(coaster);
            let spheres =
                envelope.tubes().iter().map(|tube| DVec2::from(tube.at).length() + tube.radius);
            let radius = spheres.fold(envelope.radius, f64::max);
            for distance in evenly_spaced(&(0.0..path.length()), TRACK_STEP) {
                let rails = path.rail_frame(distance);
                let swept = path
                    .pieces()
                    .swept_places_at(distance)
                    .into_iter()
                    .map(|place| rails.transformed(&place));
                for rails in swept.chain([rails]) {
                    let riders = envelope
                        .tubes()
                        .iter()
                        .map(|tube| envelope.tube_centre(tube, &rails).y - tube.radius);
                    let bottom = riders.fold(rails.position.y - envelope.radius, f64::min);
                    points.push(GeomWithData::new(
                        rails.position.xz().into(),
                        TrackReach { bottom, radius },
                    ));
                }
            }
        }
        let max_radius = points.iter().map(|point| point.data.radius).fold(0.0, f64::max);
        Self { points: RTree::bulk_load(points), max_radius }
    }

    /// The lowest that any track or rider comes within `margin` metres of a place. It is infinite if none is there.
    pub fn lowest_near(&self, place: DVec2, margin: f64) -> f64 {
        let near =
            self.points.locate_within_distance(place.into(), (margin + self.max_radius).powi(2));
        let reaching = near
            .filter(|point| place.distance((*point.geom()).into()) < margin + point.data.radius);
        reaching.map(|point| point.data.bottom).fold(f64::INFINITY, f64::min)
    }

    /// The nearest point of the track in plan.
    pub fn nearest(&self, place: DVec2) -> Option<DVec2> {
        Some((*self.points.nearest_neighbor(place.into())?.geom()).into())
    }
}

/// All that stands on a park's ground.
pub struct ClearGround<'a> {
    pub park: &'a Park,
    pub obstacles: &'a Obstacles,
    pub entrances: &'a [Entrance],
    pub track: &'a TrackFootprint,
}

impl ClearGround<'_> {
    /// Calls `work` with the clear ground of a park, and with what its entrances were planned from.
    pub fn of<T>(
        park: &Park,
        paths: &[CentreLine],
        work: impl FnOnce(&ClearGround, StructureContext) -> T,
    ) -> T {
        let (obstacles, spans) = (&Obstacles::new(park), &Spans::new(park, paths));
        let bores = &Bore::all(park, paths, obstacles).into();
        let context = StructureContext { park, paths, spans, obstacles, bores };
        let (entrances, track) = (&Entrance::plan_all(context), &TrackFootprint::new(park, paths));
        work(&ClearGround { park, obstacles, entrances, track }, context)
    }

    /// Whether an upright cylinder that stands at a place is clear of the track, the stations and the scenery.
    pub fn has_room(&self, place: DVec2, radius: f64, height: f64) -> bool {
        let foot = self.obstacles.grounds.on_land(place);
        let centres = evenly_spaced(
            &(radius.min(height / 2.0)..(height - radius).max(height / 2.0)),
            2.0 * radius,
        );
        self.track.lowest_near(place, radius) > foot.y + height
            && self.entrances.iter().all(|entrance| !entrance.covers(place, radius))
            && centres
                .into_iter()
                .all(|up| self.obstacles.touched_by(foot + DVec3::Y * up, radius).next().is_none())
    }
}
