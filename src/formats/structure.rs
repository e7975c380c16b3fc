//! The tree of what each byte became, built from the record that the reader keeps.

use std::cmp::Reverse;

use crate::scene::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Group,
    Value,
    /// Cells, or a packed stream.
    Data,
    Padding,
    NotUnderstood,
}

#[derive(Clone, Debug)]
pub struct Record {
    pub name: Box<str>,
    pub span: Span,
    pub role: Role,
    /// The value as stored.
    pub raw: Box<str>,
    /// What the value means, with its unit; empty where it speaks for itself.
    pub meaning: Box<str>,
}

impl Record {
    pub fn new(name: &str, span: Span, role: Role) -> Self {
        Self {
            name: name.into(),
            span,
            role,
            raw: Box::default(),
            meaning: Box::default(),
        }
    }

    pub fn value(&self) -> String {
        match (&*self.raw, &*self.meaning) {
            (value, "") | ("", value) => value.to_owned(),
            (raw, meaning)
                if meaning
                    .strip_prefix(raw)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '°'])) =>
            {
                meaning.to_owned()
            }
            (raw, meaning) => format!("{raw} = {meaning}"),
        }
    }
}

#[derive(Debug)]
pub struct Part {
    pub record: Record,
    pub depth: usize,
    /// The index of the first part that is not below this one.
    pub next: usize,
}

/// One root for each buffer. The leaves under a root cover its bytes exactly once.
#[derive(Debug, Default)]
pub struct Structure {
    /// Depth first, and so in order of buffer and offset.
    pub parts: Vec<Part>,
    pub buffers: Vec<Vec<u8>>,
}

struct Builder {
    parts: Vec<Part>,
    /// The groups not yet closed: their indices and where they end.
    open: Vec<(usize, usize)>,
    covered: Span,
}

impl Builder {
    fn push(&mut self, record: Record) {
        let (index, end, is_group) = (
            self.parts.len(),
            record.span.end(),
            record.role == Role::Group,
        );
        self.parts.push(Part {
            record,
            depth: self.open.len(),
            next: index + 1,
        });
        if is_group {
            self.open.push((index, end))
        } else {
            self.covered.length = end
        }
    }

    fn fill_to(&mut self, offset: usize) {
        if let Some(length) = offset
            .checked_sub(self.covered.length)
            .filter(|&length| length > 0)
        {
            self.push(Record::new(
                "Not understood",
                Span {
                    offset: self.covered.length,
                    length,
                    ..self.covered
                },
                Role::NotUnderstood,
            ));
        }
    }

    fn close_until(&mut self, offset: usize) {
        while let Some(&(index, end)) = self.open.last().filter(|(_, end)| *end <= offset) {
            self.fill_to(end);
            self.open.pop();
            let next = self.parts.len();
            if let Some(part) = self.parts.get_mut(index) {
                part.next = next;
            }
        }
    }
}

impl Structure {
    /// Nests the records by their spans. Bytes that were read twice keep their first reading.
    pub(super) fn new(mut records: Vec<Record>, buffers: Vec<(String, Vec<u8>)>) -> Self {
        // A group is recorded when it ends, so of two with one span the later is the outer.
        records.reverse();
        records.sort_by_key(|record| {
            (
                record.span.buffer,
                record.span.offset,
                record.role != Role::Group,
                Reverse(record.span.length),
            )
        });
        let mut records = records.into_iter().peekable();
        let mut builder = Builder {
            parts: Vec::new(),
            open: Vec::new(),
            covered: Span::default(),
        };
        for (buffer, (name, bytes)) in buffers.iter().enumerate() {
            builder.covered = Span {
                buffer,
                offset: 0,
                length: 0,
            };
            builder.push(Record::new(
                name,
                Span {
                    buffer,
                    offset: 0,
                    length: bytes.len(),
                },
                Role::Group,
            ));
            while let Some(mut record) = records.next_if(|record| record.span.buffer == buffer) {
                if record.span.length == 0 || record.span.offset < builder.covered.length {
                    continue;
                }
                builder.close_until(record.span.offset);
                let Some(&(_, parent_end)) = builder.open.last() else {
                    continue;
                };
                builder.fill_to(record.span.offset);
                record.span.length = record.span.length.min(parent_end - record.span.offset);
                builder.push(record);
            }
            builder.close_until(usize::MAX);
        }
        Self {
            parts: builder.parts,
            buffers: buffers.into_iter().map(|(_, bytes)| bytes).collect(),
        }
    }

    /// The parts directly below one, or the roots.
    pub fn children(&self, parent: Option<usize>) -> impl Iterator<Item = (usize, &Part)> {
        let end = parent
            .and_then(|parent| self.parts.get(parent))
            .map_or(self.parts.len(), |part| part.next);
        let at = move |index: usize| {
            self.parts
                .get(index)
                .filter(|_| index < end)
                .map(|part| (index, part))
        };
        std::iter::successors(
            at(parent.map_or(0, |parent| parent + 1)),
            move |(_, part)| at(part.next),
        )
    }

    /// From a root down to the smallest part that holds all of `span`.
    pub fn path_to(&self, span: Span) -> Vec<usize> {
        let holder = |parent: Option<usize>| {
            self.children(parent)
                .find(|(_, part)| part.record.span.covers(span))
                .map(|(index, _)| index)
        };
        std::iter::successors(holder(None), |&parent| holder(Some(parent))).collect()
    }

    /// The leaf that holds a byte.
    pub fn leaf_at(&self, buffer: usize, offset: usize) -> Option<(usize, &Part)> {
        let index = self
            .parts
            .partition_point(|part| {
                (part.record.span.buffer, part.record.span.offset) <= (buffer, offset)
            })
            .checked_sub(1)?;
        self.parts
            .get(index)
            .filter(|part| {
                part.record.span.covers(Span {
                    buffer,
                    offset,
                    length: 1,
                })
            })
            .map(|part| (index, part))
    }
}
