//! Storm tables, and which row each shape belongs to.
//!
//! Positions are in quarter kilometres, so 400 is 100 km or 54 nmi.

use super::spg::{
    KM_PER_DEGREE_EAST, generic, packet, point_component, storm_id_packet, text_packet,
    trimmed_rows,
};
use super::*;
use crate::formats::samples::halfwords;
use crate::formats::samples::radar::{message, symbology};
use crate::scene::{Dash, MarkKind};

/// Pads a line to a whole number of halfwords.
fn padded(line: &str) -> String {
    let width = line.len().next_multiple_of(2);
    format!("{line:width$}")
}

/// A graphic block of one page.
fn graphic_block(lines: &[&str]) -> Vec<u8> {
    let mut page = Vec::new();
    for (row, line) in lines.iter().enumerate() {
        page.extend(text_packet(1, 0, 10 * row as i32, &padded(line)));
    }
    let length = page.len() as i32;
    [halfwords(&[-1, 2, 0, 14 + length, 1, 1, length]), page].concat()
}

/// A tabular block of one page.
fn tabular_block(code: i32, lines: &[&str]) -> Vec<u8> {
    let mut block = halfwords(&[-1, 3, 0, 0]);
    block.extend(message(code, &[], &[]));
    block.extend(halfwords(&[-1, 1]));
    for line in lines {
        let line = padded(line);
        block.extend(halfwords(&[line.len() as i32]));
        block.extend(line.bytes());
    }
    block.extend(halfwords(&[-1]));
    block
}

/// A product with one layer of packets, one graphic page and one text page.
pub fn storm_product(code: i32, packets: &[Vec<u8>], graphic: &[&str], text: &[&str]) -> Vec<u8> {
    let shapes = symbology(&[&packets.concat()]);
    let graphic = graphic_block(graphic);
    let graphic_offset = 60 + shapes.len() as i32 / 2;
    let tabular_offset = graphic_offset + graphic.len() as i32 / 2;
    let body = [shapes, graphic, tabular_block(code, text)].concat();
    message(code, &[(58, graphic_offset), (60, tabular_offset)], &body)
}

/// Packet 2, with one special symbol.
fn symbol(i: i32, j: i32, character: u8) -> Vec<u8> {
    packet(2, &[halfwords(&[i, j]), vec![character, b' ']].concat())
}

/// The name of each shape, and the first cell of its row.
fn links(product: &Product) -> Vec<String> {
    let mut links = Vec::new();
    for node in product.scene.descendants().filter(|node| node.is_shape()) {
        let first_cell = match node.table_row(None) {
            Some(index) => product.tables[index.table].rows[index.row].cells[0].to_string(),
            None => "none".into(),
        };
        links.push(format!("{}: {first_cell}", node.name()));
    }
    links
}

fn first_row_position(product: &Product) -> LatLon {
    product.tables[0].rows[0].position.unwrap()
}

#[test]
fn a_track_belongs_to_the_cell_that_it_follows_wherever_it_leads() {
    // K5 once stood where V6 is now.
    let past_of_k5 = [
        symbol(0, 400, b'!'),
        packet(6, &halfwords(&[400, 0, 0, 400])),
    ];
    let packets = [
        symbol(400, 0, b'"'),
        storm_id_packet(400, 0, "K5"),
        packet(23, &past_of_k5.concat()),
        packet(24, &symbol(800, 0, b'#')),
        symbol(0, 400, b'"'),
        storm_id_packet(0, 400, "V6"),
        packet(24, &symbol(400, 0, b'#')),
    ];
    let forecasts = "NO DATA ".repeat(4);
    let v6 = format!("V6 0/ 54 270/ 20 {forecasts} 0.1/ 0.2");
    let k5 = format!("K5 90/ 54 270/ 20 {forecasts} 0.1/ 0.2");
    let product = clean(&storm_product(58, &packets, &[], &[&v6, &k5]));

    let mut links = links(&product);
    links.retain(|link| !link.starts_with("Storm cell"));
    let expected = [
        "Past position: K5",
        "Past track: K5",
        "Forecast position: K5",
        "Forecast position: V6",
    ];
    assert_eq!(links, expected);
}

