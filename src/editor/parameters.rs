//! A parameter's value as it is shown, nudged and typed.

use super::value::{evaluate, evaluate_length};
use crate::design::{Parameter, Unit, Values};
use crate::track::rounded;
use crate::words::{Decimal, Length, Speed};

pub(crate) fn shown(parameter: &Parameter, value: f64) -> String {
    match (parameter.choices().into_iter().find(|(_, choice)| *choice == value), parameter.unit) {
        (Some((name, _)), _) => name.to_owned(),
        _ if value.is_nan() => "auto".to_owned(),
        (_, Unit::Metres) => Length(value).to_string(),
        (_, Unit::Speed) => Speed(value).to_string(),
        (_, Unit::Degrees) => format!("{}°", Decimal(value, 1)),
        (_, Unit::Seconds) => format!("{} s", Decimal(value, 2)),
        (_, Unit::Gravities) => format!("{} g", Decimal(value, 2)),
        _ => Decimal(value, 2).to_string(),
    }
}

/// As a command would have it, whatever the units on show.
pub(super) fn written(parameter: &Parameter, value: f64) -> String {
    match parameter.unit {
        _ if value.is_nan() || !parameter.choices().is_empty() => shown(parameter, value),
        Unit::Metres => format!("{value}m"),
        _ => value.to_string(),
    }
}

/// For a parameter that is not one of a few choices.
pub(super) fn typed(parameter: &Parameter, text: &str, current: f64) -> Result<f64, String> {
    let current = if current.is_nan() { parameter.default } else { current };
    let value = if parameter.unit == Unit::Metres {
        evaluate_length(text, current)
    } else {
        evaluate(text, current)
    };
    parameter.check(value?).map_err(|problem| problem.to_string())
}

pub(super) fn stepped(parameter: &Parameter, value: f64, steps: f64) -> f64 {
    let mut choices: Vec<f64> = parameter.choices().into_iter().map(|(_, choice)| choice).collect();
    choices.extend((parameter.may_be_open && !choices.is_empty()).then_some(f64::NAN));
    if let Some(index) = choices.iter().position(|choice| choice.total_cmp(&value).is_eq()) {
        return choices[(index as isize + steps.signum() as isize).rem_euclid(choices.len() as isize)
            as usize];
    }
    let step = match parameter.unit {
        Unit::Metres if parameter.limit.max > 1000.0 => 10.0,
        Unit::Degrees => 3.0,
        Unit::Metres | Unit::Whole => 1.0,
        _ if parameter.limit.max > 30.0 => 1.0,
        _ => 0.1,
    };
    match value {
        _ if value.is_nan() => parameter.default,
        _ if parameter.may_be_open && value == parameter.limit.min && steps < 0.0 => f64::NAN,
        _ => parameter.limit.clamp(rounded(value + step * steps, 6)),
    }
}

/// The indices of the values that an element's line shows. A `to` stands in for what follows from it.
pub(crate) fn in_the_table(values: &Values) -> Vec<usize> {
    let mut indices = Vec::new();
    for (index, (parameter, _)) in
        values.0.iter().enumerate().filter(|(_, (_, value))| !value.is_nan())
    {
        let shown = parameter
            .replaces
            .filter(|_| values.is_derived(parameter))
            .and_then(|name| values.index(name));
        indices.extend(Some(shown.unwrap_or(index)).filter(|index| !indices.contains(index)));
    }
    indices
}

/// The index of the value that the cursor's column picks.
pub(crate) fn under_the_cursor(values: &Values, column: usize) -> Option<usize> {
    let shown = in_the_table(values);
    shown.get(column).or(shown.last()).copied()
}
