//! Elements, smoothing, banking and force shaping.

use camelback::internals::check::FindingKind;
use camelback::internals::editor::Editor;
use camelback::internals::elements::Blueprint;
use camelback::internals::formats::park_file;
use camelback::internals::parameters::Values;
use camelback::internals::park::{Coaster, Park};
use camelback::internals::ride::{Run, Seat, Statistics, simulate};
use camelback::internals::shaping::EntryState;
use camelback::internals::track::{CentreLine, LineSettings, Segment, SegmentKind};

use crate::checks::findings;
use crate::editor::{editing, press, screen_of, shows};
use crate::geometry::CLASSICS;
use crate::support::*;

/// A train launched to `speed`, 80 m up, and then these commands.
fn launched(speed: f64, smoothing: f64, commands: &[&str]) -> Editor {
    let launch = Segment { speed: Some(speed), ..Segment::straight(60.0, SegmentKind::Launch) };
    let mut coaster = Coaster::starter();
    coaster.rows.extend([launch.into(), Segment::straight(12.0, SegmentKind::Normal).into()]);
    coaster.settings.start.position.y = 80.0;
    coaster.settings.shaping.smoothing = smoothing;
    let mut editor = editing(park_of(coaster));
    ["last"].iter().chain(commands).for_each(|line| drop(editor.run_scripted(line).unwrap()));
    editor
}

fn ridden(park: &Park) -> (CentreLine, Run) {
    let path = park.coasters[0].path().unwrap();
    let run = simulate(&park.coasters[0], &path, None).unwrap();
    (path, run)
}

#[test]
fn the_classic_elements_are_the_rows_of_the_table_on_either_side() {
    for (name, rows, _) in CLASSICS {
        for (side, sign) in [("right", 1.0), ("left", -1.0)] {
            let editor = launched(25.0, 0.0, &[&format!("element {name} side={side} scale=2")]);
            let expected: Vec<[f64; 4]> =
                rows.iter().map(|[e, r, i, l]| [*e, r * sign, i * sign, l * 2.0]).collect();
            assert_eq!(crate::editor::rows(&editor)[3..], expected);
        }
    }
    let corkscrew = launched(25.0, 0.0, &["element corkscrew turns=3"]);
    assert_eq!(corkscrew.park().coasters[0].segment_count(), 3 + 6 + 8);
}

#[test]
fn lifts_drops_and_hills_have_the_size_asked_for() {
    let path = |command: &str| ridden(launched(25.0, 0.0, &[command]).park()).0;
    assert_near(
        path("element lift height=42 slope=50 pieces=5 turn=120").end().position.y,
        122.0,
        0.01,
    );
    assert_near(path("element drop height=61 slope=90").end().position.y, 19.0, 0.01);
    assert_near(path("element hill size=12 turn=60").bounds().max.y, 92.0, 0.01);
    assert_near(path("element hill by=length size=70").end().position.x, 92.0 + 70.0, 0.01);
    assert_near(path("element curve turn=-135").end().attitude().heading, -135.0, 1e-6);
    assert_near(path("element plunge rise=-40 turn=80").end().position.y, 40.0, 0.3);
}

#[test]
fn each_sized_shape_rides_cleanly_at_any_fitting_speed_and_ends_level() {
    let shapes = [
        ("camelback", 0),
        ("teardrop-loop", 1),
        ("banked-turn", 0),
        ("helix", 0),
        ("s-bend", 0),
        ("overbanked-turn", 0),
        ("immelmann", 1),
        ("dive-loop", 1),
        ("zero-g-roll", 1),
        ("heartline-roll", 1),
    ];
    for (name, inversions) in shapes {
        let mut lengths = Vec::new();
        for (speed, side) in [(22.0, "left"), (27.0, "right")] {
            let side = if name == "camelback" { String::new() } else { format!("side={side}") };
            let editor = launched(speed, 8.0, &[&format!("element {name} {side}"), "add 0 0 0 10"]);
            let (path, run) = ridden(editor.park());
            let found: Vec<_> = findings(editor.park())
                .into_iter()
                .filter(|finding| finding.kind() != FindingKind::Open)
                .collect();
            assert!(found.is_empty(), "{name} at {speed}: {found:?}");
            assert!(path.end().up.y > 0.99999, "{name}");
            assert_eq!(Statistics::from_run(&run, &path).inversions, inversions, "{name}");
            lengths.push(path.length());
            let steepest_bank = (0..path.length() as usize)
                .map(|metre| path.frame(metre as f64).up.y)
                .fold(1.0, f64::min);
            assert!(name != "overbanked-turn" || steepest_bank < 0.0);
        }
        assert!(lengths[1] > lengths[0] + 5.0, "{name} does not grow with the speed");
    }
}

