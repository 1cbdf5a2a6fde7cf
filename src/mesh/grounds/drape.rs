//! Laying flat shapes on the land.

use glam::{DVec2, IVec2, Vec3};

use super::FeatureMesher;
use crate::mesh::triangles::{Material, Mesh, Vertex};
use crate::park::{Terrain, grid_points};
use crate::solid::triangulate_outline;

/// The part of a `polygon` where `side` is 0 or more, by the Sutherland-Hodgman algorithm.
fn clipped(polygon: &[DVec2], side: impl Fn(DVec2) -> f64) -> Vec<DVec2> {
    let mut kept = Vec::new();
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (before, after) = (side(*from), side(*to));
        kept.extend((before >= 0.0).then_some(*from));
        kept.extend((before * after < 0.0).then(|| from.lerp(*to, before / (before - after))));
    }
    kept
}

/// A polygon cut into pieces, each within one of the two triangles of a cell of a grid. Those of a convex one are convex.
pub(super) fn cut_by_grid(polygon: &[DVec2], origin: DVec2, spacing: f64) -> Vec<Vec<DVec2>> {
    let in_cells = Vec::from_iter(polygon.iter().map(|corner| (*corner - origin) / spacing));
    let mut pieces = Vec::new();
    let range = |polygon: &[DVec2], axis: usize| {
        let [low, high] = [f64::min, f64::max].map(|extreme| {
            polygon.iter().map(|corner| corner[axis]).reduce(extreme).unwrap_or_default()
        });
        (low.floor() as i32..high.ceil() as i32).map(f64::from)
    };
    for row in range(&in_cells, 1) {
        let strip =
            clipped(&clipped(&in_cells, |point| point.y - row), |point| row + 1.0 - point.y);
        for column in range(&strip, 0) {
            let cell =
                clipped(&clipped(&strip, |point| point.x - column), |point| column + 1.0 - point.x);
            let halves = [1.0, -1.0]
                .map(|sign| clipped(&cell, |point| sign * ((point.x - column) - (point.y - row))));
            let in_metres =
                |half: Vec<DVec2>| half.into_iter().map(|point| origin + point * spacing).collect();
            pieces.extend(halves.into_iter().filter(|half| half.len() > 2).map(in_metres));
        }
    }
    pieces
}

pub(super) fn triangles_of(outline: &[DVec2]) -> impl Iterator<Item = [DVec2; 3]> {
    let near_origin = Vec::from_iter(outline.iter().map(|corner| (*corner - outline[0]).as_vec2()));
    triangulate_outline(&near_origin)
        .into_iter()
        .map(|corners| corners.map(|corner| outline[corner as usize]))
}

impl Mesh {
    /// Adds a convex polygon, with its face upwards.
    pub(super) fn add_floor(&mut self, corners: impl IntoIterator<Item = Vertex>) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(corners);
        for last in first + 2..self.vertices.len() as u32 {
            let [a, b, c] =
                [first, last - 1, last].map(|index| self.vertices[index as usize].position);
            self.triangles.push(if (b - a).cross(c - a).y > 0.0 {
                [first, last - 1, last]
            } else {
                [first, last, last - 1]
            });
        }
    }
}

impl FeatureMesher<'_> {
    /// Whether the land is level all over the box round some `corners`.
    pub(super) fn is_level(&self, corners: &[DVec2]) -> bool {
        self.terrain.is_none_or(|terrain| {
            let [min, max] = [DVec2::min, DVec2::max].map(|extreme| {
                (corners.iter().copied().fold(corners[0], extreme) - terrain.origin)
                    / terrain.spacing
            });
            let [first, last] = [min.floor(), max.ceil()].map(|node| {
                node.as_ivec2()
                    .clamp(-IVec2::splat(self.apron_width), terrain.size() + self.apron_width)
            });
            let height = |node: IVec2| terrain.node_height(first + node);
            grid_points(last - first + 1).all(|node| height(node) == height(IVec2::ZERO))
        })
    }

    /// A triangle cut into convex pieces, each of which has flat land under it. Beyond the terrain's apron they stay large.
    fn cut_by_terrain(&self, triangle: &[DVec2], terrain: &Terrain) -> Vec<Vec<DVec2>> {
        let [min, max] = [-IVec2::splat(self.apron_width), terrain.size() + self.apron_width]
            .map(|node| terrain.node_position(node));
        let mut inside = triangle.to_vec();
        let mut pieces = Vec::new();
        for (corner, inward) in
            [(min, DVec2::X), (min, DVec2::Y), (max, DVec2::NEG_X), (max, DVec2::NEG_Y)]
        {
            pieces.push(clipped(&inside, |point| (corner - point).dot(inward)));
            inside = clipped(&inside, |point| (point - corner).dot(inward));
        }
        pieces.extend(cut_by_grid(&inside, terrain.origin, terrain.spacing));
        pieces
    }

    fn land_normal(&self, place: DVec2) -> Vec3 {
        let slope = |step: DVec2| {
            (self.grounds.land_height(place + step) - self.grounds.land_height(place - step)) as f32
                / 2.0
        };
        Vec3::new(-slope(DVec2::X), 1.0, -slope(DVec2::Y)).normalize()
    }

    /// Adds the polygon with these `corners`, `lift` metres above the land. It is cut where the terrain's triangles
    /// meet, so that none of it is buried.
    pub(super) fn drape(&self, mesh: &mut Mesh, corners: &[DVec2], lift: f32, material: Material) {
        let vertex = |place: DVec2| {
            material.vertex(self.on_land(place, lift), self.land_normal(place), None)
        };
        let uneven = self.terrain.filter(|_| !self.is_level(corners));
        for triangle in triangles_of(corners) {
            match uneven {
                Some(terrain) => self
                    .cut_by_terrain(&triangle, terrain)
                    .into_iter()
                    .for_each(|piece| mesh.add_floor(piece.into_iter().map(vertex))),
                None => mesh.add_floor(triangle.map(vertex)),
            }
        }
    }

    /// The quadrilateral beside each of some `steps` of a line, between two distances to its right.
    pub(super) fn strip<'a>(
        line: &'a [DVec2],
        rights: &'a [DVec2],
        steps: &'a [usize],
        [left, right]: [f64; 2],
    ) -> impl Iterator<Item = [DVec2; 4]> + 'a {
        steps.array_windows().map(move |&[from, to]| {
            [(from, left), (from, right), (to, right), (to, left)]
                .map(|(index, offset)| line[index] + rights[index] * offset)
        })
    }

    /// The indices of those of `count` points of a line that are worth a vertex, with both its ends.
    pub(super) fn steps(&self, count: usize) -> Vec<usize> {
        const MAX_STRIDE: f32 = 3.0;
        let stride = (self.detail.pixel * 8.0).clamp(1.0, MAX_STRIDE) as usize;
        (0..count - 1).step_by(stride).chain([count - 1]).collect()
    }
}
