//! `camelback simulate`

use std::path::PathBuf;

use serde_json::{Value, json};

use super::files::{self, Opened};
use super::{Outcome, output, values};
use crate::files::FileError;
use crate::ride::{CannotRun, Ending, Extremes, Run, Statistics, simulate};
use crate::track::{CentreLine, Limit};
use crate::words::{Decimal, Length, Speed};

/// Run the trains and print the rides' statistics
#[derive(clap::Args)]
#[command(after_help = "Example:\n  camelback simulate park.ron --csv > samples.csv")]
pub(super) struct Arguments {
    /// A park, or a file that can be imported
    park: PathBuf,
    /// Print the statistics as JSON, in SI units
    #[arg(long)]
    json: bool,
    /// Print every sample as CSV instead
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Start the train at the start of the track, at this speed
    #[arg(long, value_name = "M/S", value_parser = values::within(Limit::new("the entry speed", 0.0, 200.0)), allow_negative_numbers = true)]
    entry_speed: Option<f64>,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let Opened { park, paths } = files::open(&arguments.park)?;
    let mut runs = Vec::new();
    for (index, (coaster, path)) in park.coasters.iter().zip(&paths).enumerate() {
        runs.push(simulate(coaster, path, arguments.entry_speed).map_err(|why| {
            let other_way = if why == CannotRun::NoStart { " Or give --entry-speed." } else { "" };
            FileError::new(
                arguments.park.display(),
                format!("{}: {}{other_way}", park.title(index), why.explain()),
            )
        })?);
    }
    let rides = runs.iter().zip(&paths).enumerate();
    if arguments.csv {
        output::print_bytes(CSV_HEADER)?;
        rides
            .into_iter()
            .try_for_each(|(index, (run, path))| output::print_bytes(as_csv(index, run, path)))
    } else if arguments.json {
        let coasters = rides.map(|(index, (run, path))| {
            let mut value = json!(Statistics::of(run, path));
            value["name"] = json!(park.coasters[index].settings.name);
            value
        });
        output::print_json(&json!({ "coasters": coasters.collect::<Value>() }))
    } else {
        let texts = rides.map(|(index, (run, path))| as_text(&park.title(index), run, path));
        output::print_lines(texts.collect::<Vec<_>>().join(&String::new()))
    }
}

const CSV_HEADER: &str = "coaster,time,distance,segment,x,y,z,speed,\
    front_vertical_g,front_lateral_g,front_longitudinal_g,\
    middle_vertical_g,middle_lateral_g,middle_longitudinal_g,\
    back_vertical_g,back_lateral_g,back_longitudinal_g\n";

fn as_csv(coaster: usize, run: &Run, path: &CentreLine) -> String {
    let mut text = String::new();
    for sample in &run.samples {
        let (distance, segment) =
            (path.on_track(sample.distance), path.segment_at(sample.distance) + 1);
        text += &format!("{},{:.6},{distance:.6},{segment}", coaster + 1, sample.time);
        let forces = sample
            .forces
            .iter()
            .flat_map(|forces| [forces.vertical, forces.lateral, forces.longitudinal]);
        for number in
            path.position(distance).to_array().into_iter().chain([sample.speed]).chain(forces)
        {
            text += &format!(",{number:.6}");
        }
        text.push('\n');
    }
    text
}

fn as_text(title: &str, run: &Run, path: &CentreLine) -> Vec<String> {
    let figures = Statistics::of(run, path);
    let verdict = match run.ending {
        Ending::Completed if path.is_closed() => "completes its lap".to_owned(),
        Ending::Completed => "reaches the open end".to_owned(),
        Ending::Overran(speed) => format!("passes the platform at {}", Speed(speed)),
        Ending::Settled => format!("stalls at {} and comes to rest", Length(figures.distance)),
        Ending::RolledOff => {
            format!("stalls at {} and rolls back off the track", Length(figures.distance))
        }
        Ending::Swinging => format!("stalls at {} and swings to and fro", Length(figures.distance)),
    };
    let range = |g: Extremes| format!("{} to {} g", Decimal(g.min, 2), Decimal(g.max, 2));
    let rows = [
        ("Length", Length(figures.length).to_string()),
        ("Time", format!("{} s", Decimal(figures.duration, 1))),
        ("Top speed", Speed(figures.top_speed).to_string()),
        ("Height", Length(figures.height).to_string()),
        ("Drops", format!("{}, the largest {}", figures.drops, Length(figures.largest_drop))),
        ("Inversions", figures.inversions.to_string()),
        ("Airtime", format!("{} s", Decimal(figures.airtime, 1))),
        ("Vertical", range(figures.vertical_g)),
        ("Lateral", range(figures.lateral_g)),
        ("Longitudinal", range(figures.longitudinal_g)),
    ];
    let rows = rows.iter().map(|(name, value)| format!("  {name:<14}{value}"));
    [format!("{title}: the train {verdict}.")].into_iter().chain(rows).collect()
}
