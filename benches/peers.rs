//! Beside f3d and img2sixel, in the same run.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use camelback::internals::graphics::GraphicsProtocol;
use camelback::internals::render::Picture;
use camelback::internals::term::Capabilities;

use crate::measure::{Cost, repeated, ride, saved, scratch};

const BATCH: usize = 100;

/// One X server for all of f3d's runs, so that they do not pay for starting it.
struct Screen {
    server: Child,
    display: String,
}

impl Screen {
    fn start() -> Self {
        let mut command = Command::new("Xvfb");
        command.args([
            "-displayfd",
            "1",
            "-nolisten",
            "tcp",
            "-noreset",
            "-screen",
            "0",
            "1280x720x24",
        ]);
        let mut server = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("Xvfb is installed");
        let mut number = String::new();
        BufReader::new(server.stdout.as_mut().expect("a pipe"))
            .read_line(&mut number)
            .expect("a display");
        Self { server, display: format!(":{}", number.trim()) }
    }

    /// f3d draws our export through our camera. `--dry-run` leaves out its config, and so all effects.
    fn f3d(&self, times: usize, park: &str) -> Cost {
        Cost::ours(1, &["export", park, "-o", "model.glb"]);
        let arguments = [
            "model.glb",
            "--dry-run",
            "--camera-index=0",
            "--resolution=1280,720",
            "--output=f3d.png",
        ];
        Cost::of(times, "f3d", &arguments, &[("DISPLAY", &self.display)])
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // Asked politely, it takes its lock file away.
        let id = rustix::process::Pid::from_child(&self.server);
        rustix::process::kill_process(id, rustix::process::Signal::TERM).ok();
        self.server.wait().ok();
    }
}

fn compare(what: &str, peer: Cost, ours: Cost) {
    peer.report(&format!("{what}: f3d"));
    ours.report(&format!("{what}: camelback"));
    println!("  {:.1} times as fast", peer.time / ours.time);
}

fn open(name: &str) -> Picture {
    image::open(scratch(name)).expect("a picture").to_rgba8()
}

/// The size of a sixel file in kB, and its PSNR once libsixel has decoded it.
fn fidelity(sixel: &str, original: &Picture) -> String {
    Cost::of(1, "sixel2png", &["-i", sixel, "-o", "decoded.png"], &[]);
    let decoded = open("decoded.png");
    let squares: f64 =
        original.iter().zip(decoded.iter()).map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2)).sum();
    let psnr = 10.0 * (255f64.powi(2) / (squares / (original.len() as f64 * 0.75))).log10();
    let bytes = std::fs::metadata(scratch(sixel)).expect("a file").len();
    format!("{} kB, {psnr:.1} dB", bytes / 1000)
}

fn sixel(what: &str) {
    let picture = open("ours.png");
    // img2sixel gets raw pixels, and its time for a single pixel is taken off: only encoding counts.
    let peer = |picture: &Picture| {
        let header = format!("P6\n{} {}\n255\n", picture.width(), picture.height());
        let pixels = picture.pixels().flat_map(|pixel| [pixel[0], pixel[1], pixel[2]]);
        std::fs::write(scratch("raw.ppm"), header.bytes().chain(pixels).collect::<Vec<u8>>())
            .expect("a file");
        Cost::of(15, "img2sixel", &["raw.ppm", "-o", "peer.six"], &[]).time
    };
    let start = peer(&Picture::new(1, 1));
    let peer = peer(&picture) - start;
    let encode = || {
        GraphicsProtocol::Sixel.encode(&picture, &Default::default(), &Capabilities::default(), 0)
    };
    let ours = repeated(15, encode).median();
    std::fs::write(scratch("ours.six"), encode()).expect("a file");
    println!("{what}, sixel: img2sixel {peer:.1} ms, {}", fidelity("peer.six", &picture));
    println!("{what}, sixel: camelback {ours:.1} ms, {}", fidelity("ours.six", &picture));
    println!("  {:.1} times as fast", peer / ours);
}

pub fn run() {
    let screen = Screen::start();
    let largest = concat!(env!("CARGO_MANIFEST_DIR"), "/saves/lakeside.ron");
    for (what, park) in [("1 km ride", &saved("ride", &ride(1000.0))[..]), ("lakeside", largest)] {
        compare(what, screen.f3d(9, park), Cost::ours(9, &["render", park, "-o", "ours.png"]));
        sixel(what);
    }
    Cost::ours(
        1,
        &[
            "generate",
            "--seed",
            "1",
            "--length",
            "1000",
            "--count",
            &BATCH.to_string(),
            "-o",
            "batch",
        ],
    );
    let parks: Vec<String> = (1..=BATCH).map(|seed| format!("batch/{seed}.ron")).collect();
    let add = |sum: Cost, one: Cost| Cost {
        time: sum.time + one.time,
        memory: sum.memory.max(one.memory),
    };
    let peer = parks.iter().map(|park| screen.f3d(1, park)).reduce(add).expect("some parks");
    let arguments: Vec<&str> =
        ["render", "-o", "batch"].into_iter().chain(parks.iter().map(String::as_str)).collect();
    compare(&format!("{BATCH} rides"), peer, Cost::ours(3, &arguments));
}
