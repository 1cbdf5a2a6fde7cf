//! A request with nothing left open, and whether a ride has met it.

use std::ops::Range;
use std::sync::Arc;

use rand::RngExt;
use rand_pcg::Pcg64;

use super::grammar::{Grammar, Layout};
use super::job::Job;
use super::random::{between, choose};
use crate::check::Analysis;
use crate::design::entry::velocity_head;
use crate::design::trial::{SearchContext, Trial};
use crate::park::{Request, Train};

/// The top speed is met to within this fraction.
const SPEED_TOLERANCE: f64 = 0.05;
/// In metres of height: what the train should have left for its finale, as a fraction of the ride's
/// height and at most.
const RESERVE: [f64; 2] = [0.3, 14.0];
/// The metres of platform and brakes, and of lift for each metre of height.
const UNCOASTED: [f64; 2] = [70.0, 1.9];
/// The metres of track that a second of airtime takes.
const METRES_AN_AIRTIME: f64 = 85.0;
/// An excitement above the first takes the second in metres of height, and the third for each point.
const HEIGHT_FOR_EXCITEMENT: [f64; 3] = [6.0, 36.0, 14.0];

pub(super) struct Brief {
    pub lengths: Range<f64>,
    /// The length to aim for.
    pub length: f64,
    /// The greatest height above the ground at the start, and the one to aim for.
    pub ceiling: f64,
    pub top: f64,
    pub footprint: [f64; 2],
    /// In the new track; `None` for any number.
    pub inversions: Option<u32>,
    pub intensity: f64,
    pub layout: Option<Layout>,
    /// The metres of height that each metre of track costs, and those to be left at the end.
    pub loss: f64,
    pub reserve: f64,
    /// From 0 to 1, as the search goes on: how much it lets go of what nobody asked for.
    pub slack: f64,
    pub request: Request,
}

/// The mean speed squared of a ride is about this many times g times its height.
fn loss(train: &Train, top: f64) -> f64 {
    const MEAN_SPEED_SQUARED: f64 = 0.9;
    train.rolling + train.drag * MEAN_SPEED_SQUARED * top
}

impl Brief {
    pub fn draw(
        context: &SearchContext,
        job: &Job,
        request: &Request,
        grammar: &Grammar,
        slack: f64,
        rng: &mut Pcg64,
    ) -> Self {
        let (path, train) = (context.path(), &context.coaster().settings.train);
        let (built, bounds, ground) =
            (path.length(), path.bounds(), context.park.ground(path.start().position));
        let is_redo = job.is_redo();
        let way_home = match grammar.is_shuttle {
            true => 0.0,
            false => {
                path.end().position.distance(path.start().position)
                    + if is_redo { 30.0 } else { 250.0 }
            }
        };
        let for_airtime = request.airtime.map_or(0.0, |seconds| seconds * METRES_AN_AIRTIME);
        let least = (built + way_home).max(for_airtime * (1.0 + slack)).min(Request::LENGTH.max);
        let mut length = request.length.unwrap_or(between(rng, grammar.length).max(least));
        // A short ride cannot use up the speed of a tall one.
        let tallest = |metres_each: f64| {
            if grammar.is_shuttle { f64::INFINITY } else { length / metres_each }
        };
        let [from, height, each] = HEIGHT_FOR_EXCITEMENT;
        let for_excitement = request
            .excitement
            .filter(|own| *own > from)
            .map_or(0.0, |own| height + each * (own - from));
        let usual = between(rng, grammar.height).max(for_excitement).min(tallest(19.0)).max(8.0);
        let asked = request.height.map(|max| (max * between(rng, (0.88, 0.98))).min(tallest(15.0)));
        let for_speed =
            request.speed.map(|own| velocity_head(own) * between(rng, (1.0, 1.12)) + 2.0);
        let top =
            for_speed.map_or(asked.unwrap_or(usual), |own| own.min(request.height.unwrap_or(own)));
        let (loss, reserve) = (loss(train, top), (RESERVE[0] * top).min(RESERVE[1]));
        if request.length.is_none()
            && !is_redo
            && !grammar.is_shuttle
            && !rng.random_bool(grammar.second_drive)
        {
            let coasted = (top + ground - path.start().position.y - reserve) / loss;
            length = (coasted + UNCOASTED[0] + UNCOASTED[1] * top).min(1.2 * length).max(least);
        }
        let may_invert = context.park.vehicle(context.index).inverts != Some(false);
        let (fewest, max) = if may_invert { grammar.inversions } else { (0, 0) };
        let is_low =
            request.height.is_some() || request.speed.is_some() || request.length.is_some();
        let most = if is_low { (top / 9.0) as u32 } else { max };
        let inversions = Some(rng.random_range(fewest.min(max)..=max).min(most))
            .filter(|_| job.is_whole() && request.with.is_empty());
        let layout = choose(rng, &grammar.layouts).copied();
        let layout = layout.filter(|_| !is_redo).map(|own| match own {
            Layout::OutAndBack if request.footprint.is_some() || !job.is_whole() => Layout::Twister,
            own => own,
        });
        let roomy = |fraction: f64, min: f64, used: f64| match layout {
            Some(Layout::OutAndBack | Layout::Terrain) => Request::FOOTPRINT.max,
            _ => ((fraction * length.min(500.0 + length / 2.0)).max(min) * (1.0 + 6.0 * slack))
                .max(used + 30.0),
        };
        let leeway = if request.length.is_some() || is_redo { 0.09 } else { 0.14 };
        Self {
            lengths: length * (1.0 - leeway)..length * (1.0 + leeway),
            length,
            ceiling: request.height.map_or(f64::INFINITY, |max| ground + max),
            top,
            footprint: request.footprint.unwrap_or([
                roomy(grammar.footprint.0, 4.6 * top + 20.0, bounds.size().x),
                roomy(grammar.footprint.1, 2.6 * top + 10.0, bounds.size().z),
            ]),
            inversions: request.inversions.or(inversions),
            intensity: request.intensity.unwrap_or(grammar.intensity),
            layout,
            loss,
            reserve,
            slack,
            request: request.clone(),
        }
    }

    /// In what can be told only from the whole ride.
    pub fn is_met_by(&self, context: &SearchContext, trial: &Trial) -> bool {
        let Request { airtime, speed, excitement, capacity, .. } = self.request;
        let has_figures = trial.statistics.is_some_and(|ride| {
            airtime.is_none_or(|seconds| ride.airtime >= seconds)
                && speed.is_none_or(|own| (ride.top_speed / own - 1.0).abs() <= SPEED_TOLERANCE)
        });
        let has_scores = || {
            let park = Arc::new(context.park.with_coaster(context.index, trial.coaster.clone()));
            Analysis::unchecked(park).is_ok_and(|ride| {
                excitement.is_none_or(|min| {
                    ride.ratings(context.index).is_some_and(|own| own.total.excitement >= min)
                }) && capacity.is_none_or(|min| {
                    ride.capacity(context.index).is_some_and(|own| own.riders_an_hour >= min)
                })
            })
        };
        has_figures && (excitement.or(capacity).is_none() || has_scores())
    }
}
