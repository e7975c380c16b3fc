//! Builders of radar products, and tests of their packets.
//!
//! The radar is at 35°N 97°W, where a degree is 110.94 km northwards and 91.29 km eastwards.
//! A builder's `changes` are halfwords of the header, each as its number in the ICD and its value.

mod generic_packets;
mod images;
pub mod shapes;

use super::*;
use crate::formats::samples::halfwords;
use crate::formats::samples::radar::{digital_sweep, message, symbology};

pub const KM_PER_DEGREE_NORTH: f64 = 110.94;
pub const KM_PER_DEGREE_EAST: f64 = 91.29;

/// The header of a sweep at 0.5°. Levels 0 and 1 are flags, level 2 is -32 dBZ, and each further
/// level is half a decibel more.
pub const HALF_DECIBELS: [(usize, i32); 4] = [(30, 5), (31, -320), (32, 5), (33, 254)];

/// The change that makes a product have no symbology block.
pub const NO_SYMBOLOGY: (usize, i32) = (56, 0);

/// A reflectivity sweep of 30 km. `level` is given the azimuth in degrees and the gate's index.
pub fn sweep(changes: &[(usize, i32)], level: impl Fn(i32, i32) -> u8 + Sync) -> Vec<u8> {
    let header = [changes, &HALF_DECIBELS].concat();
    message(180, &header, &symbology(&[&digital_sweep(200, level)]))
}

/// A packet that states its length.
pub fn packet(code: i32, content: &[u8]) -> Vec<u8> {
    [&halfwords(&[code, content.len() as i32]), content].concat()
}

/// Packet 8: text with a colour level, at a position.
pub fn text_packet(level: i32, i: i32, j: i32, text: &str) -> Vec<u8> {
    packet(8, &[halfwords(&[level, i, j]), text.into()].concat())
}

/// Packet 15: a storm's identifier, at a position.
pub fn storm_id_packet(i: i32, j: i32, identifier: &str) -> Vec<u8> {
    packet(15, &[halfwords(&[i, j]), identifier.into()].concat())
}

/// A product with one layer of packets.
pub fn product(code: i32, packets: &[Vec<u8>]) -> Vec<u8> {
    message(code, &[], &symbology(&[&packets.concat()]))
}

/// The thresholds of a product of 16 levels: "no data", then 5, 10 and so on.
pub fn fives() -> Vec<(usize, i32)> {
    const NO_DATA: i32 = 0x8002;
    let mut thresholds = vec![(31, NO_DATA)];
    for level in 1..16 {
        thresholds.push((31 + level, 5 * level as i32));
    }
    thresholds
}

/// Big-endian 32-bit integers.
pub fn ints(numbers: &[i32]) -> Vec<u8> {
    numbers
        .iter()
        .flat_map(|number| number.to_be_bytes())
        .collect()
}

/// Big-endian 32-bit floats.
pub fn floats(numbers: &[f32]) -> Vec<u8> {
    numbers
        .iter()
        .flat_map(|number| number.to_be_bytes())
        .collect()
}

/// An XDR string: its length, then its characters padded to a multiple of four.
pub fn string(text: &str) -> Vec<u8> {
    let mut bytes = ints(&[text.len() as i32]);
    bytes.extend(text.bytes());
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}

/// An XDR list, which gives its count twice unless it is empty.
pub fn list(items: &[Vec<u8>]) -> Vec<u8> {
    if items.is_empty() {
        return ints(&[0]);
    }
    let count = items.len() as i32;
    [ints(&[count, count]), items.concat()].concat()
}

/// A list of parameters, each given as its identifier and its attributes.
pub fn parameters(pairs: &[(&str, &str)]) -> Vec<u8> {
    let items: Vec<Vec<u8>> = pairs
        .iter()
        .map(|(id, attributes)| [string(id), string(attributes)].concat())
        .collect();
    list(&items)
}

