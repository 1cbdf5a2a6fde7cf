//! The rows of a coaster: `Segment(…)`, an element, `Custom(…)` or `Close()`.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::element::{
    read_element, read_shape, read_targets, read_tilt, target_group, type_name, with_element,
    with_stored, with_tilt,
};
use super::error::ParkError;
use super::segment::{
    read_limited, read_overlay, read_segment, segment_list, with_overlay, with_segment,
};
use crate::closure::as_route_element;
use crate::elements::Blueprint;
use crate::files::ron_text::{Fields, Group, Mistakes, Node, Origin, Value, is_same_name};
use crate::park::{
    Closure, ClosurePlan, FinalBrakes, Keyframes, LabelError, Pin, Route, RouteElement, Row,
    RowContent,
};
use crate::text::near_match;
use crate::track::Limit;

const SEGMENT: &str = "Segment";
const CLOSE: &str = "Close";
const CUSTOM: &str = "Custom";
const SIZED_FOR: Limit = Limit::new("sized_for", 0.0, 1e4);

/// Reads a coaster's rows. They are not built.
pub(super) fn read_rows(list: Option<Node>, mistakes: &mut Mistakes) -> Vec<Row> {
    let last = list.and_then(|list| list.children().last());
    let mut labels = BTreeSet::new();
    mistakes.read_items(list, |node, mistakes| {
        let row = read_row(node, mistakes)?;
        if row.is_closure() && !last.is_some_and(|last| last.is(node)) {
            mistakes.add(node.error(ParkError::ClosureNotLast));
        }
        if let Some(label) = row.label.as_ref().filter(|label| !labels.insert(label.to_lowercase()))
        {
            mistakes.add(
                node.field("label").unwrap_or(node).error(LabelError::Taken(label.to_string())),
            );
        }
        Some(row)
    })
}

fn read_row(node: Node, mistakes: &mut Mistakes) -> Option<Row> {
    let head = node.head();
    let mut fields = match node.bracket() {
        None if head.starts_with(char::is_alphabetic) => Fields::unchecked(node, mistakes),
        None => return mistakes.check(Err(node.error(ParkError::ExpectedRow))),
        Some(_) => Fields::new(node, None, mistakes)?,
    };
    let row = if head.is_empty() || is_same_name(head, SEGMENT) {
        Row::from(read_segment(&mut fields))
    } else if is_same_name(head, CLOSE) {
        read_closure(&mut fields).into()
    } else {
        let blueprint = read_blueprint(&mut fields)?;
        read_element(&mut fields, &blueprint).into()
    };
    let label = fields.convert("label", |text: String| Row::check_label(&text));
    let seat_pitch = fields.convert("seat_pitch", |text: String| Row::parse_seat_pitch(&text));
    let pin = fields.record_field("pin", None, |fields| Pin {
        targets: read_targets(fields),
        sized_for: read_limited(fields, SIZED_FOR),
    });
    if pin.as_ref().is_some_and(|pin| pin.targets.is_empty()) {
        fields.reject("pin", ParkError::EmptyPin);
    } else if row.is_closure() {
        fields.reject("pin", ParkError::PinOnClosure);
    }
    fields.finish();
    Some(Row { label, seat_pitch, pin: pin.map(Arc::new), origin: Origin::new(node, false), ..row })
}

fn read_blueprint(fields: &mut Fields) -> Option<Blueprint> {
    let head = fields.record.head();
    if is_same_name(head, CUSTOM) {
        let name: Option<String> = fields.required("name");
        let list = fields.required_node("parts");
        if list.is_some_and(|list| list.children().next().is_none()) {
            fields.reject("parts", ParkError::EmptyList);
        }
        let parts = fields.mistakes.read_items(list, read_part);
        return Some(Blueprint::from_parts(&name.unwrap_or_default(), parts));
    }
    let shipped = Blueprint::shipped().iter().find(|blueprint| is_same_name(&blueprint.name, head));
    if shipped.is_none() {
        let names =
            Vec::from_iter(Blueprint::shipped().iter().map(|blueprint| type_name(&blueprint.name)));
        let has_synonym = |blueprint: &&Blueprint| {
            blueprint.synonyms.split(' ').any(|word| is_same_name(word, head))
        };
        let misspelt =
            near_match(head, names.iter().map(String::as_str).chain([SEGMENT, CLOSE, CUSTOM]));
        let synonym = Blueprint::shipped().iter().find(has_synonym);
        let near =
            synonym.map(|blueprint| type_name(&blueprint.name)).or(misspelt.map(str::to_owned));
        fields.mistakes.add(fields.record.error(match near {
            Some(near) => ParkError::UnknownElement { name: head.to_owned(), near },
            None => ParkError::NothingLikeElement { name: head.to_owned(), names },
        }));
    }
    shipped.cloned()
}

