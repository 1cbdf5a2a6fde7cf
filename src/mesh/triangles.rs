//! A mesh, its vertices, and the material that they are made with.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use crate::assets::{Colour, Texture};
use crate::solid::MaterialKind;

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// The radius in metres of the tube that the vertex is on, or 0. See `min_pixels`.
    pub radius: f32,
    /// The renderer moves the vertex along its normal until its tube is at least this many pixels
    /// wide.
    pub min_pixels: f32,
    /// The sRGB colour, and in the fourth byte how much the surface glows.
    pub colour: [u8; 4],
    /// A `MaterialKind`, as its discriminant.
    pub substance: u8,
    /// How much of the sky's light reaches the vertex. Water stores its depth here instead.
    pub openness: u8,
    /// A factor for `colour` in a picture, in units of `1 / FULL_TONE`. Exports leave it out.
    pub tone: u8,
    pub padding: u8,
}

impl Vertex {
    pub const FULL_TONE: u8 = 128;
}

/// An indexed mesh. Triangles are counter-clockwise seen from outside.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    /// Each run of triangles that has a texture, in order. They come after all the others.
    pub textured: Vec<(Range<usize>, Arc<Texture>)>,
    /// Each vertex's place in its texture. Empty if no triangle has one.
    pub uvs: Vec<Vec2>,
    /// Whether it is another program's model, which may be open and have a colour at each corner.
    pub is_imported: bool,
}

impl Mesh {
    pub fn new(vertices: Vec<Vertex>, triangles: Vec<[u32; 3]>) -> Self {
        Self { vertices, triangles, ..Self::default() }
    }

    pub fn texture_of(&self, triangle: usize) -> Option<&Arc<Texture>> {
        let (run, texture) =
            self.textured.get(self.textured.partition_point(|(run, _)| run.end <= triangle))?;
        run.contains(&triangle).then_some(texture)
    }

    /// Adds the triangles of `other`, without its textures.
    pub fn append(&mut self, other: &Self) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(&other.vertices);
        self.triangles.extend(other.triangles.iter().map(|triangle| triangle.map(|at| at + first)));
    }
}

/// How a surface is drawn. The fields are those of `Vertex`, with `openness` and `tone` as plain
/// factors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Material {
    pub colour: Colour,
    pub glow: u8,
    pub min_pixels: f32,
    pub kind: MaterialKind,
    pub openness: f32,
    pub tone: f32,
}

impl Material {
    pub const fn plain(colour: Colour) -> Self {
        Self::new(MaterialKind::Plain, colour)
    }

    pub const fn new(kind: MaterialKind, colour: Colour) -> Self {
        Self { colour, glow: 0, min_pixels: 0.0, kind, openness: 1.0, tone: 1.0 }
    }

    pub const fn glowing(colour: Colour) -> Self {
        Self { glow: u8::MAX, ..Self::plain(colour) }
    }

    /// Varies the tone of timber by a hash of `position`, as no two boards are quite the same
    /// colour.
    pub fn weathered(self, position: Vec3) -> Self {
        const TONE_VARIATION: f32 = 0.45;
        let noise = (position.dot(Vec3::new(7.31, 3.77, 5.13)) * 0.37).rem_euclid(1.0);
        Self {
            tone: 1.0
                + (noise - 0.5) * TONE_VARIATION * f32::from(self.kind == MaterialKind::Timber),
            ..self
        }
    }

    pub fn with_min_pixels(self, pixels: f32) -> Self {
        Self { min_pixels: self.min_pixels.max(pixels), ..self }
    }

    pub fn vertex(&self, position: Vec3, normal: Vec3, radius: Option<f32>) -> Vertex {
        let [red, green, blue] = self.colour.0;
        Vertex {
            position,
            normal,
            radius: radius.unwrap_or(0.0),
            min_pixels: radius.map_or(0.0, |_| self.min_pixels),
            colour: [red, green, blue, self.glow],
            substance: self.kind as u8,
            openness: (self.openness * 255.0) as u8,
            tone: (self.tone * f32::from(Vertex::FULL_TONE)) as u8,
            padding: 0,
        }
    }
}
