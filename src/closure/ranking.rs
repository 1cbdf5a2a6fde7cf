//! The closures that a search has found, best first.

use super::awkwardness::awkwardness;
use super::candidate::CheckedCoaster;
use super::screening::Penalties;
use super::step::Step;
use crate::check::{Finding, FindingKind, Severity};
use crate::i18n::tr;
use crate::park::{ClosurePlan, Route, Row};
use crate::track::Segment;

/// The cost of each g sideways or out of the seat, in equivalent metres of track.
const COST_PER_G: f64 = 25.0;
/// Closures whose lengths differ by less than this fraction count as duplicates.
const SIMILAR_LENGTH_FRACTION: f64 = 0.04;

/// Whole coasters, best first. Each is the user's segments as they were, and then a closure.
pub struct Closures {
    pub trials: Vec<CheckedCoaster>,
    /// The index of the closure's first segment, which is the same in every coaster.
    pub first_segment: usize,
    ranks: Vec<Rank>,
    /// The findings that the open track had already.
    inherited_findings: Vec<Finding>,
}

/// The sort key of a closure. Better closures sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    errors: usize,
    findings: usize,
    penalties: Penalties,
    cost: i64,
}

fn closure_segments(trial: &CheckedCoaster) -> impl Iterator<Item = &Segment> {
    trial.coaster.closure().into_iter().flat_map(Row::segments)
}

impl Closures {
    /// `inherited` are the findings of the open track.
    pub(super) fn new(first: usize, inherited: Vec<Finding>) -> Self {
        Self {
            trials: Vec::new(),
            first_segment: first,
            ranks: Vec::new(),
            inherited_findings: inherited,
        }
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.trials.truncate(count);
        self.ranks.truncate(count);
    }

    /// Whether a good closure of about this length has been found already.
    pub(super) fn has_similar_length(&self, length: f64) -> bool {
        self.trials[..self.good_count()].iter().any(|trial| {
            let other: f64 = closure_segments(trial).map(|segment| segment.length).sum();
            (other - length).abs() < SIMILAR_LENGTH_FRACTION * length
        })
    }

    /// The penalties of the best closure, if it is clean.
    pub(super) fn best_clean_penalties(&self) -> Option<Penalties> {
        self.ranks.first().filter(|best| best.findings == 0).map(|best| best.penalties)
    }

    /// The findings that a closure brought: those that the open track did not have.
    fn added_findings<'a>(
        &'a self,
        trial: &'a CheckedCoaster,
    ) -> impl Iterator<Item = &'a Finding> {
        trial
            .findings
            .iter()
            .filter(|finding| !self.inherited_findings.iter().any(|old| old.is_similar_to(finding)))
    }

    /// How many closures are clean: they add no finding.
    pub(super) fn clean_count(&self) -> usize {
        self.ranks.iter().take_while(|rank| rank.findings == 0).count()
    }

    /// How many closures are good: they are clean, and have no penalties.
    pub fn good_count(&self) -> usize {
        self.ranks[..self.clean_count()].iter().take_while(|rank| rank.penalties.is_empty()).count()
    }

    pub(super) fn add(&mut self, trial: CheckedCoaster, penalties: Penalties) {
        let errors = self
            .added_findings(&trial)
            .filter(|finding| finding.severity() == Severity::Error)
            .count();
        let length: f64 = closure_segments(&trial).map(|segment| segment.length).sum();
        let awkwardness = match trial.coaster.closure().and_then(Row::closure).map(|own| &own.plan)
        {
            Some(ClosurePlan::Route(Route { elements, brakes })) => awkwardness(
                &Vec::from_iter(elements.iter().filter_map(Step::from_element)),
                *brakes,
            ),
            _ => 0.0,
        };
        let roughness = trial.statistics.map_or(0.0, |statistics| {
            statistics.lateral_g.farthest_from(0.0).abs() - statistics.vertical_g.min.min(0.0)
        });
        let findings = self.added_findings(&trial).count();
        let cost = (length + awkwardness + COST_PER_G * roughness) as i64;
        let rank = Rank { errors, findings, penalties, cost };
        let place = self.ranks.partition_point(|other| *other <= rank);
        self.ranks.insert(place, rank);
        self.trials.insert(place, trial);
    }

    /// Whether even the best closure adds a finding, or leaves the coaster with an error.
    pub fn is_best_flawed(&self) -> bool {
        self.clean_count() == 0 || self.trials[0].has_error()
    }

    /// A message that the best closure goes under the ground, if it does.
    pub fn tunnel_message(&self) -> Option<String> {
        let digs = self.ranks.first()?.penalties.digs;
        digs.then(|| tr!("The track is too near the ground to pull out above it, so the closure starts in a tunnel."))
    }

    /// A message on why the best closure is not clean, if it is not.
    pub fn flaw_message(&self) -> Option<String> {
        let best = self.trials.first()?;
        let reason = match self.added_findings(best).next() {
            Some(finding)
                if finding.places().all(|place| place.segments.end <= self.first_segment) =>
            {
                tr!("the whole train now rides the track before the closure, and that has a fault")
            }
            Some(finding) => match finding.kind() {
                FindingKind::Force => tr!("every route found is too sharp for the train's speed"),
                FindingKind::Margin => tr!("every route found fails a slow or a fast train"),
                FindingKind::Block => tr!("no route found gives the trains sound blocks"),
                FindingKind::Stall => tr!("on no route found can the train both finish and stop"),
                FindingKind::Radius => tr!("every route found is too tight for the cars"),
                FindingKind::Ground => tr!("every route found runs into the ground"),
                FindingKind::Site => tr!("no route found keeps to the site"),
                FindingKind::Support => tr!("no route found has room for its supports"),
                _ => tr!("every route found runs into something"),
            },
            None if best.has_error() => tr!("the track before the closure has errors of its own"),
            None => return None,
        };
        Some(tr!("No clean closure: {why}.", why = reason))
    }
}
