//! The elements that may stand for a stretch of a design.

use std::ops::Range;

use glam::FloatExt;

use super::design::{Kind, Node, Property, to_our_axes};
use super::keys::{Precision, fit_keys};
use super::lines::LinePoint;
use crate::elements::Blueprint;
use crate::elements::shipped::force_curve::ForceCurve;
use crate::elements::shipped::rate_curve::{Axes, RateCurve};
use crate::elements::shipped::spike::Spike;
use crate::limits::SizeLimit;
use crate::numeric::rounded;
use crate::parameters::{ParameterSet, Role, Values};
use crate::park::Element;
use crate::ride::{GRAVITY, Seat};
use crate::track::{CircularArc, Leg, Segment, SegmentKind};

/// In g and seconds.
const FORCE_PRECISION: Precision = Precision { tolerance: 0.01, min_gap: 0.05, value_decimals: 3 };
/// In degrees a second, and seconds.
const ROLL_RATE_PRECISION: Precision =
    Precision { tolerance: 0.5, value_decimals: 2, ..FORCE_PRECISION };
/// In degrees a metre, and metres.
const TURN_RATE_PRECISION: Precision =
    Precision { tolerance: 0.02, min_gap: 1.0, value_decimals: 3 };
/// A row that starts within this many metres of its section is given the section's times.
const MAX_START_OFFSET: f64 = 1.5;
/// Track that bends and rolls by fewer radians than this is straight.
const MAX_STRAIGHT_ANGLE: f64 = 0.01;

/// The part of one section that a row is to stand for.
pub(super) struct SectionPart<'a> {
    pub node: &'a Node,
    /// The section's points on the stretch; at least two.
    pub points: &'a [LinePoint],
    /// Along the line, in metres.
    pub stretch: Range<f64>,
    /// The row's type and drive. The segment's shape is not used.
    pub drive: Segment,
}

/// The value at `at` of the polyline through `table`, which is in order. Past its ends it is constant.
fn interpolate(table: &[(f64, f64)], at: f64) -> f64 {
    let next = table.partition_point(|(place, _)| *place < at).min(table.len() - 1);
    let [(start, from), (end, to)] = [table[next.saturating_sub(1)], table[next]];
    if start < end { from.lerp(to, f64::inverse_lerp(start, end, at).min(1.0)) } else { to }
}

