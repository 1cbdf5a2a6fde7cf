//! A line drawing of a park, which needs no back end.

use std::ops::Range;

use glam::{DVec3, IVec2, Vec3, Vec3Swizzles};

use super::request::PhotoRequest;
use crate::assets::{Colour, Object};
use crate::park::{Park, PerObject};
use crate::render::{Camera, Canvas, Picture, Size, blank_picture};
use crate::structure::plan_supports;
use crate::track::{Bounds, CentreLine, JUMP_MARGIN};

const PAPER: Colour = Colour([250, 249, 245]);
const INK: Colour = Colour([22, 28, 44]);
/// The style of the ground's grid. Each style is a width in pixels, for a picture 720 high, and an
/// ink strength from 0 to 1.
const GROUND_STYLE: (f32, f64) = (0.7, 0.16);
const SCENERY_STYLE: (f32, f64) = (0.7, 0.36);
const SUPPORT_STYLE: (f32, f64) = (0.8, 0.5);
const TIE_STYLE: (f32, f64) = (0.6, 0.7);
const RAIL_STYLE: (f32, f64) = (1.1, 1.0);
/// The least spacing of the ground's grid, in metres.
const MIN_GRID_SPACING: f64 = 10.0;
/// In metres.
const HALF_GAUGE: f64 = 0.55;
const MAX_STEPS_PER_TRACK: f64 = 20_000.0;
/// The limit for each of the grid's two directions.
const MAX_GRID_LINES: f64 = 120.0;
const MAX_SCENERY_EDGES: usize = 200_000;

struct LineDrawer<'a> {
    canvas: Canvas<'a>,
    camera: Camera,
    size: Size,
}

impl LineDrawer<'_> {
    /// Draws a polyline, with a gap wherever it passes behind the camera.
    fn draw_polyline(&mut self, points: impl IntoIterator<Item = DVec3>, (width, ink): (f32, f64)) {
        let projected = Vec::from_iter(
            points.into_iter().map(|point| self.camera.try_project(point.as_vec3(), self.size)),
        );
        for part in projected.split(Option::is_none) {
            self.canvas.stroke(
                part.iter().flatten().copied(),
                PAPER.mix(INK, ink),
                width * (self.size.height as f32 / 720.0).max(0.8),
            );
        }
    }

    fn draw_ground(&mut self, park: &Park, paths: &[CentreLine]) {
        let track = paths.iter().flat_map(|path| path.outline(0..path.arcs().len(), 1.0));
        let Bounds { min, max } =
            Bounds::from_points(track.chain(park.scenery.iter().map(|prop| prop.position(park))))
                .widened(MIN_GRID_SPACING);
        let spacing = MIN_GRID_SPACING
            * ((max - min).max_element() / MIN_GRID_SPACING / MAX_GRID_LINES).ceil().max(1.0);
        let first = (min.xz() / spacing).floor().as_ivec2();
        let last = (max.xz() / spacing).ceil().as_ivec2();
        let node = |node: IVec2| {
            let point = (node.as_dvec2() * spacing).extend(0.0).xzy();
            point.with_y(park.ground_height(point))
        };
        (first.x..=last.x).for_each(|x| {
            self.draw_polyline((first.y..=last.y).map(|z| node(IVec2::new(x, z))), GROUND_STYLE)
        });
        (first.y..=last.y).for_each(|z| {
            self.draw_polyline((first.x..=last.x).map(|x| node(IVec2::new(x, z))), GROUND_STYLE)
        });
    }

    fn draw_scenery(&mut self, park: &Park) {
        let mut edges = PerObject::new(&park.library);
        let mut edge_count = 0;
        for prop in park.scenery.iter() {
            let Some(lines) = edges.get(prop, |object| crease_edges(&object)) else { continue };
            edge_count += lines.len();
            if edge_count > MAX_SCENERY_EDGES {
                return;
            }
            let placement = prop.transform(park);
            lines.iter().for_each(|ends| {
                self.draw_polyline(
                    ends.map(|at| placement.transform_point3(at).as_dvec3()),
                    SCENERY_STYLE,
                )
            });
        }
    }

    fn draw_section(&mut self, path: &CentreLine, stretch: Range<f64>, depth: f64, pixel: f32) {
        let length = stretch.end - stretch.start - JUMP_MARGIN;
        let steps =
            (length / f64::from(4.0 * pixel).max(1.0)).ceil().clamp(1.0, MAX_STEPS_PER_TRACK);
        let frames = Vec::from_iter(
            (0..=steps as usize)
                .map(|step| path.rail_frame(stretch.start + length * step as f64 / steps)),
        );
        let corners = Vec::from_iter(frames.iter().map(|rails| {
            [
                rails.position - rails.right() * HALF_GAUGE,
                rails.above(-depth),
                rails.position + rails.right() * HALF_GAUGE,
            ]
        }));
        corners.iter().for_each(|tie| self.draw_polyline(*tie, TIE_STYLE));
        for (member, style) in [(1, TIE_STYLE), (0, RAIL_STYLE), (2, RAIL_STYLE)] {
            self.draw_polyline(corners.iter().map(|corners| corners[member]), style);
        }
    }
}

/// The edges between faces that do not lie in one plane.
fn crease_edges(object: &Object) -> Vec<[Vec3; 2]> {
    const SIDES: usize = 5;

    let mut edge_normals = std::collections::HashMap::new();
    let mut edges = Vec::new();
    for [a, b, c] in object.triangles(SIDES) {
        let normal = (b - a).cross(c - a).normalize_or_zero();
        for ends in [[a, b], [b, c], [c, a]] {
            let [from, to] = ends.map(|end| (end + 0.0).to_array().map(f32::to_bits));
            let other = edge_normals.insert((from.min(to), from.max(to)), normal);
            edges.extend(other.filter(|other| other.dot(normal) < 0.99).map(|_| ends));
        }
    }
    edges
}

pub(crate) fn wireframe(photo: &PhotoRequest) -> Picture {
    let analysis = &photo.content.analysis;
    let (camera, depth) = photo.camera();
    let mut picture = blank_picture(photo.size.width, photo.size.height, PAPER);
    let mut drawer = LineDrawer { canvas: Canvas::new(&mut picture), camera, size: photo.size };
    let park = &analysis.park;
    drawer.draw_ground(park, &analysis.paths);
    drawer.draw_scenery(park);
    plan_supports(park, &analysis.paths)
        .iter()
        .flatten()
        .for_each(|strut| drawer.draw_polyline([strut.from, strut.to], SUPPORT_STYLE));
    for (coaster, path) in analysis.paths.iter().enumerate() {
        for section in path.sections() {
            drawer.draw_section(
                path,
                path.stretch(section),
                park.envelope(coaster).spine_depth,
                camera.pixel_size_at(depth, photo.size),
            );
        }
    }
    photo.overlay.draw(&mut picture, &camera);
    picture
}
