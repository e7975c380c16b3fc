//! Finds the blocks of a product (Figure 2-1), and finds them again after a wrong length.
//!
//! The top two bits of a block say how it is framed:
//!
//! | Bits | The block                                                     |
//! |------|---------------------------------------------------------------|
//! | 00   | 14-bit length in byte pairs, mode, submode, data, checksum    |
//! | 01   | The same with no checksum                                     |
//! | 11   | 6-bit mode, submode, data. The data must tell where they end. |

use super::blocks::{self, Block, BlockCode, SYSTEM_DATA_MODE, TEXT_MODE};
use crate::formats::meaning::Meaning::With;
use crate::formats::reader::Item;
use crate::formats::reader::Width::{U8, U16};
use crate::formats::{Reader, Result};
use crate::scene::{Product, Span};
use crate::text::counted;

/// ASCII's "end of text".
pub const ETX: u8 = 0x03;
/// ASCII's "end of transmission block".
pub const ETB: u8 = 0x17;

/// A first byte from this value up begins a block that has no length field.
const NO_LENGTH_FLAGS: u8 = 0xC0;
/// A first byte from this value up begins a block that has no checksum.
const NO_CHECKSUM_FLAGS: u8 = 0x40;
/// The bits of the first byte that are not flags.
const BELOW_FLAGS_MASK: u8 = 0x3F;

/// The flags and length, the mode and the submode.
const HEADER_BYTES: usize = 4;
/// The header of a block that has no length field.
const SHORT_HEADER_BYTES: usize = 2;
const CHECKSUM_BYTES: usize = 2;
/// The data of block 1/1 (Figure 4-1).
const IDENTIFICATION_BYTES: usize = 22;
/// The data of block 1/4 (Figure 4-4).
const PLOT_PARAMETERS_BYTES: usize = 12;
/// The longest end block that is believed. It should be 4 bytes, but a real chart's is 8.
const MAX_END_BLOCK_BYTES: usize = 8;
/// How far to either side of a wrong stated end the next block is looked for first.
const MAX_LENGTH_ERROR_BYTES: usize = 8;

/// What the first bytes of a block say.
#[derive(Clone, Copy)]
struct Header {
    code: BlockCode,
    /// The whole block's length in bytes. None where the block has no length field.
    length: Option<usize>,
    has_checksum: bool,
}

impl Header {
    /// Returns None if no block could begin with these bytes.
    fn parse(bytes: &[u8]) -> Option<Self> {
        let header = match *bytes {
            [first @ NO_LENGTH_FLAGS..=0xFF, submode, ..] => Self {
                code: BlockCode::new(first & BELOW_FLAGS_MASK, submode),
                length: None,
                has_checksum: false,
            },
            [first @ 0..0x80, second, mode, submode, ..] => {
                let byte_pairs = u16::from_be_bytes([first & BELOW_FLAGS_MASK, second]);
                let length = 2 * usize::from(byte_pairs);
                let has_checksum = first < NO_CHECKSUM_FLAGS;
                let checksum_bytes = if has_checksum { CHECKSUM_BYTES } else { 0 };
                if length < HEADER_BYTES + checksum_bytes {
                    return None;
                }
                Self {
                    code: BlockCode::new(mode, submode),
                    length: Some(length),
                    has_checksum,
                }
            }
            _ => return None,
        };
        (1..=0o77).contains(&header.code.mode).then_some(header)
    }

    /// Whether the standard has such a block.
    fn is_known(self) -> bool {
        if self.code.mode == SYSTEM_DATA_MODE {
            self.code.submode < 0o100
        } else {
            blocks::kind_of(self.code).is_some()
        }
    }
}

/// The header at the start of `bytes`, if it is of a known block or leads to a certain one.
fn plausible_header(bytes: &[u8]) -> Option<Header> {
    let header = Header::parse(bytes)?;
    if header.is_known() || is_certain_block_at(bytes, header.length?) {
        Some(header)
    } else {
        None
    }
}

/// Whether a block certainly starts at `offset`: a known one that ends the product or leads to
/// another known one.
fn is_certain_block_at(bytes: &[u8], offset: usize) -> bool {
    let Some(bytes) = bytes.get(offset..) else {
        return false;
    };
    let Some(header) = Header::parse(bytes) else {
        return false;
    };
    if !header.is_known() {
        return false;
    }
    match (header.code, header.length) {
        (BlockCode::END_OF_PRODUCT, Some(length)) => length <= MAX_END_BLOCK_BYTES,
        (BlockCode::END_OF_PRODUCT | BlockCode::MESSAGE_TEXT, None) => true,
        (_, None) => false,
        (_, Some(length)) => bytes.get(length..).is_some_and(|rest| {
            rest.is_empty() || Header::parse(rest).is_some_and(Header::is_known)
        }),
    }
}

