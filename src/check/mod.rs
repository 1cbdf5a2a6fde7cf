//! What is wrong with a ride: one module for each kind of finding.

mod analysis;
mod blocks;
mod clearance;
mod contact;
mod element;
mod filter;
mod finding;
mod fixtures;
mod force;
mod force_trace;
mod force_wording;
mod ground;
mod index;
mod inspection;
mod intersection;
mod limits;
mod margin;
mod open;
mod radius;
mod ratings;
mod report;
mod ribbon;
mod scenery;
mod stall;
mod support;
mod train;
mod transition;
mod wording;

pub use analysis::Analysis;
pub use clearance::Clearance;
pub use finding::{Detail, Finding, FindingKind, Place, Severity, Stall};
pub use force::exceeds_limits;
#[cfg(feature = "unstable-internals")]
pub use inspection::inspect;
pub use inspection::{inspect_one, props_in_the_way};
pub use limits::{Direction, Rule};
pub use ratings::Ratings;
pub use report::report;
pub use wording::name_of_segments;
