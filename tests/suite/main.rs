//! All the tests, as one program so that they link once.

mod checks;
mod closing;
mod command_line;
mod docs;
mod editor;
mod exchange;
mod faults;
mod fuzzed;
mod generating;
mod geometry;
mod import;
mod limits;
mod meshes;
mod park_file;
mod parks;
mod power;
mod protocols;
mod random_keys;
mod raster;
mod released;
mod ride;
mod shaping;
mod shooting;
mod support;
mod terminal;
mod text;
