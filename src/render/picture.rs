//! Pictures, their sizes, and PNG.

use crate::limits::Cap;
use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use rayon::prelude::*;

pub type Picture = image::RgbaImage;

/// In pixels; neither side is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    pub const LONGEST_SIDE: u32 = Cap::PictureSide.limit() as u32;

    /// Sides out of range are brought into it.
    pub fn new(width: u32, height: u32) -> Self {
        let [width, height] = [width, height].map(|side| side.clamp(1, Self::LONGEST_SIDE));
        Self { width, height }
    }

    pub fn aspect(self) -> f32 {
        self.width as f32 / self.height as f32
    }
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| {
            Some([width.trim().parse::<u64>().ok()?, height.trim().parse().ok()?])
        });
        let sides = sides.ok_or("write the size as WIDTHxHEIGHT, such as 1280x720")?;
        if sides.iter().all(|side| (1..=u64::from(Self::LONGEST_SIDE)).contains(side)) {
            Ok(Self::new(sides[0] as u32, sides[1] as u32))
        } else {
            Err(format!("each side must be from 1 to the limit of {} pixels", Self::LONGEST_SIDE))
        }
    }
}

impl Display for Size {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}x{}", self.width, self.height)
    }
}

pub fn png(picture: &Picture) -> Vec<u8> {
    let pixels = picture.as_chunks::<4>().0;
    let is_opaque =
        pixels.iter().fold(u32::MAX, |all, pixel| all & u32::from_le_bytes(*pixel)) >> 24 == 255;
    let opaque: Vec<[u8; 3]> = if is_opaque {
        pixels.par_iter().map(|&[red, green, blue, _]| [red, green, blue]).collect()
    } else {
        Vec::new()
    };
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, picture.width(), picture.height());
    encoder.set_color(if is_opaque { png::ColorType::Rgb } else { png::ColorType::Rgba });
    encoder.set_compression(png::Compression::Fast);
    encoder.set_filter(png::Filter::Paeth);
    let samples = if is_opaque { opaque.as_flattened() } else { picture.as_raw() };
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(samples))
        .expect("a picture with both sides over 0 can be encoded to memory");
    bytes
}

/// An edge against nothing comes out blended with black; this gives it its own colour back.
pub(super) fn unblend(pixels: &mut [u8]) {
    let edges =
        pixels.as_chunks_mut::<4>().0.iter_mut().filter(|pixel| (1..u8::MAX).contains(&pixel[3]));
    for [red, green, blue, alpha] in edges {
        for value in [red, green, blue] {
            *value = (u32::from(*value) * 255 / u32::from(*alpha)).min(255) as u8;
        }
    }
}
