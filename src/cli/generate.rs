//! `camelback generate`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::error::{CliError, CliResult, ValueError};
use super::{files, output, values};
use crate::assets::{Style, Vehicle};
use crate::check::Analysis;
use crate::files::{Source, Writer, make_folder};
use crate::formats::park_file::Destination;
use crate::generate::{
    GenerateError, GeneratedRide, GeneratorJob, Grammar, generate_best_of, generate_park,
};
use crate::park::{Coaster, Park, RideRequest, library_with};
use crate::units::{Decimal, Length, Speed};

/// The largest value of `--count` and of `--best-of`.
const MAX_SEEDS: u64 = 100_000;
/// The largest value of `--park`.
const MAX_RIDES: i64 = 12;

/// Make a new coaster; exits 1 if no ride meets the request
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Examples:\n  camelback generate --seed 7 --style looping -o ride.ron\n  \
                  camelback generate --seed 1 --count 20 --length 900 -o rides"
)]
pub(super) struct Arguments {
    /// The same seed and parameters always give the same ride
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The park to write; with --count, a folder for SEED.ron
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Make this many, from the seed upwards
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MAX_SEEDS))]
    count: Option<u64>,
    /// mixed, family, airtime, looping, launched, classic, inverted, wooden, terrain, shuttle, or a grammar file
    #[arg(long, default_value = "mixed")]
    style: String,
    /// Of the track, to within 10%
    #[arg(long, value_name = "METRES", value_parser = values::number_parser(RideRequest::LENGTH))]
    length: Option<f64>,
    /// The greatest height
    #[arg(long, value_name = "METRES", value_parser = values::number_parser(RideRequest::HEIGHT))]
    height: Option<f64>,
    /// The most ground that it may cover, in metres along x and z
    #[arg(long, value_name = "WxD", value_parser = parse_footprint)]
    footprint: Option<[f64; 2]>,
    /// Exactly this many
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(0..=RideRequest::INVERSIONS.max as i64))]
    inversions: Option<u32>,
    /// From 0, gentle, to 1, fierce
    #[arg(long, value_parser = values::number_parser(RideRequest::INTENSITY))]
    intensity: Option<f64>,
    /// The top speed, to within 5%
    #[arg(long, value_name = "M/S", value_parser = values::number_parser(RideRequest::SPEED))]
    speed: Option<f64>,
    /// At least so long under 0 g
    #[arg(long, value_name = "SECONDS", value_parser = values::number_parser(RideRequest::AIRTIME))]
    airtime: Option<f64>,
    /// At least this rating; most rides have 6 to 8
    #[arg(long, value_name = "RATING", value_parser = values::number_parser(RideRequest::EXCITEMENT))]
    excitement: Option<f64>,
    /// At least so many riders an hour, by more trains and longer ones
    #[arg(long, value_name = "RIDERS", value_parser = values::number_parser(RideRequest::CAPACITY))]
    capacity: Option<f64>,
    /// This many, with the blocks that they need
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=RideRequest::TRAINS.max as i64))]
    trains: Option<u32>,
    /// Elements that must appear, as in top-hat,stall
    #[arg(long, value_name = "ELEMENTS", value_delimiter = ',')]
    with: Vec<String>,
    /// Try this many seeds, from the seed upwards, and keep the most exciting ride
    #[arg(long, value_name = "N", conflicts_with_all = ["count", "park"], value_parser = clap::value_parser!(u64).range(1..=MAX_SEEDS))]
    best_of: Option<u64>,
    /// spine, truss, box, wooden, monorail, trough, or one of your own
    #[arg(long, value_name = "STYLE")]
    track_style: Option<String>,
    /// sit-down, inverted, wing, flying, wooden, single-rail, bobsled, or one of your own
    #[arg(long)]
    vehicle: Option<String>,
    /// Make a whole park of this many rides, with terrain and scenery
    #[arg(long, value_name = "RIDES", num_args = 0..=1, default_missing_value = "3", conflicts_with = "into", value_parser = clap::value_parser!(u8).range(1..=MAX_RIDES))]
    park: Option<u8>,
    /// Add the ride to this park, on its plot and clear of what it holds
    #[arg(long, value_name = "PARK")]
    into: Option<PathBuf>,
    /// Finish that park's open coaster of this number instead
    #[arg(long, value_name = "COASTER", requires = "into", value_parser = clap::value_parser!(u64).range(1..))]
    finish: Option<u64>,
}

fn parse_footprint(text: &str) -> Result<[f64; 2], ValueError> {
    let (width, depth) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    Ok([
        values::number_parser(RideRequest::FOOTPRINT)(width)?,
        values::number_parser(RideRequest::FOOTPRINT)(depth)?,
    ])
}

/// Whether `--style` gives a path, and not the name of a shipped grammar.
fn is_grammar_path(style: &str) -> bool {
    style.contains(['.', '/'])
}

fn load_grammar(style: &str) -> Result<Grammar, CliError> {
    if !is_grammar_path(style) {
        return Grammar::shipped(style).map_err(|error| CliError::Usage(error.to_string()));
    }
    let grammar = Grammar::parse(&Source::read(Path::new(style))?)?;
    grammar.warnings.iter().for_each(output::warn);
    Ok(grammar)
}

