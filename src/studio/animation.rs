//! The files that hold many frames.

use std::io::Write;

use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, Frame};

use crate::render::{Picture, Size};

/// Of the colour quantiser: from 1, the best, to 30, the fastest.
const GIF_SPEED: i32 = 20;

/// An animation that is being written.
pub enum AnimationWriter<Out: Write> {
    Gif { encoder: Box<GifEncoder<Out>>, rate: u32, written: u32 },
    Png(Box<png::Writer<Out>>),
}

/// A GIF counts in centiseconds, and browsers play a delay of one as ten.
pub const MAX_GIF_RATE: u16 = 50;

type Failed = Box<dyn std::error::Error>;

impl<Out: Write> AnimationWriter<Out> {
    pub fn gif(out: Out, rate: u16) -> Result<Self, Failed> {
        let mut encoder = GifEncoder::new_with_speed(out, GIF_SPEED);
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self::Gif { encoder: Box::new(encoder), rate: rate.into(), written: 0 })
    }

    pub fn png(out: Out, size: Size, frames: u32, rate: u16) -> Result<Self, Failed> {
        let mut encoder = png::Encoder::new(out, size.width, size.height);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        encoder.set_animated(frames, 0)?;
        encoder.set_frame_delay(1, rate)?;
        Ok(Self::Png(Box::new(encoder.write_header()?)))
    }

    pub fn add(&mut self, picture: Picture) -> Result<(), Failed> {
        match self {
            Self::Gif { encoder, rate, written } => {
                // Each frame ends at the centisecond nearest to its true time, so no error builds up.
                let end_of = |frames: u32| (frames * 100 + *rate / 2) / *rate;
                let delay =
                    Delay::from_numer_denom_ms(10 * (end_of(*written + 1) - end_of(*written)), 1);
                *written += 1;
                Ok(encoder.encode_frame(Frame::from_parts(picture, 0, 0, delay))?)
            }
            Self::Png(writer) => Ok(writer.write_image_data(&picture)?),
        }
    }
}
