//! The element library: named shapes with parameters.

mod aiming;
mod blueprint;
mod build;
mod catalogue;
mod classic;
mod curves;
mod flow;
mod force;
mod hills;
mod inversions;
mod measure;
mod pen;
mod rates;
mod shapes;
mod through;
mod turns;

pub use blueprint::Blueprint;
pub(super) use blueprint::placed;
pub(super) use build::WORTH_CORRECTING;
pub use catalogue::unknown_parameters;
pub(super) use measure::{Measured, Site};
