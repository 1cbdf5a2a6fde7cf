//! The generator: its time, how often it fails, and the character of each style.

use camelback::internals::design::{Grammar, Job, STYLES, generate};
use camelback::internals::park::{Coaster, Park, Request};
use camelback::internals::ride::{Statistics, simulate};

use crate::measure::{Times, sample_rides, timed};

/// Top speed, height, airtime, inversions, peak g, greatest jerk, and metres of track a hectare.
fn character(coaster: &Coaster) -> [f64; 7] {
    let path = coaster.path().expect("a valid coaster");
    let run = simulate(coaster, &path, None).expect("a ride that runs");
    let (figures, size) = (Statistics::of(&run, &path), path.bounds().size());
    // Over a tenth of a second, as a step between two exact arcs has no finite jerk.
    let jerk = run.samples.iter().filter_map(|from| {
        let to = run.samples.get(run.samples.partition_point(|to| to.time < from.time + 0.1))?;
        Some((to.forces[1].vertical - from.forces[1].vertical).abs() / (to.time - from.time))
    });
    let density = figures.length / (size.x * size.z) * 1e4;
    [
        figures.top_speed * 3.6,
        figures.height,
        figures.airtime,
        figures.inversions as f64,
        figures.vertical_g.max,
        jerk.fold(0.0, f64::max),
        density,
    ]
}

fn row(name: &str, rides: &[[f64; 7]]) -> String {
    let median = |column: usize| {
        format!("{:>9.1}", rides.iter().map(|ride| ride[column]).collect::<Times>().median())
    };
    format!("{name:<12}{}", (0..7).map(median).collect::<String>())
}

pub fn run() {
    let seeds = std::env::var("SEEDS").ok().and_then(|count| count.parse().ok());
    let mut table = vec![format!(
        "{:<12}     km/h   height  airtime   invers   peak g jerk g/s     m/ha",
        "medians"
    )];
    for style in STYLES {
        let (grammar, mut rides) = (Grammar::shipped(style).expect("a shipped style"), Vec::new());
        let count = seeds.unwrap_or(if style == STYLES[0] { 1000 } else { 100 });
        let make = |seed: u64| {
            let request = Request { seed, style: style.into(), ..Request::default() };
            let (ride, time) = timed(|| generate(&Park::default(), &Job::New, &request, &grammar));
            rides.extend(
                ride.ok()
                    .filter(|ride| ride.trial.findings.is_empty())
                    .map(|ride| ride.trial.coaster),
            );
            time
        };
        let times: Times = (1..=count).map(make).collect();
        let mut lengths: Vec<f64> =
            rides.iter().map(|ride| ride.segments().map(|segment| segment.length).sum()).collect();
        lengths.sort_by(f64::total_cmp);
        lengths.dedup();
        let shortest = lengths.first().unwrap_or(&0.0);
        times.report(&format!(
            "{style}: {} of {count} clean, {} unlike, from {shortest:.0} m",
            rides.len(),
            lengths.len()
        ));
        table.extend(
            (!rides.is_empty())
                .then(|| row(style, &rides.iter().map(character).collect::<Vec<_>>())),
        );
    }
    table
        .extend(sample_rides().iter().map(|park| row(&park.name, &[character(&park.coasters[0])])));
    println!("{}", table.join("\n"));
}
