//! Map layers in pictures and in exports.

use image::RgbaImage;
use serde_json::{Value, json};

use crate::common::products::{labelled_chart, sweep};
use crate::common::{Folder, assert_contains};

/// The middle of such a picture is the place that follows.
const BARE_AT: &str = "--size 200x200 --bare --center";

/// A square about the radar of `sweep`, which reaches this many degrees from it.
fn square(reach_deg: f64, properties: Value) -> Value {
    let corner = |east: f64, north: f64| [-97.0 + east * reach_deg, 35.0 + north * reach_deg];
    let ring = [
        corner(-1.0, -1.0),
        corner(1.0, -1.0),
        corner(1.0, 1.0),
        corner(-1.0, 1.0),
    ];
    let geometry = json!({"type": "Polygon", "coordinates": [ring]});
    json!({"type": "Feature", "properties": properties, "geometry": geometry})
}

fn folder_with_layer(features: &[Value]) -> Folder {
    let layer = json!({"type": "FeatureCollection", "features": features}).to_string();
    Folder::with_files(&[("layer.geojson", layer.as_bytes()), ("sweep", &sweep())])
}

fn middle(picture: &RgbaImage) -> [u8; 4] {
    picture[(100, 100)].0
}

fn exported(folder: &Folder, file: &str) -> Vec<Value> {
    folder.succeed(&format!("export {file} -o out.geojson"));
    let collection: Value = serde_json::from_slice(&folder.read("out.geojson")).unwrap();
    collection["features"].as_array().unwrap().clone()
}

fn svg_of(folder: &Folder, arguments: &str) -> String {
    folder.succeed(&format!("render {arguments} -o out.svg"));
    String::from_utf8(folder.read("out.svg")).unwrap()
}

#[test]
fn risk_areas_are_filled_in_their_own_colours_beneath_the_echoes() {
    let folder = folder_with_layer(&[
        square(2.0, json!({"fill": "#00ff00", "fill-opacity": 1})),
        square(1.0, json!({"fill": "#0000ff", "fill-opacity": 1})),
    ]);
    let at =
        |files: &str, place: &str| middle(&folder.render(&format!("{files} {BARE_AT} {place}")));
    assert_eq!(at("layer.geojson", "36.5,-97"), [0, 255, 0, 255]);
    assert_eq!(at("sweep layer.geojson", "35.5,-97"), [0, 0, 255, 255]);
    // This is in the bin of 60 dBZ.
    let echo = "35.0008,-96.9943";
    assert_eq!(at("sweep layer.geojson", echo), at("sweep", echo));
    assert_eq!(at("sweep", echo)[3], 255);
    assert_eq!(at("layer.geojson --fill 0", "35,-97"), [0; 4]);
}

#[test]
fn a_number_goes_through_the_palette_and_a_word_gets_a_row_in_the_key() {
    let folder = folder_with_layer(&[
        square(2.0, json!({"level": 10, "risk": "slight"})),
        square(1.0, json!({"level": 20, "risk": "high"})),
    ]);
    std::fs::write(folder.path("t.cpt"), "10 255/0/0 20 0/0/255").unwrap();
    let by_level = format!("layer.geojson --color-by LEVEL --palette t.cpt --fill 1 {BARE_AT}");
    assert_eq!(
        middle(&folder.render(&format!("{by_level} 36.5,-97"))),
        [255, 0, 0, 255]
    );
    assert_eq!(
        middle(&folder.render(&format!("{by_level} 35,-97"))),
        [0, 0, 255, 255]
    );

    assert!(!svg_of(&folder, "layer.geojson").contains(">slight<"));
    assert_contains(
        &svg_of(&folder, "layer.geojson --colour-by risk"),
        ">slight<",
    );
    let run = folder.run("render layer.geojson --colour-by rsik -o out.png");
    assert_eq!(run.exit_code, 1);
    assert_contains(&run.stderr, "the nearest are risk, level");
}

#[test]
fn the_label_of_an_outer_area_keeps_off_the_inner_one() {
    let folder = folder_with_layer(&[
        square(2.0, json!({"risk": "LOW"})),
        square(1.0, json!({"risk": ""})),
    ]);
    let picture = folder.render("layer.geojson --label-by risk --size 400x400 --bare");
    let ink_within = |reach: u32| {
        let pixels = picture.enumerate_pixels();
        let near = pixels.filter(|(x, y, _)| x.abs_diff(200).max(y.abs_diff(200)) < reach);
        near.filter(|(.., pixel)| pixel.0[3] > 200 && pixel.0[2] > 200)
            .count()
    };
    assert_eq!(ink_within(80), 0);
    assert!(ink_within(170) > 30);
}

#[test]
fn a_placefile_shows_only_what_is_valid_at_the_time_of_the_product() {
    let placefile = "TimeRange: 2025-01-15T06:00:00 2025-01-15T09:00:00\nPlace: 40, -95, MORNING\n\
                     TimeRange: 2025-01-15T09:00:00 2025-01-15T15:00:00\nPlace: 42, -90, NOON\n";
    let folder = Folder::with_files(&[
        ("places.txt", placefile.as_bytes()),
        ("chart", &labelled_chart(12, b"HELLO")),
    ]);
    let svg = svg_of(&folder, "chart places.txt --zoom 0.25");
    assert!(svg.contains("NOON") && !svg.contains("MORNING"));
    assert_contains(&svg, "1 shape for other times");
    assert_contains(&svg_of(&folder, "places.txt"), "MORNING");
}

