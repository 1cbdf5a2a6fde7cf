//! A station's entrance: stairs, a queue and a path, wherever there is room for them.

use std::ops::Range;

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

use super::profile::{LANDING_LENGTH, StationProfile};
use crate::park::{FeatureKind, Nearness};
use crate::structure::spans::Probe;
use crate::structure::{SectionFrame, StructureContext};
use crate::track::{Bounds, SegmentKind};

/// The width of a flight of stairs or a lane of the queue, in metres.
pub const LANE_WIDTH: f32 = 1.15;
/// In metres.
pub const QUEUE_LENGTH: f32 = 8.0;
/// The depth of a step, in metres.
pub const TREAD: f32 = 0.28;
/// The height of a step, in metres.
pub const RISER: f32 = 0.18;
/// A deck more metres than this above the ground gets no stairs.
const MAX_STAIRS_HEIGHT: f32 = 7.0;
/// A station that is shorter than this many metres gets no stairs.
const MIN_STATION_LENGTH: f64 = 6.0;
pub const PATH_WIDTH: f32 = 2.6;
/// The height of a path's surface in metres: a little above the shipped paving, which it may
/// overlap.
pub const PAVING_HEIGHT: f32 = 0.14;
/// A path leads to existing paving only within this many metres.
const MAX_PAVING_DISTANCE: f32 = 60.0;
/// A path leads to a path, queue or plaza of the park only within this many metres.
const MAX_WALKWAY_DISTANCE: f64 = 20.0;
/// How many of the nearest points of the park's walkways are tried.
const MAX_WALKWAY_TRIES: usize = 12;
/// The metres by which a path runs on into the walkway that it joins.
const WALKWAY_OVERLAP: f32 = 0.5;
/// No more stations than this get stairs and a queue.
const MAX_ENTRANCES: usize = 200;
/// The lengths in metres that are tried for a path straight outwards, when it can reach no paving.
const DEAD_END_LENGTHS: [f32; 3] = [16.0, 9.0, 4.0];
/// The least distance in metres from a pedestrian's chest to the centre of any `Probe`.
const PEDESTRIAN_CLEARANCE: f64 = 1.7;
/// The height of a lamp post, the tallest thing on a path, in metres.
const LAMP_HEIGHT: f32 = 3.4;
/// In metres.
const RAILING_HEIGHT: f32 = 1.1;
/// Railings and lamp posts stand within this many metres of the middle of a lane or of stairs.
const LANE_REACH: f64 = 0.85;
/// Lamp posts stand within this many metres of the middle of a path.
const PATH_REACH: f64 = 1.8;
/// The name of the scenery object that paths are laid with.
pub const PATH_OBJECT: &str = "path";
/// The height of the centre of the sphere that stands for a pedestrian, in metres.
const CHEST_HEIGHT: f64 = 1.3;
/// The radius of the sphere that stands for a pedestrian, in metres.
const PEDESTRIAN_RADIUS: f64 = 0.6;
/// A station gets stairs only if the y of its `up` is above this.
const MIN_UPRIGHTNESS: f64 = 0.98;
/// The ground under a queue must be level to within this many metres.
const MAX_QUEUE_UNEVENNESS: f32 = 0.3;

#[derive(Clone, Debug)]
pub struct Entrance {
    pub coaster: usize,
    pub stretch: Range<f64>,
    /// The side of the queue: 1 for the right, or -1.
    pub side: f32,
    /// A level frame at the back of the deck.
    pub frame: SectionFrame,
    pub half_width: f32,
    /// The number of steps to the ground, on the queue's side and on the other, if stairs fit
    /// there.
    pub steps: [Option<u32>; 2],
    pub has_queue: bool,
    /// Points on the ground along the path, which starts at the queue's arch.
    pub path: Vec<Vec3>,
    /// Whether the path ends in a paved square, as it has reached no existing paving.
    pub has_square: bool,
    /// The path, queue or plaza that the path leads to, as an index into the park's grounds.
    pub walkway: Option<usize>,
}

