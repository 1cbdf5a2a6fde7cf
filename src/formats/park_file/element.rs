//! An element's fields: its parameters, its goals, and any shape that it has stored.

use std::collections::BTreeMap;

use glam::DVec3;
use heck::ToUpperCamelCase;

use super::error::ParkError;
use super::segment::{read_limited, read_overlay, read_segments, segment_list, with_overlay};
use crate::elements::Blueprint;
use crate::files::FileError;
use crate::files::ron_text::{Fields, Group, Mistakes, Node, PathStep, Presence, RonError, Value};
use crate::parameters::{Parameter, Role, Unit, Values};
use crate::park::{
    BuildWarning, ControlPoint, Element, Goal, Goals, Keyframes, Start, StoredElement, StoredShape,
};
use crate::track::{Attitude, CentreLine, Frame, Limit};
use crate::units::Dimension;

const PITCH: Limit = Limit::new("pitch", -90.0, 90.0);
const BANK: Limit = Limit::new("bank", -180.0, 180.0);

/// The name that a park file has for an element or a choice: `teardrop-loop` is `TeardropLoop`.
pub(super) fn type_name(name: &str) -> String {
    name.to_upper_camel_case()
}

fn dimension_of(parameter: &Parameter) -> Option<Dimension> {
    match parameter.unit {
        Unit::Metres => Some(Dimension::Length),
        Unit::Degrees => Some(Dimension::Angle),
        Unit::Seconds => Some(Dimension::Time),
        Unit::Speed => Some(Dimension::Speed),
        _ => None,
    }
}

fn read_number(node: Node, parameter: &Parameter) -> Result<f64, FileError> {
    let choices = parameter.choices();
    if !choices.is_empty() {
        let names = Vec::from_iter(choices.iter().map(|(name, _)| type_name(name)));
        let names = Vec::from_iter(names.iter().map(String::as_str));
        return Ok(choices[node.present().unwrap_or(node).read_choice(&names)?].1);
    }
    let value = node.read_in::<Option<f64>>(dimension_of(parameter))?.unwrap_or_default();
    let checked = parameter.check(value).map_err(|problem| match parameter.unit {
        Unit::Speed => node.error(ParkError::SpeedOutOfRange(problem)),
        _ => node.error(problem),
    })?;
    (checked == value)
        .then_some(value)
        .ok_or_else(|| node.error(RonError::NotWhole(node.text().into())))
}

pub(super) fn read_targets(fields: &mut Fields) -> BTreeMap<Goal, f64> {
    let target =
        |(name, goal)| Some((goal, read_limited(fields, Limit { name, ..Start::POSITION })?));
    Goal::NAMED.into_iter().filter_map(target).collect()
}

pub(super) fn target_group(targets: &BTreeMap<Goal, f64>) -> Group {
    targets
        .iter()
        .fold(Group::record(""), |group, (goal, target)| group.field(goal.name(), *target))
}

fn read_goals(fields: &mut Fields) -> Goals {
    let targets = fields.record_field("goals", None, read_targets);
    let mut names = |field| {
        let names: Vec<String> = fields.get(field).unwrap_or_default();
        names.iter().map(|name| name.replace('_', "-")).collect()
    };
    Goals {
        targets: targets.unwrap_or_default(),
        free: names("free"),
        fixed: names("fixed"),
        set_last: names("set_last"),
    }
}

fn read_values(fields: &mut Fields, blueprint: &Blueprint) -> Values {
    let mut values = Values::defaults(&blueprint.parameters);
    for (index, parameter) in blueprint.parameters.iter().enumerate() {
        let name = parameter.name();
        match parameter.unit {
            Unit::Keys(_) => {
                let keys = fields.convert(name, |text: String| Keyframes::parse(&text));
                values.controls.curves.extend(keys.map(|keys| (name.to_owned(), keys)));
            }
            Unit::Points => {
                let points = fields.convert(name, |text: String| ControlPoint::parse_all(&text));
                values.controls.points = points.unwrap_or_default();
            }
            _ => {
                let Some(node) = fields.node(name) else { continue };
                let number = fields.mistakes.check(read_number(node, parameter));
                values.numbers[index].1 = number.or(values.numbers[index].1);
            }
        }
    }
    values.controls.goals = read_goals(fields);
    let record = fields.record;
    let given = blueprint
        .parameters
        .iter()
        .filter(|own| record.field(own.name()).and_then(Node::present).is_some());
    for parameter in given {
        let other_size =
            values.size_role().filter(|role| parameter.is_size() && !parameter.has_role(*role));
        let rival =
            values.source_of(parameter).or(other_size.and_then(|role| values.index_of(role)));
        if let Some(other) = rival.map(|index| blueprint.parameters[index].name()) {
            fields.reject(other, ParkError::Contradiction { one: parameter.name(), other });
        }
    }
    let fixed = values.controls.goals.fixed.iter();
    if let Some(cause) = fixed.filter_map(|name| values.find_slot(name).err()).next() {
        fields.reject("fixed", cause);
    }
    if let Err(cause) = values.check_handles() {
        fields.mistakes.add(record.error(cause));
    }
    if let Some(Err(cause)) =
        (!values.controls.goals.targets.is_empty()).then(|| values.free_slots())
    {
        fields.reject("free", cause);
    }
    values
}

/// Reads the pitch and the bank that a stored shape was laid from.
pub(super) fn read_tilt(fields: &mut Fields) -> StoredShape {
    let [pitch, bank] = [PITCH, BANK].map(|limit| read_limited(fields, limit).unwrap_or(0.0));
    StoredShape { segments: Vec::new(), pitch, bank }
}

pub(super) fn with_tilt(group: Group, shape: &StoredShape) -> Group {
    group.field_unless("pitch", shape.pitch, 0.0).field_unless("bank", shape.bank, 0.0)
}

