//! The command table. Keys, hints, the `:` line, the help screen and the key reference all come
//! from it.

mod argument;
mod call;
mod clipboard;
mod coasters;
mod command;
mod completers;
mod completion;
mod composing;
mod duties;
mod elements;
mod exchange;
mod files;
mod fixing;
mod form;
mod generating;
mod graphing;
mod keying;
mod landscaping;
mod looking;
mod marks;
mod modelling;
mod moving;

mod preferences;
#[cfg(feature = "unstable-internals")]
mod reference;
mod repeating;
mod reshaping;
mod riding;
mod rows;
mod scenery;
mod settings;
mod shaping;
mod solids;
mod starting;
mod syntax;
mod taking;
mod terrain;
mod tools;
mod values;
mod warnings;

pub(crate) use call::{Call, Halt, Outcome, choose};
use command::{Command, Group, command};
pub(crate) use completion::filter;
#[cfg(feature = "unstable-internals")]
pub use reference::{first_arguments, reference, table_texts};
pub(crate) use syntax::without_comment;

use super::Editor;
use super::keymap::{Keymap, Scope};
use super::menu::MENU;
use crate::words::{nearest, tr};

pub(crate) const GROUPS: &[Group] = &[
    moving::GROUP,
    values::GROUP,
    rows::GROUP,
    rows::HISTORY,
    clipboard::GROUP,
    reshaping::GROUP,
    marks::GROUP,
    repeating::GROUP,
    tools::GROUP,
    elements::GROUP,
    shaping::GROUP,
    keying::GROUP,
    form::GROUP,
    form::FIELDS,
    warnings::GROUP,
    warnings::IN_THE_LIST,
    fixing::GROUP,
    graphing::GROUP,
    settings::GROUP,
    coasters::GROUP,
    landscaping::GROUP,
    terrain::GROUP,
    scenery::GROUP,
    modelling::ENTERING,
    modelling::GROUP,
    solids::SOLIDS,
    solids::CHANGES,
    looking::GROUP,
    composing::GROUP,
    composing::SAVING,
    riding::GROUP,
    riding::ABOARD,
    files::GROUP,
    exchange::GROUP,
    starting::GROUP,
    preferences::GROUP,
    starting::ON_THE_SCREEN,
];

/// What the hands of vi and helix users type unasked.
const ALIASES: [(&str, &str); 13] = [
    ("q", "quit"),
    ("q!", "quit!"),
    ("w", "save"),
    ("w!", "save!"),
    ("wq", "save-and-quit"),
    ("wq!", "save-and-quit"),
    ("qa", "quit"),
    ("qa!", "quit!"),
    ("x", "save-and-quit"),
    ("e", "open"),
    ("e!", "open!"),
    ("o", "open"),
    ("o!", "open!"),
];

/// Its panel looks like a list, so these keys act as they do in one.
const IN_THE_CAMERA: [(&str, &str); 3] =
    [("down", "next-field"), ("up", "previous-field"), ("enter", "type-value")];

/// These change the park's revision, but are not changes that `repeat` should make again.
const UNREPEATABLE: [&str; 11] = [
    "undo", "redo", "revert", "repeat", "replay", "take", "open", "new", "begin", "browse",
    "recover",
];

/// These write the park to a file.
const WRITERS: [&str; 5] = ["save", "save!", "save-as", "save-and-quit", "export"];

/// These may follow each other without waiting for the track to be built.
const NUDGES: [&str; 6] =
    ["increase", "decrease", "increase-more", "decrease-more", "later-key", "earlier-key"];

pub(crate) fn all() -> impl Iterator<Item = (&'static Group, &'static Command)> {
    GROUPS.iter().flat_map(|group| group.commands.iter().map(move |command| (group, command)))
}

pub(crate) fn default_keymap() -> Keymap {
    let key = |name: &str| name.parse().expect("the command table names real keys");
    let bindings = all().flat_map(|(group, command)| {
        command.keys.split_whitespace().map(move |name| (group.scope, key(name), command.name()))
    });
    let menu = MENU.map(|(name, line, _)| (Scope::Menu, key(name), line));
    bindings
        .chain(IN_THE_CAMERA.map(|(name, line)| (Scope::Camera, key(name), line)))
        .chain(keying::SHARED_KEYS.map(|(name, line)| (Scope::Keys, key(name), line)))
        .chain(modelling::SHARED_KEYS.map(|(name, line)| (Scope::Model, key(name), line)))
        .chain(menu)
        .collect()
}

pub(crate) fn find(name: &str) -> Result<&'static Command, String> {
    let name = ALIASES.iter().find(|(short, _)| *short == name).map_or(name, |(_, long)| long);
    all().map(|(_, command)| command).find(|command| command.name() == name).ok_or_else(|| {
        let near = nearest(name, all().map(|(_, command)| command.name())).unwrap_or_default();
        tr!("there is no command `{name}`; did you mean `{near}`?", name, near)
    })
}

/// Runs one command line. A bare number goes to that segment.
pub(crate) fn run(editor: &mut Editor, line: &str) -> Outcome {
    let line = line.trim().trim_start_matches(':');
    let (name, rest) = if line.starts_with(|first: char| first.is_ascii_digit()) {
        ("goto", line)
    } else {
        line.split_once(char::is_whitespace).unwrap_or((line, ""))
    };
    // Lets a test see what a fault does to the terminal. Release builds do not have it.
    debug_assert_ne!(name, "panic-for-a-test");
    // In vi, `:e!` with no file reads the same one again.
    let command = find(if line == "e!" { "revert" } else { name })?;
    command.signature.check(rest.trim())?;
    if WRITERS.contains(&command.name()) {
        taking::ask_about_a_proposal(editor, line)?;
    }
    let mut call = Call::new(command.signature, rest, editor);
    let is_nudge = NUDGES.contains(&command.name());
    if !is_nudge {
        editor.apply_nudges()?;
    }
    let (before, count) = (editor.document.revision(), editor.input.count);
    let done = (command.run)(editor, &mut call);
    editor.leave_lost_keys();
    let followed = editor.follow_the_model();
    done?;
    followed?;
    if let Some(max) = call.cut_to {
        editor.report(tr!("The count was cut to {max}, the most at one time", max));
    }
    let has_changed = is_nudge || editor.document.revision() != before;
    if has_changed && !UNREPEATABLE.iter().any(|name| command.name().starts_with(name)) {
        editor.registers.last_change = Some((vec![line.to_owned()], count));
    }
    if let Some(panel) = editor.mode.tool_panel_mut().filter(|panel| panel.opening.0.is_empty()) {
        panel.opening.0 = line.to_owned();
    }
    Ok(())
}
