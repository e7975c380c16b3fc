//! Unpacks the charts of the old Weather Wire, which sent them uuencoded.
//!
//! Each line starts with a character that gives its number of bytes, and then has four characters
//! for every three bytes. That is base 64 in another alphabet, so the line is translated and given
//! to the `base64` crate.

use base64::Engine;
use base64::engine::general_purpose;

use super::envelope::{self, Heading};
use super::{Reader, fcm};

/// The product identifier under which the charts were sent.
const PRODUCT_ID: &str = "RDBOOK";

/// Whether a body has the identifier of these charts, and is not a chart as it stands.
pub fn is_uuencoded(body: &[u8], heading: &Heading) -> bool {
    heading.product_id == PRODUCT_ID && !fcm::recognise(body)
}

/// Reads to the end of the frame, and gives the bytes that its lines stand for.
pub fn decode(reader: &mut Reader<'_>) -> Vec<u8> {
    let length = envelope::length_to_frame_end(reader.rest());
    let body = reader.data("Uuencoded body", length);
    let mut bytes = Vec::new();
    for line in body.split(|&byte| byte == b'\n') {
        let line = line.trim_ascii_end();
        if line == b"end" {
            break;
        }
        if !line.starts_with(b"begin ") {
            bytes.extend(decode_line(line));
        }
    }
    bytes
}

fn decode_line(line: &[u8]) -> Vec<u8> {
    let Some((&count, digits)) = line.split_first() else {
        return Vec::new();
    };
    let byte_count = digit_value(count);
    let alphabet = base64::alphabet::STANDARD.as_str().as_bytes();
    // Trailing spaces are digits too. They are often lost, so they are put back.
    let translated: Vec<u8> = digits
        .iter()
        .copied()
        .chain(std::iter::repeat(b' '))
        .take(byte_count.div_ceil(3) * 4)
        .filter_map(|digit| alphabet.get(digit_value(digit)).copied())
        .collect();
    let mut bytes = general_purpose::STANDARD
        .decode(translated)
        .unwrap_or_default();
    bytes.truncate(byte_count);
    bytes
}

/// The six bits that a character stands for.
fn digit_value(digit: u8) -> usize {
    usize::from(digit.wrapping_sub(b' ') & 0x3F)
}
