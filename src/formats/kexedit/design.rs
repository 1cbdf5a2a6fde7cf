//! A KexEdit design: a graph of nodes, in KexEdit's own left-handed axes.

use glam::{DQuat, DVec2, DVec3, FloatExt};

use crate::track::Frame;

/// The train's mass is this fraction of the way from the heartline to the rails.
pub(super) const MASS_DEPTH: f64 = 0.9;
/// The halvings that find the place on a Bézier curve for a time.
const BISECTIONS: usize = 30;

/// The rider's heartline and the train's state at one moment.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub frame: Frame,
    pub speed: f64,
    /// From the rails to the heartline, in metres.
    pub heartline: f64,
    pub friction: f64,
    /// The deceleration by the air is this times the speed squared.
    pub drag: f64,
    /// The metres along the rails from the anchor.
    pub distance: f64,
    /// The seconds since the anchor.
    pub seconds: f64,
    /// The time or the distance at which its node's curves were read.
    pub place_on_curves: f64,
    /// The metres that the heartline moved in the last step.
    pub advance: f64,
    /// The energy in J/kg that the last step cost, if it was driven. KexEdit takes it from the first free step.
    pub unpaid_energy: f64,
}

impl Point {
    /// The train's state at an anchor.
    pub fn at_anchor(frame: Frame, [speed, heartline, friction, drag]: [f64; 4]) -> Self {
        Self {
            frame,
            speed,
            heartline,
            friction,
            drag,
            distance: 0.0,
            seconds: 0.0,
            place_on_curves: 0.0,
            advance: 0.0,
            unpaid_energy: 0.0,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Duration {
    pub value: f64,
    /// Whether it is in metres, not seconds.
    pub is_distance: bool,
}

/// An arc, in metres and degrees.
#[derive(Clone, Copy)]
pub(super) struct Bend {
    pub radius: f64,
    pub arc: f64,
    /// 0 bends sideways, and 90 upwards.
    pub axis: f64,
    pub lead_in: f64,
    pub lead_out: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Anchor(Point),
    Force(Duration),
    /// With steering, pitch goes by the roll at the section's start.
    Geometric {
        duration: Duration,
        has_steering: bool,
    },
    Curved(Bend),
    /// A copy of its second input, between two times. A negative end is the path's end.
    Copy {
        start: f64,
        end: f64,
    },
    /// A Bézier curve to its second input, with handles of these fractions of the gap.
    Bridge {
        leaving: f64,
        arriving: f64,
    },
    /// Turns the train round.
    Reverse,
    /// Another node's path, backwards.
    ReversePath,
    /// A model, or anything else that makes no track.
    Other,
}

/// The curves of a node, in the order that files have them.
#[derive(Clone, Copy)]
pub(super) enum Property {
    RollRate,
    Vertical,
    Lateral,
    PitchRate,
    YawRate,
    Speed,
    Heartline,
    Friction,
    Drag,
}

pub(super) const PROPERTY_COUNT: usize = Property::Drag as usize + 1;

/// One side of a key.
#[derive(Clone, Copy)]
pub(super) struct Handle {
    /// 0 is constant, 1 linear, and any other a Bézier curve.
    pub interpolation: u32,
    pub slope: f64,
    /// Its length, as a fraction of the time to the next key.
    pub weight: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Key {
    pub time: f64,
    pub value: f64,
    pub before: Handle,
    pub after: Handle,
}

pub(super) struct Node {
    pub kind: Kind,
    /// The nodes that are wired to its first two inputs.
    pub inputs: [Option<usize>; 2],
    /// At a fork, the train takes the highest priority. Track with a negative priority is only for show.
    pub priority: i32,
    /// Whether the curve of speed holds the train, in place of gravity.
    pub is_driven: bool,
    pub is_hidden: bool,
    /// Where KexEdit had it end, if the file says.
    pub saved_end: Option<DVec3>,
    pub curves: [Vec<Key>; PROPERTY_COUNT],
}

/// A point of a cubic Bézier curve and its direction there, by de Casteljau's algorithm.
pub(super) fn bezier([a, b, c, d]: [DVec3; 4], fraction: f64) -> (DVec3, DVec3) {
    let [a, b, c] = [a.lerp(b, fraction), b.lerp(c, fraction), c.lerp(d, fraction)];
    let [a, b] = [a.lerp(b, fraction), b.lerp(c, fraction)];
    (a.lerp(b, fraction), b - a)
}

fn interpolate(from: &Key, to: &Key, time: f64) -> f64 {
    let span = to.time - from.time;
    match (from.after.interpolation, to.before.interpolation) {
        (0, _) => from.value,
        (_, 0) => to.value,
        (1, 1) => from.value.lerp(to.value, (time - from.time) / span),
        _ => {
            let [start, end] = [from, to].map(|key| DVec2::new(key.time, key.value));
            let reach = |handle: Handle| DVec2::new(1.0, handle.slope) * span * handle.weight;
            let controls = [start, start + reach(from.after), end - reach(to.before), end]
                .map(|point| point.extend(0.0));
            let halve = |[low, high]: [f64; 2], _| {
                let middle = low.midpoint(high);
                if bezier(controls, middle).0.x < time { [middle, high] } else { [low, middle] }
            };
            bezier(controls, (0..BISECTIONS).fold([0.0, 1.0], halve)[0]).0.y
        }
    }
}

impl Node {
    /// A curve's value, or `None` if it has no keys.
    pub fn value(&self, property: Property, time: f64) -> Option<f64> {
        let keys = &self.curves[property as usize];
        let (before, after) = keys.split_at(keys.partition_point(|key| key.time < time));
        match (before.last(), after.first()) {
            (Some(from), Some(to)) => Some(interpolate(from, to, time)),
            (one, other) => one.or(other).map(|key| key.value),
        }
    }
}

pub(super) fn rotated(frame: Frame, rotation: DQuat) -> Frame {
    Frame {
        front: (rotation * frame.front).normalize(),
        up: (rotation * frame.up).normalize(),
        ..frame
    }
}

/// A frame's roll in KexEdit's sense, which is the opposite of ours.
pub(super) fn roll_of(frame: &Frame) -> f64 {
    frame.right().y.atan2(frame.up.y)
}

pub(super) fn frame_along(position: DVec3, front: DVec3, roll: f64) -> Frame {
    let front = front.normalize_or(DVec3::NEG_Z);
    Frame { position, front, up: front.cross(DVec3::Y).normalize_or(DVec3::X).cross(front) }
        .rolled(-roll)
}

/// A frame in our right-handed axes, `rise` metres higher.
pub(super) fn to_our_axes(frame: Frame, rise: f64) -> Frame {
    let mirror = |vector: DVec3| vector.with_x(-vector.x);
    Frame {
        position: mirror(frame.position) + DVec3::Y * rise,
        front: mirror(frame.front),
        up: mirror(frame.up),
    }
}
