//! Stations, rasters and grids.

use super::spg::{floats, ints};
use super::*;
use crate::formats::samples::chart::{block, product};
use crate::formats::samples::halfwords as hw;
use crate::scene::MarkKind;
use crate::scene::units::DisplayUnits;

/// A 3/21 block. Each element has a mnemonic, a size, a units code and a power of ten.
pub fn description(elements: &[(&str, u8, u8, i8)]) -> Vec<u8> {
    let (mut data, mut start) = (
        vec![
            elements.len() as u8,
            elements.iter().map(|element| element.1).sum(),
            0,
            1,
        ],
        4,
    );
    for &(mnemonic, size, units, power) in elements {
        data.extend(
            [
                format!("{mnemonic:4}").as_bytes(),
                &[start, size, 0, units, 1, power as u8, 0, 0],
            ]
            .concat(),
        );
        start += size;
    }
    block(3, 0o21, &data)
}

#[test]
fn appendix_f_example_4_is_a_sounding() {
    let levels = description(&[
        ("PRS", 2, 7, 0),
        ("GPH", 2, 0o13, 1),
        ("TMP", 2, 2, -1),
        ("DPD", 2, 2, -1),
        ("SPD", 1, 5, 0),
        ("DIR", 1, 0o37, 1),
    ]);
    let station = block(
        3,
        0o20,
        &[b"    ".to_vec(), hw(&[72, 202, 2575, 8038])].concat(),
    );
    let product = clean(&product(&[
        station,
        levels,
        block(
            3,
            1,
            &hw(&[980, 0, 215, 25, 8 << 8 | 27, 900, 80, 182, 50, 15 << 8 | 30]),
        ),
    ]));
    assert_eq!(
        cells(&product, 0),
        ["72202 980 0 21.5 2.5 8 270", "72202 900 800 18.2 5 15 300"]
    );
    assert_eq!(
        product.plots[0].lines[1]
            .points
            .iter()
            .map(|point| point.map(crate::export::tidy))
            .collect::<Vec<_>>(),
        [[19.0, 980.0], [13.2, 900.0]]
    );
    let (node, mark) = marks(&product)[0];
    assert_at(node.positions()[0][0], 25.75, -80.38, 1e-9);
    assert!(
        matches!(&mark.kind, MarkKind::Station(model) if (&*model.upper_left, &*model.lower_left) == ("22", "19"))
    );
}

#[test]
fn option_2_has_four_representations() {
    let element = |name: &[u8], start: i32, size: i32, tail: [u8; 4]| {
        [name, &hw(&[start, size, size]), &tail, &[0, 10]].concat()
    };
    let elements = [
        element(b"TMP ", 4, 2, [0, 2, 1, 0xFF]),
        element(b"PRS ", 6, 4, [1, 7, 1, 0]),
        element(b"CAL ", 10, 4, [2, 0o20, 0, 0]),
        element(b"SPD ", 14, 2, [3, 5, 1, 2]),
    ];
    let data = [hw(&[-55]), floats(&[840.5]), b"KOKC".to_vec(), hw(&[3])].concat();
    let product = decoded(&product(&[
        block(3, 0o22, &[hw(&[4, 12, 1]), elements.concat()].concat()),
        block(3, 1, &data),
    ]));
    assert_eq!(cells(&product, 0), ["4.5 850.5 KOKC 22"]);
    assert_warns(&product, "give no position");
}

#[test]
fn sequences_nest() {
    // Twice over: description 1 once, then description 2 twice.
    let sequence = block(
        3,
        0o23,
        &[0, 2, b'{', 1, 0, 2, b'{', 2, 0, 2, b'}', 2, b'}', 1],
    );
    let data = (1..=6).map(|number| block(3, 1, &hw(&[number])));
    let product = decoded(&product(
        &[
            vec![
                sequence,
                description(&[("HR", 2, 0o20, 0)]),
                description(&[("TMP", 2, 2, 0)]),
            ],
            data.collect(),
        ]
        .concat(),
    ));
    assert_eq!(
        (cells(&product, 0), cells(&product, 1).concat()),
        (vec!["1".into(), "4".into()], "2356".into())
    );
}

