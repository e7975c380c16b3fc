//! The pixels, flags and palettes of geostationary and polar-orbiter images.

use super::builders::{ImageBuilder, NINE_PIXELS, polar_channel};
use crate::LatLon;
use crate::formats::samples::satellite::ByteOrder::{BigEndian, LittleEndian};
use crate::formats::samples::satellite::words;
use crate::formats::tests::{clean, value_at};

#[test]
fn infrared_pixels_take_every_fourth_entry_in_either_byte_order() {
    for byte_order in [LittleEndian, BigEndian] {
        let image = ImageBuilder {
            byte_order,
            ..ImageBuilder::default()
        };
        let product = clean(&image.geostationary(&NINE_PIXELS));
        assert_eq!(value_at(&product, 31.0, 109.0), Some(330.0));
        assert_eq!(value_at(&product, 30.0, 110.0), Some(322.0));
        assert_eq!(value_at(&product, 29.0, 111.0), Some(314.0));
        assert_eq!(value_at(&product, 31.6, 110.0), None);
    }
}

#[test]
fn grid_lines_are_flags_and_a_palette_is_kept() {
    let reds = (0..=255).collect();
    let image = ImageBuilder {
        grid_line_pixel: Some(20),
        palette: [reds, vec![7; 256], vec![9; 256]].concat(),
        ..ImageBuilder::default()
    };
    let product = clean(&image.geostationary(&NINE_PIXELS));
    assert_eq!(product.probe(LatLon::new(30.0, 110.0)).label, "grid line");

    let field = product.fields().next().unwrap();
    let colours = field.embedded_colours.as_ref().unwrap();
    assert_eq!(colours[5].0, [5, 7, 9, 255]);
}

#[test]
fn polar_images_have_one_or_two_bytes_or_three_channels() {
    let image = ImageBuilder {
        calibration_table: (0..256).map(|entry| 20_000 + 50 * entry).collect(),
        ..ImageBuilder::default()
    };
    let one_byte = clean(&image.polar(polar_channel::INFRARED, 1, &NINE_PIXELS));
    assert_eq!(value_at(&one_byte, 30.0, 110.0), Some(210.0));

    let big_endian_image = ImageBuilder {
        byte_order: BigEndian,
        ..image.clone()
    };
    let pixels = words(&NINE_PIXELS.map(i32::from), BigEndian);
    let two_bytes = clean(&big_endian_image.polar(polar_channel::INFRARED, 2, &pixels));
    assert_eq!(value_at(&two_bytes, 30.0, 110.0), Some(210.0));

    let planes = [NINE_PIXELS, [100; 9], [200; 9]].concat();
    let colour = clean(&image.polar(polar_channel::COLOUR, 1, &planes));
    let centre = colour.probe(LatLon::new(30.0, 110.0));
    assert_eq!(centre.label, "red 20, green 100, blue 200");
    assert_eq!(colour.fields().count(), 4);
}
