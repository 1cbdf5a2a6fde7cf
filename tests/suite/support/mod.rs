pub mod layouts;
pub mod open_tracks;
pub mod pty;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use camelback::internals::check::Analysis;
use camelback::internals::files::Source;
use camelback::internals::formats::{self, ImportOptions};
use camelback::internals::mesh::Scene;
use camelback::internals::park::{Coaster, Park, Shot};
use camelback::internals::photo::{PhotoRequest, SceneContent};
use camelback::internals::render::Size;
use camelback::internals::track::{Attitude, CentreLine, Frame, LineSettings, Segment};
use glam::DVec3;
use rand::{RngExt, SeedableRng};
pub use rand_pcg::Pcg64;

pub fn seeded(seed: u64) -> Pcg64 {
    Pcg64::seed_from_u64(seed)
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}

pub fn origin() -> Frame {
    Frame::new(DVec3::ZERO, Attitude::default())
}

pub fn segments(rows: &[[f64; 4]]) -> Vec<Segment> {
    rows.iter().map(|&[e, r, i, l]| Segment::new(e, r, i, l)).collect()
}

pub fn path(start: Frame, segments: &[Segment]) -> CentreLine {
    CentreLine::new(start, segments, LineSettings::default()).unwrap()
}

pub fn park_of(coaster: Coaster) -> Park {
    Park { coasters: vec![coaster], ..Park::default() }
}

/// Often one of the awkward values: none, next to none, or a right angle.
pub fn angle(rng: &mut Pcg64, max: f64) -> f64 {
    match rng.random_range(0..8) {
        0 | 1 => 0.0,
        2 => rng.random_range(-1e-7..1e-7),
        3 => [-90.0, 90.0][rng.random_range(0..2)],
        _ => rng.random_range(-max..max),
    }
}

pub fn any_frame(rng: &mut Pcg64, reach: f64) -> Frame {
    let position = DVec3::from([(); 3].map(|()| rng.random_range(-reach..reach)));
    let attitude =
        Attitude { pitch: angle(rng, 90.0), heading: angle(rng, 180.0), bank: angle(rng, 180.0) };
    Frame::new(position, attitude)
}

/// A valid track of wild segments.
pub fn any_segments(
    rng: &mut Pcg64,
    start: Frame,
    count: usize,
    lengths: std::ops::Range<f64>,
) -> Vec<Segment> {
    let mut found = Vec::new();
    let mut frame = start;
    while found.len() < count {
        let segment = Segment::new(
            angle(rng, 120.0),
            angle(rng, 120.0),
            angle(rng, 200.0),
            rng.random_range(lengths.clone()),
        );
        if let Ok(arc) = camelback::internals::track::CircularArc::new(frame, &segment) {
            frame = arc.end;
            found.push(segment);
        }
    }
    found
}

