//! Reading a file, and decoding its text. Every format reads through here.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Component, Path, PathBuf};

use encoding_rs::UTF_8;
use line_ending::LineEnding;

use super::catch_panic::catch_panic;
use super::error::{FileError, io_reason};
use crate::i18n::tr;
use crate::limits::{LimitExceeded, SizeLimit};

/// The bytes of a file, with the name that messages call it by.
pub struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
    /// Where the file is, unless it is standard input or was never on a disk.
    pub path: Option<PathBuf>,
}

impl Source {
    pub fn new(name: impl Display, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.to_string(), bytes: bytes.into(), path: None }
    }

    /// Reads the file at `path`, up to the size limit. The path `-` is standard input.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { tr!("standard input") } else { path.display().to_string() };
        let mut source = Self { path: (!is_stdin).then(|| path.to_owned()), ..Self::new(name, []) };
        let limit = (SizeLimit::FileMegabytes.limit() as u64) << 20;
        let read = if is_stdin {
            io::stdin().take(limit + 1).read_to_end(&mut source.bytes)
        } else {
            File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut source.bytes))
        };
        match read {
            Ok(size) if size as u64 > limit => {
                Err(source.error(LimitExceeded(SizeLimit::FileMegabytes)))
            }
            Ok(_) => Ok(source),
            Err(error) => Err(source.error(match error.kind() {
                ErrorKind::NotFound => tr!("there is no such file; check the name and the folder"),
                ErrorKind::IsADirectory => tr!("this is a folder; name a file in it"),
                _ => tr!("cannot be read: {reason}", reason = io_reason(&error)),
            })),
        }
    }

    /// Reads a file that this one names. It must be a regular file in or below this one's folder, also once links
    /// are followed.
    pub fn read_beside(&self, name: &str) -> Result<Self, FileError> {
        let relative = PathBuf::from(name.replace('\\', "/"));
        let is_downward = !name.contains(':')
            && relative
                .components()
                .all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        let outside = || {
            FileError::new(name, tr!("it is not in or below the folder of the file that names it"))
        };
        let folder = Path::new(".")
            .join(&self.name)
            .with_file_name("")
            .canonicalize()
            .ok()
            .filter(|_| is_downward)
            .ok_or_else(outside)?;
        let missing =
            || FileError::new(name, tr!("there is no such file; check the name and the folder"));
        let file = folder
            .join(relative)
            .canonicalize()
            .ok()
            .filter(|file| file.is_file())
            .ok_or_else(missing)?;
        file.starts_with(&folder).then_some(()).ok_or_else(outside)?;
        Ok(Self { name: name.to_owned(), ..Self::read(&file)? })
    }

    pub fn error(&self, cause: impl Display) -> FileError {
        FileError::new(&self.name, cause)
    }

    /// Runs a parser of this file, and turns any panic in the crates that it calls into an error.
    pub fn catch_parser_panic<T>(
        &self,
        read: impl FnOnce() -> Result<T, FileError>,
    ) -> Result<T, FileError> {
        catch_panic(read).unwrap_or_else(|| {
            Err(self.error(tr!(
                "this file is too damaged to say where; save it again from the program that made it"
            )))
        })
    }

    /// The text, with `\n` for every kind of line end. It must be UTF-8, or UTF-16 with a byte
    /// order mark.
    pub fn text(&self) -> Result<String, FileError> {
        let (text, _, is_malformed) = UTF_8.decode(&self.bytes);
        let text = LineEnding::normalize(&text);
        let is_bad =
            |letter| letter == '\0' || (is_malformed && letter == char::REPLACEMENT_CHARACTER);
        let Some(position) = text.find(is_bad) else { return Ok(text) };
        let cause = tr!(
            "this is not UTF-8 text; save it again with the encoding UTF-8 (in a spreadsheet, as CSV UTF-8)"
        );
        Err(self.error(cause).at_line(text[..position].split('\n').count()))
    }

    /// The line ending that the file mostly has.
    pub(super) fn line_ending(&self) -> LineEnding {
        // The crate takes a file of one line for a Windows file.
        let text = UTF_8.decode(&self.bytes).0;
        if text.contains('\r') { LineEnding::from(&*text) } else { LineEnding::LF }
    }

    /// The text with U+FFFD for invalid UTF-8, for formats whose names and comments are dropped.
    pub fn lossy_text(&self) -> String {
        LineEnding::normalize(&UTF_8.decode(&self.bytes).0)
    }
}
