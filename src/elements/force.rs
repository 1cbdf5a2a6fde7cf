//! Force shaping: track found from the forces that riders should feel.
//!
//! The track is drawn for a point mass, with a segment for each time step. Each segment's speed and
//! bend are then corrected against the real simulation, by fixed-point iteration, until the chosen
//! car feels what was asked. So the length of the train, the smoothing and the riders' height all
//! count.

use glam::{DVec2, DVec3};

use super::error::BuildError;
use super::pen::leg_for_force;
use crate::numeric::rounded;
use crate::parameters::Values;
use crate::park::Keyframes;
use crate::ride::{Drive, Forces, GRAVITY, Sample, Seat};
use crate::shaping::{EntryState, SectionRun};
use crate::track::{CentreLine, CircularArc, Frame, Leg, Segment, legs_to_segments};

/// The seconds that a segment may last. The longest that keeps the error under `TARGET_ERROR` is
/// used.
const TIME_STEPS: [f64; 4] = [0.25, 0.125, 0.0625, 0.04];
/// The error, in g, under which correcting stops.
pub(super) const TARGET_ERROR: f64 = 0.035;
/// A shape that misses its curves by more g than this is refused. Within the promised tenth of a g,
/// this leaves a little for the next element, whose smoothing reaches back.
pub(super) const MAX_ERROR: f64 = 0.08;
const MAX_CORRECTIONS: usize = 12;
/// From the third correction on, one that leaves more than this fraction of the error has stalled,
/// and a finer time step is tried.
const STALLED_ERROR_RATIO: f64 = 0.8;
/// The least smoothing, in metres: less would make the whole coaster's line slow to compute.
/// Otherwise smoothing spans two segments, which makes a quadratic spline of their bends.
const MIN_SMOOTHING: f64 = 3.0;
/// At or under this speed, in m/s, the train has stalled.
const STALL_SPEED: f64 = 2.6;

/// The forces that one car is to feel from an entry state on. Each curve has a key at 0.
pub(super) struct ForceProfile<'a> {
    entry_state: &'a EntryState,
    values: &'a Values,
    seat: Seat,
    /// Lateral g, vertical g and roll rate.
    curves: [Keyframes; 3],
    seconds: f64,
    /// The lateral and vertical g at the entry, less those of the first keys.
    entry_force_jump: DVec2,
}

/// How the real train differs from a point mass on one segment.
#[derive(Clone, Copy, Default)]
pub(super) struct Correction {
    /// The real speed squared, less the point mass's, in m²/s².
    speed_squared: f64,
    /// The lateral and vertical g to add when drawing the segment.
    force: DVec2,
}

/// The worst error in g, and the time at which it occurs.
#[derive(Clone, Copy, Default)]
struct ForceError {
    magnitude: f64,
    time: f64,
}

/// The forces that one car is to feel, as functions of time.
pub(crate) struct ForceCurves {
    pub lateral: Keyframes,
    pub vertical: Keyframes,
    /// The roll rate, in degrees a second.
    pub roll: Keyframes,
    pub seat: Seat,
}

/// What a car would feel at the entry, if the track went on as it is.
fn entry_forces(entry_state: &EntryState, seat: Seat) -> Forces {
    let entry = &entry_state.entry;
    let speed = entry.arrival_speed.filter(|_| seat == Seat::Front).unwrap_or(entry.speed);
    let at_rest =
        Forces { vertical: entry.frame.up.y, lateral: entry.frame.right().y, ..Forces::default() };
    let felt = |arc: CircularArc| {
        Forces::at_height(&arc.motion(arc.length), entry_state.rider_offset(), speed, 0.0)
    };
    entry_state.last_arc().map_or(at_rest, felt)
}