pub fn on_ground(context: StructureContext, point: Vec3) -> Vec3 {
    point.with_y(context.park.land_height(point.as_dvec3().xz()) as f32)
}

/// Points on the ground, about a metre apart, along the straight line from `from` to `to`.
pub fn ground_points_between(
    context: StructureContext,
    [from, to]: [Vec3; 2],
) -> impl Iterator<Item = Vec3> {
    let steps = from.xz().distance(to.xz()).ceil().max(1.0);
    (0..=steps as usize).map(move |step| on_ground(context, from.lerp(to, step as f32 / steps)))
}

/// Whether no rider can reach an upright cylinder of `radius` from `foot` up to the height `top`.
fn is_out_of_reach(context: StructureContext, foot: Vec3, top: f32, radius: f64) -> bool {
    let [foot, top] = [foot, foot.with_y(top)].map(|point| point.as_dvec3());
    let mut probes = context
        .spans
        .intersecting(Bounds::from_points([foot, top]))
        .flat_map(|span| context.probes(span));
    probes.all(|(at, probe)| match probe {
        Probe::Rider(reach) => {
            at.distance(foot.with_y(at.y.min(top.y).max(foot.y))) > reach + radius
        }
        _ => true,
    })
}

/// Whether a pedestrian at `foot` is on dry land that the site allows, and clear of track, riders and scenery.
fn has_room_to_stand(context: StructureContext, foot: Vec3) -> bool {
    let chest = foot.as_dvec3() + DVec3::Y * CHEST_HEIGHT;
    let mut probes = context
        .spans
        .intersecting(Bounds::from_points([chest]))
        .flat_map(|span| context.probes(span));
    context.park.ground_height(chest) < f64::from(foot.y) + 0.01
        && context.park.site.intrusions_on_land(chest.xz()).all(|found| found.depth < -LANE_REACH)
        && probes.all(|(probe, _)| probe.distance(chest) > PEDESTRIAN_CLEARANCE)
        && context.obstacles.touched_by(chest, PEDESTRIAN_RADIUS).next().is_none()
}

impl Entrance {
    /// The entrance of each station.
    pub fn plan_all(context: StructureContext) -> Vec<Self> {
        Self::stations(context)
            .map(|(coaster, stretch)| Self::plan(context, coaster, stretch))
            .collect()
    }

    /// The coaster and the stretch of each station, as far as `MAX_ENTRANCES`.
    pub fn stations(context: StructureContext<'_>) -> impl Iterator<Item = (usize, Range<f64>)> {
        let stations = context.spans.all.iter().flat_map(|span| {
            let starts_here = |(kind, run): &&(SegmentKind, Range<f64>)| {
                *kind == SegmentKind::Platform && span.stretch.contains(&run.start)
            };
            span.runs.iter().filter(starts_here).map(|(_, run)| (span.coaster, run.clone()))
        });
        stations.take(MAX_ENTRANCES)
    }

    pub fn plan(context: StructureContext, coaster: usize, stretch: Range<f64>) -> Self {
        let score = |entrance: &Self| {
            let walkway = entrance
                .walkway
                .map(|index| context.park.grounds[index].kind() == FeatureKind::Queue);
            (
                walkway,
                entrance.has_queue,
                !entrance.path.is_empty() && !entrance.has_square,
                entrance.steps[0].is_some(),
            )
        };
        Self::on_each_side(context, coaster, stretch)
            .into_iter()
            .max_by_key(score)
            .expect("there are two sides")
    }

