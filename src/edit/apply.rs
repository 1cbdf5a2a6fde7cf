//! The steps that every edit goes through.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::definition::{ChangedRows, Edit};
use super::displacement::Displacement;
use super::drag;
use super::error::EditError;
use super::hold::{hold, hold_by_bending};
use super::perform::perform;
use super::pin::{bend_for_pins, keep_rows_after_pin, pin_miss, update_pinned_speeds};
use super::unchanged::no_op_range;
use crate::build::{BuildReport, Keep, Memo, build_closure, build_rows};
use crate::closure::{preview_closure, refit_route, reroute_if_worse};
use crate::elements::Blueprint;
use crate::park::{Closure, ClosurePlan, Coaster, Park, Pin, Row, RowId};
use crate::shaping::{EntryState, GoalSolver};
use crate::track::Segment;

pub struct EditResult {
    pub coaster: Coaster,
    /// The segments that the edit itself produced.
    pub segments: Range<usize>,
    /// How many other elements changed shape.
    pub rebuilt_count: usize,
    /// The segments that were bent to hold the rest in place.
    pub bent_segments: Range<usize>,
    /// How far the rows after the edit moved. It is zero if the coaster moved as a whole.
    pub displacement: Displacement,
    pub closure_replaced: bool,
    /// The metres by which a drag has missed its aim, if that is enough to see.
    pub drag_miss: Option<f64>,
    /// Whether the station moved to meet a drag or a pin.
    pub has_moved_station: bool,
    /// The names of the elements that became plain segments.
    pub broken_up: Vec<String>,
}

impl EditResult {
    fn new(coaster: Coaster, segments: Range<usize>) -> Self {
        Self {
            coaster,
            segments,
            rebuilt_count: 0,
            bent_segments: 0..0,
            displacement: Displacement::default(),
            closure_replaced: false,
            drag_miss: None,
            has_moved_station: false,
            broken_up: Vec::new(),
        }
    }
}

/// Applies `edit` to a copy of the park's coaster `index`. If `hold_rest`, the track after the edit
/// stays in place.
pub fn apply(
    park: &Park,
    index: usize,
    edit: &Edit,
    hold_rest: bool,
) -> Result<EditResult, EditError> {
    PendingEdit::new(park, index, edit, hold_rest)?.finish(park, index)
}

/// An edit whose closure is still to be built, which can take longer than all the rest.
pub struct PendingEdit {
    result: EditResult,
    memo: Memo,
    /// What to keep of the closure. `None` if it needs no building.
    closure_keep: Option<Keep>,
    /// Whether the closure may take another way if it has findings. While the track is dragged, it must not jump.
    may_reroute: bool,
}

/// A closure whose length changes by more than this fraction, unbidden, has taken another way.
const REROUTED_FRACTION: f64 = 0.1;

impl PendingEdit {
    /// The coaster that `finish` will most likely return. `None` if the old closure does not fit.
    pub fn preview(&self, park: &Park) -> Option<Coaster> {
        match self.closure_keep {
            Some(Keep::Nothing) => preview_closure(park, &self.result.coaster),
            _ => Some(self.result.coaster.clone()),
        }
    }

    pub fn finish(mut self, park: &Park, index: usize) -> Result<EditResult, EditError> {
        let old = &park.coasters[index];
        let closure_length = |coaster: &Coaster| {
            coaster
                .closure()
                .map(|row| row.segments().iter().map(|segment| segment.length).sum::<f64>())
        };
        if let Some(keep) = self.closure_keep {
            let new = &mut self.result.coaster;
            let before = new.clone();
            build_closure(park, new, &mut self.memo, keep)?;
            let is_changed =
                new.closure().map(Row::segments) != before.closure().map(Row::segments);
            let may_reroute = self.may_reroute && keep == Keep::Nothing && is_changed;
            let rerouted = may_reroute.then(|| reroute_if_worse(park, index, new)).flatten();
            let has_other_length = || {
                let lengths = closure_length(new).zip(closure_length(&before));
                lengths.is_some_and(|(new, old)| (new / old - 1.0).abs() > REROUTED_FRACTION)
                    && preview_closure(park, &before)
                        .is_none_or(|bent| closure_length(&bent) != closure_length(new))
            };
            self.result.closure_replaced = rerouted.is_some() || has_other_length();
            if let Some(rerouted) = rerouted {
                *new = rerouted;
            }
        }
        self.result.coaster.exact_path()?;
        refuse_if_piece_is_broken_up(old, &self.result.coaster)?;
        Ok(EditResult { broken_up: broken_up(old, &self.result.coaster), ..self.result })
    }

