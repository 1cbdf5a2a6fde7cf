//! What is laid out on the ground: paths, plazas, beds, woods, hedges and water.

mod feature;
mod options;
mod plan;
mod walk_profile;

pub use feature::{Feature, FeatureError, FeatureShape, check_grounds_size};
pub use options::{FeatureKind, FeatureOptions, Surface, Visitors};
pub use plan::{GroundsPlan, Nearness};
pub use walk_profile::{BRIDGE_CLEARANCE, WalkPoint};
