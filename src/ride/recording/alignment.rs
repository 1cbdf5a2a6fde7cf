//! Finding a run in a recording, and the angle at which the accelerometer lay.

use glam::{DMat3, DVec2, DVec3};

use super::{Recording, vector};
use crate::i18n::tr;
use crate::ride::run::{Run, Seat};
use crate::units::Decimal;

/// The rate at which a recording and a run are resampled to be compared.
const SAMPLE_RATE_HZ: f64 = 10.0;
/// Only this much of a run is used for the alignment.
const MAX_RUN_SECONDS: f64 = 300.0;
/// With a lower correlation of vertical g, the place of the run in the recording is a guess.
const MIN_CORRELATION: f64 = 0.5;

/// The simulated and the recorded forces at one moment.
type Pair = (DVec3, DVec3);

/// How a recording lines up with a run.
pub struct Alignment {
    /// The recording's time at the start of the run.
    pub start: f64,
    /// From the recording's axes to the rider's vertical, lateral and longitudinal.
    to_rider: DMat3,
    /// The recording's time at which a phone was at rest, and showed which way is up.
    rest_time: Option<f64>,
    /// The root mean square of the difference along each of the rider's axes, where the two overlap.
    pub rms_error: DVec3,
    /// Pearson's correlation coefficient of the vertical g.
    pub correlation: f64,
}

/// The shift with the greatest cross-correlation, in samples. It is the top of a parabola through the best three.
fn best_shift(simulated: &[f64], recorded: &[f64]) -> f64 {
    let correlation = |shift: isize| {
        let pairs = simulated
            .iter()
            .skip((-shift).max(0) as usize)
            .zip(recorded.iter().skip(shift.max(0) as usize));
        pairs.map(|(one, other)| one * other).sum::<f64>()
    };
    let shifts = (1 - simulated.len() as isize..recorded.len() as isize)
        .map(|shift| (correlation(shift), shift));
    let (best, shift) = shifts.max_by(|one, other| one.0.total_cmp(&other.0)).unwrap_or_default();
    let [before, after] = [shift - 1, shift + 1].map(correlation);
    shift as f64
        + (0.5 * (after - before) / (2.0 * best - before - after).max(f64::MIN_POSITIVE))
            .clamp(-0.5, 0.5)
}

fn rms_error(pairs: &[Pair], to_rider: DMat3) -> DVec3 {
    let squares = pairs.iter().map(|(simulated, recorded)| {
        (*simulated - to_rider * *recorded).map(|error| error * error)
    });
    (squares.sum::<DVec3>() / pairs.len().max(1) as f64).map(f64::sqrt)
}

fn vertical_correlation(pairs: &[Pair], to_rider: DMat3) -> f64 {
    let values = Vec::from_iter(
        pairs.iter().map(|(simulated, recorded)| DVec2::new(simulated.x, (to_rider * *recorded).x)),
    );
    let mean = values.iter().sum::<DVec2>() / values.len() as f64;
    let moments = values
        .iter()
        .map(|value| *value - mean)
        .map(|value| (value * value).extend(value.element_product()))
        .sum::<DVec3>();
    moments.z / (moments.x * moments.y).sqrt().max(f64::MIN_POSITIVE)
}

/// The turn about `up` that fits the lateral and longitudinal g best: the orthogonal Procrustes
/// problem in the plane. It may be a reflection, as some phones give each force the opposite sign.
fn turn_about(up: DVec3, pairs: &[Pair]) -> DMat3 {
    let (across, along) = up.any_orthonormal_pair();
    let fit = |along: DVec3| {
        let agreement = |(simulated, recorded): &Pair| {
            DVec2::new(recorded.dot(across), -recorded.dot(along))
                .rotate(DVec2::new(simulated.y, simulated.z))
        };
        let sum = pairs.iter().map(agreement).sum::<DVec2>();
        let DVec2 { x: cosine, y: sine } = sum.normalize_or(DVec2::X);
        (
            sum.length(),
            DMat3::from_cols(up, across * cosine - along * sine, across * sine + along * cosine)
                .transpose(),
        )
    };
    std::cmp::max_by(fit(along), fit(-along), |one, other| one.0.total_cmp(&other.0)).1
}

/// Mirrors each of the lateral and longitudinal axes that points the other way.
fn mirroring(pairs: &[Pair]) -> DMat3 {
    let agreement = pairs.iter().map(|(simulated, recorded)| *simulated * *recorded).sum::<DVec3>();
    DMat3::from_diagonal(agreement.map(|sum| if sum < 0.0 { -1.0 } else { 1.0 }).with_x(1.0))
}

impl Recording {
    /// Which way is up for a phone, and the time at rest that shows it. A phone lies at one angle in
    /// the queue and at another in the seat, so this is the rest that suits the ride best.
    fn find_up(&self, pairs: &[Pair]) -> (DVec3, Option<f64>) {
        let error = |up: DVec3| {
            pairs
                .iter()
                .map(|(simulated, recorded)| (simulated.x - recorded.dot(up)).powi(2))
                .sum::<f64>()
        };
        let rests = self.stretches_at_rest().map(|rest| (error(rest.mean.normalize()), rest));
        match rests.min_by(|one, other| one.0.total_cmp(&other.0)) {
            Some((_, rest)) => (rest.mean.normalize(), Some(rest.start)),
            None => (
                pairs.iter().map(|(_, recorded)| *recorded).sum::<DVec3>().normalize_or(DVec3::X),
                None,
            ),
        }
    }