    pub fn new(park: &Park, index: usize, edit: &Edit, hold_rest: bool) -> Result<Self, EditError> {
        let old = match edit {
            // A shuttle has no closure.
            Edit::BackSpike { .. } => &park.coasters[index].without_closure(),
            _ => &park.coasters[index],
        };
        if let Some(segments) = no_op_range(edit, old) {
            let result = EditResult::new(old.clone(), segments);
            return Ok(Self {
                result,
                memo: Memo::default(),
                closure_keep: None,
                may_reroute: false,
            });
        }
        let rebuilds_all = matches!(edit, Edit::RebuildAll);
        let mut memo = if rebuilds_all { Memo::default() } else { Memo::of_coaster(park, index) };
        let old_path = old.exact_path()?;
        let mut new = old.clone();
        let changed = perform(edit, park, &mut new)?;
        // The number of rows after the edit stays the same, whatever is bent before them.
        let rows_after = new.rows.len() - changed.rows.end;
        let changed_closure = old.closure().is_some_and(|closure| new.closure() != Some(closure));
        build_edited_rows(park, &mut new, edit, &changed, &mut memo)?;
        let mut segments = new.segments_of(changed.rows.clone());
        let is_drag = matches!(edit, Edit::Drag(..));
        // Whatever a branch is like, the way back ends at its switch.
        let is_in_branch = old_path.pieces().switches.iter().any(|switch| {
            let branch = old_path.segments_in(&(switch.entry.end..switch.dead_end));
            (branch.start..=branch.end).contains(&segments.start)
        });
        // A later pin on a whole frame holds the rest by itself. A circuit with no closure has nothing to take up a drag's rounding.
        let hold_rest = !is_in_branch
            && match is_drag {
                true => old_path.is_closed() && old.closure().is_none(),
                false => {
                    hold_rest
                        && !new.rows[changed.rows.start..]
                            .iter()
                            .filter_map(|row| row.pin.as_deref())
                            .any(Pin::holds_frame)
                }
            };
        let bent = match hold_rest {
            true if is_drag => hold_by_bending(&old_path, &mut new, &mut segments)?,
            true => hold(park, &old_path, &mut new, &mut segments, &mut memo)?,
            false => 0..0,
        };
        // From here on, the segments are still those of the old coaster.
        let untouched = segments.end.max(bent.end);
        let old_start = old_path.joint(old.segment_count() - (new.segment_count() - untouched));
        new.rebase_from(untouched, old_start)?;

        let is_still_closed =
            bent.is_empty() && old_path.is_closed() && new.exact_path()?.is_closed();
        // If the edit left the circuit closed and no closure could mend it, building must not open
        // it.
        let keeps_place = hold_rest
            || (is_still_closed
                && !rebuilds_all
                && ((changed_closure && !is_drag) || new.closure().is_none()));
        let first_later = match bent.is_empty() {
            true => new.rows.len() - rows_after,
            false => new.rows_containing(&bent).start.min(new.rows.len() - rows_after),
        };
        let later_keep = if keeps_place { Keep::EXACT } else { Keep::Nothing };
        let later = first_later..new.rows.len();
        build_rows(park, &mut new, later, &mut memo, |_| later_keep)?;
        if new.next_pin(0).is_some() || old.next_pin(0).is_some() {
            settle_pins(park, &mut new, edit, &changed, &mut memo)?;
            if !rebuilds_all && !matches!(edit, Edit::Settings(_)) {
                keep_rows_after_pin(
                    park,
                    old,
                    &mut new,
                    changed.rows.end.saturating_sub(1).max(changed.rows.start),
                    &mut memo,
                )?;
            }
            // A pin changes the rows before the edit too.
            segments = new.segments_of(
                changed.rows.start.min(new.rows.len())..changed.rows.end.min(new.rows.len()),
            );
        }
        let mut drag_miss = None;
        if let Edit::Drag(segment, offset) = edit
            && let Some((row, _)) = old.row_at(*segment)
        {
            refit_closure(park, &mut new);
            segments = new.segments_of(row..row + 1);
            drag_miss = drag::miss(old, &new, row, *offset)?;
        }
        if changed_closure
            && is_still_closed
            && !matches!(edit, Edit::BreakUp(_) | Edit::UnfoldClosure | Edit::Drag(..))
        {
            restore_closure(old, &mut new)?;
        }
        let moves_whole_coaster = matches!(edit, Edit::Settings(_)) && !changed.rows.is_empty();
        let (closure_keep, displacement) = match moves_whole_coaster {
            true => (changed.keep, Displacement::default()),
            false => (later_keep, Displacement::between(old, &new)),
        };
        let result = EditResult {
            rebuilt_count: count_reshaped(old, &new, &new.rows_containing(&segments), rebuilds_all),
            bent_segments: bent,
            drag_miss,
            has_moved_station: matches!(edit, Edit::Drag(..) | Edit::Pin(..))
                && new.settings.start != old.settings.start,
            displacement,
            ..EditResult::new(new, segments)
        };
        Ok(Self { result, memo, closure_keep: Some(closure_keep), may_reroute: !is_drag })
    }
}

