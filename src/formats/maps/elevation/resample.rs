//! Choosing the part of a grid that becomes the terrain, and resampling it.

use glam::{DVec2, UVec2};

use super::grid::{Grid, Heights, Window};
use crate::files::{FileError, Source};
use crate::formats::maps::coordinates::{Conversion, WGS_84, could_be_degrees, frame_at};
use crate::formats::maps::world_file::{Georeference, north_up};
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::numeric::rounded;
use crate::park::{MapFrame, Terrain, grid_points};
use crate::units::{Footprint, Length};

/// A grid up to this many metres wide is taken whole, and of a wider one a window of the default width.
const MAX_WHOLE_WIDTH: f64 = 2000.0;
const DEFAULT_WINDOW_WIDTH: f64 = 1000.0;
/// Cells that are wider than this, in metres, are too coarse to shape with a brush, and are divided.
const MAX_KEPT_SPACING: f64 = 10.0;
/// About the metres between the heights of terrain whose grid is divided.
const DIVIDED_SPACING: f64 = 4.0;
/// Lengths that differ by this fraction of a cell are the same.
const TOLERANCE: f64 = 1e-3;

#[derive(Default)]
pub struct SiteRequest {
    /// The x and z at which the middle of the site goes.
    pub centre: DVec2,
    /// Where the park already lies. That is kept if it is within the grid, unless `at` is given.
    pub map: Option<MapFrame>,
    /// The middle of the site: a latitude and a longitude, or the file's own x and y.
    pub at: Option<DVec2>,
    /// In metres. For a file with no scale, it is the width of the whole.
    pub width: Option<f64>,
    /// The height above the sea that becomes 0. By default, the lowest.
    pub base: Option<f64>,
}

pub struct ImportedSite {
    pub terrain: Terrain,
    pub map: Option<MapFrame>,
    /// The height above the sea that is 0 in the park.
    pub base: f64,
    pub report: Vec<String>,
}

/// How the grid lies in the park.
struct Placement {
    georeference: Georeference,
    map: MapFrame,
    /// From the coordinates of `map` to those of the grid, and back.
    conversions: [Conversion; 2],
}

impl Placement {
    fn new(georeference: Georeference, map: MapFrame) -> Option<Self> {
        let conversions = [
            Conversion::new(map.epsg, georeference.epsg)?,
            Conversion::new(georeference.epsg, map.epsg)?,
        ];
        Some(Self { georeference, map, conversions })
    }

    fn cell_at(&self, place: DVec2) -> DVec2 {
        self.georeference
            .to_map
            .inverse()
            .transform_point2(self.conversions[0].apply(self.map.coordinates_of(place)))
    }

    fn place_of(&self, cell: DVec2) -> DVec2 {
        self.map
            .place_of(self.conversions[1].apply(self.georeference.to_map.transform_point2(cell)))
    }
}

fn corners([min, max]: [DVec2; 2]) -> [DVec2; 4] {
    [min, min.with_x(max.x), max.with_x(min.x), max]
}

