//! Property tests on blocks and packets that are framed correctly, but come in any order and are
//! filled with small numbers.
//!
//! Altering bytes at random seldom gets past the framing, so it does not test how one part affects
//! the next. These do. `exercise::product` asserts that the inspector's tree covers the bytes.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::repeatable_cases;
use crate::exercise;
use crate::formats::samples::{chart, halfwords, radar, satellite};

/// The modes and submodes of FCM blocks that work together. A block that is listed twice is
/// chosen twice as often.
#[rustfmt::skip]
const BLOCK_FAMILIES: [&[(u8, u8)]; 5] = [
    // Binary data
    &[(3, 1), (3, 0o20), (3, 0o21), (3, 0o22), (3, 0o23), (7, 0o20)],
    // Vector graphics
    &[
        (4, 1), (4, 2), (4, 3), (4, 4), (4, 5), (4, 6), (4, 7),
        (4, 0o10), (4, 0o11), (4, 0o12), (4, 0o20), (4, 0o30),
    ],
    // Text
    &[(2, 3), (4, 0o20), (5, 1), (5, 2), (5, 3), (5, 4)],
    // Rasters
    &[(6, 1), (6, 1), (6, 0o20), (6, 0o30), (6, 0o40), (6, 0o41), (6, 0o42)],
    // Grids
    &[(7, 1), (7, 0o20)],
];

/// A halfword. Most make sense as a count, a size or a code, either whole or as a pair of bytes.
fn number() -> impl Strategy<Value = i32> {
    prop_oneof![
        8 => 0..5,
        3 => (0..5, 0..5).prop_map(|(high, low)| high << 8 | low),
        2 => 0..48,
        1 => select(vec![-1, -999, 100, 255, 3000, 9000, 0x7FFF, 0x8000, 0x8001]),
        1 => 0..0x10000,
    ]
}

/// A few blocks of one family, with control blocks (mode 1) among them.
fn chart_blocks() -> impl Strategy<Value = Vec<Vec<u8>>> {
    select(BLOCK_FAMILIES.to_vec()).prop_flat_map(|family| {
        let code = prop_oneof![4 => select(family), 1 => (Just(1), 3..=0o12_u8)];
        let block = (code, vec(number(), 0..32)).prop_map(|((mode, submode), numbers)| {
            chart::block(mode, submode, &halfwords(&numbers))
        });
        vec(block, 1..8)
    })
}

fn radar_packet() -> impl Strategy<Value = Vec<u8>> {
    let code = prop_oneof![4 => 1..=33, 1 => select(vec![0x0802, 0x0E03, 0x3501, 0xAF1F, 0xBA07])];
    (code, vec(number(), 0..40)).prop_map(|(code, numbers)| match code {
        // These packets have no length after their code.
        16..=18 | 28 | 29 | 33 | 0x0802 | 0x0E03 | 0xAF1F | 0xBA07 => {
            [halfwords(&[code]), halfwords(&numbers)].concat()
        }
        _ => super::spg::packet(code, &halfwords(&numbers)),
    })
}

proptest! {
    #![proptest_config(repeatable_cases(300))]

    #[test]
    fn any_blocks_make_a_chart(blocks in chart_blocks()) {
        exercise::product(&chart::product(&blocks));
    }

    /// The meaning of halfwords 27 to 53 depends on the product.
    #[test]
    fn any_packets_make_any_radar_product(
        code in 16..190,
        changes in vec((27..54_usize, number()), 0..20),
        packets in vec(radar_packet(), 1..5),
    ) {
        let layers: Vec<&[u8]> = packets.iter().map(Vec::as_slice).collect();
        exercise::product(&radar::message(code, &changes, &radar::symbology(&layers)));
    }

    #[test]
    fn any_header_makes_a_satellite_product(
        product_type in 1..=4,
        record_bytes in 1..20_usize,
        numbers in vec(number(), 40..70),
        data in vec(any::<u8>(), 0..200),
    ) {
        let byte_order = satellite::ByteOrder::LittleEndian;
        let header = [b"FY2G\0\0\0\0".to_vec(), satellite::words(&numbers, byte_order)].concat();
        exercise::product(&satellite::file(product_type, record_bytes, &header, &data, byte_order));
    }
}
