use serde_json::json;

use camelback::internals::park::{Shot, View};
use camelback::internals::render::Size;

use crate::support::*;

#[test]
fn info_gives_the_pinned_json() {
    let park =
        "Park(coasters: [(name: \"A\", segments: [(length: 20, type: Platform)]), (segments: [])])";
    let found = Sandbox::new().run_with(&["info", "-", "--json"], park, &[]).exits(0).json();
    let expected = json!({
        "name": "A", "length": 20.0, "closed": false, "elements": [], "labels": [], "pins": [],
        "bounds": {"min": [0.0, 1.0, 0.0], "max": [20.0, 1.0, 0.0]},
        "segments": [{
            "elevation": 0.0, "rotation": 0.0, "inclination": 0.0, "length": 20.0, "type": "Platform",
            "end": {"position": [20.0, 1.0, 0.0], "front": [1.0, 0.0, 0.0], "up": [0.0, 1.0, 0.0]},
        }],
    });
    assert_eq!(found["coasters"][0], expected);
    assert_eq!(found["coasters"][1]["length"], 0.0);
}

#[test]
fn the_example_is_closed() {
    assert_eq!(Sandbox::new().run("info ride.ron --json").json()["coasters"][0]["closed"], true);
}

#[test]
fn render_writes_the_size_asked_for_and_prints_nothing() {
    let sandbox = Sandbox::new();
    let ran = sandbox.run("render ride.ron -o a.png --size 321x123 --view side").exits(0);
    assert_eq!((ran.out.as_str(), ran.err.as_str()), ("", ""));
    assert_eq!(image::image_dimensions(sandbox.file("a.png")).unwrap(), (321, 123));
}

#[test]
fn import_prints_the_count_and_the_error_and_writes_a_park() {
    let sandbox = Sandbox::new();
    let line = path(origin(), &segments(&[[0., 90., 0., 30.]]));
    sandbox.write("bend.csv", crate::import::spline(&crate::import::sampled(&line, 0.5)));
    let ran = sandbox.run("import bend.csv -o -").exits(0);
    assert!(ran.err.contains("Fitted 1 segment; the worst error is 0 cm and 0°"), "{}", ran.err);
    assert_near(parse(&ran.out).unwrap().coasters[0].segment(0).rotation, 90.0, 1e-3);
    assert!(sandbox.run("import bend.csv -o bend.csv").exits(2).err.contains("the input too"));
}

#[test]
fn bad_input_exits_2_with_its_cause_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.ron", "");
    sandbox.write("typo.ron", "Park(coasters: [(segments: [\n(lenght: 3)])])");
    sandbox.write("noise.bin", [0xff, 0, 7, 200, 13]);
    let cases = [
        ("render missing.ron -o a.png", "missing.ron: there is no such file"),
        ("missing.ron", "missing.ron: there is no such file"),
        ("render empty.ron -o a.png", "empty.ron: the file is empty"),
        (
            "render typo.ron -o a.png",
            "typo.ron:2:2: error: unknown field `lenght`; did you mean `length`?",
        ),
        ("info noise.bin", "noise.bin:1: this is"),
        ("info .", "this is a folder"),
        ("render ride.ron -o a.png --size 0x100", "from 1 to"),
        ("render ride.ron -o a.png --size 100000x100", "limit of 32768"),
        ("render ride.ron -o nowhere/a.png --size 8x8", "nowhere/a.png: its folder does not exist"),
        ("import ride.ron -o a.png --tolerance NaN", "the tolerance is NaN"),
        ("ride.ron", "needs a terminal"),
    ];
    for (line, cause) in cases {
        let ran = sandbox.run(line).exits(2);
        assert!(ran.err.contains(cause) && ran.out.is_empty(), "{line}: {}", ran.err);
        assert!(!sandbox.file("a.png").exists());
    }
}

#[test]
fn with_no_driver_only_an_order_for_wgpu_fails() {
    let sandbox = Sandbox::new();
    let render = |backend| {
        sandbox.run_with(
            &["render", "ride.ron", "--size", "99x66", "-o", "-", "--backend", backend],
            "",
            &NO_DRIVER,
        )
    };
    assert!(render("wgpu").exits(2).err.contains("--backend cpu"));
    let auto = render("auto").exits(0);
    assert!(auto.err.is_empty() && auto.bytes == render("cpu").exits(0).bytes);
    let doctor = sandbox.run_with(&["doctor"], "", &NO_DRIVER).exits(0).out;
    assert!(doctor.contains("built-in") && doctor.contains("no driver"), "{doctor}");
}

