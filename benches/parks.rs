//! Whole parks: how long they take to make and to draw, and how long their files are.

use std::sync::Arc;

use camelback::internals::check::Analysis;
use camelback::internals::formats::park_file;
use camelback::internals::generate::{Grammar, generate_park};
use camelback::internals::park::{Park, RideRequest};

use crate::measure::{Cost, Times, saved, timed};

const SEEDS: u64 = 20;
/// The parks of the first seeds are drawn.
const SEEDS_DRAWN: usize = 5;

fn picture_cost(name: &str, park: &Park) -> f64 {
    Cost::ours(9, &["render", &saved(name, park), "--size", "1280x720", "-o", "park.png"]).time
}

pub fn run() {
    let grammar = Grammar::shipped("mixed").expect("a shipped style");
    let make = |seed: u64| {
        timed(|| {
            generate_park(
                &RideRequest { seed, ..RideRequest::default() },
                &grammar,
                5,
                &Default::default(),
            )
            .expect("a park")
        })
    };
    let (parks, times): (Vec<Park>, Vec<f64>) = (1..=SEEDS).map(make).unzip();
    let times = Times::from_iter(times);
    println!(
        "a park of five rides, seeds 1 to {SEEDS}: {:.0} ms median, {:.0} ms at most",
        times.median(),
        times.percentile(100)
    );
    let findings =
        |park: &Park| Analysis::new(Arc::new(park.clone())).expect("it is built").findings.len();
    let lines =
        |park: &Park| park_file::write(&Park { terrain: None, ..park.clone() }).lines().count();
    println!(
        "findings in all: {}; lines, terrain aside: {} at most",
        parks.iter().map(findings).sum::<usize>(),
        parks.iter().map(lines).max().unwrap_or(0)
    );
    for (seed, park) in (1..).zip(&parks).take(SEEDS_DRAWN) {
        let alone = picture_cost(
            "rides-alone",
            &Park { coasters: park.coasters.clone(), ..Park::default() },
        );
        let whole = picture_cost("whole-park", park);
        println!(
            "seed {seed} as a 1280×720 PNG: {whole:.0} ms, and its rides alone {alone:.0} ms: {:.2} times",
            whole / alone
        );
    }
}
