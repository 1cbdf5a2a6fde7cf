//! The search over layouts: an evolution strategy, in which each new layout is minimised before it is judged.

use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

use super::candidate::{Candidate, Outcome, Thresholds};
use super::error::FitError;
use super::mutate::{child_of, place_on_plot, shuffled};
use super::obstruction;
use super::problem::{FitProblem, is_about_layout};
use super::request::Progress;
use crate::closure::CheckedCoaster;
use crate::i18n::{label, tr};
use crate::layout::{Chain, LinkKind};
use crate::parameters::Role;
use crate::text::capitalise;

/// How many layouts are tried at once.
const BATCH_SIZE: usize = 8;
const POPULATION_SIZE: usize = 8;
/// A population starts from this many layouts that are shuffled at random.
const FOUNDER_COUNT: usize = 32;
/// A population is given up once this many tries have not cut its least violation to `GAIN_FRACTION`.
const PATIENCE: usize = 200;
const GAIN_FRACTION: f64 = 0.8;
/// The search ends early if, after this many tries, every layout has had more than `HOPELESS_VIOLATION`.
const HOPELESS_TRIES: usize = 400;
const HOPELESS_VIOLATION: f64 = 400.0;
/// A ride of more links than this gets fewer tries, as each takes longer.
const USUAL_LINK_COUNT: f64 = 30.0;
/// The stiffness starts at this, so that a ride which fits easily changes little.
const MAX_STIFFNESS: f64 = 0.3;
const MIN_STIFFNESS: f64 = 0.05;
/// Once a ride fits, another is built only if its strain is under this fraction of that one's.
const BETTER_STRAIN_FRACTION: f64 = 0.8;
/// A ride that fits with less strain than this is near enough to what was written.
const SMALL_STRAIN: f64 = 25.0;
/// The stiffness is halved after this many tries.
const STIFFNESS_HALVING_TRIES: f64 = 40.0;
/// A layout with less violation than this is always built.
const MIN_WORTH_BUILDING: f64 = 0.02;
/// A layout with more violation than this is never built. The margins round the track make up for some.
const MAX_WORTH_BUILDING: f64 = 2.0;
/// After a layout has failed the checks, the next must have this fraction of its violation to be built.
const FAILED_FRACTION: f64 = 0.7;
/// The violation under which layouts are built grows by this factor with each batch.
const THRESHOLD_GROWTH: f64 = 1.15;

struct Search<'a, 'p> {
    problem: &'p FitProblem<'a>,
    written: Chain<'a>,
    /// The best layout of each kind, best first.
    population: Vec<Candidate<'a>>,
    tried: usize,
    /// The number of tries when the population was founded.
    founded_at: usize,
    /// The number of tries when the population last gained, and its least violation then.
    last_gain: (usize, f64),
    worth_building: f64,
    nearest: Option<Candidate<'a>>,
    /// Of the rides that have been checked, the one with the fewest findings.
    nearest_checked: Option<CheckedCoaster>,
    /// Of the rides that fit, the one nearest to what was written, and its strain.
    fitted: Option<(CheckedCoaster, f64)>,
}

/// Gives the rows of `to` the limits of g that the checks have taught `from`.
fn share_g_limits(from: &Chain, to: &mut Chain) {
    for link in &mut to.links {
        let taught = from.links.iter().find(|own| own.row.id == link.row.id);
        let limit =
            taught.and_then(|own| own.numbers.iter().find(|number| number.role() == Some(Role::G)));
        if let Some((limit, g)) = limit.zip(link.number_mut(Role::G)) {
            g.range[1] = g.range[1].min(limit.range[1]).max(g.range[0]);
            g.set(g.value);
        }
    }
}

