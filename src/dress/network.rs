//! Joining plazas and queues to the walkways that are reached from the entrance.

use glam::DVec2;

use super::dresser::Dresser;
use super::routing::{RouteRequest, junction};
use super::shapes::compass;
use super::themes::theme_of;
use crate::park::{Feature, FeatureKind, FeatureOptions, Surface};

/// In metres.
const PATH_WIDTH: f64 = 5.0;
/// The width of a path where the usual one has no room, in metres.
const NARROW_PATH_WIDTH: f64 = 2.5;
/// The metres from a path's start within which it may be close to a queue or a station.
const START_RADIUS: f64 = 5.0;
/// A path between two forecourts is laid only if it is no longer than this multiple of their distance.
const MAX_DETOUR: f64 = 2.2;
/// Such a path keeps off the others for at least this share of its length.
const MIN_NEW_SHARE: f64 = 0.7;

pub(super) struct Network {
    /// For each feature, whether it is reached.
    pub is_reached: Vec<bool>,
    /// Points along the paths and round the plazas that are.
    points: Vec<DVec2>,
}

impl Network {
    pub fn of(dresser: &Dresser) -> Self {
        let is_reached = dresser.grounds.reached_from_entrance(&dresser.park.scenery);
        let open =
            dresser.park.grounds.iter().zip(&is_reached).filter(|(feature, is_reached)| {
                **is_reached && feature.kind() != FeatureKind::Queue
            });
        Self { points: open.flat_map(|(feature, _)| feature.line()).collect(), is_reached }
    }

    pub fn nearest(&self, place: DVec2) -> DVec2 {
        self.points
            .iter()
            .copied()
            .min_by(|one, other| one.distance(place).total_cmp(&other.distance(place)))
            .unwrap_or(place)
    }

    pub fn distance(&self, place: DVec2) -> f64 {
        self.nearest(place).distance(place)
    }

    /// A path from `start` to the nearest walkway that it can get to.
    pub fn path_from(&self, dresser: &Dresser, start: DVec2) -> Option<Feature> {
        find_path(dresser, start, self.nearest(start), &|feature| self.is_reached[feature])
    }
}

/// A path from `start` to the first walkway that `is_wanted`, looking towards `aim` first.
fn find_path(
    dresser: &Dresser,
    start: DVec2,
    aim: DVec2,
    is_wanted: &dyn Fn(usize) -> bool,
) -> Option<Feature> {
    let end_at = |place: DVec2| junction(dresser, place, is_wanted);
    let surface = theme_of(dresser.style_at(start)).path;
    [PATH_WIDTH, NARROW_PATH_WIDTH].into_iter().find_map(|width| {
        let options = FeatureOptions {
            width,
            surface,
            has_lamps: true,
            has_benches: true,
            has_bins: true,
            ..FeatureKind::Path.defaults()
        };
        let start_radius = if width == PATH_WIDTH { 0.0 } else { START_RADIUS };
        RouteRequest { kind: FeatureKind::Path, options, start, aim, end_at: &end_at, start_radius }
            .find(dresser)
    })
}

fn middle_of(dresser: &Dresser, feature: usize) -> DVec2 {
    let [min, max] = dresser.park.grounds[feature].bounds();
    min.midpoint(max)
}

/// Lays a round plaza with lamps and benches, and returns its index in the grounds.
pub(super) fn lay_round_plaza(
    dresser: &mut Dresser,
    centre: DVec2,
    radius: f64,
    surface: Surface,
) -> Option<usize> {
    let outline = Vec::from_iter(compass(8).map(|direction| centre + direction * radius));
    dresser.lay(FeatureKind::Plaza, &outline, |options| {
        *options = FeatureOptions {
            surface,
            is_round: true,
            has_lamps: true,
            has_benches: true,
            ..options.clone()
        }
    })
}

/// Lays a path from the plaza with this index to the network, if it needs one. Returns whether it is reached now.
pub(super) fn join_plaza(dresser: &mut Dresser, plaza: usize) -> bool {
    let network = Network::of(dresser);
    network.is_reached[plaza]
        || network
            .path_from(dresser, middle_of(dresser, plaza))
            .map(|path| dresser.add_feature(path))
            .is_some()
}

/// Lays a path to the network from the walkways that a cut-off queue leads to or, if there are none, from its free end.
pub(super) fn join_queue(dresser: &mut Dresser, queue: usize, gate: DVec2) {
    let network = Network::of(dresser);
    if network.is_reached[queue] {
        return;
    }
    let island = dresser.grounds.reachable_from(queue);
    let open = dresser
        .park
        .grounds
        .iter()
        .zip(island)
        .filter(|(feature, is_joined)| *is_joined && feature.kind() != FeatureKind::Queue);
    let starts = open.flat_map(|(feature, _)| {
        if feature.kind() == FeatureKind::Plaza {
            vec![feature.bounds()[0].midpoint(feature.bounds()[1])]
        } else {
            feature.points().to_vec()
        }
    });
    let line = dresser.park.grounds[queue].corners();
    let free_end = [line[0], line[line.len() - 1]]
        .into_iter()
        .max_by(|one, other| one.distance(gate).total_cmp(&other.distance(gate)));
    let start = starts
        .min_by(|one, other| network.distance(*one).total_cmp(&network.distance(*other)))
        .or(free_end);
    start
        .and_then(|start| network.path_from(dresser, start))
        .into_iter()
        .for_each(|path| dresser.add_feature(path));
}

/// Lays a path from each of these plazas to the next one round the park, where that gives a new way to go.
pub(super) fn lay_loop(dresser: &mut Dresser, mut plazas: Vec<usize>) {
    let bearing = |plaza: &usize| (middle_of(dresser, *plaza) - dresser.centre()).to_angle();
    plazas.sort_by(|one, other| bearing(one).total_cmp(&bearing(other)));
    plazas.extend(plazas.first().copied().filter(|_| plazas.len() > 2));
    for &[from, to] in plazas.array_windows() {
        let [start, aim] = [from, to].map(|feature| middle_of(dresser, feature));
        let is_worth_laying = |path: &Feature| {
            let is_in_the_way = |feature: &Feature| {
                feature.kind() == FeatureKind::Path || feature.kind().is_water()
            };
            let line = path.line();
            let new_points = line.iter().filter(|place| {
                dresser.grounds.near_where(**place, PATH_WIDTH, is_in_the_way).next().is_none()
            });
            path.length() < MAX_DETOUR * start.distance(aim)
                && new_points.count() as f64 > MIN_NEW_SHARE * line.len() as f64
        };
        let path = find_path(dresser, start, aim, &|feature| feature == to).filter(is_worth_laying);
        path.into_iter().for_each(|path| dresser.add_feature(path));
    }
}
