//! Sampling textures at sixteen pixels at once.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};
use glam::{Mat3A, Vec2, Vec3A, Vec4, Vec4Swizzles};

use super::facet::MIN_WEIGHT;
use super::grid::LANES;
use super::lanes::{Lanes, transposed};
use crate::assets::{Texture, Wrap};
use crate::render::shading::Real;

/// Every other channel of a texel, so that each has sixteen bits to be weighted in.
const ALTERNATE_CHANNELS: u32 = 0x00ff_00ff;
/// Rounds two weighted channels to the nearest byte.
const ROUNDING: u32 = 0x0080_0080;

/// How a triangle lies in its texture.
#[derive(Clone, Copy)]
pub(super) struct TextureMapping<'a> {
    pub texture: &'a Texture,
    to_barycentric: Mat3A,
    /// From unnormalised barycentric weights to homogeneous texture coordinates.
    to_uv: Mat3A,
    /// How the homogeneous u and v change with a pixel's x, and then with its y, times the texture's size.
    uv_slopes: Vec4,
    /// How the homogeneous divisor changes, in the same layout.
    divisor_slopes: Vec4,
}

/// Sixteen points that wait to be sampled: their homogeneous texture coordinates, and their footprints.
#[derive(Default)]
pub(super) struct SamplingBatch {
    places: [[f32; 4]; LANES],
    footprints: [[f32; 4]; LANES],
}

/// Sixteen texels, as their red and blue and their green and alpha.
#[derive(Clone, Copy)]
struct Texels<S: Simd>([u32x16<S>; 2]);

impl<'a> TextureMapping<'a> {
    #[inline(always)]
    pub fn new(texture: &'a Texture, [a, b, c]: [Vec2; 3], to_barycentric: Mat3A) -> Self {
        let to_uv =
            Mat3A::from_cols(a.extend(1.0).into(), b.extend(1.0).into(), c.extend(1.0).into());
        let (across, down) = (to_uv * to_barycentric.x_axis, to_uv * to_barycentric.y_axis);
        let size = texture.size().as_vec2();
        let size = Vec4::new(size.x, size.y, size.x, size.y);
        Self {
            texture,
            to_barycentric,
            to_uv,
            uv_slopes: Vec4::new(across.x, across.y, down.x, down.y) * size,
            divisor_slopes: Vec4::new(across.z, across.z, down.z, down.z) * size,
        }
    }
}

impl<S: Simd> Texels<S> {
    #[inline(always)]
    fn load(simd: S, texels: &[u32; LANES]) -> Self {
        let texels = u32x16::load_array_ref(simd, texels);
        Self([texels & ALTERNATE_CHANNELS, texels >> 8 & ALTERNATE_CHANNELS])
    }

    /// Mixes with weights of eight bits, as graphics cards do.
    #[inline(always)]
    fn mix(self, other: Self, fraction: Lanes<S>) -> Self {
        let weight = (fraction * 256.0 + 0.5).to_integers();
        let mut mixed = self.0;
        for (from, to) in mixed.iter_mut().zip(other.0) {
            *from = ((*from << 8) + (to - *from) * weight + ROUNDING) >> 8 & ALTERNATE_CHANNELS;
        }
        Self(mixed)
    }

    /// Red, green, blue and alpha, from 0 to 1.
    #[inline(always)]
    fn channels(self) -> [Lanes<S>; 4] {
        let [even, odd] = self.0;
        [
            to_fraction(even & 0xff),
            to_fraction(odd & 0xff),
            to_fraction(even >> 16),
            to_fraction(odd >> 16),
        ]
    }
}

#[inline(always)]
fn to_fraction<S: Simd>(bytes: u32x16<S>) -> Lanes<S> {
    Lanes(bytes.cast_signed().to_float()) * (1.0 / 255.0)
}

/// A texture coordinate brought within 0 to 1.
#[inline(always)]
fn wrapped<S: Simd>(coordinate: Lanes<S>, wrap: Wrap) -> Lanes<S> {
    match wrap {
        Wrap::Repeat => coordinate - coordinate.floor(),
        Wrap::Mirror => (coordinate - (coordinate * 0.5).floor() * 2.0 - 1.0).abs().one_minus(),
        Wrap::Clamp => coordinate,
    }
    .saturate()
}

