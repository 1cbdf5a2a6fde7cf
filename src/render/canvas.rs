//! Drawing lines, boxes and text on a finished picture.

use glam::{UVec2, Vec2};
use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};
use tiny_skia::{
    FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, PixmapMut, Stroke, StrokeDash, Transform,
};

use super::picture::Picture;
use crate::assets::Colour;

pub struct Canvas<'a> {
    pub picture: &'a mut Picture,
    font_size: RasterHeight,
    weight: FontWeight,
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

fn font_size_for(picture_height: u32) -> RasterHeight {
    match picture_height {
        0..900 => RasterHeight::Size16,
        900..1600 => RasterHeight::Size24,
        _ => RasterHeight::Size32,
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

    /// Chooses the font size by the picture's height.
    pub fn new(picture: &'a mut Picture) -> Self {
        let font_size = font_size_for(picture.height());
        Self { picture, font_size, weight: FontWeight::Regular, is_antialiased: true }
    }

    /// The width and the height of a letter in a picture of this height, in pixels.
    pub fn letter_size(picture_height: u32) -> UVec2 {
        let size = font_size_for(picture_height);
        UVec2::new(get_raster_width(FontWeight::Regular, size) as u32, size.val() as u32)
    }

    /// Switches to a bold, larger font.
    pub fn use_headline_font(&mut self) {
        let size =
            if self.picture.height() < 400 { RasterHeight::Size24 } else { RasterHeight::Size32 };
        self.font_size = size;
        self.weight = FontWeight::Bold;
    }

    pub fn line_height(&self) -> u32 {
        self.font_size.val() as u32
    }

    pub fn text_width(&self, text: &str) -> u32 {
        (text.chars().count() * get_raster_width(self.weight, self.font_size)) as u32
    }

    fn blend(&mut self, x: u32, y: u32, colour: Colour, opacity: f64) {
        if let Some(pixel) = self.picture.get_pixel_mut_checked(x, y) {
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
        (top..top + height)
            .for_each(|y| (left..left + width).for_each(|x| self.blend(x, y, colour, opacity)));
    }

    pub fn draw_text(&mut self, [mut left, top]: [u32; 2], text: &str, colour: Colour) {
        let weight = self.weight;
        let glyph = |letter: char, size: RasterHeight| get_raster(letter, weight, size);
        for letter in text.chars() {
            let Some(glyph) = glyph(letter, self.font_size).or(glyph('?', self.font_size)) else {
                continue;
            };
            for (y, row) in (top..).zip(glyph.rows()) {
                for (x, coverage) in (left..).zip(row).filter(|(_, coverage)| **coverage > 0) {
                    self.blend(x, y, colour, f64::from(*coverage) / 255.0);
                }
            }
            left += glyph.width() as u32;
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
        let paint = self.paint(colour);
        if let Some((mut pixels, path)) = self.pixels().zip(path_through(points)) {
            pixels.stroke_path(&path, &paint, &stroke, Transform::identity(), None);
        }
    }

    pub fn fill_polygon(&mut self, corners: impl IntoIterator<Item = Vec2>, colour: Colour) {
        let paint = self.paint(colour);
        if let Some((mut pixels, path)) = self.pixels().zip(path_through(corners)) {
            pixels.fill_path(&path, &paint, FillRule::EvenOdd, Transform::identity(), None);
        }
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

/// Whether the built-in font has a glyph for `letter`.
pub fn has_glyph(letter: char) -> bool {
    get_raster(letter, FontWeight::Regular, RasterHeight::Size16).is_some()
}

/// The closed outline of a diamond-shaped marker.
pub fn diamond(centre: Vec2, radius: f32) -> [Vec2; 5] {
    [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y, Vec2::X]
        .map(|direction| centre + direction * radius)
}
