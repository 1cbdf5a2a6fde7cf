//! Where a picture or a grid lies on a map, and the world file beside a picture that says so.

use std::path::Path;

use glam::{DAffine2, DVec2};

use super::coordinates::{WEB_MERCATOR, WGS_84, could_be_degrees};
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::units::METRES_PER_FOOT;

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

    /// The same, in the coordinate system of the `.prj` beside `source`, if there is one.
    pub fn with_projection_of(self, source: &Source) -> Self {
        let Some(file) = sidecar(source, &["prj", "PRJ"]) else { return self };
        let text = file.lossy_text().trim().to_lowercase().replace(' ', "_");
        // A system's own unit comes after those of its parts.
        let is_in_feet = text.rsplit_once("unit[").is_some_and(|(_, unit)| unit.contains("foot"));
        Self {
            epsg: system_in_wkt(&text).or(self.epsg),
            unit: if is_in_feet { METRES_PER_FOOT } else { 1.0 },
            ..self
        }
    }
}

/// The EPSG code of a coordinate system in lower-case well-known text. ESRI's form has no codes, so the commonest
/// systems are known by name. NAD83 and ETRS89 are within 2 m of WGS 84.
fn system_in_wkt(text: &str) -> Option<u16> {
    const UTM_NORTH: u16 = 32_600;
    const UTM_SOUTH: u16 = 32_700;
    let name = text.split('"').nth(1)?;
    let code = || text.strip_suffix("\"]]")?.rsplit_once("\"epsg\",\"")?.1.parse().ok();
    let utm = || {
        let (datum, zone) = name.split_once("utm_zone_")?;
        ["wgs", "83", "etrs"].iter().find(|modern| datum.contains(**modern))?;
        let number =
            |hemisphere: char| zone.strip_suffix(hemisphere)?.parse::<u8>().ok().map(u16::from);
        number('n').map(|zone| UTM_NORTH + zone).or_else(|| Some(UTM_SOUTH + number('s')?))
    };
    let is_web_mercator = name.contains("web_mercator") || name.contains("pseudo-mercator");
    code()
        .or_else(utm)
        .or(is_web_mercator.then_some(WEB_MERCATOR))
        .or(text.starts_with("geogcs").then_some(WGS_84))
}

/// The transform of a grid whose rows run from north to south.
pub(super) fn north_up(first: DVec2, cell: DVec2) -> DAffine2 {
    DAffine2::from_scale_angle_translation(cell.with_y(-cell.y), 0.0, first)
}

/// Reads the file beside `source` that has its name and one of these extensions.
fn sidecar(source: &Source, extensions: &[&str]) -> Option<Source> {
    let name = Path::new(source.path.as_ref()?.file_name()?);
    extensions.iter().find_map(|extension| {
        source.read_beside(&name.with_extension(extension).to_string_lossy()).ok()
    })
}

/// Reads the world file of a picture, if it has one.
pub(super) fn read_world_file(picture: &Source) -> Result<Option<Georeference>, FileError> {
    let Some(file) = sidecar(picture, &["pgw", "jgw", "tfw", "wld", "pngw", "jpgw", "PGW", "JGW"])
    else {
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
    Ok(Some(Georeference::unnamed(to_map).with_projection_of(picture)))
}