#[test]
fn a_driver_that_draws_nothing_is_never_trusted() {
    use camelback::internals::render::{CpuBackend, Picture, draws_correctly};
    let drawn = |has_track: bool| {
        draws_correctly(|scene, camera, size| {
            let mut scene = scene.clone();
            scene.batches.retain(|_| has_track);
            Ok(CpuBackend::default().draw(&scene, camera, size, &Default::default()))
        })
    };
    let blank = draws_correctly(|_, _, size| Ok(Picture::new(size.width, size.height)));
    assert_eq!([drawn(true), drawn(false), blank], [Ok(true), Ok(false), Ok(false)]);

    let sandbox = Sandbox::new();
    let softpipe = [NO_DRIVER[0], ("GALLIUM_DRIVER", "softpipe")];
    let render = |backend| {
        let line = ["render", "ride.ron", "--size", "99x66", "-o", "-", "--backend", backend];
        sandbox.run_with(&line, "", &softpipe)
    };
    let by_wgpu = render("wgpu");
    let by_cpu = render("cpu").exits(0);
    // Whether this machine's Mesa has softpipe, and what that draws, is not ours to say.
    if by_wgpu.bytes.is_empty() {
        assert!(by_wgpu.exits(2).err.contains("--backend cpu"));
    } else {
        let [a, b] = [by_wgpu, by_cpu].map(|ran| image::load_from_memory(&ran.bytes).unwrap());
        let pairs = a.to_rgba8().into_raw().into_iter().zip(b.to_rgba8().into_raw());
        assert!(pairs.filter(|(a, b)| a.abs_diff(*b) > 24).count() < 99 * 66 / 10);
    }
}

#[test]
fn a_bump_is_all_the_ground_that_a_cut_out_has() {
    let sandbox = Sandbox::new();
    sandbox
        .run_with(
            &["edit", "ride.ron", "-o", "bump.ron"],
            "point 30 -20\nbrush 5\nraise-ground",
            &[],
        )
        .exits(0);
    let covered = |park: &str| {
        let png = sandbox.run(&format!("render {park} --transparent --size 320x180 -o -")).exits(0);
        let picture = image::load_from_memory(&png.bytes).unwrap().to_rgba8();
        picture.pixels().filter(|pixel| pixel.0[3] > 0).count()
    };
    let more = covered("bump.ron") - covered("ride.ron");
    assert!((1..320 * 180 / 20).contains(&more), "{more}");
}

#[test]
fn a_plan_has_all_the_scenery_in_it() {
    let sandbox = Sandbox::new();
    let script = "place tower 40 450\nplace oak -300 -310";
    sandbox.run_with(&["edit", "ride.ron", "-o", "far.ron"], script, &[]).exits(0);
    let park = load(&sandbox.file("far.ron"));
    let size = Size::new(320, 180);
    let (camera, _) = photo(&park, Shot { view: View::Top, ..Shot::default() }, size).camera();
    for prop in park.scenery.iter() {
        assert!(
            camera.try_project(prop.position(&park).as_vec3(), size).is_some(),
            "{}",
            prop.object
        );
    }
}

#[test]
fn a_terrain_ride_is_built_among_the_hills_that_are_there() {
    let sandbox = Sandbox::new();
    sandbox.run_with(&["edit", "-o", "hills.ron"], "hills 3 60", &[]).exits(0);
    for seed in 1..=3 {
        let line = format!("generate --style terrain --seed {seed} --into hills.ron -o -");
        let park = parse(&sandbox.run(&line).exits(0).out).unwrap();
        let path = park.coasters.last().unwrap().path().unwrap();
        // The terrain reaches 256 m from its middle, and is level near its edge.
        let [low, high] = park.terrain.as_ref().unwrap().corners();
        let from_the_middle = |at: glam::DVec3| {
            (glam::DVec2::new(at.x, at.z) - low.midpoint(high)).abs().max_element()
        };
        assert!(from_the_middle(path.start().position) < 130.0, "{seed}");
        assert!(
            (0..path.length() as u32).all(|at| from_the_middle(path.position(at.into())) < 256.0)
        );
    }
}

#[test]
fn a_file_that_cannot_be_checked_is_in_the_json() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.ron", "Park(\ncosters: [])");
    let found = sandbox.run("check missing.ron ride.ron bad.ron --json").exits(2).json();
    let errors = found["errors"].as_array().unwrap();
    assert!(errors.len() == 2 && errors[0]["file"] == "missing.ron" && errors[1]["line"] == 2);
    assert!(errors[1]["message"].as_str().unwrap().contains("`coasters`"));
    assert_eq!(sandbox.run("check ride.ron --json").json()["errors"], serde_json::json!([]));
}

#[test]
fn the_help_has_every_part_of_a_name_pattern() {
    for line in ["render --help", "render -h", "man", "completions zsh"] {
        let help = Sandbox::new().run(line).exits(0).out;
        assert!(help.contains("{n}") && !help.contains('\x1b'), "{line}");
    }
}
