//! Between a closure's plan and its segments: rounding a route, and making a plan fit.

use glam::{DQuat, DVec3};

use super::fit::{EXACT_TOLERANCE, FittedRoute};
use super::problem::ClosureProblem;
use super::step::Step;
use crate::park::{Closure, ClosurePlan, Coaster, Park, Route, StoredShape};
use crate::shaping::refit;
use crate::track::{Attitude, CentreLine, Frame, Segment};

/// A plan that is bent by no more than this, as rounding its numbers does, fits as it was chosen.
pub(super) const ROUNDING_STRAIN: f64 = 0.03;
/// A change to a route's number by this many of the solver's units is a strain of 1.
const SOLVER_UNITS_PER_STRAIN: f64 = 4.0;
/// The decimals of the numbers of a route, as it is written.
const ROUTE_DECIMALS: i32 = 1;

/// A plan that has been bent to fit.
pub(super) struct Bent {
    pub segments: Vec<Segment>,
    /// How much it had to be bent or stretched.
    pub strain: f64,
}

/// The metres by which a route may miss, before its numbers are rounded for the file.
const UNROUNDED_TOLERANCE: f64 = 0.01;

impl ClosureProblem<'_> {
    /// Rounds a roughly fitted route to one that a file can hold, and returns the closure that it builds to.
    pub(super) fn choose_route(&self, rough: &FittedRoute) -> Option<Closure> {
        let fitted = self.fit(&rough.steps(), rough.brakes, UNROUNDED_TOLERANCE)?;
        let elements = fitted.steps().iter().map(|step| step.to_element(ROUTE_DECIMALS)).collect();
        let route = Route { elements, brakes: rough.brakes };
        let Bent { segments, strain } = self.bend_route(&route)?;
        (strain < ROUNDING_STRAIN).then(|| Closure::new(ClosurePlan::Route(route), segments))
    }

    pub(super) fn fit_route(&self, route: &Route) -> Option<FittedRoute> {
        let steps: Option<Vec<Step>> = route.elements.iter().map(Step::from_element).collect();
        self.fit(&steps?, route.brakes, EXACT_TOLERANCE)
    }

    fn bend_route(&self, route: &Route) -> Option<Bent> {
        let fitted = self.fit_route(route)?;
        let strain = fitted.strain / SOLVER_UNITS_PER_STRAIN;
        Some(Bent { segments: self.closing_segments(&fitted)?, strain })
    }
}

/// `route`, with its numbers changed so that it closes the `open` coaster without being bent. `None` if it cannot.
pub(crate) fn refit_route(park: &Park, open: &Coaster, route: &Route) -> Option<Closure> {
    let alone = &park.with_only(open.clone());
    let problem = ClosureProblem::at_end_of(alone, 0)?;
    problem.choose_route(&problem.fit_route(route)?)
}

/// The heading of a direction, in radians.
fn heading_of(front: DVec3) -> f64 {
    front.z.atan2(front.x)
}

/// Bends a closure's own segments to run from `end` to `start`.
fn bend_shape(shape: &StoredShape, end: Frame, start: Frame) -> Option<Bent> {
    let segments = shape.laid_from(end);
    if CentreLine::exact(end, &segments, 0.0).is_ok_and(|line| line.end().coincides_with(&start)) {
        return Some(Bent { segments, strain: 0.0 });
    }
    let attitude = Attitude { pitch: shape.pitch, heading: 0.0, bank: shape.bank };
    let first = Frame::new(DVec3::ZERO, attitude);
    let reached = CentreLine::exact(first, &shape.segments, 0.0).ok()?.end();
    let turn = DQuat::from_rotation_y(heading_of(reached.front) - heading_of(start.front));
    let first = Frame::from_orientation(DVec3::ZERO, turn * first.orientation());
    let line = CentreLine::exact(first, &shape.segments, 0.0).ok()?;
    let (bent, strain) = refit(&shape.segments, line.arcs(), end, start)?;
    Some(Bent { segments: bent.concat(), strain })
}

/// Bends a plan to close `alone`'s only coaster, whose line is `open`.
pub(super) fn bend_plan(alone: &Park, open: &CentreLine, plan: &ClosurePlan) -> Option<Bent> {
    match plan {
        ClosurePlan::Search => None,
        ClosurePlan::Route(route) => ClosureProblem::at_end_of(alone, 0)?.bend_route(route),
        ClosurePlan::Shape(shape) => bend_shape(shape, open.end(), open.start()),
    }
}
