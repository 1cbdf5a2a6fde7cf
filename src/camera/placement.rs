//! The camera of a shot, and where the trains are in it.

use glam::{DVec3, Vec3};

use crate::assets::{CarMotion, Object, Posture, Theme};
use crate::check::Analysis;
use crate::mesh::Scene;
use crate::park::{FeatureKind, GroundsPlan, Park, PerObject, Shot, View};
use crate::render::{Camera, Lens, Orbit, OrthoView};
use crate::ride::{TrainState, rails_behind};
use crate::track::{Bounds, CentreLine, SegmentKind, evenly_spaced};

/// How much is shown round a point that the camera follows, in metres.
const SURROUNDINGS_RADIUS: f32 = 9.0;
/// The metres from a rider's chest to the eyes, and a little more to see over the car in front.
const CHEST_TO_EYE: f64 = 0.5;
/// How far behind the train the chase camera follows, in metres.
const CHASE_GAP: f64 = 5.5;
/// The chase camera has fully ducked when it or the train is within this many metres of a roof.
const DUCKED_GAP: f64 = 2.0;
/// The metres of track over which the chase camera ducks.
const DUCKING_LENGTH: f64 = 12.0;
/// The chase camera ducks where it would pass within this many metres of rails.
const TRACK_GAP: f64 = 1.8;
/// The default field of view from the seat, in degrees.
const RIDE_FOV: f32 = 72.0;
/// The default field of view of the chase camera, in degrees.
const CHASE_FOV: f32 = 60.0;
/// A drop begins where the sine of the slope passes this.
const DROP_SLOPE: f64 = 0.4;
/// A camera's least height above the ground, in metres.
const GROUND_CLEARANCE: f64 = 0.5;
/// A rider's gaze turns partly towards the track's direction this many metres ahead.
const LOOK_AHEAD_DISTANCE: f64 = 6.0;
/// The depth of an orthographic view whose eye the shot gives, in metres.
const ORTHOGRAPHIC_DEPTH: f32 = 20_000.0;

/// The orbit that shows `paths` best.
pub fn best_orbit(paths: &[CentreLine], theme: &Theme) -> Orbit {
    Orbit::best_for(&Scene::outline_of(paths), theme.sun_heading)
}

/// The points to frame so that `points` are seen with some of their surroundings.
pub fn with_surroundings(points: &[DVec3]) -> Vec<Vec3> {
    let offsets = [Vec3::X, Vec3::NEG_X, Vec3::Z, Vec3::NEG_Z]
        .map(|direction| direction * SURROUNDINGS_RADIUS);
    points.iter().flat_map(|point| offsets.map(|offset| point.as_vec3() + offset)).collect()
}

/// The time into a coaster's run that a shot shows, in seconds. By default the train is tipping
/// into its first drop. In a duel, the shot's own coaster or else the leader keeps the time for both.
pub fn train_time(analysis: &Analysis, coaster: usize, shot: &Shot) -> f64 {
    let Some(duel) = analysis.park.duel_of(coaster) else {
        return time_alone(analysis, coaster, shot);
    };
    let timekeeper = Some(shot.coaster.unwrap_or(1) - 1)
        .filter(|own| duel.includes(*own))
        .unwrap_or(duel.leader);
    (time_alone(analysis, timekeeper, shot) + duel.delay_of(timekeeper) - duel.delay_of(coaster))
        .max(0.0)
}

fn time_alone(analysis: &Analysis, coaster: usize, shot: &Shot) -> f64 {
    let Ok(run) = &analysis.runs[coaster] else { return 0.0 };
    let first_drop = || {
        run.outward()
            .iter()
            .find(|sample| analysis.paths[coaster].frame(sample.distance).front.y < -DROP_SLOPE)
    };
    let time = match shot.time {
        Some(time)
            if run.completes()
                && time > run.duration()
                && analysis.traffic(coaster).is_none()
                && analysis.park.duel_of(coaster).is_none() =>
        {
            analysis.time_in_lap(coaster, time)
        }
        Some(time) => time,
        None => first_drop().map_or(0.0, |sample| sample.time),
    };
    (time + shot.delay).max(0.0)
}

