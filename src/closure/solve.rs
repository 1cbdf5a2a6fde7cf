//! Keeping a circuit closed, whatever has happened to the track before its closure.

use super::bend::{Bent, ROUNDING_STRAIN, bend_plan};
use super::candidate::{CheckedCoaster, SearchContext};
use super::search::{SearchBudget, close_coaster};
use crate::check::{Finding, FindingDetail, Stall};
use crate::park::{Built, Closure, ClosurePlan, Coaster, Park, Row};
use crate::track::Segment;

/// A plan that would be bent or stretched more than this is not used.
const MAX_STRAIN: f64 = 1.6;
/// The budget of a search that nobody asked for. The user is waiting, so it is small.
const BUDGET: SearchBudget = SearchBudget { max_closures: 3, max_rounds: 12 };
/// How many metres round a closure the ground has a say in whether it is clean.
const CHECKED_GROUND_REACH: f64 = 15.0;
/// How many metres round a closure the ground has a say in which route a search finds.
const SEARCHED_GROUND_REACH: f64 = 300.0;

/// How many of the findings of the park's coaster `index` are due to its closure.
fn count_closure_findings(trial: &CheckedCoaster, index: usize) -> usize {
    let first = trial.coaster.closure_start();
    let is_on_closure = |finding: &&Finding| {
        matches!(finding.detail, FindingDetail::Stall(Stall::Overran { .. }))
            || finding.places().any(|place| place.coaster == index && place.segments.end > first)
    };
    trial.findings.iter().filter(is_on_closure).count()
}

fn bend(alone: &Park, closure: &Closure) -> Option<Bent> {
    let open = alone.coasters[0].exact_path().ok().filter(|path| !path.is_closed())?;
    let mut bent = bend_plan(alone, &open, &closure.plan)?;
    closure.overlay.apply(&mut bent.segments);
    (bent.strain < MAX_STRAIN).then_some(bent)
}

fn with_closure(open: &Coaster, segments: Vec<Segment>) -> Coaster {
    let mut coaster = open.clone();
    coaster.rows.push(Closure::new(ClosurePlan::Search, segments).into());
    coaster
}

/// The coaster with its closure's plan bent to fit, unchecked. That is quick, and is usually what
/// the build gives.
pub(crate) fn preview_closure(park: &Park, coaster: &Coaster) -> Option<Coaster> {
    let Some(closure) = coaster.closure().and_then(Row::closure) else {
        return Some(coaster.clone());
    };
    let Bent { segments, .. } = bend(&park.with_only(coaster.without_closure()), closure)?;
    let mut bent = coaster.clone();
    bent.rows.last_mut()?.closure_mut()?.built.segments = segments;
    Some(bent)
}

/// Builds `closure` for the open track that is `alone`'s only coaster. A plan that has to be bent,
/// and then has findings, gives way to a better route if a search finds one. The result has the plan that was used.
pub(crate) fn solve_closure(alone: &Park, closure: &Closure) -> Option<Closure> {
    let built = |plan: &ClosurePlan, segments, ground_reach| {
        let built = Built { segments, ground_reach, ..Built::default() };
        Some(Closure { plan: plan.clone(), overlay: closure.overlay.clone(), built })
    };
    let open = &alone.coasters[0];
    let findings = |segments: &[Segment]| {
        let checked = SearchContext::check_once(alone, 0, with_closure(open, segments.to_vec()));
        checked.map_or(usize::MAX, |checked| count_closure_findings(&checked, 0))
    };
    let bent = match bend(alone, closure) {
        Some(Bent { segments, strain }) if strain < ROUNDING_STRAIN => {
            return built(&closure.plan, segments, None);
        }
        bent => bent.map(|Bent { segments, .. }| (findings(&segments), segments)),
    };
    if let Some((0, segments)) = bent {
        return built(&closure.plan, segments, Some(CHECKED_GROUND_REACH));
    }
    let searched = close_coaster(alone, 0, open.clone(), BUDGET).ok().and_then(|closures| {
        let best = closures.trials.first()?;
        let found = best.coaster.closure()?.closure()?;
        let mut segments = found.built.segments.clone();
        closure.overlay.apply(&mut segments);
        Some((count_closure_findings(best, 0), found.plan.clone(), segments))
    });
    let bent = bent.map(|(findings, segments)| (findings, closure.plan.clone(), segments));
    let (_, plan, segments) =
        bent.into_iter().chain(searched).min_by_key(|(findings, ..)| *findings)?;
    built(&plan, segments, Some(SEARCHED_GROUND_REACH))
}

/// Chooses another route for `new`, an edited copy of the park's coaster `index`, if the edit has
/// given its closure more findings. Unlike the build, this sees the scenery and the other coasters.
pub(crate) fn reroute_if_worse(park: &Park, index: usize, new: &Coaster) -> Option<Coaster> {
    let findings = |coaster: &Coaster| {
        let checked = SearchContext::check_once(park, index, coaster.clone()).ok()?;
        Some(count_closure_findings(&checked, index))
    };
    // The build records a reach only for a closure that it has checked against the ground.
    let was_checked = new.closure()?.built()?.ground_reach.is_some();
    if was_checked && park.coasters.len() == 1 && park.scenery.is_empty() && park.grounds.is_empty()
    {
        return None;
    }
    let now =
        findings(new).filter(|now| *now > 0 && Some(*now) > findings(&park.coasters[index]))?;
    let best =
        close_coaster(park, index, new.without_closure(), BUDGET).ok()?.trials.swap_remove(0);
    (count_closure_findings(&best, index) < now).then_some(best.coaster)
}
