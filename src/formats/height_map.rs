//! Terrain from a greyscale PNG: black is 0, and white the given height.

use std::io::Cursor;

use glam::DVec2;
use image::{ImageFormat, ImageReader, Limits};

use crate::files::{FileError, Source};
use crate::park::Terrain;
use crate::words::tr;

const LONGEST_SIDE: u32 = 8192;

/// The picture's longer side is `width` metres, and its top is towards -Z.
pub fn read_height_map(
    source: &Source,
    centre: DVec2,
    width: f64,
    height: f64,
) -> Result<Terrain, FileError> {
    let (mut reader, mut limits) =
        (ImageReader::with_format(Cursor::new(&source.bytes), ImageFormat::Png), Limits::default());
    (limits.max_image_width, limits.max_image_height) = (Some(LONGEST_SIDE), Some(LONGEST_SIDE));
    reader.limits(limits);
    let unreadable = |error| {
        source.error(tr!(
            "this is not a whole PNG of at most {most} pixels a side: {error}",
            most = LONGEST_SIDE,
            error
        ))
    };
    let grey = reader.decode().map_err(unreadable)?.to_luma16();
    let last = DVec2::new(f64::from(grey.width() - 1), f64::from(grey.height() - 1));
    let at = |place: DVec2| {
        let pixel = (place - centre) / width * last.max_element() + last / 2.0;
        let found = image::imageops::interpolate_bilinear(&grey, pixel.x as f32, pixel.y as f32);
        found.map_or(0.0, |level| f64::from(level[0]) / f64::from(u16::MAX) * height)
    };
    Ok(Terrain::new(centre, width, at))
}
