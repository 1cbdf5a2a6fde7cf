use camelback::internals::check::{Finding, FindingKind};
use camelback::internals::closure::{SearchBudget, close};
use camelback::internals::park::{Coaster, Park};
use camelback::internals::ride::{Seat, simulate};
use camelback::internals::track::{Segment, SegmentKind};
use rayon::prelude::*;

use crate::checks::findings;
use crate::editor::{editing, press, screen_of, shows};
use crate::ride::typed;
use crate::support::open_tracks::open_track;
use crate::support::*;

fn closed(park: &Park) -> Park {
    let mut closures = close(park, 0, SearchBudget::FIRST_FOUND).unwrap();
    let mut result = park.clone();
    result.coasters[0] = closures.trials.swap_remove(0).coaster;
    let new = &result.coasters[0];
    assert!(new.closure().is_some() && new.without_closure() == park.coasters[0]);
    let path = new.exact_path().unwrap();
    assert!(
        path.end().position.distance(path.start().position) < 1e-3
            && path.end().angle_to(&path.start()) < 0.01
    );
    result
}

#[test]
fn random_open_tracks_all_close_and_99_in_100_without_an_error() {
    let errors = |seed: u64| {
        let park = closed(&open_track(seed));
        let is_error = |finding: &Finding| {
            ![FindingKind::Force, FindingKind::Radius].contains(&finding.kind())
        };
        findings(&park).into_iter().find(is_error).map(|finding| (seed, finding.describe(&park)))
    };
    let failures: Vec<_> = (0..300).into_par_iter().filter_map(errors).collect();
    assert!(failures.len() <= 3, "{failures:?}");
}

fn after_a_lift(rows: &[[f64; 4]]) -> Park {
    let lift = [[30., 0., 0., 10.], [0., 0., 0., 50.], [-30., 0., 0., 10.]]
        .map(|row| typed(SegmentKind::Lift, row));
    park_of(Coaster::from_segments(
        [Segment::straight(20.0, SegmentKind::Platform)]
            .into_iter()
            .chain(lift)
            .chain(segments(rows)),
    ))
}

#[test]
fn awkward_ends_close_cleanly() {
    let mut nearly = example_without_a_closure();
    segment_mut(&mut nearly.coasters[0], 0).length -= 1.0;
    nearly.coasters[0].settings.start.position +=
        example().coasters[0].settings.start.frame().front;
    assert_near(
        closed(&nearly).coasters[0].exact_path().unwrap().length(),
        example().coasters[0].exact_path().unwrap().length(),
        1e-3,
    );
    let above_the_station = after_a_lift(&[
        [-6., 90., 0., 15.],
        [0., 90., 0., 15.],
        [6., 0., 0., 60.],
        [0., 90., 0., 15.],
    ]);
    let mut straight_down = after_a_lift(&[]);
    straight_down.coasters[0].rows.push(typed(SegmentKind::Brake, [-90., 0., 0., 14.]).into());
    let ends = [
        nearly,
        above_the_station,
        after_a_lift(&[]),
        straight_down,
        after_a_lift(&[[-10., 0., 180., 25.]]),
        park_of(Coaster::starter()),
        park_of(Coaster::from_segments(segments(&[[0., 0., 0., 15.]]))),
        park_of(Coaster::default()),
    ];
    for (index, park) in ends.iter().enumerate() {
        assert_eq!(findings(&closed(park)), [], "end {index}");
    }
}

#[test]
fn close_writes_the_best_and_exits_1_if_an_error_remains() {
    let sandbox = Sandbox::new();
    sandbox.write("two.ron", "Park(coasters: [(segments: [(length: 20, type: Platform)]), (start: (position: (0, 1, 9)), segments: [(length: 20, type: Platform)])])");
    sandbox.run("close two.ron -o a.ron").exits(0);
    assert_eq!(sandbox.run("check a.ron").exits(0).out, "");
    sandbox.run("close a.ron -o b.ron").exits(0);
    assert_eq!(sandbox.read("a.ron"), sandbox.read("b.ron"));

    sandbox.write("dig.ron", "Park(coasters: [(segments: [(length: 20, type: Platform), (elevation: -30, length: 20)])])");
    assert!(sandbox.run("close dig.ron -o c.ron").exits(1).err.contains("No clean closure"));
    assert_eq!(sandbox.run("info c.ron --json").json()["coasters"][0]["closed"], true);
}

#[test]
fn the_panel_offers_several_and_changes_nothing_until_one_is_taken() {
    let park = after_a_lift(&[]);
    let mut editor = editing(park.clone());
    press(&mut editor, "cjj");
    shows(&mut editor, "Length Time Peak g Excitement Findings");
    shows(&mut editor, "> 3");
    assert_eq!(*editor.park(), park);
    press(&mut editor, "<esc>c<enter>");
    assert_eq!(findings(editor.park()), []);
    assert!(screen_of(&mut editor, 80, 24).contains("│ ~ "));
    press(&mut editor, "u");
    assert_eq!(*editor.park(), park);
}

