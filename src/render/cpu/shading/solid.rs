//! Meshes: the fragment shaders of `solid.wgsl`.

use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use glam::Vec3A;

use super::lanes::{Lanes, Triple, apart, saturate};
use super::light::{Light, encoded};
use crate::render::cpu::facet::Point;
use crate::render::cpu::grid::LANES;

type Column = [f32; LANES];

/// Sixteen points that wait to be shaded, axis by axis.
#[derive(Default)]
pub struct Surfaces {
    position: [Column; 3],
    normal: [Column; 3],
    colour: [Column; 3],
    glow: Column,
    blur: [Column; 3],
}

#[inline(always)]
fn put([x, y, z]: &mut [Column; 3], lane: usize, value: Vec3A) {
    (x[lane], y[lane], z[lane]) = value.into();
}

#[inline(always)]
fn load<S: Simd>(simd: S, [x, y, z]: &[Column; 3]) -> Triple<S> {
    Triple {
        x: Lanes::load_array_ref(simd, x),
        y: Lanes::load_array_ref(simd, y),
        z: Lanes::load_array_ref(simd, z),
    }
}

impl Surfaces {
    #[inline(always)]
    pub fn set(&mut self, lane: usize, point: &Point) {
        put(&mut self.position, lane, point.position);
        put(&mut self.normal, lane, point.normal);
        put(&mut self.colour, lane, Vec3A::from_vec4(point.colour));
        self.glow[lane] = point.colour.w;
    }

    /// Only ground needs it.
    #[inline(always)]
    pub fn set_blur(&mut self, lane: usize, blur: Vec3A) {
        put(&mut self.blur, lane, blur);
    }
}

impl Light<'_> {
    #[inline(always)]
    pub fn solid<S: Simd>(self, simd: S, surfaces: &Surfaces) -> u32x16<S> {
        apart(
            simd,
            #[inline(always)]
            || {
                let (globals, sun) = (self.globals, Triple::all(simd, self.globals.sun));
                let (position, normal) =
                    (load(simd, &surfaces.position), load(simd, &surfaces.normal).normalize());
                let (colour, glow) =
                    (load(simd, &surfaces.colour), Lanes::load_array(simd, surfaces.glow));
                let from_eye = position - Triple::all(simd, globals.eye);
                let clear_of_itself = normal * Lanes::splat(simd, 1.6 * globals.sun.w)
                    + Triple::all(simd, globals.sun * globals.sun.w);
                let shine = self.shadows.shadow_visibility(position + clear_of_itself);
                let gaze = from_eye.normalize();
                let mirrored =
                    saturate((gaze - normal * (2.0 * gaze.dot(normal))).dot(sun) * 5.0 - 4.0);
                let specular = Triple::all(simd, globals.sunlight)
                    * (mirrored * mirrored * mirrored * shine * 0.3);
                let lit = (colour * self.daylight(normal, shine) + specular).mix(colour, glow);
                let buried = position
                    .y
                    .simd_lt(globals.soil.w)
                    .select(0.85 - 0.6 * glow, Lanes::splat(simd, 0.0));
                encoded(self.hazed(
                    lit.mix(Triple::all(simd, globals.grass), buried),
                    from_eye.dot(from_eye),
                ))
            },
        )
    }

    #[inline(always)]
    pub fn ground<S: Simd>(self, simd: S, surfaces: &Surfaces) -> u32x16<S> {
        apart(
            simd,
            #[inline(always)]
            || {
                let (position, blur) = (load(simd, &surfaces.position), load(simd, &surfaces.blur));
                let turf = self.turf(position, [blur.x, blur.z]);
                let bare =
                    turf.mix(load(simd, &surfaces.colour), Lanes::load_array(simd, surfaces.glow));
                let light = self.daylight(
                    load(simd, &surfaces.normal).normalize(),
                    self.shadows.shadow_visibility(position),
                );
                let from_eye = position - Triple::all(simd, self.globals.eye);
                encoded(self.hazed(bare * light, from_eye.dot(from_eye)))
            },
        )
    }
}
