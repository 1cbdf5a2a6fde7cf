//! The record of one run of a train.

use std::ops::Range;

use super::forces::Forces;
use crate::park::Train;
use crate::track::CentreLine;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seat {
    Front,
    Middle,
    Back,
}

impl Seat {
    pub const ALL: [Self; 3] = [Self::Front, Self::Middle, Self::Back];

    /// The number of cars that are ahead of the seat's.
    pub fn car(self, train: &Train) -> u32 {
        match self {
            Self::Front => 0,
            Self::Middle => train.cars / 2,
            Self::Back => train.cars.saturating_sub(1),
        }
    }

    /// The seat's car, counted from the train's nose. The front seat is in whichever car leads.
    pub fn car_from_nose(self, train: &Train, is_backwards: bool) -> u32 {
        if is_backwards { train.cars - 1 - self.car(train) } else { self.car(train) }
    }

    /// The metres by which the seat is behind the front car.
    pub fn offset(self, train: &Train) -> f64 {
        f64::from(self.car(train)) * train.car_length
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    pub time: f64,
    /// The front car's distance along the track. On a circuit it runs on past the length rather
    /// than wrapping.
    pub distance: f64,
    /// In m/s; negative while rolling back.
    pub speed: f64,
    /// `speed`, which is that of the train's mass, over its speed along the centre line.
    pub(super) speed_ratio: f32,
    /// The forces in the middle of each car of `Seat::ALL`, along the riders' own axes.
    pub forces: [Forces; 3],
    /// For each car, how much more vertical, lateral and longitudinal g its right-hand outer seat
    /// has.
    pub(super) outer_excess: [[f32; 3]; 3],
}

impl Sample {
    /// A sample that has no forces yet.
    pub(super) fn new(time: f64, distance: f64, speed: f64) -> Self {
        Self {
            time,
            distance,
            speed,
            speed_ratio: 1.0,
            forces: Default::default(),
            outer_excess: Default::default(),
        }
    }

    /// The speed along the centre line.
    pub(super) fn line_speed(&self) -> f64 {
        self.speed / f64::from(self.speed_ratio)
    }

    pub(super) fn set_forces(&mut self, seat: Seat, middle: Forces, outer: Option<Forces>) {
        self.forces[seat as usize] = middle;
        if let Some(outer) = outer {
            let excess = [
                outer.vertical - middle.vertical,
                outer.lateral - middle.lateral,
                outer.longitudinal - middle.longitudinal,
            ];
            self.outer_excess[seat as usize] = excess.map(|g| g as f32);
        }
    }

    /// The forces in a car on one `side`, which is one of `Train::sides`.
    pub fn forces_at(&self, seat: Seat, side: f64) -> Forces {
        let mut felt = self.forces[seat as usize];
        let excess = self.outer_excess[seat as usize].map(|g| side * f64::from(g));
        (felt.vertical, felt.lateral, felt.longitudinal) =
            (felt.vertical + excess[0], felt.lateral + excess[1], felt.longitudinal + excess[2]);
        felt
    }
}

/// How a run ended. Speeds are in m/s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    /// The train came to rest at the platform, or reached the end of an open track.
    Completed,
    /// The train was still this fast at the far end of the platform.
    Overran(f64),
    /// The train was meant to reverse, and was still this fast at an end of the track.
    RanOff(f64),
    /// The train was still this fast at the end of a branch, or where it should have stood on a moving piece.
    LeftSection(f64),
    /// The train stalled, and came to rest there or after rolling back.
    Settled,
    /// The train stalled, and rolled back off the start.
    RolledOff,
    /// The train stalled, and was still rolling to and fro when the simulation stopped.
    Swinging,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub train: Train,
    /// All the samples, including any after a stall; never empty.
    pub samples: Vec<Sample>,
    /// How many of the samples come before any stall.
    pub(super) before_stall: usize,
    /// The samples for `outward`, if the train reverses or waits.
    pub(super) outward_samples: Option<Vec<Sample>>,
    /// The distances at which a drive should have held the train, and did not.
    pub slips: Vec<f64>,
    /// The track's length, if it is a circuit.
    pub(super) lap_length: Option<f64>,
    pub ending: Ending,
    /// For each car, its seats' angle in radians at each sample. Empty if the seats are fixed.
    pub(super) seat_angles: Vec<Vec<f64>>,
    /// The forces at each sample on seats that are fixed and face along the route. Empty if the train's are so.
    pub(super) fixed_seat_forces: Vec<[Forces; 3]>,
}

