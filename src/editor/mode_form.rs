//! The forms of numbers in the terrain, scenery, site and camera panels.

use super::error::EditorError;
use super::landscape::{RADIUS_LIMIT, STRENGTH_LIMIT};
use super::mode::Focus;
use super::state::Editor;
use crate::parameters::{Parameter, Unit, Values};
use crate::park::{Prop, Shot, Site, Start, Terrain};
use crate::render::{Orbit, Size};
use crate::track::Limit;

type Field = (Parameter, Option<f64>);

fn required_field(name: &'static str, limit: Limit, unit: Unit, value: f64) -> Field {
    (Parameter::with_limit(unit, limit, limit.clamp(0.0)).named(name), Some(value))
}

fn optional_field(name: &'static str, limit: Limit, unit: Unit, value: Option<f64>) -> Field {
    (required_field(name, limit, unit, 0.0).0.optional(), value)
}

impl Editor {
    /// Field names of the mode forms, for the test of the translations.
    #[cfg(feature = "unstable-internals")]
    pub(crate) const MODE_FORM_FIELD_NAMES: [&str; 13] = [
        "radius",
        "strength",
        "water",
        "x",
        "z",
        "lift",
        "tilt",
        "zoom",
        "fov",
        "time",
        "width",
        "height-limit",
        "below",
    ];

    /// The form of the terrain, scenery, site or camera panel. `None` in any other mode.
    pub(crate) fn mode_form(&self) -> Option<Values> {
        let camera = &self.view.camera;
        let size = self.output.picture_size;
        let pixel_limit = Limit::new("", 1.0, Size::MAX_SIDE.into());
        let brush = self.terrain_tools.brush;
        let held = &self.terrain_tools.held;
        let place = self.terrain_tools.position;
        let water = self.park().terrain.as_ref().and_then(|terrain| terrain.water);

        let [x, z] = [("x", place.x), ("z", place.y)]
            .map(|(name, value)| required_field(name, Start::POSITION, Unit::Metres, value));
        Some(Values::new(match self.focus() {
            Focus::Terrain => vec![
                required_field("radius", RADIUS_LIMIT, Unit::Metres, brush.radius),
                required_field("strength", STRENGTH_LIMIT, Unit::Metres, brush.strength),
                optional_field("water", Terrain::WATER, Unit::Metres, water),
                x,
                z,
            ],
            Focus::Site => vec![
                x,
                z,
                optional_field(
                    "height-limit",
                    Site::HEIGHT_LIMIT,
                    Unit::Metres,
                    self.park().site.height_limit,
                ),
                optional_field("below", Site::BELOW, Unit::Metres, self.site_tools.below),
            ],
            Focus::Scenery => vec![
                required_field("heading", Shot::HEADING, Unit::Degrees, held.heading),
                required_field("scale", Prop::SCALE, Unit::Plain, held.scale),
                required_field("lift", Prop::LIFT, Unit::Metres, held.lift),
                x,
                z,
                required_field("pitch", Shot::HEADING, Unit::Degrees, held.pitch),
                required_field("bank", Shot::HEADING, Unit::Degrees, held.bank),
            ],
            Focus::Camera => vec![
                required_field("zoom", Shot::ZOOM, Unit::Plain, camera.zoom.unwrap_or(1.0)),
                required_field(
                    "heading",
                    Shot::HEADING,
                    Unit::Degrees,
                    camera.heading.unwrap_or(0.0),
                ),
                required_field(
                    "tilt",
                    Shot::TILT,
                    Unit::Degrees,
                    self.camera_tilt().unwrap_or(Orbit::DEFAULT_TILT.into()),
                ),
                optional_field("fov", Shot::FOV, Unit::Degrees, camera.fov),
                optional_field("time", Shot::TIME, Unit::Seconds, camera.time),
                required_field("width", pixel_limit, Unit::Integer, size.width.into()),
                required_field("height", pixel_limit, Unit::Integer, size.height.into()),
            ],
            _ => return None,
        }))
    }

    /// Sets the field `name` of `mode_form`. The caller has checked that the value is in range.
    pub(crate) fn set_mode_form_field(
        &mut self,
        name: &str,
        optional_value: Option<f64>,
    ) -> Result<(), EditorError> {
        let is_camera = self.focus() == Focus::Camera;
        let value = optional_value.unwrap_or_default();
        let terrain_tools = &mut self.terrain_tools;
        let camera = &mut self.view.camera;
        match name {
            "zoom" => camera.zoom = optional_value,
            "heading" if is_camera => (camera.heading, camera.eye) = (optional_value, None),
            "tilt" => (camera.tilt, camera.eye) = (optional_value, None),
            "fov" => camera.fov = optional_value,
            "time" => camera.time = optional_value,
            "width" => self.output.picture_size.width = value as u32,
            "height" => self.output.picture_size.height = value as u32,
            "radius" => terrain_tools.brush.radius = value,
            "strength" => terrain_tools.brush.strength = value,
            "heading" => terrain_tools.held.heading = value,
            "scale" => terrain_tools.held.scale = value,
            "lift" => terrain_tools.held.lift = value,
            "pitch" => terrain_tools.held.pitch = value,
            "bank" => terrain_tools.held.bank = value,
            "height-limit" => self.set_height_limit(optional_value)?,
            "below" => self.site_tools.below = optional_value,
            "x" => terrain_tools.position.x = value,
            "z" => terrain_tools.position.y = value,
            _ => self.set_water(optional_value)?,
        }
        Ok(())
    }

    /// A copy of the park's terrain or, if it has none, flat terrain round the rides.
    pub(crate) fn terrain_or_flat(&self) -> Terrain {
        let (centre, width) = self.site_extent();
        let flat_terrain = || Terrain::new(centre, width, |_| 0.0);
        self.park().terrain.as_deref().cloned().unwrap_or_else(flat_terrain)
    }

    pub(crate) fn set_water(&mut self, water: Option<f64>) -> Result<(), EditorError> {
        let terrain = Terrain { water, ..self.terrain_or_flat() };
        self.edit_park(|park| park.terrain = Some(terrain.into()))
    }
}
