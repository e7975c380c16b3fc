//! The legends, titles, times and line styles of FCM charts.
//!
//! Unless a test says otherwise, the chart is 1,000 pixels square and is filed on 2025-01-15 at
//! 12:00.

mod series;

use super::fcm_drawing::builders::{
    IN_DEGREES, NO_PI_SET, afos_header, chart, definition, with_heading, with_identifier,
};
use super::{assert_warns, clean, decoded, fact, lines};
use crate::formats::samples::chart::{block, characters, plot_parameters, product};
use crate::scene::{Dash, Node, Product};

/// The text of the shapes that are drawn where the chart put them.
fn text_on_the_map(product: &Product) -> Vec<String> {
    let shown_groups = product.scene.children().iter().filter(|group| group.shown);
    shown_groups
        .flat_map(Node::children)
        .filter_map(Node::text)
        .collect()
}

#[test]
fn text_stays_on_the_map_unless_its_wording_and_position_both_make_it_a_legend() {
    let labels: [([i32; 2], &[u8]); 13] = [
        ([500, 90], b"TROPICAL STORM ALBERTO MOVING NW"),
        ([600, 200], b"FLOOD WATCH ISSUED"),
        ([200, 200], b"WATCH 123\rVALID 2100Z"),
        ([120, 600], b"NOAA BUOY 46001"),
        ([40, 500], b"HEAVY FREEZING SPRAY EXPECTED"),
        ([700, 950], b"DSIPT 05/16/12Z"),
        ([20, 20], b"-12/-15/10\r\x12\x0E\x11\tINL\r85/108/10"),
        ([20, 300], b"85/108/100"),
        ([500, 500], b"DEVELOPING HURRICANE FORCE"),
        ([400, 600], b"WATCH 123 VALID UNTIL 0300Z"),
        ([950, 300], b"HURRICANE IDA 27.2N 88.0W"),
        ([950, 700], b"\x12[\x11"),
        ([960, 690], b"DEVELOPING HURRICANE FORCE"),
    ];
    let mut blocks = labels.map(|(at, text)| characters(at, text)).to_vec();
    blocks.push(characters([400, 200], b"SHORT TITLE\rISSUED 1200Z"));
    blocks.push(characters(
        [30, 960],
        b"AN ANALYSIS THAT STANDS AT THE EDGE",
    ));
    let product = clean(&chart(&blocks));
    assert_eq!(
        product.legend,
        [
            "SHORT TITLE",
            "ISSUED 1200Z",
            "AN ANALYSIS THAT STANDS AT THE EDGE"
        ]
    );
    assert_eq!(text_on_the_map(&product).len(), labels.len());
}

#[test]
fn charts_of_different_headings_or_afos_names_have_different_titles() {
    let title_by_heading = |heading: &str| clean(&with_heading(heading, &chart(&[]))).title();
    for (heading, title) in [
        ("PEIY47", "6-10 day precipitation outlook (PEIY47)"),
        ("PETT00", "8-14 day precipitation outlook (PETT00)"),
        (
            "PSBB08",
            "Day 1 probability of at least 8 inches of snow (PSBB08)",
        ),
        ("PTNV03", "Three-month median temperature, lead 3 (PTNV03)"),
        ("PEBF98", "Precipitation forecast, hours 30-36 (PEBF98)"),
        ("PZZZ01", "Chart PZZZ01"),
    ] {
        assert_eq!(title_by_heading(heading), title);
    }

    let without_heading = clean(&chart(&[afos_header("98E")]));
    assert_eq!(
        without_heading.title(),
        "8-14 day precipitation outlook (AFOS 98E)"
    );

    for afos_code in ["375", "380"] {
        let legend = characters([10, 10], b"HEAT INDEX PROBABILITY FOR MON 20 JAN 2025");
        let bytes = with_heading("PTNK98", &chart(&[afos_header(afos_code), legend]));
        assert_eq!(
            clean(&bytes).title(),
            format!("HEAT INDEX PROBABILITY FOR (PTNK98 {afos_code})")
        );
    }
}

