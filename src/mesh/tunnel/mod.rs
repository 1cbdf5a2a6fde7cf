//! Tunnels: what they are lined with, and the holes that they leave.

mod cut;
mod lining;

pub use cut::cutter;
pub(super) use cut::{cut_prop, holed};
pub(super) use lining::{darken, daylight_at, lining_batch};
