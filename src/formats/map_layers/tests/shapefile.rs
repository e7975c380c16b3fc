//! Shapefiles, with their companions.

use std::io::Cursor;

use serde_json::json;
use shapefile::{Point, Polygon, PolygonRing, Polyline, ShapeWriter};

use super::{assert_refused, attribute, places, shapes};
use crate::formats::tests::envelopes::{tar, zip};
use crate::formats::tests::{assert_at, assert_near, assert_warns, clean, decoded, lines};

const UTM_14_NORTH: &str = r#"PROJCS["WGS_1984_UTM_Zone_14N",GEOGCS["GCS_WGS_1984",
DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],
UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],
PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],
PARAMETER["Central_Meridian",-99.0],PARAMETER["Scale_Factor",0.9996],
PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]"#;

fn shp<S: shapefile::record::EsriShape>(shapes: &[S]) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    ShapeWriter::new(&mut file).write_shapes(shapes).unwrap();
    file.into_inner()
}

pub fn one_line() -> Vec<u8> {
    shp(&[Polyline::new(vec![
        Point::new(-97.0, 35.0),
        Point::new(-96.0, 36.5),
    ])])
}

pub fn two_points() -> Vec<u8> {
    shp(&[Point::new(116.4, 39.9), Point::new(121.5, 31.2)])
}

/// A dBASE III table. Each field is a name, a type and a width; each record begins with its mark.
pub fn dbf(fields: &[(&str, u8, u8)], records: &[&[u8]]) -> Vec<u8> {
    let record_bytes = 1 + fields.iter().map(|field| u16::from(field.2)).sum::<u16>();
    let mut bytes = vec![3, 125, 1, 1];
    bytes.extend((records.len() as u32).to_le_bytes());
    bytes.extend((33 + 32 * fields.len() as u16).to_le_bytes());
    bytes.extend(record_bytes.to_le_bytes());
    bytes.resize(32, 0);
    for &(name, kind, width) in fields {
        let mut descriptor = [0; 32];
        descriptor[..name.len()].copy_from_slice(name.as_bytes());
        descriptor[11] = kind;
        descriptor[16] = width;
        bytes.extend(descriptor);
    }
    bytes.push(0x0D);
    bytes.extend(records.concat());
    bytes
}

/// Beijing and Shanghai, in GBK.
fn names_in_gbk() -> Vec<u8> {
    dbf(
        &[("NAME", b'C', 4)],
        &[b" \xB1\xB1\xBE\xA9", b" \xC9\xCF\xBA\xA3"],
    )
}

#[test]
fn a_lone_shp_is_a_map_layer() {
    assert_at(
        shapes(&clean(&one_line()))[0].positions()[0][1],
        36.5,
        -96.0,
        1e-9,
    );
}

#[test]
fn an_archive_of_a_shapefile_is_one_layer_with_its_names() {
    let index = shx(&[100, 128]);
    let members: [(&str, &[u8]); 4] = [
        ("a/sites.cpg", b"936"),
        ("a/SITES.DBF", &names_in_gbk()),
        ("a/sites.shp", &two_points()),
        ("a/sites.shx", &index),
    ];
    for archive in [zip(&members), tar(&members)] {
        assert_eq!(crate::decode(&archive, "").unwrap().len(), 1);
        let product = clean(&archive);
        assert_eq!(attribute(&product, "NAME"), json!(["北京", "上海"]));
        assert_eq!(places(&product), [(39.9, 116.4), (31.2, 121.5)]);
    }
    assert_refused(&index, "a shapefile's index");
    assert_refused(&names_in_gbk(), "a shapefile's table");
}

#[test]
fn without_a_cpg_the_encoding_is_guessed_and_said() {
    let western = dbf(&[("NAME", b'C', 6)], &[b" Ca\xF1\xF3n ", b" Gie\xDFen"]);
    for (table, names) in [
        (names_in_gbk(), ["北京", "上海"]),
        (western, ["Cañón", "Gießen"]),
    ] {
        let product = decoded(&zip(&[("s.shp", &two_points()), ("s.dbf", &table)]));
        assert_eq!(attribute(&product, "NAME"), json!(names));
        assert_warns(&product, "since no .cpg names its encoding");
    }
}

/// An index of records at these offsets in bytes. Their lengths are not needed.
fn shx(offsets: &[u32]) -> Vec<u8> {
    let mut index = two_points()[..100].to_vec();
    index[24..28].copy_from_slice(&(50 + 4 * offsets.len() as u32).to_be_bytes());
    for offset in offsets {
        index.extend([offset / 2, 10].map(u32::to_be_bytes).concat());
    }
    index
}

#[test]
fn the_index_tells_an_edited_shape_from_the_old_one_that_is_still_in_the_file() {
    let points = shp(&[
        Point::new(1.0, 1.0),
        Point::new(2.0, 2.0),
        Point::new(3.0, 3.0),
    ]);
    let table = dbf(&[("NAME", b'C', 1)], &[b" A", b" B"]);
    let product = clean(&zip(&[
        ("s.shp", &points),
        ("s.dbf", &table),
        ("s.shx", &shx(&[156, 128])),
    ]));
    assert_eq!(places(&product), [(2.0, 2.0), (3.0, 3.0)]);
    assert_eq!(attribute(&product, "NAME"), json!(["B", "A"]));
}

