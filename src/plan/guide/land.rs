//! The picture on a guide map: the land, the paths, the buildings and the track.

use glam::{DVec2, IVec2, Vec2, Vec3, Vec3Swizzles};

use super::places::track_colour;
use super::shapes::Shape;
use crate::assets::{Colour, Theme};
use crate::check::Analysis;
use crate::park::{Feature, FeatureKind, Park, PerObject, Surface, grid_points};
use crate::plan::ground::hull;
use crate::render::LineStyle;
use crate::solid::MaterialKind;
use crate::structure::{ClearGround, planted_props};
use crate::track::{SegmentKind, evenly_spaced};

pub(super) const LAWN: Colour = Colour([206, 228, 176]);
pub(super) const PAVING: Colour = Colour([255, 250, 236]);
pub(super) const KERB: Colour = Colour([176, 160, 128]);
pub(super) const WATER: Colour = Colour([140, 196, 232]);
pub(super) const BUILDING: Colour = Colour([206, 140, 108]);
pub(super) const TREE: Colour = Colour([160, 200, 136]);
const OUTLINE: Colour = Colour([52, 48, 56]);
/// The terrain's water is drawn in squares of this many pens.
const WATER_CELL_PENS: f32 = 1.5;
/// The metres of track that are drawn at one height, and the metres between its points.
const TRACK_PIECE_LENGTH: f64 = 8.0;
const TRACK_STEP: f64 = 1.0;

/// From metres on the ground to pixels, with north up.
#[derive(Clone, Copy)]
pub(super) struct MapScale {
    pub middle: DVec2,
    pub centre: Vec2,
    pub pixels_per_metre: f32,
    /// The width of a thin line, in pixels.
    pub pen: f32,
}

impl MapScale {
    pub fn to_pixel(self, place: DVec2) -> Vec2 {
        self.centre + (place - self.middle).as_vec2() * self.pixels_per_metre
    }
}

/// The terrain's water, as strips across the rows of a grid over a map of `size` pixels.
fn terrain_water(park: &Park, scale: MapScale, size: Vec2) -> Vec<Shape> {
    let Some(level) = park.terrain.as_ref().and_then(|terrain| terrain.water) else {
        return Vec::new();
    };
    let cell = scale.pen * WATER_CELL_PENS;
    let is_wet = |node: &IVec2| {
        park.land_height(
            scale.middle
                + (((node.as_vec2() + 0.5) * cell - scale.centre) / scale.pixels_per_metre)
                    .as_dvec2(),
        ) < level
    };
    let wet = Vec::from_iter(grid_points((size / cell).ceil().as_ivec2()).filter(is_wet));
    let strip = |run: &[IVec2]| {
        let points = vec![
            (run[0].as_vec2() + Vec2::new(0.0, 0.5)) * cell,
            (run[run.len() - 1].as_vec2() + Vec2::new(1.0, 0.5)) * cell,
        ];
        Shape::Line { points, colour: WATER, style: LineStyle::solid(cell * 1.6) }
    };
    wet.chunk_by(|one, next| *next == *one + IVec2::X).map(strip).collect()
}

/// A feature in one colour, `grown` by so many pixels all round.
fn feature_shapes(feature: &Feature, scale: MapScale, colour: Colour, grown: f32) -> Vec<Shape> {
    let mut points = Vec::from_iter(feature.corners().iter().map(|corner| scale.to_pixel(*corner)));
    let width =
        (2.0 * feature.half_width() as f32 * scale.pixels_per_metre).max(scale.pen) + 2.0 * grown;
    let area =
        feature.kind().has_outline().then(|| Shape::Polygon { corners: points.clone(), colour });
    points.extend(area.is_some().then_some(points[0]));
    area.into_iter()
        .chain([Shape::Line { points, colour, style: LineStyle::solid(width) }])
        .collect()
}

fn grounds(park: &Park, scale: MapScale) -> Vec<Shape> {
    let colour_of = |feature: &Feature| match (feature.kind(), feature.options().surface) {
        (FeatureKind::Pond | FeatureKind::Stream, _) => Some(WATER),
        (FeatureKind::Hedge, _) | (FeatureKind::Area, Surface::Forest) => Some(TREE),
        (FeatureKind::Fence, _) => Some(KERB),
        (FeatureKind::Area, Surface::Flowers) => Some(Colour([240, 176, 196])),
        (FeatureKind::Area, _) => Some(Colour([238, 226, 194])),
        _ => None,
    };
    let under = park
        .grounds
        .iter()
        .filter_map(|feature| Some(feature_shapes(feature, scale, colour_of(feature)?, 0.0)));
    // All the kerbs go under all the paving, so that junctions are open.
    let walkways = [(KERB, scale.pen), (PAVING, 0.0)].into_iter().flat_map(|(colour, grown)| {
        park.grounds
            .iter()
            .filter(|feature| feature.kind().is_walkway())
            .map(move |walkway| feature_shapes(walkway, scale, colour, grown))
    });
    under.chain(walkways).flatten().collect()
}

