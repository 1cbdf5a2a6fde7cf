//! Whatever is ignored, cut or guessed is said, and what cannot be meant is refused.

use camelback::internals::files::{Source, folders};
use camelback::internals::formats::read_recording;
use camelback::internals::input::Key;

use crate::support::*;

#[track_caller]
fn says(sandbox: &Sandbox, line: &str, code: i32, words: &str) {
    let said = sandbox.shell(&format!("camelback {line}")).exits(code).err;
    assert!(said.contains(words), "{line}: {said}");
}

#[test]
fn a_flag_that_does_nothing_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("points.csv", "0,5,0\n30,5,0\n60,9,10\n90,5,30\n");
    for (line, flag) in [
        ("export ride.ron --segments 1-3 -o a.csv --scale 50", "--scale"),
        ("export ride.ron -o a.svg --spacing 2", "--spacing"),
        ("export ride.ron -o a.svg --at-joins", "--at-joins"),
        ("import a.csv -o a.ron --up z", "--up"),
        ("import ride.ron -o a.ron --close", "--close"),
        ("render ride.ron --size 20x20 --film ride --frames 1 --time 9 -o a.gif", "--time"),
        ("render ride.ron --size 20x20 --film ride --frames 1 --name a -o frames", "--name"),
    ] {
        says(&sandbox, line, 0, &format!("{flag} does nothing"));
    }
    assert!(
        !sandbox
            .run("import points.csv --up y --scale 2 --curve b-spline -o a.ron")
            .exits(0)
            .err
            .contains("does nothing")
    );
    says(&sandbox, "render ride.ron --size 30x20 --view panorama -o a.png", 0, "2:1");
    says(&sandbox, "render ride.ron --size 200x99 --title 过山车 -o a.png", 0, "no font has");
}

#[test]
fn a_number_that_could_be_two_or_has_the_wrong_unit_is_refused() {
    let sandbox = Sandbox::new();
    says(&sandbox, "generate --length 1,000 -o a.ron", 2, "write 1000 or 1.000");
    sandbox.run("simulate ride.ron --wind 0,125").exits(0);
    for line in [
        "set-coaster heading 10km/h",
        "set-coaster x 90°",
        "set speed 30ft",
        "set length 20s",
        "set elevation 3m",
        "element helix angle=400m",
    ] {
        says(&sandbox, &format!("edit -c '{line}' -o a.ron"), 2, "is not one of its units");
    }
}

#[test]
fn a_count_that_is_cut_says_so() {
    let sandbox = Sandbox::new();
    says(&sandbox, "edit -c 'split 500' -o a.ron", 0, "cut to 100");
    assert_eq!(load(&sandbox.file("a.ron")).coasters[0].segment_count(), 100);
}

#[test]
fn no_output_takes_the_place_of_a_park_or_is_skipped() {
    let sandbox = Sandbox::new();
    let park = sandbox.read("ride.ron");
    sandbox.write("park.png", &park);
    says(&sandbox, "render park.png --contact-sheet park.png", 2, "the input too");
    says(&sandbox, "render park.png --film turntable --frames 1 -o park.png", 2, "the input too");
    says(&sandbox, "edit -c 'save-and-quit ride.ron' -o a.ron", 2, "would have to ask");
    assert!(sandbox.read("park.png") == park && sandbox.read("ride.ron") == park);
}

#[test]
fn a_dwell_is_for_a_platform_and_paint_that_spreads_says_so() {
    let sandbox = Sandbox::new();
    let lift = "edit -c 'element lift' -c 'goto 3' -c 'set dwell 45' -o a.ron";
    says(&sandbox, lift, 2, "only a Platform has a dwell");
    let door = "edit -c 'model m' -c box -c 'arch face=front' -c 'paint red' -o a.ron";
    says(&sandbox, door, 0, "Painted the whole layer");
}

