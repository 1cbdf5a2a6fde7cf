//! `camelback fit`

use std::path::PathBuf;

use indicatif::ProgressStyle;

use super::check::report_findings;
use super::error::{CliError, CliResult};
use super::{files, output, values};
use crate::files::FileError;
use crate::fit::{FitError, FitRequest, Progress, fit};
use crate::park::Park;

/// Fit each ride to the park's site, and list what changed; exits 1 if one does not fit
#[derive(clap::Args)]
#[command(after_help = "Example:\n  camelback fit draft.ron -o fitted.ron\n\n\
Ctrl-C stops it. Nothing is written unless every ride fits.")]
pub(super) struct Arguments {
    /// A park, or a file that can be imported
    park: PathBuf,
    /// The park to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The length of the track, to within 5%
    #[arg(long, value_name = "METRES", value_parser = values::number_parser(FitRequest::LENGTH))]
    length: Option<f64>,
    /// Fit only this coaster, by number or name
    #[arg(long)]
    coaster: Option<String>,
}

/// The indices of the coasters to fit.
fn chosen_coasters(arguments: &Arguments, park: &Park) -> Result<Vec<usize>, CliError> {
    let usage = |message: &str| Err(CliError::Usage(message.into()));
    match (&arguments.coaster, park.coasters.len()) {
        (Some(name), _) => park
            .find_coaster(name)
            .map(|index| vec![index])
            .or_else(|error| usage(&error.to_string())),
        (None, 0) => usage("the park has no coaster to fit"),
        (None, 2..) if arguments.length.is_some() => {
            usage("--length is for one ride; name it with --coaster")
        }
        (None, count) => Ok((0..count).collect()),
    }
}

pub(super) fn run(arguments: Arguments) -> CliResult {
    let mut park =
        files::read_for_output(&arguments.output, &arguments.park, Default::default())?.park;
    let mut lines = Vec::new();
    for index in chosen_coasters(&arguments, &park)? {
        let title = park.coaster_title(index);
        let style =
            ProgressStyle::with_template("{bar:20} {wide_msg}").expect("the template is valid");
        let bar = output::progress_bar(1).with_style(style);
        let on_progress = |progress: Progress| {
            bar.set_length(progress.max_tries as u64);
            bar.set_position(progress.tried as u64);
            bar.set_message(progress.to_string());
            true
        };
        let request = FitRequest {
            length: arguments.length,
            on_progress: &on_progress,
            ..FitRequest::default()
        };
        let fitted = fit(&park, index, request);
        bar.finish_and_clear();
        let fitted = fitted.map_err(|error| match error {
            FitError::NoLayout { .. } => CliError::NoTrackFound(format!("{title}: {error}")),
            _ => FileError::new(arguments.park.display(), format!("{title}: {error}")).into(),
        })?;
        lines.push(format!("{title}: {}", fitted.summary()));
        lines.extend(fitted.changes.iter().map(|change| format!("  {change}")));
        park.coasters[index] = fitted.checked.coaster;
    }
    files::write_park(&arguments.output, &park, Some(&arguments.park))?;
    lines.iter().for_each(output::eprint_line);
    report_findings(&files::analyse(&arguments.output, park)?)
}
