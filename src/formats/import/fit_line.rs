//! Fitting a coaster to a line that was read from another program's file.

use std::path::Path;

use glam::DVec3;
use rstar::RTree;

use super::heartline::{self, HeartlineHints};
use super::line::{ImportedLine, KnownRide, check_line, repeated_points_note};
use super::options::{ImportOptions, LoadedPark};
use super::sections::{self, Section};
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::numeric::rounded;
use crate::park::{Coaster, Park, Row, Settings, Start};
use crate::ride::{find_platform_site, infer_drives, infer_entry_speed};
use crate::track::{
    self, Attitude, CentreLine, Deviation, Fit, FitError, Frame, PathError, Segment, SegmentKind,
};
use crate::units::{Count, Decimal, Length};

/// Points closer than this many metres are the same point written twice.
const REPEAT_TOLERANCE: f64 = 1e-4;
/// A line that ends within this many metres of its start, or within two of its steps, is a circuit.
const MAX_CIRCUIT_GAP: f64 = 0.2;
/// The angle allowed for each metre of tolerance: 2° at 5 cm.
const DEGREES_PER_METRE: f64 = 40.0;
/// The metres between samples of the fitted line, when its error from a curve with rounded corners
/// is measured.
const ERROR_SAMPLE_STEP: f64 = 0.1;
/// A circuit's last point repeats its first if it is within this many metres of it.
const START_TOLERANCE: f64 = 0.01;
/// The least cosine of the angle between the track and a gap that is in line with it: about 26°.
const MIN_IN_LINE_COSINE: f64 = 0.9;
/// The least cosine of the angle between the directions of a circuit's two ends: 60°.
const MIN_SAME_DIRECTION_COSINE: f64 = 0.5;
/// The longest gap that is bridged, in metres. A longer one is left to autocomplete.
const MAX_BRIDGE_LENGTH: f64 = 100.0;

pub(crate) fn import(
    source: &Source,
    line: ImportedLine,
    options: ImportOptions,
) -> Result<LoadedPark, FileError> {
    let name = park_name(source);
    let (mut coaster, report) = fit_coaster(source, line, options)?;
    coaster.settings.name = name.clone();
    let park = Park { name, coasters: vec![coaster], ..Park::default() };
    Ok(LoadedPark::imported(park, report))
}

