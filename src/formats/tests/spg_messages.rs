//! The radar messages that are not products, and the products that are only text.

use std::io::Write;

use super::spg::{component, floats, generic, ints, list, parameters, string};
use super::*;
use crate::formats::samples::{halfwords, radar};

/// A message header, then `body`.
fn message(code: i32, body: &[u8]) -> Vec<u8> {
    let code_and_date = halfwords(&[code, 20_210]);
    let time_and_length = ints(&[3600, 18 + body.len() as i32]);
    let source_destination_blocks = halfwords(&[3000, 1, 2]);
    [
        code_and_date,
        time_and_length,
        source_destination_blocks,
        body.to_vec(),
    ]
    .concat()
}

/// The first row of a message's table, with bars between its cells.
fn first_row(bytes: &[u8]) -> String {
    let product = clean(bytes);
    let row = &product.tables[0].rows[0];
    let cells: Vec<String> = row.cells.iter().map(ToString::to_string).collect();
    cells.join("|")
}

/// A general status message whose block has this length. `values` are halfwords by their numbers
/// in the ICD, and the rest are 0.
fn general_status(length_bytes: usize, values: &[(usize, i32)]) -> Vec<u8> {
    const FIRST_HALFWORD: usize = 10;
    let mut body = vec![-1, length_bytes as i32];
    body.resize(2 + length_bytes / 2, 0);
    for &(number, value) in values {
        body[number - FIRST_HALFWORD] = value;
    }
    message(2, &halfwords(&body))
}

#[test]
fn general_status_names_its_bits() {
    let values = [
        (12, 2),      // Mode of operation
        (13, 2),      // RDA operability
        (14, 80),     // Volume coverage pattern
        (15, 2),      // Number of elevation cuts
        (16, 5),      // First elevation
        (17, 10),     // Second elevation
        (36, 16),     // RDA status
        (37, 8 | 16), // RDA alarms
        (38, 4 | 8),  // Data transmission enabled
        (39, 2),      // Generator operability
        (40, 1),      // Generator alarms
        (41, 2),      // Generator status
        (43, -3),     // Reflectivity calibration correction
        (44, 1),      // Product availability
        (52, 130),    // Generator build version
    ];
    let product = clean(&general_status(82, &values));
    for (name, expected) in [
        ("RDA operability", "online"),
        ("RDA status", "operate"),
        ("RDA alarms", "transmitter, receiver"),
        ("Reflectivity calibration correction", "-0.75 dB"),
        ("Elevations", "0.5° 1°"),
    ] {
        assert_eq!(fact(&product, name), expected);
    }
}

#[test]
fn general_status_names_a_wideband_failure_and_its_supplemental_cuts() {
    let values = [(40, 4), (58, 0x81), (59, 0b1_0100), (60, 3 << 9 | 1)];
    let product = clean(&general_status(178, &values));
    for (name, expected) in [
        ("Generator alarms", "wideband failure"),
        ("Scan options", "AVSET, MRLE"),
        ("Supplemental scans", "MRLE with 3 cuts"),
        ("Supplemental cut numbers", "3, 5, 17"),
    ] {
        assert_eq!(fact(&product, name), expected);
    }
}

#[test]
fn requests_and_cancellations_list_their_products() {
    let request = halfwords(&[
        -1, 32, 180, 0x8000, 7, -1, 1, 0, -1, -2, 0, 0, 0x6003, 0, 0, 0,
    ]);
    for code in [0, 13] {
        let row = first_row(&message(code, &request));
        assert!(
            row.starts_with("180 (Base reflectivity)|high|7|continuous|1|"),
            "{row}"
        );
        assert!(
            row.contains("latest available|0|0|the lowest 3 cuts"),
            "{row}"
        );
    }
}

#[test]
fn a_response_counts_its_error_bits_from_the_top() {
    let response = halfwords(&[-1, 26, 0x2800, 0, 7, 182, 5, 20_210, 0, 60, 0, 0, 0, 0, 0]);
    let product = clean(&message(3, &response));
    assert_eq!(
        fact(&product, "Error"),
        "product not generated, narrowband loadshed"
    );
}

#[test]
fn alert_parameters_are_a_table() {
    let alerts = message(6, &halfwords(&[-1, 20, 1, 2, 6, 15, 25, 35, 45, 55, 65, 0]));
    assert_eq!(first_row(&alerts), "grid|2|6|15|25|35|45|55|65|none");
}

