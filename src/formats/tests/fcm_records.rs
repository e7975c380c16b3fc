//! FCM station records, coded vectors and satellite images, with cases taken from the standard's
//! text alone.

use super::fcm_drawing::builders::{
    CELSIUS, DIRECTION_DEGREES, Element, HECTOPASCALS, KELVIN, KILOMETRES, KNOTS,
    METRES_PER_SECOND, NO_UNIT, POSITION_DEGREES, chart, description, element, halfword_block,
    raster_data,
};
use super::spg::ints;
use super::{assert_warns, cells, clean, decoded, lines, marks, points, values};
use crate::formats::samples::chart::{block, product};
use crate::formats::samples::halfwords;
use crate::scene::{Mark, Product};

/// One report from 39°N 95°W. Its row begins with "39 95", and `data` gives the later elements.
fn report(elements: &[Element], data: &[u8]) -> Vec<u8> {
    let mut all_elements = vec![
        element("LAT", 2, POSITION_DEGREES, -2),
        element("LON", 2, POSITION_DEGREES, -2),
    ];
    all_elements.extend_from_slice(elements);
    let section = [halfwords(&[3900, 9500]), data.to_vec()].concat();
    product(&[description(&all_elements), block(3, 1, &section)])
}

fn first_mark(product: &Product) -> &Mark {
    let (_, mark) = marks(product)[0];
    mark
}

#[test]
fn the_codes_for_a_missing_wind_are_not_winds() {
    let in_one_byte = [
        element("DIR", 1, DIRECTION_DEGREES, 1),
        element("SPD", 1, KNOTS, 0),
    ];
    for (data, row, has_barb) in [
        ([27, 188], "39 95 270 ", false),
        ([186, 10], "39 95  10", false),
        ([27, 150], "39 95 270 150", true),
    ] {
        let product = clean(&report(&in_one_byte, &data));
        assert_eq!(cells(&product, 0)[0], row);
        assert_eq!(first_mark(&product).barb().is_some(), has_barb, "{row}");
    }

    // In two bytes, the same numbers are a real direction and speed.
    let in_two_bytes = [
        element("DIR", 2, DIRECTION_DEGREES, 0),
        element("SPD", 2, KNOTS, 0),
    ];
    let product = clean(&report(&in_two_bytes, &halfwords(&[186, 188])));
    assert_eq!(cells(&product, 0), ["39 95 186 188"]);
}

#[test]
fn a_byte_has_a_sign_where_its_element_can_be_negative() {
    let elements = [
        element("TMP", 1, CELSIUS, 0),
        element("PP", 1, HECTOPASCALS, -1),
        element("DPT", 1, KELVIN, 0),
        element("VIS", 1, KILOMETRES, -1),
    ];
    let product = clean(&report(&elements, &[251, 244, 251, 244]));
    assert_eq!(cells(&product, 0), ["39 95 -5 -1.2 251 24.4"]);
}

#[test]
fn any_byte_in_degrees_has_a_sign_but_a_depression() {
    let elements = [
        element("TMPS", 1, CELSIUS, 0),
        element("ZZ1", 1, CELSIUS, 0),
        element("WWC", 1, METRES_PER_SECOND, 0),
        element("DPD", 1, CELSIUS, -1),
    ];
    let product = clean(&report(&elements, &[251, 251, 251, 251]));
    assert_eq!(cells(&product, 0), ["39 95 -5 -5 -5 25.1"]);
}

#[test]
fn impossible_values_in_a_report_are_missing() {
    let pressure = element("PPP", 2, HECTOPASCALS, -1);
    for (element, fill_value) in [
        (element("TMP", 2, CELSIUS, -1), -9999),
        (element("DPT", 2, CELSIUS, -1), 999),
        (element("SPD", 2, KNOTS, 0), 999),
        (element("SPD", 2, NO_UNIT, 0), -99),
        (pressure, 32_767),
    ] {
        let product = decoded(&report(&[element], &halfwords(&[fill_value])));
        assert_eq!(cells(&product, 0), ["39 95 "]);
        assert_warns(
            &product,
            &format!("impossible values of {}", element.mnemonic),
        );
    }
    // This looks like a fill value, but is an ordinary pressure.
    let product = clean(&report(&[pressure], &halfwords(&[9999])));
    assert_eq!(cells(&product, 0), ["39 95 999.9"]);
}

#[test]
fn impossible_winds_are_not_drawn() {
    let barb = |direction_deg: i32, speed_kt: i32| {
        halfword_block(5, 3, &[0, 500, 500, direction_deg, speed_kt, 0])
    };
    assert_eq!(marks(&clean(&chart(&[barb(360, 200)]))).len(), 1);

    let barb_vector_from_630_degrees = halfword_block(4, 7, &[0, 500, 500, (63 << 10) | 1]);
    for impossible in [
        barb(999, 50),
        barb(270, 999),
        barb(270, -9999),
        barb_vector_from_630_degrees,
    ] {
        let product = decoded(&chart(&[impossible]));
        assert!(marks(&product).is_empty());
        assert_warns(&product, "impossible direction or speed");
    }
}

#[test]
fn a_station_number_may_be_characters() {
    let station_id = |block_bytes: u8, number_bytes: u8, data: &[u8]| {
        let dimensionless = 0o23;
        let elements = [
            element("BLK", block_bytes, dimensionless, 0),
            element("STN", number_bytes, dimensionless, 0),
        ];
        first_mark(&clean(&report(&elements, data))).shown_text()
    };
    assert_eq!(station_id(2, 3, b"72202 "), "72202");
    assert_eq!(station_id(1, 2, &[72, 0, 202, 0]), "72202");
}

