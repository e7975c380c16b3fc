//! Map layers in the window: opening, pointing, styling and following changes on the disk.

use super::*;
use crate::formats::tests::envelopes::zip;
use crate::formats::tests::{dbf, two_points};

/// Two squares round the radar of `frame`, the smaller inside the larger.
fn outlook() -> Vec<u8> {
    let square = |reach: f64, risk: &str, fill: &str| {
        let ring = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
            .map(|(east, north)| [-97.0 + east * reach, 35.0 + north * reach]);
        serde_json::json!({
            "properties": {"risk": risk, "fill": fill, "fill-opacity": 1},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        })
    };
    let features = [
        square(2.0, "slight", "#00ff00"),
        square(1.0, "high", "#0000ff"),
    ];
    serde_json::json!({ "features": features })
        .to_string()
        .into_bytes()
}

#[test]
fn pointing_inside_an_area_shows_the_attributes_of_the_innermost() {
    let mut user = User::with_files(&[("outlook.geojson", outlook())]);
    for (lat, risk) in [(35.5, "risk: high"), (36.5, "risk: slight")] {
        user.hover(user.place(0, lat, -97.2));
        user.harness.run_steps(12);
        assert!(user.sees(risk), "{risk}");
    }
    user.click("Tables");
    assert!(user.sees("#00ff00"));
}

#[test]
fn the_style_colours_labels_and_fills_a_layer_and_is_saved() {
    let mut user = User::with_files(&[("outlook.geojson", outlook())]);
    let inner = |user: &User| user.colour(0, 35.62, -97.62);
    let [red, _, blue, _] = inner(&user);
    assert!(red < 60 && blue > 200);
    user.click("Fill");
    assert!(inner(&user)[2] < 120);

    user.click("Colour by attribute");
    user.click("risk");
    user.click("Label by attribute");
    user.click("fill");
    user.save();
    user.choose_file("saved.toml");
    let saved = Workspace::parse(&user.read("saved.toml")).unwrap();
    let style = &saved.panes[0].layers[0].style;
    assert_eq!(style.colour_by.as_deref(), Some("risk"));
    assert_eq!(style.label_by.as_deref(), Some("fill"));
    assert_eq!(style.fill, Some(0.0));
}

#[test]
fn warnings_that_end_leave_the_map_and_the_radar_stays() {
    let mut user = User::with_files(&[("radar", frame(0, 5, 20)), ("alerts.json", outlook())]);
    user.write(
        "alerts.json",
        br#"{"type":"FeatureCollection","features":[]}"#,
    );
    user.wait_until(|user| user.request(0).layers[1].product.is_empty_layer());
    user.settle();
    assert_eq!(user.colour(0, 35.05, -96.95), reflectivity(20.0));
    assert_eq!(user.state().problem_count(), 0);
}

#[test]
fn a_shapefile_is_read_again_when_only_its_table_changes() {
    let mut user = User::new();
    user.write("sites.dbf", &names(b" A", b" B"));
    let shp = user.write("sites.shp", &two_points());
    user.drop_files(&[shp]);
    let first_name =
        |user: &User| user.request(0).layers[0].product.tables[0].rows[0].cells[0].to_string();
    assert_eq!(first_name(&user), "A");
    user.write("sites.dbf", &[names(b" C", b" D"), vec![0x1A]].concat());
    user.wait_until(|user| first_name(user) == "C");
}

#[test]
fn a_readme_beside_the_products_is_a_note_and_no_problem() {
    let shapefile = zip(&[("s.shp", &two_points()), ("s.dbf", &names(b" A", b" B"))]);
    let mut user = User::with_folder(&[("README", b"Order 1".to_vec()), ("sites.zip", shapefile)]);
    assert!(user.sees("Passed over 1 file with no product: README"));
    assert_eq!(user.state().problem_count(), 0);
    // The inspector decodes the member again, from its copy.
    user.click("Bytes");
    assert!(user.sees("The .dbf"));
}

#[test]
fn a_workspace_of_sources_alone_shows_them_and_has_nothing_to_save() {
    let mut user = User::new();
    user.write("radar", &frame(0, 5, 20));
    let workspace = user.write("brief.toml", b"wxlens_workspace = 1\nsources = ['radar']");
    user.drop_files(&[workspace]);
    assert_eq!(user.minutes(0), [0]);
    assert!(!user.state().document.has_unsaved_changes(user.workspace()));
}

fn names(first: &[u8], second: &[u8]) -> Vec<u8> {
    dbf(&[("NAME", b'C', 1)], &[first, second])
}
