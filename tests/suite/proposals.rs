//! What a tool only proposes is never lost, or taken for saved, without a word.

use crate::editor::{after, press, shows};
use crate::support::*;

#[test]
fn a_save_asks_about_a_proposal() {
    let sandbox = Sandbox::new();
    for (command, answer, elements) in [("w", 't', 1), ("save-as", 'd', 0), ("wq", 't', 1)] {
        let file = sandbox.file(&format!("{command}.ron"));
        let mut editor =
            after(&format!("G:element lift<enter>:{command} {}<enter>", file.display()));
        shows(&mut editor, "not in the park yet");
        assert!(!file.exists() && !editor.has_quit());
        press(&mut editor, &answer.to_string());
        let saved = load(&file);
        assert_eq!(saved.coasters[0].rows.iter().filter_map(|row| row.element()).count(), elements);
        assert!(saved == *editor.park() && editor.has_quit() == (command == "wq"));
    }
}

#[test]
fn a_save_that_is_typed_ahead_of_a_search_waits_for_it() {
    let sandbox = Sandbox::new();
    let (mut editor, file) = (after("G"), sandbox.file("ahead.ron"));
    for letter in format!(":element lift\n\n:wq {}\n", file.display()).chars() {
        let name = if letter == '\n' { "enter".into() } else { letter.to_string() };
        editor.press(name.parse().unwrap());
    }
    assert!(!file.exists() && !editor.has_quit());
    editor.settle().unwrap();
    assert!(load(&file).coasters[0].rows[3].element().is_some() && editor.has_quit());
}

#[test]
fn undo_drops_a_proposal_and_leaves_the_edit_before_it() {
    let mut editor = after("j+G:element lift<enter>u");
    shows(&mut editor, "Dropped the proposal");
    assert!(editor.park() == after("j+").park());
    press(&mut editor, "u");
    assert!(editor.park() == after("").park());
}

#[test]
fn a_proposal_that_gives_way_to_another_says_so() {
    let mut editor = after("G:element lift<enter>:element launch<enter>");
    shows(&mut editor, "Dropped the earlier proposal");
}
