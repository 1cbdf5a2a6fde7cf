//! A coaster's settings in the park file.

use std::num::NonZeroU32;

use super::error::ParkError;
use super::migrate;
use super::row::{read_rows, row_list};
use super::segment::read_limited;
use crate::assets::{Asset, Colour, Library, Style, Vehicle};
use crate::files::FileError;
use crate::files::ron_text::{Fields, Group, Node, Origin, PathStep, Presence, Value};
use crate::park::{Coaster, Operation, RideRequest, Settings, Start, Train};
use crate::track::{Attitude, Segment, ValidationError};

/// What a park is read with, and gathers on the way.
pub(super) struct Reading {
    /// Whether the park is of version 1 or 2.
    pub is_legacy: bool,
    pub library: Library,
    pub warnings: Vec<FileError>,
}

/// The settings that a coaster with this vehicle has if its file gives no others.
fn default_settings(vehicle: Option<&str>, library: &Library) -> Settings {
    let mut settings = Settings::usual();
    vehicle.inspect(|name| settings.set_vehicle(name, &library.find_or_default(vehicle)));
    settings
}

fn read_start(fields: &mut Fields, default: Start) -> Start {
    let position = fields.get::<[f64; 3]>("position").map_or(default.position, Into::into);
    let [heading, pitch, bank] =
        ["heading", "pitch", "bank"].map(|name| fields.get(name).unwrap_or(0.0));
    Start { position, attitude: Attitude { pitch, heading, bank } }
}

fn read_train(fields: &mut Fields, default: Train, is_legacy: bool) -> Train {
    Train {
        cars: fields.get("cars").unwrap_or(default.cars),
        car_length: fields.get("car_length").unwrap_or(default.car_length),
        rolling: fields.get("rolling").unwrap_or(default.rolling),
        drag: fields.get("drag").unwrap_or(default.drag),
        rider_height: fields.get("rider_height").unwrap_or(default.rider_height),
        mass_depth: fields.get("mass_depth").unwrap_or(default.mass_depth),
        ramp: fields.get("ramp").unwrap_or(default.ramp),
        max_force: match is_legacy {
            true => Train::max_force_for(fields.get("real_drives").unwrap_or_default()),
            false => read_limited(fields, Segment::FORCE_LIMIT),
        },
        ..default
    }
}

/// The field of a coaster that is out of its range.
fn field_at_fault<'a>(coaster: Node<'a>, problem: &ValidationError) -> Node<'a> {
    let ValidationError::OutOfRange { limit, .. } = problem else { return coaster };
    let in_record = |record| coaster.field(record)?.field(limit.name);
    in_record("start")
        .or_else(|| in_record("train"))
        .unwrap_or(coaster.nearest(&[PathStep::Field(limit.name)]))
}

pub(super) fn read_coaster(fields: &mut Fields, reading: &mut Reading) -> Coaster {
    let is_legacy = reading.is_legacy;
    let name = fields.get("name").unwrap_or_default();
    let vehicle: Option<String> = fields.get("vehicle");
    if let Some(name) =
        vehicle.as_ref().filter(|name| reading.library.find::<Vehicle>(name).is_err())
    {
        // `missing_assets` reports a vehicle that cannot be loaded.
        reading.library.load_from_user::<Vehicle>(name).ok();
    }
    let default = match is_legacy {
        true => migrate::default_settings(vehicle.as_deref(), &reading.library),
        false => default_settings(vehicle.as_deref(), &reading.library),
    };
    let mut settings = Settings {
        name,
        start: fields
            .record_field("start", Some("Start"), |fields| read_start(fields, default.start))
            .unwrap_or(default.start),
        train: fields
            .record_field("train", Some("Train"), |fields| {
                read_train(fields, default.train, is_legacy)
            })
            .unwrap_or(default.train),
        style: fields.get("track_style").or(default.style),
        vehicle,
        car: fields.get("car_model"),
        operation: fields.get("operation").unwrap_or_default(),
        extra_trains: fields.get::<NonZeroU32>("trains").map_or(0, |trains| trains.get() - 1),
        duel: fields.get("duel"),
        duel_offset: fields.get("duel_offset").unwrap_or(0.0),
        entry_speed: fields.get("entry_speed"),
        colour: fields.get::<Colour>("colour").map(|colour| colour.0),
        support_colour: fields.get::<Colour>("support_colour").map(|colour| colour.0),
        train_colour: fields.get::<Colour>("train_colour").map(|colour| colour.0),
        station_style: fields.get("station_style").unwrap_or_default(),
        generator_request: fields.get("generated"),
        origin: Origin::new(fields.record, is_legacy),
        shaping: default.shaping,
    };
    settings.shaping.smoothing = fields.get("smoothing").unwrap_or(default.shaping.smoothing);
    settings.shaping.heartline = fields.get("heartline").unwrap_or(default.shaping.heartline);
    if let Err(problem) = settings.validate() {
        fields.mistakes.add(field_at_fault(fields.record, &problem).error(problem));
    }
    let (list, other_list, other_version) = match is_legacy {
        true => ("segments", "rows", ParkError::RowsInOldVersion),
        false => ("rows", "segments", ParkError::SegmentsInNewVersion),
    };
    if fields.record.field(other_list).is_some() {
        fields.node(other_list);
        fields.reject(other_list, other_version);
    } else {
        fields.require(list);
    }
    let list = fields.node(list);
    let rows = match is_legacy {
        true => {
            migrate::read_rows(list, settings.start.frame(), fields.mistakes, &mut reading.warnings)
        }
        false => read_rows(list, fields.mistakes),
    };
    Coaster { settings, rows }
}