impl Run {
    pub fn completes(&self) -> bool {
        self.ending == Ending::Completed
    }

    /// The samples up to the end or a stall.
    pub fn before_stall(&self) -> &[Sample] {
        &self.samples[..self.before_stall]
    }

    /// The samples of the last time that the train passes each point on its way to the farthest.
    /// Their distances rise.
    pub fn outward(&self) -> &[Sample] {
        self.outward_samples.as_deref().unwrap_or(self.before_stall())
    }

    pub(super) fn extract_outward(samples: &[Sample]) -> Vec<Sample> {
        let farthest =
            (0..samples.len()).max_by(|a, b| samples[*a].distance.total_cmp(&samples[*b].distance));
        let mut nearest = f64::INFINITY;
        let is_earlier = |sample: &&Sample| {
            sample.distance < nearest - 1e-9 && {
                nearest = sample.distance;
                true
            }
        };
        let mut forwards: Vec<Sample> =
            samples[..=farthest.unwrap_or(0)].iter().rev().filter(is_earlier).copied().collect();
        forwards.reverse();
        forwards
    }

    pub fn farthest(&self) -> &Sample {
        &self.outward()[self.outward().len() - 1]
    }

    /// The sample at which the run ended, or the train stalled.
    pub fn last_sample(&self) -> &Sample {
        &self.samples[self.before_stall - 1]
    }

    /// The forces in a car, along the axes that track is designed in.
    pub fn track_forces(&self, sample: &Sample, seat: Seat) -> Forces {
        let fixed = (!self.fixed_seat_forces.is_empty())
            .then(|| &self.fixed_seat_forces[self.index_at_time(sample.time)]);
        fixed.unwrap_or(&sample.forces)[seat as usize].to_track_axes(&self.train)
    }

    /// The index of the first sample at or after `time`, or of the last.
    fn index_at_time(&self, time: f64) -> usize {
        self.samples.partition_point(|sample| sample.time < time).min(self.samples.len() - 1)
    }

    /// The interpolated angle of a car's seats at `time`, in radians. It runs on past a whole turn.
    pub fn seat_angle(&self, car: u32, time: f64) -> f64 {
        let Some(angles) = self.seat_angles.get(car as usize) else { return 0.0 };
        let next = self.index_at_time(time);
        let (.., fraction) = samples_around(&self.samples, time, |sample| sample.time);
        let before = angles[next.saturating_sub(1)];
        before + (angles[next] - before) * fraction
    }

    /// The angle at `time` of the seats whose forces are those of `seat`.
    pub fn angle_in(&self, path: &CentreLine, seat: Seat, time: f64) -> f64 {
        let is_backwards =
            path.pieces().is_backwards(path.wrap_or_clamp(self.sample_at_time(time).distance));
        self.seat_angle(seat.car_from_nose(&self.train, is_backwards), time)
    }

    /// The greatest angle, either way, that the front, the middle or the back car's seats have as they pass a place. It is as
    /// seen along the route, whichever way the cars face.
    pub fn widest_seat_angle(&self, path: &CentreLine, place: f64) -> f64 {
        let angle = |seat: Seat| Some(self.angle_in(path, seat, self.time_at(seat, place)?));
        Seat::ALL
            .into_iter()
            .filter_map(angle)
            .max_by(|a, b| a.abs().total_cmp(&b.abs()))
            .map_or(0.0, |angle| if path.pieces().is_backwards(place) { -angle } else { angle })
    }

    /// The angle of each car's seats at `time`. Empty if they are fixed.
    pub fn seat_angles_at(&self, time: f64) -> Vec<f64> {
        (0..self.seat_angles.len() as u32).map(|car| self.seat_angle(car, time)).collect()
    }

