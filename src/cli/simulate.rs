//! `camelback simulate`

use std::path::PathBuf;
use std::sync::Arc;

use serde_json::{Value, json};

use super::duel::{duel_that_meets, duels_json};
use super::error::{CliResult, ValueError};
use super::{files, output, values};
use crate::assets::{CarMotion, Vehicle};
use crate::check::{Analysis, report};
use crate::files::FileError;
use crate::park::missing_assets;
use crate::park::{Conditions, Duel, ParkAsset};
use crate::ride::{
    Block, Ending, Extremes, Run, Seat, SimulationError, Statistics, blocks, rails_behind,
};
use crate::track::{CentreLine, Limit};
use crate::units::{Decimal, Length, Speed};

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
    #[arg(long, value_name = "M/S", value_parser = values::number_parser(Limit::new("the entry speed", 0.0, 200.0)), allow_negative_numbers = true)]
    entry_speed: Option<f64>,
    /// Run in the conditions of the slow or the fast margin
    #[arg(long, value_name = "RUN")]
    run: Option<Margin>,
    /// empty, half, full, or the fraction of the seats that are taken [default: half]
    #[arg(long, value_parser = parse_load)]
    load: Option<f64>,
    /// A head wind, or under 0 a tail wind, whichever way the train goes [default: 0]
    #[arg(long, value_name = "M/S", value_parser = values::number_parser(Limit::new("the wind", -30.0, 30.0)), allow_negative_numbers = true)]
    wind: Option<f64>,
    /// Find the duel's offset at which two coasters' trains pass these rows together. A ROW is a label, an element's name or a segment's number, after an optional COASTER:
    #[arg(long, num_args = 2, value_name = "ROW", conflicts_with = "csv")]
    meet: Option<Vec<String>>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Margin {
    Slow,
    Fast,
}

fn parse_load(text: &str) -> Result<f64, ValueError> {
    let named = [("empty", 0.0), ("half", 0.5), ("full", 1.0)]
        .into_iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(text));
    named.map_or_else(
        || values::number_parser(Limit::new("the load", 0.0, 1.0))(text),
        |(_, parse_load)| Ok(parse_load),
    )
}

pub(super) fn run(arguments: Arguments) -> CliResult {
    let base = match arguments.run {
        None => Conditions::NOMINAL,
        Some(Margin::Slow) => Conditions::SLOW,
        Some(Margin::Fast) => Conditions::FAST,
    };
    let conditions = Conditions {
        load: arguments.load.unwrap_or(base.load),
        wind: arguments.wind.unwrap_or(base.wind),
        ..base
    };
    let analysis = &Analysis::unchecked_under(
        Arc::new(files::read_park(&arguments.park)?),
        arguments.entry_speed,
        conditions,
    )
    .map_err(|error| FileError::new(arguments.park.display(), error))?;
    let park = &analysis.park;
    let mut runs = Vec::new();
    for missing in missing_assets(park) {
        if Vehicle::names_in(park).contains(missing.name) {
            output::warn(missing.into_error(park, &arguments.park));
        }
    }
    for (index, run) in analysis.runs.iter().enumerate() {
        runs.push(run.as_ref().map_err(|cause| {
            let hint =
                if *cause == SimulationError::NoStart { " Or give --entry-speed." } else { "" };
            FileError::new(
                arguments.park.display(),
                format!("{}: {cause}{hint}", park.coaster_title(index)),
            )
        })?);
    }
    if let Some([first, second]) = arguments.meet.as_deref() {
        let duel = duel_that_meets(analysis, [first, second])
            .map_err(|cause| FileError::new(arguments.park.display(), cause))?;
        return print_offset(analysis, duel, arguments.json);
    }
    let rides = runs.into_iter().zip(&analysis.paths).enumerate();
    if arguments.csv {
        let has_seat_angles =
            rides.clone().any(|(_, (run, _))| run.train.vehicle_limits.motion != CarMotion::Fixed);
        output::print_bytes(format!(
            "{CSV_HEADER}{}\n",
            if has_seat_angles { CSV_SEAT_ANGLES } else { "" }
        ))?;
        rides.into_iter().try_for_each(|(index, (run, path))| {
            output::print_bytes(as_csv(index, run, path, has_seat_angles))
        })
    } else if arguments.json {
        let coasters = rides.map(|(index, (run, path))| {
            let mut value = json!(Statistics::from_run(run, path));
            value["name"] = json!(park.coasters[index].settings.name);
            value["capacity"] = capacity_json(analysis, index);
            value["ratings"] = ratings_json(analysis, index).unwrap_or_default();
            value["margin"] = margin_json(analysis, index, run).unwrap_or_default();
            value
        });
        output::print_json(
            &json!({ "coasters": coasters.collect::<Value>(), "duels": duels_json(analysis) }),
        )
    } else {
        let texts = rides.map(|(index, (run, path))| as_text(analysis, index, run, path));
        output::print_lines(texts.collect::<Vec<_>>().join(&String::new()))
    }
}

