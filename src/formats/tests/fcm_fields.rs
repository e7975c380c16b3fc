//! The values of FCM stations, rasters and grids.

use kurbo::Point;

use super::fcm_drawing::builders::{
    CELSIUS, DIRECTION_DEGREES, GEOPOTENTIAL_METRES, GridDefinition, HECTOPASCALS, KELVIN, KNOTS,
    METRES, NO_UNIT, description, element, halfword_block, raster_data, satellite_definition,
};
use super::spg::{floats, ints};
use super::{assert_at, assert_warns, cells, clean, decoded, marks, value_at, values};
use crate::export::tidy;
use crate::formats::samples::chart::{block, product};
use crate::formats::samples::halfwords;
use crate::scene::MarkKind;
use crate::scene::units::DisplayUnits;

/// The data type of an infrared image in block 6/20.
const INFRARED: i32 = 1;

#[test]
fn appendix_f_example_4_is_a_sounding() {
    let blank_call_letters = b"    ".to_vec();
    let station = [blank_call_letters, halfwords(&[72, 202, 2575, 8038])];
    let elements = [
        element("PRS", 2, HECTOPASCALS, 0),
        element("GPH", 2, GEOPOTENTIAL_METRES, 1),
        element("TMP", 2, CELSIUS, -1),
        element("DPD", 2, CELSIUS, -1),
        element("SPD", 1, KNOTS, 0),
        element("DIR", 1, DIRECTION_DEGREES, 1),
    ];
    let levels = [
        [980, 0, 215, 25, (8 << 8) | 27],
        [900, 80, 182, 50, (15 << 8) | 30],
    ];
    let product = clean(&product(&[
        block(3, 0o20, &station.concat()),
        description(&elements),
        halfword_block(3, 1, &levels.concat()),
    ]));
    assert_eq!(
        cells(&product, 0),
        ["72202 980 0 21.5 2.5 8 270", "72202 900 800 18.2 5 15 300"]
    );

    let dew_point_line = &product.plots[0].lines[1];
    let dew_points: Vec<[f64; 2]> = dew_point_line
        .points
        .iter()
        .map(|point| point.map(tidy))
        .collect();
    assert_eq!(dew_points, [[19.0, 980.0], [13.2, 900.0]]);

    let (node, mark) = marks(&product)[0];
    assert_at(node.positions()[0][0], 25.75, -80.38, 1e-9);
    let MarkKind::Station(model) = &mark.kind else {
        panic!("the mark is not a station");
    };
    assert_eq!(model.upper_left, "22");
    assert_eq!(model.lower_left, "19");
}

/// An element of block 3/22 whose additive constant is 10. `scaling` is its representation, units
/// code, mantissa and exponent.
fn option_2_element(mnemonic: &[u8; 4], start_byte: i32, bytes: i32, scaling: [u8; 4]) -> Vec<u8> {
    [
        mnemonic.to_vec(),
        halfwords(&[start_byte, bytes, bytes]),
        scaling.to_vec(),
        halfwords(&[10]),
    ]
    .concat()
}

#[test]
fn option_2_has_four_representations() {
    // Four elements in one section of 12 bytes.
    let description = [
        halfwords(&[4, 12, 1]),
        option_2_element(b"TMP ", 4, 2, [0, CELSIUS, 1, 0xFF]),
        option_2_element(b"PRS ", 6, 4, [1, HECTOPASCALS, 1, 0]),
        option_2_element(b"CAL ", 10, 4, [2, NO_UNIT, 0, 0]),
        option_2_element(b"SPD ", 14, 2, [3, KNOTS, 1, 2]),
    ];
    let section = [
        halfwords(&[-55]),
        floats(&[840.5]),
        b"KOKC".to_vec(),
        halfwords(&[3]),
    ];
    let product = decoded(&product(&[
        block(3, 0o22, &description.concat()),
        block(3, 1, &section.concat()),
    ]));
    assert_eq!(cells(&product, 0), ["4.5 850.5 KOKC 22"]);
    assert_warns(&product, "give no position");
}

#[test]
fn sequences_nest() {
    // Twice over: description 1 once, then description 2 twice.
    let sequence = [0, 2, b'{', 1, 0, 2, b'{', 2, 0, 2, b'}', 2, b'}', 1];
    let mut blocks = vec![
        block(3, 0o23, &sequence),
        description(&[element("HR", 2, NO_UNIT, 0)]),
        description(&[element("TMP", 2, CELSIUS, 0)]),
    ];
    for value in 1..=6 {
        blocks.push(halfword_block(3, 1, &[value]));
    }
    let product = decoded(&product(&blocks));
    assert_eq!(cells(&product, 0), ["1", "4"]);
    assert_eq!(cells(&product, 1), ["2", "3", "5", "6"]);
}

