//! The numbered markers and the names on a guide map, placed greedily so that none covers another.

use std::f32::consts::TAU;

use glam::Vec2;

use super::land::MapScale;
use super::places::Place;
use super::shapes::Shape;
use crate::assets::{Colour, Font};
use crate::render::LineStyle;

pub(super) const INK: Colour = Colour([34, 34, 42]);
pub(super) const WHITE: Colour = Colour([255, 255, 255]);
/// In pens.
const MARKER_RADIUS: f32 = 11.0;
const NAME_SIZE: f32 = 12.0;
/// How many rings of places round its own a marker tries.
const MAX_RINGS: u32 = 12;
/// A colour whose channels average more than this takes dark letters.
const MIN_LIGHT_LEVEL: u32 = 150;

/// The least and the greatest corner.
pub(super) type Rectangle = [Vec2; 2];

pub(super) fn filled([min, max]: Rectangle, colour: Colour) -> Shape {
    Shape::Polygon { corners: vec![min, min.with_x(max.x), max, max.with_x(min.x)], colour }
}

pub(super) fn marker(place: &Place, centre: Vec2, radius: f32) -> [Shape; 4] {
    let size = (1.2 * radius).min(1.45 * radius / Font::Bold.width(&place.symbol));
    let is_light = place.colour.0.map(u32::from).iter().sum::<u32>() > 3 * MIN_LIGHT_LEVEL;
    let ring =
        |fraction: f32, colour: Colour| Shape::Circle { centre, radius: radius * fraction, colour };
    let start = centre - Vec2::X * Font::Bold.width(&place.symbol) * size / 2.0;
    [
        ring(1.0, INK),
        ring(0.94, WHITE),
        ring(0.82, place.colour),
        Shape::Text {
            text: place.symbol.clone(),
            start,
            size,
            colour: if is_light { INK } else { WHITE },
        },
    ]
}

/// The markers, and then the names that have room, within `area` and off all that is `taken`.
pub(super) fn draw(
    places: &[Place],
    scale: MapScale,
    area: Rectangle,
    mut taken: Vec<Rectangle>,
) -> Vec<Shape> {
    let radius = MARKER_RADIUS * scale.pen;
    let mut claim = |centre: Vec2, half: Vec2| {
        let [min, max] = [centre - half, centre + half];
        let is_free = min.cmpge(area[0]).all()
            && max.cmple(area[1]).all()
            && taken.iter().all(|[low, high]| min.cmpge(*high).any() || max.cmple(*low).any());
        taken.extend(is_free.then_some([min, max]));
        is_free
    };
    let (mut leaders, mut shapes, mut centres) = (Vec::new(), Vec::new(), Vec::new());
    for place in places {
        let spot = scale.to_pixel(place.position);
        let rings = (0..MAX_RINGS).flat_map(|ring| {
            (0..(8 * ring).max(1)).map(move |step| {
                Vec2::from_angle(TAU * step as f32 / (8 * ring).max(1) as f32) * ring as f32
            })
        });
        let centre = rings
            .map(|offset| spot + offset * radius * 1.1)
            .find(|centre| claim(*centre, Vec2::splat(radius)));
        leaders.extend(centre.map(|centre| Shape::Line {
            points: vec![spot, centre],
            colour: INK,
            style: LineStyle::solid(1.4 * scale.pen),
        }));
        shapes.extend(centre.into_iter().flat_map(|centre| marker(place, centre, radius)));
        centres.push(centre);
    }
    for (place, centre) in places.iter().zip(centres).filter(|(place, _)| place.is_named_on_map) {
        let size = NAME_SIZE * scale.pen;
        let half = Vec2::new(Font::Bold.width(&place.name) + 0.7, 1.5) * size / 2.0;
        let mut beside = centre.into_iter().flat_map(|centre| {
            [Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y]
                .map(|side| centre + side * (half + radius + scale.pen))
        });
        if let Some(middle) = beside.find(|middle| claim(*middle, half)) {
            let start = middle - Vec2::X * (half.x - 0.35 * size);
            shapes.extend([
                filled([middle - half, middle + half], WHITE),
                Shape::Text { text: place.name.clone(), start, size, colour: INK },
            ]);
        }
    }
    leaders.into_iter().chain(shapes).collect()
}