#[test]
fn a_sized_shape_pulls_the_g_asked_for() {
    for g in [2.5, 3.5] {
        for name in ["teardrop-loop", "camelback", "banked-turn angle=180"] {
            let (_, run) = ridden(launched(26.0, 8.0, &[&format!("element {name} g={g}")]).park());
            assert_near(
                run.samples.iter().map(|sample| sample.forces[1].vertical).fold(0.0, f64::max),
                g,
                0.4,
            );
        }
    }
}

#[test]
fn every_element_builds_at_the_ends_of_its_ranges() {
    let editor = launched(25.0, 0.0, &[]);
    for blueprint in Blueprint::shipped().iter().filter(|own| {
        !["force", "force-curve", "rate-curve", "through", "switch-back"]
            .contains(&own.name.as_str())
    }) {
        for (index, parameter) in blueprint.parameters.iter().enumerate() {
            for value in [parameter.limit.min, parameter.limit.max] {
                let mut values = Values::defaults(&blueprint.parameters);
                values.set_clamped_at(index, value);
                let built = blueprint.build(
                    &values,
                    editor.park(),
                    &EntryState::before_row(&editor.park().coasters[0], 3).unwrap(),
                );
                assert!(
                    built.is_ok(),
                    "{} with {} {value}: {:?}",
                    blueprint.name,
                    parameter.name(),
                    built.err()
                );
            }
        }
    }
}

#[test]
fn an_element_is_one_row_that_can_be_changed_saved_unfolded_and_broken() {
    let mut editor = editing(launched(25.0, 0.0, &[]).park().clone());
    press(&mut editor, "G:element corkscrew<enter>");
    shows(&mut editor, "72 m long");
    press(&mut editor, "j]<enter>");
    shows(&mut editor, "4-9 ▸corkscrew right scale 2");
    assert_eq!(editor.selection(), 3..9);
    assert_eq!(parse(&park_file::write(editor.park())).unwrap(), *editor.park());
    press(&mut editor, "<enter>:adjust turns=2<enter><enter>");
    assert_eq!(editor.selection(), 3..13);
    press(&mut editor, "kj>j");
    assert_eq!(editor.selection(), 4..5);
    press(&mut editor, "+");
    assert!(editor.park().coasters[0].element_at(4).is_none());
    press(&mut editor, "u>B");
    assert!(
        !screen_of(&mut editor, 80, 24).contains("▸corkscrew")
            && editor.park().coasters[0].segment_count() == 13
    );
}

#[test]
fn an_element_that_has_no_finding_tells_the_speed_of_the_train() {
    let mut editor = editing(launched(25.0, 8.0, &[]).park().clone());
    press(&mut editor, "Gecamelback<enter>");
    shows(&mut editor, "the train has 90 km/h");
}

#[test]
fn a_selection_can_be_kept_as_an_element_and_used_mirrored() {
    let sandbox = Sandbox::new();
    let script = "add 10 20 30 8\nadd -10 5 -30 9\ngoto 2-3\nkeep-element wiggle\ngoto 3\nelement wiggle side=left scale=2";
    let park = parse(&sandbox.run_with(&["edit", "-o", "-"], script, &[]).exits(0).out).unwrap();
    assert_eq!(
        park.coasters[0].segments().skip(3).copied().collect::<Vec<_>>(),
        segments(&[[10., -20., -30., 16.], [-10., -5., 30., 18.]])
    );
    let ran =
        sandbox.run_with(&["edit", "-o", "out.ron"], "add\nelement loop scale=90", &[]).exits(2);
    assert!(
        ran.err.contains("standard input:2:")
            && ran.err.contains("from 1.3 to 10")
            && !sandbox.file("out.ron").exists()
    );
}