/// An imported park is named after its file.
pub(crate) fn park_name(source: &Source) -> String {
    Path::new(&source.name).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Fits a coaster to `line`, and returns it with the lines of its report.
pub(crate) fn fit_coaster(
    source: &Source,
    line: ImportedLine,
    options: ImportOptions,
) -> Result<(Coaster, Vec<String>), FileError> {
    let read = line.samples.len();
    let ImportedLine {
        mut samples,
        unrounded,
        heartline,
        is_auto_banked,
        known_ride: known,
        mut report,
    } = line;
    samples.dedup_by(|next, previous| {
        next.frame.position.distance(previous.frame.position) < REPEAT_TOLERANCE
    });
    report.extend(repeated_points_note(read - samples.len()));
    let orthonormalised_count = samples.iter().filter(|sample| sample.was_orthonormalised).count();
    if orthonormalised_count > 0 {
        report.push(tr!(
            "Points whose axes were made unit and square: {mended}.",
            mended = orthonormalised_count
        ));
    }
    check_line(source, &samples, options)?;
    let mut frames: Vec<Frame> = samples.iter().map(|sample| sample.frame).collect();
    let is_circuit = is_circuit(&frames);
    let bridge_of = |frames: &[Frame]| bridge_segments(&frames[frames.len() - 1], &frames[0]);
    let is_bridged = options.close && !is_circuit && bridge_of(&frames).is_some();
    let mut station = find_platform_site(&frames, is_circuit)
        .filter(|_| known.is_none() && options.has_drives && !is_bridged);
    if is_circuit {
        let first = frames[0].position;
        frames.pop_if(|last| last.position.distance(first) < START_TOLERANCE);
        if let Some((index, stretch)) = station.as_mut().filter(|(index, _)| *index > 0) {
            frames.rotate_left(*index);
            samples.rotate_left(*index);
            report.push(tr!(
                "The list starts at the platform, {distance} along the file's line.",
                distance = Length(stretch.start)
            ));
            *stretch = 0.0..stretch.end - stretch.start;
        }
        frames.push(frames[0]);
    }
    let is_known = known.is_some();
    let KnownRide { mut settings, mut sections } = known.unwrap_or_else(|| {
        let drive = Segment::straight(1.0, SegmentKind::Platform);
        let sections = Vec::from_iter(station.map(|(_, stretch)| Section { stretch, drive }));
        KnownRide { settings: Settings::default(), sections }
    });
    let hints = HeartlineHints {
        height: options.heartline.or(heartline),
        is_auto_banked,
        has_known_train: is_known,
    };
    let rise = heartline::choose(&mut settings, &frames, hints, &mut report);
    let tolerance =
        Deviation { metres: options.tolerance, degrees: options.tolerance * DEGREES_PER_METRE };
    let raised_fit = rise.filter(|_| unrounded.is_empty()).and_then(|height| {
        Some((track::fit_heartline(&frames, height, tolerance, is_circuit)?, height))
    });
    let fit = match raised_fit {
        Some((fit, height)) => {
            settings.shaping.heartline = height;
            sections::remap_to_raised_line(&mut sections, &frames, height);
            fit
        }
        None => track::fit(&frames, tolerance, is_circuit).map_err(|FitError(index)| {
            let line = samples[index.min(samples.len() - 1)].line;
            source.error(tr!("no track can reach this point; correct or remove it")).at_line(line)
        })?,
    };
    let mut coaster = coaster_from_fit(fit, settings, tolerance, &unrounded, &mut report);
    let to_file_error = |error| source.error(error);
    sections::apply(&mut coaster, if options.has_drives { &sections } else { &[] })
        .map_err(to_file_error)?;
    report.extend(close_gap(&mut coaster, options).map_err(|cause| source.error(cause))?);
    let path = coaster.path().map_err(to_file_error)?;
    if coaster.segments().all(|segment| segment.kind != SegmentKind::Platform) {
        if coaster.settings.entry_speed.is_none() {
            report.push(infer_entry_speed(&mut coaster, &path));
        }
    } else if !is_known {
        report.extend(infer_drives(&mut coaster, &path));
    }
    Ok((coaster, report))
}

/// Makes a coaster of a `fit`, and adds the fit's worst error to the `report`.
fn coaster_from_fit(
    mut fit: Fit,
    settings: Settings,
    tolerance: Deviation,
    unrounded: &[DVec3],
    report: &mut Vec<String>,
) -> Coaster {
    let Attitude { pitch, heading, bank } = fit.start.attitude();
    let [pitch, heading, bank] = [pitch, heading, bank].map(|angle| rounded(angle, 4));
    let mut coaster = Coaster { settings, ..Coaster::from_segments(fit.segments) };
    coaster.settings.start =
        Start { position: fit.start.position + 0.0, attitude: Attitude { pitch, heading, bank } };
    coaster.settings.shaping.smoothing = fit.smoothing;
    if let Some(path) = (!unrounded.is_empty()).then(|| coaster.path().ok()).flatten() {
        fit.error.metres = max_distance_to_path(unrounded, &path);
    }
    report.push(tr!(
        "Fitted {segments}; the worst error is {centimetres} cm and {degrees}°.",
        segments = Count::segments(coaster.segment_count()),
        centimetres = Decimal(fit.error.metres * 100.0, 2),
        degrees = Decimal(fit.error.degrees, 2),
    ));
    if !fit.error.is_within(tolerance) {
        report.push(tr!("That is over the tolerance: the line has a kink too tight for segments."));
    }
    if fit.smoothing == 0.0 {
        report.push(tr!(
            "Bare arcs came nearer than a smoothed line, so it has no smoothing and may ride roughly."
        ));
    }
    coaster
}

/// The greatest distance from any of the `points` to the `path`.
fn max_distance_to_path(points: &[DVec3], path: &CentreLine) -> f64 {
    let samples = (0..=(path.length() / ERROR_SAMPLE_STEP).ceil() as usize)
        .map(|step| path.position(step as f64 * ERROR_SAMPLE_STEP).to_array());
    let samples = RTree::bulk_load(samples.collect());
    let gap =
        |point: &DVec3| Some(point.distance((*samples.nearest_neighbor(point.to_array())?).into()));
    points.iter().filter_map(gap).fold(0.0, f64::max)
}

/// Bridges a gap before the start if `options` ask for that. Returns a report line on how the track
/// ends.
fn close_gap(coaster: &mut Coaster, options: ImportOptions) -> Result<Option<String>, GapError> {
    let path = coaster.exact_path()?;
    let gap = Length(path.end().position.distance(path.start().position));
    let bridge = bridge_segments(&path.end(), &path.start());
    Ok(match bridge {
        _ if path.is_closed() => Some(tr!("The track is a closed circuit.")),
        Some(segments) if options.close => {
            let is_platform = options.has_drives
                && coaster.segments().all(|segment| segment.kind != SegmentKind::Platform);
            let kind = if is_platform { SegmentKind::Platform } else { SegmentKind::Normal };
            coaster
                .rows
                .extend(segments.into_iter().map(|segment| Row::from(Segment { kind, ..segment })));
            Some(if is_platform {
                tr!("Closed the gap of {gap} with a platform.", gap)
            } else {
                tr!("Closed the gap of {gap}.", gap)
            })
        }
        None if options.close => {
            return Err(GapError::NotInLine { gap: gap.0 });
        }
        bridge => bridge.map(|_| {
            tr!("It stops {gap} short of its start; `import --close` makes that the platform.", gap)
        }),
    })
}

fn is_circuit(frames: &[Frame]) -> bool {
    let [first, _, .., before_last, last] = frames else { return false };
    let gap = first.position - last.position;
    let step = last.position.distance(before_last.position);
    gap.length() <= MAX_CIRCUIT_GAP.max(2.0 * step)
        && gap.dot(last.front) >= MIN_IN_LINE_COSINE * gap.length() - START_TOLERANCE
        && last.front.dot(first.front) > MIN_SAME_DIRECTION_COSINE
}

/// Returns segments that join `end` to `start`, if the gap is short and nearly straight.
fn bridge_segments(end: &Frame, start: &Frame) -> Option<Vec<Segment>> {
    let gap = start.position - end.position;
    let in_line = |frame: &Frame| gap.normalize().dot(frame.front) > MIN_IN_LINE_COSINE;
    (gap.length() < MAX_BRIDGE_LENGTH && in_line(end) && in_line(start))
        .then(|| track::join(end, start))?
}

/// Why the gap before the start cannot be bridged.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
enum GapError {
    #[error("{}", tr!(
        "the end is {gap} from the start and not in line with it; \
                 import without --close, then run `camelback close`",
        gap = Length(*gap)
    ))]
    NotInLine { gap: f64 },
    #[error(transparent)]
    Path(#[from] PathError),
}
