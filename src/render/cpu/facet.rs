//! Perspective-correct interpolation of a triangle's vertex attributes.

use fearless_simd::prelude::*;
use glam::{Mat3A, Vec2, Vec3A, Vec4};

use super::grid::LANES;
use super::lanes::{Lanes, transposed};
use super::project::VertexStage;

use crate::mesh::{Instance, Vertex};
use crate::render::projection::SUBPIXELS;
use crate::render::shading::{Real, Surface, Vec3};

/// The lower limit for a barycentric weight. Coverage is tested against snapped vertices, so a
/// covered sample can lie just outside the true triangle.
pub(super) const MIN_WEIGHT: f32 = 1e-20;

/// Position with openness, normal with substance, and colour with glow.
type Attributes = [Vec4; 3];

/// A triangle that is set up for interpolation. It is the whole triangle, even if it was clipped.
pub(super) struct Facet {
    /// From a homogeneous pixel position in the tile to unnormalised barycentric weights.
    pub to_barycentric: Mat3A,
    corners: [Attributes; 3],
}

impl Facet {
    /// Sets up a triangle for the tile whose top left pixel is `origin`.
    #[inline(always)]
    pub fn new(
        vertices: &[Vertex; 3],
        instance: &Instance,
        pass: &VertexStage,
        origin: Vec2,
    ) -> Self {
        let placement = instance.placement();
        let tint = glam::Vec3::from(instance.tint).extend(1.0);
        let mut corners = [[Vec4::ZERO; 3]; 3];
        let mut on_screen = [Vec3A::ZERO; 3];
        for (corner, vertex) in vertices.iter().enumerate() {
            let position = pass.world_position(vertex, &placement, instance.floor);
            let clip = pass.to_screen * position.extend(1.0);
            let pixel = Vec2::new(clip.x, clip.y) / SUBPIXELS as f32 - origin * clip.w;
            let colour = Vec4::from(vertex.colour.map(f32::from)) * (1.0 / 255.0);
            let tone = f32::from(vertex.tone) * (1.0 / f32::from(Vertex::FULL_TONE));
            on_screen[corner] = Vec3A::new(pixel.x, pixel.y, clip.w);
            corners[corner] = [
                position.extend(f32::from(vertex.openness) * (1.0 / 255.0)),
                // Instances are scaled uniformly, so normals need only the final normalising.
                placement.transform_vector3a(vertex.normal.into()).extend(vertex.substance.into()),
                colour * (colour * tone).with_w(1.0) * tint,
            ];
        }
        let [a, b, c] = on_screen;
        // Cross products with the short edges, not the long vectors from the eye, keep small
        // triangles precise.
        let to_barycentric =
            Mat3A::from_cols((c - b).cross(b), (a - c).cross(c), (b - a).cross(a)).transpose();
        Self { to_barycentric, corners }
    }

    /// The attributes at one position in the tile.
    pub fn attributes_at(&self, pixel: Vec2) -> Attributes {
        let weights =
            (self.to_barycentric * Vec3A::new(pixel.x, pixel.y, 1.0)).max(Vec3A::splat(MIN_WEIGHT));
        let [a, b, c] = &self.corners;
        let weights = weights / weights.element_sum();
        [0, 1, 2].map(|group| a[group] * weights.x + b[group] * weights.y + c[group] * weights.z)
    }

    /// Interpolates the attributes at sixteen pixel positions at once.
    #[inline(always)]
    pub fn interpolate<S: Simd>(&self, [x, y]: [Lanes<S>; 2]) -> Surface<Lanes<S>> {
        let Mat3A { x_axis: across, y_axis: down, z_axis: origin } = self.to_barycentric;
        let mut weights = [x; 3];
        let mut attributes = [[x; 4]; 3];
        for (corner, weight) in weights.iter_mut().enumerate() {
            *weight = (x * across[corner] + y * down[corner] + origin[corner]).at_least(MIN_WEIGHT);
        }
        let [a, b, c] = &self.corners;
        for (index, attribute) in attributes.as_flattened_mut().iter_mut().enumerate() {
            let group = index / 4;
            let axis = index % 4;
            *attribute = weights[0] * a[group][axis]
                + weights[1] * b[group][axis]
                + weights[2] * c[group][axis];
        }
        surface(attributes, weights[0] + weights[1] + weights[2])
    }
}

#[inline(always)]
fn surface<S: Simd>([a, b, c]: [[Lanes<S>; 4]; 3], total: Lanes<S>) -> Surface<Lanes<S>> {
    let inverse_total = total.at_least(MIN_WEIGHT).recip();
    Surface {
        position: Vec3::from_array([a[0], a[1], a[2]]) * inverse_total,
        normal: Vec3::from_array([b[0], b[1], b[2]]) * inverse_total,
        colour: Vec3::from_array([c[0], c[1], c[2]]) * inverse_total,
        openness: a[3] * inverse_total,
        substance: b[3] * inverse_total,
        glow: c[3] * inverse_total,
    }
}

/// Sixteen points, of any facets, that wait to be shaded: three groups of weighted attributes, and
/// then the unnormalised barycentric weights.
#[derive(Default)]
pub(super) struct ShadingBatch([[[f32; 4]; LANES]; 4]);

impl ShadingBatch {
    #[inline(always)]
    pub fn set(&mut self, lane: usize, facet: &Facet, pixel: Vec2) {
        let weights = (facet.to_barycentric * Vec3A::new(pixel.x, pixel.y, 1.0))
            .max(Vec3A::splat(MIN_WEIGHT));
        let [a, b, c] = &facet.corners;
        for group in 0..3 {
            self.0[group][lane] =
                (a[group] * weights.x + b[group] * weights.y + c[group] * weights.z).into();
        }
        self.0[3][lane] = weights.extend(0.0).into();
    }

    #[inline(always)]
    pub fn surface<S: Simd>(&self, simd: S) -> Surface<Lanes<S>> {
        let [a, b, c, _] = transposed(simd, &self.0[3]);
        let [position, normal, colour, _] = &self.0;
        surface(
            [transposed(simd, position), transposed(simd, normal), transposed(simd, colour)],
            a + b + c,
        )
    }
}
