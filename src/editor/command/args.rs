//! Reading the arguments of one command line, in order.

use std::path::PathBuf;

use super::error::{CommandError, CommandResult};
use super::expression::evaluate;
use super::input_error::InputError;
use super::signature::{Signature, parse_count};
use super::syntax::{split_word, unquoted};
use crate::assets::Library;
use crate::editor::prompt::{Dialog, Prompt};
use crate::editor::{Editor, EditorError};
use crate::park::{Park, ParkAsset, library_with};
use crate::text::nearest_name;
use crate::track::Limit;
use crate::units::Length;

impl Editor {
    /// Shows `paragraphs` in a dialog or, in a script, as the command's message.
    pub(crate) fn show_notice(&mut self, paragraphs: Vec<String>) -> CommandResult {
        if !self.is_scripted {
            return Err(CommandError::Ask(Box::new(Dialog::Notice(paragraphs))));
        }
        self.show_message(paragraphs.join(" "));
        Ok(())
    }
}

#[derive(Clone)]
pub(crate) struct CommandArgs<'a> {
    command: Signature,
    arguments: &'a str,
    rest: &'a str,
    count: Option<usize>,
    /// The metres that a length without a unit stands for.
    pub bare_length: f64,
    /// The maximum to which `count_up_to` reduced the count, if it had to.
    pub count_capped_at: Option<usize>,
}

impl<'a> CommandArgs<'a> {
    pub(crate) fn new(command: Signature, arguments: &'a str, editor: &Editor) -> Self {
        let arguments = arguments.trim();
        let count = editor.input.count;
        // In a script a bare length is always in metres, whatever the display units.
        let bare_length = if editor.is_scripted { 1.0 } else { Length::unit().1 };
        Self { command, arguments, rest: arguments, count, bare_length, count_capped_at: None }
    }

    /// A copy that reads the arguments from the start again.
    pub fn rewound(&self) -> Self {
        Self { rest: self.arguments, ..*self }
    }

    pub fn has_no_arguments(&self) -> bool {
        self.arguments.is_empty()
    }

    pub fn has_quotes(&self) -> bool {
        self.arguments.contains('"')
    }

    pub fn word(&mut self) -> Option<&'a str> {
        let word;
        (word, self.rest) = split_word(self.rest);
        Some(word).filter(|word| !word.is_empty())
    }

    /// Takes the rest of the line as one argument, spaces included.
    /// Whether the next word is one such as `width=4`.
    pub fn is_at_assignment(&self) -> bool {
        split_word(self.rest).0.contains('=')
    }

    pub fn rest_of_line(&mut self) -> Option<&'a str> {
        Some(unquoted(std::mem::take(&mut self.rest))).filter(|text| !text.is_empty())
    }

    /// Returns the error that prompts for the next argument, and then runs the command again.
    pub fn prompt_for_next(&self, label: String, suggestion: &str) -> CommandError {
        let command = format!("{} {}", self.command.name, self.arguments);
        Prompt { is_suggestion: true, ..Prompt::new(label, command.trim_end(), suggestion) }.into()
    }

    /// Returns the error that opens a picker for the next argument, and then reruns the command.
    pub fn pick_next(&self, label: String) -> CommandError {
        Prompt::search(label, format!("{} {}", self.command.name, self.arguments).trim_end()).into()
    }

    /// The count that was typed: a number after the command's name, or else digits before its key.
    pub fn explicit_count(&mut self) -> Result<Option<usize>, EditorError> {
        self.word().map_or(Ok(self.count), |word| Ok(parse_count(word).map(Some)?))
    }

    pub fn count(&mut self) -> Result<usize, EditorError> {
        Ok(self.explicit_count()?.unwrap_or(1))
    }

    /// The count, or `default`, limited to `max`. The user is told if it is reduced.
    pub fn count_up_to(&mut self, default: usize, max: usize) -> Result<usize, EditorError> {
        let count = self.explicit_count()?.unwrap_or(default);
        self.count_capped_at = (count > max).then_some(max);
        Ok(count.min(max))
    }

    pub fn number(&mut self, current: f64) -> Result<Option<f64>, EditorError> {
        Ok(self.word().map(|word| evaluate(word, current)).transpose()?)
    }

    /// The next number, or `default` if there is none. It must be within `limit`.
    pub fn number_within(&mut self, limit: Limit, default: f64) -> Result<f64, CommandError> {
        Ok(limit.check(self.number(0.0)?.unwrap_or(default))?)
    }

    /// The next number, which must be within `limit`. Prompts for it if there is none.
    pub fn required_number(
        &mut self,
        limit: Limit,
        name: &'static str,
    ) -> Result<f64, CommandError> {
        let value = self
            .number(0.0)?
            .ok_or_else(|| self.prompt_for_next(format!("{} {name}", self.command.name), ""))?;
        Ok(Limit { name, ..limit }.check(value)?)
    }

    pub fn file(&mut self) -> Option<PathBuf> {
        // `-` would mean standard input or output, which is the editor's own terminal.
        let text = self.rest_of_line().map(|text| if text == "-" { "./-" } else { text })?;
        Some(expand_home(text))
    }

    /// The theme, style or object that the next word names. Opens a picker if there is no word.
    pub fn asset<A: ParkAsset>(
        &mut self,
        park: &Park,
        label: String,
    ) -> Result<(String, Library), CommandError> {
        Ok(choose_asset::<A>(park, self.word().ok_or_else(|| self.pick_next(label))?)?)
    }

    pub fn choice<T: Clone>(&mut self, options: &[(&str, T)]) -> Result<Option<T>, EditorError> {
        Ok(self.word().map(|word| choose(word, options)).transpose()?)
    }
}

/// Expands a leading `~/` to the home folder, as a shell does.
pub(crate) fn expand_home(path: &str) -> PathBuf {
    let in_home = path.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    in_home.unwrap_or_else(|| path.into())
}

/// The option named `typed`, or else the only one whose name starts with it. Ignores letter case.
pub(crate) fn choose<T: Clone>(typed: &str, options: &[(&str, T)]) -> Result<T, InputError> {
    let lower = typed.to_lowercase();
    let prefix_matches: Vec<_> =
        options.iter().filter(|(name, _)| name.to_lowercase().starts_with(&lower)).collect();
    let exact = prefix_matches.iter().find(|(name, _)| name.len() == lower.len());
    let found = exact.or(prefix_matches.first().filter(|_| prefix_matches.len() == 1));
    found.map(|(_, value)| value.clone()).ok_or_else(|| {
        let names = || options.iter().map(|(name, _)| *name);
        InputError::UnknownChoice {
            typed: typed.to_owned(),
            suggestion: nearest_name(typed, names()).unwrap_or_default().to_owned(),
            all: names().map(str::to_owned).collect(),
        }
    })
}

/// The full name of the theme, style or object that `typed` matches, and the park's library with
/// that asset added.
pub(crate) fn choose_asset<A: ParkAsset>(
    park: &Park,
    typed: &str,
) -> Result<(String, Library), EditorError> {
    let names = park.library.names_including_user_files::<A>();
    let name = choose(typed, &names.iter().map(|name| (name.as_str(), name)).collect::<Vec<_>>())?;
    Ok((name.clone(), library_with::<A>(park, name)?))
}

/// The option `steps` places after `current`, wrapping round at either end.
pub(crate) fn cycle_option<T: Copy + PartialEq>(options: &[T], current: T, steps: isize) -> T {
    let index = options.iter().position(|option| *option == current).unwrap_or(0);
    options[(index as isize + steps).rem_euclid(options.len() as isize) as usize]
}
