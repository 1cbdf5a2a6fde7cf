//! What every surface shares: `light.wgsl`.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};

use super::lanes::{Lanes, Triple, saturate};
use crate::render::cpu::shadows::ShadowMap;
use crate::render::globals::Globals;

#[derive(Clone, Copy)]
pub struct Light<'a> {
    pub globals: &'a Globals,
    pub shadows: &'a ShadowMap,
}

impl Light<'_> {
    #[inline(always)]
    pub(super) fn daylight<S: Simd>(self, normal: Triple<S>, shine: Lanes<S>) -> Triple<S> {
        let (simd, globals) = (shine.simd, self.globals);
        let direct = normal.dot(Triple::all(simd, globals.sun)).max(0.0) * shine;
        Triple::all(simd, globals.sunlight) * direct
            + Triple::all(simd, globals.skylight) * (0.85 + 0.15 * normal.y)
    }

    #[inline(always)]
    pub(super) fn hazed<S: Simd>(self, colour: Triple<S>, distance_squared: Lanes<S>) -> Triple<S> {
        let squared = distance_squared * (self.globals.up.w * self.globals.up.w);
        colour
            .mix(Triple::all(squared.simd, self.globals.horizon), 0.86 * squared / (1.0 + squared))
    }
}

#[inline(always)]
fn channel<S: Simd>(linear: Lanes<S>) -> i32x16<S> {
    (saturate(linear).sqrt() * 255.0 + 0.5).to_int()
}

/// Opaque pixels, red in the lowest byte.
#[inline(always)]
pub(super) fn encoded<S: Simd>(colour: Triple<S>) -> u32x16<S> {
    (channel(colour.x) | channel(colour.y) << 8 | channel(colour.z) << 16).cast_unsigned()
        | 0xff00_0000
}
