//! Elements as single rows of the table.

use std::ops::Range;

use super::Editor;
use crate::park::Role;
use crate::studio::ByAddress;

impl Editor {
    /// The segments that share a line of the table with this one.
    pub(crate) fn line_at(&self, row: usize) -> Range<usize> {
        let folded = self
            .coaster()
            .element_at(row)
            .filter(|(element, _)| !self.table.unfolded.contains(&ByAddress((*element).clone())));
        folded.map_or(row..row + 1, |(_, rows)| rows)
    }

    /// The segments of each line of the table.
    pub(crate) fn lines(&self) -> Vec<Range<usize>> {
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

    pub(crate) fn is_folded(&self, row: usize) -> bool {
        self.coaster()
            .element_at(row)
            .is_some_and(|(element, _)| !self.table.unfolded.contains(&ByAddress(element.clone())))
    }

    pub(crate) fn unfold(&mut self, row: usize) {
        if self.is_folded(row) {
            self.table.unfolded.extend(
                self.coaster().element_at(row).map(|(element, _)| ByAddress(element.clone())),
            );
        }
    }

    /// Moves the cursor by whole lines.
    pub(crate) fn move_by(&mut self, by: isize) {
        let lines = self.lines();
        let line = lines.partition_point(|line| line.end <= self.cursor.row);
        self.cursor.row =
            lines.get(super::cursor::shifted(line, by, lines.len())).map_or(0, |line| line.start);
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
