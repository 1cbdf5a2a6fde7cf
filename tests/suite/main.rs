//! All the tests, as one program so that they link once.

mod checks;
mod closing;
mod command_line;
mod docs;
mod editor;
mod exchange;
mod generating;
mod geometry;
mod import;
mod meshes;
mod park_file;
mod parks;
mod power;
mod protocols;
mod raster;
mod ride;
mod shaping;
mod shooting;
mod support;
mod terminal;
