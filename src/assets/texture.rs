//! A picture that is laid on a surface: how it is stored, and how it is sampled.

use std::io::Cursor;
use std::sync::OnceLock;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use glam::{IVec2, UVec2, Vec2, Vec4};
use image::codecs::jpeg::JpegEncoder;
use image::imageops::FilterType;
use image::{DynamicImage, ImageFormat, Rgba, RgbaImage};
use serde::Deserialize;

use super::colour::{linear_to_srgb, srgb_to_linear};
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::limits::SizeLimit;

/// The bytes of a picture on each line of a file.
const BYTES_PER_LINE: usize = 300;
/// An opaque picture whose PNG has more bytes than this for each pixel is a photograph, and is stored as a JPEG.
const MAX_PNG_BYTES_PER_PIXEL: f64 = 0.5;
/// A PNG of this many bytes is kept, however many that is for each pixel.
const SMALL_PNG_BYTES: f64 = 50_000.0;
const JPEG_QUALITY: u8 = 88;

/// What lies beyond a texture's edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
pub enum Wrap {
    #[default]
    Repeat,
    Mirror,
    Clamp,
}

/// What a texture's fourth channel means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
pub enum Alpha {
    #[default]
    Ignored,
    /// The surface has a hole wherever the channel is under this.
    CutOut(u8),
    Glow,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TextureStyle {
    /// Across and down.
    pub wrap: [Wrap; 2],
    /// Whether the pixels show as squares from close by.
    pub is_sharp: bool,
    pub alpha: Alpha,
}

pub struct Texture {
    pub style: TextureStyle,
    /// A PNG or a JPEG. That of a drawn picture is made when it is first needed.
    file: OnceLock<Vec<u8>>,
    pub picture: RgbaImage,
    mipmaps: OnceLock<Vec<RgbaImage>>,
}

impl PartialEq for Texture {
    fn eq(&self, other: &Self) -> bool {
        self.style == other.style && self.file() == other.file()
    }
}

impl std::fmt::Debug for Texture {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "Texture({}, {:?})", self.size(), self.style)
    }
}

impl Wrap {
    #[inline(always)]
    fn apply(self, texel: i32, size: i32) -> i32 {
        match self {
            _ if (0..size).contains(&texel) => texel,
            Self::Repeat => texel.rem_euclid(size),
            Self::Mirror => {
                (texel.rem_euclid(2 * size)).min(2 * size - 1 - texel.rem_euclid(2 * size))
            }
            Self::Clamp => texel.clamp(0, size - 1),
        }
    }
}

fn png_of(picture: &DynamicImage) -> Vec<u8> {
    let mut file = Vec::new();
    picture
        .write_to(Cursor::new(&mut file), ImageFormat::Png)
        .expect("writing to memory cannot fail");
    file
}

/// A picture of half the size, averaged in linear light.
fn halved(picture: &RgbaImage) -> RgbaImage {
    let (width, height) = picture.dimensions();
    RgbaImage::from_fn((width / 2).max(1), (height / 2).max(1), |x, y| {
        let four = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[right, down]| {
            picture.get_pixel((2 * x + right).min(width - 1), (2 * y + down).min(height - 1))
        });
        if four.iter().all(|pixel| *pixel == four[0]) {
            return *four[0];
        }
        let colour = |channel: usize| {
            linear_to_srgb(
                four.iter().map(|pixel| srgb_to_linear(pixel[channel])).sum::<f32>() / 4.0,
            )
        };
        Rgba([
            colour(0),
            colour(1),
            colour(2),
            (four.iter().map(|pixel| u32::from(pixel[3])).sum::<u32>() / 4) as u8,
        ])
    })
}

impl Texture {
    /// A texture of `picture`, made small enough to have `max_side` pixels each way.
    pub fn new(mut picture: DynamicImage, max_side: u32, style: TextureStyle) -> Self {
        if style.alpha == Alpha::Ignored {
            picture = picture.into_rgb8().into();
        }
        if picture.width().max(picture.height()) > max_side {
            picture = picture.resize(max_side, max_side, FilterType::Triangle);
        }
        let picture =
            if style.alpha == Alpha::Ignored { picture } else { picture.into_rgba8().into() };
        let mut file = png_of(&picture);
        let max_bytes = SMALL_PNG_BYTES
            .max(MAX_PNG_BYTES_PER_PIXEL * f64::from(picture.width() * picture.height()));
        if style.alpha == Alpha::Ignored && file.len() as f64 > max_bytes {
            file.clear();
            picture
                .write_with_encoder(JpegEncoder::new_with_quality(&mut file, JPEG_QUALITY))
                .expect("writing to memory cannot fail");
        }
        Self::decode(Source::new("", file), style).expect("it was just written")
    }

    /// A texture of a picture that the program has drawn.
    pub(super) fn drawn(picture: RgbaImage, style: TextureStyle) -> Self {
        Self { style, file: OnceLock::new(), picture, mipmaps: OnceLock::new() }
    }

