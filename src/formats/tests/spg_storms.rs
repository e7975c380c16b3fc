//! Storm tables, and which row each shape belongs to. Positions are in quarter kilometres: 400 is 54 nmi.

use super::spg::{floats, generic, ints, list, packet, parameters};
use super::*;
use crate::formats::samples::halfwords as hw;
use crate::formats::samples::radar::{message, symbology};
use crate::scene::{Dash, MarkKind};

/// A product with one layer of packets, one graphic page and one text page.
fn storm_product(code: i32, packets: &[Vec<u8>], graphic: &[&str], text: &[&str]) -> Vec<u8> {
    let even = |line: &str| format!("{line:0$}", line.len().next_multiple_of(2)).into_bytes();
    let shapes = symbology(&[&packets.concat()]);
    let page: Vec<u8> = (0..)
        .zip(graphic)
        .flat_map(|(row, line)| packet(8, &[hw(&[1, 0, 10 * row]), even(line)].concat()))
        .collect();
    let graphic = [
        hw(&[-1, 2, 0, 14 + page.len() as i32, 1, 1, page.len() as i32]),
        page,
    ]
    .concat();
    let lines: Vec<u8> = text
        .iter()
        .flat_map(|line| [hw(&[even(line).len() as i32]), even(line)].concat())
        .collect();
    let tabular = [
        hw(&[-1, 3, 0, 0]),
        message(code, &[], &[]),
        hw(&[-1, 1]),
        lines,
        hw(&[-1]),
    ]
    .concat();
    let graphic_at = 60 + shapes.len() as i32 / 2;
    message(
        code,
        &[
            (58, graphic_at),
            (60, graphic_at + graphic.len() as i32 / 2),
        ],
        &[shapes, graphic, tabular].concat(),
    )
}

fn identifier(i: i32, j: i32, name: &str) -> Vec<u8> {
    packet(15, &[hw(&[i, j]), name.into()].concat())
}

fn symbol(i: i32, j: i32, character: u8) -> Vec<u8> {
    packet(2, &[hw(&[i, j]), vec![character, b' ']].concat())
}

/// The name of each shape, and the first cell of its row.
fn links(product: &Product) -> Vec<String> {
    let link = |node: &Node| {
        let row = node
            .table_row(None)
            .map(|(table, row)| product.tables[table].rows[row].cells[0].to_string());
        format!("{}: {}", node.name(), row.unwrap_or("none".into()))
    };
    product
        .scene
        .descendants()
        .filter(|node| node.is_shape())
        .map(link)
        .collect()
}

#[test]
fn a_track_belongs_to_the_cell_that_it_follows_wherever_it_leads() {
    // K5 once stood where V6 is now.
    let packets = [
        symbol(400, 0, b'"'),
        identifier(400, 0, "K5"),
        packet(
            23,
            &[symbol(0, 400, b'!'), packet(6, &hw(&[400, 0, 0, 400]))].concat(),
        ),
        packet(24, &symbol(800, 0, b'#')),
        symbol(0, 400, b'"'),
        identifier(0, 400, "V6"),
        packet(24, &symbol(400, 0, b'#')),
    ];
    let row = |cell: &str, azimuth: i32| {
        format!(
            "{cell} {azimuth}/ 54 270/ 20 {} 0.1/ 0.2",
            "NO DATA ".repeat(4)
        )
    };
    let product = clean(&storm_product(
        58,
        &packets,
        &[],
        &[&row("V6", 0), &row("K5", 90)],
    ));
    let mut links = links(&product);
    links.retain(|link| !link.starts_with("Storm cell"));
    assert_eq!(
        links,
        [
            "Past position: K5",
            "Past track: K5",
            "Forecast position: K5",
            "Forecast position: V6"
        ]
    );
}

#[test]
fn a_circulations_track_follows_its_number() {
    let circulation = |i: i32, number: &str| {
        let label = packet(8, &[hw(&[1, i, 0]), number.into()].concat());
        [
            packet(20, &hw(&[i, 0, 10, 8])),
            label,
            packet(23, &symbol(i + 300, 0, b'$')),
        ]
        .concat()
    };
    let row = |number: &str| format!("{number} 090/ 54 6 H3 18 25 < 1 >19 100 7 42 N 263/ 39 4058");
    let product = clean(&storm_product(
        141,
        &[circulation(400, "65"), circulation(401, "80")],
        &[],
        &[&row("80"), &row("65")],
    ));
    let wanted = [
        "Mesocyclone: 65",
        "Mesocyclone: 80",
        "Label: 65",
        "Label: 80",
        "Past circulation: 65",
        "Past circulation: 80",
    ];
    assert_eq!(links(&product), wanted);
}

