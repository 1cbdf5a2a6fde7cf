//! Rows that have been built already, under their keys.

use std::collections::HashMap;

use super::digest::{Prefix, ground_digest};
use crate::elements::platform_row;
use crate::park::{Built, Park, RowContent};
use crate::track::{CentreLine, Frame};

#[derive(Clone, Debug, PartialEq)]
pub struct MemoEntry {
    /// The digest of the row, and of all that comes before it.
    pub key: u64,
    /// The digest of the ground round the row, or 0 if that had no say.
    pub ground: u64,
    pub built: Built,
}

#[derive(Clone, Debug, Default)]
pub struct Memo {
    entries: Vec<MemoEntry>,
    indices: HashMap<u64, Vec<usize>>,
}

/// The digest of the ground that has a say in a row which starts at `start`. `None` if the row's
/// segments are not valid there.
fn ground_under(park: &Park, built: &Built, start: Frame) -> Option<u64> {
    let line = CentreLine::exact(start, &built.segments, 0.0).ok()?;
    let ground = built.ground_reach.map_or(0, |reach| ground_digest(park, &line, reach));
    (!built.segments.is_empty()).then_some(ground)
}

impl Memo {
    /// The rows of a park that is built.
    pub fn of_park(park: &Park) -> Self {
        let mut memo = Self::default();
        (0..park.coasters.len()).for_each(|index| memo.add_coaster(park, index));
        memo
    }

    /// The rows of one coaster of a park that is built.
    pub fn of_coaster(park: &Park, index: usize) -> Self {
        let mut memo = Self::default();
        memo.add_coaster(park, index);
        memo
    }

    fn add_coaster(&mut self, park: &Park, index: usize) {
        let coaster = &park.coasters[index];
        let Some(last) = coaster.rows.iter().rposition(|row| row.built().is_some()) else { return };
        let Ok(path) = coaster.exact_path() else { return };
        let mut prefix = Prefix::new(park, index, platform_row(&coaster.rows));
        let pins = (0..coaster.rows.len()).filter(|row| coaster.rows[*row].pin.is_some());
        let mut pinned_rows = pins.map(|pinned| coaster.rows_for_pin(pinned)).peekable();
        let mut pinned_keys = Vec::new().into_iter();
        for (index, (row, span)) in coaster.row_spans().enumerate().take(last + 1) {
            let start = path.joint(span.start);
            if let Some(rows) = pinned_rows.next_if(|rows| rows.start == index) {
                pinned_keys = Vec::from_iter(prefix.pinned_keys(&coaster.rows[rows])).into_iter();
            }
            let pinned_key = pinned_keys.next();
            match &row.content {
                RowContent::Segment(_) => {}
                RowContent::Element(element) => {
                    let solved_key = pinned_key.filter(|_| element.built.follows_pin);
                    self.add(
                        solved_key.unwrap_or_else(|| prefix.element_key(element)),
                        &element.built,
                        park,
                        start,
                    )
                }
                RowContent::Closure(closure) => {
                    let key =
                        prefix.closure_key(closure, &park.with_only(coaster.without_closure()));
                    self.add(key, &closure.built, park, start)
                }
            }
            prefix = prefix.after(row);
        }
    }

    /// The entries, in the order in which they were added.
    pub fn entries(&self) -> &[MemoEntry] {
        &self.entries
    }

    /// Adds an entry, unless there is one for the same row on the same ground.
    pub fn insert(&mut self, entry: MemoEntry) {
        let indices = self.indices.entry(entry.key).or_default();
        if indices.iter().all(|index| self.entries[*index].ground != entry.ground) {
            indices.push(self.entries.len());
            self.entries.push(entry);
        }
    }

    pub(super) fn add(&mut self, key: u64, built: &Built, park: &Park, start: Frame) {
        if let Some(ground) = ground_under(park, built, start) {
            self.insert(MemoEntry { key, ground, built: built.clone() });
        }
    }

    pub(super) fn get(&self, key: u64, park: &Park, start: Frame) -> Option<&Built> {
        let mut entries = self.indices.get(&key)?.iter().map(|index| &self.entries[*index]);
        let entry =
            entries.find(|entry| ground_under(park, &entry.built, start) == Some(entry.ground));
        entry.map(|entry| &entry.built)
    }
}

impl Extend<MemoEntry> for Memo {
    fn extend<T: IntoIterator<Item = MemoEntry>>(&mut self, entries: T) {
        entries.into_iter().for_each(|entry| self.insert(entry));
    }
}
