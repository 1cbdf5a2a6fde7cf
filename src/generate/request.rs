//! The requirements for one attempt at a ride: the user's request with every unset value filled in.

use std::ops::Range;
use std::sync::Arc;

use glam::{DVec2, Vec3Swizzles};
use rand::RngExt;
use rand_pcg::Pcg64;

use super::grammar::{Grammar, Layout};
use super::job::GeneratorJob;
use crate::check::Analysis;
use crate::closure::{CheckedCoaster, SearchContext};
use crate::numeric::random::{choose, uniform};
use crate::park::{RideRequest, Train};
use crate::shaping::velocity_head;
use crate::track::Bounds;

/// The fraction by which the top speed may differ from the requested one.
const SPEED_TOLERANCE: f64 = 0.05;
/// The velocity head that the train should have left for its final turn, as a fraction of the
/// ride's height.
const RESERVE_FRACTION: f64 = 0.3;
/// The most velocity head that is reserved for the final turn, in metres.
const MAX_RESERVE_HEAD: f64 = 14.0;
/// The estimated length of platform and brakes together, in metres.
const STATION_LENGTH: f64 = 70.0;
/// The metres of lift for each metre of height.
const LIFT_LENGTH_PER_HEIGHT: f64 = 1.9;
/// The metres of track that a second of airtime takes.
const LENGTH_PER_AIRTIME_SECOND: f64 = 85.0;
/// A requested excitement above this rating sets a least height for the ride.
const BASE_EXCITEMENT: f64 = 6.0;
/// The height that a rating of `BASE_EXCITEMENT` takes, in metres.
const BASE_HEIGHT: f64 = 36.0;
/// The extra metres of height for each point of excitement above `BASE_EXCITEMENT`.
const HEIGHT_PER_EXCITEMENT: f64 = 14.0;
/// The least metres by which a redone stretch is longer than the straight line between its ends.
const MIN_REDO_DETOUR: f64 = 30.0;
/// The least metres by which a ride's new track is longer than the straight line to the start.
const MIN_DETOUR: f64 = 250.0;
/// The metres of track that use up the energy of one metre of height.
const LENGTH_PER_HEIGHT: f64 = 19.0;
/// The least height that is sampled for a ride, in metres.
const MIN_HEIGHT: f64 = 8.0;
/// A ride aims for at most this fraction of the site's height limit, which its riders must stay under too.
const SITE_LIMIT_FRACTION: f64 = 0.85;
/// The range of fractions of a requested height limit to aim for.
const HEIGHT_LIMIT_FRACTION: (f64, f64) = (0.88, 0.98);
/// The least metres of track for each metre of height, when a height limit is requested.
const LENGTH_PER_REQUESTED_HEIGHT: f64 = 15.0;
/// The height for a requested top speed, as a range of multiples of its velocity head. The excess
/// covers the losses.
const HEIGHT_PER_HEAD: (f64, f64) = (1.0, 1.12);
/// The metres that are added to the height for a requested top speed.
const TOP_SPEED_HEIGHT_MARGIN: f64 = 2.0;
/// A ride with one drive is made at most this many times longer, to use up its speed.
const MAX_LENGTHENING: f64 = 1.2;
/// The metres of height needed for each inversion, where the request may have kept the ride low.
const HEIGHT_PER_INVERSION: f64 = 9.0;
/// At full slack, a footprint that was not requested grows by this many times its size.
const FOOTPRINT_GROWTH: f64 = 6.0;
/// The least metres by which a footprint exceeds the existing track.
const FOOTPRINT_MARGIN: f64 = 30.0;
/// From this slack on, a terrain ride may leave a terrain that is too small for it.
const SLACK_TO_LEAVE_TERRAIN: f64 = 0.8;
/// The fraction by which a ride may miss a requested length, or the length aimed for in a redo.
pub(super) const REQUESTED_LENGTH_TOLERANCE: f64 = 0.09;
/// The fraction by which a ride may miss a length that was sampled from the grammar.
const SAMPLED_LENGTH_TOLERANCE: f64 = 0.14;

