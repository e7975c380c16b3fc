//! What the blocks of an FCM chart draw, and how they are framed.

pub mod builders;

pub use builders::chart;

use super::{assert_at, assert_near, assert_warns, clean, decoded, fact, lines, marks, points};
use crate::formats::samples::chart::{block, characters, plot_parameters, product};
use crate::formats::samples::halfwords;
use crate::scene::{
    Colour, Content, Dash, Fill, FrontKind, Justification, MarkKind, Node, Product, Sizing, Symbol,
    Text, TextBackground, Typeface,
};
use builders::{
    FLAG, METRES, NO_PI_SET, definition_in_degrees, definition_in_pixels, halfword_block,
};

/// The parts of a product's first line.
fn first_line(product: &Product) -> Vec<Vec<(f64, f64)>> {
    points(lines(product)[0])
}

/// The parts of the line that one vector block draws, with no warning.
#[track_caller]
fn line_of_block(submode: u8, numbers: &[i32]) -> Vec<Vec<(f64, f64)>> {
    first_line(&clean(&chart(&[halfword_block(4, submode, numbers)])))
}

/// The text of the mark of this index, which must be text.
#[track_caller]
fn text_of_mark(product: &Product, index: usize) -> &Text {
    let (_, mark) = marks(product)[index];
    match &mark.kind {
        MarkKind::Text(text) => text,
        other => panic!("{other:?} is not text"),
    }
}

/// Block 5/2 with process code 1, for one symbol.
fn symbol_by_mnemonic(size: u8, at: [i32; 2], mnemonic: &str) -> Vec<u8> {
    let data = [
        vec![size, 1],
        halfwords(&at),
        format!("{mnemonic:4}").into_bytes(),
    ];
    block(5, 2, &data.concat())
}

#[test]
fn the_map_block_pins_the_corners() {
    let diagonal = halfword_block(4, 1, &[0, 0, 1000, FLAG | 1000]);
    let product = clean(&chart(&[diagonal]));
    let line = product.scene.descendants().last().unwrap();
    let ends = line.positions().remove(0);
    assert_at(ends[0], 30.0, -110.0, 1e-6);
    assert_at(ends[1], 50.0, -80.0, 1e-6);
}

#[test]
fn degrees_are_hundredths_with_west_positive() {
    let definition = definition_in_degrees([3000, 11_000], [5000, 8000]);
    let product = clean(&product(&[definition, characters([4025, 9550], b"X")]));
    let (label, _) = marks(&product)[0];
    assert_at(label.positions()[0][0], 40.25, -95.5, 1e-9);
}

#[test]
fn a_chart_with_no_map_is_a_page_and_says_so() {
    let product = decoded(&product(&[halfword_block(4, 1, &[0, 0, 9, FLAG | 9])]));
    assert!(!product.is_on_earth());
    assert_warns(&product, "cannot be located");
}

#[test]
fn a_pi_set_places_a_chart_with_a_warning() {
    // Window 1 is centred on the pole.
    let definition = definition_in_pixels(1, [480, 480]);
    let product = decoded(&product(&[definition, characters([240, 240], b"X")]));
    let (label, _) = marks(&product)[0];
    assert_near(label.positions()[0][0].lat, 90.0, 0.01);
    assert_warns(&product, "places a PI set");
}

#[test]
fn absolute_vectors_draw_where_the_flag_is_set() {
    let line = line_of_block(1, &[1, 1, 2, FLAG | 2, 5, 5, 6, FLAG | 5]);
    assert_eq!(line, [[(1.0, 1.0), (2.0, 2.0)], [(5.0, 5.0), (6.0, 5.0)]]);
}

#[test]
fn relative_vectors_always_draw() {
    // The step is 5 right and 3 down.
    assert_eq!(
        line_of_block(2, &[10, 10, 0x05FD]),
        [[(10.0, 10.0), (15.0, 7.0)]]
    );
}

#[test]
fn long_and_short_vectors_move_where_the_flag_is_set() {
    // A short draw, a long move of 300 right and 1 down, and a short draw.
    let line = line_of_block(5, &[10, 10, 0x8203, 300, 0x3FFF, 0xFF01]);
    assert_eq!(
        line,
        [[(10.0, 10.0), (12.0, 13.0)], [(312.0, 12.0), (311.0, 13.0)]]
    );
}

#[test]
fn a_curve_passes_through_its_points_and_breaks_where_the_flag_is_set() {
    let parts = line_of_block(0o12, &[0, 0, 100, 100, 200, 0, 500, FLAG, 600, 0]);
    assert_eq!(parts.len(), 2, "{parts:?}");
    assert!(parts[0].len() > 10, "{parts:?}");
    assert!(parts[0].contains(&(100.0, 100.0)), "{parts:?}");
}

