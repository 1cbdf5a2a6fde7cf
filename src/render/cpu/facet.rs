//! What a triangle's surface is like at a place on the screen.

use glam::{Mat3A, Vec2, Vec3A, Vec4};

use super::grid::SUBPIXELS;
use super::project::{Pass, Source};
use crate::mesh::Scene;

/// A whole triangle, however it was clipped.
pub(super) struct Facet {
    /// From a pixel of the tile, and 1, to numbers in the ratio of the corners' shares there.
    to_fractions: Mat3A,
    positions: Mat3A,
    normals: Mat3A,
    colours: [Vec4; 3],
}

pub(super) struct Point {
    pub position: Vec3A,
    pub normal: Vec3A,
    pub colour: Vec4,
}

impl Facet {
    /// For the tile whose top left pixel is `origin`.
    pub fn new(scene: &Scene, pass: &Pass, source: Source, origin: Vec2) -> Self {
        let batch = &scene.batches[source.batch as usize];
        let placement = batch.instances[source.instance as usize].placement();
        let (mut positions, mut normals, mut on_screen) =
            (Mat3A::ZERO, Mat3A::ZERO, [Vec3A::ZERO; 3]);
        let mut colours = [Vec4::ZERO; 3];
        for (corner, index) in
            batch.mesh.triangles[source.triangle as usize].into_iter().enumerate()
        {
            let vertex = &batch.mesh.vertices[index as usize];
            let position = pass.place(vertex, &placement);
            let clip = pass.to_screen * position.extend(1.0);
            let place = Vec2::new(clip.x, clip.y) / SUBPIXELS as f32 - origin * clip.w;
            let colour = Vec4::from(vertex.colour.map(f32::from)) * (1.0 / 255.0);
            on_screen[corner] = Vec3A::new(place.x, place.y, clip.w);
            colours[corner] = colour * colour.with_w(1.0);
            *positions.col_mut(corner) = position;
            // An instance is scaled evenly, so its normals need no more than the final normalising.
            *normals.col_mut(corner) = placement.transform_vector3a(vertex.normal.into());
        }
        let [a, b, c] = on_screen;
        // Crossing with the short sides, not the long way from the eye, keeps small triangles exact.
        let to_fractions =
            Mat3A::from_cols((c - b).cross(b), (a - c).cross(c), (b - a).cross(a)).transpose();
        Self { to_fractions, positions, normals, colours }
    }

    #[inline(always)]
    pub fn at(&self, pixel: Vec2) -> Point {
        // Coverage is of snapped corners, so a covered sample can lie a hair outside the true ones.
        let ratio =
            (self.to_fractions * Vec3A::new(pixel.x, pixel.y, 1.0)).max(Vec3A::splat(1e-20));
        let fractions = ratio / ratio.element_sum();
        let [a, b, c] = self.colours;
        Point {
            position: self.positions * fractions,
            normal: self.normals * fractions,
            colour: a * fractions.x + b * fractions.y + c * fractions.z,
        }
    }

    /// How far the surface runs along each axis, for a pixel across and a pixel down together.
    #[inline(always)]
    pub fn blur(&self, pixel: Vec2, position: Vec3A) -> Vec3A {
        let Mat3A { x_axis: across, y_axis: down, .. } = self.to_fractions;
        let total = (self.to_fractions * Vec3A::new(pixel.x, pixel.y, 1.0)).element_sum();
        let Mat3A { x_axis: a, y_axis: b, z_axis: c } = self.positions;
        let around = Mat3A::from_cols(a - position, b - position, c - position);
        ((around * across).abs() + (around * down).abs()) / total.max(1e-20)
    }
}
