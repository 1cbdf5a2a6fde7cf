//! The park file is a source: what is written takes effect, and only what was chosen is written.

use camelback::internals::elements::Blueprint;
use camelback::internals::formats::park_file;
use camelback::internals::track::SegmentKind;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::editor::editing;
use crate::live::run;
use crate::support::*;

pub const RED_ARROW: &str = r#"Park(
    version: 3,
    coasters: [
        (
            name: "Red Arrow",
            rows: [
                Platform(length: 20),
                Lift(height: 33),
                Plunge(slope: 62, to: 4, label: "first drop"),
                Camelback(airtime: -0.5),
                TeardropLoop(g: 3.7, side: Left),
                Segment(elevation: 10, rotation: 0, inclination: 0, length: 12, type: Normal),
                Close(),
            ],
        ),
    ],
)
"#;

impl Sandbox {
    pub fn with_park(text: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write("a.ron", text);
        sandbox
    }

    /// Runs the commands on a park, and saves it.
    #[track_caller]
    pub fn edit(&self, park: &str, script: &str) -> Ran {
        self.run_with(&["edit", park, "-o", park], script, &[]).exits(0)
    }

    /// All that `info` tells of a park's coasters.
    #[track_caller]
    pub fn track(&self, park: &str) -> Value {
        self.run(&format!("info {park} --json")).exits(0).json()["coasters"].take()
    }

    pub fn remove(&self, name: &str) {
        std::fs::remove_file(self.file(name)).unwrap();
    }
}

/// The lines of `new` that are not in `old` at the same place. Both must have as many.
#[track_caller]
fn changed_lines<'a>(old: &str, new: &'a str) -> Vec<&'a str> {
    assert_eq!(old.lines().count(), new.lines().count(), "{old}{new}");
    old.lines()
        .zip(new.lines())
        .filter(|(old, new)| old != new)
        .map(|(_, new)| new.trim())
        .collect()
}

#[test]
fn a_ride_written_by_hand_is_built_as_it_says_on_the_physics_of_a_new_one() {
    let park = parse(RED_ARROW).unwrap();
    let coaster = &park.coasters[0];
    let path = coaster.exact_path().unwrap();
    let ends = Vec::from_iter(coaster.row_spans().map(|(_, span)| path.joint(span.end).position));
    assert_near(ends[0].x, 20.0, 1e-9);
    assert_near(ends[1].y - ends[0].y, 33.0, 0.01);
    assert_near(ends[2].y, 4.0, 0.1);
    assert!(ends[4].z < ends[3].z, "the loop steps to the left");
    assert_eq!(coaster.segment(0).kind, SegmentKind::Platform);
    assert!(path.is_closed());

    let new = editing(Default::default()).park().coasters[0].settings.clone();
    assert_eq!((coaster.settings.train, coaster.settings.shaping), (new.train, new.shaping));
    assert_eq!([new.train.ramp, new.shaping.smoothing, new.shaping.heartline], [0.5, 8.0, 1.1]);
    assert_eq!(park_file::write(&park), RED_ARROW);
}

#[test]
fn a_generated_ride_is_a_page_of_text_and_a_higher_lift_is_one_line_of_it() {
    (1..=6).into_par_iter().for_each(|seed| {
        let sandbox = Sandbox::new();
        sandbox
            .run(&format!("generate --style airtime --length 1000 --seed {seed} -o a.ron"))
            .exits(0);
        let [text, lock] = ["a.ron", "a.ron.lock"].map(|name| sandbox.read(name));
        assert!(text.lines().count() <= 45 && !text.contains("segments"), "{text}");
        sandbox.write("unlocked.ron", &text);
        assert_eq!(sandbox.track("unlocked.ron"), sandbox.track("a.ron"));

        let height = sandbox.track("a.ron")[0]["elements"][0]["with"]["height"].as_f64().unwrap();
        sandbox.edit("a.ron", &format!("goto 2\nchange-element height={height}"));
        assert_eq!([sandbox.read("a.ron"), sandbox.read("a.ron.lock")], [&*text, &*lock]);

        sandbox.edit("a.ron", "goto 2\nchange-element height=+1");
        let raised = sandbox.read("a.ron");
        let changed = changed_lines(&text, &raised);
        assert!(changed.len() == 1 && changed[0].starts_with("Lift("), "{changed:?}");
        let by_hand = text
            .replace(&format!("Lift(height: {height}"), &format!("Lift(height: {}", height + 1.0));
        sandbox.write("by-hand.ron", by_hand);
        assert_eq!(sandbox.track("by-hand.ron"), sandbox.track("a.ron"));
        assert_ne!(sandbox.track("unlocked.ron"), sandbox.track("a.ron"));

        sandbox.edit("a.ron", "goto 2\nchange-element height=-=1");
        assert_eq!([sandbox.read("a.ron"), sandbox.read("a.ron.lock")], [text, lock]);
    });
}

