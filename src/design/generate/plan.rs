//! The plan that a ride follows: waypoints to pass, and at last the straight of its brakes.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rand::RngExt;
use rand_pcg::Pcg64;

use super::brief::Brief;
use super::grammar::Layout;
use super::random::{between, random_sign};
use crate::design::closure::{Pose, Task, shortest_dubins_path};
use crate::design::trial::SearchContext;
use crate::track::{Frame, Kind};

/// The brakes and their run-out take so many metres for each √m of the ride's height.
const BRAKES: f64 = 7.0;
/// A way that starts with more degrees than this needs a turn.
pub(super) const TURNING: f64 = 35.0;
/// The fraction of a track's length that shows on the plan.
pub(super) const FLATTENED: f64 = 0.88;
/// A twister's waypoints keep this many metres inside its footprint.
const INSET: f64 = 22.0;
/// The best of so many waypoints is taken.
const SAMPLES: usize = 5;

pub(super) struct Plan {
    pub waypoints: Vec<DVec2>,
    /// Where the brakes start, and their length.
    pub gate: Frame,
    pub brakes: f64,
}

pub(super) fn pose(frame: &Frame) -> Pose {
    Pose { position: frame.position.xz(), direction: frame.front.xz().normalize_or(DVec2::X) }
}

impl Plan {
    pub fn new(context: &SearchContext, brief: &Brief, rng: &mut Pcg64) -> Self {
        let (start, settings) = (context.path().start(), &context.coaster().settings);
        let is_driven =
            context.coaster().segments().next().is_some_and(|own| own.kind != Kind::Normal);
        let queue =
            settings.trains().saturating_sub(2) as f64 * Task::block_length(&settings.train);
        let brakes = if is_driven { BRAKES * brief.top.sqrt() + queue } else { 0.0 };
        let (gate, station) = (start.advanced(-brakes), pose(&start));
        let aside = station.direction.perp() * random_sign(rng);
        let mut waypoints = Vec::new();
        if brief.layout == Some(Layout::OutAndBack) {
            let reach = FLATTENED * (brief.length - 2.0 * brakes) / 2.0 * between(rng, (0.72, 0.9));
            let first = between(rng, (0.45, 0.65)).max(4.0 * brief.top / reach).min(0.8) * reach;
            let bend = if rng.random() {
                between(rng, (-15.0, 15.0))
            } else {
                between(rng, (-110.0, 110.0))
            };
            let corner = station.position + station.direction * first;
            let far = corner
                + DVec2::from_angle(bend.to_radians()).rotate(station.direction) * (reach - first);
            waypoints.extend([corner, far, corner + aside * between(rng, (15.0, 40.0))]);
        }
        // What is left, if anything, is spent near the station.
        let spread = if brief.layout == Some(Layout::Twister) { 1.0 } else { 0.5 };
        let size = (DVec2::from(brief.footprint).min(DVec2::splat(0.6 * brief.length))
            - 2.0 * INSET)
            .max(DVec2::ONE);
        let size = if spread < 1.0 { size.min(DVec2::splat(0.2 * brief.length)) } else { size };
        let behind = (size * station.direction).length() / 2.0 - brakes;
        let centre = station.position
            + station.direction * behind
            + aside * (size * aside).length() * between(rng, (0.0, 0.45));
        let count = (brief.length / size.min_element().max(60.0)) as usize + 2;
        for index in 0..if brief.layout.is_some() { count } else { 0 } {
            let last = waypoints
                .last()
                .copied()
                .unwrap_or(station.position + station.direction * 3.0 * brief.top);
            let draw = |_| {
                let waypoint = match brief.layout {
                    Some(Layout::Terrain) => {
                        let reach = between(rng, (0.08, 0.24)) * brief.length;
                        station.position + DVec2::from_angle(rng.random_range(0.0..TAU)) * reach
                    }
                    _ => {
                        centre
                            + size
                                * DVec2::new(between(rng, (-0.5, 0.5)), between(rng, (-0.5, 0.5)))
                    }
                };
                // A terrain ride goes to low and to high ground in turn.
                let land = context.park.land(waypoint) * if index % 2 == 0 { -1.0 } else { 0.3 };
                let apart = waypoint.distance(last);
                (
                    if brief.layout == Some(Layout::Terrain) {
                        land + apart.min(150.0) / 15.0
                    } else {
                        apart
                    },
                    waypoint,
                )
            };
            let tries = if brief.layout == Some(Layout::Terrain) { 3 * SAMPLES } else { SAMPLES };
            waypoints.extend(
                (0..tries).map(draw).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, own)| own),
            );
        }
        Self { waypoints, gate, brakes }
    }

    /// The metres to a waypoint, or past the last to the brakes, and the degrees to the right that the
    /// way starts with.
    pub fn way(&self, from: &Frame, waypoint: usize, radius: f64) -> (f64, f64) {
        let from = pose(from);
        let (to, last_radius) = match self.waypoints.get(waypoint) {
            Some(&waypoint) => (
                Pose {
                    position: waypoint,
                    direction: (waypoint - from.position).normalize_or(DVec2::X),
                },
                1.0,
            ),
            None => (pose(&self.gate), radius),
        };
        shortest_dubins_path(from, to, [radius, last_radius])
            .unwrap_or((from.position.distance(to.position), 0.0))
    }

    /// Whether a point is in the way of the brakes.
    pub fn is_on_the_brakes(&self, point: DVec3) -> bool {
        const ROOM: f64 = 4.5;
        let along = (point - self.gate.position).dot(self.gate.front).clamp(0.0, self.brakes);
        self.brakes > 0.0 && point.distance(self.gate.advanced(along).position) < ROOM
    }
}
