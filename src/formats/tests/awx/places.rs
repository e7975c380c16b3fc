//! Where images, grids and winds lie, including headers that could be read in more than one way.

use super::builders::{
    ImageBuilder, NINE_PIXELS, NO_FLAGS_OR_LIMITS, NOT_GIVEN, WINDS, Wind, discrete, element, grid,
    polar_channel, projection,
};
use crate::LatLon;
use crate::formats::samples::satellite::ByteOrder::LittleEndian;
use crate::formats::samples::satellite::words;
use crate::formats::tests::{assert_at, assert_warns, clean, decoded, value_at};
use crate::scene::{FieldNode, Product};

// The offsets in the file of a grid's corners, and of the spacing's unit that follows them.
const GRID_CORNERS_OFFSET: usize = 78;
const GRID_SPACING_OFFSET: usize = 86;

/// Overwrites words of a little-endian file.
fn set_words(bytes: &mut [u8], offset: usize, numbers: &[i32]) {
    bytes[offset..][..2 * numbers.len()].copy_from_slice(&words(numbers, LittleEndian));
}

/// Decodes `image` as a polar-orbiter image of one value, with a table of 256 entries.
fn uniform_polar_image(mut image: ImageBuilder) -> Product {
    image.calibration_table = vec![25_000; 256];
    let pixels = vec![1; (image.side * image.side) as usize];
    clean(&image.polar(polar_channel::INFRARED, 1, &pixels))
}

fn upper_left_pixel(product: &Product) -> LatLon {
    let FieldNode { node, field } = product.field_nodes().next().unwrap();
    let local = field.cell_centre(0, 0);
    node.coordinate_system.to_earth(local).unwrap()
}

#[test]
fn an_area_may_run_past_the_date_line() {
    let image = ImageBuilder {
        scope: [100, -100, 17_900, -17_900],
        centre: [0, 18_000],
        resolution: 0,
        ..ImageBuilder::default()
    };
    let product = clean(&image.geostationary(&NINE_PIXELS));
    assert_eq!(value_at(&product, 0.0, 179.0), Some(324.0));
    assert_eq!(value_at(&product, 0.0, -179.0), Some(320.0));
}

#[test]
fn an_edge_at_99_99_degrees_is_an_edge() {
    let mut image = ImageBuilder {
        scope: [3100, 2900, 9799, 9999],
        centre: [3000, 9899],
        resolution: 5,
        ..ImageBuilder::default()
    };
    let with_scope = clean(&image.geostationary(&NINE_PIXELS));
    assert_at(upper_left_pixel(&with_scope), 31.0, 97.99, 1e-6);

    image.scope = [NOT_GIVEN; 4];
    let without_scope = decoded(&image.geostationary(&NINE_PIXELS));
    assert_at(upper_left_pixel(&without_scope), 30.05, 98.94, 1e-6);
    assert_warns(&without_scope, "taken as 0.05°");
}

#[test]
fn a_centre_that_is_not_in_the_middle_of_the_scope_warns() {
    let image = ImageBuilder {
        centre: [3000, 12_000],
        ..ImageBuilder::default()
    };
    let product = decoded(&image.geostationary(&NINE_PIXELS));
    assert_warns(&product, "centre is 10.00° from");
}

#[test]
fn mercator_obeys_its_standard_latitude_where_the_scope_says_so() {
    // At 30°N, 50 pixels of 40 km are 20.75° of longitude.
    let product = uniform_polar_image(ImageBuilder {
        projection: projection::MERCATOR,
        side: 101,
        scope: [4620, 1067, 8925, 13_075],
        standards: [3000, 0],
        resolution: 4000,
        ..ImageBuilder::default()
    });
    assert_at(upper_left_pixel(&product), 46.20, 89.25, 0.02);
}

#[test]
fn a_hemisphere_is_upright_on_its_standard_longitude() {
    // With the scale true at 60°, the equator is 11,902 km from the pole. The upper left corner is
    // 135° round from the standard longitude of 80°E, which points down.
    let product = uniform_polar_image(ImageBuilder {
        projection: projection::STEREOGRAPHIC,
        side: 201,
        scope: [9000, 0, -18_000, 18_000],
        centre: [9000, 0],
        standards: [8000, 0],
        resolution: 11_900,
        ..ImageBuilder::default()
    });
    assert_at(upper_left_pixel(&product), -19.46, -55.0, 0.02);
}

/// The start of a positioning block of `side` by `side` crossings, in the image's own pixels.
fn positioning_header(spacing: i32, [north, west]: [i32; 2], side: i32) -> Vec<i32> {
    vec![0, 0, spacing, north, west, side, side, 0]
}

