//! Telling formats apart by their content, and making a park of another program's track.

use std::path::Path;

use super::{nolimits_spline, park_file};
use crate::files::{FileError, Source};
use crate::park::{Coaster, Park, Piece, Start};
use crate::ride::infer_drives;
use crate::track::{self, Attitude, Deviation, Field, Frame, Kind, Segment, rounded};
use crate::words::{Count, Decimal, Length, tr};

/// Points closer than this are the same point written twice.
const REPEATED: f64 = 1e-4;
/// A line that ends this near its start, or within two of its own steps, is a circuit.
const CIRCUIT_GAP: f64 = 0.2;
/// The angle allowed for each metre of tolerance: 2° at 5 cm.
const DEGREES_PER_METRE: f64 = 40.0;

#[derive(Clone, Copy, Debug)]
pub struct ImportOptions {
    /// How far the segments may stray from the file's points, in metres.
    pub tolerance: f64,
    /// Whether to bridge a gap between the end and the start with a platform.
    pub close: bool,
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self { tolerance: 0.05, close: false }
    }
}

pub struct Loaded {
    pub park: Park,
    /// What an import read, mended and assumed. A park file has none.
    pub report: Option<Vec<String>>,
}

/// A point of another program's track.
pub(super) struct Sample {
    pub frame: Frame,
    pub line: usize,
    /// Whether its axes had to be made unit and square.
    pub mended: bool,
}

/// Reads a park file, or imports any other format that we know.
pub fn load(source: &Source, options: ImportOptions) -> Result<Loaded, FileError> {
    let text = source.text();
    if text.trim().is_empty() {
        return Err(source.error(tr!("the file is empty; it should hold a park or a track")));
    }
    if !park_file::recognises(&text) {
        if let Some(samples) = nolimits_spline::read(source, &text) {
            return import_line(source, samples?, options);
        }
        if !source.name.to_lowercase().ends_with(".ron") {
            let cause = tr!("this is neither a park, which starts with `Park(`, \
                 nor a NoLimits 2 spline, whose header has PosX, PosY and PosZ");
            return Err(source.error(cause).at(1));
        }
    }
    Ok(Loaded { park: park_file::read(source, &text)?, report: None })
}

fn import_line(
    source: &Source,
    mut samples: Vec<Sample>,
    options: ImportOptions,
) -> Result<Loaded, FileError> {
    let read = samples.len();
    let mut report = vec![tr!("Read {read} points of a NoLimits 2 spline.", read)];
    samples.dedup_by(|next, kept| next.frame.position.distance(kept.frame.position) < REPEATED);
    if samples.len() < read {
        report.push(tr!("Repeated points left out: {count}.", count = read - samples.len()));
    }
    let mended = samples.iter().filter(|sample| sample.mended).count();
    if mended > 0 {
        report.push(tr!("Points whose axes were made unit and square: {mended}.", mended));
    }
    check_line(source, &samples)?;

    let start = start_of(&samples[0].frame);
    let mut frames: Vec<Frame> = samples.iter().map(|sample| sample.frame).collect();
    let is_circuit = is_circuit(&frames);
    if is_circuit {
        frames.push(start.frame());
    }
    let tolerance =
        Deviation { metres: options.tolerance, degrees: options.tolerance * DEGREES_PER_METRE };
    let fit = track::fit(start.frame(), &frames, tolerance, is_circuit).map_err(|error| {
        let line = samples[error.0.min(samples.len() - 1)].line;
        source.error(tr!("no track can reach this point; correct or remove it")).at(line)
    })?;
    report.push(tr!(
        "Fitted {segments}; the worst error is {centimetres} cm and {degrees}°.",
        segments = Count::segments(fit.segments.len()),
        centimetres = Decimal(fit.error.metres * 100.0, 2),
        degrees = Decimal(fit.error.degrees, 2),
    ));
    if !fit.error.within(tolerance) {
        report.push(tr!("That is over the tolerance: the line has a kink too tight for segments."));
    }

    let name = Path::new(&source.name).file_stem().unwrap_or_default().to_string_lossy();
    let mut coaster = Coaster::of(fit.segments);
    (coaster.settings.name, coaster.settings.start) = (name.to_string(), start);
    let path = coaster.path().map_err(|flaw| source.error(flaw))?;
    let gap = Length(path.end().position.distance(path.start().position));
    if path.is_closed() {
        report.push(tr!("The track is a closed circuit."));
    } else if options.close {
        let bridge = bridge(&path.end(), &path.start()).ok_or_else(|| {
            source.error(tr!(
                "the end is {gap} from the start and not in line with it; \
                 import without --close, then run `camelback close`",
                gap
            ))
        })?;
        coaster.pieces.extend(bridge);
        report.push(tr!("Closed the gap of {gap} with a platform.", gap));
    } else if bridge(&path.end(), &path.start()).is_some() {
        report.push(tr!(
            "It stops {gap} short of its start; `import --close` makes that the platform.",
            gap
        ));
    }
    let path = coaster.path().map_err(|flaw| source.error(flaw))?;
    report.extend(infer_drives(&mut coaster, &path));
    let park = Park { name: name.into_owned(), coasters: vec![coaster], ..Park::default() };
    Ok(Loaded { park, report: Some(report) })
}

fn check_line(source: &Source, samples: &[Sample]) -> Result<(), FileError> {
    for sample in samples {
        for coordinate in sample.frame.position.to_array() {
            let checked = Start::POSITION.check(coordinate);
            checked.map_err(|problem| source.error(problem).at(sample.line))?;
        }
    }
    let steps = || {
        samples.windows(2).map(|pair| (pair[1].frame.position - pair[0].frame.position, &pair[1]))
    };
    if steps().map(|(step, _)| step.length()).sum::<f64>() < Field::Length.limit().min {
        let cause = tr!("a track needs at least two points, 0.1 m apart; is the file cut off?");
        return Err(source.error(cause).at(samples.last().map_or(1, |sample| sample.line)));
    }
    if steps().map(|(step, sample)| step.dot(sample.frame.front)).sum::<f64>() <= 0.0 {
        let cause = tr!("the points run against their Front; sort the rows by their number");
        return Err(source.error(cause).at(samples[1].line));
    }
    Ok(())
}

fn start_of(frame: &Frame) -> Start {
    let Attitude { pitch, heading, bank } = frame.attitude();
    let [pitch, heading, bank] = [pitch, heading, bank].map(|angle| rounded(angle, 4));
    Start { position: frame.position + 0.0, attitude: Attitude { pitch, heading, bank } }
}

fn is_circuit(frames: &[Frame]) -> bool {
    let [first, _, .., before_last, last] = frames else { return false };
    let gap = first.position - last.position;
    let step = last.position.distance(before_last.position);
    gap.length() <= CIRCUIT_GAP.max(2.0 * step)
        && gap.dot(last.front) >= 0.9 * gap.length() - 0.01
        && last.front.dot(first.front) > 0.5
}

/// Platform segments across a gap, if it is short and nearly straight.
fn bridge(end: &Frame, start: &Frame) -> Option<Vec<Piece>> {
    let gap = start.position - end.position;
    let in_line = |frame: &Frame| gap.normalize().dot(frame.front) > 0.9;
    let segments = (gap.length() < 100.0 && in_line(end) && in_line(start))
        .then(|| track::join(end, start))??;
    let platform = |segment: Segment| Segment { kind: Kind::Platform, ..segment }.into();
    Some(segments.into_iter().map(platform).collect())
}
