//! The element `rate-curve`.

use glam::{DQuat, DVec3};

use crate::elements::pen::Pen;
use crate::elements::shapes::starter::{
    evenly_spaced_keyframes, is_too_slow_for_hill, step_length,
};
use crate::elements::{Blueprint, BuildError};
use crate::numeric::rounded;
use crate::parameters::{Channel, Parameter, Unit, choices, parameters};
use crate::park::Keyframes;
use crate::shaping::EntryState;
use crate::track::{CircularArc, Frame, Leg, Motion, Rebaser, Segment};

/// The longest segment, in metres.
const MAX_SEGMENT_LENGTH: f64 = 2.0;
const DISTANCE: Parameter = Parameter::new(Unit::Metres, 0.0..=1000.0, 20.0).named("distance");
const RATE: Unit = Unit::Keys(Channel { along: &DISTANCE, unit: &Unit::DegreesPerMetre });

/// The degrees of pitch that a new curve gains in each step, for a low hill.
const STARTER_HILL: [f64; 6] = [0.0, 12.0, -12.0, -12.0, 12.0, 0.0];
/// The degrees of pitch that a new curve gains in each step, for a train too slow for a hill.
const STARTER_SLOPE: [f64; 6] = [0.0, -8.0, 0.0, 0.0, 8.0, 0.0];

choices! {
    /// The axes that the rates are about.
    pub enum Axes {
        Rider = "rider",
        Level = "level",
    }
}

parameters! {
    pub struct RateCurve {
        pitch: Keyframes = Parameter::new(RATE, -30.0..=30.0, 0.0),
        yaw: Keyframes = Parameter::new(RATE, -30.0..=30.0, 0.0).mirrored(),
        roll: Keyframes = Parameter::new(RATE, -60.0..=60.0, 0.0).mirrored(),
        axes: Axes = Axes::Rider.by_default(),
    }
}

pub(super) fn blueprint() -> Blueprint {
    Blueprint::traced("rate-curve", RateCurve::trace, RateCurve::depends_on_train)
        .help("Draw the rates of pitch, yaw and roll with keys")
        .synonyms("geometric keys")
        .driven()
        .seeded(RateCurve::seed)
}

impl RateCurve {
    fn trace(&self, entry_state: &EntryState) -> Result<Pen, BuildError> {
        let span = self.pitch.end().max(self.yaw.end()).max(self.roll.end());
        if span < MAX_SEGMENT_LENGTH {
            return Err(BuildError::TooShort { length: MAX_SEGMENT_LENGTH });
        }
        let starts = entry_state.last_arc().map_or([0.0; 3], |arc| self.axes.rates(&arc));
        let curves = [(&self.pitch, starts[0]), (&self.yaw, starts[1]), (&self.roll, starts[2])]
            .map(|(keys, start)| keys.starting_from(start));
        let count = (span / MAX_SEGMENT_LENGTH).ceil();
        let step = span / count;
        let mut pen = Pen::new(&entry_state.entry);
        // Where the pitch rate is reversed depends on the curve's own roll, and not on the entry's.
        let mut rebaser = Rebaser::for_copy(Frame::LEVEL, pen.frame);
        for index in 0..count as u32 {
            let angles @ [pitch, yaw, roll] =
                curves.each_ref().map(|keys| keys.integral(step * f64::from(index), step));
            pen.push(match self.axes {
                Axes::Level => {
                    let segment = rebaser.rebase(&Segment::new(pitch, yaw, roll, step));
                    let arc = CircularArc::new(pen.frame, &segment);
                    Leg::from_arc(&arc?)
                }
                Axes::Rider => leg_about_rider_axes(pen.frame, angles, step),
            });
        }
        Ok(pen)
    }

    /// Rates about level axes are a segment's angles, so such a curve is rebased as segments are,
    /// and not rebuilt.
    fn depends_on_train(&self) -> bool {
        self.axes == Axes::Rider
    }

    fn seed(&mut self, speed: f64) {
        let step = step_length(speed);
        let pitches = if is_too_slow_for_hill(speed) { STARTER_SLOPE } else { STARTER_HILL };
        self.pitch =
            evenly_spaced_keyframes(step, pitches.map(|degrees| rounded(degrees / step, 1)));
    }
}

impl Axes {
    /// The pitch, yaw and roll rate of a short arc, about these axes.
    pub fn rates(self, arc: &CircularArc) -> [f64; 3] {
        if self == Self::Level {
            let segment = Leg::from_arc(arc).to_segment(arc.start, Leg::EXACT_DECIMALS);
            return [segment.elevation, segment.rotation, segment.inclination]
                .map(|degrees| degrees / arc.length);
        }
        let Motion { frame, angular_velocity: spin, .. } = arc.motion(arc.length / 2.0);
        [frame.right(), -frame.up, frame.front].map(|axis| spin.dot(axis).to_degrees())
    }
}

/// A leg that rotates at a constant rate about the rider's own axes, by angles in degrees.
fn leg_about_rider_axes(start: Frame, [pitch, yaw, roll]: [f64; 3], length: f64) -> Leg {
    let turn = DVec3::new(roll, -yaw, pitch).map(f64::to_radians);
    let end = start.orientation() * DQuat::from_scaled_axis(turn);
    let mut leg = Leg { front: (end * DVec3::X).normalize(), length, roll: turn.x };
    leg.roll += leg.arc(start).roll_to(end * DVec3::Y);
    leg
}
