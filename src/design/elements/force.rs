//! Force shaping: track found from the forces that riders should feel.
//!
//! Each segment's bend is corrected against the real simulation until the chosen car feels what
//! was asked. So the length of the train, the smoothing and the riders' height all count.

use glam::{DQuat, DVec2, DVec3, FloatExt};

use super::blueprint::{Blueprint, Builder};
use crate::design::entry::{Passage, coast};
use crate::design::{Approach, Entry, Parameter, Unit, Values};
use crate::ride::{Forces, GRAVITY, Run, Seat};
use crate::track::{CentreLine, CircularArc, Frame, Leg, Segment, lay};
use crate::words::tr;

/// Segments last this many seconds: the longest that keep the force within `CLOSE_ENOUGH`.
const STEPS: [f64; 4] = [0.25, 0.125, 0.06, 0.03];
const CLOSE_ENOUGH: f64 = 0.07;
const CORRECTIONS: usize = 8;

const PARAMETERS: &[Parameter] = &[
    Parameter::new("vertical", [-2.0, -0.5, 6.0], Unit::Gravities),
    Parameter::new("lateral", [-3.0, 0.0, 3.0], Unit::Gravities),
    Parameter::new("ease", [0.0, 0.6, 10.0], Unit::Seconds),
    Parameter::new("hold", [0.0, 2.0, 20.0], Unit::Seconds),
    Parameter::new("roll", [-720.0, 0.0, 720.0], Unit::Degrees),
    Parameter::new("car", [0.0, 1.0, 1.0], Unit::Choice(&["front", "middle"])),
];

pub(super) fn blueprint() -> Blueprint {
    Blueprint::new(
        "force",
        "Ease to a g, hold it for a time, and roll meanwhile",
        PARAMETERS,
        Builder::Force,
    )
}

fn eased(fraction: f64) -> f64 {
    if fraction.is_nan() { 1.0 } else { fraction.smoothstep(0.0, 1.0) }
}

/// Forces are (lateral, vertical).
struct ForceProfile<'a> {
    approach: &'a Approach,
    entry: &'a Entry,
    seat: Seat,
    from: DVec2,
    to: DVec2,
    ease: f64,
    seconds: f64,
    roll: f64,
}

/// The worst error in g, and the vertical force there.
#[derive(Clone, Copy, Default)]
struct Miss {
    size: f64,
    vertical: f64,
}

/// For one segment: the speed to size it for, and what to add to the force to make up for errors.
#[derive(Clone, Copy, Default)]
struct Correction {
    speed: Option<f64>,
    force: DVec2,
}

/// Also gives the vertical g where it is worst, if that is off by more than `tolerance`.
pub(super) fn shape(
    values: &Values,
    approach: &Approach,
    tolerance: f64,
) -> Result<(Vec<Segment>, Option<f64>), String> {
    let entry = &approach.entry;
    let stalls = || tr!("the train runs out of speed here; ask for less time, or start faster");
    let seconds = values.get("ease") + values.get("hold");
    if seconds < STEPS[0] || entry.arrival.is_none() {
        return Err(if entry.arrival.is_none() {
            tr!("the train does not get this far")
        } else {
            tr!("ease and hold must last 0.25 s together")
        });
    }
    let before = approach.last_arc().map_or(Forces { vertical: 1.0, ..Forces::default() }, |arc| {
        Forces::felt(&arc.motion(arc.length), 0.0, entry.speed, 0.0)
    });
    let profile = ForceProfile {
        approach,
        entry,
        seat: Seat::ALL[values.get("car") as usize],
        from: DVec2::new(before.lateral, before.vertical),
        to: DVec2::new(values.get("lateral"), values.get("vertical")),
        ease: values.get("ease"),
        seconds,
        roll: values.get("roll").to_radians(),
    };
    let mut best: Option<(Vec<Segment>, Miss)> = None;
    for step in STEPS {
        let mut corrections = vec![Correction::default(); (seconds / step).ceil() as usize];
        for _ in 0..CORRECTIONS {
            let Some(segments) = profile.draw(&corrections) else { break };
            let Some(error) = profile.correct(&segments, &mut corrections) else { break };
            if best.as_ref().is_none_or(|(_, min)| error.size < min.size * 0.98) {
                best = Some((segments, error));
            }
        }
        if best.as_ref().is_none_or(|(_, error)| error.size < CLOSE_ENOUGH) {
            break;
        }
    }
    best.map(|(segments, miss)| (segments, (miss.size > tolerance).then_some(miss.vertical)))
        .ok_or_else(stalls)
}

