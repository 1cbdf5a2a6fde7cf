//! Where a span needs supports, and all that their plan depends on.

use glam::Vec3Swizzles;

use super::plan::{MAX_COLUMN_HEIGHT, RAKE, Support, SupportPlanner};
use crate::structure::{Digest, Span, StructureContext, digest, digest_of_numbers, prop_digest};
use crate::track::{Bounds, CentreLine, MovingTrack};

/// Bents give way to columns in a park with more metres of track than this.
const MAX_METRES_OF_BENTS: f64 = 40_000.0;
/// A span with more spans than this near it is in a tangle of track, and gets no supports.
const MAX_NEIGHBOURS: usize = 200;
/// How far a support may reach from its span besides its rake, in metres.
const SUPPORT_REACH: f64 = 9.0;
/// The spacing of supports grows by the style's spacing for each this many metres of height.
const DOUBLE_SPACING_HEIGHT: f64 = 50.0;
/// The height in metres above which the spacing of supports stops growing.
const MAX_SPACING_HEIGHT: f64 = 40.0;
/// An object that holds track must be within this many metres of its spine.
const HOLD_TOLERANCE: f64 = 0.5;
/// An object that holds track does so for this fraction of the supports' spacing each way.
const HELD_SPACINGS: f64 = 0.6;

/// The supports of one span. Where nothing fits, that stretch of track has none.
#[derive(Default)]
pub struct SupportPlan {
    pub supports: Vec<Support>,
    /// A digest of the positions of the supports' struts.
    pub digest: Digest,
    /// A digest of the terrain, the water and the tunnels round the supports.
    pub land_digest: Digest,
}

/// Where a span needs supports.
#[derive(Default)]
pub struct SupportRequest {
    /// For each support, the distances along the track to try, best first.
    pub(super) candidates: Vec<[f64; 3]>,
    /// The distances to try for the next span's first support, to which the last bent is linked.
    next_candidates: Option<[f64; 3]>,
    has_bents: bool,
}

/// Returns a request for each span of each coaster for which `includes_coaster` is true.
pub fn support_requests(
    context: StructureContext,
    includes_coaster: impl Fn(usize) -> bool,
) -> Vec<SupportRequest> {
    let may_have_bents =
        context.paths.iter().map(CentreLine::length).sum::<f64>() < MAX_METRES_OF_BENTS;
    let mut all = Vec::new();
    let coasters = context.spans.all.chunk_by(|a, b| a.coaster == b.coaster);
    for spans in coasters.filter(|spans| includes_coaster(spans[0].coaster)) {
        let path = &context.paths[spans[0].coaster];
        let style = context.park.style(spans[0].coaster);
        let mut reached = 0.0;
        let places = std::iter::from_fn(|| {
            // Tall supports are A-frames, and fewer of them carry as much.
            let start = reached;
            let point = path.position(reached);
            let height =
                (point.y - context.park.ground_height(point)).clamp(0.0, MAX_SPACING_HEIGHT);
            let gap = (style.supports.spacing * (1.0 + height / DOUBLE_SPACING_HEIGHT))
                .min(path.length() - start + 1.0);
            reached += gap;
            (start < path.length()).then(|| {
                [0.5, 0.25, 0.75].map(|fraction| path.length().min(start + fraction * gap))
            })
        });
        let mut places = places.peekable();
        let has_bents = style.supports.bents && may_have_bents;
        for span in spans {
            let span_candidates = Vec::from_iter(std::iter::from_fn(|| {
                places.next_if(|candidates| candidates[0] <= span.stretch.end)
            }));
            all.push(SupportRequest {
                candidates: span_candidates,
                next_candidates: places.peek().copied().filter(|_| has_bents),
                has_bents,
            });
        }
    }
    all
}

/// Whether an object holds the track near the `candidates`, so that no support is needed there.
pub(super) fn is_held_by_object(
    context: StructureContext,
    coaster: usize,
    candidates: &[f64; 3],
) -> bool {
    let obstacles = context.obstacles;
    let [middle, quarter, three_quarters] = *candidates;
    let reach = HELD_SPACINGS * 2.0 * (three_quarters - quarter);
    let is_held_at = |step: usize| {
        let distance = middle - reach + step as f64 * HOLD_TOLERANCE;
        let attachment = context
            .spine_relative_rails(coaster, distance)
            .above(-context.park.style(coaster).supports.depth);
        obstacles.touched_by(attachment, HOLD_TOLERANCE).any(|index| obstacles.is_support(index))
    };
    obstacles.has_supports() && (0..=(2.0 * reach / HOLD_TOLERANCE) as usize).any(is_held_at)
}

