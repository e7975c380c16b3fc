//! The one bounds-checked reader, which can also record what it reads.

use std::fmt::Display;

use super::context::{Budget, DecodeContext};
use super::meaning::Meaning;
use super::structure::{Record, Role};
use super::{DecodeError, ErrorKind, Result};
use crate::limits;
use crate::scene::{Product, Span};
use crate::text::counted;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Width {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
}

/// One row of a table that describes a header.
pub type Item = (&'static str, Width, Meaning);

#[derive(Clone)]
pub struct Reader<'a> {
    pub context: &'a DecodeContext,
    /// What is left to read.
    rest: &'a [u8],
    buffer: usize,
    offset: usize,
    pub little_endian: bool,
    recording: bool,
    /// What it reads does not count as read.
    is_quiet: bool,
}

impl<'a> Reader<'a> {
    pub(super) fn new(context: &'a DecodeContext, buffer: usize, bytes: &'a [u8]) -> Self {
        Self {
            context,
            rest: bytes,
            buffer,
            offset: 0,
            little_endian: false,
            recording: context.recording.is_some(),
            is_quiet: false,
        }
    }

    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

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

    /// Everything read since `start`.
    pub fn since(&self, start: Span) -> Span {
        start.through(self.here())
    }

    /// A copy that records nothing, for looking ahead.
    pub fn quiet(&self) -> Self {
        Self {
            recording: false,
            is_quiet: true,
            ..self.clone()
        }
    }

