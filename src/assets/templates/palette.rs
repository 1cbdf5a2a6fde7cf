//! The colours and materials of each style of building.

use crate::assets::colour::Colour;
use crate::assets::template::{BuildingStyle, Template};
use crate::solid::MaterialKind;

pub(super) type Coating = (Colour, MaterialKind);

pub(super) const WHITE: Coating = (Colour([240, 238, 230]), MaterialKind::Paint);
pub(super) const DARK: Coating = (Colour([44, 42, 46]), MaterialKind::Plain);
pub(super) const STEEL: Coating = (Colour([170, 176, 184]), MaterialKind::Steel);
pub(super) const PLANKS: Coating = (Colour([150, 112, 72]), MaterialKind::Timber);
pub(super) const FOOTING: Coating = (Colour([150, 144, 134]), MaterialKind::Stone);
pub(super) const BULBS: Coating = (Colour([255, 226, 150]), MaterialKind::Neon);

/// The first three are the ones that an object's `colours` replace, in this order.
#[derive(Clone, Copy)]
pub(super) struct Palette {
    pub wall: Coating,
    pub roof: Coating,
    /// Of awnings, banners and signs.
    pub accent: Coating,
    /// Of beams, posts and edges.
    pub trim: Coating,
    pub window: Coating,
}

impl Palette {
    pub fn new(template: Template, style: BuildingStyle, colours: &[Colour]) -> Self {
        use MaterialKind::{Paint, Plain, Stone, Tiles, Timber, Window};
        let [wall, roof, accent, trim] = match style {
            _ if template.is_flat_ride() => [
                ([208, 44, 52], Paint),
                ([244, 240, 228], Paint),
                ([36, 120, 208], Paint),
                ([232, 184, 64], Paint),
            ],
            BuildingStyle::Village => [
                ([240, 226, 196], Plain),
                ([168, 72, 48], Tiles),
                ([36, 104, 76], Plain),
                ([84, 58, 40], Timber),
            ],
            BuildingStyle::Castle => [
                ([196, 190, 176], Stone),
                ([56, 84, 140], Tiles),
                ([150, 30, 44], Plain),
                ([156, 150, 138], Stone),
            ],
            BuildingStyle::Western => [
                ([168, 112, 68], Timber),
                ([104, 88, 76], Timber),
                ([120, 40, 30], Plain),
                ([226, 208, 168], Timber),
            ],
            BuildingStyle::Future => [
                ([234, 238, 244], Paint),
                ([120, 136, 160], Paint),
                ([20, 190, 230], Paint),
                ([60, 68, 88], Paint),
            ],
        };
        let chosen = |index: usize, (own, material)| {
            (colours.get(index).copied().unwrap_or(Colour(own)), material)
        };
        let light = if style == BuildingStyle::Future { [170, 226, 255] } else { [255, 214, 140] };
        Self {
            wall: chosen(0, wall),
            roof: chosen(1, roof),
            accent: chosen(2, accent),
            trim: (Colour(trim.0), trim.1),
            window: (Colour(light), Window),
        }
    }
}

/// The same colour, lit up at night.
pub(super) fn neon((colour, _): Coating) -> Coating {
    (colour, MaterialKind::Neon)
}
