//! The generator: a weighted grammar, and a search that builds a valid ride from it.

mod compact;
mod error;
mod grammar;
mod grow;
mod job;
mod park;
mod place_element;
mod plan;
mod prepare;
mod request;
mod ride_builder;
mod ride_home;
mod sample_rule;
mod score;
mod search;
mod shuttle;
mod station_site;

pub use error::{GenerateError, GrammarError};
pub use grammar::{Grammar, STYLES};
pub use job::GeneratorJob;
pub use park::generate_park;
pub use ride_home::generate_completions;

use crate::build::{Keep, Memo, build_coaster};
use crate::check::Analysis;
use crate::closure::CheckedCoaster;
use crate::edit::keep_coasters_in_place;
use crate::i18n::tr;
use crate::park::{Park, RideRequest};
use crate::units::SegmentNumbers;
use compact::{CompactJob, MAX_DRAFTS};
use error::Advice;
use prepare::{can_be_inherited, prepare_context, widen_to_level_track};
use search::RideSearch;

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

/// The search's budget, counted in draws (elements sampled) and not in time, so that a seed gives
/// the same ride on any machine.
const MAX_DRAWS: usize = 24_000;
/// The budget for redoing just the selected segments, before the selection is widened.
const DRAWS_BEFORE_WIDENING: usize = 3_000;
/// The budget for growing a ride on limited ground, before one is drafted and fitted instead.
const DRAWS_BEFORE_DRAFTING: usize = 6_000;
const DRAWS_PER_DRAFT: usize = 4_000;
/// The least length of a circuit with a stretch redone, as a multiple of its old length.
const MIN_REDO_LENGTH_RATIO: f64 = 0.93;
/// The greatest length of a circuit with a stretch redone, as a multiple of its old length.
const MAX_REDO_LENGTH_RATIO: f64 = 1.1;

/// A generated ride. It has no new finding, except for inversions that were requested of a vehicle
/// that is not made for them.
pub struct GeneratedRide {
    pub checked: CheckedCoaster,
    /// The park with the ride in it, and with land if the style needed some.
    pub park: Park,
    /// The ride's index among the park's coasters.
    pub index: usize,
    /// The indices of the generated segments.
    pub segments: Range<usize>,
    /// Tells the user of a change that was not requested, such as added terrain.
    pub notice: Option<String>,
}

/// Does `job` on a copy of `park`. The same arguments always give the same ride.
pub fn generate(
    park: &Park,
    job: &GeneratorJob,
    request: &RideRequest,
    grammar: &Grammar,
) -> Result<GeneratedRide, GenerateError> {
    request.validate()?;
    let grammar = &grammar.with_rules_for(&request.with)?;
    let wider_job = widen_to_level_track(park, job)?;
    if let GeneratorJob::Redo(_, rows) = &wider_job
        && wider_job != *job
    {
        let notice = tr!(
            "Nothing fitted the selection alone, so this takes the place of {rows}.",
            rows = SegmentNumbers(rows.clone())
        );
        return generate_with_budget(park, job, request, grammar, DRAWS_BEFORE_WIDENING).or_else(
            |_| {
                Ok(GeneratedRide {
                    notice: Some(notice),
                    ..generate_with_budget(park, &wider_job, request, grammar, MAX_DRAWS)?
                })
            },
        );
    }
    let grow = || generate_with_budget(park, job, request, grammar, MAX_DRAWS);
    match CompactJob::new(park, job, request, grammar)?.filter(CompactJob::is_worth_drafting) {
        None => grow(),
        Some(compact) => {
            let grow_briefly =
                || generate_with_budget(park, job, request, grammar, DRAWS_BEFORE_DRAFTING).ok();
            let grown = compact.has_room_to_grow().then(grow_briefly).flatten();
            // Growing in full comes last, as it can say what to ask for instead.
            grown.or_else(|| generate_compact(&compact, request, grammar)).map_or_else(grow, Ok)
        }
    }
}

/// Makes drafts until one fits.
fn generate_compact(
    job: &CompactJob,
    request: &RideRequest,
    grammar: &Grammar,
) -> Option<GeneratedRide> {
    let draft = |number: u64| {
        let (park, request, grammar) = job.draft_job(number, grammar);
        generate_with_budget(&park, &GeneratorJob::Replace(0), &request, &grammar, DRAWS_PER_DRAFT)
            .ok()
    };
    // A draft takes one core, and a fit all of them.
    let pairs = (0..MAX_DRAFTS)
        .step_by(2)
        .map(|number| rayon::join(|| draft(number), || draft(number + 1)));
    let (mut park, mut checked) =
        pairs.flat_map(<[_; 2]>::from).find_map(|draft| job.fit(&draft?.checked))?;
    checked.coaster.settings.generator_request = Some(request.clone());
    park.coasters[job.index] = checked.coaster.clone();
    let segments = 0..checked.coaster.segment_count();
    Some(GeneratedRide { checked, park, index: job.index, segments, notice: None })
}

