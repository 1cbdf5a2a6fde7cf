//! A short closure for a generated ride that has been steered near its start: a last turn, and the
//! brakes.

use rand_pcg::Pcg64;

use super::awkwardness::has_kink_or_relaunch;
use super::fit::ROUGH_TOLERANCE;
use super::problem::ClosureProblem;
use super::route::RouteDraft;
use super::sampler::Sampler;
use super::search::CLEARANCE_MARGIN;
use crate::check::Clearance;
use crate::park::Closure;
use crate::track::{CentreLine, Segment, SegmentKind};

const ROUTES_TO_SAMPLE: usize = 16;
/// How many of the best routes are fitted.
const ROUTES_TO_FIT: usize = 3;
/// After each so many routes, the next are sampled more freely.
const ROUTES_PER_WILDNESS_STEP: usize = 6;
/// The most seconds from the last strong force to the brakes, with some to spare.
const MAX_LULL_SECONDS: f64 = 2.6;

impl ClosureProblem<'_> {
    /// Finds a closure with no lift or launch that is clear, rides well, is at most `max_length` metres long
    /// and satisfies `allows`. With a `finale_g`, its forces stay strong up to the brakes.
    pub(crate) fn find_final_turn(
        &self,
        clearance: &Clearance,
        finale_g: Option<f64>,
        max_length: f64,
        allows: impl Fn(&CentreLine) -> bool,
        rng: &mut Pcg64,
    ) -> Option<Closure> {
        let draw = |number: usize| {
            let mut sampler = Sampler::new(
                self,
                if finale_g.is_some() { 0 } else { number / ROUTES_PER_WILDNESS_STEP },
                rng,
            );
            sampler.finale_g = finale_g;
            let departure = sampler.departure(false)?;
            sampler.route(&departure).filter(|draft| {
                draft.length < 1.05 * max_length && draft.brakes.min_length.is_none()
            })
        };
        let mut drafts: Vec<RouteDraft> = (0..ROUTES_TO_SAMPLE).filter_map(draw).collect();

        drafts.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
        let is_acceptable = |segments: &[Segment]| {
            let coasts = |segment: &Segment| {
                matches!(segment.kind, SegmentKind::Normal | SegmentKind::Brake)
            };
            let is_clear = |line: CentreLine| {
                allows(&line) && clearance.is_clear(&line, true, CLEARANCE_MARGIN)
            };
            segments.iter().all(coasts) && self.exact_line(segments).is_some_and(is_clear) && {
                let screened = self.screen(segments);
                screened.passes()
                    && screened.penalties.is_empty()
                    && (finale_g.is_none()
                        || screened.lull_seconds.is_some_and(|lull| lull < MAX_LULL_SECONDS))
            }
        };
        let routed = drafts.iter().take(ROUTES_TO_FIT).find_map(|draft| {
            let rough = self.fit(&draft.steps, draft.brakes, ROUGH_TOLERANCE)?;
            (!has_kink_or_relaunch(&rough.steps()) && is_acceptable(&rough.laid.segments()))
                .then(|| self.choose_route(&rough))
                .flatten()
        });
        // A stretch in the middle of a ride may end too near the rest for a route.
        let direct = || {
            self.direct_closure()
                .map(|direct| direct.closure)
                .filter(|own| is_acceptable(&own.built.segments))
        };
        routed.or_else(|| (!self.ending.must_slow).then(direct).flatten())
    }
}
