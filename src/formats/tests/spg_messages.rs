use std::io::Write;

use super::spg::{floats, generic, ints, parameters, string};
use super::*;
use crate::formats::samples::halfwords as hw;

fn message(code: i32, body: &[u8]) -> Vec<u8> {
    [
        hw(&[code, 20_210]),
        ints(&[3600, 18 + body.len() as i32]),
        hw(&[3000, 1, 2]),
        body.to_vec(),
    ]
    .concat()
}

fn table_text(bytes: &[u8]) -> String {
    clean(bytes).tables[0].rows[0]
        .cells
        .iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join("|")
}

#[test]
fn general_status_puts_its_bits_into_words() {
    let mut body = vec![-1, 82, 2, 2, 80, 2, 5, 10];
    body.resize(26, 0);
    body.extend([
        16,
        8 | 16,
        4 | 8,
        2,
        1,
        2,
        0,
        -3,
        1,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        130,
    ]);
    let product = clean(&message(2, &hw(&body)));
    let said = [
        "RDA operability",
        "RDA status",
        "RDA alarms",
        "Reflectivity calibration correction",
        "Elevations",
    ]
    .map(|name| fact(&product, name));
    assert_eq!(
        said,
        [
            "online",
            "operate",
            "transmitter, receiver",
            "-0.75 dB",
            "0.5° 1°"
        ]
    );
}

#[test]
fn requests_and_cancellations_list_their_products() {
    let request = hw(&[
        -1, 32, 180, 0x8000, 7, -1, 1, 0, -1, -2, 0, 0, 0x6003, 0, 0, 0,
    ]);
    for code in [0, 13] {
        let row = table_text(&message(code, &request));
        assert!(
            row.starts_with("180 (Base reflectivity)|high|7|continuous|1|")
                && row.contains("latest available|0|0|the lowest 3 cuts"),
            "{row}"
        );
    }
}

#[test]
fn a_response_counts_its_error_bits_from_the_top() {
    let product = clean(&message(
        3,
        &hw(&[-1, 26, 0x2800, 0, 7, 182, 5, 20_210, 0, 60, 0, 0, 0, 0, 0]),
    ));
    assert_eq!(
        fact(&product, "Error"),
        "product not generated, narrowband loadshed"
    );
}

#[test]
fn alert_parameters_product_lists_and_bias_tables() {
    assert_eq!(
        table_text(&message(
            6,
            &hw(&[-1, 20, 1, 2, 6, 15, 25, 35, 45, 55, 65, 0])
        )),
        "grid|2|6|15|25|35|45|55|65|none"
    );
    assert_eq!(
        table_text(&message(8, &hw(&[-1, 18, 1, 0, 182, 15, 0, 0, 0, 0, 2]))),
        "182 (Base velocity)|1.5°|0|0|0|0|every 2 volume scans"
    );
    let times = hw(&[2025, 5, 1, 21, 0, 0, 2025, 5, 1, 21, 26, 30, 1]);
    let bias = message(
        15,
        &[
            hw(&[-1, 1, 0, 60]),
            b"OUN TLX ".to_vec(),
            times,
            ints(&[0, 12_500, 4000, 5000, 800]),
        ]
        .concat(),
    );
    assert_eq!(table_text(&bias), "1|12.5|4|5|0.8");
    assert_eq!(
        fact(&clean(&bias), "Generation time"),
        "2025-05-01 21:26:30 UTC"
    );
}

#[test]
fn external_data_read_the_same_however_they_are_packed() {
    let place = [
        ("lat_origin", "value = 30"),
        ("lon_origin", "value = -100"),
        ("lat_step", "value = 2"),
        ("lon_step", "value = 2"),
    ];
    let values = [
        string("name = Temperature; type = float; unit = K"),
        ints(&[4]),
        floats(&[280.0, 281.0, 270.0, 271.5]),
    ]
    .concat();
    let plain = generic(
        29,
        &[[ints(&[1, 2, 2, 2, 2, 2, 3]), parameters(&place), values].concat()],
    );
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    let mut zlib = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    bzip2.write_all(&plain).and(zlib.write_all(&plain)).unwrap();
    for (kind, data) in [
        (0, plain.clone()),
        (1, bzip2.finish().unwrap()),
        (2, zlib.finish().unwrap()),
    ] {
        let product = decoded(&message(
            5,
            &[hw(&[-1, 4, 0, kind]), ints(&[plain.len() as i32]), data].concat(),
        ));
        assert_eq!(
            (
                value_at(&product, 30.0, -100.0),
                value_at(&product, 32.0, -98.0)
            ),
            (Some(280.0), Some(271.5))
        );
        assert_warns(&product, "likeliest reading");
    }
}

#[test]
fn stand_alone_text_keeps_its_pages() {
    let pages = [
        hw(&[-1, 2, 6]),
        b"FIRST ".to_vec(),
        hw(&[-1, 6]),
        b"SECOND".to_vec(),
        hw(&[-1]),
    ]
    .concat();
    for code in [75, 100, 101, 102, 103, 104, 107, 108, 109] {
        let product = clean(&crate::formats::samples::radar::message(code, &[], &pages));
        assert_eq!(
            product
                .pages
                .iter()
                .map(|page| page.text.as_str())
                .collect::<Vec<_>>(),
            ["FIRST", "SECOND"]
        );
    }
}

#[test]
fn general_status_names_a_wideband_failure_and_its_supplemental_cuts() {
    // From halfword 10.
    let mut body = vec![0; 91];
    for (number, value) in [
        (10, -1),
        (11, 178),
        (40, 4),
        (58, 0x81),
        (59, 0b1_0100),
        (60, 3 << 9 | 1),
    ] {
        body[number - 10] = value;
    }
    let product = clean(&message(2, &hw(&body)));
    let said = [
        "Generator alarms",
        "Scan options",
        "Supplemental scans",
        "Supplemental cut numbers",
    ];
    assert_eq!(
        said.map(|name| fact(&product, name)),
        [
            "wideband failure",
            "AVSET, MRLE",
            "MRLE with 3 cuts",
            "3, 5, 17"
        ]
    );
}

#[test]
fn external_data_have_five_spare_words_or_seven() {
    let grid = [
        ints(&[1, 2, 2, 2, 2, 2, 1]),
        parameters(&[]),
        string("type = float; unit = K"),
        ints(&[4]),
        floats(&[270.0, 271.0, 272.0, 273.0]),
    ];
    for spares in [5, 7] {
        for facts in [&[][..], &[("model", "value = test")]] {
            let description = [
                string("Name"),
                string(""),
                ints(&[5, 7, 0]),
                vec![0; 4 * spares],
            ]
            .concat();
            let data = [description, parameters(facts), ints(&[1, 1]), grid.concat()].concat();
            let packet = [hw(&[29, 0]), ints(&[data.len() as i32]), data].concat();
            let product = decoded(&message(5, &[hw(&[-1, 4, 0, 0, 0, 0]), packet].concat()));
            assert_eq!(
                values(&product, 0).concat(),
                [270.0, 271.0, 272.0, 273.0].map(Some),
                "{spares} spares"
            );
        }
    }
}
