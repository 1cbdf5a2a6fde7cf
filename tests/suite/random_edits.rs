//! Seeded edits of every kind: ids, marks and undo hold, and building the saved file afresh, with no
//! lock, gives the editor's segments.

use std::collections::BTreeSet;

use camelback::internals::editor::Editor;
use camelback::internals::formats::park_file;
use camelback::internals::park::RowId;
use rand::RngExt;
use rayon::prelude::*;

use crate::editor::editing;
use crate::live::{built, coaster, names};
use crate::support::*;

const START: &str = "element lift height=20\nelement plunge\nadd 0 0 0 8\nelement banked-turn\nelement camelback\nadd 0 10 0 12\nelement s-bend\nclose";

/// Each with whether it leaves every element that it covers whole.
const EDITS: [(&str, bool); 37] = [
    ("add 2 5 0 8", true),
    ("insert", true),
    ("duplicate", true),
    ("delete", false),
    ("cut", false),
    ("yank\npaste", true),
    ("move-up", true),
    ("move-down 2", true),
    ("mirror", true),
    ("scale 1.1", true),
    ("set type Launch", true),
    ("set speed 9", false),
    ("set length +1", false),
    ("auto-bank", true),
    ("reverse", false),
    ("split", false),
    ("merge", false),
    ("break-element", false),
    ("freeze", true),
    ("element helix", true),
    ("element force hold=0.5 vertical=1.5", true),
    ("replace-element overbanked-turn", false),
    ("change-element g=+0.2", true),
    ("set-coaster cars 3", true),
    ("raise-coaster 1", true),
    ("close", true),
    ("label here", true),
    ("tunnel", true),
    ("goals bank=0", true),
    ("rebuild", true),
    ("pin", true),
    ("drag 2 1", true),
    ("fixed g", true),
    ("plot 400x300", true),
    ("height-limit 40", true),
    ("point 60 10\nraise-ground 2", true),
    ("set-coaster vehicle wooden", true),
];

fn ids(editor: &Editor) -> Vec<RowId> {
    coaster(editor).rows.iter().map(|row| row.id).collect()
}

#[test]
fn ids_marks_and_undo_hold_through_random_edits() {
    let start = built(START).park().clone();
    let session = |seed: u64| {
        let rng = &mut seeded(seed);
        let mut editor = editing(start.clone());
        let mut done = BTreeSet::new();
        let marked = coaster(&editor).rows[4].id;
        editor.run_scripted(&format!("goto {}", coaster(&editor).first_segment(4) + 1)).unwrap();
        editor.run_scripted("mark here").unwrap();
        let mut states = vec![(park_file::write(editor.park()), ids(&editor))];
        for _ in 0..14 {
            let (edit, keeps_whole) = EDITS[rng.random_range(0..EDITS.len())];
            let rows = coaster(&editor).rows.len();
            let first = rng.random_range(1..rows.max(2)).min(rows - 1);
            let span =
                coaster(&editor).segments_of(first..(first + rng.random_range(1..3)).min(rows));
            let hold = if rng.random_bool(0.15) { "hold\n" } else { "" };
            let elements = names(coaster(&editor)).len();
            let mut twin = editing(parse(&states.last().unwrap().0).unwrap());
            let script = format!("goto {}-{}\n{hold}{edit}\n{hold}", span.start + 1, span.end);
            for line in script.lines() {
                let outcome =
                    [&mut editor, &mut twin].map(|editor| editor.run_scripted(line).is_ok());
                done.extend((outcome[0] && edit.ends_with(line)).then_some(edit));
                assert_eq!(outcome[0], outcome[1], "seed {seed}: {script}");
            }
            let text = park_file::write(editor.park());
            assert!(parse(&text).unwrap() == *editor.park(), "seed {seed}: {script}");
            assert!(
                twin.park() == editor.park(),
                "seed {seed}: an edit after opening differs: {script}"
            );
            assert!(
                !keeps_whole || names(coaster(&editor)).len() >= elements,
                "seed {seed}: {script}"
            );
            assert_eq!(
                BTreeSet::from_iter(ids(&editor)).len(),
                ids(&editor).len(),
                "seed {seed}: {script}"
            );
            if let Some((_, span)) = coaster(&editor).find_row(marked) {
                editor.run_scripted("go-to-mark here").unwrap();
                assert_eq!(editor.selection().start, span.start, "seed {seed}: {script}");
            }
            if text != states.last().unwrap().0 {
                states.push((text, ids(&editor)));
            }
        }
        for state in states.iter().rev().skip(1) {
            editor.run_scripted("undo").unwrap();
            assert!((park_file::write(editor.park()), ids(&editor)) == *state, "seed {seed}");
        }
        editor.run_scripted("redo 100").ok();
        assert!(
            (park_file::write(editor.park()), ids(&editor)) == *states.last().unwrap(),
            "seed {seed}"
        );
        done
    };
    let sessions = std::env::var("RANDOM_EDITS").map_or(24, |count| count.parse().unwrap());
    let done: BTreeSet<&str> = (0..sessions).into_par_iter().flat_map(session).collect();
    assert_eq!(done.len(), EDITS.len(), "{done:?}");
}
