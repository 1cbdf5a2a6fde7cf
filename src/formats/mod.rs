//! Formats: ours and other programs', one module for each.

mod binary;
mod control_points;
mod course_spline;
mod drawing;
mod drive_list;
mod foreign_model;
mod gltf;
mod height_map;
mod import;
mod materials;
mod nolimits_element;
mod nolimits_park;
mod nolimits_roll;
mod nolimits_spline;
mod obj;
pub mod park_file;
mod rcg_save;
mod recording;
mod segment_table;
mod stl;
mod table;
mod three_mf;
mod xml;

pub use drawing::write_drawing;
pub use drive_list::{drive_list_for, write_drive_list};
pub use foreign_model::{is_model_file, read_model};
pub use gltf::{Lap, Projection, Viewpoint, write_glb};
pub use height_map::read_height_map;
pub use import::{ImportOptions, Loaded, Up, load};
pub use nolimits_element::write_element;
pub use nolimits_spline::write_spline;
pub use obj::{material_library, write_obj};
pub use recording::read_recording;
pub use segment_table::write_table;
pub use stl::{write_fused_stl, write_stl};
pub use three_mf::write_3mf;