/// Generates a ride for each of `count` seeds, from the request's seed on, and returns the most
/// exciting. With several seeds, `on_progress` is called after each.
pub fn generate_best_of(
    count: u64,
    (park, job): (&Park, &GeneratorJob),
    request: &RideRequest,
    grammar: &Grammar,
    on_progress: impl Fn() + Sync,
) -> Result<GeneratedRide, GenerateError> {
    let generate_and_rate = |offset: u64| {
        let ride = generate(
            park,
            job,
            &RideRequest { seed: request.seed.wrapping_add(offset), ..request.clone() },
            grammar,
        );
        on_progress();
        let ride = ride?;
        let analysis = Analysis::unchecked(Arc::new(ride.park.clone()))?;
        Ok::<_, GenerateError>((
            analysis.ratings(ride.index).map_or(0.0, |ratings| ratings.total.excitement),
            ride,
        ))
    };
    if count == 1 {
        return generate(park, job, request, grammar);
    }
    // The first seed runs alone, so that an impossible request fails once, not for every seed.
    let first = generate_and_rate(0)?;
    let others = (1..count).into_par_iter().filter_map(|offset| generate_and_rate(offset).ok());
    let best = others.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 > first.0);
    Ok(best.unwrap_or(first).1)
}

fn generate_with_budget(
    park: &Park,
    job: &GeneratorJob,
    request: &RideRequest,
    grammar: &Grammar,
    max_draws: usize,
) -> Result<GeneratedRide, GenerateError> {
    let blueprints = grammar.blueprints()?;
    let context = prepare_context(park, job, request, grammar)?;
    let mut grammar = grammar.clone();
    if let GeneratorJob::Redo(index, _) = job {
        // The rest of the ride needs about as much speed as the old stretch left it.
        let length: f64 = park.coasters[*index].segments().map(|segment| segment.length).sum();
        grammar.length = (MIN_REDO_LENGTH_RATIO * length, MAX_REDO_LENGTH_RATIO * length);
    }
    let mut inherited =
        if job.is_whole_ride() { Vec::new() } else { context.check_current().findings };
    inherited.retain(can_be_inherited);
    let search = RideSearch {
        context: &context,
        inherited_findings: &inherited,
        job,
        grammar: &grammar,
        blueprints: &blueprints,
    };
    let Some(mut checked) = search.run(request, max_draws) else {
        let mut advice = if max_draws < MAX_DRAWS { Vec::new() } else { search.advice(request) };
        if !park.site.is_unlimited() {
            advice.insert(0, Advice::LargerSite);
        }
        return Err(GenerateError::NoRide { advice });
    };
    let mut rows = context.coaster().segment_count()..checked.coaster.segment_count();
    match job {
        GeneratorJob::Redo(index, old_segments) => {
            // The generated closure will lie in the middle of the circuit, so it becomes plain
            // rows.
            checked.coaster.cut_at(rows.end);
            let new_rows = checked.coaster.rows.split_off(context.coaster().rows.len());
            checked.coaster = park.coasters[*index].clone();
            let old_end = checked.coaster.joint(old_segments.end)?;
            let replaced = checked.coaster.isolate(old_segments);
            checked.coaster.rows.splice(replaced, new_rows);
            rows = old_segments.start..old_segments.start + rows.len();
            checked.coaster.rebase_from(rows.end, old_end)?;
            let memo = &mut Memo::of_coaster(park, *index);
            build_coaster(park, &mut checked.coaster, memo, Keep::Everything)?;
        }
        GeneratorJob::Finish(index) => checked.coaster.take_over_closure_of(&park.coasters[*index]),
        GeneratorJob::New | GeneratorJob::Replace(_) => rows.start = 0,
    }
    checked.coaster.settings.generator_request = Some(request.clone());
    let notice = (park.terrain.is_none() && context.park.terrain.is_some())
        .then(|| tr!("The park had no hills, and has been given some."));
    let mut new_park = context.park.with_coaster(context.index, checked.coaster.clone());
    if notice.is_some() {
        keep_coasters_in_place(
            park,
            &mut new_park,
            (0..park.coasters.len()).filter(|index| *index != context.index),
        )?;
    }
    Ok(GeneratedRide { park: new_park, checked, index: context.index, segments: rows, notice })
}
