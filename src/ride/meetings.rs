//! Where and how near the trains of two coasters meet.

use glam::DVec3;

use super::cars::rails_behind;
use super::run::Run;
use crate::track::{CentreLine, evenly_spaced};

/// Two trains meet while some of their riders are within this many metres.
const MEETING_GAP: f64 = 15.0;
/// The seconds between the times at which the gap is measured.
const STEP_SECONDS: f64 = 0.02;

/// One of two trains.
#[derive(Clone, Copy)]
pub struct Contender<'a> {
    pub path: &'a CentreLine,
    pub run: &'a Run,
    /// The seconds from the first departure to this train's.
    pub delay: f64,
}

/// The moment at which two trains are nearest.
#[derive(Clone, Copy, Debug)]
pub struct Meeting {
    /// The seconds from the first departure.
    pub time: f64,
    /// The metres between the middles of the two nearest cars, at the height of the riders' chests.
    pub gap: f64,
    /// The distance of each of those cars along its route.
    pub distances: [f64; 2],
    /// How fast the one passes the other, in m/s.
    pub relative_speed: f64,
}

/// One car at one moment.
#[derive(Clone, Copy)]
struct Car {
    distance: f64,
    position: DVec3,
    velocity: DVec3,
}

impl Contender<'_> {
    fn cars_at(&self, time: f64) -> Vec<Car> {
        let train = &self.run.train;
        let sample = self.run.sample_at_time(time - self.delay);
        let car = |index: u32| {
            let offset = f64::from(index) * train.car_length;
            let rails = rails_behind(self.path, train, sample.distance, offset);
            Car {
                distance: self.path.wrap_or_clamp(sample.distance - offset),
                position: rails.above(train.rider_height),
                velocity: rails.front * sample.speed,
            }
        };
        (0..train.cars).map(car).collect()
    }
}

/// The meetings of two trains while both are on their laps, in order. If they never come near, their closest approach.
pub fn meetings(contenders: [Contender; 2]) -> Vec<Meeting> {
    let [first, second] = contenders.map(|own| own.delay..own.delay + own.run.duration());
    let both_out = first.start.max(second.start)..first.end.min(second.end);
    let nearest_at = |time: f64| {
        let [ours, theirs] = contenders.map(|own| own.cars_at(time));
        let pairs = ours
            .iter()
            .flat_map(|a| theirs.iter().map(move |b| (a.position.distance(b.position), a, b)));
        let (gap, a, b) = pairs.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Meeting {
            time,
            gap,
            distances: [a.distance, b.distance],
            relative_speed: a.velocity.distance(b.velocity),
        })
    };
    let moments = Vec::from_iter(
        evenly_spaced(&both_out, STEP_SECONDS)
            .filter(|_| !both_out.is_empty())
            .filter_map(nearest_at),
    );
    let closest =
        |moments: &[Meeting]| moments.iter().copied().min_by(|a, b| a.gap.total_cmp(&b.gap));
    let near = Vec::from_iter(moments.split(|moment| moment.gap > MEETING_GAP).filter_map(closest));
    if near.is_empty() { closest(&moments).into_iter().collect() } else { near }
}
