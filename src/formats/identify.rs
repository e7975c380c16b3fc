//! Says what some bytes look like when no decoder recognises them, so that the error tells the user
//! what to do.

use super::bytes::{END_OF_TEXT, find, prefix};
use super::envelope::Heading;
use super::{DecodeError, Reader};

const WHAT_IS_READ: &str =
    "wxlens reads FCM (Redbook) charts, SPG (Level III) radar products and AWX satellite products";

/// Only this much of the start of a file is examined.
const EXAMINED_BYTES: usize = 512;
/// Binary data shorter than this are taken for the start of a longer file.
const SHORT_FILE_BYTES: usize = 40;

/// Kinds of file that wxlens does not read. Each row is how such a file begins, and what to call
/// it.
const SIGNATURES: &[(&[u8], &str)] = &[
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

/// The error for the bytes ahead of `reader`, which follow an envelope with this heading.
pub fn explain(reader: &Reader<'_>, heading: &Heading) -> DecodeError {
    let span = reader.ahead(8);
    let wmo = &heading.wmo;
    if reader.is_empty() {
        let message = if wmo.is_empty() && span.offset == 0 {
            "the file is empty"
        } else {
            "the file is cut short: nothing follows the envelope"
        };
        return DecodeError::malformed(span, message);
    }
    let description = describe(reader.rest());
    let message = if wmo.is_empty() {
        format!("this looks like {description}. {WHAT_IS_READ}")
    } else {
        format!("this looks like {description} under a WMO heading ({wmo}). {WHAT_IS_READ}")
    };
    DecodeError::unsupported(span, message)
}

/// A phrase that completes "this looks like".
fn describe(bytes: &[u8]) -> &'static str {
    let start = prefix(bytes, EXAMINED_BYTES);
    for (signature, description) in SIGNATURES {
        if start.trim_ascii_start().starts_with(signature) {
            return description;
        }
    }
    let lower_case = start.to_ascii_lowercase();
    let contains = |text: &[u8]| find(&lower_case, text).is_some();
    if contains(b"<html") || contains(b"<!doctype html") {
        "an HTML page, such as a server's error saved in place of the data"
    } else if contains(b"<?xml") || contains(b"<error>") {
        "an XML document, such as a server's error saved in place of the data"
    } else if start.iter().all(|&byte| byte == 0) {
        "zeros, as in a download that never arrived"
    } else if start.iter().all(|&byte| may_be_text(byte)) {
        "plain text"
    } else if bytes.len() < SHORT_FILE_BYTES {
        "the first few bytes of a file that was cut short"
    } else {
        "binary data of an unknown kind"
    }
}

fn may_be_text(byte: u8) -> bool {
    byte >= b' ' || byte.is_ascii_whitespace() || byte == END_OF_TEXT
}