    /// Aligns the recording with a run: by vertical g, or for a phone by the size of the force, which
    /// is the same at any angle.
    pub fn align_with(&self, run: &Run) -> Alignment {
        let [first, last] = self.span();
        let times = |seconds: f64| {
            (0..=(seconds * SAMPLE_RATE_HZ) as usize).map(|step| step as f64 / SAMPLE_RATE_HZ)
        };
        let simulated_at = |time: f64| {
            let forces = run.sample_at_time(time).forces[Seat::Middle as usize];
            DVec3::new(forces.vertical, forces.lateral, forces.longitudinal)
        };
        let recorded_at = |time: f64| {
            let [vertical, lateral, longitudinal] = self.forces_at(first + time);
            vector([vertical.or(Some(1.0)), lateral, longitudinal])
        };
        let simulated =
            Vec::from_iter(times(run.last_sample().time.min(MAX_RUN_SECONDS)).map(simulated_at));
        let recorded = Vec::from_iter(times(last - first).map(recorded_at));
        let excess =
            |force: &DVec3| if self.is_from_phone { force.length() - 1.0 } else { force.x - 1.0 };
        let shift = best_shift(
            &Vec::from_iter(simulated.iter().map(excess)),
            &Vec::from_iter(recorded.iter().map(excess)),
        );
        let offset = shift / SAMPLE_RATE_HZ;
        let moments = times(MAX_RUN_SECONDS).map(|time| offset + time).zip(simulated);
        let overlap = moments.filter(|(time, _)| (0.0..=last - first).contains(time));
        let pairs = Vec::from_iter(overlap.map(|(time, simulated)| (simulated, recorded_at(time))));
        let (to_rider, rest_time) = if self.is_from_phone {
            let (up, rest_time) = self.find_up(&pairs);
            (turn_about(up, &pairs), rest_time)
        } else {
            (mirroring(&pairs), None)
        };
        Alignment {
            start: first + offset,
            to_rider,
            rest_time,
            rms_error: rms_error(&pairs, to_rider),
            correlation: vertical_correlation(&pairs, to_rider),
        }
    }
}

impl Alignment {
    /// The recording's vertical, lateral and longitudinal g at a time of the run, where known.
    pub fn forces_at(&self, recording: &Recording, time: f64) -> [Option<f64>; 3] {
        let forces = recording.forces_at(self.start + time);
        let turned = self.to_rider * vector(forces);
        [0, 1, 2].map(|axis| forces[axis].map(|_| turned[axis]))
    }

    fn describe_axes(&self, recording: &Recording) -> Vec<String> {
        if !recording.is_from_phone {
            let notes = [
                (self.to_rider.y_axis.y, tr!("Its sideways g is mirrored.")),
                (self.to_rider.z_axis.z, tr!("Its lengthwise g is reversed.")),
            ];
            return notes
                .into_iter()
                .filter(|(sign, _)| *sign < 0.0)
                .map(|(_, note)| note)
                .collect();
        }
        let tilt = Decimal(self.to_rider.x_axis.x.clamp(-1.0, 1.0).acos().to_degrees(), 0);
        let up = match self.rest_time {
            Some(time) => tr!(
                "Up is taken from the rest at {time} s, with the phone's z axis {tilt}° from it.",
                time = Decimal(time, 0),
                tilt
            ),
            None => tr!(
                "The phone is never at rest, so up is taken from the mean force, with the phone's z axis {tilt}° from it.",
                tilt
            ),
        };
        vec![
            up,
            tr!("Forward is the way that fits this ride best, and the phone is taken to stay put."),
        ]
    }

    /// Says how alike the two are, and what was assumed.
    pub fn describe(&self, recording: &Recording) -> String {
        let [vertical, lateral, longitudinal] =
            self.rms_error.to_array().map(|error| Decimal(error, 2));
        let summary = tr!(
            "The recording is in orange; the ride starts at {start} s on its clock. Vertical g differs by {difference} (root mean square).",
            start = Decimal(self.start, 1),
            difference = vertical
        );
        let likeness = tr!(
            "Its correlation is {correlation}, where 1 is the same shape.",
            correlation = Decimal(self.correlation, 2)
        );
        let has_all_axes = recording.samples[0].1.iter().all(Option::is_some);
        let other_axes = has_all_axes.then(|| {
            tr!(
                "Lateral g differs by {lateral}, and longitudinal by {longitudinal}.",
                lateral,
                longitudinal
            )
        });
        let doubt = (self.correlation < MIN_CORRELATION)
            .then(|| tr!("The two are little alike, so the start is a guess."));
        let sentences = [summary, likeness].into_iter().chain(other_axes).chain(doubt);
        Vec::from_iter(
            sentences.chain(recording.assumptions.clone()).chain(self.describe_axes(recording)),
        )
        .join(" ")
    }
}
