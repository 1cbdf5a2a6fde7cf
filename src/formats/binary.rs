//! Reading binary numbers, strings and tagged chunks, with errors that give the byte offset.

use std::fmt::Display;

use glam::DVec3;

use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::limits::SizeLimit;

/// A cursor over a range of a file's bytes. Numbers are big-endian unless it is told otherwise.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    source: &'a Source,
    offset: usize,
    end: usize,
    is_little_endian: bool,
}

pub(super) type Tag = [u8; 4];

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { source, offset: 0, end: source.bytes.len(), is_little_endian: false }
    }

    pub fn little_endian(source: &'a Source) -> Self {
        Self { is_little_endian: true, ..Self::new(source) }
    }

    pub fn error(&self, cause: impl Display) -> FileError {
        self.source.error(tr!("at byte {at}: {cause}", at = self.offset, cause))
    }

    pub fn remaining(&self) -> &'a [u8] {
        &self.source.bytes[self.offset..self.end]
    }

    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8], FileError> {
        let bytes = self.remaining().get(..count).ok_or_else(|| {
            match self.end == self.source.bytes.len() {
                true => Self { offset: self.end, ..*self }
                    .error(tr!("the file ends here; is it cut off?")),
                false => self.error(tr!(
                    "a part of the file ends too soon; it is damaged, so save it again"
                )),
            }
        })?;
        self.offset += count;
        Ok(bytes)
    }

    /// Returns a reader that starts `count` bytes further on.
    pub fn skip(mut self, count: usize) -> Result<Self, FileError> {
        self.bytes(count).map(|_| self)
    }

    pub fn array<const COUNT: usize>(&mut self) -> Result<[u8; COUNT], FileError> {
        Ok(self.bytes(COUNT)?.try_into().expect("there are so many bytes"))
    }

    /// The bytes of a number, with the most significant first.
    fn number<const COUNT: usize>(&mut self) -> Result<[u8; COUNT], FileError> {
        let mut bytes = self.array()?;
        if self.is_little_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }

    /// Returns a reader of the next `count` bytes, and moves past them.
    pub fn take(&mut self, count: usize) -> Result<Self, FileError> {
        let offset = self.offset;
        self.bytes(count)?;
        Ok(Self { offset, end: self.offset, ..*self })
    }

    pub fn u8(&mut self) -> Result<u8, FileError> {
        self.array().map(|[byte]| byte)
    }

    pub fn u32(&mut self) -> Result<u32, FileError> {
        self.number().map(u32::from_be_bytes)
    }

    fn check_finite(&self, value: f64) -> Result<f64, FileError> {
        Some(value)
            .filter(|value| value.is_finite())
            .ok_or_else(|| self.error(tr!("this is not a number")))
    }

    pub fn f32(&mut self) -> Result<f64, FileError> {
        let value = f32::from_be_bytes(self.number()?);
        self.check_finite(value.into())
    }

    pub fn f64(&mut self) -> Result<f64, FileError> {
        let value = f64::from_be_bytes(self.number()?);
        self.check_finite(value)
    }

    /// Reads three single-precision numbers.
    pub fn vector(&mut self) -> Result<DVec3, FileError> {
        Ok(DVec3::new(self.f32()?, self.f32()?, self.f32()?))
    }

    /// Reads a zero-terminated UTF-16 string.
    pub fn utf16_string(&mut self) -> Result<String, FileError> {
        let mut units = Vec::new();
        while let unit @ 1.. = u16::from_be_bytes(self.array()?) {
            units.push(unit);
        }
        Ok(String::from_utf16_lossy(&units))
    }

    /// Reads a count of items, and checks that the remaining bytes can hold that many items of
    /// `item_bytes` each.
    pub fn count(&mut self, item_bytes: usize) -> Result<usize, FileError> {
        let count = self.u32()? as usize;
        (count <= self.remaining().len() / item_bytes).then_some(count).ok_or_else(|| {
            self.error(tr!("the file is too short to hold {count} items; is it cut off?", count))
        })
    }

    pub fn limited_count(
        &mut self,
        item_bytes: usize,
        size_limit: SizeLimit,
    ) -> Result<usize, FileError> {
        let count = self.count(item_bytes)?;
        size_limit.check(count).map(|()| count).map_err(|exceeded| self.error(exceeded))
    }

    /// Splits the remaining bytes into chunks, each of which starts with a tag and a length.
    pub fn chunks(mut self) -> Result<Vec<(Tag, Self)>, FileError> {
        let mut chunks = Vec::new();
        while self.offset < self.end {
            let tag = self.array()?;
            let length = self.u32()? as usize;
            chunks.push((tag, self.take(length)?));
            SizeLimit::Points.check(chunks.len()).map_err(|exceeded| self.error(exceeded))?;
        }
        Ok(chunks)
    }
}
