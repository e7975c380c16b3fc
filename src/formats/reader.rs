//! The bounds-checked cursor through which every decoder reads.
//!
//! Each read names what it reads. The name serves the error if the bytes run out, and the
//! inspector, for which a recording reader notes the name, span and value of every read. So the
//! inspector needs no second parser. Names are taken as [`Display`] and are formatted only when
//! needed, so an ordinary decode pays nothing for them.
//!
//! [`Reader`] has further methods in `budget.rs` (limits) and `read_spans.rs` (bytes that were left
//! unread).

use std::fmt::Display;

use super::bytes::{prefix, printable};
use super::context::DecodeContext;
use super::meaning::Meaning;
use super::structure::{Record, Role};
use super::{DecodeError, Result};
use crate::limits;
use crate::scene::{Product, Span};

/// The inspector shows no more of a string than this.
const MOST_SHOWN_CHARACTERS: usize = 200;

/// The size of a stored integer, and whether it is signed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Width {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
}

impl Width {
    #[inline]
    fn bytes(self) -> usize {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 => 2,
            Self::U32 | Self::I32 => 4,
        }
    }

    /// The integer that the low bits of `bits` hold.
    #[inline]
    fn integer(self, bits: u32) -> i64 {
        match self {
            Self::I8 => i64::from(bits as i8),
            Self::I16 => i64::from(bits as i16),
            Self::I32 => i64::from(bits as i32),
            Self::U8 | Self::U16 | Self::U32 => i64::from(bits),
        }
    }
}

/// One number of a header, as a row of the table that describes that header.
#[derive(Clone, Copy)]
pub struct Item {
    pub name: &'static str,
    pub width: Width,
    pub meaning: Meaning,
}

impl Item {
    pub const fn new(name: &'static str, width: Width, meaning: Meaning) -> Self {
        Self {
            name,
            width,
            meaning,
        }
    }
}

/// A cursor over part of a buffer. A clone is cheap, and moves independently.
#[derive(Clone)]
pub struct Reader<'a> {
    pub context: &'a DecodeContext,
    /// What is left to read.
    rest: &'a [u8],
    /// The number of the buffer, as in [`Span::buffer`].
    buffer: usize,
    /// Where `rest` begins in the buffer.
    offset: usize,
    /// The byte order of numbers. They are big-endian unless a decoder sets this.
    pub little_endian: bool,
    /// Whether reads are recorded for the inspector.
    is_recording: bool,
    /// Whether the reader only looks ahead, so that the bytes it passes still count as unread.
    is_quiet: bool,
}

/// Position and movement. None of these methods counts bytes as read.
impl<'a> Reader<'a> {
    pub(super) fn new(context: &'a DecodeContext, buffer: usize, bytes: &'a [u8]) -> Self {
        Self {
            context,
            rest: bytes,
            buffer,
            offset: 0,
            little_endian: false,
            is_recording: context.recording.is_some(),
            is_quiet: false,
        }
    }

    /// The bytes that are left to read.
    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// How many bytes are left to read.
    pub fn len(&self) -> usize {
        self.rest.len()
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// The span of the next `length` bytes, or of as many as there are.
    pub fn ahead(&self, length: usize) -> Span {
        Span {
            buffer: self.buffer,
            offset: self.offset,
            length: length.min(self.len()),
        }
    }

    /// An empty span at the reader's position.
    pub fn here(&self) -> Span {
        self.ahead(0)
    }

    /// The span of the last `length` bytes read.
    pub fn behind(&self, length: usize) -> Span {
        Span {
            buffer: self.buffer,
            offset: self.offset.saturating_sub(length),
            length: length.min(self.offset),
        }
    }

    /// The span from `start` to the reader's position.
    pub fn since(&self, start: Span) -> Span {
        start.through(self.here())
    }

    /// A copy for looking ahead. What it reads is neither recorded nor counted as read.
    pub fn quiet(&self) -> Self {
        Self {
            is_recording: false,
            is_quiet: true,
            ..self.clone()
        }
    }

    /// The big-endian halfword that begins `skip` bytes ahead.
    pub fn peek_u16(&self, skip: usize) -> Option<u16> {
        Some(u16::from_be_bytes(*self.rest.get(skip..)?.first_chunk()?))
    }

    /// Moves past up to `length` bytes, and gives a reader of just those.
    pub fn split(&mut self, length: usize) -> Self {
        let (head, tail) = self.rest.split_at(length.min(self.len()));
        let part = Self {
            rest: head,
            ..self.clone()
        };
        self.rest = tail;
        self.offset += head.len();
        part
    }

    /// A reader of what follows the next `skip` bytes.
    pub fn after(&self, skip: usize) -> Self {
        let mut later = self.clone();
        later.split(skip);
        later
    }
}

/// Reading numbers. It is an error if too few bytes are left.
impl Reader<'_> {
    /// Reads an integer and gives it as stored. `meaning` only says how the inspector describes it.
    #[inline]
    pub fn number(&mut self, name: impl Display, width: Width, meaning: Meaning) -> Result<i64> {
        let length = width.bytes();
        let bytes = self.take(&name, length)?.iter();
        let append = |bits: u32, &byte: &u8| bits << 8 | u32::from(byte);
        let bits = if self.little_endian {
            bytes.rev().fold(0, append)
        } else {
            bytes.fold(0, append)
        };
        let raw = width.integer(bits);
        if self.is_recording {
            self.record_number(&name, length, raw, meaning);
        }
        Ok(raw)
    }

