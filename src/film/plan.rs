//! Films: the shot at each moment.

use glam::{DVec3, FloatExt, Vec3};
use rayon::prelude::*;

use super::camera_path::{CameraKey, Pose, pose_at};
use crate::camera::placement::{best_orbit, first_train, train_time};
use crate::camera::{ViewFinder, rounded_point};
use crate::mesh::Scene;
use crate::park::{Easing, Shot, View};
use crate::photo::PhotoRequest;
use crate::render::Lens;
use crate::ride::rails_behind;

const TURNTABLE_SECONDS: f64 = 8.0;
/// About how long each trackside camera follows the train.
const TAKE_SECONDS: f64 = 4.0;
/// A trackside camera zooms to keep this many metres round the train in view.
const TRAIN_MARGIN: f64 = 4.0;
/// A trackside camera's narrowest field of view, in degrees.
const MIN_FOV: f64 = 14.0;
/// A trackside camera's widest field of view, in degrees.
const MAX_FOV: f64 = 60.0;
/// How long a tour stays at each shot.
const STAY_SECONDS: f64 = 1.5;
/// How long a tour takes from one shot to the next.
const TRAVEL_SECONDS: f64 = 3.5;
/// Between shots, a tour's camera rises by at least this fraction of the distance, to clear
/// obstacles.
const MIN_RISE_FRACTION: f64 = 0.22;
/// A tour's camera rises to this many metres above any track near its route.
const TRACK_CLEARANCE: f64 = 6.0;
/// Track counts as near a tour's route within this many metres to either side.
const CORRIDOR_HALF_WIDTH: f64 = 12.0;
/// The field of view in degrees with which a tour imitates an orthographic shot.
const PLAN_FOV: f32 = 30.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilmKind {
    /// One orbit of the park.
    Turntable,
    /// One lap in the shot's view, or from the seat if that is the default orbit.
    Ride,
    /// One lap, from cameras that stand beside the track and follow the train.
    Trackside,
    /// A flight through the saved shots.
    Tour,
    /// A flight through the saved shots that have a time, each at that time.
    Path,
    /// A camera that stands still, while the trains run and the sun moves.
    Still,
}

impl FilmKind {
    pub const NAMED: [(&str, Self); 6] = [
        ("turntable", Self::Turntable),
        ("ride", Self::Ride),
        ("trackside", Self::Trackside),
        ("tour", Self::Tour),
        ("path", Self::Path),
        ("still", Self::Still),
    ];
}

/// A saved shot on a tour.
#[derive(Clone, Copy)]
struct TourStop {
    pose: Pose,
    /// The seconds added to the film's time to give the trains' time, if this shot or an earlier
    /// one sets a time.
    time_offset: Option<f64>,
    /// How far the camera rises on its way to the next stop, in metres.
    rise: f64,
}

/// The plan of a film of one park. Its frames can be rendered in any order.
pub struct FilmPlan {
    film: FilmKind,
    pub base: PhotoRequest,
    /// The film's length in real time.
    pub seconds: f64,
    stops: Vec<TourStop>,
    keys: Vec<CameraKey>,
    /// The camera's position for each trackside take, or `None` where it chases the train instead.
    takes: Vec<Option<DVec3>>,
}

impl FilmPlan {
    pub fn new(film: FilmKind, mut base: PhotoRequest) -> Result<Self, FilmError> {
        let analysis = base.content.analysis.clone();
        let lap = analysis.lap_time(base.shot.coaster.unwrap_or(1) - 1);
        let keys = if film == FilmKind::Path { camera_keys(&base)? } else { Vec::new() };
        let (seconds, stops) = match film {
            FilmKind::Path => (keys[keys.len() - 1].time - keys[0].time, Vec::new()),
            FilmKind::Still => {
                // The default heading would follow the sun.
                let front = base.camera().0.front;
                base.shot.heading.get_or_insert(front.z.atan2(front.x).to_degrees().into());
                (TURNTABLE_SECONDS, Vec::new())
            }
            FilmKind::Ride | FilmKind::Trackside if analysis.paths.is_empty() => {
                return Err(FilmError::NoCoaster);
            }
            FilmKind::Ride | FilmKind::Trackside if lap == 0.0 => {
                return Err(FilmError::NoTrain);
            }
            FilmKind::Ride | FilmKind::Trackside => (lap, Vec::new()),
            FilmKind::Turntable => {
                // Framing a cylinder keeps the camera from moving in and out as it turns.
                base.subject = Some(base.bounding_cylinder());
                base.shot.heading.get_or_insert_with(|| {
                    best_orbit(&analysis.paths, &base.content.theme).heading.into()
                });
                (TURNTABLE_SECONDS, Vec::new())
            }
            FilmKind::Tour => {
                let stops = tour_stops(&base);
                if stops.len() < 2 {
                    return Err(FilmError::TooFewShots);
                }
                (stops.len() as f64 * (STAY_SECONDS + TRAVEL_SECONDS) - TRAVEL_SECONDS, stops)
            }
        };
        let takes =
            if film == FilmKind::Trackside { trackside_takes(&base, lap) } else { Vec::new() };
        Ok(Self { film, base, seconds, stops, keys, takes })
    }