    /// The entrance as it would be on the left of the station, and on the right.
    pub fn on_each_side(
        context: StructureContext,
        coaster: usize,
        stretch: Range<f64>,
    ) -> [Self; 2] {
        let rails = context.paths[coaster].rail_frame(stretch.start);
        let profile = StationProfile::new(&context.park.vehicle_to_draw(coaster));
        let right = rails.front.cross(DVec3::Y).normalize_or(DVec3::Z).as_vec3();
        let ring = SectionFrame {
            origin: rails.above(profile.deck_height.into()).as_vec3(),
            right,
            up: Vec3::Y,
        };
        let is_suitable =
            rails.up.y > MIN_UPRIGHTNESS && stretch.end - stretch.start >= MIN_STATION_LENGTH;
        let on_side = |side: f32| {
            let empty = Self {
                coaster,
                stretch: stretch.clone(),
                side,
                frame: ring,
                half_width: profile.half_width,
                steps: [None; 2],
                has_queue: false,
                path: Vec::new(),
                has_square: false,
                walkway: None,
            };
            if is_suitable { empty.lay_out(context) } else { empty }
        };
        [-1.0, 1.0].map(on_side)
    }

    /// Where the path starts, at the queue's arch or the foot of the stairs, and where it is clear of the station.
    pub fn gate(&self) -> [Vec3; 2] {
        let (lanes, ahead) =
            if self.has_queue { (1.0, -PATH_WIDTH / 2.0) } else { (0.01, PATH_WIDTH / 2.0) };
        [lanes, lanes + 2.0].map(|lanes| self.point(lanes, 0.0, self.stairs_end() + ahead))
    }

    /// The point `lanes` lane widths out from the deck's edge (on the queue's side if positive),
    /// `down` metres below the deck, and `ahead` metres from its back.
    pub fn point(&self, lanes: f32, down: f32, ahead: f32) -> Vec3 {
        self.frame.point([
            self.side * (self.half_width * lanes.signum() + lanes * LANE_WIDTH),
            -down,
            ahead,
        ])
    }

    /// How far ahead of the back of the deck the queue's stairs end, in metres.
    pub fn stairs_end(&self) -> f32 {
        LANDING_LENGTH + self.steps[0].unwrap_or(0) as f32 * TREAD
    }

