//! Tests of decoding, on small products that are built byte by byte from the specifications. The
//! expected values are worked out from the specifications too, and not taken from the decoders.
//!
//! This file holds the helpers that the tests share. Most tests decode with [`clean`] or
//! [`decoded`], which also check that the product can be inspected, exported and drawn.

mod archives;
mod assembled;
pub mod awx;
mod damage;
pub mod envelopes;
pub mod fcm_drawing;
mod fcm_fields;
mod fcm_places;
mod fcm_records;
mod fcm_text;
pub mod spg;
mod spg_messages;
pub mod spg_products;
pub mod spg_storms;

use std::hash::{DefaultHasher, Hash, Hasher};

use kurbo::Point;

pub use super::map_layers::tests::shapefile::{dbf, two_points};
use crate::scene::{Content, Line, Mark, Node, Product};
use crate::{LatLon, decode};

/// The first product in some bytes, after checking that the inspector's tree covers them and that
/// the product draws.
///
/// If `WXLENS_KEEP_SAMPLES` names a folder, the bytes are saved there, to be looked at or to seed
/// a fuzzer.
pub fn decoded(bytes: &[u8]) -> Product {
    if let Some(folder) = std::env::var_os("WXLENS_KEEP_SAMPLES") {
        let path = std::path::Path::new(&folder).join(saved_file_name(bytes));
        std::fs::write(path, bytes).unwrap();
    }
    crate::exercise::product(bytes);
    decode(bytes, "test").unwrap().remove(0)
}

/// The name of the running test, and a hash that tells its products apart.
fn saved_file_name(bytes: &[u8]) -> String {
    // The test harness names each thread after its test.
    let thread = std::thread::current();
    let test = thread.name().unwrap().rsplit("tests::").next().unwrap();
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    format!("{}-{:04x}", test.replace("::", "-"), hasher.finish() as u16)
}

/// As [`decoded`], for a product that must raise no warning.
#[track_caller]
pub fn clean(bytes: &[u8]) -> Product {
    let product = decoded(bytes);
    assert_eq!(product.warnings, []);
    product
}

/// Settings for a property test that tries the same cases on every run, and writes no files.
fn repeatable_cases(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Asserts that one of the product's warnings contains `text`.
#[track_caller]
pub fn assert_warns(product: &Product, text: &str) {
    let warnings = &product.warnings;
    assert!(
        warnings
            .iter()
            .any(|warning| warning.message.contains(text)),
        "no {text:?} in {warnings:?}"
    );
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not within {tolerance} of {expected}"
    );
}

/// Asserts that a position is near a latitude and a longitude.
#[track_caller]
pub fn assert_at(actual: LatLon, lat: f64, lon: f64, tolerance_deg: f64) {
    assert_near(actual.lat, lat, tolerance_deg);
    assert_near(actual.lon, lon, tolerance_deg);
}

/// The product's value at a place, rounded as in an export.
pub fn value_at(product: &Product, lat: f64, lon: f64) -> Option<f64> {
    let probe = product.probe(LatLon::new(lat, lon));
    probe.value.map(crate::export::tidy)
}

/// The value of the first fact with this name, which must exist.
#[track_caller]
pub fn fact<'a>(product: &'a Product, name: &str) -> &'a str {
    for (fact_name, value) in product.facts() {
        if fact_name == name {
            return value;
        }
    }
    panic!("no {name:?} in {:?}", product.facts)
}

/// Every line in the product's scene.
pub fn lines(product: &Product) -> Vec<&Line> {
    let mut lines = Vec::new();
    for node in product.scene.descendants() {
        if let Content::Line(line) = &node.content {
            lines.push(line);
        }
    }
    lines
}

/// Every mark in the product's scene, with the node that holds it.
pub fn marks(product: &Product) -> Vec<(&Node, &Mark)> {
    let mut marks = Vec::new();
    for node in product.scene.descendants() {
        if let Content::Mark(mark) = &node.content {
            marks.push((node, mark));
        }
    }
    marks
}

/// The x and y of the points in each part of a line.
pub fn points(line: &Line) -> Vec<Vec<(f64, f64)>> {
    line.parts
        .iter()
        .map(|part| part.iter().map(|&Point { x, y }| (x, y)).collect())
        .collect()
}

/// The values of one of the product's fields, row by row, rounded as in an export.
pub fn values(product: &Product, field_index: usize) -> Vec<Vec<Option<f64>>> {
    let field = product.fields().nth(field_index).unwrap();
    let mut rows = Vec::new();
    for row in 0..field.rows {
        let value = |column| field.value(row, column).map(crate::export::tidy);
        rows.push((0..field.columns).map(value).collect());
    }
    rows
}

/// Each row of one of the product's tables, with spaces between its cells.
pub fn cells(product: &Product, table_index: usize) -> Vec<String> {
    let mut rows = Vec::new();
    for row in &product.tables[table_index].rows {
        let cells: Vec<String> = row.cells.iter().map(ToString::to_string).collect();
        rows.push(cells.join(" "));
    }
    rows
}
