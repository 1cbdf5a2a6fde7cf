//! Building a coaster's rows in order.

use std::ops::Range;
use std::sync::Arc;

use super::digest::Prefix;
use super::element::build_element;
use super::keep::{Keep, difference};
use super::memo::Memo;
use super::pins::meet_pin;
use super::stored::{build_stored, measure_warning, store, stored_for_its_values};
use crate::closure::solve_closure;
use crate::elements::{Blueprint, BuildContext, BuildError, platform_row};
use crate::limits::SizeLimit;
use crate::park::{Closure, Coaster, Conditions, Element, Park, Row, RowContent};
use crate::shaping::{EntryState, EntryTracker};
use crate::track::{CentreLine, Frame, PathError, Rebaser};

/// A fixed shape that is further than this fraction of its length from what its values build was
/// not built from those values.
const MISMATCH_FRACTION: f64 = 0.03;

#[derive(Default)]
pub struct BuildReport {
    /// The rows that could only be built approximately, and why.
    pub failures: Vec<(usize, BuildError)>,
    /// The rows that were to keep everything, and whose shapes are far from what their values say.
    pub mismatched: Vec<usize>,
    /// The frozen rows that had no stored shape for their values, and have been given one.
    pub newly_frozen: Vec<usize>,
}

/// Builds all of a coaster, which is to stand in `park`.
pub fn build_coaster(
    park: &Park,
    coaster: &mut Coaster,
    memo: &mut Memo,
    keep: Keep,
) -> Result<BuildReport, PathError> {
    let report = build_rows(park, coaster, 0..coaster.rows.len(), memo, |_| keep)?;
    build_closure(park, coaster, memo, keep)?;
    Ok(report)
}

/// Builds the elements among `rows`, and any earlier ones that a pin among them changes. The rows before those
/// must be built already.
///
/// Where an element had another shape before, the plain segments after it are rewritten if that is
/// needed to keep theirs.
pub fn build_rows(
    park: &Park,
    coaster: &mut Coaster,
    rows: Range<usize>,
    memo: &mut Memo,
    keep: impl Fn(usize) -> Keep,
) -> Result<BuildReport, PathError> {
    let first = first_row_to_build(coaster, &rows);
    let end = rows.end.min(coaster.rows_before_closure());
    if coaster.rows[first..rows.end].iter().all(|row| row.element().is_none()) {
        return Ok(BuildReport::default());
    }
    let alone = &park.before_any_row_of(coaster);
    let platform_row = platform_row(&coaster.rows);
    let at_start = EntryState::from_settings(&coaster.settings, platform_row, Conditions::NOMINAL);
    let place = RowStart {
        prefix: Prefix::new(alone, 0, platform_row),
        start: coaster.settings.start.frame(),
        segment_count: 0,
        length: 0.0,
    };
    let mut walk = Walk {
        alone,
        memo,
        tracker: EntryTracker::new(at_start),
        place,
        rebaser: None,
        report: BuildReport::default(),
    };
    let pins = (first..end).filter(|row| coaster.rows[*row].pin.is_some());
    let mut pinned_rows =
        Vec::from_iter(pins.map(|pinned| coaster.rows_for_pin(pinned))).into_iter().peekable();
    let mut index = 0;
    while index < end {
        if let Some(pinned) = pinned_rows.next_if(|rows| rows.start == index) {
            index = pinned.end;
            // The pin holds these rows in place, so only a frozen one has a shape to keep.
            let keeps = |row: &Row, index| {
                row.element().is_some_and(|own| own.is_frozen) && rows.contains(&index)
            };
            walk.build_to_pin(coaster, pinned, |row, index| {
                if keeps(row, index) { keep(index) } else { Keep::Nothing }
            })?;
            continue;
        }
        if index >= first {
            walk.build_row(
                coaster,
                index,
                if index >= rows.start { keep(index) } else { Keep::Nothing },
            )?;
        }
        walk.place.advance(&coaster.rows[index])?;
        index += 1;
    }
    Ok(walk.report)
}

/// The first row that changes when `rows` are built: an earlier one if a pin reaches back to it, or did.
fn first_row_to_build(coaster: &Coaster, rows: &Range<usize>) -> usize {
    let pinned = coaster.next_pin(rows.start).filter(|pinned| rows.contains(pinned));
    let first =
        pinned.map_or(rows.start, |pinned| coaster.rows_for_pin(pinned).start.min(rows.start));
    let has_followed_pin =
        |row: &usize| coaster.rows[*row].built().is_some_and(|built| built.follows_pin);
    let mut earlier = coaster.row_after_last_pin(first)..first;
    earlier
        .find(has_followed_pin)
        .filter(|_| pinned.is_some() || rows.end == coaster.rows.len())
        .unwrap_or(first)
}

/// Where a row starts.
#[derive(Clone, Copy)]
struct RowStart {
    prefix: Prefix,
    start: Frame,
    segment_count: usize,
    length: f64,
}