    #[inline]
    pub fn u8(&mut self, name: impl Display) -> Result<u8> {
        Ok(self.number(name, Width::U8, Meaning::Plain)? as u8)
    }

    #[inline]
    pub fn u16(&mut self, name: impl Display) -> Result<u16> {
        Ok(self.number(name, Width::U16, Meaning::Plain)? as u16)
    }

    #[inline]
    pub fn i16(&mut self, name: impl Display) -> Result<i16> {
        Ok(self.number(name, Width::I16, Meaning::Plain)? as i16)
    }

    /// Reads a count or length. A negative one is taken as 0.
    #[inline]
    pub fn count(&mut self, name: impl Display, width: Width) -> Result<usize> {
        Ok(self.number(name, width, Meaning::Plain)?.max(0) as usize)
    }

    /// Reads a signed halfword, and multiplies it by `scale`.
    #[inline]
    pub fn scaled(&mut self, name: impl Display, scale: f64, unit: &'static str) -> Result<f64> {
        let raw = self.number(name, Width::I16, Meaning::Scaled(scale, unit))?;
        Ok(raw as f64 * scale)
    }

    pub fn f32(&mut self, name: impl Display, unit: &'static str) -> Result<f64> {
        let bits = self.number(name, Width::U32, Meaning::Float(unit))? as u32;
        Ok(f32::from_bits(bits).into())
    }

    /// Reads one number for each item. Only the inspector shows them.
    pub fn numbers<const N: usize>(&mut self, items: [Item; N]) -> Result<[i64; N]> {
        let mut values = [0; N];
        for (value, item) in values.iter_mut().zip(items) {
            *value = self.number(item.name, item.width, item.meaning)?;
        }
        Ok(values)
    }

    /// Reads a number, and lists it among the product's facts unless it is spare.
    pub fn fact(&mut self, product: &mut Product, item: Item) -> Result<i64> {
        let raw = self.number(item.name, item.width, item.meaning)?;
        if !matches!(item.meaning, Meaning::Spare) {
            product.fact(item.name, item.meaning.describe(raw));
        }
        Ok(raw)
    }

    /// As [`Self::fact`], for each item in turn.
    pub fn facts<const N: usize>(
        &mut self,
        product: &mut Product,
        items: [Item; N],
    ) -> Result<[i64; N]> {
        let mut values = [0; N];
        for (value, item) in values.iter_mut().zip(items) {
            *value = self.fact(product, item)?;
        }
        Ok(values)
    }
}

