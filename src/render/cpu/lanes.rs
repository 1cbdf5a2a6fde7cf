//! The shading's `Real` numbers as SIMD vectors, for sixteen pixels at a time.

use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u32x16};

use super::grid::LANES;
use crate::render::shading::{HASH, Real, Vec3};

#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd>(pub f32x16<S>);

/// Compiles `work` once, as a separate function with the vector instructions enabled.
#[inline(never)]
pub(super) fn out_of_line<S: Simd, T>(simd: S, work: impl FnOnce() -> T) -> T {
    simd.vectorize(work)
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn load(simd: S, values: &[f32; LANES]) -> Self {
        Self(f32x16::load_array_ref(simd, values))
    }

    #[inline(always)]
    pub fn to_integers(self) -> u32x16<S> {
        self.0.to_int::<i32x16<S>>().cast_unsigned()
    }
}

/// Transposes sixteen groups of four numbers into four vectors of sixteen.
#[inline(always)]
pub(super) fn transposed<S: Simd>(simd: S, lanes: &[[f32; 4]; LANES]) -> [Lanes<S>; 4] {
    let parts = lanes.as_flattened().as_chunks::<LANES>().0;
    let (a, b) = (Lanes::load(simd, &parts[0]).0, Lanes::load(simd, &parts[1]).0);
    let c = Lanes::load(simd, &parts[2]).0;
    let d = Lanes::load(simd, &parts[3]).0;
    let even = [a.unzip_low(b), c.unzip_low(d)];
    let odd = [a.unzip_high(b), c.unzip_high(d)];
    let (x, z) = (Lanes(even[0].unzip_low(even[1])), Lanes(even[0].unzip_high(even[1])));
    [x, Lanes(odd[0].unzip_low(odd[1])), z, Lanes(odd[0].unzip_high(odd[1]))]
}

/// Packs colours from 0 to 1 into opaque RGBA pixels, with red in the lowest byte.
#[inline(always)]
pub(super) fn pack_rgba<S: Simd>(Vec3 { x, y, z }: Vec3<Lanes<S>>) -> u32x16<S> {
    (x * 255.0 + 0.5).to_integers()
        | (y * 255.0 + 0.5).to_integers() << 8
        | (z * 255.0 + 0.5).to_integers() << 16
        | 0xff00_0000
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<S: Simd> $name for Lanes<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }

        impl<S: Simd> $name<f32> for Lanes<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f32) -> Self {
                Self(self.0.$method(other))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd> Neg for Lanes<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<S: Simd> Real for Lanes<S> {
    #[inline(always)]
    fn constant(self, value: f32) -> Self {
        Self(f32x16::splat(self.0.simd, value))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    fn floor(self) -> Self {
        Self(self.0.floor())
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    #[inline(always)]
    fn select(self, yes: Self, no: Self) -> Self {
        Self(self.0.simd_gt(0.0).select(yes.0, no.0))
    }

    #[inline(always)]
    fn select_with<const N: usize>(
        self,
        yes: impl FnOnce() -> [Self; N],
        mut no: [Self; N],
    ) -> [Self; N] {
        if self.0.simd_gt(0.0).any_true() {
            for (result, yes) in no.iter_mut().zip(&yes()) {
                *result = Real::select(self, *yes, *result);
            }
        }
        no
    }

    #[inline(always)]
    fn hash(self, other: Self) -> Self {
        let combined = (self.to_integers() * HASH[0]) ^ (other.to_integers() * HASH[1]);
        let mixed = ((combined ^ combined >> 15) * HASH[2]) >> 8;
        Self(mixed.cast_signed().to_float()) * (1.0 / (1 << 24) as f32)
    }

    #[inline(always)]
    fn out_of_line<T>(self, work: impl FnOnce() -> T) -> T {
        out_of_line(self.0.simd, work)
    }
}
