//! A park's guide map, as a visitor is handed one.

mod land;
mod legend;
mod markers;
mod places;
mod shapes;

use glam::{DVec3, Vec2, Vec3Swizzles};

use self::land::{LAWN, MapScale};
pub use self::shapes::VectorDrawing;
use crate::assets::Theme;
use crate::check::Analysis;
use crate::i18n::tr;
use crate::park::FeatureKind;
use crate::render::Size;
use crate::track::Bounds;

/// A thin line is one pixel wide on a map with as many pixels as 1280 by 720.
const PIXELS_PER_PEN: f32 = 960.0;
/// The share of the picture's longer side that the legend takes.
const LEGEND_SHARE: f32 = 0.24;
/// The pens between the park and the map's edge.
const MAP_MARGIN: f32 = 20.0;
/// The pens more that are kept free at the bottom, for the scale.
const SCALE_STRIP: f32 = 42.0;
/// The least metres that a map shows each way.
const MIN_EXTENT: f64 = 60.0;

/// The map of a park. A `title` that is not empty replaces the park's name.
pub fn guide_map(analysis: &Analysis, theme: &Theme, size: Size, title: &str) -> VectorDrawing {
    let park = &analysis.park;
    let pixels = size.as_vec2();
    let pen = pixels.element_product().sqrt() / PIXELS_PER_PEN;
    let longer = if pixels.x >= pixels.y { Vec2::X } else { Vec2::Y };
    let map_size = pixels * (1.0 - longer * LEGEND_SHARE);
    let places = places::places(analysis, theme);
    let track = analysis.paths.iter().flat_map(|path| path.outline(0..path.arcs().len(), 1.0));
    let features = park
        .grounds
        .iter()
        .filter(|feature| feature.kind().is_walkway() || feature.kind() == FeatureKind::Pond);
    let on_ground = features
        .flat_map(|feature| feature.bounds())
        .chain(places.iter().map(|place| place.position))
        .chain(park.scenery.iter().filter(|_| park.coasters.is_empty()).map(|prop| prop.at.into()));
    let bounds = Some(Bounds::from_points(
        track.chain(on_ground.map(|place| DVec3::new(place.x, 0.0, place.y))),
    ))
    .filter(|bounds| bounds.size().is_finite())
    .unwrap_or(Bounds::from_points([DVec3::ZERO]));
    let scale_strip = Vec2::Y * SCALE_STRIP * pen;
    let room = (map_size - scale_strip - 2.0 * MAP_MARGIN * pen).max(Vec2::ONE);
    let pixels_per_metre =
        (room / bounds.size().xz().max(glam::DVec2::splat(MIN_EXTENT)).as_vec2()).min_element();
    let scale = MapScale {
        middle: bounds.min.midpoint(bounds.max).xz(),
        centre: (map_size - scale_strip) / 2.0,
        pixels_per_metre,
        pen,
    };
    let (scale_shapes, plate) = legend::scale_and_north(scale, [Vec2::ZERO, map_size]);
    let title = [title, &park.name]
        .into_iter()
        .find(|name| !name.is_empty())
        .map_or_else(|| tr!("Park map"), str::to_owned);
    let shapes = [
        land::draw(analysis, theme, scale, map_size),
        markers::draw(&places, scale, [Vec2::ZERO, map_size], vec![plate]),
        scale_shapes,
        legend::draw(&title, &places, [map_size * longer, pixels], pen),
    ];
    VectorDrawing { size, paper: LAWN, shapes: shapes.into_iter().flatten().collect() }
}
