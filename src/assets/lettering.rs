//! The picture on a sign.

use std::sync::LazyLock;

use image::RgbaImage;
use tiny_skia::{FillRule, Mask, PathBuilder, Transform};
use ttf_parser::{Face, OutlineBuilder};

use super::colour::Colour;
use super::texture::{Alpha, Texture, TextureStyle, Wrap};

const HEIGHT_PIXELS: u32 = 64;
const MAX_WIDTH_PIXELS: u32 = 1024;
/// The greatest fractions of a sign's width and height that its line of text takes.
const TEXT_WIDTH_FRACTION: f32 = 0.9;
const TEXT_HEIGHT_FRACTION: f32 = 0.8;
/// A board whose channels average more than this has dark letters.
const MIN_LIGHT_BOARD: u32 = 170;
const LIGHT_LETTERS: Colour = Colour([255, 244, 214]);
const DARK_LETTERS: Colour = Colour([30, 26, 24]);

static FONT: LazyLock<Face<'static>> =
    LazyLock::new(|| Face::parse(dejavu::sans::bold(), 0).expect("the built-in font is valid"));

/// The first letter of `text` that a sign cannot show.
pub fn missing_letter(text: &str) -> Option<char> {
    text.chars().find(|letter| FONT.glyph_index(*letter).is_none())
}

/// The outlines of a line of letters, in the font's units.
#[derive(Default)]
struct Outlines {
    path: PathBuilder,
    /// Where the next letter starts.
    advance: f32,
}

impl OutlineBuilder for Outlines {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.advance + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.advance + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.advance + x1, y1, self.advance + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(self.advance + x1, y1, self.advance + x2, y2, self.advance + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

/// A board that is `aspect` times as wide as it is high, with `text` in its middle. Light letters glow.
pub(super) fn sign_texture(text: &str, aspect: f32, board: Colour) -> Texture {
    let width = ((HEIGHT_PIXELS as f32 * aspect) as u32).clamp(1, MAX_WIDTH_PIXELS);
    let mut outlines = Outlines::default();
    for glyph in text.chars().map(|letter| FONT.glyph_index(letter).unwrap_or_default()) {
        FONT.outline_glyph(glyph, &mut outlines);
        outlines.advance += f32::from(FONT.glyph_hor_advance(glyph).unwrap_or(0));
    }
    let [across, down] = [width, HEIGHT_PIXELS].map(|pixels| pixels as f32);
    let scale = (across * TEXT_WIDTH_FRACTION / outlines.advance)
        .min(down * TEXT_HEIGHT_FRACTION / f32::from(FONT.height()));
    let middle = f32::from(FONT.ascender() + FONT.descender()) / 2.0;
    let centred = Transform::from_row(
        scale,
        0.0,
        0.0,
        -scale,
        (across - outlines.advance * scale) / 2.0,
        down / 2.0 + middle * scale,
    );
    let mut mask = Mask::new(width, HEIGHT_PIXELS).expect("the size is above 0");
    if let Some(path) = outlines.path.finish() {
        mask.fill_path(&path, FillRule::Winding, true, centred);
    }
    let is_light = board.0.map(u32::from).iter().sum::<u32>() > 3 * MIN_LIGHT_BOARD;
    let texel_for: [[u8; 4]; 256] = std::array::from_fn(|coverage| {
        let [red, green, blue] = board
            .mix(if is_light { DARK_LETTERS } else { LIGHT_LETTERS }, coverage as f64 / 255.0)
            .0;
        [red, green, blue, if is_light { 0 } else { coverage as u8 }]
    });
    let texels =
        Vec::from_iter(mask.data().iter().map(|coverage| texel_for[usize::from(*coverage)]));
    Texture::drawn(
        RgbaImage::from_raw(width, HEIGHT_PIXELS, texels.into_flattened())
            .expect("it has the mask's size"),
        TextureStyle { wrap: [Wrap::Clamp; 2], is_sharp: false, alpha: Alpha::Glow },
    )
}
