//! Drives that hold a train to the speed of a driven section.

use super::design::Node;
use super::lines::{Line, LinePoint};
use crate::formats::import::Section;
use crate::numeric::rounded;
use crate::track::{DriveProgram, Segment, SegmentKind};

/// A drive is split where its steady acceleration would miss the speed by more than this, in m/s.
const SPEED_TOLERANCE: f64 = 0.15;
/// The least metres of a drive.
const MIN_LENGTH: f64 = 1.5;
/// A drive whose speed changes by less than this, in m/s, is steady.
const MAX_STEADY_CHANGE: f64 = 0.3;
/// The strength of a steady drive, in m/s².
const STEADY_ACCELERATION: f64 = 10.0;
/// A steady drive that rises by this fraction of its length is a lift.
const MIN_LIFT_SLOPE: f64 = 0.1;
/// No drive aims for less, in m/s, as the train would hardly get off it.
const MIN_SPEED: f64 = 1.0;
/// A drive is this much stronger than it need be, as its ends are moved to nearby joints.
const STRENGTH_MARGIN: f64 = 1.04;
/// The metres of platform that a ride is given.
const PLATFORM_LENGTH: f64 = 5.0;
/// A platform takes a train in at up to this speed, in m/s.
const MAX_PLATFORM_SPEED: f64 = 4.0;
/// The strength of the brake that a circuit is given, in m/s².
const HOME_BRAKE_ACCELERATION: f64 = 4.0;
/// The seconds for which a train is held at the end of a driven branch.
const HOLD_SECONDS: f64 = 1.0;

#[derive(Clone, Copy)]
struct DrivenPoint {
    distance: f64,
    height: f64,
    speed: f64,
}

impl From<&LinePoint> for DrivenPoint {
    fn from(LinePoint { point, distance, .. }: &LinePoint) -> Self {
        Self { distance: *distance, height: point.frame.position.y, speed: point.speed }
    }
}

/// The drives of a line's driven sections.
pub(super) fn drives_of(line: &Line, nodes: &[Node]) -> Vec<Section> {
    let mut drives = Vec::new();
    let mut first = line.start_index;
    for section in line.points[line.start_index + 1..].chunk_by(|one, next| one.node == next.node) {
        let node = &nodes[section[0].node];
        if node.is_driven && node.priority >= 0 {
            let points = line.points[first..=first + section.len()].iter().map(DrivenPoint::from);
            add_drives(&Vec::from_iter(points), &mut drives);
        }
        first += section.len();
    }
    drives
}

/// Adds drives for a driven section, split by the Douglas-Peucker algorithm on its speed.
fn add_drives(points: &[DrivenPoint], drives: &mut Vec<Section>) {
    let [first, .., last] = *points else { return };
    let length = last.distance - first.distance;
    let acceleration = (last.speed.powi(2) - first.speed.powi(2)) / (2.0 * length);
    let error = |point: &DrivenPoint| {
        ((first.speed.powi(2) + 2.0 * acceleration * (point.distance - first.distance))
            .max(0.0)
            .sqrt()
            - point.speed)
            .abs()
    };
    let can_split = |point: &DrivenPoint| {
        (first.distance + MIN_LENGTH..last.distance - MIN_LENGTH).contains(&point.distance)
    };
    let worst = points
        .iter()
        .enumerate()
        .filter(|(_, point)| can_split(point))
        .max_by(|one, other| error(one.1).total_cmp(&error(other.1)));
    if let Some((index, _)) = worst.filter(|(_, point)| error(point) > SPEED_TOLERANCE) {
        add_drives(&points[..=index], drives);
        return add_drives(&points[index..], drives);
    }
    let (kind, acceleration) = match last.speed - first.speed {
        ..=0.0 if first.speed - last.speed > MAX_STEADY_CHANGE => {
            (SegmentKind::Brake, -acceleration)
        }
        MAX_STEADY_CHANGE.. => (SegmentKind::Launch, acceleration),
        _ if last.height - first.height > MIN_LIFT_SLOPE * length => {
            (SegmentKind::Lift, STEADY_ACCELERATION)
        }
        _ => (SegmentKind::Launch, STEADY_ACCELERATION),
    };
    let drive = Segment {
        speed: Some(Segment::SPEED_LIMIT.clamp(rounded(last.speed.max(MIN_SPEED), 2))),
        acceleration: Some(
            Segment::ACCELERATION_LIMIT.clamp(rounded(acceleration * STRENGTH_MARGIN, 2)),
        ),
        ..Segment::straight(1.0, kind)
    };
    drives.push(Section { stretch: first.distance..last.distance, drive });
}

/// A platform from the start of the track to where the train sets off, or a little beyond.
pub(super) fn platform(line: &Line) -> Section {
    let end = DrivenPoint::from(&line.points[line.index_at(PLATFORM_LENGTH).max(line.start_index)]);
    let speed = Some(rounded(end.speed.clamp(MIN_SPEED, MAX_PLATFORM_SPEED), 2));
    Section {
        stretch: 0.0..end.distance,
        drive: Segment { speed, ..Segment::straight(1.0, SegmentKind::Platform) },
    }
}

/// A brake at the end of a circuit, if the train would come home too fast to stop.
pub(super) fn home_brake(line: &Line) -> Option<Section> {
    let end = DrivenPoint::from(line.last());
    let length = end.speed.powi(2) / (2.0 * HOME_BRAKE_ACCELERATION) + PLATFORM_LENGTH;
    let drive = Segment {
        speed: Some(MAX_PLATFORM_SPEED / 2.0),
        acceleration: Some(HOME_BRAKE_ACCELERATION),
        ..Segment::straight(1.0, SegmentKind::Brake)
    };
    (end.speed > MAX_PLATFORM_SPEED)
        .then_some(Section { stretch: end.distance - length..f64::MAX, drive })
}

/// A brake that stops the train at the point `end` of a branch, and sends it back.
pub(super) fn holding_brake(end: &LinePoint) -> Section {
    let drive = Segment {
        speed: Some(MIN_SPEED),
        acceleration: Some(STEADY_ACCELERATION),
        drive_program: DriveProgram { wait: Some(HOLD_SECONDS), ..DriveProgram::default() },
        ..Segment::straight(1.0, SegmentKind::Brake)
    };
    let length = PLATFORM_LENGTH + end.point.speed.powi(2) / (2.0 * STEADY_ACCELERATION);
    Section { stretch: end.distance - length..end.distance, drive }
}