#[test]
fn smoothing_leaves_no_step_in_g_and_keeps_a_circuit_closed() {
    let largest_step = |smoothing| {
        let (_, run) =
            ridden(launched(25.0, smoothing, &["add 40 30 60 25", "add 0 0 -60 20"]).park());
        let step = |pair: &[camelback::internals::ride::Sample]| {
            (pair[1].forces[0].vertical - pair[0].forces[0].vertical)
                .hypot(pair[1].forces[0].lateral - pair[0].forces[0].lateral)
        };
        run.samples.windows(2).map(step).fold(0.0, f64::max)
    };
    // A triangle of width w spreads a step so that no half metre has more than 1/w of it.
    assert!(largest_step(0.0) > 2.0 && largest_step(8.0) < 1.1 * largest_step(0.0) / 8.0);
    let line = example().coasters[0].path().unwrap();
    assert!(line.frame(0.0).coincides_with(&line.frame(line.length())));
}

#[test]
fn smoothing_is_local_and_the_heartline_hangs_the_rails_below() {
    let rows = segments(&[[0., 0., 0., 30.], [0., 90., 180., 30.], [0., 0., 0., 30.]]);
    let line =
        CentreLine::new(origin(), &rows, LineSettings { smoothing: 8.0, heartline: 1.1 }).unwrap();
    assert!(line.position(25.5).distance(glam::DVec3::X * 25.5) < 1e-9);
    assert!(line.frame(line.length()).coincides_with(&line.end()));
    assert_near(line.rail_frame(10.0).position.y, -1.1, 1e-9);
    assert_near(line.rail_frame(80.0).position.y, 1.1, 1e-9);
}

#[test]
fn a_segment_can_have_its_own_smoothing() {
    let bend = |own: [Option<f64>; 3], smoothing| {
        let mut rows = segments(&[[0., 0., 0., 80.], [0., 150., 0., 100.], [0., 0., 0., 80.]]);
        rows.iter_mut().zip(own).for_each(|(row, own)| row.smoothing = own);
        CentreLine::new(origin(), &rows, LineSettings { smoothing, heartline: 0.0 }).unwrap()
    };
    let curvature = |line: &CentreLine, at: f64| line.motion(at).curvature().length();
    let whole = 150f64.to_radians() / 100.0;
    let own = bend([Some(20.0); 3], 0.0);
    // A quarter of the way into a triangle lies an eighth of its area.
    assert_near(curvature(&own, 75.0) / whole, 0.125, 0.005);
    assert_near(curvature(&own, 85.0) / whole, 0.875, 0.01);
    let mixed = bend([None, Some(20.0), None], 8.0);
    assert!(
        curvature(&mixed, 75.5) > 0.01 * whole && curvature(&bend([None; 3], 8.0), 75.4) < 1e-9
    );
    // Where the width changes, the line still runs the way that it faces, and has no bump.
    for at in (60..200).map(f64::from) {
        let [before, here, after] = [-1.0, 0.0, 1.0].map(|by| mixed.position(at + by));
        assert!((after - before).angle_between(mixed.frame(at).front) < 1e-3);
        assert_near(
            (before + after - 2.0 * here).length() / whole,
            curvature(&mixed, at) / whole,
            0.01,
        );
        assert!(curvature(&mixed, at) < 1.04 * whole);
    }
    let mut editor = editing(example());
    crate::live::run(&mut editor, "goto 1\nset smoothing 14");
    let line = editor.park().coasters[0].path().unwrap();
    assert!(line.frame(0.0).coincides_with(&line.frame(line.length())));
    assert_eq!(
        parse(&park_file::write(editor.park())).unwrap().coasters[0].segment(0).smoothing,
        Some(14.0)
    );
    crate::live::run(&mut editor, "set smoothing auto");
    assert_eq!(editor.park().coasters[0].segment(0).smoothing, None);
}

