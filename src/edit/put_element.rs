//! Adding an element, or giving one new values.

use std::ops::Range;

use super::error::EditError;
use crate::elements::{Blueprint, forget_last_set};
use crate::parameters::{Slot, Values};
use crate::park::{Built, Coaster, Element, Overlay, Row};

/// Puts an element, which is yet to be built, in the place of `segments`.
pub(super) fn put_element(
    coaster: &mut Coaster,
    segments: &Range<usize>,
    blueprint: &Blueprint,
    values: &Values,
) -> Result<Range<usize>, EditError> {
    let rows = coaster.isolate(segments);
    let pinned = coaster.next_pin(rows.start);
    let old: Vec<Row> = coaster.rows.drain(rows.clone()).collect();
    let replaced = match &old[..] {
        [only] => only.element(),
        _ => None,
    };
    let mut element = match replaced.filter(|old| Blueprint::of(old).is_same_as(blueprint)) {
        Some(old) => {
            let mut element = old.clone();
            element.set_values(&with_changes_marked(old, values, pinned.is_some())?);
            element
        }
        None => {
            let old_segments = Vec::from_iter(old.iter().flat_map(Row::segments).copied());
            let overlay =
                Overlay { tunnels: Overlay::of(&old_segments).tunnels, drives: Vec::new() };
            Element {
                overlay,
                is_frozen: replaced.is_some_and(|old| old.is_frozen),
                ..blueprint.element(values)
            }
        }
    };
    let is_marked = !element.spec.controls.goals.set_last.is_empty();
    element.stored = None;
    element.built = Built::default();
    coaster.rows.insert(rows.start, Row::from(element).replacing(&old));
    // Only the last change before a pin is held against it, or the pin would soon have nothing to work with.
    if let Some(pinned) = coaster.next_pin(rows.start).filter(|_| is_marked) {
        let others = coaster.rows_for_pin(pinned).filter(|other| *other != rows.start);
        others.for_each(|other| forget_last_set(&mut coaster.rows[other]));
    }
    Ok(rows.start..rows.start + 1)
}

/// `values`, with the numbers that differ from the old element's marked as set last, if its goals or a later pin
/// would change them back.
fn with_changes_marked(
    old: &Element,
    values: &Values,
    is_before_pin: bool,
) -> Result<Values, EditError> {
    let mut values = values.clone();
    values.controls.goals.set_last.clear();
    let before = Blueprint::for_element(old).1.slots();
    let after = values.slots();
    let has_goals = !values.controls.goals.targets.is_empty();
    if (has_goals || is_before_pin) && before.len() == after.len() {
        let free = if has_goals { values.free_slots()? } else { Vec::new() };
        let is_solved = |slot: &Slot| {
            (is_before_pin && slot.is_continuous()) || free.iter().any(|own| own.name == slot.name)
        };
        let changed = after
            .into_iter()
            .zip(before)
            .filter(|(new, old)| new.value != old.value && is_solved(new));
        values.controls.goals.set_last = changed.map(|(new, _)| new.name).collect();
    }
    Ok(values)
}
