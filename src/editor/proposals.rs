//! What each tool has to offer for a park.

use std::ops::Range;

use rayon::prelude::*;

use super::tool_panel::{Offers, Proposal};
use crate::design::{Blueprint, Effort, Grammar, Job, STYLES, Values, close, follow, generate};
use crate::park::{Comments, Park, Request};
use crate::words::{Speed, tr};

pub(crate) const CANDIDATES: u64 = 4;
pub(crate) const TRACKS: [&str; 7] =
    ["auto", "spine", "truss", "box", "wooden", "monorail", "trough"];

pub(crate) fn propose_closures(park: &Park, index: usize) -> Result<Offers, String> {
    let closures = close(park, index, Effort::CHOICE)?;
    let (remark, first) = (closures.shortcoming(), closures.first);
    let proposals = closures.trials.into_iter().map(|trial| {
        let rows = first..trial.coaster.pieces.len();
        Proposal::new(park, index, trial.coaster, rows)
    });
    Ok(Offers { proposals: proposals.collect(), remark, note: None })
}

/// The park with an element in the place of the segments `rows` of a coaster.
pub(crate) fn propose_element(
    park: &Park,
    index: usize,
    blueprint: &Blueprint,
    form: &Values,
    rows: Range<usize>,
) -> Result<Offers, String> {
    let (old, mut coaster) = (&park.coasters[index], park.coasters[index].clone());
    let comments = Comments::joined(old.pieces[rows.clone()].iter().map(|piece| &piece.comments));
    coaster.pieces.drain(rows.clone());
    let mut built = blueprint.build(form, &coaster, rows.start)?;
    built.pieces.iter_mut().take(1).for_each(|first| first.comments = comments.clone());
    let new_rows = rows.start..rows.start + built.pieces.len();
    coaster.pieces.splice(rows.start..rows.start, built.pieces);
    follow(park, index, &old.exact_path().map_err(|error| error.to_string())?, &mut coaster);
    coaster.tidy();
    coaster.exact_path().map_err(|error| error.to_string())?;
    let (needed, there) = (Speed(built.needed), Speed(built.entry.speed));
    let is_short = built.entry.arrival.is_none() || built.needed > built.entry.speed;
    let speeds = match built.entry.arrival {
        None => tr!("The train does not get this far."),
        Some(_) if built.needed < 1.0 => tr!("The train arrives at {there}.", there),
        Some(_) => tr!("It needs {needed}; the train has {there}.", needed, there),
    };
    let proposals = vec![Proposal::new(park, index, coaster, new_rows)];
    Ok(Offers {
        proposals,
        remark: is_short.then(|| speeds.clone()),
        note: (!is_short).then_some(speeds),
    })
}

pub(crate) fn propose_rides(
    park: &Park,
    index: usize,
    form: &Values,
    selection: Range<usize>,
    count: u64,
) -> Result<Offers, String> {
    let given = |name: &str| Some(form.get(name)).filter(|value| !value.is_nan());
    let sides = [given("width"), given("depth")];
    let request = Request {
        seed: form.get("seed") as u64,
        style: STYLES[form.get("style") as usize].to_owned(),
        length: given("length"),
        height: given("height"),
        footprint: sides[0]
            .or(sides[1])
            .map(|_| sides.map(|side| side.unwrap_or(Request::FOOTPRINT.max))),
        inversions: given("inversions").map(|count| count as u32),
        intensity: given("intensity"),
    };
    let jobs = [Job::New, Job::Replace(index), Job::Finish(index), Job::Redo(index, selection)];
    let (job, mut grammar) = (&jobs[form.get("make") as usize], Grammar::shipped(&request.style)?);
    let track = Some(TRACKS[form.get("track") as usize]).filter(|name| *name != TRACKS[0]);
    grammar.track_style = track.map(str::to_owned);
    let propose = |offset: u64| {
        let ride = generate(
            park,
            job,
            &Request { seed: request.seed.wrapping_add(offset), ..request.clone() },
            &grammar,
        );
        ride.map(|ride| Proposal::new(park, ride.index, ride.trial.coaster, ride.rows))
            .map_err(|unmet| unmet.to_string())
    };
    // The first alone, so that a request that cannot be met fails once and not for every seed.
    let mut proposals = vec![propose(0)?];
    proposals.par_extend((1..count).into_par_iter().filter_map(|offset| propose(offset).ok()));
    Ok(Offers { proposals, ..Offers::default() })
}
