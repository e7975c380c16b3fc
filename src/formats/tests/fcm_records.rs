//! Station records, coded vectors and satellite images, with cases taken from the standard's text alone.

use super::fcm_drawing::chart;
use super::fcm_fields::description;
use super::spg::ints;
use super::*;
use crate::formats::samples::chart::{block, product};
use crate::formats::samples::halfwords as hw;

const LAT: (&str, u8, u8, i8) = ("LAT", 2, 0o55, -2);
const LON: (&str, u8, u8, i8) = ("LON", 2, 0o55, -2);

/// One station at 39°N 95°W.
fn report(elements: &[(&str, u8, u8, i8)], data: &[u8]) -> Product {
    clean(&product(&[
        description(&[&[LAT, LON], elements].concat()),
        block(3, 1, &[&hw(&[3900, 9500]), data].concat()),
    ]))
}

#[test]
fn the_codes_for_a_missing_wind_are_not_winds() {
    let wind = |data: &[u8]| {
        let product = report(&[("DIR", 1, 0o37, 1), ("SPD", 1, 5, 0)], data);
        (
            cells(&product, 0).remove(0),
            marks(&product)[0].1.barb().is_some(),
        )
    };
    assert_eq!(wind(&[27, 188]), ("39 95 270 ".into(), false));
    assert_eq!(wind(&[186, 10]), ("39 95  10".into(), false));
    assert_eq!(wind(&[27, 150]), ("39 95 270 150".into(), true));
    // In two bytes, both numbers are true ones.
    assert_eq!(
        cells(
            &report(&[("DIR", 2, 0o37, 0), ("SPD", 2, 5, 0)], &hw(&[186, 188])),
            0
        ),
        ["39 95 186 188"]
    );
}

#[test]
fn a_byte_has_a_sign_where_its_element_can_be_negative() {
    let elements = [
        ("TMP", 1, 2, 0),
        ("PP", 1, 7, -1),
        ("DPT", 1, 1, 0),
        ("VIS", 1, 0o50, -1),
    ];
    assert_eq!(
        cells(&report(&elements, &[251, 244, 251, 244]), 0),
        ["39 95 -5 -1.2 251 24.4"]
    );
}

#[test]
fn any_byte_in_degrees_has_a_sign_but_a_depression() {
    let elements = [
        ("TMPS", 1, 2, 0),
        ("ZZ1", 1, 2, 0),
        ("WWC", 1, 4, 0),
        ("DPD", 1, 2, -1),
    ];
    assert_eq!(
        cells(&report(&elements, &[251, 251, 251, 251]), 0),
        ["39 95 -5 -5 -5 25.1"]
    );
}

#[test]
fn impossible_values_in_a_report_are_missing() {
    for (element, fill) in [
        (("TMP", 2, 2, -1), -9999),
        (("DPT", 2, 2, -1), 999),
        (("SPD", 2, 5, 0), 999),
        (("SPD", 2, 0o20, 0), -99),
        (("PPP", 2, 7, -1), 32_767),
    ] {
        let product = decoded(&product(&[
            description(&[LAT, LON, element]),
            block(3, 1, &hw(&[3900, 9500, fill])),
        ]));
        assert_eq!(cells(&product, 0), ["39 95 "]);
        assert_warns(&product, &format!("impossible values of {}", element.0));
    }
    assert_eq!(
        cells(&report(&[("PPP", 2, 7, -1)], &hw(&[9999])), 0),
        ["39 95 999.9"]
    );
}

#[test]
fn impossible_winds_are_not_drawn() {
    let barb = |direction: i32, speed: i32| block(5, 3, &hw(&[0, 500, 500, direction, speed, 0]));
    assert_eq!(marks(&clean(&chart(&[barb(360, 200)]))).len(), 1);
    for impossible in [
        barb(999, 50),
        barb(270, 999),
        barb(270, -9999),
        block(4, 7, &hw(&[0, 500, 500, 63 << 10 | 1])),
    ] {
        let product = decoded(&chart(&[impossible]));
        assert!(marks(&product).is_empty());
        assert_warns(&product, "impossible direction or speed");
    }
}

#[test]
fn a_station_number_may_be_characters() {
    for (sizes, data) in [([2, 3], &b"72202 "[..]), ([1, 2], &[72, 0, 202, 0])] {
        let product = report(
            &[("BLK", sizes[0], 0o23, 0), ("STN", sizes[1], 0o23, 0)],
            data,
        );
        assert_eq!(marks(&product)[0].1.shown_text(), "72202");
    }
}

/// A 3/22 block of one element, one byte long.
fn one_byte_sections(mnemonic: &[u8; 4], mantissa: u8, sections: i32) -> Vec<u8> {
    block(
        3,
        0o22,
        &[
            &hw(&[1, 1, sections])[..],
            mnemonic,
            &hw(&[4, 1, 1]),
            &[0, 0o20, mantissa, 0, 0, 0],
        ]
        .concat(),
    )
}