/// A coaster's first train, or one at the start of the track if none runs.
pub(crate) fn first_train(analysis: &Analysis, coaster: usize, shot: &Shot) -> TrainState {
    analysis
        .train_states(coaster, train_time(analysis, coaster, shot))
        .into_iter()
        .next()
        .unwrap_or_default()
}

/// The corners of a box round each object that `is_wanted`.
fn scenery_outline(park: &Park, is_wanted: fn(&Object) -> bool) -> Vec<Vec3> {
    let mut sizes = PerObject::new(&park.library);
    let mut points = Vec::new();
    for prop in park.scenery.iter() {
        let Some(&Some(Bounds { min, max })) =
            sizes.get(prop, |object| is_wanted(&object).then(|| object.bounds()))
        else {
            continue;
        };
        let placement = prop.transform(park);
        let corners = [min, min.with_x(max.x), min.with_z(max.z), max.with_y(min.y)];
        let all = corners.into_iter().flat_map(|corner| [corner, corner.with_y(max.y)]);
        points.extend(all.map(|corner| placement.transform_point3(corner.as_vec3())));
    }
    points
}

/// The points of the plazas and the ponds. Paths and woods may run far beyond what there is to see.
fn grounds_outline(park: &Park) -> Vec<Vec3> {
    let framed = park.grounds.iter().filter(|feature| {
        park.coasters.is_empty() || matches!(feature.kind(), FeatureKind::Plaza | FeatureKind::Pond)
    });
    framed
        .flat_map(|feature| feature.points())
        .map(|place| glam::DVec3::new(place.x, park.land_height(*place), place.y).as_vec3())
        .collect()
}

/// The points that a shot frames by default: its target, its coaster, or all the rides and plazas. A top view
/// of the whole park includes the scenery, and a plan the site.
pub(crate) fn subject(park: &Park, paths: &[CentreLine], shot: &Shot) -> Vec<Vec3> {
    let single_path = shot.coaster.and_then(|number| paths.get(number - 1..number));
    match shot.target {
        Some(target) => with_surroundings(&[target.into()]),
        None if shot.view == View::Plan => {
            let site = &park.site;
            let corners = site
                .outlines()
                .flat_map(|outline| outline.corners())
                .filter(|_| single_path.is_none() || paths.len() == 1);
            let corners = corners.map(|corner| Vec3::new(corner.x as f32, 0.0, corner.y as f32));
            corners.chain(Scene::outline_of(single_path.unwrap_or(paths))).collect()
        }
        None if shot.view == View::Top && single_path.is_none() && !park.scenery.is_empty() => {
            [Scene::outline_of(paths), scenery_outline(park, |_| true), grounds_outline(park)]
                .concat()
        }
        None if single_path.is_none() && !park.grounds.is_empty() => {
            let flat_rides = scenery_outline(park, |object| !object.moving.is_empty());
            [Scene::outline_of(paths), grounds_outline(park), flat_rides].concat()
        }
        None if paths.is_empty() => with_surroundings(
            &park.scenery.iter().map(|prop| prop.position(park)).collect::<Vec<_>>(),
        ),
        None => Scene::outline_of(single_path.unwrap_or(paths)),
    }
}

/// The mean of `points`, or the origin if there are none.
pub(crate) fn centroid(points: &[Vec3]) -> Vec3 {
    points.iter().sum::<Vec3>() / points.len().max(1) as f32
}

pub(crate) fn pan(shot: &Shot) -> Vec3 {
    DVec3::from(shot.pan.unwrap_or_default()).as_vec3()
}

/// A whole park is seen from over its entrance, a little to one side. With few rides, the street would hide them, so the
/// camera goes further round. Anything else gets `otherwise`.
fn view_over_entrance(park: &Park, shot: &Shot, otherwise: Orbit) -> Orbit {
    const MIN_RIDES: usize = 3;
    // In degrees.
    let [turn, tilt] = if park.coasters.len() >= MIN_RIDES { [24.0, 19.0] } else { [70.0, 25.0] };
    let is_whole_park = shot.coaster.is_none() && shot.target.is_none();
    let gate =
        park.scenery.iter().find(|prop| is_whole_park && prop.object == GroundsPlan::GATE_OBJECT);
    gate.map_or(otherwise, |gate| Orbit {
        heading: gate.heading as f32 - 90.0 + turn,
        tilt,
        ..otherwise
    })
}

