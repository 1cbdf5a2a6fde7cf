//! Heights in a picture: Terrain-RGB, Terrarium, or metres as 16-bit grey.

use std::f64::consts::TAU;

use glam::{DVec2, UVec2};
use image::{ColorType, DynamicImage, Rgba};

use super::grid::Grid;
use crate::files::{FileError, Source};
use crate::formats::maps::coordinates::{EQUATORIAL_RADIUS, WEB_MERCATOR};
use crate::formats::maps::world_file::{Georeference, north_up, read_world_file};
use crate::i18n::tr;
use crate::limits::SizeLimit;

/// A picture is in an encoding if that puts all of it between these metres.
const LIKELY_HEIGHTS: std::ops::Range<f64> = -1000.0..9000.0;
/// The zoom levels at which a tile is small enough to be a site.
const ZOOM_LEVELS: std::ops::RangeInclusive<u32> = 6..=22;

/// The fractions of the way down a web map that lie within 80° of the equator. A date in a name falls outside.
const TILE_ROWS: std::ops::Range<f64> = 0.11..0.89;

/// A way to hold a height in 24 bits of red, green and blue.
#[derive(Clone, Copy)]
pub(in crate::formats::maps) struct Encoding {
    pub name: &'static str,
    /// The metres of black, and of each step from it.
    base: f64,
    step: f64,
}

impl Encoding {
    const ALL: [Self; 2] = [
        Self { name: "Terrain-RGB", base: -10_000.0, step: 0.1 },
        Self { name: "Terrarium", base: -32_768.0, step: 1.0 / 256.0 },
    ];

    /// `None` for a transparent pixel, which has no data.
    fn height(self, Rgba([red, green, blue, alpha]): Rgba<u8>) -> Option<f64> {
        (alpha > 0 && [red, green, blue] != [0; 3])
            .then(|| self.base + self.step * f64::from(u32::from_be_bytes([0, red, green, blue])))
    }

    pub fn of(picture: &DynamicImage) -> Option<Self> {
        let pixels = picture.color().has_color().then(|| picture.to_rgba8())?;
        pixels.pixels().find(|Rgba([red, green, blue, _])| red != green || green != blue)?;
        Self::ALL.into_iter().find(|encoding| {
            pixels
                .pixels()
                .filter_map(|pixel| encoding.height(*pixel))
                .all(|height| LIKELY_HEIGHTS.contains(&height))
        })
    }
}

/// Where a web map's tile lies, from a name that ends in its zoom, column and row, such as `14/8529/5826.png`.
fn tile_in_name(name: &str, size: UVec2) -> Option<Georeference> {
    let stem = name.rsplit_once('.')?.0.trim_end_matches("@2x");
    let mut numbers = stem.rsplit(['/', '\\', '-', '_', '.']).map(|word| word.parse::<u32>().ok());
    let (row, column, zoom) = (numbers.next()??, numbers.next()??, numbers.next()??);
    (ZOOM_LEVELS.contains(&zoom)
        && row.max(column) >> zoom == 0
        && size.x == size.y
        && size.x.is_power_of_two())
    .then_some(())?;
    (TILE_ROWS.contains(&(f64::from(row) / f64::from(1 << zoom)))).then_some(())?;
    let equator = TAU * EQUATORIAL_RADIUS;
    let tile = equator / f64::from(1 << zoom);
    let cell = tile / f64::from(size.x);
    let from_corner = UVec2::new(column, row).as_dvec2() * tile + cell / 2.0 - equator / 2.0;
    Some(Georeference {
        to_map: north_up(from_corner.with_y(-from_corner.y), DVec2::splat(cell)),
        epsg: Some(WEB_MERCATOR),
        unit: 1.0,
    })
}

pub(super) fn open(source: &Source) -> Result<Grid<'static>, FileError> {
    let picture = source.picture(SizeLimit::PictureSide.limit() as u32)?;
    let size = UVec2::new(picture.width(), picture.height());
    let georeference = read_world_file(source)?.or_else(|| tile_in_name(&source.name, size));
    if let Some(encoding) = Encoding::of(&picture) {
        let pixels = picture.into_rgba8();
        let height = move |index: usize| {
            encoding
                .height(Rgba(pixels.as_chunks().0[index]))
                .map_or(f32::NAN, |height| height as f32)
        };
        return Ok(Grid::in_memory(encoding.name, size, georeference, height));
    }
    if picture.color() != ColorType::L16 {
        return Err(source.error(tr!("this picture does not hold heights in metres; if it is lighter where the land is higher, use `height-map`")));
    }
    let metres = picture.into_luma16().into_raw();
    Ok(Grid::in_memory("PNG", size, georeference, move |index| metres[index].into()))
}
