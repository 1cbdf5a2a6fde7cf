//! Giving a bare line the platform, lifts, launches and brakes that make it a ride.

use std::ops::Range;

use super::motion::resume;
use super::station::platform;
use super::{Drive, Ending, GRAVITY, Run, Seat, simulate};
use crate::park::Coaster;
use crate::track::{CentreLine, CircularArc, Kind, Segment};
use crate::words::{Rows, Speed, tr};

/// Each try mends one stall, or raises one launch a little.
const MIN_TRIES: usize = 120;
const METRES_A_TRY: f64 = 100.0;
/// Track with a larger radius is straight enough for a chain or a launch.
const STRAIGHT_RADIUS: f64 = 90.0;
const SHORTEST_LAUNCH: f64 = 12.0;
/// Past these, a launch is no longer something that a ride would have.
const FASTEST_LAUNCH: f64 = 57.0;
const HARDEST_LAUNCH: f64 = 18.0;
/// A launched train should pass its hill at about this speed, not crawl over it.
const CREST_SPEED: f64 = 7.0;

/// Changes only types and their settings, and says in words what it chose.
pub fn infer_drives(coaster: &mut Coaster, path: &CentreLine) -> Vec<String> {
    if coaster.segments().all(|segment| segment.kind != Kind::Platform) {
        let end = path.segment_at(coaster.settings.train.span().min(path.length() / 4.0)) + 1;
        retype(coaster, 0..end, Kind::Platform);
    }
    let mut unchanged = Vec::new();
    for _ in 0..MIN_TRIES + (path.length() / METRES_A_TRY) as usize {
        let Ok(run) = resume(coaster, path, unchanged) else { break };
        let before: Vec<Segment> = coaster.segments().copied().collect();
        match run.ending {
            Ending::Completed | Ending::Overran(_) => add_brakes(coaster, path, &run),
            _ => mend_stall(coaster, path, &run),
        }
        let Some(first) = coaster.segments().zip(&before).position(|(new, old)| new != old) else {
            break;
        };
        unchanged = run.samples;
        unchanged
            .truncate(unchanged.partition_point(|sample| sample.distance < path.span(first).start));
    }
    describe(coaster, path)
}

fn retype(coaster: &mut Coaster, segments: Range<usize>, kind: Kind) {
    for segment in coaster.segments_mut(segments).filter(|segment| segment.kind == Kind::Normal) {
        segment.kind = kind;
    }
}

fn kinds(coaster: &Coaster) -> Vec<Kind> {
    coaster.segments().map(|segment| segment.kind).collect()
}

fn is_straight(arc: &CircularArc) -> bool {
    arc.bend * STRAIGHT_RADIUS < arc.length
        && arc.roll.abs() < 0.03 * arc.length
        && arc.end.up.y > -0.1
}

fn mend_stall(coaster: &mut Coaster, path: &CentreLine, run: &Run) {
    let arcs = path.arcs();
    let rise = |segments: &Range<usize>| {
        path.joint(segments.end).position.y - path.joint(segments.start).position.y
    };
    let climbs = |index: &usize| rise(&(*index..index + 1)) > 0.02 * arcs[*index].length;
    let stalled = path.segment_at(run.farthest().distance - Seat::Middle.offset(&run.train));
    let foot = (0..stalled).rev().take_while(climbs).last().unwrap_or(stalled);
    let top = (stalled + 1..arcs.len()).take_while(climbs).last().unwrap_or(stalled) + 1;
    let straight_rise: f64 = (foot..top)
        .filter(|index| is_straight(&arcs[*index]))
        .map(|index| rise(&(index..index + 1)))
        .sum();
    let is_lift_hill = straight_rise > 0.45 * rise(&(foot..top)) || rise(&(foot..top)) < 4.0;
    let missing = (path.joint(top).position.y - path.position(path.span(stalled).start).y).max(0.0);
    if is_lift_hill || !launch_before(coaster, path, run, foot, missing) {
        let front = path.segment_at(run.farthest().distance);
        let is_mended = !kinds(coaster)[foot..top].contains(&Kind::Normal);
        retype(coaster, if is_mended { front..front + 1 } else { foot..top }, Kind::Lift);
    }
}

