//! Fitting a ride to its site, and generating one for little ground.

use std::sync::atomic::{AtomicUsize, Ordering};

use camelback::internals::fit::{FitError, FitRequest, fit};
use camelback::internals::formats::park_file;
use camelback::internals::park::Park;
use glam::Vec3Swizzles;

use crate::editor::{editing, press, shows};
use crate::site::{analysis, assert_keeps_to_site, run, scripted};
use crate::support::layouts::{COMPACT_DRAFT, generated_ride, on_small_plot, row_ends};
use crate::support::*;

const DRAFT: &str = "element lift height=22; element plunge turn=90; element teardrop-loop; element banked-turn angle=180; element camelback";

/// Asserts that `fitted` has no finding, keeps to its site, and has the elements of `draft` in their order.
fn assert_is_fitted(draft: &Park, fitted: &Park) {
    assert_eq!(analysis(fitted).findings.len(), 0);
    assert!(fitted.paths().unwrap()[0].is_closed());
    assert_keeps_to_site(fitted);
    let names = |park: &Park| {
        Vec::from_iter(
            park.coasters[0].rows.iter().filter_map(|row| Some(row.element()?.spec.name.clone())),
        )
    };
    let mut remaining = names(fitted).into_iter();
    assert!(names(draft).iter().all(|name| remaining.any(|own| own == *name)));
}

#[test]
fn five_inversions_fit_a_small_plot_at_their_length() {
    let sandbox = Sandbox::new();
    sandbox.write("draft.ron", COMPACT_DRAFT);
    let ran = sandbox.run("fit draft.ron --length 823 -o ride.ron").exits(0);
    assert!(ran.err.contains("It now fits") && ran.err.contains("The lift"), "{}", ran.err);
    // Without the lock, the rows' own numbers have to give the ride.
    let fitted = parse(&sandbox.read("ride.ron")).unwrap();
    assert_is_fitted(&parse(COMPACT_DRAFT).unwrap(), &fitted);
    let figures = analysis(&fitted).statistics[0].unwrap();
    assert_eq!(figures.inversions, 5);
    assert_near(figures.length, 823.0, 0.05 * 823.0);
    assert!(
        sandbox
            .run("fit ride.ron --length 823 -o again.ron")
            .exits(0)
            .err
            .contains("fits as it is")
    );
    assert_eq!(sandbox.read("again.ron"), sandbox.read("ride.ron"));
}

#[test]
fn generated_rides_fit_three_fifths_of_their_ground() {
    for seed in 1..=3 {
        let park = on_small_plot(generated_ride(seed, "family"), seed);
        let fitted = fit(&park, 0, FitRequest::default()).unwrap();
        assert_is_fitted(&park, &park.with_coaster(0, fitted.checked.coaster));
    }
}

#[test]
fn a_fit_is_the_same_on_any_number_of_cores() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "draft.ron",
        park_file::write(scripted(&format!("{DRAFT}; plot 0,0 120,70")).park()),
    );
    let fitted = |cores: &str| {
        sandbox
            .run_with(&["fit", "draft.ron", "-o", "-"], "", &[("RAYON_NUM_THREADS", cores)])
            .exits(0)
            .out
    };
    assert_eq!(fitted("1"), fitted("3"));
}

#[test]
fn a_pinned_station_and_a_fixed_value_stay() {
    let mut editor = scripted(&format!("pin; {DRAFT}; goto 2; fixed height; plot -45,-15 110,75"));
    let draft = editor.park().clone();
    assert!(run(&mut editor, "fit").contains("The closure"));
    assert_is_fitted(&draft, editor.park());
    assert_near(row_ends(editor.park())[0].distance(row_ends(&draft)[0]), 0.0, 1e-6);
    assert!(park_file::write(editor.park()).contains("height: 22,"));
    run(&mut editor, "undo");
    assert!(*editor.park() == draft);
}

#[test]
fn a_ride_that_cannot_fit_names_what_is_in_the_way_and_writes_nothing() {
    let sandbox = Sandbox::new();
    let editor = scripted("element lift height=30; fixed height; element plunge; height-limit 12");
    sandbox.write("draft.ron", park_file::write(editor.park()));
    let error = sandbox.run("fit draft.ron -o fitted.ron").exits(1).err;
    assert!(error.contains("the height limit of 12 m"), "{error}");
    assert!(!sandbox.file("fitted.ron").exists());
}

#[test]
fn a_fit_stops_when_it_is_told_to() {
    let calls = AtomicUsize::new(0);
    let request = FitRequest {
        on_progress: &|_| calls.fetch_add(1, Ordering::Relaxed) < 1,
        ..FitRequest::default()
    };
    assert_eq!(
        fit(scripted(&format!("{DRAFT}; plot 30x30")).park(), 0, request).err(),
        Some(FitError::Stopped)
    );
    assert_eq!(calls.into_inner(), 2);
}

#[test]
fn the_panel_lists_the_changes_before_they_are_taken() {
    let draft = scripted(&format!("{DRAFT}; plot 0,0 120,70")).park().clone();
    let mut editor = editing(draft.clone());
    press(&mut editor, "<space>=");
    shows(&mut editor, "It now fits");
    shows(&mut editor, "The station: moves");
    assert!(*editor.park() == draft);
    press(&mut editor, "<enter>");
    assert_is_fitted(&draft, editor.park());
}

#[test]
fn the_generator_weaves_a_ride_into_a_small_footprint() {
    let sandbox = Sandbox::new();
    sandbox
        .run("generate --style inverted --length 820 --inversions 5 --footprint 110x55 -o ride.ron")
        .exits(0);
    let analysis = analysis(&parse(&sandbox.read("ride.ron")).unwrap());
    let figures = analysis.statistics[0].unwrap();
    assert_eq!((analysis.findings.len(), figures.inversions), (0, 5));
    assert_near(figures.length, 820.0, 82.0);
    assert!(analysis.paths[0].bounds().size().xz().cmple([110.0, 55.0].into()).all());
}

#[test]
fn the_generator_keeps_to_the_site_of_a_park() {
    let sandbox = Sandbox::new();
    let script = "plot 500,500 640,500 640,550 580,550 580,600 500,600; height-limit 24; keep-out 530,530 540,540";
    sandbox.write("site.ron", park_file::write(scripted(script).park()));
    sandbox.run("generate --into site.ron -o ride.ron").exits(0);
    let park = parse(&sandbox.read("ride.ron")).unwrap();
    assert_eq!(park.coasters.len(), 1);
    assert_is_fitted(&park, &park);
}