impl ForceProfile<'_> {
    fn force(&self, time: f64) -> DVec2 {
        self.from.lerp(self.to, eased(time / self.ease))
    }

    fn draw(&self, corrections: &[Correction]) -> Option<Vec<Segment>> {
        let step = self.seconds / corrections.len() as f64;
        let (mut frame, mut speed, mut legs) = (self.entry.frame, self.entry.speed, Vec::new());
        for (index, correction) in corrections.iter().enumerate() {
            let time = step * index as f64;
            let pace = correction
                .speed
                .unwrap_or(speed - GRAVITY * frame.front.y * step / 2.0)
                .max(0.101 / step)
                .max(2.0);
            let force = self.force(time + step / 2.0) + correction.force;
            let roll =
                self.roll * (eased((time + step) / self.seconds) - eased(time / self.seconds));
            // The bend depends on the axes halfway along, and they on the bend.
            let leg_by = |middle: Frame| {
                let pull = (middle.right() * force.x + middle.up * force.y - DVec3::Y) * GRAVITY;
                Leg {
                    front: DQuat::from_scaled_axis(middle.front.cross(pull) * step / pace)
                        * frame.front,
                    length: pace * step,
                    roll,
                }
            };
            let leg =
                (0..2).fold(leg_by(frame), |leg, _| leg_by(leg.arc(frame).frame(leg.length / 2.0)));
            let arc: CircularArc = leg.arc(frame);
            (frame, speed) = (arc.end, coast(&self.entry.train, speed, &arc, arc.length));
            legs.push(leg);
        }
        let laid = lay(self.entry.frame, &legs, 4).ok().filter(|laid| laid.len() == legs.len())?;
        Some(laid.into_iter().map(|(segment, _)| segment).collect())
    }

    /// Rides the segments, improves the corrections, and gives the worst error in g.
    fn correct(&self, segments: &[Segment], corrections: &mut [Correction]) -> Option<Miss> {
        // Let the cars ahead run on as the shape would.
        let last = Segment { inclination: 0.0, ..*segments.last()? };
        let run_on = vec![last; (self.approach.reach() / last.length).ceil() as usize + 1];
        let Passage { path, run, segments: own } = self.approach.ride(segments, &run_on)?;
        let (whole, step) = (path.stretch(own.clone()), self.seconds / segments.len() as f64);
        // Near the join with the track before, smoothing blends that track's force in.
        let (own_from, own_to) = (whole.start + self.approach.smoothing() / 2.0, whole.end);
        let mut worst = Miss::default();
        for (index, correction) in corrections.iter_mut().enumerate() {
            let span = path.span(own.start + index);
            for fraction in [0.02, 0.5, 0.98] {
                let place = span.start + (span.end - span.start) * fraction;
                let (speed, felt) = self.felt(&path, &run, place)?;
                let error = self.force(step * (index as f64 + fraction)) - felt;
                let is_own = (own_from..=own_to).contains(&place);
                if is_own && error.abs().max_element() > worst.size {
                    worst = Miss { size: error.abs().max_element(), vertical: felt.y };
                }
                if fraction == 0.5 {
                    let resized =
                        correction.speed.is_none_or(|old| (old / speed - 1.0).abs() > 0.01);
                    correction.force += if is_own && !resized { error * 0.8 } else { DVec2::ZERO };
                    correction.speed = Some(speed);
                }
            }
        }
        Some(worst)
    }

    fn felt(&self, path: &CentreLine, run: &Run, place: f64) -> Option<(f64, DVec2)> {
        let (speed, acceleration) = run.pace(self.seat, place)?;
        let forces = Forces::felt(
            &path.motion(place),
            self.entry.train.rider_height - path.heartline(),
            speed,
            acceleration,
        );
        Some((speed, DVec2::new(forces.lateral, forces.vertical)))
    }
}
