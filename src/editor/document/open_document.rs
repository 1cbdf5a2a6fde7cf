//! The park being edited, with its history and its file.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use crate::editor::EditorError;
use crate::editor::table::Cursor;
use crate::files::{FileError, Source, Writer, is_same_file};
use crate::formats::park_file::{self, Destination};
use crate::formats::{self, ImportOptions};
use crate::park::{Coaster, History, Park, Shot};
use crate::track::CentreLine;

pub struct Document {
    /// The park, shared with background jobs and copied on write.
    park: Arc<Park>,
    /// The exact arcs of each coaster. The smoothed lines are worked out in the background.
    paths: Vec<CentreLine>,
    history: History<Cursor>,
    saved_revision: u64,
    /// The file's modification time and size when the editor last read or wrote it.
    pub(crate) stamp: Option<FileStamp>,
    /// The date of the recovery copy that this park came from, if `file` has changed meanwhile.
    pub(crate) stale_recovery_time: Option<SystemTime>,
    /// Where a save goes. An imported or new park has no file yet.
    pub file: Option<PathBuf>,
    /// The file that an imported park came from.
    pub imported_from: Option<PathBuf>,
    /// Other files that commands have read.
    pub input_files: Vec<PathBuf>,
    /// The messages from importing `origin`. Empty for a park that was not imported.
    pub import_report: Vec<String>,
    /// The warnings from reading the file, which a script prints too.
    pub warnings: Vec<FileError>,
}

/// A file's modification time, and its size in bytes.
pub(crate) type FileStamp = (SystemTime, u64);

