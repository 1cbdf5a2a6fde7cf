//! From a coaster's design to its segments.
//!
//! The build is a pure function of the coaster's settings and rows, the ground, and the park's
//! vehicles and styles. It is memoised by row, and the memo is what a lock file holds.

mod digest;
mod element;
mod keep;
mod memo;
mod pins;
mod rows;
mod stored;

pub use keep::Keep;
pub(crate) use keep::difference;
pub use memo::{Memo, MemoEntry};
pub use rows::{BuildReport, build_closure, build_coaster, build_rows};
pub(crate) use stored::build_in_place;