/// The length of a block that has no length field (sections 2.2.1 and 2.2.3.2).
fn implied_length(code: BlockCode, bytes: &[u8]) -> usize {
    // Text blocks begin with binary numbers, in which any byte may occur.
    let binary_bytes = match code {
        BlockCode::IDENTIFICATION => return SHORT_HEADER_BYTES + IDENTIFICATION_BYTES,
        BlockCode::END_OF_PRODUCT => return SHORT_HEADER_BYTES,
        BlockCode::PLOT_PARAMETERS => return SHORT_HEADER_BYTES + PLOT_PARAMETERS_BYTES,
        BlockCode::CHARACTERS => 7,
        BlockCode::PLOT_DATA => 6,
        _ => 0,
    };
    // The control blocks 1/3, 1/6, 1/7 and 1/11 contain text too.
    let is_text = code.mode == TEXT_MODE || matches!(code.submode, 0o3 | 0o6 | 0o7 | 0o11);
    let is_terminator = |byte: &u8| match *byte {
        0x80.. => true,
        0 => is_text,
        ETX | ETB => is_text && binary_bytes == 0,
        _ => false,
    };
    let search_start = SHORT_HEADER_BYTES + binary_bytes;
    let terminator = match bytes.iter().skip(search_start).position(is_terminator) {
        Some(index) => search_start + index,
        None => bytes.len(),
    };
    // A high bit at the start of a byte pair may be the next block's flag instead.
    let is_next_block = terminator.is_multiple_of(2)
        && bytes
            .get(terminator)
            .is_some_and(|&byte| byte >= NO_LENGTH_FLAGS)
        && is_certain_block_at(bytes, terminator);
    if is_next_block {
        terminator
    } else {
        (terminator + 1).next_multiple_of(2)
    }
}

/// The length to read a block with. It is the stated one, unless no block follows there and one
/// certainly starts nearby or earlier.
fn corrected_length(header: Header, stated: usize, bytes: &[u8]) -> usize {
    if header.code == BlockCode::END_OF_PRODUCT || header.length.is_none() {
        return stated;
    }
    if let Some(rest) = bytes.get(stated..)
        && (rest.len() < HEADER_BYTES || plausible_header(rest).is_some())
    {
        return stated;
    }
    for error in 1..=MAX_LENGTH_ERROR_BYTES {
        let longer = stated + error;
        let shorter = stated.saturating_sub(error).max(HEADER_BYTES);
        for length in [longer, shorter] {
            if is_certain_block_at(bytes, length) {
                return length;
            }
        }
    }
    (HEADER_BYTES..stated.min(bytes.len()))
        .find(|&length| is_certain_block_at(bytes, length))
        .unwrap_or(stated)
}

/// Reads the header and checksum of the next block, and returns it with a reader of its data.
///
/// Returns None after skipping bytes that are not a block.
pub fn next_block<'a>(
    reader: &mut Reader<'a>,
    product: &mut Product,
) -> Result<Option<(Block, Reader<'a>)>> {
    let bytes = reader.rest();
    let Some(header) = plausible_header(bytes) else {
        skip_to_next_block(reader, product);
        return Ok(None);
    };
    let stated = header
        .length
        .unwrap_or_else(|| implied_length(header.code, bytes));
    let corrected = corrected_length(header, stated, bytes);

    let mut content = reader.split(corrected);
    let block_bytes = content.rest();
    let block = Block {
        code: header.code,
        span: content.ahead(usize::MAX),
    };
    // The file may end before the block does.
    let present = block_bytes.len();
    if present > stated {
        let excess = counted(present - stated, "byte");
        product.warn(
            block.span,
            format!("block {block} is {excess} longer than its length says"),
        );
    } else if present < corrected && header.length.is_some() {
        product.warn(
            block.span,
            format!("block {block} is cut short: {present} of its {stated} bytes are here"),
        );
    } else if corrected < stated {
        let shortfall = counted(stated - corrected, "byte");
        product.warn(
            block.span,
            format!("block {block} is {shortfall} shorter than its length says"),
        );
    }

    record_header(&mut content, header)?;
    let data = if header.has_checksum && present == stated {
        let data = content.split(content.len().saturating_sub(CHECKSUM_BYTES));
        content.u16("Checksum")?;
        verify_checksum(block, block_bytes, content.behind(CHECKSUM_BYTES), product);
        data
    } else {
        content
    };

    let name = blocks::kind_of(block.code).map_or("not in the standard", |kind| kind.name);
    reader.group(format_args!("Block {block}: {name}"), block.span);
    Ok(Some((block, data)))
}

fn skip_to_next_block(reader: &mut Reader<'_>, product: &mut Product) {
    let bytes = reader.rest();
    let next_block = (1..bytes.len()).find(|&offset| is_certain_block_at(bytes, offset));
    let skipped = reader.split(next_block.unwrap_or(bytes.len()));
    product.warn(
        skipped.ahead(usize::MAX),
        format!("{} bytes are not a block, and are skipped", skipped.len()),
    );
}

/// Moves past a header that is already parsed, and records its fields for the inspector.
fn record_header(content: &mut Reader<'_>, header: Header) -> Result<()> {
    if header.length.is_some() {
        content.number("Flags and length", U16, With(describe_flags_and_length))?;
    }
    content.numbers([
        Item::new("Mode", U8, With(|raw| format!("{:o} (octal)", raw & 0x3F))),
        Item::new("Submode", U8, With(|raw| format!("{raw:o} (octal)"))),
    ])?;
    Ok(())
}

fn describe_flags_and_length(raw: i64) -> String {
    let length = 2 * (raw & 0x3FFF);
    let checksum = if raw < 0x4000 { "with a" } else { "no" };
    format!("{length} bytes, {checksum} checksum")
}

/// Warns unless the block's 16-bit words, the checksum among them, add up to zero.
fn verify_checksum(block: Block, block_bytes: &[u8], checksum_span: Span, product: &mut Product) {
    let (pairs, _) = block_bytes.as_chunks::<2>();
    let mut sum = 0_u16;
    for &pair in pairs {
        sum = sum.wrapping_add(u16::from_be_bytes(pair));
    }
    if sum != 0 {
        product.warn(
            checksum_span,
            format!("block {block} fails its checksum: its words add up to {sum:#06X}, not 0"),
        );
    }
}
