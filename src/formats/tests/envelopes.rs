//! A product is the same in any archive or envelope, and a file that cannot be read is explained.

use std::io::{Cursor, Write};

use super::{assert_warns, awx, clean, decoded, spg, values};
use crate::formats::samples::{chart, radar};
use crate::scene::comparison::compare;
use crate::{ErrorKind, decode};

const HEADING: &[u8] = b"SDUS54 KOUN 012200\r\r\nTZ0OKC\r\r\n";

/// A radar message with no envelope. Its sweep has 12 bins.
pub fn bare_message() -> Vec<u8> {
    let sweep = radar::digital_sweep(12, |degree, bin| (degree + 7 * bin) as u8);
    radar::message(180, &spg::HALF_DECIBELS, &radar::symbology(&[&sweep]))
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// A tar archive. Each member is a name and its bytes.
pub fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_ustar();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, name, *bytes).unwrap();
    }
    builder.into_inner().unwrap()
}

/// A zip archive whose members are stored as they are. Each is a name and its bytes.
pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    zip_by(zip::CompressionMethod::Stored, members)
}

fn zip_by(method: zip::CompressionMethod, members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_method(method);
    for (name, bytes) in members {
        writer.start_file(*name, options).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// A bulletin as a feed sends it: in a frame, after a sequence number and a heading.
fn framed(body: &[u8]) -> Vec<u8> {
    [b"\x01\r\r\n123 \r\r\n", HEADING, body, b"\r\r\n\x03"].concat()
}

/// A zlib stream for the bytes up to each of `ends`, and then the rest stored raw.
fn zlib_chain(bytes: &[u8], ends: &[usize]) -> Vec<u8> {
    let mut chain = Vec::new();
    let mut start = 0;
    for &end in ends {
        chain.extend(zlib(&bytes[start..end]));
        start = end;
    }
    chain.extend_from_slice(&bytes[start..]);
    chain
}

/// The same radar message, with all that follows its header compressed.
fn with_compressed_body(message: &[u8]) -> Vec<u8> {
    let (header, body) = message.split_at(120);
    let mut compressed = [header, &bzip2(body)].concat();
    let length = compressed.len() as u32;
    // These are the message's length (halfwords 5 and 6), the method of compression (51) and the
    // unpacked length (52 and 53).
    compressed[8..12].copy_from_slice(&length.to_be_bytes());
    compressed[100..102].copy_from_slice(&[0, 1]);
    compressed[102..106].copy_from_slice(&(body.len() as u32).to_be_bytes());
    compressed
}

#[test]
fn every_envelope_gives_the_same_cells() {
    let bare = bare_message();
    let headed = [HEADING, &bare].concat();
    // A communications control block gives its own length, which is 12 halfwords.
    let after_control_block = [&[0x40, 12][..], &[0; 22], &headed].concat();
    let wrapped = [
        framed(&bare),
        framed(&zlib_chain(&after_control_block, &[4000, 6500])),
        framed(&zlib_chain(&after_control_block, &[500])),
        gzip(&headed),
        bzip2(&headed),
        zip_by(zip::CompressionMethod::Deflated, &[("product", &headed)]),
        zip_by(zip::CompressionMethod::Bzip2, &[("product", &headed)]),
        gzip(&tar(&[("a/b", &gzip(&bare))])),
        headed,
        with_compressed_body(&bare),
    ];
    let expected = clean(&bare);
    for bytes in wrapped {
        assert_eq!(compare(&clean(&bytes), &expected).contents, [""; 0]);
    }
}

#[test]
fn a_raw_piece_that_is_cut_short_does_not_swallow_the_next_product() {
    let bare = bare_message();
    let cut = framed(&zlib_chain(&bare[..1000], &[500]));
    let products = decode(&[cut, framed(&bare)].concat(), "feed").unwrap();
    assert_warns(&products[0], "cut short");
    assert!(compare(&products[1], &clean(&framed(&bare))).is_same());
}

#[test]
fn a_file_may_hold_all_three_formats() {
    let bodies = [bare_message(), chart::surface_analysis(), awx::soundings()];
    let file = bodies.map(|body| framed(&body)).concat();
    let products = decode(&file, "feed").unwrap();
    let formats: Vec<&str> = products
        .iter()
        .map(|product| product.format().name())
        .collect();
    assert_eq!(formats, ["spg", "fcm", "awx"]);
}

#[test]
fn trailing_bytes_and_a_cut_are_warnings() {
    const HEADER_BYTES: usize = 150;
    const RADIAL_BYTES: usize = 18;
    let bare = bare_message();
    let whole = clean(&bare);

    let padded = decoded(&[&bare[..], b"left over"].concat());
    assert_warns(&padded, "9 bytes after the product");
    assert!(compare(&padded, &whole).is_same());

    let cut = decoded(&bare[..HEADER_BYTES + 100 * RADIAL_BYTES + 5]);
    assert_warns(&cut, "cut short");
    assert_eq!(values(&cut, 0), values(&whole, 0)[..100]);
}

#[test]
fn other_files_are_named_for_what_they_look_like() {
    let png = [HEADING, b"\x89PNG\r\n\x1A\n"].concat();
    let cases: [(&[u8], &str); 4] = [
        (&png, "a PNG under a WMO heading"),
        (b"", "empty"),
        (b"<!DOCTYPE html><title>404</title>", "an HTML page"),
        (b"AR2V0006.", "Level II"),
    ];
    for (bytes, description) in cases {
        let error = decode(bytes, "name.nids").unwrap_err().to_string();
        assert!(error.starts_with("name.nids: offset "), "{error}");
        assert!(error.contains(description), "{error}");
    }
    assert_eq!(decode(&png, "").unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_text_mode_transfer_is_named_as_the_cause() {
    let headed = [HEADING, &bare_message()].concat();
    let mut with_dos_endings = Vec::new();
    for &byte in &headed {
        if byte == b'\n' {
            with_dos_endings.push(b'\r');
        }
        with_dos_endings.push(byte);
    }
    let saved_as_utf8 = String::from_utf8_lossy(&headed).into_owned().into_bytes();

    for mangled in [with_dos_endings, saved_as_utf8] {
        let messages = match decode(&mangled, "") {
            Ok(products) => format!("{:?}", products[0].warnings),
            Err(error) => error.to_string(),
        };
        assert!(messages.contains("text-mode transfer"), "{messages}");
    }
}

#[test]
fn a_bare_file_that_begins_with_a_digit_is_not_blamed_on_a_transfer() {
    let mut bytes = awx::grid(1, 1, [0, 1], [4, 4], [0; 11], &[7; 16]);
    bytes[0] = b'2';
    let product = decoded(&bytes[..bytes.len() - 4]);
    assert_warns(&product, "cut short");
    assert_eq!(product.warnings.len(), 1);
    assert_eq!(product.notices.len(), 0);
}
