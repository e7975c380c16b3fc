//! The lines and blocks that feeds put before a product.

use base64::Engine;

use super::reader::{find, printable};
use super::{Reader, Result, spg};
use crate::limits;
use crate::scene::Warning;

pub const FRAME_START: &[u8] = b"\x01\r\r\n";
pub const FRAME_END: &[u8] = b"\r\r\n\x03";
/// "QUEUE" in EBCDIC.
const QUEUE_DESCRIPTOR: &[u8] = &[0xD8, 0xE4, 0xC5, 0xE4, 0xC5];

#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// `TTAAii CCCC DDHHMM`; empty if there is none.
    pub wmo: String,
    /// The line after it, such as `TZ0STL`.
    pub product_id: String,
}

impl Heading {
    /// `TTAAii`.
    pub fn designator(&self) -> &str {
        self.wmo.split(' ').next().unwrap_or_default()
    }

    pub fn centre(&self) -> &str {
        self.wmo.split(' ').nth(1).unwrap_or_default()
    }
}

/// A short line's characters, and its length with its ending.
fn line(bytes: &[u8]) -> Option<(&[u8], usize)> {
    let length = bytes.iter().take(40).position(|&byte| byte == b'\n')?;
    Some((bytes.get(..length)?.trim_ascii_end(), length + 1))
}

fn is_wmo_line(text: &[u8]) -> bool {
    let word = |word: &[u8], lengths: std::ops::RangeInclusive<usize>| {
        lengths.contains(&word.len()) && word.iter().all(u8::is_ascii_alphanumeric)
    };
    let mut words = text.split(|&byte| byte == b' ');
    matches!((words.next(), words.next(), words.next()),
        (Some(designator), Some(centre), Some(time)) if word(designator, 4..=6) && word(centre, 4..=4) && time.len() == 6 && time.iter().all(u8::is_ascii_digit))
}

fn control_block_length(bytes: &[u8]) -> Option<usize> {
    let [0x40, words @ 6..=128, ..] = *bytes else {
        return None;
    };
    let length = 2 * usize::from(words);
    // A chart's first block is framed the same way, so ask what follows.
    line(bytes.get(length..)?)
        .filter(|(text, _)| is_wmo_line(text))
        .map(|_| length)
}

/// The name and length of the piece of envelope that `bytes` begin with.
fn next_piece(bytes: &[u8], heading: &Heading) -> Option<(&'static str, usize)> {
    if bytes.starts_with(QUEUE_DESCRIPTOR) && bytes.len() >= 80 {
        return Some(("Queue descriptor", 80));
    }
    if let Some(length) = control_block_length(bytes) {
        return Some(("Communications control block", length));
    }
    let (text, length) = line(bytes)?;
    let unheaded = heading.wmo.is_empty();
    let name = match text {
        [1] => "Start of frame",
        [b'0'..=b'9', ..]
            if unheaded && (3..=5).contains(&text.len()) && text.iter().all(u8::is_ascii_digit) =>
        {
            "Sequence number"
        }
        _ if is_wmo_line(text) => "WMO heading",
        _ if !unheaded
            && (4..=6).contains(&text.len())
            && text
                .iter()
                .all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit()) =>
        {
            "Product identifier"
        }
        _ if unheaded && text.starts_with(b"****") && text.ends_with(b"****") => {
            "Bulletin separator"
        }
        _ => return None,
    };
    Some((name, length))
}

pub fn begins_envelope(bytes: &[u8]) -> bool {
    next_piece(bytes, &Heading::default()).is_some_and(|(name, _)| name != "Sequence number")
}

/// Reads whatever stands before the product.
pub fn read(reader: &mut Reader<'_>, heading: &mut Heading) -> Result<()> {
    reader.section("Envelope", |reader| {
        let (mut pieces, mut identified) = (0, false);
        while let Some((name, length)) = next_piece(reader.rest(), heading)
            .filter(|(name, _)| pieces < 8 && !(identified && *name == "Product identifier"))
        {
            let text = printable(reader.characters(name, length)?)
                .trim()
                .to_owned();
            match name {
                "WMO heading" => heading.wmo = text,
                "Product identifier" => (heading.product_id, identified) = (text, true),
                _ => {}
            }
            pieces += 1;
        }
        Ok(())
    })
}

