//! Headers that could be read as more than one place.

use super::*;

/// A polar-orbiter image of one value, with a table of 256 entries.
fn polar_image(projection: i32, side: i32, place: [i32; 10]) -> Product {
    let image = Image {
        projection,
        place,
        shape: [side, side],
        table: vec![25_000; 256],
        ..Image::default()
    };
    clean(&image.polar(4, 1, &vec![1; (side * side) as usize]))
}

fn first_pixel(product: &Product) -> LatLon {
    let (node, field) = product.field_nodes().next().unwrap();
    node.coordinate_system
        .to_earth(field.cell_centre(0, 0))
        .unwrap()
}

#[test]
fn an_edge_at_99_99_degrees_is_an_edge() {
    let place = [3100, 2900, 9799, 9999, 3000, 9899, 0, 0, 5, 5];
    assert_at(
        first_pixel(&clean(
            &Image {
                place,
                ..Image::default()
            }
            .bytes(&NINE),
        )),
        31.0,
        97.99,
        1e-6,
    );

    let unscoped = decoded(
        &Image {
            place: [9999, 9999, 9999, 9999, 3000, 9899, 0, 0, 5, 5],
            ..Image::default()
        }
        .bytes(&NINE),
    );
    assert_at(first_pixel(&unscoped), 30.05, 98.94, 1e-6);
    assert_warns(&unscoped, "taken as 0.05°");
}

#[test]
fn a_centre_that_is_not_in_the_middle_of_the_scope_warns() {
    let place = [
        3100, 2900, 10_900, 11_100, 3000, 12_000, 0, 0, 10_000, 10_000,
    ];
    assert_warns(
        &decoded(
            &Image {
                place,
                ..Image::default()
            }
            .bytes(&NINE),
        ),
        "centre is 10.00° from",
    );
}

#[test]
fn mercator_obeys_its_standard_latitude_where_the_scope_says_so() {
    // 50 pixels of 40 km at 30°N are 20.75° of longitude.
    let product = polar_image(
        2,
        101,
        [4620, 1067, 8925, 13_075, 3000, 11_000, 3000, 0, 4000, 4000],
    );
    assert_at(first_pixel(&product), 46.20, 89.25, 0.02);
}

#[test]
fn a_hemisphere_stands_on_its_standard_longitude() {
    // True at 60°, the equator is 11,902 km from the pole, and the corner 135° round from the foot.
    let north = polar_image(
        3,
        201,
        [9000, 0, -18_000, 18_000, 9000, 0, 8000, 0, 11_900, 11_900],
    );
    assert_at(first_pixel(&north), -19.46, -55.0, 0.02);
}

#[test]
fn a_longitude_past_327_degrees_wraps_its_word() {
    let cells: Vec<i32> = (0..36 * 72).map(|index| 200 + index % 72).collect();
    let mut bytes = grid(4, 2, [0, 1], [36, 72], [0; 11], &words(&cells, false));
    bytes[78..92].copy_from_slice(&words(&[9000, 0, -9000, 36_000, 0, 500, 500], false));
    let product = decoded(&bytes);
    assert_eq!(
        [
            value_at(&product, 30.0, 122.0),
            value_at(&product, -30.0, -2.0)
        ],
        [Some(224.0), Some(271.0)]
    );
    assert_warns(&product, "outer edges");

    let winds = clean(&discrete(
        101,
        7,
        1,
        &[vec![2000, 35_000, 500, 90, 5, 0, 25_000]],
    ));
    assert_at(winds.tables[0].rows[0].position.unwrap(), 20.0, -10.0, 1e-9);
}

/// Crossings 5° and 20 pixels apart from 40°N 100°E, which is at line and pixel `first`.
fn positioning_block(first: i32, side: i32) -> Vec<i32> {
    let crossing = |index: i32| {
        let at = [first + 20 * (index / 5), first + 20 * (index % 5)];
        if at.iter().all(|at| (0..side).contains(at)) {
            at
        } else {
            [-1, -1]
        }
    };
    [0, 0, 500, 4000, 10_000, 5, 5, 0]
        .into_iter()
        .chain((0..25).flat_map(crossing))
        .collect()
}

#[test]
fn the_rim_of_an_image_is_located_though_its_crossings_lie_outside() {
    for first in [-10, 10] {
        let mesh = positioning_block(first, 60);
        let product = clean(
            &Image {
                projection: 0,
                place: [9999; 10],
                shape: [60, 60],
                mesh,
                ..Image::default()
            }
            .bytes(&[50; 3600]),
        );
        let (node, field) = product.field_nodes().next().unwrap();
        for (row, column) in field.cells() {
            let degrees = |pixel: usize| f64::from(pixel as i32 - first) / 4.0;
            let position = node
                .coordinate_system
                .to_earth(field.cell_centre(row, column))
                .unwrap();
            assert_at(position, 40.0 - degrees(row), 100.0 + degrees(column), 1e-6);
            assert!(node.coordinate_system.to_local(position).is_some());
        }
    }
}

#[test]
fn a_positioning_block_is_checked_against_the_scope() {
    let place = [4000, 2525, 10_000, 11_475, 0, 0, 0, 0, 2500, 2500];
    let image = |first| {
        Image {
            place,
            shape: [60, 60],
            mesh: positioning_block(first, 60),
            ..Image::default()
        }
        .bytes(&[50; 3600])
    };
    clean(&image(0));
    assert_warns(&decoded(&image(10)), "positioning block is 14 pixels off");
}