    /// The big-endian halfword `skip` bytes on.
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
        (self.rest, self.offset) = (tail, self.offset + head.len());
        part
    }

    /// A reader of what follows the next `skip` bytes.
    pub fn after(&self, skip: usize) -> Self {
        let mut later = self.clone();
        later.split(skip);
        later
    }

    #[inline]
    fn take(&mut self, name: &impl Display, length: usize) -> Result<&'a [u8]> {
        let Some((head, tail)) = self.rest.split_at_checked(length) else {
            return Err(self.cut_short(name, length));
        };
        (self.rest, self.offset) = (tail, self.offset + length);
        self.count_as_read(length);
        Ok(head)
    }

    #[inline]
    fn count_as_read(&self, length: usize) {
        if !self.is_quiet {
            self.context.coverage.add(self.behind(length));
        }
    }

    /// Warns of the bytes ahead of this reader that no copy of it has read, unless a warning already tells why.
    pub fn warn_of_unread(&self, product: &mut Product) {
        /// So few zeros or blanks are only filling.
        const MOST_FILLING_BYTES: usize = 8;
        if product.warnings.iter().any(|warning| warning.is_cut_short) {
            return;
        }
        let is_filling = |gap: &Span| {
            gap.length <= MOST_FILLING_BYTES
                && self
                    .after(gap.offset - self.offset)
                    .rest()
                    .iter()
                    .take(gap.length)
                    .all(|&byte| byte == 0 || byte == b' ')
        };
        let is_explained = |gap: &Span| {
            let spans = product.warnings.iter().map(|warning| warning.span);
            spans
                .filter(|span| span.buffer == gap.buffer)
                .any(|span| span.offset < gap.end() && gap.offset < span.end())
        };
        let mut gaps = self.context.coverage.gaps_in(self.ahead(usize::MAX));
        gaps.retain(|gap| !is_filling(gap) && !is_explained(gap));
        let Some(&first) = gaps.first() else { return };
        let bytes = counted(gaps.iter().map(|gap| gap.length).sum(), "byte");
        let places = if gaps.len() > 1 {
            format!(" in {} places", gaps.len())
        } else {
            String::new()
        };
        product.warn(
            first,
            format!("{bytes}{places} could not be accounted for, so something may be missing"),
        );
    }

    #[cold]
    pub fn cut_short(&self, name: &dyn Display, length: usize) -> DecodeError {
        DecodeError::malformed(
            self.ahead(length),
            format!(
                "cut short: \"{name}\" needs {length} bytes, but {} are left",
                self.len()
            ),
        )
    }

    #[cold]
    fn record(&self, name: &dyn Display, span: Span, role: Role, raw: String, meaning: String) {
        if let Some(mut recording) = self
            .context
            .recording
            .as_ref()
            .map(|recording| recording.borrow_mut())
            && recording.records.len() < limits::TREE_NODES
        {
            recording.records.push(Record {
                name: name.to_string().into(),
                span,
                role,
                raw: raw.into(),
                meaning: meaning.into(),
            });
        }
    }

    /// Says what the last thing recorded means.
    #[inline]
    pub fn means(&self, meaning: impl FnOnce() -> String) {
        if let Some(recording) = self.context.recording.as_ref().filter(|_| self.recording)
            && let Some(last) = recording.borrow_mut().records.last_mut()
        {
            last.meaning = meaning().into();
        }
    }

    /// Gathers whatever is read from `span` under one name.
    #[inline]
    pub fn group(&self, name: impl Display, span: Span) {
        if self.recording {
            self.record(&name, span, Role::Group, String::new(), String::new());
        }
    }

    /// Gathers what `read` reads under one name, even if it fails.
    #[inline]
    pub fn section<T>(&mut self, name: impl Display, read: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.here();
        let result = read(self);
        self.group(name, self.since(start));
        result
    }

    #[inline]
    pub fn number(&mut self, name: impl Display, width: Width, meaning: Meaning) -> Result<i64> {
        let length = match width {
            Width::U8 | Width::I8 => 1,
            Width::U16 | Width::I16 => 2,
            Width::U32 | Width::I32 => 4,
        };
        let bytes = self.take(&name, length)?.iter();
        let join = |bits: u32, &byte: &u8| bits << 8 | u32::from(byte);
        let bits = if self.little_endian {
            bytes.rev().fold(0, join)
        } else {
            bytes.fold(0, join)
        };
        let raw = match width {
            Width::I8 => i64::from(bits as i8),
            Width::I16 => i64::from(bits as i16),
            Width::I32 => i64::from(bits as i32),
            Width::U8 | Width::U16 | Width::U32 => i64::from(bits),
        };
        if self.recording {
            let role = if matches!(meaning, Meaning::Spare) {
                Role::Padding
            } else {
                Role::Value
            };
            let words = Some(meaning.describe(raw)).filter(|words| *words != raw.to_string());
            self.record(
                &name,
                self.behind(length),
                role,
                raw.to_string(),
                words.unwrap_or_default(),
            );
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

    /// An unsigned count or length.
    #[inline]
    pub fn count(&mut self, name: impl Display, width: Width) -> Result<usize> {
        Ok(self.number(name, width, Meaning::Plain)?.max(0) as usize)
    }

    /// A signed halfword times `scale`.
    #[inline]
    pub fn scaled(&mut self, name: impl Display, scale: f64, unit: &'static str) -> Result<f64> {
        Ok(self.number(name, Width::I16, Meaning::Scaled(scale, unit))? as f64 * scale)
    }

    pub fn f32(&mut self, name: impl Display, unit: &'static str) -> Result<f64> {
        Ok(f32::from_bits(self.number(name, Width::U32, Meaning::Float(unit))? as u32).into())
    }

    /// Reads a number and lists it among the product's facts.
    pub fn fact(&mut self, product: &mut Product, (name, width, meaning): Item) -> Result<i64> {
        let raw = self.number(name, width, meaning)?;
        if !matches!(meaning, Meaning::Spare) {
            product.fact(name, meaning.describe(raw));
        }
        Ok(raw)
    }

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

    /// Reads numbers that only the inspector shows.
    pub fn numbers<const N: usize>(&mut self, items: [Item; N]) -> Result<[i64; N]> {
        let mut values = [0; N];
        for (value, (name, width, meaning)) in values.iter_mut().zip(items) {
            *value = self.number(name, width, meaning)?;
        }
        Ok(values)
    }

    /// Bytes that are meant to be read as characters.
    pub fn characters(&mut self, name: impl Display, length: usize) -> Result<&'a [u8]> {
        let bytes = self.take(&name, length)?;
        if self.recording {
            let shown = bytes.get(..200).unwrap_or(bytes).escape_ascii();
            self.record(
                &name,
                self.behind(length),
                Role::Value,
                format!("\"{shown}\"{}", if length > 200 { "…" } else { "" }),
                String::new(),
            );
        }
        Ok(bytes)
    }

    /// Characters without their padding.
    pub fn text(&mut self, name: impl Display, length: usize) -> Result<String> {
        Ok(printable(self.characters(name, length)?).trim().to_owned())
    }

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

    /// Up to `length` bytes of cells or of a packed stream.
    #[inline]
    pub fn data(&mut self, name: impl Display, length: usize) -> &'a [u8] {
        self.marked(name, length, Role::Data)
    }

    pub fn padding(&mut self, name: impl Display, length: usize) {
        self.marked(name, length, Role::Padding);
    }

    /// As [`Self::padding`], but only up to the first byte that is not zero. What follows is left unread.
    pub fn zeros(&mut self, name: impl Display) {
        self.padding(
            name,
            self.rest.iter().take_while(|&&byte| byte == 0).count(),
        );
    }

    #[inline]
    fn marked(&mut self, name: impl Display, length: usize, role: Role) -> &'a [u8] {
        let bytes = self.split(length).rest;
        self.count_as_read(bytes.len());
        if self.recording {
            self.record(
                &name,
                self.behind(bytes.len()),
                role,
                String::new(),
                String::new(),
            );
        }
        bytes
    }

    pub fn spend(&self, budget: Budget, amount: usize) -> Result<()> {
        self.context.spend(budget, amount, self.ahead(1))
    }

    /// Accounts for a field before it is allocated.
    pub fn spend_field(&self, rows: usize, columns: usize) -> Result<()> {
        check_shape(rows, columns, self.ahead(1))?;
        self.spend(Budget::Fields, 1)?;
        self.spend(Budget::Cells, rows * columns)
    }

    pub fn check_depth(&self, depth: usize, what: &str) -> Result<()> {
        match depth > limits::NESTING {
            true => Err(DecodeError::too_large(
                self.ahead(1),
                format!(
                    "{what} are nested past the limit of {} deep",
                    limits::NESTING
                ),
            )),
            false => Ok(()),
        }
    }
}

