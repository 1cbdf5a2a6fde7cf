//! The numbers in the panels of the terrain and the scenery, as forms like those of the tools.

use super::grounds::{RADIUS, STRENGTH};
use super::{Editor, Focus};
use crate::design::{Parameter, Unit, Values};
use crate::park::{Prop, Shot, Start, Terrain};
use crate::track::Limit;

fn field(name: &'static str, limit: Limit, unit: Unit, value: f64) -> (Parameter, f64) {
    (Parameter::new(name, [limit.min, limit.clamp(0.0), limit.max], unit), value)
}

impl Editor {
    pub(crate) fn mode_form(&self) -> Option<Values> {
        let (brush, held, place) = (self.grounds.brush, &self.grounds.held, self.grounds.place);
        let water = self.park().terrain.as_ref().and_then(|terrain| terrain.water);
        let water = field("water", Terrain::WATER, Unit::Metres, water.unwrap_or(f64::NAN));
        let [x, z] = [("x", place.x), ("z", place.y)]
            .map(|(name, value)| field(name, Start::POSITION, Unit::Metres, value));
        Some(Values(match self.focus() {
            Focus::Terrain => vec![
                field("radius", RADIUS, Unit::Metres, brush.radius),
                field("strength", STRENGTH, Unit::Metres, brush.strength),
                (water.0.open(), water.1),
                x,
                z,
            ],
            Focus::Scenery => vec![
                field("heading", Shot::HEADING, Unit::Degrees, held.heading),
                field("scale", Prop::SCALE, Unit::Plain, held.scale),
                field("lift", Prop::LIFT, Unit::Metres, held.lift),
                x,
                z,
            ],
            _ => return None,
        }))
    }

    /// For a value that is in its range.
    pub(crate) fn set_in_mode_form(&mut self, name: &str, value: f64) -> Result<(), String> {
        let grounds = &mut self.grounds;
        match name {
            "radius" => grounds.brush.radius = value,
            "strength" => grounds.brush.strength = value,
            "heading" => grounds.held.heading = value,
            "scale" => grounds.held.scale = value,
            "lift" => grounds.held.lift = value,
            "x" => grounds.place.x = value,
            "z" => grounds.place.y = value,
            _ => self.set_water(Some(value).filter(|level| !level.is_nan()))?,
        }
        Ok(())
    }

    /// The park's, or a level one round the rides.
    pub(crate) fn terrain(&self) -> Terrain {
        let (centre, width) = self.site_extent();
        let level = || Terrain::new(centre, width, |_| 0.0);
        self.park().terrain.as_deref().cloned().unwrap_or_else(level)
    }

    pub(crate) fn set_water(&mut self, water: Option<f64>) -> Result<(), String> {
        let terrain = Terrain { water, ..self.terrain() };
        self.edit_park(|park| park.terrain = Some(terrain.into()))
    }
}