#[test]
fn fields_keep_their_types() {
    let fields = [
        ("N", b'N', 3),
        ("F", b'F', 5),
        ("L", b'L', 1),
        ("D", b'D', 8),
    ];
    let table = dbf(&fields, &[b"  121.500T20130520", b" ***     ?00000000"]);
    let product = clean(&zip(&[("s.shp", &two_points()), ("s.dbf", &table)]));
    assert_eq!(attribute(&product, "N"), json!([12, null]));
    assert_eq!(attribute(&product, "F"), json!([1.5, null]));
    assert_eq!(attribute(&product, "L"), json!([true, null]));
    assert_eq!(attribute(&product, "D"), json!(["2013-05-20", null]));
}

#[test]
fn a_deleted_record_takes_its_shape_with_it() {
    let table = dbf(&[("NAME", b'C', 1)], &[b"*A", b" B"]);
    let product = clean(&zip(&[("s.shp", &two_points()), ("s.dbf", &table)]));
    assert_eq!(places(&product), [(31.2, 121.5)]);
    assert_eq!(attribute(&product, "NAME"), json!(["B"]));
}

#[test]
fn a_table_of_another_length_or_a_cut_is_a_warning() {
    let table = dbf(&[("NAME", b'C', 1)], &[b" A"]);
    let product = decoded(&zip(&[("s.shp", &two_points()), ("s.dbf", &table)]));
    assert_warns(&product, "2 shapes and the .dbf has 1 row");
    // The header is 100 bytes, and a point's record 28.
    for length in [128, 140] {
        let product = decoded(&two_points()[..length]);
        assert_warns(&product, "cut short");
        assert_eq!(places(&product), [(39.9, 116.4)]);
    }
    assert_refused(&two_points()[..100], "cut short");
}

#[test]
fn a_projected_shapefile_is_brought_to_degrees() {
    // The meridian's arc from the equator to 35° is 3,874,592.9 m, which UTM scales by 0.9996.
    let site = shp(&[Point::new(500_000.0, 3_873_043.06)]);
    let product = clean(&zip(&[
        ("s.shp", &site),
        ("s.prj", UTM_14_NORTH.as_bytes()),
    ]));
    let (lat, lon) = places(&product)[0];
    assert_near(lat, 35.0, 1e-5);
    assert_near(lon, -99.0, 1e-9);
    assert_refused(&site, "no projection is named");
    let with_heights = format!(r#"{UTM_14_NORTH},VERTCS["NAVD_1988",VDATUM["NAVD_1988"]]"#);
    let in_three_dimensions = zip(&[("s.shp", &site), ("s.prj", with_heights.as_bytes())]);
    assert_eq!(places(&clean(&in_three_dimensions)), [(lat, lon)]);

    let unknown = UTM_14_NORTH.replace("Transverse_Mercator", "Fuller");
    assert_refused(
        &zip(&[("s.shp", &site), ("s.prj", unknown.as_bytes())]),
        "WGS_1984_UTM_Zone_14N",
    );
    let on_old_datum = UTM_14_NORTH.replace("D_WGS_1984", "D_GGRS_1987");
    let product = decoded(&zip(&[
        ("s.shp", &site),
        ("s.prj", on_old_datum.as_bytes()),
    ]));
    assert_warns(&product, "taken as WGS84");
}

#[test]
fn a_long_edge_that_is_straight_in_its_projection_is_curved_in_degrees() {
    let ends = [200_000.0, 800_000.0].map(|easting| Point::new(easting, 3_873_043.06));
    let edge = shp(&[Polyline::new(ends.to_vec())]);
    let product = clean(&zip(&[
        ("s.shp", &edge),
        ("s.prj", UTM_14_NORTH.as_bytes()),
    ]));
    let points = &shapes(&product)[0].positions()[0];
    assert_at(points[points.len() / 2], 35.0, -99.0, 1e-5);
    assert!(points[0].lat < 34.97);
}

#[test]
fn a_hole_goes_with_the_ring_round_it_whatever_its_place_and_winding() {
    let square = |west: f64, side: f64| {
        let corners = [(0.0, 0.0), (0.0, side), (side, side), (side, 0.0)];
        PolygonRing::Outer(
            corners
                .map(|(x, y)| Point::new(west + x, y - side / 2.0))
                .to_vec(),
        )
    };
    let rings = vec![square(1.0, 2.0), square(20.0, 5.0), square(0.0, 10.0)];
    let product = clean(&shp(&[Polygon::with_rings(rings)]));
    let line = lines(&product)[0];
    assert_eq!(line.area.as_ref().unwrap().ring_counts, [2, 1]);
    assert_eq!(line.parts[1][0].x, 1.0);
}