#[test]
fn a_closure_follows_later_edits() {
    let mut editor = editing(after_a_lift(&[[-20., 0., 0., 15.], [20., 30., 0., 30.]]));
    press(&mut editor, ":close<enter>");
    for keys in
        ["3G3l+", "]", "6G2h]]]]", "a", "d", "5Gd", ":set-coaster heading 40<enter>", "G2kh+"]
    {
        press(&mut editor, keys);
        let coaster = &editor.park().coasters[0];
        assert!(
            coaster.path().unwrap().is_closed()
                && coaster.closure_start() < coaster.segment_count(),
            "after {keys}"
        );
    }
}

#[test]
fn a_held_edit_leaves_the_rest_in_place() {
    let park = example_without_a_closure();
    let before = park.coasters[0].exact_path().unwrap();
    let count = park.coasters[0].segment_count();
    for row in 2..count - 15 {
        for keys in ["3+", "l3-", "2l]", "3l+"] {
            let mut editor = editing(park.clone());
            editor.run_scripted(&format!("goto {row}")).unwrap();
            press(&mut editor, &format!("x{keys}"));
            let edited = &editor.park().coasters[0];
            let path = editor.park().coasters[0].exact_path().unwrap();
            let (new, old) = (listed(edited), listed(&park.coasters[0]));
            assert_ne!(new[row - 1], old[row - 1], "{row}G{keys}");
            assert_eq!(new[..row - 1], old[..row - 1]);
            // An edit is taken up by 14 segments at most, or by six elements and a few segments after them.
            let kept =
                new.iter().rev().zip(old.iter().rev()).take_while(|(new, old)| new == old).count();
            let changed = row - 1..new.len() - kept;
            assert!(
                changed.len() <= 15 || edited.rows_containing(&changed).len() <= 9,
                "{row}G{keys}"
            );
            assert!(
                path.joint(changed.end).coincides_with(&before.joint(old.len() - kept))
                    && path.is_closed()
            );
        }
    }
    let mut editor = editing(park);
    press(&mut editor, "5Gl3+");
    assert!(!editor.park().coasters[0].path().unwrap().is_closed());
}

#[test]
fn a_finding_is_listed_marked_and_gone_to() {
    let mut editor = editing(after_a_lift(&[[-60., 0., 0., 20.], [0., 0., 0., 40.]]));
    shows(&mut editor, "! Segment 6 runs into the ground");
    assert!(screen_of(&mut editor, 80, 24).contains("!  6"));
    press(&mut editor, "w<enter>");
    assert_eq!(editor.selection(), 5..6);
    shows(&mut editor, "at the finding");
    press(&mut editor, "n");
    shows(&mut editor, "Finding 2 of 2");
    press(&mut editor, "d");
    shows(&mut editor, "Warnings 1");
}

#[test]
fn the_table_the_graphs_and_the_legend_show_the_ride() {
    let mut editor = editing(after_a_lift(&[]));
    // 6 m/s on a slope of 30°.
    shows(&mut editor, "50.0 Lift 22 0.9 0.0 28.6");
    press(&mut editor, "3GWFF");
    for text in [
        "Height", "Vertical", "Speed", "22 km/h", "Lateral", "Bank", "Forward", "limit 6",
        "and -1.5", "0┤",
    ] {
        shows(&mut editor, text);
    }
    press(&mut editor, "F<esc>:heat height<enter>");
    shows(&mut editor, "Height 1 m ███");
}

fn built(script: &str) -> (Sandbox, Park) {
    let sandbox = Sandbox::new();
    sandbox.run_with(&["edit", "-o", "open.ron"], script, &[]).exits(0);
    let park = load(&sandbox.file("open.ron"));
    (sandbox, park)
}

#[test]
fn a_ride_home_is_made_of_live_elements_and_is_more_exciting_than_the_short_way() {
    let (sandbox, open) = built("element lift height=45\nelement plunge\nelement camelback");
    let [short, lively] = ["", "--ride-home"].map(|flag| {
        sandbox.run(&format!("close open.ron {flag} -o closed.ron")).exits(0);
        let park = load(&sandbox.file("closed.ron"));
        let ride = sandbox.run("simulate closed.ron --json").json();
        assert_eq!(
            (findings(&park), &park.coasters[0].rows[..4]),
            (vec![], &open.coasters[0].rows[..])
        );
        (
            park.coasters[0].rows.len(),
            ride["coasters"][0]["ratings"]["excitement"].as_f64().unwrap(),
        )
    });
    assert!(short.0 == 5 && lively.0 > 7 && lively.1 > short.1 + 0.5, "{short:?} {lively:?}");
}

