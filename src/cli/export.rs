//! `camelback export`

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::error::{CliError, CliResult, ValueError};
use super::visibility::VisibilityFlags;
use super::{files, output, values};
use crate::check::Analysis;
use crate::export::{EXPORT_EXTENSIONS, ExportOptions, PrintOptions, export};
use crate::files::{FileError, Writer};
use crate::formats::drive_list_path;
use crate::park::{missing_assets, theme_for};
use crate::track::Limit;

/// Write a park for NoLimits 2, a 3D program or a printer, or as a drawing
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Examples:\n  camelback export park.ron -o park.glb\n  camelback export park.ron --segments 3-12 -o loop.nl2elem\n  camelback export park.ron --bed 250 -o ride.3mf"
)]
pub(super) struct Arguments {
    /// A park, or a file that can be imported
    park: PathBuf,
    /// The file to write: .csv (NoLimits 2 spline), .nl2elem, .glb, .obj, .stl, .3mf or .svg
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format, where OUT does not say
    #[arg(long, value_parser = EXPORT_EXTENSIONS)]
    format: Option<String>,
    /// For a spline, an element or a drawing: the coaster, by number or name
    #[arg(long)]
    coaster: Option<String>,
    /// For a spline or an element: only these segments
    #[arg(long, value_name = "FIRST-LAST", value_parser = parse_segment_range)]
    segments: Option<Range<usize>>,
    /// The most metres from one of their points to the next
    #[arg(long, default_value_t = ExportOptions::default().spacing, value_parser = values::number_parser(Limit::new("the spacing", 0.01, 50.0)))]
    spacing: f64,
    /// Put a point on every segment boundary
    #[arg(long)]
    at_joins: bool,
    /// The line that a spline or an element is of
    #[arg(long, default_value = "heartline", value_parser = ["heartline", "rails"])]
    line: String,
    /// An STL or a 3MF is in millimetres, at one to this [default: 100, or what fits the bed]
    #[arg(long, value_parser = values::number_parser(Limit::new("the scale", 1.0, 100_000.0)))]
    scale: Option<f64>,
    /// Make an STL one solid on a base, as a 3MF is
    #[arg(long)]
    fuse: bool,
    /// Fit that solid to a printer's bed of this side [default: 200]
    #[arg(long, value_name = "MM", value_parser = values::number_parser(PrintOptions::BED))]
    bed: Option<f64>,
    /// Thicken what would be thinner in it [default: 0.8]
    #[arg(long, value_name = "MM", value_parser = values::number_parser(PrintOptions::MIN_THICKNESS))]
    min_thickness: Option<f64>,
    #[command(flatten)]
    visibility: VisibilityFlags,
}

fn parse_segment_range(text: &str) -> Result<Range<usize>, ValueError> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let segments = first
        .parse::<usize>()
        .ok()
        .and_then(|first| Some(first.checked_sub(1)?..last.parse().ok()?));
    segments.filter(|segments| !segments.is_empty()).ok_or(ValueError::NotARange)
}

pub(super) fn run(arguments: Arguments) -> CliResult {
    let Arguments {
        park: input,
        output,
        format,
        coaster,
        segments,
        spacing,
        at_joins,
        line,
        scale,
        fuse,
        bed,
        min_thickness,
        visibility,
    } = arguments;
    const PROGRESS_STEPS: f64 = 100.0;
    let default = PrintOptions::default();
    let is_for_printing = fuse || bed.is_some() || min_thickness.is_some();
    let printing = PrintOptions {
        bed: bed.unwrap_or(default.bed),
        min_thickness: min_thickness.unwrap_or(default.min_thickness),
    };
    let bar = output::progress_bar(PROGRESS_STEPS as u64);
    let callback_bar = bar.clone();
    let park = files::read_park(&input)?;
    let input_error = |cause: String| FileError::new(input.display(), cause);
    for missing in missing_assets(&park) {
        output::warn(missing.into_error(&park, &input));
    }
    let coaster = coaster
        .map(|name| park.find_coaster(&name))
        .transpose()
        .map_err(|error| input_error(error.to_string()))?;
    let visibility =
        visibility.visibility(&park).map_err(|error| input_error(error.to_string()))?;
    let extension = format
        .unwrap_or_else(|| output.extension().unwrap_or_default().to_string_lossy().into_owned());
    if files::is_stdio(&output) && ["", "obj"].contains(&extension.as_str()) {
        return Err(CliError::Usage(
            "standard output needs a --format, and one other than obj, which is two files".into(),
        ));
    }
    let is_format_in =
        |formats: [&str; 2]| formats.iter().any(|format| extension.eq_ignore_ascii_case(format));
    let ignored_flags = [
        (
            spacing != ExportOptions::default().spacing && !is_format_in(["csv", "nl2elem"]),
            "--spacing",
        ),
        (at_joins && !is_format_in(["csv", "nl2elem"]), "--at-joins"),
        (scale.is_some() && !is_format_in(["stl", "3mf"]), "--scale"),
    ];
    for (_, flag) in ignored_flags.into_iter().filter(|(is_unused, _)| *is_unused) {
        output::warn(format_args!("{flag} does nothing for this file"));
    }
    let theme = theme_for(&park, None);
    let analysis =
        Analysis::unchecked(Arc::new(park)).map_err(|error| input_error(error.to_string()))?;
    let exported = export(
        &Arc::new(analysis),
        &theme,
        &output,
        &extension,
        &ExportOptions {
            coaster,
            segments,
            spacing,
            has_points_at_joins: at_joins,
            follows_rails: line == "rails",
            scale,
            printing: is_for_printing.then_some(printing),
            visibility,
            progress: Arc::new(move |fraction| {
                callback_bar.set_position((fraction * PROGRESS_STEPS) as u64)
            }),
        },
    );
    bar.finish_and_clear();
    let mut exported = exported.map_err(|cause| FileError::new(output.display(), cause))?;
    let drive_list = drive_list_path(&output);
    let has_drive_list = exported.files.iter().any(|(file, _)| *file == drive_list);
    // A pipe or a device has no folder to put the list of drives in, so the list is printed.
    let is_regular_file = !files::is_stdio(&output)
        && output.metadata().ok().is_none_or(|metadata| metadata.is_file());
    if has_drive_list && !is_regular_file {
        output::eprint_line(String::from_utf8_lossy(&exported.files.remove(0).1).trim_end());
    }
    exported.warnings.iter().for_each(output::warn);
    files::with_writer(Writer::with_inputs([&input]), |writer| match &exported.files[..] {
        [(file, bytes)] => files::write(writer, file, bytes),
        several_files => Ok(writer.write_together(&output, several_files)?),
    })?;
    exported.remarks.iter().for_each(output::eprint_line);
    if has_drive_list && is_regular_file {
        output::eprint_line(format_args!(
            "This format holds no drives; they are listed in {}.",
            drive_list.display()
        ));
    }
    Ok(())
}
