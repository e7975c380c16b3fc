//! The tables of AWIPS, of NOAA's toolkit, and of GRLevelX beyond its plain rows.

use super::{fitted, parse};
use crate::palette::{Colouring, Measurement, Palette, pal};
use crate::scene::{Colour, Flag, Quantity, Reading, Scale};

/// An AWIPS table in which the red of each entry is its number, in steps of one or more.
fn numbered_cmap(entry_count: u32) -> String {
    let entry = |index: u32| {
        let red = f64::from(index * 256 / entry_count) / 255.0;
        format!("<color a = \"1.0\" b=\"0\" g=\"0\" r=\"{red}\"/>")
    };
    let entries: String = (0..entry_count).map(entry).collect();
    format!("<!-- a -- remark -->\n<colorMap xmlns:ns2=\"group\">{entries}</colorMap>")
}

fn red(colour: Colour) -> u8 {
    colour.0[0]
}

#[test]
fn a_short_awips_table_is_equal_bands_over_the_usual_range() {
    let table = r#"<colorMap><color r="0" g="1" b="0" a="2.0"/><!-- <color r="0" g="0" b="1"/> -->
        <color r="1" g="0" b="0" a="0.2"/></colorMap>"#;
    let colouring = fitted(table, Quantity::Reflectivity, "dBZ");
    assert_eq!(colouring.of_value(29.0), Colour::rgb(0x00FF00));
    assert_eq!(colouring.of_value(31.0), Colour([255, 0, 0, 51]));
    assert!(
        colouring
            .note
            .unwrap()
            .contains("stretched from -20 to 80 dBZ")
    );
}

#[test]
fn an_awips_table_of_256_follows_the_rule_for_the_quantity() {
    for (quantity, unit, value, entry) in [
        (Quantity::Reflectivity, "dBZ", -20.0, 33),
        (Quantity::Reflectivity, "dBZ", 75.0, 240),
        (Quantity::Velocity, "m/s", 0.0, 129),
        (Quantity::Velocity, "m/s", 51.5, 232),
        (Quantity::Correlation, "1", 0.95, 144),
        (Quantity::Hydrometeor, "1", 60.0, 104),
        (Quantity::Infrared, "K", 278.0, 100),
        (Quantity::Infrared, "K", 218.0, 200),
    ] {
        let colouring = fitted(&numbered_cmap(256), quantity, unit);
        assert_eq!(red(colouring.of_value(value)), entry, "{value} {unit}");
    }
    let velocity = fitted(&numbered_cmap(256), Quantity::Velocity, "kt");
    assert_eq!(
        red(velocity.of_reading(&Reading::Flag(Flag::RangeFolded))),
        1
    );
}

#[test]
fn a_long_infrared_table_runs_from_warm_to_cold() {
    // A quarter of the way from 55 to -109 °C is 14 °C.
    let colouring = fitted(&numbered_cmap(2048), Quantity::Infrared, "K");
    assert_eq!(red(colouring.of_value(287.1)), 64);
}