/// A component of a generic packet: the word that marks it as present, its type, and its parts.
pub fn component(kind: i32, parts: &[Vec<u8>]) -> Vec<u8> {
    [ints(&[1, kind]), parts.concat()].concat()
}

/// An area component that is one point.
pub fn point_component(facts: &[(&str, &str)], lat: f32, lon: f32) -> Vec<u8> {
    let area_type = ints(&[1]);
    let points = list(&[floats(&[lat, lon])]);
    component(3, &[parameters(facts), area_type, points])
}

/// Packet 28 or 29 (Figure E-1).
pub fn generic(code: i32, components: &[Vec<u8>]) -> Vec<u8> {
    let radar_or_spares = if code == 28 {
        [string("TEST"), vec![0; 48]].concat()
    } else {
        vec![0; 20]
    };
    let data = [
        string("Name"),
        string("Description"),
        ints(&[1, 1, 0]),
        radar_or_spares,
        parameters(&[]),
        list(components),
    ]
    .concat();
    [halfwords(&[code, 0]), ints(&[data.len() as i32]), data].concat()
}

/// The unit of a product's main field.
pub fn main_unit(product: &Product) -> &str {
    product.fields().next().unwrap().unit()
}

/// The rows of a product's first table, without their empty cells at the end.
pub fn trimmed_rows(product: &Product) -> Vec<String> {
    let rows = cells(product, 0);
    rows.iter().map(|row| row.trim_end().to_owned()).collect()
}

#[test]
fn an_unknown_packet_costs_only_its_layer() {
    let cell = storm_id_packet(0, 0, "A0");
    let damaged_layer = [cell.clone(), halfwords(&[99, 0]), cell.clone()].concat();
    let product = decoded(&message(58, &[], &symbology(&[&damaged_layer, &cell])));
    assert_warns(&product, "packet 99 is not known");
    assert_eq!(marks(&product).len(), 2);
}

#[test]
fn an_unknown_code_shows_its_levels_off_the_map() {
    let sweep = digital_sweep(4, |_, gate| 7 * gate as u8);
    let product = decoded(&message(222, &[], &symbology(&[&sweep])));
    assert_warns(&product, "code is not known");
    assert!(!product.is_on_earth());
    assert_eq!(values(&product, 0)[0], [0.0, 7.0, 14.0, 21.0].map(Some));
}

#[test]
fn an_empty_product_says_so() {
    let product = clean(&message(58, &[NO_SYMBOLOGY], &[]));
    assert_eq!(product.notices, ["No storms detected"]);
}

#[test]
fn an_impossible_position_is_not_drawn_on_the_map() {
    let latitude_300 = [(11, 300_000 >> 16), (12, 300_000)];
    let product = decoded(&sweep(&latitude_300, |_, _| 100));
    assert_warns(&product, "not on the earth");
    assert_eq!(value_at(&product, 35.0, -97.0), None);
}

fn greatest_value(product: &Product) -> f64 {
    let values = values(product, 0).concat();
    values.into_iter().flatten().fold(f64::MIN, f64::max)
}

#[test]
fn the_samples_headers_agree_with_their_data() {
    const METRES_PER_SECOND_PER_KNOT: f64 = 0.514_444;
    let products = crate::formats::open("sample:radar").unwrap();
    assert_eq!(fact(&products[1], "Time of message"), "22:06:00 UTC");
    assert_eq!(fact(&products[1], "Generation time"), "22:06:00 UTC");

    let reflectivity = &products[0];
    let greatest_dbz = greatest_value(reflectivity).floor();
    assert_eq!(
        fact(reflectivity, "Maximum reflectivity"),
        format!("{greatest_dbz} dBZ")
    );

    let velocity = &products[5];
    let greatest_kt = greatest_value(velocity) / METRES_PER_SECOND_PER_KNOT;
    assert_eq!(
        fact(velocity, "Maximum outbound velocity"),
        format!("{greatest_kt:.0} kt")
    );
}
