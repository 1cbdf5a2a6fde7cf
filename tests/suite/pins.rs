//! Pins, fixed values, drags and hold.

use camelback::internals::check::FindingKind;
use camelback::internals::editor::Editor;
use camelback::internals::formats::park_file;
use camelback::internals::park::Park;
use glam::DVec3;

use crate::editor::{editing, press, shows};
use crate::site::{analysis, refusal, run, scripted};
use crate::support::layouts::{PinnedTurn, edited, generated_ride, row_ends};
use crate::support::*;

const RIDE: &str = "element lift height=24; element plunge; label drop; element banked-turn angle=120; label turn; \
    element camelback; label hill; element banked-turn angle=100; label second; element straight length=15; label last";

fn value(park: &Park, label: &str, name: &str) -> f64 {
    let coaster = &park.coasters[0];
    coaster.element_at(coaster.find_label(label).unwrap().start).unwrap().0.built.values.parameters
        [name]
}

fn names(park: &Park) -> Vec<Option<String>> {
    park.coasters[0].rows.iter().map(|row| Some(row.element()?.spec.name.clone())).collect()
}

fn assert_reopens(park: &Park) {
    let reopened = parse(&park_file::write(park)).unwrap();
    row_ends(park)
        .iter()
        .zip(row_ends(&reopened))
        .for_each(|(end, again)| assert_near(end.distance(again), 0.0, 1e-6));
}

fn last_end(editor: &Editor) -> DVec3 {
    *row_ends(editor.park()).last().unwrap()
}

#[test]
fn an_edit_between_two_pins_moves_nothing_outside_them() {
    for case in (1..).filter_map(|seed| PinnedTurn::new(generated_ride(seed, "mixed"))).take(4) {
        let after = edited(&case.park, &case.edit()).unwrap();
        assert!(case.moved_outside(&after) < 0.05);
        assert!(row_ends(&after)[case.turn].distance(row_ends(&case.park)[case.turn]) > 0.2);
        assert_eq!(names(&after), names(&case.park));
        assert_reopens(&after);
    }
}

#[test]
fn a_pin_is_met_by_the_rows_before_it_and_a_hill_keeps_its_airtime() {
    let mut editor = scripted(RIDE);
    let before = editor.park().clone();
    let target = (last_end(&editor) + DVec3::new(12.0, 0.0, -9.0)).round();
    run(&mut editor, &format!("pin x={} z={} heading=-150", target.x, target.z));
    let end = editor.park().coasters[0].exact_path().unwrap().end();
    assert_near(end.position.with_y(target.y).distance(target), 0.0, 0.03);
    assert_near(end.attitude().heading, -150.0, 0.1);
    assert_eq!(names(editor.park()), names(&before));
    assert_eq!(value(editor.park(), "hill", "airtime"), value(&before, "hill", "airtime"));
    assert_reopens(editor.park());
    // The file keeps what was written, so letting go gives the old ride.
    run(&mut editor, "pin off");
    assert_near(last_end(&editor).distance(*row_ends(&before).last().unwrap()), 0.0, 1e-6);
}

#[test]
fn a_fixed_value_is_left_alone() {
    let free = scripted(&format!("{RIDE}; pin heading=-110"));
    assert!(value(free.park(), "turn", "angle") > 121.0);
    let mut fixed =
        scripted(&format!("{RIDE}; goto turn; fixed angle; goto last; pin heading=-110"));
    assert_eq!(value(fixed.park(), "turn", "angle"), 120.0);
    assert!(park_file::write(fixed.park()).contains("fixed: [\"angle\"]"));
    run(&mut fixed, "goto turn; fixed off");
    assert!(!park_file::write(fixed.park()).contains("fixed"));
}

