//! A park as another program's file, chosen by the extension.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{Affine3A, Mat3};

use super::print::{Print, Printing, print};
use super::{Content, Photo};
use crate::check::Analysis;
use crate::formats::{self, Lap, Projection, Viewpoint};
use crate::limits::Cap;
use crate::mesh::{Purpose, RollingStock, Scene};
use crate::park::Shot;
use crate::render::{Lens, Size};
use crate::theme::Theme;
use crate::track::{CentreLine, Frame};
use crate::words::{Length, tr};

pub const EXPORTS: [&str; 7] = ["csv", "nl2elem", "glb", "obj", "stl", "svg", "3mf"];
/// Of an STL that is not fused.
const USUAL_SCALE: f64 = 100.0;
/// Models have the detail of a picture whose pixels are this many metres.
const DETAIL: f32 = 0.03;
const KEYS_A_SECOND: f64 = 15.0;
/// Long laps and long trains get fewer keys, so that a model stays small enough to open.
const MAX_KEYS_OF_CARS: f64 = 100_000.0;

#[derive(Clone)]
pub struct ExportOptions {
    /// Needed for a spline or an element if the park has several.
    pub coaster: Option<usize>,
    pub segments: Option<Range<usize>>,
    pub spacing: f64,
    /// Whether each segment starts on a point.
    pub at_joins: bool,
    /// Whether a spline or an element is of the rails, and not of the heartline.
    pub is_of_the_rails: bool,
    /// An STL or a 3MF is one to this.
    pub scale: Option<f64>,
    /// With this, an STL is one solid, as a 3MF always is.
    pub printing: Option<Printing>,
    /// It is told what fraction of a print is done.
    pub progress: Arc<dyn Fn(f64) + Send + Sync>,
}

impl Default for ExportOptions {
    fn default() -> Self {
        Self {
            coaster: None,
            segments: None,
            spacing: 0.5,
            at_joins: false,
            is_of_the_rails: false,
            scale: None,
            printing: None,
            progress: Arc::new(|_| ()),
        }
    }
}

pub struct Exported {
    /// The one that was named comes last, after any that it refers to.
    pub files: Vec<(PathBuf, Vec<u8>)>,
    /// What came out otherwise than the user would expect.
    pub warnings: Vec<String>,
    /// What was done to make a print.
    pub remarks: Vec<String>,
}
pub fn export(
    analysis: &Arc<Analysis>,
    theme: &Arc<Theme>,
    file: &Path,
    extension: &str,
    options: &ExportOptions,
) -> Result<Exported, String> {
    let (park, content) = (&analysis.park, Content::plain(analysis.clone(), theme.clone()));
    let chosen: Vec<usize> = (0..park.coasters.len())
        .filter(|index| {
            options.coaster.is_none_or(|only| only == *index)
                && analysis.paths[*index].length() > 0.0
        })
        .collect();
    let (extension, mut files) = (extension.to_lowercase(), Vec::new());
    if chosen.is_empty()
        && (park.scenery.is_empty() || ["csv", "nl2elem", "svg"].contains(&extension.as_str()))
    {
        return Err(tr!("there is no track to export"));
    }
    if options.printing.is_some() && !["stl", "3mf"].contains(&extension.as_str()) {
        return Err(tr!("only an STL or a 3MF can be fused"));
    }
    let (mut warnings, mut said) = (Vec::new(), Vec::new());
    let mut scene = |has_instances: bool| {
        let scene = content.scene(Purpose::Model(DETAIL));
        warnings.extend(lost_detail(&scene));
        // Without instances, each copy of an object is written out in full.
        Cap::ModelTriangles.check(if has_instances { 0 } else { scene.triangles() }).map(|()| scene)
    };
    let bytes = match (extension.as_str(), &chosen[..]) {
        ("csv" | "nl2elem", &[only]) => {
            let [line, list] = nolimits(analysis, only, extension == "csv", options)?;
            files.push((formats::drive_list_for(file), list.into()));
            line.into()
        }
        ("csv" | "nl2elem", _) => {
            return Err(tr!("this format holds one coaster; choose it with --coaster"));
        }
        _ if options.is_of_the_rails => {
            return Err(tr!("only a spline or an element is of one line"));
        }
        _ if options.segments.is_some() => {
            return Err(tr!("only a spline or an element can be of some segments"));
        }
        ("svg", _) => formats::write_drawing(chosen.iter().map(|&index| {
            (
                park.title(index),
                &park.coasters[index],
                &analysis.paths[index],
                analysis.runs[index].as_ref().ok(),
            )
        }))
        .into(),
        ("glb" | "obj" | "stl" | "3mf", _) if options.coaster.is_some() => {
            return Err(tr!("a model is of the whole park; leave out --coaster"));
        }
        ("glb", _) => formats::write_glb(&scene(true)?, &viewpoints(&content), &laps(&content)),
        ("stl", _) if options.printing.is_none() => {
            formats::write_stl(&scene(false)?, options.scale.unwrap_or(USUAL_SCALE))
        }
        (format @ ("stl" | "3mf"), _) => {
            let Print { solid, scale, remarks } = print(
                analysis,
                theme,
                options.scale,
                options.printing.unwrap_or_default(),
                &*options.progress,
            )?;
            said = remarks;
            if format == "stl" {
                formats::write_fused_stl(&solid, scale)
            } else {
                formats::write_3mf(&solid, scale)
            }
        }
        ("obj", _) => {
            let library = formats::material_library(file);
            let [obj, materials] = formats::write_obj(&scene(false)?, file, &library);
            let (expected, name) = (file.with_extension("mtl"), library.display());
            if library != expected && expected.exists() {
                warnings.push(tr!(
                    "{expected} is left as it is; the materials are in {name}",
                    expected = expected.display(),
                    name
                ));
            } else if library != expected {
                warnings.push(tr!("the materials are in {name}", name));
            }
            files.push((library, materials.into()));
            obj.into()
        }
        _ => return Err(tr!("the name must end in one of {all}", all = EXPORTS.join(", "))),
    };
    files.push((file.to_owned(), bytes));
    Ok(Exported { files, warnings, remarks: said })
}

