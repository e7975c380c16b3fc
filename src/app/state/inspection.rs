//! How other panels name a file, and a part of it, to the inspector.

use crate::scene::{Span, TableRowIndex};
use crate::workspace::{ByteSource, Entry, EntryId, Failure, Origin};

/// One reading of one product, or of a file that gave none.
#[derive(Clone)]
pub struct InspectedFile {
    pub id: EntryId,
    pub origin: Origin,
    pub byte_source: ByteSource,
}

impl PartialEq for InspectedFile {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl InspectedFile {
    pub fn of_entry(entry: &Entry) -> Self {
        Self {
            id: entry.id,
            origin: entry.origin.clone(),
            byte_source: entry.byte_source.clone(),
        }
    }

    pub fn of_failure(failure: &Failure) -> Self {
        Self {
            id: failure.id,
            origin: failure.origin.clone(),
            byte_source: failure.byte_source.clone(),
        }
    }
}

/// One cell of one of a product's fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellAddress {
    /// The id of the field's node.
    pub node: u32,
    pub row: usize,
    pub column: usize,
}

/// What the user pointed at, and wants to see the bytes of.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    /// A part of the structure tree, by its index.
    Part(usize),
    Bytes(Span),
    /// A shape, or with a row one dot of a table.
    Node {
        node: u32,
        row: Option<usize>,
    },
    Cell(CellAddress),
    Row(TableRowIndex),
    /// In a member of an archive the span counts from the archive, so the message is matched first.
    Problem {
        message: String,
        span: Span,
    },
}
