//! Solving the numbers of several elements together, for goals at the end of the last.

use std::ops::Range;

use super::error::EditError;
use crate::build::build_in_place;
use crate::elements::{Blueprint, BuildContext, BuildError, FreeNumber};
use crate::layout::{Chain, Link, Precision};
use crate::parameters::{Slot, Values};
use crate::park::{Coaster, Element, Goals, Park, Pin, Row};
use crate::shaping::{EntryState, GoalSolver};
use crate::text::excerpt;

/// About the metres to within which the goals are met.
const TOLERANCE: f64 = 0.002;

/// A number of the element in one of the rows.
struct RowSlot {
    row: usize,
    slot: Slot,
}

fn unfrozen_element(row: &Row) -> Option<&Element> {
    row.element().filter(|element| !element.is_frozen)
}

pub(super) fn has_unfrozen_elements(rows: &[Row]) -> bool {
    rows.iter().any(|row| unfrozen_element(row).is_some())
}

/// Solves the elements among the rows `range` for `goals`. They stay elements, and any plain
/// segments among them keep their shape.
pub(super) fn solve_elements(
    park: &Park,
    coaster: &mut Coaster,
    range: Range<usize>,
    goals: &Goals,
) -> Result<(), EditError> {
    let rows = &coaster.rows[range.clone()];
    if rows.iter().filter_map(unfrozen_element).count() > Pin::MAX_ROWS {
        return Err(EditError::TooManyElements { count: Pin::MAX_ROWS });
    }
    let entry_state = &EntryState::before_row(coaster, range.start)?;
    let free = free_numbers(rows, goals)?;
    let mut links = Vec::new();
    let mut state = entry_state.clone();
    for (index, row) in rows.iter().enumerate() {
        let own = free.iter().filter(|number| number.row == index);
        let unpinned = Row { pin: None, ..row.clone() };
        links.push(Link::new(
            &unpinned,
            &state.entry,
            own.map(|number| FreeNumber::unrestricted(number.slot.clone())).collect(),
        ));
        state = state.after(row.segments())?;
    }
    links.last_mut().into_iter().for_each(|last| last.targets.extend(&goals.targets));
    let alone = &park.before_any_row_of(coaster);
    let mut chain = Chain::new(alone, entry_state, links);
    chain.anchor_as_built().ok_or(BuildError::NoShape)?;
    let mut solved = chain
        .meet_goals(TOLERANCE, Precision::Full, build_in_place)
        .ok_or(BuildError::NoShape)?
        .rows;
    solved.iter_mut().zip(rows).for_each(|(new, old)| new.pin.clone_from(&old.pin));
    let solver = GoalSolver { park, entry_state, targets: &goals.targets };
    if let Some(miss) = solver.miss(&Vec::from_iter(solved.iter().flat_map(Row::segments).copied()))
    {
        return Err(solver.not_met_error(miss).into());
    }
    coaster.rows.splice(range, solved);
    Ok(())
}

/// Solves `element`, which is the coaster's `row`, for `goals`. The result has the solved numbers as
/// its own, and segments that meet the goals.
pub(super) fn solve_element(
    park: &Park,
    coaster: &Coaster,
    row: usize,
    element: &Element,
    goals: &Goals,
) -> Result<Element, EditError> {
    let (blueprint, mut values) = Blueprint::for_element(element);
    if !values.controls.goals.targets.is_empty() {
        return Err(EditError::HasOwnGoals);
    }
    let own_goals = std::mem::replace(&mut values.controls.goals, goals.clone());
    if goals.free.is_empty() {
        values.controls.goals.free.clone_from(&own_goals.free);
    }
    let goals = values.controls.goals.clone();
    let entry_state = &EntryState::before_row(coaster, row)?;
    let mut built = blueprint.build_at(&values, BuildContext { park, entry_state })?;
    let solver = GoalSolver { park, entry_state, targets: &goals.targets };
    if let Some(miss) = solver.miss(&built.segments) {
        return Err(solver.not_met_error(miss).into());
    }
    built.values.controls.goals = own_goals;
    element.overlay.apply(&mut built.segments);
    let spec = blueprint.written_spec(&Values::from_spec(&blueprint.parameters, &built.values));
    let solved = Element { spec, built, stored: None, ..element.clone() };

    // The solver held the shape's calibration still, so a build from its numbers may end a little way
    // off. If no numbers near them mend that, the row has to store the solver's segments.
    let mut polished = coaster.clone();
    polished.rows[row] = solved.clone().into();
    let is_polished =
        !element.is_frozen && solve_elements(park, &mut polished, row..row + 1, &goals).is_ok();
    Ok(polished.rows[row].element().filter(|_| is_polished).cloned().unwrap_or(solved))
}

/// The numbers that the solver may change. A name frees that number in each element that has it,
/// except in an element with goals of its own. By default, an element with a `to` keeps its height,
/// unless it is the last.
fn free_numbers(rows: &[Row], goals: &Goals) -> Result<Vec<RowSlot>, EditError> {
    let last = rows.iter().rposition(|row| unfrozen_element(row).is_some());
    let mut free = Vec::new();
    for (row, element) in
        rows.iter().enumerate().filter_map(|(at, row)| Some((at, unfrozen_element(row)?)))
    {
        let mut values = Blueprint::for_element(element).1;
        if !values.controls.goals.targets.is_empty() {
            continue;
        }
        let has_slot = |name: &&String| values.slots().iter().any(|slot| slot.name == **name);
        let named = Vec::from_iter(goals.free.iter().filter(has_slot).cloned());
        if named.is_empty() && !goals.free.is_empty() {
            continue;
        }
        values.controls.goals =
            Goals { targets: goals.targets.clone(), free: named, ..Goals::default() };
        let is_anchor = |slot: &Slot| {
            goals.free.is_empty() && Some(row) != last && values.is_derived(&slot.parameter)
        };
        let slots = values.free_slots()?.into_iter().filter(|slot| !is_anchor(slot));
        free.extend(slots.map(|slot| RowSlot { row, slot }));
    }
    let is_unknown = |name: &&String| free.iter().all(|number| number.slot.name != **name);
    match goals.free.iter().find(is_unknown) {
        Some(name) => Err(EditError::UnknownNumber { name: excerpt(name) }),
        None => Ok(free),
    }
}
