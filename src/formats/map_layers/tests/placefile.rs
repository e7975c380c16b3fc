//! GRLevelX placefiles.

use kurbo::Vec2;
use serde_json::json;

use super::{assert_refused, attribute, layer, places, shapes, warnings_of};
use crate::formats::tests::{decoded, lines, marks, points};
use crate::scene::{Colour, MarkKind};

#[test]
fn a_line_has_its_colour_width_and_details() {
    let product = layer(
        "Title: Tracks\ncolor: 255 0 0 ; red\n\
         Line: 3, 0, \"EF5; 17 mi\\nMoore, OK\"\n 35.3, -97.6\n 35.4, -97.4\nEnd:\n",
    );
    let line = lines(&product)[0];
    assert_eq!(points(line), [[(-97.6, 35.3), (-97.4, 35.4)]]);
    assert_eq!(
        (line.pen.colour, line.pen.width),
        (Some(Colour::rgb(0xFF0000)), 3.0)
    );
    assert_eq!(
        attribute(&product, "details"),
        json!(["EF5; 17 mi\nMoore, OK"])
    );
}

#[test]
fn a_polygon_ends_each_contour_at_its_first_point() {
    let product = layer(
        "Polygon:\n0,0, 0,0,255,128\n0,9\n9,9\n9,0\n0,0\n2,2\n2,3\n3,3\n2,2\n20,20\n20,21\n21,21\nEnd:",
    );
    let area = lines(&product)[0].area.as_ref().unwrap();
    assert_eq!(area.ring_counts, [2, 1]);
    assert_eq!(area.fill, Some(Colour([0, 0, 255, 128])));
}

#[test]
fn coordinates_in_an_object_are_pixels_and_never_degrees() {
    let product = layer(
        "Object: 35, -97\n Icon: 0, 0, 000, 1, 1, \"Spotter\"\n Text: -17, 13, 1, \"75\"\n\
          Line: 1, 0\n 5, 5\n 9, 9\n End:\nEnd:\nPlace: 36, -98, Enid, Okla.\n",
    );
    let at_object = (35.0, -97.0);
    assert_eq!(
        places(&product),
        [at_object, at_object, at_object, (36.0, -98.0)]
    );
    let MarkKind::Text(text) = &marks(&product)[1].1.kind else {
        panic!("not text")
    };
    assert_eq!(text.offset, Vec2::new(-17.0, -13.0));
    assert_eq!(shapes(&product)[3].text().unwrap(), "Enid, Okla.");
}

#[test]
fn a_time_range_holds_for_what_follows_and_leaves_its_end_out() {
    let product = layer(
        "Place: 1, 1, always\nTimeRange: 2013-05-20T20:00:00 2013-05-20T20:30:00Z\nPlace: 2, 2, then",
    );
    assert_eq!(shapes(&product)[0].valid, None);
    let valid = shapes(&product)[1].valid.as_deref().unwrap();
    for (time, is_valid) in [("19:59", false), ("20:00", true), ("20:30", false)] {
        let time = format!("2013-05-20T{time}Z").parse().unwrap();
        assert_eq!(valid.contains(time), is_valid, "{time}");
    }
}

#[test]
fn a_threshold_hides_a_place_until_the_view_is_that_narrow() {
    // With its margin the layer is 11 degrees tall, which is 660 nautical miles.
    let product = layer("Place: 0, 0, far\nThreshold: 66\nPlace: 10, 0, near\n");
    assert_eq!(shapes(&product)[0].zoom.from, 0.0);
    assert!((shapes(&product)[1].zoom.from - 10.0).abs() < 0.1);
}

#[test]
fn hsluv_colours_are_converted() {
    // HSLuv's own reference has red at these figures.
    let product = layer("HSLuv: true\nColor: 12.177 100 53.237\nPlace: 1, 1, red\n");
    assert_eq!(marks(&product)[0].1.colour, Some(Colour::rgb(0xFF0000)));
}

#[test]
fn damage_is_named_by_its_line() {
    let good = "Place: 1, 1, here\n";
    assert!(warnings_of(&format!("{good}Line: 1, 0\n1, 2\n3 x\nEnd:")).contains("line 4"));
    assert!(warnings_of(&format!("{good}Line: 1, 0\n1, 2\n3, 4")).contains("cut short"));
    assert!(warnings_of(&format!("TimeRange: 1 2\n{good}")).contains("drawn at all times"));
    assert!(
        warnings_of(&format!("{good}Txet: 1, 1, 1, typo")).contains("line 2 is not a statement")
    );
    assert_refused(b"Units: dBZ\nColor: 10 0 255 0\n", "a palette");
}

#[test]
fn an_object_that_lacks_its_end_does_not_take_in_the_next() {
    let text = "Object: 35, -97\nIcon: 0,0,0,1,1\nObject: 36, -98\nIcon: 0,0,0,1,1\nEnd:";
    assert_eq!(
        places(&decoded(text.as_bytes())),
        [(35.0, -97.0), (36.0, -98.0)]
    );
    assert!(warnings_of(text).contains("line 3"));
}
