//! Where FCM charts and grids lie. The expected positions were worked out from the projections'
//! formulas.

use super::fcm_drawing::builders::{
    CELSIUS, FLAG, GridDefinition, IN_DEGREES, IN_PIXELS, MapBlock, afos_header,
    definition_in_degrees, definition_in_pixels, halfword_block, with_heading,
};
use super::{assert_at, assert_warns, clean, decoded, fact, marks};
use crate::formats::samples::chart::{block, characters, product};
use crate::geo::LatLon;
use crate::geo::clip::bounds_of;
use crate::scene::{FieldNode, Product};

/// The map of North America that real charts have.
const NORTH_AMERICA: MapBlock = MapBlock {
    upper_left: [3562, -16_858],
    upper_right: [3562, 1858],
    lower_right: [784, 6897],
    lower_left: [784, 14_103],
    vertical_west: 10_500,
    standard_lats: [6000, 9999],
};

// The reference codes of a grid.
const AT_UPPER_LEFT: i32 = 1;
const AT_LOWER_LEFT: i32 = 2;

/// A chart 1,000 pixels square on this map, with one label.
fn chart_with_label(map: MapBlock, at: [i32; 2]) -> Vec<u8> {
    let given_by_map_block = 255;
    product(&[
        definition_in_pixels(given_by_map_block, [1000, 1000]),
        map.block(),
        characters(at, b"X"),
    ])
}

fn label_position(product: &Product) -> LatLon {
    let (label, _) = marks(product)[0];
    label.positions()[0][0]
}

#[test]
fn the_other_two_corners_tell_a_lambert_map_from_a_stereographic_one() {
    let map = MapBlock {
        upper_left: [5029, 12_822],
        upper_right: [5000, 6000],
        lower_right: [1975, 6863],
        lower_left: [2000, 12_000],
        vertical_west: 9500,
        standard_lats: [2500, 9999],
    };
    let product = clean(&chart_with_label(map, [500, 500]));
    assert_eq!(fact(&product, "Projection"), "Lambert conformal");
    assert_at(label_position(&product), 38.013, -94.189, 0.01);
}

#[test]
fn corners_that_fit_no_projection_warn() {
    let map = MapBlock {
        lower_right: [2000, 6897],
        ..NORTH_AMERICA
    };
    let product = decoded(&chart_with_label(map, [0, 0]));
    assert_warns(&product, "four corners fit no projection");
}

#[test]
fn in_the_south_too_the_vertical_meridian_runs_from_the_base_to_the_pole() {
    let southern_hemisphere = 5;
    let by_pi_set = decoded(&product(&[
        definition_in_pixels(southern_hemisphere, [1000, 1000]),
        characters([500, 200], b"X"),
    ]));
    assert_at(label_position(&by_pi_set), -40.46, 100.0, 0.01);

    // The corners also show where a writer has given the opposite meridian.
    for vertical_west in [-10_000, 8000] {
        let map = MapBlock {
            upper_left: [481, 12_500],
            upper_right: [481, 3500],
            lower_right: [481, -5500],
            lower_left: [481, -14_500],
            vertical_west,
            standard_lats: [-6000, 9999],
        };
        let by_map_block = clean(&chart_with_label(map, [500, 200]));
        assert_at(label_position(&by_map_block), -40.46, 100.0, 0.01);
    }
}

#[test]
fn a_mercator_chart_is_known_by_its_afos_name_or_its_heading() {
    let drawing = [
        definition_in_pixels(21, [2400, 1575]),
        NORTH_AMERICA.block(),
        characters([1434, 941], b"MIA"),
    ];
    let by_afos_name = product(&[afos_header("TSA"), drawing.concat()]);
    let by_heading = with_heading("PYNA98", &product(&drawing));
    for bytes in [by_afos_name, by_heading] {
        let product = decoded(&bytes);
        assert_warns(&product, "are Mercator");
        assert_at(label_position(&product), 25.8, -80.3, 0.02);
    }
}

/// A chart in degrees from 120°E to 60°W, with one vector block. Each point is its M and N words.
fn pacific_chart(submode: u8, points: &[[i32; 2]]) -> Vec<u8> {
    product(&[
        definition_in_degrees([1000, -12_000], [6000, 6000]),
        halfword_block(4, submode, &points.concat()),
    ])
}

/// The longitudes, in whole degrees east, of the first line that such a block draws.
#[track_caller]
fn longitudes(submode: u8, points: &[[i32; 2]]) -> Vec<f64> {
    let product = clean(&pacific_chart(submode, points));
    let line = product.scene.descendants().last().unwrap();
    line.positions()[0]
        .iter()
        .map(|position| position.lon.round())
        .collect()
}

/// The N word of a longitude in hundredths of a degree west.
fn unflagged(west: i32) -> i32 {
    west & 0x7FFF
}

