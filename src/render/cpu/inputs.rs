//! The uniforms and textures that the shading reads: the CPU's equivalent of `shaders/inputs.wgsl`.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u32x16};
use glam::{UVec2, Vec4};

use super::grid::LANES;
use super::lanes::Lanes;
use super::shadows::ShadowMap;
use crate::render::frame::FrameData;
use crate::render::globals::Globals;
use crate::render::lamps::{LampCluster, PointLight};
use crate::render::shading::{Inputs, Real, Vec3};
use crate::render::shadows::SHADOW_MAP_COUNT;

/// The x, y, z and radius of sixteen spheres, as a structure of arrays. Unused lanes are NaN.
struct Spheres([[f32; LANES]; 4]);

impl Spheres {
    fn new<T>(items: &[T], sphere: impl Fn(&T) -> Vec4) -> Self {
        let value =
            |axis: usize, lane: usize| items.get(lane).map_or(f32::NAN, |item| sphere(item)[axis]);
        Self(std::array::from_fn(|axis| std::array::from_fn(|lane| value(axis, lane))))
    }

    /// The indices of those that overlap another sphere.
    #[inline(always)]
    fn overlapping<S: Simd>(
        &self,
        simd: S,
        centre: Vec3<Lanes<S>>,
        radius: f32,
    ) -> impl Iterator<Item = usize> {
        let [x, y, z, reach] = &self.0;
        let offset =
            Vec3::from_array([Lanes::load(simd, x), Lanes::load(simd, y), Lanes::load(simd, z)])
                - centre;
        let mut bits = offset
            .dot(offset)
            .0
            .simd_lt((Lanes::load(simd, reach) + radius).squared().0)
            .to_bitmask();
        std::iter::from_fn(move || {
            let index = bits.trailing_zeros() as usize;
            bits &= bits.checked_sub(1)?;
            Some(index)
        })
    }
}

/// The spheres that lamps reach: of the clusters, sixteen at a time, and of the lamps in each cluster.
pub(super) struct LampSpheres {
    clusters: Vec<Spheres>,
    lamps: Vec<Spheres>,
}

impl LampSpheres {
    pub fn new(clusters: &[LampCluster]) -> Self {
        Self {
            clusters: clusters
                .chunks(LANES)
                .map(|some| Spheres::new(some, |cluster| cluster.sphere))
                .collect(),
            lamps: clusters
                .iter()
                .map(|cluster| Spheres::new(&cluster.lamps, PointLight::sphere))
                .collect(),
        }
    }
}

pub(super) struct ShadingResources<'a> {
    pub frame: &'a FrameData<'a>,
    pub shadows: &'a [Option<ShadowMap>; SHADOW_MAP_COUNT],
    pub lamps: LampSpheres,
}

#[derive(Clone, Copy)]
pub(super) struct CpuInputs<'a, S>(pub S, pub &'a ShadingResources<'a>);

/// Returns the index of the top left of the four texels for bilinear filtering, and the fractions
/// towards the others. Coordinates are clamped to the texture's edge.
#[inline(always)]
fn bilinear_texels<S: Simd>([x, y]: [Lanes<S>; 2], size: UVec2) -> ([i32; LANES], [Lanes<S>; 2]) {
    let size = size.as_vec2();
    let x = (x * size.x - 0.5).at_most(size.x - 1.001).at_least(0.0);
    let y = (y * size.y - 0.5).at_most(size.y - 1.001).at_least(0.0);
    let (left, top) = (Real::floor(x), Real::floor(y));
    let top_left = top.0.to_int::<i32x16<S>>() * size.x as i32 + left.0.to_int::<i32x16<S>>();
    (top_left.to_array(), [x - left, y - top])
}

/// Interpolates the lowest bytes of four texels bilinearly, to a value from 0 to 1.
#[inline(always)]
fn bilinear_blend<S: Simd>(words: [u32x16<S>; 4], [across, down]: [Lanes<S>; 2]) -> Lanes<S> {
    let [a, b, c, d] = words;
    let a = Lanes((a & 255).cast_signed().to_float());
    let b = Lanes((b & 255).cast_signed().to_float());
    let c = Lanes((c & 255).cast_signed().to_float());
    let d = Lanes((d & 255).cast_signed().to_float());
    a.mix(b, across).mix(c.mix(d, across), down) * (1.0 / 255.0)
}