#[test]
fn a_vortex_finds_its_row_though_its_storm_is_named_elsewhere() {
    let row = "TVS M9 90/ 54 38 40 78/ 9.1 >16.8 < 3.0/ 19.8 29/ 9.1";
    let product = clean(&storm_product(
        61,
        &[packet(12, &hw(&[400, 0])), identifier(440, 40, "M9")],
        &[],
        &[row],
    ));
    assert_eq!(
        links(&product),
        ["Tornado vortex signature: TVS", "Storm cell: TVS"]
    );
    assert_at(
        product.tables[0].rows[0].position.unwrap(),
        34.995,
        -97.0 + 100.0 / 91.29,
        0.002,
    );
}

#[test]
fn hail_rows_take_their_positions_from_the_graphic_pages() {
    let graphic = [
        "STORM ID   E6   K5",
        "AZ/RAN  222/ 37  186/153",
        "POSH/POH   0/ 20  UNKNOWN",
    ];
    let product = clean(&storm_product(59, &[], &graphic, &["E6 0 20 <0.50"]));
    assert_eq!(
        cells(&product, 0),
        ["E6 0 20 <0.50 222 37", "K5 UNKNOWN UNKNOWN  186 153"]
    );
    // 68.5 km towards 222° is 50.9 km south and 45.9 km west.
    assert_at(
        product.tables[0].rows[0].position.unwrap(),
        34.54,
        -97.5,
        0.005,
    );
}

#[test]
fn every_tracked_cell_has_a_row() {
    let packets = [
        identifier(400, 0, "A1"),
        identifier(0, -400, "B2"),
        identifier(-200, 0, "C3"),
    ];
    let graphic = [
        "STORM ID   A1   B2",
        "AZ/RAN  90/ 54  180/ 54",
        "FCST MVT  NEW  228/ 19",
    ];
    let product = clean(&storm_product(58, &packets, &graphic, &[]));
    let rows: Vec<String> = cells(&product, 0)
        .iter()
        .map(|row| row.trim_end().to_owned())
        .collect();
    assert_eq!(rows, ["A1 90 54 NEW", "B2 180 54 228 19", "C3 270 27"]);
}

#[test]
fn a_cell_that_is_not_where_its_table_says_warns() {
    let product = decoded(&storm_product(
        58,
        &[identifier(400, 0, "A1")],
        &["STORM ID A1", "AZ/RAN 90/ 64"],
        &[],
    ));
    assert_warns(
        &product,
        "storm A1 is drawn 19 km from where its table puts it",
    );
}

#[test]
fn an_extrapolated_circulation_is_set_apart_and_one_without_a_rank_is_still_a_ring() {
    let area = |facts: &[(&str, &str)], lat: f32| {
        [
            ints(&[1, 3]),
            parameters(facts),
            ints(&[1]),
            list(&[floats(&[lat, -96.5])]),
        ]
        .concat()
    };
    let components = [
        area(
            &[
                ("meso_event_id", "Value=12"),
                ("detection_status", "Value=EXT"),
                ("strength_rank", "Value=7"),
            ],
            35.5,
        ),
        area(
            &[
                ("meso_event_id", "Value=13"),
                ("detection_status", "Value=UPD"),
            ],
            36.0,
        ),
    ];
    let product = clean(&spg::product(
        149,
        &[generic(28, &components), packet(20, &hw(&[0, 0, 5, 0]))],
    ));
    let look = |(node, mark): (&Node, &Mark)| match &mark.kind {
        MarkKind::Circle { pen, .. } => {
            format!("{}, dashed {}", node.name(), pen.dash != Dash::Solid)
        }
        _ => node.label(),
    };
    assert_eq!(
        marks(&product).into_iter().map(look).collect::<Vec<_>>(),
        [
            "Label 12 EXT",
            "Label 13",
            "Extrapolated mesocyclone, dashed true",
            "Mesocyclone, dashed false",
            "Extrapolated vortex signature EXT",
        ]
    );
}
