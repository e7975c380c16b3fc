//! The tree that the inspector shows: what each byte of a file became.
//!
//! While a file is inspected, its readers add a flat [`Record`] for each thing that they read.
//! Afterwards [`Structure::new`] nests the records by their spans, and adds a leaf for each run of
//! bytes that has no record. The tree is stored as one list of [`Part`]s, depth first.

use std::cmp::Reverse;

use crate::scene::Span;

/// What a run of bytes is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It holds other records. Every other role is a leaf of the tree.
    Group,
    /// A number or a string.
    Value,
    /// Cells, or a packed stream.
    Data,
    /// Filling, or a spare field.
    Padding,
    /// Bytes for which nothing was recorded.
    NotUnderstood,
}

/// One named run of bytes.
#[derive(Clone, Debug)]
pub struct Record {
    pub name: Box<str>,
    pub span: Span,
    pub role: Role,
    /// The value as stored.
    pub raw: Box<str>,
    /// What the value means, with its unit. It is empty if the stored value needs no explanation.
    pub meaning: Box<str>,
}

impl Record {
    /// A record without a value.
    pub fn new(name: &str, span: Span, role: Role) -> Self {
        Self {
            name: name.into(),
            span,
            role,
            raw: Box::default(),
            meaning: Box::default(),
        }
    }

    /// The stored value and its meaning as one text, such as "2 = clear air" or "1200 ft".
    pub fn value(&self) -> String {
        let Self { raw, meaning, .. } = self;
        if meaning.is_empty() {
            raw.to_string()
        } else if raw.is_empty() || self.meaning_repeats_raw() {
            meaning.to_string()
        } else {
            format!("{raw} = {meaning}")
        }
    }

    /// Whether the meaning begins with the whole of the stored value, as it does when it only adds
    /// a unit.
    fn meaning_repeats_raw(&self) -> bool {
        self.meaning
            .strip_prefix(&*self.raw)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '°']))
    }
}

/// What the readers of one file have recorded so far.
#[derive(Default)]
pub(super) struct Recording {
    /// In the order in which they were recorded.
    pub records: Vec<Record>,
    buffers: Vec<NamedBuffer>,
}

/// A copy of the file, or of a stream unpacked from it.
struct NamedBuffer {
    name: String,
    bytes: Vec<u8>,
}

impl Recording {
    pub fn add_buffer(&mut self, name: &str, bytes: &[u8]) {
        self.buffers.push(NamedBuffer {
            name: name.to_owned(),
            bytes: bytes.to_vec(),
        });
    }
}

/// A node of the tree: a record and its place.
#[derive(Debug)]
pub struct Part {
    pub record: Record,
    /// 0 for a root.
    pub depth: usize,
    /// The index of the first later part that is not a descendant of this one.
    pub next: usize,
}

/// The tree of one file, with a root for each buffer. The leaves under a root cover its bytes
/// exactly once.
#[derive(Debug, Default)]
pub struct Structure {
    /// Depth first, and so in order of buffer and offset.
    pub parts: Vec<Part>,
    /// The bytes of the file and of each stream unpacked from it, indexed by [`Span::buffer`].
    pub buffers: Vec<Vec<u8>>,
}

impl Structure {
    /// Nests the records by their spans. Bytes that were recorded twice appear only once.
    pub(super) fn new(recording: Recording) -> Self {
        let Recording {
            mut records,
            buffers,
        } = recording;
        // A group is recorded when it ends, so of two groups with the same span the later is the
        // outer one. The sort is stable, and reversing the list first puts that one in front.
        records.reverse();
        records.sort_by_key(|record| {
            let span = record.span;
            let is_leaf = record.role != Role::Group;
            (span.buffer, span.offset, is_leaf, Reverse(span.length))
        });

        let mut records = records.into_iter().peekable();
        let mut builder = TreeBuilder::default();
        for (index, buffer) in buffers.iter().enumerate() {
            builder.begin_buffer(index, buffer);
            while let Some(record) = records.next_if(|record| record.span.buffer == index) {
                builder.add(record);
            }
            builder.close_groups_up_to(usize::MAX);
        }
        Self {
            parts: builder.parts,
            buffers: buffers.into_iter().map(|buffer| buffer.bytes).collect(),
        }
    }

