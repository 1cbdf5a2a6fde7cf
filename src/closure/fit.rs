//! Changing the numbers of a route as little as possible, until it ends at the coaster's start.

use glam::{DVec3, DVec4};

use super::problem::ClosureProblem;
use super::step::{LaidStep, LaidSteps, Step};
use crate::elements::shipped::ramp::Ramp;
use crate::elements::shipped::straight::Straight;
use crate::numeric::{BroydenUnknown, broyden};
use crate::parameters::Role;
use crate::park::FinalBrakes;
use crate::shaping::refit;
use crate::track::{CentreLine, Frame, Segment, wrap_degrees};

/// The metres by which a route may miss, when it is only tested for clearance.
pub(super) const ROUGH_TOLERANCE: f64 = 0.4;
/// The metres by which a finished route may miss: well under those within which frames meet.
pub(super) const EXACT_TOLERANCE: f64 = 2e-4;
/// A miss of the height by this many metres still lets frames meet.
const NEGLIGIBLE_RISE: f64 = 7e-4;
/// A miss of the heading by a radian counts as this many metres.
const METRES_PER_RADIAN: f64 = 30.0;
/// The solver's units, which are changes that it makes equally readily: of an angle in degrees, of a rise in
/// metres, and of a radius or a length as a fraction.
const ANGLE_UNIT: f64 = 10.0;
const RISE_UNIT: f64 = 3.0;
const RADIUS_UNIT: f64 = 0.08;
const LENGTH_UNIT: f64 = 0.15;
/// The least unit of a straight's length, in metres.
const MIN_LENGTH_UNIT: f64 = 5.0;
/// The most by which a radius is changed, in its unit.
const MAX_RADIUS_CHANGE: f64 = 4.0;
/// About the fraction of a turn's chord that grows with its radius. The rest is its easing.
const ARC_SHARE: f64 = 0.7;
/// A turn is made no tighter than this many g, unless it was so already.
const MAX_TURN_G: f64 = 3.8;

/// A number of a route that may be changed.
struct Variable {
    step: usize,
    role: Role,
    written: f64,
    /// The change of the number for a change of 1 in its unknown. For a g, it is that of the radius, as a
    /// fraction.
    unit: f64,
}

/// The sideways acceleration of a level turn that pulls `g`, in g.
fn sideways(g: f64) -> f64 {
    (g * g - 1.0).sqrt()
}

impl Variable {
    fn value(&self, unknown: f64) -> f64 {
        match self.role {
            Role::G => (sideways(self.written) * (-unknown * self.unit).exp()).hypot(1.0),
            _ => self.written + unknown * self.unit,
        }
    }
}

/// A route whose numbers have been changed to fit.
pub(super) struct FittedRoute {
    /// The route, and then its ending.
    pub laid: LaidSteps,
    /// How many of the steps are the route's own.
    pub route_count: usize,
    pub brakes: FinalBrakes,
    /// The greatest change to a number, in the solver's units.
    pub strain: f64,
}

impl FittedRoute {
    /// The route's own steps, without the ending.
    pub fn steps(&self) -> Vec<Step> {
        self.laid.steps[..self.route_count].iter().map(|laid| laid.step.clone()).collect()
    }
}

