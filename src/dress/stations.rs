//! Each station's queue, forecourt and sign, and the paths between them.

use glam::{DVec2, Vec3Swizzles};

use super::dresser::{Dresser, Station};
use super::routing::{RouteRequest, junction};
use super::shapes::{Pose, compass};
use super::themes::{ride_name, theme_of};
use crate::assets::{Appearance, BuildingStyle};
use crate::limits::SizeLimit;
use crate::park::{Feature, FeatureKind, FeatureOptions};
use crate::structure::Entrance;

/// The radii in metres that are tried for a forecourt.
const FORECOURT_RADII: [f64; 3] = [10.0, 7.0, 4.0];
/// The length of a lane of a winding queue, and the metres from one lane to the next.
const LANE_LENGTH: f64 = 14.0;
const LANE_SPACING: f64 = 2.6;
const LANE_COUNT: usize = 3;
const PATH_WIDTH: f64 = 5.0;
/// The width of a path where the usual one has no room, in metres.
const NARROW_PATH_WIDTH: f64 = 2.5;
/// A path between two forecourts is laid only if it is no longer than this multiple of their distance.
const MAX_DETOUR: f64 = 2.2;
/// Such a path keeps off the others for at least this share of its length.
const MIN_NEW_SHARE: f64 = 0.7;
const SIGN_SIZE: DVec2 = DVec2::new(6.0, 1.0);
/// The most metres from a forecourt's middle to its sign.
const SIGN_REACH: f64 = 40.0;

/// A station's queue, and the round plaza at its far end.
struct Approach {
    queue: Feature,
    forecourt: DVec2,
    radius: f64,
}

fn fits_forecourt(dresser: &Dresser, centre: DVec2, radius: f64) -> bool {
    let is_clear = |place: DVec2| {
        dresser.is_under_open_sky(place, 2.0)
            && dresser.is_unbuilt(place, 2.0)
            && dresser.grounds.water_level(place).is_none()
            && dresser.grounds.near(place, 1.0).all(|near| {
                matches!(near.kind, FeatureKind::Path | FeatureKind::Plaza | FeatureKind::Wood)
            })
    };
    let rings = [1.0, 0.5].into_iter().flat_map(|fraction| {
        compass(12).map(move |direction| centre + direction * radius * fraction)
    });
    is_clear(centre) && rings.clone().all(is_clear) && dresser.unevenness(rings) < radius * 0.3
}

/// The gate of an entrance, facing away from the station.
fn gate_pose(entrance: &Entrance) -> Pose {
    let [arch, gate] = entrance.gate().map(|point| point.xz().as_dvec2());
    Pose { place: gate, front: (gate - arch).normalize() }
}

/// A queue that winds to and fro beside the station, if there is room.
fn winding_approach(dresser: &Dresser, entrance: &Entrance) -> Option<Approach> {
    let gate = gate_pose(entrance);
    let along =
        gate.front.perp().dot(entrance.frame.front().xz().as_dvec2()).signum() * LANE_LENGTH;
    let mut points = vec![gate.place];
    for lane in 0..LANE_COUNT {
        let ends = if lane % 2 == 0 { [0.0, along] } else { [along, 0.0] };
        points.extend(ends.map(|aside| gate.at(aside, (lane + 1) as f64 * LANE_SPACING)));
    }
    let depth = (LANE_COUNT + 1) as f64 * LANE_SPACING;
    points.push(gate.at(along, depth + 1.0));
    let queue = Dresser::feature(FeatureKind::Queue, &points, |options| options.is_round = false)?;
    let has_room = queue
        .line()
        .iter()
        .skip(2)
        .all(|place| dresser.has_headroom(*place, 1.5) && dresser.is_free(*place, 1.0))
        && dresser.unevenness(queue.line().into_iter()) < 1.0;
    let centre = |radius: f64| gate.at(along, depth + radius);
    let radius = FORECOURT_RADII
        .into_iter()
        .find(|radius| has_room && fits_forecourt(dresser, centre(*radius), *radius))?;
    Some(Approach { queue, forecourt: centre(radius), radius })
}

