//! Where supports can stand.

mod all;
mod gaps;
mod piece_frames;
mod plan;
mod request;

pub use all::plan_supports;
pub use gaps::unsupported_stretches;
pub use plan::{FLANGE_SCALE, MAX_COLUMN_HEIGHT, STUB_LENGTH, Strut, Support, SupportKind};
pub use request::{SupportPlan, SupportRequest, support_requests};