#[test]
fn an_awips_table_with_an_entry_missing_is_refused() {
    for (text, cause) in [
        ("<colorMap><color r='1' g='0' b='0'/>", "cut short"),
        (
            "<colorMap>\n<color r='1' g='x' b='0'/></colorMap>",
            "line 2",
        ),
        ("<html></html>", "no <colorMap>"),
    ] {
        let error = Palette::parse("", text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn five_columns_are_a_colour_an_index_and_kelvins() {
    let table = "10 10 10 0 320.0\n120 120 120 1 270.0\n250 250 250 2 220.0";
    let colouring = fitted(table, Quantity::Infrared, "K");
    assert_eq!(colouring.of_value(270.0), Colour([120, 120, 120, 255]));
    assert_eq!(colouring.of_value(245.0), Colour([185, 185, 185, 255]));
}

#[test]
fn other_lists_of_colours_are_positions() {
    for table in [
        "0 0 0\n200 0 0",
        "0 0 0\n0.784 0 0",
        "0,0,0,0,255\n255,200,0,0,255",
    ] {
        let colouring = fitted(table, Quantity::Visible, "%");
        assert_eq!(colouring.of_value(100.0), Colour::rgb(0xC80000), "{table}");
    }
}

#[test]
fn colours_may_be_hexadecimal_and_a_hash_still_begins_a_comment() {
    let palette = parse("#FF0000\nColor: 10 #00FF00 # green\nColor: 50 #FF000080\nRF: #770077");
    assert_eq!(palette.colour_at(25.0), Some(Colour([96, 159, 0, 207])));
    assert_eq!(palette.range_folded, Some(Colour::rgb(0x770077)));
    assert_eq!(parse("Color: 0 1 2 3 #AABBCC").stops[0].end, None);
}

#[test]
fn of_several_tables_the_first_is_used() {
    for text in [
        "Color: 5 0 200 0 RAIN\nColor: 60 200 0 0 RAIN\nColor: 5 0 200 200 SNOW",
        "Product: BR\nColor: 5 0 200 0\nColor: 60 200 0 0\nProduct: BV\nColor: 5 0 200 200",
        "ColorTable { Color[5] = rgb(0,200,0) Color[60] = rgb(200,0,0) }\nColorTable { Color[5] = rgb(1,1,1) }",
    ] {
        let palette = parse(text);
        assert_eq!(
            palette.colour_at(25.0),
            Some(Colour([73, 127, 0, 255])),
            "{text}"
        );
        assert!(palette.warnings[0].contains("several tables"), "{text}");
    }
}

#[test]
fn the_toolkit_has_alpha_steps_and_a_row_for_range_folding() {
    let palette = parse(
        "Color: +20 255 0 0 128\nColor: 0 100 0 0\nColor: 0 0 100 0\nColor: -20 0 200 0\n\
         Unique: 800 \"RF\" 119 0 125",
    );
    assert_eq!(palette.warnings, [""; 0]);
    assert_eq!(palette.colour_at(20.0), Some(Colour([255, 0, 0, 128])));
    assert_eq!(palette.colour_at(0.0), Some(Colour([100, 0, 0, 255])));
    assert_eq!(palette.colour_at(-10.0), Some(Colour([0, 150, 0, 255])));
    assert_eq!(palette.range_folded, Some(Colour([119, 0, 125, 255])));
    assert_eq!(palette.extent(), [-20.0, 20.0]);
}

#[test]
fn unique_rows_take_their_values_from_their_labels_or_from_the_product() {
    let labelled = parse("Unique: 2 \"10\" 2 0 0\nUnique: 1 \"5\" 1 0 0");
    assert_eq!(labelled.colour_at(9.0).map(red), Some(1));

    let table = "Unique: 3 \"(3)\" 3 0 0\nUnique: 2 \"Dry snow\" #020000\nUnique: 1 (1) 1 0 0";
    let scale = Scale::Table(vec![
        Reading::NO_DATA,
        Reading::Value(-50.0),
        Reading::Value(36.0),
        Reading::Flag(Flag::RangeFolded),
    ]);
    let measurement = Measurement {
        quantity: Quantity::Velocity,
        unit: "kt",
        extremes: &|| Some([-50.0, 36.0]),
        scale: Some(&scale),
    };
    let colouring = Colouring::new(parse(table).into(), measurement, None);
    let reds = [1, 2, 3].map(|level| red(colouring.of_reading(&scale.reading(level))));
    assert_eq!(reds, [1, 2, 3]);
    assert_eq!(
        red(fitted(table, Quantity::Hydrometeor, "1").of_value(20.0)),
        2
    );
}

#[test]
fn version_3_has_blends_solids_gradients_and_hsluv() {
    let table = "// Color: 0 9 9 9\nColorTable\n {\n Category = \"BV\"\n Units = \"KTS\"\n\
         Scale = 2 // from m/s\n Label[5] = \"x\"\n RF = rgb( 64, 0, 64 )\n\
         Color[ 0] = rgb(0, 0, 0, 0)\n Color[10] = solid(hsluv(12.177, 100, 53.237))\n\
         Color[20] = gradient(rgb(0, 100, 0), rgb(0, 200, 0))\n Color[30] = hsluv(0, 0, 100)\n }";
    let palette = parse(table);
    assert_eq!(palette.warnings, [""; 0]);
    assert_eq!(palette.colour_at(5.0), Some(Colour([128, 0, 0, 128])));
    assert_eq!(palette.colour_at(19.0), Some(Colour::rgb(0xFF0000)));
    assert_eq!(palette.colour_at(30.0), Some(Colour::rgb(0xFFFFFF)));
    assert_eq!(palette.range_folded, Some(Colour::rgb(0x400040)));
    let colouring = fitted(table, Quantity::Velocity, "m/s");
    assert_eq!(colouring.of_value(12.5), Colour([0, 150, 0, 255]));
}

#[test]
fn a_bad_row_of_version_3_spares_the_next() {
    let palette =
        parse("ColorTable {\nColor[0] = cmyk(1,2,3)\nColor[1] = rgb(1,2\nColor[2] = rgb(1,2,3)");
    assert_eq!(palette.extent(), [2.0, 2.0]);
    assert_eq!(palette.warnings.len(), 3);
}

#[test]
fn the_opacity_of_a_flag_survives_writing() {
    let palette = parse("RF: 1 2 3 40\nND: 0 0 0 0\nColor: 0 1 1 1");
    assert_eq!(parse(&pal::write(&palette)), palette);
}

#[test]
fn a_plain_table_is_not_taken_for_a_newer_kind() {
    let plain = parse("Color: 10.5 0 255 0\nColor: 50 255 0 0");
    for text in [
        "<< mine >>\nColor: 10.5 0 255 0\nColor: 50 255 0 0",
        "; was ColorTable { }\nColor: 10.5 0 255 0\nColor: 50 255 0 0",
        "Color: 10.5 0 255 0 1\nColor: 50 255 0 0 1",
        "Color: 10,5 0 255 0\nColor: 50,255,0,0",
    ] {
        assert_eq!(parse(text), plain, "{text}");
    }
}
