//! Finding bytes in the hex view, by offset or by content.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

use super::Inspection;
use crate::app::services::Workers;
use crate::scene::Span;

/// Decimal, or hexadecimal after `0x`.
pub fn parse_offset(text: &str) -> Option<usize> {
    let text = text.trim().to_lowercase();
    match text.strip_prefix("0x") {
        Some(digits) => usize::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

/// Pairs of hex digits are bytes. Anything else, or anything in quotes, is text.
fn parse_query(query: &str) -> Vec<u8> {
    parse_hex_pairs(query).unwrap_or_else(|| query.trim_matches('"').into())
}

fn parse_hex_pairs(query: &str) -> Option<Vec<u8>> {
    let digits: Vec<u8> = query.bytes().filter(|byte| *byte != b' ').collect();
    if !digits.len().is_multiple_of(2) {
        return None;
    }
    digits
        .chunks(2)
        .map(|pair| u8::from_str_radix(std::str::from_utf8(pair).ok()?, 16).ok())
        .collect()
}

/// The first offset from `start` on at which `needle` stands, going round to the beginning.
fn find(bytes: &[u8], needle: &[u8], start: usize) -> Option<usize> {
    if needle.is_empty() {
        return None;
    }
    let mut offsets = (start..bytes.len()).chain(0..start);
    offsets.find(|&offset| {
        bytes
            .get(offset..)
            .is_some_and(|rest| rest.starts_with(needle))
    })
}

/// How a search ended.
pub enum SearchResult {
    Found(Span),
    NotFound,
}

/// A search that a worker is doing, since a stream may hold hundreds of megabytes.
pub struct ByteSearch(Receiver<SearchResult>);

impl ByteSearch {
    /// Searches one buffer, from the byte after the start of the selection.
    pub fn start(
        query: &str,
        inspection: &Arc<Inspection>,
        buffer: usize,
        selected: Option<Span>,
        workers: &Workers,
    ) -> Self {
        let inspection = Arc::clone(inspection);
        let needle = parse_query(query);
        let start = selected.map_or(0, |span| span.offset + 1);
        let (sender, receiver) = channel();
        workers.spawn(move || {
            let found = inspection
                .structure
                .buffers
                .get(buffer)
                .and_then(|bytes| find(bytes, &needle, start));
            let result = match found {
                Some(offset) => SearchResult::Found(Span {
                    buffer,
                    offset,
                    length: needle.len(),
                }),
                None => SearchResult::NotFound,
            };
            // Another search may have taken this one's place.
            sender.send(result).ok();
        });
        Self(receiver)
    }

    /// Gives the result once, when it is ready.
    pub fn take_result(&self) -> Option<SearchResult> {
        self.0.try_recv().ok()
    }
}
