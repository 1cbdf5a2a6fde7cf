//! What every file goes through: finding, reading, decoding, RON, errors and writing.

mod error;
pub mod folders;
pub mod ron_text;
mod ron_walk;
mod source;
mod write;

pub use error::FileError;
pub use source::Source;
pub use write::{Draft, abandon_drafts, make_folder, write_file};