#[test]
fn a_product_list_is_a_table() {
    let products = message(8, &halfwords(&[-1, 18, 1, 0, 182, 15, 0, 0, 0, 0, 2]));
    assert_eq!(
        first_row(&products),
        "182 (Base velocity)|1.5°|0|0|0|0|every 2 volume scans"
    );
}

#[test]
fn a_bias_table_has_its_rows_and_times() {
    let body = [
        halfwords(&[-1, 1, 0, 60]),
        b"OUN TLX ".to_vec(),
        halfwords(&[2025, 5, 1, 21, 0, 0]),
        halfwords(&[2025, 5, 1, 21, 26, 30]),
        halfwords(&[1]),
        ints(&[0, 12_500, 4000, 5000, 800]),
    ];
    let bias = message(15, &body.concat());
    assert_eq!(first_row(&bias), "1|12.5|4|5|0.8");
    assert_eq!(
        fact(&clean(&bias), "Generation time"),
        "2025-05-01 21:26:30 UTC"
    );
}

/// A grid component of two by two floats.
fn grid_component(
    grid_type: i32,
    place: &[(&str, &str)],
    attributes: &str,
    values: [f32; 4],
) -> Vec<u8> {
    let dimensions = list(&[ints(&[2]), ints(&[2])]);
    let array = [string(attributes), ints(&[4]), floats(&values)].concat();
    component(
        2,
        &[dimensions, ints(&[grid_type]), parameters(place), array],
    )
}

fn external_data(compression: i32, unpacked_size: usize, data: Vec<u8>) -> Vec<u8> {
    let header = halfwords(&[-1, 4, 0, compression]);
    message(5, &[header, ints(&[unpacked_size as i32]), data].concat())
}

#[test]
fn external_data_read_the_same_however_they_are_packed() {
    let place = [
        ("lat_origin", "value = 30"),
        ("lon_origin", "value = -100"),
        ("lat_step", "value = 2"),
        ("lon_step", "value = 2"),
    ];
    let attributes = "name = Temperature; type = float; unit = K";
    let grid = grid_component(3, &place, attributes, [280.0, 281.0, 270.0, 271.5]);
    let plain = generic(29, &[grid]);
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    bzip2.write_all(&plain).unwrap();
    let mut zlib = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    zlib.write_all(&plain).unwrap();

    for (compression, data) in [
        (0, plain.clone()),
        (1, bzip2.finish().unwrap()),
        (2, zlib.finish().unwrap()),
    ] {
        let product = decoded(&external_data(compression, plain.len(), data));
        assert_eq!(value_at(&product, 30.0, -100.0), Some(280.0));
        assert_eq!(value_at(&product, 32.0, -98.0), Some(271.5));
        assert_warns(&product, "likeliest reading");
    }
}

#[test]
fn external_data_have_five_spare_words_or_seven() {
    let temperatures = [270.0, 271.0, 272.0, 273.0];
    for spares in [5, 7] {
        for facts in [vec![], vec![("model", "value = test")]] {
            let data = [
                string("Name"),
                string(""),
                ints(&[5, 7, 0]),
                vec![0; 4 * spares],
                parameters(&facts),
                list(&[grid_component(
                    1,
                    &[],
                    "type = float; unit = K",
                    temperatures,
                )]),
            ]
            .concat();
            let packet = [halfwords(&[29, 0]), ints(&[data.len() as i32]), data].concat();
            let product = decoded(&external_data(0, 0, packet));
            let expected = temperatures.map(|kelvin| Some(f64::from(kelvin)));
            assert_eq!(values(&product, 0).concat(), expected, "{spares} spares");
        }
    }
}

#[test]
fn stand_alone_text_keeps_its_pages() {
    let body = [
        halfwords(&[-1, 2, 6]),
        b"FIRST ".to_vec(),
        halfwords(&[-1, 6]),
        b"SECOND".to_vec(),
        halfwords(&[-1]),
    ]
    .concat();
    for code in [75, 100, 101, 102, 103, 104, 107, 108, 109] {
        let product = clean(&radar::message(code, &[], &body));
        let pages: Vec<&str> = product
            .pages
            .iter()
            .map(|page| page.text.as_str())
            .collect();
        assert_eq!(pages, ["FIRST", "SECOND"]);
    }
}