/// Does what the build cannot for the pins of a `coaster` that has had `edit`, and refuses a new pin that is not met.
fn settle_pins(
    park: &Park,
    coaster: &mut Coaster,
    edit: &Edit,
    changed: &ChangedRows,
    memo: &mut Memo,
) -> Result<(), EditError> {
    let is_new_pin = matches!(edit, Edit::Pin(..));
    bend_for_pins(park, coaster, changed.rows.clone(), is_new_pin, memo)?;
    if is_new_pin
        && !changed.rows.is_empty()
        && let Some(miss) = pin_miss(park, coaster, changed.rows.start)
    {
        return Err(EditError::PinNotMet { miss: miss.describe(coaster, changed.rows.start) });
    }
    if update_pinned_speeds(coaster, changed.rows.start) {
        build_rows(park, coaster, changed.rows.start..coaster.rows.len(), memo, |_| Keep::Nothing)?;
    }
    Ok(())
}

/// Writes into the closure's route the numbers with which it fits the other rows.
fn refit_closure(park: &Park, coaster: &mut Coaster) {
    if let Some(ClosurePlan::Route(route)) =
        coaster.closure().and_then(Row::closure).map(|own| &own.plan)
        && let Some(fitted) = refit_route(park, &coaster.without_closure(), route)
        && let Some(closure) = coaster.rows.last_mut().and_then(Row::closure_mut)
    {
        closure.plan = fitted.plan;
    }
}

/// Builds the rows that `edit` has `changed`.
fn build_edited_rows(
    park: &Park,
    coaster: &mut Coaster,
    edit: &Edit,
    changed: &ChangedRows,
    memo: &mut Memo,
) -> Result<(), EditError> {
    let is_asked_for = matches!(edit, Edit::Build { .. } | Edit::Rebuild(_));
    // A frozen row has the shape that the edit has given it, unless it is yet to be built.
    let gives_shapes =
        !is_asked_for && !matches!(edit, Edit::Solve(..) | Edit::Move { .. } | Edit::Drag(..));
    let keep_of = |row: &Row| match row.element() {
        Some(element) if element.is_frozen && gives_shapes => Keep::EXACT,
        _ => changed.keep,
    };
    let keeps = Vec::from_iter(coaster.rows.iter().map(keep_of));
    // The memo may have an earlier release's shape, from the lock.
    let memo = if matches!(edit, Edit::Rebuild(_)) { &mut Memo::default() } else { memo };
    let report = build_rows(park, coaster, changed.rows.clone(), memo, |row| keeps[row])?;
    if is_asked_for {
        refuse_if_unbuildable(park, coaster, changed.rows.start, report)?;
    }
    Ok(())
}

