//! Pins, drags, `fit` and compact generation.

use std::f64::consts::TAU;
use std::sync::Arc;

use camelback::internals::check::Analysis;
use camelback::internals::edit::Edit;
use camelback::internals::files::Source;
use camelback::internals::fit::{FitRequest, fit};
use camelback::internals::formats::park_file;
use camelback::internals::generate::{GeneratorJob, Grammar, generate};
use camelback::internals::park::{Park, RideRequest};
use glam::DVec3;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::layouts::{COMPACT_DRAFT, PinnedTurn, edited, generated_ride, on_small_plot, row_ends};
use crate::measure::{Times, timed};

fn has_no_finding(park: &Park) -> bool {
    Analysis::new(Arc::new(park.clone())).is_ok_and(|analysis| analysis.findings.is_empty())
}

/// The search's path depends on the least change, so the draft is fitted for eight lengths a little apart.
fn compact_draft() {
    let park = park_file::read(&Source::new("draft", COMPACT_DRAFT), &Default::default())
        .expect("a park")
        .0;
    for length in (0..8).map(|step| 823.0 + f64::from(step)) {
        let (fitted, time) =
            timed(|| fit(&park, 0, FitRequest { length: Some(length), ..FitRequest::default() }));
        let outcome = fitted.map_or_else(
            |error| error.to_string(),
            |ride| {
                let inversions = ride.checked.statistics.map_or(0, |figures| figures.inversions);
                format!(
                    "{} {inversions} inversions, {} findings",
                    ride.summary(),
                    ride.checked.findings.len()
                )
            },
        );
        println!("Batman's elements at {length} m: {:.1} s. {outcome}", time / 1e3);
    }
}

fn pins() {
    let cases = (1..).filter_map(|seed| PinnedTurn::new(generated_ride(seed, "mixed"))).take(20);
    let mut turned = 0;
    let outcomes = Vec::from_iter(cases.map(|case| {
        let (after, time) = timed(|| edited(&case.park, &case.edit()).expect("the edit is valid"));
        let angle = |park: &Park| {
            park.coasters[0].rows[case.turn]
                .built()
                .map_or(0.0, |built| built.values.parameters["angle"])
        };
        turned += usize::from(angle(&after) - angle(&case.park) > 9.99);
        (case.moved_outside(&after), has_no_finding(&after), time)
    }));
    let worst = outcomes.iter().map(|(moved, ..)| *moved).fold(0.0, f64::max);
    let clean = outcomes.iter().filter(|(_, is_clean, _)| *is_clean).count();
    println!(
        "+10° between two pins, 20 rides: outside them {:.1} cm at most; {turned} turn by all 10°; {clean} have no finding",
        worst * 100.0
    );
    Times::from_iter(outcomes.iter().map(|(.., time)| *time)).report("that edit");
}

fn drags() {
    let rng = &mut Pcg64::seed_from_u64(1);
    let mut times = Vec::new();
    let mut landed = 0;
    let mut clean = 0;
    for park in (1..=20).map(|seed| generated_ride(seed, "mixed")) {
        for _ in 0..5 {
            let row = rng.random_range(0..park.coasters[0].rows_before_closure());
            let (sine, cosine) = rng.random_range(0.0..TAU).sin_cos();
            let offset = DVec3::new(cosine, 0.0, sine) * 5.0;
            let (after, time) =
                timed(|| edited(&park, &Edit::Drag(park.coasters[0].first_segment(row), offset)));
            times.push(time);
            let Ok(after) = after else { continue };
            let is_closed = after.coasters[0].exact_path().is_ok_and(|path| path.is_closed());
            landed += usize::from(
                is_closed && row_ends(&after)[row].distance(row_ends(&park)[row] + offset) < 0.1,
            );
            clean += usize::from(has_no_finding(&after));
        }
    }
    println!("100 drags of 5 m: {landed} within 10 cm and closed; {clean} have no finding");
    Times::from_iter(times).report("a drag");
}

fn compact_generation() {
    let grammar = Grammar::shipped("inverted").expect("a shipped style");
    let outcome = |seed: u64| {
        let request = RideRequest {
            seed,
            style: "inverted".into(),
            length: Some(820.0),
            inversions: Some(5),
            footprint: Some([110.0, 55.0]),
            ..RideRequest::default()
        };
        let (ride, time) =
            timed(|| generate(&Park::default(), &GeneratorJob::New, &request, &grammar));
        format!(
            "{:.1}{}",
            time / 1e3,
            if ride.is_ok_and(|ride| has_no_finding(&ride.park)) { "" } else { " (failed)" }
        )
    };
    println!(
        "820 m and 5 inversions on 110 by 55 m, seconds for each seed: {}",
        Vec::from_iter((1..=10).map(outcome)).join(", ")
    );
}

pub fn run() {
    compact_draft();
    pins();
    drags();
    compact_generation();
}

/// Generated rides of seven styles, each on 60% of the ground that it took.
pub fn plots() {
    const STYLES: [&str; 7] =
        ["mixed", "family", "airtime", "looping", "launched", "inverted", "wooden"];
    let mut times = Vec::new();
    let mut fitted_count = 0;
    for seed in 1..=50 {
        let park = on_small_plot(generated_ride(seed, STYLES[seed as usize % STYLES.len()]), seed);
        let (fitted, time) = timed(|| fit(&park, 0, FitRequest::default()));
        times.push(time);
        match fitted {
            Ok(ride) => {
                let written = &park.coasters[0].rows[..park.coasters[0].rows_before_closure()];
                let has_all =
                    written.iter().all(|row| ride.checked.coaster.find_row(row.id).is_some());
                fitted_count += usize::from(
                    has_all && has_no_finding(&park.with_coaster(0, ride.checked.coaster)),
                );
            }
            Err(error) => println!("seed {seed}: {error}"),
        }
    }
    println!("{fitted_count} of 50 fit, with every row and no finding");
    Times::from_iter(times).report("a fit");
}
