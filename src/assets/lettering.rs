//! The picture on a sign.

use image::RgbaImage;
use tiny_skia::{FillRule, Mask, Transform};

use super::colour::Colour;
use super::font::Font;
use super::texture::{Alpha, Texture, TextureStyle, Wrap};

const HEIGHT_PIXELS: u32 = 64;
const MAX_WIDTH_PIXELS: u32 = 1024;
/// The greatest fractions of a sign's width and height that its line of text takes.
const TEXT_WIDTH_FRACTION: f32 = 0.9;
const TEXT_HEIGHT_FRACTION: f32 = 0.7;
/// A board whose channels average more than this has dark letters.
const MIN_LIGHT_BOARD: u32 = 170;
const LIGHT_LETTERS: Colour = Colour([255, 244, 214]);
const DARK_LETTERS: Colour = Colour([30, 26, 24]);

/// A board that is `aspect` times as wide as it is high, with `text` in its middle. Light letters glow.
pub(super) fn sign_texture(text: &str, aspect: f32, board: Colour) -> Texture {
    let width = ((HEIGHT_PIXELS as f32 * aspect) as u32).clamp(1, MAX_WIDTH_PIXELS);
    let [across, down] = [width, HEIGHT_PIXELS].map(|pixels| pixels as f32);
    let em =
        (across * TEXT_WIDTH_FRACTION / Font::Bold.width(text)).min(down * TEXT_HEIGHT_FRACTION);
    let mut mask = Mask::new(width, HEIGHT_PIXELS).expect("the size is above 0");
    if let Some(path) =
        Font::Bold.outline(text, em, [(across - Font::Bold.width(text) * em) / 2.0, down / 2.0])
    {
        mask.fill_path(&path, FillRule::Winding, true, Transform::identity());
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
