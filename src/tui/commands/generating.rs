//! The generator's form, and what it proposes.

use std::ops::Range;

use rayon::prelude::*;

use super::form::assign;
use super::{Call, Outcome};
use crate::design::{Grammar, Job, Parameter, STYLES, Unit, Values, generate};
use crate::park::{Park, Request};
use crate::track::{Kind, Limit};
use crate::tui::Editor;
use crate::tui::tool_panel::{Offers, Proposal, Tool};

pub(in crate::tui) const CANDIDATES: u64 = 4;
const JOBS: [&str; 4] = ["new", "replace", "finish", "redo"];

const TRACKS: [&str; 7] = ["auto", "spine", "truss", "box", "wooden", "monorail", "trough"];

const fn open(name: &'static str, limit: Limit, default: f64, unit: Unit) -> Parameter {
    Parameter { may_be_open: true, ..Parameter::new(name, [limit.min, default, limit.max], unit) }
}

const FORM: [Parameter; 10] = [
    Parameter::new("style", [0.0, 0.0, STYLES.len() as f64 - 1.0], Unit::Choice(&STYLES)),
    Parameter::new("seed", [0.0, 1.0, 1e15], Unit::Whole),
    Parameter::new("make", [0.0, 0.0, 3.0], Unit::Choice(&JOBS)),
    open("length", Request::LENGTH, 800.0, Unit::Metres),
    open("height", Request::HEIGHT, 35.0, Unit::Metres),
    open("inversions", Request::INVERSIONS, 2.0, Unit::Whole),
    open("intensity", Request::INTENSITY, 0.6, Unit::Plain),
    open("width", Request::FOOTPRINT, 180.0, Unit::Metres),
    open("depth", Request::FOOTPRINT, 110.0, Unit::Metres),
    Parameter::new("track", [0.0, 0.0, TRACKS.len() as f64 - 1.0], Unit::Choice(&TRACKS)),
];

pub(super) fn open_form(editor: &mut Editor, call: &mut Call) -> Outcome {
    let job = if editor.coaster().segments().all(|segment| segment.kind == Kind::Platform) {
        1.0
    } else if !editor.path().is_closed() {
        2.0
    } else if editor.cursor.anchor.is_some() {
        3.0
    } else {
        0.0
    };
    let last = editor
        .coaster()
        .settings
        .generated
        .clone()
        .map(|last| Request { seed: last.seed.saturating_add(1), ..last })
        .unwrap_or_default();
    // The last request's sizes were for a whole ride.
    let last = if job >= 2.0 {
        Request { seed: last.seed, style: last.style, ..Request::default() }
    } else {
        last
    };
    let style = STYLES.iter().position(|style| *style == last.style).unwrap_or(0) as f64;
    let [width, depth] = [0, 1].map(|side| last.footprint.map(|sides| sides[side]));
    let start = [
        Some(style),
        Some(last.seed as f64),
        Some(job),
        last.length,
        last.height,
        last.inversions.map(f64::from),
        last.intensity,
        width,
        depth,
        Some(0.0),
    ];
    let mut form =
        Values(FORM.into_iter().zip(start.map(|value| value.unwrap_or(f64::NAN))).collect());
    assign(&mut form, call)?;
    editor.open_tool_panel(Tool::Generate(editor.selection()), form);
    Ok(())
}

pub(in crate::tui) fn propose_rides(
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
    let (job, grammar) = (&jobs[form.get("make") as usize], Grammar::shipped(&request.style)?);
    let propose = |offset: u64| {
        let ride = generate(
            park,
            job,
            &Request { seed: request.seed.wrapping_add(offset), ..request.clone() },
            &grammar,
        );
        let track = Some(TRACKS[form.get("track") as usize])
            .filter(|name| *name != TRACKS[0])
            .map(str::to_owned);
        ride.map(|mut ride| {
            ride.trial.coaster.settings.style = track.or(ride.trial.coaster.settings.style);
            Proposal::new(park, ride.index, ride.trial.coaster, ride.rows)
        })
        .map_err(|unmet| unmet.to_string())
    };
    // The first alone, so that a request that cannot be met fails once and not for every seed.
    let mut proposals = vec![propose(0)?];
    proposals.par_extend((1..count).into_par_iter().filter_map(|offset| propose(offset).ok()));
    Ok(Offers { proposals, ..Offers::default() })
}