/// A 3/22 block of one element that is one byte long, and a data block. A mantissa of 0 marks a
/// code.
fn one_byte_sections(
    mnemonic: &[u8; 4],
    mantissa: u8,
    stated_sections: i32,
    data: &[u8],
) -> Product {
    let description = [
        halfwords(&[1, 1, stated_sections]),
        mnemonic.to_vec(),
        halfwords(&[4, 1, 1]),
        vec![0, NO_UNIT, mantissa, 0, 0, 0],
    ];
    decoded(&product(&[
        block(3, 0o22, &description.concat()),
        block(3, 1, data),
    ]))
}

#[test]
fn option_2_has_unsigned_codes_and_counts_its_sections() {
    let codes = one_byte_sections(b"BC  ", 0, 2, &[162, 168]);
    assert_eq!(cells(&codes, 0), ["162", "168"]);

    // The block has a fourth byte, which is only fill.
    let numbers = one_byte_sections(b"HGT ", 1, 3, &[7, 8, 0xF7]);
    assert_eq!(cells(&numbers, 0), ["7", "8", "-9"]);

    let too_few = one_byte_sections(b"HGT ", 1, 5, &[7, 8]);
    assert_warns(&too_few, "only 2 of 5 reports");
}

/// A chart with one vector block.
fn decode_vectors(submode: u8, numbers: &[i32]) -> Product {
    decoded(&chart(&[halfword_block(4, submode, numbers)]))
}

#[test]
fn a_point_slope_vector_ends_on_a_whole_pixel() {
    let end_in_octant_1 = |length: i32, slope: i32| {
        let product = decode_vectors(6, &[10, 10, length, (slope << 4) | 1]);
        points(lines(&product)[0])[0][1]
    };
    assert_eq!(end_in_octant_1(100, 4095), (110.0, 110.0));
    assert_eq!(end_in_octant_1(30, 1365), (40.0, 20.0));
    assert_warns(&decode_vectors(6, &[10, 10, 40, 8]), "octant is past 7");
}

#[test]
fn coded_vectors_warn_of_too_few_steps_or_too_many() {
    let ten_pen_commands = |count: i32| decode_vectors(3, &[10, 10, count, 0o12273, 0o12273]);
    // The one warning is that the directions are a guess.
    assert_eq!(ten_pen_commands(10).warnings.len(), 1);
    assert_warns(&ten_pen_commands(11), "10 of its 11 steps");

    // The line starts upwards in steps of 1, and only its first bit is set.
    let sixteen_exception_bits = |count: i32| decode_vectors(4, &[10, 10, 0xFF10, count, 0x8000]);
    assert_warns(&sixteen_exception_bits(20), "16 of its 20 steps");
    let three_steps = sixteen_exception_bits(3);
    assert_eq!(
        points(lines(&three_steps)[0]),
        [[(10.0, 10.0), (9.0, 11.0), (8.0, 12.0), (7.0, 13.0)]]
    );
}

/// Blocks 6/40 and 6/42, for pixels of 100 K and ten more for each level. `edges` are the start
/// pixel and line and the stop pixel and line. The image always warns that it cannot be located.
fn polar_image(edges: [i32; 4], data_blocks: &[Vec<u8>]) -> Product {
    let definition = [
        ints(&edges),
        b"WX1234OLS  \x01".to_vec(),
        halfwords(&[150, 1, 0]),
        ints(&[0, 2_750_551]),
        halfwords(&[0]),
    ];
    let orbit = vec![0; 52];
    let description = [
        b"TMP ".to_vec(),
        vec![0, KELVIN, 1, 1],
        halfwords(&[100]),
        orbit,
    ];
    decoded(&product(&[
        block(6, 0o40, &definition.concat()),
        block(6, 0o42, &description.concat()),
        data_blocks.concat(),
    ]))
}

#[test]
fn the_data_tell_whether_an_images_last_pixel_and_line_count() {
    let expected = [
        [110.0, 120.0, 130.0, 140.0].map(Some),
        [150.0, 160.0, 170.0, 180.0].map(Some),
    ];
    let inclusive = [10, 20, 13, 21];
    let exclusive = [10, 20, 14, 22];
    for edges in [inclusive, exclusive] {
        for line_length in [4, -1] {
            let data = raster_data(-1, -1, line_length, &[1, 2, 3, 4, 5, 6, 7, 8]);
            let product = polar_image(edges, &[data]);
            assert_eq!(values(&product, 0), expected, "{edges:?}");
            assert_eq!(product.warnings.len(), 1, "{edges:?}");
        }
    }
}

#[test]
fn pixels_may_come_in_any_order_and_those_that_never_come_are_no_values() {
    let first_row = raster_data(0, 0, 2, &[1, 2]);
    let second_row = raster_data(1, 0, 2, &[3, 4]);

    let whole = polar_image([0, 0, 2, 2], &[second_row.clone(), first_row]);
    assert_eq!(
        values(&whole, 0).concat(),
        [110.0, 120.0, 130.0, 140.0].map(Some)
    );
    assert_eq!(whole.warnings.len(), 1);

    let part = polar_image([0, 0, 2, 2], &[second_row]);
    assert_warns(&part, "never sent");
    assert_eq!(
        values(&part, 0).concat(),
        [None, None, Some(130.0), Some(140.0)]
    );
}
