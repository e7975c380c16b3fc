//! The facts and warnings that come from a product's header.

use super::*;
use crate::formats::tests::spg::NO_SYMBOLOGY;

#[test]
fn header_facts_have_their_own_scales() {
    let pairs = "Effective gauge-radar pairs";
    let bias = "Mean-field bias";
    let maximum = "Maximum accumulation";
    for (code, changes, name, expected) in [
        (80, vec![(53, 323)], pairs, "323"),
        (171, vec![(51, 11_482)], pairs, "114.82"),
        (169, vec![(51, 0x8000)], pairs, "more than 327"),
        (169, vec![(50, 0)], bias, "not given"),
        (169, vec![(50, 84)], bias, "0.84"),
        (144, vec![(47, 125)], maximum, "0.125 in"),
        (151, vec![(47, 125)], maximum, "1.25 in"),
        (151, vec![(47, 125), (30, 256)], maximum, "12.5 in"),
    ] {
        let product = sixteen_levels(code, &changes, 2);
        assert_eq!(fact(&product, name), expected, "product {code}");
    }
}

#[test]
fn a_supplemental_cut_gives_its_kind_and_delay() {
    for (cut, expected) in [
        (32 * 159 + 2, "SAILS, 159 s into the volume"),
        (32 * 207 + 1, "MRLE, 207 s into the volume"),
    ] {
        let header = [vec![(50, cut)], HALF_DECIBELS.to_vec()].concat();
        assert_eq!(fact(&clean(&uniform(153, &header, 2)), "Cut"), expected);
    }
}

#[test]
fn a_mini_volume_number_of_0_is_not_given() {
    for (number, expected) in [(0, "not given"), (2, "2")] {
        let product = clean(&message(58, &[(27, number), NO_SYMBOLOGY], &[]));
        assert_eq!(fact(&product, "Mini-volume number"), expected);
    }
}

#[test]
fn the_greatest_digital_vil_is_a_level() {
    // The 16-bit floats are 90.6875, 2, 38.875 and 83.875.
    // So level 198 is exp((198 - 83.875) / 38.875), which is 18.8.
    let header = [
        (31, 0x59AB),
        (32, 0x4400),
        (33, 20),
        (34, 0x54DC),
        (35, 0x593E),
        (47, 198),
    ];
    let product = clean(&uniform(134, &header, 198));
    assert_eq!(fact(&product, "Maximum VIL"), "18.8 kg/m²");
}

#[test]
fn an_incomplete_period_is_noted_on_the_picture() {
    let product = clean(&accumulation(180, &[(30, 0x100)]));
    assert_eq!(product.notices, ["Part of the period is missing"]);
    assert_eq!(fact(&product, "Null product"), "no");
    assert!(clean(&accumulation(180, &[])).notices.is_empty());
}

#[test]
fn a_header_with_two_different_codes_warns() {
    const LOW_BYTE_OF_PRODUCT_CODE: usize = 31;
    let mut bytes = uniform(94, &HALF_DECIBELS, 100);
    bytes[LOW_BYTE_OF_PRODUCT_CODE] = 99;
    assert_warns(
        &decoded(&bytes),
        "the message code is 94 but the product code is 99",
    );
}

#[test]
fn a_header_that_contradicts_its_heading_warns() {
    let with_heading = |radar: &str| {
        let heading = format!("SDUS54 KOUN 011200\r\r\nN0Q{radar}\r\r\n");
        [heading.into_bytes(), uniform(94, &HALF_DECIBELS, 100)].concat()
    };
    assert_warns(&decoded(&with_heading("LSX")), "the heading names KLSX");
    assert_eq!(clean(&with_heading("TLX")).source(), "TLX");
}

#[test]
fn a_wind_that_is_not_valid_has_no_direction() {
    let header = [(47, -9999), (48, 343), (49, 15), (50, 120)];
    let product = decoded(&message(84, &header, &symbology(&[])));
    assert_eq!(fact(&product, "Wind direction"), "not available");
    assert_eq!(fact(&product, "Elevation angle"), "1.5°");
}

#[test]
fn a_wind_with_no_slant_range_has_no_elevation() {
    let header = [(47, 20), (48, 343), (49, 15), (50, -9999)];
    let product = decoded(&message(84, &header, &symbology(&[])));
    assert_eq!(fact(&product, "Wind direction"), "343°");
    assert_eq!(fact(&product, "Elevation angle"), "not available");
}

#[test]
fn a_maximum_wind_with_no_altitude_has_no_speed_or_direction() {
    let header = [(47, 20), (48, 343), (49, -9999)];
    let product = decoded(&message(48, &header, &symbology(&[])));
    assert_eq!(fact(&product, "Maximum wind speed"), "not available");
    assert_eq!(fact(&product, "Direction of maximum wind"), "not available");
}
