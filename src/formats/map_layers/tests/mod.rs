//! Each kind of file becomes a map layer, with its shapes, attributes and colours.

mod csv;
mod geojson;
mod kml;
mod placefile;
pub mod shapefile;

use serde_json::Value;

use crate::formats::tests::{clean, decoded};
use crate::scene::{Node, Product};
use crate::{LatLon, decode};

/// The layer in a text, which must raise no warning.
#[track_caller]
fn layer(text: &str) -> Product {
    clean(text.as_bytes())
}

/// The warnings of the layer in a text, one to a line.
#[track_caller]
fn warnings_of(text: &str) -> String {
    let warnings = decoded(text.as_bytes()).warnings;
    let messages: Vec<String> = warnings
        .into_iter()
        .map(|warning| warning.message)
        .collect();
    messages.join("\n")
}

#[track_caller]
fn assert_refused(bytes: &[u8], cause: &str) {
    let error = decode(bytes, "test").unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

fn shapes(product: &Product) -> Vec<&Node> {
    let nodes = product.scene.descendants();
    nodes.filter(|node| node.is_shape()).collect()
}

/// The latitude and longitude of each shape's first point.
fn places(product: &Product) -> Vec<(f64, f64)> {
    let firsts = shapes(product)
        .into_iter()
        .map(|node| node.positions()[0][0]);
    firsts.map(|LatLon { lat, lon }| (lat, lon)).collect()
}

/// One attribute of every feature, as a JSON array.
#[track_caller]
fn attribute(product: &Product, name: &str) -> Value {
    let table = &product.tables[0];
    let column = table.column_named(name).unwrap();
    table
        .column_cells(column)
        .map(|cell| cell.to_json())
        .collect()
}

#[test]
fn the_file_name_is_the_only_series_trait() {
    let files = [
        ("track.geojson", geojson::TRACK.as_bytes().to_vec()),
        ("road.shp", shapefile::one_line()),
    ];
    for (name, bytes) in files {
        let product = decode(&bytes, &format!("maps/{name}")).unwrap().remove(0);
        assert_eq!(product.name, name);
        assert_eq!(product.series_traits.len(), 1);
        assert_eq!(product.series_traits["file"], name);
    }
}

#[test]
fn an_empty_layer_of_any_kind_is_on_the_earth() {
    for text in [
        r#"{"type":"FeatureCollection","features":[]}"#,
        "<kml><Document><name>No warnings</name></Document></kml>",
        "name,lat,lon\n",
        "Title: Warnings\nRefresh: 1\n",
    ] {
        let product = layer(text);
        assert!(product.is_empty_layer() && product.is_on_earth(), "{text}");
    }
}

#[test]
fn sites_on_both_sides_of_the_date_line_are_fitted_together() {
    let extent = layer("lat,lon\n52,178\n52,-176\n").extent.unwrap();
    assert_eq!(extent.centre(), Some(LatLon::new(52.0, -179.0)));
    assert!(extent.bounds.width() < 10.0);
}
