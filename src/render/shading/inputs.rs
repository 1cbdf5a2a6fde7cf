//! What the shading functions are given by a back end.

use super::real::{Real, Vec3};
use crate::render::globals::Globals;

/// The uniforms and textures that a back end provides. Texture coordinates run from 0 to 1.
pub trait Inputs<R: Real>: Copy {
    fn scalar(self, field: impl Fn(&Globals) -> &f32) -> R;
    fn vec3(self, field: impl Fn(&Globals) -> &glam::Vec3) -> Vec3<R>;
    /// The lit fraction at `coords.xy` in shadow map `map`, for the depth `coords.z`. 1 off the
    /// map.
    fn shadow(self, map: usize, coords: Vec3<R>) -> R;
    /// The fraction of the sky that is hidden from the ground.
    fn occlusion(self, coords: [R; 2]) -> R;
    /// Samples the water's reflection. The colour is gamma-encoded.
    fn reflection(self, coords: [R; 2]) -> Vec3<R>;
    /// Sums `light` over the lamps that may reach `position`. `light` takes a lamp's position, the
    /// inverse square of its range, and its colour.
    fn lamps(self, position: Vec3<R>, light: impl Fn(Vec3<R>, R, Vec3<R>) -> Vec3<R>) -> Vec3<R>;
}

/// The interpolated attributes of a point of a mesh. See `Vertex`.
#[derive(Clone, Copy)]
pub struct Surface<R> {
    pub position: Vec3<R>,
    pub normal: Vec3<R>,
    /// Linear, not gamma-encoded.
    pub colour: Vec3<R>,
    pub glow: R,
    pub openness: R,
    pub substance: R,
}

impl<R: Real> Surface<R> {
    /// The surface under a texture's gamma-encoded red, green and blue, and its glow.
    #[inline(always)]
    pub fn textured(self, [red, green, blue, glow]: [R; 4]) -> Self {
        let texel = Vec3::from_array([red, green, blue]);
        Self { colour: self.colour * texel * texel, glow: self.glow.max(glow), ..self }
    }
}
