//! The park file: a design as RON text, for people to write, diff and merge, and its lock.

mod coaster;
mod element;
mod error;
mod grounds;
mod library;
mod lock;
mod map;
mod migrate;
mod order;
mod read;
mod row;
mod save;
mod scenery;
mod segment;
mod site;
mod terrain;
mod write;

pub use read::{read, recognises};
pub use save::{Destination, save};
pub use write::{format, write};

/// The version of the format that this program writes, and the newest that it reads.
pub const VERSION: u64 = 3;
