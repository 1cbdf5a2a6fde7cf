//! Drawing lines, boxes and text on a finished picture.

use std::ops::Range;

use glam::{UVec2, Vec2};

use tiny_skia::{
    FillRule, LineCap, LineJoin, Mask, Paint, Path, PathBuilder, PixmapMut, Stroke, StrokeDash,
    Transform,
};

use super::picture::{Picture, Size};
use crate::assets::{Colour, Font};

/// A line of ordinary text is this fraction of the picture's height, but no fewer pixels than can be read.
const LINES_PER_PICTURE: u32 = 45;
const MIN_LINE_HEIGHT: u32 = 16;
/// The width of one of its letters, in sixteenths of the line's height.
const LETTER_SIXTEENTHS: u32 = 7;

pub struct Canvas<'a> {
    pub picture: &'a mut Picture,
    /// The size of the whole picture, of which `picture` may be only the band that starts at the row `top`.
    size: Size,
    top: u32,
    /// Whether the edges of lines and areas are blended. A picture that is shown as dots cannot have that.
    pub is_antialiased: bool,
}

#[derive(Clone, Copy)]
pub struct LineStyle {
    /// In pixels.
    pub width: f32,
    /// Whether the ends are cut off square, rather than rounded.
    pub has_butt_ends: bool,
    /// The pixels of each dash, and of each gap.
    pub dash: Option<f32>,
}

impl LineStyle {
    pub fn solid(width: f32) -> Self {
        Self { width, has_butt_ends: false, dash: None }
    }
}

fn path_through(points: impl IntoIterator<Item = Vec2>) -> Option<Path> {
    let mut path = PathBuilder::new();
    for Vec2 { x, y } in points {
        if path.is_empty() { path.move_to(x, y) } else { path.line_to(x, y) }
    }
    path.finish()
}

impl<'a> Canvas<'a> {
    pub const FOREGROUND: Colour = Colour([245, 245, 245]);
    pub const BACKGROUND: Colour = Colour([20, 22, 28]);

    pub fn new(picture: &'a mut Picture) -> Self {
        let (width, height) = picture.dimensions();
        Self::on_band(picture, Size { width, height }, 0)
    }

    /// A canvas of this `size`, which keeps only what falls on a `band` of its rows from `top` on.
    pub fn on_band(band: &'a mut Picture, size: Size, top: u32) -> Self {
        Self { picture: band, size, top, is_antialiased: true }
    }

    pub fn size(&self) -> Size {
        self.size
    }

    /// The width and the height of a letter of ordinary text in a picture of this height, in pixels.
    pub fn letter_size(picture_height: u32) -> UVec2 {
        let height = (picture_height / LINES_PER_PICTURE).max(MIN_LINE_HEIGHT);
        UVec2::new(height * LETTER_SIXTEENTHS / 16, height)
    }

    pub fn line_height(&self) -> u32 {
        Self::letter_size(self.size.height).y
    }

    /// The pixels to the em of ordinary text.
    fn text_size(&self) -> f32 {
        Self::letter_size(self.size.height).x as f32 / Font::Mono.width("0")
    }

    pub fn text_width(&self, text: &str) -> u32 {
        (Font::Mono.width(text) * self.text_size()).round() as u32
    }

    /// The part of some rows of the whole picture that is on the band.
    fn rows_on_band(&self, rows: Range<u32>) -> Range<u32> {
        rows.start.max(self.top)..rows.end.min(self.top + self.picture.height())
    }

    fn blend(&mut self, x: u32, y: u32, colour: Colour, opacity: f64) {
        if let Some(pixel) = self.picture.get_pixel_mut_checked(x, y - self.top) {
            let [red, green, blue] = Colour([pixel[0], pixel[1], pixel[2]]).mix(colour, opacity).0;
            pixel.0 = [red, green, blue, pixel[3].max((opacity * 255.0) as u8)];
        }
    }

    pub fn fill_rect(
        &mut self,
        [left, top]: [u32; 2],
        [width, height]: [u32; 2],
        colour: Colour,
        opacity: f64,
    ) {
        self.rows_on_band(top..top + height)
            .for_each(|y| (left..left + width).for_each(|x| self.blend(x, y, colour, opacity)));
    }

