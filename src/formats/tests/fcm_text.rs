//! Legends, titles, times and line styles. The chart is 1,000 pixels square, and is filed on 2025-01-15 at 12:00.

use super::fcm_drawing::chart;
use super::*;
use crate::formats::samples::chart::{block, characters, plot_parameters, product};
use crate::formats::samples::halfwords as hw;
use crate::scene::Dash;

fn on_the_map(product: &Product) -> Vec<String> {
    let shown = product.scene.children().iter().filter(|group| group.shown);
    shown
        .flat_map(Node::children)
        .filter_map(Node::text)
        .collect()
}

/// Gives a product characters 2 to 10 of its identifier.
fn identified(identifier: &[u8; 9], mut bytes: Vec<u8>) -> Vec<u8> {
    bytes[11..20].copy_from_slice(identifier);
    bytes
}

fn headed(heading: &str, bytes: &[u8]) -> Vec<u8> {
    [format!("{heading} KWBC 151200\r\r\n").as_bytes(), bytes].concat()
}

#[test]
fn text_stays_on_the_map_unless_its_words_and_place_both_make_it_a_legend() {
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
    assert_eq!(on_the_map(&product).len(), labels.len());
}

#[test]
fn charts_of_different_headings_or_afos_names_have_different_titles() {
    let afos = |code: &str| {
        block(
            2,
            2,
            format!("\x01\0@\0\x7F\x000NMCGPH{code}\0\0\0\0\0\0\0\0").as_bytes(),
        )
    };
    let legend = characters([10, 10], b"HEAT INDEX PROBABILITY FOR MON 20 JAN 2025");
    let titles = [
        headed("PEIY47", &chart(&[])),
        headed("PETT00", &chart(&[])),
        chart(&[afos("98E")]),
        headed("PSBB08", &chart(&[])),
        headed("PTNV03", &chart(&[])),
        headed("PEBF98", &chart(&[])),
        headed("PTNK98", &chart(&[afos("375"), legend.clone()])),
        headed("PTNK98", &chart(&[afos("380"), legend])),
        headed("PZZZ01", &chart(&[])),
    ];
    assert_eq!(
        titles.map(|bytes| clean(&bytes).title()),
        [
            "6-10 day precipitation outlook (PEIY47)",
            "8-14 day precipitation outlook (PETT00)",
            "8-14 day precipitation outlook (AFOS 98E)",
            "Day 1 probability of at least 8 inches of snow (PSBB08)",
            "Three-month median temperature, lead 3 (PTNV03)",
            "Precipitation forecast, hours 30-36 (PEBF98)",
            "HEAT INDEX PROBABILITY FOR (PTNK98 375)",
            "HEAT INDEX PROBABILITY FOR (PTNK98 380)",
            "Chart PZZZ01",
        ]
    );
}

#[test]
fn a_title_from_the_legend_has_no_time_but_has_the_lead() {
    let title = |identifier, legend: &str| {
        clean(&identified(
            identifier,
            chart(&[characters([10, 10], legend.as_bytes())]),
        ))
        .title()
    };
    for time in ["1200 UTC", "15Z", "10:30 AM EST", "9PM", "MON 20 JAN 2025"] {
        assert_eq!(
            title(b"PISF024CN", &format!("MARINE SURFACE FORECAST {time}")),
            "MARINE SURFACE FORECAST (PISF024CN)"
        );
    }
    assert_eq!(
        title(b"PISF048CN", "MARINE SURFACE FORECAST"),
        "MARINE SURFACE FORECAST (PISF048CN)"
    );
}

fn valid_from(period: [u8; 8], blocks: &[Vec<u8>]) -> Vec<u8> {
    let definition = block(
        4,
        0o20,
        &[&hw(&[0, 0, 22 << 8, 3000, 11_000, 5000, 8000])[..], &period].concat(),
    );
    product(&[&[definition], blocks].concat())
}

