//! The start screen, and the list of recent parks.

use std::path::{Path, PathBuf};

use crate::editor::document::Document;
use crate::files::{FileError, Source, folders, make_private_folder, update_file};

const MAX_RECENT: usize = 9;

macro_rules! examples {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../../../saves/", $name, ".ron")))),*] };
}
/// The embedded example parks, as (name, text of the park file).
pub(crate) const EXAMPLES: [(&str, &str); 11] = examples!("camelback" "lakeside" "castle-loops" "timberline" "night-flight" "kestrel" "boomerang" "underhill" "flying-fox" "trapdoor" "whirligig");

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum StartChoice {
    Guide,
    New,
    Generate,
    Recent(PathBuf),
    Example(usize),
}

#[derive(Clone)]
pub(crate) struct StartScreen {
    pub choices: Vec<StartChoice>,
    pub selected: usize,
    /// Whether the chosen park could be read.
    pub is_readable: bool,
}

impl StartChoice {
    pub fn document(&self) -> Result<Document, FileError> {
        match self {
            Self::Recent(file) => Document::open(file),
            Self::Example(index) => {
                let (name, text) = EXAMPLES[*index];
                let mut document = Document::read(&Source::new(name, text))?;
                document.imported_from = Some(format!("{name}.ron").into());
                Ok(document)
            }
            _ => Ok(Document::blank()),
        }
    }
}

pub(crate) fn recent_parks() -> Vec<PathBuf> {
    let list = folders::state_path("recent")
        .and_then(|file| std::fs::read_to_string(file).ok())
        .unwrap_or_default();
    list.lines().map(PathBuf::from).filter(|file| file.is_file()).take(MAX_RECENT).collect()
}

/// Puts `file` first in the list of recent parks. The list is only a convenience, so a failure to
/// write it is not reported.
pub(crate) fn add_recent_park(file: &Path) -> Option<()> {
    let list = folders::state_path("recent")?;
    let file = file.canonicalize().ok()?;
    let others = recent_parks().into_iter().filter(|other| *other != file);
    let text: String = [file.clone()]
        .into_iter()
        .chain(others)
        .map(|file| format!("{}\n", file.display()))
        .collect();
    make_private_folder(list.parent()?).and_then(|()| update_file(&list, text.as_bytes())).ok()
}
