//! Giving back the very shape that a ride had, when its elements' values go back to what they were.
//!
//! To build it again would not do that: a closure is bent from where it was, and a ride that an
//! older release built comes out a little differently today.

use crate::design::{Blueprint, Parameter};
use crate::park::{Coaster, Park, Row};

/// Besides the first, so many of the latest states are kept.
const KEPT: usize = 8;

/// The states of one coaster through an unbroken run of changes to its elements' values.
#[derive(Default)]
pub(crate) struct ValueHistory {
    states: Vec<Coaster>,
    /// Of the document after the last of those changes.
    pub revision: u64,
}

impl ValueHistory {
    /// Notes a change to one coaster, and gives an earlier state that has its new values.
    pub fn follow(
        &mut self,
        revision: u64,
        old: &Park,
        new: &Park,
        index: usize,
    ) -> Option<Coaster> {
        let (before, after) = (old.coasters.get(index)?, &new.coasters[index]);
        let changes_values = pairs(before, after)
            .is_some_and(|mut rows| !rows.all(has_same_values))
            && *new == old.with_coaster(index, after.clone());
        if revision != self.revision || !changes_values {
            self.states.clear();
        }
        changes_values.then_some(())?;
        if self.states.len() > KEPT {
            self.states.remove(1);
        }
        self.states.push(before.clone());
        let is_same = |state: &&Coaster| {
            pairs(state, after).is_some_and(|mut rows| rows.all(has_same_values))
        };
        self.states.iter().find(is_same).cloned()
    }
}

/// The rows of two coasters, if those have the same settings and the same rows in the same order.
fn pairs<'a>(a: &'a Coaster, b: &'a Coaster) -> Option<impl Iterator<Item = (&'a Row, &'a Row)>> {
    let rows = a.rows[..a.own_rows()].iter().zip(&b.rows[..b.own_rows()]);
    let is_same_row = |(a, b): (&Row, &Row)| match (a.element(), b.element()) {
        (Some(first), Some(second)) => a.id == b.id && first.is_frozen == second.is_frozen,
        _ => a == b,
    };
    let are_alike = a.settings == b.settings
        && (a.rows.len(), a.own_rows()) == (b.rows.len(), b.own_rows())
        && rows.clone().all(is_same_row);
    are_alike.then_some(rows)
}

/// A value that only follows from another, as a `rise` does from a `to`, does not count.
fn has_same_values((a, b): (&Row, &Row)) -> bool {
    let Some((a, b)) = a.element().zip(b.element()).filter(|(a, b)| a.recipe != b.recipe) else {
        return true;
    };
    let [first, second] = [a, b].map(|element| Blueprint::of(element).1);
    let is_same = |((parameter, one), (_, other)): (&(Parameter, f64), &(Parameter, f64))| {
        one.total_cmp(other).is_eq()
            || (first.is_derived(parameter) && second.is_derived(parameter))
    };
    (&a.recipe.name, &a.recipe.controls) == (&b.recipe.name, &b.recipe.controls)
        && first.numbers.iter().zip(&second.numbers).all(is_same)
}