impl RowStart {
    /// Moves to the end of a built `row`, and checks the size limits.
    fn advance(&mut self, row: &Row) -> Result<(), PathError> {
        let line = CentreLine::exact(self.start, row.segments(), 0.0)
            .map_err(|error| PathError { segment: self.segment_count + error.segment, ..error })?;
        self.length += line.length();
        (SizeLimit::TrackKilometres.check_metres(self.length))
            .and(SizeLimit::Segments.check(self.segment_count + row.segments().len()))
            .map_err(|exceeded| PathError {
                segment: self.segment_count,
                problem: exceeded.into(),
            })?;
        self.segment_count += row.segments().len();
        self.start = line.end();
        self.prefix = self.prefix.after(row);
        Ok(())
    }
}

/// The way through a coaster's rows.
struct Walk<'a> {
    alone: &'a Park,
    memo: &'a mut Memo,
    /// The train is simulated only as far as a row that the memo lacks.
    tracker: EntryTracker,
    place: RowStart,
    /// It is set once a row has got another shape.
    rebaser: Option<Rebaser>,
    report: BuildReport,
}

impl Walk<'_> {
    /// Rebases a row, or puts `new` in its place, and keeps the rebaser in step.
    fn replace_row(
        &mut self,
        row: &mut Row,
        new: impl FnOnce(&mut Self, &Row) -> Result<Option<Element>, PathError>,
    ) -> Result<(), PathError> {
        let old_row = row.clone();
        let rebaser_at_start = self.rebaser;
        self.rebaser.iter_mut().for_each(|rebaser| row.rebase(0, rebaser));
        let Some(new) = new(self, row)? else { return Ok(()) };
        if !row.segments().is_empty() && new.built.segments != row.segments() {
            let start = self.place.start;
            let rest = self.rebaser.insert(rebaser_at_start.unwrap_or(Rebaser::new(start, start)));
            rest.replace(old_row.segments(), &new.built.segments);
        }
        if Some(&new) != row.element() {
            row.content = RowContent::Element(Arc::new(new));
        }
        Ok(())
    }

    fn build_row(
        &mut self,
        coaster: &mut Coaster,
        index: usize,
        keep: Keep,
    ) -> Result<(), PathError> {
        let mut row = coaster.rows[index].clone();
        self.replace_row(&mut row, |walk, row| {
            row.element()
                .map(|old| RowBuilder { walk, coaster, index }.build_keeping(old, keep))
                .transpose()
        })?;
        coaster.rows[index] = row;
        Ok(())
    }

    /// `rows`, which start here, as the memo has them solved for their pin.
    fn recall_solved(&self, rows: &[Row]) -> Option<Vec<Row>> {
        let mut place = self.place;
        let recall = |(row, key): (&Row, u64)| {
            let mut row = row.clone();
            if let Some(element) = row.element_mut() {
                element.built = self.memo.get(key, self.alone, place.start)?.clone();
                element.built.values.controls.goals.clone_from(&element.spec.controls.goals);
            }
            place.advance(&row).ok().map(|()| row)
        };
        rows.iter().zip(self.place.prefix.pinned_keys(rows)).map(recall).collect()
    }

    /// Builds `rows`, which start here, so that they meet the pin of the last.
    fn build_to_pin(
        &mut self,
        coaster: &mut Coaster,
        rows: Range<usize>,
        keep: impl Fn(&Row, usize) -> Keep,
    ) -> Result<(), PathError> {
        let has_elements = coaster.rows[rows.clone()].iter().any(|row| row.element().is_some());
        let mut solved =
            has_elements.then(|| self.recall_solved(&coaster.rows[rows.clone()])).flatten();
        if solved.is_none() {
            let place = self.place;
            let old_rows = coaster.rows[rows.clone()].to_vec();
            let rebaser = self.rebaser;
            let entry_state = self.tracker.advance_to(coaster, rows.start)?.clone();
            let tracker = self.tracker.clone();
            for index in rows.clone() {
                self.build_row(coaster, index, keep(&coaster.rows[index], index))?;
                self.place.advance(&coaster.rows[index])?;
            }
            solved = has_elements
                .then(|| meet_pin(self.alone, &entry_state, &coaster.rows[rows.clone()]))
                .flatten();
            if solved.is_some() {
                self.place = place;
                self.tracker = tracker;
                self.rebaser = rebaser;
                coaster.rows[rows.clone()].clone_from_slice(&old_rows);
            }
        }
        let keys = self.place.prefix.pinned_keys(&coaster.rows[rows.clone()]);
        for ((row, new), key) in
            coaster.rows[rows].iter_mut().zip(solved.into_iter().flatten()).zip(keys)
        {
            self.replace_row(row, |_, _| Ok(new.element().cloned()))?;
            row.built().inspect(|built| self.memo.add(key, built, self.alone, self.place.start));
            self.place.advance(row)?;
        }
        Ok(())
    }
}

/// One element's place in a coaster whose earlier rows are built.
struct RowBuilder<'a, 'w> {
    walk: &'a mut Walk<'w>,
    coaster: &'a Coaster,
    index: usize,
}

