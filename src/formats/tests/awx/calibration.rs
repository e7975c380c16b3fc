//! Calibration tables and pixels as real producers write them.

use super::builders::{FY2G, ImageBuilder, channel};
use crate::formats::tests::{assert_warns, clean, decoded, value_at, values};
use crate::scene::Product;

const FY4_VISIBLE: &[u8; 8] = b"FY4-006\0";

/// Entry n is 1.5 n percent, as far as entry 63. All later entries are `tail`.
fn six_bit_table(tail: i32) -> Vec<i32> {
    let mut table: Vec<i32> = (0..64).map(|entry| 150 * entry).collect();
    table.resize(1024, tail);
    table
}

/// A visible image of ten by ten pixels.
fn visible_image(satellite: &'static [u8; 8], table: Vec<i32>, pixels: &[u8]) -> Product {
    let image = ImageBuilder {
        satellite,
        channel: channel::VISIBLE,
        calibration_table: table,
        side: 10,
        ..ImageBuilder::default()
    };
    decoded(&image.geostationary(pixels))
}

fn first_value(product: &Product) -> Option<f64> {
    values(product, 0)[0][0]
}

#[test]
fn visible_images_have_two_conventions() {
    let image = ImageBuilder {
        channel: channel::VISIBLE,
        calibration_table: six_bit_table(0),
        ..ImageBuilder::default()
    };
    let times_four = [40, 40, 40, 40, 40, 40, 40, 40, 252];
    let six_bit = [10, 10, 10, 10, 10, 10, 10, 10, 63];
    for pixels in [times_four, six_bit] {
        let product = clean(&image.geostationary(&pixels));
        assert_eq!(value_at(&product, 30.0, 110.0), Some(15.0));
        assert_eq!(value_at(&product, 29.0, 111.0), Some(94.5));
    }
}

#[test]
fn a_visible_table_may_repeat_its_last_entry_or_hold_a_stray_one() {
    let mut damaged = six_bit_table(0);
    damaged[700] = 1234;
    for table in [six_bit_table(9450), six_bit_table(12_000), damaged] {
        for satellite in [FY4_VISIBLE, FY2G] {
            let product = visible_image(satellite, table.clone(), &[80; 100]);
            assert_eq!(first_value(&product), Some(30.0));
        }
    }
}

#[test]
fn a_stray_pixel_does_not_change_how_a_visible_image_is_read() {
    let with_stray = |pixels: &[u8], stray: u8| {
        let mut pixels = pixels.to_vec();
        pixels[99] = stray;
        visible_image(b"FY2E\0\0\0\0", six_bit_table(0), &pixels)
    };

    let six_bit: Vec<u8> = (0..100).map(|index| 40 - index % 30).collect();
    for stray in [255, 128] {
        let product = with_stray(&six_bit, stray);
        assert_eq!(first_value(&product), Some(60.0), "with a stray {stray}");
        assert_warns(&product, "leaves 1 pixel without a value");
    }

    // At dusk, pixels that are multiples of four are small enough to pass for six-bit numbers.
    let dusk: Vec<u8> = (0..100).map(|index| 40 - 4 * (index % 10)).collect();
    for stray in [5, 255] {
        let product = with_stray(&dusk, stray);
        assert_eq!(first_value(&product), Some(15.0), "with a stray {stray}");
    }
}

#[test]
fn fy4_fills_space_with_0_only_in_thermal_channels() {
    let image = ImageBuilder {
        satellite: b"FY4-108\0",
        ..ImageBuilder::default()
    };
    let thermal = clean(&image.geostationary(&[0, 255, 10, 10, 10, 10, 10, 10, 10]));
    assert_eq!(values(&thermal, 0)[0], [None, None, Some(326.0)]);

    let visible = visible_image(FY4_VISIBLE, six_bit_table(0), &[0; 100]);
    assert_eq!(first_value(&visible), Some(0.0));
}

#[test]
fn an_entry_of_all_ones_is_no_value() {
    let mut calibration_table: Vec<i32> = (0..700).map(|entry| 30_000 - entry).collect();
    calibration_table.resize(1024, 65_535);
    let image = ImageBuilder {
        calibration_table,
        ..ImageBuilder::default()
    };
    let product = decoded(&image.geostationary(&[25, 200, 25, 0, 0, 0, 0, 0, 0]));
    assert_eq!(values(&product, 0)[0], [Some(299.0), None, Some(299.0)]);
}
