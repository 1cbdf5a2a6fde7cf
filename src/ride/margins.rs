//! The slowest and the fastest run that a day may bring.

use super::run::{Run, Seat};
use super::simulate::simulate_under;
use crate::park::{Coaster, Conditions};
use crate::track::CentreLine;

/// A crest stands more than this many metres above the track on both sides of it.
const MIN_PROMINENCE: f64 = 1.0;

/// The runs in the slowest and in the fastest conditions.
pub struct Margins {
    pub slow: Run,
    pub fast: Run,
}

/// The top of a hill, with each train's least speed over it, in m/s.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Crest {
    /// The metres along the track.
    pub distance: f64,
    pub height: f64,
    /// The nominal train's speed.
    pub speed: f64,
    /// The slow train's speed, or 0 if it does not get over the crest.
    pub slow: f64,
    /// The fast train's speed, or 0 if it does not get over the crest.
    pub fast: f64,
}

impl Margins {
    /// Simulates the slow and the fast run. `None` if no train can run.
    pub fn simulate(
        coaster: &Coaster,
        path: &CentreLine,
        entry_speed: Option<f64>,
    ) -> Option<Self> {
        let run = |conditions| simulate_under(coaster, path, entry_speed, conditions).ok();
        Some(Self { slow: run(Conditions::SLOW)?, fast: run(Conditions::FAST)? })
    }

    /// The crests that the `nominal` run gets over.
    pub fn crests(&self, nominal: &Run, path: &CentreLine) -> Vec<Crest> {
        let places = nominal
            .outward()
            .iter()
            .map(|sample| sample.distance - Seat::Middle.offset(&nominal.train));
        let mut tops = Vec::new();
        let mut low = f64::INFINITY;
        let mut top = None::<(f64, f64)>;
        for (place, height) in places.map(|place| (place, path.position(place).y)) {
            match top {
                Some((at, highest)) if height < highest - MIN_PROMINENCE => {
                    tops.push((at, highest));
                    low = height;
                    top = None;
                }
                Some((_, highest)) if height <= highest => {}
                _ if height > low + MIN_PROMINENCE => top = Some((place, height)),
                _ => low = low.min(height),
            }
        }
        let reach = nominal.train.span() / 2.0 + 1.0;
        let crest = |(place, height): (f64, f64)| {
            let min_speed = |run: &Run| {
                let speeds = run
                    .samples_in(Seat::Middle, place - reach..place + reach)
                    .iter()
                    .map(|sample| sample.speed);
                speeds.reduce(f64::min).unwrap_or(0.0)
            };
            Crest {
                distance: path.wrap_or_clamp(place),
                height,
                speed: min_speed(nominal),
                slow: min_speed(&self.slow),
                fast: min_speed(&self.fast),
            }
        };
        // A train is meant to come to rest in a branch, or on a piece.
        let is_passed_over = |(place, _): &(f64, f64)| {
            path.pieces().is_fixed(path.wrap_or_clamp(*place))
                && path.pieces().switch_at(path.wrap_or_clamp(*place)).is_none()
        };
        tops.into_iter().filter(is_passed_over).map(crest).collect()
    }
}
