//! An SRTM tile, `.hgt`: a square degree of big-endian 16-bit metres, which only its name places.

use std::path::Path;

use glam::{DVec2, UVec2};

use super::grid::Grid;
use crate::files::{FileError, Source};
use crate::formats::maps::coordinates::WGS_84;
use crate::formats::maps::world_file::{Georeference, north_up};
use crate::i18n::tr;

/// The heights along a side, at three seconds of arc and at one.
const SIDES: [u32; 2] = [1201, 3601];

/// The longitude and the latitude of the south-west corner, from a name such as `N46E007.hgt`.
fn corner_in_name(name: &str) -> Option<DVec2> {
    let name = Path::new(name).file_name()?.to_str()?.to_uppercase();
    let degrees = |text: &str, positive: char, negative: char| {
        let unsigned =
            |letter: char| Some(f64::from(text.strip_prefix(letter)?.parse::<u8>().ok()?));
        unsigned(positive).or_else(|| Some(-unsigned(negative)?))
    };
    let corner_at = |at: usize| {
        Some(DVec2::new(
            degrees(name.get(at + 3..at + 7)?, 'E', 'W')?,
            degrees(name.get(at..at + 3)?, 'N', 'S')?,
        ))
    };
    (0..name.len()).find_map(corner_at)
}

pub(super) fn open(source: &Source) -> Result<Grid<'_>, FileError> {
    let side = SIDES.into_iter().find(|side| 2 * side.pow(2) as usize == source.bytes.len());
    let side = side.ok_or_else(|| {
        source.error(tr!(
            "an SRTM tile has 1201 or 3601 heights a side; is this one cut off, or still zipped?"
        ))
    })?;
    let corner = corner_in_name(&source.name).ok_or_else(|| {
        source.error(tr!(
            "only its name says where an SRTM tile lies; name it as it came, as in N46E007.hgt"
        ))
    })?;
    let to_map = north_up(corner + DVec2::Y, DVec2::splat(f64::from(side - 1).recip()));
    let values = source.bytes.as_chunks().0;
    let georeference = Georeference { to_map, epsg: Some(WGS_84), unit: 1.0 };
    Ok(Grid::in_memory("SRTM", UVec2::splat(side), Some(georeference), |index| {
        i16::from_be_bytes(values[index]).into()
    }))
}
