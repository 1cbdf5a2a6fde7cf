//! What lies under the rides on the map: the land, the scenery, the plot and the keep-outs.

use std::f32::consts::TAU;

use glam::{DVec2, Vec2, Vec3, Vec3Swizzles};

use super::labels::{Label, LabelPlacer};
use super::palette::{
    KEEP_OUT, KEEP_OUT_FILL, LAND, OFF_PLOT, PAPER, PLOT, SCENERY, WATER, feature_colour,
};
use super::sheet::Sheet;
use super::sheet_layout::{Medium, Projection};
use crate::assets::{Colour, Object};
use crate::i18n::tr;
use crate::numeric::{Polygon, round_step};
use crate::park::{FeatureKind, Park, PerObject, SiteRule, Terrain, Underlay};
use crate::render::LineStyle;
use crate::units::{Footprint, Length};

/// About how many contours span the heights of the land on the map.
const CONTOUR_COUNT: f64 = 8.0;
/// An underlay is faint, so that lines and labels can be read on it.
const UNDERLAY_OPACITY: f64 = 0.45;
/// An object's outline is its convex hull, to this many corners.
const HULL_CORNERS: usize = 16;

fn closed_outline(polygon: &Polygon, projection: Projection) -> Vec<Vec2> {
    let corners = polygon.corners().iter().chain(&polygon.corners()[..1]);
    corners.map(|corner| projection.to_pixel(*corner)).collect()
}

/// Colours the water, and draws the land's contours.
fn draw_terrain(sheet: &mut Sheet, terrain: &Terrain, projection: Projection) {
    let has_contours = !sheet.is_text();
    let width = sheet.picture.width() as usize;
    let pixels =
        sheet.picture.enumerate_pixels().map(|(x, y, _)| Vec2::new(x as f32, y as f32) + 0.5);
    let heights =
        Vec::from_iter(pixels.map(|pixel| terrain.height(projection.to_metres(pixel)) as f32));
    let [low, high] =
        [f32::min, f32::max].map(|extreme| heights.iter().copied().fold(heights[0], extreme));
    let interval = round_step((f64::from(high - low) / CONTOUR_COUNT).max(1.0)) as f32;
    // Contours lie between the multiples, or level land at one would be full of them.
    let band = |index: usize| (heights[index] / interval).round();
    for (index, pixel) in sheet.picture.pixels_mut().enumerate() {
        let is_contour = || {
            has_contours
                && [1, width].iter().any(|back| band(index.saturating_sub(*back)) != band(index))
        };
        if terrain.water.is_some_and(|level| f64::from(heights[index]) < level) {
            pixel.0[..3].copy_from_slice(&WATER.0);
        } else if is_contour() {
            pixel.0[..3].copy_from_slice(&LAND.0);
        }
    }
}

fn draw_underlay(sheet: &mut Sheet, underlay: &Underlay, projection: Projection) {
    let to_picture = underlay.placement().inverse();
    let uv_at = |pixel: Vec2| to_picture.transform_point2(projection.to_metres(pixel)).as_vec2();
    let squared_texels =
        ((uv_at(Vec2::X) - uv_at(Vec2::ZERO)) * underlay.texture.size().as_vec2()).length_squared();
    for (x, y, pixel) in sheet.picture.enumerate_pixels_mut() {
        let uv = uv_at(Vec2::new(x as f32, y as f32) + 0.5);
        if uv == uv.saturate() {
            let texel = underlay.texture.sample(uv, squared_texels).truncate() * 255.0;
            let colour = Colour([pixel[0], pixel[1], pixel[2]])
                .mix(Colour(texel.to_array().map(|channel| channel as u8)), UNDERLAY_OPACITY);
            pixel.0[..3].copy_from_slice(&colour.0);
        }
    }
}

/// The points of an object that lie farthest in each of some directions along the ground.
pub(super) fn hull(object: &Object) -> Vec<Vec3> {
    let vertices = Vec::from_iter(object.triangles(HULL_CORNERS).into_iter().flatten());
    let farthest = |corner: usize| {
        let direction = Vec2::from_angle(TAU * (corner as f32 + 0.5) / HULL_CORNERS as f32);
        vertices
            .iter()
            .copied()
            .max_by(|a, b| a.xz().dot(direction).total_cmp(&b.xz().dot(direction)))
    };
    (0..HULL_CORNERS).filter_map(farthest).collect()
}