#[test]
fn the_run_lengths_of_section_9_3() {
    let lines = [
        0b00_1010, 0b00_0101, 0b00_0001, 0b10_0101, 0b11_0000, 0b00_0111, 0b01_0011, 0b01_1100,
        0b11_0000, 0b11_1111,
    ];
    let product = decoded(&product(&[
        block(6, 0o30, &[0, 0o63, 1, 128]),
        block(6, 1, &[hw(&[-1, -1, -1]), lines.to_vec()].concat()),
    ]));
    let runs = |row: &Vec<Option<f64>>| {
        row.chunk_by(|a, b| a == b)
            .map(<[_]>::len)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        values(&product, 0).iter().map(runs).collect::<Vec<_>>(),
        [vec![1384, 1, 1, 1, 341], vec![28, 780, 920]]
    );
}

#[test]
fn pixels_unpack_by_the_width_block_and_the_scan_code() {
    let blocks = [
        block(6, 0o30, &[0, 0, 2, 2]),
        block(1, 5, &[0x84, 3, 6, 1]),
        block(
            6,
            1,
            &[hw(&[0, 0, 4]), vec![0x12, 0x3F, 0x56, 0x70]].concat(),
        ),
    ];
    let product = decoded(&product(&blocks));
    assert_eq!(
        values(&product, 0),
        [
            [1.0, 2.0, 3.0, 7.0].map(Some),
            [5.0, 6.0, 7.0, 0.0].map(Some)
        ]
    );
    assert_eq!(
        product.fields().next().unwrap().cell_centre(0, 0),
        Point::new(0.5, 0.5)
    );
}

#[test]
fn pixels_that_are_jumped_over_are_not_made_up_silently() {
    let at_row = |row: i32| decoded(&product(&[block(6, 1, &hw(&[row, 0, 15_000, 7]))]));
    assert_warns(&at_row(2), "never sent");
    assert_warns(&at_row(15_000), "far beyond the pixels");
}

#[test]
fn a_satellite_image_is_centred_where_its_definition_says() {
    let definition = [
        &[40, 0],
        b"G8".as_slice(),
        &hw(&[8000, 200 << 8 | 1, 3, 3, 0, 0, 0, 4000, 8000]),
        &[0],
    ]
    .concat();
    let product = decoded(&product(&[
        block(6, 0o20, &definition),
        block(6, 1, &[hw(&[0, 0, 3]), (1..=9).collect()].concat()),
    ]));
    // A pixel of 20 nmi at 60 degrees covers 0.29 degree at 40.
    assert_eq!(
        [(40.0, -80.0), (40.3, -80.0), (39.7, -79.6)]
            .map(|(lat, lon)| value_at(&product, lat, lon)),
        [5.0, 2.0, 9.0].map(Some)
    );
}

#[test]
fn a_later_definition_does_not_reshape_the_pixels_before_it() {
    let definition = |columns: i32, rows: i32| {
        let numbers = hw(&[8000, 200 << 8 | 1, columns, rows, 0, 0, 0, 4000, 8000]);
        block(
            6,
            0o20,
            &[&[40, 0], b"G8".as_slice(), &numbers, &[0]].concat(),
        )
    };
    let pixels = |levels: &[u8]| block(6, 1, &[&hw(&[0, 0, 0]), levels].concat());
    let square = [[1.0, 2.0].map(Some), [3.0, 4.0].map(Some)];
    let after_square = |blocks: &[Vec<u8>]| {
        decoded(&product(
            &[&[definition(2, 2), pixels(&[1, 2, 3, 4])], blocks].concat(),
        ))
    };

    let wider = after_square(&[definition(4, 1), pixels(&[5, 6, 7, 8])]);
    assert_eq!(values(&wider, 0), square);
    assert_eq!(values(&wider, 1), [[5.0, 6.0, 7.0, 8.0].map(Some)]);
    assert_eq!(
        values(&after_square(&[definition(2, 2), pixels(&[5; 4])]), 1),
        [[Some(5.0); 2]; 2]
    );
    assert_eq!(values(&after_square(&[definition(0, 0)]), 0), square);

    let in_strips = decoded(&product(&[
        definition(2, 2),
        pixels(&[1, 2]),
        definition(2, 2),
        pixels(&[3, 4]),
    ]));
    assert_eq!(values(&in_strips, 0), square);
}