/// Reads a list of segments, which are laid from the pitch and the bank of `tilt`.
pub(super) fn read_shape(list: Node, tilt: StoredShape, mistakes: &mut Mistakes) -> StoredShape {
    let shape = StoredShape { segments: read_segments(list, mistakes), ..tilt };
    let attitude = Attitude { pitch: shape.pitch, heading: 0.0, bank: shape.bank };
    if let Err(error) = CentreLine::exact(Frame::new(DVec3::ZERO, attitude), &shape.segments, 0.0) {
        mistakes.add(list.nearest(&[PathStep::Item(error.segment)]).error(error.problem));
    }
    shape
}

fn read_stored(fields: &mut Fields, is_frozen: bool) -> Option<StoredElement> {
    let stored = fields.record_field("kept", None, |fields| StoredElement {
        values_digest: fields.convert("values", |text: String| {
            u32::from_str_radix(&text, 16).map_err(|_| ParkError::InvalidDigest)
        }),
        speed: read_limited(fields, Limit::new("speed", 0.0, 1e4)),
        height: read_limited(fields, Limit::new("height", -1e6, 1e6)),
        shape: read_tilt(fields),
        warning: fields.get("warning").filter(has_finite_amount),
    });
    let Some(list) = fields.node("segments") else {
        fields.reject("kept", ParkError::Needs { field: "kept", needed: "segments" });
        return None;
    };
    let stored = stored.unwrap_or_default();
    if !is_frozen && stored.values_digest.is_none() {
        fields.reject("segments", ParkError::SegmentsNotFrozen);
    }
    Some(StoredElement { shape: read_shape(list, stored.shape, fields.mistakes), ..stored })
}

pub(super) fn has_finite_amount(warning: &BuildWarning) -> bool {
    warning.amount().is_none_or(f64::is_finite)
}

/// Reads an element of the kind `blueprint`. It is not built.
pub(super) fn read_element(fields: &mut Fields, blueprint: &Blueprint) -> Element {
    let mut element = blueprint.element(&read_values(fields, blueprint));
    for parameter in blueprint.parameters.iter().filter(|own| blueprint.has_default_by_place(own)) {
        if fields.record.field(parameter.name()).is_none() {
            element.spec.parameters.remove(parameter.name());
        }
    }
    let overlay = read_overlay(fields);
    let is_frozen = fields.get("frozen").unwrap_or_default();
    Element { overlay, is_frozen, stored: read_stored(fields, is_frozen), ..element }
}

pub(super) fn warning_value(warning: BuildWarning) -> Value {
    Value::word(format_args!("{warning:?}"))
}

fn with_parameter(
    group: Group,
    parameter: &Parameter,
    element: &Element,
    values: &Values,
) -> Group {
    let name = parameter.name();
    let given = element.spec.parameters.get(name).copied();
    let (value, is_given) = match parameter.unit {
        Unit::Keys(_) => {
            let keys = values.curve(parameter);
            let is_flat = keys == Values::defaults(&[*parameter]).curve(parameter);
            (
                Value::Text(keys.to_string(), |text| {
                    Some(Keyframes::parse(text).ok()?.to_string())
                }),
                !is_flat,
            )
        }
        Unit::Points => {
            let respell =
                |text: &str| Some(ControlPoint::format_all(&ControlPoint::parse_all(text).ok()?));
            let points = &values.controls.points;
            (Value::Text(ControlPoint::format_all(points), respell), !points.is_empty())
        }
        _ => {
            let has_default = !values.is_derived(parameter)
                && !Blueprint::of(element).has_default_by_place(parameter);
            let Some(number) = given.or(parameter.initial_value().filter(|_| has_default)) else {
                return group;
            };
            let choice = parameter.choice_name(number).map(|choice| Value::word(type_name(choice)));
            (choice.unwrap_or(Value::Number(number, dimension_of(parameter))), given.is_some())
        }
    };
    let is_size = matches!(parameter.role, Some(Role::Climb | Role::Fall | Role::Length));
    let presence = match (is_given, is_size) {
        (true, _) => Presence::Always,
        (false, true) => Presence::Preferred,
        (false, false) => Presence::Default,
    };
    group.field_with(name.replace('-', "_"), value, presence)
}

/// Adds the element's parameters, goals, tunnels and drive programs.
pub(super) fn with_element(group: Group, element: &Element) -> Group {
    let blueprint = Blueprint::of(element);
    let values = &Values::from_spec(&blueprint.parameters, &element.spec);
    let group = blueprint
        .parameters
        .iter()
        .fold(group, |group, parameter| with_parameter(group, parameter, element, values));
    let Goals { targets, free, fixed, set_last } = &element.spec.controls.goals;
    let names =
        |names: &[String]| {
            Group::list(names.iter().map(|name| {
                Value::Text(name.replace('-', "_"), |text| Some(text.replace('-', "_")))
            }))
        };
    let group = group
        .nested("goals", target_group(targets))
        .nested("free", names(free))
        .nested("fixed", names(fixed))
        .nested("set_last", names(set_last));
    with_overlay(group, &element.overlay).field_unless("frozen", element.is_frozen, false)
}

/// Adds the element's stored shape, if it has one.
pub(super) fn with_stored(group: Group, element: &Element) -> Group {
    let Some(stored) = &element.stored else { return group };
    let kept = Group::record("")
        .optional(
            "values",
            stored.values_digest.map(|digest| Value::text(format_args!("{digest:08x}"))),
        )
        .optional("speed", stored.speed)
        .optional("height", stored.height);
    let kept =
        with_tilt(kept, &stored.shape).optional("warning", stored.warning.map(warning_value));
    group.nested("kept", kept).field("segments", segment_list(&stored.shape.segments).block())
}