fn request_group(request: &RideRequest) -> Group {
    Group::record("")
        .field("seed", Value::word(request.seed))
        .field("style", &*request.style)
        .optional("length", request.length)
        .optional("height", request.height)
        .optional("footprint", request.footprint.map(Value::tuple))
        .optional("inversions", request.inversions)
        .optional("intensity", request.intensity)
        .optional("vehicle", request.vehicle.as_deref())
        .optional("trains", request.trains)
        .optional("speed", request.speed)
        .optional("airtime", request.airtime)
        .optional("excitement", request.excitement)
        .optional("capacity", request.capacity)
        .nested("with", Group::list(request.with.iter().map(String::as_str)))
}

pub(super) fn presence_unless(is_default: bool) -> Presence {
    if is_default { Presence::Default } else { Presence::Always }
}

fn start_group(start: &Start, default: &Start) -> Group {
    Group::record("")
        .field_with(
            "position",
            Value::tuple(start.position.to_array()),
            presence_unless(start.position == default.position),
        )
        .field_unless("heading", start.attitude.heading, 0.0)
        .field_unless("pitch", start.attitude.pitch, 0.0)
        .field_unless("bank", start.attitude.bank, 0.0)
}

fn train_group(train: &Train, default: &Train) -> Group {
    Group::record("")
        .field_unless("cars", train.cars, default.cars)
        .field_unless("car_length", train.car_length, default.car_length)
        .field_unless("rolling", train.rolling, default.rolling)
        .field_unless("drag", train.drag, default.drag)
        .field_unless("rider_height", train.rider_height, default.rider_height)
        .field_unless("mass_depth", train.mass_depth, default.mass_depth)
        .field_unless("ramp", train.ramp, default.ramp)
        .optional("max_force", train.max_force)
}

pub(super) fn coaster_group(coaster: &Coaster, library: &Library) -> Group {
    let settings = &coaster.settings;
    let default = default_settings(settings.vehicle.as_deref(), library);
    let colour = |colour: [u8; 3]| {
        Value::Text(Colour(colour).to_string(), |text| {
            Some(Colour::try_from(text.to_owned()).ok()?.to_string())
        })
    };
    let style = settings.style.as_deref().or(default.style.as_ref().map(|_| Style::SHIPPED[0].0));
    let mut group = Group::record("")
        .block()
        .field_unless("name", &*settings.name, "")
        .nested("start", start_group(&settings.start, &default.start))
        .optional("vehicle", settings.vehicle.as_deref())
        .optional("car_model", settings.car.as_deref())
        .nested("train", train_group(&settings.train, &default.train))
        .field_with(
            "operation",
            Value::word(format_args!("{:?}", settings.operation)),
            presence_unless(settings.operation == Operation::Circuit),
        )
        .field_unless("trains", settings.extra_trains + 1, 1)
        .optional("duel", settings.duel.as_deref())
        .field_unless("duel_offset", settings.duel_offset, 0.0)
        .optional("entry_speed", settings.entry_speed)
        .field_unless("smoothing", settings.shaping.smoothing, default.shaping.smoothing)
        .field_unless("heartline", settings.shaping.heartline, default.shaping.heartline);
    if let Some(style) = style {
        group = group.field_with(
            "track_style",
            style,
            presence_unless(Some(style) == default.style.as_deref()),
        );
    }
    group
        .optional("colour", settings.colour.map(colour))
        .optional("support_colour", settings.support_colour.map(colour))
        .optional("train_colour", settings.train_colour.map(colour))
        .field_with(
            "station_style",
            Value::word(format_args!("{:?}", settings.station_style)),
            presence_unless(settings.station_style == default.station_style),
        )
        .optional("generated", settings.generator_request.as_ref().map(request_group))
        .field("rows", row_list(&coaster.rows))
        .also_called("rows", "segments")
}
