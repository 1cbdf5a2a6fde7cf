//! Words and legends drawn onto a finished picture.

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};

use super::Picture;
use crate::mesh::HeatMap;
use crate::theme::Colour;

const INK: Colour = Colour([245, 245, 245]);
const PAPER: Colour = Colour([20, 22, 28]);

struct Pen<'a> {
    picture: &'a mut Picture,
    size: RasterHeight,
}

impl<'a> Pen<'a> {
    fn new(picture: &'a mut Picture) -> Self {
        let size = match picture.height() {
            0..900 => RasterHeight::Size16,
            900..1600 => RasterHeight::Size24,
            _ => RasterHeight::Size32,
        };
        Self { picture, size }
    }

    fn line_height(&self) -> u32 {
        self.size.val() as u32
    }

    fn width(&self, text: &str) -> u32 {
        (text.chars().count() * get_raster_width(FontWeight::Regular, self.size)) as u32
    }

    fn blend(&mut self, x: u32, y: u32, colour: Colour, fraction: f64) {
        if let Some(pixel) = self.picture.get_pixel_mut_checked(x, y) {
            let [red, green, blue] = Colour([pixel[0], pixel[1], pixel[2]]).mix(colour, fraction).0;
            pixel.0 = [red, green, blue, pixel[3].max((fraction * 255.0) as u8)];
        }
    }

    fn fill(
        &mut self,
        [left, top]: [u32; 2],
        [width, height]: [u32; 2],
        colour: Colour,
        fraction: f64,
    ) {
        (top..top + height)
            .for_each(|y| (left..left + width).for_each(|x| self.blend(x, y, colour, fraction)));
    }

    fn write(&mut self, [mut left, top]: [u32; 2], text: &str) {
        let glyph =
            |letter: char, size: RasterHeight| get_raster(letter, FontWeight::Regular, size);
        for letter in text.chars() {
            let Some(glyph) = glyph(letter, self.size).or(glyph('?', self.size)) else { continue };
            for (y, row) in (top..).zip(glyph.rows()) {
                (left..)
                    .zip(row)
                    .for_each(|(x, ink)| self.blend(x, y, INK, f64::from(*ink) / 255.0));
            }
            left += glyph.width() as u32;
        }
    }
}

/// The scale of a heat map, in the bottom left corner. A picture too small for it goes without.
pub fn add_legend(picture: &mut Picture, map: &HeatMap) {
    let mut pen = Pen::new(picture);
    let (line, gap) = (pen.line_height(), pen.line_height() / 2);
    let (width, height) = (line * 14, line * 3);
    let Some(top) = pen
        .picture
        .height()
        .checked_sub(height + 2 * line)
        .filter(|_| pen.picture.width() > width + 2 * line)
    else {
        return;
    };
    pen.fill([gap, top + gap], [width + line, height + line], PAPER, 0.8);
    pen.write([line, top + line - 2], &map.heat.title());
    for x in 0..width {
        pen.fill(
            [line + x, top + 2 * line + 2],
            [1, line - 4],
            HeatMap::scale(f64::from(x) / f64::from(width - 1)),
            1.0,
        );
    }
    for halves in 0..=2 {
        let label = map
            .heat
            .label(map.range.min + (map.range.max - map.range.min) * f64::from(halves) / 2.0);
        pen.write(
            [line + width.saturating_sub(pen.width(&label)) * halves / 2, top + 3 * line + 2],
            &label,
        );
    }
}

/// A line of text in the top left corner.
pub fn add_caption(picture: &mut Picture, text: &str) {
    let mut pen = Pen::new(picture);
    pen.fill([0, 0], [pen.width(text) + 10, pen.line_height() + 4], PAPER, 0.75);
    pen.write([5, 2], text);
}
