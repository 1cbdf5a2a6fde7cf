//! Making a ride of another program's line.

use std::path::Path;

use super::{ImportOptions, Loaded};
use crate::files::{FileError, Source};
use crate::limits::Cap;
use crate::park::{Coaster, Park, Row, Start};
use crate::ride::infer_drives;
use crate::track::{self, Attitude, Deviation, Field, Frame, Kind, Segment, rounded};
use crate::words::{Count, Decimal, Length, tr};

/// Points closer than this are the same point written twice.
const REPEATED: f64 = 1e-4;
/// A line that ends this near its start, or within two of its own steps, is a circuit.
const CIRCUIT_GAP: f64 = 0.2;
/// The angle allowed for each metre of tolerance: 2° at 5 cm.
const DEGREES_PER_METRE: f64 = 40.0;

/// A curve with no height of its own is raised until its lowest point is here.
const LIFTED_TO: f64 = 3.0;

/// A line that has been read, and what its reader has to say.
pub(in crate::formats) struct Line {
    pub samples: Vec<Sample>,
    pub report: Vec<String>,
}

impl Line {
    /// Of a curve that we sampled ourselves, raised clear of the ground if it is not.
    pub fn of(frames: impl IntoIterator<Item = Frame>, cusps: usize) -> Self {
        let mut samples: Vec<Sample> =
            frames.into_iter().map(|frame| Sample { frame, line: 1, mended: false }).collect();
        let lowest = samples.iter().map(|sample| sample.frame.position.y).fold(f64::MAX, f64::min);
        let mut report = Vec::from_iter(
            (cusps > 0)
                .then(|| tr!("Corners too sharp for track, and so rounded: {cusps}.", cusps)),
        );
        if lowest < 1.0 {
            samples
                .iter_mut()
                .for_each(|sample| sample.frame.position.y += (LIFTED_TO - lowest).ceil());
            report.push(tr!(
                "Raised it by {rise} to clear the ground.",
                rise = Length((LIFTED_TO - lowest).ceil())
            ));
        }
        Self { samples, report }
    }
}

/// A point of another program's track.
pub(in crate::formats) struct Sample {
    pub frame: Frame,
    pub line: usize,
    /// Whether its axes had to be made unit and square.
    pub mended: bool,
}

pub(super) fn import(
    source: &Source,
    line: Line,
    options: ImportOptions,
) -> Result<Loaded, FileError> {
    let (read, Line { mut samples, mut report }) = (line.samples.len(), line);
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
        frames.pop_if(|last| last.position.distance(start.position) < 0.01);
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
    let path = coaster.path().map_err(|error| source.error(error))?;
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
        coaster.rows.extend(bridge);
        report.push(tr!("Closed the gap of {gap} with a platform.", gap));
    } else if bridge(&path.end(), &path.start()).is_some() {
        report.push(tr!(
            "It stops {gap} short of its start; `import --close` makes that the platform.",
            gap
        ));
    }
    let path = coaster.path().map_err(|error| source.error(error))?;
    report.extend(infer_drives(&mut coaster, &path));
    let park = Park { name: name.into_owned(), coasters: vec![coaster], ..Park::default() };
    Ok(Loaded { park, report: Some(report), warnings: Vec::new() })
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
    let length: f64 = steps().map(|(step, _)| step.length()).sum();
    Cap::TrackKilometres.check_metres(length).map_err(|exceeded| source.error(exceeded))?;
    if length < Field::Length.limit().min {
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
fn bridge(end: &Frame, start: &Frame) -> Option<Vec<Row>> {
    let gap = start.position - end.position;
    let in_line = |frame: &Frame| gap.normalize().dot(frame.front) > 0.9;
    let segments = (gap.length() < 100.0 && in_line(end) && in_line(start))
        .then(|| track::join(end, start))??;
    let platform = |segment: Segment| Segment { kind: Kind::Platform, ..segment }.into();
    Some(segments.into_iter().map(platform).collect())
}