/// Puts the grid into the park. Returns the cause if it cannot.
fn place(grid: &Grid, request: &SiteRequest) -> Result<Placement, String> {
    let last = grid.size.as_dvec2() - 1.0;
    let by_width = || {
        Some(Georeference {
            to_map: north_up(DVec2::ZERO, DVec2::splat(request.width? / last.x)),
            epsg: None,
            unit: 1.0,
        })
    };
    let georeference = grid.georeference.or_else(by_width).ok_or_else(|| tr!("this file does not say how large it is; add the metres from its west edge to its east, as in width=500"))?;
    let Georeference { to_map, epsg, unit } = georeference;
    let is_in_grid =
        |cell: DVec2| cell.cmpge(DVec2::splat(-0.5)).all() && cell.cmple(last + 0.5).all();
    let kept = request
        .map
        .filter(|_| request.at.is_none() && grid.georeference.is_some())
        .and_then(|map| Placement::new(georeference, map));
    if let Some(kept) = kept.filter(|kept| is_in_grid(kept.cell_at(request.centre))) {
        return Ok(kept);
    }
    let middle = to_map.transform_point2(last / 2.0);
    let point = request.at.map_or(Some(middle), |at| {
        let from_degrees = epsg
            .filter(|_| could_be_degrees(DVec2::new(at.y, at.x)))
            .and_then(|_| Conversion::new(Some(WGS_84), epsg));
        let readings = from_degrees
            .map(|conversion| conversion.apply(DVec2::new(at.y, at.x)))
            .into_iter()
            .chain([at]);
        readings.into_iter().find(|point| is_in_grid(to_map.inverse().transform_point2(*point)))
    });
    let point = point.ok_or_else(|| {
        let degrees = epsg
            .and_then(|_| Conversion::new(epsg, Some(WGS_84)))
            .map(|conversion| conversion.apply(middle));
        let [first, second] = degrees
            .map_or(middle.round(), |at| DVec2::new(at.y, at.x))
            .to_array()
            .map(|value| rounded(value, 5));
        tr!("that place is not in this file, whose middle is at={first},{second}", first, second)
    })?;
    let map = frame_at(epsg, unit, point, request.centre);
    let is_sound = map.validate().is_ok() && to_map.inverse().is_finite();
    Placement::new(Georeference { epsg: map.epsg, ..georeference }, map)
        .filter(|_| is_sound)
        .ok_or_else(|| tr!("its cells have no size, or no place on the Earth"))
}

/// The terrain's spacing: a multiple or a whole fraction of the height of a `cell`, so that the rows line up.
fn spacing_for(cell: DVec2, width: f64) -> f64 {
    let finest = (width / (SizeLimit::TerrainSide.limit() - 1) as f64).max(Terrain::SPACING.min);
    let is_square = (cell.x / cell.y - 1.0).abs() < TOLERANCE;
    if cell.y < 2.0 * finest || (is_square && cell.y <= MAX_KEPT_SPACING) {
        cell.y * (finest / cell.y - 1e-9).ceil()
    } else {
        cell.y / (cell.y / DIVIDED_SPACING.max(2.0 * finest)).ceil()
    }
}

/// Reads the cells that `bounds` in the park cover, at every `stride`.
fn read_heights(
    source: &Source,
    grid: &mut Grid,
    placement: &Placement,
    bounds: [DVec2; 2],
    stride: u32,
) -> Result<Heights, FileError> {
    let cells = corners(bounds).map(|corner| placement.cell_at(corner));
    let first =
        (cells.into_iter().fold(cells[0], DVec2::min) + TOLERANCE).as_uvec2().min(grid.size - 1);
    let last = (cells.into_iter().fold(cells[0], DVec2::max) - TOLERANCE)
        .ceil()
        .as_uvec2()
        .clamp(first, grid.size - 1);
    SizeLimit::SiteCells
        .check((last - first + 1).as_u64vec2().element_product() as usize)
        .map_err(|exceeded| source.error(exceeded))?;
    let window = Window { first, size: (last - first) / stride + UVec2::ONE, stride };
    Heights::new(window, (grid.read)(window)?)
        .ok_or_else(|| source.error(tr!("there is no data here; choose another place with at=")))
}