/// The requirements for one attempt at a ride. Lengths and heights are in metres.
pub(super) struct GeneratorRequest {
    pub length_range: Range<f64>,
    pub target_length: f64,
    /// The greatest y that the track may reach.
    pub ceiling: f64,
    /// The height to aim for, above the ground at the start.
    pub target_height: f64,
    /// The greatest extent along x and along z.
    pub footprint: [f64; 2],
    /// The least and the greatest x and z of the terrain that the ride is to stay on.
    pub terrain_bounds: Option<[DVec2; 2]>,
    /// The number of inversions in the new track; `None` for any number.
    pub inversions: Option<u32>,
    pub intensity: f64,
    pub layout: Option<Layout>,
    /// The metres of velocity head that each metre of track costs.
    pub loss_per_metre: f64,
    /// The velocity head that should be left at the brakes.
    pub reserve_head: f64,
    /// How far the requirements that the user did not set are relaxed. It rises from 0 to 1 as the
    /// search goes on.
    pub slack: f64,
    pub request: RideRequest,
}

/// Estimates the metres of velocity head that friction and drag take for each metre of track.
fn estimate_loss_per_metre(train: &Train, height: f64) -> f64 {
    /// A ride's mean squared speed, as a multiple of g times its height.
    const MEAN_SPEED_SQUARED: f64 = 0.9;
    train.rolling + train.drag * MEAN_SPEED_SQUARED * height
}

fn contains_in_plan([low, high]: &[DVec2; 2], bounds: &Bounds) -> bool {
    low.cmple(bounds.min.xz()).all() && high.cmpge(bounds.max.xz()).all()
}

impl GeneratorRequest {
    pub fn has_room_for(&self, bounds: &Bounds) -> bool {
        bounds.size().x <= self.footprint[0]
            && bounds.size().z <= self.footprint[1]
            && bounds.max.y <= self.ceiling
            && self.terrain_bounds.is_none_or(|land| contains_in_plan(&land, bounds))
    }

