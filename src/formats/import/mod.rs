//! Telling formats apart by their content.

mod line;

pub(super) use line::{Line, Sample};

use super::table::LINES_BEFORE_HEADER;
use super::{
    control_points, course_spline, nolimits_element, nolimits_spline, park_file, rcg_save,
    segment_table,
};
use crate::files::{FileError, Source};
use crate::limits::{Cap, Exceeded};
use crate::park::Park;
use crate::track::{Curve, Limit};
use crate::words::tr;

#[derive(Clone, Copy, Debug)]
pub struct ImportOptions {
    /// How far the segments may stray from the file's points, in metres.
    pub tolerance: f64,
    /// Whether to bridge a gap between the end and the start with a platform, or to join plain
    /// control points into a circuit.
    pub close: bool,
    /// For control points: metres for each of the file's units, or the length to scale them to.
    pub scale: Option<f64>,
    pub length: Option<f64>,
    pub curve: Curve,
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self { tolerance: 0.05, close: false, scale: None, length: None, curve: Curve::CatmullRom }
    }
}

impl ImportOptions {
    pub const LENGTH: Limit =
        Limit::new("the track's length", 1.0, Cap::CurveKilometres.most() as f64 * 1000.0);
}

pub struct Loaded {
    pub park: Park,
    /// What an import read, mended and assumed. A park file has none.
    pub report: Option<Vec<String>>,
}

/// Reads a park file, or imports any other format that we know.
pub fn load(source: &Source, options: ImportOptions) -> Result<Loaded, FileError> {
    let loaded = read(source, options)?;
    loaded.park.check_size().map_err(|exceeded| source.error(exceeded))?;
    Ok(loaded)
}

fn read(source: &Source, options: ImportOptions) -> Result<Loaded, FileError> {
    if rcg_save::recognises(&source.bytes) {
        return rcg_save::read(source);
    }
    let text = source.text();
    if text.trim().is_empty() {
        return Err(source.error(tr!("the file is empty; it should hold a park or a track")));
    }
    let park = || Ok(Loaded { park: park_file::read(source, &text)?, report: None });
    if park_file::recognises(&text) {
        return park();
    }
    if let Some(line) = nolimits_element::read(source, &text) {
        return line::import(source, line?, options);
    }
    // The rest have a point or a segment a row, below a title and a header.
    if let Some((line, _)) =
        control_points::rows(&text).nth(Cap::Points.most() + LINES_BEFORE_HEADER)
    {
        return Err(source.error(Exceeded(Cap::Points)).at(line));
    }
    let line = nolimits_spline::read(source, &text)
        .or_else(|| course_spline::read(source, &text, options));
    if line.is_none()
        && let Some(table) = segment_table::read(source, &text)
    {
        return table;
    }
    match line.or_else(|| control_points::read(source, &text, options)) {
        Some(line) => line::import(source, line?, options),
        None if source.name.to_lowercase().ends_with(".ron") => park(),
        None => Err(source.error(tr!(
            "this is not a park, a NoLimits 2 spline or element, a course spline, a table of points or segments, or a RollerCoasterGenerator save"
        )).at(1)),
    }
}