/// The length of each run of equal values.
fn run_lengths(row: &[Option<f64>]) -> Vec<usize> {
    row.chunk_by(|a, b| a == b).map(|run| run.len()).collect()
}

#[test]
fn the_run_lengths_of_section_9_3() {
    let fax_in_nws_runs = block(6, 0o30, &[0, 0o63, 1, 128]);
    let first_line = [0b00_1010, 0b00_0101, 0b00_0001, 0b10_0101, 0b11_0000];
    let last_line = [0b00_0111, 0b01_0011, 0b01_1100, 0b11_0000, 0b11_1111];
    let data = raster_data(-1, -1, -1, &[first_line, last_line].concat());
    let rows = values(&decoded(&product(&[fax_in_nws_runs, data])), 0);
    assert_eq!(rows.len(), 2);
    assert_eq!(run_lengths(&rows[0]), [1384, 1, 1, 1, 341]);
    assert_eq!(run_lengths(&rows[1]), [28, 780, 920]);
}

#[test]
fn pixels_unpack_by_the_width_block_and_the_scan_code() {
    let bottom_up_by_width_block = block(6, 0o30, &[0, 0, 2, 2]);
    let three_bits_in_four = block(1, 5, &[0x84, 3, 6, 1]);
    let product = decoded(&product(&[
        bottom_up_by_width_block,
        three_bits_in_four,
        raster_data(0, 0, 4, &[0x12, 0x3F, 0x56, 0x70]),
    ]));
    assert_eq!(
        values(&product, 0),
        [
            [1.0, 2.0, 3.0, 7.0].map(Some),
            [5.0, 6.0, 7.0, 0.0].map(Some)
        ]
    );
    let field = product.fields().next().unwrap();
    assert_eq!(field.cell_centre(0, 0), Point::new(0.5, 0.5));
}

#[test]
fn pixels_that_are_jumped_over_are_not_made_up_silently() {
    let starting_at_row = |row: i32| decoded(&product(&[raster_data(row, 0, 15_000, &[0, 7])]));
    assert_warns(&starting_at_row(2), "never sent");
    assert_warns(&starting_at_row(15_000), "far beyond the pixels");
}

#[test]
fn a_satellite_image_is_centred_where_its_definition_says() {
    let product = decoded(&product(&[
        satellite_definition(INFRARED, 3, 3),
        raster_data(0, 0, 3, &[1, 2, 3, 4, 5, 6, 7, 8, 9]),
    ]));
    // A pixel of 20 nmi at latitude 60° covers 0.29° at latitude 40°.
    assert_eq!(value_at(&product, 40.0, -80.0), Some(5.0));
    assert_eq!(value_at(&product, 40.3, -80.0), Some(2.0));
    assert_eq!(value_at(&product, 39.7, -79.6), Some(9.0));
}

#[test]
fn a_later_definition_does_not_reshape_the_pixels_before_it() {
    let definition = |columns: i32, rows: i32| satellite_definition(INFRARED, columns, rows);
    let pixels = |levels: &[u8]| raster_data(0, 0, 0, levels);
    let square = [[1.0, 2.0].map(Some), [3.0, 4.0].map(Some)];
    let after_square = |later_blocks: &[Vec<u8>]| {
        let mut blocks = vec![definition(2, 2), pixels(&[1, 2, 3, 4])];
        blocks.extend_from_slice(later_blocks);
        decoded(&product(&blocks))
    };

    let wider = after_square(&[definition(4, 1), pixels(&[5, 6, 7, 8])]);
    assert_eq!(values(&wider, 0), square);
    assert_eq!(values(&wider, 1), [[5.0, 6.0, 7.0, 8.0].map(Some)]);

    let same_size = after_square(&[definition(2, 2), pixels(&[5; 4])]);
    assert_eq!(values(&same_size, 1), [[Some(5.0); 2]; 2]);

    let empty = after_square(&[definition(0, 0)]);
    assert_eq!(values(&empty, 0), square);

    let in_strips = decoded(&product(&[
        definition(2, 2),
        pixels(&[1, 2]),
        definition(2, 2),
        pixels(&[3, 4]),
    ]));
    assert_eq!(values(&in_strips, 0), square);
}

