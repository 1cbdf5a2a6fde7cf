use serde_json::json;

use crate::support::*;

#[test]
fn info_gives_the_pinned_json() {
    let park =
        "Park(coasters: [(name: \"A\", segments: [(length: 20, type: Platform)]), (segments: [])])";
    let found = Sandbox::new().run_with(&["info", "-", "--json"], park, &[]).exits(0).json();
    let expected = json!({
        "name": "A", "length": 20.0, "closed": false, "elements": [],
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
        ("render typo.ron -o a.png", "typo.ron:2: unknown field `lenght`; did you mean `length`?"),
        ("info noise.bin", "noise.bin:1: this is"),
        ("info .", "this is a folder"),
        ("render ride.ron -o a.png --size 0x100", "from 1 to"),
        ("render ride.ron -o a.png --size 100000x100", "limit of 8192"),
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
