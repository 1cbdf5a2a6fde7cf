//! Changing some numbers until the end of some track meets several goals at once.

use std::collections::BTreeMap;

use super::least_squares::least_squares;
use super::{Approach, Slot, Unit};
use crate::park::{Goal, Park};
use crate::track::{CentreLine, Frame, Segment, rounded, wrap_degrees};
use crate::words::{label, tr};

/// Misses are counted in metres, and in so many degrees and m/s.
const DEGREES: f64 = 4.0;
const METRES_A_SECOND: f64 = 0.5;
/// In those units: where the solver stops, and what still meets a goal.
const ENOUGH: f64 = 0.002;
const MET: f64 = 0.025;

/// The end of some track, and what it is asked to have.
#[derive(Clone, Copy)]
pub(super) struct GoalSolver<'a> {
    pub park: &'a Park,
    pub approach: &'a Approach,
    pub targets: &'a BTreeMap<Goal, f64>,
}

/// A goal that is not met, and what the end has instead.
pub(super) type Miss = (Goal, f64);

/// For all but the speed.
pub(super) fn reading(goal: Goal, end: &Frame, park: &Park) -> f64 {
    match goal {
        Goal::Height => end.position.y,
        Goal::To => end.position.y - park.ground(end.position),
        Goal::X => end.position.x,
        Goal::Z => end.position.z,
        Goal::Pitch => end.attitude().pitch,
        Goal::Heading => end.attitude().heading,
        Goal::Bank => end.attitude().bank,
        Goal::Speed => f64::NAN,
    }
}

pub(super) fn difference(goal: Goal, has: f64, target: f64) -> f64 {
    if goal.is_angle() { wrap_degrees(has - target) } else { has - target }
}

/// A change to a number that seems about as large as this change to any other.
fn modest_change(slot: &Slot) -> f64 {
    match slot.parameter.unit {
        Unit::Metres => 5.0,
        Unit::Degrees => 10.0,
        Unit::DegreesPerSecond => 20.0,
        Unit::Speed => 2.0,
        _ => 0.3,
    }
}

impl GoalSolver<'_> {
    /// What the end has of each goal. `None` if there is no such track, or no train to have a speed.
    pub fn readings(&self, segments: &[Segment]) -> Option<Vec<(Goal, f64)>> {
        let end = CentreLine::exact(self.approach.entry.frame, segments, 0.0).ok()?.end();
        let read = |goal: &Goal| match goal {
            Goal::Speed => Some((*goal, self.approach.speed_after(segments)?)),
            _ => Some((*goal, reading(*goal, &end, self.park))),
        };
        self.targets.keys().map(read).collect()
    }

    fn scaled(&self, (goal, has): (Goal, f64)) -> f64 {
        let unit = match goal {
            Goal::Speed => METRES_A_SECOND,
            _ if goal.is_angle() => DEGREES,
            _ => 1.0,
        };
        difference(goal, has, self.targets[&goal]) / unit
    }

    /// The worst, if there is one.
    pub fn miss(&self, segments: &[Segment]) -> Option<Miss> {
        let size = |miss: &Miss| self.scaled(*miss).abs();
        let readings = self.readings(segments).unwrap_or_else(|| {
            Vec::from_iter(self.targets.contains_key(&Goal::Speed).then_some((Goal::Speed, 0.0)))
        });
        let worst = readings.into_iter().max_by(|a, b| size(a).total_cmp(&size(b)));
        worst.filter(|miss| size(miss) > MET).map(|(goal, has)| (goal, rounded(has, 2)))
    }

    /// The values of `free` with which the track that `draw` gives comes nearest.
    pub fn solve(&self, free: &[Slot], draw: impl Fn(&[f64]) -> Option<Vec<Segment>>) -> Vec<f64> {
        let unscaled = |scaled: &[f64]| {
            let each = |(slot, value): (&Slot, &f64)| {
                slot.parameter.limit.clamp(rounded(value * modest_change(slot), 6))
            };
            free.iter().zip(scaled).map(each).collect::<Vec<f64>>()
        };
        let bounds = |slot: &Slot| {
            [slot.parameter.limit.min, slot.parameter.limit.max]
                .map(|bound| bound / modest_change(slot))
        };
        let misses = |scaled: &[f64]| {
            Some(
                self.readings(&draw(&unscaled(scaled))?)?
                    .into_iter()
                    .map(|reading| self.scaled(reading))
                    .collect(),
            )
        };
        let start = free.iter().map(|slot| slot.value / modest_change(slot)).collect();
        unscaled(&least_squares(
            start,
            &free.iter().map(bounds).collect::<Vec<_>>(),
            ENOUGH,
            misses,
        ))
    }

    pub fn refusal(&self, (goal, has): Miss) -> String {
        tr!(
            "the goals cannot all be met: at best the {goal} is {has}, and not {asked}; free more numbers, or change the goals",
            goal = label("parameter", goal.name()),
            has = goal.shown(has),
            asked = goal.shown(self.targets[&goal])
        )
    }
}
