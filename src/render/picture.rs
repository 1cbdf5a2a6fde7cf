//! Pictures, their sizes, and their files.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use glam::Vec2;
use image::buffer::ConvertBuffer;
use image::codecs::jpeg::JpegEncoder;
use image::codecs::webp::WebPEncoder;
use rayon::prelude::*;

use crate::assets::Colour;
use crate::files::Signature;
use crate::i18n::tr;
use crate::limits::SizeLimit;

pub type Picture = image::RgbaImage;

/// Returns an opaque picture of one colour.
pub fn blank_picture(width: u32, height: u32, Colour([red, green, blue]): Colour) -> Picture {
    Picture::from_pixel(width, height, [red, green, blue, u8::MAX].into())
}

/// A picture's size in pixels. Neither side is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    pub const MAX_SIDE: u32 = SizeLimit::PictureSide.limit() as u32;

    /// Clamps each side to between 1 and `MAX_SIDE`.
    pub fn new(width: u32, height: u32) -> Self {
        let [width, height] = [width, height].map(|side| side.clamp(1, Self::MAX_SIDE));
        Self { width, height }
    }

    pub fn as_vec2(self) -> Vec2 {
        Vec2::new(self.width as f32, self.height as f32)
    }

    pub fn aspect(self) -> f32 {
        self.width as f32 / self.height as f32
    }
}

impl Size {
    /// The longest side of a poster, which is never in memory whole.
    pub const MAX_POSTER_SIDE: u32 = SizeLimit::PosterSide.limit() as u32;

    /// Reads a size such as `1280x720`, with no side over `max_side`.
    pub fn parse(text: &str, max_side: u32) -> Result<Self, PictureError> {
        let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| {
            Some([width.trim().parse::<u64>().ok()?, height.trim().parse().ok()?])
        });
        let sides = sides.ok_or(PictureError::NotASize)?;
        let is_within_limit = sides.iter().all(|side| (1..=u64::from(max_side)).contains(side));
        is_within_limit
            .then(|| Self { width: sides[0] as u32, height: sides[1] as u32 })
            .ok_or(PictureError::SideOutOfRange(max_side))
    }
}

impl FromStr for Size {
    type Err = PictureError;

    fn from_str(text: &str) -> Result<Self, PictureError> {
        Self::parse(text, Self::MAX_SIDE)
    }
}

impl Display for Size {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}x{}", self.width, self.height)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PictureFormat {
    Png,
    Jpeg,
    WebP,
}

impl PictureFormat {
    /// Chooses the format by the file's extension. No extension means PNG.
    pub fn from_path(file: &std::path::Path) -> Result<Self, PictureError> {
        match file
            .extension()
            .map(|extension| extension.to_string_lossy().to_lowercase())
            .as_deref()
        {
            None | Some("png") => Ok(Self::Png),
            Some("jpg" | "jpeg") => Ok(Self::Jpeg),
            Some("webp") => Ok(Self::WebP),
            _ => Err(PictureError::UnknownFormat),
        }
    }

    /// Returns the bytes of the file. WebP is lossless, and JPEG drops transparency.
    pub fn encode(self, picture: &Picture) -> Vec<u8> {
        const JPEG_QUALITY: u8 = 92;
        const RIFF_HEADER: usize = 8;
        let mut bytes = Vec::new();
        let result = match self {
            Self::Png => return png(picture, Signature::Picture),
            Self::Jpeg => {
                let opaque: image::RgbImage = picture.convert();
                opaque.write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, JPEG_QUALITY))
            }
            Self::WebP => picture.write_with_encoder(WebPEncoder::new_lossless(&mut bytes)),
        };
        result.expect("JPEG and WebP can encode a picture of any size that we allow");
        let signature = Signature::Picture.as_bytes();
        if self == Self::WebP {
            // The signature is one more RIFF chunk, which the size in the header must include.
            bytes.extend(
                Signature::CHUNK_TYPE.into_iter().chain((signature.len() as u32).to_le_bytes()),
            );
            let size = (bytes.len() + signature.len() - RIFF_HEADER) as u32;
            bytes[4..RIFF_HEADER].copy_from_slice(&size.to_le_bytes());
        }
        bytes.extend(signature);
        bytes
    }
}

pub fn png(picture: &Picture, signature: Signature) -> Vec<u8> {
    let pixels = picture.as_chunks::<4>().0;
    let is_opaque =
        pixels.iter().fold(u32::MAX, |all, pixel| all & u32::from_le_bytes(*pixel)) >> 24 == 255;
    let width = picture.width() as usize;
    let (colour, rows) = match is_opaque {
        true => (png::ColorType::Rgb, apply_up_filter::<3>(pixels, width)),
        false => (png::ColorType::Rgba, apply_up_filter::<4>(pixels, width)),
    };
    let write = || {
        let mut compressor = fdeflate::Compressor::new(Vec::with_capacity(rows.len()))?;
        compressor.write_data(&rows)?;
        // Reuse the rows' allocation for the file, as faulting in new pages is slow.
        let data = compressor.finish()?;
        let mut bytes = rows;
        bytes.clear();
        let mut encoder = png::Encoder::new(&mut bytes, picture.width(), picture.height());
        encoder.set_color(colour);
        let mut writer = encoder.write_header()?;
        writer.write_chunk(png::chunk::ChunkType(Signature::CHUNK_TYPE), signature.as_bytes())?;
        writer.write_chunk(png::chunk::IDAT, &data)?;
        drop(writer);
        Ok::<_, png::EncodingError>(bytes)
    };
    write().expect("a picture with both sides over 0 can be encoded to memory")
}

/// Applies PNG's Up filter to the first `CHANNELS` channels of each row, in parallel. The `png`
/// encoder would do this on one thread.
fn apply_up_filter<const CHANNELS: usize>(pixels: &[[u8; 4]], width: usize) -> Vec<u8> {
    const UP: u8 = 2;
    let stride = 1 + width * CHANNELS;
    let zero_row = vec![[0; 4]; width];
    let mut rows = vec![0; pixels.len() / width * stride];
    rows.par_chunks_mut(stride).enumerate().for_each(|(index, row)| {
        let row_at = |index: usize| &pixels[index * width..][..width];
        let above = index.checked_sub(1).map_or(&zero_row[..], row_at);
        row[0] = UP;
        for ((to, pixel), above) in
            row[1..].as_chunks_mut::<CHANNELS>().0.iter_mut().zip(row_at(index)).zip(above)
        {
            *to = std::array::from_fn(|channel| pixel[channel].wrapping_sub(above[channel]));
        }
    });
    rows
}

/// Divides colour by alpha, as an edge against a transparent background comes out blended with
/// black.
pub(super) fn unpremultiply(pixels: &mut [u8]) {
    let edges =
        pixels.as_chunks_mut::<4>().0.iter_mut().filter(|pixel| (1..u8::MAX).contains(&pixel[3]));
    for [red, green, blue, alpha] in edges {
        for value in [red, green, blue] {
            *value = (u32::from(*value) * 255 / u32::from(*alpha)).min(255) as u8;
        }
    }
}

/// What is wrong with a picture's size or its file's name.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum PictureError {
    #[error("write the size as WIDTHxHEIGHT, such as 1280x720")]
    NotASize,
    #[error("each side must be from 1 to the limit of {0} pixels")]
    SideOutOfRange(u32),
    #[error("{}", tr!("pictures are PNG, JPEG or WebP; end the name in .png, .jpg or .webp"))]
    UnknownFormat,
}