pub(super) fn run(arguments: Arguments) -> CliResult {
    let Arguments {
        seed,
        ref output,
        count,
        ref style,
        length,
        height,
        footprint,
        inversions,
        intensity,
        ..
    } = arguments;
    let mut grammar = load_grammar(style)?;
    grammar.track_style.clone_from(&arguments.track_style);
    let grammar_file = is_grammar_path(style).then(|| PathBuf::from(style));
    Writer::with_inputs(&grammar_file).check_not_input(output)?;
    let mut park = match &arguments.into {
        Some(file) => files::read_for_output(output, file, Default::default())?.park,
        None => Park::default(),
    };
    if let Some(name) = &arguments.track_style {
        park.library = library_with::<Style>(&park, name)
            .map_err(|error| CliError::Usage(error.to_string()))?;
    }
    if let Some(name) = &arguments.vehicle {
        park.library = library_with::<Vehicle>(&park, name)
            .map_err(|error| CliError::Usage(error.to_string()))?;
    }
    let job = match arguments.finish {
        Some(number) if number as usize > park.coasters.len() => {
            return Err(CliError::Usage(format!("the park has no coaster {number}")));
        }
        Some(number) => GeneratorJob::Finish(number as usize - 1),
        // A park that was made for its plot alone still has the bare platform of a new park.
        None if park.site.plot.is_some() && park.coasters == [Coaster::starter()] => {
            park.coasters.clear();
            GeneratorJob::New
        }
        None => GeneratorJob::New,
    };
    let generate_one = |seed: u64| {
        let request = RideRequest {
            seed,
            style: style.clone(),
            length,
            height,
            footprint,
            inversions,
            intensity,
            vehicle: arguments.vehicle.clone(),
            trains: arguments.trains,
            speed: arguments.speed,
            airtime: arguments.airtime,
            excitement: arguments.excitement,
            capacity: arguments.capacity,
            with: arguments.with.iter().map(|name| name.trim().to_lowercase()).collect(),
        };
        let unmet = |unmet: GenerateError| match unmet.is_unsatisfiable() {
            true => CliError::NoTrackFound(format!("seed {seed}: {unmet}")),
            false => CliError::Usage(unmet.to_string()),
        };
        Ok::<_, CliError>(match arguments.park {
            Some(rides) => (
                generate_park(&request, &grammar, rides.into(), &park.library).map_err(unmet)?,
                format!("Made a park of {rides} {}.", if rides == 1 { "ride" } else { "rides" }),
            ),
            None => {
                let progress = arguments.best_of.map(output::progress_bar);
                let on_seed_done = || _ = progress.as_ref().inspect(|bar| bar.inc(1));
                let ride = generate_best_of(
                    arguments.best_of.unwrap_or(1),
                    (&park, &job),
                    &request,
                    &grammar,
                    on_seed_done,
                );
                progress.inspect(|bar| bar.finish_and_clear());
                let ride = ride.map_err(unmet)?;
                let summary = if count.is_some() { String::new() } else { describe_ride(&ride) };
                (ride.park, summary)
            }
        })
    };
    let Some(count) = count else {
        let (new_park, summary) = generate_one(seed)?;
        return files::write_park(output, &new_park, arguments.into.as_deref())
            .map(|()| output::eprint_line(summary));
    };
    files::with_writer(Writer::with_inputs(grammar_file.iter().chain(&arguments.into)), |writer| {
        write_batch(writer, output, seed, count, |seed| Ok(generate_one(seed)?.0))
    })
}

fn write_batch(
    writer: &Writer,
    folder: &Path,
    first_seed: u64,
    count: u64,
    generate_one: impl Fn(u64) -> Result<Park, CliError> + Sync,
) -> CliResult {
    make_folder(folder)?;
    let progress = output::progress_bar(count);
    // The first failure ends the batch: the next seed would most likely fail as slowly.
    let result = (0..count)
        .into_par_iter()
        .map(|offset| first_seed.wrapping_add(offset))
        .try_for_each(|seed| {
            let file = folder.join(format!("{seed}.ron"));
            let park = generate_one(seed)?;
            files::save_park(
                &file,
                &park,
                &files::serialise_park(&file, &park)?,
                writer,
                Destination::Derived,
            )?;
            progress.inc(1);
            Ok(())
        });
    progress.finish_and_clear();
    result.map(|()| output::eprint_line(format_args!("Wrote {count} to {}.", folder.display())))
}

fn describe_ride(ride: &GeneratedRide) -> String {
    let Some(statistics) = ride.checked.statistics else { return String::new() };
    let analysis = Analysis::unchecked(Arc::new(ride.park.clone())).ok();
    let excitement = analysis
        .as_ref()
        .and_then(|analysis| analysis.ratings(ride.index))
        .map_or(0.0, |ratings| ratings.total.excitement);
    let seed =
        ride.checked.coaster.settings.generator_request.as_ref().map_or(0, |request| request.seed);
    let remark = ride.notice.as_ref().map_or(String::new(), |remark| format!(" {remark}"));
    format!(
        "Seed {seed}: {} long, {} high, {}, up to {} g; {} s of airtime; inversions: {}; excitement {excitement:.1}.{remark}",
        Length(statistics.length),
        Length(statistics.height),
        Speed(statistics.top_speed),
        Decimal(statistics.vertical_g.max, 1),
        Decimal(statistics.airtime, 1),
        statistics.inversions,
    )
}
