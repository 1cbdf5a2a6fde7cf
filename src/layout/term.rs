//! What a layout is asked to do, as terms of a sum of squares. Each is in metres, or weighted to count as such.

use glam::DVec3;

use super::chain::{Chain, Placement, TrackPoint};
use super::link::{Link, Requirements};
use crate::parameters::Role;
use crate::park::Goal;
use crate::ride::GRAVITY;
use crate::track::wrap_degrees;

/// The metres that a miss of 1 g counts as.
const METRES_PER_G: f64 = 6.0;
/// The metres that a metre of velocity head counts as, where the train might stall.
const STALL_WEIGHT: f64 = 2.0;
/// The metres that a degree of heading counts as, at the end of a closure.
const METRES_PER_DEGREE: f64 = 0.35;
/// The metres by which an element may miss the rise that it is asked for.
const RISE_TOLERANCE: f64 = 0.15;
/// The metres of velocity head that an inversion needs. With no more, it must end no higher than it starts, or its way
/// down would be too tight.
const INVERSION_HEAD: f64 = 11.0;
/// The metres that an inversion may rise for each metre of head beyond `INVERSION_HEAD`.
const RISE_PER_SPARE_HEAD: f64 = 0.3;
/// The metres that a metre of length outside its range counts as.
const LENGTH_WEIGHT: f64 = 0.5;
/// The least velocity head of a slow train, in metres.
const MIN_HEAD: f64 = 0.6;
/// How much less than its `g` an element may pull.
const G_SHORTFALL: f64 = 0.1;
/// How much more than its `g` an element may pull, where a build cannot correct that.
const MAX_G_EXCESS: f64 = 0.3;
/// How much more g than it has now a row without a `g` may get.
const G_ALLOWANCE: f64 = 0.15;
/// A row without a `g` may always pull this many.
const SAFE_G: f64 = 3.2;
/// Any row may come this many metres under the usual height of a valley.
const VALLEY_LEEWAY: f64 = 0.3;
/// A row that is already lower than `VALLEY_LEEWAY` allows may stay up to this many metres under that height.
const MAX_VALLEY_LEEWAY: f64 = 0.8;
/// The metres over which the slope of the ground is measured.
const SLOPE_BASE: f64 = 1.0;

/// A `usize` is the index of a link.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Term {
    Goal(usize, Goal, f64),
    /// The velocity head at the end of a link is to be within its `target_head`.
    Head(usize),
    /// The end of the chain is to be at the coaster's start, along the axis with this index.
    ClosurePosition(usize),
    ClosureHeading,
    Stall(usize),
    /// An element is to end at the height that it is asked to.
    Rise(usize),
    Force(usize),
    /// The chain's length is to be within a range.
    Length([f64; 2]),
    /// A point is to lie where its dot product with `normal` is at most `limit`.
    HalfSpace {
        point: TrackPoint,
        normal: DVec3,
        limit: f64,
    },
    /// The first point is to lie at least `distance` from the second, along `normal`.
    Apart {
        points: [TrackPoint; 2],
        normal: DVec3,
        distance: f64,
    },
}

/// How much is required of a link.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Strictness {
    /// No more than it does where it lies.
    AsBuilt,
    /// All that the checks ask.
    Full,
}

/// How far `value` is outside a range; negative if it is under it.
fn outside(value: f64, [low, high]: [f64; 2]) -> f64 {
    value - value.clamp(low, high)
}

