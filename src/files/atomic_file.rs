//! Writing a file whole or not at all: a temporary file beside it is renamed over it once complete.

use std::collections::BTreeSet;
use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use super::error::{FileError, io_reason};
use crate::i18n::tr;

/// The number of symbolic links that Linux follows before it reports a loop.
const MAX_SYMLINKS: usize = 40;

static TEMP_FILES: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

fn lock_temp_files() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    TEMP_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes every unfinished temporary file, and lets no other be created while `exit` ends the
/// process.
pub fn remove_temp_files(exit: impl FnOnce()) {
    let temp_files = lock_temp_files();
    temp_files.iter().for_each(|temp_path| drop(fs::remove_file(temp_path)));
    exit();
}

/// A file being written. If it is dropped before a `Writer` has finished it, the old file stays as
/// it was.
pub struct AtomicFile {
    out: BufWriter<File>,
    /// The path that messages call the file by.
    name: PathBuf,
    /// The temporary file and the path to rename it to. `None` for a pipe or a device.
    pending_rename: Option<(TempPath, PathBuf)>,
}

impl AtomicFile {
    /// Starts a file at a path that the user gave. A symbolic link is followed, and a pipe or a
    /// device is written to directly.
    pub fn create(path: &Path) -> Result<Self, FileError> {
        let direct = |file: File| Self {
            out: BufWriter::new(file),
            name: path.to_owned(),
            pending_rename: None,
        };
        let start = || match (resolve_links(path)?, fs::metadata(path).ok()) {
            (target, _) if is_descriptor(&target) => open_descriptor(&target).map(direct),
            (_, Some(old)) if !old.is_file() => File::create(path).map(direct),
            (target, old) => Self::create_temp(path, target, old),
        };
        start().map_err(|error| write_error(path, &error))
    }

    /// Starts a file at a path that the program made up. A symbolic link there is replaced, as it
    /// could lead out of the folder.
    pub fn create_derived(path: &Path) -> Result<Self, FileError> {
        let old = fs::symlink_metadata(path).ok().filter(Metadata::is_file);
        Self::create_temp(path, path.to_owned(), old).map_err(|error| write_error(path, &error))
    }

    /// Creates the temporary file beside `target`, with the owner and permissions of the `old`
    /// file.
    fn create_temp(name: &Path, target: PathBuf, old: Option<Metadata>) -> io::Result<Self> {
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(ErrorKind::PermissionDenied.into());
        }

        let mut temp_files = lock_temp_files();
        let (file, temp_path) = tempfile::Builder::new()
            .prefix(".camelback-")
            .permissions(Permissions::from_mode(old.as_ref().map_or(0o666, |_| 0o600)))
            .tempfile_in(folder_of(&target))?
            .into_parts();
        if let Some(old) = old {
            // Only root may give a file away, and others only to a group of their own.
            fchown(&file, Some(old.uid()), None).ok();
            fchown(&file, None, Some(old.gid())).ok();
            file.set_permissions(old.permissions())?;
        }
        temp_files.insert(temp_path.to_path_buf());
        Ok(Self {
            out: BufWriter::new(file),
            name: name.to_owned(),
            pending_rename: Some((temp_path, target)),
        })
    }

    /// The temporary file, for another program to write. A pipe or a device has none.
    pub fn temp_path(&self) -> Option<&Path> {
        self.pending_rename.as_ref().map(|(temp_path, _)| &**temp_path)
    }

    pub(super) fn name(&self) -> &Path {
        &self.name
    }

    pub(super) fn with_bytes(mut self, bytes: &[u8]) -> Result<Self, FileError> {
        self.out.write_all(bytes).map_err(|error| write_error(&self.name, &error))?;
        Ok(self)
    }

    /// Flushes the data to the disk, so that a full disk is reported before the rename.
    pub(super) fn sync(&mut self) -> Result<(), FileError> {
        let mut sync = || {
            self.out.flush()?;
            self.pending_rename.as_ref().map_or(Ok(()), |_| self.out.get_ref().sync_data())
        };
        sync().map_err(|error| write_error(&self.name, &error))
    }

    /// The file that this one would replace, unless that is empty or has the same contents.
    pub(super) fn replaced_file(&self) -> Option<&Path> {
        let (temp_path, target) = self.pending_rename.as_ref()?;
        let old = fs::symlink_metadata(target).ok().filter(|old| old.is_file() && old.len() > 0)?;
        let is_same = fs::metadata(temp_path).is_ok_and(|new| new.len() == old.len())
            && matches!((fs::read(temp_path), fs::read(target)), (Ok(new), Ok(old)) if new == old);
        (!is_same).then_some(target)
    }

    pub(super) fn rename(mut self) -> Result<(), FileError> {
        let Some((temp_path, target)) = &mut self.pending_rename else { return Ok(()) };
        let mut rename = || {
            fs::rename(&*temp_path, &*target)?;
            temp_path.disable_cleanup(true);
            sync_folder(folder_of(target))
        };
        rename().map_err(|error| write_error(&self.name, &error))
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out
            .write(bytes)
            .map_err(|error| io::Error::new(error.kind(), describe_write_error(&error)))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().map_err(|error| io::Error::new(error.kind(), describe_write_error(&error)))
    }
}

