//! Telling formats apart by their content.

mod line;

pub(super) use line::{Line, Sample};

use super::table::{self, Header, Record, Table};
use super::{
    control_points, course_spline, nolimits_element, nolimits_spline, park_file, rcg_save,
    segment_table,
};
use crate::files::{FileError, Source};
use crate::limits::Cap;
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
        Limit::new("the track's length", 1.0, Cap::CurveKilometres.limit() as f64 * 1000.0);
}

pub struct Loaded {
    pub park: Park,
    /// What an import read, mended and assumed. A park file has none.
    pub report: Option<Vec<String>>,
    /// What was left out or guessed at, which the user must hear of whatever the command.
    pub warnings: Vec<FileError>,
}

impl Loaded {
    /// The warnings and then the report, as sentences.
    pub fn remarks(&self) -> Vec<String> {
        let sentence = |FileError { line, cause, .. }: &FileError| {
            let stop = if cause.ends_with('?') { "" } else { "." };
            tr!("Line {line}: {cause}", line = line.unwrap_or(1), cause) + stop
        };
        self.warnings.iter().map(sentence).chain(self.report.iter().flatten().cloned()).collect()
    }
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
    let park =
        || Ok(Loaded { park: park_file::read(source, &text)?, report: None, warnings: Vec::new() });
    if park_file::recognises(&text) {
        return park();
    }
    if let Some(line) = nolimits_element::read(source, &text) {
        return line::import(source, line?, options);
    }
    match read_table(source, &text, options) {
        Some(loaded) => loaded,
        None if source.name.to_lowercase().ends_with(".ron") => park(),
        None => Err(source.error(tr!(
            "this is not a park, a NoLimits 2 spline or element, a course spline, a table of points or segments, or a RollerCoasterGenerator save"
        )).at(1)),
    }
}

/// The formats that have a point or a segment a row. `None` if the text is none of them.
fn read_table(
    source: &Source,
    text: &str,
    options: ImportOptions,
) -> Option<Result<Loaded, FileError>> {
    type Read<'a> = &'a dyn Fn(&[Record]) -> Result<Loaded, FileError>;
    let fitted = |line: Result<Line, FileError>| line::import(source, line?, options);
    let spline: Read = &|rows| fitted(nolimits_spline::read(source, rows));
    let segments: Read = &|rows| segment_table::read(source, rows);
    let points: Read = &|rows| fitted(control_points::read(source, rows, options));
    let finish = |table: Result<Table, FileError>, read: Read| {
        let Table { rows, remarks } = table?;
        let mut loaded = read(&rows)?;
        loaded.report.get_or_insert_default().splice(1..1, remarks.report);
        Ok(Loaded { warnings: remarks.warnings, ..loaded })
    };

    let layouts = [&nolimits_spline::LAYOUT, &segment_table::LAYOUT, &control_points::LAYOUT];
    if let Some((index, header)) = Header::find(text, &layouts) {
        return Some(finish(header.read(source, text), [spline, segments, points][index]));
    }
    let (line, first) = table::first_numbers(text)?;
    let bare = |width, after| table::read_bare(source, text, &control_points::LAYOUT, width, after);
    if course_spline::is_header(&first) {
        let course: Read =
            &|rows| fitted(course_spline::read(source, (line, &first), rows, options));
        return Some(finish(bare(3, line), course));
    }
    (3..=4).contains(&first.len()).then(|| finish(bare(first.len(), 0), points))
}
