//! `camelback import`

use std::path::PathBuf;

use super::{Outcome, files, values};
use crate::files::Source;
use crate::formats::{self, ImportOptions, park_file};
use crate::track::Limit;

/// Turn another program's file into a park
#[derive(clap::Args)]
#[command(after_help = "Example:\n  camelback import ride.csv --close -o ride.ron")]
pub(super) struct Arguments {
    /// A NoLimits 2 track spline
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
        value_parser = values::within(Limit::new("the tolerance", 0.001, 2.0)),
        allow_negative_numbers = true
    )]
    tolerance: f64,
    /// Bridge a gap between the end and the start with a platform
    #[arg(long)]
    close: bool,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let Arguments { file, output, tolerance, close } = arguments;
    let loaded = formats::load(&Source::read(&file)?, ImportOptions { tolerance, close })?;
    if loaded.report.is_some() {
        files::keep_input(&file, &output)?;
    }
    files::write(&output, park_file::write(&loaded.park).as_bytes())?;
    let report = loaded.report.unwrap_or_else(|| vec!["That was a park already.".to_owned()]);
    report.iter().for_each(files::say);
    Ok(())
}
