//! The search that each tool runs to make its proposals.

use std::ops::Range;

use rayon::prelude::*;

use super::generator_form::{GeneratorForm, Make};
use super::panel::{Proposal, SearchResult};
use crate::check::{Analysis, Finding, FindingKind};
use crate::closure::{SearchBudget, close, close_sooner};
use crate::edit::{Edit, apply};
use crate::editor::EditorError;
use crate::editor::analysis::overlaps;
use crate::editor::document::describe_side_effects;
use crate::editor::elements::describe_element_change;
use crate::elements::Blueprint;
use crate::fit::{FitRequest, Progress, fit};
use crate::fix::{Fix, find_fixes};
use crate::generate::{GeneratorJob, Grammar, generate_best_of, generate_completions};
use crate::i18n::{label, tr};
use crate::parameters::Values;
use crate::park::{Coaster, Park, RideRequest};
use crate::shaping::EntryState;
use crate::text::capitalise;
use crate::track::{Segment, SegmentKind};
use crate::units::{Count, SegmentNumbers, Speed};

/// How many rides the generator proposes at a time.
pub(crate) const RIDE_CANDIDATES: u64 = 4;
/// The most direct closures that autocomplete lists before the rides home.
const MAX_SHORT_CLOSURES: usize = 3;
/// The most rides home (closures by way of hills and turns) that autocomplete lists.
pub(crate) const MAX_RIDES_HOME: usize = 3;
/// The most closures that autocomplete lists, besides one that first takes back some segments.
const MAX_CLOSURES: usize = 7;
/// Proposes closures: those that ride well, then up to `max_rides_home` rides home, then poor ones.
pub(crate) fn propose_closures(
    park: &Park,
    index: usize,
    max_rides_home: usize,
) -> Result<SearchResult, EditorError> {
    let (closures, rides) = rayon::join(
        || close(park, index, SearchBudget::SEVERAL),
        || generate_completions(park, index, max_rides_home),
    );
    let mut closures = closures?;
    let mut remark = closures.flaw_message().or(closures.tunnel_message());
    let first = closures.first_segment;
    let good_count = closures.good_count();
    let proposal = |coaster: Coaster, first: usize| {
        let rows = first..coaster.segment_count();
        Proposal::new(park, index, coaster, rows)
    };
    let backtracked = (max_rides_home > 0
        && (closures.is_best_flawed() || closures.tunnel_message().is_some()))
    .then(|| close_sooner(park, index))
    .flatten();
    let backtracked = backtracked.map(|(removed_count, trial)| {
        let shortened = proposal(trial.coaster, first - removed_count);
        let segments = Count::segments(removed_count);
        let explanation = tr!("The last one here first takes back {segments}.", segments);
        remark = Some(remark.iter().chain([&explanation]).cloned().collect::<Vec<_>>().join(" "));
        Proposal {
            description: tr!(
                "Took back {segments}. {added}",
                segments,
                added = shortened.description
            ),
            ..shortened
        }
    });
    // The best stays first even if it is poor, since the `close` command accepts the first.
    let poor = closures.trials.split_off(good_count.max(1));
    closures.trials.truncate(MAX_SHORT_CLOSURES);
    let trials = closures.trials.into_iter().chain(rides).chain(poor).take(MAX_CLOSURES);
    let proposals = trials.map(|trial| proposal(trial.coaster, first)).chain(backtracked);
    Ok(SearchResult { proposals: proposals.collect(), warning: remark, ..SearchResult::default() })
}

pub(crate) fn propose_ride_home(park: &Park, index: usize) -> Result<SearchResult, EditorError> {
    let not_found = || tr!("no lively way home was found; `close` takes the short way");
    let coaster = generate_completions(park, index, 1).pop().ok_or_else(not_found)?.coaster;
    let rows = park.coasters[index].closure_start()..coaster.segment_count();
    Ok(SearchResult {
        proposals: vec![Proposal::new(park, index, coaster, rows)],
        ..SearchResult::default()
    })
}

