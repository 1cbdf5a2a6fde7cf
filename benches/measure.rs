//! Timing, and the figures that we quote.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use camelback::internals::design::{Generated, Grammar, Job, generate};
use camelback::internals::files::Source;
use camelback::internals::formats::park_file;
use camelback::internals::formats::{ImportOptions, load};
use camelback::internals::park::Park;
use camelback::internals::park::{Coaster, Request};
use camelback::internals::track::{Kind, Segment};

/// Times in milliseconds.
pub struct Times(Vec<f64>);

impl FromIterator<f64> for Times {
    fn from_iter<I: IntoIterator<Item = f64>>(times: I) -> Self {
        let mut times: Vec<f64> = times.into_iter().collect();
        times.sort_by(f64::total_cmp);
        Self(times)
    }
}

impl Times {
    pub fn percentile(&self, percent: usize) -> f64 {
        self.0[(self.0.len() - 1) * percent / 100]
    }

    pub fn median(&self) -> f64 {
        self.percentile(50)
    }

    /// Prints them, and gives the median.
    pub fn report(&self, what: &str) -> f64 {
        println!("{what:<58}{:>9.2} ms median {:>9.2} ms p99", self.median(), self.percentile(99));
        self.median()
    }
}

pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let started = Instant::now();
    (black_box(work()), started.elapsed().as_secs_f64() * 1e3)
}

/// The two real rides, if `CAMELBACK_SAMPLES` names a folder with them.
pub fn sample_rides() -> Vec<Park> {
    let ride = |name: &str| {
        let file =
            Path::new(&std::env::var_os("CAMELBACK_SAMPLES")?).join("nolimits-spline").join(name);
        Some(
            load(
                &Source::read(&file).ok()?,
                ImportOptions { close: true, ..ImportOptions::default() },
            )
            .ok()?
            .park,
        )
    };
    ["two-arrows.csv", "venom.csv"].into_iter().filter_map(ride).collect()
}

pub fn repeated<T>(times: usize, mut work: impl FnMut() -> T) -> Times {
    (0..times).map(|_| timed(&mut work).1).collect()
}

/// The first generated ride that is within 2% of this length.
pub fn ride(length: f64) -> Park {
    let grammar = Grammar::shipped("mixed").expect("a shipped style");
    let make = |seed: u64| {
        generate(
            &Park::default(),
            &Job::New,
            &Request { seed, length: Some(length), ..Request::default() },
            &grammar,
        )
        .ok()
    };
    let is_near = |ride: &Generated| {
        ride.trial.statistics.is_some_and(|figures| (figures.length / length - 1.0).abs() < 0.02)
    };
    Park::default()
        .with_coaster(0, (1..).filter_map(make).find(is_near).expect("a ride").trial.coaster)
}

/// The coaster run `laps` times over, each lap higher and further aside, as one track.
pub fn stacked(coaster: &Coaster, laps: usize) -> Park {
    let climb = [
        (20.0, 0.0, 9.0),
        (0.0, 90.0, 30.0),
        (-20.0, 0.0, 9.0),
        (0.0, 0.0, 150.0),
        (0.0, -90.0, 30.0),
    ];
    let link = climb.map(|(elevation, rotation, length)| Segment {
        kind: Kind::Lift,
        ..Segment::new(elevation, rotation, 0.0, length)
    });
    let segments = coaster
        .segments()
        .copied()
        .chain(link)
        .cycle()
        .take((coaster.pieces.len() + link.len()) * laps - link.len());
    Park::default()
        .with_coaster(0, Coaster { settings: coaster.settings.clone(), ..Coaster::of(segments) })
}

/// Writes a park where the real program can read it.
pub fn saved(name: &str, park: &Park) -> String {
    let file = format!("{}/{name}.ron", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&file, park_file::write(park)).expect("the target folder can be written");
    file
}

/// Times the real program, and measures its memory with GNU time.
pub fn whole_process(what: &str, times: usize, arguments: &[&str]) {
    let mut megabytes = 0.0;
    let once = || {
        let mut command = Command::new("/usr/bin/time");
        command
            .args(["-f", "%M", env!("CARGO_BIN_EXE_camelback")])
            .args(arguments)
            .current_dir(env!("CARGO_TARGET_TMPDIR"));
        let output = command.output().expect("GNU time is installed");
        assert!(output.status.success());
        let said = output.stderr;
        megabytes = String::from_utf8_lossy(&said)
            .lines()
            .last()
            .unwrap_or_default()
            .trim()
            .parse::<f64>()
            .expect("a number of kB")
            / 1024.0;
    };
    repeated(times, once).report(what);
    println!("{:<58}{megabytes:>9.0} MB at most", "");
}