#[test]
fn an_empty_layer_leaves_the_radar_as_it_is() {
    let folder = folder_with_layer(&[]);
    let alone = folder.render("sweep --size 200x200 --bare");
    for files in ["sweep layer.geojson", "layer.geojson sweep"] {
        assert!(
            folder.render(&format!("{files} --size 200x200 --bare")) == alone,
            "{files}"
        );
    }
}

#[test]
fn an_export_keeps_names_types_holes_and_every_property() {
    let mut properties = json!({"lanes": 2, "width": 2.0, "id": 9_007_199_254_740_993_u64,
        "open": true, "code": "007", "none": null, "list": [1, {"a": "b"}], "source": "survey"});
    for number in 0..24 {
        properties[format!("k{number}")] = number.into();
    }
    properties["name"] = "River Road".into();
    let geometry = json!({"type": "MultiPolygon", "coordinates": [
        [[[0.0, 0.0], [9.1234567, 0.0], [9.0, 9.0], [0.0, 0.0]],
         [[5.0, 1.0], [6.0, 2.0], [6.0, 1.0], [5.0, 1.0]]],
        [[[20.0, 0.0], [21.0, 0.0], [21.0, 1.0], [20.0, 0.0]]],
    ]});
    let feature = json!({"type": "Feature", "properties": properties, "geometry": geometry});
    let features = exported(&folder_with_layer(&[feature]), "layer.geojson");
    assert_eq!(features.len(), 1);
    assert_eq!(features[0]["geometry"], geometry);
    for (name, value) in properties.as_object().unwrap() {
        assert_eq!(features[0]["properties"].get(name), Some(value), "{name}");
    }
}

#[test]
fn a_box_across_the_date_line_is_drawn_and_exported_as_one() {
    let ring = json!([[170, 10], [-170, 10], [-170, 20], [170, 20], [170, 10]]);
    let folder = folder_with_layer(&[json!({"type": "Polygon", "coordinates": [ring]})]);
    let opacity_at = |place: &str| {
        middle(&folder.render(&format!("layer.geojson --fill 1 {BARE_AT} {place}")))[3]
    };
    assert_eq!([opacity_at("15,179"), opacity_at("15,0")], [255, 0]);
    let halves = &exported(&folder, "layer.geojson")[0]["geometry"]["coordinates"];
    assert_eq!(halves[0][0][1], json!([180.0, 10.0]));
    assert_eq!(halves[1][0][0], json!([-180.0, 10.0]));
}

#[test]
fn a_table_of_sites_comes_back_from_its_own_export() {
    let sites = "Name;Lat;Lon;Beds\n=Clinic;35,5N;97,25W;-12\n";
    let folder = Folder::with_files(&[("sites.csv", sites.as_bytes())]);
    folder.succeed("export sites.csv -o again.csv");
    assert_eq!(
        folder.read("again.csv"),
        b"lat,lon,Name,Beds\n35.50000,-97.25000,'=Clinic,-12\n"
    );
    let site = &exported(&folder, "again.csv")[0];
    assert_eq!(site["geometry"]["coordinates"], json!([-97.25, 35.5]));
    assert_eq!(site["properties"]["Beds"], json!(-12));
}

#[test]
fn an_area_round_the_pole_holds_the_pole() {
    let ring = json!([[0, 70], [90, 70], [180, 70], [-90, 70], [0, 70]]);
    let folder = folder_with_layer(&[json!({"type": "Polygon", "coordinates": [ring]})]);
    let opacity_at = |place: &str| {
        let call = format!("layer.geojson --fill 1 --projection globe {BARE_AT} {place}");
        middle(&folder.render(&call))[3]
    };
    assert_eq!(
        [
            opacity_at("85,40"),
            opacity_at("85,-140"),
            opacity_at("60,40")
        ],
        [255, 255, 0]
    );
    let geometry = exported(&folder, "layer.geojson")[0]["geometry"].to_string();
    assert_contains(&geometry, "[180.0,90.0]");
}

#[test]
fn an_inner_area_has_its_own_colour_and_not_a_mix_in_either_order() {
    let outer = square(2.0, json!({"fill": "#00ff00", "fill-opacity": 0.5}));
    let inner = square(1.0, json!({"fill": "#0000ff", "fill-opacity": 0.5}));
    for features in [[outer.clone(), inner.clone()], [inner, outer]] {
        let picture =
            folder_with_layer(&features).render(&format!("layer.geojson {BARE_AT} 35,-97"));
        let [red, green, blue, alpha] = middle(&picture);
        assert_eq!(([red, green, blue], alpha / 2), ([0, 0, 255], 64));
    }
}

#[test]
fn a_range_for_an_attribute_leaves_the_radar_alone() {
    let folder = folder_with_layer(&[square(2.0, json!({"level": 3}))]);
    let echo = format!("{BARE_AT} 35.0008,-96.9943");
    let styled = folder.render(&format!(
        "sweep layer.geojson --colour-by level --range 0,5 {echo}"
    ));
    assert_eq!(
        middle(&styled),
        middle(&folder.render(&format!("sweep {echo}")))
    );
}

#[test]
fn a_short_track_has_its_name_at_its_end() {
    let geometry = json!({"type": "LineString", "coordinates": [[-97.0, 35.0], [-96.99, 35.0]]});
    let track = json!({"properties": {"name": "Newcastle tornado"}, "geometry": geometry});
    assert_contains(
        &svg_of(&folder_with_layer(&[track]), "layer.geojson"),
        "Newcastle tornado",
    );
}

#[test]
fn a_label_that_no_font_can_write_is_a_warning() {
    // Unicode will never give this code to a character.
    let folder = folder_with_layer(&[square(2.0, json!({"name": "a\u{FDD0}"}))]);
    let run = folder.run("render layer.geojson -o a.png");
    assert_contains(&run.stderr, "no font has some letters");
}
