//! A copy of unsaved work, kept up to date so that even a kill loses nothing.
//!
//! Beside each copy is a note with the name of the park's own file. Its editor holds a lock on the
//! note, so a note that can be locked was left by an editor that is gone.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::files::{FileError, folders, make_private_folder, write_file};
use crate::formats::park_file;
use crate::park::Park;

#[derive(Default)]
pub(super) struct Recovery {
    /// The note's path and its lock, while there is a copy.
    note: Option<(PathBuf, File)>,
}

/// What a lost editor left.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Leftover {
    pub copy: PathBuf,
    pub file: Option<PathBuf>,
}

impl Recovery {
    /// Keeps this park as the unsaved work on `file`; with no park, there is none any more.
    pub fn keep(&mut self, work: Option<(&Park, Option<&Path>)>) -> Result<(), FileError> {
        let (Some((park, file)), Some(folder)) = (work, folders::state("recovery")) else {
            self.note.take().iter().for_each(|(note, _)| {
                Leftover { copy: note.with_extension("ron"), file: None }.discard()
            });
            return Ok(());
        };
        let failed = |error: std::io::Error| FileError::new(folder.display(), error);
        let (note, lock) = match self.note.take() {
            Some(note) => note,
            None => {
                make_private_folder(&folder)?;
                let seconds = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
                let note = folder.join(format!("{seconds}-{}.note", std::process::id()));
                let lock = File::options().create(true).append(true).open(&note).map_err(failed)?;
                lock.lock().map_err(failed)?;
                (note, lock)
            }
        };
        let (note, lock) = self.note.insert((note, lock));
        let name = file.and_then(|file| std::path::absolute(file).ok()).unwrap_or_default();
        lock.set_len(0)
            .and_then(|()| lock.write_all(name.to_string_lossy().as_bytes()))
            .map_err(failed)?;
        write_file(&note.with_extension("ron"), park_file::write(park).as_bytes())
    }
}

impl Leftover {
    /// Newest first.
    pub fn all() -> Vec<Self> {
        let entries = folders::state("recovery")
            .and_then(|folder| fs::read_dir(folder).ok())
            .into_iter()
            .flatten()
            .flatten();
        let mut copies: Vec<PathBuf> = entries
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|end| end == "ron"))
            .collect();
        copies.sort_by(|a, b| b.cmp(a));
        let abandoned = |copy: PathBuf| {
            let note = File::open(copy.with_extension("note"))
                .ok()
                .filter(|note| note.try_lock().is_ok())?;
            let file = std::io::read_to_string(note)
                .ok()
                .filter(|name| !name.is_empty())
                .map(PathBuf::from);
            Some(Self { copy, file })
        };
        copies.into_iter().filter_map(abandoned).collect()
    }

    pub fn discard(&self) {
        for file in [self.copy.clone(), self.copy.with_extension("note")] {
            fs::remove_file(file).ok();
        }
    }
}
