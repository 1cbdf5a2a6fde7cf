//! The sky and the level ground: `backdrop.wgsl`.

use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use glam::{IVec2, Vec4, Vec4Swizzles};

use super::lanes::{Lanes, Triple, apart, saturate, smoothstep};
use super::light::{Light, encoded};
use crate::render::Size;

const GRID_SPACING: f32 = 10.0;
const GRID_LINE: f32 = 0.16;
const CENTRES: [f32; 16] =
    [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5, 10.5, 11.5, 12.5, 13.5, 14.5, 15.5];

#[inline(always)]
fn wave<S: Simd>(phase: Lanes<S>) -> Lanes<S> {
    let half_ramp = (phase - phase.floor() - 0.5).abs();
    half_ramp * half_ramp * (24.0 - 32.0 * half_ramp) - 1.0
}

#[inline(always)]
fn blotches<S: Simd>(x: Lanes<S>, y: Lanes<S>, scale: f32) -> Lanes<S> {
    apart(
        x.simd,
        #[inline(always)]
        || {
            let (x, y) = (x * scale, y * scale);
            let (x, y) = (x + 0.23 * wave(y * 0.61 + 0.3), y + 0.23 * wave(x * 0.61 + 0.3));
            0.6 * wave(x * 0.53) * wave(y * 0.53)
                + 0.2 * (wave(x * 0.97 + y * 0.71) + wave(y * 1.13 - x * 0.83))
        },
    )
}

#[inline(always)]
fn grid_line<S: Simd>(place: Lanes<S>, blur: Lanes<S>) -> Lanes<S> {
    let squares = place * GRID_SPACING.recip();
    let to_line = (squares - squares.round_ties_even()).abs() * GRID_SPACING;
    saturate((0.5 * blur.max(GRID_LINE) - to_line) / blur + 0.5) * (1.0 - blur * 0.4).max(0.0)
}

impl Light<'_> {
    #[inline(always)]
    fn sky<S: Simd>(self, direction: Triple<S>) -> Triple<S> {
        apart(
            direction.x.simd,
            #[inline(always)]
            || {
                let (simd, globals, height) =
                    (direction.y.simd, self.globals, direction.y.max(0.0));
                let clear = Triple::all(simd, globals.horizon)
                    .mix(Triple::all(simd, globals.zenith), 1.12 * height / (height + 0.12));
                let nearness = 1.0 / (height + 0.1);
                let (x, z) = (direction.x * nearness, direction.z * nearness);
                let density = 0.7 * blotches(x, z, 0.55) + 0.3 * blotches(x, z, 1.9);
                let cover =
                    smoothstep(0.05, 0.6, density) * (height * 14.0).min(1.0) * globals.band.w;
                let glare =
                    saturate((direction.dot(Triple::all(simd, globals.sun)) - 0.94) * (1.0 / 0.06));
                let halo = glare * glare * glare * glare * 0.3 + smoothstep(0.988, 0.994, glare);
                clear.mix(Triple::all(simd, globals.cloud), cover)
                    + Triple::all(simd, globals.sunlight) * halo
            },
        )
    }

    /// The unlit ground, where a pixel covers `blur` metres along x and z.
    #[inline(always)]
    pub(super) fn turf<S: Simd>(
        self,
        Triple { x, z, .. }: Triple<S>,
        blur: [Lanes<S>; 2],
    ) -> Triple<S> {
        apart(
            x.simd,
            #[inline(always)]
            || {
                let (simd, globals, blur) =
                    (x.simd, self.globals, [blur[0].max(1e-4), blur[1].max(1e-4)]);
                let coarseness = blur[0].max(blur[1]);
                let dryness = 0.5
                    + 0.4 * blotches(x, z, 1.0 / 90.0) * (1.0 - coarseness * 0.025).max(0.0)
                    + 0.16 * blotches(x, z, 1.0 / 11.0) * (1.0 - coarseness * 0.2).max(0.0);
                let lines = grid_line(x, blur[0]).max(grid_line(z, blur[1]));
                let grass = Triple::all(simd, globals.grass)
                    + Triple::all(simd, globals.dry_grass - globals.grass) * dryness;
                grass.mix(Triple::all(simd, globals.grid), 0.6 * lines)
            },
        )
    }

    /// Parallel, level rays never meet the ground, so it is shown cut through.
    #[inline(always)]
    fn section<S: Simd>(self, height: Lanes<S>) -> Triple<S> {
        let (simd, globals) = (height.simd, self.globals);
        let pixels = height / (globals.eye.w * globals.right.w);
        let earth = Triple::all(simd, globals.soil)
            .mix(Triple::all(simd, globals.grass), saturate(pixels + 5.0));
        let rise = saturate(0.35 * height / globals.eye.w);
        let air = Triple::all(simd, globals.horizon).mix(Triple::all(simd, globals.zenith), rise);
        earth.mix(air, saturate(pixels + 0.5))
    }

    #[inline(always)]
    fn level_ground<S: Simd>(self, origin: Triple<S>, direction: Triple<S>) -> Triple<S> {
        apart(
            origin.x.simd,
            #[inline(always)]
            || {
                let (simd, globals) = (origin.y.simd, self.globals);
                let per_height = 1.0 / direction.y.min(-1e-5);
                let depth = -origin.y * per_height;
                let position = origin + direction * depth;
                let (slant_x, slant_z) = (direction.x * per_height, direction.z * per_height);
                let (across, up) = (globals.front.xyz().cross(globals.up.xyz()), globals.up);
                let pixel = (globals.eye.w + globals.front.w * depth) * globals.right.w;
                let blur = [
                    pixel * ((across.x - slant_x * across.y).abs() + (up.x - slant_x * up.y).abs()),
                    pixel * ((across.z - slant_z * across.y).abs() + (up.z - slant_z * up.y).abs()),
                ];
                let light = self
                    .daylight(Triple::all(simd, Vec4::Y), self.shadows.shadow_visibility(position));
                self.hazed(
                    self.turf(position, blur) * light,
                    depth * depth * direction.dot(direction),
                )
            },
        )
    }

    /// Sixteen pixels of a row, from `first` on.
    #[inline(always)]
    pub fn backdrop<S: Simd>(self, simd: S, first: IVec2, size: Size) -> u32x16<S> {
        let globals = self.globals;
        let x =
            (Lanes::load_array(simd, CENTRES) + first.x as f32) * (2.0 / size.width as f32) - 1.0;
        let y = 1.0 - (first.y as f32 + 0.5) * globals.right.w;
        let origin = Triple::all(simd, globals.eye + globals.up * (y * globals.eye.w))
            + Triple::all(simd, globals.right * globals.eye.w) * x;
        let direction = Triple::all(simd, globals.front + globals.up * (y * globals.front.w))
            + Triple::all(simd, globals.right * globals.front.w) * x;
        if globals.front.w == 0.0 && globals.front.y.abs() < 1e-4 {
            return encoded(self.section(origin.y));
        }
        let is_sky = direction.y.simd_gt(-1e-5) | origin.y.simd_lt(0.0);
        let mut colours = u32x16::splat(simd, 0);
        if is_sky.any_false() {
            colours = encoded(self.level_ground(origin, direction));
        }
        if is_sky.any_true() {
            colours = is_sky.select(encoded(self.sky(direction.normalize())), colours);
        }
        colours
    }
}