impl RowBuilder<'_, '_> {
    fn context(&mut self) -> Result<BuildContext<'_>, PathError> {
        Ok(BuildContext {
            park: self.walk.alone,
            entry_state: self.walk.tracker.advance_to(self.coaster, self.index)?,
        })
    }

    /// The element with what its design builds.
    fn build_design(&mut self, element: Element) -> Result<Element, PathError> {
        let key = self.walk.place.prefix.element_key(&element);
        let mut built = match self.walk.memo.get(key, self.walk.alone, self.walk.place.start) {
            Some(built) => built.clone(),
            None => {
                let context = self.context()?;
                let (built, error) = match build_stored(&element, context) {
                    Some(built) => (built, None),
                    None => build_element(&element, context),
                };
                self.walk.report.failures.extend(error.map(|error| (self.index, error)));
                self.walk.memo.add(key, &built, self.walk.alone, self.walk.place.start);
                built
            }
        };
        built.values.controls.goals.clone_from(&element.spec.controls.goals);
        Ok(Element { built, ..element })
    }

    /// The element as its design builds it, or with its present shape stored if `keep` asks for that.
    fn build_keeping(&mut self, old: &Element, keep: Keep) -> Result<Element, PathError> {
        let keep = match keep {
            Keep::Shape(_) if old.is_frozen => Keep::EXACT,
            // A moving piece that was bent or cut would not work, and the way out of a branch must follow the way in.
            Keep::Shape(_)
                if Blueprint::by_name(&old.spec.name).is_some_and(|own| own.is_moving)
                    && !old.is_custom() =>
            {
                Keep::Nothing
            }
            keep => keep,
        };
        let start = self.walk.place.start;
        let is_acceptable = |new: &Element| {
            keep.accepts(&new.built.segments, &old.built.segments, start)
                && (keep != Keep::Everything || new.built.warning == old.built.warning)
        };
        let mut new = self.build_design(old.clone())?;
        if old.stored.is_some()
            && !old.is_frozen
            && (keep == Keep::NothingRedundant || !is_acceptable(&new))
        {
            let fresh = self.build_design(Element { stored: None, ..old.clone() })?;
            if keep != Keep::NothingRedundant || fresh.built.segments == new.built.segments {
                new = fresh;
            }
        }
        if keep == Keep::Everything && !old.is_frozen && self.is_mismatched(old, &new)? {
            self.walk.report.mismatched.push(self.index);
        }
        let shape = match is_acceptable(&new) {
            true if !new.is_frozen || stored_for_its_values(&new).is_some() => return Ok(new),
            true => {
                self.walk.report.newly_frozen.push(self.index);
                &new
            }
            false => old,
        };
        let context = self.context()?;
        let warning = match keep {
            Keep::Everything => old.built.warning,
            _ if old.is_frozen => None,
            _ => measure_warning(shape, context),
        };
        let stored = store(shape, warning, context);
        self.build_design(stored)
    }

    /// Whether the shape of `old` cannot have been built from its values, which give `fresh`.
    fn is_mismatched(&mut self, old: &Element, fresh: &Element) -> Result<bool, PathError> {
        let (blueprint, values) = Blueprint::for_element(old);
        let is_far = difference(&fresh.built.segments, &old.built.segments, self.walk.place.start)
            > MISMATCH_FRACTION;
        Ok(is_far
            && old.built.warning.is_none()
            && (!blueprint.depends_on_train(&values)
                || measure_warning(old, self.context()?).is_some()))
    }
}

/// Builds a coaster's closure, if it has one. Its other rows must be built. A closure that has
/// nothing to close, or no way to do it, is removed.
pub fn build_closure(
    park: &Park,
    coaster: &mut Coaster,
    memo: &mut Memo,
    keep: Keep,
) -> Result<(), PathError> {
    let Some(old) = coaster.closure().and_then(Row::closure) else { return Ok(()) };
    let alone = &park.with_only(coaster.without_closure());
    let open = &alone.coasters[0];
    let start = open.exact_path()?.end();
    let prefix =
        open.rows.iter().fold(Prefix::new(alone, 0, platform_row(&open.rows)), Prefix::after);
    let mut build = |closure: Closure| {
        let key = prefix.closure_key(&closure, alone);
        let built = memo
            .get(key, alone, start)
            .cloned()
            .or_else(|| Some(solve_closure(alone, &closure)?.built))?;
        memo.add(key, &built, alone, start);
        Some(Closure { built, ..closure })
    };
    let as_it_is = || Closure::from_segments(old.built.segments.clone(), start);
    let new = match keep {
        // An older file's closure is not bent, even if it no longer closes.
        Keep::Everything if !coaster.exact_path()?.is_closed() => {
            coaster.break_up_closure();
            return Ok(());
        }
        Keep::Nothing | Keep::NothingRedundant => build(old.clone()),
        _ => build(old.clone())
            .filter(|new| keep.accepts(&new.built.segments, &old.built.segments, start))
            .or_else(|| build(as_it_is())),
    };
    let is_changed = new.as_ref() != Some(old);
    let Some(mut row) = coaster.rows.pop() else { return Ok(()) };
    match new {
        Some(new) if is_changed => row.content = RowContent::Closure(Arc::new(new)),
        Some(_) => {}
        None => return Ok(()),
    }
    coaster.rows.push(row);
    Ok(())
}
