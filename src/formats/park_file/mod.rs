//! The park file: RON, written for people and for diffs.

mod comments;
mod library;
mod migrate;
mod read;
mod rows;
mod terrain;
mod write;

pub use read::{read, recognises};
pub use write::write;

/// The version of the format that this program writes, and the newest that it reads.
pub const VERSION: u64 = 2;
