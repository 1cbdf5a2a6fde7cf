//! Elements as single rows of the table.

use std::ops::Range;

use super::Editor;
use crate::park::Role;
use crate::studio::ByAddress;

impl Editor {
    /// The segments that share a line of the table with this one.
    pub(super) fn line_at(&self, row: usize) -> Range<usize> {
        let folded = self
            .coaster()
            .element_at(row)
            .filter(|(element, _)| !self.unfolded.contains(&ByAddress((*element).clone())));
        folded.map_or(row..row + 1, |(_, rows)| rows)
    }

    /// The segments of each line of the table.
    pub(super) fn lines(&self) -> Vec<Range<usize>> {
        let (pieces, mut lines, mut row) = (&self.coaster().pieces, Vec::new(), 0);
        while row < pieces.len() {
            let line = if matches!(pieces[row].role, Role::Element(_)) {
                self.line_at(row)
            } else {
                row..row + 1
            };
            row = line.end;
            lines.push(line);
        }
        lines
    }

    pub(super) fn is_folded(&self, row: usize) -> bool {
        self.coaster()
            .element_at(row)
            .is_some_and(|(element, _)| !self.unfolded.contains(&ByAddress(element.clone())))
    }

    pub(super) fn unfold(&mut self, row: usize) {
        if self.is_folded(row) {
            self.unfolded.extend(
                self.coaster().element_at(row).map(|(element, _)| ByAddress(element.clone())),
            );
        }
    }

    /// Moves the cursor by whole lines.
    pub(super) fn move_by(&mut self, by: isize) {
        let lines = self.lines();
        let line = lines.partition_point(|line| line.end <= self.cursor.row);
        self.cursor.row =
            lines.get(super::commands::shifted(line, by, lines.len())).map_or(0, |line| line.start);
    }

    /// Folded elements are selected whole.
    pub fn selection(&self) -> Range<usize> {
        let rows = self.cursor.selection(self.coaster().pieces.len());
        if rows.is_empty() {
            rows
        } else {
            self.line_at(rows.start).start..self.line_at(rows.end - 1).end
        }
    }
}
