//! One ride of a park: a list of rows, which is also a list of segments.
//!
//! Users and scripts count in segments, so most methods here take segment indices.

use std::ops::Range;

use super::closure::Closure;
use super::pin::Pin;
use super::row::{Element, Row, RowId};
use super::settings::Settings;
use crate::track::{CentreLine, Frame, PathError, Rebaser, Segment, SegmentKind};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Coaster {
    pub settings: Settings,
    pub rows: Vec<Row>,
}

impl Coaster {
    pub fn from_segments(segments: impl IntoIterator<Item = Segment>) -> Self {
        Self { rows: segments.into_iter().map(Row::from).collect(), ..Self::default() }
    }

    /// A new coaster: a platform, with the settings that a park file's coaster has by default.
    pub fn starter() -> Self {
        let rows = vec![Segment::straight(20.0, SegmentKind::Platform).into()];
        Self { settings: Settings::usual(), rows }
    }

    pub fn segments(&self) -> impl Iterator<Item = &Segment> + Clone {
        self.rows.iter().flat_map(Row::segments)
    }

    pub fn segment_count(&self) -> usize {
        self.first_segment(self.rows.len())
    }

    pub fn segment(&self, index: usize) -> Segment {
        *self.segments().nth(index).expect("the coaster has the segment")
    }

    /// The index of a row's first segment. For one past the last row, it is the number of segments.
    pub fn first_segment(&self, row: usize) -> usize {
        self.rows[..row].iter().map(|row| row.segments().len()).sum()
    }

    pub fn segments_of(&self, rows: Range<usize>) -> Range<usize> {
        self.first_segment(rows.start)..self.first_segment(rows.end)
    }

    /// Each row with the indices of its segments.
    pub fn row_spans(&self) -> impl Iterator<Item = (&Row, Range<usize>)> + Clone {
        self.rows.iter().scan(0, |first, row| {
            let start = std::mem::replace(first, *first + row.segments().len());
            Some((row, start..*first))
        })
    }

    /// The index of the row that a segment is part of, and that row's segments.
    pub fn row_at(&self, segment: usize) -> Option<(usize, Range<usize>)> {
        self.row_spans().map(|(_, span)| span).enumerate().find(|(_, span)| span.contains(&segment))
    }

    /// The indices of the rows that some segments are part of.
    pub fn rows_containing(&self, segments: &Range<usize>) -> Range<usize> {
        let first = self.row_spans().take_while(|(_, span)| span.end <= segments.start).count();
        first..self.row_spans().take_while(|(_, span)| span.start < segments.end).count().max(first)
    }

    pub fn find_row(&self, id: RowId) -> Option<(&Row, Range<usize>)> {
        self.row_spans().find(|(row, _)| row.id == id)
    }

    /// The segments of the row with this label, in any letter case.
    pub fn find_label(&self, label: &str) -> Option<Range<usize>> {
        let has_label = |row: &Row| {
            row.label.as_ref().is_some_and(|own| own.to_lowercase() == label.to_lowercase())
        };
        self.row_spans().find(|(row, _)| has_label(row)).map(|(_, span)| span)
    }

    /// The element that a segment is part of, and its segments.
    pub fn element_at(&self, segment: usize) -> Option<(&Element, Range<usize>)> {
        let (row, span) = self.row_at(segment)?;
        Some((self.rows[row].element()?, span))
    }

    pub fn closure(&self) -> Option<&Row> {
        self.rows.last().filter(|row| row.is_closure())
    }

    /// The index of the first row after the last pin that comes before `row`, or 0 if there is none.
    pub fn row_after_last_pin(&self, row: usize) -> usize {
        self.rows[..row].iter().rposition(|row| row.pin.is_some()).map_or(0, |pinned| pinned + 1)
    }

    /// The rows that are solved for the pin of the row `pinned`: those back to the last pin, up to a limit.
    pub fn rows_for_pin(&self, pinned: usize) -> Range<usize> {
        self.row_after_last_pin(pinned).max((pinned + 1).saturating_sub(Pin::MAX_ROWS))..pinned + 1
    }

    /// The index of the first pinned row from `row` on.
    pub fn next_pin(&self, row: usize) -> Option<usize> {
        (row..self.rows.len()).find(|index| self.rows[*index].pin.is_some())
    }

    /// How many rows come before the closure.
    pub fn rows_before_closure(&self) -> usize {
        self.rows.len() - usize::from(self.closure().is_some())
    }

    /// The index of the closure's first segment, or the number of segments if there is no closure.
    pub fn closure_start(&self) -> usize {
        self.first_segment(self.rows_before_closure())
    }

    pub fn without_closure(&self) -> Self {
        Self {
            settings: self.settings.clone(),
            rows: self.rows[..self.rows_before_closure()].to_vec(),
        }
    }

    /// Makes a row start at `segment`, and returns that row's index. An element that spans the cut
    /// is broken up. Any part of the closure before the cut becomes plain segments.
    pub fn cut_at(&mut self, segment: usize) -> usize {
        let Some((index, span)) = self.row_at(segment) else {
            self.break_up_closure();
            return self.rows.len();
        };
        let offset = segment - span.start;
        if offset > 0 {
            let whole = self.rows[index].clone();
            self.break_up(index..index + 1);
            if whole.is_closure()
                && let Ok(start) = self.joint(segment)
            {
                let rest = Closure::from_segments(whole.segments()[offset..].to_vec(), start);
                // The label and the comments go with what is still the closure.
                self.rows[index] = Row { id: whole.id, ..whole.segments()[0].into() };
                self.rows
                    .splice(index + offset.., [Row::from(rest).replacing(&[whole.with_new_id()])]);
            }
        }
        index + offset
    }