    /// Draws ordinary text, given its top left corner.
    pub fn draw_text(&mut self, [left, top]: [u32; 2], text: &str, colour: Colour) {
        let size = self.text_size();
        // A baseline on the edge of a pixel keeps small letters sharp.
        let baseline =
            (top as f32 + self.line_height() as f32 / 2.0 + Font::BASELINE * size).round();
        self.write(
            Font::Mono,
            text,
            size,
            Vec2::new(left as f32, baseline - Font::BASELINE * size),
            colour,
        );
    }

    /// Draws text with `size` pixels to the em. `start` is the middle of its left end.
    pub fn write(&mut self, font: Font, text: &str, size: f32, start: Vec2, colour: Colour) {
        font.note_missing_letters(text);
        let Some(outline) = font.outline(text, size, start.into()) else { return };
        let bounds = outline.bounds();
        let rows = self.rows_on_band(bounds.top() as u32..bounds.bottom().ceil() as u32);
        let columns = bounds.left() as u32..(bounds.right().ceil() as u32).min(self.size.width);
        let Some(mut mask) = Mask::new(columns.len() as u32, rows.len() as u32) else { return };
        mask.fill_path(
            &outline,
            FillRule::Winding,
            true,
            Transform::from_translate(-(columns.start as f32), -(rows.start as f32)),
        );
        for (y, coverages) in rows.zip(mask.data().chunks(columns.len())) {
            for (x, coverage) in
                columns.clone().zip(coverages).filter(|(_, coverage)| **coverage > 0)
            {
                self.blend(x, y, colour, f64::from(*coverage) / 255.0);
            }
        }
    }

    /// Draws a polyline through `points`, which are in pixels from the top left.
    pub fn stroke(&mut self, points: impl IntoIterator<Item = Vec2>, colour: Colour, width: f32) {
        self.stroke_with(points, colour, LineStyle::solid(width));
    }

    pub fn stroke_with(
        &mut self,
        points: impl IntoIterator<Item = Vec2>,
        colour: Colour,
        style: LineStyle,
    ) {
        let stroke = Stroke {
            width: style.width,
            line_cap: if style.has_butt_ends { LineCap::Butt } else { LineCap::Round },
            line_join: LineJoin::Bevel,
            dash: style.dash.and_then(|length| StrokeDash::new(vec![length; 2], 0.0)),
            ..Stroke::default()
        };
        let (paint, transform) = (self.paint(colour), self.transform());
        if let Some((mut pixels, path)) = self.pixels().zip(path_through(points)) {
            pixels.stroke_path(&path, &paint, &stroke, transform, None);
        }
    }

    pub fn fill_polygon(&mut self, corners: impl IntoIterator<Item = Vec2>, colour: Colour) {
        self.fill(path_through(corners), colour);
    }

    pub fn fill_circle(&mut self, centre: Vec2, radius: f32, colour: Colour) {
        self.fill(PathBuilder::from_circle(centre.x, centre.y, radius), colour);
    }

    fn fill(&mut self, path: Option<Path>, colour: Colour) {
        let (paint, transform) = (self.paint(colour), self.transform());
        if let Some((mut pixels, path)) = self.pixels().zip(path) {
            pixels.fill_path(&path, &paint, FillRule::EvenOdd, transform, None);
        }
    }

    fn transform(&self) -> Transform {
        Transform::from_translate(0.0, -(self.top as f32))
    }

    fn paint(&self, Colour([red, green, blue]): Colour) -> Paint<'static> {
        let mut paint = Paint { anti_alias: self.is_antialiased, ..Paint::default() };
        paint.set_color_rgba8(red, green, blue, u8::MAX);
        paint
    }

    fn pixels(&mut self) -> Option<PixmapMut<'_>> {
        let (columns, rows) = self.picture.dimensions();
        PixmapMut::from_bytes(self.picture, columns, rows)
    }
}

/// Whether ordinary text has `letter` in its own width.
pub fn has_glyph(letter: char) -> bool {
    Font::Mono.has_own(letter)
}

/// The closed outline of a diamond-shaped marker.
pub fn diamond(centre: Vec2, radius: f32) -> [Vec2; 5] {
    [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y, Vec2::X]
        .map(|direction| centre + direction * radius)
}
