//! Changing some numbers until the end of some track meets several goals at once.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use glam::FloatExt;

use super::entry::EntryState;
use crate::i18n::{label, tr};
use crate::numeric::{least_squares, rounded};
use crate::parameters::{Parameter, Slot, Unit};
use crate::park::{BuildWarning, Coaster, Goal, Park};
use crate::track::{CentreLine, Limit, Segment};

/// The norm of the scaled residuals at which the solver stops.
const TOLERANCE: f64 = 0.002;
/// `solve_exactly` compares scaled residuals in steps of this size.
const EXACT_TOLERANCE: f64 = 1e-5;
/// `solve_exactly` restarts from the ends of this many equal intervals of the unknown's range.
const RESTART_INTERVALS: u32 = 24;

/// Measures and solves the goals at the end of some track that starts at `entry_state`.
#[derive(Clone, Copy)]
pub(crate) struct GoalSolver<'a> {
    pub park: &'a Park,
    pub entry_state: &'a EntryState,
    pub targets: &'a BTreeMap<Goal, f64>,
}

/// Builds the track for some values of the unknowns, or returns `None` if there is none.
type BuildTrack<'a> = &'a dyn Fn(&[f64]) -> Option<Vec<Segment>>;

/// A number that the solver may change, with the value that it starts from.
#[derive(Clone, Copy)]
pub(crate) struct Unknown {
    pub parameter: Parameter,
    pub value: f64,
}

impl From<&Slot> for Unknown {
    fn from(slot: &Slot) -> Self {
        Self { parameter: slot.parameter, value: slot.value_or_default() }
    }
}

/// A goal that is not met, and its actual value.
pub(crate) type MissedGoal = (Goal, f64);

/// Chooses the one build warning that an element stores. A missed goal comes first, but gives way
/// to a force warning unless it is the speed: the checks can read the other goals off the end.
pub(crate) fn choose_warning(
    miss: Option<MissedGoal>,
    shape_warning: Option<BuildWarning>,
) -> Option<BuildWarning> {
    match (miss, shape_warning) {
        (Some((goal, _)), Some(BuildWarning::Force(_))) if goal != Goal::Speed => shape_warning,
        _ => miss.map(|(goal, actual)| BuildWarning::Goal(goal, actual)).or(shape_warning),
    }
}

/// The actual value of `goal` after the coaster's first `segments` segments. `None` for a speed
/// where no train gets there.
pub fn goal_value_after(
    park: &Park,
    coaster: &Coaster,
    segments: usize,
    goal: Goal,
) -> Option<f64> {
    let track = Vec::from_iter(coaster.segments().take(segments).copied());
    let targets = &BTreeMap::from([(goal, 0.0)]);
    let solver = GoalSolver { park, entry_state: &EntryState::at_start(coaster), targets };
    Some(solver.measure_goals(&track)?[0].1)
}

/// The scale of an unknown for the solver: a change that seems about equally large in every unit.
pub(crate) fn unknown_scale(unknown: &Unknown) -> f64 {
    match unknown.parameter.unit {
        Unit::Metres => 5.0,
        Unit::Degrees => 10.0,
        Unit::DegreesPerSecond => 20.0,
        Unit::Speed => 2.0,
        _ => 0.3,
    }
}