/// Reading runs of bytes.
impl<'a> Reader<'a> {
    /// Reads exactly `length` bytes, which the inspector shows as a string.
    pub fn characters(&mut self, name: impl Display, length: usize) -> Result<&'a [u8]> {
        let bytes = self.take(&name, length)?;
        if self.is_recording {
            self.record_characters(&name, bytes);
        }
        Ok(bytes)
    }

    /// Reads exactly `length` bytes as printable text, without the padding at either end.
    pub fn text(&mut self, name: impl Display, length: usize) -> Result<String> {
        Ok(printable(self.characters(name, length)?).trim().to_owned())
    }

    /// As [`Self::text`], and lists the text among the product's facts unless it is empty.
    pub fn text_fact(
        &mut self,
        product: &mut Product,
        name: &'static str,
        length: usize,
    ) -> Result<String> {
        let text = self.text(name, length)?;
        if !text.is_empty() {
            product.fact(name, text.clone());
        }
        Ok(text)
    }

    /// Reads up to `length` bytes of cells or of a packed stream.
    #[inline]
    pub fn data(&mut self, name: impl Display, length: usize) -> &'a [u8] {
        self.take_up_to(name, length, Role::Data)
    }

    /// Reads up to `length` bytes that mean nothing.
    pub fn padding(&mut self, name: impl Display, length: usize) {
        self.take_up_to(name, length, Role::Padding);
    }

    /// Reads zeros as padding, up to the first byte that is not zero.
    pub fn zeros(&mut self, name: impl Display) {
        let length = self.rest.iter().take_while(|&&byte| byte == 0).count();
        self.padding(name, length);
    }

    /// The error for something of `length` bytes that does not fit in what is left.
    #[cold]
    pub fn cut_short(&self, name: &dyn Display, length: usize) -> DecodeError {
        let left = self.len();
        DecodeError::malformed(
            self.ahead(length),
            format!("cut short: \"{name}\" needs {length} bytes, but {left} are left"),
        )
    }

    /// Reads exactly `length` bytes, and leaves it to the caller to record them.
    #[inline]
    fn take(&mut self, name: &impl Display, length: usize) -> Result<&'a [u8]> {
        let Some((head, tail)) = self.rest.split_at_checked(length) else {
            return Err(self.cut_short(name, length));
        };
        self.rest = tail;
        self.offset += length;
        self.count_as_read(length);
        Ok(head)
    }

    /// Reads up to `length` bytes, and records them without a value.
    #[inline]
    fn take_up_to(&mut self, name: impl Display, length: usize, role: Role) -> &'a [u8] {
        let bytes = self.split(length).rest;
        self.count_as_read(bytes.len());
        if self.is_recording {
            self.record(&name, self.behind(bytes.len()), role, "", "");
        }
        bytes
    }

    /// Notes that the last `length` bytes have been read.
    #[inline]
    fn count_as_read(&self, length: usize) {
        if !self.is_quiet {
            self.context.read_spans.add(self.behind(length));
        }
    }
}

/// Recording for the inspector. In an ordinary decode nothing is recorded.
impl Reader<'_> {
    /// Gathers everything that is read from `span`, before or after this call, under one name.
    #[inline]
    pub fn group(&self, name: impl Display, span: Span) {
        if self.is_recording {
            self.record(&name, span, Role::Group, "", "");
        }
    }

    /// Calls `read`, and gathers what it reads under one name, even if it fails.
    #[inline]
    pub fn section<T>(&mut self, name: impl Display, read: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.here();
        let result = read(self);
        self.group(name, self.since(start));
        result
    }

    /// Sets the meaning of the last thing that was recorded.
    #[inline]
    pub fn means(&self, meaning: impl FnOnce() -> String) {
        if self.is_recording
            && let Some(recording) = &self.context.recording
            && let Some(last) = recording.borrow_mut().records.last_mut()
        {
            last.meaning = meaning().into();
        }
    }

    /// Records the number of `length` bytes that has just been read.
    #[cold]
    fn record_number(&self, name: &dyn Display, length: usize, raw: i64, meaning: Meaning) {
        let role = if matches!(meaning, Meaning::Spare) {
            Role::Padding
        } else {
            Role::Value
        };
        let raw_text = raw.to_string();
        let mut description = meaning.describe(raw);
        if description == raw_text {
            description.clear();
        }
        self.record(name, self.behind(length), role, &raw_text, &description);
    }

    /// Records the string that has just been read.
    #[cold]
    fn record_characters(&self, name: &dyn Display, bytes: &[u8]) {
        let shown = prefix(bytes, MOST_SHOWN_CHARACTERS);
        let ellipsis = if shown.len() < bytes.len() { "…" } else { "" };
        let quoted = format!("\"{}\"{ellipsis}", shown.escape_ascii());
        self.record(name, self.behind(bytes.len()), Role::Value, &quoted, "");
    }

    #[cold]
    fn record(&self, name: &dyn Display, span: Span, role: Role, raw: &str, meaning: &str) {
        let Some(recording) = &self.context.recording else {
            return;
        };
        let records = &mut recording.borrow_mut().records;
        if records.len() < limits::TREE_NODES {
            records.push(Record {
                name: name.to_string().into(),
                span,
                role,
                raw: raw.into(),
                meaning: meaning.into(),
            });
        }
    }
}
