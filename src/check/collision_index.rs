//! A spatial index of all the track, its fixtures and the scenery in a park.

use std::sync::Arc;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::polyline::{Chunk, FINE_TOLERANCE, TrackPolyline};
use crate::park::{Envelope, Obstacles, Park};
use crate::ride::simulate;
use crate::structure::{Bore, Fixture, Spans};
use crate::track::{Bounds, CentreLine};

/// A chunk's bounding box, with its coaster's index and its own.
type ChunkLeaf = GeomWithData<Rectangle<[f64; 3]>, (usize, usize)>;

pub(super) struct CollisionIndex {
    /// The polyline of each coaster.
    pub polylines: Vec<TrackPolyline>,
    pub scenery: Obstacles,
    pub bores: Arc<[Bore]>,
    pub spans: Spans,
    pub fixtures: RTree<GeomWithData<Rectangle<[f64; 3]>, Fixture>>,
    chunks: RTree<ChunkLeaf>,
}

fn aabb(Bounds { min, max }: Bounds) -> AABB<[f64; 3]> {
    AABB::from_corners(min.into(), max.into())
}

impl CollisionIndex {
    pub fn new(park: &Park, paths: &[CentreLine]) -> Self {
        let polyline = |(coaster, path): (usize, &CentreLine)| {
            let envelope = park.envelope(coaster);
            let run = envelope
                .swings()
                .then(|| simulate(&park.coasters[coaster], path, None).ok())
                .flatten();
            let swing_at = |distance: f64| {
                run.as_ref().map_or(0.0, |run| run.widest_seat_angle(path, distance))
            };
            TrackPolyline {
                tunnels: park.coasters[coaster].tunnels(path),
                members: park.style(coaster).bounding_tubes().into(),
                ..TrackPolyline::new(path, envelope, 0.0, FINE_TOLERANCE, swing_at)
            }
        };
        let polylines: Vec<TrackPolyline> = paths.iter().enumerate().map(polyline).collect();
        let boxes = polylines.iter().enumerate().flat_map(|(coaster, polyline)| {
            polyline.chunks.iter().enumerate().map(move |(index, Chunk { bounds, .. })| {
                GeomWithData::new(aabb(*bounds).into(), (coaster, index))
            })
        });
        let tree = RTree::bulk_load(boxes.collect());
        let scenery = Obstacles::new(park);
        let bores: Arc<[Bore]> = Bore::all(park, paths, &scenery).into();
        let boxed = |fixture: Fixture| GeomWithData::new(aabb(fixture.bounds).into(), fixture);
        let fixtures = Fixture::fixtures(park, paths, &bores).into_iter().map(boxed).collect();
        let spans = Spans::new(park, paths);
        Self {
            polylines,
            scenery,
            bores,
            spans,
            fixtures: RTree::bulk_load(fixtures),
            chunks: tree,
        }
    }

    /// The fixtures that could be too close to something in `bounds`.
    pub fn fixtures_near(&self, bounds: &Bounds, margin: f64) -> impl Iterator<Item = &Fixture> {
        let reach = aabb(bounds.widened(Envelope::CLEARANCE + margin));
        self.fixtures.locate_in_envelope_intersecting(reach).map(|found| &found.data)
    }

    /// The coaster's index and the chunk's index of each chunk that could be too close to something
    /// in `bounds`.
    pub fn chunks_near(
        &self,
        bounds: &Bounds,
        margin: f64,
    ) -> impl Iterator<Item = (usize, usize)> {
        let reach = aabb(bounds.widened(Envelope::CLEARANCE + margin));
        self.chunks.locate_in_envelope_intersecting(reach).map(|found| found.data)
    }
}