pub(crate) fn camera(
    analysis: &Analysis,
    shot: &Shot,
    theme: &Theme,
    subject: &[Vec3],
    aspect: f32,
) -> Camera {
    let fov = |default: f32| shot.fov.map_or(default, |fov| fov as f32);
    let zoom = shot.zoom.unwrap_or(1.0) as f32;
    let orbit = || {
        let default = Orbit::best_for(
            if shot.heading.is_some() || shot.eye.is_some() { &[] } else { subject },
            theme.sun_heading,
        );
        let default = view_over_entrance(&analysis.park, shot, default);
        let [heading, tilt] = [(shot.heading, default.heading), (shot.tilt, default.tilt)]
            .map(|(explicit, default)| explicit.map_or(default, |value| value as f32));
        Orbit { heading, tilt, zoom, fov: fov(default.fov) }
    };
    let above_ground = |eye: DVec3| {
        eye.with_y(eye.y.max(analysis.park.ground_height(eye) + GROUND_CLEARANCE)).as_vec3()
    };
    let panned = |camera: Camera| Camera { eye: camera.eye + pan(shot), ..camera };
    let coaster = shot.coaster.unwrap_or(1) - 1;
    match (shot.view, shot.eye, analysis.paths.get(coaster)) {
        (_, _, Some(_)) if shot.view == View::Ride || is_on_board_panorama(shot) => {
            seat_camera(analysis, coaster, shot, Lens::Perspective(fov(RIDE_FOV)))
        }
        (View::Chase, _, Some(_)) => {
            chase_camera(analysis, coaster, shot, Lens::Perspective(fov(CHASE_FOV)))
        }
        (View::Top | View::Map, ..) => panned(OrthoView::Top.camera(zoom, subject, aspect)),
        (View::Side, ..) => panned(OrthoView::Side.camera(zoom, subject, aspect)),
        (View::Front, ..) => panned(OrthoView::Front.camera(zoom, subject, aspect)),
        (_, Some(eye), _) => {
            let eye = DVec3::from(eye).as_vec3();
            let orbit = orbit();
            let to_target = centroid(subject) - eye;
            let height = 2.0 * to_target.length().max(1.0) * (orbit.fov.to_radians() / 2.0).tan();
            Camera::look_to(
                eye + pan(shot),
                match (shot.view, shot.heading.filter(|_| shot.target.is_none())) {
                    (View::Panorama, Some(heading)) => {
                        glam::Quat::from_rotation_y(-heading.to_radians() as f32) * Vec3::X
                    }
                    (View::Panorama, None) => to_target.with_y(0.0),
                    _ => to_target,
                },
                Vec3::Y,
                if shot.orthographic {
                    Lens::Orthographic { height, depth: ORTHOGRAPHIC_DEPTH }
                } else {
                    Lens::Perspective(orbit.fov)
                },
            )
        }
        _ if shot.orthographic => panned(orbit().orthographic_camera(subject, aspect)),
        _ => {
            let camera = panned(orbit().camera(subject, aspect));
            Camera { eye: above_ground(camera.eye.as_dvec3()), ..camera }
        }
    }
}

fn is_on_board_panorama(shot: &Shot) -> bool {
    shot.view == View::Panorama && shot.car.is_some()
}

/// Whether the camera travels with a train.
pub(crate) fn is_on_board(shot: &Shot) -> bool {
    shot.view.follows_train() || is_on_board_panorama(shot)
}

