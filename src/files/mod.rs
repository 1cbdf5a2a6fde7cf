//! What every file goes through: finding, reading, decoding, RON, errors and writing.

mod backup;
mod error;
pub mod folders;
mod ron_errors;
mod ron_repair;
pub mod ron_text;
mod ron_walk;
mod source;
mod write;

pub use backup::{KEPT_BACKUPS, back_up};
pub use error::FileError;
pub use source::Source;
pub use write::{
    Draft, abandon_drafts, is_same_file, make_folder, make_private_folder, would_replace,
    write_file,
};