#[test]
fn pen_commands_are_drawn_by_a_guess() {
    // Up, right and down-right, as three-bit codes in a byte pair.
    let product = decoded(&chart(&[halfword_block(4, 3, &[10, 10, 3, 0o02300])]));
    assert_eq!(
        first_line(&product),
        [[(10.0, 10.0), (10.0, 11.0), (11.0, 11.0), (12.0, 10.0)]]
    );
    assert_warns(&product, "Figure 7-5");
}

#[test]
fn exception_vectors_are_drawn_by_a_guess() {
    // Contours every 60 m from 5,400 m, on a chart 1,000 pixels square.
    let numbers = halfwords(&[2, 0, 0, 60, 0, 5400, 0, 1000, 1000, 0]);
    let parameters = block(4, 0o30, &[numbers, vec![METRES, 0]].concat());
    // Band 2, in steps of 2 that start rightwards. The second of the two bits is set.
    let contour = halfword_block(4, 4, &[10, 10, 0x0222, 2, 0x4000]);
    let product = decoded(&chart(&[parameters, contour]));
    assert_eq!(
        first_line(&product),
        [[(10.0, 10.0), (12.0, 10.0), (14.0, 8.0)]]
    );
    assert_eq!(lines(&product)[0].label.as_deref(), Some("5520"));
    assert_warns(&product, "Figure 7-6");
}

#[test]
fn a_point_slope_vector_is_drawn_by_a_guess() {
    let half_slope_in_octant_0 = 2048 << 4;
    let vector = halfword_block(4, 6, &[10, 10, 100, half_slope_in_octant_0]);
    let product = decoded(&chart(&[vector]));
    assert_eq!(first_line(&product), [[(10.0, 10.0), (60.0, 110.0)]]);
    assert_warns(&product, "Figure 7-8");
}

#[test]
fn arcs_turn_the_way_that_their_flag_says() {
    // The arc runs from the right of its centre to the top, so clockwise is the long way round.
    for (clockwise_flag, passes_below) in [(0, false), (FLAG, true)] {
        let numbers = [500, clockwise_flag | 500, 600, 500, 500, 600];
        let arc = line_of_block(0o11, &numbers).remove(0);
        for &(x, y) in &arc {
            assert_near((x - 500.0).hypot(y - 500.0), 100.0, 1e-9);
        }
        assert_eq!(arc.iter().any(|&(_, y)| y < 410.0), passes_below);
    }
}

#[test]
fn barbs_and_arrows() {
    // From 270°, southern, with a half feather, two feathers and a pennant.
    let feathers = (27 << 10) | (1 << 9) | (1 << 8) | (2 << 4) | 1;
    let product = clean(&chart(&[
        halfword_block(4, 7, &[0, 100, 100, feathers]),
        halfword_block(5, 3, &[0, 300, 300, 45, 30, 42 << 8]),
        block(
            4,
            0o10,
            &[halfwords(&[500, 500]), vec![5, 9, 30, 17]].concat(),
        ),
    ]));
    let marks: Vec<_> = marks(&product).into_iter().map(|(_, mark)| mark).collect();

    let from_feathers = marks[0].barb().unwrap();
    assert_eq!(from_feathers.direction_deg, 270.0);
    assert_eq!(from_feathers.speed_kt, 75.0);
    assert!(!from_feathers.true_north);
    assert_eq!(from_feathers.southern, Some(true));

    let from_numbers = marks[1].barb().unwrap();
    assert_eq!(from_numbers.direction_deg, 45.0);
    assert_eq!(from_numbers.speed_kt, 30.0);
    assert!(from_numbers.true_north);
    assert_eq!(from_numbers.gust_kt, Some(42.0));

    let MarkKind::Arrow(arrow) = &marks[2].kind else {
        panic!("the third mark is not an arrow");
    };
    assert_eq!(arrow.heading_deg, 90.0);
    assert_eq!(arrow.label, "17");
}

