//! Where a picture or a grid lies on a map, and the world file beside a picture that says so.

use std::path::Path;

use glam::{DAffine2, DVec2};

use super::coordinates::{WGS_84, could_be_degrees};
use crate::files::{FileError, Source};
use crate::i18n::tr;

/// With no word of its unit, a grid whose cells are smaller than this may be in degrees.
const MAX_CELL_DEGREES: f64 = 0.009;

#[derive(Clone, Copy)]
pub(super) struct Georeference {
    /// From a column and a row to the coordinates of that cell's middle.
    pub to_map: DAffine2,
    pub epsg: Option<u16>,
    /// The metres in a unit of the map, if `epsg` does not say.
    pub unit: f64,
}

impl Georeference {
    /// A grid that names no coordinate system. It is in degrees if it looks so, and otherwise in metres.
    pub fn unnamed(to_map: DAffine2) -> Self {
        let is_in_degrees =
            to_map.x_axis.length() < MAX_CELL_DEGREES && could_be_degrees(to_map.translation);
        Self { to_map, epsg: is_in_degrees.then_some(WGS_84), unit: 1.0 }
    }
}

/// The transform of a grid whose rows run from north to south.
pub(super) fn north_up(first: DVec2, cell: DVec2) -> DAffine2 {
    DAffine2::from_scale_angle_translation(cell.with_y(-cell.y), 0.0, first)
}

/// Reads the file beside `source` that has its name and one of these extensions.
pub(super) fn sidecar(source: &Source, extensions: &[&str]) -> Option<Source> {
    let name = Path::new(source.path.as_ref()?.file_name()?);
    extensions.iter().find_map(|extension| {
        source.read_beside(&name.with_extension(extension).to_string_lossy()).ok()
    })
}

/// Reads the world file of a picture, if it has one.
pub(super) fn read_world_file(picture: &Source) -> Result<Option<Georeference>, FileError> {
    let Some(file) = sidecar(picture, &["pgw", "jgw", "wld", "pngw", "jpgw", "PGW", "JGW"]) else {
        return Ok(None);
    };
    let numbers: Option<Vec<f64>> =
        file.text()?.split_whitespace().map(|word| word.replace(',', ".").parse().ok()).collect();
    let to_map = numbers
        .and_then(|numbers| numbers.try_into().ok())
        .map(|numbers| DAffine2::from_cols_array(&numbers));
    let to_map = to_map
        .filter(|to_map| to_map.inverse().is_finite())
        .ok_or_else(|| file.error(tr!("a world file has six numbers, each on its own line")))?;
    Ok(Some(Georeference::unnamed(to_map)))
}
