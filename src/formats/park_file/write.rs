//! From a park to text. What the park's file said already stays as it was written.

use super::VERSION;
use super::coaster::coaster_group;
use super::grounds::with_grounds;
use super::library::AssetText;
use super::map::{map_group, underlay_group};
use super::order::in_file_order;
use super::scenery::prop_group;
use super::site::with_site;
use super::terrain::terrain_group;
use crate::files::ron_text::{self, Group, Layout, Presence, Value};
use crate::park::{Park, Shot, View};

/// The text of a park.
pub fn write(park: &Park) -> String {
    ron_text::write(park_group(park), &park.origin, Layout::AsWritten)
}

/// The text of a park, in the usual layout.
pub fn format(park: &Park) -> String {
    ron_text::write(park_group(park), &park.origin, Layout::Usual)
}

fn park_group(park: &Park) -> Group {
    let coasters = park
        .coasters
        .iter()
        .map(|coaster| (coaster_group(coaster, &park.library), coaster.settings.origin.clone()));
    let shots = in_file_order(&park.shots, |shot| &shot.origin, |shot| &shot.name);
    let scenery = in_file_order(&park.scenery, |prop| &prop.origin, |prop| (&prop.object, prop.at));
    let head = Group::record("Park")
        .with_optional_head()
        .block()
        .field("version", Value::word(VERSION))
        .field_unless("name", &*park.name, "")
        .optional("theme", park.theme.as_deref());
    let with_scenery = with_site(head, &park.site)
        .field("coasters", Group::of_origins(coasters))
        .nested(
            "shots",
            Group::of_origins(
                shots.into_iter().map(|shot| (shot_group(shot), shot.origin.clone())),
            ),
        )
        .nested(
            "scenery",
            Group::of_origins(
                scenery.into_iter().map(|prop| (prop_group(prop), prop.origin.clone())),
            ),
        );
    with_grounds(with_scenery, park)
        .optional("map", park.map.as_ref().map(map_group))
        .optional("terrain", park.terrain.as_deref().map(terrain_group))
        .optional("underlay", park.underlay.as_deref().map(underlay_group))
        .nested(
            "library",
            Group::list(AssetText::to_save(park).iter().map(AssetText::group))
                .identified_by(&["kind", "name"])
                .block(),
        )
}

fn shot_group(shot: &Shot) -> Group {
    let view_presence = if shot.view == View::Orbit { Presence::Default } else { Presence::Always };
    Group::record("")
        .field_unless("name", &*shot.name, "")
        .field_with("view", Value::word(format_args!("{:?}", shot.view)), view_presence)
        .optional("heading", shot.heading)
        .optional("tilt", shot.tilt)
        .optional("zoom", shot.zoom)
        .optional("pan", shot.pan.map(Value::tuple))
        .optional("eye", shot.eye.map(Value::tuple))
        .optional("target", shot.target.map(Value::tuple))
        .optional("fov", shot.fov)
        .field_unless("orthographic", shot.orthographic, false)
        .optional("coaster", shot.coaster.map(Value::word))
        .optional("car", shot.car)
        .optional("time", shot.time)
        .optional("theme", shot.theme.as_deref())
        .optional("heat", shot.heat.map(|heat| Value::word(format_args!("{heat:?}"))))
        .optional("order", shot.order)
        .optional("easing", shot.easing.map(|easing| Value::word(format_args!("{easing:?}"))))
}
