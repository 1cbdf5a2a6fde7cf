//! What a fit has changed, in words.

use crate::elements::Blueprint;
use crate::i18n::{label, tr};
use crate::parameters::{Parameter, Slot, Unit};
use crate::park::{Coaster, Element, Row, RowContent};
use crate::text::capitalise;
use crate::track::wrap_degrees;
use crate::units::{Decimal, Length, Speed};

/// A station that moves or turns by fewer metres or degrees than this is not listed.
const MIN_LISTED: f64 = 0.005;

fn format_value(parameter: &Parameter, value: f64) -> String {
    match (parameter.choice_name(value), parameter.unit) {
        (Some(choice), _) => label("choice", choice).to_string(),
        (_, Unit::Metres) => Length(value).to_string(),
        (_, Unit::Degrees) => format!("{}°", Decimal(value, 1)),
        (_, Unit::Speed) => Speed(value).to_string(),
        _ => Decimal(value, 2).to_string(),
    }
}

/// Each number that differs between two elements of one kind, or each that `new` is written with if there is no `old`.
fn changed_numbers(old: Option<&Element>, new: &Element) -> Vec<String> {
    let values = Blueprint::for_element(new).1;
    let old_slots = old.map(|old| Blueprint::for_element(old).1.slots());
    let change = |(index, slot): (usize, Slot)| {
        let name = label("parameter", &slot.name);
        let now = format_value(
            &slot.parameter,
            slot.value.filter(|_| !values.is_derived(&slot.parameter))?,
        );
        let Some(old_slots) = &old_slots else { return Some(format!("{name} {now}")) };
        let before = format_value(&slot.parameter, old_slots.get(index)?.value_or_default());
        (before != now).then(|| format!("{name} {before} → {now}"))
    };
    values.slots().into_iter().enumerate().filter_map(change).collect()
}

fn describe_start(old: &Coaster, new: &Coaster) -> Option<String> {
    let [old, new] = [old.station()?, new.station()?];
    let distance = (new.position - old.position).with_y(0.0).length();
    let angle = wrap_degrees(new.attitude().heading - old.attitude().heading);
    let [x, z] = [new.position.x, new.position.z].map(|metres| Decimal(Length(metres).value(), 1));
    let changes = [
        (distance > MIN_LISTED)
            .then(|| tr!("moves {distance} to {x},{z}", distance = Length(distance), x, z)),
        (angle.abs() > MIN_LISTED).then(|| tr!("turns by {angle}°", angle = Decimal(angle, 1))),
        ((new.position.y - old.position.y).abs() > MIN_LISTED).then(|| {
            format!(
                "{} {} → {}",
                label("parameter", "height"),
                Length(old.position.y),
                Length(new.position.y)
            )
        }),
    ];
    let changes = Vec::from_iter(changes.into_iter().flatten()).join(", ");
    (!changes.is_empty()).then(|| tr!("The station: {changes}.", changes))
}

/// A line for the station and for each row that differs between the `old` ride and the `new`.
pub(super) fn describe(old: &Coaster, new: &Coaster) -> Vec<String> {
    let row_line = |(row, segments): (&Row, std::ops::Range<usize>)| {
        let old_row = old.find_row(row.id).map(|(row, _)| row);
        let length = |row: &Row| Length(row.segments().iter().map(|segment| segment.length).sum());
        let changes = match (&row.content, old_row) {
            (RowContent::Element(element), _) => {
                changed_numbers(old_row.and_then(Row::element), element).join(", ")
            }
            (_, None) => format!("{} {}", label("parameter", "length"), length(row)),
            (RowContent::Closure(new), Some(old_row))
                if old_row.closure().is_some_and(|old| old.plan != new.plan) =>
            {
                tr!("another route, {length} long", length = length(row))
            }
            (_, Some(old_row)) if length(old_row).to_string() == length(row).to_string() => {
                String::new()
            }
            (_, Some(old_row)) => {
                format!("{} {} → {}", label("parameter", "length"), length(old_row), length(row))
            }
        };
        let name = row.title_with_numbers(&segments);
        let line = if old_row.is_some() {
            format!("{name}: {changes}")
        } else {
            tr!("{name} is new: {changes}", name, changes)
        };
        (!changes.is_empty()).then(|| capitalise(&line) + ".")
    };
    describe_start(old, new).into_iter().chain(new.row_spans().filter_map(row_line)).collect()
}