/// The speed squared along the line, where that bends up with the `acceleration` in m/s², for a mass `depth` metres under it.
fn line_speed_squared(mass_speed_squared: f64, depth: f64, acceleration: f64) -> f64 {
    // The mass's speed is u + depth · acceleration / u, which is a quadratic in the line's speed u.
    let excess = depth * acceleration;
    let middle = mass_speed_squared / 2.0 - excess;
    middle + (middle * middle - excess * excess).max(0.0).sqrt()
}

fn stall_error(time: f64) -> BuildError {
    BuildError::Stalls { seconds: time }
}

impl<'a> ForceProfile<'a> {
    pub fn new(
        ForceCurves { lateral, vertical, roll, seat }: ForceCurves,
        values: &'a Values,
        entry_state: &'a EntryState,
    ) -> Result<Self, BuildError> {
        entry_state.entry.arrival_speed.ok_or(BuildError::NotReached)?;
        let seconds = lateral.end().max(vertical.end()).max(roll.end());
        if seconds < TIME_STEPS[0] {
            return Err(BuildError::DurationTooShort { seconds: TIME_STEPS[0] });
        }
        let before = entry_forces(entry_state, seat);
        let curves =
            [(lateral, before.lateral), (vertical, before.vertical), (roll, before.roll_rate)]
                .map(|(keys, arriving)| keys.starting_from(arriving));
        let profile =
            Self { entry_state, values, seat, curves, seconds, entry_force_jump: DVec2::ZERO };
        Ok(Self {
            entry_force_jump: DVec2::new(before.lateral, before.vertical) - profile.force_at(0.0),
            ..profile
        })
    }

    fn force_at(&self, time: f64) -> DVec2 {
        DVec2::new(self.curves[0].value_at(time), self.curves[1].value_at(time))
    }

    /// The roll of each of `count` segments, in radians. Constant rates and their smoothing blur
    /// the curve, so it is sharpened to make up for that.
    fn rolls(&self, count: usize) -> Vec<f64> {
        let step = self.seconds / count as f64;
        let unsharpened: Vec<f64> =
            (0..count).map(|index| self.curves[2].integral(step * index as f64, step)).collect();
        let sharpened = |index: usize| {
            let neighbour_sum =
                unsharpened[index.saturating_sub(1)] + unsharpened[(index + 1).min(count - 1)];
            (unsharpened[index] - (neighbour_sum - 2.0 * unsharpened[index]) / 6.0).to_radians()
        };
        (0..count).map(sharpened).collect()
    }

    /// Returns the segments, and the speed squared of a point mass halfway along each.
    fn draw(&self, corrections: &[Correction]) -> Result<(Vec<Segment>, Vec<f64>), BuildError> {
        let entry = &self.entry_state.entry;
        let step = self.seconds / corrections.len() as f64;
        let template = self.values.apply_to(Segment::default());
        let depth = entry.train.mass_depth;
        let energy_after = |energy: f64, from: &Frame, to: &Frame, length: f64| {
            let rise = to.above(-depth).y - from.above(-depth).y;
            let losses = GRAVITY * entry.train.rolling + 2.0 * entry.train.drag * energy;
            let coasting = energy - GRAVITY * rise - losses * length;
            Drive::from_segment(&template)
                .and_then(|drive| drive.apply(energy, coasting, length))
                .unwrap_or(coasting)
        };
        let mut frame = entry.frame;
        let mut energy = entry.speed.powi(2) / 2.0;
        let mut legs = Vec::new();
        let mut squared_speeds = Vec::new();
        for (index, (correction, roll)) in
            corrections.iter().zip(self.rolls(corrections.len())).enumerate()
        {
            let time = step * (index as f64 + 0.5);
            let half = (2.0 * energy + correction.speed_squared).max(0.0).sqrt() * step / 2.0;
            let force = self.force_at(time) + correction.force;
            let mass_squared = 2.0 * energy_after(energy, &frame, &frame.advanced(half), half);
            let squared = line_speed_squared(mass_squared, depth, (force.y - frame.up.y) * GRAVITY);
            let speed = Some((squared + correction.speed_squared).sqrt())
                .filter(|speed| *speed > STALL_SPEED);
            let leg =
                leg_for_force(frame, speed.ok_or_else(|| stall_error(time))?, step, force, roll);
            let arc = leg.arc(frame);
            if arc.bend * entry.train.min_radius() > arc.length {
                return Err(BuildError::TooSlowForForces {
                    seconds: time,
                    speed: leg.length / step,
                    radius: (arc.length / arc.bend * 10.0).floor() / 10.0,
                    min: entry.train.min_radius(),
                });
            }
            energy = energy_after(energy, &frame, &arc.end, leg.length);
            frame = arc.end;
            legs.push(leg);
            squared_speeds.push(squared);
        }
        let laid = legs_to_segments(entry.frame, &legs, Leg::EXACT_DECIMALS - 1)?;
        let finished = |(shape, _): &(Segment, _)| {
            let smoothing =
                Segment::SMOOTHING_LIMIT.clamp(rounded(2.0 * shape.length, 2).max(MIN_SMOOTHING));
            Segment { smoothing: Some(smoothing), ..template.with_shape_of(shape) }
        };
        Ok((laid.iter().map(finished).collect(), squared_speeds))
    }