    pub fn file(&self) -> &[u8] {
        self.file.get_or_init(|| png_of(&self.picture.clone().into()))
    }

    fn decode(source: Source, style: TextureStyle) -> Result<Self, FileError> {
        let picture = source.picture(SizeLimit::TextureSide.limit() as u32)?.into_rgba8();
        Ok(Self { style, file: source.bytes.into(), picture, mipmaps: OnceLock::new() })
    }

    /// Reads what `to_lines` wrote. Returns the cause if it cannot.
    pub fn from_lines(lines: &[String], style: TextureStyle) -> Result<Self, String> {
        let bytes = BASE64
            .decode(lines.concat())
            .map_err(|_| tr!("this picture is not whole; import it again"))?;
        Self::decode(Source::new("", bytes), style).map_err(|error| error.cause)
    }

    /// The file in Base64.
    pub fn to_lines(&self) -> impl Iterator<Item = String> {
        self.file().chunks(BYTES_PER_LINE).map(|bytes| BASE64.encode(bytes))
    }

    pub fn is_png(&self) -> bool {
        image::guess_format(self.file()).is_ok_and(|format| format == ImageFormat::Png)
    }

    pub fn size(&self) -> UVec2 {
        self.picture.dimensions().into()
    }

    /// The pictures that are drawn, each half the size of the one before. Their fourth channel is 0 for a texture
    /// that has none.
    pub fn mipmaps(&self) -> &[RgbaImage] {
        self.mipmaps.get_or_init(|| {
            let mut first = self.picture.clone();
            match self.style.alpha {
                Alpha::Ignored => first.pixels_mut().for_each(|pixel| pixel[3] = 0),
                Alpha::CutOut(cutoff) => paint_over_holes(&mut first, cutoff),
                Alpha::Glow => {}
            }
            std::iter::successors(Some(first), |last| {
                (last.width().max(last.height()) > 1).then(|| halved(last))
            })
            .collect()
        })
    }

    /// The four channels at `uv` in one of the `mipmaps`, or in `picture`, from 0 to 255.
    #[inline(always)]
    pub fn sample_in(&self, picture: &RgbaImage, uv: Vec2, is_sharp: bool) -> Vec4 {
        /// Keeps a wild coordinate within an integer.
        const FAR: f32 = 1e8;
        let size = UVec2::from(picture.dimensions()).as_ivec2();
        let place = (uv * size.as_vec2() - 0.5).max(Vec2::splat(-FAR)).min(Vec2::splat(FAR));
        let first = place.floor();
        let fraction = if is_sharp { (place - first + 0.5).floor() } else { place - first };
        let IVec2 { x, y } = first.as_ivec2();
        let [across, down] = self.style.wrap;
        let [left, right] = [across.apply(x, size.x), across.apply(x + 1, size.x)];
        let [top, bottom] = [down.apply(y, size.y), down.apply(y + 1, size.y)];
        let texels = picture.as_chunks::<4>().0;
        let texel = |x: i32, y: i32| {
            let [red, green, blue, alpha] = texels[(y * size.x + x) as usize];
            Vec4::new(red.into(), green.into(), blue.into(), alpha.into())
        };
        texel(left, top)
            .lerp(texel(right, top), fraction.x)
            .lerp(texel(left, bottom).lerp(texel(right, bottom), fraction.x), fraction.y)
    }

    /// The four channels from 0 to 1, by trilinear filtering, for a pixel whose longer side covers the square root of
    /// `squared_texels`.
    #[inline(always)]
    pub fn sample(&self, uv: Vec2, squared_texels: f32) -> Vec4 {
        let mipmaps = self.mipmaps();
        // A float's bits are a piecewise linear logarithm, which is the same on every processor.
        let level =
            (squared_texels.max(1.0).to_bits() - 1.0_f32.to_bits()) as f32 / (1 << 24) as f32;
        let finer = (level as usize).min(mipmaps.len() - 1);
        let mut channels = self.sample_in(&mipmaps[finer], uv, self.style.is_sharp && level == 0.0);
        if let Some(coarser) = mipmaps.get(finer + 1).filter(|_| level > 0.0) {
            channels = channels.lerp(self.sample_in(coarser, uv, false), level - finer as f32);
        }
        channels * (1.0 / 255.0)
    }
}

/// Gives the holes of a cut-out the mean colour of the rest, so that filtering brings no dark fringe out of them.
fn paint_over_holes(picture: &mut RgbaImage, cutoff: u8) {
    let solid = || picture.pixels().filter(|pixel| pixel[3] >= cutoff);
    let count = solid().count().max(1) as u64;
    let mean = |channel: usize| {
        (solid().map(|pixel| u64::from(pixel[channel])).sum::<u64>() / count) as u8
    };
    let filler = Rgba([mean(0), mean(1), mean(2), 0]);
    for pixel in picture.pixels_mut() {
        *pixel = if pixel[3] < cutoff { filler } else { Rgba([pixel[0], pixel[1], pixel[2], 0]) };
    }
}