pub(crate) fn stamp(file: &Path) -> Option<FileStamp> {
    let metadata = file.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

impl Document {
    /// Makes a document with no file. A park without a coaster is given the starter coaster.
    pub fn new(mut park: Park) -> Result<Self, EditorError> {
        if park.coasters.is_empty() {
            park.coasters.push(Coaster::starter());
        }
        let paths = park.coasters.iter().map(Coaster::exact_path).collect::<Result<_, _>>();
        Ok(Self {
            paths: paths?,
            park: Arc::new(park),
            history: History::default(),
            saved_revision: 0,
            stamp: None,
            stale_recovery_time: None,
            file: None,
            imported_from: None,
            input_files: Vec::new(),
            import_report: Vec::new(),
            warnings: Vec::new(),
        })
    }

    pub fn blank() -> Self {
        Self::new(Park::default()).expect("the starter coaster is valid")
    }

    /// Loads a document that has no file to save to. It has a report if it was imported.
    pub fn read(source: &Source) -> Result<Self, FileError> {
        let loaded = formats::load(source, ImportOptions::default())?;
        let report = loaded.remarks();
        let document = Self::new(loaded.park).map_err(|cause| source.error(cause))?;
        Ok(Self { import_report: report, warnings: loaded.warnings, ..document })
    }

    pub fn open(file: &Path) -> Result<Self, FileError> {
        let stamp = stamp(file);
        let document = Self::read(&Source::read(file)?)?;
        let file = Some(file.to_owned()).filter(|file| file != Path::new("-"));
        Ok(if document.import_report.is_empty() {
            Self { file, stamp, ..document }
        } else {
            Self { imported_from: file, ..document }
        })
    }

    /// Whether another program has written the file. False if it is gone, as a save loses nothing.
    pub fn has_changed_on_disk(&self) -> bool {
        self.file.as_deref().and_then(stamp).is_some_and(|now| Some(now) != self.stamp)
    }

    /// Reloads the file as one undo step, which counts as saved. Returns `cursor`, kept in range.
    pub(crate) fn reload(&mut self, cursor: Cursor) -> Result<Cursor, EditorError> {
        let Some(file) = &self.file else { return Ok(cursor) };
        let reloaded = Self::open(file)?;
        let coaster = cursor.coaster.min(reloaded.park.coasters.len() - 1);
        let after = Cursor {
            coaster,
            segment: cursor
                .segment
                .min(reloaded.park.coasters[coaster].segment_count().saturating_sub(1)),
            anchor: None,
            ..cursor
        };
        self.commit((*reloaded.park).clone(), [cursor, after])?;
        (self.stamp, self.saved_revision) = (reloaded.stamp, self.revision());
        Ok(after)
    }

    /// Merges the undo steps made since `revision` into one.
    pub(crate) fn merge_undo_steps_since(&mut self, revision: u64) {
        self.history.join_since(revision);
    }

    pub(crate) fn is_saved_as(&self, file: &Path) -> bool {
        self.file.as_deref().is_some_and(|own_file| is_same_file(own_file, file))
    }

    /// Whether a file holds nothing but an earlier state of this document.
    pub(crate) fn file_holds_earlier_state(&self, file: &Path) -> bool {
        self.is_saved_as(file) && !self.has_changed_on_disk() && self.stale_recovery_time.is_none()
    }

    /// Records a command's input file, so that `writer` will not overwrite it.
    pub(crate) fn record_input(&mut self, file: &Path) {
        self.input_files.push(file.to_owned());
    }

    pub(crate) fn read_input(&mut self, file: &Path) -> Result<Source, FileError> {
        self.record_input(file);
        Source::read(file)
    }

    /// A writer for exports and pictures, which will not overwrite a file that the park came from.
    pub(crate) fn writer(&self) -> Writer {
        Writer::with_inputs(self.file.iter().chain(&self.imported_from).chain(&self.input_files))
    }

    /// Saves the park as `file`. Returns a message for the user if that replaced another file, or
    /// could not write the lock.
    pub fn save(&mut self, file: &Path) -> Result<Option<String>, FileError> {
        let text = park_file::write(&self.park);
        let writer = Writer::with_inputs(&self.imported_from);
        let destination = if self.file_holds_earlier_state(file) {
            Destination::InPlace
        } else {
            Destination::Named
        };
        let warning = park_file::save(file, &self.park, &text, &writer, destination)?;
        self.file = Some(file.to_owned());
        self.saved_revision = self.history.revision();
        self.stamp = stamp(file);
        self.stale_recovery_time = None;
        let notices = Vec::from_iter(
            writer.backup_notice().into_iter().chain(warning.map(|warning| warning.to_string())),
        );
        Ok((!notices.is_empty()).then(|| notices.join(". ")))
    }

    pub fn park(&self) -> &Arc<Park> {
        &self.park
    }

    pub fn paths(&self) -> &[CentreLine] {
        &self.paths
    }

    pub fn revision(&self) -> u64 {
        self.history.revision()
    }

    pub fn is_modified(&self) -> bool {
        self.revision() != self.saved_revision
    }

    /// Replaces the park as one undo step, unless the new one is invalid. `cursors` holds the
    /// cursor before the change and after it.
    pub(crate) fn commit(&mut self, park: Park, cursors: [Cursor; 2]) -> Result<(), EditorError> {
        park.check_size()?;
        let shots = park.shots.iter().map(Shot::validate);
        let terrain = park.terrain.iter().map(|land| land.validate());
        shots.chain(terrain).collect::<Result<(), _>>()?;
        let mut new_paths = Vec::new();
        for (index, coaster) in park
            .coasters
            .iter()
            .enumerate()
            .filter(|(index, coaster)| self.park.coasters.get(*index) != Some(coaster))
        {
            coaster.settings.validate()?;
            new_paths.push((index, coaster.exact_path()?));
        }
        self.paths.truncate(park.coasters.len());
        for (index, path) in new_paths {
            self.paths.splice(index..self.paths.len().min(index + 1), [path]);
        }
        // A park that was read again may differ in its comments alone.
        if park != *self.park || !park.origin.is_identical(&self.park.origin) {
            self.history.commit(Arc::make_mut(&mut self.park), park, cursors);
        }
        Ok(())
    }

    pub(crate) fn undo(&mut self) -> Option<Cursor> {
        let cursor = self.history.undo(Arc::make_mut(&mut self.park));
        self.rebuild_paths();
        cursor
    }

    pub(crate) fn redo(&mut self) -> Option<Cursor> {
        let cursor = self.history.redo(Arc::make_mut(&mut self.park));
        self.rebuild_paths();
        cursor
    }

    fn rebuild_paths(&mut self) {
        let exact_path = |coaster: &Coaster| {
            coaster.exact_path().expect("the history holds only valid coasters")
        };
        self.paths = self.park.coasters.iter().map(exact_path).collect();
    }
}