/// A queue to the nearest place that has room for a forecourt.
fn routed_approach(dresser: &Dresser, entrance: &Entrance, radius: f64) -> Option<Approach> {
    let gate = gate_pose(entrance).place;
    let end_at = |place: DVec2| {
        (place.distance(gate) > radius + 6.0 && fits_forecourt(dresser, place, radius))
            .then_some(place)
    };
    let options = FeatureKind::Queue.defaults();
    let whole = RouteRequest {
        kind: FeatureKind::Queue,
        options,
        start: gate,
        aim: gate,
        end_at: &end_at,
        start_radius: 6.0,
    }
    .find(dresser)?;
    let forecourt = *whole.points().last()?;
    // The rails stop at the forecourt's edge.
    let rim = whole.line().into_iter().find(|place| place.distance(forecourt) < radius - 0.8)?;
    let outside =
        whole.points().iter().copied().take_while(|place| place.distance(forecourt) > radius + 1.0);
    Some(Approach {
        queue: Dresser::feature(FeatureKind::Queue, &Vec::from_iter(outside.chain([rim])), |_| ())?,
        forecourt,
        radius,
    })
}

/// The walkways that are reached from the entrance: for each feature whether it is one, and points along them.
fn network(dresser: &Dresser) -> (Vec<bool>, Vec<DVec2>) {
    let first = dresser.grounds.first_walkway(&dresser.park.scenery);
    let is_reached = first.map_or(Vec::new(), |first| dresser.grounds.reachable_from(first));
    let open = dresser
        .park
        .grounds
        .iter()
        .zip(&is_reached)
        .filter(|(feature, is_reached)| **is_reached && feature.kind() != FeatureKind::Queue);
    let points = open.flat_map(|(feature, _)| feature.line()).collect();
    (is_reached, points)
}

fn nearest_of(points: &[DVec2], place: DVec2) -> DVec2 {
    points
        .iter()
        .copied()
        .min_by(|one, other| one.distance(place).total_cmp(&other.distance(place)))
        .unwrap_or(place)
}

/// Lays an approach and a path from it to the other walkways, and returns the index of its forecourt in the grounds.
/// Where low track shuts it in, nothing is laid.
fn lay_approach(
    dresser: &mut Dresser,
    Approach { queue, forecourt, radius }: Approach,
    style: BuildingStyle,
) -> Option<usize> {
    let before = dresser.park.grounds.clone();
    dresser.add_feature(queue);
    let index = dresser.park.grounds.len();
    let outline = Pose { place: forecourt, front: DVec2::X }.oval(DVec2::splat(2.0 * radius), 8);
    dresser.lay(FeatureKind::Plaza, &outline, |options| {
        (options.surface, options.is_round, options.has_lamps, options.has_benches) =
            (theme_of(style).plaza, true, true, true)
    });
    let (is_reached, points) = network(dresser);
    if !is_reached[index] {
        let Some(path) = path_from(dresser, index, nearest_of(&points, forecourt), &|feature| {
            is_reached[feature]
        }) else {
            dresser.set_grounds(before);
            return None;
        };
        dresser.add_feature(path);
    }
    Some(index)
}

/// Gives the station with this index a queue and a forecourt, on the side that is nearer to the walkways if it can.
fn connect_station(dresser: &mut Dresser, index: usize) -> Option<usize> {
    let (_, points) = network(dresser);
    let gap = |entrance: &Entrance| {
        nearest_of(&points, gate_pose(entrance).place).distance(gate_pose(entrance).place)
    };
    let Station { mut entrances, style, .. } = dresser.stations[index].clone();
    entrances.sort_by(|one, other| gap(one).total_cmp(&gap(other)));
    // `None` stands for a winding queue.
    let radii = [None, Some(FORECOURT_RADII[1]), Some(FORECOURT_RADII[2])];
    let forecourt = radii
        .into_iter()
        .flat_map(|radius| entrances.iter().map(move |entrance| (entrance, radius)))
        .find_map(|(entrance, radius)| {
            let approach = radius.map_or_else(
                || winding_approach(dresser, entrance),
                |radius| routed_approach(dresser, entrance, radius),
            )?;
            lay_approach(dresser, approach, style)
        })?;
    dresser.park.coasters[entrances[0].coaster].settings.station_style = style;
    dresser.stations[index].forecourt = middle_of(dresser, forecourt);
    Some(forecourt)
}

