//! The park's `map` and `underlay`.

use glam::DVec2;

use crate::assets::Texture;
use crate::files::ron_text::{Fields, Group, Value};
use crate::park::{MapFrame, Underlay};
use crate::track::ValidationError;

fn read_pair(fields: &mut Fields, name: &'static str) -> Option<DVec2> {
    fields.required::<[f64; 2]>(name).map(DVec2::from)
}

/// Reports a `problem` at the field that it names.
pub(super) fn report_problem(fields: &mut Fields, problem: ValidationError) {
    let name =
        if let ValidationError::OutOfRange { limit, .. } = &problem { limit.name } else { "" };
    fields.mistakes.add(fields.record.field(name).unwrap_or(fields.record).error(problem));
}

pub(super) fn read_map(fields: &mut Fields) -> Option<MapFrame> {
    let (epsg, origin, scale) =
        (fields.get("epsg"), read_pair(fields, "coordinates"), read_pair(fields, "scale"));
    let map = MapFrame { epsg, origin: origin?, scale: scale? };
    map.validate().map_err(|problem| report_problem(fields, problem)).ok().map(|()| map)
}

pub(super) fn map_group(map: &MapFrame) -> Group {
    Group::record("")
        .optional("epsg", map.epsg.map(Value::word))
        .field("coordinates", Value::tuple(map.origin.to_array()))
        .field("scale", Value::tuple(map.scale.to_array()))
}

pub(super) fn read_underlay(fields: &mut Fields) -> Option<Underlay> {
    let (at, size, turn) = (read_pair(fields, "at"), read_pair(fields, "size"), fields.get("turn"));
    fields.require("picture");
    let texture = fields.convert("picture", |lines: Vec<String>| {
        Texture::from_lines(&lines, Underlay::texture_style())
    });
    let underlay =
        Underlay { texture: texture?.into(), at: at?, size: size?, turn: turn.unwrap_or_default() };
    underlay.validate().map_err(|problem| report_problem(fields, problem)).ok().map(|()| underlay)
}

pub(super) fn underlay_group(underlay: &Underlay) -> Group {
    Group::record("")
        .block()
        .field("at", Value::tuple(underlay.at.to_array()))
        .field("size", Value::tuple(underlay.size.to_array()))
        .field_unless("turn", underlay.turn, 0.0)
        .field("picture", Group::list(underlay.texture.to_lines().map(Value::text)).block())
}
