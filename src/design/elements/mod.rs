//! The element library: named shapes with parameters.

mod blueprint;
mod build;
mod catalogue;
mod classic;
mod force;
mod pen;
mod shapes;

pub use blueprint::Blueprint;
pub(super) use blueprint::placed;

pub(super) use build::{Measured, Site, WORTH_CORRECTING};
pub use catalogue::unknown_parameters;
