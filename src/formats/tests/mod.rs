//! Small products built byte by byte from the specifications, with values worked out by hand.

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
mod spg_storms;

use std::hash::{DefaultHasher, Hash, Hasher};

use kurbo::Point;

use crate::scene::{Content, Line, Mark, Node, Product};
use crate::{LatLon, decode};

/// Decodes one product, after checking that its tree covers it and that it draws.
/// With `WXLENS_KEEP_SAMPLES` set to a folder, the bytes are kept there, to be looked at or to seed a fuzzer.
pub fn decoded(bytes: &[u8]) -> Product {
    if let Some(folder) = std::env::var_os("WXLENS_KEEP_SAMPLES") {
        let mut hasher = DefaultHasher::new();
        bytes.hash(&mut hasher);
        let test = std::thread::current()
            .name()
            .unwrap()
            .rsplit("tests::")
            .next()
            .unwrap()
            .replace("::", "-");
        std::fs::write(
            std::path::Path::new(&folder).join(format!("{test}-{:04x}", hasher.finish() as u16)),
            bytes,
        )
        .unwrap();
    }
    crate::exercise::product(bytes);
    decode(bytes, "test").unwrap().remove(0)
}

/// As [`decoded`], for a product that must raise no warning.
#[track_caller]
pub fn clean(bytes: &[u8]) -> Product {
    let product = decoded(bytes);
    assert_eq!(product.warnings, []);
    product
}

#[track_caller]
pub fn assert_warns(product: &Product, words: &str) {
    assert!(
        product
            .warnings
            .iter()
            .any(|warning| warning.message.contains(words)),
        "no {words:?} in {:?}",
        product.warnings
    );
}

#[track_caller]
pub fn assert_near(got: f64, wanted: f64, within: f64) {
    assert!(
        (got - wanted).abs() <= within,
        "{got} is not within {within} of {wanted}"
    );
}

#[track_caller]
pub fn assert_at(got: LatLon, lat: f64, lon: f64, within_deg: f64) {
    assert_near(got.lat, lat, within_deg);
    assert_near(got.lon, lon, within_deg);
}

pub fn value_at(product: &Product, lat: f64, lon: f64) -> Option<f64> {
    product
        .probe(LatLon::new(lat, lon))
        .value
        .map(crate::export::tidy)
}

#[track_caller]
pub fn fact<'a>(product: &'a Product, name: &str) -> &'a str {
    product
        .facts()
        .find(|fact| fact.0 == name)
        .unwrap_or_else(|| panic!("no {name:?} in {:?}", product.facts))
        .1
}

pub fn lines(product: &Product) -> Vec<&Line> {
    product
        .scene
        .descendants()
        .filter_map(|node| {
            if let Content::Line(line) = &node.content {
                Some(line)
            } else {
                None
            }
        })
        .collect()
}

pub fn marks(product: &Product) -> Vec<(&Node, &Mark)> {
    product
        .scene
        .descendants()
        .filter_map(|node| {
            if let Content::Mark(mark) = &node.content {
                Some((node, mark))
            } else {
                None
            }
        })
        .collect()
}

pub fn points(line: &Line) -> Vec<Vec<(f64, f64)>> {
    line.parts
        .iter()
        .map(|part| part.iter().map(|&Point { x, y }| (x, y)).collect())
        .collect()
}

pub fn values(product: &Product, field: usize) -> Vec<Vec<Option<f64>>> {
    let field = product.fields().nth(field).unwrap();
    (0..field.rows)
        .map(|row| {
            (0..field.columns)
                .map(|column| field.value(row, column).map(crate::export::tidy))
                .collect()
        })
        .collect()
}

/// Each row of a table, with spaces between its cells.
pub fn cells(product: &Product, table: usize) -> Vec<String> {
    let words = |row: &crate::scene::Row| {
        row.cells
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join(" ")
    };
    product.tables[table].rows.iter().map(words).collect()
}