    /// Fills in whatever `request` leaves unset, by sampling from the grammar's ranges.
    pub fn sample(
        context: &SearchContext,
        job: &GeneratorJob,
        request: &RideRequest,
        grammar: &Grammar,
        slack: f64,
        rng: &mut Pcg64,
    ) -> Self {
        let path = context.path();
        let train = &context.coaster().settings.train;
        let existing_length = path.length();
        let bounds = path.bounds();
        let ground = context.park.ground_height(path.start().position);
        let is_redo = job.is_redo();
        let min_new_length = match grammar.is_shuttle {
            true => 0.0,
            false => {
                path.end().position.distance(path.start().position)
                    + if is_redo { MIN_REDO_DETOUR } else { MIN_DETOUR }
            }
        };
        let length_for_airtime =
            request.airtime.map_or(0.0, |seconds| seconds * LENGTH_PER_AIRTIME_SECOND);
        let min_length = (existing_length + min_new_length)
            .max(length_for_airtime * (1.0 + slack))
            .min(RideRequest::LENGTH.max);
        let mut length = request.length.unwrap_or(uniform(rng, grammar.length).max(min_length));
        // A short ride cannot use up the speed of a tall one.
        let max_height_for = |length_per_height: f64| {
            if grammar.is_shuttle { f64::INFINITY } else { length / length_per_height }
        };

        let height_for_excitement = request
            .excitement
            .filter(|rating| *rating > BASE_EXCITEMENT)
            .map_or(0.0, |rating| BASE_HEIGHT + HEIGHT_PER_EXCITEMENT * (rating - BASE_EXCITEMENT));
        let default_height = uniform(rng, grammar.height)
            .max(height_for_excitement)
            .min(max_height_for(LENGTH_PER_HEIGHT))
            .max(MIN_HEIGHT)
            .min(
                context
                    .park
                    .site
                    .height_limit
                    .map_or(f64::MAX, |limit| SITE_LIMIT_FRACTION * limit),
            );
        let height_under_limit = request.height.map(|max| {
            (max * uniform(rng, HEIGHT_LIMIT_FRACTION))
                .min(max_height_for(LENGTH_PER_REQUESTED_HEIGHT))
        });
        let height_for_speed = request.speed.map(|speed| {
            velocity_head(speed) * uniform(rng, HEIGHT_PER_HEAD) + TOP_SPEED_HEIGHT_MARGIN
        });
        let target_height = height_for_speed
            .map_or(height_under_limit.unwrap_or(default_height), |height| {
                height.min(request.height.unwrap_or(height))
            });
        let loss_per_metre = estimate_loss_per_metre(train, target_height);
        let reserve_head = (RESERVE_FRACTION * target_height).min(MAX_RESERVE_HEAD);
        if request.length.is_none()
            && !is_redo
            && !grammar.is_shuttle
            && !rng.random_bool(grammar.second_drive)
        {
            let coasting_length =
                (target_height + ground - path.start().position.y - reserve_head) / loss_per_metre;
            length = (coasting_length + STATION_LENGTH + LIFT_LENGTH_PER_HEIGHT * target_height)
                .min(MAX_LENGTHENING * length)
                .max(min_length);
        }
        let may_invert = context.park.vehicle(context.index).inverts != Some(false);
        let (min_inversions, max) = if may_invert { grammar.inversions } else { (0, 0) };
        let may_be_low =
            request.height.is_some() || request.speed.is_some() || request.length.is_some();
        let inversion_limit =
            if may_be_low { (target_height / HEIGHT_PER_INVERSION) as u32 } else { max };
        let inversions = Some(rng.random_range(min_inversions.min(max)..=max).min(inversion_limit))
            .filter(|_| job.is_whole_ride() && request.with.is_empty());
        let layout = choose(rng, &grammar.layouts).copied();
        let layout = layout.filter(|_| !is_redo).map(|layout| match layout {
            Layout::OutAndBack if request.footprint.is_some() || !job.is_whole_ride() => {
                Layout::Twister
            }
            layout => layout,
        });
        let footprint_side = |fraction: f64, min: f64, used: f64| match layout {
            Some(Layout::OutAndBack | Layout::Terrain) => RideRequest::FOOTPRINT.max,
            _ => ((fraction * length.min(500.0 + length / 2.0)).max(min)
                * (1.0 + FOOTPRINT_GROWTH * slack))
                .max(used + FOOTPRINT_MARGIN),
        };
        let tolerance = if request.length.is_some() || is_redo {
            REQUESTED_LENGTH_TOLERANCE
        } else {
            SAMPLED_LENGTH_TOLERANCE
        };
        let terrain_bounds = context.park.terrain.as_ref().map(|terrain| terrain.corners()).filter(
            |terrain_bounds| {
                layout == Some(Layout::Terrain)
                    && slack < SLACK_TO_LEAVE_TERRAIN
                    && contains_in_plan(terrain_bounds, &bounds)
            },
        );
        Self {
            terrain_bounds,
            length_range: length * (1.0 - tolerance)..length * (1.0 + tolerance),
            target_length: length,
            ceiling: request.height.map_or(f64::INFINITY, |max| ground + max),
            target_height,
            footprint: request.footprint.unwrap_or([
                footprint_side(grammar.footprint.0, 4.6 * target_height + 20.0, bounds.size().x),
                footprint_side(grammar.footprint.1, 2.6 * target_height + 10.0, bounds.size().z),
            ]),
            inversions: request.inversions.or(inversions),
            intensity: request.intensity.unwrap_or(grammar.intensity),
            layout,
            loss_per_metre,
            reserve_head,
            slack,
            request: request.clone(),
        }
    }
}

/// Whether a finished ride has the requested airtime, top speed, excitement and capacity.
pub(super) fn has_requested_figures(
    request: &RideRequest,
    context: &SearchContext,
    checked: &CheckedCoaster,
) -> bool {
    let RideRequest { airtime, speed, excitement, capacity, .. } = *request;
    let meets_statistics = checked.statistics.is_some_and(|ride| {
        airtime.is_none_or(|seconds| ride.airtime >= seconds)
            && speed.is_none_or(|target| (ride.top_speed / target - 1.0).abs() <= SPEED_TOLERANCE)
    });
    let meets_ratings = || {
        let park = Arc::new(context.park.with_coaster(context.index, checked.coaster.clone()));
        Analysis::unchecked(park).is_ok_and(|ride| {
            excitement.is_none_or(|min| {
                ride.ratings(context.index).is_some_and(|ratings| ratings.total.excitement >= min)
            }) && capacity.is_none_or(|min| {
                ride.capacity(context.index).is_some_and(|actual| actual.riders_per_hour >= min)
            })
        })
    };
    meets_statistics && (excitement.or(capacity).is_none() || meets_ratings())
}
