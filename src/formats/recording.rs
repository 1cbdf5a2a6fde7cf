//! Accelerometer recordings: a table of times and g.

use super::table::{Column, Header, Layout, Record, Table};
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::ride::{GRAVITY, Recording};
use crate::track::Limit;
use crate::units::{Decimal, Dimension};

const AXES: [&str; 3] = ["vertical", "lateral", "longitudinal"];
const PHONE_AXES: [&str; 3] = ["z", "x", "y"];
/// In g.
const MAX_FORCE: f64 = 100.0;
/// Wide enough for nanoseconds since 1970.
const TIME_LIMIT: Limit = Limit::new("time", -1e19, 1e19);
/// A log's times are taken to be in the smallest unit that puts its samples more than this many seconds apart.
const MIN_STEP_SECONDS: f64 = 0.0015;
/// The force in the calmest part of a log is within this factor of gravity.
const MAX_GRAVITY_RATIO: f64 = 1.7;

/// The columns of a recording along a rider's axes. A log of `Acceleration z` alone is from a phone that lay face up.
const LAYOUT: Layout = Layout {
    number_columns: &[
        Column::new("time")
            .with_synonyms(&["t", "seconds"])
            .with_dimension(Dimension::Time)
            .required(),
        Column::new("vertical")
            .with_synonyms(&["vert", "normal", "vertical g", "middle vertical g", "acceleration z"])
            .in_g()
            .required(),
        Column::new("lateral")
            .with_synonyms(&["lat", "lateral g", "middle lateral g", "acceleration x"])
            .in_g()
            .distinctive(),
        Column::new("longitudinal")
            .with_synonyms(&["long", "longitudinal g", "middle longitudinal g", "acceleration y"])
            .in_g(),
    ],
    text_columns: &[],
    redundant_columns: &["absolute acceleration"],
    group_column: None,
    size_limit: SizeLimit::Points,
};

/// A phone's columns, under the names that phyphox, Physics Toolbox and Sensor Logger give them.
const PHONE_LAYOUT: Layout = Layout {
    number_columns: &[
        Column::new("time")
            .with_synonyms(&["t", "seconds", "seconds elapsed", "timestamp"])
            .with_dimension(Dimension::Time)
            .required(),
        Column::new("x")
            .with_synonyms(&[
                "acceleration x",
                "linear acceleration x",
                "gfx",
                "ax",
                "acc x",
                "accel x",
            ])
            .in_g()
            .required(),
        Column::new("y")
            .with_synonyms(&[
                "acceleration y",
                "linear acceleration y",
                "gfy",
                "ay",
                "acc y",
                "accel y",
            ])
            .in_g()
            .required(),
        Column::new("z")
            .with_synonyms(&[
                "acceleration z",
                "linear acceleration z",
                "gfz",
                "az",
                "acc z",
                "accel z",
            ])
            .in_g()
            .required(),
    ],
    redundant_columns: &["absolute acceleration", "seconds elapsed", "tgf", "at"],
    ..LAYOUT
};

/// Whether the text is a recording. A table of places may have a phone's column names too.
pub(super) fn recognises(source: &Source, text: &str) -> bool {
    /// The header of a recording is looked for in this many lines at the top of a file.
    const TITLE_LINES: usize = 5;
    let has_header =
        |layout| text.lines().take(TITLE_LINES).any(|line| Header::find(line, &[layout]).is_some());
    has_header(&LAYOUT)
        || (has_header(&PHONE_LAYOUT)
            && read_recording(source).is_ok_and(|(recording, _)| recording.is_plausible()))
}

/// Converts a phone's times to seconds, if the usual step shows that they are in a smaller unit.
fn convert_times(recording: &mut Recording) {
    let mut steps =
        Vec::from_iter(recording.samples.array_windows().map(|[one, next]| next.0 - one.0));
    steps.sort_by(f64::total_cmp);
    let step = steps.get(steps.len() / 2).copied().unwrap_or_default();
    let units = [("ns", 1e-9), ("µs", 1e-6), ("ms", 1e-3)];
    let [first, _] = recording.span();
    if let Some((unit, seconds)) =
        units.into_iter().find(|(_, seconds)| step * seconds > MIN_STEP_SECONDS)
    {
        recording.samples.iter_mut().for_each(|(time, _)| *time = (*time - first) * seconds);
        recording.assumptions.push(tr!(
            "Its times are taken to be in {unit}, and are counted from the first.",
            unit
        ));
    }
}

/// Converts a phone's forces to g, if gravity shows that they are in m/s².
fn convert_forces(source: &Source, recording: &mut Recording) -> Result<(), FileError> {
    let gravity = recording.calm_force();
    let is_near = |expected: f64| {
        (expected / MAX_GRAVITY_RATIO..expected * MAX_GRAVITY_RATIO).contains(&gravity)
    };
    if is_near(GRAVITY) {
        recording
            .samples
            .iter_mut()
            .flat_map(|(_, forces)| forces)
            .flatten()
            .for_each(|force| *force /= GRAVITY);
        recording.assumptions.push(tr!("Its forces are taken to be in m/s²."));
    } else if gravity < 1.0 && !is_near(1.0) {
        return Err(source.error(tr!("gravity has been taken out of this log, so it does not hold what a rider feels; export the acceleration with g, not the linear acceleration")));
    } else if !is_near(1.0) {
        return Err(source.error(tr!(
            "the force at rest is {force} here, and should be 1 in g or 9.8 in m/s²",
            force = Decimal(gravity, 1)
        )));
    }
    Ok(())
}

/// Returns the recording, and warnings of what was ignored or guessed.
pub fn read_recording(source: &Source) -> Result<(Recording, Vec<FileError>), FileError> {
    let text = source.text()?;
    let (layout, header) = Header::find(&text, &[&PHONE_LAYOUT, &LAYOUT]).ok_or_else(|| {
        source.error(tr!("a recording is a table with the columns Time, in seconds, and Vertical, in g, or a phone's log of time, x, y and z")).at_line(1)
    })?;
    let is_from_phone = layout == 0;
    let Table { rows, remarks } = source.catch_parser_panic(|| header.read(source, &text))?;
    let (axes, max_force) =
        if is_from_phone { (PHONE_AXES, MAX_FORCE * GRAVITY) } else { (AXES, MAX_FORCE) };
    let force_limit = Limit::new("a force in g", -max_force, max_force);
    let mut previous_time = f64::MIN;
    let sample = |row: &Record| {
        let time = row.number("time");
        let forces = axes.map(|axis| row.optional_number(axis));
        let numbers =
            forces.into_iter().flatten().map(|g| (force_limit, g)).chain([(TIME_LIMIT, time)]);
        Limit::check_all(numbers).map_err(|problem| source.error(problem).at_line(row.line))?;
        match std::mem::replace(&mut previous_time, time) <= time {
            true => Ok((time, forces)),
            false => Err(source
                .error(tr!("the time runs backwards here; keep one ride to a file"))
                .at_line(row.line)),
        }
    };
    let samples = rows.iter().map(sample).collect::<Result<_, _>>()?;
    let mut recording = Recording { samples, is_from_phone, assumptions: Vec::new() };
    if is_from_phone {
        convert_times(&mut recording);
    }
    if is_from_phone || recording.calm_force() > GRAVITY / MAX_GRAVITY_RATIO {
        convert_forces(source, &mut recording)?;
    }
    let [first, last] = recording.span();
    SizeLimit::RecordingMinutes
        .check(((last - first) / 60.0).ceil() as usize)
        .map_err(|exceeded| source.error(exceeded))?;
    Ok((recording, remarks.warnings))
}