/// Along one axis of `size` texels: the two round a wrapped `coordinate`, and the fraction of the way to the second.
#[inline(always)]
fn neighbours<S: Simd>(coordinate: Lanes<S>, size: Lanes<S>, wrap: Wrap) -> [Lanes<S>; 3] {
    let place = coordinate * size - 0.5;
    let (first, last, zero) = (place.floor(), size - 1.0, size.constant(0.0));
    let (before_start, past_end) = if wrap == Wrap::Repeat { (last, zero) } else { (zero, last) };
    [
        (-first).select(before_start, first),
        (last - first).select(first + 1.0, past_end),
        place - first,
    ]
}

/// Bilinear filtering in the mipmaps of these whole `levels`. Where `is_sharp` is above 0, the nearest texel is taken.
#[inline(always)]
fn bilinear<S: Simd>(
    texture: &Texture,
    [u, v]: [Lanes<S>; 2],
    levels: Lanes<S>,
    is_sharp: Lanes<S>,
) -> Texels<S> {
    let simd = u.0.simd;
    let levels = levels.to_integers();
    // A float with this exponent is 2 to the power of minus the level.
    let shrink = Lanes(((u32x16::splat(simd, 127) - levels) << 23).bitcast());
    let size = texture.size().as_vec2();
    let (width, height) =
        ((shrink * size.x).floor().at_least(1.0), (shrink * size.y).floor().at_least(1.0));
    let [left, right, across] = neighbours(u, width, texture.style.wrap[0]);
    let [top, bottom, down] = neighbours(v, height, texture.style.wrap[1]);
    let (top, bottom) = (top * width, bottom * width);
    let mut corners = [
        (top + left).to_integers().to_array(),
        (top + right).to_integers().to_array(),
        (bottom + left).to_integers().to_array(),
        (bottom + right).to_integers().to_array(),
    ];
    let mipmaps = texture.mipmaps();
    for (lane, level) in levels.to_array().into_iter().enumerate() {
        let texels = mipmaps[level as usize].as_raw().as_chunks::<4>().0;
        for corner in &mut corners {
            corner[lane] =
                texels.get(corner[lane] as usize).map_or(0, |texel| u32::from_le_bytes(*texel));
        }
    }
    let across = is_sharp.select((across + 0.5).floor(), across);
    let down = is_sharp.select((down + 0.5).floor(), down);
    let upper = Texels::load(simd, &corners[0]).mix(Texels::load(simd, &corners[1]), across);
    upper.mix(Texels::load(simd, &corners[2]).mix(Texels::load(simd, &corners[3]), across), down)
}

/// What `Texture::sample` gives for one point.
#[inline(always)]
fn trilinear<S: Simd>(
    texture: &Texture,
    [u, v]: [Lanes<S>; 2],
    squared_texels: Lanes<S>,
) -> [Lanes<S>; 4] {
    let uv = [wrapped(u, texture.style.wrap[0]), wrapped(v, texture.style.wrap[1])];
    let last_level = (texture.mipmaps().len() - 1) as f32;
    // A float's bits are a piecewise linear logarithm, with 23 bits of fraction. One more bit takes the square root.
    let logarithm =
        squared_texels.at_least(1.0).0.bitcast::<i32x16<S>>() - 1.0_f32.to_bits().cast_signed();
    let level =
        (Lanes(logarithm.to_float()) * (1.0 / (1 << 24) as f32)).at_least(0.0).at_most(last_level);
    let (finer, zero) = (level.floor(), level.constant(0.0));
    let is_sharp = level.select(zero, level.constant(texture.style.is_sharp.into()));
    let mut texels = bilinear(texture, uv, finer, is_sharp);
    if (level - finer).0.simd_gt(0.0).any_true() {
        texels = texels
            .mix(bilinear(texture, uv, (finer + 1.0).at_most(last_level), zero), level - finer);
    }
    texels.channels()
}