fn middle_of(dresser: &Dresser, feature: usize) -> DVec2 {
    let [min, max] = dresser.park.grounds[feature].bounds();
    min.midpoint(max)
}

/// A path from the middle of the feature `from` to the first walkway that `is_wanted`.
fn path_from(
    dresser: &Dresser,
    from: usize,
    aim: DVec2,
    is_wanted: &dyn Fn(usize) -> bool,
) -> Option<Feature> {
    let start = middle_of(dresser, from);
    let end_at = |place: DVec2| junction(dresser, place, is_wanted);
    [PATH_WIDTH, NARROW_PATH_WIDTH].into_iter().find_map(|width| {
        let surface = theme_of(dresser.style_at(start)).path;
        let options = FeatureOptions {
            width,
            surface,
            has_lamps: true,
            has_benches: true,
            has_bins: true,
            ..FeatureKind::Path.defaults()
        };
        RouteRequest {
            kind: FeatureKind::Path,
            options,
            start,
            aim,
            end_at: &end_at,
            start_radius: 0.0,
        }
        .find(dresser)
    })
}

/// Joins each station that has no queue to the walkways, the nearest first, and then to the next one round the park.
pub(super) fn connect(dresser: &mut Dresser) {
    let (_, points) = network(dresser);
    let gap = |index: &usize| {
        nearest_of(&points, dresser.stations[*index].forecourt)
            .distance(dresser.stations[*index].forecourt)
    };
    let mut pending = Vec::from_iter(
        (0..dresser.stations.len()).filter(|index| !dresser.stations[*index].is_reached),
    );
    pending.sort_by(|one, other| gap(one).total_cmp(&gap(other)));
    let mut round =
        Vec::from_iter(pending.into_iter().filter_map(|index| connect_station(dresser, index)));
    let centre = dresser.centre();
    round.sort_by(|one, other| {
        (middle_of(dresser, *one) - centre)
            .to_angle()
            .total_cmp(&(middle_of(dresser, *other) - centre).to_angle())
    });
    round.extend(round.first().copied().filter(|_| round.len() > 2));
    for &[from, to] in round.array_windows() {
        let [start, aim] = [from, to].map(|feature| middle_of(dresser, feature));
        let is_worth_laying = |path: &Feature| {
            let is_new = |place: &&DVec2| {
                dresser
                    .grounds
                    .near(**place, PATH_WIDTH)
                    .all(|near| near.kind != FeatureKind::Path && !near.kind.is_water())
            };
            let line = path.line();
            path.length() < MAX_DETOUR * start.distance(aim)
                && line.iter().filter(is_new).count() as f64 > MIN_NEW_SHARE * line.len() as f64
        };
        let path = path_from(dresser, from, aim, &|feature| feature == to).filter(is_worth_laying);
        path.into_iter().for_each(|path| dresser.add_feature(path));
    }
}

/// Names each ride that has no name, and puts up a sign with it.
pub(super) fn put_up_signs(dresser: &mut Dresser) {
    for index in 0..dresser.stations.len() {
        let station = &dresser.stations[index];
        let (coaster, style, forecourt) =
            (station.entrances[0].coaster, station.style, station.forecourt);
        let towards_gate =
            forecourt.move_towards(gate_pose(&station.entrances[0]).place, FORECOURT_RADII[1]);
        if dresser.park.coasters[coaster].settings.name.is_empty() {
            dresser.park.coasters[coaster].settings.name =
                ride_name(&mut dresser.rng, &dresser.park, style);
        }
        let text = String::from_iter(
            dresser.park.coaster_title(coaster).chars().take(SizeLimit::SignLetters.limit()),
        );
        if !dresser.has_text(&text)
            && let Some(site) = dresser.find_site(towards_gate, SIGN_REACH, SIGN_SIZE, 1.2)
        {
            let appearance = Appearance {
                width: Some(SIGN_SIZE.x),
                height: Some(4.2),
                style: Some(style),
                text: Some(text),
                ..Appearance::default()
            };
            dresser.put("sign", site, SIGN_SIZE, appearance);
        }
    }
}
