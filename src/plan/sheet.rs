//! The surface that a plan is drawn on: pixels, or dots with a terminal's letters among them.

use glam::Vec2;

use super::palette::{FAINT_INK, GRID, INK, PAPER};
use super::sheet_layout::{Area, Medium, SheetLayout};
use crate::assets::Colour;
use crate::graphics::{CellLetter, Lettering};
use crate::render::{Canvas, LineStyle, Picture, blank_picture};

/// The height in pixels of the letters that go with lines of the usual width.
const USUAL_LETTER_HEIGHT: f32 = 16.0;
/// The marks of a crest and of a valley. In pixels they are drawn, larger than the font has them.
pub(super) const CREST: char = '▲';
pub(super) const VALLEY: char = '▼';

/// A finished plan.
pub struct Drawing {
    pub picture: Picture,
    /// The text of a plan that is shown in blocks or braille. Otherwise the picture has it.
    pub lettering: Lettering,
}

impl From<Picture> for Drawing {
    fn from(picture: Picture) -> Self {
        Self { picture, lettering: Lettering::new() }
    }
}

pub(super) struct Sheet {
    pub layout: SheetLayout,
    pub picture: Picture,
    lettering: Lettering,
}

impl Sheet {
    pub fn new(layout: &SheetLayout) -> Self {
        let picture = blank_picture(layout.size.width, layout.size.height, PAPER);
        Self { layout: *layout, picture, lettering: Lettering::new() }
    }

    pub fn is_text(&self) -> bool {
        self.layout.medium.is_text()
    }

    /// The width of a thin line, in pixels. Other widths and sizes are multiples of it.
    pub fn pen(&self) -> f32 {
        match self.layout.medium {
            Medium::Pixels => self.layout.letter.y / USUAL_LETTER_HEIGHT,
            Medium::Blocks(_) | Medium::Braille => 1.0,
        }
    }

    fn canvas(&mut self) -> Canvas<'_> {
        let mut canvas = Canvas::new(&mut self.picture);
        canvas.is_antialiased = !self.layout.medium.is_text();
        canvas
    }

    pub fn stroke(
        &mut self,
        points: impl IntoIterator<Item = Vec2>,
        colour: Colour,
        style: LineStyle,
    ) {
        // A width of 0 gives a line of single pixels, with no gaps and no doubles.
        let is_hairline = self.is_text() && style.width <= 1.0;
        let width = if is_hairline { 0.0 } else { style.width };
        self.canvas().stroke_with(points, colour, LineStyle { width, ..style });
    }

    /// Draws a line `pens` wide. In text, every such line is thin.
    pub fn line(&mut self, points: impl IntoIterator<Item = Vec2>, colour: Colour, pens: f32) {
        let width = self.pen() * if self.is_text() { 1.0 } else { pens };
        self.stroke(points, colour, LineStyle::solid(width));
    }

    /// Draws a thin, dashed line.
    pub fn dashes(&mut self, points: impl IntoIterator<Item = Vec2>, colour: Colour) {
        let [width, dash] =
            if self.is_text() { [1.0, 2.0] } else { [1.6, 6.0] }.map(|pens| pens * self.pen());
        self.stroke(points, colour, LineStyle { width, has_butt_ends: true, dash: Some(dash) });
    }

    /// Tints an area. Braille has no tints.
    pub fn tint(&mut self, corners: impl IntoIterator<Item = Vec2>, colour: Colour) {
        if self.layout.medium != Medium::Braille {
            self.fill(corners, colour);
        }
    }

    pub fn fill(&mut self, corners: impl IntoIterator<Item = Vec2>, colour: Colour) {
        self.canvas().fill_polygon(corners, colour);
    }

    pub fn erase(&mut self, area: Area) {
        self.fill(area.outline(), PAPER);
    }

    pub fn text_size(&self, text: &str) -> Vec2 {
        self.layout.letter * Vec2::new(text.chars().count() as f32, 1.0)
    }

    /// The nearest place to `corner` at which text can start.
    pub fn snap(&self, corner: Vec2) -> Vec2 {
        let step = if self.is_text() { self.layout.letter } else { Vec2::ONE };
        (corner / step).round() * step
    }

    /// Writes `text` with its top left at `corner`.
    pub fn write(&mut self, corner: Vec2, text: &str, colour: Colour) {
        let letter = self.layout.letter;
        let start = self.snap(corner);
        for (index, symbol) in text.chars().enumerate() {
            let corner = start + Vec2::X * letter.x * index as f32;
            if corner.min_element() < 0.0 {
                continue;
            }
            if self.is_text() {
                let cell = (corner / letter).as_uvec2();
                self.erase(Area { min: corner, max: corner + letter });
                self.lettering.insert((cell.y, cell.x), CellLetter { symbol, colour: colour.0 });
            } else if [CREST, VALLEY].contains(&symbol) {
                let flip = Vec2::new(1.0, if symbol == CREST { 1.0 } else { -1.0 });
                let triangle =
                    [Vec2::new(0.0, -0.42), Vec2::new(0.42, 0.42), Vec2::new(-0.42, 0.42)];
                self.fill(
                    triangle.map(|point| corner + letter / 2.0 + point * flip * letter.x),
                    colour,
                );
            } else {
                self.canvas().draw_text(corner.as_uvec2().to_array(), &symbol.to_string(), colour);
            }
        }
    }

    /// Writes `text` so that the point of it at `alignment`, from 0 to 1 each way, is at `point`.
    pub fn write_aligned(&mut self, point: Vec2, alignment: Vec2, text: &str, colour: Colour) {
        self.write(point - self.text_size(text) * alignment, text, colour);
    }

    pub fn finish(mut self) -> Drawing {
        if let Medium::Blocks(cell) = self.layout.medium
            && cell.y > 2
        {
            // A block is about two pixels high. Their mean would be pale, so the darker stands for both.
            for (x, y) in (0..self.picture.height() / 2)
                .flat_map(|pair| (0..self.layout.size.width).map(move |x| (x, 2 * pair)))
            {
                let [upper, lower] = [y, y + 1].map(|y| self.picture[(x, y)]);
                let darker = std::cmp::min_by_key(upper, lower, |pixel| {
                    pixel.0.map(u32::from).iter().sum::<u32>()
                });
                self.picture[(x, y)] = darker;
                self.picture[(x, y + 1)] = darker;
            }
        }
        if self.layout.medium == Medium::Braille {
            // A braille cell takes the colour of its most opaque dot.
            for pixel in self.picture.pixels_mut() {
                let (Colour([red, green, blue]), alpha) =
                    match Colour([pixel[0], pixel[1], pixel[2]]) {
                        PAPER => (PAPER, 0),
                        GRID | FAINT_INK => (FAINT_INK, 60),
                        INK => (INK, 120),
                        other => (other, u8::MAX),
                    };
                pixel.0 = [red, green, blue, alpha];
            }
        }
        Drawing { picture: self.picture, lettering: self.lettering }
    }
}
