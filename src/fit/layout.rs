//! One layout in the search: minimising it, and how it compares with others.

use super::mutate::has_free_turn;
use super::problem::FitProblem;
use crate::closure::CheckedCoaster;
use crate::elements::Blueprint;
use crate::layout::{Chain, Descent, Link, LinkKind, Term};
use crate::parameters::Role;

/// The strain that a row which is added or turned to the other side counts as.
const STRAIN_PER_CHANGE: f64 = 12.0;
/// Two layouts are of one kind if their turns go to the same sides, by the same multiples of these degrees.
const KIND_DEGREES: f64 = 150.0;
/// The first steps let the track pass through itself, so that it is not caught on the wrong side of a crossing.
const UNTANGLING_STEPS: usize = 4;
/// The stages of a descent: the steps, the drift that is allowed, and the multiple of its rival's cost that the layout
/// must then be under to go on.
const STAGES: [(usize, f64, f64); 3] = [(6, 2.0, 10.0), (8, 2.0, 2.0), (20, 0.7, f64::INFINITY)];
/// Letting go of the written values leaves about this fraction of a layout's violation, at best.
const RELAXED_FRACTION: f64 = 0.25;
const RELAXING: Descent = Descent {
    max_steps: 15,
    good_enough: 0.01,
    stiffness: 0.05,
    is_proximal: true,
    max_drift: 0.5,
};
/// What is added to the violation of a layout that has failed the checks.
const FAILURE_PENALTY: f64 = 1.0;

#[derive(Clone)]
pub(super) struct Layout<'a> {
    pub chain: Chain<'a>,
    /// The cost of all that the layout fails to do.
    pub violation: f64,
    /// How far it is from what was written.
    strain: f64,
}

/// What a new layout is measured against.
#[derive(Clone, Copy)]
pub(super) struct Standards {
    /// How hard the numbers are held to their written values.
    pub stiffness: f64,
    /// The cost that a layout has to beat to be kept.
    pub rival: f64,
    /// A layout with less violation than this is built and checked.
    pub worth_building: f64,
}

pub(super) enum Outcome<'a> {
    Fitted(CheckedCoaster),
    Unsound(Layout<'a>),
    /// The layout had this `violation` in its models, and no build of it passed the checks.
    FailedChecks {
        layout: Layout<'a>,
        violation: f64,
        last: Option<CheckedCoaster>,
    },
}

fn is_flipped(link: &Link) -> bool {
    link.element().zip(link.row.element()).is_some_and(|((_, values), written)| {
        let written = Blueprint::for_element(written).1;
        [Role::Side, Role::Turn].into_iter().any(|role| values.get(role) != written.get(role))
    })
}

impl Layout<'_> {
    pub fn cost(&self, stiffness: f64) -> f64 {
        self.violation + stiffness * stiffness * self.strain
    }

    /// A number for each written row and each added turn, which is the same in layouts of one kind.
    pub fn kind(&self) -> Vec<i32> {
        let number = |link: &Link| match link.values().filter(|_| has_free_turn(link)) {
            Some(values) => {
                let side =
                    values.get(Role::Side).or(values.get(Role::Turn)).unwrap_or(0.0).signum();
                Some(
                    (side * (1.0 + (values.get(Role::Angle).unwrap_or(0.0) / KIND_DEGREES).floor()))
                        as i32,
                )
            }
            None => (link.kind == LinkKind::Written).then_some(0),
        };
        self.chain.links.iter().filter_map(number).collect()
    }
}

impl<'a> FitProblem<'a> {
    fn descend(&self, mut chain: Chain<'a>, descent: Descent) -> Option<Layout<'a>> {
        let placement = chain.minimise(descent, |chain, placement| self.terms(chain, placement))?;
        let is_changed = |link: &&Link| {
            link.kind == LinkKind::Added || (link.kind == LinkKind::Written && is_flipped(link))
        };
        let strain = chain.strain()
            + STRAIN_PER_CHANGE * chain.links.iter().filter(is_changed).count() as f64;
        Some(Layout { violation: self.violation(&chain, &placement), chain, strain })
    }

    /// Minimises a layout for as long as it is promising, and builds it if it comes out sound.
    pub fn try_layout(&self, mut chain: Chain<'a>, standards: Standards) -> Option<Outcome<'a>> {
        let Standards { stiffness, rival, worth_building } = standards;
        let descent = |max_steps, max_drift| Descent {
            max_steps,
            good_enough: 0.01,
            stiffness,
            is_proximal: false,
            max_drift,
        };
        chain.minimise(descent(UNTANGLING_STEPS, STAGES[0].1), |chain, placement| {
            self.terms(chain, placement)
                .into_iter()
                .filter(|term| !matches!(term, Term::Apart { .. }))
                .collect()
        })?;
        let start = Layout { chain, violation: f64::MAX, strain: 0.0 };
        let mut layout = STAGES.into_iter().try_fold(start, |layout, (steps, drift, factor)| {
            self.descend(layout.chain, descent(steps, drift))
                .filter(|own| own.cost(stiffness) <= factor * rival)
        })?;
        let relaxed = (RELAXED_FRACTION * layout.violation < worth_building)
            .then(|| self.descend(layout.chain.clone(), RELAXING));
        let Some(Layout { mut chain, violation, .. }) =
            relaxed.flatten().filter(|own| own.violation < worth_building)
        else {
            return Some(Outcome::Unsound(layout));
        };
        let last = self.polish(&mut chain);
        if last.as_ref().is_some_and(|checked| self.is_solved_by(checked)) {
            return last.map(Outcome::Fitted);
        }
        layout
            .chain
            .links
            .iter_mut()
            .zip(&chain.links)
            .for_each(|(link, taught)| link.learn_from(taught));
        let mut layout = self.descend(layout.chain, descent(STAGES[0].0, STAGES[0].1))?;
        layout.violation += FAILURE_PENALTY;
        Some(Outcome::FailedChecks { layout, violation, last })
    }
}
