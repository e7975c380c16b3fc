use proptest::prelude::*;

use super::*;
use crate::scene::{Flag, Quantity, Reading};

fn parse(text: &str) -> Palette {
    Palette::parse("test", text.as_bytes()).unwrap()
}

fn fitted(text: &str, quantity: Quantity, unit: &str) -> Colouring {
    Colouring::new(
        parse(text).into(),
        Measurement {
            quantity,
            unit,
            extremes: &|| Some([0.0, 10.0]),
        },
        None,
    )
}

#[test]
fn rows_blend_to_their_own_second_colour_or_the_next_row() {
    let palette = parse(
        "color: 30 255 0 0\nSolidColor: 20 9 9 9 ; flat\nColor: 10 0 0 100 0 0 200\nColor4: 0 0 0 0 55",
    );
    let at = |value| palette.colour_at(value).map(|colour| colour.0);
    assert_eq!(
        [at(-1.0), at(5.0), at(15.0), at(29.0), at(99.0)],
        [
            None,
            Some([0, 0, 50, 155]),
            Some([0, 0, 150, 255]),
            Some([9, 9, 9, 255]),
            Some([255, 0, 0, 255])
        ]
    );
}

#[test]
fn units_are_converted_once() {
    let rows = "Color: 0 0 0 0\nColor: 100 200 0 0";
    for header in ["Units: KTS\nScale: 1.9438", "Units: KTS"] {
        let table = format!("{header}\n{rows}");
        assert_eq!(
            fitted(&table, Quantity::Velocity, "m/s").of_value(25.72).0[0],
            100,
            "{header}"
        );
        assert_eq!(
            fitted(&table, Quantity::Velocity, "kt").of_value(50.0).0[0],
            100,
            "{header}"
        );
    }
}

#[test]
fn a_table_for_something_else_is_stretched_with_a_note() {
    assert!(
        fitted(
            "Units: KTS\nColor: 0 0 0 0\nColor: 9 9 9 9",
            Quantity::Infrared,
            "K"
        )
        .note
        .unwrap()
        .contains("stretched")
    );
}

#[test]
fn flags_have_their_own_colours() {
    let colouring = fitted("RF: 1 2 3\nColor: 0 0 0 0", Quantity::Velocity, "m/s");
    assert_eq!(
        [Flag::RangeFolded, Flag::BelowThreshold]
            .map(|flag| colouring.of_reading(&Reading::Flag(flag)).0),
        [[1, 2, 3, 255], [0; 4]]
    );
}

#[test]
fn encodings_and_line_endings_make_no_difference() {
    let text = "; température °\nUnits: dBZ\nColor: 0 1 2 3\nColor: 10 4 5 6\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = text.chars().map(|letter| letter as u8).collect();
    for bytes in [
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("\u{FEFF}{text}").into(),
        [&[0xFF, 0xFE][..], &utf16].concat(),
        utf16,
        latin,
    ] {
        assert_eq!(Palette::parse("test", &bytes).unwrap(), parse(text));
    }
}

#[test]
fn a_table_that_cannot_be_used_says_why() {
    let cases = [
        ("ColorTable {\n Color[0] = rgb(1,2,3)\n}", "version 3"),
        ("Product: BR\nColor: 0 1 1 1\nProduct: BV", "several tables"),
        ("hello", "no colour rows"),
    ];
    cases.into_iter().for_each(|(text, words)| {
        assert!(
            Palette::parse("", text.as_bytes())
                .unwrap_err()
                .to_string()
                .contains(words),
            "{text}"
        )
    });
}

#[test]
fn cpt_colours_come_in_many_spellings() {
    let palette = parse(
        "# comment\n0 black 10 200/100/0\n10 0 0 255 20 0 0 255\n20 #00ff00 30 120-1-1\nB 7\nF white\nN red",
    );
    assert_eq!(
        [5.0, 15.0, 25.0, 31.0].map(|value| palette.colour_at(value).unwrap()),
        [0x643200, 0x0000FF, 0x00FF00, 0xFFFFFF].map(Colour::rgb)
    );
    assert_eq!(
        (palette.below, palette.no_data),
        (Some(Colour::rgb(0x070707)), Some(Colour::rgb(0xFF0000)))
    );
}

#[test]
fn every_built_in_table_is_clean_and_survives_writing() {
    for (name, _) in BUILT_IN {
        let palette = built_in(name).unwrap();
        assert_eq!(palette.warnings, [""; 0], "{name}");
        assert_eq!(parse(&pal::write(&palette)).stops, palette.stops, "{name}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn stops_always_rise(text in "((Color4?: |Scale: |Step: |)((-?[0-9]{1,3}|1e11|1e-300|nan|inf) ){1,8}\n){1,8}") {
        crate::exercise::palette(text.as_bytes());
        if let Ok(palette) = Palette::parse("", text.as_bytes()) {
            prop_assert!(palette.stops.is_sorted_by(|a, b| a.value < b.value));
        }
    }
}
