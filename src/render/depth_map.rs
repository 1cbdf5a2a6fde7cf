//! A picture of depths, and its files.

use std::io::Cursor;

use exr::prelude::{Image, SpecificChannels, Vec2, WritableImage};

use super::picture::Size;
use crate::files::Signature;

pub struct DepthMap {
    pub size: Size,
    /// By rows. The sky is infinitely far.
    pub metres: Vec<f32>,
    /// The metres of one step in a PNG.
    pub step: f64,
}

impl DepthMap {
    /// OpenEXR, with the metres as 32-bit floats. Compositors look for the channel `Z`, and picture viewers for `Y`.
    pub fn to_exr(&self) -> Vec<u8> {
        let width = self.size.width as usize;
        let at = |Vec2(x, y): Vec2<usize>| (self.metres[y * width + x], self.metres[y * width + x]);
        let channels = SpecificChannels::build()
            .with_channel::<f32>("Y")
            .with_channel::<f32>("Z")
            .with_pixel_fn(at);
        let mut bytes = Vec::new();
        let image = Image::from_encoded_channels(
            (width, self.size.height as usize),
            exr::image::Encoding::SMALL_LOSSLESS,
            channels,
        );
        image.write().to_buffered(Cursor::new(&mut bytes)).expect("writing to memory cannot fail");
        bytes.extend(Signature::Picture.as_bytes());
        bytes
    }

    /// A 16-bit grey PNG that states its step. Its greatest value stands for the sky, and for all that is out of range.
    pub fn to_png(&self, signature: Signature) -> Vec<u8> {
        let steps = self
            .metres
            .iter()
            .flat_map(|metres| ((f64::from(*metres) / self.step).round() as u16).to_be_bytes());
        let mut bytes = Vec::new();
        let write = || {
            let mut encoder = png::Encoder::new(&mut bytes, self.size.width, self.size.height);
            encoder.set_color(png::ColorType::Grayscale);
            encoder.set_depth(png::BitDepth::Sixteen);
            encoder.set_compression(png::Compression::Fast);
            let mut writer = encoder.write_header()?;
            writer
                .write_chunk(png::chunk::ChunkType(Signature::CHUNK_TYPE), signature.as_bytes())?;
            writer.write_text_chunk(&png::text_metadata::TEXtChunk::new(
                "metres_per_step",
                self.step.to_string(),
            ))?;
            writer.write_image_data(&Vec::from_iter(steps))
        };
        write().expect("writing to memory cannot fail");
        bytes
    }
}