impl SamplingBatch {
    #[inline(always)]
    pub fn set(&mut self, lane: usize, mapping: &TextureMapping, pixel: Vec2) {
        let weights = (mapping.to_barycentric * Vec3A::new(pixel.x, pixel.y, 1.0))
            .max(Vec3A::splat(MIN_WEIGHT));
        let place = (mapping.to_uv * weights).extend(0.0);
        self.places[lane] = place.into();
        // These are the numerators of the derivatives, by the quotient rule. `sample` divides them.
        self.footprints[lane] =
            (mapping.uv_slopes * place.z - mapping.divisor_slopes * place.xyxy()).into();
    }

    /// Samples each point in the texture that `textures` has for it. A point with none is white.
    #[inline(always)]
    pub fn sample_each<S: Simd>(
        &self,
        simd: S,
        mut textures: [Option<&Texture>; LANES],
        is_underlay: bool,
    ) -> [Lanes<S>; 4] {
        let one = Lanes::load(simd, &[1.0; LANES]);
        let mut channels = [one, one, one, one.constant(0.0)];
        while let Some(&texture) = textures.iter().flatten().next() {
            let mut has_texture = [0.0; LANES];
            for (flag, own) in has_texture.iter_mut().zip(&mut textures) {
                *flag = own.take_if(|own| std::ptr::eq(*own, texture)).is_some().into();
            }
            let has_texture = Lanes::load(simd, &has_texture);
            for (channel, sampled) in
                channels.iter_mut().zip(self.sample(simd, texture, is_underlay))
            {
                *channel = has_texture.select(sampled, *channel);
            }
        }
        channels
    }

    /// The channels of `texture` at each point. For an underlay, the fourth is its coverage instead, which fades to 0
    /// over the last two pixels before its edge.
    #[inline(always)]
    fn sample<S: Simd>(&self, simd: S, texture: &Texture, is_underlay: bool) -> [Lanes<S>; 4] {
        let [u, v, divisor, _] = transposed(simd, &self.places);
        let inverse = divisor.at_least(MIN_WEIGHT).recip();
        let (u, v) = (u * inverse, v * inverse);
        let mut steps = transposed(simd, &self.footprints);
        for step in &mut steps {
            *step = (*step * inverse * inverse).squared();
        }
        let squared_texels = (steps[0] + steps[1]).max(steps[2] + steps[3]);
        let mut channels = trilinear(texture, [u, v], squared_texels);
        if is_underlay {
            let size = texture.size().as_vec2();
            let to_edge = (u.min(u.one_minus()) * size.x).min(v.min(v.one_minus()) * size.y);
            channels[3] = (to_edge * 0.5 / squared_texels.at_least(1e-12).sqrt()).saturate();
        }
        channels
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::assets::{Alpha, TextureStyle};

    fn sample_all<S: Simd>(
        simd: S,
        texture: &Texture,
        [u, v, squared]: &[[f32; LANES]; 3],
    ) -> [[f32; LANES]; 4] {
        let uv = [Lanes::load(simd, u), Lanes::load(simd, v)];
        trilinear(texture, uv, Lanes::load(simd, squared)).map(|channel| channel.0.to_array())
    }

    #[test]
    fn sixteen_samples_are_those_that_are_taken_one_by_one() {
        let rng = &mut rand_pcg::Pcg64::seed_from_u64(1);
        for _ in 0..200 {
            let wrap =
                [0; 2].map(|_| [Wrap::Repeat, Wrap::Mirror, Wrap::Clamp][rng.random_range(0..3)]);
            let picture = image::RgbaImage::from_fn(
                rng.random_range(1..20),
                rng.random_range(1..20),
                |_, _| image::Rgba(rng.random()),
            );
            let texture = Texture::new(
                picture.into(),
                32,
                TextureStyle { wrap, is_sharp: rng.random(), alpha: Alpha::Glow },
            );
            let mut points =
                [[0.0; LANES]; 3].map(|lanes| lanes.map(|_: f32| rng.random_range(-3.0_f32..3.0)));
            points[2] = points[2].map(|exponent| 10_f32.powf(exponent + 1.0));
            let channels = dispatch!(Level::new(), simd => sample_all(simd, &texture, &points));
            for lane in 0..LANES {
                let expected =
                    texture.sample(Vec2::new(points[0][lane], points[1][lane]), points[2][lane]);
                assert!(
                    expected.abs_diff_eq(channels.map(|channel| channel[lane]).into(), 3.0 / 255.0),
                    "{texture:?} {expected}"
                );
            }
        }
    }
}
