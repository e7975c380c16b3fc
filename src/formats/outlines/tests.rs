//! GeoJSON files and shapefiles become map layers.

use std::io::Cursor;

use shapefile::{Point, Polyline, ShapeWriter};

use crate::formats::tests::{assert_at, clean, decoded};
use crate::scene::Product;
use crate::{LatLon, decode};

/// A line across the antimeridian.
const TRACK: &str = r#"{
    "type": "Feature",
    "properties": {"name": "Track"},
    "geometry": {"type": "LineString", "coordinates": [[179, 10], [-179, 11]]}
}"#;

fn shapefile_of_one_line() -> Vec<u8> {
    let line = Polyline::new(vec![Point::new(-97.0, 35.0), Point::new(-96.0, 36.5)]);
    let mut file = Cursor::new(Vec::new());
    ShapeWriter::new(&mut file).write_shapes([&line]).unwrap();
    file.into_inner()
}

/// The second point of the product's only line.
fn second_point(product: &Product) -> LatLon {
    product.scene.descendants().last().unwrap().positions()[0][1]
}

#[test]
fn geojson_is_a_map_layer() {
    let utf8 = TRACK.as_bytes().to_vec();
    let mut utf16 = vec![0xFF, 0xFE];
    utf16.extend(TRACK.encode_utf16().flat_map(u16::to_le_bytes));
    for bytes in [utf8, utf16] {
        assert_at(second_point(&clean(&bytes)), 11.0, -179.0, 1e-9);
    }
}

#[test]
fn coordinates_that_are_not_numbers_are_named() {
    let bytes = br#"{"type":"LineString","coordinates":[[8,47],["9",47],[9,48]]}"#;
    let error = decode(bytes, "").unwrap_err();
    assert!(error.to_string().contains("not all numbers"), "{error}");
}

#[test]
fn a_shapefile_is_a_map_layer() {
    let product = decoded(&shapefile_of_one_line());
    assert_at(second_point(&product), 36.5, -96.0, 1e-9);
}

#[test]
fn the_file_name_is_the_only_series_trait() {
    let files = [
        ("track.geojson", TRACK.as_bytes().to_vec()),
        ("road.shp", shapefile_of_one_line()),
    ];
    for (name, bytes) in files {
        let product = decode(&bytes, &format!("maps/{name}")).unwrap().remove(0);
        assert_eq!(product.name, name);
        assert_eq!(product.series_traits.len(), 1);
        assert_eq!(product.series_traits["file"], name);
    }
}
