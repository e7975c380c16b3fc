//! Detects a binary file that was copied as if it were text.
//!
//! Such a transfer rewrites line endings, or replaces the bytes that are not UTF-8. The decoder
//! then fails in ways that do not point to the cause. So when a product has an error or a warning,
//! the file is searched for the marks of a transfer, and the user is told to fetch it again.

use super::bytes::{find, prefix};
use super::decoders::{Decoded, bare_format};
use super::envelope::begins_envelope;
use super::identify::{self, Kind};
use super::{DecodeError, ErrorKind, Result, map_layers};
use crate::scene::Warning;

const NOTICE: &str = "Mangled by a text-mode transfer: do not trust this picture";

/// A heading's line endings are looked for in this much of the start of the file.
const HEADING_BYTES: usize = 64;

/// Names a text-mode transfer as the cause of an error or of a product's warnings, if `file_bytes`
/// show one.
pub fn blame(result: Result<Decoded>, file_bytes: &[u8]) -> Result<Decoded> {
    match result {
        Ok(mut decoded) => {
            let product = &mut decoded.product;
            if decoded.decoder.checks_text_transfer
                && let Some(first) = product.warnings.first()
                && let Some(message) = transfer_message(file_bytes)
            {
                let warning = Warning::new(first.span, message);
                product.warnings.insert(0, warning);
                product.notices.push(NOTICE.into());
            }
            Ok(decoded)
        }
        Err(error) if error.kind() == ErrorKind::TooLarge => Err(error),
        Err(error) if is_something_else(file_bytes) => Err(error),
        Err(error) => match transfer_message(file_bytes) {
            Some(message) => Err(DecodeError::malformed(error.span(), message)),
            None => Err(error),
        },
    }
}

/// Whether the file is of a kind whose line endings say nothing about a transfer.
fn is_something_else(bytes: &[u8]) -> bool {
    !begins_envelope(bytes)
        && (map_layers::recognise(bytes) || identify::look_at(bytes).kind != Kind::Unknown)
}

fn transfer_message(bytes: &[u8]) -> Option<String> {
    let damage = describe_damage(bytes)?;
    Some(format!(
        "the file was mangled by a text-mode transfer ({damage}); fetch it again in binary mode"
    ))
}

/// What a text-mode transfer did to the file, if one did.
fn describe_damage(bytes: &[u8]) -> Option<&'static str> {
    if !is_binary(bytes) {
        return None;
    }
    if has_replacement_characters(bytes) {
        return Some("it was read and saved as UTF-8 text");
    }
    let start = prefix(bytes, HEADING_BYTES);
    // The lines of a heading end in two carriage returns and a line feed.
    let has_intact_ending = find(start, b"\r\r\n").is_some();
    let has_lengthened_ending = find(start, b"\r\r\r\n").is_some();
    if has_lengthened_ending || (!has_intact_ending && has_return_before_each_line_feed(bytes)) {
        return Some("a carriage return was added before each line feed");
    }
    // A digit is taken as the start of a sequence number, unless it begins a bare product.
    let has_heading = begins_envelope(start)
        || (start.first().is_some_and(u8::is_ascii_digit) && bare_format(bytes).is_none());
    if has_heading && !has_intact_ending {
        return Some("its line endings were rewritten");
    }
    None
}

/// Whether the start of the file has several bytes that ASCII text would not.
fn is_binary(bytes: &[u8]) -> bool {
    const EXAMINED_BYTES: usize = 400;
    const LEAST_COUNT: usize = 4;
    let binary_bytes = prefix(bytes, EXAMINED_BYTES)
        .iter()
        .filter(|&&byte| is_binary_byte(byte));
    binary_bytes.count() >= LEAST_COUNT
}

fn is_binary_byte(byte: u8) -> bool {
    byte == 0 || !byte.is_ascii()
}

/// Whether the start of the file has several of the character that stands in for invalid UTF-8.
fn has_replacement_characters(bytes: &[u8]) -> bool {
    const REPLACEMENT: &[u8] = "\u{FFFD}".as_bytes();
    const EXAMINED_OFFSETS: usize = 2000;
    const LEAST_COUNT: usize = 3;
    let replacements = bytes
        .windows(REPLACEMENT.len())
        .take(EXAMINED_OFFSETS)
        .filter(|window| *window == REPLACEMENT);
    replacements.count() >= LEAST_COUNT
}

/// Whether every line feed follows a carriage return, even those that are only bytes of binary
/// data.
///
/// Text within a product may have such endings by right. So more than a quarter of the line feeds,
/// and at least two, must have binary data next to them.
fn has_return_before_each_line_feed(bytes: &[u8]) -> bool {
    let mut line_feeds = 0;
    let mut among_data = 0;
    for window in bytes.windows(4) {
        match *window {
            [before, b'\r', b'\n', after] => {
                line_feeds += 1;
                if is_binary_byte(before) || is_binary_byte(after) {
                    among_data += 1;
                }
            }
            [_, _, b'\n', _] => return false,
            _ => {}
        }
    }
    4 * among_data > usize::max(line_feeds, 4)
}
