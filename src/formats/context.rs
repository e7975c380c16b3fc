//! The state that all the readers of one file share.
//!
//! A file is read as a series of *buffers*: buffer 0 is the file itself, and each stream unpacked
//! from it is another. The [`DecodeContext`] numbers them and limits how much is unpacked. It also
//! holds what the current product has spent and read, and the recording for the inspector. Readers
//! are copied freely and share the context by reference, so its fields are cells.

use std::cell::{Cell, RefCell};
use std::io::{self, Read};
use std::rc::Rc;

use super::budget::Spending;
use super::read_spans::ReadSpans;
use super::structure::{Recording, Structure};
use super::{Companions, DecodeError, Reader, Result};
use crate::limits::{self, MIB};
use crate::scene::{Span, Warning};

/// The bounds on how much the output of [`DecodeContext::unpack`] grows at a time. Between them, it
/// doubles.
const LEAST_GROWTH_BYTES: usize = 4096;
const MOST_GROWTH_BYTES: usize = 64 * MIB;

/// What is kept while one file is decoded.
pub struct DecodeContext {
    /// None unless the file is being inspected.
    pub(super) recording: Option<RefCell<Recording>>,
    /// The bytes of the current product that have been read.
    pub(super) read_spans: ReadSpans,
    pub(super) spending: Spending,
    /// How many buffers have been opened, which is also the number of the next.
    buffer_count: Cell<usize>,
    /// How many more bytes may be unpacked from the file, over all its streams.
    unpack_allowance_bytes: Cell<usize>,
    /// Those of the file or member that is being decoded.
    companions: RefCell<Rc<Companions>>,
}

impl DecodeContext {
    /// A context for an ordinary decode of a file of this size.
    pub fn new(file_bytes: usize) -> Self {
        let allowance_bytes = file_bytes
            .saturating_mul(limits::UNPACKED_PER_FILE_BYTE)
            .saturating_add(limits::FILE_BYTES);
        Self {
            recording: None,
            read_spans: ReadSpans::default(),
            spending: Spending::default(),
            buffer_count: Cell::new(0),
            unpack_allowance_bytes: Cell::new(allowance_bytes),
            companions: RefCell::default(),
        }
    }

    /// A context whose readers record what they read, for [`Self::into_structure`].
    pub fn with_recording(file_bytes: usize) -> Self {
        Self {
            recording: Some(RefCell::default()),
            ..Self::new(file_bytes)
        }
    }

    /// Makes `bytes` the next buffer, and gives a reader of it. `name` labels the buffer in the
    /// inspector.
    pub fn open<'a>(&'a self, name: &str, bytes: &'a [u8]) -> Reader<'a> {
        if let Some(recording) = &self.recording {
            recording.borrow_mut().add_buffer(name, bytes);
        }
        let buffer = self.buffer_count.get();
        self.buffer_count.set(buffer + 1);
        Reader::new(self, buffer, bytes)
    }

    pub fn companions(&self) -> Rc<Companions> {
        Rc::clone(&self.companions.borrow())
    }

    pub fn set_companions(&self, companions: Rc<Companions>) {
        self.companions.replace(companions);
    }

    /// Forgets what the previous product spent and read.
    pub fn begin_product(&self) {
        self.spending.clear();
        self.read_spans.clear();
    }

    /// Appends what a decompressing `stream` gives to `unpacked`, which may grow to `limit_bytes`
    /// in all.
    ///
    /// If the stream is damaged, the bytes before the damage are kept and a warning is returned.
    /// `name` is the kind of stream, such as "gzip", and `span` is where any warning or error
    /// points.
    pub fn unpack(
        &self,
        name: &str,
        mut stream: impl Read,
        unpacked: &mut Vec<u8>,
        limit_bytes: usize,
        span: Span,
    ) -> Result<Option<Warning>> {
        loop {
            let length_before = unpacked.len();
            // One byte past the limit is enough to tell that the stream is too long.
            let room = (limit_bytes + 1).saturating_sub(length_before);
            let spare_capacity = unpacked.capacity() - length_before;
            let growth = length_before.clamp(LEAST_GROWTH_BYTES, MOST_GROWTH_BYTES);
            let wanted = spare_capacity.max(growth).min(room);
            unpacked.reserve_exact(wanted);
            let outcome = stream.by_ref().take(wanted as u64).read_to_end(unpacked);

            if unpacked.len() > limit_bytes {
                let limit_mib = limit_bytes / MIB;
                let message =
                    format!("the stream unpacks to more than the limit of {limit_mib} MiB");
                return Err(DecodeError::too_large(span, message));
            }
            let received = unpacked.len() - length_before;
            self.charge_unpacked(received, span)?;
            if let Err(error) = outcome {
                if error.kind() == io::ErrorKind::OutOfMemory {
                    let limit_mib = limits::DICTIONARY_BYTES / MIB;
                    let message = format!(
                        "the {name} stream's dictionary is past the limit of {limit_mib} MiB"
                    );
                    return Err(DecodeError::too_large(span, message));
                }
                let message = format!("the {name} stream is cut short or damaged ({error})");
                return Ok(Some(Warning::cut_short(span, message)));
            }
            if received < wanted {
                return Ok(None);
            }
        }
    }

    /// Counts bytes against the limit on all the streams of the file together.
    pub fn charge_unpacked(&self, bytes: usize, span: Span) -> Result<()> {
        let allowance = self.unpack_allowance_bytes.get();
        self.unpack_allowance_bytes
            .set(allowance.saturating_sub(bytes));
        if bytes > allowance {
            let message = format!(
                "the streams unpack to more than the limit of {} MiB plus {} times the file's size",
                limits::FILE_BYTES / MIB,
                limits::UNPACKED_PER_FILE_BYTE,
            );
            return Err(DecodeError::too_large(span, message));
        }
        Ok(())
    }

    /// The tree of what was read. It is empty if nothing was recorded.
    pub fn into_structure(self) -> Structure {
        let recording = self.recording.map(RefCell::into_inner);
        Structure::new(recording.unwrap_or_default())
    }
}
