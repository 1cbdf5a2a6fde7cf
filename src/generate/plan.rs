//! The plan that a ride follows: waypoints to pass, and at last the straight of its brakes.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rand::RngExt;
use rand_pcg::Pcg64;

use super::grammar::Layout;
use super::request::GeneratorRequest;
use crate::closure::{Ending, Pose, SearchContext, shortest_dubins_path};
use crate::numeric::random::{random_sign, uniform};
use crate::track::{Frame, SegmentKind};

/// The metres of brakes and run-out for each √m of the ride's height.
const BRAKE_LENGTH_PER_SQRT_HEIGHT: f64 = 7.0;
/// A path to a waypoint that starts by turning more than this calls for a turning element.
pub(super) const MIN_TURN_DEGREES: f64 = 35.0;
/// A track's length seen from above, as a fraction of its true length.
pub(super) const PLAN_LENGTH_FRACTION: f64 = 0.88;
/// A twister's waypoints keep this many metres inside its footprint.
const WAYPOINT_INSET: f64 = 22.0;
/// A terrain ride aims no nearer to the terrain's edge than this fraction of its width.
const TERRAIN_MARGIN_FRACTION: f64 = 0.18;
/// Each waypoint is the best of this many random points, or of three times as many on a terrain
/// ride.
const WAYPOINT_SAMPLES: usize = 5;
/// How far out an out-and-back goes, as a range of fractions of half its length.
const OUTWARD_FRACTION: (f64, f64) = (0.72, 0.9);
/// Where an out-and-back has its corner, as a range of fractions of the way out.
const CORNER_FRACTION: (f64, f64) = (0.45, 0.65);
/// The metres that the lift and the first drop take for each metre of height. An out-and-back's
/// corner comes after them.
const OPENING_LENGTH_PER_HEIGHT: f64 = 4.0;
/// An out-and-back's corner comes no later than this fraction of the way out.
const MAX_CORNER_FRACTION: f64 = 0.8;
/// The range of an out-and-back's corner in half of the plans.
const SLIGHT_CORNER_DEGREES: (f64, f64) = (-15.0, 15.0);
/// The range of an out-and-back's corner in the plans that allow a sharp one.
const SHARP_CORNER_DEGREES: (f64, f64) = (-110.0, 110.0);
/// The range of metres by which an out-and-back's return leg passes beside its corner.
const RETURN_OFFSET: (f64, f64) = (15.0, 40.0);
/// The longest side of a twister's plot, as a fraction of the ride's length.
const TWISTER_PLOT_FRACTION: f64 = 0.6;
/// The longest side of the plot by the station, where an out-and-back uses up its remaining length,
/// as a fraction of the ride's length.
const STATION_PLOT_FRACTION: f64 = 0.2;
/// How far a terrain ride's waypoints are from its station, as fractions of the length.
const TERRAIN_REACH: (f64, f64) = (0.08, 0.24);
/// A terrain ride's waypoint scores more the farther it is from the last, up to this many metres.
const MAX_REWARDED_SPACING: f64 = 150.0;
/// In the score of a terrain ride's waypoint, this many metres of spacing equal a metre of height.
const SPACING_PER_HEIGHT: f64 = 15.0;

pub(super) struct Plan {
    pub waypoints: Vec<DVec2>,
    /// The frame at which the final brakes start.
    pub brake_entry: Frame,
    /// The metres from the start of the final brakes to the start of the track.
    pub brake_length: f64,
}

pub(super) fn plan_pose(frame: &Frame) -> Pose {
    Pose { position: frame.position.xz(), direction: frame.front.xz().normalize_or(DVec2::X) }
}

