//! Tracks which bytes of a product have been read, and warns of those that have not.
//!
//! Bytes that no decoder read may hold something that the picture lacks, so the user is told of
//! them.

use std::cell::{Cell, RefCell};

use super::Reader;
use super::bytes::prefix;
use crate::scene::{Product, Span};
use crate::text::counted;

/// A gap of up to this many zeros or blanks is taken as filling, and raises no warning.
const MOST_FILLING_BYTES: usize = 8;

/// The spans of a product that have been read. They may come in any order, and may overlap.
#[derive(Default)]
pub struct ReadSpans {
    /// Nearly every read starts where the last one ended, and so only has to lengthen this span.
    latest: Cell<Span>,
    earlier: RefCell<Vec<Span>>,
}

impl ReadSpans {
    pub fn clear(&self) {
        self.latest.set(Span::default());
        self.earlier.borrow_mut().clear();
    }

    #[inline]
    pub fn add(&self, span: Span) {
        let latest = self.latest.get();
        if latest.buffer == span.buffer && latest.end() == span.offset {
            self.latest.set(Span {
                length: latest.length + span.length,
                ..latest
            });
        } else {
            self.jump_to(span);
        }
    }

    /// Files the latest span among the earlier ones, and makes `span` the latest.
    #[cold]
    fn jump_to(&self, span: Span) {
        let mut earlier = self.earlier.borrow_mut();
        // Merging before the list has to grow keeps it short. The spare room keeps the merges rare.
        if earlier.len() == earlier.capacity() {
            merge(&mut earlier);
            let room = earlier.len().max(16);
            earlier.reserve(room);
        }
        earlier.push(self.latest.replace(span));
    }

    /// The parts of `whole` that have not been read, in order.
    fn gaps_in(&self, whole: Span) -> Vec<Span> {
        // This puts every span in the one list.
        self.jump_to(Span::default());
        let mut read = self.earlier.borrow_mut();
        merge(&mut read);

        let between = |start: usize, end: usize| Span {
            buffer: whole.buffer,
            offset: start,
            length: end - start,
        };
        let mut gaps = Vec::new();
        let mut position = whole.offset;
        for span in read.iter() {
            if span.buffer != whole.buffer || span.offset >= whole.end() {
                continue;
            }
            if span.offset > position {
                gaps.push(between(position, span.offset));
            }
            position = position.max(span.end());
        }
        if whole.end() > position {
            gaps.push(between(position, whole.end()));
        }
        gaps
    }
}

/// Sorts the spans, and joins those that touch or overlap.
fn merge(spans: &mut Vec<Span>) {
    spans.sort_unstable_by_key(|span| (span.buffer, span.offset));
    spans.dedup_by(|next, previous| {
        let touches = next.buffer == previous.buffer && next.offset <= previous.end();
        if touches {
            previous.length = previous.end().max(next.end()) - previous.offset;
        }
        touches
    });
}

fn overlap(first: Span, second: Span) -> bool {
    first.buffer == second.buffer && first.offset < second.end() && second.offset < first.end()
}

impl Reader<'_> {
    /// Warns of the bytes ahead of this reader that no copy of it has read.
    ///
    /// Bytes that already have a warning are left out, and so are all bytes of a product that is
    /// cut short.
    pub fn warn_of_unread(&self, product: &mut Product) {
        let warnings = &product.warnings;
        if warnings.iter().any(|warning| warning.is_cut_short) {
            return;
        }
        let has_warning = |gap| warnings.iter().any(|warning| overlap(warning.span, gap));
        let mut gaps = self.context.read_spans.gaps_in(self.ahead(usize::MAX));
        gaps.retain(|&gap| !self.is_filling(gap) && !has_warning(gap));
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

    /// Whether a gap that lies ahead of this reader is only a few zeros or blanks.
    fn is_filling(&self, gap: Span) -> bool {
        if gap.length > MOST_FILLING_BYTES {
            return false;
        }
        let from_gap = self.after(gap.offset - self.here().offset).rest();
        prefix(from_gap, gap.length)
            .iter()
            .all(|&byte| byte == 0 || byte == b' ')
    }
}
