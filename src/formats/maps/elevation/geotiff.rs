//! GeoTIFF. Only the strips or tiles in a window are decoded, so the file may be of any size.

use std::io::{Read, Seek};

use glam::{DAffine2, DVec2, UVec2};
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;
use tiff::{ColorType, TiffError, TiffResult};

use super::grid::{Grid, Window};
use crate::files::FileError;
use crate::formats::maps::coordinates::WGS_84;
use crate::formats::maps::world_file::{Georeference, north_up};
use crate::i18n::tr;
use crate::units::METRES_PER_FOOT;

// The keys of a GeoKeyDirectory, and the values of theirs that matter here.
const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const PROJECTED_SYSTEM: u16 = 3072;
const LINEAR_UNIT: u16 = 3076;
const VERTICAL_SYSTEM: u16 = 4096;
const VERTICAL_UNIT: u16 = 4099;
const MODEL_IS_GEOGRAPHIC: u16 = 2;
const PIXEL_IS_POINT: u16 = 2;
const USER_DEFINED: u16 = 32767;
const UNITS_OF_FEET: [u16; 2] = [9002, 9003];
/// NGVD29, NAVD88, mean sea level, Poolbeg and Cayman heights, in either foot.
const VERTICAL_SYSTEMS_IN_FEET: [u16; 8] = [5702, 6360, 8228, 8050, 8052, 5754, 6130, 6131];
const GDAL_METADATA: Tag = Tag::Unknown(42112);

