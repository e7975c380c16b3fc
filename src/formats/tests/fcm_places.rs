//! Where charts and grids lie. The wanted places were worked out from the projections' formulas.

use super::*;
use crate::formats::samples::chart::{block, characters, product};
use crate::formats::samples::halfwords as hw;

/// The map of North America that real charts have, with its corners in hundredths of a degree north and west.
const NORTH_AMERICA: [i32; 11] = [
    3562, -16_858, 3562, 1858, 784, 6897, 784, 14_103, 10_500, 6000, 9999,
];

fn definition(pi_set: i32, [width, height]: [i32; 2]) -> Vec<u8> {
    block(
        4,
        0o20,
        &hw(&[pi_set << 8 | 2, 0, 22 << 8, 0, 0, width, height, 0, 0, 0, 0]),
    )
}

fn map_block(figures: [i32; 11]) -> Vec<u8> {
    block(
        4,
        0o21,
        &[hw(&[4]), hw(&figures), b"SAMPLE".to_vec()].concat(),
    )
}

/// A label on a map of 1,000 pixels square.
fn labelled(figures: [i32; 11], at: [i32; 2]) -> Vec<u8> {
    product(&[
        definition(255, [1000, 1000]),
        map_block(figures),
        characters(at, b"X"),
    ])
}

fn first_position(product: &Product) -> LatLon {
    marks(product)[0].0.positions()[0][0]
}

#[test]
fn the_other_two_corners_tell_a_lambert_map_from_a_stereographic_one() {
    let figures = [
        5029, 12_822, 5000, 6000, 1975, 6863, 2000, 12_000, 9500, 2500, 9999,
    ];
    let product = clean(&labelled(figures, [500, 500]));
    assert_eq!(fact(&product, "Projection"), "Lambert conformal");
    assert_at(first_position(&product), 38.013, -94.189, 0.01);
}

#[test]
fn corners_that_fit_no_projection_warn() {
    let mut figures = NORTH_AMERICA;
    figures[4] = 2000;
    assert_warns(
        &decoded(&labelled(figures, [0, 0])),
        "four corners fit no projection",
    );
}

#[test]
fn in_the_south_too_the_vertical_meridian_runs_from_the_base_to_the_pole() {
    let by_pi_set = decoded(&product(&[
        definition(5, [1000, 1000]),
        characters([500, 200], b"X"),
    ]));
    assert_at(first_position(&by_pi_set), -40.46, 100.0, 0.01);
    // The corners also show where a writer has given the opposite meridian.
    for vertical_west in [-10_000, 8000] {
        let figures = [
            481,
            12_500,
            481,
            3500,
            481,
            -5500,
            481,
            -14_500,
            vertical_west,
            -6000,
            9999,
        ];
        assert_at(
            first_position(&clean(&labelled(figures, [500, 200]))),
            -40.46,
            100.0,
            0.01,
        );
    }
}

#[test]
fn a_mercator_chart_is_known_by_its_afos_name_or_its_heading() {
    let drawing = [
        definition(21, [2400, 1575]),
        map_block(NORTH_AMERICA),
        characters([1434, 941], b"MIA"),
    ]
    .concat();
    let afos = block(2, 2, b"\x01\0@\0\x7F\x000NMCGPHTSA\0\0\0\0\0\0\0\0");
    let headed = [
        b"PYNA98 KNHC 151200\r\r\n".to_vec(),
        product(std::slice::from_ref(&drawing)),
    ]
    .concat();
    for bytes in [product(&[afos, drawing]), headed] {
        let product = decoded(&bytes);
        assert_warns(&product, "are Mercator");
        assert_at(first_position(&product), 25.8, -80.3, 0.02);
    }
}

