//! Copies of the last few files that a command wrote a park over.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::error::io_reason;
use super::{FileError, folders, make_private_folder};
use crate::words::tr;

pub const KEPT_BACKUPS: usize = 20;
/// Leaves room for our prefix within the 255 bytes that a file name may have.
const LONGEST_NAME: usize = 200;

/// Keeps `bytes`, which were `file`, and gives the place.
pub fn back_up(file: &Path, bytes: &[u8]) -> Result<PathBuf, FileError> {
    let folder = folders::state("replaced")
        .ok_or_else(|| FileError::new(file.display(), tr!("there is no home folder")))?;
    make_private_folder(&folder)?;
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let name = &name[name.ceil_char_boundary(name.len().saturating_sub(LONGEST_NAME))..];
    let keep = || -> std::io::Result<PathBuf> {
        let mut copy =
            tempfile::Builder::new().prefix("").suffix(&format!("-{name}")).tempfile_in(&folder)?;
        copy.write_all(bytes)?;
        copy.as_file().sync_data()?;
        Ok(copy.keep()?.1)
    };
    let copy = keep().map_err(|error| FileError::new(folder.display(), io_reason(&error)))?;
    delete_oldest(&folder, &copy);
    Ok(copy)
}

fn delete_oldest(folder: &Path, newest: &Path) {
    let mut others: Vec<_> = (fs::read_dir(folder).into_iter().flatten().flatten())
        .filter_map(|entry| Some((entry.metadata().ok()?.modified().ok()?, entry.path())))
        .filter(|(_, path)| path != newest)
        .collect();
    others.sort();
    for (_, path) in others.iter().rev().skip(KEPT_BACKUPS - 1) {
        fs::remove_file(path).ok();
    }
}