    /// Draws the segments once, with corrections that were found for a similar profile.
    pub fn redraw(&self, corrections: &[Correction]) -> Option<Vec<Segment>> {
        Some(self.draw(corrections).ok()?.0)
    }

    /// Simulates the train over `segments`, with the last bend extended for the cars ahead to run
    /// on.
    fn ride(&self, segments: &[Segment]) -> Option<SectionRun> {
        let line = CentreLine::exact(self.entry_state.entry.frame, segments, 0.0).ok()?;
        let arc = line.arcs().last()?;
        let last = segments.last()?;
        let count =
            (self.seat.offset(&self.entry_state.entry.train) / arc.length).ceil() as u32 + 1;
        let part = |index: u32| {
            Leg::from_arc_range(
                arc,
                arc.length * f64::from(index),
                arc.length * f64::from(index + 1),
            )
        };
        let laid = legs_to_segments(
            arc.end,
            &(1..=count).map(part).collect::<Vec<_>>(),
            Leg::EXACT_DECIMALS,
        )
        .ok()?;
        let run_on: Vec<Segment> =
            laid.iter().map(|(shape, _)| last.with_shape_of(shape)).collect();
        self.entry_state.ride(segments, &run_on)
    }

    /// The metres from the start over which smoothing blends in the track before.
    fn blend_length(&self, segments: &[Segment]) -> f64 {
        self.entry_state.smoothing().max(segments[0].smoothing.unwrap_or(0.0)) / 2.0
    }

    fn worst_error(
        &self,
        SectionRun { path, run, segments: rows }: &SectionRun,
        blend: f64,
    ) -> Option<ForceError> {
        let stretch = path.stretch(rows.clone());
        let start = run.time_at(self.seat, stretch.start)?;
        let _ = run.time_at(self.seat, stretch.end)?;
        let felt = |sample: &Sample| {
            let forces = run.track_forces(sample, self.seat);
            DVec3::new(forces.lateral, forces.vertical, sample.time - start)
        };
        let miss = |felt: DVec3| ForceError {
            magnitude: (self.force_at(felt.z) - felt.truncate()).abs().max_element(),
            time: felt.z,
        };
        let samples =
            run.samples_in(self.seat, (stretch.start + blend).min(stretch.end)..stretch.end);
        // What is felt is smooth, but a key may put a corner in the curve between two samples.
        let between = samples.array_windows().flat_map(|[from, to]| {
            [0.25, 0.5, 0.75].map(|fraction| felt(from).lerp(felt(to), fraction))
        });
        samples
            .iter()
            .map(felt)
            .chain(between)
            .map(miss)
            .max_by(|a, b| a.magnitude.total_cmp(&b.magnitude))
    }

