//! What the readers of one file share: the budgets, what has been read, and the record for the inspector.

use std::cell::{Cell, RefCell};
use std::io::Read;

use super::coverage::Coverage;
use super::structure::{Record, Structure};
use super::{DecodeError, Reader, Result};
use crate::limits::{self, MIB};
use crate::scene::{Span, Warning};

#[derive(Clone, Copy)]
pub enum Budget {
    Cells,
    Shapes,
    Points,
    Fields,
}

impl Budget {
    fn limit(self) -> (usize, &'static str) {
        match self {
            Self::Cells => (limits::CELLS_ACROSS * limits::CELLS_ACROSS, "cells"),
            Self::Shapes => (limits::SHAPES, "shapes and rows"),
            Self::Points => (limits::POINTS, "points and table cells"),
            Self::Fields => (limits::FIELDS, "fields"),
        }
    }
}

#[derive(Default)]
pub(super) struct Recording {
    pub records: Vec<Record>,
    /// The name and bytes of each buffer.
    pub buffers: Vec<(String, Vec<u8>)>,
}

pub struct DecodeContext {
    pub(super) recording: Option<RefCell<Recording>>,
    pub(super) coverage: Coverage,
    buffers: Cell<usize>,
    unpackable_bytes: Cell<usize>,
    spent: Cell<[usize; 4]>,
}

impl DecodeContext {
    pub fn new(file_bytes: usize, recording: bool) -> Self {
        let unpackable_bytes = file_bytes
            .saturating_mul(limits::UNPACKED_PER_FILE_BYTE)
            .saturating_add(limits::FILE_BYTES)
            .into();
        Self {
            recording: recording.then(RefCell::default),
            coverage: Coverage::default(),
            buffers: Cell::new(0),
            unpackable_bytes,
            spent: Cell::default(),
        }
    }

    /// A reader of the next buffer: the file first, then each stream unpacked from it.
    pub fn open<'a>(&'a self, name: &str, bytes: &'a [u8]) -> Reader<'a> {
        if let Some(recording) = &self.recording {
            recording
                .borrow_mut()
                .buffers
                .push((name.to_owned(), bytes.to_vec()));
        }
        Reader::new(self, self.buffers.replace(self.buffers.get() + 1), bytes)
    }

    pub fn begin_product(&self) {
        self.spent.take();
        self.coverage.clear();
    }

    pub fn spend(&self, budget: Budget, amount: usize, span: Span) -> Result<()> {
        let (mut spent, (limit, what)) = (self.spent.get(), budget.limit());
        let Some(total) = spent.get_mut(budget as usize) else {
            return Ok(());
        };
        *total = total.saturating_add(amount);
        if *total > limit {
            return Err(DecodeError::too_large(
                span,
                format!("the product is past the limit of {limit} {what}"),
            ));
        }
        self.spent.set(spent);
        Ok(())
    }

    /// Appends a stream to `unpacked`. Gives a warning if the stream is damaged; what came before it is kept.
    pub fn unpack(
        &self,
        name: &str,
        mut stream: impl Read,
        unpacked: &mut Vec<u8>,
        limit: usize,
        span: Span,
    ) -> Result<Option<Warning>> {
        loop {
            let (before, room) = (unpacked.len(), (limit + 1).saturating_sub(unpacked.len()));
            let wanted = (unpacked.capacity() - before)
                .max(before.min(64 * MIB))
                .max(4096)
                .min(room);
            unpacked.reserve_exact(wanted);
            let damage = stream
                .by_ref()
                .take(wanted as u64)
                .read_to_end(unpacked)
                .err();
            if unpacked.len() > limit {
                return Err(DecodeError::too_large(
                    span,
                    format!(
                        "the stream unpacks to more than the limit of {} MiB",
                        limit / MIB
                    ),
                ));
            }
            let Some(left) = self
                .unpackable_bytes
                .get()
                .checked_sub(unpacked.len() - before)
            else {
                let (base, times) = (limits::FILE_BYTES / MIB, limits::UNPACKED_PER_FILE_BYTE);
                self.unpackable_bytes.set(0);
                return Err(DecodeError::too_large(
                    span,
                    format!(
                        "the streams unpack to more than the limit of {base} MiB plus {times} times the file's size"
                    ),
                ));
            };
            self.unpackable_bytes.set(left);
            if damage.is_some() || unpacked.len() - before < wanted {
                return Ok(damage.map(|why| {
                    Warning::cut_short(
                        span,
                        format!("the {name} stream is cut short or damaged ({why})"),
                    )
                }));
            }
        }
    }

    pub fn into_structure(self) -> Structure {
        let Recording { records, buffers } =
            self.recording.map(RefCell::into_inner).unwrap_or_default();
        Structure::new(records, buffers)
    }
}
