//! File formats, Camelback's own and other programs', with one module for each.

mod binary;
mod control_points;
mod course_spline;

mod import;
mod kexedit;
mod load;
mod maps;
mod mesh_export;
mod model_import;
mod nolimits;
pub mod park_file;
mod rcg_save;
mod recording;
mod segment_table;
mod svg;
mod table;
mod unsupported;

pub use import::{ImportOptions, LoadedPark, UpAxis};
pub use load::{load, load_with};
#[cfg(feature = "unstable-internals")]
pub use maps::read_site;
pub use maps::{
    ELEVATION_EXTENSIONS, SiteRequest, read_height_map, read_plot, read_site_file, read_underlay,
};
pub use mesh_export::{
    LapAnimation, Projection, Viewpoint, material_library_path, write_3mf, write_fused_stl,
    write_glb, write_obj, write_stl,
};
pub use model_import::{MODEL_EXTENSIONS, is_model_file, read_model};
pub use nolimits::drive_list::{drive_list_path, write_drive_list};
pub use nolimits::element::write_element;
pub use nolimits::spline::write_spline;
pub use recording::read_recording;
pub use segment_table::write_table;
pub use svg::write_drawing;