/// Reads a row of a custom element.
fn read_part(node: Node, mistakes: &mut Mistakes) -> Option<Row> {
    let part = read_row(node, mistakes)?;
    if part.is_closure() {
        return mistakes.check(Err(node.error(ParkError::NotInPart(CLOSE))));
    }
    let mut fields = Fields::unchecked(node, mistakes);
    for name in ["label", "pin", "seat_pitch"] {
        fields.reject(name, ParkError::NotInPart(name));
    }
    if let Some(element) = part.element() {
        let mut goals = element.spec.controls.goals.targets.keys();
        if let Some(goal) = goals.find(|goal| !element.can_keep_as_part(**goal)) {
            fields.reject("goals", ParkError::NotInPart(goal.name()));
        }
    }
    Some(part)
}

/// Reads the elements of a closure's route.
fn read_route(list: Node, mistakes: &mut Mistakes) -> Vec<RouteElement> {
    match list.children().count() {
        0 if list.bracket().is_some() => mistakes.add(list.error(ParkError::EmptyList)),
        0..=Route::MAX_ELEMENTS => {}
        _ => mistakes.add(list.error(ParkError::RouteTooLong)),
    }
    mistakes.read_items(Some(list), |node, mistakes| {
        let row = read_row(node, mistakes)?;
        let element = row
            .element()
            .filter(|_| row.label.is_none() && row.pin.is_none() && row.seat_pitch.is_none())
            .and_then(as_route_element);
        mistakes.check(element.ok_or_else(|| node.error(ParkError::NotInRoute)))
    })
}

fn read_closure(fields: &mut Fields) -> Closure {
    let elements = fields.node("route").map(|list| read_route(list, fields.mistakes));
    let brakes = FinalBrakes {
        strength: read_limited(fields, FinalBrakes::STRENGTH)
            .unwrap_or(FinalBrakes::USUAL.strength),
        min_length: read_limited(fields, FinalBrakes::MIN_LENGTH),
    };
    let overlay = read_overlay(fields);
    let tilt = fields.record_field("kept", None, read_tilt).unwrap_or_default();
    let shape = fields.node("segments").map(|list| read_shape(list, tilt, fields.mistakes));
    for (field, needed) in [("braking", "route"), ("brake_length", "route"), ("kept", "segments")] {
        if fields.record.field(needed).is_none() {
            fields.reject(field, ParkError::Needs { field, needed });
        }
    }
    if shape.is_some() {
        fields.reject("route", ParkError::Contradiction { one: "route", other: "segments" });
    }
    let plan = match (elements, shape) {
        (Some(elements), _) => ClosurePlan::Route(Route { elements, brakes }),
        (_, Some(shape)) => ClosurePlan::Shape(shape),
        _ => ClosurePlan::Search,
    };
    Closure { plan, overlay, ..Closure::default() }
}

pub(super) fn row_list(rows: &[Row]) -> Group {
    Group::of_origins(rows.iter().map(|row| (row_group(row), row.origin.clone())))
}

fn row_group(row: &Row) -> Group {
    let pin = |pin: &Pin| target_group(&pin.targets).optional("sized_for", pin.sized_for);
    let keys = |keys: &Keyframes| {
        Value::Text(keys.to_string(), |text| Some(Keyframes::parse(text).ok()?.to_string()))
    };
    let with_row_fields = |group: Group| {
        group
            .optional("label", row.label.as_deref())
            .optional("pin", row.pin.as_deref().map(pin))
            .optional("seat_pitch", row.seat_pitch.as_deref().map(keys))
    };
    match &row.content {
        RowContent::Segment(segment) => {
            with_row_fields(with_segment(Group::record(SEGMENT).with_optional_head(), segment))
        }
        RowContent::Element(element) if element.is_custom() => {
            let group = with_row_fields(with_element(
                Group::record(CUSTOM).field("name", &*element.spec.name),
                element,
            ));
            with_stored(group.field("parts", row_list(&element.parts)), element)
        }
        RowContent::Element(element) => with_stored(
            with_row_fields(with_element(Group::record(&type_name(&element.spec.name)), element)),
            element,
        ),
        RowContent::Closure(closure) => {
            let mut group = Group::record(CLOSE);
            if let ClosurePlan::Route(Route { elements, brakes }) = &closure.plan {
                let step = |element: &RouteElement| {
                    with_element(
                        Group::record(&type_name(&element.spec.name)),
                        &element.clone().into(),
                    )
                };
                group = group
                    .field("route", Group::list(elements.iter().map(step)))
                    .field_unless("braking", brakes.strength, FinalBrakes::USUAL.strength)
                    .optional("brake_length", brakes.min_length);
            }
            let group = with_row_fields(with_overlay(group, &closure.overlay));
            let ClosurePlan::Shape(shape) = &closure.plan else { return group };
            group
                .nested("kept", with_tilt(Group::record(""), shape))
                .field("segments", segment_list(&shape.segments).block())
        }
    }
}