pub(super) fn recognises(start: &[u8]) -> bool {
    [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"].iter().any(|magic| start.starts_with(*magic))
}

/// From a place in pixels to the map's coordinates.
fn read_transform(decoder: &mut Decoder<impl Read + Seek>) -> Option<DAffine2> {
    let mut numbers = |tag: Tag| decoder.get_tag_f64_vec(tag).unwrap_or_default();
    match (
        &numbers(Tag::ModelPixelScaleTag)[..],
        &numbers(Tag::ModelTiepointTag)[..],
        &numbers(Tag::ModelTransformationTag)[..],
    ) {
        (&[width, height, ..], &[column, row, _, x, y, ..], _) => Some(
            north_up(DVec2::new(x, y), DVec2::new(width, height))
                * DAffine2::from_translation(-DVec2::new(column, row)),
        ),
        (&[width, height, ..], ..) => Some(north_up(DVec2::ZERO, DVec2::new(width, height))),
        (.., &[xx, xy, _, x, yx, yy, _, y, ..]) => {
            Some(DAffine2::from_cols_array(&[xx, yx, xy, yy, x, y]))
        }
        _ => None,
    }
}

/// Returns where the grid lies, and the metres in its unit of height.
fn read_georeference(decoder: &mut Decoder<impl Read + Seek>) -> (Option<Georeference>, f64) {
    let directory = decoder.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let key = |wanted: u16| {
        let entry = directory
            .as_chunks()
            .0
            .iter()
            .skip(1)
            .find(|[key, location, _, _]| *key == wanted && *location == 0);
        entry.map(|[.., value]| *value).filter(|value| *value != USER_DEFINED)
    };
    let metres = |unit: Option<u16>| {
        if unit.is_some_and(|unit| UNITS_OF_FEET.contains(&unit)) { METRES_PER_FOOT } else { 1.0 }
    };
    let to_middle = DVec2::splat(if key(RASTER_TYPE) == Some(PIXEL_IS_POINT) { 0.0 } else { 0.5 });
    let georeference = read_transform(decoder).map(|to_map| {
        let unnamed = Georeference::unnamed(to_map * DAffine2::from_translation(to_middle));
        let epsg = match key(MODEL_TYPE) {
            Some(MODEL_IS_GEOGRAPHIC) => key(GEOGRAPHIC_SYSTEM).or(Some(WGS_84)),
            _ => key(PROJECTED_SYSTEM).or(unnamed.epsg),
        };
        Georeference { epsg, unit: metres(key(LINEAR_UNIT)), ..unnamed }
    });
    let by_system = key(VERTICAL_SYSTEM).map(|system| VERTICAL_SYSTEMS_IN_FEET.contains(&system));
    let by_note = gdal_note(decoder, "unittype")
        .map(|unit| unit.to_lowercase())
        .map(|unit| ["ft", "foot", "feet"].iter().any(|name| unit.contains(name)));
    let stated =
        key(VERTICAL_UNIT).map(|unit| UNITS_OF_FEET.contains(&unit)).or(by_system).or(by_note);
    (
        georeference,
        stated.map_or(
            metres(key(LINEAR_UNIT)),
            |is_in_feet| if is_in_feet { METRES_PER_FOOT } else { 1.0 },
        ),
    )
}

/// What GDAL has noted about the values, such as their `scale`.
fn gdal_note(decoder: &mut Decoder<impl Read + Seek>, role: &str) -> Option<String> {
    let text = decoder.get_tag_ascii_string(GDAL_METADATA).ok()?;
    Some(text.split_once(&format!("role=\"{role}\">"))?.1.split('<').next()?.to_owned())
}

fn value_in(chunk: &DecodingResult, index: usize) -> Option<f32> {
    Some(match chunk {
        DecodingResult::U8(values) => (*values.get(index)?).into(),
        DecodingResult::I8(values) => (*values.get(index)?).into(),
        DecodingResult::U16(values) => (*values.get(index)?).into(),
        DecodingResult::I16(values) => (*values.get(index)?).into(),
        DecodingResult::F16(values) => (*values.get(index)?).into(),
        DecodingResult::U32(values) => *values.get(index)? as f32,
        DecodingResult::I32(values) => *values.get(index)? as f32,
        DecodingResult::F32(values) => *values.get(index)?,
        DecodingResult::U64(values) => *values.get(index)? as f32,
        DecodingResult::I64(values) => *values.get(index)? as f32,
        DecodingResult::F64(values) => *values.get(index)? as f32,
    })
}

fn read_window(decoder: &mut Decoder<impl Read + Seek>, window: Window) -> TiffResult<Vec<f32>> {
    let chunk_size = UVec2::from(decoder.chunk_dimensions()).max(UVec2::ONE);
    let chunks_across = decoder.dimensions()?.0.div_ceil(chunk_size.x);
    let chunk_of = |cell: UVec2| cell.y / chunk_size.y * chunks_across + cell.x / chunk_size.x;
    let mut cells = Vec::from_iter(window.cells().enumerate());
    cells.sort_by_cached_key(|(_, cell)| chunk_of(*cell));
    let mut values = vec![f32::NAN; cells.len()];
    for cells in cells.chunk_by(|one, next| chunk_of(one.1) == chunk_of(next.1)) {
        let number = chunk_of(cells[0].1);
        let (chunk, (width, _)) =
            (decoder.read_chunk(number)?, decoder.chunk_data_dimensions(number));
        for (index, cell) in cells {
            let within = *cell % chunk_size;
            values[*index] =
                value_in(&chunk, within.y as usize * width as usize + within.x as usize)
                    .unwrap_or(f32::NAN);
        }
    }
    Ok(values)
}

pub(super) fn open<'a>(
    name: &'a str,
    reader: impl Read + Seek + 'a,
) -> Result<Grid<'a>, FileError> {
    let unreadable = move |error: TiffError| {
        FileError::new(
            name,
            match error {
                TiffError::IoError(_) => tr!("the file ends here; is it cut off?"),
                why => tr!(
                    "this TIFF cannot be read: {why}; save it again in tiles, with LZW or Deflate",
                    why
                ),
            },
        )
    };
    let mut decoder = Decoder::new(reader).map_err(unreadable)?;
    if !matches!(decoder.colortype().map_err(unreadable)?, ColorType::Gray(8..)) {
        return Err(FileError::new(
            name,
            tr!("this TIFF is a picture, not one band of heights; save it as a PNG for `underlay`"),
        ));
    }
    let size = decoder.dimensions().map_err(unreadable)?.into();
    let (georeference, height_unit) = read_georeference(&mut decoder);
    let no_data = decoder
        .get_tag_ascii_string(Tag::GdalNodata)
        .ok()
        .and_then(|text| text.trim().parse::<f32>().ok());
    let mut number = |role: &str, default: f32| {
        gdal_note(&mut decoder, role).and_then(|text| text.parse().ok()).unwrap_or(default)
    };
    let (scale, offset) = (number("scale", 1.0), number("offset", 0.0));
    let height =
        move |value: f32| if Some(value) == no_data { f32::NAN } else { value * scale + offset };
    let read = move |window| {
        Ok(read_window(&mut decoder, window).map_err(unreadable)?.into_iter().map(height).collect())
    };
    Ok(Grid { format: "GeoTIFF", size, georeference, height_unit, read: Box::new(read) })
}
