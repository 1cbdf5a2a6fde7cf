//! The command table. Keys, hints, the `:` line, the help screen and the key reference all come
//! from it.

mod call;
mod coasters;
mod completion;
mod elements;
mod exchange;
mod files;
mod form;
mod generating;
mod landscaping;
mod looking;
mod moving;
#[cfg(feature = "unstable-internals")]
mod reference;
mod riding;
mod rows;
mod settings;
mod speed;
mod starting;
mod syntax;
mod tools;
mod values;
mod warnings;

pub(super) use call::{Call, Halt, Outcome, choose};
pub(super) use completion::{complete, completions};
pub(super) use elements::propose_element;
pub(super) use generating::{CANDIDATES, propose_rides};
pub(super) use moving::shifted;
#[cfg(feature = "unstable-internals")]
pub use reference::{reference, table_texts};
pub(super) use syntax::without_comment;
pub(super) use tools::propose_closures;

use super::Editor;
use crate::words::{nearest, tr};

/// Where a key is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    Anywhere,
    Table,
    Warnings,
    ToolPanel,
    Terrain,
    Scenery,
    Ride,
    Start,
}

impl Scope {
    pub const NAMED: [(&str, Self); 8] = [
        ("anywhere", Self::Anywhere),
        ("table", Self::Table),
        ("warnings", Self::Warnings),
        ("tool", Self::ToolPanel),
        ("terrain", Self::Terrain),
        ("scenery", Self::Scenery),
        ("ride", Self::Ride),
        ("start", Self::Start),
    ];
}

pub(super) struct Command {
    pub name: &'static str,
    /// Its arguments, in capitals; optional ones in brackets.
    pub usage: &'static str,
    /// Its default keys, with spaces between.
    pub keys: &'static str,
    pub help: &'static str,
    run: fn(&mut Editor, &mut Call) -> Outcome,
}

/// `spelling` is the name and then the usage.
const fn command(
    spelling: &'static str,
    keys: &'static str,
    help: &'static str,
    run: fn(&mut Editor, &mut Call) -> Outcome,
) -> Command {
    let mut end = 0;
    while end < spelling.len() && spelling.as_bytes()[end] != b' ' {
        end += 1;
    }
    let (name, usage) = spelling.split_at(end);
    Command { name, usage: usage.trim_ascii_start(), keys, help, run }
}

pub(super) struct Group {
    pub title: &'static str,
    pub scope: Scope,
    pub commands: &'static [Command],
}

pub(super) const GROUPS: &[Group] = &[
    moving::GROUP,
    values::GROUP,
    rows::GROUP,
    rows::HISTORY,
    speed::GROUP,
    speed::AGAIN,
    tools::GROUP,
    elements::GROUP,
    form::GROUP,
    warnings::GROUP,
    warnings::IN_THE_LIST,
    settings::GROUP,
    coasters::GROUP,
    landscaping::GROUP,
    landscaping::TERRAIN,
    landscaping::SCENERY,
    looking::GROUP,
    riding::GROUP,
    riding::ABOARD,
    files::GROUP,
    exchange::GROUP,
    starting::GROUP,
    starting::ON_THE_SCREEN,
];

/// What the hands of vi and helix users type unasked.
const ALIASES: [(&str, &str); 7] = [
    ("q", "quit"),
    ("q!", "quit!"),
    ("w", "save"),
    ("wq", "save-and-quit"),
    ("x", "save-and-quit"),
    ("e", "open"),
    ("o", "open"),
];

/// These change the park's revision, but are not changes that `repeat` should make again.
const UNREPEATABLE: [&str; 10] =
    ["undo", "redo", "repeat", "replay", "take", "open", "new", "begin", "browse", "recover"];

pub(super) fn all() -> impl Iterator<Item = (&'static Group, &'static Command)> {
    GROUPS.iter().flat_map(|group| group.commands.iter().map(move |command| (group, command)))
}

pub(super) fn find(name: &str) -> Result<&'static Command, String> {
    let name = ALIASES.iter().find(|(short, _)| *short == name).map_or(name, |(_, long)| long);
    all().map(|(_, command)| command).find(|command| command.name == name).ok_or_else(|| {
        let near = nearest(name, all().map(|(_, command)| command.name)).unwrap_or_default();
        tr!("there is no command `{name}`; did you mean `{near}`?", name, near)
    })
}

/// Runs one command line. A bare number goes to that segment.
pub(super) fn run(editor: &mut Editor, line: &str) -> Outcome {
    let line = line.trim().trim_start_matches(':');
    let (name, rest) = if line.starts_with(|first: char| first.is_ascii_digit()) {
        ("goto", line)
    } else {
        line.split_once(char::is_whitespace).unwrap_or((line, ""))
    };
    // Lets a test see what a fault does to the terminal. Release builds do not have it.
    debug_assert_ne!(name, "panic-for-a-test");
    let command = find(name)?;
    let mut call = Call::new(command, rest, editor.count);
    call.check_length()?;
    let (before, count) = (editor.document.revision(), editor.count);
    (command.run)(editor, &mut call)?;
    if editor.document.revision() != before
        && !UNREPEATABLE.iter().any(|name| command.name.starts_with(name))
    {
        editor.last_change = Some((line.to_owned(), count));
    }
    Ok(())
}