/// Proposes the park with an element in the place of the segments `rows` of coaster `index`.
pub(crate) fn propose_element(
    park: &Park,
    index: usize,
    blueprint: Blueprint,
    values: Values,
    rows: Range<usize>,
    rebuilds: bool,
    holds_later_track: bool,
) -> Result<SearchResult, EditorError> {
    let old = &park.coasters[index];
    let entry_state = EntryState::at_start(old).after(old.segments().take(rows.start))?;
    let replaced = old.element_at(rows.start).filter(|(_, segments)| *segments == rows);
    let changed =
        replaced.map(|(element, _)| element).filter(|old| old.spec.name == blueprint.name);
    let name = label("element", &blueprint.name).to_owned();
    let may_stop_train = blueprint.is_dead_end || blueprint.is_moving;
    let spec = values.to_spec(&blueprint.name);
    let rebuilds = rebuilds
        && changed.is_some_and(|old| Blueprint::for_element(old).1.to_spec(&spec.name) == spec);
    let edit = match rebuilds {
        true => Edit::Rebuild(rows.clone()),
        false => Edit::Build { segments: rows.clone(), blueprint: Box::new(blueprint), values },
    };
    let applied = apply(park, index, &edit, holds_later_track)?;
    let path = applied.coaster.exact_path()?;
    let entry = entry_state.entry;
    let needed = entry_state.entry.speed_needed(&applied.coaster, &path, applied.segments.clone());
    let needed = if may_stop_train { 0.0 } else { needed };
    let ends_branch = entry_state.open_branch().is_some() && may_stop_train;
    let is_too_slow = (entry.arrival_speed.is_none() && !ends_branch) || needed > entry.speed;
    let speed_message = match (entry.arrival_speed, Speed(entry.speed)) {
        (None, _) if ends_branch => tr!("The train turns round in the branch."),
        (None, _) => tr!("The train does not get this far."),
        (_, there) if needed < 1.0 => tr!("The train arrives at {there}.", there),
        (_, there) => {
            tr!("It needs {needed}; the train has {there}.", needed = Speed(needed), there)
        }
    };
    let own = applied.coaster.segments().take(applied.segments.end).skip(applied.segments.start);
    let missed_speed = describe_missed_speed(&entry_state, own.copied().collect());
    let effects = describe_side_effects(&applied);
    let built = applied.coaster.element_at(applied.segments.start).map(|(element, _)| element);
    let changes = changed.zip(built).and_then(|(old, new)| describe_element_change(old, new));
    let is_changed = !rebuilds && changed.zip(built).is_some_and(|(old, new)| old.spec != new.spec);
    let mut proposal = Proposal::new(park, index, applied.coaster, applied.segments);
    let summary = match (changed, rows.is_empty()) {
        (Some(_), _) => changes.unwrap_or_else(|| match is_changed {
            true => tr!("Changed the {name}.", name),
            false if rebuilds => tr!("Built the {name} again from its values.", name),
            false => tr!("The {name} has the values that it had.", name),
        }),
        (_, true) => tr!(
            "Added the {name}: {segments}.",
            name,
            segments = Count::segments(proposal.segments.len())
        ),
        _ => tr!("Put the {name} in the place of {rows}.", name, rows = SegmentNumbers(rows)),
    };
    let is_on_element = |finding: &&Finding| {
        [FindingKind::Element, FindingKind::Force].contains(&finding.kind())
            && overlaps(&finding.place, index, &proposal.segments)
    };
    let warning = proposal
        .analysis
        .findings
        .iter()
        .find(is_on_element)
        .map(|finding| finding.describe(&proposal.analysis.park))
        .or(missed_speed);
    proposal.description = [vec![summary], effects].concat().join(" ");
    Ok(SearchResult {
        proposals: vec![proposal],
        note: (!is_too_slow && warning.is_none()).then(|| speed_message.clone()),
        warning: is_too_slow.then_some(speed_message).or(warning),
        changes: Vec::new(),
    })
}

