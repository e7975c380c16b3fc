use std::io::Cursor;

use serde_json::{Value, json};

use super::*;
use crate::formats::samples::{chart, halfwords};
use crate::formats::tests::{assert_near, awx, clean, decoded};
use crate::scene::{Cell, Row, Table};

fn written(format: DataFormat, product: &Product, parts: Parts) -> Vec<u8> {
    let mut out = Cursor::new(Vec::new());
    format.write(&[("file", product)], parts, &mut out).unwrap();
    out.into_inner()
}

fn features(product: &Product, parts: Parts) -> Vec<Value> {
    serde_json::from_slice::<Value>(&written(DataFormat::GeoJson, product, parts)).unwrap()["features"]
        .as_array()
        .unwrap()
        .clone()
}

#[test]
fn lines_are_cut_at_the_date_line() {
    let product = clean(br#"{"type":"LineString","coordinates":[[178,10],[-178,12]]}"#);
    let pieces: Vec<Vec<[f64; 2]>> = serde_json::from_value(
        features(&product, Parts::default())[0]["geometry"]["coordinates"].clone(),
    )
    .unwrap();
    assert_eq!(
        (pieces.len(), pieces[0][0], *pieces[1].last().unwrap()),
        (2, [178.0, 10.0], [-178.0, 12.0])
    );
    assert_near(pieces[0].last().unwrap()[0], 180.0, 1e-3);
    assert_near(pieces[1][0][0], -180.0, 1e-3);
    assert_near(pieces[1][0][1], 11.0, 1e-3);
}

#[test]
fn cells_are_anticlockwise_polygons_cut_at_the_date_line() {
    let cells = features(
        &clean(&awx::grid(19, 1, [200, 1], [1, 81], [0; 11], &[50; 81])),
        Parts {
            cells: true,
            ..Parts::default()
        },
    );
    assert_eq!(
        cells[0]["geometry"]["coordinates"],
        json!([[
            [99.5, 40.5],
            [99.5, 39.5],
            [100.5, 39.5],
            [100.5, 40.5],
            [99.5, 40.5]
        ]])
    );
    assert_eq!(
        (
            &cells[80]["geometry"]["type"],
            &cells[80]["properties"]["value"]
        ),
        (&json!("MultiPolygon"), &json!(250.0))
    );
}

#[test]
fn a_box_and_a_cell_over_the_date_line_stay_small() {
    let longitudes = |part: &Value| -> Vec<f64> {
        part.as_array()
            .unwrap()
            .iter()
            .map(|at| at[0].as_f64().unwrap())
            .collect()
    };
    let outline = clean(
        br#"{"type":"Polygon","coordinates":[[[170,10],[-170,10],[-170,20],[170,20],[170,10]]]}"#,
    );
    let pieces = features(&outline, Parts::default())[0]["geometry"]["coordinates"].clone();
    assert_eq!(pieces.as_array().unwrap().len(), 3);
    assert!(
        pieces
            .as_array()
            .unwrap()
            .iter()
            .flat_map(longitudes)
            .all(|lon| lon.abs() >= 170.0)
    );

    let grid = clean(&awx::grid(19, 1, [200, 1], [1, 81], [0; 11], &[50; 81]));
    let halves = features(
        &grid,
        Parts {
            cells: true,
            ..Parts::default()
        },
    )[80]["geometry"]["coordinates"]
        .clone();
    let extent = |half: &Value| {
        longitudes(&half[0])
            .into_iter()
            .fold([f64::MAX, f64::MIN], |[west, east], lon| {
                [west.min(lon), east.max(lon)]
            })
    };
    assert_eq!(
        [extent(&halves[0]), extent(&halves[1])],
        [[179.5, 180.0], [-180.0, -179.5]]
    );
}

#[test]
fn a_barb_drawn_from_the_top_of_a_chart_is_given_in_true_degrees() {
    // The middle of the right edge of window 1 is a quarter turn from its vertical meridian, so up is east there.
    let definition = chart::block(
        4,
        0o20,
        &halfwords(&[1 << 8 | 2, 0, 22 << 8, 0, 0, 480, 480, 0, 0, 0, 0]),
    );
    let product = decoded(&chart::product(&[
        definition,
        chart::block(4, 7, &halfwords(&[0, 480, 240, 3 << 4])),
    ]));
    let barb = &features(&product, Parts::default())[0]["properties"];
    assert_near(barb["direction"].as_f64().unwrap(), 90.0, 0.1);
    assert_eq!(
        (&barb["kind"], &barb["speed"]),
        (&json!("barb"), &json!(30.0))
    );
}

#[test]
fn csv_gives_cells_with_their_places() {
    let text = String::from_utf8(written(
        DataFormat::Csv,
        &clean(&awx::grid(
            19,
            1,
            [200, 1],
            [1, 2],
            [1, 9, 0, 0, 0, 0, 0, 0, 0, 0, 0],
            &[50, 9],
        )),
        Parts::default(),
    ));
    assert_eq!(
        text.unwrap(),
        "lat,lon,value,unit,label,row,column\n40.00000,100.00000,250,K,,0,0\n40.00000,101.00000,,K,land,0,1\n"
    );
}

#[test]
fn text_is_never_a_formula() {
    let (mut product, mut table) = (
        Product::new(crate::Format::Fcm),
        Table::new("", &[("=A1", ""), ("B", "")]),
    );
    table.rows.push(Row {
        cells: vec![Cell::Text("@SUM(1,2)".into()), Cell::Number(-4.5)],
        ..Row::default()
    });
    product.tables.push(table);
    assert_eq!(
        written(DataFormat::Csv, &product, Parts::default()),
        b"'=A1,B\n\"'@SUM(1,2)\",-4.5\n"
    );
}

#[test]
fn a_geotiff_keeps_a_grid_cell_for_cell() {
    let product = clean(&awx::grid(
        19,
        1,
        [200, 1],
        [2, 2],
        [1, 9, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        &[50, 9, 60, 70],
    ));
    let mut reader = tiff::decoder::Decoder::new(Cursor::new(written(
        DataFormat::GeoTiff,
        &product,
        Parts::default(),
    )))
    .unwrap();
    assert_eq!(
        reader
            .get_tag_f64_vec(tiff::tags::Tag::ModelTiepointTag)
            .unwrap(),
        [0.0, 0.0, 0.0, 99.5, 40.5, 0.0]
    );
    let tiff::decoder::DecodingResult::F32(values) = reader.read_image().unwrap() else {
        panic!("not float32")
    };
    assert_eq!(format!("{values:?}"), "[250.0, NaN, 260.0, 270.0]");
}
