//! That an imported line rides as it did, and what is inferred about it.

use camelback::internals::park::Park;
use camelback::internals::track::{CentreLine, SegmentKind};
use rayon::prelude::*;

use crate::import::{points, sampled, spline};
use crate::support::*;

/// The first coaster's rows of `simulate --csv`.
pub struct Ride {
    names: Vec<String>,
    rows: Vec<Vec<f64>>,
}

impl Ride {
    pub fn of(sandbox: &Sandbox, arguments: &str) -> Self {
        let ran = sandbox.run(&format!("simulate {arguments} --csv"));
        let mut lines = ran.out.lines().map(|line| line.split(','));
        let names = lines.next().expect(&ran.err).map(str::to_owned).collect();
        let rows = lines.map(|cells| Vec::from_iter(cells.map(|own| own.parse().unwrap_or(0.0))));
        Self { names, rows: rows.filter(|row| row[0] == 1.0).collect() }
    }

    fn column(&self, name: &str) -> Vec<f64> {
        let index = self.names.iter().position(|own| own == name).unwrap();
        self.rows.iter().map(|row| row[index]).collect()
    }

    /// The least and the greatest in any car.
    fn vertical(&self) -> [f64; 2] {
        let all = ["front", "middle", "back"]
            .map(|car| self.column(&format!("{car}_vertical_g")))
            .concat();
        [f64::min, f64::max].map(|pick| all.iter().copied().reduce(pick).unwrap())
    }

    /// The root mean square.
    pub fn sideways_jerk(&self) -> f64 {
        let times = self.column("time");
        let forces = self.column("middle_lateral_g");
        let steps = times.array_windows().zip(forces.array_windows());
        let sum: f64 =
            steps.map(|([from, to], [a, b])| (b - a).powi(2) / (to - from).max(1e-6)).sum();
        (sum / times[times.len() - 1]).sqrt()
    }
}

fn with_inputs() -> Sandbox {
    let sandbox = Sandbox::new();
    for file in std::fs::read_dir(in_project("tests/inputs"))
        .unwrap()
        .map(Result::unwrap)
        .filter(|file| file.path().is_file())
    {
        sandbox.write(&file.file_name().to_string_lossy(), std::fs::read(file.path()).unwrap());
    }
    sandbox
}

pub fn imported(sandbox: &Sandbox, arguments: &str) -> (Park, CentreLine, String) {
    let ran = sandbox.run(&format!("import {arguments} -o -")).exits(0);
    sandbox.write("imported.ron", &ran.out);
    let park = parse(&ran.out).unwrap();
    let line = park.coasters[0].path().unwrap();
    (park, line, ran.err)
}

pub fn metres_of(park: &Park, kind: SegmentKind) -> f64 {
    park.coasters[0].segments().filter(|own| own.kind == kind).map(|own| own.length).sum()
}

#[test]
fn each_example_comes_back_within_three_tenths_of_a_g_and_with_no_force_finding() {
    let is_one_line =
        |save: &&std::path::PathBuf| load(save).paths().unwrap()[0].sections().len() == 1;
    example_files().par_iter().filter(is_one_line).for_each(|save| {
        let sandbox = Sandbox::new();
        sandbox.write("own.ron", std::fs::read(save).unwrap());
        let before = Ride::of(&sandbox, "own.ron").vertical();
        for (format, line) in [("csv", "heartline"), ("nl2elem", "heartline"), ("csv", "rails")] {
            sandbox
                .run(&format!("export own.ron --coaster 1 --line {line} -o out.{format}"))
                .exits(0);
            imported(&sandbox, &format!("out.{format}"));
            let after = Ride::of(&sandbox, "imported.ron").vertical();
            let findings = sandbox.run("check imported.ron").out;
            let what =
                format!("{save:?}, {format}, {line}: {before:?} became {after:?}. {findings}");
            assert!(
                (after[0] - before[0]).abs() < 0.3 && (after[1] - before[1]).abs() < 0.3,
                "{what}"
            );
            assert!(!findings.contains("(force)"), "{what}");
        }
    });
}

