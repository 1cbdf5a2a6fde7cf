//! What a guide map points out.

use glam::{DVec2, Vec3Swizzles};

use crate::assets::{Colour, Template, Theme};
use crate::check::Analysis;
use crate::i18n::tr;
use crate::park::{PerObject, Prop};

use crate::units::{Length, Speed};

const FLAT_RIDE_COLOUR: Colour = Colour([84, 92, 112]);
const ENTRANCE_COLOUR: Colour = Colour([32, 112, 72]);
const RESTAURANT_COLOUR: Colour = Colour([168, 88, 32]);

pub(super) struct Place {
    /// What its marker shows: a ride's number, or a letter.
    pub symbol: String,
    pub name: String,
    /// A second line for the legend, which may be empty.
    pub detail: String,
    pub colour: Colour,
    pub position: DVec2,
    /// Whether its name is also written beside it, where there is room.
    pub is_named_on_map: bool,
}

pub(super) fn track_colour(analysis: &Analysis, theme: &Theme, coaster: usize) -> Colour {
    analysis.park.coasters[coaster].settings.colour.map_or(theme.livery(coaster).spine, Colour)
}

fn flat_ride_name(template: Template) -> String {
    match template {
        Template::BigWheel => tr!("Big wheel"),
        Template::Carousel => tr!("Carousel"),
        Template::DropTower => tr!("Drop tower"),
        _ => tr!("Swing ride"),
    }
}

/// The coasters and the flat rides, numbered in that order, then the entrances and the restaurants.
pub(super) fn places(analysis: &Analysis, theme: &Theme) -> Vec<Place> {
    let park = &analysis.park;
    let coaster = |index: usize| Place {
        symbol: String::new(),
        name: park.coaster_title(index),
        detail: analysis.statistics[index].map_or(String::new(), |ride| {
            format!(
                "{} · {}",
                tr!("{height} high", height = Length(ride.height.round())),
                Speed(ride.top_speed)
            )
        }),
        colour: track_colour(analysis, theme, index),
        position: analysis.paths[index].position(0.0).xz(),
        is_named_on_map: true,
    };
    let mut templates = PerObject::new(&park.library);
    let built = Vec::from_iter(
        park.scenery
            .iter()
            .filter_map(|prop| Some(((*templates.get(prop, |object| object.template)?)?, prop))),
    );
    let of_prop = |prop: &Prop, symbol: &str, name: String, colour: Colour| Place {
        symbol: symbol.to_owned(),
        name,
        detail: String::new(),
        colour,
        position: prop.at.into(),
        is_named_on_map: false,
    };
    let flat_rides = built
        .iter()
        .filter(|(template, _)| template.is_flat_ride())
        .map(|(template, prop)| of_prop(prop, "", flat_ride_name(*template), FLAT_RIDE_COLOUR));
    let mut places = Vec::from_iter((0..park.coasters.len()).map(coaster).chain(flat_rides));
    (1..).zip(&mut places).for_each(|(number, ride): (usize, _)| ride.symbol = number.to_string());
    for (template, symbol, name, colour) in [
        (Template::Entrance, "E", tr!("Entrance"), ENTRANCE_COLOUR),
        (Template::Restaurant, "R", tr!("Restaurant"), RESTAURANT_COLOUR),
    ] {
        places.extend(
            built
                .iter()
                .filter(|(own, _)| *own == template)
                .map(|(_, prop)| of_prop(prop, symbol, name.clone(), colour)),
        );
    }
    places
}
