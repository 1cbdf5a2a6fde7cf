//! Rebasing segments onto another start, so that they keep their shape.
//!
//! A segment's `elevation` is reversed once the bank passes 90°, and takes another axis on vertical
//! track. So the same fields can give quite another shape from a start that differs only by
//! rounding. What is continuous is the change that a segment makes to Euler angles which run on
//! past the vertical. A `Rebaser` keeps that change, and writes the fields that produce it.

use glam::DVec3;

use super::arc::CircularArc;
use super::frame::{Attitude, Frame, angle_about, wrap_degrees};
use super::leg::Leg;
use super::segment::Segment;

/// A segment's fields are left alone if it ends within this many degrees of the right attitude.
const END_TOLERANCE_DEGREES: f64 = 1e-7;

/// A frame, with a heading that does not swing round when the track goes over the vertical.
#[derive(Clone, Copy, Debug)]
struct Pose {
    frame: Frame,
    heading: f64,
}

impl Pose {
    fn from_frame(frame: Frame) -> Self {
        Self { frame, heading: frame.attitude().heading }
    }

    /// This pose with the opposite heading, as for track that has gone past the vertical.
    fn past_vertical(self) -> Self {
        Self { heading: self.heading + 180.0, ..self }
    }

    fn heading_direction(&self) -> DVec3 {
        let (sin, cos) = self.heading.to_radians().sin_cos();
        DVec3::new(cos, 0.0, sin)
    }

    fn pitch_axis(&self) -> DVec3 {
        self.heading_direction().cross(DVec3::Y)
    }

    /// The Euler angles for this pose's heading, with a pitch from -180° to 180°.
    fn euler_angles(&self) -> Attitude {
        let Frame { front, up, .. } = self.frame;
        Attitude {
            pitch: front.y.atan2(front.dot(self.heading_direction())).to_degrees(),
            heading: self.heading,
            bank: angle_about(front, self.pitch_axis().cross(front), up).to_degrees(),
        }
    }

    /// The change of pitch for each degree of a segment's elevation: 1 or -1.
    fn elevation_sign(&self) -> f64 {
        self.frame.elevation_axis().dot(self.pitch_axis()).signum()
    }

    /// The pose at which `segment` starts, which is another if a piece takes the train elsewhere.
    fn at_start_of(self, segment: &Segment) -> Self {
        segment.special.map_or(self, |special| Self {
            frame: special.start_after(self.frame, segment.length),
            heading: self.heading + special.heading_jump(),
        })
    }

    fn after(self, segment: &Segment) -> Option<Self> {
        let start = self.at_start_of(segment);
        let swivels = start.frame.is_vertical() && segment.elevation != 0.0;
        let heading = if swivels { start.frame.attitude().heading } else { start.heading };
        let frame = CircularArc::new(self.frame, segment).ok()?.end;
        Some(Self { frame, heading: heading + segment.rotation })
    }
}

/// Follows a list of segments from both their old start and a new one, and rewrites each to keep
/// its shape.
#[derive(Clone, Copy, Debug)]
pub struct Rebaser {
    /// The current pose on the old track and on the new. `None` after a segment that cannot be
    /// built.
    poses: Option<[Pose; 2]>,
}

impl Rebaser {
    /// A rebaser for track whose start was moved by an edit further back. A change of bank at the
    /// start leaves the line as it was, and a change of pitch tilts every segment by as much.
    pub fn new(old_start: Frame, new_start: Frame) -> Self {
        Self::with_expected_turn(Pose::from_frame(old_start), new_start, 0.0)
    }

    /// A rebaser for track that was laid from a start with this pitch and bank, and any heading.
    pub fn from_tilt(pitch: f64, bank: f64, new_start: Frame) -> Self {
        let direct = Pose::from_frame(new_start);
        let distance = |pose: &Pose| {
            let angles = pose.euler_angles();
            wrap_degrees(angles.pitch - pitch).abs() + wrap_degrees(angles.bank - bank).abs()
        };
        let new = if new_start.is_vertical() {
            // On vertical track, bank and heading share one axis.
            Pose { heading: direct.heading + bank * new_start.front.y.signum(), ..direct }
        } else if distance(&direct) <= distance(&direct.past_vertical()) {
            direct
        } else {
            direct.past_vertical()
        };
        let frame = Frame::new(new_start.position, Attitude { pitch, heading: new.heading, bank });
        Self { poses: Some([Pose { frame, heading: new.heading }, new]) }
    }

    /// A rebaser for track that is copied to another place. The first bend keeps its direction
    /// relative to the riders' up.
    pub fn for_copy(old_start: Frame, new_start: Frame) -> Self {
        let old = Pose::from_frame(old_start);
        let new = Pose::from_frame(new_start);
        let roll = wrap_degrees(new.euler_angles().bank - old.euler_angles().bank);
        let is_overturned = roll.to_radians().cos() < super::frame::UPSIDE_DOWN_THRESHOLD;
        Self { poses: Some([old, if is_overturned { new.past_vertical() } else { new }]) }
    }

