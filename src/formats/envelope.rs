//! Reads the envelope: the lines and blocks that a feed puts before a product.
//!
//! A typical envelope and its product look like this. Any of the pieces may be missing.
//!
//! ```text
//! \x01 \r\r\n                  start of frame
//! 123 \r\r\n                   sequence number
//! SDUS54 KOUN 012200 \r\r\n    WMO heading
//! TZ0OKC \r\r\n                product identifier
//! ...                          the product
//! \r\r\n \x03                  end of frame
//! ```
//!
//! Each piece is recognised by its shape. Only the heading and the identifier are kept, in a
//! [`Heading`].

use super::bytes::{find, prefix};
use super::{Reader, Result};

pub const FRAME_START: &[u8] = b"\x01\r\r\n";
pub const FRAME_END: &[u8] = b"\r\r\n\x03";

/// How a queue descriptor begins: "QUEUE" in EBCDIC.
const QUEUE_SIGNATURE: &[u8] = &[0xD8, 0xE4, 0xC5, 0xE4, 0xC5];
const QUEUE_DESCRIPTOR_BYTES: usize = 80;

/// The longest line of an envelope, with its ending.
const MOST_LINE_BYTES: usize = 40;
/// [`read`] stops after this many pieces.
const MOST_PIECES: usize = 8;
/// [`length`] looks for no piece that begins at or after this offset.
const MOST_ENVELOPE_BYTES: usize = 1000;

/// What an envelope says about its product. A line that the envelope lacks is empty.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// The WMO abbreviated heading, `TTAAii CCCC DDHHMM`.
    pub wmo: String,
    /// The line after it, such as `TZ0STL`.
    pub product_id: String,
}

impl Heading {
    /// `TTAAii`, which gives the kind of data and the area.
    pub fn designator(&self) -> &str {
        self.wmo.split(' ').next().unwrap_or_default()
    }

    /// `CCCC`, the centre that issued the product.
    pub fn centre(&self) -> &str {
        self.wmo.split(' ').nth(1).unwrap_or_default()
    }
}

/// One line or block of an envelope.
struct Piece {
    kind: PieceKind,
    /// In bytes, with any line ending.
    length: usize,
}

/// The lines and blocks that an envelope may have.
#[derive(Clone, Copy, PartialEq)]
enum PieceKind {
    QueueDescriptor,
    ControlBlock,
    FrameStart,
    SequenceNumber,
    WmoHeading,
    ProductId,
    /// A line that begins and ends with four asterisks.
    Separator,
}

impl PieceKind {
    /// Its name in the inspector.
    fn label(self) -> &'static str {
        match self {
            Self::QueueDescriptor => "Queue descriptor",
            Self::ControlBlock => "Communications control block",
            Self::FrameStart => "Start of frame",
            Self::SequenceNumber => "Sequence number",
            Self::WmoHeading => "WMO heading",
            Self::ProductId => "Product identifier",
            Self::Separator => "Bulletin separator",
        }
    }
}

/// Whether a WMO heading has been seen. Some lines can come only before one, and some only after.
#[derive(Clone, Copy)]
enum Stage {
    BeforeHeading,
    AfterHeading,
}

/// Reads whatever stands before the product. The lines that it finds replace those in `heading`,
/// which may hold the lines of an outer envelope.
pub fn read(reader: &mut Reader<'_>, heading: &mut Heading) -> Result<()> {
    reader.section("Envelope", |reader| {
        let mut has_product_id = false;
        for _ in 0..MOST_PIECES {
            let stage = if heading.wmo.is_empty() {
                Stage::BeforeHeading
            } else {
                Stage::AfterHeading
            };
            let Some(Piece { kind, length }) = first_piece(reader.rest(), stage) else {
                break;
            };
            // A second line that looks like an identifier belongs to the product.
            if kind == PieceKind::ProductId && has_product_id {
                break;
            }
            let text = reader.text(kind.label(), length)?;
            if kind == PieceKind::WmoHeading {
                heading.wmo = text;
            } else if kind == PieceKind::ProductId {
                heading.product_id = text;
                has_product_id = true;
            }
        }
        Ok(())
    })
}

