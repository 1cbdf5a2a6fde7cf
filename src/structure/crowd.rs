//! A park's visitors. Where each one is follows from the time alone.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::clear_ground::ClearGround;
use crate::numeric::random::{random_sign, uniform};
use crate::park::{Feature, FeatureKind, FeatureShape};
use crate::track::evenly_spaced;

/// In m/s.
const WALKING_SPEEDS: (f64, f64) = (0.8, 1.4);
/// The metres of two steps.
const STRIDE: f64 = 1.4;
/// A walker crosses to the other side of the path over this many metres before its end, and turns round.
const TURNING_LENGTH: f64 = 2.0;
/// The metres that a person keeps from the edge of a path, and from the next in a party or a queue.
const ELBOW_ROOM: f64 = 0.65;
const MAX_PARTY: usize = 4;
const CHILD_SHARE: f64 = 0.3;
const CHILD_SCALE: f64 = 0.68;
/// The greatest share of the visitors who queue, and the share of the parties who stand still.
const MAX_QUEUEING_SHARE: f64 = 0.25;
const STANDING_SHARE: f64 = 0.2;
/// The fractions of its length to which a queue is filled.
const QUEUE_FULLNESS: (f64, f64) = (0.4, 0.9);
/// People stop to watch track that is within this many metres.
const WATCHING_DISTANCE: f64 = 18.0;
/// How many places are tried for each visitor.
const TRIES_PER_VISITOR: usize = 4;

#[derive(Debug)]
enum Activity {
    Standing {
        position: DVec3,
        facing: DVec2,
    },
    /// Up and down a line whose points are evenly spaced, `offset` metres to the right of it.
    Walking {
        line: Arc<[DVec3]>,
        length: f64,
        start: f64,
        speed: f64,
        offset: f64,
    },
}

#[derive(Debug)]
pub struct Visitor {
    activity: Activity,
    /// A random number that chooses the figure's clothes.
    pub look: u32,
    pub scale: f64,
}

pub struct VisitorPose {
    pub position: DVec3,
    pub facing: DVec2,
    /// How far through two steps a walker is, from 0 to 1.
    pub stride: Option<f64>,
}

impl Visitor {
    pub fn pose(&self, time: f64) -> VisitorPose {
        let (line, length, walked, offset) = match &self.activity {
            &Activity::Standing { position, facing } => {
                return VisitorPose { position, facing, stride: None };
            }
            Activity::Walking { line, length, start, speed, offset } => {
                (line, *length, start + speed * time, *offset)
            }
        };
        let place_after = |walked: f64| {
            let lap = walked.rem_euclid(2.0 * length);
            let (distance, side) =
                if lap < length { (lap, 1.0) } else { (2.0 * length - lap, -1.0) };
            let steps = distance / length * (line.len() - 1) as f64;
            let step = (steps as usize).min(line.len() - 2);
            let [across_from, across_to] = [step, step + 1].map(|index| {
                (line[(index + 1).min(line.len() - 1)] - line[index.saturating_sub(1)])
                    .cross(DVec3::Y)
                    .normalize_or_zero()
            });
            let fraction = steps - step as f64;
            let turning = (distance.min(length - distance) / TURNING_LENGTH).min(1.0);
            line[step].lerp(line[step + 1], fraction)
                + across_from.lerp(across_to, fraction) * offset * side * turning
        };
        let facing = (place_after(walked + STRIDE / 4.0) - place_after(walked - STRIDE / 4.0))
            .xz()
            .normalize_or(DVec2::X);
        VisitorPose {
            position: place_after(walked),
            facing,
            stride: Some((walked / (STRIDE * self.scale)).rem_euclid(1.0)),
        }
    }
}

struct CrowdPlanner<'a> {
    ground: &'a ClearGround<'a>,
    /// The line of each path and queue.
    lines: Vec<Arc<[DVec3]>>,
    rng: Pcg64,
    visitors: Vec<Visitor>,
}