/// Refuses an element that the user has just asked for, if it has no shape, or misses its size or a goal.
fn refuse_if_unbuildable(
    park: &Park,
    coaster: &Coaster,
    row: usize,
    report: BuildReport,
) -> Result<(), EditError> {
    if let Some((_, error)) = report.failures.into_iter().next() {
        return Err(error.into());
    }
    let Some(element) =
        coaster.rows[row].element().filter(|element| element.built.warning.is_some())
    else {
        return Ok(());
    };
    let values = Blueprint::for_element(element).1;
    if let Some(error) = element.built.warning.and_then(|warning| values.size_error(warning)) {
        return Err(error.into());
    }
    let entry_state = &EntryState::before_row(coaster, row)?;
    let solver = GoalSolver { park, entry_state, targets: &element.spec.controls.goals.targets };
    solver
        .miss(&element.built.segments)
        .map_or(Ok(()), |miss| Err(solver.not_met_error(miss).into()))
}

/// How many elements have visibly changed shape. The `edited` rows count only if `counts_edited`.
fn count_reshaped(
    old: &Coaster,
    new: &Coaster,
    edited: &Range<usize>,
    counts_edited: bool,
) -> usize {
    /// The least change of a segment's length that counts, in metres.
    const MIN_CHANGE: f64 = 0.01;
    let old_rows = BTreeMap::from_iter(old.rows.iter().map(|row| (row.id, row.segments())));
    let is_reshaped = |(index, row): &(usize, &Row)| {
        let differs = |old: &&[Segment]| {
            old.len() != row.segments().len()
                || old
                    .iter()
                    .zip(row.segments())
                    .any(|(a, b)| (a.length - b.length).abs() > MIN_CHANGE)
        };
        (counts_edited || !edited.contains(index))
            && row.element().is_some()
            && old_rows.get(&row.id).is_some_and(differs)
    };
    new.rows.iter().enumerate().filter(is_reshaped).count()
}

/// Makes the last segments the closure again, after an edit to them that left their line alone,
/// such as to a brake's strength.
fn restore_closure(old: &Coaster, new: &mut Coaster) -> Result<(), EditError> {
    let (first, Some(closure)) = (old.closure_start(), old.closure()) else { return Ok(()) };
    let is_whole = new.closure().is_some_and(|row| row.id == closure.id);
    if !is_whole && new.segment_count() == old.segment_count() {
        let row = new.cut_at(first);
        let segments = new.rows.drain(row..).flat_map(|row| row.segments().to_vec()).collect();
        let restored = Closure::from_segments(segments, new.joint(first)?);
        new.rows.push(Row::from(restored).replacing(std::slice::from_ref(closure)));
    }
    Ok(())
}

fn refuse_if_piece_is_broken_up(old: &Coaster, new: &Coaster) -> Result<(), EditError> {
    // The number of pieces that are elements, and of segments of pieces that are not.
    let counts = |coaster: &Coaster| {
        let pieces = coaster
            .rows
            .iter()
            .filter(|row| row.segments().iter().any(Segment::is_in_moving_piece));
        let whole = pieces.clone().filter(|row| row.element().is_some()).count();
        (whole, pieces.count() - whole)
    };
    let ((old_whole, old_loose), (new_whole, new_loose)) = (counts(old), counts(new));
    if new_whole < old_whole && new_loose > old_loose {
        Err(EditError::BreaksPiece)
    } else {
        Ok(())
    }
}

fn broken_up(old: &Coaster, new: &Coaster) -> Vec<String> {
    let elements: BTreeSet<RowId> =
        old.rows.iter().filter(|row| row.element().is_some()).map(|row| row.id).collect();
    let plain_rows =
        new.rows.iter().filter(|row| row.element().is_none() && elements.contains(&row.id));
    let plain_rows: BTreeSet<RowId> = plain_rows.map(|row| row.id).collect();
    let names = old.rows.iter().filter(|row| plain_rows.contains(&row.id)).filter_map(Row::element);
    names.map(|element| element.spec.name.clone()).collect()
}
