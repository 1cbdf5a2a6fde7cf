//! A sidecar file for what a NoLimits 2 spline or element cannot hold: the drives and the train.
//!
//! It is for people, who set the sections up again by hand, and our own import reads it too.

use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::assets::Library;
use crate::files::{FileError, Source, ron_text};
use crate::formats::import::{ImportedLine, KnownRide, Section};
use crate::i18n::tr;
use crate::numeric::rounded;
use crate::park::{Coaster, Operation, Settings, Train};
use crate::ride::Drive;
use crate::text::excerpt;
use crate::track::{CentreLine, DriveProgram, Passes, Segment, SegmentKind};

/// A drive list belongs to another line if their lengths differ by more than this fraction.
const LENGTH_TOLERANCE: f64 = 0.002;

#[derive(Deserialize)]
#[serde(rename = "Drives", deny_unknown_fields)]
struct List {
    length: f64,
    line: LineText,
    heartline: f64,
    vehicle: Option<String>,
    train: TrainText,
    #[serde(default)]
    operation: Operation,
    drives: Vec<DriveText>,
}

#[derive(Debug, Deserialize, PartialEq)]
enum LineText {
    Heartline,
    Rails,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TrainText {
    trains: u32,
    cars: u32,
    car_length: f64,
    rolling: f64,
    drag: f64,
    rider_height: f64,
    ramp: f64,
    real_drives: bool,
    max_force: Option<f64>,
    #[serde(default)]
    mass_depth: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DriveText {
    #[serde(rename = "type")]
    kind: SegmentKind,
    from: f64,
    to: f64,
    speed: f64,
    acceleration: f64,
    #[serde(default)]
    passes: String,
    wait: Option<f64>,
    max_force: Option<f64>,
    #[serde(default)]
    block: bool,
}

/// The path of the drive list that goes with an exported `file`.
pub fn drive_list_path(file: &Path) -> PathBuf {
    file.with_added_extension("drives.txt")
}

/// Returns the drive list for the `stretch` of a coaster that was exported as a line `length`
/// metres long. `line_distance` maps a distance on the `path` to one on that line.
pub fn write_drive_list(
    coaster: &Coaster,
    path: &CentreLine,
    stretch: Range<f64>,
    follows_rails: bool,
    line_distance: impl Fn(f64) -> f64,
    length: f64,
) -> String {
    let settings = &coaster.settings;
    let drives = Vec::from_iter(coaster.segments().map(Drive::from_segment));
    let mut first = 0;
    let line = |run: &[Option<Drive>]| {
        let span = path.stretch(first..first + run.len());
        first += run.len();
        let Drive { kind, speed, acceleration, drive_program: program } = run[0]?;
        let [from, to] = [span.start, span.end]
            .map(|at| rounded(line_distance(at.clamp(stretch.start, stretch.end)), 2));
        let extra_fields = [
            (!program.passes.is_empty()).then(|| format!(", passes: \"{}\"", program.passes)),
            program.wait.map(|wait| format!(", wait: {wait}")),
            program.max_force.map(|force| format!(", max_force: {force}")),
            program.ends_block.then(|| ", block: true".to_owned()),
        ];
        let extra_fields: String = extra_fields.into_iter().flatten().collect();
        (from < to).then(|| format!("        (type: {kind:?}, from: {from}, to: {to}, speed: {speed}, acceleration: {acceleration}{extra_fields}),\n"))
    };
    let drives: String = drives.chunk_by(|a, b| a == b).filter_map(line).collect();
    let Train { cars, car_length, rolling, drag, rider_height, ramp, max_force, .. } =
        settings.train;
    let has_real_drives = max_force.is_none();
    let max_force = max_force.map_or(String::new(), |force| format!(", max_force: {force}"));
    let mass_depth = match settings.train.mass_depth {
        0.0 => String::new(),
        depth => format!(", mass_depth: {depth}"),
    };
    let vehicle =
        settings.vehicle.as_ref().map_or(String::new(), |name| format!("    vehicle: {name:?},\n"));
    let line = if follows_rails { LineText::Rails } else { LineText::Heartline };
    let heartline = path.heartline();
    format!(
        "// Where each drive begins and ends, in metres along the line, with m/s and m/s².\n\
         // The heartline runs `heartline` metres above the rails.\n\
         Drives(\n    length: {:.2},\n    line: {line:?},\n    heartline: {heartline},\n{vehicle}    operation: {:?},\n    \
         train: (trains: {}, cars: {cars}, car_length: {car_length}, rolling: {rolling}, drag: {drag}, rider_height: {rider_height}, \
         ramp: {ramp}, real_drives: {has_real_drives}{max_force}{mass_depth}),\n    drives: [\n{drives}    ],\n)\n",
        length,
        settings.operation,
        settings.train_count(),
    )
}

/// Adds the train, heartline and drives to `line` from the drive list beside its file, if any.
pub(crate) fn read(
    line_source: &Source,
    mut line: ImportedLine,
) -> Result<ImportedLine, FileError> {
    let file = drive_list_path(Path::new(&line_source.name));
    if !file.is_file() {
        return Ok(line);
    }
    let steps =
        line.samples.array_windows().map(|[a, b]| a.frame.position.distance(b.frame.position));
    let length = steps.sum::<f64>();
    let report = &mut line.report;
    let source = &Source::read(&file)?;
    let list: List = ron_text::parse(source)?;
    if !(-LENGTH_TOLERANCE..=LENGTH_TOLERANCE).contains(&(list.length / length - 1.0)) {
        report.push(tr!(
            "{file} is of a line of another length, and was not used.",
            file = file.display()
        ));
        return Ok(line);
    }
    let mut settings = Settings { operation: list.operation, ..Settings::default() };
    if let Some(name) = list.vehicle {
        match Library::default().find(&name) {
            Ok(vehicle) => settings.set_vehicle(&name, &vehicle),
            Err(_) => report.push(tr!(
                "The vehicle `{name}` is not shipped, so the usual one is drawn.",
                name = excerpt(&name)
            )),
        }
    }
    let TrainText {
        trains,
        cars,
        car_length,
        rolling,
        drag,
        rider_height,
        ramp,
        real_drives,
        max_force,
        mass_depth,
    } = list.train;
    settings.train = Train {
        cars,
        car_length,
        rolling,
        drag,
        rider_height,
        ramp,
        mass_depth,
        max_force: max_force.or(Train::max_force_for(real_drives)),
        ..settings.train
    };
    settings.extra_trains = trains.saturating_sub(1);
    settings.shaping.heartline = list.heartline;
    settings.validate().map_err(|problem| source.error(problem))?;
    let section = |text: &DriveText| {
        let default = Drive::default_for(text.kind);
        let passes = Passes::parse(&text.passes, |word| word.parse().ok());
        let drive = Segment {
            speed: Some(text.speed).filter(|speed| *speed != default.speed),
            acceleration: Some(text.acceleration)
                .filter(|strength| *strength != default.acceleration),
            drive_program: DriveProgram {
                passes: passes.map_err(|error| source.error(error))?,
                wait: text.wait,
                max_force: text.max_force,
                ends_block: text.block,
            },
            ..Segment::straight(1.0, text.kind)
        };
        drive.validate().map_err(|problem| source.error(problem))?;
        Ok(Section {
            stretch: text.from * length / list.length..text.to * length / list.length,
            drive,
        })
    };
    let sections = list.drives.iter().map(section).collect::<Result<_, FileError>>()?;
    report.push(tr!(
        "The heartline, the train and the drives are from {file}.",
        file = file.display()
    ));
    let heartline = Some(if list.line == LineText::Rails { 0.0 } else { list.heartline });
    Ok(ImportedLine { heartline, known_ride: Some(KnownRide { settings, sections }), ..line })
}
