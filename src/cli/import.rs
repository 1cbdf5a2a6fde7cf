//! `camelback import`

use std::path::PathBuf;

use super::error::CliResult;
use super::{files, output, values};
use crate::formats::{ImportOptions, UpAxis};
use crate::track::{CurveKind, Limit};

/// Turn another program's file into a park
#[derive(clap::Args)]
#[command(after_help = "Example:\n  camelback import ride.csv --close -o ride.ron")]
pub(super) struct Arguments {
    /// A NoLimits 2 park, spline or element, a KexEdit design, a course spline, a table of points or segments, or a RollerCoasterGenerator save
    file: PathBuf,
    /// The park to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// How far the track may stray from the file's points; more gives fewer segments.
    /// The angle allowed grows with it, from 2° at 0.05
    #[arg(
        long,
        value_name = "METRES",
        default_value_t = ImportOptions::default().tolerance,
        value_parser = values::number_parser(Limit::new("the tolerance", 0.001, 2.0)),
        allow_negative_numbers = true
    )]
    tolerance: f64,
    /// Bridge a gap between the end and the start with a platform; join plain control points into a circuit
    #[arg(long)]
    close: bool,
    /// For control points and course splines: the metres in one of the file's units
    #[arg(long, value_parser = values::number_parser(Limit::new("the scale", 1e-6, 1e6)), allow_negative_numbers = true)]
    scale: Option<f64>,
    /// Or the length to scale them to [default for a course spline: 400]
    #[arg(long, value_name = "METRES", conflicts_with = "scale", value_parser = values::number_parser(ImportOptions::LENGTH), allow_negative_numbers = true)]
    length: Option<f64>,
    /// The curve through plain control points
    #[arg(long, default_value = "catmull-rom", value_parser = values::choice_parser([("catmull-rom", CurveKind::CatmullRom), ("b-spline", CurveKind::BSpline), ("bezier", CurveKind::Bezier)]))]
    curve: CurveKind,
    /// For control points and course splines: the axis of their heights [default: a guess]
    #[arg(long, value_name = "AXIS", value_parser = values::choice_parser([("x", UpAxis::X), ("y", UpAxis::Y), ("z", UpAxis::Z)]))]
    up: Option<UpAxis>,
    /// How far the file's line is above the rails; 0 if it is the rails [default: as the file says, or a guess]
    #[arg(long, value_name = "METRES", value_parser = values::number_parser(ImportOptions::HEARTLINE), allow_negative_numbers = true)]
    heartline: Option<f64>,
    /// Give a line no platform, lifts, launches or brakes; the train then has an entry speed
    #[arg(long)]
    no_drives: bool,
}

pub(super) fn run(arguments: Arguments) -> CliResult {
    let Arguments {
        file,
        output,
        tolerance,
        close,
        scale,
        length,
        curve,
        up,
        heartline,
        no_drives,
    } = arguments;
    let loaded = files::read_for_output(
        &output,
        &file,
        ImportOptions {
            tolerance,
            close,
            scale,
            length,
            curve,
            up,
            heartline,
            has_drives: !no_drives,
            ..ImportOptions::default()
        },
    )?;
    files::write_park(&output, &loaded.park, Some(&file))?;
    let report = loaded.report.unwrap_or_else(|| vec!["That was a park already.".to_owned()]);
    report.iter().for_each(output::eprint_line);
    Ok(())
}