impl SectionPart<'_> {
    /// The element with these `parameters` and the part's drive, if the parameters are within its limits.
    fn element<T: ParameterSet>(&self, parameters: T) -> Option<Element> {
        let blueprint = Blueprint::declared_by::<T>();
        let mut values = Values::defaults(&blueprint.parameters);
        parameters.store(&mut values);
        if self.drive.kind != SegmentKind::Normal {
            values.retype(self.drive.kind);
            self.drive.speed.inspect(|speed| values.set_clamped(Role::Speed, *speed));
            self.drive
                .acceleration
                .inspect(|strength| values.set_clamped(Role::Acceleration, *strength));
        }
        let is_within_limits = values.channels().all(|(parameter, channel)| {
            let keys = values.curve(&parameter);
            SizeLimit::Keys.check(keys.0.len()).is_ok()
                && channel.along.clamp(keys.end()) == keys.end()
                && keys.0.iter().all(|key| parameter.clamp(key.value) == key.value)
        });
        is_within_limits.then(|| blueprint.element(&values))
    }

    /// A force curve with a force section's own keys.
    pub fn force_curve(&self) -> Option<Element> {
        let Kind::Force(duration) = self.node.kind else { return None };
        self.points.iter().all(|own| own.node == self.points[0].node).then_some(())?;
        let time_at = |own: &LinePoint, distance: f64| {
            own.point.seconds + (distance - own.distance) / own.point.speed
        };
        let (first, last) = (self.points.first()?, self.points.last()?);
        let mut start = time_at(first, self.stretch.start);
        let section_start = first.point.seconds - first.point.place_on_curves;
        if !duration.is_distance
            && (start - section_start).abs() * first.point.speed < MAX_START_OFFSET
        {
            start = section_start;
        }
        let end = rounded(time_at(last, self.stretch.end) - start, 2);
        let places = Vec::from_iter(
            self.points.iter().map(|own| (own.point.seconds - start, own.point.place_on_curves)),
        );
        let times = Vec::from_iter(places.iter().map(|(time, place)| (*place, *time)));
        let speeds = Vec::from_iter(
            self.points.iter().map(|own| (own.point.seconds - start, own.point.speed)),
        );
        let keys = |property: Property, default: f64, factor: &dyn Fn(f64) -> f64, precision| {
            let place_at = |time| {
                if duration.is_distance {
                    interpolate(&places, time)
                } else {
                    time + start - section_start
                }
            };
            let curve =
                |time| self.node.value(property, place_at(time)).unwrap_or(default) * factor(time);
            let knots = self.node.curves[property as usize].iter().map(|key| key.time);
            fit_keys(
                curve,
                knots
                    .filter(|place| *place < last.point.place_on_curves)
                    .map(|place| interpolate(&times, place)),
                end,
                precision,
            )
        };
        // In a section that goes by distance, the roll is in radians a metre.
        let roll_factor =
            |time| if duration.is_distance { interpolate(&speeds, time) } else { 1.0 }.to_degrees();
        (end > FORCE_PRECISION.min_gap && end.is_finite()).then_some(())?;
        self.element(ForceCurve {
            vertical: keys(Property::Vertical, 1.0, &|_| 1.0, FORCE_PRECISION),
            lateral: keys(Property::Lateral, 0.0, &|_| 1.0, FORCE_PRECISION),
            roll: keys(Property::RollRate, 0.0, &roll_factor, ROLL_RATE_PRECISION),
            car: Seat::Middle,
        })
    }

    /// The arc from each point to the next, with the distance of its middle from the start of the part.
    fn arcs(&self) -> impl Iterator<Item = (f64, CircularArc)> {
        self.points.array_windows().map(|[from, to]| {
            let [start, end] = [from, to].map(|own| to_our_axes(own.point.frame, 0.0));
            let mut leg = Leg { front: end.front, length: to.distance - from.distance, roll: 0.0 };
            leg.roll = leg.arc(start).roll_to(end.up);
            (from.distance.midpoint(to.distance) - self.stretch.start, leg.arc(start))
        })
    }

    pub fn is_straight(&self) -> bool {
        self.arcs().map(|(_, arc)| arc.bend + arc.roll.abs()).sum::<f64>() < MAX_STRAIGHT_ANGLE
    }

    /// A rate curve with the rates that the points have about these `axes`.
    pub fn rate_curve(&self, axes: Axes) -> Option<Element> {
        let rates = Vec::from_iter(self.arcs().map(|(at, arc)| (at, axes.rates(&arc))));
        let length = rounded(self.stretch.end - self.stretch.start, 2);
        let [pitch, yaw, roll] = [0, 1, 2].map(|axis| {
            let table = Vec::from_iter(rates.iter().map(|(at, rates)| (*at, rates[axis])));
            fit_keys(|at| interpolate(&table, at), [], length, TURN_RATE_PRECISION)
        });
        self.element(RateCurve { pitch, yaw, roll, axes })
    }

    /// A spike with the part's last slope and its greatest force, and with `spare` metres above the train's reach.
    pub fn spike(&self, spare: f64) -> Option<Element> {
        let force = |((_, arc), own): ((f64, CircularArc), &LinePoint)| {
            own.point.speed.powi(2) * arc.bend / arc.length / GRAVITY + arc.start.up.y
        };
        let g = self.arcs().zip(self.points).map(force).fold(1.0, f64::max);
        let slope = self.points.last()?.point.frame.attitude().pitch;
        self.element(Spike { slope: rounded(slope, 1), g: rounded(g, 1), spare: rounded(spare, 1) })
    }
}