#[test]
fn an_unprojected_image_is_located_by_its_positioning_block() {
    let mut image = ImageBuilder::unprojected();
    let unlocated = decoded(&image.geostationary(&NINE_PIXELS));
    assert_warns(&unlocated, "cannot be located");

    // The crossings are 2° apart, and their lines and pixels put north to the right.
    let crossings = [[0, 2], [2, 2], [0, 0], [2, 0]];
    image.positioning_block = positioning_header(200, [3100, 10_900], 2);
    image.positioning_block.extend(crossings.concat());
    let product = clean(&image.geostationary(&NINE_PIXELS));
    assert_eq!(value_at(&product, 30.9, 109.1), Some(326.0));
    assert_eq!(value_at(&product, 29.1, 110.9), Some(318.0));
}

/// The file of `image` at 60 by 60 pixels, with crossings that are 5° and 20 pixels apart.
///
/// The first crossing is 40°N 100°E, and its line and its pixel are both `first`.
fn with_positioning_block(mut image: ImageBuilder, first: i32) -> Vec<u8> {
    image.side = 60;
    image.positioning_block = positioning_header(500, [4000, 10_000], 5);
    let inside = 0..image.side;
    for row in 0..5 {
        for column in 0..5 {
            let line = first + 20 * row;
            let pixel = first + 20 * column;
            if inside.contains(&line) && inside.contains(&pixel) {
                image.positioning_block.extend([line, pixel]);
            } else {
                image.positioning_block.extend([-1, -1]);
            }
        }
    }
    image.geostationary(&[50; 60 * 60])
}

#[test]
fn the_rim_of_an_image_is_located_though_its_crossings_lie_outside() {
    for first in [-10, 10] {
        let product = clean(&with_positioning_block(ImageBuilder::unprojected(), first));
        let FieldNode { node, field } = product.field_nodes().next().unwrap();
        let degrees = |pixel: usize| f64::from(pixel as i32 - first) / 4.0;
        for (row, column) in field.cells() {
            let local = field.cell_centre(row, column);
            let position = node.coordinate_system.to_earth(local).unwrap();
            assert_at(position, 40.0 - degrees(row), 100.0 + degrees(column), 1e-6);
            assert!(node.coordinate_system.to_local(position).is_some());
        }
    }
}

#[test]
fn a_positioning_block_is_checked_against_the_scope() {
    let image = ImageBuilder {
        scope: [4000, 2525, 10_000, 11_475],
        centre: [0, 0],
        resolution: 2500,
        ..ImageBuilder::default()
    };
    clean(&with_positioning_block(image.clone(), 0));
    let shifted = decoded(&with_positioning_block(image, 10));
    assert_warns(&shifted, "positioning block is 14 pixels off");
}

#[test]
fn the_corners_place_a_grid_in_every_spacing_unit() {
    // The corners are a degree apart. The units are 0.01°, km, km, m and 0.5625°.
    for (unit, spacing, disagrees) in [
        (0, 100, false),
        (1, 111, false),
        (1, 100, true),
        (2, 50_000, true),
        (9, 2, true),
    ] {
        let mut bytes = grid(
            element::SEA_TEMPERATURE,
            1,
            [200, 1],
            [2, 2],
            NO_FLAGS_OR_LIMITS,
            &[1, 2, 3, 4],
        );
        set_words(&mut bytes, GRID_SPACING_OFFSET, &[unit, spacing, spacing]);
        let product = decoded(&bytes);
        assert_eq!(value_at(&product, 39.0, 101.0), Some(204.0), "unit {unit}");
        assert_eq!(!product.warnings.is_empty(), disagrees, "unit {unit}");
    }
}

#[test]
fn a_longitude_past_327_degrees_wraps_its_word() {
    // This grid covers the earth in cells of 5°. Each cell is 200 more than its column.
    let cells: Vec<i32> = (0..36 * 72).map(|index| 200 + index % 72).collect();
    let mut bytes = grid(
        element::LONGWAVE_RADIATION,
        2,
        [0, 1],
        [36, 72],
        NO_FLAGS_OR_LIMITS,
        &words(&cells, LittleEndian),
    );
    set_words(&mut bytes, GRID_CORNERS_OFFSET, &[9000, 0, -9000, 36_000]);
    set_words(&mut bytes, GRID_SPACING_OFFSET, &[0, 500, 500]);
    let product = decoded(&bytes);
    assert_eq!(value_at(&product, 30.0, 122.0), Some(224.0));
    assert_eq!(value_at(&product, -30.0, -2.0), Some(271.0));
    assert_warns(&product, "outer edges");

    let wind = Wind {
        lon: 35_000,
        ..Wind::EXAMPLE
    };
    let winds = clean(&discrete(WINDS, Wind::WORDS, 1, &[wind.record()]));
    assert_at(winds.tables[0].rows[0].position.unwrap(), 20.0, -10.0, 1e-9);
}
