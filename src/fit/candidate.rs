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
/// One stage of a descent.
struct Stage {
    steps: usize,
    max_drift: f64,
    /// The layout goes on only if its cost is then under this multiple of the cost to beat.
    cost_factor: f64,
}

const STAGES: [Stage; 3] = [
    Stage { steps: 6, max_drift: 2.0, cost_factor: 10.0 },
    Stage { steps: 8, max_drift: 2.0, cost_factor: 2.0 },
    Stage { steps: 20, max_drift: 0.7, cost_factor: f64::INFINITY },
];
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
pub(super) struct Candidate<'a> {
    pub chain: Chain<'a>,
    /// The cost of all that the layout fails to do.
    pub violation: f64,
    /// How far it is from what was written.
    pub strain: f64,
}

/// What a new layout is measured against.
#[derive(Clone, Copy)]
pub(super) struct Thresholds {
    /// How hard the numbers are held to their written values.
    pub stiffness: f64,
    /// The cost that a layout has to beat to be kept.
    pub cost_to_beat: f64,
    /// A layout with less violation than this is built and checked.
    pub worth_building: f64,
    /// A layout is not built unless its strain is under this.
    pub max_strain: f64,
}

pub(super) enum Outcome<'a> {
    Fitted(CheckedCoaster, Candidate<'a>),
    Unsound(Candidate<'a>),
    /// The layout had this `violation` in its models, and no build of it passed the checks.
    FailedChecks {
        layout: Candidate<'a>,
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

fn strain_of(chain: &Chain) -> f64 {
    let is_changed = |link: &&Link| {
        link.kind == LinkKind::Added || (link.kind == LinkKind::Written && is_flipped(link))
    };
    chain.strain() + STRAIN_PER_CHANGE * chain.links.iter().filter(is_changed).count() as f64
}

impl Candidate<'_> {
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
    fn descend(&self, mut chain: Chain<'a>, descent: Descent) -> Option<Candidate<'a>> {
        let placement = chain.minimise(descent, |chain, placement| self.terms(chain, placement))?;
        let strain = strain_of(&chain);
        Some(Candidate { violation: self.violation(&chain, &placement), chain, strain })
    }

    /// Minimises a layout for as long as it is promising, and builds it if it comes out sound.
    pub fn try_layout(&self, mut chain: Chain<'a>, thresholds: Thresholds) -> Option<Outcome<'a>> {
        let Thresholds { stiffness, cost_to_beat, worth_building, max_strain } = thresholds;
        let descent = |max_steps, max_drift| Descent {
            max_steps,
            good_enough: 0.01,
            stiffness,
            is_proximal: false,
            max_drift,
        };
        chain.minimise(descent(UNTANGLING_STEPS, STAGES[0].max_drift), |chain, placement| {
            self.terms(chain, placement)
                .into_iter()
                .filter(|term| !matches!(term, Term::Apart { .. }))
                .collect()
        })?;
        let start = Candidate { chain, violation: f64::MAX, strain: 0.0 };
        let mut layout = STAGES.into_iter().try_fold(
            start,
            |layout, Stage { steps, max_drift, cost_factor }| {
                self.descend(layout.chain, descent(steps, max_drift))
                    .filter(|own| own.cost(stiffness) <= cost_factor * cost_to_beat)
            },
        )?;
        let relaxed = (RELAXED_FRACTION * layout.violation < worth_building)
            .then(|| self.descend(layout.chain.clone(), RELAXING));
        let Some(Candidate { mut chain, violation, .. }) = relaxed
            .flatten()
            .filter(|own| own.violation < worth_building && own.strain < max_strain)
        else {
            return Some(Outcome::Unsound(layout));
        };
        let last = self.polish(&mut chain);
        if last.as_ref().is_some_and(|checked| self.is_solved_by(checked)) {
            let fitted = Candidate { violation: 0.0, strain: strain_of(&chain), chain };
            return Some(Outcome::Fitted(last?, fitted));
        }
        layout
            .chain
            .links
            .iter_mut()
            .zip(&chain.links)
            .for_each(|(link, taught)| link.learn_from(taught));
        let mut layout =
            self.descend(layout.chain, descent(STAGES[0].steps, STAGES[0].max_drift))?;
        layout.violation += FAILURE_PENALTY;
        Some(Outcome::FailedChecks { layout, violation, last })
    }
}