#[test]
fn image_descriptions_scale_their_values() {
    let definition = block(
        6,
        0o40,
        &[
            hw(&[99, 199, 102, 202]).as_slice(),
            b"GOES-7VISSR",
            &[2],
            &hw(&[5000, 1, 0, 0, 0, 0, 0, 0]),
        ]
        .concat(),
    );
    let (scaling, pixels) = (
        [b"TBB ".as_slice(), &[0, 1, 5, 0xFF], &hw(&[180])].concat(),
        block(6, 1, &[hw(&[0, 0, 3]), (101..=109).collect()].concat()),
    );
    // Over 75°W, with its subpoint on line 200 and pixel 100.
    let navigation = ints(&[-1_308_997, 0, 0, 0, 0, 0, 0, 0, 0, 200, 100, 6_610_000]);
    let located = decoded(&product(&[
        definition.clone(),
        block(6, 0o41, &[scaling.clone(), navigation].concat()),
        pixels.clone(),
    ]));
    assert_eq!(
        (
            value_at(&located, 0.0, -75.0),
            value_at(&located, 0.8, -75.8)
        ),
        (Some(232.5), Some(230.5))
    );
    assert_warns(&located, "image navigation");

    let polar = decoded(&product(&[
        definition,
        block(6, 0o42, &[scaling, vec![0; 52]].concat()),
        pixels,
    ]));
    assert_eq!(
        (values(&polar, 0)[0][0], polar.is_on_earth()),
        (Some(230.5), false)
    );
    assert_warns(&polar, "scan angles");
}

/// Three by three on the whole mesh, from the lower left, with the pole at the middle point.
fn grid_definition(units: u8, first: [i32; 2]) -> Vec<u8> {
    let head = [&[1, 1, 0, 0, 1, units, 1, 3], hw(&first).as_slice()].concat();
    block(
        7,
        0o20,
        &[
            head,
            hw(&[3, 3, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 31, 8000, 2 << 8 | 2]),
        ]
        .concat(),
    )
}

#[test]
fn second_differences_run_to_and_fro() {
    // Sent: 10 12 15, 16 16 14, 10 10 11. Each index is worth 3 / 2.
    let differences = [1, -2, -1, -2, -2, 4, 1].map(|difference: i8| difference as u8);
    let product = decoded(&product(&[
        grid_definition(3, [10, 2]),
        block(7, 1, &differences),
    ]));
    assert_eq!(
        values(&product, 0),
        [[15.0, 18.0, 22.5], [21.0, 24.0, 24.0], [15.0, 15.0, 16.5]].map(|row| row.map(Some))
    );
    // One mesh from the pole is about 86.3°N, and 80°W runs down the page.
    assert_eq!(
        (
            value_at(&product, 90.0, 0.0),
            value_at(&product, 86.3, -80.0),
            value_at(&product, 86.3, -170.0)
        ),
        (Some(24.0), Some(18.0), Some(21.0))
    );
}

#[test]
fn appendix_f_example_5_is_an_unpacked_grid() {
    let blocks = [
        grid_definition(2, [0, 0]),
        description(&[("TMP", 2, 2, -1)]),
        block(3, 1, &hw(&[10, 20, 30, 40])),
        block(3, 1, &hw(&[-55, 60, 70, 80, 90])),
    ];
    let product = decoded(&product(&blocks));
    assert_eq!(
        (
            value_at(&product, 90.0, 0.0),
            product.fields().next().unwrap().unit()
        ),
        (Some(-5.5), "°C")
    );
}

#[test]
fn a_dew_point_depression_converts_without_an_offset() {
    let blocks = [
        grid_definition(2, [0, 0]),
        description(&[("DPD", 2, 2, 0)]),
        block(3, 1, &hw(&[5; 9])),
    ];
    let product = decoded(&product(&blocks));
    let field = product.fields().next().unwrap();
    let fahrenheit = DisplayUnits {
        temperature: Some("°F".into()),
        ..DisplayUnits::default()
    };
    assert_eq!(field.describe(&field.reading(0, 0), &fahrenheit), "9 °F");
}
