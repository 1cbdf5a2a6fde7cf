//! Placing labels where they cover neither track nor each other. The most important is placed first.

use glam::{IVec2, Vec2};

use super::palette::FAINT_INK;
use super::sheet::Sheet;
use super::sheet_layout::{Area, SheetLayout};
use crate::assets::Colour;

/// The distances from its anchor at which a label is tried, in lines of text.
const REACHES_IN_PIXELS: [f32; 6] = [0.55, 1.0, 1.6, 2.3, 3.2, 4.4];
/// The reaches in blocks and braille, where a leader would be taken for track.
const REACHES_IN_TEXT: [f32; 2] = [0.4, 0.9];
/// The directions in which a label is tried, in degrees from +x towards +y.
const DIRECTIONS: [f32; 12] =
    [-90.0, 90.0, 0.0, 180.0, -60.0, -120.0, 60.0, 120.0, -30.0, -150.0, 30.0, 150.0];
/// A plan in pixels keeps track of what is taken in squares of this fraction of a line's height.
const SQUARE_FRACTION: f32 = 0.25;

#[derive(Clone)]
pub(super) struct Label {
    /// The ways to word it, best first.
    pub texts: Vec<String>,
    pub colour: Colour,
    /// The pixels that it may point at, best first.
    pub anchors: Vec<Vec2>,
}

impl Label {
    pub fn new(text: String, colour: Colour, anchor: Vec2) -> Self {
        Self { texts: vec![text], colour, anchors: vec![anchor] }
    }
}

/// What takes a square of the sheet. A leader may cross a line, but not text.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Occupant {
    Nothing,
    Line,
    Text,
}

pub(super) struct LabelPlacer {
    area: Area,
    square: Vec2,
    columns: i32,
    occupants: Vec<Occupant>,
}

impl LabelPlacer {
    /// Labels stay within `area`.
    pub fn new(layout: &SheetLayout, area: Area) -> Self {
        let square = match layout.medium.is_text() {
            true => layout.letter,
            false => Vec2::splat(layout.letter.y * SQUARE_FRACTION),
        };
        let count = (layout.size.as_vec2() / square).ceil().as_ivec2();
        let occupants = vec![Occupant::Nothing; count.element_product() as usize];
        Self { area, square, columns: count.x, occupants }
    }

    /// The indices of the squares that `area` covers, within the placer's own.
    fn squares(&self, area: Area) -> impl Iterator<Item = usize> + use<> {
        let first = (area.min.max(self.area.min) / self.square).floor().as_ivec2();
        let end = (area.max.min(self.area.max) / self.square).ceil().as_ivec2();
        let end = end.min(IVec2::new(self.columns, self.occupants.len() as i32 / self.columns));
        let columns = self.columns;
        (first.y..end.y)
            .flat_map(move |y| (first.x..end.x).map(move |x| (y * columns + x) as usize))
    }

    /// The indices of the squares within `radius` of a line. Only what is in the placer's area counts.
    fn squares_along(&self, [from, to]: [Vec2; 2], radius: f32) -> Vec<usize> {
        let longest = self.area.size().length() * 4.0;
        let steps =
            (2.0 * from.distance(to).min(longest) / self.square.min_element()).ceil().max(1.0);
        let points = (0..=steps as usize).map(|step| from.lerp(to, step as f32 / steps));
        let reach = Vec2::splat(radius.max(0.01));
        points
            .flat_map(|point| self.squares(Area { min: point - reach, max: point + reach }))
            .collect()
    }

    fn take(&mut self, squares: impl IntoIterator<Item = usize>, occupant: Occupant) {
        for square in squares {
            if occupant > self.occupants[square] {
                self.occupants[square] = occupant;
            }
        }
    }

    /// Keeps labels `radius` pixels off a polyline.
    pub fn avoid_line(&mut self, points: &[Vec2], radius: f32) {
        for ends in points.array_windows() {
            self.take(self.squares_along(*ends, radius), Occupant::Line);
        }
    }

    /// Keeps labels and their leaders out of an area.
    pub fn avoid_area(&mut self, area: Area) {
        self.take(self.squares(area), Occupant::Text);
    }

    /// The place for text of this `size` at `reach` pixels from `anchor`, and the end of its leader.
    fn find_place(
        &self,
        sheet: &Sheet,
        anchor: Vec2,
        reach: f32,
        size: Vec2,
    ) -> Option<(Area, Vec2)> {
        DIRECTIONS.into_iter().find_map(|degrees| {
            let direction = Vec2::from_angle(degrees.to_radians());
            let end = anchor + direction * reach;
            let to_centre = (direction * 2.0).round().clamp(Vec2::NEG_ONE, Vec2::ONE) * size / 2.0;
            let min = sheet.snap(end + to_centre - size / 2.0);
            let area = Area { min, max: min + size };
            let is_under = |square: usize, occupant: Occupant| self.occupants[square] < occupant;
            let is_free = self.area.contains(area.min)
                && self.area.contains(area.max)
                && self.squares(area).all(|square| is_under(square, Occupant::Line))
                && (sheet.is_text()
                    || self
                        .squares_along([anchor, end], 0.0)
                        .into_iter()
                        .all(|square| is_under(square, Occupant::Text)));
            is_free.then_some((area, end))
        })
    }

    /// Writes a label at the nearest free place, if there is one.
    fn place(&mut self, sheet: &mut Sheet, label: &Label) -> Option<()> {
        let letter = sheet.layout.letter;
        let reaches: &[f32] = if sheet.is_text() { &REACHES_IN_TEXT } else { &REACHES_IN_PIXELS };
        let anchors = label.anchors.iter().filter(|anchor| self.area.contains(**anchor));
        let (text, anchor, (area, end)) = label.texts.iter().find_map(|text| {
            reaches.iter().find_map(|lines| {
                anchors.clone().find_map(|anchor| {
                    Some((
                        text,
                        *anchor,
                        self.find_place(sheet, *anchor, lines * letter.y, sheet.text_size(text))?,
                    ))
                })
            })
        })?;
        if !sheet.is_text() {
            sheet.line([anchor, end], FAINT_INK, 0.8);
            self.avoid_line(&[anchor, end], 0.0);
        }
        sheet.write(area.min, text, label.colour);
        self.avoid_area(area.widened(Vec2::X * letter.x));
        Some(())
    }

    /// Writes one letter in the cell that has `pixel`, and keeps labels off it.
    pub fn put_symbol(&mut self, sheet: &mut Sheet, pixel: Vec2, symbol: char, colour: Colour) {
        if self.area.contains(pixel) {
            let min = (pixel / self.square).floor() * self.square;
            sheet.write(min, &symbol.to_string(), colour);
            self.avoid_area(Area { min, max: min + self.square });
        }
    }

    /// Writes as many of `labels` as there is room for, in order.
    pub fn place_all(&mut self, sheet: &mut Sheet, labels: Vec<Label>) {
        for label in &labels {
            self.place(sheet, label);
        }
    }
}