/// A spline or an element, and the list of its drives.
fn nolimits(
    analysis: &Analysis,
    index: usize,
    is_spline: bool,
    options: &ExportOptions,
) -> Result<[String; 2], String> {
    let path = &analysis.paths[index];
    let mut stations = stations(path, options)?;
    let stretch = stations[0]..stations[stations.len() - 1];
    // A circuit's spline does not repeat its first point, and an element has two more, for its directions.
    stations.pop_if(|_| is_spline && path.is_closed() && options.segments.is_none());
    Cap::Points.check(stations.len() + if is_spline { 0 } else { 2 })?;
    let frame = |at: &f64| {
        if options.is_of_the_rails { path.along_the_rails(*at) } else { path.frame(*at) }
    };
    let (frames, mut distances): (Vec<Frame>, _) =
        (stations.iter().map(frame).collect(), vec![0.0]);
    frames.array_windows().for_each(|[a, b]| {
        distances.push(distances[distances.len() - 1] + a.position.distance(b.position))
    });
    let along = |at: f64| {
        let before = stations.partition_point(|own| *own <= at).max(1) - 1;
        distances[before] + at - stations[before]
    };
    let heartline = if options.is_of_the_rails { 0.0 } else { path.heartline() };
    let line = match is_spline {
        true => formats::write_spline(&frames),
        false => formats::write_element(&analysis.park.title(index), &frames, heartline),
    };
    let list = formats::write_drive_list(
        &analysis.park.coasters[index],
        path,
        stretch,
        options.is_of_the_rails,
        along,
        distances[distances.len() - 1],
    );
    Ok([line, list])
}

fn lost_detail(scene: &Scene) -> impl Iterator<Item = String> + use<> {
    let track = (scene.pixel > DETAIL).then(|| tr!(
"this much track is modelled to {coarse} and not to {fine}, and thin parts may be left open or out; export fewer coasters at once",
coarse = Length(scene.pixel.into()), fine = Length(DETAIL.into())));
    let scenery = scene
        .batches
        .iter()
        .any(|batch| batch.is_simplified)
        .then(|| tr!("this much scenery is modelled with less detail"));
    track.into_iter().chain(scenery)
}

/// Evenly spaced distances, from the start of what is exported to its end.
fn stations(path: &CentreLine, options: &ExportOptions) -> Result<Vec<f64>, String> {
    let (rows, count) =
        (options.segments.clone().unwrap_or(0..path.arcs().len()), path.arcs().len());
    if rows.is_empty() || rows.end > count {
        return Err(tr!(
            "there is no segment {number}; the last is {count}",
            number = rows.end,
            count
        ));
    }
    let whole = path.stretch(rows.clone());
    Cap::Points.check(((whole.end - whole.start) / options.spacing) as usize)?;
    let stretches = if options.at_joins {
        rows.map(|row| path.span(row)).collect()
    } else {
        vec![whole.clone()]
    };
    let spaced = |Range { start, end }: Range<f64>| {
        let steps = ((end - start) / options.spacing - 1e-9).ceil();
        (0..steps as usize).map(move |step| start + (end - start) * step as f64 / steps)
    };
    Ok(stretches.into_iter().flat_map(spaced).chain([whole.end]).collect())
}

fn viewpoints(content: &Content) -> Vec<Viewpoint> {
    let overview = Shot { name: "overview".into(), ..Shot::default() };
    let viewpoint = |shot: &Shot| {
        let (camera, _) = Photo::new(content.clone(), shot.clone(), Size::new(1280, 720)).camera();
        let projection = match camera.lens {
            Lens::Perspective(vertical_degrees) => Projection::Perspective { vertical_degrees },
            Lens::Orthographic { height, depth } => Projection::Orthographic { height, depth },
        };
        Viewpoint {
            name: shot.name.clone(),
            projection,
            placement: Affine3A::from_mat3_translation(
                Mat3::from_cols(camera.right(), camera.up, -camera.front),
                camera.eye,
            ),
        }
    };
    let shots = &content.analysis.park.shots;
    shots.iter().chain(shots.is_empty().then_some(&overview)).map(viewpoint).collect()
}

fn laps(content: &Content) -> Vec<Lap> {
    let (Analysis { park, paths, runs, .. }, mut stock) =
        (&*content.analysis, RollingStock::new(&content.theme, &content.analysis.park.library));
    let cars: u32 = park
        .coasters
        .iter()
        .map(|coaster| coaster.settings.train.cars * (coaster.settings.more_trains + 1))
        .sum();
    let lap = |index: usize| {
        let seconds = runs[index].is_ok().then(|| content.analysis.lap_time(index))?;
        let keys = (seconds * KEYS_A_SECOND)
            .ceil()
            .clamp(1.0, (MAX_KEYS_OF_CARS / f64::from(cars)).ceil());
        let times = || (0..=keys as usize).map(|key| seconds.max(0.1) * key as f64 / keys);
        let frames = times()
            .map(|time| {
                stock.batches(
                    (park, index, &paths[index]),
                    &content.analysis.fronts(index, time.min(seconds)),
                    (&Purpose::Model(DETAIL), 0.0),
                    &[],
                )
            })
            .collect();
        Some(Lap {
            name: park.title(index),
            times: times().map(|time| time as f32).collect(),
            frames,
        })
    };
    (0..paths.len()).filter_map(lap).collect()
}
