//! How many riders a coaster carries in an hour.

use super::run::Run;
use super::traffic::{TICK_SECONDS, Traffic, dwell_seconds};
use crate::park::Coaster;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Capacity {
    pub riders_per_hour: f64,
    /// The number of trains that can run.
    pub trains: usize,
    /// The number of seats in each train.
    pub seats: u32,
    /// The seconds between two departures.
    pub interval: f64,
    /// The seconds that a train stands at the platform.
    pub dwell: f64,
}

impl Capacity {
    /// `None` unless the train comes back to the platform. Without `traffic`, one train is assumed. It leaves no more often than every `min_interval` seconds.
    pub fn new(
        coaster: &Coaster,
        run: &Run,
        traffic: Option<&Traffic>,
        min_interval: f64,
    ) -> Option<Self> {
        let seats = run.train.seat_count();
        let dwell = dwell_seconds(coaster);
        let interval = traffic
            .map_or(run.duration() + dwell, Traffic::interval)
            .max(TICK_SECONDS)
            .max(min_interval);
        let trains = traffic.map_or(1, |traffic| traffic.positions.len());
        let riders_per_hour = f64::from(seats) * 3600.0 / interval;
        let returns_to_platform =
            run.completes() && (run.lap_length.is_some() || coaster.settings.is_shuttle());
        returns_to_platform.then_some(Self { riders_per_hour, trains, seats, interval, dwell })
    }
}
