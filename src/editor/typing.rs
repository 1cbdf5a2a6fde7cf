//! What a key, a paste or a command line does to the editor.

use super::Editor;
use super::commands::{self, Halt};
use super::dialog::{Dialog, Prompt};
use super::keymap::Scope;
use super::{Focus, Strip};
use crate::key::{Code, Key};
use crate::words::tr;

/// A larger count is a slip of the finger, and would keep the editor busy.
const LARGEST_COUNT: usize = 99_999;

impl Editor {
    pub fn press(&mut self, key: Key) {
        if let Some(keys) = &mut self.input.recording {
            self.input.keys_before_command =
                if self.input.dialog.is_none() && self.input.count.is_none() {
                    keys.len()
                } else {
                    self.input.keys_before_command
                };
            keys.push(key);
        }
        let key = if key == Key::ctrl('c') && self.input.dialog.is_some() {
            Key::plain(Code::Esc)
        } else {
            key
        };
        match self.input.dialog.take() {
            Some(_) if key.code == Code::Esc => self.input.waiting.clear(),
            Some(Dialog::Prompt(prompt)) => self.type_into(prompt, key),
            Some(Dialog::Question(question)) => {
                let typed = key.character().map(|letter| letter.to_ascii_lowercase());
                match question.answers.iter().find(|(letter, ..)| Some(*letter) == typed) {
                    Some((_, _, lines)) => self.run_in_turn(lines.clone()),
                    None => self.input.dialog = Some(Dialog::Question(question)),
                }
            }
            None => self.press_bound(key),
        }
    }

    /// Pasted text is only ever text: outside a prompt it does nothing.
    pub fn paste(&mut self, text: &str) {
        match &mut self.input.dialog {
            Some(Dialog::Prompt(prompt)) => {
                prompt.insert(text.trim().lines().next().unwrap_or_default())
            }
            _ => self.complain(tr!("Pasted text is taken only in a prompt")),
        }
    }

    fn press_bound(&mut self, key: Key) {
        self.message = None;
        let digit = key.character().and_then(|letter| letter.to_digit(10));
        if let Some(digit) = digit.filter(|digit| *digit > 0 || self.input.count.is_some()) {
            self.input.count =
                Some((self.input.count.unwrap_or(0) * 10 + digit as usize).min(LARGEST_COUNT));
            return;
        }
        let scope = match (self.focus(), self.strip.tab) {
            (Focus::Table, _) | (Focus::Strip, Strip::Graphs) => Scope::Table,
            (Focus::Strip, Strip::Warnings) => Scope::Warnings,
            (Focus::ToolPanel, _) => Scope::ToolPanel,
            (Focus::Terrain, _) => Scope::Terrain,
            (Focus::Scenery, _) => Scope::Scenery,
            (Focus::Ride, _) => Scope::Ride,
            (Focus::Start, _) => Scope::Start,
            (Focus::Help, _) => Scope::Anywhere,
        };
        match self.keymap.lookup(scope, key) {
            Some(line) => self.run_in_turn(vec![line.to_owned()]),
            None => self.complain(tr!(
                "{key} does nothing here; {help} lists the keys",
                key,
                help = self.keymap.hint("help")
            )),
        }
        self.input.count = None;
    }

    fn type_into(&mut self, mut prompt: Prompt, key: Key) {
        match key.code {
            Code::Enter if prompt.text.trim().is_empty() => return self.input.waiting.clear(),
            Code::Enter => return self.submit(prompt),
            Code::Tab => commands::complete(self, &mut prompt, key.shift),
            Code::Up | Code::Down if prompt.command.is_empty() => {
                let back = if key.code == Code::Up {
                    prompt.recalled + 1
                } else {
                    prompt.recalled.saturating_sub(1)
                };
                prompt.recalled = back.min(self.input.typed_lines.len());
                let line =
                    self.input.typed_lines.get(self.input.typed_lines.len() - prompt.recalled);
                prompt.replace(line.map_or("", String::as_str));
            }
            _ => prompt.edit(key),
        }
        self.input.dialog = Some(Dialog::Prompt(prompt));
    }

    fn submit(&mut self, prompt: Prompt) {
        let line = prompt.line();
        if prompt.command.is_empty() {
            self.input.typed_lines.retain(|old| *old != line);
            self.input.typed_lines.push(line.clone());
        }
        match commands::run(self, &line) {
            // A value that was refused can be corrected where it stands.
            Err(Halt::Refused(why)) if !prompt.command.is_empty() => {
                self.input.dialog = Some(Dialog::Prompt(Prompt { complaint: Some(why), ..prompt }));
            }
            Err(halt) => self.halt(halt),
            Ok(()) => self.run_in_turn(Vec::new()),
        }
    }

    /// Runs `lines` and then those that were waiting, until one is refused or has to ask.
    pub(crate) fn run_in_turn(&mut self, lines: Vec<String>) {
        lines.into_iter().rev().for_each(|line| self.input.waiting.push_front(line));
        while let Some(line) = self.input.waiting.pop_front_if(|_| self.input.dialog.is_none()) {
            if let Err(halt) = commands::run(self, &line) {
                return self.halt(halt);
            }
        }
    }

    fn halt(&mut self, halt: Halt) {
        match halt {
            Halt::Ask(dialog) => self.input.dialog = Some(*dialog),
            Halt::Refused(why) => {
                self.input.waiting.clear();
                self.complain(why);
            }
        }
    }
}