pub fn in_project(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

/// The shipped example parks, in order of name.
pub fn example_files() -> Vec<PathBuf> {
    let files = std::fs::read_dir(in_project("saves")).unwrap().map(|entry| entry.unwrap().path());
    let mut parks = Vec::from_iter(files.filter(|file| file.extension() == Some("ron".as_ref())));
    parks.sort();
    parks
}

pub fn sample(name: &str) -> PathBuf {
    Path::new(&std::env::var("CAMELBACK_SAMPLES").unwrap()).join(name)
}

pub fn parse(text: &str) -> Result<Park, String> {
    let loaded = formats::load(&Source::new("test.ron", text), ImportOptions::default());
    loaded.map(|loaded| loaded.park).map_err(|error| error.to_string())
}

pub fn load(file: &Path) -> Park {
    formats::load(&Source::read(file).unwrap(), ImportOptions::default()).unwrap().park
}

/// A copy, so that tests may count on its rows while the gallery changes.
pub fn example() -> Park {
    load(&in_project("tests/inputs/ride.ron"))
}

pub fn photo(park: &Park, shot: Shot, size: Size) -> PhotoRequest {
    let analysis = Arc::new(Analysis::unchecked(Arc::new(park.clone())).unwrap());
    PhotoRequest::new(
        SceneContent::new(analysis, park.library.find_or_default(park.theme.as_deref())),
        shot,
        size,
    )
}

pub fn scene(park: &Park, pixel: f32) -> Scene {
    photo(park, Shot::default(), Size::new(1, 1))
        .content
        .scene(camelback::internals::mesh::MeshPurpose::Model(pixel))
}

/// An empty folder that is also the program's home.
pub struct Sandbox(pub tempfile::TempDir);

pub struct Ran {
    pub code: i32,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        self
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

impl Sandbox {
    /// It starts with the example as `ride.ron`.
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        std::fs::copy(in_project("tests/inputs/ride.ron"), sandbox.file("ride.ron")).unwrap();
        sandbox
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.file(name).parent().unwrap()).unwrap();
        std::fs::write(self.file(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.file(name)).unwrap()
    }

    pub fn prepare(&self, program: &str) -> std::process::Command {
        let mut command = std::process::Command::new(program);
        command.current_dir(self.0.path()).env("HOME", self.0.path()).env("LANG", "C.UTF-8");
        command.env("TERM", "xterm-256color");
        for name in [
            "XDG_RUNTIME_DIR",
            "XDG_CONFIG_HOME",
            "XDG_STATE_HOME",
            "LC_ALL",
            "LC_MESSAGES",
            "LANGUAGE",
            "TMUX",
            "TMUX_PANE",
            "STY",
            "ZELLIJ",
            "LC_CTYPE",
            "NO_COLOR",
        ] {
            command.env_remove(name);
        }
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        self.run_with(&line.split_whitespace().collect::<Vec<_>>(), "", &[])
    }

    /// Runs a script with `camelback` on its path.
    pub fn shell(&self, script: &str) -> Ran {
        let folder = Path::new(env!("CARGO_BIN_EXE_camelback")).parent().unwrap();
        let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
        self.prepare("bash").env("PATH", path).args(["-c", script]).output().unwrap().into()
    }

    pub fn subcommands(&self) -> Vec<String> {
        let help = self.run("--help").exits(0).out;
        let rows =
            help.split("Commands:\n").nth(1).unwrap().lines().take_while(|row| !row.is_empty());
        let names = rows
            .filter(|row| !row.starts_with("   "))
            .filter_map(|row| row.split_whitespace().next());
        names.filter(|name| *name != "help").map(str::to_owned).collect()
    }

    /// The names in a folder, hidden ones too, in order.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.file(folder)).into_iter().flatten().flatten();
        let mut names: Vec<String> =
            entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn run_with(&self, arguments: &[&str], input: &str, environment: &[(&str, &str)]) -> Ran {
        let mut command =
            assert_cmd::Command::from_std(self.prepare(env!("CARGO_BIN_EXE_camelback")));
        command
            .args(arguments)
            .envs(environment.iter().copied())
            .write_stdin(input)
            .output()
            .unwrap()
            .into()
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code().unwrap(),
            out: text(&output.stdout),
            err: text(&output.stderr),
            bytes: output.stdout,
        }
    }
}

pub const NO_DRIVER: [(&str, &str); 2] = [
    ("VK_ICD_FILENAMES", "/no/such/driver"),
    ("__EGL_VENDOR_LIBRARY_FILENAMES", "/no/such/driver"),
];

/// Behind the back of whatever row it is part of.
pub fn segment_mut(coaster: &mut Coaster, index: usize) -> &mut Segment {
    coaster.rows.iter_mut().flat_map(|row| row.segments_mut()).nth(index).unwrap()
}

pub fn listed(coaster: &Coaster) -> Vec<Segment> {
    coaster.segments().copied().collect()
}

/// The example, with its closure as plain segments.
pub fn example_without_a_closure() -> Park {
    let mut park = example();
    let count = park.coasters[0].segment_count();
    park.coasters[0].cut_at(count);
    park
}

/// Readers turn a panic into an error, which must not hide a panic of our own.
#[track_caller]
pub fn is_refused_without_a_panic<T>(read: Result<T, impl std::fmt::Display>) -> bool {
    static CAUSE: std::sync::LazyLock<String> = std::sync::LazyLock::new(|| {
        let panicked = Source::new("", [])
            .catch_parser_panic::<()>(|| std::panic::resume_unwind(Box::new(())));
        panicked.unwrap_err().to_string()
    });
    read.err().inspect(|error| assert!(!error.to_string().ends_with(&*CAUSE))).is_some()
}
