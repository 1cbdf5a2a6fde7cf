//! Terrain from a greyscale PNG or JPEG: black is 0, and white the given height.

use glam::DVec2;

use super::elevation::Encoding;
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::units::Length;

use crate::limits::SizeLimit;
use crate::park::Terrain;

/// A picture that uses less than this fraction of the range from black to white gets a remark.
const MIN_USED_RANGE: f64 = 0.2;
/// In a grey pixel of a JPEG, the channels may differ by this much.
const MAX_GREY_SPREAD: u8 = 12;

/// Reads a picture as terrain. Its longer side spans `width` metres, and its top is towards -Z. Also returns remarks
/// on what may surprise.
pub fn read_height_map(
    source: &Source,
    centre: DVec2,
    width: f64,
    height: f64,
) -> Result<(Terrain, Vec<String>), FileError> {
    let picture = source.picture(SizeLimit::PictureSide.limit() as u32)?;
    if let Some(Encoding { name, .. }) = Encoding::of(&picture) {
        return Err(source.error(tr!("this is not grey, but has heights coded as {name}; read it with `site FILE width={width}`", name, width)));
    }
    let is_coloured = |image::Rgb([red, green, blue]): &image::Rgb<u8>| {
        red.abs_diff(*green).max(green.abs_diff(*blue)) > MAX_GREY_SPREAD
    };
    let has_colours = picture.color().has_color() && picture.to_rgb8().pixels().any(is_coloured);
    let grey = picture.into_luma16();
    let (darkest, lightest) =
        grey.iter().fold((u16::MAX, 0), |(low, high), level| (low.min(*level), high.max(*level)));
    let used_range = f64::from(lightest - darkest) / f64::from(u16::MAX);
    let remarks = [
has_colours.then(|| tr!("The picture is not grey, so its brightness is taken as the height.")),
(used_range < MIN_USED_RANGE).then(|| tr!("The picture uses little of its range, so the land rises only {relief}. If it holds metres in 16 bits, use `site FILE width={width}`.", relief = Length(used_range * height.abs()), width)),
];
    let last_pixel = DVec2::new(f64::from(grey.width() - 1), f64::from(grey.height() - 1));
    let height_at = |position: DVec2| {
        let pixel = (position - centre) / width * last_pixel.max_element() + last_pixel / 2.0;
        let sample = image::imageops::interpolate_bilinear(&grey, pixel.x as f32, pixel.y as f32);
        sample.map_or(0.0, |level| f64::from(level[0]) / f64::from(u16::MAX) * height)
    };
    Ok((Terrain::new(centre, width, height_at), remarks.into_iter().flatten().collect()))
}
