//! The panel beside a guide map, and its scale and north.

use glam::Vec2;

use super::land::{BUILDING, KERB, MapScale, PAVING, TREE, WATER};
use super::markers::{INK, Rectangle, WHITE, filled, marker};
use super::places::Place;
use super::shapes::Shape;
use crate::assets::{Colour, Font};
use crate::i18n::tr;
use crate::numeric::round_step;
use crate::render::LineStyle;
use crate::units::Length;

const PANEL: Colour = Colour([250, 246, 234]);
const FAINT_INK: Colour = Colour([104, 104, 112]);
/// In pens.
const MAX_ROW_HEIGHT: f32 = 38.0;
const TITLE_HEIGHT: f32 = 64.0;
const MARGIN: f32 = 16.0;
/// The least width of a column, in heights of a row.
const MIN_COLUMN_ROWS: f32 = 6.0;

/// A line of text, made smaller than `size` if it would be wider than `room`.
fn fitted(text: &str, start: Vec2, size: f32, room: f32, colour: Colour) -> Shape {
    Shape::Text {
        text: text.to_owned(),
        start,
        size: size.min(room / Font::Bold.width(text)),
        colour,
    }
}

/// The title, each kind of marker, and what the colours mean. The rows shrink, and go into columns, until all fit.
pub(super) fn draw(
    title: &str,
    places: &[Place],
    panel @ [min, max]: Rectangle,
    pen: f32,
) -> Vec<Shape> {
    let margin = MARGIN * pen;
    let corner = min + Vec2::new(margin, TITLE_HEIGHT * pen);
    let room = (max - margin - corner).max(Vec2::ONE);
    let mut shapes = vec![
        filled(panel, PANEL),
        fitted(title, min + Vec2::new(margin, TITLE_HEIGHT * pen * 0.55), 28.0 * pen, room.x, INK),
    ];
    let mut listed = Vec::from_iter(places);
    listed.dedup_by_key(|place| &place.symbol);
    let swatches = [
        (tr!("Paths"), PAVING),
        (tr!("Buildings"), BUILDING),
        (tr!("Trees"), TREE),
        (tr!("Water"), WATER),
    ];
    let count = listed.len() + swatches.len();
    let row_height = |columns: usize| {
        (room.y / count.div_ceil(columns) as f32)
            .min(room.x / columns as f32 / MIN_COLUMN_ROWS)
            .min(MAX_ROW_HEIGHT * pen)
    };
    let columns = (1..=count)
        .rev()
        .max_by(|one, other| row_height(*one).total_cmp(&row_height(*other)))
        .unwrap_or(1);
    let (row, rows, width) =
        (row_height(columns), count.div_ceil(columns), room.x / columns as f32);
    let symbol_at = |index: usize| {
        corner
            + Vec2::new(
                (index / rows) as f32 * width + 0.35 * row,
                ((index % rows) as f32 + 0.5) * row,
            )
    };
    let line = |index: usize, text: &str, down: f32, size: f32, colour: Colour| {
        fitted(
            text,
            symbol_at(index) + Vec2::new(0.6, down) * row,
            size * row,
            width - 1.1 * row,
            colour,
        )
    };
    for (index, place) in listed.iter().enumerate() {
        shapes.extend(marker(place, symbol_at(index), 0.35 * row));
        shapes.push(line(
            index,
            &place.name,
            if place.detail.is_empty() { 0.0 } else { -0.18 },
            0.38,
            INK,
        ));
        shapes.extend(
            (!place.detail.is_empty()).then(|| line(index, &place.detail, 0.23, 0.28, FAINT_INK)),
        );
    }
    for (index, (name, colour)) in (listed.len()..).zip(swatches) {
        let swatch = |half: f32, colour: Colour| {
            filled([symbol_at(index) - half * row, symbol_at(index) + half * row], colour)
        };
        shapes.extend([
            swatch(0.26, KERB),
            swatch(0.23, colour),
            line(index, &name, 0.0, 0.34, FAINT_INK),
        ]);
    }
    shapes
}

/// An arrow to the north and a scale bar, in the bottom left corner of the map. Returns them with the room that they take.
pub(super) fn scale_and_north(scale: MapScale, [min, max]: Rectangle) -> (Vec<Shape>, Rectangle) {
    let pen = scale.pen;
    let metres = round_step(f64::from(110.0 * pen / scale.pixels_per_metre));
    let length = metres as f32 * scale.pixels_per_metre;
    let corner = Vec2::new(min.x, max.y) + Vec2::new(12.0, -56.0) * pen;
    let at = |x: f32, y: f32| corner + Vec2::new(x, y) * pen;
    let plate = [corner, at(52.0, 44.0) + Vec2::X * length];
    let bar = [
        at(40.0, 27.0),
        at(40.0, 33.0),
        at(40.0, 33.0) + Vec2::X * length,
        at(40.0, 27.0) + Vec2::X * length,
    ];
    let shapes = vec![
        filled(plate, WHITE),
        Shape::Polygon {
            corners: vec![at(18.0, 18.0), at(25.0, 39.0), at(18.0, 34.0), at(11.0, 39.0)],
            colour: INK,
        },
        fitted(&tr!("N"), at(13.0, 10.0), 12.0 * pen, f32::MAX, INK),
        Shape::Line { points: bar.into(), colour: INK, style: LineStyle::solid(2.0 * pen) },
        fitted(&Length(metres).to_string(), at(44.0, 17.0), 12.0 * pen, length, INK),
    ];
    (shapes, plate)
}