impl GoalSolver<'_> {
    /// The actual value of each goal at the end of `segments`. `None` if they are invalid, or if a
    /// speed is asked for and the train does not get there.
    pub fn measure_goals(&self, segments: &[Segment]) -> Option<Vec<(Goal, f64)>> {
        let end = CentreLine::exact(self.entry_state.entry.frame, segments, 0.0).ok()?.end();
        let read = |goal: &Goal| {
            let from_frame = goal.measure(&end, |point| self.park.ground_height(point));
            Some((*goal, from_frame.or_else(|| self.entry_state.speed_after(segments))?))
        };
        self.targets.keys().map(read).collect()
    }

    fn scaled_residual(&self, (goal, actual): (Goal, f64)) -> f64 {
        goal.residual(actual, self.targets[&goal])
    }

    /// The goal with the largest scaled residual, unless that goal is met.
    pub fn miss(&self, segments: &[Segment]) -> Option<MissedGoal> {
        let size = |miss: &MissedGoal| self.scaled_residual(*miss).abs();
        let readings = self.measure_goals(segments).unwrap_or_else(|| {
            Vec::from_iter(self.targets.contains_key(&Goal::Speed).then_some((Goal::Speed, 0.0)))
        });
        let worst = readings.into_iter().max_by(|a, b| size(a).total_cmp(&size(b)));
        let is_missed = |(goal, actual): &MissedGoal| !goal.is_met(*actual, self.targets[goal]);
        worst.filter(is_missed).map(|(goal, actual)| (goal, rounded(actual, 2)))
    }

    /// Returns the values of `free` for which the track from `draw` comes nearest to the goals.
    pub fn solve(&self, unknowns: &[Unknown], build_track: BuildTrack) -> Vec<f64> {
        self.solve_to_tolerance(TOLERANCE, unknowns, build_track)
    }

    /// The value of one number, nearest to its present one, that meets the goals exactly. Where
    /// none does, the value that comes nearest. It costs many solves, so `draw` should be cheap.
    pub fn solve_exactly(&self, unknowns: Unknown, build_track: BuildTrack) -> f64 {
        let Limit { min, max, .. } = unknowns.parameter.limit;
        let restarts = (0..=RESTART_INTERVALS)
            .map(|step| min.lerp(max, f64::from(step) / f64::from(RESTART_INTERVALS)));
        let solutions = [unknowns.value].into_iter().chain(restarts).map(|value| {
            let value =
                self.solve_to_tolerance(0.0, &[Unknown { value, ..unknowns }], build_track)[0];
            let readings = build_track(&[value]).and_then(|segments| self.measure_goals(&segments));
            let miss = readings.map_or(f64::INFINITY, |readings| {
                readings.into_iter().map(|reading| self.scaled_residual(reading).abs()).sum()
            });
            ([(miss / EXACT_TOLERANCE).floor(), (value - unknowns.value).abs()], value)
        });
        let best = solutions.min_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal));
        best.map_or(unknowns.value, |(_, value)| value)
    }

    fn solve_to_tolerance(
        &self,
        tolerance: f64,
        unknowns: &[Unknown],
        build_track: BuildTrack,
    ) -> Vec<f64> {
        let unscaled = |scaled: &[f64]| {
            let unscale = |(unknown, value): (&Unknown, &f64)| {
                unknown.parameter.limit.clamp(rounded(value * unknown_scale(unknown), 6))
            };
            unknowns.iter().zip(scaled).map(unscale).collect::<Vec<f64>>()
        };
        let bounds = |unknown: &Unknown| {
            [unknown.parameter.limit.min, unknown.parameter.limit.max]
                .map(|bound| bound / unknown_scale(unknown))
        };
        let residuals = |scaled: &[f64]| {
            Some(
                self.measure_goals(&build_track(&unscaled(scaled))?)?
                    .into_iter()
                    .map(|reading| self.scaled_residual(reading))
                    .collect(),
            )
        };
        let start = unknowns.iter().map(|unknown| unknown.value / unknown_scale(unknown)).collect();
        unscaled(&least_squares(
            start,
            &unknowns.iter().map(bounds).collect::<Vec<_>>(),
            tolerance,
            residuals,
        ))
    }

    pub fn not_met_error(&self, (goal, best): MissedGoal) -> GoalNotMet {
        GoalNotMet { goal, best, asked: self.targets[&goal] }
    }
}

/// The goal that the solver missed by the most.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("{}", tr!(
    "the goals cannot all be met: at best the {goal} is {has}, and not {asked}; free more numbers, or change the goals",
    goal = label("parameter", goal.name()),
    has = goal.format_value(*best),
    asked = goal.format_value(*asked)
))]
pub struct GoalNotMet {
    pub goal: Goal,
    pub best: f64,
    pub asked: f64,
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Solves for some of the elevation and the length of one segment after a level start.
    fn with_solver<T>(goals: &[(Goal, f64)], solve: impl FnOnce(GoalSolver) -> T) -> T {
        let entry_state = &EntryState::at_start(&Coaster::default());
        let start = entry_state.entry.frame.position.y;
        let above = |&(goal, target): &(Goal, f64)| {
            (goal, if goal == Goal::Height { start + target } else { target })
        };
        let targets = &goals.iter().map(above).collect();
        solve(GoalSolver { park: &Park::default(), entry_state, targets })
    }

    fn unknown(unit: Unit, max: f64, value: f64) -> Unknown {
        Unknown { parameter: Parameter::new(unit, -max..=max, 0.0), value }
    }

    #[test]
    fn an_arc_is_found_from_its_pitch_and_its_rise() {
        let unknowns = [unknown(Unit::Degrees, 90.0, 10.0), unknown(Unit::Metres, 500.0, 10.0)];
        let found = with_solver(&[(Goal::Pitch, 60.0), (Goal::Height, 15.0)], |solver| {
            solver.solve(&unknowns, &|x| Some(vec![Segment::new(x[0], 0.0, 0.0, x[1])]))
        });
        // It rises by r·(1 − cos 60°), so its radius is 30 m.
        let length = 30.0 * 60f64.to_radians();
        assert!((found[0] - 60.0).abs() < 0.01 && (found[1] - length).abs() < 0.01, "{found:?}");
    }

    #[test]
    fn one_number_gets_the_solution_that_is_nearest_to_its_value() {
        for (from, expected) in [(50.0, 30.0), (130.0, 150.0)] {
            let found = with_solver(&[(Goal::Pitch, 30.0)], |solver| {
                let build_track = |x: &[f64]| Some(vec![Segment::new(x[0], 0.0, 0.0, 20.0)]);
                solver.solve_exactly(unknown(Unit::Degrees, 170.0, from), &build_track)
            });
            assert_eq!(found, expected);
        }
    }
}
