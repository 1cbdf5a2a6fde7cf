//! The map's grid, its numbers and its scale bar, all in the user's unit of length.

use glam::{DVec2, Vec2};

use super::labels::LabelPlacer;
use super::palette::{FAINT_INK, GRID, INK};
use super::sheet::{CREST, Sheet};
use super::sheet_layout::{Area, Projection, SheetLayout};
use crate::numeric::{multiples, round_step};
use crate::units::{Decimal, Length};

/// The least room between two lines of the grid, in letters.
const MIN_GRID_LETTERS: f32 = 7.0;

/// A round number of the user's units, in metres, that is at least `pixels` long at `scale`.
pub(super) fn round_length(pixels: f32, scale: f64) -> f64 {
    let unit = Length::unit().1;
    round_step(f64::from(pixels) / scale.abs() / unit) * unit
}

/// A length as a bare number, for an axis.
pub(super) fn axis_number(metres: f64) -> String {
    Decimal(Length(metres).value(), 1).to_string()
}

fn spacing(sheet: &Sheet, projection: Projection) -> f64 {
    round_length(MIN_GRID_LETTERS * sheet.layout.letter.x, projection.scale.x)
}

/// The coordinate and the pixel of each line of the grid that is on the map, along x and then along z.
fn grid_lines(sheet: &Sheet, projection: Projection) -> [Vec<(f64, f32)>; 2] {
    let map = sheet.layout.map;
    let [min, max] = [map.min, map.max].map(|corner| projection.to_metres(corner));
    [0, 1].map(|axis| {
        let coordinates = multiples(spacing(sheet, projection), min[axis], max[axis]);
        coordinates
            .map(|metres| (metres, projection.to_pixel(DVec2::splat(metres))[axis].floor() + 0.5))
            .collect()
    })
}

pub(super) fn draw_lines(sheet: &mut Sheet, projection: Projection) {
    let Area { min, max } = sheet.layout.map;
    let [columns, rows] = grid_lines(sheet, projection)
        .map(|lines| Vec::from_iter(lines.into_iter().map(|(_, pixel)| pixel)));
    if sheet.is_text() {
        // Whole lines of dots would hide the track, so only their crossings are drawn.

        let dot = Vec2::splat(sheet.pen());
        for corner in columns
            .iter()
            .flat_map(|x| rows.iter().map(|y| (Vec2::new(*x, *y) / dot).floor() * dot))
        {
            sheet.fill(Area { min: corner, max: corner + dot }.outline(), GRID);
        }
        return;
    }
    columns.iter().for_each(|x| sheet.line([min.with_x(*x), max.with_x(*x)], GRID, 1.0));
    rows.iter().for_each(|y| sheet.line([min.with_y(*y), max.with_y(*y)], GRID, 1.0));
}

/// Erases all that has been drawn outside the map, and numbers the grid there.
pub(super) fn draw_frame(sheet: &mut Sheet, projection: Projection) {
    let map = sheet.layout.map;
    let letter = sheet.layout.letter;
    let far = sheet.layout.size.as_vec2();
    for (min, max) in [
        (Vec2::ZERO, far.with_x(map.min.x)),
        (Vec2::ZERO, far.with_y(map.min.y)),
        (Vec2::X * map.max.x, far),
        (Vec2::Y * map.max.y, far),
    ] {
        sheet.erase(Area { min, max });
    }
    let gap = if sheet.is_text() { 0.0 } else { 0.15 * letter.y };
    if !sheet.is_text() {
        sheet.line(map.widened(Vec2::splat(-0.5)).outline(), FAINT_INK, 1.0);
    }
    let [columns, rows] = grid_lines(sheet, projection);
    // The last number on each axis makes way for the axis's name.
    for (metres, x) in columns.into_iter().filter(|(_, x)| *x < map.max.x - 4.0 * letter.x) {
        sheet.write_aligned(
            Vec2::new(x, map.min.y - gap),
            Vec2::new(0.5, 1.0),
            &axis_number(metres),
            FAINT_INK,
        );
    }
    let right_of_numbers = map.min.x - letter.x;
    for (metres, y) in rows.into_iter().filter(|(_, y)| *y < map.max.y - 1.5 * letter.y) {
        sheet.write_aligned(
            Vec2::new(right_of_numbers, y),
            Vec2::new(1.0, 0.5),
            &axis_number(metres),
            FAINT_INK,
        );
    }
    sheet.write_aligned(Vec2::new(map.max.x, map.min.y - gap), Vec2::ONE, "x", INK);
    sheet.write_aligned(Vec2::new(right_of_numbers, map.max.y), Vec2::ONE, "z", INK);
}

/// Draws a bar as long as a square of the grid is wide, in the map's bottom left corner.
pub(super) fn draw_scale_bar(sheet: &mut Sheet, placer: &mut LabelPlacer, projection: Projection) {
    let map = sheet.layout.map;
    let letter = sheet.layout.letter;
    let metres = spacing(sheet, projection);
    let text = Length(metres).to_string();
    let inset = if sheet.is_text() { 0.0 } else { letter.x };
    let corner = sheet.snap(Vec2::new(map.min.x + inset, map.max.y - letter.y - inset / 2.0));
    let start = corner + Vec2::new(0.5, letter.y * 0.7);
    let end = start + Vec2::X * (metres * projection.scale.x) as f32;
    let text_corner = corner.with_x(end.x + letter.x);
    let area = Area { min: corner, max: text_corner + sheet.text_size(&text) };
    if sheet.is_text() {
        sheet.erase(area);
    }
    placer.avoid_area(area);
    let tick = Vec2::NEG_Y * letter.y * 0.4;
    sheet.line([start + tick, start, end, end + tick], INK, 1.6);
    sheet.write(text_corner, &text, INK);
}

/// Marks north, which is up, in the map's top right corner.
pub(super) fn draw_north(sheet: &mut Sheet, placer: &mut LabelPlacer) {
    let SheetLayout { map, letter, .. } = sheet.layout;
    let corner = sheet.snap(Vec2::new(
        map.max.x - 3.0 * letter.x,
        map.min.y + if sheet.is_text() { 0.0 } else { letter.y / 2.0 },
    ));
    let text = format!("{CREST}N");
    placer.avoid_area(Area { min: corner, max: corner + sheet.text_size(&text) });
    sheet.write(corner, &text, INK);
}