#[test]
fn after_a_brake_run_the_closure_does_not_crawl_and_its_brakes_are_straight() {
    let (_, open) =
        built("element lift height=30\nelement plunge rise=-12\nelement brake-run length=50");
    let closed = close(&open, 0, SearchBudget::SEVERAL).unwrap().trials.remove(0).coaster;
    let path = closed.path().unwrap();
    let stretch = path.stretch(closed.closure_start()..closed.segment_count());
    let run = simulate(&closed, &path, None).unwrap();
    let samples = run.samples_in(Seat::Front, stretch.clone());
    assert!((stretch.end - stretch.start) / (samples.last().unwrap().time - samples[0].time) > 8.0);
    let mut brakes =
        closed.closure().unwrap().segments().iter().filter(|own| own.kind == SegmentKind::Brake);
    assert!(brakes.all(|own| own.elevation.abs() + own.rotation.abs() < 0.5));
}

#[test]
fn a_closure_brings_the_blocks_that_the_trains_need() {
    let (_, open) = built("set-coaster trains 4\nelement lift\nelement plunge");
    assert_eq!(close(&open, 0, SearchBudget::SEVERAL).unwrap().trials[0].findings, []);
}

#[test]
fn an_end_that_dives_at_the_ground_is_closed_through_a_tunnel() {
    let (sandbox, _) = built(
        "element lift height=30\nadd\nset type normal\nset elevation -60\nset length 20\nadd\nset elevation 0\nset length 23",
    );
    let said = sandbox.run("close open.ron -o closed.ron").exits(0).err;
    assert!(said.contains("starts in a tunnel"), "{said}");
    assert_eq!(findings(&load(&sandbox.file("closed.ron"))), []);
}

fn fault(name: &str) -> (Sandbox, Park) {
    built(&std::fs::read_to_string(in_project(&format!("tests/inputs/{name}.txt"))).unwrap())
}

#[test]
fn a_closure_has_no_kink_and_ends_in_straight_level_brakes() {
    for name in ["close-brakes", "close-wiggle"] {
        let (sandbox, open) = fault(name);
        sandbox.run("close open.ron -o closed.ron").exits(0);
        let park = load(&sandbox.file("closed.ron"));
        assert_eq!(findings(&park), [], "{name}");
        let ride = &park.coasters[0];
        let path = ride.path().unwrap();
        let run = simulate(ride, &path, None).unwrap();
        let start = open.coasters[0].path().unwrap().length() - 10.0;
        for sample in run.samples_in(Seat::Middle, start..path.length()) {
            assert!(sample.forces[Seat::Middle as usize].lateral.abs() < 0.3, "{name}: {sample:?}");
        }
        let is_brake = |own: &&Segment| own.kind == SegmentKind::Brake;
        let closure = ride.closure().unwrap().segments();
        assert!(is_brake(&closure.last().unwrap()));
        for brake in closure.iter().filter(is_brake) {
            assert_eq!([brake.elevation, brake.rotation, brake.inclination], [0.0; 3], "{name}");
        }
    }
}

#[test]
fn a_closure_unfolds_into_rows_that_build_the_same_circuit() {
    let (sandbox, _) = fault("close-wiggle");
    sandbox.run("close open.ron -o a.ron").exits(0);
    let closed = load(&sandbox.file("a.ron"));
    sandbox.edit("a.ron", "keep-closure");
    let text = sandbox.read("a.ron");
    assert!(
        !text.contains("Close(") && !text.contains("segments") && text.contains("BrakeRun("),
        "{text}"
    );
    let unfolded = parse(&text).unwrap();
    let [before, after] = [&closed, &unfolded].map(|park| park.coasters[0].path().unwrap());
    assert!(after.is_closed());
    assert_near(after.length(), before.length(), 0.01);

    let mut editor = editing(closed);
    press(&mut editor, "GB");
    assert!(editor.park().coasters[0].closure().is_none());
    shows(&mut editor, "brake-run");
}

#[test]
fn a_route_that_is_written_by_hand_is_fitted_or_refused_with_its_line() {
    let park = |route: &str| {
        parse(&format!(
            "Park(coasters: [(rows: [Platform(), Lift(height: 20), Plunge(to: 3),\nClose(route: [{route}])])])"
        ))
    };
    let oval = park("BankedTurn(side: Left, angle: 180), Straight(length: 150), BankedTurn(side: Left, angle: 180)").unwrap();
    let path = oval.coasters[0].path().unwrap();
    assert!(path.is_closed() && path.bounds().min.z < -20.0 && path.bounds().max.z < 1.0);
    for (route, cause) in
        [("BankedTurn(to: 5)", "make a row of this"), (&"Straight(),".repeat(40), "at most")]
    {
        let error = park(route).unwrap_err();
        assert!(error.contains(":2:") && error.contains(cause), "{error}");
    }
}