/// A warning if `segments` end in a launch or a brake that is too short for the speed that it is given.
fn describe_missed_speed(entry_state: &EntryState, mut segments: Vec<Segment>) -> Option<String> {
    /// In m/s.
    const TOLERANCE: f64 = 2.0;
    let Segment { kind, speed, drive_program, .. } = *segments.last()?;
    let asked = speed.filter(|_| drive_program.wait.is_none())?;
    // A drive works until the last car has left it.
    segments.push(Segment::straight(entry_state.entry.train.length(), SegmentKind::Normal));
    let reached = entry_state.speed_after(&segments)?;
    let miss = match kind {
        SegmentKind::Launch => asked - reached,
        SegmentKind::Brake => reached - asked,
        _ => 0.0,
    };
    (miss > TOLERANCE).then(|| {
        tr!(
            "The train leaves it at {reached}, not {asked}. Make it longer.",
            reached = Speed(reached),
            asked = Speed(asked)
        )
    })
}

pub(crate) fn propose_rides(
    park: &Park,
    index: usize,
    form: &GeneratorForm,
    selection: Range<usize>,
    count: u64,
) -> Result<SearchResult, EditorError> {
    let request = form.request();
    let job = &match form.make {
        Make::New => GeneratorJob::New,
        Make::Replace => GeneratorJob::Replace(index),
        Make::Finish => GeneratorJob::Finish(index),
        Make::Redo => GeneratorJob::Redo(index, selection),
    };
    let mut grammar = Grammar::shipped(&request.style)?;
    grammar.track_style = form.track_style();
    let seeds_per_ride = form.best_of;
    let propose = |offset: u64| {
        let seeded = RideRequest {
            seed: request.seed.wrapping_add(offset * seeds_per_ride),
            ..request.clone()
        };
        let ride = generate_best_of(seeds_per_ride, (park, job), &seeded, &grammar, || ())?;
        let mut proposal =
            Proposal::new(&ride.park, ride.index, ride.checked.coaster, ride.segments);
        let segments = Count::segments(proposal.segments.len());
        let name = proposal.analysis.park.coaster_title(ride.index);
        proposal.description = match job {
            GeneratorJob::New | GeneratorJob::Replace(_) => {
                tr!("Generated {name}, of {segments}.", name, segments)
            }
            GeneratorJob::Redo(..) => tr!("Redid the stretch, as {segments}.", segments),
            GeneratorJob::Finish(_) => proposal.description,
        };
        proposal.description.extend(ride.notice.iter().map(|remark| format!(" {remark}")));
        Ok::<_, EditorError>(proposal)
    };
    // Generate the first ride alone, so that an impossible request fails once, not for every seed.
    let mut proposals = vec![propose(0)?];
    proposals.par_extend((1..count).into_par_iter().filter_map(|offset| propose(offset).ok()));
    Ok(SearchResult { proposals, ..SearchResult::default() })
}

pub(crate) fn propose_fit(
    park: &Park,
    index: usize,
    length: Option<f64>,
    on_progress: &(dyn Fn(Progress) -> bool + Sync),
) -> Result<SearchResult, EditorError> {
    let fitted = fit(park, index, FitRequest { length, on_progress, ..FitRequest::default() })?;
    let description = fitted.summary();
    // No segment is shown as a ghost, since all may have changed.
    let proposal = Proposal {
        description: description.clone(),
        ..Proposal::new(park, index, fitted.checked.coaster, 0..0)
    };
    Ok(SearchResult {
        proposals: vec![proposal],
        warning: None,
        note: Some(description),
        changes: fitted.changes,
    })
}

/// The most fixes proposed: as many as the panel can list on the smallest screen.
const MAX_FIXES: usize = 5;

pub(crate) fn propose_fixes(
    analysis: &Analysis,
    finding: usize,
) -> Result<SearchResult, EditorError> {
    let proposal = |Fix { description: words, coaster, analysis: after }| {
        let (old, new) = (&analysis.park.coasters[coaster].rows, &after.park.coasters[coaster]);
        let unchanged_rows = old.iter().zip(&new.rows).take_while(|(old, new)| old == new).count();
        let rows = new.segments_of(unchanged_rows..new.rows.len().min(unchanged_rows + 1));
        Proposal { description: capitalise(&words), coaster, segments: rows, analysis: after }
    };
    let found = find_fixes(analysis, &analysis.findings[finding], MAX_FIXES);
    if found.is_empty() {
        return Err(tr!("No small change clears this without adding something as bad.").into());
    }
    Ok(SearchResult {
        proposals: found.into_iter().map(proposal).collect(),
        ..SearchResult::default()
    })
}