fn print_offset(analysis: &Analysis, duel: Duel, is_json: bool) -> CliResult {
    if is_json {
        return output::print_json(
            &json!({ "coasters": [duel.leader + 1, duel.follower + 1], "offset": duel.offset }),
        );
    }
    let [leader, follower] =
        [duel.leader, duel.follower].map(|index| analysis.park.coaster_title(index));
    let order = if duel.offset < 0.0 { "before" } else { "after" };
    output::print_lines([
        format!(
            "They meet if {follower} leaves {} s {order} {leader}. These commands set that:",
            duel.offset.abs()
        ),
        format!("  coaster {}", duel.follower + 1),
        format!("  set-coaster duel {}", duel.leader + 1),
        format!("  set-coaster duel-offset {}", duel.offset),
    ])
}

fn capacity_json(analysis: &Analysis, index: usize) -> Value {
    let Some(capacity) = analysis.capacity(index) else { return Value::Null };
    let path = &analysis.paths[index];
    let traffic = analysis.traffic(index);
    let block = |(number, block): (usize, &Block)| {
        let wait = traffic.map_or(0.0, |traffic| traffic.waits[number]);
        json!({ "type": block.kind, "segment": path.segment_at(block.stop_position) + 1, "distance": path.wrap_or_clamp(block.stop_position), "wait": wait })
    };
    let mut value = json!(capacity);
    value["blocks"] =
        blocks(&analysis.park.coasters[index], path).iter().enumerate().map(block).collect();
    value
}

fn ratings_json(analysis: &Analysis, index: usize) -> Option<Value> {
    let ratings = analysis.ratings(index)?;
    let score_json = |name: Value, score| {
        let mut value = json!(score);
        value["name"] = name;
        value
    };
    let rows = analysis.park.coasters[index].row_spans().zip(&ratings.by_row);
    let elements = rows.filter_map(|((row, segments), score)| {
        let mut value = score_json(json!(row.element()?.spec.name), score);
        value["segments"] = json!([segments.start + 1, segments.end]);
        Some(value)
    });
    let mut value = json!(ratings.total);
    value["ingredients"] = ratings
        .by_factor
        .iter()
        .map(|(ingredient, score)| score_json(json!(ingredient), score))
        .collect();
    value["elements"] = elements.collect();
    Some(value)
}

fn margin_json(analysis: &Analysis, index: usize, run: &Run) -> Option<Value> {
    let margins = analysis.margins(index)?;
    let path = &analysis.paths[index];
    let [slow, fast] = [&margins.slow, &margins.fast].map(|run| Statistics::from_run(run, path));
    Some(json!({ "slow": slow, "fast": fast, "crests": margins.crests(run, path) }))
}

const CSV_HEADER: &str = "coaster,time,distance,segment,x,y,z,speed,\
    front_vertical_g,front_lateral_g,front_longitudinal_g,\
    middle_vertical_g,middle_lateral_g,middle_longitudinal_g,\
    back_vertical_g,back_lateral_g,back_longitudinal_g";
/// The columns that follow in a park with cars that spin, swing or pitch.
const CSV_SEAT_ANGLES: &str = ",front_seat_angle,middle_seat_angle,back_seat_angle";

