//! Tests of the data exports: each writes a small product and reads the result back.

use std::io::Cursor;

use serde_json::{Value, json};
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;

use super::{DataFormat, NamedProduct, Parts};
use crate::formats::samples::{chart, halfwords};
use crate::formats::tests::{assert_near, awx, clean, decoded};
use crate::scene::{Cell, Format, Product, Row, Table};

/// The level that marks land in a [`temperature_grid`].
const LAND: u8 = 9;

/// An AWX grid of points a degree apart from 40°N 100°E. Level n is 200 + n kelvin.
fn temperature_grid(shape: [i32; 2], levels: &[u8]) -> Product {
    let flags = [1, LAND.into(), 0, 0, 0, 0, 0, 0, 0, 0, 0];
    clean(&awx::grid(19, 1, [200, 1], shape, flags, levels))
}

/// One row of cells of 250 K, of which the last is centred on the date line.
fn grid_to_the_date_line() -> Product {
    clean(&awx::grid(19, 1, [200, 1], [1, 81], [0; 11], &[50; 81]))
}

fn export(format: DataFormat, product: &Product, parts: Parts) -> Vec<u8> {
    let mut out = Cursor::new(Vec::new());
    let named = NamedProduct {
        file: "file",
        product,
    };
    format.write(&[named], parts, &mut out).unwrap();
    out.into_inner()
}

fn geojson_features(product: &Product, parts: Parts) -> Vec<Value> {
    let bytes = export(DataFormat::GeoJson, product, parts);
    let collection: Value = serde_json::from_slice(&bytes).unwrap();
    collection["features"].as_array().unwrap().clone()
}

fn with_cells() -> Parts {
    Parts {
        cells: true,
        ..Parts::default()
    }
}

/// A longitude and a latitude.
type LonLat = [f64; 2];

/// The coordinates of a feature, as nested vectors of [`LonLat`].
fn coordinates<T: serde::de::DeserializeOwned>(feature: &Value) -> T {
    serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap()
}

/// The least and the greatest longitude.
fn longitude_range(positions: &[LonLat]) -> [f64; 2] {
    let longitudes = positions.iter().map(|&[lon, _]| lon);
    let west = longitudes.clone().reduce(f64::min).unwrap();
    let east = longitudes.reduce(f64::max).unwrap();
    [west, east]
}

#[test]
fn lines_are_cut_at_the_date_line() {
    let product = clean(br#"{"type":"LineString","coordinates":[[178,10],[-178,12]]}"#);
    let features = geojson_features(&product, Parts::default());
    let pieces: Vec<Vec<LonLat>> = coordinates(&features[0]);
    let [before, after] = pieces.as_slice() else {
        panic!("expected two pieces: {pieces:?}");
    };
    assert_eq!(before.first(), Some(&[178.0, 10.0]));
    assert_eq!(after.last(), Some(&[-178.0, 12.0]));

    let [leaving_lon, _] = *before.last().unwrap();
    let [entering_lon, entering_lat] = after[0];
    assert_near(leaving_lon, 180.0, 1e-3);
    assert_near(entering_lon, -180.0, 1e-3);
    assert_near(entering_lat, 11.0, 1e-3);
}

#[test]
fn cells_are_anticlockwise_polygons_cut_at_the_date_line() {
    let cells = geojson_features(&grid_to_the_date_line(), with_cells());
    let ring = [
        [99.5, 40.5],
        [99.5, 39.5],
        [100.5, 39.5],
        [100.5, 40.5],
        [99.5, 40.5],
    ];
    assert_eq!(cells[0]["geometry"]["coordinates"], json!([ring]));
    assert_eq!(cells[80]["geometry"]["type"], json!("MultiPolygon"));
    assert_eq!(cells[80]["properties"]["value"], json!(250.0));
}

#[test]
fn a_box_over_the_date_line_stays_small() {
    let product = clean(
        br#"{"type":"Polygon","coordinates":[[[170,10],[-170,10],[-170,20],[170,20],[170,10]]]}"#,
    );
    let features = geojson_features(&product, Parts::default());
    let halves: Vec<Vec<Vec<LonLat>>> = coordinates(&features[0]);
    assert_eq!(halves.len(), 2);
    for ring in halves.concat() {
        assert_eq!(ring.len(), 5, "{ring:?}");
        assert!(ring.iter().all(|[lon, _]| lon.abs() >= 170.0), "{ring:?}");
    }
}

#[test]
fn a_cell_over_the_date_line_stays_small() {
    let cells = geojson_features(&grid_to_the_date_line(), with_cells());
    let halves: Vec<Vec<Vec<LonLat>>> = coordinates(&cells[80]);
    let ranges: Vec<[f64; 2]> = halves
        .iter()
        .map(|rings| longitude_range(&rings[0]))
        .collect();
    assert_eq!(ranges, [[179.5, 180.0], [-180.0, -179.5]]);
}

#[test]
fn a_barb_drawn_from_the_top_of_a_chart_is_given_in_true_degrees() {
    // The middle of the right edge of window 1 is a quarter turn from its vertical meridian, so
    // up is east there.
    let window_1 = halfwords(&[1 << 8 | 2, 0, 22 << 8, 0, 0, 480, 480, 0, 0, 0, 0]);
    let barb_from_the_top = halfwords(&[0, 480, 240, 3 << 4]);
    let product = decoded(&chart::product(&[
        chart::block(4, 0o20, &window_1),
        chart::block(4, 7, &barb_from_the_top),
    ]));

    let barb = &geojson_features(&product, Parts::default())[0]["properties"];
    assert_near(barb["direction"].as_f64().unwrap(), 90.0, 0.1);
    assert_eq!(barb["kind"], json!("barb"));
    assert_eq!(barb["speed"], json!(30.0));
}

#[test]
fn csv_gives_cells_with_their_places() {
    let product = temperature_grid([1, 2], &[50, LAND]);
    let csv = export(DataFormat::Csv, &product, Parts::default());
    assert_eq!(
        String::from_utf8(csv).unwrap(),
        "lat,lon,value,unit,label,row,column\n\
         40.00000,100.00000,250,K,,0,0\n\
         40.00000,101.00000,,K,land,0,1\n"
    );
}

#[test]
fn text_is_never_a_formula() {
    let mut table = Table::new("", &[("=A1", ""), ("B", "")]);
    table.rows.push(Row {
        cells: vec![Cell::Text("@SUM(1,2)".into()), Cell::Number(-4.5)],
        ..Row::default()
    });
    let mut product = Product::new(Format::Fcm);
    product.tables.push(table);
    assert_eq!(
        export(DataFormat::Csv, &product, Parts::default()),
        b"'=A1,B\n\"'@SUM(1,2)\",-4.5\n"
    );
}

#[test]
fn a_geotiff_keeps_a_grid_cell_for_cell() {
    let product = temperature_grid([2, 2], &[50, LAND, 60, 70]);
    let geotiff = export(DataFormat::GeoTiff, &product, Parts::default());
    let mut decoder = Decoder::new(Cursor::new(geotiff)).unwrap();

    let tiepoint = decoder.get_tag_f64_vec(Tag::ModelTiepointTag).unwrap();
    assert_eq!(tiepoint, [0.0, 0.0, 0.0, 99.5, 40.5, 0.0]);
    let DecodingResult::F32(values) = decoder.read_image().unwrap() else {
        panic!("the values are not float32");
    };
    // These are compared as text, because NaN does not equal itself.
    assert_eq!(format!("{values:?}"), "[250.0, NaN, 260.0, 270.0]");
}
