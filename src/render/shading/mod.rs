//! The colour of each pixel, written once for both back ends.
//!
//! The CPU back end runs these functions on sixteen pixels at a time. The GPU back end runs them
//! once, on tracing numbers that record each operation as WGSL. Everything here is inlined or run
//! through `out_of_line`; anything else would be compiled without the vector instructions.

mod ground;
mod inputs;
mod light;
mod noise;
mod real;
mod sky;
mod solid;
mod water;

pub use inputs::{Inputs, Surface};
pub use light::{LAMP_WRAP, MAX_LAMPLIGHT};
pub use real::{HASH, Real, Vec3};

use crate::mesh::Layer;

/// Shades a point of a mesh. Returns a gamma-encoded colour, from 0 to 1.
#[inline(always)]
pub fn surface<R: Real>(inputs: impl Inputs<R>, layer: Layer, surface: Surface<R>) -> Vec3<R> {
    let Surface { position, normal, .. } = surface;
    let colour = match layer {
        Layer::Solid => solid::shade_solid(inputs, surface),
        Layer::Ground => ground::shade_ground(
            inputs,
            position,
            normal.normalize(),
            Some((surface.colour, surface.glow)),
        ),
        Layer::Water => water::shade_water(inputs, surface),
    };
    encode_gamma(inputs, colour)
}

/// Shades the sky and the flat ground at a position in pixels from the top left.
#[inline(always)]
pub fn backdrop<R: Real>(inputs: impl Inputs<R>, [x, y]: [R; 2]) -> Vec3<R> {
    /// A ray whose direction has a smaller downward component never meets the ground.
    const MIN_RAY_DESCENT: f32 = 1e-5;
    let view_offset =
        inputs.vec3(|globals| &globals.across) * x + inputs.vec3(|globals| &globals.down) * y;
    let view_offset = view_offset + inputs.vec3(|globals| &globals.corner);
    let origin = inputs.vec3(|globals| &globals.eye)
        + view_offset * inputs.scalar(|globals| &globals.half_height);
    let direction = inputs.vec3(|globals| &globals.front)
        + view_offset * inputs.scalar(|globals| &globals.spread);
    let is_ground = (-direction.y - MIN_RAY_DESCENT)
        .min(origin.y)
        .min(inputs.scalar(|globals| &globals.has_level_ground));
    let zero = x.constant(0.0);
    let one = x.constant(1.0);
    let colour = is_ground.select_with(
        #[inline(always)]
        || {
            let position = origin - direction * (origin.y / direction.y.at_most(-MIN_RAY_DESCENT));
            let up = Vec3::from_array([zero, one, zero]);
            ground::shade_ground(inputs, Vec3 { y: zero, ..position }, up, None).to_array()
        },
        [zero; 3],
    );
    let colour = is_ground.select(zero, one).select_with(
        #[inline(always)]
        || sky::shade_sky(inputs, direction.normalize()).to_array(),
        colour,
    );
    let colour = inputs.scalar(|globals| &globals.is_section).select_with(
        #[inline(always)]
        || ground::shade_cross_section(inputs, origin.y).to_array(),
        colour,
    );
    encode_gamma(inputs, Vec3::from_array(colour))
}

/// Applies gain, gamma and dither to a linear colour. A square root approximates the sRGB curve.
#[inline(always)]
fn encode_gamma<R: Real>(inputs: impl Inputs<R>, colour: Vec3<R>) -> Vec3<R> {
    let Vec3 { x, y, z } = colour * inputs.scalar(|globals| &globals.gain);
    let dither = inputs.scalar(|globals| &globals.dither);
    Vec3 {
        x: (x.at_least(0.0).sqrt() + dither).saturate(),
        y: (y.at_least(0.0).sqrt() + dither).saturate(),
        z: (z.at_least(0.0).sqrt() + dither).saturate(),
    }
}
