//! A quick collision test for the searches: could this piece of track go here?

use super::collision_index::CollisionIndex;
use super::fixtures::MAX_NEAR_FIXTURES;
use super::ground::ground_depth;
use super::polyline::{Chunk, MAX_NEAR_CHUNKS, TrackPolyline};
use crate::park::Park;
use crate::structure::Fixture;
use crate::track::{CentreLine, Tolerance};

/// The tolerance of a candidate's polyline. It can be coarse, as the full checks follow.
const COARSE_TOLERANCE: Tolerance =
    Tolerance { max_sag: 0.03, max_turn: 0.5, max_step: 3.0, min_step: 0.0 };

/// Tests for collisions in a park in which one coaster is being lengthened, a piece at a time.
pub struct Clearance<'a> {
    park: &'a Park,
    index: CollisionIndex,
    coaster: usize,
    /// The pieces added so far.
    added: Vec<TrackPolyline>,
    /// The coaster's length before any piece was added, in metres.
    base_length: f64,
}

impl<'a> Clearance<'a> {
    pub fn new(park: &'a Park, paths: &[CentreLine], coaster: usize) -> Self {
        Self {
            park,
            index: CollisionIndex::new(park, paths),
            coaster,
            added: Vec::new(),
            base_length: paths[coaster].length(),
        }
    }

    fn polyline(&self, piece: &CentreLine) -> TrackPolyline {
        let start_distance = self.added.last().map_or(self.base_length, |last| last.stretch.end);
        let TrackPolyline { envelope, members, .. } = &self.index.polylines[self.coaster];
        TrackPolyline {
            lap_length: None,
            members: members.clone(),
            ..TrackPolyline::new(piece, *envelope, start_distance, COARSE_TOLERANCE, |_| 0.0)
        }
    }

    pub fn push(&mut self, piece: &CentreLine) {
        self.added.push(self.polyline(piece));
    }

    pub fn pop(&mut self) {
        self.added.pop();
    }

    /// Whether `piece` could come next with `margin` metres to spare. `closes` says that it ends at
    /// the coaster's start.
    pub fn is_clear(&self, piece: &CentreLine, closes: bool, margin: f64) -> bool {
        self.is_clear_after_tunnel(piece, 0.0, closes, margin)
    }

    /// As `is_clear`, for a piece whose first `tunnel_length` metres may run through the ground.
    pub fn is_clear_after_tunnel(
        &self,
        piece: &CentreLine,
        tunnel_length: f64,
        closes: bool,
        margin: f64,
    ) -> bool {
        let mut candidate = self.polyline(piece);
        candidate.lap_length = closes.then_some(candidate.stretch.end);
        let first = candidate.stretch.start;
        let is_buried =
            candidate.nodes.iter().filter(|node| node.distance - first >= tunnel_length).any(
                |node| ground_depth(self.park, &candidate.envelope, node.rails) > -margin / 4.0,
            );
        let collides = |(chunk_index, Chunk { bounds, .. }): (usize, &Chunk)| {
            let touches = |other: &TrackPolyline, theirs: usize, same_track: bool| {
                candidate.contact(chunk_index, other, theirs, same_track, margin).is_some()
            };
            let hits_park = |(coaster, theirs): (usize, usize)| {
                touches(&self.index.polylines[coaster], theirs, coaster == self.coaster)
            };
            let hits_before = |other: &TrackPolyline, end: usize| {
                let mut near = other.chunks_near(bounds, margin).take_while(|theirs| *theirs < end);
                near.any(|theirs| touches(other, theirs, true))
            };
            let hits_fixture = |fixture: &Fixture| {
                candidate
                    .fixture_hit(
                        chunk_index,
                        fixture,
                        fixture.coaster == self.coaster,
                        margin / 4.0,
                    )
                    .is_some()
            };
            let mut near = self.index.chunks_near(bounds, margin);
            near.by_ref().take(MAX_NEAR_CHUNKS).any(hits_park)
                || near.next().is_some()
                || self
                    .index
                    .fixtures_near(bounds, margin)
                    .take(MAX_NEAR_FIXTURES)
                    .any(hits_fixture)
                || self.added.iter().any(|other| hits_before(other, usize::MAX))
                || hits_before(&candidate, chunk_index.saturating_sub(1))
        };
        !is_buried
            && !super::site::is_broken_by(self.park, &candidate, margin / 2.0)
            && !candidate.chunks.iter().enumerate().any(collides)
            && super::scenery::contacts(&self.index.scenery, &candidate, 1).next().is_none()
    }
}
