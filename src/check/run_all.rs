//! Running every check on a park, or on one of its coasters.

use super::collision_index::CollisionIndex;
use super::finding::{CheckContext, Finding, MAX_FINDINGS_PER_KIND, Severity};
use super::{
    blocks, element, fixtures, force, ground, intersection, margin, open, pieces, pin, radius,
    scenery, setting, site, stall, support, train, walkways,
};
use crate::park::Park;
use crate::ride::{Margins, Run, SimulationError};
use crate::track::CentreLine;

/// The findings of one run of each coaster: errors first, and then in the order of the track.
#[cfg(feature = "unstable-internals")]
pub fn inspect(
    park: &Park,
    paths: &[CentreLine],
    runs: &[Result<Run, SimulationError>],
) -> Vec<Finding> {
    let collision_index = CollisionIndex::new(park, paths);
    let findings_of = |(index, run)| {
        nominal_findings(CheckContext { park, paths, index }, run, &collision_index, |other| {
            other >= index
        })
    };
    sorted(runs.iter().enumerate().flat_map(findings_of).collect())
}

/// The findings of every coaster, including those of the slow and the fast run. `cached` may hold a
/// coaster's findings from an earlier state of the park, without those that
/// `cross_coaster_findings` returns.
pub(super) fn inspect_with_margins<'a>(
    park: &Park,
    paths: &[CentreLine],
    runs: &[Result<Run, SimulationError>],
    margins: impl Fn(usize) -> Option<&'a Margins>,
    cached: &[Option<Vec<Finding>>],
) -> Vec<Finding> {
    let collision_index = CollisionIndex::new(park, paths);
    let findings_of = |(index, run): (usize, &Result<Run, SimulationError>)| {
        // A crossing of two coasters is reported once, by the first of them.
        let context = CheckContext { park, paths, index };
        let should_check = |other| other >= index;
        if let Some(Some(cached)) = cached.get(index) {
            return [
                cross_coaster_findings(context, &collision_index, should_check),
                cached.clone(),
            ]
            .concat();
        }
        let mut found = nominal_findings(context, run, &collision_index, should_check);
        if run.as_ref().is_ok_and(Run::completes) {
            found.extend(margin::find(context, margins(index), &found));
        }
        found
    };
    let settings =
        (0..runs.len()).flat_map(|index| setting::find(CheckContext { park, paths, index }));
    sorted(
        runs.iter()
            .enumerate()
            .flat_map(findings_of)
            .chain(settings)
            .chain(walkways::find_for_park(park, paths, &collision_index))
            .collect(),
    )
}

/// The findings that involve one coaster, for a search. The slow and the fast run are skipped if
/// there is an error already.
pub fn inspect_one(
    park: &Park,
    paths: &[CentreLine],
    index: usize,
    run: &Result<Run, SimulationError>,
) -> Vec<Finding> {
    let context = CheckContext { park, paths, index };
    let mut found = nominal_findings(context, run, &CollisionIndex::new(park, paths), |_| true);
    let has_no_errors = found.iter().all(|finding| finding.severity() == Severity::Warning);
    if has_no_errors {
        found.extend(margin::find(context, None, &found));
    }
    sorted(found)
}

/// The findings of a coaster that a change to another coaster may alter.
fn cross_coaster_findings(
    context: CheckContext,
    collision_index: &CollisionIndex,
    should_check: impl Fn(usize) -> bool,
) -> Vec<Finding> {
    let mut found = intersection::find(context, collision_index, &should_check);
    found.extend(fixtures::find(context, collision_index, should_check, &found));
    let breaches = site::find(context, &collision_index.polylines[context.index]);
    found.extend(support::find(context, collision_index, &breaches));
    found.extend(breaches);
    found.extend(walkways::find_low_track(
        context,
        &collision_index.polylines[context.index],
        &collision_index.scenery.grounds,
    ));
    found
}

fn nominal_findings(
    context: CheckContext,
    run: &Result<Run, SimulationError>,
    collision_index: &CollisionIndex,
    should_check: impl Fn(usize) -> bool,
) -> Vec<Finding> {
    let polyline = &collision_index.polylines[context.index];
    let kinds = [
        cross_coaster_findings(context, collision_index, should_check),
        ground::find(context, polyline),
        scenery::find(context, polyline, &collision_index.scenery),
        open::find(context)
            .into_iter()
            .filter(|_| !context.coaster().settings.is_shuttle())
            .collect(),
        stall::find(context, run).into_iter().collect(),
        run.as_ref().map(|run| force::find(context, run)).unwrap_or_default(),
        radius::find(context),
        pin::find(context),
        pieces::find(context),
        run.as_ref().map(|run| pieces::find_unset(context, run)).unwrap_or_default(),
        train::find_short_platform(context).into_iter().collect(),
        train::find_inversions(context),
        blocks::find_too_few(context).into_iter().collect(),
        run.as_ref().map(|run| blocks::find_slips(context, run)).unwrap_or_default(),
        run.as_ref().map(|run| blocks::find_rollbacks(context, run)).unwrap_or_default(),
        element::find(context).take(MAX_FINDINGS_PER_KIND).collect(),
    ];
    kinds.concat()
}

fn sorted(mut findings: Vec<Finding>) -> Vec<Finding> {
    findings.sort_by_key(|finding| {
        (finding.severity(), finding.place.coaster, finding.place.segments.start)
    });
    findings
}
