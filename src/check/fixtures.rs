//! Track or riders in a station, a tunnel's lining or a catwalk that belongs to other track.

use std::ops::Range;

use super::collision_index::CollisionIndex;
use super::finding::{CheckContext, Finding, FindingDetail, MAX_FINDINGS_PER_KIND, Place};
use super::polyline::{MAX_NEAR_CHUNKS, NEIGHBOUR_DISTANCE, TrackPolyline};
use crate::structure::{Fixture, FixtureKind};
use crate::track::{evenly_spaced, overlap};

/// The metres between the spheres that probe the track. A post cannot slip between two.
const PROBE_SPACING: f64 = 0.3;
/// Hits that are fewer metres apart than this are one finding.
const MERGE_DISTANCE: f64 = 8.0;

/// The most fixtures that are examined round one chunk. More are a knot, which has other findings.
pub(super) const MAX_NEAR_FIXTURES: usize = 64;

/// After this many hits, the rest of the track is not examined.
const MAX_HITS: usize = 10_000;

/// The deepest point of one chunk in one fixture.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    distance: f64,
    depth: f64,
    riders_only: bool,
}

impl TrackPolyline {
    /// Returns the deepest hit if a chunk comes within `margin` of a fixture. Track runs through
    /// its own fixtures, so with `is_own` the track near the fixture's distance does not count.
    pub fn fixture_hit(
        &self,
        chunk: usize,
        fixture: &Fixture,
        is_own: bool,
        margin: f64,
    ) -> Option<Hit> {
        let is_neighbour = |distance: f64| {
            let separation = (distance - fixture.distance).abs();
            let separation =
                self.lap_length.map_or(separation, |lap| separation.min((lap - separation).abs()));
            let reach = fixture.length() / 2.0;
            let fixture_stretch = fixture.distance - reach..fixture.distance + reach;
            is_own
                && (separation < reach + NEIGHBOUR_DISTANCE
                    || self.share_a_piece([distance..distance, fixture_stretch]))
        };
        let Range { start, end } = self.chunk_stretch(chunk);
        if is_neighbour(start) && is_neighbour(end) {
            return None;
        }
        let mut worst: Option<Hit> = None;
        for [from, to] in self.steps(&self.chunks[chunk]) {
            let stretch = from.distance..to.distance;
            for distance in evenly_spaced(&stretch, PROBE_SPACING).filter(|at| !is_neighbour(*at)) {
                let fraction = (distance - from.distance) / (to.distance - from.distance).max(1e-9);
                let depth = |[from, to]: [glam::DVec3; 2], radius: f64| {
                    radius - fixture.distance_to(from.lerp(to, fraction))
                };
                let track = depth([from, to].map(|node| node.rails.position), self.envelope.radius);
                let riders = self.envelope.tubes().iter().map(|tube| {
                    depth(
                        [from, to].map(|node| node.tube_centre(&self.envelope, tube)),
                        tube.radius,
                    )
                });
                let depth = riders.fold(track, f64::max);
                if depth > worst.map_or(-margin, |worst| worst.depth) {
                    worst = Some(Hit { distance, depth, riders_only: track <= 0.0 });
                }
            }
        }
        worst
    }
}

/// The index of the coaster that hits, that of the coaster whose fixture is hit, and the kind of
/// fixture.
type CollisionKey = (usize, usize, FixtureKind);

/// Finds hits on fixtures. `crossings` are the findings of track against track; a hit near one of
/// them is not reported again.
pub(super) fn find(
    context: CheckContext,
    index: &CollisionIndex,
    should_check: impl Fn(usize) -> bool,
    crossings: &[Finding],
) -> Vec<Finding> {
    let own_coaster = context.index;
    let chunks = index.polylines[own_coaster].chunks.iter().enumerate();
    let by_own_track = chunks.flat_map(|(chunk_index, chunk)| {
        let near = index.fixtures_near(&chunk.bounds, 0.0).take(MAX_NEAR_FIXTURES);
        near.filter(|fixture| should_check(fixture.coaster))
            .map(move |fixture| (own_coaster, chunk_index, fixture))
    });
    let fixtures = index.fixtures.iter().map(|leaf| &leaf.data);
    let own_fixtures =
        fixtures.filter(|fixture| fixture.coaster == own_coaster && context.paths.len() > 1);
    let by_other_track = own_fixtures.flat_map(|fixture| {
        let near = index.chunks_near(&fixture.bounds, 0.0).take(MAX_NEAR_CHUNKS);
        near.filter(|(coaster, _)| *coaster != own_coaster && should_check(*coaster))
            .map(move |(coaster, chunk)| (coaster, chunk, fixture))
    });
    let hit = |(coaster, chunk, fixture): (usize, usize, &Fixture)| {
        let hit = index.polylines[coaster].fixture_hit(
            chunk,
            fixture,
            coaster == fixture.coaster,
            0.0,
        )?;
        Some(((coaster, fixture.coaster, fixture.kind), hit, fixture.distance))
    };
    let mut hits: Vec<(CollisionKey, Hit, f64)> =
        by_own_track.chain(by_other_track).filter_map(hit).take(MAX_HITS).collect();
    hits.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.distance.total_cmp(&b.1.distance)));
    let passes = hits.chunk_by(|a, b| a.0 == b.0 && b.1.distance - a.1.distance < MERGE_DISTANCE);
    let is_known = |new: &Finding| {
        let is_near = |a: &Place, b: &Place| {
            let widened = a.stretch.start - MERGE_DISTANCE..a.stretch.end + MERGE_DISTANCE;
            a.coaster == b.coaster
                && overlap(&widened, &(b.stretch.start..b.stretch.end + 0.1)).is_some()
        };
        crossings.iter().any(|old| old.places().any(|place| is_near(place, &new.place)))
    };
    let found = passes.take(MAX_FINDINGS_PER_KIND).filter_map(|pass| hit_finding(context, pass));
    found.filter(|new| !is_known(new)).collect()
}

fn hit_finding(context: CheckContext, pass: &[(CollisionKey, Hit, f64)]) -> Option<Finding> {
    let worst = pass.iter().max_by(|a, b| a.1.depth.total_cmp(&b.1.depth))?;
    let &((coaster, owner, fixture), Hit { distance, depth, .. }, fixture_distance) = worst;
    let riders_only = pass.iter().all(|(_, hit, _)| hit.riders_only);
    let stretch = pass[0].1.distance..pass[pass.len() - 1].1.distance;
    let detail = FindingDetail::Fixture { fixture, depth, riders_only };
    let other = Place::new(
        CheckContext { index: owner, ..context },
        fixture_distance..fixture_distance,
        fixture_distance,
    );
    let finding =
        Finding::new(detail, CheckContext { index: coaster, ..context }, stretch, distance);
    Some(Finding { other: Some(other), ..finding })
}
