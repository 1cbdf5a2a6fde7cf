//! The element library: named shapes with parameters.

mod blueprint;
mod build;
mod catalogue;
mod custom;
mod error;
mod force;
mod freedom;
mod measure;
mod meet_goals;
mod meet_size;
mod pen;
mod shapes;
mod shared_parameters;
pub(crate) mod shipped;
mod size;
mod transform;
mod transitions;
mod warnings;
mod written;

pub use blueprint::Blueprint;
pub(crate) use build::{CALIBRATION_TOLERANCE, MAX_CORRECTIONS, corrected_share};
pub use error::BuildError;
pub(crate) use freedom::FreeNumber;
pub(crate) use measure::{BuildContext, Measurements};
pub(crate) use pen::RADIUS_MARGIN_FACTOR;
pub(crate) use shapes::brakes::{BRAKE_MARGIN, stopping_distance};
pub(crate) use shapes::turn::{MIN_TURN_RADIUS, roll_seconds};
pub use size::Size;
pub use transform::mirror_and_scale;
pub(crate) use transitions::MAX_TURN_ENTRY_PITCH;
pub(crate) use warnings::missed_size;
pub(crate) use written::{adopt_solved_values, forget_last_set, platform_row};
