//! Tests of the AWX decoder, on products that [`builders`] puts together byte by byte.

mod builders;
mod calibration;
mod grids;
mod images;
mod places;
mod series;
mod titles;
pub mod values;
mod winds_and_soundings;

use self::builders::{FY2G, projection};
pub use self::builders::{ImageBuilder, NINE_PIXELS, discrete, grid, soundings};
use super::{assert_warns, clean, decoded, value_at};
use crate::formats::samples::satellite::ByteOrder::LittleEndian;
use crate::formats::samples::satellite::file;

#[test]
fn what_the_specification_leaves_undefined_shows_its_headers() {
    const COMPRESSION_OFFSET: usize = 28;
    const GRAPHICAL_PRODUCT: i32 = 5;
    let mut compressed = ImageBuilder::default().geostationary(&NINE_PIXELS);
    compressed[COMPRESSION_OFFSET] = 1;
    let graphical = file(GRAPHICAL_PRODUCT, 8, FY2G, &[0; 8], LittleEndian);

    for bytes in [compressed, graphical] {
        let product = decoded(&bytes);
        assert_warns(&product, "does not define");
        assert_eq!(product.source(), "FY2G");
        assert_eq!(product.fields().count(), 0);
    }
}

// `.ci/check_gis.py` finds the products of the next two tests by their module and their names.

#[test]
fn mercator_is_true_at_the_equator() {
    // A pixel of 100 km is 0.898° of longitude and, at 30°N, 0.778° of latitude.
    let image = ImageBuilder {
        projection: projection::MERCATOR,
        scope: [3077, 2922, 10_910, 11_090],
        standards: [2000, 0],
        ..ImageBuilder::default()
    };
    let product = clean(&image.geostationary(&NINE_PIXELS));
    // These points lie on either side of the middle pixel's north edge, and of its east edge.
    assert_eq!(value_at(&product, 30.37, 110.0), Some(322.0));
    assert_eq!(value_at(&product, 30.40, 110.0), Some(328.0));
    assert_eq!(value_at(&product, 30.0, 110.44), Some(322.0));
    assert_eq!(value_at(&product, 30.0, 110.46), Some(320.0));
}

#[test]
fn other_projections_are_checked_against_the_scope() {
    for projection in [
        projection::LAMBERT,
        projection::STEREOGRAPHIC,
        projection::EQUAL_AREA,
    ] {
        // Round 30°N, 100 km on the ground is 0.90° of latitude and 1.04° of longitude.
        let with_north_limit = |north| {
            let image = ImageBuilder {
                projection,
                scope: [north, 2910, 10_897, 11_105],
                standards: [3000, 6000],
                ..ImageBuilder::default()
            };
            image.geostationary(&NINE_PIXELS)
        };
        let product = clean(&with_north_limit(3090));
        let north_value = value_at(&product, 30.9, 110.0);
        let east_value = value_at(&product, 30.0, 111.0);
        assert_eq!(north_value, Some(328.0), "projection {projection}");
        assert_eq!(east_value, Some(320.0), "projection {projection}");

        let misplaced = decoded(&with_north_limit(3600));
        assert_warns(&misplaced, "no reading of the projection agrees");
    }
}