#[test]
fn the_track_is_the_same_on_any_number_of_threads() {
    let sandbox = Sandbox::with_park(RED_ARROW);
    let [one, two, seven] = ["1", "2", "7"].map(|threads| {
        sandbox
            .run_with(&["info", "a.ron", "--json"], "", &[("RAYON_NUM_THREADS", threads)])
            .exits(0)
            .out
    });
    assert!(one == two && two == seven);
}

#[test]
fn what_a_goal_works_out_is_shown_and_is_not_written_into_its_row() {
    let text = "Park(coasters: [(rows: [\nPlatform(length: 20),\nLift(height: 20, goals: (height: 30), free: [\"height\"]),\n])])";
    let sandbox = Sandbox::with_park(text);
    let solved = sandbox.track("a.ron")[0]["elements"][1]["with"]["height"].as_f64().unwrap();
    assert_near(solved, 27.0, 0.03);
    sandbox.edit("a.ron", "raise-coaster 2");
    assert!(
        sandbox.read("a.ron").contains("Lift(height: 20, goals: (height: 32)"),
        "{}",
        sandbox.read("a.ron")
    );
}

#[test]
fn a_label_is_taken_by_goto_and_used_by_findings() {
    let too_low = RED_ARROW.replace("to: 4", "to: 0");
    let sandbox = Sandbox::with_park(&too_low.replace("-0.5", "-0.5, label: \"big hill\""));
    let checked = sandbox.run("check a.ron").exits(1).out;
    let first = checked.lines().next().unwrap();
    assert!(first.starts_with("a.ron:10: ") && first.contains("\"big hill\""), "{checked}");
    assert_eq!(sandbox.run("check a.ron --json").json()["findings"][0]["line"], 10);

    sandbox.write("a.ron", too_low);
    sandbox.edit("a.ron", "goto first drop\nchange-element to=4\ngoto 1\nlabel home");
    assert_eq!(
        sandbox.read("a.ron"),
        RED_ARROW.replace("(length: 20)", "(length: 20, label: \"home\")")
    );
    assert_eq!(
        sandbox.track("a.ron")[0]["labels"][0],
        json!({"label": "home", "segments": [1, 1]})
    );
    for (script, cause) in [("goto frist drop", "first drop"), ("label first drop", "first drop")] {
        let refused = sandbox.run_with(&["edit", "a.ron", "-o", "b.ron"], script, &[]).exits(2).err;
        assert!(refused.contains(cause), "{refused}");
    }
}

#[test]
fn mistakes_are_shown_together_each_with_its_place_its_line_and_its_cause() {
    let text = RED_ARROW
        .replace("height: 33", "height: 4000")
        .replace("slope", "slop")
        .replace("TeardropLoop", "TeardorpLoop");
    let shown = Sandbox::with_park(&text).run("check a.ron").exits(2).err;
    for (line, at, cause) in [
        (8, "4000", "height is 4000, but must be from"),
        (9, "slop", "unknown field `slop`; did you mean `slope`?"),
        (11, "TeardorpLoop", "there is no element `TeardorpLoop`; did you mean `TeardropLoop`?"),
    ] {
        let row = text.lines().nth(line - 1).unwrap();
        let heading = format!("a.ron:{line}:{}: error: {cause}", row.find(at).unwrap() + 1);
        let after = Vec::from_iter(shown.split_once(&heading).expect(&shown).1.lines());
        assert!(after[1].ends_with(row.trim()), "{shown}");
        assert_eq!(after[2].find('^'), after[1].find(at), "{shown}");
    }
}

