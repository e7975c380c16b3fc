//! `.cpt` tables. The expected colours are those that GMT 6.6 draws.

use super::{fitted, parse};
use crate::scene::{Colour, Quantity};

#[track_caller]
fn assert_draws(table: &str, value: f64, [red, green, blue]: [u8; 3]) {
    let palette = parse(table);
    assert_eq!(palette.warnings, [""; 0], "{table}");
    let Colour(drawn) = palette.colour_at(value).unwrap();
    let is_near = |(drawn, expected): (&u8, u8)| drawn.abs_diff(expected) <= 1;
    assert!(
        drawn.iter().zip([red, green, blue]).all(is_near),
        "{table} gives {drawn:?}"
    );
}

/// Segments of one unit from 0, whose red is twelve times their value.
fn steps_of_one(count: u32) -> String {
    let row = |value: u32| format!("{value} {0}/0/0 {1} {0}/0/0\n", 12 * value % 256, value + 1);
    (0..count).map(row).collect()
}

#[test]
fn four_numbers_are_a_ramp_of_grey_unless_the_rows_cannot_be_segments() {
    assert_draws("0 20 50 240", 25.0, [130; 3]);
    assert_draws("0 0 10 100\n10 200 20 0", 15.0, [100; 3]);
    assert_draws("10 0 255 0\n20 255 255 0", 25.0, [255, 255, 0]);
}

#[test]
fn only_lower_case_hsv_or_a_plus_blends_round_the_wheel() {
    for (model, row, expected) in [
        ("hsv", "0 blue 50 red", [0, 255, 0]),
        ("hsv", "0 0/0/255 50 255/0/0", [0, 255, 0]),
        ("+HSV", "0 240 1 1 50 0 1 1", [0, 255, 0]),
        ("hsv", "0 white 50 blue", [128, 255, 128]),
        ("hsv", "0 350-1-1 50 10-1-1", [0, 255, 255]),
        ("HSV", "0 240 1 1 50 0 1 1", [128, 0, 128]),
        ("RGB", "0 240-1-1 50 0-1-1", [128, 0, 128]),
        ("CMYK", "0 100 0 0 0 50 0 100 0 50", [64, 128, 191]),
    ] {
        assert_draws(&format!("# COLOR_MODEL = {model}\n{row}"), 25.0, expected);
    }
    // A hue of 240 is a fifth of the way from magenta's 300 to red's 0.
    assert_draws("# COLOR_MODEL = hsv\n0 magenta 50 red", 10.0, [0, 0, 255]);
}

#[test]
fn names_are_those_of_x11_and_gmt() {
    let table = "0 lightgreen 25 darkorange1\n25 darkorange1 50 LightRed\n50 green 60 gray40";
    assert_draws(table, 0.0, [144, 238, 144]);
    assert_draws(table, 25.0, [255, 127, 0]);
    assert_draws(table, 49.999, [255, 128, 128]);
    assert_draws(table, 55.0, [51, 179, 51]);
    assert!(parse("0 red 1 blue\n1 blue 2 bleu").warnings[0].contains("line 2: \"bleu\""));
}

#[test]
fn a_dash_and_a_cycle_are_followed() {
    assert_draws("0 red 10 -", 5.0, [255, 0, 0]);
    assert_draws("# CYCLIC\n0 black 10 white", 12.0, [51; 3]);
    assert_eq!(parse("0 - 10 -").colour_at(5.0), Some(Colour::TRANSPARENT));
}

#[test]
fn steps_of_one_are_values_as_written() {
    let colouring = fitted(&steps_of_one(20), Quantity::Reflectivity, "dBZ");
    assert_eq!(colouring.of_value(10.5), Colour::rgb(0x780000));
    assert_eq!(colouring.note, None);
}

#[test]
fn steps_of_one_that_cannot_be_values_are_stretched() {
    for (count, quantity, unit) in [
        (20, Quantity::Infrared, "K"),
        (256, Quantity::Reflectivity, "dBZ"),
    ] {
        assert!(fitted(&steps_of_one(count), quantity, unit).is_stretched);
    }
}

#[test]
fn a_table_that_can_only_be_in_celsius_is_taken_so() {
    let table = "-90 255/0/0 -40 0/0/255\n-40 255/255/255 40 0/0/0";
    let colouring = fitted(table, Quantity::Infrared, "K");
    assert_eq!(colouring.of_value(253.15), Colour([191, 191, 191, 255]));
    assert!(colouring.note.unwrap().contains("taken as °C"));
    assert_eq!(fitted(table, Quantity::Difference, "K").note, None);
}

#[test]
fn a_table_that_holds_none_of_the_values_says_so() {
    let colouring = fitted("100 red 200 blue", Quantity::Reflectivity, "dBZ");
    assert_eq!(
        colouring.note.unwrap(),
        "no value lies in the palette test: it runs from 100 to 200 dBZ, and the values from 0 to 10 dBZ"
    );
    assert!(!fitted("10 red 200 blue", Quantity::Reflectivity, "dBZ").misses_all_values);
}

#[test]
fn a_gap_between_segments_is_a_warning() {
    let palette = parse("0 50 20 50\n30 120 50 120");
    assert_eq!(palette.colour_at(40.0), Some(Colour([120, 120, 120, 255])));
    assert!(palette.warnings[0].contains("no segment runs from 20 to 30"));
}
