//! Edits that move, name or mark rows, and leave their shapes and values alone.

use std::collections::HashSet;
use std::ops::Range;

use super::error::EditError;
use crate::files::ron_text::Origin;
use crate::park::{Coaster, LabelError, Overlay, Row};
use crate::track::{Rebaser, Segment};

/// Inserts rows before the row `at`. A row that was cut keeps its label and its comments, and a copy
/// leaves them with its original. A pin holds one place, and stays behind.
pub(super) fn insert_rows(coaster: &mut Coaster, at: usize, rows: &[Row]) {
    let label_of = |row: &Row| row.label.as_ref().map(|label| label.to_lowercase());
    let place_of = |row: &Row| row.origin.node().map(|node| node.offset());
    let mut labels: HashSet<String> = coaster.rows.iter().filter_map(label_of).collect();
    let mut places: HashSet<usize> = coaster.rows.iter().filter_map(place_of).collect();
    let without_repeats = |row: &Row| {
        let mut row = Row { pin: None, ..row.clone() };
        if label_of(&row).is_some_and(|label| !labels.insert(label)) {
            row.label = None;
        }
        if place_of(&row).is_some_and(|place| !places.insert(place)) {
            row.origin = Origin::default();
        }
        row
    };
    coaster.rows.splice(at..at, rows.iter().map(without_repeats));
}

pub(super) fn set_frozen(
    coaster: &mut Coaster,
    segments: &Range<usize>,
    is_frozen: bool,
) -> Range<usize> {
    let rows = coaster.rows_containing(segments);
    let elements = coaster.rows[rows.clone()].iter_mut().filter_map(Row::element_mut);
    for element in elements {
        element.is_frozen = is_frozen;
        // A shape that was written by hand does not say what it was sized for.
        element.stored.take_if(|stored| !is_frozen && stored.values_digest.is_none());
    }
    rows
}

pub(super) fn drop_stored_shapes(rows: &mut [Row]) {
    let is_kept = |row: &&mut Row| {
        row.element().is_some_and(|element| element.stored.is_some() && !element.is_frozen)
    };
    rows.iter_mut()
        .filter(is_kept)
        .filter_map(Row::element_mut)
        .for_each(|element| element.stored = None);
}

pub(super) fn set_label(
    coaster: &mut Coaster,
    segment: usize,
    label: Option<&str>,
) -> Result<Range<usize>, EditError> {
    let Some((row, span)) = coaster.row_at(segment) else { return Ok(0..0) };
    let label = label.map(Row::check_label).transpose()?;
    if let Some(label) = &label
        && coaster.find_label(label).is_some_and(|other| other != span)
    {
        return Err(LabelError::Taken(label.to_string()).into());
    }
    coaster.rows[row].label = label;
    Ok(row..row + 1)
}

/// Applies a change that leaves the shapes of `segments` alone, and so breaks up no element. `record`
/// copies the change into a row's overlay, from the one that describes its new segments.
pub(super) fn modify_in_place(
    coaster: &mut Coaster,
    segments: &Range<usize>,
    change: impl Fn(&mut Segment),
    record: impl Fn(&mut Overlay, Overlay),
) -> Range<usize> {
    let rows = coaster.rows_containing(segments);
    let mut indices = coaster.first_segment(rows.start)..;
    for row in &mut coaster.rows[rows.clone()] {
        let own = row.segments_mut().iter_mut().zip(&mut indices);
        own.filter(|(_, index)| segments.contains(index)).for_each(|(segment, _)| change(segment));
        let new = Overlay::of(row.segments());
        if let Some(overlay) = row.overlay_mut() {
            record(overlay, new);
        }
    }
    rows
}

pub(super) fn move_rows(
    coaster: &mut Coaster,
    segments: &Range<usize>,
    by: isize,
) -> Result<Range<usize>, EditError> {
    let rows = coaster.rows_containing(segments);
    let movable = coaster.rows_before_closure();
    if rows.end > movable {
        return Err(EditError::ClosureStaysLast);
    }
    let distance = by.unsigned_abs().min(if by > 0 { movable - rows.end } else { rows.start });
    if distance == 0 {
        return Err(EditError::NothingToMovePast);
    }
    let all =
        if by > 0 { rows.start..rows.end + distance } else { rows.start - distance..rows.end };
    let path = coaster.exact_path()?;
    let middle = all.start + if by > 0 { rows.len() } else { distance };
    let old_starts = [middle, all.start].map(|row| path.joint(coaster.first_segment(row)));
    coaster.rows[all.clone()].rotate_left(middle - all.start);
    let middle = all.start + (all.end - middle);
    for (rows, old_start) in [all.start..middle, middle..all.end].into_iter().zip(old_starts) {
        let new_start = coaster.joint(coaster.first_segment(rows.start))?;
        let rebaser = &mut Rebaser::new(old_start, new_start);
        coaster.rows[rows].iter_mut().for_each(|row| row.rebase(0, rebaser));
    }
    Ok(all)
}
