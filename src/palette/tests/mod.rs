//! Tests of reading and writing tables, and of fitting them to a field.

mod gmt;
mod other_formats;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::scene::{Flag, Quantity, Reading};

fn parse(text: &str) -> Palette {
    Palette::parse("test", text.as_bytes()).unwrap()
}

/// The table in `text`, fitted to a field whose values run from 0 to 10.
fn fitted(text: &str, quantity: Quantity, unit: &str) -> Colouring {
    let measurement = Measurement {
        quantity,
        unit,
        extremes: &|| Some([0.0, 10.0]),
        scale: None,
    };
    Colouring::new(parse(text).into(), measurement, None)
}

#[test]
fn a_row_blends_to_its_second_colour_or_else_to_the_next_row() {
    let palette = parse(
        "color: 30 255 0 0\n\
         SolidColor: 20 9 9 9 ; flat\n\
         Color: 10 0 0 100 0 0 200\n\
         Color4: 0 0 0 0 55",
    );
    assert_eq!(palette.colour_at(-1.0), None);
    assert_eq!(palette.colour_at(5.0), Some(Colour([0, 0, 50, 155])));
    assert_eq!(palette.colour_at(15.0), Some(Colour([0, 0, 150, 255])));
    assert_eq!(palette.colour_at(29.0), Some(Colour([9, 9, 9, 255])));
    assert_eq!(palette.colour_at(99.0), Some(Colour([255, 0, 0, 255])));
}

#[test]
fn units_are_converted_once() {
    let rows = "Color: 0 0 0 0\nColor: 100 200 0 0";
    for header in ["Units: KTS\nScale: 1.9438", "Units: KTS"] {
        let table = format!("{header}\n{rows}");
        // Both speeds are 50 kt, which is half way up the table.
        for (speed, unit) in [(25.72, "m/s"), (50.0, "kt")] {
            let Colour([red, ..]) = fitted(&table, Quantity::Velocity, unit).of_value(speed);
            assert_eq!(red, 100, "{header}, from {unit}");
        }
    }
}

#[test]
fn a_table_for_another_kind_of_unit_is_stretched_with_a_note() {
    let table = "Units: KTS\nColor: 0 0 0 0\nColor: 9 9 9 9";
    let note = fitted(table, Quantity::Infrared, "K").note.unwrap();
    assert!(note.contains("stretched"));
}

#[test]
fn flags_have_their_own_colours() {
    let colouring = fitted("RF: 1 2 3\nColor: 0 0 0 0", Quantity::Velocity, "m/s");
    let colour_of = |flag| colouring.of_reading(&Reading::Flag(flag));
    assert_eq!(colour_of(Flag::RangeFolded), Colour([1, 2, 3, 255]));
    assert_eq!(colour_of(Flag::BelowThreshold), Colour([0; 4]));
}

#[test]
fn encodings_and_line_endings_make_no_difference() {
    let text = "; température °\nUnits: dBZ\nColor: 0 1 2 3\nColor: 10 4 5 6\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let utf16_with_mark = [&[0xFF, 0xFE][..], &utf16].concat();
    let latin1 = text.chars().map(|character| character as u8).collect();
    for bytes in [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        format!("\u{FEFF}{text}").into_bytes(),
        utf16_with_mark,
        utf16,
        latin1,
    ] {
        assert_eq!(Palette::parse("test", &bytes).unwrap(), parse(text));
    }
}

#[test]
fn a_table_that_cannot_be_used_says_why() {
    let cases = [
        ("ColorTable {\n Color[0] = cmyk(1,2,3)\n}", "line 2"),
        ("hello", "no colour rows"),
    ];
    for (text, reason) in cases {
        let error = Palette::parse("", text.as_bytes()).unwrap_err();
        assert!(error.to_string().contains(reason), "{text}");
    }
}

#[test]
fn an_unknown_name_is_told_from_a_missing_file() {
    assert!(matches!(
        load("no-such-palette"),
        Err(PaletteError::UnknownName(_))
    ));
    assert!(matches!(
        load("no-such-palette.pal"),
        Err(PaletteError::Unreadable { .. })
    ));
}

#[test]
fn cpt_colours_come_in_many_spellings() {
    let palette = parse(
        "# comment\n\
         0 black 10 200/100/0\n\
         10 0 0 255 20 0 0 255\n\
         20 #00ff00 30 120-1-1\n\
         B 7\n\
         F white\n\
         N red",
    );
    assert_eq!(palette.colour_at(5.0), Some(Colour::rgb(0x643200)));
    assert_eq!(palette.colour_at(15.0), Some(Colour::rgb(0x0000FF)));
    assert_eq!(palette.colour_at(25.0), Some(Colour::rgb(0x00FF00)));
    assert_eq!(palette.colour_at(31.0), Some(Colour::rgb(0xFFFFFF)));
    assert_eq!(palette.below, Some(Colour::rgb(0x070707)));
    assert_eq!(palette.no_data, Some(Colour::rgb(0xFF0000)));
}

#[test]
fn every_built_in_table_has_no_warnings_and_survives_writing() {
    for (name, _) in BUILT_IN {
        let palette = built_in(name).unwrap();
        assert_eq!(palette.warnings, Vec::<String>::new(), "{name}");
        assert_eq!(parse(&pal::write(&palette)).stops, palette.stops, "{name}");
    }
}

/// Matches a few rows of either format, with ordinary and extreme numbers.
const RANDOM_TABLE: &str =
    "((Color4?: |Scale: |Step: |)((-?[0-9]{1,3}|1e11|1e-300|nan|inf) ){1,8}\n){1,8}";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn stops_always_rise(text in RANDOM_TABLE) {
        crate::exercise::palette(text.as_bytes());
        if let Ok(palette) = Palette::parse("", text.as_bytes()) {
            prop_assert!(palette.stops.is_sorted_by(|a, b| a.value < b.value));
        }
    }
}