fn draw_scenery(sheet: &mut Sheet, park: &Park, projection: Projection) {
    let mut hulls = PerObject::new(&park.library);
    for prop in park.scenery.iter() {
        let Some(hull) = hulls.get(prop, |object| hull(&object)) else { continue };
        let placement = prop.transform(park);
        let to_pixel =
            |point: &Vec3| projection.to_pixel(placement.transform_point3(*point).xz().as_dvec2());
        sheet.tint(hull.iter().map(to_pixel), SCENERY);
    }
}

/// Draws the woods, and over them the water, the areas and the walkways.
fn draw_grounds(sheet: &mut Sheet, park: &Park, projection: Projection) {
    let mut features = Vec::from_iter(park.grounds.iter());
    features
        .sort_by_key(|feature| (feature.kind() != FeatureKind::Wood, feature.kind().is_walkway()));
    for feature in features {
        let points = feature.corners().iter().map(|corner| projection.to_pixel(*corner));
        let colour = feature_colour(feature.kind());
        if feature.kind().has_outline() {
            sheet.tint(points, colour);
        } else {
            let width = projection
                .to_pixel(DVec2::X * feature.options().width)
                .distance(projection.to_pixel(DVec2::ZERO));
            sheet.stroke(points, colour, LineStyle::solid(width.max(1.0)));
        }
    }
}

/// Draws the tints that go under the grid.
pub(super) fn draw_land(sheet: &mut Sheet, park: &Park, projection: Projection) {
    if sheet.layout.medium == Medium::Braille {
        return;
    }
    // A block has two colours, and track that leaves the plot needs one of them.
    if let Some(plot) = park.site.plot.as_ref().filter(|_| !sheet.is_text()) {
        sheet.tint(sheet.layout.map.outline(), OFF_PLOT);
        sheet.tint(closed_outline(plot, projection), PAPER);
    }
    park.underlay.iter().for_each(|underlay| draw_underlay(sheet, underlay, projection));
    park.terrain.iter().for_each(|terrain| draw_terrain(sheet, terrain, projection));
    for keep_out in &park.site.keep_outs {
        sheet.tint(closed_outline(&keep_out.outline, projection), KEEP_OUT_FILL);
    }
    draw_grounds(sheet, park, projection);
    draw_scenery(sheet, park, projection);
}

/// The middles of an outline's edges, and then its corners.
fn anchors_on(outline: &[Vec2]) -> Vec<Vec2> {
    let middles = outline.array_windows().map(|[from, to]| from.midpoint(*to));
    middles.chain(outline.iter().copied()).collect()
}

/// Draws the outlines of the plot and the keep-outs, and returns their labels.
pub(super) fn draw_site(
    sheet: &mut Sheet,
    placer: &mut LabelPlacer,
    park: &Park,
    projection: Projection,
) -> Vec<Label> {
    let site = &park.site;
    let mut labels = Vec::new();
    if let Some(plot) = &site.plot {
        let outline = closed_outline(plot, projection);
        match sheet.layout.medium {
            // Without colour, a whole line would look like track.
            Medium::Braille => sheet.dashes(outline.iter().copied(), PLOT),
            _ => sheet.line(outline.iter().copied(), PLOT, 2.0),
        }
        placer.avoid_line(&outline, 0.0);
        let [min, max] = plot.bounds();
        let size = Footprint(max - min);
        let full = site
            .height_limit
            .map(|limit| tr!("plot {size}, up to {limit} high", size, limit = Length(limit)));
        let texts = full.into_iter().chain([tr!("plot {size}", size), tr!("plot")]).collect();
        labels.push(Label { texts, colour: PLOT, anchors: anchors_on(&outline) });
    }
    for (index, keep_out) in site.keep_outs.iter().enumerate() {
        let outline = closed_outline(&keep_out.outline, projection);
        sheet.dashes(outline.iter().copied(), KEEP_OUT);
        placer.avoid_line(&outline, 0.0);
        let name = SiteRule::KeepOut(index).name(site);
        let full =
            keep_out.below.map(|below| tr!("{name}, below {height}", name, height = Length(below)));
        let texts = full.into_iter().chain([name]).collect();
        labels.push(Label { texts, colour: KEEP_OUT, anchors: anchors_on(&outline) });
    }
    labels
}
