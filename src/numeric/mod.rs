//! Numerical methods. Nothing here knows of coasters.

mod banded;
mod broyden;
mod butterworth;
mod least_squares;
mod polygon;
pub(crate) mod random;
mod root;
mod rounding;

pub(crate) use banded::BandedLeastSquares;
pub(crate) use broyden::{BroydenUnknown, broyden};
pub use butterworth::Butterworth;
pub(crate) use least_squares::{LevenbergMarquardt, least_squares};
pub use polygon::{Polygon, PolygonError};
pub(crate) use root::find_root;
pub use rounding::{multiples, round_step, rounded, step_count};