#[test]
fn plot_parameters_last_until_they_are_changed() {
    let stroke = halfword_block(4, 1, &[100, 100, 900, FLAG | 256, 500, FLAG | 768]);
    let colour_3_is_orange = block(1, 0o12, &[0, 0, 3, 255, 128, 0]);
    // Zoom threshold 16, colour 3, short dashes of width 2, no mnemonic, and fill pattern 2.
    let all_parameters = block(1, 4, &[16, 0, 3, 0, 2, 2, b' ', b' ', b' ', b' ', 1, 2]);
    let only_disable_zoom = block(1, 4, &[0x80, 0]);
    let product = clean(&chart(&[
        colour_3_is_orange,
        all_parameters,
        block(1, 7, b"540"),
        stroke.clone(),
        only_disable_zoom,
        stroke.clone(),
        plot_parameters(0, "WFS"),
        stroke,
    ]));

    let nodes: Vec<&Node> = product
        .scene
        .descendants()
        .filter(|node| matches!(node.content, Content::Line(_)))
        .collect();
    assert_eq!(nodes[0].zoom.from, 4.0);
    assert_eq!(nodes[0].zoom.sizing, Sizing::Grows);
    assert_eq!(nodes[1].zoom.from, 0.0);
    assert_eq!(nodes[1].zoom.sizing, Sizing::Fixed);

    let lines = lines(&product);
    assert_eq!(lines[0].label.as_deref(), Some("540"));
    assert_eq!(lines[1].label, None);
    assert_eq!(lines[1].pen.colour, Some(Colour::rgb(0xFF8000)));
    assert_eq!(lines[1].fill, Some(Fill::Hatched(2)));
    assert_ne!(lines[1].pen.dash, Dash::Solid);
    assert_eq!(lines[2].front.unwrap().kind, FrontKind::Warm);
}

#[test]
fn text_follows_the_cursor_controls() {
    let product = clean(&chart(&[
        // The cursor goes up one cell and left two.
        characters([200, 200], b"12\x0B\x08\x0834"),
        // The symbol font's L, and a value on the next line.
        characters([500, 500], b"\x12\x5B\x11\r996"),
    ]));
    let (_, stacked) = marks(&product)[0];
    assert_eq!(stacked.shown_text(), "34 12");
    let (_, low) = marks(&product)[1];
    let MarkKind::Symbol { symbol, label } = &low.kind else {
        panic!("the second mark is not a symbol");
    };
    assert_eq!(*symbol, Symbol::Low);
    assert_eq!(label, "996");
}

#[test]
fn plot_process_codes() {
    let blanked_label = [vec![0x80, 0], halfwords(&[100, 100]), b"AB".to_vec()];
    // Turned by 45°, and centred both ways.
    let justified_labels = [
        vec![0, 2],
        halfwords(&[45, 5]),
        b"0000".to_vec(),
        halfwords(&[300, 300]),
        b"ONE\0".to_vec(),
        halfwords(&[400, 400]),
        b"TWO\0".to_vec(),
    ];
    let product = clean(&chart(&[
        block(5, 2, &blanked_label.concat()),
        block(5, 2, &justified_labels.concat()),
        symbol_by_mnemonic(0, [600, 600], "TRW"),
    ]));

    assert_eq!(
        text_of_mark(&product, 0).background,
        TextBackground::Blank(None)
    );
    let justified = text_of_mark(&product, 2);
    assert_eq!(justified.lines(), ["TWO"]);
    assert_eq!(justified.rotation_deg, 45.0);
    assert_eq!(justified.justify, Some(Justification::CENTRE));
    let (_, thunderstorm) = marks(&product)[3];
    assert!(matches!(
        thunderstorm.kind,
        MarkKind::Symbol {
            symbol: Symbol::Weather(95),
            ..
        }
    ));
}

#[test]
fn legends_and_classifications_are_pinned_to_the_picture() {
    const CLASSIFICATION_OFFSET: usize = 8;
    let mut bytes = chart(&[
        block(1, 3, b"EXERCISE ONLY"),
        characters([5, 5], b"SURFACE ANALYSIS VALID 12Z 15 JAN 2025"),
    ]);
    bytes[CLASSIFICATION_OFFSET] = b'C';
    let product = clean(&bytes);
    assert_eq!(product.legend, ["SURFACE ANALYSIS VALID 12Z 15 JAN 2025"]);
    assert_eq!(product.notices, ["CONFIDENTIAL", "EXERCISE ONLY"]);
}

#[test]
fn fonts_and_the_other_definition_blocks() {
    // Day 15, from 06:30 to 08:00.
    let orbit = [b"NO12123456".to_vec(), halfwords(&[15]), vec![6, 30, 8, 0]];
    let mut bytes = chart(&[
        block(1, 0o11, b"0054"),
        characters([0, 0], b"X"),
        block(3, 0o30, &orbit.concat()),
        block(5, 0o20, b"PLAIN TEXT"),
    ]);
    // This turns block 4/21 into the standard's map block, 1/10.
    bytes[54..56].copy_from_slice(&[1, 0o10]);
    let product = clean(&bytes);
    let (label, _) = marks(&product)[0];
    assert_at(label.positions()[0][0], 30.0, -110.0, 1e-6);
    assert_eq!(text_of_mark(&product, 0).typeface, Typeface::Italic);
    assert_eq!(fact(&product, "Start time"), "06:30 UTC");
    assert_eq!(fact(&product, "Message information"), "PLAIN TEXT");
}

