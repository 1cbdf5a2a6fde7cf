//! The mark by which we know a picture that we drew, and which can be drawn again.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

/// A picture has its mark within so many bytes of its start, or a WebP of its end.
const REACH: u64 = 128;

/// What a picture names as the software that made it. A program that saves it again names itself,
/// or puts ours elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signature {
    Picture,
    /// One of the numbered pictures in a film's folder.
    Frame,
}

impl Signature {
    pub fn text(self) -> &'static str {
        match self {
            Self::Picture => "Camelback picture",
            Self::Frame => "Camelback film frame",
        }
    }

    pub fn of(path: &Path) -> Option<Self> {
        let (mut file, mut bytes) = (File::open(path).ok()?, Vec::new());
        (&file).take(REACH).read_to_end(&mut bytes).ok()?;
        if bytes.starts_with(b"RIFF") {
            file.seek(SeekFrom::Start(file.metadata().ok()?.len().saturating_sub(REACH))).ok()?;
            file.read_to_end(&mut bytes).ok()?;
        } else if ![&b"\x89PNG"[..], b"\xff\xd8", b"GIF8"]
            .iter()
            .any(|magic| bytes.starts_with(magic))
        {
            return None;
        }
        let text = String::from_utf8_lossy(&bytes);
        [Self::Picture, Self::Frame].into_iter().find(|signature| text.contains(signature.text()))
    }
}