#[test]
fn option_2_has_unsigned_codes_and_counts_its_sections() {
    let read =
        |description: Vec<u8>, data: &[u8]| decoded(&product(&[description, block(3, 1, data)]));
    assert_eq!(
        cells(&read(one_byte_sections(b"BC  ", 0, 2), &[162, 168]), 0),
        ["162", "168"]
    );
    // The fourth byte only fills the block.
    assert_eq!(
        cells(&read(one_byte_sections(b"HGT ", 1, 3), &[7, 8, 0xF7]), 0),
        ["7", "8", "-9"]
    );
    assert_warns(
        &read(one_byte_sections(b"HGT ", 1, 5), &[7, 8]),
        "only 2 of 5 reports",
    );
}

#[test]
fn a_point_slope_vector_ends_on_a_whole_pixel() {
    let end = |length: i32, slope: i32| {
        points(
            lines(&decoded(&chart(&[block(
                4,
                6,
                &hw(&[10, 10, length, slope << 4 | 1]),
            )])))[0],
        )[0][1]
    };
    assert_eq!(
        [end(100, 4095), end(30, 1365)],
        [(110.0, 110.0), (40.0, 20.0)]
    );
    assert_warns(
        &decoded(&chart(&[block(4, 6, &hw(&[10, 10, 40, 8]))])),
        "octant is past 7",
    );
}

#[test]
fn coded_vectors_warn_of_too_few_steps_or_too_many() {
    let pen = |count: i32| {
        decoded(&chart(&[block(
            4,
            3,
            &hw(&[10, 10, count, 0o12273, 0o12273]),
        )]))
    };
    assert_eq!(pen(10).warnings.len(), 1);
    assert_warns(&pen(11), "10 of its 11 steps");
    let mut exceptions = decoded(&chart(&[block(4, 4, &hw(&[10, 10, 0xFF10, 20, 0x8000]))]));
    assert_warns(&exceptions, "16 of its 20 steps");
    exceptions = decoded(&chart(&[block(4, 4, &hw(&[10, 10, 0xFF10, 3, 0x8000]))]));
    assert_eq!(
        points(lines(&exceptions)[0]),
        [[(10.0, 10.0), (9.0, 11.0), (8.0, 12.0), (7.0, 13.0)]]
    );
}

/// Blocks 6/40 and 6/42, for pixels of 100 K and ten more for each level.
fn polar_image(corners: [i32; 4], data_blocks: &[Vec<u8>]) -> Product {
    let definition = [
        ints(&corners),
        b"WX1234OLS  \x01".to_vec(),
        hw(&[150, 1, 0]),
        ints(&[0, 2_750_551]),
        hw(&[0]),
    ];
    let description = [b"TMP \0\x01\x01\x01".to_vec(), hw(&[100]), vec![0; 52]];
    let blocks = [
        block(6, 0o40, &definition.concat()),
        block(6, 0o42, &description.concat()),
        data_blocks.concat(),
    ];
    decoded(&product(&blocks))
}

fn pixels(row: i32, column: i32, line_pixels: i32, levels: &[u8]) -> Vec<u8> {
    block(6, 1, &[&hw(&[row, column, line_pixels]), levels].concat())
}

#[test]
fn the_data_tell_whether_an_images_last_pixel_and_line_count() {
    let wanted = [
        [110.0, 120.0, 130.0, 140.0].map(Some),
        [150.0, 160.0, 170.0, 180.0].map(Some),
    ];
    for corners in [[10, 20, 13, 21], [10, 20, 14, 22]] {
        for line_pixels in [4, -1] {
            let product = polar_image(
                corners,
                &[pixels(-1, -1, line_pixels, &[1, 2, 3, 4, 5, 6, 7, 8])],
            );
            assert_eq!(
                (values(&product, 0), product.warnings.len()),
                (wanted.map(Vec::from).into(), 1),
                "{corners:?}"
            );
        }
    }
}

#[test]
fn pixels_may_come_in_any_order_and_those_that_never_come_are_no_values() {
    let second_row = pixels(1, 0, 2, &[3, 4]);
    let whole = polar_image(
        [0, 0, 2, 2],
        &[second_row.clone(), pixels(0, 0, 2, &[1, 2])],
    );
    assert_eq!(
        (values(&whole, 0).concat(), whole.warnings.len()),
        ([110.0, 120.0, 130.0, 140.0].map(Some).into(), 1)
    );
    let part = polar_image([0, 0, 2, 2], &[second_row]);
    assert_warns(&part, "never sent");
    assert_eq!(
        values(&part, 0).concat(),
        [None, None, Some(130.0), Some(140.0)]
    );
}