#[test]
fn a_circulations_track_follows_its_number() {
    let circulation = |i: i32, number: &str| {
        let ring = packet(20, &halfwords(&[i, 0, 10, 8]));
        let label = text_packet(1, i, 0, number);
        let past = packet(23, &symbol(i + 300, 0, b'$'));
        [ring, label, past].concat()
    };
    let packets = [circulation(400, "65"), circulation(401, "80")];
    let text = [
        "80 090/ 54 6 H3 18 25 < 1 >19 100 7 42 N 263/ 39 4058",
        "65 090/ 54 6 H3 18 25 < 1 >19 100 7 42 N 263/ 39 4058",
    ];
    let product = clean(&storm_product(141, &packets, &[], &text));
    let expected = [
        "Mesocyclone: 65",
        "Mesocyclone: 80",
        "Label: 65",
        "Label: 80",
        "Past circulation: 65",
        "Past circulation: 80",
    ];
    assert_eq!(links(&product), expected);
}

#[test]
fn a_vortex_finds_its_row_though_its_storm_is_named_elsewhere() {
    let packets = [
        packet(12, &halfwords(&[400, 0])),
        storm_id_packet(440, 40, "M9"),
    ];
    let row = "TVS M9 90/ 54 38 40 78/ 9.1 >16.8 < 3.0/ 19.8 29/ 9.1";
    let product = clean(&storm_product(61, &packets, &[], &[row]));
    assert_eq!(
        links(&product),
        ["Tornado vortex signature: TVS", "Storm cell: TVS"]
    );
    let lon = -97.0 + 100.0 / KM_PER_DEGREE_EAST;
    assert_at(first_row_position(&product), 34.995, lon, 0.002);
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
    assert_at(first_row_position(&product), 34.54, -97.5, 0.005);
}

#[test]
fn every_tracked_cell_has_a_row() {
    let packets = [
        storm_id_packet(400, 0, "A1"),
        storm_id_packet(0, -400, "B2"),
        storm_id_packet(-200, 0, "C3"),
    ];
    let graphic = [
        "STORM ID   A1   B2",
        "AZ/RAN  90/ 54  180/ 54",
        "FCST MVT  NEW  228/ 19",
    ];
    let product = clean(&storm_product(58, &packets, &graphic, &[]));
    assert_eq!(
        trimmed_rows(&product),
        ["A1 90 54 NEW", "B2 180 54 228 19", "C3 270 27"]
    );
}

#[test]
fn a_cell_that_is_not_where_its_table_says_warns() {
    let packets = [storm_id_packet(400, 0, "A1")];
    let graphic = ["STORM ID A1", "AZ/RAN 90/ 64"];
    let product = decoded(&storm_product(58, &packets, &graphic, &[]));
    assert_warns(
        &product,
        "storm A1 is drawn 19 km from where its table puts it",
    );
}

#[test]
fn an_extrapolated_circulation_is_set_apart_and_one_without_a_rank_is_still_a_ring() {
    let extrapolated = [
        ("meso_event_id", "Value=12"),
        ("detection_status", "Value=EXT"),
        ("strength_rank", "Value=7"),
    ];
    let without_rank = [
        ("meso_event_id", "Value=13"),
        ("detection_status", "Value=UPD"),
    ];
    let components = [
        point_component(&extrapolated, 35.5, -96.5),
        point_component(&without_rank, 36.0, -96.5),
    ];
    let extrapolated_vortex = packet(20, &halfwords(&[0, 0, 5, 0]));
    let packets = [generic(28, &components), extrapolated_vortex];
    let product = clean(&spg::product(149, &packets));

    let mut appearances = Vec::new();
    for (node, mark) in marks(&product) {
        appearances.push(match &mark.kind {
            MarkKind::Circle { pen, .. } => {
                format!("{}, dashed {}", node.name(), pen.dash != Dash::Solid)
            }
            _ => node.label(),
        });
    }
    let expected = [
        "Label 12 EXT",
        "Label 13",
        "Extrapolated mesocyclone, dashed true",
        "Mesocyclone, dashed false",
        "Extrapolated vortex signature EXT",
    ];
    assert_eq!(appearances, expected);
}
