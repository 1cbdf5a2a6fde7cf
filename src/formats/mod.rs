//! Formats: ours and other programs', one module for each.

mod height_map;
mod import;
mod nolimits_spline;
pub mod park_file;
mod table;

pub use height_map::read_height_map;
pub use import::{ImportOptions, Loaded, load};
