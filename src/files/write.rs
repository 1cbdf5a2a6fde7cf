//! Writing a file whole or not at all.

use std::fs::{self, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use super::FileError;
use super::error::plainly;
use crate::words::tr;

/// As many links as Linux follows before it calls them a loop.
const MOST_LINKS: usize = 40;

/// A link is followed, and an existing file keeps its permissions.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    replace(path, bytes).map_err(|error| {
        let cause = match error.kind() {
            ErrorKind::NotFound => tr!("its folder does not exist; make it, or choose another"),
            ErrorKind::IsADirectory => tr!("this is a folder; name a file in it"),
            _ => tr!("cannot be written: {reason}; choose another place", reason = plainly(&error)),
        };
        FileError::new(path.display(), cause)
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match &existing {
        // A pipe or a device must not be swapped for a file.
        Some(old) if !old.is_file() => return fs::write(path, bytes),
        Some(old) if old.permissions().readonly() => return Err(ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let target = followed(path)?;
    let folder = target.parent().filter(|folder| *folder != Path::new(""));
    let mut draft = tempfile::Builder::new()
        .prefix(".camelback-")
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(folder.unwrap_or(Path::new(".")))?;
    if let Some(old) = existing {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_data()?;
    draft.persist(target)?;
    Ok(())
}

/// Where a chain of links ends, whether or not a file is there yet.
fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path = path.parent().unwrap_or(Path::new("")).join(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links form a loop"))
}

pub fn make_folder(path: &Path) -> Result<(), FileError> {
    fs::create_dir_all(path).map_err(|error| {
        FileError::new(
            path.display(),
            tr!("cannot be made a folder: {reason}; choose another", reason = plainly(&error)),
        )
    })
}
