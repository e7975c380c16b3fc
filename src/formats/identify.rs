//! Says what a file looks like when it cannot be read.

use super::bulletin::bare_format;
use super::envelope::{Heading, begins_envelope};
use super::reader::find;
use super::{DecodeError, ErrorKind, Reader, Result};
use crate::scene::{Format, Product, Warning};

const WHAT_IS_READ: &str =
    "wxlens reads FCM (Redbook) charts, SPG (Level III) radar products and AWX satellite products";

const SIGNATURES: [(&[u8], &str); 19] = [
    (b"\x89PNG", "a PNG"),
    (b"GIF8", "a GIF"),
    (b"\xFF\xD8\xFF", "a JPEG"),
    (b"II*\0", "a TIFF"),
    (b"MM\0*", "a TIFF"),
    (b"DFAX", "a DFAX fax chart"),
    (b"BUFR", "BUFR data"),
    (b"GRIB", "GRIB data"),
    (b"CDF", "a netCDF file"),
    (b"\x89HDF", "an HDF5 or netCDF-4 file"),
    (b"\x0E\x03\x13\x01", "an HDF4 file"),
    (b"AR2V", "NEXRAD Level II data"),
    (b"ARCHIVE2", "NEXRAD Level II data"),
    (b"%PDF", "a PDF"),
    (
        b"\x1F\x9D",
        "a Unix compress (.Z) file; unpack it with gunzip first",
    ),
    (b"\xFD7zXZ", "an xz file; unpack it first"),
    (b"\x28\xB5\x2F\xFD", "a Zstandard file; unpack it first"),
    (b"7z\xBC\xAF", "a 7-Zip archive; unpack it first"),
    (
        b"version https://git-lfs",
        "a Git LFS pointer, saved in place of the data",
    ),
];

fn looks_like(bytes: &[u8]) -> &'static str {
    let start = bytes.get(..512).unwrap_or(bytes);
    let lower = start.to_ascii_lowercase();
    let has = |words: &[u8]| find(&lower, words).is_some();
    match SIGNATURES
        .iter()
        .find(|(signature, _)| start.trim_ascii_start().starts_with(signature))
    {
        Some((_, name)) => name,
        None if has(b"<html") || has(b"<!doctype html") => {
            "an HTML page, such as a server's error saved in place of the data"
        }
        None if has(b"<?xml") || has(b"<error>") => {
            "an XML document, such as a server's error saved in place of the data"
        }
        None if start.iter().all(|&byte| byte == 0) => "zeros, as in a download that never arrived",
        None if start
            .iter()
            .all(|&byte| byte >= b' ' || byte.is_ascii_whitespace() || byte == 3) =>
        {
            "plain text"
        }
        None if bytes.len() < 40 => "the first few bytes of a file that was cut short",
        None => "binary data of an unknown kind",
    }
}

pub fn explain(reader: &Reader<'_>, heading: &Heading) -> DecodeError {
    let span = reader.ahead(8);
    match (reader.is_empty(), heading.wmo.as_str()) {
        (true, "") if span.offset == 0 => DecodeError::malformed(span, "the file is empty"),
        (true, _) => {
            DecodeError::malformed(span, "the file is cut short: nothing follows the envelope")
        }
        (false, "") => DecodeError::unsupported(
            span,
            format!(
                "this looks like {}. {WHAT_IS_READ}",
                looks_like(reader.rest())
            ),
        ),
        (false, wmo) => DecodeError::unsupported(
            span,
            format!(
                "this looks like {} under a WMO heading ({wmo}). {WHAT_IS_READ}",
                looks_like(reader.rest())
            ),
        ),
    }
}

fn transfer_damage(bytes: &[u8]) -> Option<&'static str> {
    let start = bytes.get(..64).unwrap_or(bytes);
    let is_binary = bytes
        .iter()
        .take(400)
        .filter(|&&byte| byte >= 0x80 || byte == 0)
        .count()
        >= 4;
    let replacements = bytes
        .windows(3)
        .take(2000)
        .filter(|three| *three == "\u{FFFD}".as_bytes())
        .count();
    let has_sound_heading = find(start, b"\r\r\n").is_some();
    let has_heading = begins_envelope(start)
        || (start.first().is_some_and(u8::is_ascii_digit) && bare_format(bytes).is_none());
    if !is_binary {
        None
    } else if replacements >= 3 {
        Some("it was read and saved as UTF-8 text")
    } else if find(start, b"\r\r\r\n").is_some()
        || (!has_sound_heading && has_return_before_each_feed(bytes))
    {
        Some("a carriage return was added before each line feed")
    } else {
        (has_heading && !has_sound_heading).then_some("its line endings were rewritten")
    }
}

/// Even where the bytes round the line feed are not text.
fn has_return_before_each_feed(bytes: &[u8]) -> bool {
    let feeds = || {
        bytes
            .windows(4)
            .filter(|four| matches!(four, [_, _, b'\n', _]))
    };
    let among_data = || {
        feeds()
            .filter(|four| !four.is_ascii() || four.contains(&0))
            .count()
    };
    feeds().all(|four| matches!(four, [_, b'\r', ..])) && 4 * among_data() > feeds().count().max(4)
}

/// Names a text-mode transfer as the cause of a product's problems, where the bytes bear that out.
pub fn blame_transfer(result: Result<Product>, bytes: &[u8]) -> Result<Product> {
    let blame = || {
        transfer_damage(bytes)
            .map(|how| format!("the file was mangled by a text-mode transfer ({how}); fetch it again in binary mode"))
    };
    match result {
        Err(fault) if fault.kind() != ErrorKind::TooLarge => Err(blame()
            .map_or(fault.clone(), |blame| {
                DecodeError::malformed(fault.span(), blame)
            })),
        Ok(mut product) if product.format != Format::Map => {
            if let Some((span, message)) = product
                .warnings
                .first()
                .and_then(|first| Some((first.span, blame()?)))
            {
                product.warnings.insert(0, Warning::new(span, message));
                product
                    .notices
                    .push("Mangled by a text-mode transfer: do not trust this picture".into());
            }
            Ok(product)
        }
        other => other,
    }
}