impl ClosureProblem<'_> {
    /// Lays a route and its ending, and returns that with how far it misses the start.
    fn lay(&self, route: Vec<Step>, brakes: FinalBrakes) -> Option<(DVec4, LaidSteps)> {
        let mut laid = LaidSteps::new(&self.entry_states[0]);
        route.into_iter().try_for_each(|step| laid.push(step))?;
        let ending = self.ending.steps(laid.speed(), laid.length(), brakes);
        ending.into_iter().try_for_each(|step| laid.push(step))?;
        let turn = wrap_degrees(laid.end().attitude().heading - self.start.attitude().heading);
        let miss = (laid.end().position - self.start.position)
            .extend(turn.to_radians() * METRES_PER_RADIAN);
        Some((miss, laid))
    }

    /// The numbers of one laid step that may change, with about how each would move the `last` frame. The
    /// step ends at `end`.
    fn variables_of(
        &self,
        index: usize,
        laid: &LaidStep,
        [end, last]: [Frame; 2],
        may_rise: bool,
    ) -> Vec<(Variable, BroydenUnknown)> {
        let Step { blueprint, values, .. } = &laid.step;
        let chord = (end.position - laid.start.position).with_y(0.0);
        let mut found = Vec::new();
        let mut add = |role: Role, unit: f64, derivative: DVec4, bounds: Option<[f64; 2]>| {
            let Some((written, parameter)) = values.get(role).zip(blueprint.parameter(role)) else {
                return;
            };
            let range =
                [parameter.limit.min, parameter.limit.max].map(|limit| (limit - written) / unit);
            let unknown =
                BroydenUnknown { bounds: bounds.unwrap_or(range), derivative: derivative * unit };
            found.push((Variable { step: index, role, written, unit }, unknown));
        };
        if let Some((angle, side)) = values.get(Role::Angle).zip(values.get(Role::Side)) {
            // More turn swings all that follows about the centre of the turn.
            let line = CentreLine::exact(laid.start, &laid.segments, 0.0);
            let middle = line.map(|line| line.motion(line.length() / 2.0));
            let centre = middle.map_or(end.position, |middle| {
                let curvature = middle.curvature().with_y(0.0);
                middle.frame.position + curvature / curvature.length_squared().max(1e-5)
            });
            let arm = last.position - centre;
            let swing = DVec3::new(-arm.z, 0.0, arm.x).extend(METRES_PER_RADIAN);
            add(Role::Angle, ANGLE_UNIT, swing * side.to_radians(), None);
            if let Some(g) = values.get(Role::G).filter(|_| angle > 3.0 * ANGLE_UNIT) {
                let tightest =
                    (sideways(g) / sideways(self.allowed_g(MAX_TURN_G).max(g))).ln() / RADIUS_UNIT;
                let bounds = [tightest.max(-MAX_RADIUS_CHANGE), MAX_RADIUS_CHANGE];
                add(Role::G, RADIUS_UNIT, (chord * ARC_SHARE).extend(0.0), Some(bounds));
            }
        }
        if blueprint.is::<Straight>() || blueprint.is::<Ramp>() {
            let unit = (LENGTH_UNIT * chord.length()).max(MIN_LENGTH_UNIT);
            add(Role::Length, unit, end.front.extend(0.0), None);
        }
        if may_rise {
            add(Role::Rise, RISE_UNIT, DVec4::Y, None);
        }
        found
    }

    /// Fits a route to within `tolerance` metres if it can. `None` if it misses by more than
    /// `ROUGH_TOLERANCE`.
    pub(super) fn fit(
        &self,
        route: &[Step],
        brakes: FinalBrakes,
        tolerance: f64,
    ) -> Option<FittedRoute> {
        let mut start = self.lay(route.to_vec(), brakes)?;
        let first = &start.1;
        let is_free = |step: &Step| !step.is_in_tunnel();
        let slopes = |step: &Step| {
            is_free(step) && step.values.get(Role::Rise).is_some_and(|rise| rise != 0.0)
        };
        // Level steps stay level, unless the route has no other way to another height.
        let is_level = !route.iter().any(slopes);
        let needs_rise = is_level && start.0.y.abs() > NEGLIGIBLE_RISE;
        let residual_mask = DVec4::ONE.with_y(f64::from(!is_level || needs_rise));
        let of_step = |(index, laid): (usize, &LaidStep)| {
            let end = first.steps.get(index + 1).map_or(first.end(), |next| next.start);
            self.variables_of(index, laid, [end, first.end()], needs_rise || slopes(&laid.step))
        };
        let free_steps =
            first.steps[..route.len()].iter().enumerate().filter(|(_, laid)| is_free(&laid.step));
        let (variables, unknowns): (Vec<_>, Vec<_>) = free_steps.flat_map(of_step).unzip();
        let lay_with = |point: &[f64]| {
            let mut changed = route.to_vec();
            for (variable, unknown) in variables.iter().zip(point) {
                changed[variable.step].values.set_clamped(variable.role, variable.value(*unknown));
            }
            self.lay(changed, brakes).map(|(miss, laid)| (miss * residual_mask, laid))
        };
        start.0 *= residual_mask;
        let (point, miss, laid) = broyden(&unknowns, start, tolerance, lay_with);
        let strain = point.iter().fold(0.0, |most, change| change.abs().max(most));
        (miss.length() < ROUGH_TOLERANCE).then_some(FittedRoute {
            laid,
            route_count: route.len(),
            brakes,
            strain,
        })
    }

    /// The segments of a fitted route. If it misses the start, all but its ending is bent to meet that.
    pub(super) fn closing_segments(&self, fitted: &FittedRoute) -> Option<Vec<Segment>> {
        let segments = fitted.laid.segments();
        if fitted.laid.end().coincides_with(&self.start) {
            return Some(segments);
        }
        let count =
            fitted.laid.steps[..fitted.route_count].iter().map(|laid| laid.segments.len()).sum();
        let (route, ending) = segments.split_at(count);
        let brakes = self.start.advanced(-ending.iter().map(|segment| segment.length).sum::<f64>());
        let (bent, _) = refit(route, self.exact_line(route)?.arcs(), self.end, brakes)?;
        let all = [&bent.concat(), ending].concat();
        self.exact_line(&all)?.end().coincides_with(&self.start).then_some(all)
    }
}
