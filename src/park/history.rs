//! Undo and redo, stored as invertible changes.

use std::mem;

use super::{Coaster, Park, Piece, Settings};

/// Applying a change to the park turns it into its own inverse.
#[derive(Debug)]
struct Change {
    coaster: usize,
    settings: Settings,
    /// `pieces` takes the place of the `replaced` pieces from `first` on.
    first: usize,
    replaced: usize,
    pieces: Vec<Piece>,
}

impl Change {
    /// The least change from one coaster to another.
    fn between(coaster: usize, old: &Coaster, mut new: Coaster) -> Self {
        let same = |(a, b): &(&Piece, &Piece)| a == b;
        let first = old.pieces.iter().zip(&new.pieces).take_while(same).count();
        let (old_rest, new_rest) = (&old.pieces[first..], &new.pieces[first..]);
        let tail = old_rest.iter().rev().zip(new_rest.iter().rev()).take_while(same).count();
        let pieces = new.pieces.drain(first..new.pieces.len() - tail).collect();
        Self { coaster, settings: new.settings, first, replaced: old_rest.len() - tail, pieces }
    }

    fn apply(&mut self, park: &mut Park) {
        let coaster = &mut park.coasters[self.coaster];
        mem::swap(&mut coaster.settings, &mut self.settings);
        let range = self.first..self.first + mem::replace(&mut self.replaced, self.pieces.len());
        self.pieces = coaster.pieces.splice(range, mem::take(&mut self.pieces)).collect();
    }
}

#[derive(Debug)]
struct Step<Cursor> {
    change: Change,
    revision: u64,
    before: Cursor,
    after: Cursor,
}

/// The changes made to a park, each with where the user was before and after it.
#[derive(Debug)]
pub struct History<Cursor> {
    steps: Vec<Step<Cursor>>,
    /// How many of the steps are in the park; the rest can be redone.
    applied: usize,
    latest_revision: u64,
}

impl<Cursor> Default for History<Cursor> {
    fn default() -> Self {
        Self { steps: Vec::new(), applied: 0, latest_revision: 0 }
    }
}

impl<Cursor: Copy> History<Cursor> {
    /// Names the park's state: undoing back to a state gives its revision again.
    pub fn revision(&self) -> u64 {
        self.steps[..self.applied].last().map_or(0, |step| step.revision)
    }

    /// Puts `new` in the place of a coaster, as one step. Changing nothing is no step.
    pub fn commit(&mut self, park: &mut Park, coaster: usize, new: Coaster, cursors: [Cursor; 2]) {
        if park.coasters[coaster] == new {
            return;
        }
        let mut change = Change::between(coaster, &park.coasters[coaster], new);
        change.apply(park);
        self.latest_revision += 1;
        self.steps.truncate(self.applied);
        let [before, after] = cursors;
        self.steps.push(Step { change, revision: self.latest_revision, before, after });
        self.applied += 1;
    }

    pub fn undo(&mut self, park: &mut Park) -> Option<Cursor> {
        self.applied = self.applied.checked_sub(1)?;
        let step = &mut self.steps[self.applied];
        step.change.apply(park);
        Some(step.before)
    }

    pub fn redo(&mut self, park: &mut Park) -> Option<Cursor> {
        let step = self.steps.get_mut(self.applied)?;
        step.change.apply(park);
        self.applied += 1;
        Some(step.after)
    }
}