impl<S: Simd> CpuInputs<'_, S> {
    #[inline(always)]
    fn splat(self, value: f32) -> Lanes<S> {
        Lanes(f32x16::splat(self.0, value))
    }

    #[inline(always)]
    fn splat_vec3(self, value: glam::Vec3) -> Vec3<Lanes<S>> {
        Vec3::from_array([self.splat(value.x), self.splat(value.y), self.splat(value.z)])
    }
}

impl<S: Simd> Inputs<Lanes<S>> for CpuInputs<'_, S> {
    #[inline(always)]
    fn scalar(self, field: impl Fn(&Globals) -> &f32) -> Lanes<S> {
        self.splat(*field(&self.1.frame.globals))
    }

    #[inline(always)]
    fn vec3(self, field: impl Fn(&Globals) -> &glam::Vec3) -> Vec3<Lanes<S>> {
        self.splat_vec3(*field(&self.1.frame.globals))
    }

    #[inline(always)]
    fn shadow(self, map: usize, coords: Vec3<Lanes<S>>) -> Lanes<S> {
        match &self.1.shadows[map] {
            Some(map) => map.visibility(coords),
            None => self.splat(1.0),
        }
    }

    #[inline(always)]
    fn occlusion(self, coords: [Lanes<S>; 2]) -> Lanes<S> {
        let map = self.1.frame.occlusion;
        if Real::max(Real::abs(coords[0] - 0.5), Real::abs(coords[1] - 0.5))
            .0
            .simd_ge(0.5)
            .all_true()
        {
            return self.splat(0.0);
        }
        let (top_lefts, fractions) = bilinear_texels(coords, map.size);
        let mut words = [0; LANES];
        let width = map.size.x as usize;
        for (word, first) in words.iter_mut().zip(top_lefts) {
            if let Some(rows) = map.texels.get(first as usize..first as usize + width + 2) {
                *word = u32::from_le_bytes([rows[0], rows[1], rows[width], rows[width + 1]]);
            }
        }
        let words = u32x16::load_array(self.0, words);
        bilinear_blend([words, words >> 8, words >> 16, words >> 24], fractions)
    }

    #[inline(always)]
    fn reflection(self, coords: [Lanes<S>; 2]) -> Vec3<Lanes<S>> {
        let Some(picture) = self.1.frame.reflection else {
            return self.splat_vec3(glam::Vec3::ZERO);
        };
        let pixels = picture.as_chunks::<4>().0;
        let width = picture.width() as usize;
        let (top_lefts, fractions) = bilinear_texels(coords, picture.dimensions().into());
        let mut words = [[0; LANES]; 4];
        for (words, offset) in words.iter_mut().zip([0, 1, width, width + 1]) {
            for (word, first) in words.iter_mut().zip(top_lefts) {
                *word = u32::from_le_bytes(pixels[(first as usize + offset).min(pixels.len() - 1)]);
            }
        }
        let [a, b, c, d] = words;
        let (a, b) = (u32x16::load_array(self.0, a), u32x16::load_array(self.0, b));
        let c = u32x16::load_array(self.0, c);
        let d = u32x16::load_array(self.0, d);
        Vec3 {
            x: bilinear_blend([a, b, c, d], fractions),
            y: bilinear_blend([a >> 8, b >> 8, c >> 8, d >> 8], fractions),
            z: bilinear_blend([a >> 16, b >> 16, c >> 16, d >> 16], fractions),
        }
    }

    #[inline(always)]
    fn lamps(
        self,
        position: Vec3<Lanes<S>>,
        light: impl Fn(Vec3<Lanes<S>>, Lanes<S>, Vec3<Lanes<S>>) -> Vec3<Lanes<S>>,
    ) -> Vec3<Lanes<S>> {
        // Cull the lamps against a sphere round the sixteen points; most reach none of it.
        let first =
            self.splat_vec3(glam::Vec3::new(position.x.0[0], position.y.0[0], position.z.0[0]));
        let radius = (position - first).length().0.to_array().into_iter().fold(0.0, f32::max);
        let mut sum = self.splat_vec3(glam::Vec3::ZERO);
        for (group, spheres) in self.1.lamps.clusters.iter().enumerate() {
            for cluster in
                spheres.overlapping(self.0, first, radius).map(|index| group * LANES + index)
            {
                for lamp in self.1.lamps.lamps[cluster].overlapping(self.0, first, radius) {
                    let PointLight { place, inverse_reach_squared, colour } =
                        self.1.frame.lamps[cluster].lamps[lamp];
                    sum = sum
                        + light(
                            self.splat_vec3(place),
                            self.splat(inverse_reach_squared),
                            self.splat_vec3(colour.truncate()),
                        );
                }
            }
        }
        sum
    }
}
