//! A parameter's value as it is shown, nudged and typed.

use crate::editor::EditorError;
use crate::editor::command::{
    check_unit, cycle_option, evaluate, evaluate_length, strip_rate_unit,
};
use crate::elements::Blueprint;
use crate::i18n::{label, tr};
use crate::numeric::rounded;
use crate::parameters::{Parameter, Role, Slot, Unit, Values};
use crate::park::{ControlPoint, Element, Goal};
use crate::units::{Decimal, Dimension, Length, Speed};

/// A length whose maximum is above this many metres is nudged in steps of 10 m instead of 1 m.
const LARGE_LENGTH_THRESHOLD: f64 = 1000.0;
/// A plain number whose maximum is above this is nudged in steps of 1 instead of 0.1.
const LARGE_NUMBER_THRESHOLD: f64 = 30.0;
/// The number of fine steps in one coarse nudge of a parameter.
pub(crate) const COARSE_STEPS: f64 = 5.0;

/// Formats a value in the display units and the user's language. An unset value is "auto".
pub(crate) fn format_value(parameter: &Parameter, value: impl Into<Option<f64>>) -> String {
    let Some(value) = value.into() else { return label("choice", "auto").to_owned() };
    match (parameter.choice_name(value), parameter.unit) {
        (Some(name), _) => label("choice", name).to_owned(),
        (_, Unit::Metres) => Length(value).to_string(),
        (_, Unit::Speed) => Speed(value).to_string(),
        (_, Unit::Degrees) => format!("{}°", Decimal(value, 1)),
        (_, Unit::DegreesPerSecond) => format!("{}°/s", Decimal(value, 1)),
        (_, Unit::DegreesPerMetre) => format!("{}°/m", Decimal(value, 2)),
        (_, Unit::Seconds) => format!("{} s", Decimal(value, 2)),
        (_, Unit::Gravities) => format!("{} g", Decimal(value, 2)),
        _ => Decimal(value, 2).to_string(),
    }
}

/// Formats field `index` of a form. A field of keyframes or points shows how many there are.
pub(crate) fn format_field(form: &Values, index: usize) -> String {
    let (parameter, value) = &form.numbers[index];
    match parameter.unit {
        Unit::Keys(_) => {
            tr!("keys: {count}", count = form.curve(parameter).0.len())
        }
        Unit::Points => form.controls.points.len().to_string(),
        _ => format_value(parameter, value.filter(|_| !form.is_derived(parameter))),
    }
}

/// Formats goals as a list, such as "height 2 m, pitch 0°".
pub(crate) fn format_targets(targets: impl IntoIterator<Item = (Goal, f64)>) -> String {
    let items = targets.into_iter().map(|(goal, target)| {
        format!("{} {}", label("parameter", goal.name()), goal.format_value(target))
    });
    items.collect::<Vec<_>>().join(", ")
}

/// Formats field `index` of a form as a command's argument, whatever the display units.
pub(crate) fn field_as_argument(form: &Values, index: usize) -> String {
    let (parameter, value) = form.numbers[index];
    match (parameter.unit, value) {
        (Unit::Keys(_), _) => form.curve(&parameter).to_string(),
        (Unit::Points, _) => ControlPoint::format_all(&form.controls.points),
        (_, None) => "auto".into(),
        (Unit::Metres, Some(value)) => format!("{value}m"),
        (_, Some(value)) => parameter.choice_name(value).map_or(value.to_string(), str::to_owned),
    }
}

/// Parses `text` as the value of a numeric parameter (not a choice), and checks its range.
pub(crate) fn parse_value(
    parameter: &Parameter,
    text: &str,
    current: Option<f64>,
    bare_length: f64,
) -> Result<f64, EditorError> {
    let text = match parameter.unit {
        Unit::Speed => check_unit(text, Dimension::Speed).map(|()| text)?,
        Unit::Degrees => check_unit(text, Dimension::Angle).map(|()| text)?,
        Unit::Seconds => check_unit(text, Dimension::Time).map(|()| text)?,
        Unit::Gravities => text.trim_end_matches('g'),
        Unit::DegreesPerSecond | Unit::DegreesPerMetre => strip_rate_unit(text),
        _ => text,
    };
    let current = current.unwrap_or(parameter.default);
    let value = if parameter.unit == Unit::Metres {
        evaluate_length(text, current, bare_length)
    } else {
        Ok(evaluate(text, current)?)
    };
    let value = value?;
    Ok(parameter.check(value).map_err(|error| match parameter.unit {
        Unit::Metres
        | Unit::Speed
        | Unit::Degrees
        | Unit::Seconds
        | Unit::DegreesPerSecond
        | Unit::DegreesPerMetre => {
            let [value, min, max] = [value, parameter.limit.min, parameter.limit.max]
                .map(|value| format_value(parameter, value));
            let name = label("parameter", parameter.name());
            tr!("{name} is {value}, but must be from {min} to {max}", name, value, min, max)
        }
        _ => error.to_string(),
    })?)
}