    /// The shot at `time + delay` seconds. `delay` is for motion blur: only `time` decides the
    /// take, so that the blur never crosses a cut.
    pub fn shot(&self, time: f64, delay: f64) -> Shot {
        let base = &self.base.shot;
        let analysis = &self.base.content.analysis;
        let now = (time + delay).max(0.0);
        let start = || {
            let coaster = base.coaster.map_or(0, |number| number - 1);
            base.time.or_else(|| {
                (coaster < analysis.paths.len()).then(|| train_time(analysis, coaster, base))
            })
        };
        let shot_from_pose = |Pose { eye, target, fov }: Pose, time: Option<f64>| Shot {
            view: View::Orbit,
            eye: rounded_point(eye),
            target: rounded_point(target),
            fov: Some(fov),
            time,
            ..base.clone()
        };
        match self.film {
            FilmKind::Ride => Shot {
                view: if base.view == View::Orbit && base.eye.is_none() {
                    View::Ride
                } else {
                    base.view
                },
                time: Some(now),
                ..base.clone()
            },
            FilmKind::Path => shot_from_pose(
                pose_at(&self.keys, self.keys[0].time + now),
                Some(self.keys[0].time + now),
            ),
            FilmKind::Still => Shot { time: Some(start().unwrap_or(0.0) + now), ..base.clone() },
            FilmKind::Turntable => {
                let view = if base.view == View::Wireframe { base.view } else { View::Orbit };
                let heading = base.heading.map(|heading| heading + 360.0 * now / self.seconds);
                Shot { view, heading, time: start().map(|first| first + now), ..base.clone() }
            }
            FilmKind::Trackside => {
                let take = ((time / self.seconds * self.takes.len() as f64) as usize)
                    .min(self.takes.len() - 1);
                let Some(eye) = self.takes[take] else {
                    return Shot { view: View::Chase, time: Some(now), ..base.clone() };
                };
                let (target, length) = train_centre_and_length(&self.base, now);
                let fov = 2.0
                    * ((length / 4.0 + TRAIN_MARGIN) / eye.distance(target)).atan().to_degrees();
                shot_from_pose(
                    Pose { eye, target, fov: base.fov.unwrap_or(fov.clamp(MIN_FOV, MAX_FOV)) },
                    Some(now),
                )
            }
            FilmKind::Tour => {
                let leg =
                    ((now / (STAY_SECONDS + TRAVEL_SECONDS)) as usize).min(self.stops.len() - 2);
                let progress =
                    ((now - leg as f64 * (STAY_SECONDS + TRAVEL_SECONDS) - STAY_SECONDS)
                        / TRAVEL_SECONDS)
                        .smoothstep(0.0, 1.0);
                let TourStop { pose: a, rise, .. } = self.stops[leg];
                let b = self.stops[leg + 1].pose;
                // The trains jump halfway, when neither shot is in view.
                let stop = (((time - STAY_SECONDS / 2.0) / (STAY_SECONDS + TRAVEL_SECONDS)).round()
                    as usize)
                    .min(self.stops.len() - 1);
                let clock = base.time.or(self.stops[stop].time_offset).or_else(start);
                let arc = 4.0 * progress * (1.0 - progress);
                let eye = a.eye.lerp(b.eye, progress) + DVec3::Y * arc * rise;
                let eye = eye.with_y(eye.y.max(analysis.park.ground_height(eye) + 2.0 * arc));
                let fov = a.fov + (b.fov - a.fov) * progress;
                shot_from_pose(
                    Pose { eye, target: a.target.lerp(b.target, progress), fov },
                    clock.map(|clock| (clock + now).max(0.0)),
                )
            }
        }
    }
}

/// The centre of the first train at `time`, and its length.
fn train_centre_and_length(base: &PhotoRequest, time: f64) -> (DVec3, f64) {
    let analysis = &base.content.analysis;
    let coaster = base.shot.coaster.unwrap_or(1) - 1;
    let front = first_train(
        analysis,
        coaster,
        &Shot { time: Some(time), coaster: base.shot.coaster, ..Shot::default() },
    )
    .front;
    let train = analysis.park.coasters[coaster].settings.train;
    let cars = [0.0, 0.5, 1.0].map(|fraction| {
        rails_behind(&analysis.paths[coaster], &train, front, train.span() * fraction)
            .above(train.rider_height)
    });
    (cars.iter().sum::<DVec3>() / cars.len() as f64, train.span())
}

