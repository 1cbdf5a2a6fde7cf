//! Two coasters that are dispatched together.

use camelback::internals::check::FindingKind;

use crate::editor::editing;
use crate::site::{analysis, refusal, run};
use crate::support::*;

/// Two trains that nothing slows, which run towards each other on tracks 4 m apart.
const HEAD_ON: &str = r#"Park(version: 3, coasters: [
    (name: "Red", entry_speed: 10, train: (cars: 1, rolling: 0, drag: 0), rows: [Straight(length: 40), Straight(length: 20, label: "gate"), Straight(length: 140)]),
    (name: "Blue", duel: "Red", duel_offset: 2, start: (position: (200, 3, 4), heading: 180), entry_speed: 20, train: (cars: 1, rolling: 0, drag: 0),
     rows: [Straight(length: 140), Straight(length: 20, label: "gate"), Straight(length: 40)]),
])"#;

#[test]
fn simulate_says_where_two_trains_meet_and_finds_the_offset_for_two_rows() {
    let sandbox = Sandbox::with_park(HEAD_ON);
    let meetings =
        sandbox.run("simulate a.ron --json").exits(0).json()["duels"][0]["meetings"].clone();
    assert_eq!(meetings.as_array().unwrap().len(), 1);
    // 10 t = 200 - 20 (t - 2)
    for (name, expected) in [("time", 8.0), ("gap", 4.0), ("relative_speed", 30.0)] {
        assert_near(meetings[0][name].as_f64().unwrap(), expected, 0.03);
    }
    // Red is at its gate after 5 s, and Blue after 7.5 s.
    for rows in ["gate gate", "Blue:gate 1:2"] {
        assert_eq!(
            sandbox.run(&format!("simulate a.ron --json --meet {rows}")).exits(0).json()["offset"],
            -2.5
        );
    }
    let said = sandbox.run("simulate a.ron --meet gate gate").exits(0).out;
    sandbox.write("meet.txt", said.split_once('\n').unwrap().1);
    sandbox.run("edit a.ron --script meet.txt -o met.ron").exits(0);
    assert_eq!(load(&sandbox.file("met.ron")).duels()[0].offset, -2.5);
    assert!(
        sandbox
            .run("simulate a.ron --meet gate loop")
            .exits(2)
            .err
            .contains("Blue has no row `loop`")
    );
}

#[test]
fn duelling_coasters_leave_together_lap_after_lap() {
    let mut park = load(&in_project("saves/whirligig.ron"));
    park.coasters.extend(load(&in_project("saves/kestrel.ron")).coasters);
    let intervals = |park| [0, 1].map(|coaster| analysis(park).capacity(coaster).unwrap().interval);
    let alone = intervals(&park);
    assert!((alone[0] - alone[1]).abs() > 2.0);
    let mut editor = editing(park.clone());
    run(&mut editor, "coaster 2; set-coaster duel whirligig");
    let together = analysis(editor.park());
    let [first, second] = [0, 1].map(|coaster| &together.traffic(coaster).unwrap().departures);
    assert!(first.len().min(second.len()) > 5);
    first.iter().zip(second).for_each(|(a, b)| assert_near(*a, *b, 0.11));
    assert!(together.capacity(0).unwrap().interval >= alone[0].max(alone[1]) - 0.1);
}

#[test]
fn a_duel_follows_a_new_name_and_a_lost_opponent_is_reported() {
    let mut editor = editing(parse(HEAD_ON).unwrap());
    run(&mut editor, "name-coaster Crimson");
    assert_eq!(editor.park().duels()[0].offset, 2.0);
    assert!(refusal(&mut editor, "set-coaster duel Green").contains("Green"));
    run(&mut editor, "set-coaster duel Blue");
    assert_eq!(
        Vec::from_iter(editor.park().duels().iter().map(|duel| (duel.leader, duel.follower))),
        [(1, 0)]
    );
    let misspelt = analysis(&parse(&HEAD_ON.replace("duel: \"Red\"", "duel: \"Rde\"")).unwrap());
    assert!(misspelt.findings.iter().any(|finding| finding.kind() == FindingKind::Setting
        && finding.describe(&misspelt.park).contains("Rde")));
}

#[test]
fn a_duel_keeps_its_pair_when_coasters_are_deleted_or_copied() {
    let mut editor = crate::site::scripted(
        "add-coaster; add-coaster; add-coaster; set-coaster duel 2; duplicate-coaster; coaster 1; delete-coaster",
    );
    let pairs = |park: &camelback::internals::park::Park| {
        Vec::from_iter(park.duels().iter().map(|duel| (duel.leader, duel.follower)))
    };
    assert_eq!(pairs(editor.park()), [(0, 2)]);
    run(&mut editor, "coaster 1; delete-coaster");
    assert!(editor.park().coasters.iter().all(|coaster| coaster.settings.duel.is_none()));
}