    /// `new_start` has two sets of Euler angles. This takes the set nearer to the angles of `old`,
    /// whose heading is expected to have changed by `turn` degrees.
    fn with_expected_turn(old: Pose, new_start: Frame, turn: f64) -> Self {
        let expected = Attitude { heading: old.heading + turn, ..old.euler_angles() };
        let distance = |pose: Pose| {
            let Attitude { pitch, heading, bank } = pose.euler_angles();
            let changes =
                [pitch - expected.pitch, heading - expected.heading, bank - expected.bank];
            changes.map(|change| wrap_degrees(change).abs()).iter().sum::<f64>()
        };
        let direct = Pose::from_frame(new_start);
        let new = if new_start.is_vertical() {
            Pose { frame: new_start, heading: expected.heading }
        } else if distance(direct) <= distance(direct.past_vertical()) {
            direct
        } else {
            direct.past_vertical()
        };
        Self { poses: Some([old, new]) }
    }

    /// Returns the next segment, with the fields that keep its shape at the new place. Usually they
    /// are unchanged.
    pub fn rebase(&mut self, segment: &Segment) -> Segment {
        let Some([old, new]) = self.poses else { return *segment };
        let plain = Segment { special: None, ..*segment };
        let (rebased, heading) =
            rebase_segment(&plain, old.at_start_of(segment), new.at_start_of(segment));
        let new_segment = Segment { special: segment.special, ..rebased };
        let new_end = CircularArc::new(new.frame, &new_segment).ok();
        self.poses = (old.after(segment).zip(new_end))
            .map(|(old_end, arc)| [old_end, Pose { frame: arc.end, heading }]);
        new_segment
    }

    /// Advances past `old_segments` on the old track, and past `new_segments`, which replace them,
    /// on the new.
    pub fn replace<'a>(
        &mut self,
        old_segments: impl IntoIterator<Item = &'a Segment>,
        new_segments: impl IntoIterator<Item = &'a Segment>,
    ) {
        let replaced = self.poses.and_then(|[old, new]| {
            let old_end = old_segments.into_iter().try_fold(old, Pose::after)?;
            let new_end = new_segments.into_iter().try_fold(new, Pose::after)?;
            Self::with_expected_turn(old_end, new_end.frame, new.heading - old.heading).poses
        });
        self.poses = replaced;
    }

    pub fn rebase_all<'a>(
        mut self,
        segments: impl IntoIterator<Item = &'a Segment>,
    ) -> Vec<Segment> {
        segments.into_iter().map(|segment| self.rebase(segment)).collect()
    }
}

/// The segment that does from `new` what `segment` did from `old`, and the heading at its end.
fn rebase_segment(segment: &Segment, old: Pose, new: Pose) -> (Segment, f64) {
    let mut start = new.euler_angles();
    if segment.elevation == 0.0 {
        return (*segment, start.heading + segment.rotation);
    }
    let mut pitch_change = segment.elevation * old.elevation_sign();
    if old.frame.is_vertical() {
        // A vertical segment bent about its own right. There, bank and heading share one axis.
        start.heading -= start.bank * start.pitch.signum();
        start.bank = 0.0;
        pitch_change = segment.elevation;
    }
    let end = Attitude {
        pitch: start.pitch + pitch_change,
        heading: start.heading + segment.rotation,
        bank: start.bank + segment.inclination,
    };
    let sign = Pose { heading: start.heading, ..new }.elevation_sign();
    let signed = Segment { elevation: pitch_change * sign, ..*segment };
    if old.frame.is_vertical() == new.frame.is_vertical() {
        return (signed, end.heading);
    }
    (with_end_attitude(&signed, new.frame, end), end.heading)
}

/// Returns `segment`, with its angles changed if need be to take it from `start` to the attitude
/// `end`.
fn with_end_attitude(segment: &Segment, start: Frame, end: Attitude) -> Segment {
    let end = Frame::new(DVec3::ZERO, end);
    let arc = CircularArc::new(start, segment).ok();
    if arc.is_some_and(|arc| arc.end.angle_to(&end) < END_TOLERANCE_DEGREES) {
        return *segment;
    }
    // Of the rolls that end at this attitude, take the nearest to what the segment's angles imply.
    let mean_climb = start.front.y.midpoint(end.front.y);
    let roll = (segment.inclination - segment.rotation * mean_climb).to_radians();
    let mut leg = Leg { front: end.front, length: segment.length, roll };
    leg.roll += leg.arc(start).roll_to(end.up);
    Segment {
        length: segment.length,
        ..segment.with_shape_of(&leg.to_segment(start, Leg::EXACT_DECIMALS + 1))
    }
}