#[test]
fn a_longitude_of_15_bits_is_the_one_nearer_to_the_last_point() {
    let pacific = block(
        4,
        0o20,
        &hw(&[0, 0, 22 << 8, 1000, -12_000, 6000, 6000, 0, 0, 0, 0]),
    );
    let longitudes = |submode: u8, data: &[i32]| {
        let product = clean(&product(&[pacific.clone(), block(4, submode, &hw(data))]));
        let line = product
            .scene
            .descendants()
            .last()
            .unwrap()
            .positions()
            .remove(0);
        line.iter()
            .map(|position| position.lon.round())
            .collect::<Vec<_>>()
    };
    let drawn = |west: i32| west & 0x7FFF | 0x8000;
    let east = [
        3500,
        -14_000,
        3500,
        drawn(-15_000),
        3500,
        drawn(-16_000),
        3500,
        drawn(-17_000),
        3500,
        drawn(17_700),
    ];
    assert_eq!(longitudes(1, &east), [140.0, 150.0, 160.0, 170.0, -177.0]);
    // Far from the date line there is one reading, however long the step.
    assert_eq!(
        longitudes(1, &[3500, 10_000, 3500, drawn(7000)]),
        [-100.0, -70.0]
    );
    assert_eq!(
        longitudes(
            1,
            &[3500, 16_200, 3500, -10_000 & 0x7FFF, 3500, drawn(-9500)]
        ),
        [100.0, 95.0]
    );
    let jump = block(
        4,
        1,
        &hw(&[3500, -16_200, 3500, 15_000, 3500, drawn(14_900)]),
    );
    assert_warns(
        &decoded(&product(&[pacific.clone(), jump])),
        "the line jumps there",
    );
    let curve = longitudes(
        0o12,
        &[
            3500,
            -14_500,
            3600,
            -15_000 & 0x7FFF,
            3500,
            -15_500 & 0x7FFF,
        ],
    );
    assert!(
        curve.iter().all(|lon| (145.0..=155.0).contains(lon)),
        "{curve:?}"
    );
    let circle = longitudes(
        0o11,
        &[
            3500,
            -15_200 & 0x7FFF,
            3500,
            -15_000,
            3500,
            -15_000 & 0x7FFF,
        ],
    );
    assert!(
        circle.contains(&154.0) && circle.iter().all(|lon| (150.0..=154.0).contains(lon)),
        "{circle:?}"
    );
}

/// A grid of 5 by 5 from the lower left. `place` is the reference point, the starting point, the pole, and the
/// reference code or mesh.
fn grid_definition(gi_set: i32, flag: i32, place: [i32; 7]) -> Vec<u8> {
    let [m, n, i_start, j_start, i_pole, j_pole, code] = place;
    let figures = [
        gi_set,
        0,
        flag << 8 | 2,
        1,
        0,
        1,
        5,
        5,
        m,
        n,
        i_start,
        j_start,
        0,
        0,
        0,
        0,
        i_pole,
        j_pole,
        0,
        8000,
    ];
    block(7, 0o20, &[hw(&figures), hw(&[code << 8 | 2])].concat())
}

fn grid_point(product: &Product, row: usize, column: usize) -> LatLon {
    let (node, field) = product.field_nodes().next().unwrap();
    let outline = field.outline(row, column..column + 1);
    node.coordinate_system
        .to_earth(crate::geo::clip::bounds_of(outline).unwrap().center())
        .unwrap()
}

#[test]
fn a_grid_in_degrees_begins_at_its_reference_point() {
    let values = block(7, 1, &[0; 24]);
    let tropical = decoded(&product(&[
        grid_definition(31, 0, [2000, 6000, 0, 0, 0, 0, 2]),
        values.clone(),
    ]));
    assert_at(grid_point(&tropical, 0, 0), 20.0, -60.0, 1e-6);
    assert_at(grid_point(&tropical, 1, 1), 23.71, -56.29, 0.005);
    let polar = decoded(&product(&[
        grid_definition(40, 0, [3000, 11_000, 0, 0, 0, 0, 1]),
        values.clone(),
    ]));
    assert_at(grid_point(&polar, 4, 0), 30.0, -110.0, 1e-6);
    let contradictory = decoded(&product(&[
        grid_definition(40, 0, [3000, 11_000, 0, 0, 1, 1, 2]),
        values,
    ]));
    assert_warns(
        &contradictory,
        "reference point and the place of its pole disagree",
    );
}

#[test]
fn a_map_block_may_stand_before_or_after_a_grids_definition() {
    let definition = grid_definition(0, 2, [2400, 1575, 1000, 400, 0, 0, 100]);
    for blocks in [
        [map_block(NORTH_AMERICA), definition.clone()],
        [definition, map_block(NORTH_AMERICA)],
    ] {
        let product = clean(&product(&[blocks.concat(), block(7, 1, &[0; 24])]));
        assert_at(grid_point(&product, 0, 0), 33.18, -114.09, 0.01);
    }
}
