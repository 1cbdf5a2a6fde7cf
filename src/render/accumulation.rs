//! A photo is the mean of many passes, each of which jitters the pixel, the sun, the sky, the lens
//! and the time differently: the accumulation buffer of Haeberli and Akeley.

use std::f32::consts::TAU;

use glam::{Quat, Vec2, Vec3, Vec4};
use rayon::prelude::*;

use super::camera::Camera;
use super::picture::{Picture, Size};
use super::projection::{Tile, ViewWindow};
use crate::assets::Theme;

/// In radians. Four times the real sun's, so that the softness of shadows shows.
const SUN_RADIUS: f32 = 0.018;
/// The radius of the anti-aliasing jitter, in pixels. Each pass already has four samples a pixel.
const PIXEL_RADIUS: f32 = 0.45;
/// A single pass can be brighter than white, so each is darkened by this factor.
const PASS_GAIN: f32 = 0.4;
const GOLDEN_RATIO: f32 = 1.618_034;

/// The lens radius and the focus distance for depth of field, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aperture {
    pub radius: f32,
    pub focus_distance: f32,
}

/// How one pass differs from the plain picture. The default is no difference.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PassJitter {
    /// The offset of the whole picture, in pixels.
    pixel_offset: Vec2,
    /// The sampled point of the sun, on the unit disc.
    sun_sample: Vec2,
    /// The sampled point of the lens, on the unit disc.
    lens_sample: Vec2,
    aperture: Option<Aperture>,
    /// The direction that all the sky's light comes from.
    pub(super) sky_direction: Option<Vec3>,
    pub(super) gain: f32,
    /// Added to each channel before rounding, in 8-bit steps, so that the mean has finer steps.
    pub(super) dither: f32,
    /// The sampled time, from -0.5 to 0.5 of the time for which the shutter is open.
    pub shutter_offset: f32,
    /// The part of a larger picture that the pass draws, if it is not the whole.
    pub(super) tile: Option<Tile>,
}

impl Default for PassJitter {
    fn default() -> Self {
        let (shift, on_sun, on_lens) = Default::default();
        Self {
            pixel_offset: shift,
            sun_sample: on_sun,
            lens_sample: on_lens,
            aperture: None,
            sky_direction: None,
            gain: 1.0,
            dither: 0.0,
            shutter_offset: 0.0,
            tile: None,
        }
    }
}

impl PassJitter {
    /// Returns the jitters of `count` passes. Discs are sampled on Vogel's spiral, and each
    /// dimension is shuffled differently so that they do not correlate.
    pub fn passes(count: u32, aperture: Option<Aperture>) -> Vec<Self> {
        let shuffled = |step: f32| {
            let mut order: Vec<u32> = (0..count).collect();
            order.sort_by_key(|index| (*index as f32 * step).fract().to_bits());
            order
        };
        let fraction = |index: u32| (index as f32 + 0.5) / count as f32;
        let spiral_direction =
            |index: u32| Vec2::from_angle(TAU * (index as f32 * GOLDEN_RATIO).fract());
        let disc = |index: u32| spiral_direction(index) * fraction(index).sqrt();
        let orders = [2f32, 3.0, 7.0, 11.0, 19.0].map(|prime| shuffled(prime.sqrt()));
        let pass = |index: u32| {
            let [pixel, sun, lens, dither, moment] =
                orders.each_ref().map(|order| order[index as usize]);
            let height = fraction(index);
            let bearing = spiral_direction(index);
            let horizontal = bearing * (1.0 - height * height).sqrt();
            Self {
                pixel_offset: disc(pixel) * PIXEL_RADIUS,
                sun_sample: disc(sun),
                lens_sample: disc(lens),
                aperture,
                sky_direction: Some(Vec3::new(horizontal.x, height, horizontal.y)),
                gain: PASS_GAIN,
                dither: fraction(dither) - 0.5,
                shutter_offset: fraction(moment) - 0.5,
                tile: None,
            }
        };
        (0..count).map(pass).collect()
    }

    pub fn on_tile(self, tile: Option<Tile>) -> Self {
        Self { tile, ..self }
    }

    /// The unit vector towards this pass's point of the sun.
    pub(super) fn sun_direction(&self, theme: &Theme) -> Vec3 {
        let rotation = Quat::from_rotation_y(-theme.sun_heading.to_radians())
            * Quat::from_rotation_z(theme.sun_height.to_radians());
        rotation
            * Vec3::new(1.0, self.sun_sample.y * SUN_RADIUS, self.sun_sample.x * SUN_RADIUS)
                .normalize()
    }

    /// Returns the camera moved to this pass's point of the lens, and the window that holds the
    /// plane of focus still.
    pub(super) fn jitter_camera(&self, camera: &Camera, size: Size) -> (Camera, ViewWindow) {
        let pixels = size.as_vec2();
        let mut camera = *camera;
        let tile = self.tile.unwrap_or(Tile::whole(size));
        let ViewWindow { centre, half_size } = tile.window();
        let mut middle = centre + 2.0 * self.pixel_offset / pixels * half_size;
        if let Some(Aperture { radius, focus_distance: focus }) = self.aperture {
            let lens_offset = self.lens_sample * radius;
            let (at_eye, per_metre) = camera.half_height_terms();
            camera.eye += camera.right() * lens_offset.x + camera.up * lens_offset.y;
            middle -= lens_offset / (at_eye + per_metre * focus) / Vec2::new(tile.aspect, 1.0);
        }
        (camera, ViewWindow { centre: middle, half_size })
    }
}

/// The sum of a photo's passes so far.
pub struct Accumulator {
    size: Size,
    /// For each pixel, linear colour times coverage, with coverage in `w`.
    sums: Vec<Vec4>,
    pass_count: f32,
}

impl Accumulator {
    pub fn new(size: Size) -> Self {
        Self {
            size,
            sums: vec![Vec4::ZERO; size.width as usize * size.height as usize],
            pass_count: 0.0,
        }
    }

    pub fn add(&mut self, pass: &Picture) {
        let width = self.size.width as usize;
        let rows = self.sums.par_chunks_mut(width).zip(pass.as_chunks::<4>().0.par_chunks(width));
        rows.for_each(|(sums, pixels)| {
            for (sum, pixel) in sums.iter_mut().zip(pixels) {
                let encoded = Vec4::from(pixel.map(f32::from));
                *sum += (encoded * encoded).with_w(1.0) * encoded.w;
            }
        });
        self.pass_count += 1.0;
    }

    pub fn mean(self) -> Picture {
        let pixel = |sum: &Vec4| {
            let colour = (*sum / (sum.w.max(1.0) * PASS_GAIN)).map(f32::sqrt);
            colour.with_w(sum.w / self.pass_count).to_array().map(|channel| (channel + 0.5) as u8)
        };
        let bytes = self.sums.par_iter().map(pixel).collect::<Vec<_>>().into_flattened();
        Picture::from_raw(self.size.width, self.size.height, bytes).expect("a sum for each pixel")
    }
}
