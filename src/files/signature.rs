//! The signature that marks a picture as drawn by Camelback, and so as one that can be drawn again.
//!
//! It is stored where a program that edits the picture drops it, unlike Exif or a comment: in a PNG
//! chunk that is unsafe to copy, or after the picture's data in the other formats.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

/// The signature is within this many bytes of a PNG's start, or of any other picture's end.
const SEARCH_BYTES: u64 = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signature {
    Picture,
    /// One of the numbered pictures in a film's folder.
    Frame,
}

impl Signature {
    /// The type of the signature's chunk in a PNG or a WebP. In a PNG, the case of its letters says
    /// that it is ancillary, private and unsafe to copy.
    pub const CHUNK_TYPE: [u8; 4] = *b"caMB";

    /// The signature's bytes. Their length is even, as a WebP chunk's must be.
    pub fn as_bytes(self) -> &'static [u8] {
        match self {
            Self::Picture => b"drawn by Camelback",
            Self::Frame => b"Camelback film frame",
        }
    }

    /// Reads the signature of the picture at `path`, if it has one.
    pub fn from_file(path: &Path) -> Option<Self> {
        let mut file = File::open(path).ok()?;
        let mut bytes = Vec::new();
        (&file).take(SEARCH_BYTES).read_to_end(&mut bytes).ok()?;
        let mut all = [Self::Picture, Self::Frame].into_iter();
        if bytes.starts_with(b"\x89PNG") {
            return all.find(|signature| {
                let chunk = [&Self::CHUNK_TYPE, signature.as_bytes()].concat();
                bytes.windows(chunk.len()).any(|window| window == chunk)
            });
        }
        [&b"RIFF"[..], b"\xff\xd8", b"GIF8", b"v/1\x01"]
            .into_iter()
            .find(|magic| bytes.starts_with(magic))?;
        file.seek(SeekFrom::Start(file.metadata().ok()?.len().saturating_sub(SEARCH_BYTES)))
            .ok()?;
        file.read_to_end(&mut bytes).ok()?;
        all.find(|signature| bytes.ends_with(signature.as_bytes()))
    }
}
