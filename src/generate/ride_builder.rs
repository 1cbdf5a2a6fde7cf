//! A ride under construction: its elements so far, and the checks of the finished ride.

use glam::DVec3;

use rand_pcg::Pcg64;

use super::grammar::{Grammar, RouteStep};
use super::plan::Plan;
use super::request::GeneratorRequest;
use crate::check::{Clearance, Finding, FindingKind};
use crate::closure::{CheckedCoaster, SearchContext};
use crate::elements::Blueprint;
use crate::numeric::random::{choose, random_sign};
use crate::parameters::Values;
use crate::park::{Built, Coaster, Element, Overlay, Row};
use crate::shaping::TrainEntry;
use crate::track::{Bounds, CentreLine, Segment};

/// How many draws the checks of a whole ride count as.
const DRAWS_PER_FULL_CHECK: usize = 60;

/// The state of a ride after the elements that have been placed so far.
#[derive(Clone)]
pub(super) struct PartialRide {
    /// How the train enters the next element. It is an estimate until the last one is simulated.
    pub entry: TrainEntry,
    pub length: f64,
    pub bounds: Bounds,
    pub inversions: u32,
    pub airtime: f64,
    /// Degrees turned to the left and to the right.
    pub degrees_turned: [f64; 2],
    /// The index of the next step of the grammar's route.
    pub route_index: usize,
    /// The index of the next waypoint of the plan.
    pub waypoint_index: usize,
}

/// An element, or a candidate for one, laid at the end of the ride so far.
pub(super) struct PlacedElement<'a> {
    pub blueprint: &'a Blueprint,
    pub values: Values,
    pub segments: Vec<Segment>,
    pub path: CentreLine,
    pub outline: Vec<DVec3>,
    pub state_after: PartialRide,
    pub score: f64,
}

impl PlacedElement<'_> {
    pub fn to_element(&self) -> Element {
        let values = self.values.to_spec(&self.blueprint.name);
        let built = Built { segments: self.segments.clone(), values, ..Built::default() };
        Element {
            overlay: Overlay::of(&self.segments),
            built,
            ..self.blueprint.element(&self.values)
        }
    }
}

/// One attempt at a ride: a depth-first search over elements, with backtracking.
pub(super) struct RideBuilder<'a> {
    pub context: &'a SearchContext,
    pub requirements: &'a GeneratorRequest,
    pub grammar: &'a Grammar,
    pub blueprints: &'a [Blueprint],
    pub rng: &'a mut Pcg64,
    pub plan: Plan,
    pub route: Vec<RouteStep>,
    /// The outline of the track that was there before.
    pub existing_outline: Vec<DVec3>,
    /// Findings of the existing track, which the ride may keep.
    inherited_findings: &'a [Finding],
    pub placed: Vec<PlacedElement<'a>>,
    /// The part of the search's budget that this attempt has used.
    pub draws: usize,
    pub clearance: Clearance<'a>,
    /// After a finished ride fails its checks, the number of elements before the first fault, which
    /// the search backtracks to. Otherwise `usize::MAX`.
    pub backtrack_depth: usize,
}

impl<'a> RideBuilder<'a> {
    pub fn new(
        (context, inherited_findings): (&'a SearchContext, &'a [Finding]),
        requirements: &'a GeneratorRequest,
        grammar: &'a Grammar,
        blueprints: &'a [Blueprint],
        rng: &'a mut Pcg64,
    ) -> Self {
        let side = random_sign(rng);
        let route = choose(rng, &grammar.routes).filter(|_| context.coaster().segment_count() == 1);
        let route = route.into_iter().flatten().map(|route_step| {
            if let RouteStep::Turn(turn) = route_step {
                RouteStep::Turn(turn * side)
            } else {
                *route_step
            }
        });
        Self {
            context,
            requirements,
            grammar,
            blueprints,
            route: route.collect(),
            plan: Plan::new(context, requirements, rng),
            rng,
            clearance: Clearance::new(&context.park, &context.paths, context.index),
            existing_outline: context.path().outline(0..context.path().arcs().len(), 1.0),
            inherited_findings,
            placed: Vec::new(),
            draws: 0,
            backtrack_depth: usize::MAX,
        }
    }

    pub(super) fn open_coaster(&self) -> Coaster {
        let mut coaster = self.context.coaster().clone();
        coaster.rows.extend(self.placed.iter().map(|step| Row::from(step.to_element())));
        coaster
    }

    /// Runs all the checks on a finished coaster, and returns it if it has no new finding and meets
    /// the requirements. Otherwise a finding in a placed element sets `backtrack_depth`.
    pub(super) fn check_finished_ride(&mut self, coaster: Coaster) -> Option<CheckedCoaster> {
        self.draws += DRAWS_PER_FULL_CHECK;
        let checked = self.context.clone().swap_and_check(coaster).ok()?;
        let request = &self.requirements.request;
        let is_requested = |finding: &Finding| {
            let element = checked.coaster.element_at(finding.place.segments.start);
            request.inversions > Some(0)
                || element.is_some_and(|(element, _)| request.with.contains(&element.spec.name))
        };
        let is_new = |finding: &&Finding| {
            let is_known = self.inherited_findings.iter().any(|old| old.is_similar_to(finding))
                || (finding.kind() == FindingKind::Inversion && is_requested(finding));
            finding.is_open_circuit() || !is_known
        };
        let last_segment = |finding: &Finding| {
            finding.places().map(|place| place.segments.start).max().unwrap_or(0)
        };
        let Some(first_faulty_segment) =
            checked.findings.iter().filter(is_new).map(last_segment).min()
        else {
            return super::request::has_requested_figures(
                &self.requirements.request,
                self.context,
                &checked,
            )
            .then_some(checked);
        };
        let row = checked.coaster.row_at(first_faulty_segment).map_or(0, |(row, _)| row);
        self.backtrack_depth = row
            .checked_sub(self.context.coaster().rows.len())
            .filter(|step| *step < self.placed.len() && !self.grammar.is_shuttle)
            .unwrap_or(usize::MAX);
        None
    }
}