impl Drop for AtomicFile {
    fn drop(&mut self) {
        let mut temp_files = lock_temp_files();
        self.pending_rename.take().inspect(|(temp_path, _)| _ = temp_files.remove(&**temp_path));
    }
}

/// Replaces a file atomically, with no backup. The file keeps its permissions and, if allowed, its
/// owner.
///
/// This is only for a file that was read in order to be updated, or one that is the program's
/// alone. Every other file goes through a `Writer`.
pub fn update_file(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let mut file = AtomicFile::create(path)?.with_bytes(bytes)?;
    file.sync()?;
    file.rename()
}

/// Replaces a file that the program keeps beside `companion`, as `update_file` does. It gets the
/// owner and the permissions of that file, and a symbolic link in its place is not followed.
pub fn update_beside(path: &Path, companion: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let created = AtomicFile::create_temp(path, path.to_owned(), fs::metadata(companion).ok());
    let mut file = created.map_err(|error| write_error(path, &error))?.with_bytes(bytes)?;
    file.sync()?;
    file.rename()
}

/// The path of the lock of the park at `path`, beside the file that any links lead to. `None` for a
/// pipe or a device.
pub fn lock_path(path: &Path) -> Option<PathBuf> {
    let target = resolve_links(path).ok()?;
    let is_regular = !is_descriptor(&target) && (target.is_file() || !target.exists());
    is_regular.then(|| target.with_added_extension("lock"))
}

fn write_error(path: &Path, error: &io::Error) -> FileError {
    FileError::new(path.display(), describe_write_error(error))
}

fn describe_write_error(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => tr!("its folder does not exist; make it, or choose another"),
        ErrorKind::IsADirectory => tr!("this is a folder; name a file in it"),
        _ => tr!("cannot be written: {reason}; choose another place", reason = io_reason(error)),
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// Syncs `folder`. A rename survives a power cut only once its folder is on disk.
fn sync_folder(folder: &Path) -> io::Result<()> {
    use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        // Some file systems cannot sync a folder, and a write-only folder cannot be opened.
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        other => other,
    }
}

/// Whether `path` names one of this process's file descriptors, as the target of `/dev/stdout`
/// does.
fn is_descriptor(path: &Path) -> bool {
    let folder = folder_of(path);
    folder.ends_with("fd")
        && folder.canonicalize().ok().is_some_and(|folder| {
            Path::new("/dev/fd").canonicalize().is_ok_and(|fd_folder| fd_folder == folder)
        })
}

/// Opens a file descriptor's path without truncating it, so that the shell's `>>` appends.
fn open_descriptor(path: &Path) -> io::Result<File> {
    match path.file_name().and_then(|number| number.to_str()) {
        Some("1") => io::stdout().as_fd().try_clone_to_owned().map(File::from),
        Some("2") => io::stderr().as_fd().try_clone_to_owned().map(File::from),
        _ => File::options().append(true).open(path),
    }
}

/// Whether writing to a path that the user gave would replace an existing file.
pub fn would_replace(path: &Path) -> bool {
    resolve_links(path).is_ok_and(|target| !is_descriptor(&target) && target.is_file())
}

/// Whether both paths lead to the same regular file.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other && one.is_file())
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
fn resolve_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_SYMLINKS {
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => path = folder_of(&path).join(next),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its links form a loop"))
}

pub fn make_folder(path: &Path) -> Result<(), FileError> {
    map_folder_error(path, fs::create_dir_all(path))
}

/// Makes a folder that only its owner can open, for files that the user never chose to share. An
/// existing folder is restricted too.
pub fn make_private_folder(path: &Path) -> Result<(), FileError> {
    const OWNER_ONLY: u32 = 0o700;
    map_folder_error(path, fs::DirBuilder::new().recursive(true).mode(OWNER_ONLY).create(path))?;
    fs::set_permissions(path, Permissions::from_mode(OWNER_ONLY)).ok();
    Ok(())
}

fn map_folder_error(path: &Path, result: io::Result<()>) -> Result<(), FileError> {
    result.map_err(|error| {
        FileError::new(
            path.display(),
            tr!("cannot be made a folder: {reason}; choose another", reason = io_reason(&error)),
        )
    })
}
