//! Files as users have them give the same product as the bare one.

use std::io::{Cursor, Write};

use super::*;
use crate::ErrorKind;
use crate::scene::comparison::compare;

const HEADING: &[u8] = b"SDUS54 KOUN 012200\r\r\nTZ0OKC\r\r\n";

fn bare() -> Vec<u8> {
    let packet =
        crate::formats::samples::radar::digital_sweep(12, |degree, bin| (degree + 7 * bin) as u8);
    crate::formats::samples::radar::message(
        180,
        &spg::HALF_DECIBELS,
        &crate::formats::samples::radar::symbology(&[&packet]),
    )
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

pub fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut packer = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::best());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

pub fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_ustar();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, name, *bytes).unwrap();
    }
    builder.into_inner().unwrap()
}

fn zip(bytes: &[u8]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    writer
        .start_file("product", zip::write::SimpleFileOptions::default())
        .unwrap();
    writer.write_all(bytes).unwrap();
    writer.finish().unwrap().into_inner()
}

fn framed(body: &[u8]) -> Vec<u8> {
    [b"\x01\r\r\n123 \r\r\n", HEADING, body, b"\r\r\n\x03"].concat()
}

#[test]
fn every_envelope_gives_the_same_cells() {
    let (bare, headed) = (bare(), [HEADING, &bare()].concat());
    let control_block = [&[0x40, 12][..], &[0; 22], &headed].concat();
    let chained = [
        zlib(&control_block[..4000]),
        zlib(&control_block[4000..6500]),
        control_block[6500..].to_vec(),
    ]
    .concat();
    let mut inner = [&bare[..120], &bzip2(&bare[120..])].concat();
    let (length, unpacked) = (
        (inner.len() as u32).to_be_bytes(),
        (bare.len() as u32 - 120).to_be_bytes(),
    );
    inner[8..12].copy_from_slice(&length);
    inner[100..106].copy_from_slice(&[&[0, 1][..], &unpacked].concat());
    let wrapped = [
        framed(&bare),
        framed(&chained),
        framed(&[zlib(&control_block[..500]), control_block[500..].to_vec()].concat()),
        gzip(&headed),
        bzip2(&headed),
        zip(&headed),
        gzip(&tar(&[("a/b", &gzip(&bare))])),
        headed,
        inner,
    ];
    let wanted = clean(&bare);
    wrapped
        .iter()
        .for_each(|bytes| assert_eq!(compare(&clean(bytes), &wanted).contents, [""; 0]));
}

#[test]
fn a_raw_piece_that_is_cut_short_does_not_swallow_the_next_product() {
    let cut = framed(&[zlib(&bare()[..500]), bare()[500..1000].to_vec()].concat());
    let products = decode(&[cut, framed(&bare())].concat(), "feed").unwrap();
    assert_warns(&products[0], "cut short");
    assert!(compare(&products[1], &clean(&framed(&bare()))).is_same());
}

#[test]
fn a_file_may_hold_all_three_formats() {
    let parts = [
        bare(),
        crate::formats::samples::chart::surface_analysis(),
        awx::soundings(),
    ];
    let products = decode(&parts.map(|part| framed(&part)).concat(), "feed").unwrap();
    assert_eq!(
        products
            .iter()
            .map(|product| product.format().name())
            .collect::<Vec<_>>(),
        ["spg", "fcm", "awx"]
    );
}

#[test]
fn trailing_bytes_and_a_cut_are_warnings() {
    let bare = bare();
    let padded = decoded(&[&bare[..], b"left over"].concat());
    assert_warns(&padded, "9 bytes after the product");
    assert!(compare(&padded, &clean(&bare)).is_same());
    // 150 bytes of headers, and 18 for each radial.
    let cut = decoded(&bare[..150 + 18 * 100 + 5]);
    assert_warns(&cut, "cut short");
    assert_eq!(values(&cut, 0), values(&clean(&bare), 0)[..100]);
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
    for (bytes, words) in cases {
        let error = decode(bytes, "name.nids").unwrap_err().to_string();
        assert!(
            error.starts_with("name.nids: offset ") && error.contains(words),
            "{error}"
        );
    }
    assert_eq!(decode(&png, "").unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_text_mode_transfer_is_named_as_the_cause() {
    let headed = [HEADING, &bare()].concat();
    let to_dos: Vec<u8> = headed
        .iter()
        .flat_map(|&byte| {
            if byte == b'\n' {
                vec![b'\r', byte]
            } else {
                vec![byte]
            }
        })
        .collect();
    for mangled in [
        to_dos,
        String::from_utf8_lossy(&headed).into_owned().into_bytes(),
    ] {
        let words = decode(&mangled, "").map_or_else(
            |error| error.to_string(),
            |products| format!("{:?}", products[0].warnings),
        );
        assert!(words.contains("text-mode transfer"), "{words}");
    }
}

#[test]
fn a_bare_file_that_begins_with_a_digit_is_not_blamed_on_a_transfer() {
    let mut bytes = awx::grid(1, 1, [0, 1], [4, 4], [0; 11], &[7; 16]);
    bytes[0] = b'2';
    let product = decoded(&bytes[..bytes.len() - 4]);
    assert_warns(&product, "cut short");
    assert_eq!((product.warnings.len(), product.notices.len()), (1, 0));
}

#[test]
fn geojson_is_a_map_layer() {
    let text = r#"{"type":"Feature","properties":{"name":"Track"},"geometry":{"type":"LineString","coordinates":[[179,10],[-179,11]]}}"#;
    for bytes in [
        text.as_bytes().to_vec(),
        [0xFF, 0xFE]
            .into_iter()
            .chain(text.encode_utf16().flat_map(u16::to_le_bytes))
            .collect(),
    ] {
        let product = clean(&bytes);
        assert_at(
            product.scene.descendants().last().unwrap().positions()[0][1],
            11.0,
            -179.0,
            1e-9,
        );
    }
}

#[test]
fn coordinates_that_are_not_numbers_are_named() {
    let error = decode(
        br#"{"type":"LineString","coordinates":[[8,47],["9",47],[9,48]]}"#,
        "",
    )
    .unwrap_err();
    assert!(error.to_string().contains("not all numbers"), "{error}");
}

#[test]
fn a_shapefile_is_a_map_layer() {
    let mut bytes = Cursor::new(Vec::new());
    let line = shapefile::Polyline::new(vec![
        shapefile::Point::new(-97.0, 35.0),
        shapefile::Point::new(-96.0, 36.5),
    ]);
    shapefile::ShapeWriter::new(&mut bytes)
        .write_shapes([&line])
        .unwrap();
    assert_at(
        decoded(bytes.get_ref())
            .scene
            .descendants()
            .last()
            .unwrap()
            .positions()[0][1],
        36.5,
        -96.0,
        1e-9,
    );
}
