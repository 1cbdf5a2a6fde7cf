//! Timing, and the figures that we quote.

use std::hint::black_box;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Instant;

use camelback::internals::files::Writer;
use camelback::internals::formats::park_file::{self, Destination};
use camelback::internals::generate::{
    GeneratedRide, GeneratorJob, Grammar, generate, generate_park,
};
use camelback::internals::park::{Coaster, Park, Prop, RideRequest};
use camelback::internals::track::{Segment, SegmentKind};
use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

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

pub fn repeated<T>(times: usize, mut work: impl FnMut() -> T) -> Times {
    (0..times).map(|_| timed(&mut work).1).collect()
}

/// The first generated ride with a lift that is within 2% of this length.
pub fn ride(length: f64) -> Park {
    let grammar = Grammar::shipped("mixed").expect("a shipped style");
    let make = |seed: u64| {
        generate(
            &Park::default(),
            &GeneratorJob::New,
            &RideRequest { seed, length: Some(length), ..RideRequest::default() },
            &grammar,
        )
        .ok()
    };
    let is_near = |ride: &GeneratedRide| {
        ride.checked.statistics.is_some_and(|figures| (figures.length / length - 1.0).abs() < 0.02)
            && ride.checked.coaster.segment(1).kind
                == camelback::internals::track::SegmentKind::Lift
    };
    Park::default()
        .with_coaster(0, (1..).filter_map(make).find(is_near).expect("a ride").checked.coaster)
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
        kind: SegmentKind::Lift,
        ..Segment::new(elevation, rotation, 0.0, length)
    });
    let segments = coaster
        .segments()
        .copied()
        .chain(link)
        .cycle()
        .take((coaster.segment_count() + link.len()) * laps - link.len());
    Park::default().with_coaster(
        0,
        Coaster { settings: coaster.settings.clone(), ..Coaster::from_segments(segments) },
    )
}

/// Writes a park and its lock where the real program can read it.
pub fn saved(name: &str, park: &Park) -> String {
    let file = scratch(&format!("{name}.ron"));
    let text = park_file::write(park);
    park_file::save(file.as_ref(), park, &text, &Writer::default(), Destination::InPlace)
        .expect("the target folder can be written");
    file
}

/// A file among those that the benchmarks make.
pub fn scratch(name: &str) -> String {
    format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"))
}

pub const CAMELBACK: &str = env!("CARGO_BIN_EXE_camelback");

/// The median time of a process in milliseconds, and its peak memory in megabytes.
#[derive(Clone, Copy)]
pub struct Cost {
    pub time: f64,
    pub memory: f64,
}

impl Cost {
    /// Runs a program under GNU time.
    pub fn of(
        times: usize,
        program: &str,
        arguments: &[&str],
        environment: &[(&str, &str)],
    ) -> Self {
        let mut memory: f64 = 0.0;
        let once = || {
            let mut command = Command::new("/usr/bin/time");
            command.args(["-f", "%M", program]).args(arguments).envs(environment.iter().copied());
            let output = command
                .current_dir(scratch(""))
                .stdout(Stdio::null())
                .output()
                .expect("GNU time is installed");
            let said = String::from_utf8_lossy(&output.stderr);
            // 1 is a ride with an error, which is work done all the same.
            let allowed = i32::from(program == CAMELBACK);
            assert!(
                output.status.code().is_some_and(|code| code <= allowed),
                "{program} {arguments:?}: {said}"
            );
            let kilobytes: f64 =
                said.lines().last().and_then(|line| line.parse().ok()).expect("a number");
            memory = memory.max(kilobytes / 1024.0);
        };
        Self { time: repeated(times, once).median(), memory }
    }

    /// Our own program, with no graphics driver in reach.
    pub fn ours(times: usize, arguments: &[&str]) -> Self {
        let hidden =
            ["VK_ICD_FILENAMES", "__EGL_VENDOR_LIBRARY_FILENAMES"].map(|name| (name, "/no/driver"));
        Self::of(times, CAMELBACK, arguments, &hidden)
    }

    pub fn report(self, what: &str) -> Self {
        println!("{what:<58}{:>9.1} ms {:>7.0} MB", self.time, self.memory);
        self
    }
}

/// Five generated rides on terrain, among so many objects.
pub fn large_park(objects: usize) -> Park {
    let grammar = Grammar::shipped("mixed").expect("a shipped style");
    let park =
        generate_park(&RideRequest::default(), &grammar, 5, &Default::default()).expect("a park");
    let rng = &mut Pcg64::seed_from_u64(1);
    let oak = |_| {
        Prop::new(
            "oak",
            DVec2::new(rng.random_range(-330.0..330.0), rng.random_range(-330.0..330.0)),
        )
    };
    let scenery = Arc::new((0..objects).map(oak).collect());
    Park { coasters: park.coasters, terrain: park.terrain, scenery, ..Park::default() }
}
