//! Workspaces of release 0.1.0, with the names that it gave.

use super::*;
use crate::formats::samples::chart;
use crate::formats::tests::awx::values::named_winds;
use crate::formats::tests::fcm_drawing::chart as chart_of;
use crate::formats::tests::spg_products::{accumulation, small_mosaic, uniform};

/// Opens a workspace over these files. `layer` is the text of its one layer.
fn opened(files: &[Vec<u8>], layer: &str) -> Workspace {
    let mut fixture = Fixture::with_files(files);
    fixture.open(&format!(
        "wxlens_workspace = 1\n[[pane]]\n[[pane.layer]]\n{layer}\n"
    ));
    fixture.workspace().clone()
}

fn series(files: &[Vec<u8>], key: &str) -> String {
    opened(files, &format!("series = {{ {key} }}")).panes[0].layers[0].title()
}

#[test]
fn a_former_name_finds_its_product() {
    let long_label = chart_of(&[chart::characters([500, 500], b"DEVELOPING HURRICANE FORCE")]);
    let cases = [
        (
            uniform(113, &[(30, 5)], 1),
            r#"source = "radar 308", product = "Radar product 113""#,
            "radar 308 Power removed control 0.5°",
        ),
        (
            small_mosaic(),
            r#"source = "radar 10000", product = "Spectrum width (8 levels)", elevation = 0.0"#,
            "US National composite reflectivity",
        ),
        (
            long_label,
            r#"source = "DEMO", product = "DEVELOPING HURRICANE FORCE""#,
            "DEMO Chart SYNTHETIC",
        ),
    ];
    for (bytes, former, present) in cases {
        assert_eq!(series(&[bytes], former), present);
    }
}

#[test]
fn a_name_that_no_file_ever_had_is_left_as_it_is() {
    assert_eq!(
        series(
            &[small_mosaic()],
            r#"source = "KTLX", product = "Echo tops""#
        ),
        "KTLX Echo tops"
    );
}

#[test]
fn where_a_series_is_split_a_layer_follows_the_frame_that_it_showed() {
    let at_hour = |hour: i32| [(22, (3600 * hour) >> 16), (23, 3600 * hour)];
    let files = [
        accumulation(180, &at_hour(11)),
        accumulation(1440, &at_hour(12)),
        accumulation(180, &at_hour(13)),
    ];
    let former = r#"series = { source = "radar 308", product = "User-selectable accumulation" }"#;
    let product = |layer: &str| {
        opened(&files, layer).panes[0].layers[0]
            .series()
            .unwrap()
            .product
            .clone()
    };
    assert_eq!(product(former), "User-selectable accumulation, 3 hours");
    assert_eq!(
        product(&format!("{former}\nheld_at = \"2025-05-01T12:00:00Z\"")),
        "User-selectable accumulation, 24 hours"
    );
}

#[test]
fn the_second_copy_of_a_name_is_still_the_second_file() {
    let files = [named_winds(b"TWDL0153.AWX"), named_winds(b"TWWL0153.AWX")];
    let former = r#"source = "fy2g", product = "Cloud-motion winds""#;
    assert_eq!(series(&files, former), "FY-2G Cloud-motion winds, infrared");
    assert_eq!(
        series(&files, &format!("{former}, copy = 1")),
        "FY-2G Cloud-motion winds, water vapour"
    );
}

#[test]
fn a_name_that_has_passed_to_another_product_is_renamed_too() {
    let files = [b"TWDL0153.AWX", b"XXXXXXXX.AWX"].map(|stored_name| {
        let mut bytes = named_winds(stored_name);
        bytes[40..48].copy_from_slice(b"GMS5    ");
        bytes
    });
    let former = r#"series = { source = "GMS5", product = "Cloud-motion winds""#;
    let workspace = opened(
        &files,
        &format!("{former} }}\n[[pane.layer]]\n{former}, copy = 1 }}"),
    );
    let names: Vec<String> = workspace.all_layers().map(Layer::title).collect();
    assert_eq!(
        names,
        [
            "GMS5 Cloud-motion winds, infrared",
            "GMS5 Cloud-motion winds"
        ]
    );
}

#[test]
fn a_group_that_was_switched_off_stays_off_under_its_new_name() {
    let layer = "series = { source = \"radar 308\", product = \"Radar product 197\" }\nstyle = { groups = { Levels = false } }";
    let workspace = opened(&[uniform(197, &[], 40)], layer);
    assert_eq!(
        workspace.panes[0].layers[0]
            .style
            .groups
            .get("Rain rate class"),
        Some(&false)
    );
}

#[test]
fn a_name_that_is_still_in_use_gets_its_id() {
    let layer =
        r#"series = { source = "radar 3000", product = "Base reflectivity", elevation = 0.5 }"#;
    let workspace = opened(&[frame(0, 5, 20)], layer);
    assert!(workspace.all_series().next().unwrap().id.is_some());
}

#[test]
fn a_contour_interval_keeps_its_unit() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let speed_unit = |version: u8, style: &str| {
        let layer = r#"series = { source = "DEMO", product = "Wind speed" }"#;
        let text =
            format!("wxlens_workspace = {version}\n[[pane]]\n[[pane.layer]]\n{layer}\n{style}");
        std::fs::write(file.path(), text).unwrap();
        let workspace = Workspace::load(file.path(), &Default::default()).unwrap();
        workspace.options.units.for_unit("m/s").0.to_owned()
    };
    assert_eq!(speed_unit(1, "style = { contour_interval = 5.0 }"), "m/s");
    assert_eq!(speed_unit(1, ""), "kt");
    assert_eq!(speed_unit(2, "style = { contour_interval = 5.0 }"), "kt");
}
