//! What the word being typed at a prompt could become.

use std::fs;

use nucleo_matcher::pattern::{Atom, AtomKind, CaseMatching, Normalization};
use nucleo_matcher::{Config, Matcher, Utf32Str};

use super::{all, find};
use crate::mesh::Heat;
use crate::park::View;
use crate::theme::{Asset, Object, Style, Theme};
use crate::track::Kind;
use crate::tui::dialog::{Completion, Prompt};
use crate::tui::{Column, Editor};

/// A folder with more files than this is listed only in part, to keep the keys quick.
const MAX_FILES: usize = 2000;

/// The options that hold the letters typed, in order; the best match first.
pub(in crate::tui) fn fuzzy<T>(typed: &str, options: Vec<T>, name: impl Fn(&T) -> &str) -> Vec<T> {
    let atom = Atom::new(typed, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy, false);
    let (mut matcher, mut buffer) = (Matcher::new(Config::DEFAULT), Vec::new());
    let mut scored: Vec<_> = (options.into_iter())
        .filter_map(|option| {
            let score = atom.score(Utf32Str::new(name(&option), &mut buffer), &mut matcher)?;
            let spare = if typed.is_empty() { 0 } else { name(&option).len() };
            Some(((std::cmp::Reverse((name(&option).starts_with(typed), score)), spare), option))
        })
        .collect();
    scored.sort_by_key(|(rank, _)| *rank);
    scored.into_iter().map(|(_, option)| option).collect()
}

pub(in crate::tui) fn completions(editor: &Editor, prompt: &Prompt) -> Vec<Completion> {
    let line = format!("{} {}", prompt.command, prompt.text);
    let line = line.trim_start();
    let (typed, options) = match line.split_once(' ') {
        Some((name, arguments)) => argument_options(editor, name, arguments),
        None => (
            line,
            all()
                .map(|(_, command)| {
                    (command.name.to_owned(), crate::words::translated(command.help).to_owned())
                })
                .collect(),
        ),
    };
    let kept = prompt.text.strip_suffix(typed).unwrap_or_default();
    let completion = |(shown, help): (String, String)| Completion {
        text: format!("{kept}{shown}"),
        shown,
        help,
    };
    fuzzy(typed, options, |(name, _)| name).into_iter().map(completion).collect()
}

/// The part of the last argument that is typed so far, and the options for it with their help.
fn argument_options<'a>(
    editor: &Editor,
    name: &str,
    arguments: &'a str,
) -> (&'a str, Vec<(String, String)>) {
    let words: Vec<&str> = arguments.split(' ').collect();
    let typed = words[words.len() - 1];
    let usage = find(name).map_or("", |command| command.usage);
    let mut slots = usage.split(' ').map(|slot| slot.trim_matches(['[', ']']));
    if usage.trim_matches(['[', ']']) == "FILE" {
        let (folder, typed) = arguments.rsplit_once('/').unwrap_or((".", arguments));
        return (typed, files(if folder.is_empty() { "/" } else { folder }, typed));
    }
    if usage.starts_with("ELEMENT") && words.len() == 1 {
        return (typed, super::elements::catalogue());
    }
    let names: Vec<String> = match slots.nth(words.len() - 1) {
        Some("FIELD") => Column::all().map(|column| column.name().to_owned()).collect(),
        Some("VALUE") if words[0] == "type" => Kind::ALL.map(|kind| kind.name().to_owned()).into(),
        Some("HEAT") => {
            Heat::ALL.map(Heat::name).into_iter().chain(["off"]).map(str::to_owned).collect()
        }
        Some("SETTING") => super::settings::names().map(str::to_owned).collect(),
        Some("GOAL") => crate::design::Goal::NAMED.map(|(name, _)| name.to_owned()).into(),
        Some("VIEW") => View::NAMED.map(|(name, _)| name.to_owned()).into(),
        Some("NAME") if name == "coaster" => {
            (0..editor.park().coasters.len()).map(|index| editor.park().title(index)).collect()
        }
        Some("NAME") if name.ends_with("shot") => {
            editor.park().shots.iter().map(|shot| shot.name.clone()).collect()
        }
        Some("GRAPHICS") => crate::term::Graphics::ALL.map(|kind| kind.name().to_owned()).into(),
        Some("EXAMPLE") => crate::tui::start::EXAMPLES.map(|(name, _)| name.to_owned()).into(),
        Some("NAME") if name == "go-to-mark" => editor.marks.keys().cloned().collect(),
        Some("OBJECT") => Object::names(),
        Some("STYLE") => Style::names(),
        Some("THEME") => Theme::names(),
        _ => Vec::new(),
    };
    (typed, names.into_iter().map(|name| (name, String::new())).collect())
}

fn files(folder: &str, typed: &str) -> Vec<(String, String)> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().take(MAX_FILES);
    let mut names: Vec<_> = entries
        .filter_map(|entry| {
            let name = entry.file_name().into_string().ok()?;
            let is_wanted = !name.starts_with('.') || typed.starts_with('.');
            is_wanted.then(|| (name + if entry.path().is_dir() { "/" } else { "" }, String::new()))
        })
        .collect();
    names.sort();
    names
}

/// Puts the next completion, or the one before, into the prompt.
pub(in crate::tui) fn complete(editor: &Editor, prompt: &mut Prompt, backwards: bool) {
    let (options, chosen) = match prompt.cycle.take() {
        Some((options, chosen)) => {
            let step = if backwards { options.len() - 1 } else { 1 };
            let next = (chosen + step) % options.len();
            (options, next)
        }
        None => (completions(editor, prompt), 0),
    };
    if let Some(option) = options.get(chosen) {
        prompt.replace(&option.text);
        prompt.cycle = (options.len() > 1).then_some((options, chosen));
    }
}
