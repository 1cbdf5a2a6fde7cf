//! Shaping the terrain and placing scenery.

pub(crate) mod commands;
mod object_options;
mod pointer;
pub(crate) mod scenery;
pub(crate) mod terrain;
mod terrain_tools;

pub(crate) use terrain_tools::{RADIUS_LIMIT, STRENGTH_LIMIT, TerrainTools};
