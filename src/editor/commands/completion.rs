//! What the word being typed at a prompt could become.

use std::fs;

use super::argument::Kind;
use super::{all, find};
use crate::editor::Editor;
use crate::editor::dialog::{Completion, Prompt};
use crate::editor::fuzzy::fuzzy;

/// A folder with more files than this is listed only in part, to keep the keys quick.
const MAX_FILES: usize = 2000;

pub(crate) fn completions(editor: &Editor, prompt: &Prompt) -> Vec<Completion> {
    let line = format!("{} {}", prompt.command, prompt.text);
    let line = line.trim_start();
    let (typed, options) = match line.split_once(' ') {
        Some((name, arguments)) => argument_options(editor, name, arguments),
        None => (
            line,
            all()
                .map(|(_, command)| {
                    (command.name().to_owned(), crate::words::translated(command.help).to_owned())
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
    let declared = find(name).map_or(&[][..], |command| command.signature.arguments);
    let rest = declared.iter().position(|argument| argument.takes_the_rest());
    let index = rest.unwrap_or(usize::MAX).min(words.len() - 1);
    let (before, last) = (&words[..index], words[words.len() - 1]);
    let tail = arguments.splitn(index + 1, ' ').last().unwrap_or_default();
    match declared.get(index).map(|argument| argument.kind) {
        Some(Kind::File) => {
            let (folder, typed) = tail.rsplit_once('/').unwrap_or((".", tail));
            (typed, files(if folder.is_empty() { "/" } else { folder }, typed))
        }
        Some(Kind::Word(options) | Kind::Text(options)) => (tail, options(editor, before)),
        Some(Kind::Assignments(names)) if !last.contains('=') => (last, names(editor, before)),
        _ => (last, Vec::new()),
    }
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
pub(crate) fn complete(editor: &Editor, prompt: &mut Prompt, backwards: bool) {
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
