//! Terrain from a greyscale PNG or JPEG: black is 0, and white the given height.

use glam::DVec2;

use crate::files::{FileError, Source};

use crate::limits::SizeLimit;
use crate::park::Terrain;

/// Reads a picture as terrain. Its longer side spans `width` metres, and its top is towards -Z.
pub fn read_height_map(
    source: &Source,
    centre: DVec2,
    width: f64,
    height: f64,
) -> Result<Terrain, FileError> {
    let grey = source.picture(SizeLimit::PictureSide.limit() as u32)?.to_luma16();
    let last_pixel = DVec2::new(f64::from(grey.width() - 1), f64::from(grey.height() - 1));
    let height_at = |position: DVec2| {
        let pixel = (position - centre) / width * last_pixel.max_element() + last_pixel / 2.0;
        let sample = image::imageops::interpolate_bilinear(&grey, pixel.x as f32, pixel.y as f32);
        sample.map_or(0.0, |level| f64::from(level[0]) / f64::from(u16::MAX) * height)
    };
    Ok(Terrain::new(centre, width, height_at))
}