impl<'a> Search<'a, '_> {
    fn stiffness(&self) -> f64 {
        match self.fitted {
            Some(_) => MAX_STIFFNESS,
            None => (MAX_STIFFNESS / (1.0 + self.tried as f64 / STIFFNESS_HALVING_TRIES))
                .max(MIN_STIFFNESS),
        }
    }

    /// The layout to try as this `number`. First comes the ride as it is written, and then turned on the plot.
    fn candidate(&self, number: usize) -> Option<Chain<'a>> {
        let rng = &mut Pcg64::seed_from_u64(number as u64);
        if number == 0 {
            return Some(self.written.clone());
        }
        let is_founder = self.population.is_empty() || self.tried < self.founded_at + FOUNDER_COUNT;
        if is_founder {
            let is_as_written = number <= BATCH_SIZE && self.written.start[Chain::X].is_free();
            let mut chain =
                if is_as_written { self.written.clone() } else { shuffled(&self.written, rng)? };
            place_on_plot(&mut chain, 360.0 * (number % BATCH_SIZE) as f64 / BATCH_SIZE as f64);
            return Some(chain);
        }
        // A tournament of two.
        let [one, other] = [(); 2].map(|()| rng.random_range(0..self.population.len()));
        child_of(&self.population[one.min(other)].chain, self.stiffness(), rng)
    }

    fn try_batch(&mut self) {
        let stiffness = self.stiffness();
        let cost_to_beat = self
            .population
            .get(POPULATION_SIZE - 1)
            .map_or(f64::MAX, |worst| worst.cost(stiffness));
        let thresholds = Thresholds {
            stiffness,
            cost_to_beat,
            worth_building: self.worth_building,
            max_strain: self
                .fitted
                .as_ref()
                .map_or(f64::MAX, |(_, strain)| BETTER_STRAIN_FRACTION * strain),
        };
        let numbers = self.tried..self.tried + if self.tried == 0 { 1 } else { BATCH_SIZE };
        let attempt = |number: usize| self.problem.try_layout(self.candidate(number)?, thresholds);
        let outcomes: Vec<Outcome> = numbers.clone().into_par_iter().filter_map(attempt).collect();
        self.tried = numbers.end;
        for outcome in outcomes {
            let layout = match outcome {
                Outcome::Fitted(checked, layout) => {
                    if self.fitted.as_ref().is_none_or(|(_, strain)| layout.strain < *strain) {
                        self.fitted = Some((checked, layout.strain));
                    }
                    layout
                }
                Outcome::Unsound(layout) => layout,
                Outcome::FailedChecks { layout, violation, last } => {
                    self.worth_building = self.worth_building.min(FAILED_FRACTION * violation);
                    let checked = self.nearest_checked.take().into_iter().chain(last);
                    self.nearest_checked = checked.min_by_key(|own| own.findings.len());
                    let others = self
                        .population
                        .iter_mut()
                        .map(|own| &mut own.chain)
                        .chain([&mut self.written]);
                    others.for_each(|other| share_g_limits(&layout.chain, other));
                    layout
                }
            };
            if self.nearest.as_ref().is_none_or(|old| layout.violation < old.violation) {
                self.nearest = Some(layout.clone());
            }
            self.population.push(layout);
        }
        self.worth_building =
            (self.worth_building * THRESHOLD_GROWTH).clamp(MIN_WORTH_BUILDING, MAX_WORTH_BUILDING);
        self.select();
    }

    /// Keeps the best layouts, or none if they have stopped getting better.
    fn select(&mut self) {
        let stiffness = self.stiffness();
        self.population.sort_by(|a, b| a.cost(stiffness).total_cmp(&b.cost(stiffness)));
        let mut kinds = BTreeSet::new();
        self.population.retain(|layout| kinds.insert(layout.kind()));
        self.population.truncate(POPULATION_SIZE);
        if let Some(best) =
            self.population.first().filter(|best| best.violation < GAIN_FRACTION * self.last_gain.1)
        {
            self.last_gain = (self.tried, best.violation);
        } else if self.tried - self.last_gain.0 > PATIENCE && self.fitted.is_none() {
            self.population.clear();
            self.founded_at = self.tried;
            self.last_gain = (self.tried, f64::MAX);
        }
    }

    fn least_violation(&self) -> f64 {
        self.nearest.as_ref().map_or(f64::MAX, |nearest| nearest.violation)
    }

    /// What is wrong with the nearest layout: the findings of one that was built, or else what its models say.
    fn failure(self) -> FitError {
        let context = &self.problem.context;
        let findings = self.nearest_checked.into_iter().flat_map(|checked| {
            let park = context.park.with_coaster(context.index, checked.coaster);
            checked
                .findings
                .into_iter()
                .filter(is_about_layout)
                .map(move |finding| finding.describe(&park))
        });
        let mut reasons = Vec::from_iter(findings.take(obstruction::MAX_REASONS));
        if reasons.is_empty() {
            let chain = self.nearest.as_ref().map_or(&self.written, |nearest| &nearest.chain);
            let placement = chain.placement();
            let terms = self.problem.terms_with_obstructions(chain, &placement);
            reasons =
                obstruction::describe(&context.park, context.index, chain, &placement, &terms);
        }
        if reasons.is_empty() {
            reasons.push(tr!("It did not pass the checks once it was built."));
        }
        let elements =
            context.coaster().rows.iter().filter_map(|row| Some((row.title()?, row.element()?)));
        let fixed = elements.flat_map(|(row, element)| {
            element.spec.controls.goals.fixed.iter().map(move |name| {
                tr!("the {name} of {row} is fixed", name = label("parameter", name), row)
            })
        });
        reasons
            .extend(fixed.take(obstruction::MAX_REASONS).map(|clause| capitalise(&clause) + "."));
        FitError::NoLayout { reasons }
    }
}

pub(super) fn run(problem: &FitProblem) -> Result<CheckedCoaster, FitError> {
    let has_track = |chain: &Chain| {
        chain.links.iter().any(|link| !link.is_driven && link.kind == LinkKind::Written)
    };
    let written = problem.written_chain().ok_or(FitError::NoShape)?;
    if !has_track(&written) {
        return Err(FitError::NothingToFit);
    }
    let size = (written.links.len() as f64 / USUAL_LINK_COUNT).max(1.0);
    let max_tries = ((problem.request.tries as f64 / size.powi(2)) as usize).max(FOUNDER_COUNT);
    let mut search = Search {
        problem,
        written,
        population: Vec::new(),
        tried: 0,
        founded_at: BATCH_SIZE,
        last_gain: (0, f64::MAX),
        worth_building: MAX_WORTH_BUILDING,
        fitted: None,
        nearest: None,
        nearest_checked: None,
    };
    let step = |search: &mut Search, max_tries: usize| {
        search.try_batch();
        let shortfall = search.nearest.as_ref().map(|nearest| nearest.violation.sqrt());
        let goes_on =
            (problem.request.on_progress)(Progress { tried: search.tried, max_tries, shortfall });
        goes_on.then_some(()).ok_or(FitError::Stopped)
    };
    let has_hope = |search: &Search| {
        search.tried < HOPELESS_TRIES || search.least_violation() < HOPELESS_VIOLATION
    };
    while search.fitted.is_none() && search.tried < max_tries && has_hope(&search) {
        step(&mut search, max_tries)?;
    }
    let last_try = search.tried + (problem.request.refining_tries as f64 / size.powi(2)) as usize;
    while search.tried < last_try
        && search.fitted.as_ref().is_some_and(|(_, strain)| *strain > SMALL_STRAIN)
    {
        step(&mut search, last_try)?;
    }
    search.fitted.take().map(|(checked, _)| checked).ok_or_else(|| search.failure())
}