fn flagged(west: i32) -> i32 {
    unflagged(west) | FLAG
}

#[test]
fn a_longitude_of_15_bits_is_the_one_nearer_to_the_last_point() {
    let eastwards = [
        [3500, -14_000],
        [3500, flagged(-15_000)],
        [3500, flagged(-16_000)],
        [3500, flagged(-17_000)],
        [3500, flagged(17_700)],
    ];
    assert_eq!(
        longitudes(1, &eastwards),
        [140.0, 150.0, 160.0, 170.0, -177.0]
    );
}

#[test]
fn far_from_the_date_line_a_longitude_has_one_reading_however_long_the_step() {
    let long_step = [[3500, 10_000], [3500, flagged(7000)]];
    assert_eq!(longitudes(1, &long_step), [-100.0, -70.0]);
    let long_move = [
        [3500, 16_200],
        [3500, unflagged(-10_000)],
        [3500, flagged(-9500)],
    ];
    assert_eq!(longitudes(1, &long_move), [100.0, 95.0]);
}

#[test]
fn a_jump_near_the_date_line_warns() {
    let jump = [[3500, -16_200], [3500, 15_000], [3500, flagged(14_900)]];
    assert_warns(&decoded(&pacific_chart(1, &jump)), "the line jumps there");
}

#[test]
fn curves_and_arcs_have_longitudes_of_15_bits_too() {
    let points = [
        [3500, -14_500],
        [3600, unflagged(-15_000)],
        [3500, unflagged(-15_500)],
    ];
    let curve = longitudes(0o12, &points);
    assert!(
        curve.iter().all(|lon| (145.0..=155.0).contains(lon)),
        "{curve:?}"
    );

    let centre = [3500, unflagged(-15_200)];
    let start = [3500, -15_000];
    let end = [3500, unflagged(-15_000)];
    let circle = longitudes(0o11, &[centre, start, end]);
    assert!(circle.contains(&154.0), "{circle:?}");
    assert!(
        circle.iter().all(|lon| (150.0..=154.0).contains(lon)),
        "{circle:?}"
    );
}

/// A grid of five by five points, which does not yet say where it lies.
fn small_grid(gi_set: i32, coordinate_flag: i32) -> GridDefinition {
    GridDefinition {
        gi_set,
        coordinate_flag,
        units_code: CELSIUS,
        multiplier: 1,
        first_difference: 1,
        side: 5,
        ..GridDefinition::default()
    }
}

/// Enough second differences to fill a [`small_grid`].
fn grid_values() -> Vec<u8> {
    block(7, 1, &[0; 24])
}

fn grid_point(product: &Product, row: usize, column: usize) -> LatLon {
    let FieldNode { node, field } = product.field_nodes().next().unwrap();
    let cell = bounds_of(field.outline(row, column..column + 1)).unwrap();
    node.coordinate_system.to_earth(cell.center()).unwrap()
}

#[test]
fn a_grid_in_degrees_begins_at_its_reference_point() {
    let decode_grid = |grid: GridDefinition| decoded(&product(&[grid.block(), grid_values()]));

    let tropical = decode_grid(GridDefinition {
        reference: [2000, 6000],
        reference_code: AT_LOWER_LEFT,
        ..small_grid(31, IN_DEGREES)
    });
    assert_at(grid_point(&tropical, 0, 0), 20.0, -60.0, 1e-6);
    assert_at(grid_point(&tropical, 1, 1), 23.71, -56.29, 0.005);

    let polar = decode_grid(GridDefinition {
        reference: [3000, 11_000],
        reference_code: AT_UPPER_LEFT,
        ..small_grid(40, IN_DEGREES)
    });
    assert_at(grid_point(&polar, 4, 0), 30.0, -110.0, 1e-6);

    let contradictory = decode_grid(GridDefinition {
        reference: [3000, 11_000],
        reference_code: AT_LOWER_LEFT,
        pole: [1, 1],
        ..small_grid(40, IN_DEGREES)
    });
    assert_warns(
        &contradictory,
        "reference point and the place of its pole disagree",
    );
}

#[test]
fn a_map_block_may_stand_before_or_after_a_grids_definition() {
    let mesh_px = 100;
    let grid = GridDefinition {
        reference: [2400, 1575],
        start: [1000, 400],
        reference_code: mesh_px,
        ..small_grid(0, IN_PIXELS)
    };
    let map_first = [NORTH_AMERICA.block(), grid.block(), grid_values()];
    let grid_first = [grid.block(), NORTH_AMERICA.block(), grid_values()];
    for blocks in [map_first, grid_first] {
        let product = clean(&product(&blocks));
        assert_at(grid_point(&product, 0, 0), 33.18, -114.09, 0.01);
    }
}
