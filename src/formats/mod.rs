//! Files: ours and other programs', one module for each format.

mod error;
pub mod folders;
mod import;
mod nolimits_spline;
pub mod park_file;
pub mod ron_text;
mod source;
mod table;
mod write;

pub use error::FileError;
pub use import::{ImportOptions, Loaded, load};
pub use source::Source;
pub use write::write_file;