#[test]
fn a_pin_that_cannot_be_met_says_by_how_much_and_why() {
    let editor = &mut scripted("pin; element lift height=20; fixed height slope");
    let error = refusal(editor, "pin height=40");
    assert!(
        error.contains("17 m from 40 m") && error.contains("the height of the lift is fixed"),
        "{error}"
    );

    let text =
        "Park(version: 3, coasters: [(rows: [Platform(), Lift(height: 20, pin: (height: 400))])])";
    let park = parse(text).unwrap();
    let findings = analysis(&park).findings;
    let finding = findings.iter().find(|finding| finding.kind() == FindingKind::Pin).unwrap();
    assert!(finding.describe(&park).contains("can be no more"), "{}", finding.describe(&park));
}

#[test]
fn a_drag_writes_its_numbers_into_the_rows_as_one_step() {
    let mut editor = scripted(&format!("{RIDE}; goto drop; pin; goto last; close"));
    let before = editor.park().clone();
    run(&mut editor, "goto hill; drag 4 -3 0.5");
    let [old, new] = [&before, editor.park()].map(row_ends);
    assert_near(new[4].distance(old[4] + DVec3::new(4.0, 0.5, -3.0)), 0.0, 0.1);
    assert_eq!(old[..3], new[..3]);
    assert!(editor.park().paths().unwrap()[0].is_closed());
    let text = park_file::write(editor.park());
    assert!(text != park_file::write(&before) && !text.contains("segments"), "{text}");
    assert_reopens(editor.park());
    run(&mut editor, "undo");
    assert!(*editor.park() == before);
}

#[test]
fn the_keys_of_the_plan_pin_and_drag() {
    let mut editor = editing(scripted(RIDE).park().clone());
    let old = row_ends(editor.park());
    press(&mut editor, "<space>pjj;jj3LK");
    assert_near(
        row_ends(editor.park())[4].distance(old[4] + DVec3::new(3.0, 0.0, -1.0)),
        0.0,
        0.15,
    );
    assert_eq!(row_ends(editor.park())[2], old[2]);
    press(&mut editor, "kk<space>n");
    shows(&mut editor, "◆");
    shows(&mut editor, &format!("{:.1} {:.1} {:.1}", old[2].x, old[2].z, old[2].y));
}

#[test]
fn hold_changes_the_numbers_of_the_elements_that_follow() {
    let mut editor =
        scripted(&format!("{RIDE}; element banked-turn; element straight; goto turn; hold"));
    let before = editor.park().clone();
    run(&mut editor, "set-parameter angle=128");
    assert_near(last_end(&editor).distance(*row_ends(&before).last().unwrap()), 0.0, 1e-3);
    assert!(value(editor.park(), "second", "angle") < 97.0);
    assert_eq!(names(editor.park()), names(&before));
}

#[test]
fn a_ride_whose_closure_is_a_bent_straight_can_be_dragged() {
    let text = "Park(version: 3, coasters: [(start: (position: (34.09, 3.57, 14.36), heading: 177.81), rows: [
        Platform(length: 20), Lift(height: 19.57, slope: 48.99), Plunge(slope: 59.98, g: 2.377, turn: -144.54, to: 2.31),
        TeardropLoop(side: Left, g: 2.35, rise: 1.99), BankedTurn(side: Left, angle: 119.25, g: 1.341, rise: 0.83),
        BankedTurn(side: Left, angle: 96.22, g: 2.565, rise: 6.31, label: \"turn\"), Camelback(slope: 29.75, g: 3.094, rise: -7.85),
        Close(route: [Straight(length: 1.1)], braking: 8)])])";
    let park = parse(text).unwrap();
    let mut editor = editing(park.clone());
    run(&mut editor, "goto turn; drag 1 0");
    assert_near(row_ends(editor.park())[5].distance(row_ends(&park)[5] + DVec3::X), 0.0, 0.1);
    assert!(editor.park().paths().unwrap()[0].is_closed());
}

#[test]
fn a_drag_that_moves_the_station_says_so_and_keeps_the_route() {
    let mut editor = editing(load(&in_project("saves/flying-fox.ron")));
    assert!(run(&mut editor, "goto 2; drag 0 1").contains("The station moved"));
    assert!(!park_file::write(editor.park()).contains("segments"));
}
