//! `dress`, and whole generated parks.

use camelback::internals::assets::BuildingStyle;
use camelback::internals::dress::{DressRequest, dress};
use camelback::internals::formats::park_file;
use camelback::internals::generate::{Grammar, generate_park};
use camelback::internals::park::{FeatureKind, GroundsPlan, Obstacles, Park, RideRequest};
use camelback::internals::structure::ClearGround;
use glam::{DVec3, Vec3Swizzles};

use crate::editor::editing;
use crate::grounds::kinds;
use crate::site::run;
use crate::support::*;

const REQUEST: DressRequest = DressRequest { seed: 1, style: None };

fn count(park: &Park, object: &str) -> usize {
    park.scenery.iter().filter(|prop| prop.object == object).count()
}

/// Holds that each station has a queue and a sign, and that no building stands on a path or in another.
fn assert_is_whole(park: &Park, what: &str) {
    assert_eq!(count(park, "entrance"), 1, "{what}");
    ClearGround::of(park, &park.paths().unwrap(), |ground, _| {
        for coaster in 0..park.coasters.len() {
            let mut walkways = ground
                .entrances
                .iter()
                .filter(|entrance| entrance.coaster == coaster)
                .filter_map(|entrance| entrance.walkway);
            assert!(
                walkways.any(|walkway| park.grounds[walkway].kind() == FeatureKind::Queue),
                "{what}: {coaster}"
            );
            assert!(
                park.scenery
                    .iter()
                    .any(|prop| prop.appearance.text == Some(park.coaster_title(coaster))),
                "{what}: {coaster}"
            );
        }
    });
    let obstacles = Obstacles::new(park);
    let is_building =
        |index: &usize| park.scenery[*index].find_object(&park.library).unwrap().template.is_some();
    for point in obstacles.grounds.profiles.iter().flatten() {
        assert_eq!(
            obstacles.touched_by(point.position + DVec3::Y * 1.2, 0.8).find(is_building),
            None,
            "{what}: {}",
            point.position.xz()
        );
    }
    for index in (0..park.scenery.len()).filter(is_building) {
        let middle = park.scenery[index].position(park) + DVec3::Y;
        assert_eq!(
            obstacles.touched_by(middle, 1.0).filter(is_building).find(|other| *other != index),
            None,
            "{what}: {middle}"
        );
    }
}

#[test]
fn a_generated_park_is_whole_has_no_finding_and_fits_on_a_few_pages() {
    let grammar = Grammar::shipped("mixed").unwrap();
    let generated = |seed: u64, rides: usize| {
        generate_park(
            &RideRequest { seed, ..RideRequest::default() },
            &grammar,
            rides,
            &Default::default(),
        )
        .unwrap()
    };
    for (seed, rides) in [(1, 5), (2, 5), (3, 1)] {
        let park = generated(seed, rides);
        let read = parse(&park_file::write(&park)).unwrap();
        assert_eq!((kinds(&read), read.coasters.len()), (Vec::new(), rides), "seed {seed}");
        assert_is_whole(&read, &format!("seed {seed}"));
        assert!(
            ["big-wheel", "carousel", "drop-tower", "swing-ride"]
                .iter()
                .all(|ride| count(&park, ride) == 1)
                && park.visitors.count > 300
        );
        assert!(park_file::write(&Park { terrain: None, ..park }).lines().count() < 600);
    }
    assert!(
        generated(3, 1) == generated(3, 1) && generated(3, 1).grounds != generated(4, 1).grounds
    );
}

#[test]
fn dressing_an_example_keeps_all_that_it_has_and_adds_no_finding() {
    for file in example_files() {
        let park = load(&file);
        let what = file.display().to_string();
        let dressed = dress(&park, REQUEST).unwrap();
        assert!(
            dressed.scenery.starts_with(&park.scenery)
                && dressed.grounds.starts_with(&park.grounds)
                && dressed.terrain == park.terrain,
            "{what}"
        );
        assert!(
            dressed
                .coasters
                .iter()
                .zip(&park.coasters)
                .all(|(new, old)| new.rows == old.rows && new.settings.start == old.settings.start),
            "{what}"
        );
        assert_eq!(kinds(&dressed), kinds(&park), "{what}");
        assert_is_whole(&dressed, &what);
    }
}

#[test]
fn dressing_again_adds_only_what_a_new_ride_needs() {
    let mut editor = editing(example());
    run(&mut editor, "keep-out -300,-300 300,-150; dress 3 castle");
    let first = editor.park().clone();
    assert!(
        first
            .scenery
            .iter()
            .all(|prop| prop.appearance.style.is_none_or(|style| style == BuildingStyle::Castle))
    );
    let plan = GroundsPlan::new(&first.grounds, &first.terrain);
    assert!(
        plan.profiles
            .iter()
            .flatten()
            .all(|point| point.position.z > -150.0 || point.position.x.abs() > 300.0)
    );
    assert!(run(&mut editor, "dress seed=9").contains("has all") && *editor.park() == first);
    run(&mut editor, "add-coaster Newcomer; move-coaster 420 0; dress");
    assert_is_whole(editor.park(), "with a second ride");
    assert_eq!(count(editor.park(), "big-wheel"), 1);
}

#[test]
fn the_command_says_what_it_added_and_refuses_a_park_without_rides() {
    let sandbox = Sandbox::new();
    sandbox.write("ride.ron", park_file::write(&example()));
    assert!(
        sandbox
            .run("dress ride.ron -o park.ron --seed 2 --style Future")
            .exits(0)
            .err
            .contains("Added")
    );
    assert!(sandbox.read("park.ron").contains("station_style: Future"));
    sandbox.write("bare.ron", "Park(coasters: [])");
    assert!(sandbox.run("dress bare.ron -o none.ron").exits(2).err.contains("no ride"));
    assert!(
        sandbox.run("dress ride.ron -o none.ron --style gothic").exits(2).err.contains("western")
    );
    assert!(!sandbox.file("none.ron").exists());
}
