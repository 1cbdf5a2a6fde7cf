//! Numbers and vectors, sixteen at a time.

use std::ops::{Add, Mul, Sub};

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use glam::Vec4;

pub type Lanes<S> = f32x16<S>;

/// A point, a direction or a colour in each lane.
#[derive(Clone, Copy)]
pub struct Triple<S: Simd> {
    pub x: Lanes<S>,
    pub y: Lanes<S>,
    pub z: Lanes<S>,
}

/// Compiles `work` once, as a function of its own that has the vector instructions. With all
/// inlined into one, the compiler takes minutes.
#[inline(never)]
pub fn apart<S: Simd, R>(simd: S, work: impl FnOnce() -> R) -> R {
    simd.vectorize(work)
}

#[inline(always)]
pub fn saturate<S: Simd>(value: Lanes<S>) -> Lanes<S> {
    value.max(0.0).min(1.0)
}

#[inline(always)]
pub fn smoothstep<S: Simd>(from: f32, to: f32, value: Lanes<S>) -> Lanes<S> {
    let fraction = saturate((value - from) * (to - from).recip());
    fraction * fraction * (3.0 - 2.0 * fraction)
}

impl<S: Simd> Triple<S> {
    /// The first three of the four, in every lane.
    #[inline(always)]
    pub fn all(simd: S, of: Vec4) -> Self {
        Self {
            x: Lanes::splat(simd, of.x),
            y: Lanes::splat(simd, of.y),
            z: Lanes::splat(simd, of.z),
        }
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Lanes<S> {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    /// The value of a plane, or of a row of a matrix, at these points.
    #[inline(always)]
    pub fn on(self, plane: Vec4) -> Lanes<S> {
        self.x * plane.x + self.y * plane.y + self.z * plane.z + plane.w
    }

    #[inline(always)]
    pub fn length(self) -> Lanes<S> {
        self.dot(self).sqrt()
    }

    #[inline(always)]
    pub fn normalize(self) -> Self {
        self * (1.0 / self.length().max(1e-20))
    }

    #[inline(always)]
    pub fn mix(self, other: Self, fraction: Lanes<S>) -> Self {
        self + (other - self) * fraction
    }
}

macro_rules! by_axis {
    ($($name:ident $method:ident),*) => {$(
        impl<S: Simd> $name for Triple<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self { x: self.x.$method(other.x), y: self.y.$method(other.y), z: self.z.$method(other.z) }
            }
        }
    )*};
}

by_axis!(Add add, Sub sub, Mul mul);

impl<S: Simd> Mul<Lanes<S>> for Triple<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: Lanes<S>) -> Self {
        self * Self { x: factor, y: factor, z: factor }
    }
}