fn as_csv(coaster: usize, run: &Run, path: &CentreLine, has_seat_angles: bool) -> String {
    let mut text = String::new();
    for sample in &run.samples {
        let distance = path.wrap_or_clamp(sample.distance);
        let segment = path.segment_at(sample.distance) + 1;
        text += &format!("{},{:.6},{distance:.6},{segment}", coaster + 1, sample.time);
        let forces = sample
            .forces
            .iter()
            .flat_map(|forces| [forces.vertical, forces.lateral, forces.longitudinal]);
        let angles = Seat::ALL
            .into_iter()
            .filter(|_| has_seat_angles)
            .map(|seat| run.angle_in(path, seat, sample.time).to_degrees());
        let position = rails_behind(path, &run.train, sample.distance, 0.0).above(path.heartline());
        for number in
            position.to_array().into_iter().chain([sample.speed]).chain(forces).chain(angles)
        {
            text += &format!(",{number:.6}");
        }
        text.push('\n');
    }
    text
}

/// How far the seats of the middle car turn, if they can.
fn seat_motion_row(run: &Run) -> Option<(&'static str, String)> {
    let car = Seat::Middle.car(&run.train);
    let angles = Vec::from_iter(
        run.before_stall().iter().map(|sample| run.seat_angle(car, sample.time).to_degrees()),
    );
    let turns = angles.array_windows().map(|[from, to]| (to - from).abs() / 360.0).sum();
    let Extremes { min, max } = Extremes::from_values(angles.iter().copied());
    let range = format!("{}° to {}°", Decimal(min, 0), Decimal(max, 0));
    match run.train.vehicle_limits.motion {
        CarMotion::Fixed => None,
        CarMotion::Spinning { .. } => Some(("Spin", format!("{} turns", Decimal(turns, 1)))),
        CarMotion::Swinging { .. } => Some(("Swing", range)),
        CarMotion::Pitching => Some(("Seat pitch", range)),
    }
}

fn as_text(analysis: &Analysis, index: usize, run: &Run, path: &CentreLine) -> Vec<String> {
    let title = analysis.park.coaster_title(index);
    let is_shuttle = analysis.park.coasters[index].settings.is_shuttle();
    let statistics = Statistics::from_run(run, path);
    let stall_distance = path.wrap_or_clamp(run.last_sample().distance);
    let outcome = match run.ending {
        Ending::Completed if path.is_closed() => "completes its lap".to_owned(),
        Ending::Completed if is_shuttle => "comes back to the platform".to_owned(),
        Ending::RanOff(speed) => format!("runs off the end at {}", Speed(speed)),
        Ending::LeftSection(speed) => {
            format!("runs off its section at {} along, at {}", Length(stall_distance), Speed(speed))
        }
        Ending::Completed => "reaches the open end".to_owned(),
        Ending::Overran(speed) => format!("passes the platform at {}", Speed(speed)),
        Ending::Settled => format!("stalls at {} and comes to rest", Length(stall_distance)),
        Ending::RolledOff => {
            format!("stalls at {} and rolls back off the track", Length(stall_distance))
        }
        Ending::Swinging => format!("stalls at {} and swings to and fro", Length(stall_distance)),
    };
    let range = |g: Extremes| format!("{} to {} g", Decimal(g.min, 2), Decimal(g.max, 2));
    let rows = [
        ("Length", Length(statistics.length).to_string()),
        ("Time", format!("{} s", Decimal(statistics.duration, 1))),
        ("Top speed", Speed(statistics.top_speed).to_string()),
        ("Height", Length(statistics.height).to_string()),
        ("Drops", format!("{}, the largest {}", statistics.drops, Length(statistics.largest_drop))),
        ("Inversions", statistics.inversions.to_string()),
        ("Airtime", format!("{} s", Decimal(statistics.airtime, 1))),
        ("Vertical", range(statistics.vertical_g)),
        ("Lateral", range(statistics.lateral_g)),
        ("Longitudinal", range(statistics.longitudinal_g)),
    ];
    let rows = rows
        .into_iter()
        .chain(seat_motion_row(run))
        .map(|(name, value)| (name.to_owned(), value))
        .chain(report(analysis, index));
    let rows = rows.map(|(name, value)| format!("  {name:<14}{value}"));
    [format!("{title}: the train {outcome}.")].into_iter().chain(rows).collect()
}