#[test]
fn a_title_from_the_legend_has_no_time_but_has_the_lead() {
    let title = |identifier: &str, legend: &str| {
        let bytes = chart(&[characters([10, 10], legend.as_bytes())]);
        clean(&with_identifier(identifier, bytes)).title()
    };
    for time in ["1200 UTC", "15Z", "10:30 AM EST", "9PM", "MON 20 JAN 2025"] {
        assert_eq!(
            title("PISF024CN", &format!("MARINE SURFACE FORECAST {time}")),
            "MARINE SURFACE FORECAST (PISF024CN)"
        );
    }
    assert_eq!(
        title("PISF048CN", "MARINE SURFACE FORECAST"),
        "MARINE SURFACE FORECAST (PISF048CN)"
    );
}

/// A chart in degrees, from 30°N 110°W to 50°N 80°W. `period` is the month, day, hour and minute
/// of the start and of the end of its valid period.
fn chart_valid_for(period: [u8; 8], blocks: &[Vec<u8>]) -> Vec<u8> {
    let definition = definition(NO_PI_SET, IN_DEGREES, [3000, 11_000], [5000, 8000], period);
    product(&[&[definition], blocks].concat())
}

#[test]
fn the_lead_gives_a_valid_period_its_year() {
    // Leads from 301 are in months.
    #[rustfmt::skip]
    let cases = [
        ("PISF309CN", [10, 1, 0, 0, 12, 31, 0, 0], "2025-10-01", "2025-12-31"),
        ("PISF312CN", [2, 1, 0, 0, 4, 30, 0, 0], "2026-02-01", "2026-04-30"),
        ("PISF310CN", [11, 1, 0, 0, 1, 31, 0, 0], "2025-11-01", "2026-01-31"),
        ("PISF000CN", [12, 1, 0, 0, 12, 31, 0, 0], "2024-12-01", "2024-12-31"),
        ("PISF312CN", [1, 18, 0, 0, 4, 17, 0, 0], "2026-01-18", "2026-04-17"),
        // This one gives its base time as its valid time.
        ("PISF309CN", [1, 15, 12, 0, 1, 16, 0, 0], "2025-01-15", "2025-01-16"),
    ];
    for (identifier, period, start_date, end_date) in cases {
        let product = clean(&with_identifier(identifier, chart_valid_for(period, &[])));
        assert_eq!(&fact(&product, "Valid time")[..10], start_date);
        assert_eq!(&fact(&product, "End of valid period")[..10], end_date);
    }
}

/// A chart that is valid on 15 January at 12:00, with one line of legend.
#[track_caller]
fn noon_chart_with_legend(line: &str) -> Product {
    let legend = characters([3010, 10_990], line.as_bytes());
    clean(&chart_valid_for([1, 15, 12, 0, 0, 0, 0, 0], &[legend]))
}

/// The label of the product's time, with "T" for the time itself.
fn time_label(product: &Product) -> String {
    product.time_label(|_| "T".into()).unwrap()
}

#[test]
fn a_legend_that_agrees_with_the_valid_time_is_not_remarked_on() {
    for line in [
        "VALID 12Z WED 15 JAN 2025",
        "VALID 151200Z - 161200Z",
        "VALID: 01/15/2025 1200 UTC",
    ] {
        let product = noon_chart_with_legend(line);
        assert_eq!(time_label(&product), "valid T", "{line}");
        assert!(product.notices.is_empty(), "{line}");
    }
}

#[test]
fn a_legend_that_gives_another_time_is_quoted() {
    for line in [
        "VALID 12Z TUE 21 JAN 2025",
        "VALID 150400Z - 151000Z",
        "VALID: 01/16/15 1200 UTC",
        "VALID 12Z SAT 15 FEB 2025",
        "VALID 12Z 15 JAN 2024",
        "VT 12Z THU 16 JAN",
    ] {
        let product = noon_chart_with_legend(line);
        assert_eq!(time_label(&product), "header says T", "{line}");
        assert_eq!(
            product.notices,
            ["The legend gives another time than the header's 2025-01-15 12:00Z"]
        );
        assert_eq!(fact(&product, "Time in the legend"), line);
        let (_, stated) = line.split_once(' ').unwrap();
        assert_eq!(product.legend_time.as_deref(), Some(stated));
    }
}

#[test]
fn without_a_valid_time_the_title_says_which_time_it_gives() {
    assert_eq!(clean(&chart(&[])).time_kind, Some("filed"));
    let base_time = block(1, 6, b"00150125");
    assert_eq!(clean(&chart(&[base_time])).time_kind, Some("base time"));
}

