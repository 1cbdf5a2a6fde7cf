//! Importing a real ride.

use std::path::Path;

use camelback::internals::files::Source;
use camelback::internals::formats::{ImportOptions, load};

use crate::measure::repeated;

pub fn run() {
    let file = std::env::var_os("CAMELBACK_SAMPLES")
        .map(|folder| Path::new(&folder).join("nolimits-spline/venom.csv"));
    match file.and_then(|file| Source::read(&file).ok()) {
        Some(source) => drop(
            repeated(9, || load(&source, ImportOptions::default()).is_ok())
                .report("venom.csv, from memory"),
        ),
        None => println!("CAMELBACK_SAMPLES names no folder with real rides"),
    }
}
