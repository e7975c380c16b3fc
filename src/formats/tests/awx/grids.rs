//! The scaling, flags, packed channels and classes of grids.

use std::collections::HashSet;

use super::builders::{NO_FLAGS_OR_LIMITS, element, grid};
use crate::LatLon;
use crate::formats::samples::satellite::ByteOrder::LittleEndian;
use crate::formats::samples::satellite::words;
use crate::formats::tests::{clean, value_at, values};
use crate::scene::Product;

/// A grid whose values are its cells, with a base of 0 and a ratio of 1.
fn unscaled_grid(element: i32, cell_bytes: i32, shape: [i32; 2], data: &[u8]) -> Product {
    let bytes = grid(element, cell_bytes, [0, 1], shape, NO_FLAGS_OR_LIMITS, data);
    clean(&bytes)
}

#[test]
fn grids_add_the_base_and_divide_by_the_ratio() {
    for cell_bytes in [1, 2, 4] {
        let mut data = Vec::new();
        for cell in [0_i32, 10, 200, 250] {
            data.extend_from_slice(&cell.to_le_bytes()[..cell_bytes as usize]);
        }
        let product = clean(&grid(
            element::SEA_TEMPERATURE,
            cell_bytes,
            [2700, 10],
            [2, 2],
            NO_FLAGS_OR_LIMITS,
            &data,
        ));
        assert_eq!(
            values(&product, 0),
            [[Some(270.0), Some(271.0)], [Some(290.0), Some(295.0)]]
        );
        assert_eq!(value_at(&product, 39.0, 100.0), Some(290.0));
    }
}

#[test]
fn grid_flags_and_limits_apply_to_stored_numbers() {
    // Cells 1 to 4 are the four flags, and both limits are on: 110 and 50.
    let flags_and_limits = [1, 1, 1, 2, 1, 3, 1, 4, 3, 110, 50];
    let product = clean(&grid(
        element::SEA_TEMPERATURE,
        1,
        [200, 1],
        [1, 7],
        flags_and_limits,
        &[1, 2, 3, 4, 49, 100, 111],
    ));
    let label_at = |lon: i32| product.probe(LatLon::new(40.0, lon.into())).label;
    let labels: Vec<_> = (100..107).map(label_at).collect();
    assert_eq!(
        labels,
        [
            "land", "cloud", "water", "ice", "no data", "300 K", "no data"
        ]
    );
}

#[test]
fn the_packed_data_set_is_three_fields() {
    let cell: u32 = 255 << 22 | 301 << 12 | 2885;
    let data = cell.to_le_bytes().repeat(4);
    let product = unscaled_grid(element::CLEAR_SKY_DATA_SET, 4, [2, 2], &data);
    assert_eq!(values(&product, 0)[0][0], Some(25.5));
    assert_eq!(values(&product, 1)[0][0], Some(30.1));
    assert_eq!(values(&product, 2)[0][0], Some(288.5));
}

#[test]
fn classes_are_never_blended() {
    let product = unscaled_grid(element::SNOW_COVER, 1, [2, 2], &[1, 9, 9, 9]);
    let field = product.fields().next().unwrap();
    assert_eq!(field.reduced(1).get(0), Some(1));
}

#[test]
fn each_class_has_a_colour_of_its_own() {
    let classes = [0, 1, 11, 12, 13, 14, 15, 21, 22, 42];
    for (element, label_of_15) in [
        (element::CLOUD_CLASS, "cumulonimbus"),
        (element::SNOW_COVER, "class 15"),
    ] {
        let product = unscaled_grid(element, 2, [1, 10], &words(&classes, LittleEndian));
        let field = product.fields().next().unwrap();
        let colours = field.embedded_colours.as_ref().unwrap();
        let distinct: HashSet<_> = classes
            .iter()
            .map(|&class| colours[class as usize])
            .collect();
        assert_eq!(distinct.len(), classes.len());
        assert_eq!(product.probe(LatLon::new(40.0, 106.0)).label, label_of_15);
    }
}
