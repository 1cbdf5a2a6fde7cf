//! A command's declared arguments, from which come its usage, its completions and a first check.

use super::expression::evaluate;
use super::input_error::InputError;
use super::syntax::split_word;
use crate::editor::Editor;
use crate::editor::prompt::PickerEntry;

/// The largest count. Keep it equal to the number in the message of `InputError::NotACount`.
const MAX_COUNT: usize = 100_000;

/// Lists an argument's possible values, each with its help, given the arguments before it.
pub(crate) type Completer = fn(&Editor, &[&str]) -> Vec<PickerEntry>;

#[derive(Clone, Copy)]
pub(crate) enum ArgumentKind {
    Count,
    Number,
    Word(Completer),
    /// Free text, which takes the rest of the line.
    Text(Completer),
    /// A path, which takes the rest of the line. The picker lists files with these extensions.
    File(&'static [&'static str]),
    /// Any number of `name=value`, which take the rest of the line.
    Assignments(Completer),
}

#[derive(Clone, Copy)]
pub(crate) struct Argument {
    label: &'static str,
    pub kind: ArgumentKind,
    is_optional: bool,
}

pub(crate) const COUNT: Argument = Argument::new("COUNT", ArgumentKind::Count).optional();
pub(crate) const PARK_FILE: Argument = file(&["ron"]);
/// A file argument: a park, or a track that can be imported.
pub(crate) const TRACK_FILE: Argument =
    file(&["ron", "nl2park", "nl2elem", "kex", "csv", "tsv", "txt", "sp", "bytes"]);

pub(crate) const SWITCHES: [(&str, bool); 2] = [("on", true), ("off", false)];

pub(crate) const fn file(extensions: &'static [&'static str]) -> Argument {
    Argument::new("FILE", ArgumentKind::File(extensions))
}

pub(crate) const fn number(label: &'static str) -> Argument {
    Argument::new(label, ArgumentKind::Number)
}

pub(crate) const fn word(label: &'static str, completer: Completer) -> Argument {
    Argument::new(label, ArgumentKind::Word(completer))
}

pub(crate) const fn text(label: &'static str, completer: Completer) -> Argument {
    Argument::new(label, ArgumentKind::Text(completer))
}

pub(crate) const fn assignments(completer: Completer) -> Argument {
    Argument::new("NAME=VALUE...", ArgumentKind::Assignments(completer))
}

pub(crate) fn no_completions(_: &Editor, _: &[&str]) -> Vec<PickerEntry> {
    Vec::new()
}

/// Picker entries with no help text.
pub(crate) fn plain_entries(
    names: impl IntoIterator<Item = impl Into<String>>,
) -> Vec<PickerEntry> {
    names.into_iter().map(|name| PickerEntry::new(name, "")).collect()
}

pub(crate) fn parse_count(word: &str) -> Result<usize, InputError> {
    let count = word.parse().ok().filter(|count| (1..=MAX_COUNT).contains(count));
    count.ok_or_else(|| InputError::NotACount { word: word.to_owned() })
}

impl Argument {
    const fn new(label: &'static str, kind: ArgumentKind) -> Self {
        Self { label, kind, is_optional: false }
    }

    pub const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    pub fn takes_rest_of_line(&self) -> bool {
        matches!(
            self.kind,
            ArgumentKind::Text(_) | ArgumentKind::File(_) | ArgumentKind::Assignments(_)
        )
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Signature {
    pub name: &'static str,
    pub arguments: &'static [Argument],
}

impl Signature {
    pub fn usage(&self) -> String {
        let format_argument = |Argument { label, is_optional, .. }: &Argument| {
            if *is_optional { format!(" [{label}]") } else { format!(" {label}") }
        };
        self.name.to_owned() + &self.arguments.iter().map(format_argument).collect::<String>()
    }

    /// Rejects a malformed count or number, and extra words that the command would silently ignore.
    pub fn check(&self, mut rest: &str) -> Result<(), InputError> {
        for argument in self.arguments {
            if rest.is_empty() || argument.takes_rest_of_line() {
                return Ok(());
            }
            let word;
            (word, rest) = split_word(rest);
            // Optional numbers may be left out before the named values that follow them.
            if argument.is_optional
                && word.contains('=')
                && self.arguments.last().is_some_and(Argument::takes_rest_of_line)
            {
                return Ok(());
            }
            match argument.kind {
                ArgumentKind::Count => drop(parse_count(word)?),
                ArgumentKind::Number => drop(evaluate(word, 1.0)?),
                _ => {}
            }
        }
        if rest.is_empty() {
            return Ok(());
        }
        Err(InputError::TooManyArguments { usage: self.usage() })
    }
}
