//! The fragment shaders of `shaders/`, for sixteen pixels at once. A change to the look is made
//! in both places, which have the same names; the tests hold the two to each other.
//!
//! There is no fused or approximate arithmetic here, so every processor gives the same bytes. What
//! is neither inlined nor run `apart` would be compiled without the vector instructions.

mod backdrop;
mod lanes;
mod light;
mod solid;

pub(super) use lanes::{Lanes, Triple, apart};
pub(super) use light::Light;
pub(super) use solid::Surfaces;
