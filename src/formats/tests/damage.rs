//! Input past the limits, and input that is cut or altered at random.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::envelopes::{bzip2, gzip};
use super::*;
use crate::ErrorKind;
use crate::formats::samples::{chart, halfwords as hw, radar};

#[track_caller]
fn assert_refused(bytes: &[u8], words: &str) {
    let error = decode(bytes, "test").unwrap_err();
    assert!(
        error.kind() == ErrorKind::TooLarge && error.to_string().contains(words),
        "{error}"
    );
}

#[test]
fn headers_that_claim_too_much_are_refused() {
    assert_refused(
        &radar::message(
            180,
            &[],
            &radar::symbology(&[&hw(&[16, 0, 65_535, 0, 0, 999, 65_535])]),
        ),
        "16000",
    );
    assert_refused(&radar::message(180, &[(5, 0x7000)], &[]), "64 MiB");
    assert_refused(
        &awx::grid(1, 1, [0, 1], [65_000, 65_000], [0; 11], &[]),
        "16000",
    );
}

#[test]
fn a_bomb_in_a_radar_message_is_refused() {
    let bomb = bzip2(&vec![0; 65 << 20]);
    assert_refused(&radar::message(180, &[(51, 1)], &bomb), "64 MiB");
}

#[test]
fn nesting_is_limited() {
    assert_refused(&(0..20).fold(vec![0], |inner, _| gzip(&inner)), "nested");
    let nested = (0..20).fold(Vec::new(), |inner, _| spg::packet(23, &inner));
    assert_refused(
        &radar::message(58, &[], &radar::symbology(&[&nested])),
        "nested",
    );
}

#[test]
fn sequences_that_multiply_are_refused() {
    let nested = (1..=4).fold(Vec::new(), |inner, number| {
        [
            &[b'{', number, 0xFF, 0xFF],
            inner.as_slice(),
            &[b'}', number],
        ]
        .concat()
    });
    assert_refused(
        &chart::product(&[chart::block(3, 0o23, &[vec![0, 4], nested].concat())]),
        "limit",
    );
}

#[test]
fn a_cell_of_no_bytes_is_an_error() {
    let mut bytes = awx::grid(1, 1, [0, 1], [2, 2], [0; 11], &[0; 4]);
    bytes[50] = 0;
    assert!(
        decode(&bytes, "")
            .unwrap_err()
            .to_string()
            .contains("cells of 0 bytes")
    );
}

fn samples() -> Vec<Vec<u8>> {
    let sweep = radar::message(
        180,
        &spg::HALF_DECIBELS,
        &radar::symbology(&[&radar::digital_sweep(4, |degree, _| degree as u8)]),
    );
    vec![
        gzip(&sweep),
        sweep,
        chart::surface_analysis(),
        awx::soundings(),
        awx::grid(1, 2, [0, 10], [4, 4], [0; 11], &[7; 32]),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// `exercise::product` asserts that the tree covers the bytes.
    #[test]
    fn altered_samples_never_panic(mut bytes in prop::sample::select(samples()), changes: [(Index, u8, bool); 4], cut: Option<Index>) {
        for (place, byte, is_in_header) in changes {
            let place = place.index(if is_in_header { 160.min(bytes.len()) } else { bytes.len() });
            bytes[place] = byte;
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        crate::exercise::product(&bytes);
    }
}
