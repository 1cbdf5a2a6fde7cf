//! A row that does not end where its pin says, and what keeps it from that.

use super::finding::{CheckContext, Finding, FindingDetail, MAX_FINDINGS_PER_KIND, PinMiss};
use crate::elements::{Blueprint, FreeNumber};
use crate::i18n::{label, tr};
use crate::parameters::Values;
use crate::park::{Coaster, Goal, Park, Row};
use crate::shaping::{EntryState, GoalSolver};
use crate::track::Frame;

/// The most limits that a message names.
const MAX_LIMITS: usize = 3;
/// A number within this many of its units of an end of its range is at its limit.
const AT_LIMIT: f64 = 0.02;

impl PinMiss {
    /// How the coaster's `row`, which ends at `end`, misses its pin. `None` if it has none, or meets it.
    pub fn of_row(park: &Park, coaster: &Coaster, row: usize, end: &Frame) -> Option<Self> {
        let targets = &coaster.rows[row].pin.as_ref()?.targets;
        let (goal, actual) = if targets.contains_key(&Goal::Speed) {
            let entry_state = &EntryState::before_row(coaster, row).ok()?;
            GoalSolver { park, entry_state, targets }.miss(coaster.rows[row].segments())?
        } else {
            let measured = targets.keys().filter_map(|goal| {
                Some((*goal, goal.measure(end, |point| park.ground_height(point))?))
            });
            let size = |(goal, actual): &(Goal, f64)| goal.residual(*actual, targets[goal]).abs();
            measured
                .filter(|(goal, actual)| !goal.is_met(*actual, targets[goal]))
                .max_by(|a, b| size(a).total_cmp(&size(b)))?
        };
        Some(Self { goal, actual })
    }

    /// Says by how much the pin of the coaster's `row` is missed, and what limits it.
    pub fn describe(self, coaster: &Coaster, row: usize) -> String {
        let Self { goal, actual } = self;
        let asked = coaster.rows[row]
            .pin
            .as_ref()
            .and_then(|pin| pin.targets.get(&goal).copied())
            .unwrap_or(actual);
        tr!(
            "its {goal} is {has} at best, which is {miss} from {asked}. {limits}",
            goal = label("parameter", goal.name()),
            has = goal.format_value(actual),
            miss = goal.format_value(goal.difference(actual, asked).abs()),
            asked = goal.format_value(asked),
            limits = describe_limits(coaster, &coaster.rows[coaster.rows_for_pin(row)])
        )
    }
}

/// Says what keeps `rows` from bending further.
pub(crate) fn describe_limits(coaster: &Coaster, rows: &[Row]) -> String {
    let mut limits = Vec::new();
    let mut free_count = 0;
    for (row, element) in rows.iter().rev().filter_map(|row| Some((row.title()?, row.element()?))) {
        if element.is_frozen {
            limits.push(tr!("{row} is frozen", row));
            continue;
        }
        let (blueprint, solved) = Blueprint::for_element(element);
        let goals = &element.spec.controls.goals;

        limits.extend(
            goals.fixed.iter().map(|name| {
                tr!("the {name} of {row} is fixed", name = label("parameter", name), row)
            }),
        );
        let written = Values::from_spec(&blueprint.parameters, &element.spec);
        for FreeNumber { slot, range, unit } in
            blueprint.free_numbers(&written, &coaster.settings.train)
        {
            free_count += 1;
            let value = solved
                .find_slot(&slot.name)
                .ok()
                .and_then(|own| own.value)
                .filter(|value| Some(*value) != slot.value);
            let is_at = |end: f64| value.is_some_and(|value| (value - end).abs() < AT_LIMIT * unit);
            limits.extend(is_at(range[0]).then(|| {
                tr!(
                    "the {name} of {row} can be no less",
                    name = label("parameter", &slot.name),
                    row
                )
            }));
            limits.extend(is_at(range[1]).then(|| {
                tr!(
                    "the {name} of {row} can be no more",
                    name = label("parameter", &slot.name),
                    row
                )
            }));
        }
    }
    limits.truncate(MAX_LIMITS);
    match (limits.is_empty(), free_count) {
        (false, _) => tr!("What limits it: {limits}.", limits = limits.join("; ")),
        (true, 0) => tr!("No row since the last pin has a free number."),
        (true, _) => tr!(
            "The rows since the last pin cannot move it that way; put a turn or a straight among them."
        ),
    }
}

pub(super) fn find(context: CheckContext) -> Vec<Finding> {
    let coaster = context.coaster();
    let finding = |(index, (_, segments)): (usize, (&Row, std::ops::Range<usize>))| {
        let miss =
            PinMiss::of_row(context.park, coaster, index, &context.path().joint(segments.end))?;
        let stretch = context.path().stretch(segments.clone());
        let mut finding =
            Finding::new(FindingDetail::Pin(miss), context, stretch.clone(), stretch.end - 0.01);
        finding.place.segments = segments;
        Some(finding)
    };
    coaster.row_spans().enumerate().filter_map(finding).take(MAX_FINDINGS_PER_KIND).collect()
}