pub(super) fn resample(
    source: &Source,
    mut grid: Grid,
    request: &SiteRequest,
) -> Result<ImportedSite, FileError> {
    let too_small = || source.error(tr!("terrain needs two rows of two heights at least"));
    if grid.size.min_element() < 2 {
        return Err(too_small());
    }
    let placement = place(&grid, request).map_err(|cause| source.error(cause))?;
    let middle_cell = placement.cell_at(request.centre).round();
    let anchor = placement.place_of(middle_cell);
    let cell = DVec2::from(
        DVec2::AXES.map(|step| rounded(placement.place_of(middle_cell + step).distance(anchor), 6)),
    );
    // The grid may be turned a little, so its inner corners bound the land that it has.
    let outline =
        corners([DVec2::ZERO, grid.size.as_dvec2() - 1.0]).map(|corner| placement.place_of(corner));
    let [xs, zs] = [0, 1].map(|axis| {
        let mut values = outline.map(|corner| corner[axis]);
        values.sort_by(f64::total_cmp);
        values
    });
    let [grid_min, grid_max] = [1, 2].map(|rank| DVec2::new(xs[rank], zs[rank]));
    let whole = grid_max - grid_min;
    let default_width =
        if whole.max_element() <= MAX_WHOLE_WIDTH { f64::INFINITY } else { DEFAULT_WINDOW_WIDTH };
    let width = if grid.georeference.is_some() {
        request.width.unwrap_or(default_width)
    } else {
        f64::INFINITY
    };
    let (min, max) =
        (grid_min.max(request.centre - width / 2.0), grid_max.min(request.centre + width / 2.0));
    let spacing = Terrain::SPACING
        .check(rounded(spacing_for(cell, (max - min).max_element()), 6))
        .map_err(|problem| source.error(problem))?;
    let origin = (anchor + ((min - anchor) / spacing - TOLERANCE).ceil() * spacing)
        .map(|metres| rounded(metres, 4));
    let size = ((max - origin) / spacing + TOLERANCE)
        .floor()
        .as_ivec2()
        .min(glam::IVec2::splat(SizeLimit::TerrainSide.limit() as i32 - 1))
        + 1;
    if size.min_element() < 2 {
        return Err(too_small());
    }
    let extent = (size - 1).as_dvec2() * spacing;
    let stride = (spacing / cell.max_element() + TOLERANCE).max(1.0) as u32;
    let heights = read_heights(source, &mut grid, &placement, [origin, origin + extent], stride)?;
    let height_at = |place: DVec2| heights.at(placement.cell_at(place)) * grid.height_unit;
    let nodes = grid_points(size).map(|node| origin + node.as_dvec2() * spacing);
    let (lowest, highest) = nodes
        .map(height_at)
        .fold((f64::MAX, f64::MIN), |(low, high), height| (low.min(height), high.max(height)));
    let base = request.base.unwrap_or(rounded(lowest, 1));
    if [lowest, highest].iter().any(|height| Terrain::HEIGHT.check(height - base).is_err()) {
        let range = Length(Terrain::HEIGHT.max);
        return Err(source.error(tr!("this land is from {lowest} to {highest} high, and terrain can be {range} from its base; take less with width=, or set base=", lowest = Length(lowest), highest = Length(highest), range)));
    }
    let summary = tr!(
        "Read {size} of {format}, with a height every {cell}, from {lowest} to {highest} above the sea. North is -z, and 0 is {base} above the sea.",
        size = Footprint(extent),
        format = grid.format,
        cell = Length(cell.y),
        lowest = Length(lowest),
        highest = Length(highest),
        base = Length(base)
    );
    let report = [
        Some(summary),
        (width < whole.max_element()).then(|| {
            tr!(
                "The file spans {whole}; at=LATITUDE,LONGITUDE and width= choose the part.",
                whole = Footprint(whole)
            )
        }),
        (stride > 1)
            .then(|| tr!("The terrain has a height every {spacing}.", spacing = Length(spacing))),
        (heights.hole_count > 0).then(|| {
            tr!(
                "Cells with no data, filled in from round them: {count}.",
                count = heights.hole_count
            )
        }),
        (grid.height_unit != 1.0).then(|| tr!("Its heights are taken to be in feet.")),
    ];
    Ok(ImportedSite {
        terrain: Terrain::sampled(origin, spacing, size, |place| height_at(place) - base),
        map: grid.georeference.map(|_| placement.map),
        base,
        report: report.into_iter().flatten().collect(),
    })
}
