//! A photo beside Blender's Cycles, which draws our export through our camera in the same run.

use crate::measure::{Cost, scratch};

const PARK: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/saves/castle-loops.ron");
const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/cycles.py");

/// The root mean square of the difference of two pictures, in steps of a byte.
fn difference(names: [&str; 2]) -> f64 {
    let [one, other] = names.map(|own| image::open(scratch(own)).expect("a picture").into_rgb8());
    let squares: f64 =
        one.iter().zip(other.iter()).map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2)).sum();
    (squares / one.len() as f64).sqrt()
}

pub fn run() {
    Cost::ours(1, &["export", PARK, "-o", "model.glb"]);
    let cycles = |seed: &str, file: &str| {
        let arguments = [
            "-b",
            "--factory-startup",
            "--python-exit-code",
            "1",
            "-P",
            SCRIPT,
            "--",
            &scratch("model.glb"),
            &scratch(file),
            seed,
        ];
        Cost::of(1, "blender", &arguments, &[]).report("castle-loops.ron: Cycles, 32 samples")
    };
    let peer = cycles("1", "cycles-1.png").time.min(cycles("2", "cycles-2.png").time);
    let ours = Cost::ours(3, &["render", PARK, "--quality", "photo", "-o", "photo.png"])
        .report("castle-loops.ron: camelback");
    Cost::ours(1, &["render", PARK, "--passes", "1000", "-o", "settled.png"]);
    println!("  {:.1} times as fast", peer / ours.time);
    // Two independent pictures differ by √2 times the noise of each.
    println!("  noise: Cycles {:.2}", difference(["cycles-1.png", "cycles-2.png"]) / 2f64.sqrt());
    println!(
        "  noise: camelback {:.2}, against 1,000 passes",
        difference(["photo.png", "settled.png"])
    );
}