/// Makes the last level straight before `foot` a launch that lifts the train `missing` metres more.
fn launch_before(
    coaster: &mut Coaster,
    path: &CentreLine,
    run: &Run,
    foot: usize,
    missing: f64,
) -> bool {
    let kinds = kinds(coaster);
    let suits = |index: &usize| {
        let (arc, kind) = (&path.arcs()[*index], kinds[*index]);
        is_straight(arc)
            && arc.end.front.y.abs() < 0.35
            && matches!(kind, Kind::Normal | Kind::Launch)
    };
    let after_lift = kinds[..foot].iter().rposition(|kind| *kind == Kind::Lift).unwrap_or(0);
    let straights = (after_lift + 1..=foot + 1)
        .rev()
        .map(|end| (0..end).rev().take_while(suits).last().unwrap_or(end)..end);
    let length = |segments: &Range<usize>| {
        path.stretch(segments.clone()).end - path.stretch(segments.clone()).start
    };
    let Some(straight) = straights.into_iter().find(|straight| length(straight) >= SHORTEST_LAUNCH)
    else {
        return false;
    };

    let leaving =
        run.at(Seat::Back, path.stretch(straight.clone()).end).map_or(0.0, |sample| sample.speed);
    let speed =
        (leaving * leaving + 2.2 * GRAVITY * missing + CREST_SPEED * CREST_SPEED).sqrt().ceil();
    let acceleration = (speed * speed / (2.0 * (length(&straight) + run.train.span()))).ceil();
    if speed > FASTEST_LAUNCH || acceleration > HARDEST_LAUNCH {
        return false;
    }
    for segment in coaster.segments_mut(straight) {
        (segment.kind, segment.speed) = (Kind::Launch, Some(speed));
        segment.acceleration =
            Some(acceleration).filter(|rate| *rate > Drive::default_for(Kind::Launch).acceleration);
    }
    true
}

/// Brakes on the last segments before the platform, or before the end of an open track.
fn add_brakes(coaster: &mut Coaster, path: &CentreLine, run: &Run) {
    let brake = Drive::default_for(Kind::Brake);
    let home = platform(coaster, path).filter(|_| path.is_closed());
    let arrival = home.map_or(path.length(), |home| path.on_track(home.start - 1e-6));
    let speed_at = |place: f64| run.at(Seat::Front, place - 0.5).map_or(0.0, |sample| sample.speed);
    let is_ride = path.is_closed()
        || path.end().position.distance(path.start().position) < 0.1 * path.length();
    if !is_ride || speed_at(arrival) < brake.speed + 2.0 {
        return;
    }
    let last = path.segment_at(arrival);
    let is_enough = |first: &usize| {
        let from = path.span(*first).start;
        brake.distance_from(speed_at(from) - 1.0) <= arrival - from
    };
    retype(coaster, (0..=last).rev().find(is_enough).unwrap_or(last)..last + 1, Kind::Brake);
}

fn describe(coaster: &Coaster, path: &CentreLine) -> Vec<String> {
    let (mut first, mut parts) = (0, Vec::new());
    for same in Vec::from_iter(coaster.segments()).chunk_by(|a, b| a.kind == b.kind) {
        let rows = Rows(first..first + same.len());
        first += same.len();
        parts.extend(Drive::of(same[0]).map(|drive| match drive.kind {
            Kind::Launch => tr!("a launch to {speed} on {rows}", speed = Speed(drive.speed), rows),
            Kind::Lift => tr!("a lift on {rows}", rows),
            Kind::Brake => tr!("brakes on {rows}", rows),
            _ => tr!("the platform on {rows}", rows),
        }));
    }
    let mut report = vec![tr!(
        "The file has no drives, so these were inferred: {parts}.",
        parts = parts.join(", ")
    )];
    if !simulate(coaster, path, None).is_ok_and(|run| run.completes()) {
        report.push(tr!("Even so the train does not finish; `camelback check` says why."));
    }
    report
}
