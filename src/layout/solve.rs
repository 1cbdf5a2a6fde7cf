//! Minimising on a chain's models, and building its rows until they do what the models say.

use std::sync::Arc;

use super::chain::{Chain, Joint, Placement};
use super::link::{LinkKind, free_number_count};
use super::model::ENTRY_INPUTS;
use super::number::{Number, Precision};
use super::term::{Strictness, Term};
use crate::elements::BuildContext;
use crate::numeric::LevenbergMarquardt;
use crate::parameters::Role;
use crate::park::{BuildWarning, Built, Element, Goal, Row};
use crate::shaping::{EntryState, velocity_head};
use crate::track::Segment;

/// A step is slow if it leaves more than this fraction of the cost.
const SLOW_STEP_RATIO: f64 = 0.93;
/// The descent has stalled after this many slow steps in a row.
const MAX_SLOW_STEPS: usize = 3;
/// How often the rows are built, at most, to meet their goals.
const MAX_BUILDS: usize = 10;
/// The g that is added to the miss of an element which pulls the wrong force, so that the solver gets clear of it.
const G_OVERSHOOT: f64 = 0.1;
/// After this many builds, rows whose shapes still jump are held.
const BUILDS_BEFORE_HOLDING: usize = 3;
/// Building again is given up after this many builds that come no nearer.
const MAX_FRUITLESS_BUILDS: usize = 3;

/// Builds an element as a coaster's build would.
pub(crate) type BuildElement = fn(&Element, BuildContext) -> Built;

/// How to minimise.
#[derive(Clone, Copy)]
pub(crate) struct Descent {
    pub max_steps: usize,
    /// The cost at which to stop.
    pub good_enough: f64,
    /// The metres that a change of one unit from a number's written value counts as. At 0, each step
    /// still changes the numbers as little as it can.
    pub stiffness: f64,
    /// How many units a row's inputs may be from its model's before it is drawn again.
    pub max_drift: f64,

    /// Whether the stiffness holds the numbers to the values that they start from, and not to their written ones.
    pub is_proximal: bool,
}

impl Descent {
    /// The `max_drift` for models of built rows. Drawing a row again loses what its build has shown.
    pub const BUILT_DRIFT: f64 = 5.0;
    /// For meeting goals to a fraction of a millimetre.
    pub const EXACT: Self = Self {
        max_steps: 40,
        good_enough: 1e-8,
        stiffness: 0.0,
        is_proximal: false,
        max_drift: 1.0,
    };
}

/// The rows of a chain that has been solved and built.
pub(crate) struct Solution<'a> {
    pub chain: Chain<'a>,
    /// A row for each link that is not part of the closure.
    pub rows: Vec<Row>,
    /// The root of the goals' cost: about the metres by which they are missed.
    pub miss: f64,
}

impl<'a> Chain<'a> {
    /// The cost of how far the numbers are from their written values, at a stiffness of 1.
    pub fn strain(&self) -> f64 {
        self.numbers().map(|number| ((number.value - number.written) / number.unit).powi(2)).sum()
    }