#[test]
fn a_mnemonic_draws_only_on_a_symbolic_line_and_pattern_0_is_no_fill() {
    let stroke = block(4, 2, &[0, 9, 0, 9, 50, 0, 0, 50]);
    // These two are too short to change the mnemonic.
    let continuous = block(1, 4, &[0, 0, 0, 0, 0, 1]);
    let symbolic = block(1, 4, &[0, 0, 0, 0, 5, 1]);
    let filled_with_pattern_0 = block(1, 4, b"\0\0\0\0\0\x01    \x01\0");
    let product = clean(&chart(&[
        plot_parameters(0, "TRO"),
        stroke.clone(),
        continuous,
        stroke.clone(),
        symbolic,
        stroke.clone(),
        filled_with_pattern_0,
        stroke,
    ]));

    let mut nodes: Vec<&Node> = product
        .scene
        .descendants()
        .filter(|node| node.is_shape())
        .collect();
    nodes.sort_by_key(|node| node.span.offset);
    let names: Vec<&str> = nodes.iter().map(|node| node.name()).collect();
    assert_eq!(names, ["Trough axis", "Line", "Trough axis", "Line"]);

    let plain_lines = lines(&product)
        .into_iter()
        .filter(|line| line.pen.dash == Dash::Solid && line.fill.is_none());
    assert_eq!(plain_lines.count(), 2);
}

#[test]
fn every_string_of_a_message_is_shown() {
    let message = |data: &[u8]| clean(&product(&[block(5, 4, data)])).pages.remove(0).text;
    assert_eq!(message(b"FIRST\0SECOND\0\0"), "FIRST\nSECOND");
    assert_eq!(message(b"FIRST\x1ESECOND\x03"), "FIRST\nSECOND");
}

#[test]
fn characters_after_the_end_of_a_label_warn() {
    let product = decoded(&chart(&[characters([500, 500], b"SEEN\0LOST")]));
    assert_warns(&product, "characters after its end");
}

#[test]
fn stamps_and_repeats_of_the_title_leave_the_map_and_its_fit() {
    let product = clean(&chart(&[
        afos_header("90R"),
        characters([30, 960], b"RADAR SUMMARY CONTOURS AT INTENSITIES 1-3-5"),
        characters([400, 300], b"CONTOURS AT INTENSITIES 1-3-5"),
        characters([600, 300], b"1321Z MON 16 MAY 2005 SD13"),
        characters([500, 350], b"HGT00 00Z31 SSI"),
        characters([60, 930], b"7"),
        characters([300, 400], b"7"),
        characters([700, 700], b"WATCH UNTIL MON 16 MAY 2005"),
    ]));
    assert_eq!(
        text_on_the_map(&product),
        ["7", "WATCH UNTIL MON 16 MAY 2005"]
    );
    assert_eq!(product.legend.last().unwrap(), "1321Z MON 16 MAY 2005 SD13");
    // The two labels that are left, and a margin of 12 pixels.
    let drawn = product.drawn_bounds.unwrap();
    assert_eq!(
        [drawn.x0, drawn.y0, drawn.x1, drawn.y1],
        [288.0, 388.0, 712.0, 712.0]
    );
}

#[test]
fn a_sample_of_a_stations_circle_moves_to_the_key_with_its_words() {
    let station = |index: i32| characters([100 + 60 * index, 600], b"1/2/3\r\x12\x0E\x11\tINL");
    let key = [
        characters([500, 200], b"\x12\x0E\x11"),
        characters([505, 215], b"ABOVE NORMAL POPS"),
    ];
    let mut blocks: Vec<Vec<u8>> = (0..12).map(station).collect();
    blocks.extend(key.clone());
    let product = clean(&chart(&blocks));
    assert_eq!(product.symbol_key.len(), 1);
    assert_eq!(product.symbol_key[0].1, "ABOVE NORMAL POPS");
    assert_eq!(text_on_the_map(&product).len(), 12);

    // With no station plots, the same symbol and words are about their place.
    let product = clean(&chart(&key));
    assert!(product.symbol_key.is_empty());
    assert!(text_on_the_map(&product).contains(&"ABOVE NORMAL POPS".to_owned()));
}