    /// The sample at `time`, with its distance and speed interpolated. After the run, the train
    /// stays where it ended.
    pub fn sample_at_time(&self, time: f64) -> Sample {
        let (before, after, fraction) = samples_around(&self.samples, time, |sample| sample.time);
        let lerp = |from: f64, to: f64| from + (to - from) * fraction;
        Sample {
            time,
            distance: lerp(before.distance, after.distance),
            speed: lerp(before.speed, after.speed),
            ..after
        }
    }

    pub fn duration(&self) -> f64 {
        self.samples[self.samples.len() - 1].time
    }

    /// The front car's distance when a seat first passes a place on the track.
    fn front_distance_at(&self, seat: Seat, place: f64) -> f64 {
        let front = place + seat.offset(&self.train);
        let start = self.outward()[0].distance;
        self.lap_length.map_or(front, |lap| start + (front - start).rem_euclid(lap))
    }

    /// The samples taken while a seat passes a stretch; none if the seat never gets there.
    pub fn samples_in(&self, seat: Seat, stretch: Range<f64>) -> &[Sample] {
        let samples = self.outward();
        let from = self.front_distance_at(seat, stretch.start);
        // A sample that is right on a join could belong to either side.
        let before = |distance: f64| samples.partition_point(|sample| sample.distance < distance);
        let first = before(from + 1e-6);
        let end = before(from + stretch.end - stretch.start - 1e-6);
        &samples[first..end.max(first + 1).min(samples.len())]
    }

    /// The samples taken while a seat passes a stretch. Unlike `samples_in`, if the seat starts its
    /// lap within the stretch, this includes the part that it passes first.
    pub fn all_samples_in(&self, seat: Seat, stretch: Range<f64>) -> impl Iterator<Item = &Sample> {
        let start = self.outward()[0].distance - seat.offset(&self.train);
        let start = self.lap_length.map_or(start, |lap| start.rem_euclid(lap));
        let first_part = (self.lap_length.is_some() && stretch.contains(&start))
            .then(|| self.samples_in(seat, start + 1e-9..stretch.end));
        first_part.into_iter().flatten().chain(self.samples_in(seat, stretch))
    }

    /// The interpolated speed and acceleration along the centre line as a seat passes a place.
    pub fn speed_and_acceleration(&self, seat: Seat, place: f64) -> Option<(f64, f64)> {
        let front = self.front_distance_at(seat, place);
        let next = self.outward().partition_point(|sample| sample.distance < front).max(1);
        let [before, after] = self.outward().get(next - 1..=next)? else { return None };
        let acceleration = (after.line_speed().powi(2) - before.line_speed().powi(2))
            / (2.0 * (after.distance - before.distance));
        Some((
            (before.line_speed().powi(2) + 2.0 * acceleration * (front - before.distance))
                .max(0.0)
                .sqrt(),
            acceleration,
        ))
    }

    /// The interpolated time at which a seat passes a place.
    pub fn time_at(&self, seat: Seat, place: f64) -> Option<f64> {
        let front = self.front_distance_at(seat, place);
        let (speed, _) = self.speed_and_acceleration(seat, place)?;
        let next = self.outward().partition_point(|sample| sample.distance < front).max(1);
        let [before, after] = self.outward().get(next - 1..=next)? else { return None };
        let time =
            before.time + (front - before.distance) / before.line_speed().midpoint(speed).max(1e-3);
        // The distance of a train that is carried, or turns round, grows while it has no speed.
        Some(time.min(after.time))
    }

    /// The sample taken as a seat passes a place.
    pub fn sample_at(&self, seat: Seat, place: f64) -> Option<&Sample> {
        self.samples_in(seat, place..place).first()
    }
}

/// The samples before and after a time, and the fraction of the way from one to the other.
pub(super) fn samples_around<T: Copy>(
    samples: &[T],
    time: f64,
    time_of: impl Fn(&T) -> f64,
) -> (T, T, f64) {
    let next = samples.partition_point(|sample| time_of(sample) < time).min(samples.len() - 1);
    let (before, after) = (samples[next.saturating_sub(1)], samples[next]);
    let (start, end) = (time_of(&before), time_of(&after));
    (before, after, ((time - start) / (end - start).max(1e-9)).clamp(0.0, 1.0))
}
