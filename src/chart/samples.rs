//! The values that a run gives a graph.

use super::quantity::Quantity;
use crate::ride::{Extremes, Forces, Margins, Run, Sample, Seat, rails_behind};
use crate::track::CentreLine;

/// Two times at one place belong to the same pass of the train if they differ by less than this.
const SAME_PASS_SECONDS: f64 = 0.5;

/// The distance that the train has covered at each sample, counting both directions.
pub(crate) fn distances_travelled<'a>(samples: impl Iterator<Item = &'a Sample>) -> Vec<f64> {
    let mut last = None;
    let mut total = 0.0;
    let add = |sample: &Sample| {
        total +=
            last.replace(sample.distance).map_or(0.0, |last: f64| (sample.distance - last).abs());
        total
    };
    samples.map(add).collect()
}

/// The values of the slow and the fast run at each sample's place on the track. They are `None`
/// except on the last forward pass, where places in different runs can be matched.
pub(crate) fn margin_band<'a>(
    quantity: Quantity,
    samples: impl Iterator<Item = &'a Sample>,
    nominal_run: &Run,
    margins: &Margins,
) -> Vec<Option<[f64; 2]>> {
    let at = |nominal: &Sample| {
        let value = |run: &Run| {
            let sample = run
                .outward()
                .get(run.outward().partition_point(|sample| sample.distance < nominal.distance))?;
            Some(quantity.force(&sample.forces[Seat::Middle as usize]).unwrap_or(sample.speed))
        };
        let (slow, fast) = (value(&margins.slow), value(&margins.fast)?);
        let slow = slow.or((quantity == Quantity::Speed).then_some(0.0))?;
        let is_last_pass = nominal_run
            .time_at(Seat::Front, nominal.distance)
            .is_some_and(|time| (time - nominal.time).abs() < SAME_PASS_SECONDS);
        is_last_pass.then_some([slow, fast])
    };
    samples.map(at).collect()
}

pub(crate) fn traces<'a>(
    quantity: Quantity,
    groups: impl Iterator<Item = &'a [Sample]> + Clone,
    run: &Run,
    path: &CentreLine,
) -> Vec<(Seat, Vec<f64>)> {
    if quantity.force(&Forces::default()).is_some() {
        let resting_force = f64::from(quantity == Quantity::Vertical);
        let peak = |seat: Seat, group: &[Sample]| {
            Extremes::from_values(
                group.iter().filter_map(|sample| quantity.force(&sample.forces[seat as usize])),
            )
            .farthest_from(resting_force)
        };
        let trace = |seat| (seat, groups.clone().map(|group| peak(seat, group)).collect());
        return [Seat::Back, Seat::Front, Seat::Middle].map(trace).into();
    }
    if matches!(quantity, Quantity::Spin | Quantity::Swing | Quantity::SeatPitch) {
        let angle =
            |seat: Seat, group: &[Sample]| run.angle_in(path, seat, group[0].time).to_degrees();
        let trace = |seat| (seat, groups.clone().map(|group| angle(seat, group)).collect());
        return [Seat::Back, Seat::Front, Seat::Middle].map(trace).into();
    }
    let mut unwrapper = BankUnwrapper::default();
    let value = |group: &[Sample]| {
        let distance = group[0].distance - Seat::Middle.offset(&run.train);
        match quantity {
            Quantity::Speed => group[0].speed,
            Quantity::Height => {
                rails_behind(path, &run.train, group[0].distance, Seat::Middle.offset(&run.train))
                    .above(path.heartline())
                    .y
            }
            Quantity::Bank => unwrapper.next(path.frame(distance).attitude().bank),
            _ => path.motion(distance).roll_rate().to_degrees() * group[0].speed,
        }
    };
    vec![(Seat::Middle, groups.map(value).collect())]
}

/// Keeps a bank's sign as it was on leaving upright, so that an inversion plots as a peak and not
/// as a jump from 180° to −180°.
#[derive(Default)]
struct BankUnwrapper {
    last: f64,
    is_flipped: bool,
}

impl BankUnwrapper {
    fn next(&mut self, bank: f64) -> f64 {
        const UPRIGHT_DEGREES: f64 = 1.0;
        let last = std::mem::replace(&mut self.last, bank);
        if bank * last < 0.0 || bank.abs() < UPRIGHT_DEGREES {
            self.is_flipped = (bank - last).abs() > 180.0 + UPRIGHT_DEGREES && !self.is_flipped;
        }
        if self.is_flipped { -bank } else { bank }
    }
}