#[test]
fn a_row_that_contradicts_itself_or_its_place_is_refused() {
    for (good, bad, cause) in [
        ("to: 4,", "to: 4, to: 5,", "`to` is given twice"),
        ("airtime: -0.5", "rise: 2, to: 5", "`rise` and `to` cannot both be given"),
        ("side: Left", "side: Lfet", "did you mean `Left`?"),
        ("Camelback(airtime: -0.5)", "Close()", "must be a coaster's last row"),
        ("Camelback(airtime: -0.5)", "Qqqqqq()", "there are "),
        ("airtime: -0.5", "label: \"First drop\"", "First drop"),
        ("Platform(", "Station(", "did you mean `Platform`?"),
        ("height: 33", "height: 33, speed: 500", "m/s; for another unit"),
        ("airtime: -0.5", "segments: [(length: 9)]", "add `frozen: true`"),
        ("Close()", "Close(segments: [(rotation: 175, length: 9)])", "175"),
        ("Close()", "Custom(name: \"a\", parts: [Lift(label: \"up\")])", "cannot have `label`"),
        ("Close()", "Custom(name: \"a\", parts: [Lift(goals: (x: 9))])", "cannot have `x`"),
        ("rows:", "segments:", "a coaster has `rows`"),
        ("version: 3", "version: 2", "`rows` needs `version: 3`"),
    ] {
        let error = parse(&RED_ARROW.replace(good, bad)).unwrap_err();
        assert!(error.contains(cause), "{bad}: {error}");
    }
    let error = parse(&std::fs::read_to_string(in_project("tests/inputs/conflict.ron")).unwrap());
    assert!(error.unwrap_err().starts_with("test.ron:6:1: this is a git conflict marker"));
}

#[test]
fn what_has_no_effect_is_a_warning_with_its_line() {
    for (good, bad, line, cause) in [
        ("type: Normal", "speed: 9", 12, "has no drive"),
        ("airtime: -0.5", "airtime: -0.5, frozen: true", 10, "has no `segments` for its values"),
        ("version: 3,", "version: 3, scenery: [(object: \"Oak\", at: (9, 90))],", 2, "mean `oak`?"),
    ] {
        let sandbox = Sandbox::with_park(&RED_ARROW.replace(good, bad));
        let warning = sandbox.run("check a.ron --json").json()["warnings"][0].take();
        assert_eq!(warning["line"], line, "{bad}: {warning}");
        assert!(warning["message"].as_str().unwrap().contains(cause), "{warning}");
    }
    let ring = "Segment(rotation: 90, length: 40), ".repeat(4);
    let sandbox = Sandbox::with_park(&format!("Park(coasters: [(rows: [{ring}\nClose()])])"));
    assert!(sandbox.run("check a.ron").err.contains("a.ron:2:1: the track is closed already"));
}

#[test]
fn a_misspelt_vehicle_fails_the_check_at_its_place() {
    let sandbox = Sandbox::with_park(&RED_ARROW.replace("name: \"Red Arrow", "vehicle: \"invertd"));
    let shown = sandbox.run("check a.ron").exits(2).err;
    assert!(shown.starts_with("a.ron:5:22: error: ") && shown.contains("`inverted`?"), "{shown}");
}

#[test]
fn elements_are_sized_for_the_train_where_the_closure_brings_the_platform() {
    let sandbox = Sandbox::with_park(&RED_ARROW.replace("Platform(length: 20),", ""));
    let findings = sandbox.run("check a.ron --json").json()["findings"].take();
    let is_force = |finding: &Value| finding["kind"] == "force" && finding["line"] != 13;
    assert!(!findings.as_array().unwrap().iter().any(is_force), "{findings:#}");
}

