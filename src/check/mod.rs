//! What is wrong with a ride: one module for each kind of finding.

mod analysis;
mod blocks;
mod clearance;
mod collision_index;
mod contact;
mod element;
mod filter;
mod finding;
mod fixtures;
mod force;
mod force_limits;
mod force_messages;
mod force_trace;
mod ground;
mod intersection;
mod margin;
mod messages;
mod open;
mod pin;
mod polyline;
mod radius;
mod ratings;
mod report;
mod run_all;
mod scenery;
mod site;
mod site_messages;
mod stall;
mod support;
mod train;
mod transition;

pub use analysis::Analysis;
pub use clearance::Clearance;
pub(crate) use contact::closest_approach;
pub use finding::{Finding, FindingDetail, FindingKind, PinMiss, Place, Severity, Stall};
pub use force::exceeds_limits;
pub use force_limits::{Direction, ForceRule};
pub(crate) use ground::ground_depth;
pub use messages::name_of_segments;
pub(crate) use pin::describe_limits;
pub use ratings::Ratings;
pub use report::report;
#[cfg(feature = "unstable-internals")]
pub use run_all::inspect;
pub use run_all::{colliding_props, inspect_one};
