//! Pictures that are too large for memory. They are drawn in tiles, and written a band at a time.

use std::io::Write;

use glam::UVec2;
use image::GenericImageView;
use image::imageops::replace;

use super::renderer::{PassHooks, Renderer};
use super::request::PhotoRequest;
use crate::files::Signature;
use crate::render::{Canvas, Picture, RenderError, Size, Tile};

/// A picture with more pixels than this is best drawn as a poster.
pub const MAX_WHOLE_PIXELS: u64 = 4096 * 4096;
/// The pixels round a tile that are drawn and then cut off, since a photo's traced light is filtered across them.
const TILE_MARGIN: u32 = 16;
/// A poster has no more detail than a picture with this many pixels along its longer side.
const MAX_DETAIL_SIDE: f32 = 8192.0;

#[derive(Debug, thiserror::Error)]
pub enum PosterError {
    #[error(transparent)]
    Render(#[from] RenderError),
    #[error(transparent)]
    Write(#[from] png::EncodingError),
    #[error(transparent)]
    Stream(#[from] std::io::Error),
}

/// How a poster is cut up. Both sides of a tile are multiples of 16.
#[derive(Clone, Copy)]
pub struct Tiling {
    pub tile: Size,
}

impl Tiling {
    pub const USUAL: Self = Self { tile: Size { width: 4096, height: 384 } };

    pub fn tile_count(self, size: Size) -> u32 {
        size.width.div_ceil(self.tile.width) * size.height.div_ceil(self.tile.height)
    }
}

impl Renderer {
    /// Writes a picture from a camera as a PNG. `hooks` hears of each pass of each tile, also if there is just one.
    pub fn write_poster(
        &mut self,
        photo: &PhotoRequest,
        Tiling { tile }: Tiling,
        hooks: PassHooks,
        out: impl Write,
    ) -> Result<(), PosterError> {
        let size = photo.size;
        let photo = &PhotoRequest {
            detail_pixel_scale: (size.as_vec2().max_element() / MAX_DETAIL_SIDE).max(1.0),
            ..photo.clone()
        };
        let is_transparent = photo.content.is_transparent;
        let mut encoder = png::Encoder::new(out, size.width, size.height);
        encoder.set_color(if is_transparent { png::ColorType::Rgba } else { png::ColorType::Rgb });
        encoder.set_compression(png::Compression::Fast);
        let mut writer = encoder.write_header()?;
        writer.write_chunk(
            png::chunk::ChunkType(Signature::CHUNK_TYPE),
            Signature::Picture.as_bytes(),
        )?;
        let mut stream = writer.stream_writer_with_size(1 << 20)?;
        let staging = self.stage(photo);
        for top in (0..size.height).step_by(tile.height as usize) {
            let mut band = Picture::new(size.width, tile.height.min(size.height - top));
            for left in (0..size.width).step_by(tile.width as usize) {
                let kept = UVec2::new(tile.width.min(size.width - left), band.height());
                let drawn = Size::new(kept.x + 2 * TILE_MARGIN, kept.y + 2 * TILE_MARGIN);
                let corner = UVec2::new(left, top).as_ivec2() - TILE_MARGIN as i32;
                let picture = self.render_staged(
                    photo,
                    &staging,
                    drawn,
                    Some(Tile::new(size, corner, drawn)),
                    hooks,
                )?;
                replace(
                    &mut band,
                    &*picture.view(TILE_MARGIN, TILE_MARGIN, kept.x, kept.y),
                    left.into(),
                    0,
                );
            }
            photo.add_lettering(&mut Canvas::on_band(&mut band, size, top));
            for row in band.chunks(size.width as usize * 4) {
                let channels = if is_transparent { 4 } else { 3 };
                stream.write_all(&Vec::from_iter(
                    row.chunks(4).flat_map(|pixel| &pixel[..channels]).copied(),
                ))?;
            }
        }
        stream.finish()?;
        Ok(writer.finish()?)
    }
}
