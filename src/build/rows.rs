//! Building a coaster's rows in order.

use std::ops::Range;
use std::sync::Arc;

use super::digest::Prefix;
use super::element::build_element;
use super::keep::{Keep, difference};
use super::memo::Memo;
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

/// Builds the elements among `rows`. The rows before those must be built already.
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
    let mut report = BuildReport::default();
    if coaster.rows[rows.clone()].iter().all(|row| row.element().is_none()) {
        return Ok(report);
    }
    let alone = &park.with_only(Coaster { settings: coaster.settings.clone(), rows: Vec::new() });
    let platform_row = platform_row(&coaster.rows);
    let at_start = EntryState::from_settings(&coaster.settings, platform_row, Conditions::NOMINAL);
    let tracker = &mut EntryTracker::new(at_start);
    let mut prefix = Prefix::new(alone, 0, platform_row);
    let mut start = coaster.settings.start.frame();
    let mut segment_count = 0;
    let mut length = 0.0;
    let mut rebaser: Option<Rebaser> = None;
    for index in 0..rows.end {
        let old_row = coaster.rows[index].clone();
        let rebaser_at_start = rebaser;
        rebaser.iter_mut().for_each(|rebaser| coaster.rows[index].rebase(0, rebaser));
        if let Some(old) = coaster.rows[index].element().filter(|_| index >= rows.start) {
            let report = &mut report;
            let mut builder =
                RowBuilder { alone, coaster, index, start, prefix, tracker, memo, report };
            let new = builder.build_keeping(old, keep(index))?;
            if !old.built.segments.is_empty() && new.built.segments != old.built.segments {
                let rest = rebaser.insert(rebaser_at_start.unwrap_or(Rebaser::new(start, start)));
                rest.replace(old_row.segments(), &new.built.segments);
            }
            if new != *old {
                coaster.rows[index].content = RowContent::Element(Arc::new(new));
            }
        }
        let row = &coaster.rows[index];
        let line = CentreLine::exact(start, row.segments(), 0.0)
            .map_err(|error| PathError { segment: segment_count + error.segment, ..error })?;
        length += line.length();
        (SizeLimit::TrackKilometres.check_metres(length))
            .and(SizeLimit::Segments.check(segment_count + row.segments().len()))
            .map_err(|exceeded| PathError { segment: segment_count, problem: exceeded.into() })?;
        segment_count += row.segments().len();
        start = line.end();
        prefix = prefix.after(row);
        if index + 1 == coaster.rows_before_closure() {
            break;
        }
    }
    Ok(report)
}

/// One element's place in a coaster whose earlier rows are built.
struct RowBuilder<'a> {
    alone: &'a Park,
    coaster: &'a Coaster,
    index: usize,
    start: Frame,
    prefix: Prefix,
    /// The train is simulated only as far as a row that the memo lacks.
    tracker: &'a mut EntryTracker,
    memo: &'a mut Memo,
    report: &'a mut BuildReport,
}

impl RowBuilder<'_> {
    fn context(&mut self) -> Result<BuildContext<'_>, PathError> {
        Ok(BuildContext {
            park: self.alone,
            entry_state: self.tracker.advance_to(self.coaster, self.index)?,
        })
    }

    /// The element with what its design builds.
    fn build_design(&mut self, element: Element) -> Result<Element, PathError> {
        let key = self.prefix.element_key(&element);
        let mut built = match self.memo.get(key, self.alone, self.start) {
            Some(built) => built.clone(),
            None => {
                let context = self.context()?;
                let (built, error) = match build_stored(&element, context) {
                    Some(built) => (built, None),
                    None => build_element(&element, context),
                };
                self.report.failures.extend(error.map(|error| (self.index, error)));
                self.memo.add(key, &built, self.alone, self.start);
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
            keep => keep,
        };
        let start = self.start;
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
            self.report.mismatched.push(self.index);
        }
        let shape = match is_acceptable(&new) {
            true if !new.is_frozen || stored_for_its_values(&new).is_some() => return Ok(new),
            true => {
                self.report.newly_frozen.push(self.index);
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
        let is_far =
            difference(&fresh.built.segments, &old.built.segments, self.start) > MISMATCH_FRACTION;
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
