//! What titles, legends and keys say.

use std::sync::Arc;

use kurbo::Size;

use super::{Viewpoint, bare_request};
use crate::formats::samples::halfwords;
use crate::formats::tests::spg_products::uniform;
use crate::formats::tests::{clean, spg};
use crate::render::{ComposedPane, DisplayOptions, RenderLayer};
use crate::scene::units::DisplayUnits;

/// The lines of text of each overlay: the legends, the titles, the key and the scale bar.
fn overlay_text(files: &[Vec<u8>], units: DisplayUnits) -> Vec<Vec<String>> {
    let products: Vec<_> = files.iter().map(|bytes| Arc::new(clean(bytes))).collect();
    let size = Size::new(1200.0, 900.0);
    let mut request = bare_request(
        &products[0],
        Viewpoint {
            size,
            ..Viewpoint::default()
        },
    );
    request.layers = products.into_iter().map(RenderLayer::new).collect();
    request.options = DisplayOptions {
        units,
        ..DisplayOptions::default()
    };
    let overlays = ComposedPane::new(&request).composition.overlays;
    let text_of = |overlay: super::super::overlays::Overlay| {
        overlay
            .drawing
            .labels
            .into_iter()
            .map(|label| label.text)
            .collect()
    };
    overlays.into_iter().map(text_of).collect()
}

fn assert_says(lines: &[String], text: &str) {
    assert!(
        lines.iter().any(|line| line.contains(text)),
        "{text:?}: {lines:?}"
    );
}

#[test]
fn tilts_share_one_legend_that_names_them_and_another_scale_has_its_own() {
    let tilt = |tenths| uniform(19, &[(30, tenths)], 3);
    let overlays = overlay_text(
        &[uniform(78, &[], 3), tilt(5), tilt(15)],
        DisplayUnits::default(),
    );
    // Two legends, the titles and the scale bar.
    assert_eq!(overlays.len(), 4, "{overlays:?}");
    assert_says(&overlays[0], "dBZ");
    assert_says(&overlays[0], "1.5°, 0.5°");
    assert_says(&overlays[1], "rainfall");
}

#[test]
fn a_title_gives_the_scan_strategy_the_maxima_and_the_storm_motion_in_the_units_shown() {
    let header = [
        (18, 212),
        (30, 5),
        (47, -60),
        (48, 45),
        (51, 300),
        (52, 2400),
    ];
    let file = [uniform(56, &header, 3)];
    let in_knots =
        "VCP 212 · max inbound -60 kt · max outbound 45 kt · storm motion from 240° at 30 kt";
    assert_says(&overlay_text(&file, DisplayUnits::default())[1], in_knots);

    let metric = DisplayUnits {
        speed: Some("m/s".into()),
        ..DisplayUnits::default()
    };
    assert_says(
        &overlay_text(&file, metric)[1],
        "storm motion from 240° at 15.4 m/s",
    );
}

#[test]
fn an_accumulation_gives_its_period_and_has_round_millimetres() {
    // Day 20,000 is 2024-10-03.
    let one_hour = uniform(78, &[(47, 200), (50, 20_000), (51, 30)], 3);
    let storm = uniform(80, &[(48, 20_000), (49, 60), (50, 20_000), (51, 195)], 3);
    let metric = DisplayUnits {
        depth: Some("mm".into()),
        ..DisplayUnits::default()
    };
    let overlays = overlay_text(&[one_hour, storm], metric);
    assert_says(
        &overlays[1],
        "2024-10-02 23:30Z to 2024-10-03 00:30Z (1 h) · max 508 mm",
    );
    assert_says(&overlays[1], "2024-10-03 01:00Z to 03:15Z (2 h 15 min)");
    let steps = "mm 300 200 150 100 75 50 35 25 15 10 5 2 0.1 >0";
    assert!(
        overlays[0].join(" ").starts_with(steps),
        "{:?}",
        overlays[0]
    );
}

#[test]
fn the_key_has_each_storm_symbol_once_and_tells_unknown_hail_from_none() {
    let cell = |i, any, severe| halfwords(&[i, 40, any, severe, 0]);
    let cells = [
        cell(0, 100, 70),
        cell(100, 100, 90),
        cell(200, 0, 0),
        cell(300, -999, -999),
    ];
    let hail = spg::product(59, &[spg::packet(19, &cells.concat())]);
    let mut key = overlay_text(&[hail], DisplayUnits::default()).remove(1);
    key.retain(|line| line != "?");
    assert_eq!(
        key,
        [
            "Hail not known: too far away",
            "Hail, under 30 %",
            "Severe hail, 50 % or more"
        ]
    );
}

#[test]
fn a_maximum_that_the_data_exceed_gives_way_to_theirs() {
    // Level 146 is 40 dBZ.
    let title = |stated| {
        let sweep = spg::sweep(&[(47, stated)], |_, _| 146);
        overlay_text(&[sweep], DisplayUnits::default()).remove(1)
    };
    assert_says(&title(0), "max 40 dBZ");
    assert_says(&title(41), "max 41 dBZ");
}