impl Plan {
    pub fn new(context: &SearchContext, requirements: &GeneratorRequest, rng: &mut Pcg64) -> Self {
        let start = context.path().start();
        let settings = &context.coaster().settings;
        let starts_on_drive = context
            .coaster()
            .segments()
            .next()
            .is_some_and(|segment| segment.kind != SegmentKind::Normal);
        let queue_length =
            settings.train_count().saturating_sub(2) as f64 * Ending::block_length(&settings.train);
        let brake_length = if starts_on_drive {
            BRAKE_LENGTH_PER_SQRT_HEIGHT * requirements.target_height.sqrt() + queue_length
        } else {
            0.0
        };
        let brake_entry = start.advanced(-brake_length);
        let station = plan_pose(&start);
        let sideways = station.direction.perp() * random_sign(rng);
        let mut waypoints = Vec::new();
        if requirements.layout == Some(Layout::OutAndBack) {
            let reach = PLAN_LENGTH_FRACTION * (requirements.target_length - 2.0 * brake_length)
                / 2.0
                * uniform(rng, OUTWARD_FRACTION);
            let corner_distance = uniform(rng, CORNER_FRACTION)
                .max(OPENING_LENGTH_PER_HEIGHT * requirements.target_height / reach)
                .min(MAX_CORNER_FRACTION)
                * reach;
            let bend = if rng.random() {
                uniform(rng, SLIGHT_CORNER_DEGREES)
            } else {
                uniform(rng, SHARP_CORNER_DEGREES)
            };
            let corner = station.position + station.direction * corner_distance;
            let far_end = corner
                + DVec2::from_angle(bend.to_radians()).rotate(station.direction)
                    * (reach - corner_distance);
            waypoints.extend([corner, far_end, corner + sideways * uniform(rng, RETURN_OFFSET)]);
        }
        // Any remaining length is used up near the station.
        let is_twister = requirements.layout == Some(Layout::Twister);
        let size = (DVec2::from(requirements.footprint)
            .min(DVec2::splat(TWISTER_PLOT_FRACTION * requirements.target_length))
            - 2.0 * WAYPOINT_INSET)
            .max(DVec2::ONE);
        let size = if is_twister {
            size
        } else {
            size.min(DVec2::splat(STATION_PLOT_FRACTION * requirements.target_length))
        };
        let centre_offset = (size * station.direction).length() / 2.0 - brake_length;
        let centre = station.position
            + station.direction * centre_offset
            + sideways * (size * sideways).length() * uniform(rng, (0.0, 0.45));
        let count = (requirements.target_length / size.min_element().max(60.0)) as usize + 2;
        for index in 0..if requirements.layout.is_some() { count } else { 0 } {
            let last = waypoints
                .last()
                .copied()
                .unwrap_or(station.position + station.direction * 3.0 * requirements.target_height);
            let sample_waypoint = |_| {
                let waypoint = match requirements.layout {
                    Some(Layout::Terrain) => {
                        let reach = uniform(rng, TERRAIN_REACH) * requirements.target_length;
                        let offset = DVec2::from_angle(rng.random_range(0.0..TAU)) * reach;
                        requirements.terrain_bounds.map_or(
                            station.position + offset,
                            |[low, high]| {
                                let inset = (high - low) * TERRAIN_MARGIN_FRACTION;
                                (station.position + offset).clamp(low + inset, high - inset)
                            },
                        )
                    }
                    _ => {
                        centre
                            + size
                                * DVec2::new(uniform(rng, (-0.5, 0.5)), uniform(rng, (-0.5, 0.5)))
                    }
                };
                // A terrain ride goes to low and to high ground in turn.
                let height_score =
                    context.park.land_height(waypoint) * if index % 2 == 0 { -1.0 } else { 0.3 };
                let spacing = waypoint.distance(last);
                (
                    if requirements.layout == Some(Layout::Terrain) {
                        height_score + spacing.min(MAX_REWARDED_SPACING) / SPACING_PER_HEIGHT
                    } else {
                        spacing
                    },
                    waypoint,
                )
            };
            let sample_count = if requirements.layout == Some(Layout::Terrain) {
                3 * WAYPOINT_SAMPLES
            } else {
                WAYPOINT_SAMPLES
            };
            waypoints.extend(
                (0..sample_count)
                    .map(sample_waypoint)
                    .max_by(|a, b| a.0.total_cmp(&b.0))
                    .map(|(_, waypoint)| waypoint),
            );
        }
        Self { waypoints, brake_entry, brake_length }
    }

    /// Returns the length in metres of the shortest Dubins path to a waypoint, and the degrees to
    /// the right of its first turn. An index past the last waypoint means the brakes.
    pub fn path_to_waypoint(&self, from: &Frame, waypoint: usize, radius: f64) -> (f64, f64) {
        let from = plan_pose(from);
        let (to, last_radius) = match self.waypoints.get(waypoint) {
            Some(&waypoint) => (
                Pose {
                    position: waypoint,
                    direction: (waypoint - from.position).normalize_or(DVec2::X),
                },
                1.0,
            ),
            None => (plan_pose(&self.brake_entry), radius),
        };
        shortest_dubins_path(from, to, [radius, last_radius])
            .unwrap_or((from.position.distance(to.position), 0.0))
    }

    /// Whether a point is in the way of the brakes.
    pub fn obstructs_brakes(&self, point: DVec3) -> bool {
        const BRAKE_CLEARANCE: f64 = 4.5;
        let along = (point - self.brake_entry.position)
            .dot(self.brake_entry.front)
            .clamp(0.0, self.brake_length);
        self.brake_length > 0.0
            && point.distance(self.brake_entry.advanced(along).position) < BRAKE_CLEARANCE
    }
}
