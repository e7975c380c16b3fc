//! Compressed streams, the names in archives, and the members that are passed over.

use std::collections::HashMap;
use std::io::Write;
use std::ops::ControlFlow;

use super::envelopes::{bare_message, gzip, tar, zip};
use super::{assert_warns, clean, decoded};
use crate::formats::{decode_each, sifting};
use crate::scene::comparison::compare;
use crate::{ErrorKind, decode};

/// Packs bytes as Unix `compress` does, with codes of up to `widest_bits`. When the table is full,
/// it is cleared.
fn unix_compress(bytes: &[u8], widest_bits: usize) -> Vec<u8> {
    let mut bits: Vec<bool> = Vec::new();
    let mut width = 9;
    let mut width_start = 0;
    let mut table: HashMap<(usize, u8), usize> = HashMap::new();
    let put = |bits: &mut Vec<bool>, code: usize, width: usize| {
        bits.extend((0..width).map(|bit| code >> bit & 1 == 1));
    };
    let mut current = usize::from(bytes[0]);
    for &byte in &bytes[1..] {
        if let Some(&code) = table.get(&(current, byte)) {
            current = code;
            continue;
        }
        put(&mut bits, current, width);
        let next_code = 257 + table.len();
        table.insert((current, byte), next_code);
        current = byte.into();
        if next_code == 1 << width {
            let is_full = width == widest_bits;
            if is_full {
                put(&mut bits, 256, width);
                table.clear();
            }
            let padded = (bits.len() - width_start).next_multiple_of(8 * width);
            width_start += padded;
            bits.resize(width_start, false);
            width = if is_full { 9 } else { width + 1 };
        }
    }
    put(&mut bits, current, width);
    let to_byte = |bits: &[bool]| {
        bits.iter()
            .rev()
            .fold(0, |byte, &bit| byte << 1 | u8::from(bit))
    };
    let header = [0x1F, 0x9D, 0x80 | widest_bits as u8];
    header
        .into_iter()
        .chain(bits.chunks(8).map(to_byte))
        .collect()
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    let options = lzma_rust2::XzOptions::with_preset(0);
    let mut writer = lzma_rust2::XzWriter::new(Vec::new(), options).unwrap();
    writer.write_all(bytes).unwrap();
    writer.finish().unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest)
}

/// A zip archive of one stored member, with its method, flags and name rewritten in both headers.
fn altered_zip(bytes: &[u8], method: u8, flags: u8, name: &[u8; 8]) -> Vec<u8> {
    let mut archive = zip(&[("12345678", bytes)]);
    for (signature, flags_at, name_at) in [(b"PK\x03\x04", 6, 30), (b"PK\x01\x02", 8, 46)] {
        let start = archive
            .array_windows()
            .position(|four| four == signature)
            .unwrap();
        archive[start + flags_at] = flags;
        archive[start + flags_at + 2] = method;
        archive[start + name_at..][..8].copy_from_slice(name);
    }
    archive
}

#[test]
fn every_compressor_gives_the_same_cells() {
    let bare = bare_message();
    let (first, second) = bare.split_at(1000);
    let skippable_frame = b"\x50\x2A\x4D\x18\x02\0\0\0ab";
    for bytes in [
        unix_compress(&bare, 16),
        unix_compress(&bare, 10),
        unix_compress(&tar(&[("day/one", &unix_compress(&bare, 12))]), 16),
        xz(&bare),
        [xz(first), xz(second)].concat(),
        zstd(&bare),
        [skippable_frame.to_vec(), zstd(first), zstd(second)].concat(),
    ] {
        assert_eq!(compare(&clean(&bytes), &clean(&bare)).contents, [""; 0]);
    }
}