fn neighbours(context: StructureContext<'_>, region: Bounds) -> Vec<&Span> {
    context.spans.intersecting(region).take(MAX_NEIGHBOURS + 1).collect()
}

impl SupportRequest {
    /// Whether a support fits at any of the distances in `candidates`.
    pub(super) fn has_room_for(
        &self,
        context: StructureContext,
        span: &Span,
        candidates: &[f64; 3],
    ) -> bool {
        let near = &neighbours(context, self.region(context, span));
        let planner = SupportPlanner {
            context,
            neighbours: near,
            coaster: span.coaster,
            style: &context.park.style(span.coaster),
        };
        near.len() <= MAX_NEIGHBOURS
            && candidates.iter().any(|at| planner.plan_support(*at, self.has_bents).is_some())
    }

    /// A box round all that the span's supports could touch.
    fn region(&self, context: StructureContext, span: &Span) -> Bounds {
        let Bounds { min, max } = span.bounds;
        let land_heights = [min, max, min.with_x(max.x), min.with_z(max.z)]
            .map(|corner| context.park.land_height(corner.xz()));
        let height =
            (max.y - land_heights.into_iter().fold(0.0, f64::min)).clamp(0.0, MAX_COLUMN_HEIGHT);
        let attachments = self
            .candidates
            .iter()
            .chain(&self.next_candidates)
            .flatten()
            .map(|distance| context.paths[span.coaster].position(*distance));
        let Bounds { min, max } = Bounds::from_points(attachments.chain([min, max]))
            .widened(SUPPORT_REACH + RAKE * height);
        Bounds { min: min.with_y(min.y.min(0.0) - MAX_COLUMN_HEIGHT), max }
    }

    /// Returns a digest of all that the plan depends on, and the neighbouring spans.
    pub fn dependencies<'a>(
        &self,
        context: StructureContext<'a>,
        span: &Span,
    ) -> (Digest, Vec<&'a Span>) {
        let region = self.region(context, span);
        let near = neighbours(context, region);
        let props = context
            .obstacles
            .indices_in_box(region.min, region.max)
            .map(|index| prop_digest(context.park, index));
        // A sum does not depend on the order in which the spatial indexes return things.
        let surroundings =
            near.iter().map(|span| span.digest).chain(props).fold(0, u64::wrapping_add);
        let places = digest_of_numbers(
            self.candidates.iter().chain(&self.next_candidates).flatten().copied(),
        );
        (
            digest((
                span.digest,
                places,
                self.has_bents,
                surroundings,
                context.land_digest(region),
            )),
            near,
        )
    }

    pub fn plan(&self, context: StructureContext, span: &Span, near: &[&Span]) -> SupportPlan {
        let land = context.land_digest(self.region(context, span));
        if near.len() > MAX_NEIGHBOURS {
            return SupportPlan { land_digest: land, ..SupportPlan::default() };
        }
        let planner = SupportPlanner {
            context,
            neighbours: near,
            coaster: span.coaster,
            style: &context.park.style(span.coaster),
        };
        let support = |places: &[f64; 3]| {
            let needed =
                Some(places).filter(|places| !is_held_by_object(context, span.coaster, places));
            needed?.iter().find_map(|at| planner.plan_support(*at, self.has_bents))
        };
        let mut all =
            Vec::from_iter(self.candidates.iter().chain(&self.next_candidates).map(support));
        for index in 1..all.len() {
            if let [Some(this), Some(next)] = &mut all[index - 1..=index] {
                planner.link_bents(this, next);
            }
        }
        let starts_here = |track: &MovingTrack| span.stretch.contains(&track.stretch().start);
        let frames = context.paths[span.coaster]
            .moving_tracks_in(&span.stretch)
            .filter(starts_here)
            .map(|track| planner.plan_piece_frame(track));
        let supports =
            Vec::from_iter(all.into_iter().take(self.candidates.len()).flatten().chain(frames));
        let ends = supports
            .iter()
            .flat_map(|support| &support.struts)
            .flat_map(|strut| [strut.from, strut.to]);
        SupportPlan {
            digest: digest_of_numbers(ends.flat_map(|end| end.to_array())),
            land_digest: land,
            supports,
        }
    }
}