    fn lay_out(mut self, context: StructureContext) -> Self {
        // Whether a line is clear up to the height that `top` returns, and for `radius` round it.
        let has_room = |ends: [Vec3; 2], top: &dyn Fn(Vec3) -> f32, radius: f64| {
            ground_points_between(context, ends).all(|foot| {
                has_room_to_stand(context, foot)
                    && is_out_of_reach(context, foot, top(foot), radius)
            })
        };
        let deck = self.frame.origin.y;
        let has_room_for_stairs = |ends| has_room(ends, &|_| deck + RAILING_HEIGHT, LANE_REACH);
        let has_room_for_lane = |ends| has_room(ends, &|foot| foot.y + LAMP_HEIGHT, LANE_REACH);
        let has_room_for_path = |ends| has_room(ends, &|foot| foot.y + LAMP_HEIGHT, PATH_REACH);
        self.steps = [0.5, -0.5].map(|lane| {
            let foot = |steps: &u32| {
                self.point(lane, *steps as f32 * RISER, LANDING_LENGTH + *steps as f32 * TREAD)
            };
            let reaches_ground = |steps: &u32| {
                foot(steps).y < on_ground(context, foot(steps)).y + PAVING_HEIGHT + RISER
            };
            (0..=(MAX_STAIRS_HEIGHT / RISER) as u32)
                .find(reaches_ground)
                .filter(|steps| has_room_for_stairs([self.point(lane, 0.0, 0.0), foot(steps)]))
        });
        let lane = |lanes: f32| {
            [self.stairs_end(), self.stairs_end() + QUEUE_LENGTH]
                .map(|ahead| self.point(lanes, 0.0, ahead))
        };
        let level = on_ground(context, lane(0.5)[0]).y;
        let is_level = |ends: [Vec3; 2]| {
            ground_points_between(context, ends)
                .all(|foot| (foot.y - level).abs() < MAX_QUEUE_UNEVENNESS)
        };
        self.has_queue = self.steps[0].is_some()
            && [0.5, 1.5]
                .map(lane)
                .into_iter()
                .all(|ends| has_room_for_lane(ends) && is_level(ends));
        if self.steps[0].is_none() {
            return self;
        }
        let [start, bend] = self.gate();
        let mut walkways = Vec::from_iter(
            context.obstacles.grounds.walkways_near(bend.xz().as_dvec2(), MAX_WALKWAY_DISTANCE),
        );
        walkways.sort_by(|one, other| one.gap.total_cmp(&other.gap));
        let can_reach = |near: &Nearness| {
            let end = near.nearest.as_vec3();
            end.y < on_ground(context, end).y + PAVING_HEIGHT + RISER
                && (near.gap < 0.0 || has_room_for_path([bend, end]))
        };
        if let Some(near) = walkways
            .into_iter()
            .take(MAX_WALKWAY_TRIES)
            .find(can_reach)
            .filter(|_| has_room_for_lane([start, bend]))
        {
            let edge = bend.move_towards(
                near.nearest.as_vec3().with_y(bend.y),
                near.gap.max(0.0) as f32 + WALKWAY_OVERLAP,
            );
            let rest =
                ground_points_between(context, [bend, edge]).skip(1).filter(|_| near.gap > 0.0);
            self.path = ground_points_between(context, [start, bend]).chain(rest).collect();
            self.walkway = Some(near.feature);
            return self;
        }
        let paving = context
            .park
            .scenery
            .iter()
            .filter(|prop| prop.object == PATH_OBJECT)
            .map(|prop| prop.position(context.park).as_vec3());
        let mut paving =
            Vec::from_iter(paving.filter(|place| place.distance(bend) < MAX_PAVING_DISTANCE));
        paving.sort_by_key(|place| place.distance(bend).to_bits());
        let stubs =
            DEAD_END_LENGTHS.map(|length| (bend + self.frame.right * self.side * length, true));
        let mut ends = paving
            .into_iter()
            .take(DEAD_END_LENGTHS.len())
            .map(|place| (place, false))
            .chain(stubs);
        if let Some((end, has_square)) = ends
            .find(|(end, _)| has_room_for_path([start, bend]) && has_room_for_path([bend, *end]))
        {
            let is_at_bend = end.xz().distance(bend.xz()) < PATH_WIDTH;
            let rest = ground_points_between(context, [bend, end]).skip(2).filter(|_| !is_at_bend);
            self.path = ground_points_between(context, [start, bend]).chain(rest).collect();
            self.has_square = has_square;
        }
        self
    }

    pub fn bounds(&self) -> Bounds {
        let corners = [
            self.point(-1.0, 0.0, 0.0),
            self.point(2.0, MAX_STAIRS_HEIGHT, self.stairs_end() + QUEUE_LENGTH),
        ];
        Bounds::from_points(corners.iter().chain(&self.path).map(|point| point.as_dvec3()))
            .widened(PATH_WIDTH.into())
    }

    /// Whether a place is within `margin` metres of the stairs, the queue or the path.
    pub fn covers(&self, place: DVec2, margin: f64) -> bool {
        let (place, margin) = (place.as_vec2(), margin as f32);
        let offset = place - self.frame.origin.xz();
        let across = offset.dot(self.frame.right.xz()).abs();
        let ahead = offset.dot(self.frame.front().xz());
        let length =
            (self.stairs_end() + QUEUE_LENGTH).max((self.stretch.end - self.stretch.start) as f32);
        let path_reach = if self.has_square { PATH_WIDTH } else { PATH_WIDTH / 2.0 };
        (across < self.half_width + 2.0 * LANE_WIDTH + margin
            && (-margin..length + margin).contains(&ahead))
            || self.path.iter().any(|point| point.xz().distance(place) < path_reach + margin)
    }

    /// The positions of the lamp posts beside the path.
    pub fn lamp_posts(&self) -> impl Iterator<Item = Vec3> {
        const SPACING: usize = 8;
        let beside = |[a, b]: &[Vec3; 2]| {
            *b + (*b - *a).cross(Vec3::Y).normalize_or_zero() * (PATH_WIDTH / 2.0 + 0.2)
        };
        self.path.array_windows().skip(SPACING / 2).step_by(SPACING).map(beside)
    }
}
