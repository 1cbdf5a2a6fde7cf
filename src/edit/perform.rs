//! The change that each kind of edit makes to the rows themselves.

use std::ops::Range;

use super::back_spike::add_back_spike;

use super::definition::{ChangedRows, Edit};
use super::drag::drag;
use super::error::EditError;
use super::in_place::{follow_ground, keep_unchanged};
use super::pin::set_pin;
use super::put_element::put_element;
use super::reshape;
use super::solve_elements::{has_unfrozen_elements, solve_element, solve_elements};
use super::solve_segments::{frees_numbered_fields, frees_segment_fields, solve_segments};
use super::transform::{retype, set_segments, sync_values, transform};
use super::unfold_closure::unfold_closure;
use super::whole_rows::{
    drop_stored_shapes, insert_rows, modify_in_place, move_rows, set_frozen, set_label,
};
use crate::build::Keep;
use crate::elements::{Blueprint, adopt_solved_values, mirror_and_scale};
use crate::limits::SizeLimit;
use crate::parameters::Values;
use crate::park::{Coaster, Element, Goals, Park, Row, Settings, Start};
use crate::track::{Rebaser, Segment, SegmentKind};

/// An element that is mirrored, banked or given a drive keeps its shape to within this fraction of
/// its length.
const SAME_SHAPE: Keep = Keep::Shape(0.02);
/// An element that is scaled, by way of its g, gets its size to within this fraction.
const SCALED_SHAPE: Keep = Keep::Shape(0.1);

pub(super) fn perform(
    edit: &Edit,
    park: &Park,
    coaster: &mut Coaster,
) -> Result<ChangedRows, EditError> {
    let changed = |rows, keep| Ok(ChangedRows { rows, keep });
    let finished = |rows| changed(rows, Keep::Nothing);
    match edit {
        Edit::Insert { at, rows } => {
            SizeLimit::Segments
                .check(coaster.segment_count() + rows.iter().flat_map(Row::segments).count())?;
            let first = coaster.cut_at(*at);
            insert_rows(coaster, first, rows);
            drop_stored_shapes(&mut coaster.rows[first..first + rows.len()]);
            finished(first..first + rows.len())
        }
        Edit::Remove(segments) => {
            let rows = coaster.isolate(segments);
            coaster.rows.drain(rows.clone());
            finished(rows.start..rows.start)
        }
        Edit::Move { segments, by } => finished(move_rows(coaster, segments, *by)?),
        Edit::Build { segments, blueprint, values } => {
            finished(put_element(coaster, segments, blueprint, values)?)
        }
        Edit::Rebuild(segments) => {
            let (row, _) = coaster.row_at(segments.start).ok_or(EditError::NotAnElement)?;
            coaster.rows[row].element_mut().ok_or(EditError::NotAnElement)?.stored = None;
            finished(row..row + 1)
        }
        Edit::RebuildAll => {
            drop_stored_shapes(&mut coaster.rows);
            finished(0..coaster.rows_before_closure())
        }
        Edit::Label(segment, label) => finished(set_label(coaster, *segment, label.as_deref())?),
        Edit::SeatPitch(segment, keys) => {
            let rows = coaster.rows_containing(&(*segment..segment + 1));
            coaster.rows[rows.clone()].iter_mut().for_each(|row| row.seat_pitch.clone_from(keys));
            finished(rows)
        }
        Edit::Pin(segment, request) => match coaster.row_at(*segment) {
            Some((row, _)) => finished(set_pin(coaster, row, request)?),
            None => finished(0..0),
        },
        Edit::Drag(segment, offset) => {
            match coaster.row_at(*segment).filter(|_| coaster.rows_before_closure() > 0) {
                Some((row, _)) => finished(drag(park, coaster, row, *offset)?),
                None => finished(0..0),
            }
        }
        Edit::Solve(segments, goals) => {
            let rows = coaster.rows_containing(segments);
            adopt_solved_values(&mut coaster.rows[rows]);
            solve_goals(park, coaster, segments, goals)
        }
        Edit::Set { first, segments } => {
            changed(set_segments(coaster, *first, segments), SAME_SHAPE)
        }
        Edit::Mirror(segments) => {
            let mirrored = |_: &Blueprint, mut values: Values| {
                values.mirror();
                Some(values)
            };
            let rows = transform(
                coaster,
                segments,
                |segment| mirror_and_scale(&segment, -1.0, 1.0),
                mirrored,
            );
            let start = coaster.joint(coaster.first_segment(rows.start))?;
            let rebaser = &mut Rebaser::new(start.mirrored(), start);
            coaster.rows[rows.clone()].iter_mut().for_each(|row| row.rebase(0, rebaser));
            sync_values(park, coaster, rows.clone(), |_, _, _| {})?;
            changed(rows, SAME_SHAPE)
        }
        Edit::Scale(segments, factor) => {
            let scaled = |blueprint: &Blueprint, values| blueprint.scaled(&values, *factor);
            let rows = transform(
                coaster,
                segments,
                |segment| mirror_and_scale(&segment, 1.0, *factor),
                scaled,
            );
            sync_values(park, coaster, rows.clone(), |blueprint, values, measured| {
                blueprint.sync_heights(values, measured);
                Blueprint::sync_forces(values, measured);
            })?;
            changed(rows, SCALED_SHAPE)
        }
        Edit::Retype(segments, kind) => changed(retype(coaster, segments, *kind), SAME_SHAPE),
        Edit::SetDriveProgram(segments, drive_program) => {
            let set = |segment: &mut Segment| {
                if segment.kind != SegmentKind::Normal {
                    segment.drive_program = *drive_program;
                }
            };
            changed(
                modify_in_place(coaster, segments, set, |overlay, new| overlay.drives = new.drives),
                Keep::EXACT,
            )
        }
        Edit::Tunnel(segments, is_on) => {
            let set = |segment: &mut Segment| segment.is_in_tunnel = *is_on;
            changed(
                modify_in_place(coaster, segments, set, |overlay, new| {
                    overlay.tunnels = new.tunnels
                }),
                Keep::EXACT,
            )
        }
        Edit::Bank(segments, lateral) => {
            changed(reshape::bank(coaster, segments, *lateral)?, SAME_SHAPE)
        }
        Edit::Reverse(segments) => finished(reshape::reverse(coaster, segments)),
        Edit::Split(segments, parts) => finished(reshape::split(coaster, segments, *parts)?),
        Edit::Merge(segments) => finished(reshape::merge(coaster, segments)?),
        Edit::BreakUp(segments) => finished(coaster.break_up(coaster.rows_containing(segments))),
        Edit::UnfoldClosure => Ok(unfold_closure(park, coaster)),
        Edit::Freeze(segments) => finished(set_frozen(coaster, segments, true)),
        Edit::Thaw(segments) => {
            changed(set_frozen(coaster, segments, false), Keep::NothingRedundant)
        }
        Edit::BackSpike { at, height, slope } => {
            let first_row = coaster.cut_at(*at);
            if first_row > 0 {
                let start = coaster.joint(coaster.first_segment(first_row))?;
                coaster.settings.start =
                    Start { position: start.position, attitude: start.attitude() };
                coaster.rows.drain(..first_row);
            }
            finished(add_back_spike(coaster, *height, *slope))
        }
        Edit::Settings(settings) => apply_settings(park, coaster, settings),
    }
}