pub fn is_zlib(bytes: &[u8]) -> bool {
    matches!(*bytes, [0x78, flags, ..] if (0x7800 + u16::from(flags)).is_multiple_of(31) && flags & 0x20 == 0)
}

/// How many bytes a radar message in a chain still lacks.
fn missing_bytes(unpacked: &[u8]) -> Option<usize> {
    let mut start = 0;
    let mut heading = Heading::default();
    while let Some((name, length)) =
        next_piece(unpacked.get(start..)?, &heading).filter(|_| start < 1000)
    {
        start += length;
        if name == "WMO heading" {
            heading.wmo = name.into();
        }
    }
    Some((start + spg::message_length(unpacked.get(start..)?)?).saturating_sub(unpacked.len()))
}

/// The length of the raw piece that ends a chain. It never reaches into the next product's frame.
fn raw_length(rest: &[u8], missing: Option<usize>) -> usize {
    match missing {
        // The frame has ended, and the rest of the message is lost.
        Some(missing) if missing > FRAME_END.len() && rest.starts_with(FRAME_END) => 0,
        Some(missing) => {
            let between_frames = [FRAME_END, FRAME_START].concat();
            let reach = rest
                .get(..missing.saturating_add(between_frames.len()))
                .unwrap_or(rest);
            find(reach, &between_frames).unwrap_or(missing).min(missing)
        }
        None if begins_envelope(rest.trim_ascii_start()) => 0,
        None => find(rest, FRAME_END).unwrap_or(rest.len()),
    }
}

/// Joins a chain of zlib streams, whose last piece may be stored raw.
pub fn inflate_chain(reader: &mut Reader<'_>) -> Result<(Vec<u8>, Option<Warning>)> {
    let (mut unpacked, mut warning) = (Vec::new(), None);
    reader.section("Chain of zlib streams", |reader| -> Result<()> {
        let mut decoder = flate2::bufread::ZlibDecoder::new(reader.rest());
        while is_zlib(reader.rest()) {
            let (span, before) = (reader.ahead(2), unpacked.len());
            decoder.reset(reader.rest());
            if let Some(damage) = reader.context.unpack(
                "zlib",
                &mut decoder,
                &mut unpacked,
                limits::RADAR_MESSAGE_BYTES,
                span,
            )? {
                let length = find(reader.rest(), FRAME_END).unwrap_or(reader.len());
                // A raw piece may begin like a stream by chance.
                if unpacked.get(..before).and_then(missing_bytes) == Some(length) {
                    unpacked.truncate(before);
                    break;
                }
                warning = Some(damage);
                reader.data("Damaged zlib stream", length);
                return Ok(());
            }
            reader.data("zlib stream", reader.len() - decoder.get_ref().len());
        }
        let length = raw_length(reader.rest(), missing_bytes(&unpacked));
        unpacked.extend_from_slice(reader.data("Last piece, stored raw", length));
        Ok(())
    })?;
    Ok((unpacked, warning))
}

/// The body of a chart from the old Weather Wire, where it was uuencoded.
pub fn uudecode(reader: &mut Reader<'_>) -> Vec<u8> {
    let length = find(reader.rest(), FRAME_END).unwrap_or(reader.len());
    let lines = reader
        .data("Uuencoded body", length)
        .split(|&byte| byte == b'\n')
        .map(<[u8]>::trim_ascii_end);
    let mut bytes = Vec::new();
    for line in lines
        .filter(|line| !line.starts_with(b"begin "))
        .take_while(|line| *line != b"end")
    {
        let Some((count, digits)) = line.split_first() else {
            continue;
        };
        let sextet = |byte: &u8| usize::from(byte.wrapping_sub(b' ') & 63);
        // Uuencoding is base 64 in another alphabet, with its trailing spaces often lost.
        let digits = digits
            .iter()
            .chain(std::iter::repeat(&b' '))
            .take(sextet(count).div_ceil(3) * 4);
        let standard: Vec<u8> = digits
            .filter_map(|digit| {
                base64::alphabet::STANDARD
                    .as_str()
                    .as_bytes()
                    .get(sextet(digit))
                    .copied()
            })
            .collect();
        bytes.extend(
            base64::engine::general_purpose::STANDARD
                .decode(standard)
                .unwrap_or_default()
                .into_iter()
                .take(sextet(count)),
        );
    }
    bytes
}