fn trackside_takes(base: &PhotoRequest, lap: f64) -> Vec<Option<DVec3>> {
    const POINTS: u32 = 6;
    let finder = ViewFinder::new(&base.content.analysis, &base.content.theme, base.size.aspect());
    let takes = (lap / TAKE_SECONDS).ceil();
    let pose = |take: usize| {
        let at = |step: u32| {
            train_centre_and_length(
                base,
                lap * (take as f64 + f64::from(step) / f64::from(POINTS)) / takes,
            )
            .0
        };
        Some(finder.trackside_viewpoint(&Vec::from_iter((0..=POINTS).map(at)))?.eye)
    };
    (0..takes as usize).into_par_iter().map(pose).collect()
}

/// The saved shots that have a camera to fly to.
fn flyable_shots(base: &PhotoRequest) -> impl Iterator<Item = &Shot> + Clone {
    base.content
        .analysis
        .park
        .shots
        .iter()
        .filter(|shot| !matches!(shot.view, View::Sheet | View::Plan | View::Map | View::Graphs))
}

fn camera_keys(base: &PhotoRequest) -> Result<Vec<CameraKey>, FilmError> {
    let key = |shot: &Shot| {
        Some(CameraKey {
            time: shot.time?,
            pose: pose_of(base, shot),
            easing: shot.easing.unwrap_or(Easing::Linear),
        })
    };
    let mut keys = Vec::from_iter(flyable_shots(base).filter_map(key));
    keys.sort_by(|one, other| one.time.total_cmp(&other.time));
    match keys.array_windows().find(|[one, next]| one.time == next.time) {
        Some([key, _]) => Err(FilmError::SameTime(key.time)),
        None if keys.len() < 2 => Err(FilmError::TooFewKeys),
        None => Ok(keys),
    }
}

fn pose_of(base: &PhotoRequest, shot: &Shot) -> Pose {
    let (camera, depth) = PhotoRequest::new(base.content.clone(), shot.clone(), base.size).camera();
    let target = camera.eye + camera.front * depth;
    let (eye, fov): (Vec3, f32) = match camera.lens {
        Lens::Perspective(fov) => (camera.eye, fov),
        // Tilt a top view a little, as a vertical camera has no defined up.
        Lens::Orthographic { height, .. } => {
            let back = (camera.front + camera.up * 0.15 * camera.front.y.abs()).normalize();
            (target - back * height / 2.0 / (PLAN_FOV.to_radians() / 2.0).tan(), PLAN_FOV)
        }
    };
    Pose { eye: eye.as_dvec3(), target: target.as_dvec3(), fov: fov.into() }
}

fn tour_stops(base: &PhotoRequest) -> Vec<TourStop> {
    let shots = flyable_shots(base);
    let poses = Vec::from_iter(shots.clone().map(|shot| pose_of(base, shot)));
    let track = Scene::outline_of(&base.content.analysis.paths);
    let mut clock = None;
    let stop = |(index, shot): (usize, &Shot)| {
        let middle = index as f64 * (STAY_SECONDS + TRAVEL_SECONDS) + STAY_SECONDS / 2.0;
        clock = shot.time.map(|time| time - middle).or(clock);
        let rise =
            poses.get(index + 1).map_or(0.0, |next| rise(poses[index].eye, next.eye, &track));
        TourStop { pose: poses[index], time_offset: clock, rise }
    };
    shots.enumerate().map(stop).collect()
}

/// How far the camera must rise half way from `from` to `to`, to clear `track`.
fn rise(from: DVec3, to: DVec3, track: &[Vec3]) -> f64 {
    let route = (to - from).with_y(0.0);
    let is_near_route = |point: &DVec3| {
        let offset = (*point - from).with_y(0.0);
        (0.0..route.length_squared()).contains(&offset.dot(route))
            && offset.reject_from(route).length() < CORRIDOR_HALF_WIDTH
    };
    let tops = track.iter().map(|point| point.as_dvec3()).filter(is_near_route);
    tops.map(|point| point.y + TRACK_CLEARANCE - from.midpoint(to).y)
        .fold(MIN_RISE_FRACTION * from.distance(to), f64::max)
}

/// Why a park cannot have the film that was asked for.
#[derive(Debug, thiserror::Error)]
pub enum FilmError {
    #[error("it has no coaster to film")]
    NoCoaster,
    #[error("no train runs on it; `camelback check` says why")]
    NoTrain,
    #[error(
        "a tour needs two saved shots or more, sheets and graphs aside; `:keep-shot` in the editor saves one"
    )]
    TooFewShots,
    #[error(
        "a path needs two saved shots or more that have a `time`; `:time-shot` in the editor gives one"
    )]
    TooFewKeys,
    #[error("two of the path's shots have the time {0}; give each its own")]
    SameTime(f64),
}