impl CrowdPlanner<'_> {
    fn add(&mut self, activity: Activity, may_be_child: bool) {
        let is_child = may_be_child && self.rng.random_bool(CHILD_SHARE);
        let scale = uniform(&mut self.rng, (0.93, 1.05)) * if is_child { CHILD_SCALE } else { 1.0 };
        self.visitors.push(Visitor { activity, look: self.rng.random(), scale });
    }

    /// Fills a queue from the end that is nearer to a station, with up to `max` people.
    fn fill_queue(&mut self, index: usize, max: usize) {
        let mut line = self.lines[index].to_vec();
        let to_station = |point: &DVec3| {
            self.ground
                .entrances
                .iter()
                .map(|entrance| entrance.gate()[1].xz().as_dvec2().distance(point.xz()))
                .fold(f64::MAX, f64::min)
        };
        if to_station(&line[line.len() - 1]) < to_station(&line[0]) {
            line.reverse();
        }
        let filled = (line.len() - 1) as f64 * uniform(&mut self.rng, QUEUE_FULLNESS);
        let half_width = (self.ground.park.grounds[index].half_width() - ELBOW_ROOM).max(0.0);
        for steps in evenly_spaced(&(0.0..filled), ELBOW_ROOM).take(max) {
            let [ahead, behind] = [line[steps as usize], line[steps as usize + 1]];
            let facing = (ahead - behind).xz().normalize_or(DVec2::X);
            let aside = facing.perp() * uniform(&mut self.rng, (-half_width, half_width));
            let position = ahead.lerp(behind, steps.fract()) + DVec3::new(aside.x, 0.0, aside.y);
            let facing = facing.rotate(DVec2::from_angle(uniform(&mut self.rng, (-0.7, 0.7))));
            self.add(Activity::Standing { position, facing }, true);
        }
    }

    /// Adds a party that stands side by side at `place` and watches the track, if any is near.
    fn add_watchers(&mut self, position: DVec3, size: usize) {
        let place = position.xz();
        let Some(track) = self
            .ground
            .track
            .nearest(place)
            .filter(|track| track.distance(place) < WATCHING_DISTANCE)
        else {
            return;
        };
        let facing = (track - place).normalize_or(DVec2::X);
        for member in 0..size {
            let aside = facing.perp() * ELBOW_ROOM * member as f64;
            if self.ground.obstacles.grounds.walkways_near(place + aside, 0.0).next().is_some() {
                self.add(
                    Activity::Standing {
                        position: position + DVec3::new(aside.x, 0.0, aside.y),
                        facing,
                    },
                    member > 0,
                );
            }
        }
    }

    /// Adds a party that walks abreast along a `line`, as far as its `half_width` lets them.
    fn add_walkers(&mut self, line: Arc<[DVec3]>, half_width: f64, size: usize) {
        let length: f64 = line.array_windows().map(|[from, to]| from.distance(*to)).sum();
        let start = uniform(&mut self.rng, (0.0, 2.0 * length));
        let speed = uniform(&mut self.rng, WALKING_SPEEDS);
        let room = (half_width - ELBOW_ROOM).max(0.0);
        let abreast = (room / ELBOW_ROOM) as usize + 1;
        let first =
            uniform(&mut self.rng, (0.0, room - ELBOW_ROOM * (size.min(abreast) - 1) as f64));
        for member in 0..size {
            let offset = first + ELBOW_ROOM * (member % abreast) as f64;
            let start =
                start - STRIDE * (member / abreast) as f64 + uniform(&mut self.rng, (-0.3, 0.3));
            self.add(
                Activity::Walking { line: line.clone(), length, start, speed, offset },
                member > 0,
            );
        }
    }

    fn add_party_on_path(&mut self, index: usize, size: usize) {
        let line = self.lines[index].clone();
        let half_width = self.ground.park.grounds[index].half_width();
        if self.rng.random_bool(STANDING_SHARE) {
            let step = self.rng.random_range(1..line.len());
            let across = (line[step] - line[step - 1]).cross(DVec3::Y).normalize_or_zero();
            let edge =
                line[step] + across * random_sign(&mut self.rng) * (half_width - ELBOW_ROOM / 2.0);
            self.add_watchers(edge, size);
        } else {
            self.add_walkers(line, half_width, size);
        }
    }

    /// Adds a party that stands in a ring, or strolls between two places with nothing in the way.
    fn add_party_on_plaza(&mut self, plaza: &Feature, size: usize) {
        let FeatureShape::Outline(outline) = plaza.shape() else { return };
        let [min, max] = plaza.bounds();
        let [from, to] =
            [(); 2].map(|()| min + (max - min) * DVec2::new(self.rng.random(), self.rng.random()));
        let ground = self.ground;
        let is_free = |place: DVec2| {
            outline.signed_distance(place).0 < -2.0 * ELBOW_ROOM
                && ground.has_room(place, 2.0 * ELBOW_ROOM, 2.0)
                && ground.obstacles.grounds.water_level(place).is_none()
                && ground
                    .obstacles
                    .grounds
                    .near_where(place, ELBOW_ROOM, |other| {
                        !other.kind().is_walkway() && other.kind() != FeatureKind::Wood
                    })
                    .next()
                    .is_none()
        };
        let way = Vec::from_iter(
            evenly_spaced(&(0.0..from.distance(to)), 1.0)
                .map(|distance| from.move_towards(to, distance))
                .take_while(|place| is_free(*place)),
        );
        if way.len() as f64 > 4.0 * TURNING_LENGTH {
            self.add_walkers(
                way.iter().map(|place| ground.obstacles.grounds.on_land(*place)).collect(),
                2.0 * ELBOW_ROOM,
                size,
            );
        } else if !way.is_empty() {
            let turn = uniform(&mut self.rng, (0.0, std::f64::consts::TAU));
            for member in 0..size {
                let facing =
                    DVec2::from_angle(turn + std::f64::consts::TAU * member as f64 / size as f64);
                let position = ground.obstacles.grounds.on_land(from - facing * ELBOW_ROOM);
                self.add(Activity::Standing { position, facing }, member > 0);
            }
        }
    }
}

