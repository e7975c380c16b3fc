//! The series traits of FCM charts. Charts must have equal traits exactly when their titles are
//! equal.

use crate::formats::samples::chart::{block, characters, product};
use crate::formats::samples::halfwords;
use crate::formats::tests::decoded;
use crate::formats::tests::fcm_drawing::builders::{
    GridDefinition, KELVIN, METRES, afos_header, chart, description, element, halfword_block,
    raster_data, satellite_definition, with_heading, with_identifier,
};

/// A product's traits as `name=value`, in order of name.
fn traits(bytes: &[u8]) -> Vec<String> {
    let product = decoded(bytes);
    product
        .series_traits
        .iter()
        .map(|(name, value)| format!("{name}={value}"))
        .collect()
}

/// An empty product whose identifier has a continuation, which gives the parameter.
fn identified(identifier: &str, parameter: &str) -> Vec<u8> {
    let identification = [
        format!("DEMOU\0\0{identifier}").into_bytes(),
        halfwords(&[2025]),
        vec![1, 15, 12, 0],
        format!("{parameter:6}").into_bytes(),
    ];
    [block(1, 1, &identification.concat()), block(1, 2, &[])].concat()
}

fn chart_with_legend(line: &str) -> Vec<u8> {
    chart(&[characters([10, 10], line.as_bytes())])
}

/// An unpacked grid of one point.
fn grid_of(mnemonic: &'static str) -> Vec<u8> {
    let grid = GridDefinition {
        side: 1,
        ..GridDefinition::default()
    };
    product(&[
        grid.block(),
        description(&[element(mnemonic, 2, KELVIN, 0)]),
        halfword_block(3, 1, &[280]),
    ])
}

fn image_of_type(data_type: i32) -> Vec<u8> {
    product(&[
        satellite_definition(data_type, 2, 2),
        raster_data(0, 0, 2, &[1, 2, 3, 4]),
    ])
}

#[test]
fn a_known_chart_has_only_its_codes() {
    let with_code = chart(&[afos_header("96E")]);
    assert_eq!(traits(&with_code), ["afos_code=96E"]);
    assert_eq!(
        traits(&with_heading("PEIY47", &with_code)),
        ["afos_code=96E", "heading=PEIY47"]
    );
    let with_legend = chart_with_legend("SOME OTHER KIND OF OUTLOOK");
    assert_eq!(
        traits(&with_heading("PEIY47", &with_legend)),
        ["heading=PEIY47"]
    );
}

#[test]
fn an_identifier_gives_its_parameter_level_and_lead() {
    assert_eq!(
        traits(&identified("PA50024NH", "HGT")),
        ["lead_hours=24", "level_mb=500", "parameter=HGT"]
    );
    assert_eq!(
        traits(&identified("PASF303CN", "TMP")),
        ["lead_months=3", "level=SF", "parameter=TMP"]
    );
    assert_eq!(
        traits(&identified("PA18000CN", "WNDZ")),
        ["level_kft=18", "parameter=WND"]
    );
}

#[test]
fn a_title_is_the_charts_text_without_its_time() {
    let from_legend = chart_with_legend("MARINE SURFACE FORECAST VALID 12Z 15 JAN");
    assert_eq!(traits(&from_legend), ["title=MARINE SURFACE FORECAST"]);
    assert_eq!(
        traits(&with_identifier("PISF024CN", from_legend)),
        ["identifier=PISF024CN", "title=MARINE SURFACE FORECAST"]
    );

    let numbers = halfwords(&[2, 0, 0, 60, 0, 5400, 0, 1000, 1000, 0]);
    let parameters = [numbers, vec![METRES, 6], b"JET 01".to_vec()];
    let from_definition = chart(&[block(4, 0o30, &parameters.concat())]);
    assert_eq!(traits(&from_definition), ["title=JET 01"]);
}

#[test]
fn a_chart_that_is_named_from_its_field_has_the_fields_codes() {
    assert_eq!(traits(&grid_of("TMP")), ["field=3/1 TMP"]);
    assert_eq!(traits(&image_of_type(1)), ["field=6/20 1"]);
}

#[test]
fn a_chart_with_nothing_else_has_its_identifier() {
    assert_eq!(traits(&chart(&[])), ["identifier=SYNTHETIC"]);
    assert_eq!(
        traits(&identified("PA50024NH", "XYZ")),
        ["identifier=PA50024NH XYZ"]
    );
}

#[test]
fn traits_are_equal_exactly_when_titles_are() {
    let charts = [
        // These differ only in the model, the area and how they spell the lead.
        identified("PA50024NH", "HGT"),
        identified("PB50202CN", "HGT"),
        // A lead of 0 is the same as none.
        identified("PA50000NH", "HGT"),
        identified("PA50999NH", "HGT"),
        identified("PA85024NH", "HGT"),
        identified("PA50024NH", "TMP"),
        identified("PA50024NH", "TMPZ"),
        identified("PASF024NH", "TMP"),
        identified("PASF024NH", "TMPZ"),
        identified("PASF000CN", "DRY1"),
        identified("PASF000CN", "DRYCH2"),
        identified("PASF000CN", "DRYHY1"),
        identified("PA50024NH", "XYZ"),
        with_heading("PZZZ01", &identified("PA50024NH", "HGT")),
        with_heading("PZZZ01", &identified("PA50024NH", "XYZ")),
        with_heading("PZZZ01", &chart(&[])),
        with_heading("PZZZ02", &chart(&[])),
        chart_with_legend("MARINE SURFACE FORECAST VALID 12Z 15 JAN"),
        chart_with_legend("MARINE SURFACE FORECAST VALID 00Z 16 JAN"),
        chart_with_legend("MARINE SURFACE ANALYSIS VALID 12Z 15 JAN"),
        grid_of("TMP"),
        grid_of("TBB"),
        grid_of("TPB"),
        image_of_type(0),
        image_of_type(1),
        image_of_type(2),
    ];
    let products = charts.map(|bytes| decoded(&bytes));
    for first in &products {
        for second in &products {
            assert_eq!(
                first.series_traits == second.series_traits,
                first.title() == second.title(),
                "{} and {}",
                first.title(),
                second.title()
            );
        }
    }
}
