//! GeoJSON.

use serde_json::json;

use super::{assert_refused, attribute, layer, places, shapes, warnings_of};
use crate::formats::tests::{assert_at, assert_near, clean, decoded, lines};
use crate::scene::Colour;

/// A line across the antimeridian.
pub const TRACK: &str = r#"{
    "type": "Feature",
    "properties": {"name": "Track"},
    "geometry": {"type": "LineString", "coordinates": [[179, 10], [-179, 11]]}
}"#;

fn triangle(properties: serde_json::Value) -> serde_json::Value {
    let geometry = json!({"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 0]]]});
    json!({"type": "Feature", "properties": properties, "geometry": geometry})
}

fn collection(features: Vec<serde_json::Value>) -> String {
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

#[test]
fn geojson_is_a_map_layer_in_any_encoding() {
    let utf8 = TRACK.as_bytes().to_vec();
    let mut utf16 = vec![0xFF, 0xFE];
    utf16.extend(TRACK.encode_utf16().flat_map(u16::to_le_bytes));
    for bytes in [utf8, utf16] {
        assert_at(
            shapes(&clean(&bytes))[0].positions()[0][1],
            11.0,
            -179.0,
            1e-9,
        );
    }
}

#[test]
fn each_risk_area_has_its_own_stroke_and_fill() {
    let product = layer(&collection(vec![
        triangle(json!({"LABEL": "SLGT", "stroke": "#DDAA00", "fill": "#FFE066"})),
        triangle(json!({"LABEL": "MDT", "fill": "c00", "fill-opacity": 0.8, "stroke-width": 3})),
    ]));
    let [slight, moderate] = lines(&product)[..] else {
        panic!("not two areas")
    };
    assert_eq!(slight.pen.colour, Some(Colour::rgb(0xDDAA00)));
    assert_eq!(
        slight.area.as_ref().unwrap().fill,
        Some(Colour([255, 224, 102, 89]))
    );
    assert_eq!(
        moderate.area.as_ref().unwrap().fill,
        Some(Colour([204, 0, 0, 204]))
    );
    assert_eq!(moderate.pen.width, 3.0);
    assert_eq!(
        product.colour_key[1],
        (Colour::rgb(0xCC0000), "MDT".to_owned())
    );
}

#[test]
fn features_may_have_different_attributes() {
    let product = layer(&collection(vec![
        triangle(json!({"a": 1})),
        triangle(json!({"b": "x", "a": [true]})),
    ]));
    assert_eq!(attribute(&product, "a"), json!([1, [true]]));
    assert_eq!(attribute(&product, "b"), json!([null, "x"]));
}

#[test]
fn the_rarest_of_too_many_attributes_share_a_column() {
    let mut many = serde_json::Map::new();
    for number in 0..=crate::limits::ATTRIBUTES {
        many.insert(format!("k{number}"), number.into());
    }
    let product = decoded(triangle(many.into()).to_string().as_bytes());
    assert_eq!(
        attribute(&product, "other attributes"),
        json!([{"k4096": 4096}])
    );
}

#[test]
fn a_feature_with_no_geometry_keeps_its_row() {
    let alert = json!({"type": "Feature", "properties": {"event": "Wind"}, "geometry": null});
    let text = collection(vec![alert]);
    assert_eq!(
        warnings_of(&text),
        "the table has 1 feature with no shape to draw"
    );
    assert_eq!(
        attribute(&decoded(text.as_bytes()), "event"),
        json!(["Wind"])
    );
}

#[test]
fn features_may_come_one_to_a_line() {
    let text = format!("{}\n{}\n", triangle(json!({})), triangle(json!({})));
    assert_eq!(shapes(&layer(&text)).len(), 2);
}

#[test]
fn web_mercator_is_brought_to_degrees() {
    // 45°N is at R ln(tan 67.5°), and 90°E at a quarter of the equator.
    let product = layer(
        r#"{"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::3857"}},
            "type":"Point","coordinates":[10018754.17,5621521.49]}"#,
    );
    let (lat, lon) = places(&product)[0];
    assert_near(lat, 45.0, 1e-6);
    assert_near(lon, 90.0, 1e-6);
}

#[test]
fn a_layer_of_which_nothing_can_be_drawn_says_why() {
    for (text, cause) in [
        (
            r#"{"type":"LineString","coordinates":[[8,47],["9",47]]}"#,
            "not all numbers",
        ),
        (
            r#"{"type":"Point","coordinates":[35,-97]}"#,
            "changed places",
        ),
        (
            r#"{"type":"Point","coordinates":[500000,4e6]}"#,
            "no projection is named",
        ),
        (
            r#"{"crs":{"properties":{"name":"EPSG:2268"}},"coordinates":[5e5,4e5]}"#,
            "EPSG:2268",
        ),
        (
            r#"{"features":[{"geometry":{"x":1,"y":2}}]}"#,
            "not GeoJSON",
        ),
        (
            "{\"name\":\"北京\",\r\n\"features\":[\r\n\"上\r\n海",
            "line 4",
        ),
    ] {
        assert_refused(text.as_bytes(), cause);
    }
}

#[test]
fn a_box_wider_than_half_the_world_stays_where_it_is_written() {
    for [west, east] in [[-100.0, 100.0], [100.0, 290.0]] {
        let ring = [[west, 0.0], [east, 0.0], [east, 30.0], [west, 30.0]];
        let text = json!({"type": "Polygon", "coordinates": [ring]}).to_string();
        assert_eq!(lines(&decoded(text.as_bytes()))[0].parts[0][1].x, east);
        assert!(warnings_of(&text).contains("more than 180°"));
    }
}

#[test]
fn a_track_that_circles_the_earth_many_times_keeps_all_its_points() {
    let points: Vec<[i32; 2]> = (0..40).map(|step| [step * 80 % 360 - 180, step]).collect();
    let product = layer(&json!({"type": "LineString", "coordinates": points}).to_string());
    let last = shapes(&product)[0].positions().concat().pop().unwrap();
    assert_at(last, 39.0, 60.0, 1e-9);
}

#[test]
fn a_projection_holds_for_its_own_document_and_an_unknown_one_may_be_degrees() {
    let point = |crs: &str| {
        let crs = json!({"properties": {"name": crs}});
        json!({"crs": crs, "type": "Point", "coordinates": [-97, 35]}).to_string()
    };
    let plain = r#"{"type":"Point","coordinates":[-97,35]}"#;
    assert_eq!(
        places(&layer(&(point("EPSG:3857") + plain)))[1],
        (35.0, -97.0)
    );
    assert!(warnings_of(&point("EPSG:4267")).contains("taken as degrees"));
}
