//! The route of a train that turns round and leaves by other track: lines that are joined by switches.

use super::design::Point;
use super::lines::{Line, LinePoint};
use crate::build::{Keep, Memo, build_coaster};
use crate::elements::Blueprint;
use crate::elements::shipped::switch_back::{Exit, LEG_SEPARATION, SwitchBack};
use crate::limits::{LimitExceeded, SizeLimit};
use crate::parameters::Values;
use crate::park::{Coaster, Park, Row};
use crate::track::{Frame, PathError, Segment, Special, join};

/// A line whose ends are within this many metres is a circuit.
const MAX_CIRCUIT_GAP: f64 = 0.2;

/// The least metres of a leg, and of the branch that the car turns round in.
const MIN_LENGTH: f64 = 4.0;
const MAX_LEG_LENGTH: f64 = 60.0;
/// KexEdit's switches take no time, so ours are as quick as they can be.
const SWITCH_SECONDS: f64 = 1.0;

/// A line of a route.
pub(super) struct PlacedLine<'a> {
    pub line: &'a Line,
    /// The distance along the coaster at which it starts.
    pub start: f64,
    /// The distances along the line at which an element may end.
    pub row_ends: Vec<f64>,
    /// The section on which the train turns round, if it does so on this line.
    pub turning_node: Option<usize>,
}

/// A switch, by the distances along the line that leads into its branch.
#[derive(Clone, Copy)]
pub(super) struct Switch {
    pub fork: f64,
    pub leg_length: f64,
}

/// The switch by which a train leaves `line` for `next`, if there is room for one.
pub(super) fn switch_between(line: &Line, next: &Line) -> Option<Switch> {
    let fork = line.points.get(next.fork?.point)?.distance;
    let room =
        ((fork - line.points[line.start_index].distance) / 2.0).min(next.last().distance / 2.0);
    let is_apart = |own: &&LinePoint| {
        let beside = line.points[line.index_at(fork - own.distance)];
        beside.point.frame.position.distance(own.point.frame.position) > LEG_SEPARATION
    };
    let leg_length = next.points.iter().find(is_apart).map_or(room, |own| own.distance);
    (room.min(line.last().distance - fork) > MIN_LENGTH).then(|| Switch {
        fork,
        leg_length: leg_length.clamp(MIN_LENGTH, room.min(MAX_LEG_LENGTH)),
    })
}

/// The lines, in runs that switches join.
pub(super) fn routes(lines: &[Line]) -> impl Iterator<Item = &[Line]> {
    lines.chunk_by(|line, next| switch_between(line, next).is_some())
}

/// Whether the route ends where it starts.
pub(super) fn is_circuit(route: &[Line]) -> bool {
    let position = |point: Point| point.frame.position;
    position(route[0].first().point).distance(position(route[route.len() - 1].last().point))
        < MAX_CIRCUIT_GAP
}

/// Rows from one frame to another, with the drive of the segment that they replace.
fn joining_rows(from: Frame, to: Frame, replaced: Segment) -> Result<Vec<Row>, PathError> {
    let too_long =
        PathError { segment: 0, problem: LimitExceeded(SizeLimit::TrackKilometres).into() };
    Ok(join(&from, &to)
        .ok_or(too_long)?
        .iter()
        .map(|shape| replaced.with_shape_of(shape).into())
        .collect())
}

/// Makes the end of `coaster` a branch, whose switch leads on to `next`. Its last line starts `start` metres along it.
/// Returns the distance at which the line of `next` starts.
pub(super) fn append_by_switch(
    coaster: &mut Coaster,
    start: f64,
    switch: Switch,
    next: &Coaster,
) -> Result<f64, PathError> {
    let path = coaster.path()?;
    let fork = start + switch.fork;
    let entry = path.segments_in(&(fork - switch.leg_length..fork));
    let fork_frame = path.joint(entry.end).turned_round();
    coaster
        .segments_mut(entry)
        .for_each(|segment| segment.special = Some(Special::Switch(SWITCH_SECONDS)));

    let blueprint = Blueprint::declared_by::<SwitchBack>();
    let mut values = Values::defaults(&blueprint.parameters);
    values.update(|switch_back: &mut SwitchBack| switch_back.exit = Exit::NextRows);
    coaster.rows.push(blueprint.element(&values).into());
    build_coaster(&Park::default(), coaster, &mut Memo::default(), Keep::Nothing)?;

    // Each line was fitted by itself, so the leg is made anew from just where the branch began.
    let next_path = next.path()?;
    let after_leg = next_path.segments_in(&(0.0..switch.leg_length)).end.max(1);
    let exit = Segment { special: Some(Special::SwitchExit), ..next.segment(0) };
    coaster.rows.extend(joining_rows(fork_frame, next_path.joint(after_leg), exit)?);
    let leg_end = coaster.path()?.length();
    coaster.rows.extend(next.segments().skip(after_leg).copied().map(Row::from));
    Ok(leg_end - next_path.stretch(0..after_leg).end)
}

/// Closes the gap that fitting each line by itself has left in a circuit.
pub(super) fn close(coaster: &mut Coaster) -> Result<(), PathError> {
    let path = coaster.exact_path()?;
    let first = path.segment_at(path.length() - MIN_LENGTH);
    let joining = joining_rows(
        path.joint(first),
        path.start(),
        coaster.segment(coaster.segment_count() - 1),
    )?;
    let row = coaster.cut_at(first);
    coaster.rows.splice(row.., joining);
    Ok(())
}