fn seat_camera(analysis: &Analysis, coaster: usize, shot: &Shot, lens: Lens) -> Camera {
    let path = &analysis.paths[coaster];
    let train = analysis.park.coasters[coaster].settings.train;
    let car = first_train(analysis, coaster, shot).car(
        path,
        &train,
        shot.car.unwrap_or(1).min(train.cars) - 1,
    );
    let row = analysis.park.vehicle_to_draw(coaster).seats.first().map_or(0.0, |seat| seat[0]);
    let seat = car.seats.advanced(f64::from(row) + 0.05);
    let (head, down) = match train.vehicle_limits.posture {
        Posture::Seated => (seat.above(train.rider_height + CHEST_TO_EYE), 0.2),
        Posture::Prone => (seat.advanced(CHEST_TO_EYE + 0.6).above(train.rider_height - 0.1), 0.7),
    };
    // Under the rails, the seat's own frame would be in the way.
    let seat_offset = seat.right() * train.vehicle_limits.outer_seat
        + seat.front * f64::from(train.hangs_below_track()) * 0.3;
    // Riders look a little way into the bend. In a panorama, they choose for themselves.
    let ahead = car.distance..car.distance + LOOK_AHEAD_DISTANCE;
    let sees_ahead =
        matches!(train.vehicle_limits.motion, CarMotion::Fixed | CarMotion::Swinging { .. })
            && !car.is_backwards
            && !path.pieces().jumps_in(&ahead);
    let into_bend = if sees_ahead {
        car.chassis.orientation()
            * path.frame(ahead.start).orientation().inverse()
            * path.frame(ahead.end).front
    } else {
        seat.front
    };
    let gaze = seat.front + (into_bend - seat.up * down) * f64::from(shot.view == View::Ride);
    Camera::look_to((head + seat_offset).as_vec3(), gaze.as_vec3(), seat.up.as_vec3(), lens)
}

/// A point for each metre of the rails that may come within `radius` of `centre`.
fn track_within(analysis: &Analysis, centre: DVec3, radius: f64) -> Vec<DVec3> {
    let spans = analysis
        .paths
        .iter()
        .flat_map(|path| (0..path.arcs().len()).map(move |index| (path, index, path.span(index))));
    let near = spans.filter(|(path, index, span)| {
        path.joint(*index).position.distance(centre) < radius + span.end - span.start
    });
    near.flat_map(|(path, _, span)| {
        evenly_spaced(&span, 1.0).map(|at| path.rail_frame(at).position)
    })
    .collect()
}

/// The chase camera. It flies above the track, and ducks into the riders' clearance envelope near a
/// station's roof, a tunnel, other track or any other obstacle.
fn chase_camera(analysis: &Analysis, coaster: usize, shot: &Shot, lens: Lens) -> Camera {
    let park = &analysis.park;
    let path = &analysis.paths[coaster];
    let train = park.coasters[coaster].settings.train;
    let front = first_train(analysis, coaster, shot).front;
    let behind = front - train.span() - CHASE_GAP;
    let rails = |at: f64| rails_behind(path, &train, front, front - at);
    let raised_eye = |at: f64| rails(at).above(2.8) + DVec3::Y * 1.2;
    let reach = DUCKED_GAP + DUCKING_LENGTH;
    let nearby_track =
        track_within(analysis, rails(front).position, front - behind + reach + 2.0 * TRACK_GAP);
    let is_covered = |at: &f64| {
        let segment = park.coasters[coaster].segments().nth(path.segment_at(*at));
        let eye = raised_eye(*at);
        segment.is_some_and(|segment| segment.is_in_tunnel || segment.kind == SegmentKind::Platform)
            || eye.y < park.ground_height(eye) + GROUND_CLEARANCE
            || analysis.obstacles().touched_by(eye, 1.0).next().is_some()
            || nearby_track.iter().any(|point| point.distance(eye) < TRACK_GAP)
    };
    // Sample at whole metres, so that the result does not flicker as the train moves.
    let covered = ((behind - reach) as i64..=(front + reach) as i64)
        .map(|metre| metre as f64)
        .filter(is_covered);
    let gap = covered.map(|at| (behind - at).max(at - front)).fold(reach, f64::min);
    // Track that the cars hang from would hide them from above, and has its supports on both sides.
    let raised_fraction = glam::FloatExt::smoothstep((gap - DUCKED_GAP) / DUCKING_LENGTH, 0.0, 1.0)
        * f64::from(!train.hangs_below_track());
    let tube = park.envelope(coaster).tubes()[0];
    let ducked_eye = park.envelope(coaster).tube_centre(&tube, &rails(behind))
        + rails(behind).up * tube.radius * if train.hangs_below_track() { -0.6 } else { 0.85 };
    let eye = ducked_eye.lerp(raised_eye(behind), raised_fraction);
    let target =
        rails(front - train.span() * (1.0 - raised_fraction * 0.6)).above(train.rider_height);
    Camera::look_to(
        eye.as_vec3(),
        (target - eye).as_vec3(),
        (rails(behind).up + DVec3::Y * 0.8 * raised_fraction).as_vec3(),
        lens,
    )
}
