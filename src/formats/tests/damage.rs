//! Input past the limits is refused, and input that is cut or altered at random never panics.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::envelopes::{bzip2, gzip};
use super::{awx, repeatable_cases, spg};
use crate::formats::samples::{chart, halfwords, radar};
use crate::limits::MIB;
use crate::{ErrorKind, decode, exercise};

/// Asserts that the bytes are refused as too large, by an error that contains `text`.
#[track_caller]
fn assert_refused(bytes: &[u8], text: &str) {
    let error = decode(bytes, "test").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge, "{error}");
    assert!(error.to_string().contains(text), "{error}");
}

#[test]
fn headers_that_claim_too_much_are_refused() {
    // This is the header of a sweep of 65,535 bins and as many radials.
    let sweep = halfwords(&[16, 0, 65_535, 0, 0, 999, 65_535]);
    let wide_message = radar::message(180, &[], &radar::symbology(&[&sweep]));
    assert_refused(&wide_message, "16000");

    // Halfword 5 is the high half of the message's length.
    let long_message = radar::message(180, &[(5, 0x7000)], &[]);
    assert_refused(&long_message, "64 MiB");

    let wide_grid = awx::grid(1, 1, [0, 1], [65_000, 65_000], [0; 11], &[]);
    assert_refused(&wide_grid, "16000");
}

#[test]
fn a_bomb_in_a_radar_message_is_refused() {
    let bomb = bzip2(&vec![0; 65 * MIB]);
    // Halfword 51 says that the body is compressed.
    assert_refused(&radar::message(180, &[(51, 1)], &bomb), "64 MiB");
}

#[test]
fn nesting_is_limited() {
    let mut streams = vec![0];
    let mut packets = Vec::new();
    for _ in 0..20 {
        streams = gzip(&streams);
        // Packet 23 is a storm's past track, which is made of other packets.
        packets = spg::packet(23, &packets);
    }
    assert_refused(&streams, "nested");
    let message = radar::message(58, &[], &radar::symbology(&[&packets]));
    assert_refused(&message, "nested");
}

#[test]
fn sequences_that_multiply_are_refused() {
    // Each of four sequences repeats the one inside it 65,535 times.
    let mut sequences = Vec::new();
    for number in 1..=4 {
        let opening = vec![b'{', number, 0xFF, 0xFF];
        let closing = vec![b'}', number];
        sequences = [opening, sequences, closing].concat();
    }
    let block = chart::block(3, 0o23, &[halfwords(&[4]), sequences].concat());
    assert_refused(&chart::product(&[block]), "limit");
}

#[test]
fn a_cell_of_no_bytes_is_an_error() {
    const CELL_BYTES_OFFSET: usize = 50;
    let mut bytes = awx::grid(1, 1, [0, 1], [2, 2], [0; 11], &[0; 4]);
    bytes[CELL_BYTES_OFFSET] = 0;
    let error = decode(&bytes, "").unwrap_err();
    assert!(error.to_string().contains("cells of 0 bytes"), "{error}");
}

/// Files of each format, for a test to damage.
fn intact_files() -> Vec<Vec<u8>> {
    let sweep = radar::digital_sweep(4, |degree, _| degree as u8);
    let message = radar::message(180, &spg::HALF_DECIBELS, &radar::symbology(&[&sweep]));
    vec![
        gzip(&message),
        message,
        chart::surface_analysis(),
        awx::soundings(),
        awx::grid(1, 2, [0, 10], [4, 4], [0; 11], &[7; 32]),
    ]
}

/// Half of the changes fall in this much of the start of a file, where its headers are.
const HEADER_BYTES: usize = 160;

proptest! {
    #![proptest_config(repeatable_cases(400))]

    /// `exercise::product` also asserts that the inspector's tree covers the bytes.
    #[test]
    fn altered_samples_never_panic(
        mut bytes in select(intact_files()),
        changes: [(Index, u8, bool); 4],
        cut: Option<Index>
    ) {
        for (place, byte, is_in_header) in changes {
            let reach = if is_in_header { HEADER_BYTES } else { usize::MAX };
            let offset = place.index(reach.min(bytes.len()));
            bytes[offset] = byte;
        }
        if let Some(cut) = cut {
            bytes.truncate(cut.index(bytes.len()));
        }
        exercise::product(&bytes);
    }
}
