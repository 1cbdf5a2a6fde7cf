//! `camelback dress`

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::check::report_findings;
use super::error::CliResult;
use super::{files, output};
use crate::assets::BuildingStyle;
use crate::dress::{DressRequest, DressedPark, dress};
use crate::files::FileError;

/// Put a park round the rides: an entrance, paths, shops, flat rides, woods and visitors
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  camelback dress ride.ron -o park.ron --seed 3 --style western\n\n\
It adds only what the park lacks, and moves nothing."
)]
pub(super) struct Arguments {
    /// A park, or a file that can be imported
    park: PathBuf,
    /// The park to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The same seed always gives the same park
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The style of all the buildings; without it, each ride's surroundings have their own
    #[arg(long, ignore_case = true, value_parser = style_parser())]
    style: Option<BuildingStyle>,
}

fn style_parser() -> impl TypedValueParser<Value = BuildingStyle> {
    let style_of = |typed: String| {
        BuildingStyle::NAMED
            .into_iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&typed))
            .unwrap_or_default()
            .1
    };
    PossibleValuesParser::new(BuildingStyle::NAMED.map(|(name, _)| name)).map(style_of)
}

pub(super) fn run(Arguments { park: input, output, seed, style }: Arguments) -> CliResult {
    let park = files::read_for_output(&output, &input, Default::default())?.park;
    let DressedPark { park: dressed, summary } = dress(&park, DressRequest { seed, style })
        .map_err(|error| FileError::new(input.display(), error))?;
    files::write_park(&output, &dressed, Some(&input))?;
    output::eprint_line(summary);
    report_findings(&files::analyse(&output, dressed)?)
}