#[test]
fn no_parameter_has_the_name_of_a_field_that_every_element_has() {
    let error = parse("Park(coasters: [(rows: [Straight(qqqqqqqq: 0)])])").unwrap_err();
    let all = error.lines().next().unwrap().split_once("there are ").unwrap().1.split(", ");
    let straight = Blueprint::by_name("straight").unwrap();
    let common = Vec::from_iter(all.filter(|field| straight.find_parameter(field).is_none()));
    assert!(common.contains(&"label") && common.contains(&"frozen"), "{common:?}");
    for blueprint in Blueprint::shipped() {
        let mut names =
            blueprint.parameters.iter().map(|parameter| parameter.name().replace('-', "_"));
        assert_eq!(names.find(|name| common.contains(&&**name)), None, "{}", blueprint.name);
    }
}

#[test]
fn every_element_is_one_line_that_builds_what_the_editor_made() {
    Blueprint::shipped().par_iter().for_each(|blueprint| {
        let mut editor = editing(Default::default());
        run(&mut editor, "element lift height=40\nelement plunge to=12");
        if blueprint.name == "switch-back" {
            run(&mut editor, "element switch\nelement spike");
        }
        let before = park_file::write(editor.park()).lines().count();
        run(&mut editor, &format!("element {}", blueprint.name));
        let text = park_file::write(editor.park());
        assert_eq!(text.lines().count(), before + 1, "{text}");
        assert!(parse(&text).unwrap() == *editor.park(), "{text}");
    });
}

#[test]
fn fmt_writes_the_usual_layout_and_check_only_tells() {
    let untidy =
        "Park(coasters:[(rows:[Platform(length:20.0),\n// Up.\nlift(height=100 ft),],name:\"A\")])";
    let tidy = r#"Park(
    version: 3,
    coasters: [
        (
            rows: [
                Platform(length: 20),
                // Up.
                Lift(height: 100 ft),
            ],
            name: "A",
        ),
    ],
)
"#;
    let sandbox = Sandbox::with_park(untidy);
    let track = sandbox.track("a.ron");
    assert!(sandbox.run("fmt --check a.ron").exits(1).out.contains("a.ron"));
    assert_eq!(
        (sandbox.read("a.ron"), sandbox.list("")),
        (untidy.into(), vec!["a.ron".into(), "ride.ron".into()])
    );
    assert_eq!(sandbox.run_with(&["fmt", "-"], untidy, &[]).exits(0).out, tidy);
    sandbox.write("broken.ron", "Park(coasters: 7)");
    sandbox.run("fmt broken.ron a.ron").exits(2);
    assert_eq!([sandbox.read("a.ron"), sandbox.read("broken.ron")], [tidy, "Park(coasters: 7)"]);
    assert_eq!(sandbox.track("a.ron"), track);
    assert_eq!(sandbox.run("fmt --check a.ron").exits(0).out, "");
}

#[test]
fn info_lists_the_scenery_and_the_shots() {
    let extra = "scenery: [(object: \"oak\", at: (40, 60), scale: 2)], shots: [(name: \"plan\", view: Top)], coasters";
    let info = Sandbox::with_park(&RED_ARROW.replace("coasters", extra))
        .run("info a.ron --json")
        .exits(0)
        .json();
    let [oak, plan] = [&info["scenery"][0], &info["shots"][0]];
    assert_eq!(
        [&oak["object"], &oak["at"], &oak["scale"]],
        [&json!("oak"), &json!([40.0, 60.0]), &json!(2.0)]
    );
    assert_eq!([&plan["name"], &plan["view"]], ["plan", "Top"]);
}

#[test]
fn the_examples_are_tidy_sources_on_the_default_physics() {
    let files = example_files();
    assert_eq!(files.len(), 11);
    files.par_iter().for_each(|file| {
        let text = std::fs::read_to_string(file).unwrap();
        assert!(park_file::format(&parse(&text).unwrap()) == text, "{file:?}");
        let old_ways = ["segments:", "ramp:", "max_force: 10000", "smoothing: 0", "heartline:"];
        assert_eq!(old_ways.iter().find(|field| text.contains(**field)), None, "{file:?}");
    });
}
