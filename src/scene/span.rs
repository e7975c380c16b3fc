//! Byte ranges, which tie nodes, table rows and warnings to the part of the file they came from.

use std::fmt;

/// A run of bytes in the file or in a stream unpacked from it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// 0 is the file itself; higher numbers are streams unpacked from it.
    pub buffer: usize,
    /// The first byte, counted from 0.
    pub offset: usize,
    /// The number of bytes.
    pub length: usize,
}

impl Span {
    /// The offset just past the last byte.
    pub(crate) fn end(self) -> usize {
        self.offset + self.length
    }

    /// Whether `other` lies wholly within this span.
    pub(crate) fn covers(self, other: Self) -> bool {
        self.buffer == other.buffer && self.offset <= other.offset && other.end() <= self.end()
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn through(self, last: Self) -> Self {
        Self {
            length: last.end().saturating_sub(self.offset),
            ..self
        }
    }

    /// The `length` bytes that begin `start` bytes into this span.
    pub(super) fn subspan(self, start: usize, length: usize) -> Self {
        Self {
            buffer: self.buffer,
            offset: self.offset + start,
            length,
        }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.buffer {
            0 => write!(f, "offset {}", self.offset),
            buffer => write!(f, "offset {} of unpacked stream {buffer}", self.offset),
        }
    }
}
