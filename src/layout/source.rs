//! How a row's segments follow from its numbers, quickly enough for a search.

use super::number::{Address, Number};
use crate::closure::Ending;
use crate::elements::{Blueprint, BuildContext, mirror_and_scale};
use crate::parameters::{Role, Values};
use crate::park::{FinalBrakes, StoredShape};
use crate::track::{Segment, SegmentField, SegmentKind};

pub(super) enum Source {
    /// An element that is drawn once for a point mass, without the corrections of a build.
    Drawn {
        blueprint: Blueprint,
        values: Values,
        /// If the element has a size, the speed at which `values` draw it to that.
        speed_for_size: Option<f64>,
    },
    /// An element that only a whole build can make, such as a force curve.
    Built { blueprint: Blueprint, values: Values },
    /// Segments that keep their shape, but for any fields that are free.
    Segments(StoredShape),
    /// The straight that a closure ends in, after `route_length` metres.
    Ending { ending: Ending, brakes: FinalBrakes, route_length: f64 },
}

/// `values` with the `inputs` that go with `numbers`. The input that goes with a `to` is the rise.
fn with_inputs(
    blueprint: &Blueprint,
    values: &Values,
    numbers: &[Number],
    inputs: &[f64],
) -> Values {
    let mut values = values.clone();
    values.controls.goals = Default::default();
    for (number, input) in numbers.iter().zip(inputs) {
        match (
            number.slot(),
            blueprint.height_parameter().filter(|_| number.role() == Some(Role::To)),
        ) {
            (_, Some((role, per_metre))) => values.set_clamped(role, input * per_metre),
            (Some(slot), None) => values.set_slot(slot, Some(slot.parameter.limit.clamp(*input))),
            (None, None) => {}
        }
    }
    values.unset(Role::To);
    values
}

impl Source {
    pub fn element(&self) -> Option<(&Blueprint, &Values)> {
        match self {
            Self::Drawn { blueprint, values, .. } | Self::Built { blueprint, values } => {
                Some((blueprint, values))
            }
            Self::Segments(_) | Self::Ending { .. } => None,
        }
    }

    /// The `g` that a drawn element has for some `inputs`, unless that follows from a size.
    pub fn g(&self, numbers: &[Number], inputs: &[f64]) -> Option<f64> {
        let Self::Drawn { values, speed_for_size: None, .. } = self else { return None };
        numbers
            .iter()
            .position(|number| number.role() == Some(Role::G))
            .map(|index| inputs[index])
            .or(values.get(Role::G))
    }

    /// The segments for some `inputs`, one for each of `numbers`. An element is drawn for `g_offset` more than its `g`.
    pub fn segments(
        &self,
        numbers: &[Number],
        inputs: &[f64],
        g_offset: f64,
        context: BuildContext,
    ) -> Option<Vec<Segment>> {
        let mut entry = context.entry_state.entry;
        match self {
            Self::Drawn { blueprint, values: written, speed_for_size } => {
                let mut values = with_inputs(blueprint, written, numbers, inputs);
                if g_offset != 0.0 {
                    values.adjust(Role::G, |g| g + g_offset);
                }
                let size = speed_for_size.zip(values.size_role());
                if let Some((speed, role)) = size {
                    // A shape that is drawn for forces grows as the square of the speed.
                    entry.speed = speed * (values.get(role)? / written.get(role)?).sqrt();
                }
                let drawn = blueprint.draw(&values, &entry)?;
                let scale = match size {
                    Some((_, Role::Length)) => {
                        values.get(Role::Length)? / drawn.iter().map(|own| own.length).sum::<f64>()
                    }
                    _ => 1.0,
                };
                Some(
                    drawn
                        .iter()
                        .map(|segment| values.apply_to(mirror_and_scale(segment, 1.0, scale)))
                        .collect(),
                )
            }
            Self::Built { blueprint, values } => Some(
                blueprint
                    .build_at(&with_inputs(blueprint, values, numbers, inputs), context)
                    .ok()?
                    .segments,
            ),
            Self::Segments(shape) => {
                let mut shape = shape.clone();
                for (number, input) in numbers.iter().zip(inputs) {
                    if let Address::Field(field) = number.address {
                        shape.segments[0].set(field, field.limit().clamp(*input));
                    }
                }
                Some(shape.laid_from(entry.frame))
            }
            Self::Ending { ending, brakes, route_length } => {
                let length = ending.length(entry.speed, *route_length, *brakes);
                Some(vec![Segment::straight(
                    SegmentField::Length.limit().clamp(length),
                    SegmentKind::Brake,
                )])
            }
        }
    }
}
