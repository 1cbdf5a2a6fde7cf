//! Decoding a picture that a user brings.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits};

use super::error::FileError;
use super::source::Source;
use crate::i18n::tr;

impl Source {
    /// Decodes a PNG, a JPEG or a WebP of up to `max_side` pixels each way.
    pub fn picture(&self, max_side: u32) -> Result<DynamicImage, FileError> {
        let (format, name) = match image::guess_format(&self.bytes) {
            Ok(ImageFormat::Png) => (ImageFormat::Png, "PNG"),
            Ok(ImageFormat::Jpeg) => (ImageFormat::Jpeg, "JPEG"),
            Ok(ImageFormat::WebP) => (ImageFormat::WebP, "WebP"),
            _ => {
                return Err(self.error(tr!("this is not a PNG or a JPEG; save the picture as one")));
            }
        };
        let mut reader = ImageReader::with_format(Cursor::new(&self.bytes), format);
        let mut limits = Limits::default();
        limits.max_image_width = Some(max_side);
        limits.max_image_height = Some(max_side);
        reader.limits(limits);
        let unreadable = |error: String| {
            self.error(tr!(
                "this is not a whole {name} within the limit of {max} pixels a side: {error}",
                name,
                max = max_side,
                error
            ))
        };
        // The decoder would panic on a palette that ends within a colour, or has over 256 colours.
        let header = png::Decoder::new(Cursor::new(&self.bytes)).read_info();
        let palette =
            header.ok().and_then(|header| header.info().palette.as_ref().map(|bytes| bytes.len()));
        if palette.is_some_and(|bytes| !bytes.is_multiple_of(3) || bytes > 3 * 256) {
            return Err(unreadable(tr!("its palette is broken")));
        }
        // Viewers apply the Exif orientation that a camera stores, so we do too.
        let decode_oriented = || -> image::ImageResult<DynamicImage> {
            let mut decoder = reader.into_decoder()?;
            let orientation = decoder.orientation()?;
            let mut picture = DynamicImage::from_decoder(decoder)?;
            picture.apply_orientation(orientation);
            Ok(picture)
        };
        self.catch_parser_panic(|| decode_oriented().map_err(|error| unreadable(error.to_string())))
    }
}