/// Whether `bytes` are sure to begin with an envelope. A sequence number is only a few digits, and
/// does not count.
pub fn begins_envelope(bytes: &[u8]) -> bool {
    first_piece(bytes, Stage::BeforeHeading)
        .is_some_and(|piece| piece.kind != PieceKind::SequenceNumber)
}

/// The length in bytes of the envelope that `bytes` begin with, or 0 if there is none.
pub fn length(bytes: &[u8]) -> usize {
    let mut length = 0;
    let mut stage = Stage::BeforeHeading;
    while length < MOST_ENVELOPE_BYTES
        && let Some(rest) = bytes.get(length..)
        && let Some(piece) = first_piece(rest, stage)
    {
        length += piece.length;
        if piece.kind == PieceKind::WmoHeading {
            stage = Stage::AfterHeading;
        }
    }
    length
}

/// How many bytes come before the end of the frame. If no frame ends, that is all of them.
pub fn length_to_frame_end(bytes: &[u8]) -> usize {
    find(bytes, FRAME_END).unwrap_or(bytes.len())
}

/// The piece of an envelope that `bytes` begin with.
fn first_piece(bytes: &[u8], stage: Stage) -> Option<Piece> {
    if bytes.starts_with(QUEUE_SIGNATURE) && bytes.len() >= QUEUE_DESCRIPTOR_BYTES {
        return Some(Piece {
            kind: PieceKind::QueueDescriptor,
            length: QUEUE_DESCRIPTOR_BYTES,
        });
    }
    if let Some(length) = control_block_length(bytes) {
        return Some(Piece {
            kind: PieceKind::ControlBlock,
            length,
        });
    }
    let line = first_line(bytes)?;
    let text = line.trim_ascii_end();
    let kind = match stage {
        _ if text == b"\x01" => PieceKind::FrameStart,
        _ if is_wmo_heading(text) => PieceKind::WmoHeading,
        Stage::BeforeHeading if is_sequence_number(text) => PieceKind::SequenceNumber,
        Stage::BeforeHeading if is_separator(text) => PieceKind::Separator,
        Stage::AfterHeading if is_product_id(text) => PieceKind::ProductId,
        _ => return None,
    };
    Some(Piece {
        kind,
        length: line.len(),
    })
}

/// The first line with its ending, if it is short enough to belong to an envelope.
fn first_line(bytes: &[u8]) -> Option<&[u8]> {
    let line_feed = prefix(bytes, MOST_LINE_BYTES)
        .iter()
        .position(|&byte| byte == b'\n')?;
    bytes.get(..=line_feed)
}

/// The length in bytes of the communications control block that `bytes` begin with.
fn control_block_length(bytes: &[u8]) -> Option<usize> {
    let [0x40, halfwords @ 6..=128, ..] = *bytes else {
        return None;
    };
    let length = 2 * usize::from(halfwords);
    // The first block of a chart begins in the same way, but is not followed by a WMO heading.
    let next_line = first_line(bytes.get(length..)?)?;
    is_wmo_heading(next_line.trim_ascii_end()).then_some(length)
}

/// Whether a line begins with `TTAAii CCCC DDHHMM`. The first group may have as few as four
/// characters.
fn is_wmo_heading(text: &[u8]) -> bool {
    let mut groups = text.split(|&byte| byte == b' ');
    let designator = groups.next().unwrap_or_default();
    let centre = groups.next().unwrap_or_default();
    let time = groups.next().unwrap_or_default();
    (4..=6).contains(&designator.len())
        && designator.iter().all(u8::is_ascii_alphanumeric)
        && centre.len() == 4
        && centre.iter().all(u8::is_ascii_alphanumeric)
        && time.len() == 6
        && time.iter().all(u8::is_ascii_digit)
}

fn is_sequence_number(text: &[u8]) -> bool {
    (3..=5).contains(&text.len()) && text.iter().all(u8::is_ascii_digit)
}

fn is_product_id(text: &[u8]) -> bool {
    (4..=6).contains(&text.len())
        && text
            .iter()
            .all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
}

fn is_separator(text: &[u8]) -> bool {
    text.starts_with(b"****") && text.ends_with(b"****")
}