    /// Changes the free numbers to minimise the cost of the terms that `terms` returns for where the chain lies.
    /// Returns the placement that it ends with, or `None` if a row has no shape there.
    pub fn minimise(
        &mut self,
        descent: Descent,
        terms: impl Fn(&Self, &Placement) -> Vec<Term>,
    ) -> Option<Placement> {
        let free = |chain: &Self| {
            Vec::from_iter(chain.numbers().filter(|number| number.is_free()).cloned())
        };
        let numbers: Vec<Number> = free(self);
        let bounds =
            Vec::from_iter(numbers.iter().map(|number| number.range.map(|end| end / number.unit)));
        let strains = |unknowns: &[f64]| {
            let strain = |(number, unknown): (&Number, &f64)| {
                descent.stiffness
                    * (unknown
                        - if descent.is_proximal { number.value } else { number.written }
                            / number.unit)
            };
            Vec::from_iter(
                numbers.iter().zip(unknowns).filter(|_| descent.stiffness > 0.0).map(strain),
            )
        };
        let mut method = LevenbergMarquardt::default();
        let mut slow_steps = 0;
        for _ in 0..descent.max_steps {
            let placement = self.refresh(descent.max_drift)?;
            let active = terms(self, &placement);
            let residuals = |unknowns: &[f64]| {
                let placement = self.placement_for(unknowns);
                Some(
                    active
                        .iter()
                        .map(|term| self.residual(&placement, term))
                        .chain(strains(unknowns))
                        .collect::<Vec<_>>(),
                )
            };
            let unknowns = self.unknowns();
            let current = residuals(&unknowns)?;
            let cost: f64 = current.iter().map(|residual| residual * residual).sum();
            if cost < descent.good_enough || slow_steps == MAX_SLOW_STEPS {
                return Some(placement);
            }
            // A step may run into what was clear before it, so it is judged by the terms where it ends.
            let if_better = |moved: &[f64]| {
                let placement = self.placement_for(moved);
                let strain: f64 = strains(moved).iter().map(|strain| strain * strain).sum();
                let new_cost = self.cost(&placement, &terms(self, &placement)) + strain;
                (new_cost < cost).then_some((new_cost, placement))
            };
            let Some((moved, (new_cost, placement))) =
                method.step(&unknowns, &bounds, &current, residuals, if_better)
            else {
                return Some(placement);
            };
            let changes = self
                .numbers_mut()
                .filter(|number| number.is_free())
                .zip(unknowns.iter().zip(moved));
            changes
                .filter(|(_, (old, new))| **old != *new)
                .for_each(|(number, (_, new))| number.set(new * number.unit));
            self.follow_ground(&placement);
            slow_steps = if new_cost > SLOW_STEP_RATIO * cost { slow_steps + 1 } else { 0 };
        }
        self.refresh(descent.max_drift)
    }

    /// Moves a link's model onto its built `segments`, which start at `entry_state`. Returns the state after them.
    fn anchor(
        &mut self,
        index: usize,
        segments: &[Segment],
        warning: Option<BuildWarning>,
        entry_state: &EntryState,
    ) -> Option<EntryState> {
        let exit_state = entry_state.after(segments).ok()?;
        let joint = |state: &EntryState| Joint {
            position: state.entry.frame.position,
            orientation: state.entry.frame.orientation(),
            head: velocity_head(state.entry.speed),
            slow_deficit: 0.0,
        };
        self.links[index].ground = self.park.ground_height(exit_state.entry.frame.position);
        self.links[index].follow_build(segments, &entry_state.entry);
        let mut model = self.model_link(index, &joint(entry_state), Some(segments))?;
        let link = &mut self.links[index];
        // No train reaches the end of a branch, and the way back starts from the speed that stands in for one.
        if exit_state.entry.arrival_speed.is_some() || link.is_in_branch {
            // A drive goes on pushing the back of a train whose front has left it.
            let figures = &mut model.shape.figures;
            figures.least_head += (joint(&exit_state).head - figures.head).max(0.0);
            figures.head = joint(&exit_state).head;
        }
        // The build has measured the real train's force, and says so only if that is not the `g`.
        let g = link.numbers.iter().position(|number| number.role() == Some(Role::G));
        if let Some(g) = g.filter(|_| link.kind != LinkKind::Route) {
            model.shape.figures.peak_g = match warning {
                Some(BuildWarning::Force(actual)) => {
                    actual + G_OVERSHOOT.copysign(actual - model.inputs.values[ENTRY_INPUTS + g])
                }
                _ => model.inputs.values[ENTRY_INPUTS + g],
            };
        }
        if link.targets.contains_key(&Goal::Speed) {
            link.front_car_lead = entry_state
                .speed_after(segments)
                .map_or(0.0, |speed| speed - exit_state.entry.speed);
        }
        if let Some(old) = &self.links[index].model {
            self.evaluator(index).correct_derivatives(old, &mut model);
        }
        self.links[index].model = Some(Arc::new(model));
        Some(exit_state)
    }

    fn anchor_row(
        &mut self,
        index: usize,
        row: &Row,
        entry_state: &EntryState,
    ) -> Option<EntryState> {
        let mut exit_state = self.anchor(
            index,
            row.segments(),
            row.built().and_then(|built| built.warning),
            entry_state,
        )?;
        if let Some(speed) =
            row.pin.as_ref().and_then(|pin| pin.sized_for).filter(|_| index + 1 < self.links.len())
        {
            exit_state.size_for(speed);
        }
        Some(exit_state)
    }

    fn row_count(&self) -> usize {
        self.links
            .iter()
            .take_while(|link| matches!(link.kind, LinkKind::Written | LinkKind::Added))
            .count()
    }