/// The value after `steps` nudges. An optional parameter is unset by a nudge below its range.
pub(crate) fn step_value(parameter: &Parameter, value: Option<f64>, steps: f64) -> Option<f64> {
    let mut choices =
        Vec::from_iter(parameter.choices().into_iter().map(|(_, choice)| Some(choice)));
    choices.extend((parameter.is_optional && !choices.is_empty()).then_some(None));
    if choices.contains(&value) {
        return cycle_option(&choices, value, steps.signum() as isize);
    }
    let step = match parameter.unit {
        Unit::Metres if parameter.limit.max > LARGE_LENGTH_THRESHOLD => 10.0,
        Unit::Degrees => 3.0,
        Unit::DegreesPerSecond => 5.0,
        Unit::Seconds | Unit::DegreesPerMetre => 0.1,
        Unit::Metres | Unit::Integer => 1.0,
        _ if parameter.limit.max > LARGE_NUMBER_THRESHOLD => 1.0,
        _ => 0.1,
    };
    match value {
        None => Some(parameter.default),
        Some(value) if parameter.is_optional && value == parameter.limit.min && steps < 0.0 => None,
        Some(value) => Some(parameter.limit.clamp(rounded(value + step * steps, 6))),
    }
}

/// The indices of the values on an element's line of the table. A `to` or a size takes the place of
/// the values that are derived from it.
pub(crate) fn table_value_indices(values: &Values) -> Vec<usize> {
    let mut indices = Vec::new();
    for (index, (parameter, _)) in
        values.numbers.iter().enumerate().filter(|(_, (_, value))| value.is_some())
    {
        let replacement = values.source_of(parameter);
        indices.extend(Some(replacement.unwrap_or(index)).filter(|index| !indices.contains(index)));
    }
    indices
}

/// The index of the value in `column` of an element's line, or of the last if the line is shorter.
pub(crate) fn value_index_at_column(values: &Values, column: usize) -> Option<usize> {
    let indices = table_value_indices(values);
    indices.get(column).or(indices.last()).copied()
}

/// Formats a value for display, with angles rounded to whole degrees.
pub(crate) fn format_value_briefly(parameter: &Parameter, value: Option<f64>) -> String {
    format_value(
        parameter,
        if parameter.unit == Unit::Degrees { value.map(f64::round) } else { value },
    )
}

/// Formats a value after its parameter's name, unless it is clear alone, as `left` and `3.5 g` are.
pub(crate) fn format_labelled_value(parameter: &Parameter, value: Option<f64>) -> String {
    let value = format_value_briefly(parameter, value);
    match matches!(parameter.role, Some(Role::Side | Role::G | Role::Type))
        || parameter.name() == "leave"
    {
        true => value,
        false => format!("{} {value}", label("parameter", parameter.name())),
    }
}

/// Describes what differs between two states of an element, as a sentence.
pub(crate) fn describe_element_change(old: &Element, new: &Element) -> Option<String> {
    let name = label("element", &new.spec.name);
    list_changed_values(old, new).map(|list| tr!("Changed the {name}: {list}.", name, list))
}

/// Lists the values that differ between two states of an element, such as "height 30 m → 31 m".
pub(crate) fn list_changed_values(old: &Element, new: &Element) -> Option<String> {
    let (_, before) = Blueprint::for_element(old);
    let (_, after) = Blueprint::for_element(new);
    /// The most changes listed. Solving for goals may change many more than fit on a line.
    const MAX_LISTED: usize = 4;
    let slots = after.slots();
    let has_same_handle_count = before.handles().len() == after.handles().len();
    let change = |(old, new): (Slot, &Slot)| {
        let (from, to) =
            (format_value(&new.parameter, old.value), format_value(&new.parameter, new.value));
        let name = if new.belongs_to_handle() {
            has_same_handle_count.then_some(new.name.as_str())?
        } else {
            label("parameter", new.parameter.name())
        };
        (from != to && !after.is_derived(&new.parameter)).then(|| format!("{name} {from} → {to}"))
    };
    let mut list: Vec<String> = before.slots().into_iter().zip(&slots).filter_map(change).collect();
    if list.len() > MAX_LISTED && !after.handles().is_empty() {
        let more = list.split_off(MAX_LISTED - 1).len();
        list.push(tr!("and {more} more", more));
    }
    (old.spec.name == new.spec.name && !list.is_empty()).then(|| list.join(", "))
}

pub(crate) fn nudge_slot(values: &mut Values, slot: &Slot, steps: f64) -> Result<(), EditorError> {
    // Never unset the value: it would leave the line, and the next nudge would hit its neighbour.
    let new = step_value(&Parameter { is_optional: false, ..slot.parameter }, slot.value, steps);
    if new == slot.value {
        return Err(tr!(
            "{name} can go no further than {value}",
            name = slot.name,
            value = format_value(&slot.parameter, new)
        )
        .into());
    }
    values.set_slot(slot, new);
    Ok(())
}