/// The park's visitors, shared among its walkways by their areas.
pub fn plan_crowd(ground: &ClearGround) -> Vec<Visitor> {
    let features = &ground.park.grounds;
    let count = ground.park.visitors.count as usize;
    let lines = ground
        .obstacles
        .grounds
        .profiles
        .iter()
        .map(|profile| profile.iter().map(|point| point.position).collect())
        .collect();
    let mut planner = CrowdPlanner {
        ground,
        lines,
        rng: Pcg64::seed_from_u64(ground.park.visitors.seed),
        visitors: Vec::new(),
    };
    let queues = Vec::from_iter(
        (0..features.len()).filter(|index| features[*index].kind() == FeatureKind::Queue),
    );
    for queue in &queues {
        planner.fill_queue(*queue, (count as f64 * MAX_QUEUEING_SHARE) as usize / queues.len());
    }
    let area_of = |feature: &Feature| {
        if matches!(feature.kind(), FeatureKind::Path | FeatureKind::Plaza) {
            feature.area()
        } else {
            0.0
        }
    };
    let mut total = 0.0;
    let totals = Vec::from_iter(features.iter().map(|feature| {
        total += area_of(feature);
        total
    }));
    for _ in (0..count * TRIES_PER_VISITOR).filter(|_| total > 0.0) {
        let size = planner.rng.random_range(1..=MAX_PARTY).min(count - planner.visitors.len());
        if size == 0 {
            break;
        }
        let chosen = uniform(&mut planner.rng, (0.0, total));
        let index = totals.partition_point(|so_far| *so_far <= chosen).min(features.len() - 1);
        match features[index].kind() {
            FeatureKind::Path => planner.add_party_on_path(index, size),
            _ => planner.add_party_on_plaza(&features[index], size),
        }
    }
    planner.visitors
}
