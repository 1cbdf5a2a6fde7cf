//! The outline of a plot, from a GeoJSON polygon.

use glam::DVec2;
use serde_json::Value;

use super::coordinates::{
    Conversion, MAX_SITE_DISTANCE, WGS_84, could_be_degrees, frame_at, onto_park_map,
};
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::numeric::{Polygon, rounded};
use crate::park::{MapFrame, Site};
use crate::units::Length;

pub struct ImportedPlot {
    pub outline: Polygon,
    pub holes: Vec<Polygon>,
    /// Where the park lies, with the plot in it.
    pub map: MapFrame,
    pub report: Vec<String>,
}

/// The polygons in a GeoJSON object, each as its rings.
fn polygons(object: &Value) -> Vec<&Value> {
    let items = |key: &str| object[key].as_array().into_iter().flatten();
    match object["type"].as_str() {
        Some("Polygon") => vec![&object["coordinates"]],
        Some("MultiPolygon") => items("coordinates").collect(),
        Some("Feature") => polygons(&object["geometry"]),
        _ => items("features").chain(items("geometries")).flat_map(polygons).collect(),
    }
}

fn ring(points: &Value) -> Option<Vec<DVec2>> {
    points
        .as_array()?
        .iter()
        .map(|point| Some(DVec2::new(point[0].as_f64()?, point[1].as_f64()?)))
        .collect()
}

fn area(ring: &[DVec2]) -> f64 {
    ring.array_windows()
        .map(|[one, next]| (*one - ring[0]).perp_dot(*next - ring[0]))
        .sum::<f64>()
        .abs()
        / 2.0
}

/// Reads the largest polygon. It goes to its place on `map`, or else with its middle at `centre`.
pub fn read_plot(
    source: &Source,
    map: Option<MapFrame>,
    centre: DVec2,
) -> Result<ImportedPlot, FileError> {
    let text = source.text()?;
    SizeLimit::Values
        .check(text.matches([',', '[', '{']).count())
        .map_err(|exceeded| source.error(exceeded))?;
    let root: Value = serde_json::from_str(&text).map_err(|why| {
        source.error(tr!("this is not a whole GeoJSON: {why}", why)).at_line(why.line())
    })?;
    let all = Vec::from_iter(
        polygons(&root)
            .into_iter()
            .filter_map(|rings| rings.as_array()?.iter().map(ring).collect::<Option<Vec<_>>>()),
    );
    let largest = all
        .iter()
        .filter(|rings| rings.first().is_some_and(|outer| outer.len() > 2))
        .max_by(|one, other| area(&one[0]).total_cmp(&area(&other[0])));
    let rings = largest.ok_or_else(|| {
        source.error(tr!("there is no polygon in this file; draw the plot as one"))
    })?;
    SizeLimit::SiteCorners
        .check(rings.iter().map(Vec::len).sum())
        .map_err(|exceeded| source.error(exceeded))?;
    let middle = rings[0]
        .iter()
        .copied()
        .fold(rings[0][0], DVec2::min)
        .midpoint(rings[0].iter().copied().fold(rings[0][0], DVec2::max));
    // GeoJSON is in degrees, but QGIS and GDAL name any other system that they write it in.
    let named = root["crs"]["properties"]["name"]
        .as_str()
        .and_then(|name| name.rsplit(':').next()?.parse().ok());
    let epsg = named.or(could_be_degrees(middle).then_some(WGS_84));
    let on_map = onto_park_map(epsg, map);
    let is_centred = on_map.is_none();
    let (frame, conversion) =
        on_map.unwrap_or_else(|| (frame_at(epsg, 1.0, middle, centre), Conversion::default()));
    let place = |point: &DVec2| frame.place_of(conversion.apply(*point));
    let distance = place(&middle).distance(centre);
    if distance.is_nan() || distance > MAX_SITE_DISTANCE {
        return Err(source.error(tr!(
            "this plot is {distance} from the rides; read its own land with `site` first",
            distance = Length(distance)
        )));
    }
    let outline = |ring: &Vec<DVec2>| {
        let mut corners = Vec::from_iter(
            ring.iter().map(|point| place(point).to_array().map(|metres| rounded(metres, 2))),
        );
        corners.dedup();
        Site::outline(&corners).map_err(|cause| source.error(cause))
    };
    frame.validate().map_err(|problem| source.error(problem))?;
    let report = [
        (all.len() > 1).then(|| tr!("It is the largest of {count} polygons.", count = all.len())),
        (rings.len() > 1).then(|| tr!("Its holes are keep-outs.")),
        is_centred.then(|| {
            tr!("It is put round the rides, as no `site` says where on the Earth they are.")
        }),
    ];
    Ok(ImportedPlot {
        outline: outline(&rings[0])?,
        holes: rings[1..].iter().map(outline).collect::<Result<_, _>>()?,
        map: map.unwrap_or(frame),
        report: report.into_iter().flatten().collect(),
    })
}