    /// Turns the closure, if there is one, into plain segments.
    pub fn break_up_closure(&mut self) {
        self.break_up(self.rows_before_closure()..self.rows.len());
    }

    /// Gives the closure the label and the comments of the one that `old` has.
    pub fn take_over_closure_of(&mut self, old: &Self) {
        if let Some((old, new)) =
            old.closure().zip(self.rows.last_mut().filter(|row| row.is_closure()))
        {
            *new = new.clone().replacing(std::slice::from_ref(old));
        }
    }

    /// Cuts rows so that `segments` are whole rows, none of them the closure. Returns their
    /// indices.
    pub fn isolate(&mut self, segments: &Range<usize>) -> Range<usize> {
        let end = self.cut_at(segments.end);
        if segments.is_empty() {
            return end..end;
        }
        let after = self.rows.len() - end;
        self.cut_at(segments.start)..self.rows.len() - after
    }

    /// Replaces `rows` with a row for each of their segments, and returns the new rows' indices.
    pub fn break_up(&mut self, rows: Range<usize>) -> Range<usize> {
        let plain: Vec<Row> =
            self.rows[rows.clone()].iter().flat_map(Row::to_segment_rows).collect();
        let new = rows.start..rows.start + plain.len();
        self.rows.splice(rows, plain);
        new
    }

    /// Gives mutable access to `segments`. Any element or closure among them is broken up first.
    pub fn segments_mut(&mut self, segments: Range<usize>) -> impl Iterator<Item = &mut Segment> {
        let rows = self.isolate(&segments);
        let rows = self.break_up(rows);
        self.rows[rows].iter_mut().flat_map(Row::segments_mut)
    }

    /// Replaces each segment from `first` on with the corresponding list in `pieces`. Elements and
    /// the closure stay single rows.
    pub fn replace_segments(&mut self, first: usize, pieces: Vec<Vec<Segment>>) {
        let segments = first..first + pieces.len();
        let rows = self.rows_containing(&segments);
        let mut pieces = pieces.into_iter();
        let mut indices = self.first_segment(rows.start)..;
        let mut new = Vec::new();
        for row in &self.rows[rows.clone()] {
            let replaced = row.segments().iter().zip(&mut indices).flat_map(|(old, index)| {
                let replacement = segments.contains(&index).then(|| pieces.next()).flatten();
                replacement.unwrap_or_else(|| vec![*old])
            });
            new.extend(row.with_segments(replaced.collect()));
        }
        self.rows.splice(rows, new);
    }

    /// The exact frame at which a segment starts, whatever follows it.
    pub fn joint(&self, segment: usize) -> Result<Frame, PathError> {
        let before = self.segments().take(segment);
        Ok(CentreLine::exact(self.settings.start.frame(), before, 0.0)?.end())
    }

    /// The frame at which the first platform starts, or the coaster if it has none.
    pub fn station(&self) -> Option<Frame> {
        let platform = self.segments().position(|segment| segment.kind == SegmentKind::Platform);
        self.joint(platform.unwrap_or(0)).ok()
    }

    /// Keeps the shape of the segments from `first` on, which were laid from `old_start`, now that
    /// the track before them has changed.
    pub fn rebase_from(&mut self, first: usize, old_start: Frame) -> Result<(), PathError> {
        let Some((row, span)) = self.row_at(first) else { return Ok(()) };
        let new_start = self.joint(first)?;
        if new_start != old_start {
            let rebaser = &mut Rebaser::new(old_start, new_start);
            self.rows[row].rebase(first - span.start, rebaser);
            self.rows[row + 1..].iter_mut().for_each(|row| row.rebase(0, rebaser));
        }
        Ok(())
    }

    pub fn path(&self) -> Result<CentreLine, PathError> {
        CentreLine::new(self.settings.start.frame(), self.segments(), self.settings.shaping)
    }

    /// The stretches of the coaster's `path` that run in a tunnel.
    pub fn tunnels(&self, path: &CentreLine) -> Vec<Range<f64>> {
        let mut tunnels: Vec<Range<usize>> = Vec::new();
        let is_bored = |segment: &Segment| segment.is_in_tunnel && !segment.is_in_moving_piece();
        for (index, _) in self.segments().enumerate().filter(|(_, segment)| is_bored(segment)) {
            match tunnels.last_mut().filter(|last| last.end == index) {
                Some(last) => last.end += 1,
                None => tunnels.push(index..index + 1),
            }
        }
        tunnels.into_iter().map(|segments| path.stretch(segments)).collect()
    }

    /// The centre line without smoothing, which is quicker to compute than `path`.
    pub fn exact_path(&self) -> Result<CentreLine, PathError> {
        let heartline = self.settings.shaping.heartline;
        CentreLine::exact(self.settings.start.frame(), self.segments(), heartline)
    }
}
