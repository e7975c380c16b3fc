//! Identities that last while things are reordered, removed and restored.
//!
//! An id is unique within the process, and is never saved. Whatever outlives one frame of the
//! window (the selection, a step of undo, a worker's result) names an id and not a place in a list.

use std::sync::atomic::{AtomicU64, Ordering};

fn next_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Names one pane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PaneId(u64);

impl PaneId {
    /// Stands in for every id where workspaces are compared by their contents.
    pub(super) const BLANK: Self = Self(0);

    pub(super) fn unique() -> Self {
        Self(next_number())
    }
}

/// Names one layer, among the layers of all panes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LayerId(u64);

impl LayerId {
    /// The id of no layer. It stands in for every id where workspaces are compared.
    pub(super) const BLANK: Self = Self(0);

    pub(super) fn unique() -> Self {
        Self(next_number())
    }
}

/// Names one reading of one product. A file that is read again gives new ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EntryId(u64);

impl EntryId {
    pub(super) fn unique() -> Self {
        Self(next_number())
    }
}

/// Names one state of the catalog. The default is that of an empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revision(u64);

impl Revision {
    pub(super) fn unique() -> Self {
        Self(next_number())
    }
}
