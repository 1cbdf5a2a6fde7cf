//! Text from other people's files stays text, wherever it comes out.

use crate::editor::{editing, press, screen_of};
use crate::support::*;

const HOSTILE: &str = "A\u{1b}[31mB\u{7}\u{9b}\u{202e}C\u{2066}\u{200f}\nD";

fn hostile_park() -> String {
    let name = format!("{HOSTILE:?}");
    let segments = format!(
        "(length: 20, type: Platform, element: (name: {name}, segments: 1)), \
         (length: 30, elevation: -30), /* {HOSTILE} */ (length: 30, rotation: 40)"
    );
    format!(
        "Park(name: {name}, coasters: [(name: {name}, segments: [{segments}])], \
         shots: [(name: {name})], scenery: [(object: {name}, at: (5, 5))])"
    )
}

#[track_caller]
fn assert_harmless(text: &str) {
    assert!(
        !text.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}', '\u{2066}', '\u{200f}']),
        "{text:?}"
    );
}

#[test]
fn no_subcommand_passes_an_escape_or_a_direction_override_on() {
    let sandbox = Sandbox::new();
    sandbox.write(HOSTILE, hostile_park());
    let lines = [
        "info",
        "info --csv",
        "info --json",
        "check",
        "check --json",
        "simulate",
        "simulate --json",
        "close -o -",
        "edit -c first -o -",
        "import -o -",
        "export --format svg -o -",
        "export --format nl2elem -o -",
        "export -o a.glb",
        "export --coaster 9 -o a.svg",
        "render --size 8x8 -o a.png",
        "render --shot x -o a.png",
        "info extra",
    ];
    for line in lines {
        let words: Vec<&str> = line.split(' ').chain([HOSTILE]).collect();
        let ran = sandbox.run_with(&words, "", &[]);
        assert!(ran.out.len() + ran.err.len() > 0, "{line}");
        assert_harmless(&(ran.out + &ran.err));
    }
    assert_eq!(sandbox.run_with(&["info", "--json", HOSTILE], "", &[]).json()["name"], HOSTILE);
    assert_eq!(sandbox.run_with(&["info", "--csv", HOSTILE], "", &[]).out.lines().count(), 4);
}

#[test]
fn no_panel_shows_one() {
    for keys in ["", "w", "<enter>", ":name-park<enter>", ":coaster <tab>", ":shot x<enter>", "O"] {
        let mut editor = editing(parse(&hostile_park()).unwrap());
        press(&mut editor, keys);
        assert_harmless(&screen_of(&mut editor, 160, 40));
    }
}