    /// The worst error of `segments`, in g. `None` if the train does not get through.
    pub fn max_error(&self, segments: &[Segment]) -> Option<f64> {
        Some(self.worst_error(&self.ride(segments)?, self.blend_length(segments))?.magnitude)
    }

    /// Rides the segments, improves the corrections, and returns the worst error.
    fn correct(
        &self,
        (segments, squared_speeds): (&[Segment], &[f64]),
        corrections: &mut [Correction],
    ) -> Option<ForceError> {
        let section_run = self.ride(segments)?;
        let step = self.seconds / segments.len() as f64;
        let SectionRun { path, run, segments: rows } = &section_run;
        let start = path.stretch(rows.clone()).start;
        let reach = self.entry_state.smoothing().midpoint(segments[0].smoothing?) / 2.0;
        for (index, correction) in corrections.iter_mut().enumerate() {
            let span = path.span(rows.start + index);
            let middle = span.start.midpoint(span.end);
            let seconds = run.time_at(self.seat, span.end)? - run.time_at(self.seat, span.start)?;
            let (speed, acceleration) = run.speed_and_acceleration(self.seat, middle)?;
            let felt = Forces::at_height(
                &path.motion(middle),
                self.entry_state.rider_offset(),
                speed,
                acceleration,
            );
            // The tail of the smoothing's triangle, which brings in the track before.
            let blended =
                self.entry_force_jump * (1.0 - (middle - start) / reach).max(0.0).powi(2) / 2.0;
            // The part of the error that is due to the wrong speed goes once the speed is
            // corrected.
            let assumed_squared = squared_speeds[index] + correction.speed_squared;
            let actual_squared = (segments[index].length / seconds).powi(2);
            let frame = path.frame(middle);
            let felt = DVec2::new(felt.lateral, felt.vertical);
            let weight = DVec2::new(frame.right().y, frame.up.y);
            let at_assumed_speed = weight + (felt - weight) * assumed_squared / actual_squared;
            correction.force +=
                self.force_at(step * (index as f64 + 0.5)) + blended - at_assumed_speed;
            correction.speed_squared = actual_squared - squared_speeds[index];
        }
        self.worst_error(&section_run, self.blend_length(segments))
    }

    /// Solves for the segments, and returns them with the corrections that they were drawn with.
    pub fn solve(&self) -> Result<(Vec<Segment>, Vec<Correction>), BuildError> {
        let mut best: Option<(ForceError, _)> = None;
        let mut failure = stall_error(self.seconds);
        let mut corrections = vec![Correction::default()];
        for step in TIME_STEPS {
            let count = (self.seconds / step).ceil() as usize;
            let coarser = |index: usize| corrections[index * corrections.len() / count];
            corrections = (0..count)
                .map(|index| Correction { force: DVec2::ZERO, ..coarser(index) })
                .collect();
            let mut previous_error = f64::MAX;
            for round in 0..MAX_CORRECTIONS {
                let used = corrections.clone();
                let Ok((segments, squared_speeds)) =
                    self.draw(&used).map_err(|cause| failure = cause)
                else {
                    break;
                };
                let Some(error) = self.correct((&segments, &squared_speeds), &mut corrections)
                else {
                    break;
                };
                if error.magnitude < TARGET_ERROR {
                    return Ok((segments, used));
                }
                if best.as_ref().is_none_or(|(least, _)| error.magnitude < least.magnitude) {
                    best = Some((error, (segments, used)));
                }
                failure = too_quick_error(error);
                if error.magnitude > STALLED_ERROR_RATIO * previous_error && round >= 2 {
                    break;
                }
                previous_error = error.magnitude;
            }
        }
        best.filter(|(error, _)| error.magnitude <= MAX_ERROR)
            .map(|(_, shape)| shape)
            .ok_or(failure)
    }
}

fn too_quick_error(error: ForceError) -> BuildError {
    BuildError::ForcesChangeTooQuickly { seconds: error.time, g: error.magnitude }
}
