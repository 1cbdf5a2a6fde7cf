//! What every file goes through: finding, reading, decoding, RON, errors and writing.

mod atomic_file;
mod backup;
mod catch_panic;
mod error;
pub mod folders;
mod picture;
pub mod ron_text;
mod signature;
mod source;
mod watcher;
mod writer;

pub use atomic_file::{
    AtomicFile, is_same_file, lock_path, make_folder, make_private_folder, remove_temp_files,
    update_beside, update_file, would_replace,
};
pub use catch_panic::{catch_panic, is_catching_panics};
pub use error::FileError;
pub use signature::Signature;
pub use source::Source;
pub use watcher::SaveWatcher;
pub use writer::Writer;
