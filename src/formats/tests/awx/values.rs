//! The fills, limits and cloud amounts of grids, as real producers write them.

pub use super::builders::named_winds;
use super::builders::{GRID_PERIOD_OFFSET, NO_FLAGS_OR_LIMITS, element, grid};
use crate::formats::samples::satellite::ByteOrder::LittleEndian;
use crate::formats::samples::satellite::words;
use crate::formats::tests::{assert_warns, clean, decoded, values};

/// Which of a grid's limits are switched on, with the header's code for that.
#[derive(Clone, Copy)]
enum SwitchedOn {
    Neither = 0,
    Upper = 1,
    Lower = 2,
    Both = 3,
}

/// The quality limits in a grid's header.
#[derive(Clone, Copy)]
struct Limits {
    switched_on: SwitchedOn,
    lower: i32,
    upper: i32,
}

const NO_LIMITS: Limits = Limits {
    switched_on: SwitchedOn::Neither,
    lower: 0,
    upper: 0,
};

/// Limits as in real files: the upper one is switched on, and the lower one is stated as 0.
fn up_to(upper: i32) -> Limits {
    Limits {
        switched_on: SwitchedOn::Upper,
        lower: 0,
        upper,
    }
}

fn between(lower: i32, upper: i32) -> Limits {
    Limits {
        switched_on: SwitchedOn::Both,
        lower,
        upper,
    }
}

/// One row of two-byte cells, with a base of 0.
fn word_grid(element: i32, ratio: i32, limits: Limits, cells: &[i32]) -> Vec<u8> {
    let mut flags_and_limits = NO_FLAGS_OR_LIMITS;
    flags_and_limits[8..].copy_from_slice(&[limits.switched_on as i32, limits.upper, limits.lower]);
    let shape = [1, cells.len() as i32];
    let data = words(cells, LittleEndian);
    grid(element, 2, [0, ratio], shape, flags_and_limits, &data)
}

/// Asserts that a grid of one row has these values, and no warning.
#[track_caller]
fn assert_clean_row(bytes: &[u8], expected: &[Option<f64>]) {
    assert_eq!(values(&clean(bytes), 0), [expected]);
}

/// Asserts that a grid of one row has these values, and this warning.
#[track_caller]
fn assert_row_warns(bytes: &[u8], expected: &[Option<f64>], warning: &str) {
    let product = decoded(bytes);
    assert_eq!(values(&product, 0), [expected], "{}", product.title());
    assert_warns(&product, warning);
}

#[test]
fn fills_are_no_values() {
    // FY-2G sends cloud-top temperature and rain like this.
    let cloud_tops = word_grid(
        element::CLOUD_TOP_TEMPERATURE,
        1,
        up_to(400),
        &[-10, 230, 401],
    );
    assert_clean_row(&cloud_tops, &[None, Some(230.0), None]);
    let rain = word_grid(element::RAIN_1_HOUR, 10, up_to(500), &[-990, 0, 123]);
    assert_clean_row(&rain, &[None, Some(0.0), Some(12.3)]);

    for (element, fill) in [
        (element::RAIN_1_HOUR, -990),
        (element::LONGWAVE_RADIATION, -9999),
        (element::VEGETATION_INDEX, -9999),
    ] {
        let without_limits = word_grid(element, 1, NO_LIMITS, &[fill, 5]);
        assert_row_warns(&without_limits, &[None, Some(5.0)], "taken as fills");
    }

    // A vegetation index is negative over water.
    let vegetation = word_grid(element::VEGETATION_INDEX, 100, up_to(100), &[-20, 50]);
    assert_clean_row(&vegetation, &[Some(-0.2), Some(0.5)]);
}

#[test]
fn large_fills_are_no_values_either() {
    for (element, ratio, fill) in [
        (element::RAIN_1_HOUR, 1, 9999),
        (element::RAIN_6_HOURS, 10, 9999),
        (element::SEA_TEMPERATURE, 10, 9999),
        (element::CLOUD_TOP_TEMPERATURE, 1, 999),
        (element::HUMIDITY_IN_CLOUD, 1, 255),
        (element::SUNSHINE, 1, 999),
        (element::THICKNESS, 1, 32_767),
        (element::VEGETATION_INDEX, 1000, 1500),
        (element::MODEL_FORECAST, 1, -32_767),
    ] {
        let bytes = word_grid(element, ratio, NO_LIMITS, &[fill, 10]);
        let expected = [None, Some(10.0 / f64::from(ratio))];
        assert_row_warns(&bytes, &expected, "in 1 cell are taken as fills");
    }
}

#[test]
fn a_monthly_total_may_be_more_than_a_day_could_bring() {
    const MONTHLY_TOTAL: u8 = 9;
    let mut rain = word_grid(element::RAIN_24_HOURS, 1, NO_LIMITS, &[1500, 10]);
    rain[GRID_PERIOD_OFFSET] = MONTHLY_TOTAL;
    assert_clean_row(&rain, &[Some(1500.0), Some(10.0)]);
}

#[test]
fn limits_that_may_not_be_meant_remove_nothing_without_a_warning() {
    let upper_is_off = Limits {
        switched_on: SwitchedOn::Lower,
        lower: 0,
        upper: 100,
    };
    let rain = word_grid(element::RAIN_1_HOUR, 1, upper_is_off, &[150, 5]);
    assert_row_warns(&rain, &[None, Some(5.0)], "not switched on leaves 1 cell");

    let too_low = between(20, 40);
    let all_excluded = word_grid(element::BRIGHTNESS_TEMPERATURE, 1, too_low, &[250, 260]);
    assert_warns(&decoded(&all_excluded), "no cell lies within");

    // A clear sky has no cloud tops, so a grid of nothing but fills is in order.
    let clear_sky = word_grid(element::CLOUD_TOP_TEMPERATURE, 1, up_to(400), &[-10, -10]);
    assert_clean_row(&clear_sky, &[None, None]);
}

#[test]
fn an_upper_limit_past_the_sign_bit_makes_the_cells_unsigned() {
    let limits = between(15_000, 35_000);
    let cells = [33_000, 29_000, 36_000];
    let bytes = word_grid(element::BRIGHTNESS_TEMPERATURE, 100, limits, &cells);
    assert_clean_row(&bytes, &[Some(330.0), Some(290.0), None]);
}

#[test]
fn the_header_tells_a_fraction_of_cloud_from_a_percentage() {
    let in_words = |limits, cells: [i32; 2]| word_grid(element::CLOUD_AMOUNT, 100, limits, &cells);
    let in_bytes = |ratio, cells: [u8; 2]| {
        let flags = NO_FLAGS_OR_LIMITS;
        grid(element::CLOUD_AMOUNT, 1, [0, ratio], [1, 2], flags, &cells)
    };

    // Nothing keeps these cells below 100 %, so they are percentages.
    assert_clean_row(&in_words(NO_LIMITS, [200, 0]), &[Some(2.0), Some(0.0)]);

    // The upper limit or the size of a byte keeps these far below it, so they are fractions.
    assert_clean_row(&in_words(up_to(100), [20, 0]), &[Some(20.0), Some(0.0)]);
    assert_clean_row(&in_bytes(100, [2, 99]), &[Some(2.0), Some(99.0)]);
    assert_clean_row(&in_bytes(10, [5, 10]), &[Some(50.0), Some(100.0)]);

    let doubtful = in_words(NO_LIMITS, [50, 100]);
    assert_row_warns(&doubtful, &[Some(0.5), Some(1.0)], "may be fractions");
}
