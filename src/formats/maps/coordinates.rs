//! Maps' coordinate systems, which are known by their EPSG codes.

use glam::DVec2;
use proj4rs::Proj;
use proj4rs::adaptors::transform_vertex_2d;

use crate::park::MapFrame;

/// Longitude and latitude in degrees, as GPS gives them.
pub(super) const WGS_84: u16 = 4326;
pub(super) const WEB_MERCATOR: u16 = 3857;
/// In metres.
pub(super) const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
/// A plot or a picture that is farther than this from the rides, in metres, is not on their site.
pub(super) const MAX_SITE_DISTANCE: f64 = 20_000.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_38;
/// A projection's nominal unit is used if its scale on the ground is within this fraction of that.
const MAX_NOMINAL_ERROR: f64 = 0.003;

/// A change from one coordinate system to another.
#[derive(Default)]
pub(super) struct Conversion(Option<[Proj; 2]>);

impl Conversion {
    /// A system that is not known is taken to be the same as the other. `None` for a code that has no definition.
    pub fn new(from: Option<u16>, to: Option<u16>) -> Option<Self> {
        let Some((from, to)) = from.zip(to).filter(|(from, to)| from != to) else {
            return Some(Self(None));
        };
        Some(Self(Some([Proj::from_epsg_code(from).ok()?, Proj::from_epsg_code(to).ok()?])))
    }

    /// Returns NaN for a point that one of the systems does not cover.
    pub fn apply(&self, point: DVec2) -> DVec2 {
        let Some([from, to]) = &self.0 else { return point };
        let radians_per_unit =
            |system: &Proj| if system.is_latlong() { 1.0_f64.to_radians() } else { 1.0 };
        let converted = transform_vertex_2d(from, to, (point * radians_per_unit(from)).into());
        converted.map_or(DVec2::NAN, DVec2::from) / radians_per_unit(to)
    }
}

/// The park's map, and the conversion to it from a file's system. Degrees cannot go on a map whose system is unknown.
pub(super) fn onto_park_map(
    epsg: Option<u16>,
    map: Option<MapFrame>,
) -> Option<(MapFrame, Conversion)> {
    let map = map.filter(|map| map.epsg.is_some() || epsg != Some(WGS_84))?;
    Some((map, Conversion::new(epsg, map.epsg)?))
}

pub(super) fn could_be_degrees(point: DVec2) -> bool {
    point.x.abs() <= 360.0 && point.y.abs() <= 90.0
}

/// The metres in a degree of longitude and in one of latitude.
fn metres_per_degree(latitude: f64) -> DVec2 {
    let (sine, cosine) = latitude.to_radians().sin_cos();
    let flattening = 1.0 - ECCENTRICITY_SQUARED * sine * sine;
    DVec2::new(cosine, (1.0 - ECCENTRICITY_SQUARED) / flattening) * EQUATORIAL_RADIUS.to_radians()
        / flattening.sqrt()
}

/// The metres on the ground in a unit of each coordinate, near `point`.
fn ground_scale(epsg: u16, point: DVec2) -> Option<DVec2> {
    let system = Proj::from_epsg_code(epsg).ok()?;
    if system.is_latlong() {
        return Some(metres_per_degree(point.y));
    }
    let to_degrees = Conversion::new(Some(epsg), Some(WGS_84))?;
    let here = to_degrees.apply(point);
    let metres = |step: DVec2| {
        ((to_degrees.apply(point + step) - here) * metres_per_degree(here.y)).length()
    };
    let scale = DVec2::new(metres(DVec2::X), metres(DVec2::Y));
    let is_distorted = (scale / system.to_meter() - 1.0).abs().max_element() > MAX_NOMINAL_ERROR;
    Some(if is_distorted { scale } else { DVec2::splat(system.to_meter()) })
}

/// The frame that puts the `point` of a map at `place`, at true scale. `unit` is in metres, for a system that is
/// not known.
pub(super) fn frame_at(epsg: Option<u16>, unit: f64, point: DVec2, place: DVec2) -> MapFrame {
    let scale = epsg.and_then(|epsg| ground_scale(epsg, point));
    MapFrame {
        epsg: scale.and(epsg),
        origin: DVec2::ZERO,
        scale: scale.unwrap_or(DVec2::splat(unit)),
    }
    .with_point_at(point, place)
}
