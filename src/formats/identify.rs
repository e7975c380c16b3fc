//! Says what some bytes look like when no decoder recognises them, so that the error tells the user
//! what to do.

use super::bytes::{END_OF_TEXT, prefix};
use super::envelope::Heading;
use super::{DecodeError, Reader};
use crate::text;

const WHAT_IS_READ: &str = "wxlens reads FCM (Redbook) charts, SPG (Level III) radar products, AWX \
     satellite products, and map layers as GeoJSON, KML, CSV, placefiles or shapefiles";

/// Only this much of the start of a file is examined.
const EXAMINED_BYTES: usize = 512;
/// Binary data shorter than this are taken for the start of a longer file.
const SHORT_FILE_BYTES: usize = 40;
/// A text shorter than [`EXAMINED_BYTES`] that has one of these is taken for a server's answer.
const SERVER_ERRORS: [&str; 9] = [
    "server error",
    "too many requests",
    "gateway time",
    "not found",
    "forbidden",
    "access denied",
    "unauthorized",
    "bad gateway",
    "service unavailable",
];

/// How a file stands to the products that wxlens reads.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// It is plainly something else.
    Foreign,
    /// It holds products that cannot be reached, or was saved in place of one.
    Substitute,
    /// Nothing is known of it, so it may be a damaged product.
    Unknown,
}

/// What some bytes look like.
pub struct Appearance {
    pub kind: Kind,
    /// A phrase that completes "this looks like".
    description: &'static str,
}

/// Kinds of file that wxlens does not read. Each row is how such a file begins, and what to call
/// it.
const FOREIGN_SIGNATURES: &[(&[u8], &str)] = &[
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
    (b"\xD0\xCF\x11\xE0", "an Office document"),
    (b"SQLite format 3", "a GeoPackage or another SQLite file"),
    (b"\0\0\x27\x0A", "a shapefile's index; open its .shp"),
    (b"GEOGCS[", "a shapefile's projection; open its .shp"),
    (b"PROJCS[", "a shapefile's projection; open its .shp"),
];

/// As [`FOREIGN_SIGNATURES`], for files of [`Kind::Substitute`].
const SUBSTITUTE_SIGNATURES: &[(&[u8], &str)] = &[
    (b"7z\xBC\xAF", "a 7-Zip archive; unpack it first"),
    (b"Rar!\x1A\x07", "a RAR archive; unpack it first"),
    (b"\x04\x22\x4D\x18", "an LZ4 file; unpack it first"),
    (b"LZIP", "an lzip file; unpack it first"),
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
    let description = look_at(reader.rest()).description;
    let message = if wmo.is_empty() {
        format!("this looks like {description}. {WHAT_IS_READ}")
    } else {
        format!("this looks like {description} under a WMO heading ({wmo}). {WHAT_IS_READ}")
    };
    DecodeError::unsupported(span, message)
}

pub fn look_at(bytes: &[u8]) -> Appearance {
    let start = prefix(bytes, EXAMINED_BYTES);
    for (kind, signatures) in [
        (Kind::Foreign, FOREIGN_SIGNATURES),
        (Kind::Substitute, SUBSTITUTE_SIGNATURES),
    ] {
        for &(signature, description) in signatures {
            if start.trim_ascii_start().starts_with(signature) {
                return Appearance { kind, description };
            }
        }
    }
    let text = text::decode(start).to_lowercase();
    let (kind, description) = if start.iter().all(|&byte| byte == 0) {
        (Kind::Unknown, "zeros, as in a download that never arrived")
    } else if is_dbase_table(start) {
        (Kind::Foreign, "a shapefile's table; open its .shp")
    } else if text.chars().all(may_be_text) {
        return look_at_text(&text, start.len() < EXAMINED_BYTES);
    } else if bytes.len() < SHORT_FILE_BYTES {
        let description = "the first few bytes of a file that was cut short";
        (Kind::Unknown, description)
    } else {
        (Kind::Unknown, "binary data of an unknown kind")
    };
    Appearance { kind, description }
}

/// `text` is in lower case. It is the whole file if `is_short`.
fn look_at_text(text: &str, is_short: bool) -> Appearance {
    let first_line = text.lines().next().unwrap_or_default();
    let (kind, description) = if text.contains("<html") || text.contains("<!doctype html") {
        let description = "an HTML page, such as a server's error saved in place of the data";
        (Kind::Substitute, description)
    } else if text.contains("<error>") || text.contains("exceptionreport") {
        let description = "an XML document with a server's error, saved in place of the data";
        (Kind::Substitute, description)
    } else if is_short && SERVER_ERRORS.iter().any(|error| text.contains(error)) {
        let description = "plain text with a server's error, saved in place of the data";
        (Kind::Substitute, description)
    } else if text.contains("<colormap") || text.contains("color:") || text.contains("colortable") {
        (
            Kind::Foreign,
            "a palette, which colours a product; see --palette",
        )
    } else if first_line.trim_start().starts_with('<') {
        (Kind::Foreign, "an XML document that is not KML")
    } else if text.trim_start().starts_with(['{', '[']) {
        (
            Kind::Foreign,
            "JSON or other plain text that is not GeoJSON",
        )
    } else if is_table(text) {
        let description = "plain text: a table with no headings such as lat and lon";
        (Kind::Foreign, description)
    } else {
        (Kind::Foreign, "plain text")
    };
    Appearance { kind, description }
}

/// Whether the first two lines have the same number of some separator.
fn is_table(text: &str) -> bool {
    let mut lines = text.lines();
    let (Some(first), Some(second)) = (lines.next(), lines.next()) else {
        return false;
    };
    [',', ';', '\t'].into_iter().any(|separator| {
        let count = first.matches(separator).count();
        count > 0 && count == second.matches(separator).count()
    })
}

/// A dBASE III table begins with its version and a date, and has the first field's type at 43.
fn is_dbase_table(start: &[u8]) -> bool {
    matches!(start, [3, _, 1..=12, 1..=31, ..]) && start.get(43).is_some_and(u8::is_ascii_uppercase)
}

fn may_be_text(character: char) -> bool {
    character >= ' ' || character.is_ascii_whitespace() || character == char::from(END_OF_TEXT)
}