#[test]
fn the_heartline_is_told_from_the_rails_by_a_roll() {
    let sandbox = with_inputs();
    let original = load(&sandbox.file("roll.ron")).coasters[0].path().unwrap();
    let [least, greatest] = Ride::of(&sandbox, "roll.ron").vertical();
    for (line, said) in [("heartline", "taken for the heartline"), ("rails", "taken for the rails")]
    {
        let text =
            sandbox.run(&format!("export roll.ron --line {line} --format csv -o -")).exits(0).out;
        sandbox.write("bare.csv", &text);
        let (_, back, told) = imported(&sandbox, "bare.csv");
        assert!(told.contains(said), "{told}");
        for step in 0..original.length() as usize {
            let [ours, theirs] = [&back, &original].map(|own| own.rail_frame(step as f64).position);
            assert!(ours.distance(theirs) < 0.15, "{line} at {step} m");
        }
        let found = Ride::of(&sandbox, "imported.ron").vertical();
        assert_near(found[0], least, 0.3);
        assert_near(found[1], greatest, 0.3);
    }
    let (park, _, told) = imported(&sandbox, "bare.csv --heartline -1.5");
    assert!(told.contains("1.5 m under the rails"), "{told}");
    assert_eq!(park.coasters[0].settings.vehicle.as_deref(), Some("inverted"));
}

