//! Finding the blocks (Figure 2-1), and finding them again after a bad length.

use std::fmt;

use super::find_block;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::{Reader, Result};
use crate::scene::{Product, Span};
use crate::text::counted;

const ETX: u8 = 0x03;
const ETB: u8 = 0x17;
/// How far from its stated end a block's true end is looked for before giving the block up.
const SLIP_BYTES: usize = 8;
const IDENTIFICATION_BYTES: usize = 22;

#[derive(Clone, Copy)]
pub struct Block {
    pub mode: u8,
    pub submode: u8,
    pub span: Span,
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:o}/{:o}", self.mode, self.submode)
    }
}

#[derive(Clone, Copy)]
struct Header {
    mode: u8,
    submode: u8,
    /// None where the block has no length field.
    length: Option<usize>,
    has_checksum: bool,
}

fn header(bytes: &[u8]) -> Option<Header> {
    let header = match *bytes {
        [flags @ 0xC0..=0xFF, submode, ..] => Header {
            mode: flags & 0x3F,
            submode,
            length: None,
            has_checksum: false,
        },
        [flags @ 0..0x80, low, mode, submode, ..] => {
            let length = 2 * usize::from(u16::from_be_bytes([flags & 0x3F, low]));
            (length >= if flags < 0x40 { 6 } else { 4 }).then_some(Header {
                mode,
                submode,
                length: Some(length),
                has_checksum: flags < 0x40,
            })?
        }
        _ => return None,
    };
    (1..=0o77).contains(&header.mode).then_some(header)
}

fn is_known(header: Header) -> bool {
    find_block(header.mode, header.submode).is_some()
        && (header.mode != 2 || header.submode < 0o100)
}

/// Whether a block surely starts here: a known one that ends the product or leads to another.
fn is_sure(bytes: &[u8]) -> bool {
    header(bytes)
        .filter(|&first| is_known(first))
        .is_some_and(|first| match (first.mode, first.submode, first.length) {
            (1, 2, length) => length.is_none_or(|length| length <= 8),
            (.., Some(length)) => bytes
                .get(length..)
                .is_some_and(|rest| rest.is_empty() || header(rest).is_some_and(is_known)),
            (mode, submode, None) => (mode, submode) == (5, 4),
        })
}

/// The length of a block that has no length field (sections 2.2.1 and 2.2.3.2).
fn unstated_length(header: Header, bytes: &[u8]) -> usize {
    let fixed_part = match (header.mode, header.submode) {
        (1, 1) => return 2 + IDENTIFICATION_BYTES,
        (1, 2) => return 2,
        (1, 4) => return 14,
        (5, 1) => 7,
        (5, 2) => 6,
        _ => 0,
    };
    let is_text = header.mode == 5 || matches!(header.submode, 3 | 6 | 7 | 0o11);
    let ends = |byte: &u8| {
        *byte >= 0x80
            || (is_text && (*byte == 0 || (fixed_part == 0 && matches!(*byte, ETX | ETB))))
    };
    let last = bytes
        .iter()
        .skip(2 + fixed_part)
        .position(ends)
        .map_or(bytes.len(), |at| at + 2 + fixed_part);
    // A high bit at the start of a byte pair may be the next block's flag instead.
    if last.is_multiple_of(2)
        && bytes
            .get(last..)
            .is_some_and(|rest| rest.first() >= Some(&0xC0) && is_sure(rest))
    {
        last
    } else {
        (last + 1).next_multiple_of(2)
    }
}

/// Reads the frame of the next block, and gives a reader of its data. None after skipping what is not a block.
pub fn next<'a>(
    reader: &mut Reader<'a>,
    product: &mut Product,
) -> Result<Option<(Block, Reader<'a>)>> {
    let bytes = reader.rest();
    let sure_at = |offset: &usize| bytes.get(*offset..).is_some_and(is_sure);
    let leads_on = |header: &Header| {
        header
            .length
            .and_then(|length| bytes.get(length..))
            .is_some_and(is_sure)
    };
    let Some(found) = header(bytes).filter(|header| is_known(*header) || leads_on(header)) else {
        let lost = reader.split((1..bytes.len()).find(sure_at).unwrap_or(bytes.len()));
        product.warn(
            lost.ahead(usize::MAX),
            format!("{} bytes are not a block, and are skipped", lost.len()),
        );
        return Ok(None);
    };
    let stated = found
        .length
        .unwrap_or_else(|| unstated_length(found, bytes));
    let is_last = (found.mode, found.submode) == (1, 2);
    let is_followed = bytes.get(stated..).is_some_and(|rest| {
        rest.len() < 4
            || header(rest).is_some_and(|next| {
                is_known(next)
                    || next
                        .length
                        .and_then(|length| rest.get(length..))
                        .is_some_and(is_sure)
            })
    });
    let mut length = stated;
    if !is_last && !is_followed && found.length.is_some() {
        let mut nearby =
            (1..=SLIP_BYTES).flat_map(|slip| [stated + slip, stated.saturating_sub(slip).max(4)]);
        length = nearby
            .find(sure_at)
            .or_else(|| (4..stated.min(bytes.len())).find(sure_at))
            .unwrap_or(stated);
    }

    let mut content = reader.split(length);
    let block = Block {
        mode: found.mode,
        submode: found.submode,
        span: content.ahead(usize::MAX),
    };

    match block.span.length {
        actual if actual > stated => product.warn(
            block.span,
            format!(
                "block {block} is {} longer than its length says",
                counted(actual - stated, "byte")
            ),
        ),
        actual if actual < length && found.length.is_some() => product.warn(
            block.span,
            format!("block {block} is cut short: {actual} of its {stated} bytes are here"),
        ),
        _ if length < stated => product.warn(
            block.span,
            format!(
                "block {block} is {} shorter than its length says",
                counted(stated - length, "byte")
            ),
        ),
        _ => {}
    }
    let whole = content.rest();
    if found.length.is_some() {
        content.number(
            "Flags and length",
            U16,
            With(|raw| {
                format!(
                    "{} bytes, {} checksum",
                    2 * (raw & 0x3FFF),
                    if raw < 0x4000 { "with a" } else { "no" }
                )
            }),
        )?;
    }
    content.numbers([
        ("Mode", U8, With(|raw| format!("{:o} (octal)", raw & 0x3F))),
        ("Submode", U8, With(|raw| format!("{raw:o} (octal)"))),
    ])?;
    let has_checksum = found.has_checksum && whole.len() == stated;
    let data = content.split(
        content
            .len()
            .saturating_sub(if has_checksum { 2 } else { 0 }),
    );
    if has_checksum {
        content.u16("Checksum")?;
        let sum = whole.as_chunks().0.iter().fold(0_u16, |sum, &pair| {
            sum.wrapping_add(u16::from_be_bytes(pair))
        });
        if sum != 0 {
            product.warn(
                content.behind(2),
                format!("block {block} fails its checksum: its words add up to {sum:#06X}, not 0"),
            );
        }
    }
    reader.group(
        format_args!(
            "Block {block}: {}",
            find_block(block.mode, block.submode).map_or("not in the standard", |(name, _)| name)
        ),
        block.span,
    );
    Ok(Some((block, data)))
}