    /// The parts directly below `parent`, with their indices. With no parent, gives the roots.
    pub fn children(&self, parent: Option<usize>) -> impl Iterator<Item = (usize, &Part)> {
        let first = parent.map_or(0, |parent| parent + 1);
        let end = parent
            .and_then(|parent| self.parts.get(parent))
            .map_or(self.parts.len(), |part| part.next);
        let child_at = move |index: usize| {
            if index >= end {
                return None;
            }
            Some((index, self.parts.get(index)?))
        };
        std::iter::successors(child_at(first), move |(_, child)| child_at(child.next))
    }

    /// The indices of the parts from a root down to the smallest part that holds all of `span`.
    pub fn path_to(&self, span: Span) -> Vec<usize> {
        let mut path = Vec::new();
        while let Some(index) = self.child_holding(path.last().copied(), span) {
            path.push(index);
        }
        path
    }

    fn child_holding(&self, parent: Option<usize>, span: Span) -> Option<usize> {
        self.children(parent)
            .find(|(_, child)| child.record.span.covers(span))
            .map(|(index, _)| index)
    }

    /// The leaf that holds a byte, with its index.
    pub fn leaf_at(&self, buffer: usize, offset: usize) -> Option<(usize, &Part)> {
        // A leaf comes after the groups that hold it, so it is the last part to begin at or before
        // the byte.
        let begun = self.parts.partition_point(|part| {
            let span = part.record.span;
            (span.buffer, span.offset) <= (buffer, offset)
        });
        let index = begun.checked_sub(1)?;
        let part = self.parts.get(index)?;
        let byte = Span {
            buffer,
            offset,
            length: 1,
        };
        part.record.span.covers(byte).then_some((index, part))
    }
}

/// Builds the list of parts from records that come in order of buffer and offset.
#[derive(Default)]
struct TreeBuilder {
    parts: Vec<Part>,
    /// The groups that later records may fall in, outermost first.
    open_groups: Vec<OpenGroup>,
    /// The number of the buffer that is being built.
    buffer: usize,
    /// The offset up to which leaves cover that buffer.
    covered_to: usize,
}

/// A group whose end has not been reached.
#[derive(Clone, Copy)]
struct OpenGroup {
    /// Its index among the parts.
    index: usize,
    /// The offset at which it ends.
    end: usize,
}

impl TreeBuilder {
    /// Adds the root of a buffer.
    fn begin_buffer(&mut self, index: usize, buffer: &NamedBuffer) {
        self.buffer = index;
        self.covered_to = 0;
        let whole = Span {
            buffer: index,
            offset: 0,
            length: buffer.bytes.len(),
        };
        self.push(Record::new(&buffer.name, whole, Role::Group));
    }

    /// Adds a record to the innermost group in which it begins, and cuts it off where that group
    /// ends. A record that is empty, or that begins in an earlier leaf, is left out.
    fn add(&mut self, mut record: Record) {
        let Span { offset, length, .. } = record.span;
        if length == 0 || offset < self.covered_to {
            return;
        }
        self.close_groups_up_to(offset);
        let Some(&parent) = self.open_groups.last() else {
            return;
        };
        self.fill_to(offset);
        record.span.length = length.min(parent.end - offset);
        self.push(record);
    }

    fn push(&mut self, record: Record) {
        let index = self.parts.len();
        let depth = self.open_groups.len();
        let end = record.span.end();
        if record.role == Role::Group {
            self.open_groups.push(OpenGroup { index, end });
        } else {
            self.covered_to = end;
        }
        self.parts.push(Part {
            record,
            depth,
            next: index + 1,
        });
    }

    /// Adds a leaf for any bytes before `offset` that have none.
    fn fill_to(&mut self, offset: usize) {
        if offset > self.covered_to {
            let gap = Span {
                buffer: self.buffer,
                offset: self.covered_to,
                length: offset - self.covered_to,
            };
            self.push(Record::new("Not understood", gap, Role::NotUnderstood));
        }
    }

    /// Closes the groups that end at or before `offset`.
    fn close_groups_up_to(&mut self, offset: usize) {
        while let Some(&group) = self.open_groups.last()
            && group.end <= offset
        {
            self.fill_to(group.end);
            self.open_groups.pop();
            let next = self.parts.len();
            if let Some(part) = self.parts.get_mut(group.index) {
                part.next = next;
            }
        }
    }
}
