//! The columns of a segment table that hold a coaster's train. They are on its first row.

use super::cells::{escape_formula, format_flag, format_optional, parse_flag};
use crate::assets::{Asset, Library, Style, Vehicle};
use crate::formats::table::{Record, RowError};
use crate::i18n::tr;
use crate::park::{Operation, RideRequest, Settings, Train};
use crate::text::excerpt;
use crate::track::Limit;

const NUMBER_COLUMNS: [&str; 8] =
    ["cars", "car_length", "rolling", "drag", "rider_height", "ramp", "trains", "entry_speed"];
const TEXT_COLUMNS: [&str; 4] = ["vehicle", "track_style", "real_drives", "shuttle"];

/// The train's `max_force`. The column of that name is a segment's own.
pub(super) const TRAIN_FORCE_COLUMN: &str = "train_max_force";

pub(super) fn header() -> impl Iterator<Item = &'static str> {
    NUMBER_COLUMNS.into_iter().chain(TEXT_COLUMNS).chain([TRAIN_FORCE_COLUMN, "mass_depth"])
}

pub(super) fn cells(settings: &Settings) -> impl Iterator<Item = String> + use<> {
    let Train { cars, car_length, rolling, drag, rider_height, ramp, max_force, .. } =
        settings.train;
    let numbers =
        [cars.into(), car_length, rolling, drag, rider_height, ramp, settings.train_count() as f64];
    let texts = [
        escape_formula(settings.vehicle.as_deref().unwrap_or_default()),
        escape_formula(settings.style.as_deref().unwrap_or_default()),
        format_flag(max_force.is_none()),
        format_flag(settings.is_shuttle()),
    ];
    numbers
        .map(Some)
        .into_iter()
        .chain([settings.entry_speed])
        .map(format_optional)
        .chain(texts)
        .chain(
            [max_force, Some(settings.train.mass_depth).filter(|depth| *depth != 0.0)]
                .map(format_optional),
        )
}

/// Whether the row has a value in any of the train's columns.
pub(super) fn has_any_value(row: &Record) -> bool {
    NUMBER_COLUMNS.iter().any(|column| row.optional_number(column).is_some())
        || TEXT_COLUMNS.iter().any(|column| !row.text(column).is_empty())
}

/// Reads the train's columns into `settings`. Empty cells take the vehicle's values.
pub(super) fn read(
    row: &Record,
    settings: &mut Settings,
    warnings: &mut Vec<String>,
) -> Result<(), RowError> {
    settings.vehicle = read_shipped_name::<Vehicle>(row, "vehicle", warnings);
    settings.style = read_shipped_name::<Style>(row, "track_style", warnings);
    let default =
        Train::from_vehicle(&Library::default().find_or_default(settings.vehicle.as_deref()));
    let number = |column: &str, default: f64| row.optional_number(column).unwrap_or(default);
    settings.train = Train {
        cars: read_count(row, Vehicle::CARS, "cars")?.unwrap_or(default.cars),
        car_length: number("car_length", default.car_length),
        rolling: number("rolling", default.rolling),
        drag: number("drag", default.drag),
        rider_height: number("rider_height", default.rider_height),
        mass_depth: number("mass_depth", default.mass_depth),
        ramp: number("ramp", default.ramp),
        max_force: row
            .optional_number(TRAIN_FORCE_COLUMN)
            .or(Train::max_force_for(parse_flag(row, "real_drives")?)),
        ..default
    };
    settings.extra_trains =
        read_count(row, RideRequest::TRAINS, "trains")?.map_or(0, |trains| trains - 1);
    settings.entry_speed = row.optional_number("entry_speed");
    settings.operation =
        if parse_flag(row, "shuttle")? { Operation::Shuttle } else { Operation::Circuit };
    Ok(())
}

fn read_count(row: &Record, limit: Limit, column: &str) -> Result<Option<u32>, RowError> {
    let to_integer = |value: f64| match limit.check(value) {
        Ok(_) if value.fract() == 0.0 => Ok(value as u32),
        Ok(_) => Err(RowError::NotWhole { column: column.to_owned(), value }),
        Err(problem) => Err(problem.into()),
    };
    row.optional_number(column).map(to_integer).transpose()
}

/// Returns the shipped asset that `column` names, and warns of any other name: unlike a park, a
/// table cannot hold a copy of the user's own vehicle or style.
fn read_shipped_name<A: Asset>(
    row: &Record,
    column: &str,
    warnings: &mut Vec<String>,
) -> Option<String> {
    let name = Some(row.text(column)).filter(|name| !name.is_empty())?;
    let found = A::SHIPPED.iter().find(|(shipped, _)| shipped.eq_ignore_ascii_case(name));
    warnings.extend(found.is_none().then(|| {
        tr!(
            "the {column} `{name}` does not come with Camelback, so `{usual}` stands in for it",
            column,
            name = excerpt(name),
            usual = A::SHIPPED[0].0
        )
    }));
    found.map(|(shipped, _)| (*shipped).to_owned())
}