fn solve_goals(
    park: &Park,
    coaster: &mut Coaster,
    segments: &Range<usize>,
    goals: &Goals,
) -> Result<ChangedRows, EditError> {
    let row = coaster
        .row_at(segments.start)
        .filter(|(_, span)| span == segments && !frees_numbered_fields(goals));
    if let Some((row, _)) = row
        && let Some(element) = coaster.rows[row].element()
    {
        let solved = solve_element(park, coaster, row, element, goals)?;
        coaster.rows[row] = Row::from(solved).replacing(&coaster.rows[row..=row]);
        return Ok(ChangedRows { rows: row..row + 1, keep: Keep::EXACT });
    }
    let mut isolated = coaster.clone();
    let rows = isolated.isolate(segments);
    if has_unfrozen_elements(&isolated.rows[rows.clone()]) && !frees_segment_fields(goals) {
        solve_elements(park, &mut isolated, rows.clone(), goals)?;
        *coaster = isolated;
        return Ok(ChangedRows { rows, keep: Keep::Nothing });
    }
    let solved = solve_segments(park, coaster, segments, goals)?;
    Ok(ChangedRows { rows: set_segments(coaster, segments.start, &solved), keep: SAME_SHAPE })
}

fn apply_settings(
    park: &Park,
    coaster: &mut Coaster,
    settings: &Settings,
) -> Result<ChangedRows, EditError> {
    settings.validate()?;
    let old_path = coaster.exact_path()?;
    let old = std::mem::replace(&mut coaster.settings, settings.clone());
    let [before, now] =
        [old.start, settings.start].map(|start| (start.attitude.pitch, start.attitude.bank));
    if old.start == settings.start || before != now || coaster.next_pin(0).is_some() {
        return Ok(ChangedRows { rows: 0..0, keep: Keep::Nothing });
    }
    follow_ground((park, &old_path), park, coaster)?;
    let has_goals = |element: &Element| !element.spec.controls.goals.targets.is_empty();
    if coaster.rows.iter().filter_map(Row::element).any(has_goals) {
        sync_values(park, coaster, 0..coaster.rows_before_closure(), |_, _, _| {})?;
    }
    Ok(ChangedRows { rows: 0..coaster.rows.len(), keep: keep_unchanged(coaster) })
}
