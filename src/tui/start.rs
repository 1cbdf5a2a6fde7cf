//! The start screen, and the list of recent parks.

use std::path::{Path, PathBuf};

use super::dialog::{Dialog, Question};
use super::editor::Focus;
use super::recovery::RecoveryFile;
use super::{Document, Editor};
use crate::files::{FileError, Source, folders, make_private_folder, write_file};
use crate::words::{Date, tr};

const MAX_RECENT: usize = 9;

macro_rules! examples {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../../saves/", $name, ".ron")))),*] };
}
pub(super) const EXAMPLES: [(&str, &str); 5] =
    examples!("camelback" "lakeside" "castle-loops" "timberline" "night-flight");

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Choice {
    Guide,
    New,
    Generate,
    Recent(PathBuf),
    Example(usize),
}

pub(super) struct StartScreen {
    pub choices: Vec<Choice>,
    pub chosen: usize,
    /// Whether the chosen park could be read.
    pub is_readable: bool,
}

impl Choice {
    pub fn document(&self) -> Result<Document, FileError> {
        match self {
            Self::Recent(file) => Document::open(file),
            Self::Example(index) => {
                let (name, text) = EXAMPLES[*index];
                let mut document = Document::read(&Source::new(name, text))?;
                document.origin = Some(format!("{name}.ron").into());
                Ok(document)
            }
            _ => Ok(Document::blank()),
        }
    }
}

fn recent() -> Vec<PathBuf> {
    let list = folders::state("recent")
        .and_then(|file| std::fs::read_to_string(file).ok())
        .unwrap_or_default();
    list.lines().map(PathBuf::from).filter(|file| file.is_file()).take(MAX_RECENT).collect()
}

/// The list is a convenience: if it cannot be written, nothing is said.
pub(super) fn remember(file: &Path) -> Option<()> {
    let (list, file) = (folders::state("recent")?, file.canonicalize().ok()?);
    let others = recent().into_iter().filter(|other| *other != file);
    let text: String = [file.clone()]
        .into_iter()
        .chain(others)
        .map(|file| format!("{}\n", file.display()))
        .collect();
    make_private_folder(list.parent()?).and_then(|()| write_file(&list, text.as_bytes())).ok()
}

impl Editor {
    pub fn show_start_screen(&mut self) {
        let examples = (0..EXAMPLES.len()).map(Choice::Example);
        let choices = [Choice::Guide, Choice::New, Choice::Generate]
            .into_iter()
            .chain(recent().into_iter().map(Choice::Recent))
            .chain(examples);
        self.start_screen =
            Some(StartScreen { choices: choices.collect(), chosen: 0, is_readable: true });
        self.browse(0);
    }

    /// The chosen park becomes the document, so that the picture and the figures are its own.
    pub(super) fn browse(&mut self, by: isize) {
        let Some(mut screen) = self.start_screen.take() else { return };
        screen.chosen = super::commands::shifted(screen.chosen, by, screen.choices.len());
        let shown = match &screen.choices[screen.chosen] {
            Choice::Guide | Choice::Generate => Choice::Example(0).document(),
            choice => choice.document(),
        };
        screen.is_readable = shown.is_ok();
        self.document = shown.unwrap_or_else(|error| {
            self.complain(error.to_string());
            Document::blank()
        });
        self.start_over();
        (self.start_screen, self.focus) = (Some(screen), Focus::Start);
    }

    /// Asks about work that a lost editor left, on this file or, from the start screen, on any.
    pub fn offer_recovery(&mut self) {
        let own = self.document.file.as_deref().and_then(|file| file.canonicalize().ok());
        let is_own = |recovery_file: &RecoveryFile| {
            own.is_some()
                && recovery_file.file.as_deref().and_then(|file| file.canonicalize().ok()) == own
        };
        let Some(recovery_file) = RecoveryFile::all().into_iter().find(|recovery_file| {
            self.focus == Focus::Start || recovery_file.file.is_none() || is_own(recovery_file)
        }) else {
            return;
        };
        let name = recovery_file
            .file
            .as_deref()
            .and_then(Path::file_name)
            .map_or(tr!("new park"), |name| name.to_string_lossy().into_owned());
        let line = |command: &str| vec![format!("{command} {}", recovery_file.copy.display())];
        let answers = vec![
            ('r', tr!("recover it"), line("recover")),
            ('d', tr!("discard it"), line("discard-recovery")),
        ];
        let left = Date(recovery_file.date());
        let text = match recovery_file.newer_save().map(Date) {
            Some(saved) => tr!(
                "Unsaved work was left: {name}, from {left}. The file has been saved since, on {saved}.",
                name,
                left,
                saved
            ),
            None => tr!("Unsaved work was left: {name}, from {left}.", name, left),
        };
        self.dialog = Some(Dialog::Question(Question { text, answers }));
    }
}
