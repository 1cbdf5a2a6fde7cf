//! The editor's marks on the map: the handle, the pointer, an outline that is being drawn, and the ruler.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3Swizzles};

use super::labels::{Label, LabelPlacer};
use super::palette::{MARK, PAPER};
use super::request::PlanMarks;
use super::sheet::Sheet;
use super::sheet_layout::{Area, Projection};
use crate::units::Length;

/// The radius of the ring round the handle and the pointer, in pens.
const RING_RADIUS: f32 = 9.0;
const RING_SIDES: usize = 24;

/// Draws a ring round `centre`, or else, in text, `symbol` on it.
fn draw_ring(sheet: &mut Sheet, placer: &mut LabelPlacer, centre: Vec2, pens: f32, symbol: char) {
    if sheet.is_text() {
        return placer.put_symbol(sheet, centre, symbol, MARK);
    }
    let radius = pens * sheet.pen();
    let ring = (0..=RING_SIDES)
        .map(|side| centre + Vec2::from_angle(TAU * side as f32 / RING_SIDES as f32) * radius);
    sheet.line(ring.clone(), PAPER, 4.5);
    sheet.line(ring, MARK, 2.2);
    placer.avoid_line(&[centre; 2], radius);
}

/// Draws the marks, and returns the ruler's label.
pub(super) fn draw(
    sheet: &mut Sheet,
    placer: &mut LabelPlacer,
    marks: &PlanMarks,
    projection: Projection,
) -> Vec<Label> {
    let mut labels = Vec::new();
    let outline = Vec::from_iter(
        marks.corners.iter().chain(&marks.pointer).map(|place| projection.to_pixel(*place)),
    );
    sheet.line(outline.iter().copied(), MARK, 2.0);
    placer.avoid_line(&outline, 0.0);
    if let [first, _, .., last] = outline[..] {
        sheet.dashes([last, first], MARK);
    } else if let ([first, last], None) = (&outline[..], marks.ruler) {
        // Two corners will make a rectangle.
        sheet.dashes(Area { min: *first, max: *last }.outline(), MARK);
    }
    for corner in &outline[..marks.corners.len()] {
        draw_ring(sheet, placer, *corner, 2.0, 'x');
    }
    if let Some([from, to]) = marks.ruler {
        let ends = [from, to].map(|end| projection.to_pixel(end));
        sheet.dashes(ends, MARK);
        placer.avoid_line(&ends, 0.0);
        ends.into_iter().for_each(|end| draw_ring(sheet, placer, end, 2.0, 'x'));
        let anchors = [0.5, 0.35, 0.65, 0.2, 0.8, 0.0, 1.0]
            .map(|fraction| ends[0].lerp(ends[1], fraction))
            .into();
        labels.push(Label {
            texts: vec![Length(from.distance(to)).to_string()],
            colour: MARK,
            anchors,
        });
    }
    if let Some(handle) = marks.handle {
        draw_ring(sheet, placer, projection.to_pixel(handle.xz()), RING_RADIUS, '●');
    }
    if let Some(pointer) = marks.pointer.map(|place| projection.to_pixel(place)) {
        for arm in [Vec2::X, Vec2::Y].map(|axis| axis * 1.6 * RING_RADIUS * sheet.pen()) {
            if !sheet.is_text() {
                sheet.line([pointer - arm, pointer + arm], MARK, 1.0);
            }
        }
        draw_ring(sheet, placer, pointer, RING_RADIUS, '+');
    }
    labels
}