    /// Takes the models from the rows as they are built already, and requires no more of them than they do.
    pub fn anchor_as_built(&mut self) -> Option<Placement> {
        let mut entry_state = (*self.entry_state).clone();
        for index in 0..self.row_count() {
            entry_state = self.anchor_row(index, &self.links[index].row.clone(), &entry_state)?;
        }
        let placement = self.refresh(Descent::EXACT.max_drift)?;
        (0..self.links.len())
            .for_each(|index| self.set_requirements(&placement, index, Strictness::AsBuilt));
        Some(placement)
    }

    /// Rounds the numbers, builds the rows, and moves the models onto them. The closure is only drawn.
    pub fn build(&mut self, precision: Precision, build_element: BuildElement) -> Option<Vec<Row>> {
        self.numbers_mut().for_each(|number| number.round(precision));
        let mut entry_state = match self.solved_start() {
            Some(start) => self.entry_state.restarted_at(start.frame()),
            None => (*self.entry_state).clone(),
        };
        let mut rows = Vec::new();
        for index in 0..self.links.len() {
            let link = &self.links[index];
            let context = BuildContext { park: self.park, entry_state: &entry_state };
            let drawn = || {
                let values = Vec::from_iter(link.numbers.iter().map(|number| number.value));
                link.source.segments(&link.numbers, &values, 0.0, context)
            };
            if matches!(link.kind, LinkKind::Route | LinkKind::Ending) {
                entry_state = self.anchor(index, &drawn()?, None, &entry_state)?;
                continue;
            }
            let mut row = link.to_row();
            match row.element_mut() {
                Some(element) => element.built = build_element(element, context),
                None => row.segments_mut().copy_from_slice(&drawn()?),
            }
            entry_state = self.anchor_row(index, &row, &entry_state)?;
            rows.push(row);
        }
        Some(rows)
    }

    /// Fixes the numbers of the last row whose built shape jumps, and of all before it, if enough are left. Those rows
    /// then build to just what they did, and the later ones can make up for them.
    pub fn hold_rough_rows(&mut self) {
        let is_rough =
            |index: &usize| self.links[*index].model.as_ref().is_some_and(|model| model.is_rough);
        let leaves_enough =
            |index: &usize| free_number_count(&self.links[index + 1..]) > self.goal_terms().len();
        if let Some(last) = (0..self.links.len()).filter(is_rough).rfind(leaves_enough) {
            let numbers = self.links[..=last].iter_mut().flat_map(|link| &mut link.numbers);
            numbers.chain([&mut self.start[Chain::Y]]).for_each(|number| number.is_held = true);
        }
    }

    /// Changes the numbers as little as possible, until the built rows are within `tolerance` of the links' targets.
    /// Returns the nearest that was built. The chain must be anchored.
    pub fn meet_goals(
        mut self,
        tolerance: f64,
        precision: Precision,
        build_element: BuildElement,
    ) -> Option<Solution<'a>> {
        let goals = self.goal_terms();
        let heads = Vec::from_iter(
            (0..self.links.len())
                .filter(|link| self.links[*link].target_head.is_some())
                .map(Term::Head),
        );
        let mut best: Option<Solution> = None;
        let mut fruitless = 0;
        for round in 0..MAX_BUILDS {
            // Only the first round keeps the rows sound too. Later ones just make up for the models' errors.
            if round == 0 {
                self.minimise(Descent::EXACT, |chain, placement| {
                    [goals.clone(), heads.clone(), chain.soundness_terms(placement)].concat()
                })?;
            }
            // Where all of that cannot be had, the goals come first.
            let descent = if round == 0 {
                Descent::EXACT
            } else {
                Descent { max_drift: Descent::BUILT_DRIFT, ..Descent::EXACT }
            };
            let is_drawn = self.minimise(descent, |_, _| goals.clone()).is_some();

            let Some(rows) = is_drawn.then(|| self.build(precision, build_element)).flatten()
            else {
                break;
            };
            let Some(placement) = self.refresh(Descent::EXACT.max_drift) else { break };
            let miss = self.cost(&placement, &goals).sqrt();
            let least_miss = best.as_ref().map_or(f64::MAX, |best| best.miss);
            fruitless += usize::from(miss > SLOW_STEP_RATIO * least_miss);
            if miss < least_miss {
                best = Some(Solution { chain: self.clone(), rows, miss });
            }
            if round >= BUILDS_BEFORE_HOLDING {
                self.hold_rough_rows();
            }
            if miss < tolerance || fruitless == MAX_FRUITLESS_BUILDS {
                break;
            }
        }
        best
    }
}
