//! Files that describe real land: elevation grids, aerial photos and the outlines of plots.

mod coordinates;
mod elevation;
mod geojson;
mod height_map;
mod underlay;
mod world_file;

#[cfg(feature = "unstable-internals")]
pub use elevation::read_site;
pub use elevation::{ELEVATION_EXTENSIONS, SiteRequest, read_site_file};
pub use geojson::read_plot;
pub use height_map::read_height_map;
pub use underlay::read_underlay;