/// The trees, and the outline of each object that is large enough to find one's way by.
fn scenery(analysis: &Analysis, scale: MapScale) -> [Vec<Shape>; 2] {
    /// In metres.
    const MIN_WIDTH: f64 = 3.0;
    let park = &analysis.park;
    let planted = ClearGround::of(park, &analysis.paths, |ground, _| planted_props(ground));
    let mut objects = PerObject::new(&park.library);
    let (mut trees, mut buildings) = (Vec::new(), Vec::new());
    for prop in planted.iter().chain(park.scenery.iter()) {
        let measure = |object: std::sync::Arc<crate::assets::Object>| {
            (
                object.bounds().size(),
                object.parts.iter().any(|part| part.material == MaterialKind::Leaves),
                hull(&object),
            )
        };
        let Some((size, is_tree, hull)) = objects.get(prop, measure) else { continue };
        let placement = prop.transform(park);
        if *is_tree {
            trees.push(Shape::Circle {
                centre: scale.to_pixel(prop.at.into()),
                radius: (size.x * prop.scale) as f32 / 2.0 * scale.pixels_per_metre,
                colour: TREE,
            });
        } else if size.xz().min_element() * prop.scale >= MIN_WIDTH / 2.0
            && size.xz().max_element() * prop.scale >= MIN_WIDTH
        {
            let corners = hull
                .iter()
                .map(|point: &Vec3| {
                    scale.to_pixel(placement.transform_point3(*point).xz().as_dvec2())
                })
                .collect();
            buildings.push(Shape::Polygon {
                corners,
                colour: if size.y < 1.0 { PAVING } else { BUILDING },
            });
        }
    }
    [trees, buildings]
}

/// The track, in short pieces from the lowest up, so that each crossing shows which is on top.
fn track(analysis: &Analysis, theme: &Theme, scale: MapScale) -> Vec<Shape> {
    let mut pieces = Vec::new();
    for (coaster, path) in analysis.paths.iter().enumerate() {
        for section in path.sections().into_iter().map(|section| path.stretch(section)) {
            let ends = Vec::from_iter(evenly_spaced(
                &(section.start..section.end - crate::track::JUMP_MARGIN),
                TRACK_PIECE_LENGTH,
            ));
            for &[from, to] in ends.array_windows() {
                let line = |margin: f64| {
                    Vec::from_iter(
                        evenly_spaced(
                            &((from - margin).max(ends[0])
                                ..(to + margin).min(ends[ends.len() - 1])),
                            TRACK_STEP,
                        )
                        .map(|distance| scale.to_pixel(path.position(distance).xz())),
                    )
                };
                let middle = from.midpoint(to);
                let is_station =
                    analysis.park.coasters[coaster].segment(path.segment_at(middle)).kind
                        == SegmentKind::Platform;
                let width = scale.pen * if is_station { 8.0 } else { 3.2 };
                let butt =
                    |width: f32| LineStyle { has_butt_ends: true, ..LineStyle::solid(width) };
                // The colour runs on past the edge's ends, which hides the joins.
                let shapes = [
                    Shape::Line {
                        points: line(0.0),
                        colour: OUTLINE,
                        style: butt(width + 1.6 * scale.pen),
                    },
                    Shape::Line {
                        points: line(f64::from(scale.pen / scale.pixels_per_metre)),
                        colour: track_colour(analysis, theme, coaster),
                        style: butt(width),
                    },
                ];
                pieces.push((path.position(middle).y, shapes));
            }
        }
    }
    pieces.sort_by(|one, other| one.0.total_cmp(&other.0));
    pieces.into_iter().flat_map(|(_, shapes)| shapes).collect()
}

/// All that lies under the markers, on a map of `size` pixels.
pub(super) fn draw(analysis: &Analysis, theme: &Theme, scale: MapScale, size: Vec2) -> Vec<Shape> {
    let [trees, buildings] = scenery(analysis, scale);
    [
        terrain_water(&analysis.park, scale, size),
        trees,
        grounds(&analysis.park, scale),
        buildings,
        track(analysis, theme, scale),
    ]
    .into_iter()
    .flatten()
    .collect()
}
