//! Finding the way for a path, by A* on a grid.

use std::cell::RefCell;
use std::collections::HashMap;

use glam::{DVec2, IVec2, Vec3Swizzles};
use pathfinding::directed::astar::astar;

use super::dresser::Dresser;
use super::shapes::compass;
use crate::park::{Feature, FeatureKind, FeatureOptions};

/// In metres.
const CELL_SIZE: f64 = 2.5;
/// A search gives up after it has looked at this many cells.
const MAX_CELLS: usize = 60_000;
/// The units of cost for a metre of easy ground.
const COST_PER_METRE: f64 = 100.0;
/// The metres that a path would rather keep from anything, beyond those that it must.
const COMFORT_MARGIN: f64 = 4.0;
/// How many metres of easy ground a path goes round, to save one metre of each of these.
const CRAMPED_COST: f64 = 1.5;
const UNDER_TRACK_COST: f64 = 4.0;
const WATER_COST: f64 = 5.0;
const CLIMB_COST: f64 = 8.0;
const BESIDE_PATH_COST: f64 = 3.0;
/// The same for a metre on a hillside of `STEEP_SLOPE`. It grows with the square of the slope.
const HILLSIDE_COST: f64 = 4.0;
const STEEP_SLOPE: f64 = 0.3;
/// The estimate of the cost that remains is multiplied by this, which gives far ends a much shorter search.
const HEURISTIC_WEIGHT: f64 = 1.2;

/// A path that is nearer than this many metres to another runs beside it.
const BESIDE_PATH_DISTANCE: f64 = 14.0;
/// The cells that are averaged to each side, and the cells from one point of a path to the next, from the
/// smoothest path to the one that keeps closest to the grid's.
const SMOOTHINGS: [(usize, usize); 4] = [(6, 7), (3, 4), (1, 2), (0, 1)];

/// What a route is wanted for.
pub(super) struct RouteRequest<'a> {
    pub kind: FeatureKind,
    pub options: FeatureOptions,
    pub start: DVec2,
    /// The route heads for this place, and ends at the first cell for which `end_at` gives a last point.
    pub aim: DVec2,
    pub end_at: &'a dyn Fn(DVec2) -> Option<DVec2>,
    /// Within this many metres of its start, a route may be as near to things as the start is.
    pub start_radius: f64,
}

impl RouteRequest<'_> {
    /// Whether the path can have its middle at a place, with `spare` metres to each side.
    fn can_pass(&self, dresser: &Dresser, place: DVec2, spare: f64) -> bool {
        let margin = self.options.width / 2.0 + spare;
        let is_at_start = place.distance(self.start) < self.start_radius;
        let is_barred = |kind: FeatureKind| {
            matches!(kind, FeatureKind::Hedge | FeatureKind::Fence | FeatureKind::Queue)
        };
        dresser.has_headroom(place, if is_at_start { self.options.width / 2.0 } else { margin })
            && dresser.is_unbuilt(place, if is_at_start { 0.0 } else { margin })
            && (is_at_start
                || !dresser.grounds.near(place, margin).any(|near| is_barred(near.kind)))
    }

    /// The cost of a metre at a place, or `None` where the path cannot go.
    fn cost_at(&self, dresser: &Dresser, place: DVec2) -> Option<f64> {
        self.can_pass(dresser, place, CELL_SIZE / 2.0).then_some(())?;
        let penalties = [
            (!self.can_pass(dresser, place, COMFORT_MARGIN), CRAMPED_COST),
            (!dresser.is_under_open_sky(place, self.options.width), UNDER_TRACK_COST),
            (dresser.grounds.water_level(place).is_some(), WATER_COST),
            (
                dresser.grounds.walkways_near(place, BESIDE_PATH_DISTANCE).next().is_some(),
                BESIDE_PATH_COST,
            ),
        ];
        let slope = dresser.unevenness(compass(4).map(|direction| place + direction * CELL_SIZE))
            / (2.0 * CELL_SIZE);
        Some(
            1.0 + HILLSIDE_COST * (slope / STEEP_SLOPE).powi(2)
                + penalties.iter().map(|(applies, cost)| f64::from(*applies) * cost).sum::<f64>(),
        )
    }

    fn cheapest_cells(&self, dresser: &Dresser) -> Option<Vec<DVec2>> {
        let place_of = |cell: IVec2| self.start + cell.as_dvec2() * CELL_SIZE;
        let costs = RefCell::new(HashMap::new());
        let cost_of = |cell: IVec2| {
            let mut costs = costs.borrow_mut();
            (costs.len() < MAX_CELLS).then_some(())?;
            *costs.entry(cell).or_insert_with(|| self.cost_at(dresser, place_of(cell)))
        };
        let neighbours = |&cell: &IVec2| {
            let steps = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]]
                .map(IVec2::from);
            let height = dresser.grounds.land_height(place_of(cell));
            Vec::from_iter(steps.into_iter().filter_map(|step| {
                let next = cell + step;
                let climb = (dresser.grounds.land_height(place_of(next)) - height).abs();
                let metres =
                    cost_of(next)? * step.as_dvec2().length() * CELL_SIZE + CLIMB_COST * climb;
                Some((next, (metres * COST_PER_METRE) as u32))
            }))
        };
        let least_cost = |cell: &IVec2| {
            (place_of(*cell).distance(self.aim) * COST_PER_METRE * HEURISTIC_WEIGHT) as u32
        };
        let (cells, _) = astar(&IVec2::ZERO, neighbours, least_cost, |cell| {
            (self.end_at)(place_of(*cell)).is_some()
        })?;
        let mut places = Vec::from_iter(cells.into_iter().map(place_of));
        places.extend((self.end_at)(places[places.len() - 1]));
        Some(places)
    }

    /// The smoothest path along the cheapest route that still has room, if there is any route.
    pub fn find(&self, dresser: &Dresser) -> Option<Feature> {
        let places = self.cheapest_cells(dresser)?;
        let last = places.len() - 1;
        let smoothed = |(reach, stride): (usize, usize)| {
            let count = last.div_ceil(stride).max(1);
            let average = |index: usize| {
                let reach = reach.min(index).min(last - index);
                places[index - reach..=index + reach].iter().sum::<DVec2>() / (2 * reach + 1) as f64
            };
            let points = Vec::from_iter((0..=count).map(|point| average(point * last / count)));
            Dresser::feature(self.kind, &points, |options| *options = self.options.clone())
        };
        let has_room =
            |path: &Feature| path.line().iter().all(|place| self.can_pass(dresser, *place, 0.0));
        SMOOTHINGS.into_iter().filter_map(smoothed).find(has_room)
    }
}

/// The point at which a path from `place` would join one of the walkways that `is_wanted`, if it is on one.
pub(super) fn junction(
    dresser: &Dresser,
    place: DVec2,
    is_wanted: impl Fn(usize) -> bool,
) -> Option<DVec2> {
    let is_open = |kind: FeatureKind| matches!(kind, FeatureKind::Path | FeatureKind::Plaza);
    let on_ground = dresser.grounds.near(place, 0.0).filter(|near| {
        is_open(near.kind)
            && is_wanted(near.feature)
            && near.nearest.y < dresser.grounds.land_height(near.nearest.xz()) + 0.1
    });
    let deep_enough =
        on_ground.filter(|near| near.kind == FeatureKind::Path || near.gap < -CELL_SIZE);
    deep_enough.min_by(|one, other| one.gap.total_cmp(&other.gap)).map(|near| near.nearest.xz())
}