#[test]
fn auto_bank_takes_the_sideways_g_out_of_a_turn_and_moves_nothing() {
    for (lateral, smoothing) in [(0.0, 0.0), (0.0, 8.0), (0.5, 8.0)] {
        let turn = ["add 0 90 0 55", "add 0 90 0 55", "add 0 0 0 30"];
        let (before, _) = ridden(launched(24.0, smoothing, &turn).park());
        let (path, run) = ridden(
            launched(
                24.0,
                smoothing,
                &[&turn[..], &["goto 4-5", &format!("auto-bank {lateral}")]].concat(),
            )
            .park(),
        );
        assert!(path.end().coincides_with(&before.end()));
        let steady = run.samples_in(Seat::Middle, 92.0 + 26.0..92.0 + 85.0);
        assert!(steady.len() > 100);
        steady.iter().for_each(|sample| assert_near(sample.forces[1].lateral, lateral, 0.2));
    }
}

#[test]
fn force_shaping_gives_the_force_within_a_tenth_of_a_g() {
    let cases = [
        (-0.5, 0.6, 2.0, 0.0),
        (3.5, 1.5, 0.0, 60.0),
        (3.0, 0.8, 1.5, 0.0),
        (0.0, 0.8, 2.0, 360.0),
    ];
    for (vertical, ease, hold, roll) in cases {
        for (smoothing, car, seat) in [(0.0, "front", Seat::Front), (8.0, "middle", Seat::Middle)] {
            let command = format!(
                "element force vertical={vertical} ease={ease} hold={hold} roll={roll} car={car}"
            );
            let (path, run) = ridden(launched(28.0, smoothing, &[&command]).park());
            let felt = run.samples_in(seat, 92.0..path.length() - smoothing / 2.0);
            for sample in felt {
                let fraction = ((sample.time - felt[0].time + 0.009) / ease).min(1.0);
                let wanted = 1.0 + (vertical - 1.0) * fraction * fraction * (3.0 - 2.0 * fraction);
                let forces = sample.forces[seat as usize];
                assert!(
                    (forces.vertical - wanted).abs() < 0.1 && forces.lateral.abs() < 0.1,
                    "{command}: {forces:?}, not {wanted}, at {}",
                    sample.time - felt[0].time
                );
            }
            assert_near(
                felt[felt.len() - 1].time - felt[0].time,
                ease + hold,
                if smoothing > 0.0 { 0.45 } else { 0.06 },
            );
        }
    }
}

#[test]
fn one_field_is_solved_for_a_goal() {
    let mut editor = launched(
        25.0,
        0.0,
        &["add 30 0 0 10", "add", "solve length height 100", "add -3", "solve elevation pitch 0"],
    );
    let rows = crate::editor::rows(&editor);
    assert_near(
        rows[4][3],
        2.0 * (20.0 - 60.0 / std::f64::consts::PI * (1.0 - 0.75f64.sqrt())),
        1e-5,
    );
    assert_eq!(rows[5][0], -30.0);
    assert!(
        editor
            .run_scripted("solve inclination height 3")
            .unwrap_err()
            .to_string()
            .contains("free more numbers")
    );
}

#[test]
fn one_field_is_solved_exactly_where_its_goal_peaks_or_is_flat() {
    let solved = |commands: &[&str], field: usize| {
        crate::editor::rows(&launched(25.0, 0.0, commands)).last().unwrap()[field]
    };
    // Pitch peaks at the vertical.
    assert_near(solved(&["add 30 0 0 10", "add", "solve elevation pitch 90"], 0), 60.0, 1e-4);
    // A straight's reach has no slope with respect to its turn. An arc's is its length times sin(a) / a.
    let editor = launched(25.0, 0.0, &["add 0 0 0 20"]);
    let x = editor.park().coasters[0].path().unwrap().end().position.x - 20.0;
    let goal = format!("solve rotation x {}", x + 20.0 * 1f64.sin());
    assert_near(solved(&["add 0 0 0 20", &goal], 1).abs(), 1f64.to_degrees(), 1e-3);
}