/// An image of three by three pixels, from the sensor's pixel 99 and line 199. Its levels, 101 to
/// 109, are half kelvins above 180 K. `submode` is that of its description, 6/41 or 6/42.
fn described_image(submode: u8, navigation: Vec<u8>) -> Vec<u8> {
    let channel = vec![2];
    let definition = [
        halfwords(&[99, 199, 102, 202]),
        b"GOES-7VISSR".to_vec(),
        channel,
        halfwords(&[5000, 1, 0, 0, 0, 0, 0, 0]),
    ];
    let description = [
        b"TBB ".to_vec(),
        vec![0, KELVIN, 5, 0xFF],
        halfwords(&[180]),
        navigation,
    ];
    let levels: Vec<u8> = (101..=109).collect();
    product(&[
        block(6, 0o40, &definition.concat()),
        block(6, submode, &description.concat()),
        raster_data(0, 0, 3, &levels),
    ])
}

#[test]
fn image_descriptions_scale_their_values() {
    // Over 75°W, with its subpoint on line 200 and pixel 100.
    let navigation = ints(&[-1_308_997, 0, 0, 0, 0, 0, 0, 0, 0, 200, 100, 6_610_000]);
    let geosynchronous = decoded(&described_image(0o41, navigation));
    assert_eq!(value_at(&geosynchronous, 0.0, -75.0), Some(232.5));
    assert_eq!(value_at(&geosynchronous, 0.8, -75.8), Some(230.5));
    assert_warns(&geosynchronous, "image navigation");

    let polar = decoded(&described_image(0o42, vec![0; 52]));
    assert_eq!(values(&polar, 0)[0][0], Some(230.5));
    assert!(!polar.is_on_earth());
    assert_warns(&polar, "scan angles");
}

/// Three by three points on the whole mesh, with the pole at the middle one. A band index is worth
/// 3 / 2.
fn grid_on_pole(units_code: u8) -> GridDefinition {
    GridDefinition {
        pi_set: 1,
        gi_set: 1,
        coordinate_flag: 1,
        units_code,
        scale_exponent: 1,
        multiplier: 3,
        side: 3,
        pole: [1, 1],
        meshes_to_equator: 31,
        reference_code: 2,
        ..GridDefinition::default()
    }
}

#[test]
fn second_differences_run_to_and_fro() {
    // The band indexes are sent as 10 12 15, 16 16 14, 10 10 11.
    let definition = GridDefinition {
        first_band_index: 10,
        first_difference: 2,
        ..grid_on_pole(METRES)
    };
    let differences = [1, -2, -1, -2, -2, 4, 1].map(|difference: i8| difference as u8);
    let product = decoded(&product(&[definition.block(), block(7, 1, &differences)]));
    let rows = [[15.0, 18.0, 22.5], [21.0, 24.0, 24.0], [15.0, 15.0, 16.5]];
    assert_eq!(values(&product, 0), rows.map(|row| row.map(Some)));

    // One mesh from the pole is about 86.3°N, and 80°W runs down the page.
    assert_eq!(value_at(&product, 90.0, 0.0), Some(24.0));
    assert_eq!(value_at(&product, 86.3, -80.0), Some(18.0));
    assert_eq!(value_at(&product, 86.3, -170.0), Some(21.0));
}

#[test]
fn appendix_f_example_5_is_an_unpacked_grid() {
    let product = decoded(&product(&[
        grid_on_pole(CELSIUS).block(),
        description(&[element("TMP", 2, CELSIUS, -1)]),
        halfword_block(3, 1, &[10, 20, 30, 40]),
        halfword_block(3, 1, &[-55, 60, 70, 80, 90]),
    ]));
    assert_eq!(value_at(&product, 90.0, 0.0), Some(-5.5));
    assert_eq!(product.fields().next().unwrap().unit(), "°C");
}

#[test]
fn a_dew_point_depression_converts_without_an_offset() {
    let product = decoded(&product(&[
        grid_on_pole(CELSIUS).block(),
        description(&[element("DPD", 2, CELSIUS, 0)]),
        halfword_block(3, 1, &[5; 9]),
    ]));
    let field = product.fields().next().unwrap();
    let fahrenheit = DisplayUnits {
        temperature: Some("°F".into()),
        ..DisplayUnits::default()
    };
    assert_eq!(field.describe(&field.reading(0, 0), &fahrenheit), "9 °F");
}