impl Chain<'_> {
    pub fn residual(&self, placement: &Placement, term: &Term) -> f64 {
        let coaster_start =
            || match self.start.iter().any(|number| number.range[0] < number.range[1]) {
                true => placement.start.frame(),
                false => self.park.coasters[0].settings.start.frame(),
            };
        match *term {
            Term::Goal(link, goal, target) => {
                let end = &placement.links[link].end;
                let speed = || {
                    (2.0 * GRAVITY * end.head.abs()).sqrt().copysign(end.head)
                        + self.links[link].front_car_lead
                };
                let actual = goal.measure(&end.frame(), |point| self.park.ground_height(point));
                goal.residual(actual.unwrap_or_else(speed), target)
            }
            Term::Head(link) => self.links[link]
                .target_head
                .map_or(0.0, |range| outside(placement.links[link].end.head, range)),
            Term::ClosurePosition(axis) => {
                (placement.end().position - coaster_start().position)[axis]
            }
            Term::ClosureHeading => {
                METRES_PER_DEGREE
                    * wrap_degrees(
                        placement.end().frame().attitude().heading
                            - coaster_start().attitude().heading,
                    )
            }
            Term::Stall(link) => {
                let placed = &placement.links[link];
                let head = placed.least_head;
                self.links[link]
                    .requirements
                    .min_head
                    .map_or(0.0, |min| STALL_WEIGHT * (min - head).max(0.0))
            }
            Term::Rise(link) => {
                let placed = &placement.links[link];
                let miss = placed.asked_rise.map_or(0.0, |asked| {
                    outside(placed.figures.offset.y - asked, [-RISE_TOLERANCE, RISE_TOLERANCE])
                });
                let spare_head = placed.end.head + placed.figures.offset.y - INVERSION_HEAD;
                let most = self.links[link]
                    .requirements
                    .max_rise
                    .map_or(f64::MAX, |most| most.max(RISE_PER_SPARE_HEAD * spare_head));
                miss.abs() + (placed.asked_rise.unwrap_or(0.0) - most).max(0.0)
            }
            Term::Force(link) => {
                let placed = &placement.links[link];
                let Requirements { max_g, max_g_shortfall, .. } = self.links[link].requirements;
                let least = placed
                    .asked_g
                    .zip(max_g_shortfall)
                    .map_or(0.0, |(asked, shortfall)| asked - shortfall);
                let most =
                    max_g.or(placed.asked_g.map(|asked| asked + MAX_G_EXCESS)).unwrap_or(f64::MAX);
                METRES_PER_G * outside(placed.figures.peak_g, [least, most.max(least)])
            }
            Term::Length(range) => LENGTH_WEIGHT * outside(placement.length(), range),
            Term::HalfSpace { point, normal, limit } => {
                (self.position(placement, point).dot(normal) - limit).max(0.0)
            }
            Term::Apart { points: [one, other], normal, distance } => (distance
                - (self.position(placement, one) - self.position(placement, other)).dot(normal))
            .max(0.0),
        }
    }

    /// The sum of the squares of the residuals.
    pub fn cost(&self, placement: &Placement, terms: &[Term]) -> f64 {
        terms.iter().map(|term| self.residual(placement, term).powi(2)).sum()
    }

    /// The terms for the links' targets, and for the closure.
    pub fn goal_terms(&self) -> Vec<Term> {
        let of_link = |(index, link): (usize, &Link)| {
            Vec::from_iter(
                link.targets.iter().map(|(goal, target)| Term::Goal(index, *goal, *target)),
            )
        };
        let closure = (0..3)
            .map(Term::ClosurePosition)
            .chain([Term::ClosureHeading])
            .filter(|_| self.closes());
        self.links.iter().enumerate().flat_map(of_link).chain(closure).collect()
    }

    /// The points of a link, but for its start.
    pub fn points_of(&self, link: usize) -> impl Iterator<Item = TrackPoint> + use<> {
        (1..=self.links[link].step_count()).map(move |step| TrackPoint {
            link,
            step,
            fraction: 0.0,
        })
    }

    fn height_above_ground(&self, placement: &Placement, point: TrackPoint) -> f64 {
        let position = self.position(placement, point);
        position.y - self.park.ground_height(position)
    }

    /// The terms for those of the links' `Requirements` that are not met.
    pub fn soundness_terms(&self, placement: &Placement) -> Vec<Term> {
        let mut terms = Vec::new();
        for (index, link) in self.links.iter().enumerate() {
            let own = [Term::Stall(index), Term::Rise(index), Term::Force(index)];
            terms.extend(own.into_iter().filter(|term| self.residual(placement, term) != 0.0));
            let Some(min_height) = link.requirements.min_height else { continue };
            for point in self.points_of(index) {
                let depth = min_height - self.height_above_ground(placement, point);
                if depth > 0.0 {
                    let position = self.position(placement, point);
                    let ground = |offset: DVec3| {
                        self.park.ground_height(position + offset * SLOPE_BASE / 2.0)
                    };
                    let slope = |axis: DVec3| (ground(axis) - ground(-axis)) / SLOPE_BASE;
                    let normal = DVec3::new(slope(DVec3::X), -1.0, slope(DVec3::Z));
                    terms.push(Term::HalfSpace {
                        point,
                        normal,
                        limit: position.dot(normal) - depth,
                    });
                }
            }
        }
        terms
    }

    /// Sets what is required of a link.
    pub fn set_requirements(
        &mut self,
        placement: &Placement,
        index: usize,
        strictness: Strictness,
    ) {
        let is_as_built = strictness == Strictness::AsBuilt;
        let link = &self.links[index];
        let placed = &placement.links[index];
        let valley = self.park.envelope(0).valley_height();
        let heights = self.points_of(index).map(|point| self.height_above_ground(placement, point));
        let least_height = if is_as_built { f64::MIN } else { valley - MAX_VALLEY_LEEWAY };
        let height = heights.fold(valley - VALLEY_LEEWAY, f64::min).max(least_height);
        let head = placed.least_head;
        let is_in_tunnel = link.row.segments().iter().any(|segment| segment.is_in_tunnel);
        let train = &self.entry_state.entry.train;
        let safe_g = link
            .element()
            .filter(|(blueprint, _)| !blueprint.is_fixed())
            .map_or(SAFE_G, |(blueprint, _)| blueprint.max_solved_g(train));
        let has_g = link
            .element()
            .is_some_and(|(_, values)| values.has(Role::G) && values.size_role().is_none());
        let may_pull_less = link.element().is_some_and(|(blueprint, _)| blueprint.may_pull_less);
        let shortfall = placed
            .asked_g
            .filter(|_| is_as_built)
            .map_or(0.0, |asked| asked - placed.figures.peak_g);
        self.links[index].requirements = Requirements {
            min_head: (!link.is_driven).then_some(if is_as_built {
                head.min(MIN_HEAD)
            } else {
                MIN_HEAD
            }),
            min_height: (!is_in_tunnel).then_some(height),
            max_rise: link
                .element()
                .filter(|(blueprint, _)| blueprint.inverts)
                .map(|_| placed.asked_rise.unwrap_or(0.0).max(0.0)),
            max_g: (!has_g).then_some(safe_g.max(placed.figures.peak_g + G_ALLOWANCE)),
            max_g_shortfall: (!may_pull_less).then_some(shortfall.max(G_SHORTFALL)),
            margin: 0.0,
        };
    }
}