#[test]
fn the_lead_gives_a_valid_period_its_year() {
    for (identifier, period, wanted) in [
        (
            b"PISF309CN",
            [10, 1, 0, 0, 12, 31, 0, 0],
            ["2025-10-01", "2025-12-31"],
        ),
        (
            b"PISF312CN",
            [2, 1, 0, 0, 4, 30, 0, 0],
            ["2026-02-01", "2026-04-30"],
        ),
        (
            b"PISF310CN",
            [11, 1, 0, 0, 1, 31, 0, 0],
            ["2025-11-01", "2026-01-31"],
        ),
        (
            b"PISF000CN",
            [12, 1, 0, 0, 12, 31, 0, 0],
            ["2024-12-01", "2024-12-31"],
        ),
        (
            b"PISF312CN",
            [1, 18, 0, 0, 4, 17, 0, 0],
            ["2026-01-18", "2026-04-17"],
        ),
        // The base time, given as the valid time.
        (
            b"PISF309CN",
            [1, 15, 12, 0, 1, 16, 0, 0],
            ["2025-01-15", "2025-01-16"],
        ),
    ] {
        let product = clean(&identified(identifier, valid_from(period, &[])));
        assert_eq!(
            ["Valid time", "End of valid period"].map(|name| &fact(&product, name)[..10]),
            wanted
        );
    }
}

#[test]
fn the_title_says_which_time_it_gives_and_marks_a_legend_that_differs() {
    let with_legend = |line: &str| {
        let product = clean(&valid_from(
            [1, 15, 12, 0, 0, 0, 0, 0],
            &[characters([3010, 10_990], line.as_bytes())],
        ));
        (product.time_label(|_| "T".into()).unwrap(), product.notices)
    };
    for agreeing in [
        "VALID 12Z WED 15 JAN 2025",
        "VALID 151200Z - 161200Z",
        "VALID: 01/15/2025 1200 UTC",
    ] {
        assert_eq!(
            with_legend(agreeing),
            ("valid T".into(), vec![]),
            "{agreeing}"
        );
    }
    for differing in [
        "VALID 12Z TUE 21 JAN 2025",
        "VALID 150400Z - 151000Z",
        "VALID: 01/16/15 1200 UTC",
        "VALID 12Z SAT 15 FEB 2025",
        "VALID 12Z 15 JAN 2024",
        "VT 12Z THU 16 JAN",
    ] {
        let notice = format!("The legend gives another time: {differing}");
        assert_eq!(
            with_legend(differing),
            ("header says T".into(), vec![notice])
        );
    }
    let kind = |blocks: &[Vec<u8>]| clean(&chart(blocks)).time_kind;
    assert_eq!(
        [kind(&[]), kind(&[block(1, 6, b"00150125")])],
        [Some("filed"), Some("base time")]
    );
}

#[test]
fn a_mnemonic_draws_only_on_a_symbolic_line_and_pattern_0_is_no_fill() {
    let stroke = block(4, 2, &[0, 9, 0, 9, 50, 0, 0, 50]);
    let product = clean(&chart(&[
        plot_parameters(0, "TRO"),
        stroke.clone(),
        block(1, 4, &[0, 0, 0, 0, 0, 1]),
        stroke.clone(),
        block(1, 4, &[0, 0, 0, 0, 5, 1]),
        stroke.clone(),
        block(1, 4, b"\0\0\0\0\0\x01    \x01\0"),
        stroke,
    ]));
    let mut nodes: Vec<&Node> = product
        .scene
        .descendants()
        .filter(|node| node.is_shape())
        .collect();
    nodes.sort_by_key(|node| node.span.offset);
    assert_eq!(
        nodes.iter().map(|node| node.name()).collect::<Vec<_>>(),
        ["Trough axis", "Line", "Trough axis", "Line"]
    );
    let plain = lines(&product)
        .into_iter()
        .filter(|line| line.pen.dash == Dash::Solid && line.fill.is_none());
    assert_eq!(plain.count(), 2);
}

#[test]
fn every_string_of_a_message_is_kept() {
    let text = |data: &[u8]| clean(&product(&[block(5, 4, data)])).pages.remove(0).text;
    assert_eq!(
        [text(b"FIRST\0SECOND\0\0"), text(b"FIRST\x1ESECOND\x03")],
        ["FIRST\nSECOND"; 2]
    );
    assert_warns(
        &decoded(&chart(&[characters([500, 500], b"SEEN\0LOST")])),
        "characters after its end",
    );
}
