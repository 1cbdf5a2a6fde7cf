//! The numbers of an element that a pin, a drag or a fit may change, and how far, so that it stays what it is.

use super::blueprint::Blueprint;
use super::shipped::plunge::{MAX_TWIST, Plunge, USUAL_SLOPE};
use crate::parameters::{Role, Slot, Values};
use crate::park::Train;
use crate::shaping::{Unknown, unknown_scale};

/// The most g for a turn, which lasts for seconds.
const MAX_TURN_G: f64 = 3.7;
/// The most g for any other element, which has it only in its valleys.
const MAX_VALLEY_G: f64 = 4.3;
/// A g stays this far under the most that the vehicle takes.
const VEHICLE_G_MARGIN: f64 = 0.3;
/// The unit of a g, as a fraction of what it has beyond gravity's.
const G_UNIT: f64 = 0.15;
const MAX_G_INCREASE: f64 = 1.4;
/// A turn of fewer degrees than this is all easing.
const MIN_ANGLE: f64 = 25.0;
const MAX_ANGLE_CHANGE: f64 = 180.0;
/// In metres.
const MAX_HEIGHT_CHANGE: f64 = 14.0;
/// The most of its height that a drop loses, as a fraction.
const MAX_FALL_LOSS: f64 = 0.25;
/// An element that climbs or falls by more metres than this is there to do so.
const MIN_PURPOSEFUL_RISE: f64 = 12.0;
/// The most metres that are added to a straight or a ramp.
const MAX_LENGTHENING: f64 = 200.0;
const MAX_LIFT_SLOPE: f64 = 50.0;

/// A number that a solver may change.
#[derive(Clone, Debug)]
pub struct FreeNumber {
    pub slot: Slot,
    pub range: [f64; 2],
    /// A change that counts as much as one unit of any other number.
    pub unit: f64,
}

impl FreeNumber {
    /// A number that the user has freed by name, and that may take any valid value.
    pub fn unrestricted(slot: Slot) -> Self {
        let limit = slot.parameter.limit;
        Self { range: [limit.min, limit.max], unit: unknown_scale(&Unknown::from(&slot)), slot }
    }
}

impl Blueprint {
    /// The most g that a solver gives this element, unless it was written with more.
    pub(crate) fn max_solved_g(&self, train: &Train) -> f64 {
        let is_turn = self.has_role(Role::Angle) && !self.has_role(Role::Slope);
        let for_riders = if is_turn { MAX_TURN_G } else { MAX_VALLEY_G };
        train.vehicle_limits.max_g.map_or(for_riders, |max| for_riders.min(max - VEHICLE_G_MARGIN))
    }

    /// The range and the unit of the parameter with this role, which is written as `value`. `None` if it is
    /// part of what the element is, as its airtime is.
    fn freedom(
        &self,
        role: Role,
        value: f64,
        values: &Values,
        train: &Train,
    ) -> Option<([f64; 2], f64)> {
        let within = |change: f64| [value - change, value + change];
        let scaled = |least: f64, most: f64| [least * value, most * value];
        let is_driven = self.has_role(Role::Acceleration) || values.segment_kind().is_some();
        Some(match role {
            Role::Angle => {
                ([(value - MAX_ANGLE_CHANGE).max(MIN_ANGLE), value + MAX_ANGLE_CHANGE], 20.0)
            }
            // A plunge that turns further than its crest can is another shape.
            Role::Turn if self.is::<Plunge>() && value.abs() <= MAX_TWIST => {
                ([-MAX_TWIST, MAX_TWIST], 20.0)
            }
            Role::Turn if self.is::<Plunge>() => (
                [MAX_TWIST + 0.5, value.abs() + MAX_ANGLE_CHANGE].map(|end| end.copysign(value)),
                20.0,
            ),
            Role::Turn if value != 0.0 => (within(value.abs().min(MAX_ANGLE_CHANGE) / 3.0), 8.0),
            Role::G => (
                [value.midpoint(1.0), (value + MAX_G_INCREASE).min(self.max_solved_g(train))],
                G_UNIT * (value - 1.0).max(0.1),
            ),
            Role::Rise if value > MIN_PURPOSEFUL_RISE => (scaled(0.5, 1.5), 2.0),
            Role::To | Role::Rise => {
                let fall = -values.get(Role::Rise).unwrap_or(0.0);
                let most = if fall > MIN_PURPOSEFUL_RISE {
                    MAX_FALL_LOSS * fall
                } else {
                    MAX_HEIGHT_CHANGE
                };
                ([value - MAX_HEIGHT_CHANGE, value + most], 2.0)
            }
            Role::Climb | Role::Fall => (scaled(0.5, 1.3), 1.0),
            Role::Slope if self.is::<Plunge>() => ([0.75 * value, USUAL_SLOPE], 4.0),
            Role::Slope if is_driven => ([0.6 * value, (1.4 * value).min(MAX_LIFT_SLOPE)], 4.0),
            Role::Slope => (scaled(0.85, 1.25), 3.0),
            Role::CrestSpeed => (scaled(1.0, 2.0), 1.5),
            Role::Length if is_driven => return None,
            Role::Length if self.is_fixed() && !self.has_role(Role::Turn) => {
                ([0.0, value + MAX_LENGTHENING], 8.0)
            }
            Role::Length | Role::Top | Role::Radius | Role::Scale | Role::HillSize => {
                (scaled(0.7, 1.4), 0.06 * value)
            }
            _ => return None,
        })
    }

    /// The numbers that may change in an element with these `values`, other than those that are fixed.
    pub(crate) fn free_numbers(&self, values: &Values, train: &Train) -> Vec<FreeNumber> {
        let free_number = |slot: Slot| {
            let value = slot.value?;
            let role = slot.parameter.role?;
            let (ends, unit) = self.freedom(role, value, values, train)?;
            let [one, other] = ends.map(|end| slot.parameter.limit.clamp(end));
            let range = [one.min(other).min(value), one.max(other).max(value)];
            // Fixing the `rise` that follows from a `to` is fixing the `to`.
            let goals = &values.controls.goals;
            let is_held = goals.holds(&slot.name)
                || (role == Role::To
                    && self
                        .parameters
                        .iter()
                        .any(|own| own.replaces_to() && goals.holds(own.name())));
            (!is_held && !values.is_derived(&slot.parameter)).then_some(FreeNumber {
                slot,
                range,
                unit,
            })
        };
        values
            .slots()
            .into_iter()
            .filter(|slot| !slot.belongs_to_handle())
            .filter_map(free_number)
            .collect()
    }
}
