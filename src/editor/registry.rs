//! The command table. Keys, hints, the `:` line, the help screen and the key reference all come
//! from it.

use super::analysis::warnings;
use super::command::{Command, CommandArgs, CommandGroup, CommandResult, InputError};
use super::document::{self, import_export};
use super::input::{Keymap, MENU, Scope, repeat};
use super::landscape::{self, scenery, terrain};
use super::modeller::{self, steps};
use super::picture::{self, screenshot};
use super::settings::{coaster, park, preferences};
use super::state::{Editor, Nudge};
use super::table::{clipboard, marks, navigation, reshape, rows, solve, values};
use super::tools::{self, accept, fix, form};
use super::{elements, graphs, keyframes, live_ride, pins, site, start};
use crate::i18n::tr;
use crate::text::nearest_name;

pub(crate) const GROUPS: &[CommandGroup] = &[
    navigation::GROUP,
    values::GROUP,
    rows::GROUP,
    rows::HISTORY,
    clipboard::GROUP,
    reshape::GROUP,
    marks::GROUP,
    repeat::GROUP,
    tools::commands::GROUP,
    elements::commands::GROUP,
    solve::GROUP,
    site::commands::GROUP,
    site::real_land::GROUP,
    site::grounds::GROUP,
    site::commands::DRAWING,
    pins::commands::GROUP,
    pins::drag::GROUP,
    keyframes::commands::GROUP,
    form::GROUP,
    form::FIELDS_GROUP,
    warnings::GROUP,
    warnings::WARNINGS_LIST_GROUP,
    fix::GROUP,
    graphs::commands::GROUP,
    coaster::GROUP,
    park::GROUP,
    landscape::commands::GROUP,
    terrain::GROUP,
    scenery::GROUP,
    modeller::commands::OPEN_MODELLER,
    modeller::commands::GROUP,
    steps::SOLIDS,
    steps::MODIFIERS,
    picture::commands::GROUP,
    screenshot::CAMERA_PANEL,
    screenshot::SAVING,
    live_ride::commands::GROUP,
    live_ride::commands::ON_RIDE,
    document::commands::GROUP,
    import_export::GROUP,
    start::commands::GROUP,
    preferences::GROUP,
    start::commands::START_SCREEN,
];

/// The short names that vi and Helix users type from habit, each with the command that it runs.
pub(super) const ALIASES: [(&str, &str); 13] = [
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

/// Extra key bindings for the camera panel, which looks like a list and so should act like one.
const CAMERA_KEYS: [(&str, &str); 3] =
    [("down", "next-field"), ("up", "previous-field"), ("enter", "type-value")];

/// Name prefixes of the commands that change the park's revision, but that `repeat` must ignore.
const UNREPEATABLE_PREFIXES: [&str; 11] = [
    "undo", "redo", "revert", "repeat", "replay", "take", "open", "new", "begin", "browse",
    "recover",
];

/// The commands that write the park to a file.
const SAVE_COMMANDS: [&str; 5] = ["save", "save!", "save-as", "save-and-quit", "export"];

/// The commands, besides the drags, that may follow each other without waiting for the track to be built.
const NUDGE_COMMANDS: [&str; 6] =
    ["increase", "decrease", "increase-more", "decrease-more", "later-key", "earlier-key"];

pub(crate) fn all_commands() -> impl Iterator<Item = (&'static CommandGroup, &'static Command)> {
    GROUPS.iter().flat_map(|group| group.commands.iter().map(move |command| (group, command)))
}

pub(crate) fn default_keymap() -> Keymap {
    let key = |name: &str| name.parse().expect("the command table names real keys");
    let bindings = all_commands().flat_map(|(group, command)| {
        command.keys.split_whitespace().map(move |name| (group.scope, key(name), command.name()))
    });
    let menu = MENU.map(|(name, line, _)| (Scope::Menu, key(name), line));
    bindings
        .chain(CAMERA_KEYS.map(|(name, line)| (Scope::Camera, key(name), line)))
        .chain(
            keyframes::commands::SHARED_KEYS
                .map(|(name, line)| (Scope::Keyframes, key(name), line)),
        )
        .chain(modeller::commands::SHARED_KEYS.map(|(name, line)| (Scope::Model, key(name), line)))
        .chain(site::commands::SHARED_KEYS.map(|(name, line)| (Scope::Site, key(name), line)))
        .chain(menu)
        .collect()
}

pub(crate) fn find(name: &str) -> Result<&'static Command, InputError> {
    let name = ALIASES.iter().find(|(short, _)| *short == name).map_or(name, |(_, long)| long);
    all_commands().map(|(_, command)| command).find(|command| command.name() == name).ok_or_else(
        || {
            let closest = nearest_name(name, all_commands().map(|(_, command)| command.name()))
                .unwrap_or_default();
            InputError::UnknownCommand { name: name.to_owned(), suggestion: closest.to_owned() }
        },
    )
}

/// Runs one command line. A bare number goes to that segment.
pub(crate) fn run(editor: &mut Editor, line: &str) -> CommandResult {
    let line = line.trim().trim_start_matches(':');
    let (name, rest) = if line.starts_with(|first: char| first.is_ascii_digit()) {
        ("goto", line)
    } else {
        line.split_once(char::is_whitespace).unwrap_or((line, ""))
    };
    // Lets a test see what a panic does to the terminal. Release builds do not have it.
    debug_assert_ne!(name, "panic-for-a-test");
    // As in vi, `:e!` with no argument reloads the current file.
    let command = find(if line == "e!" { "revert" } else { name })?;
    command.signature.check(rest.trim())?;
    if SAVE_COMMANDS.contains(&command.name()) {
        accept::confirm_open_proposal(editor, line)?;
    }
    let mut args = CommandArgs::new(command.signature, rest, editor);
    let is_drag = command.name().starts_with("drag");
    let is_nudge = is_drag || NUDGE_COMMANDS.contains(&command.name());
    // A drag changes the values that a nudge starts from, and a nudge the place that a drag starts from.
    let is_dragging = matches!(editor.latest_nudge(), Some(Nudge::End(_)));
    if !is_nudge || is_drag != is_dragging {
        editor.apply_nudges()?;
    }
    let revision_before = editor.document.revision();
    let count = editor.input.count;
    let result = (command.run)(editor, &mut args);
    editor.leave_keyframes_if_gone();
    let model_result = editor.sync_modeller();
    result?;
    model_result?;
    if let Some(max) = args.count_capped_at {
        editor.show_summary(tr!("The count was cut to {max}, the most at one time", max));
    }
    let has_changed = is_nudge || editor.document.revision() != revision_before;
    if has_changed && !UNREPEATABLE_PREFIXES.iter().any(|name| command.name().starts_with(name)) {
        editor.registers.last_change = Some((vec![line.to_owned()], count));
    }
    if let Some(panel) = editor.mode.tool_panel_mut().filter(|panel| panel.opened_with.0.is_empty())
    {
        panel.opened_with.0 = line.to_owned();
    }
    Ok(())
}
