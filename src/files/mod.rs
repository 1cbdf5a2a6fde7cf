//! What every file goes through: finding, reading, decoding, RON, errors and writing.

mod error;
pub mod folders;
pub mod ron_text;
mod source;
mod write;

pub use error::FileError;
pub use source::Source;
pub use write::{make_folder, write_file};