#[test]
fn the_checksum_of_figure_2_1() {
    let is_refused = |checksum: i32| {
        let product = decoded(&product(&[halfwords(&[5, 0x0301, 86, 54, checksum])]));
        product
            .warnings
            .iter()
            .any(|warning| warning.message.contains("checksum"))
    };
    assert!(!is_refused(-914));
    assert!(is_refused(-913));
}

#[test]
fn appendix_f_example_2_has_blocks_with_no_length() {
    let mut bytes = product(&[
        [&[0o305, 4], b"SAUS24 KAWN\r\nFIRST\x17 ".as_slice()].concat(),
        [&[0o305, 4], b"KBBB NEXT\x03".as_slice()].concat(),
        vec![0o301, 2],
    ]);
    // The example has its own end block, so the one that `product` adds is removed.
    bytes.truncate(bytes.len() - 4);
    assert_eq!(clean(&bytes).pages[0].text, "SAUS24 KAWN\nFIRST\nKBBB NEXT");
}

#[test]
fn reading_goes_on_after_a_bad_length() {
    let mut overstated = characters([100, 100], b"ONE");
    overstated[1] += 60;
    let product = decoded(&chart(&[
        overstated,
        characters([500, 500], b"TWO"),
        characters([700, 700], b"SIX"),
    ]));
    assert_warns(&product, "shorter than its length says");
    let labels: Vec<String> = marks(&product)
        .iter()
        .map(|(_, mark)| mark.shown_text())
        .collect();
    assert_eq!(labels, ["ONE", "TWO", "SIX"]);
}

/// Rows of 27 symbols, each over its name. The names from `01` onwards are bytes of the AFOS font.
fn symbol_rows(names: &[String]) -> Vec<Vec<u8>> {
    const SIZE: u8 = 3;
    let first_font_byte = names.iter().position(|name| name == "01").unwrap();
    let mut blocks = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let m = 25 + 52 * (index % 27) as i32;
        let n = 1040 - 62 * (index / 27) as i32;
        if index < first_font_byte {
            blocks.push(symbol_by_mnemonic(SIZE, [m, n], name));
        } else {
            let byte = u8::from_str_radix(name, 16).unwrap();
            let data = [halfwords(&[m, n]), vec![0, 0, SIZE, 0x12, byte, 0x11]];
            blocks.push(block(5, 1, &data.concat()));
        }
        blocks.push(characters(
            [m - 4 * name.len() as i32, n - 30],
            name.as_bytes(),
        ));
    }
    blocks
}

/// Rows of six lines, each after its mnemonic.
fn line_rows() -> Vec<Vec<u8>> {
    let mnemonics = "CFS CFA CFG CFX WFS WFA WFG WFX OFS OFA OFG OFX SFS SFA SFG SFX SOS SOA \
                     SOX DRY RDG TR7 INS SQL CVL TRO STM AOA ACZ AUX B11 C33 CVA CAT ICG WET";
    let mut blocks = Vec::new();
    for (index, mnemonic) in (0..).zip(mnemonics.split(' ')) {
        let m = 10 + 235 * (index % 6);
        let n = 340 - 58 * (index / 6);
        blocks.push(plot_parameters(0, mnemonic));
        blocks.push(halfword_block(4, 1, &[m + 40, n, m + 210, FLAG | n]));
        blocks.push(characters([m, n - 6], mnemonic.as_bytes()));
    }
    blocks
}

/// The sheet has every symbol, with the mnemonic or font byte that calls for it, and every kind of
/// line.
#[test]
fn the_symbol_sheet_draws_every_mnemonic() {
    let names: Vec<String> = crate::formats::symbol_names()
        .into_iter()
        .map(|(name, _)| name)
        .collect();
    let mut blocks = vec![
        definition_in_pixels(NO_PI_SET, [1400, 1100]),
        plot_parameters(0, ""),
    ];
    blocks.extend(symbol_rows(&names));
    blocks.extend(line_rows());
    let sheet = decoded(&product(&blocks));

    // The one warning is that the sheet has no map.
    assert_eq!(sheet.warnings.len(), 1, "{:?}", sheet.warnings);
    let symbol_count = marks(&sheet)
        .iter()
        .filter(|(_, mark)| matches!(mark.kind, MarkKind::Symbol { .. }))
        .count();
    assert_eq!(symbol_count, names.len());
    assert_eq!(lines(&sheet).len(), 36);
}
