//! A park as another program's file, chosen by the extension.

mod error;
mod gltf;
mod nolimits;
mod options;
mod printable;

pub use error::ExportError;
pub use options::ExportOptions;
pub use printable::PrintOptions;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::assets::Theme;
use crate::check::Analysis;
use crate::formats;
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::mesh::{MeshPurpose, Scene, SceneBuilder};
use crate::photo::SceneContent;
use crate::units::Length;
use gltf::{lap_animations, viewpoints};
use nolimits::{export_nolimits, one_line_route};
use options::MODEL_PIXEL_SIZE;
use printable::{PrintableModel, make_printable};

pub const EXPORT_EXTENSIONS: [&str; 7] = ["csv", "nl2elem", "glb", "obj", "stl", "svg", "3mf"];
/// An STL that is not fused is at 1 to this, unless a scale is given.
const DEFAULT_STL_SCALE: f64 = 100.0;

pub struct Exported {
    /// The paths and contents to write. The named file comes last, after any that go with it.
    pub files: Vec<(PathBuf, Vec<u8>)>,
    /// Where the result differs from what the user would expect.
    pub warnings: Vec<String>,
    /// What was done to make the park printable.
    pub remarks: Vec<String>,
}

pub fn export(
    analysis: &Arc<Analysis>,
    theme: &Arc<Theme>,
    file: &Path,
    extension: &str,
    options: &ExportOptions,
) -> Result<Exported, ExportError> {
    let park = &analysis.park;
    let content = SceneContent {
        visibility: options.visibility.clone(),
        ..SceneContent::new(analysis.clone(), theme.clone())
    };
    let coaster_indices: Vec<usize> = options
        .visibility
        .coasters(park)
        .filter(|index| {
            options.coaster.is_none_or(|only| only == *index)
                && analysis.paths[*index].length() > 0.0
        })
        .collect();
    let extension = extension.to_lowercase();
    let mut files = Vec::new();
    if coaster_indices.is_empty()
        && ((park.scenery.is_empty() && options.visibility.shows_all())
            || ["csv", "nl2elem", "svg"].contains(&extension.as_str()))
    {
        return Err(ExportError::NoTrack);
    }
    if options.printing.is_some() && !["stl", "3mf"].contains(&extension.as_str()) {
        return Err(ExportError::CannotFuse);
    }
    let mut warnings = Vec::new();
    let mut print_remarks = Vec::new();
    let mut scene = |has_instances: bool| {
        let purpose = MeshPurpose::Model(MODEL_PIXEL_SIZE);
        // The one format with instances has animations too, which place the moving track.
        let scene = if has_instances {
            content.build_scene_with(&mut SceneBuilder::default(), purpose)
        } else {
            content.scene(purpose)
        };
        warnings.extend(lost_detail_warnings(&scene));
        // Without instances, each copy of an object is written out in full.
        SizeLimit::ModelTriangles
            .check(if has_instances { 0 } else { scene.triangle_count() })
            .map(|()| scene)
    };
    let bytes = match (extension.as_str(), &coaster_indices[..]) {
        ("csv" | "nl2elem", &[only]) => {
            let (options, route) = one_line_route(&analysis.paths[only], options);
            warnings.extend(route);
            let [line, drive_list] = export_nolimits(analysis, only, extension == "csv", &options)?;
            files.push((formats::drive_list_path(file), drive_list.into()));
            line.into()
        }
        ("csv" | "nl2elem", _) => {
            return Err(ExportError::NeedsOneCoaster);
        }
        _ if options.follows_rails => {
            return Err(ExportError::CannotFollowRails);
        }
        _ if options.segments.is_some() => {
            return Err(ExportError::CannotSelectSegments);
        }
        ("svg", _) => formats::write_drawing(coaster_indices.iter().map(|&index| {
            (
                park.coaster_title(index),
                &park.coasters[index],
                &analysis.paths[index],
                analysis.runs[index].as_ref().ok(),
            )
        }))
        .into(),
        ("glb" | "obj" | "stl" | "3mf", _) if options.coaster.is_some() => {
            return Err(ExportError::NeedsWholePark);
        }
        ("glb", _) => {
            let scene = scene(true)?;
            formats::write_glb(&scene, &viewpoints(&content), &lap_animations(&content, &scene))
        }
        ("stl", _) if options.printing.is_none() => {
            formats::write_stl(&scene(false)?, options.scale.unwrap_or(DEFAULT_STL_SCALE))
        }
        (format @ ("stl" | "3mf"), _) => {
            let PrintableModel { solid, scale, remarks } = make_printable(
                &content,
                options.scale,
                options.printing.unwrap_or_default(),
                &*options.progress,
            )?;
            print_remarks = remarks;
            if format == "stl" {
                formats::write_fused_stl(&solid, scale)
            } else {
                formats::write_3mf(&solid, scale)
            }
        }
        ("obj", _) => {
            let library = formats::material_library_path(file);
            let (obj, companions) = formats::write_obj(&scene(false)?, file, &library);
            let expected = file.with_extension("mtl");
            let name = library.display();
            if library != expected && expected.exists() {
                warnings.push(tr!(
                    "{expected} is left as it is; the materials are in {name}",
                    expected = expected.display(),
                    name
                ));
            } else if library != expected {
                warnings.push(tr!("the materials are in {name}", name));
            }
            files.extend(companions);
            obj.into()
        }
        _ => return Err(ExportError::UnknownExtension { all: EXPORT_EXTENSIONS.to_vec() }),
    };
    files.push((file.to_owned(), bytes));
    Ok(Exported { files, warnings, remarks: print_remarks })
}

/// Warnings for a scene that was too large to be modelled in full detail.
fn lost_detail_warnings(scene: &Scene) -> impl Iterator<Item = String> + use<> {
    let track = (scene.pixel > MODEL_PIXEL_SIZE).then(|| tr!(
        "this much track is modelled to {coarse} and not to {fine}, and thin parts may be left open or out; export fewer coasters at once",
        coarse = Length(scene.pixel.into()),
        fine = Length(MODEL_PIXEL_SIZE.into())
    ));
    let scenery = scene
        .batches
        .iter()
        .any(|batch| batch.is_simplified)
        .then(|| tr!("this much scenery is modelled with less detail"));
    track.into_iter().chain(scenery)
}
