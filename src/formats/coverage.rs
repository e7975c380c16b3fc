//! Which bytes a decoder has read, so that those it has not are never passed over in silence.

use std::cell::{Cell, RefCell};

use crate::scene::Span;

/// The stretches of a product that have been read, in any order and perhaps more than once.
#[derive(Default)]
pub struct Coverage {
    /// Nearly every read follows the one before, and only lengthens this.
    latest: Cell<Span>,
    earlier: RefCell<Vec<Span>>,
}

fn merge(spans: &mut Vec<Span>) {
    spans.sort_unstable_by_key(|span| (span.buffer, span.offset));
    spans.dedup_by(|next, kept| {
        let touches = next.buffer == kept.buffer && next.offset <= kept.end();
        if touches {
            kept.length = kept.end().max(next.end()) - kept.offset;
        }
        touches
    });
}

impl Coverage {
    pub fn clear(&self) {
        self.latest.take();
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

    #[cold]
    fn jump_to(&self, span: Span) {
        let mut earlier = self.earlier.borrow_mut();
        if earlier.len() == earlier.capacity() {
            merge(&mut earlier);
            let room = earlier.len().max(16);
            earlier.reserve(room);
        }
        earlier.push(self.latest.replace(span));
    }

    /// The stretches of `whole` that have not been read, in order.
    pub fn gaps_in(&self, whole: Span) -> Vec<Span> {
        self.jump_to(Span::default());
        let mut read = self.earlier.borrow_mut();
        merge(&mut read);
        let end = Span {
            offset: whole.end(),
            length: 0,
            ..whole
        };
        let mut gaps = Vec::new();
        let mut next = whole.offset;
        for span in read
            .iter()
            .filter(|span| span.buffer == whole.buffer && span.offset < end.offset)
            .chain([&end])
        {
            if span.offset > next {
                gaps.push(Span {
                    offset: next,
                    length: span.offset - next,
                    ..whole
                });
            }
            next = next.max(span.end());
        }
        gaps
    }
}