#[test]
fn a_pick_that_names_no_one_place_is_refused() {
    let sandbox = Sandbox::new();
    let line = |pick: &str| format!("edit -c 'model m' -c box -c 'chamfer 0.2 {pick}' -o a.ron");
    for pick in
        [r"edge=a\b@0,1,1", r"face=top-\@0,1,1", "edge=top-top-top-bottom", "edge=top-bottom"]
    {
        says(&sandbox, &line(pick), 2, "names no place");
    }
    says(&sandbox, &line("face=top edge=bottom-left"), 2, "one face, edge or vertex");
}

#[test]
fn slips_in_files_are_told() {
    let sandbox = Sandbox::new();
    let element = |fields: &str| {
        format!("Park(coasters: [(segments: [(length: 9, element: (segments: 1, {fields}))])])")
    };
    sandbox.write("a.ron", element("name: \"banked-trun\", with: {\"angle\": 9}"));
    says(&sandbox, "info a.ron", 0, "did you mean `banked-turn`");
    sandbox.write("a.ron", element("name: \"mine\", parts: [(length: NaN)]"));
    says(&sandbox, "info a.ron", 2, "length is NaN");
    sandbox.write("a.ron", "Park(coasters: [(\nentry_speed: 900,\nsegments: [])])");
    says(&sandbox, "info a.ron", 2, "a.ron:2:14: error: entry_speed");
    sandbox.write("a.csv", "coaster,length,type\n1,9,\n2,9,\n1,9,\n");
    says(&sandbox, "import a.csv -o b.ron", 0, "coaster 1 are not together");
    sandbox.write(".config/camelback/themes/day.ron", "Theme(grass: 7)");
    says(&sandbox, "render ride.ron --size 20x20 -o a.png", 0, "day.ron:1");
}

#[test]
fn a_rule_that_cannot_do_what_it_says_is_warned_of() {
    for (rule, words) in [
        ("element: \"force-curve\", weight: 1", "never used"),
        ("element: \"lift\", weight: -1", "never used"),
        ("element: \"camelback\", weight: 1, with: {\"to\": Between(2, 3)}", "`to` is ignored"),
        ("element: \"lift\", weight: 1, with: {\"turn\": OneOf([])}", "nothing in it"),
    ] {
        let text = format!(
            "(length: (300, 400), height: (9, 12), inversions: (0, 0), intensity: 0.5, footprint: (1, 1), rules: [({rule})])"
        );
        let grammar =
            camelback::internals::generate::Grammar::parse(&Source::new("a.ron", text)).unwrap();
        assert!(grammar.warnings[0].cause.contains(words), "{rule}");
    }
}

#[test]
fn a_recording_is_read_in_the_units_of_its_header() {
    let read = |text: &str| read_recording(&Source::new("a.csv", text)).unwrap().0.samples;
    let (time, [vertical, ..]) = read("time (ms),vertical (m/s2)\n0,0\n500,19.6133\n")[1];
    assert_near(time, 0.5, 1e-12);
    assert_near(vertical.unwrap(), 2.0, 1e-9);
    assert_eq!(read("Time (s),Vertical (g)\n0,0\n1,2.5\n"), read("Time,Vertical\n0,0\n1,2.5\n"));
}

#[test]
fn a_key_of_endless_modifiers_is_no_key() {
    assert!(format!("{}x", "alt-".repeat(500_000)).parse::<Key>().is_err());
    assert!("ctrl-alt-shift-backspace".parse::<Key>().is_ok());
}

#[test]
fn a_camera_at_its_own_target_can_still_be_moved() {
    let line = "edit -c 'eye 0 10 0' -c 'target 0 10 0' -c approach -c orbit-left -c 'keep-shot a' -o a.ron";
    Sandbox::new().shell(&format!("camelback {line}")).exits(0);
}

#[test]
fn a_test_in_this_process_has_no_home() {
    assert_eq!((folders::config_path("themes"), folders::state_path("recent")), (None, None));
}