#[test]
fn damage_to_a_stream_is_named() {
    let mut wrong_checksum = zstd(&bare_message());
    *wrong_checksum.last_mut().unwrap() ^= 1;
    assert_warns(&decoded(&wrong_checksum), "checksum is wrong");

    // The first block of this frame is whole, and stored as it is.
    let bare = bare_message();
    let block_header = ((bare.len() as u32) << 3).to_le_bytes();
    let cut_frame = [&b"\x28\xB5\x2F\xFD\0\x38"[..], &block_header[..3], &bare].concat();
    assert_warns(&decoded(&cut_frame), "zstd stream is cut short");

    let packed = unix_compress(&bare_message(), 16);
    assert_warns(&decoded(&packed[..packed.len() / 2]), "cut short");
    for (bytes, cause) in [
        (&b"\x1F\x9D\x90\xFF\xFF"[..], "code 511 is not defined"),
        (b"\x28\xB5\x2F\xFD\0\xA0", "dictionary is past the limit"),
        (b"\x1F\x9D\x9F", "codes of 31 bits"),
        (&xz(&bare_message())[..20], "xz stream is cut short"),
    ] {
        let error = decode(bytes, "").unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_stream_that_unpacks_without_end_is_stopped_at_the_limit() {
    // Each block of this frame is four bytes that stand for 128 KiB of zeros.
    let bomb = [
        &b"\x28\xB5\x2F\xFD\0\x38"[..],
        &b"\x02\0\x10\0".repeat(5000),
    ]
    .concat();
    assert_eq!(decode(&bomb, "").unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn a_member_is_named_in_gbk_or_utf8() {
    for (stored, name) in [
        (b"\xBA\xEC\xCD\xE2.awx", "红外.awx"),
        (b"\xD4\xC601.awx", "云01.awx"),
        (b"\xC3\xA9te.awx", "éte.awx"),
    ] {
        let archive = altered_zip(&bare_message(), 0, 0, stored);
        let mut names = Vec::new();
        decode_each(&archive.into(), "", |found| {
            names.push(found.member.unwrap().name.to_owned());
            ControlFlow::Continue(())
        });
        assert_eq!(names, [name]);
    }
}

#[test]
fn deflate64_is_read() {
    // A stored block is the same in Deflate64 as in Deflate: a flag, and its length twice.
    let bare = bare_message();
    let length = bare.len() as u16;
    let block = [
        &[1][..],
        &length.to_le_bytes(),
        &(!length).to_le_bytes(),
        &bare,
    ]
    .concat();
    let mut archive = altered_zip(&block, 9, 0, b"sweep.l3");
    let mut checksum = flate2::Crc::new();
    checksum.update(&bare);
    let directory = archive
        .array_windows()
        .position(|four| four == b"PK\x01\x02")
        .unwrap();
    for checksum_at in [14, directory + 16] {
        archive[checksum_at..][..4].copy_from_slice(&checksum.sum().to_le_bytes());
        archive[checksum_at + 8..][..2].copy_from_slice(&length.to_le_bytes());
    }
    assert!(compare(&clean(&archive), &clean(&bare)).is_same());
}

#[test]
fn a_sound_archive_that_is_not_read_is_named_for_what_it_is() {
    let seven_zip = [&b"7z\xBC\xAF\x27\x1C\0\x04"[..], &[0xE0; 40]].concat();
    for (bytes, cause) in [
        (seven_zip, "a 7-Zip archive"),
        (
            altered_zip(b"data", 14, 0, b"sweep.l3"),
            "sweep.l3: offset 0: wxlens does not read zip members that are packed by LZMA",
        ),
        (altered_zip(b"data", 0, 1, b"sweep.l3"), "password"),
    ] {
        let error = decode(&bytes, "").unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(error.kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn members_that_are_not_products_are_passed_over() {
    let readme: (&str, &[u8]) = ("README", b"Order 1");
    let archive = tar(&[readme, ("sweep", &bare_message())]);
    assert_eq!(clean(&archive).code, Some(180));
    let passed_over = decode_each(&archive.into(), "", |_| ControlFlow::Continue(()));
    assert_eq!(passed_over.0, ["README"]);

    let error = decode(&tar(&[readme]), "").unwrap_err().to_string();
    assert!(error.ends_with("holds no products, only README"), "{error}");
}

#[test]
fn what_may_be_a_product_gone_wrong_is_never_passed_over() {
    let page = b"<!DOCTYPE html><title>Index</title>";
    let cases: [(&str, &[u8], bool); 16] = [
        ("MD5SUMS", b"d41d8cd9  sweep\n", true),
        ("preview.png", b"\x89PNG\r\n", true),
        ("index.html", page, true),
        ("empty.txt", b"", true),
        ("mine.pal", b"Color: 10 0 255 0", true),
        ("order.docx", b"PK\x03\x04", true),
        ("README.gz", &gzip(b"Order 1"), true),
        ("README", b"Has name, lat, lon\nBy A, B, 2020", true),
        ("sweep.gz", &gzip(&bare_message()), false),
        ("sn.0012", b"Try again later", false),
        ("KTLX_N0Q", page, false),
        ("KTLX_N0Q", b"404 Not Found", false),
        ("KTLX_N0Q", b"", false),
        ("KTLX_N0Q", &bare_message()[40..], false),
        ("image.awx", b"some words", false),
        ("day.7z", b"7z\xBC\xAF", false),
    ];
    for (name, bytes, is_foreign) in cases {
        assert_eq!(sifting::is_foreign(name, bytes), is_foreign, "{name}");
    }
}