#[test]
fn the_error_that_is_reported_of_rails_is_the_rails_own() {
    let sandbox = with_inputs();
    sandbox.run("export roll.ron --line rails -o rails.csv").exits(0);
    let (_, back, told) = imported(&sandbox, "rails.csv");
    let rails: Vec<_> = (0..(back.length() * 500.0) as usize)
        .map(|step| back.rail_frame(step as f64 / 500.0).position)
        .collect();
    let gap =
        |point: glam::DVec3| rails.iter().map(|own| own.distance(point)).fold(f64::MAX, f64::min);
    let all = points(&sandbox.read("rails.csv"));
    let worst = all[1..all.len() - 1].iter().map(|own| gap(own.position)).fold(0.0, f64::max);
    let reported: f64 =
        told.split("error is ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    assert!(back.heartline() > 1.0 && worst <= 0.05);
    assert_near(reported, 100.0 * worst, 0.2);
}

#[test]
fn an_eased_turn_stays_eased() {
    let sandbox = with_inputs();
    sandbox.run("export eased-turn.ron -o turn.csv").exits(0);
    let ride = Ride::of(&sandbox, "turn.csv --entry-speed 20");
    for axis in ["middle_vertical_g", "middle_lateral_g"] {
        assert!(ride.column(axis).array_windows().all(|[a, b]| (b - a).abs() < 0.12), "{axis}");
    }
}

#[test]
fn a_loose_stretch_gets_no_platform() {
    let sandbox = with_inputs();
    for name in ["starts-on-drop.csv", "hill-at-speed.csv", "level-300.nl2elem"] {
        let (park, _, told) = imported(&sandbox, name);
        assert!(
            metres_of(&park, SegmentKind::Platform) == 0.0 && told.contains("enters it at"),
            "{name}: {told}"
        );
        assert!(!sandbox.run("check imported.ron").out.contains("(stall)"), "{name}");
    }
    let ride = Ride::of(&sandbox, "hill-at-speed.csv --entry-speed 22");
    assert_near(*ride.column("time").last().unwrap(), 6.0, 0.3);
    assert!(ride.vertical()[0] < -0.1);
}

#[test]
fn a_circuit_gets_its_platform_on_the_level_wherever_its_rows_begin() {
    let sandbox = Sandbox::new();
    let original = example().coasters[0].path().unwrap();
    let mut frames = sampled(&original, 0.5);
    let third = frames.len() / 3;
    frames.rotate_left(third);
    sandbox.write("turned.csv", spline(&frames));
    let (park, line, _) = imported(&sandbox, "turned.csv");
    assert!(line.is_closed() && (10.0..25.0).contains(&metres_of(&park, SegmentKind::Platform)));
    assert!(
        line.start().up.y > 0.99
            && line.start().position.distance(original.start().position) < 40.0
    );
    assert!(!sandbox.run("check imported.ron").out.contains("(stall)"));
    let (bare, ..) = imported(&sandbox, "turned.csv --no-drives");
    assert!(bare.coasters[0].segments().all(|own| own.kind == SegmentKind::Normal));
}

#[test]
fn the_axis_of_heights_is_guessed_aloud_or_given() {
    let sandbox = with_inputs();
    let (_, level, told) = imported(&sandbox, "flat-z-up.txt");
    assert!(level.bounds().size().y < 0.2 && told.contains("Z is guessed"), "{told}");
    assert!(imported(&sandbox, "flat-z-up.txt --up y").1.bounds().size().y > 25.0);
    assert_eq!(
        imported(&sandbox, "no-count.sp").0.coasters[0].rows,
        imported(&sandbox, "with-count.sp").0.coasters[0].rows
    );
}

#[test]
fn the_list_of_drives_says_where_each_is_and_is_not_used_for_another_line() {
    let sandbox = Sandbox::new();
    sandbox.run("export ride.ron -o out.csv").exits(0);
    let park = example();
    let list = sandbox.read("out.csv.drives.txt");
    let first = park.coasters[0].segments().position(|own| own.kind == SegmentKind::Lift).unwrap();
    let from: f64 =
        list.split("Lift, from: ").nth(1).unwrap().split(',').next().unwrap().parse().unwrap();
    assert_near(from, park.coasters[0].path().unwrap().span(first).start, 0.05);
    assert_near(
        metres_of(&imported(&sandbox, "out.csv").0, SegmentKind::Brake),
        metres_of(&park, SegmentKind::Brake),
        2.0,
    );
    sandbox.write("out.csv", sandbox.run("export ride.ron --segments 2-9 --format csv -o -").out);
    assert!(imported(&sandbox, "out.csv").2.contains("was not used"));
}

#[test]
fn a_generator_save_gets_brakes_and_walls_that_meet() {
    let sandbox = with_inputs();
    let (oval, _, told) = imported(&sandbox, "oval.bytes");
    assert!(
        told.contains("brakes were added") && metres_of(&oval, SegmentKind::Brake) > 0.0,
        "{told}"
    );
    sandbox.run("check imported.ron").exits(0);
    assert_eq!(imported(&sandbox, "version-0.bytes").0.coasters[0].rows, oval.coasters[0].rows);
    let (walls, ..) = imported(&sandbox, "walls.bytes");
    let [first, second] = [0, 1].map(|own| &walls.scenery[own]);
    let step = glam::DVec2::from(second.at) - glam::DVec2::from(first.at);
    // Our wall is 8 m along its own x.
    assert_near(
        step.dot(glam::DVec2::from_angle(first.heading.to_radians())).abs(),
        8.0 * first.scale,
        0.01,
    );
}

#[test]
#[cfg_attr(not(samples), ignore = "needs CAMELBACK_SAMPLES")]
fn each_closed_generator_sample_completes_a_lap_or_says_why_not() {
    let sandbox = Sandbox::new();
    for file in std::fs::read_dir(sample("rcg-saves")).unwrap().map(|own| own.unwrap().path()) {
        sandbox.write("save", std::fs::read(&file).unwrap());
        let (_, line, told) = imported(&sandbox, "save");
        let stalls = sandbox.run("check imported.ron").out.contains("(stall)");
        assert!(
            !line.is_closed() || stalls == told.contains("does not finish"),
            "{file:?}: {told}"
        );
    }
}

#[test]
fn what_cannot_be_read_is_named_with_what_to_do() {
    let sandbox = with_inputs();
    sandbox.write("plan", "<?xml version=\"1.0\"?>\n<svg></svg>");
    sandbox.write("ride.td6", [52, 0, 200, 7]);
    sandbox.write("phone.csv", "Time,Lateral,Vertical,Longitudinal\n0,0,1,0\n0.02,0,1,0\n");
    for (file, name) in [
        ("stub.fvd", "FVD++"),
        ("stub.nltrack", "NoLimits 1 track"),
        ("stub.nlelem", "NoLimits 1 element"),
        ("plan", "SVG"),
        ("ride.td6", "Tycoon"),
        ("phone.csv", "--compare"),
    ] {
        assert!(sandbox.run(&format!("import {file} -o -")).exits(2).err.contains(name), "{file}");
    }
}

#[test]
fn a_recording_is_laid_where_it_fits() {
    let sandbox = Sandbox::new();
    let ride = Ride::of(&sandbox, "ride.ron");
    let [times, vertical, lateral] =
        ["time", "middle_vertical_g", "middle_lateral_g"].map(|own| ride.column(own));
    let waiting: String = (0..70).map(|step| format!("{},1,0\n", f64::from(step) / 10.0)).collect();
    let rows: String = (0..times.len())
        .map(|own| format!("{},{},{}\n", times[own] + 7.0, vertical[own], -lateral[own]))
        .collect();
    sandbox.write("phone.csv", format!("Time,Vertical,Lateral\n{waiting}{rows}"));
    let told = sandbox.run("render ride.ron --compare phone.csv -o with.png").exits(0).err;
    assert!(told.contains("starts at 7 s") && told.contains("mirrored"), "{told}");
    sandbox.run("render ride.ron --view graphs -o without.png").exits(0);
    assert!(
        std::fs::read(sandbox.file("with.png")).unwrap()
            != std::fs::read(sandbox.file("without.png")).unwrap()
    );
    sandbox.write("phone.csv", "Time,Vertical\n1,1\n0,1\n");
    assert!(
        sandbox
            .run("render ride.ron --compare phone.csv -o with.png")
            .exits(2)
            .err
            .contains("phone.csv:3")
    );
}