pub fn check_shape(rows: usize, columns: usize, span: Span) -> Result<()> {
    let limit = limits::CELLS_ACROSS;
    match rows.max(columns) > limit {
        true => Err(DecodeError::too_large(
            span,
            format!("a field of {rows} by {columns} cells is past the limit of {limit} by {limit}"),
        )),
        false => Ok(()),
    }
}

/// ASCII with spaces for control characters, and a mark for anything else.
pub fn printable(bytes: &[u8]) -> String {
    let character = |&byte: &u8| match byte {
        b' '..=b'~' => char::from(byte),
        0x80.. => '?',
        _ => ' ',
    };
    bytes.iter().map(character).collect()
}

/// Text with its lines kept, whatever ends them.
pub fn printable_lines(bytes: &[u8]) -> String {
    let lines: Vec<String> = bytes
        .split(|&byte| byte == b'\n')
        .map(|line| printable(line).trim_end().to_owned())
        .collect();
    lines.join("\n").trim_matches('\n').to_owned()
}

pub fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes
        .windows(wanted.len())
        .position(|window| window == wanted)
}

impl Product {
    /// Turns damage into a warning, so that what was read is kept. A limit still refuses the product.
    pub(super) fn tolerate<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(fault) if fault.kind() == ErrorKind::TooLarge => Err(fault),
            Err(fault) => {
                self.warn(fault.span(), fault.message());
                Ok(None)
            }
        }
    }
}
