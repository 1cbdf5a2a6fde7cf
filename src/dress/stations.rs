//! Each station's queue, forecourt and sign, and the paths between them.

use glam::{DVec2, Vec3Swizzles};

use super::dresser::{Dresser, Station};
use super::network::{Network, join_plaza, join_queue, lay_loop, lay_round_plaza};
use super::routing::RouteRequest;
use super::shapes::{Pose, compass};
use super::themes::{ride_name, theme_of};
use crate::assets::{Appearance, BuildingStyle};
use crate::limits::SizeLimit;
use crate::park::{Feature, FeatureKind};
use crate::structure::Entrance;

/// The radii in metres that are tried for a forecourt.
const FORECOURT_RADII: [f64; 3] = [10.0, 7.0, 4.0];
/// The length of a lane of a winding queue, and the metres from one lane to the next.
const LANE_LENGTH: f64 = 14.0;
const LANE_SPACING: f64 = 2.6;
const LANE_COUNT: usize = 3;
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

/// Lays an approach and a path from it to the other walkways, and returns the index of its forecourt in the grounds.
/// Where low track shuts it in, nothing is laid.
fn lay_approach(
    dresser: &mut Dresser,
    Approach { queue, forecourt, radius }: Approach,
    style: BuildingStyle,
) -> Option<usize> {
    let before = dresser.park.grounds.clone();
    dresser.add_feature(queue);
    let plaza = lay_round_plaza(dresser, forecourt, radius, theme_of(style).plaza)
        .filter(|plaza| join_plaza(dresser, *plaza));
    if plaza.is_none() {
        dresser.set_grounds(before);
    }
    plaza
}

/// Gives the station with this index a queue and a forecourt, on the side that is nearer to the walkways if it can.
/// Returns the index of the forecourt in the grounds.
fn add_approach(dresser: &mut Dresser, index: usize) -> Option<usize> {
    let network = Network::of(dresser);
    let Station { mut entrances, style, .. } = dresser.stations[index].clone();
    entrances.sort_by(|one, other| {
        network.distance(gate_pose(one).place).total_cmp(&network.distance(gate_pose(other).place))
    });
    // `None` stands for a winding queue.
    let radii = [None, Some(FORECOURT_RADII[1]), Some(FORECOURT_RADII[2])];
    let mut choices = radii
        .into_iter()
        .flat_map(|radius| entrances.iter().map(move |entrance| (entrance, radius)));
    let (plaza, forecourt) = choices.find_map(|(entrance, radius)| {
        let approach = radius.map_or_else(
            || winding_approach(dresser, entrance),
            |radius| routed_approach(dresser, entrance, radius),
        )?;
        let forecourt = approach.forecourt;
        Some((lay_approach(dresser, approach, style)?, forecourt))
    })?;
    dresser.park.coasters[entrances[0].coaster].settings.station_style = style;
    dresser.stations[index].forecourt = forecourt;
    dresser.stations[index].has_new_forecourt = true;
    Some(plaza)
}

/// Joins each station to the walkways, the nearest first.
pub(super) fn connect(dresser: &mut Dresser) {
    let network = Network::of(dresser);
    let gap = |index: &usize| network.distance(dresser.stations[*index].forecourt);
    let mut order = Vec::from_iter(0..dresser.stations.len());
    order.sort_by(|one, other| gap(one).total_cmp(&gap(other)));
    let mut forecourts = Vec::new();
    for index in order {
        match dresser.stations[index] {
            Station { queue: Some(queue), forecourt: gate, .. } => join_queue(dresser, queue, gate),
            _ => forecourts.extend(add_approach(dresser, index)),
        }
    }
    lay_loop(dresser, forecourts);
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
        if dresser.has_text(&text) {
            continue;
        }
        if let Some(site) = dresser.find_site(towards_gate, SIGN_REACH, SIGN_SIZE, 1.2) {
            let appearance = Appearance {
                width: Some(SIGN_SIZE.x),
                height: Some(4.2),
                style: Some(style),
                text: Some(text),
                ..Appearance::default()
            };
            dresser.put("sign", site, SIGN_SIZE, appearance);
        } else {
            dresser.left_out.push("sign");
        }
    }
}
