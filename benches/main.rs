//! `cargo bench` runs all the benchmarks; `cargo bench -- NAME` runs one.

mod closing;
mod editing;
mod fitting;
mod generating;
mod importing;
#[path = "../tests/suite/support/layouts.rs"]
mod layouts;
mod link;
mod live;
mod measure;
mod modelling;
#[path = "../tests/suite/support/open_tracks.rs"]
mod open_tracks;
mod pacing;
mod parks;
mod peers;
mod photos;
mod pictures;
#[expect(dead_code, reason = "the tests use the rest of it")]
#[path = "../tests/suite/support/pty.rs"]
mod pty;
mod riding;
mod scaling;
mod source;

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let all: [(&str, fn()); _] = [
        ("peers", peers::run),
        ("pictures", pictures::run),
        ("photos", photos::run),
        ("scaling", scaling::run),
        ("designs", scaling::designs),
        ("riding", riding::run),
        ("editing", editing::run),
        ("link", link::run),
        ("importing", importing::run),
        ("closing", closing::run),
        ("generating", generating::run),
        ("parks", parks::run),
        ("fitting", fitting::run),
        ("plots", fitting::plots),
        ("source", source::run),
        ("live", live::run),
        ("curves", live::curves),
        ("modelling", modelling::run),
    ];
    for (name, run) in all {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n== {name}");
            run();
        }
    }
}
