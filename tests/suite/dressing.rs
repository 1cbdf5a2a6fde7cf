//! `dress`, and whole generated parks.

use std::collections::{BTreeMap, BTreeSet};

use camelback::internals::assets::{BuildingStyle, Object};
use camelback::internals::check::FindingKind;
use camelback::internals::dress::{DressRequest, dress};
use camelback::internals::formats::park_file;
use camelback::internals::generate::{Grammar, generate_park};
use camelback::internals::park::{
    Coaster, FeatureKind, GroundsPlan, Obstacles, Park, RideRequest, Shot,
};
use camelback::internals::photo::{PhotoRequest, Renderer};
use camelback::internals::render::{Backend, Size};
use camelback::internals::structure::ClearGround;
use glam::{DVec2, DVec3, Vec3Swizzles};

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
    let on_one_thread =
        rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| generated(3, 1));
    assert!(generated(3, 1) == on_one_thread && generated(3, 1).grounds != generated(4, 1).grounds);
}

#[test]
fn dressing_an_example_keeps_all_that_it_has_and_adds_no_finding() {
    for file in example_files() {
        let park = load(&file);
        let what = file.display().to_string();
        let dressed = dress(&park, REQUEST).unwrap().park;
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
    run(&mut editor, "dress 3 castle");
    let gate = editor
        .park()
        .scenery
        .iter()
        .find(|prop| prop.object == "entrance")
        .map(|gate| DVec2::from(gate.at))
        .unwrap();
    let [low, high] = [gate - 40.0, gate + 40.0];
    run(
        &mut editor,
        &format!("undo; keep-out {},{} {},{}; dress 3 castle", low.x, low.y, high.x, high.y),
    );
    let first = editor.park().clone();
    assert!(
        first
            .scenery
            .iter()
            .all(|prop| prop.appearance.style.is_none_or(|style| style == BuildingStyle::Castle))
    );
    let plan = GroundsPlan::new(&first.grounds, &first.terrain);
    let paved = plan.profiles.iter().flatten().map(|point| point.position.xz());
    assert!(
        paved
            .chain(first.scenery.iter().map(|prop| prop.at.into()))
            .all(|place| place.clamp(low, high) != place)
    );
    assert!(run(&mut editor, "dress seed=9").starts_with("Nothing") && *editor.park() == first);
    run(&mut editor, "add-coaster Newcomer; move-coaster 420 0; dress");
    assert_is_whole(editor.park(), "with a second ride");
    assert_eq!(count(editor.park(), "big-wheel"), 1);
}

#[test]
fn what_the_user_laid_is_joined_up() {
    for own in ["place entrance 0 300", "queue 3,-7 3,-20", "dress; erase FIRST_PATH"] {
        let mut editor = editing(Park::default().with_coaster(0, Coaster::starter()));
        for line in own.split("; ") {
            let path = editor
                .park()
                .grounds
                .iter()
                .filter(|feature| feature.kind() == FeatureKind::Path)
                .nth(1);
            let middle = path.map(|path| path.line()[path.line().len() / 2]).unwrap_or_default();
            run(
                &mut editor,
                &line.replace("FIRST_PATH", &format!("{:.1},{:.1}", middle.x, middle.y)),
            );
        }
        run(&mut editor, "path 900,900 910,900; place oak 3000 3000");
        assert_eq!(kinds(editor.park()), [FindingKind::Access], "{own}");
        run(&mut editor, "dress");
        assert_eq!(kinds(editor.park()), [], "{own}");
    }
}

#[test]
fn what_has_no_room_is_named() {
    for cramped in [
        "pond -480,-480 480,480 round=off",
        "move-coaster 0 -99975; place entrance -200 -99975; keep-out -999,-99999 999,-99000",
    ] {
        let message = run(
            &mut editing(Park::default().with_coaster(0, Coaster::starter())),
            &format!("{cramped}; dress"),
        );
        assert!(
            message.contains("no clear, level ground") && message.contains("carousel"),
            "{message}"
        );
    }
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

#[test]
fn no_tree_or_building_changes_its_mesh_while_a_camera_circles_a_park() {
    let park = generate_park(
        &RideRequest::default(),
        &Grammar::shipped("mixed").unwrap(),
        5,
        &Default::default(),
    )
    .unwrap();
    let request = photo(&park, Shot::default(), Size::new(1280, 720));
    let mut renderer = Renderer::new(Backend::Cpu);
    let mut meshes = BTreeMap::new();
    for heading in (0..360).step_by(20) {
        let shot = Shot { heading: Some(heading.into()), ..Shot::default() };
        let (scene, camera) = renderer.prepare_scene(&PhotoRequest { shot, ..request.clone() });
        for batch in scene.batches.iter().filter(|batch| {
            &*batch.name != "path" && park.library.find::<Object>(&batch.name).is_ok()
        }) {
            for foot in batch.instances.iter().map(|instance| instance.placement().translation) {
                let in_picture =
                    camera.view_projection(1280.0 / 720.0).project_point3(foot.into()).truncate();
                if in_picture.abs().max_element() < 1.0 && foot != glam::Vec3A::ZERO {
                    meshes
                        .entry((batch.name.clone(), foot.to_array().map(f32::to_bits)))
                        .or_insert_with(BTreeSet::new)
                        .insert(batch.mesh.triangles.len());
                }
            }
        }
    }
    // A flat ride has several meshes in one place.
    meshes.retain(|(name, _), _| park.library.find::<Object>(name).unwrap().moving.is_empty());
    assert!(meshes.len() > 1000);
    assert_eq!(meshes.values().filter(|counts| counts.len() > 1).count(), 0, "of {}", meshes.len());
}
