//! The inspector: from the map to the bytes and back.

use super::*;
use crate::app::panels::ByteSelection;
use crate::app::state::CellAddress;
use crate::formats::samples::{chart, halfwords, radar};
use crate::formats::tests::{awx, spg};
use crate::render::{CellRun, Highlight};

impl User {
    fn selection(&self) -> &ByteSelection {
        self.app().details.inspector.selection()
    }

    fn selected_part(&self) -> &str {
        &self.app().details.inspector.inspection().structure.parts[self.selection().part]
            .record
            .name
    }

    fn highlight(&self) -> &Highlight {
        &self.request(0).layers[0].highlight
    }

    fn click_byte(&mut self, offset: usize) {
        self.click_at(self.app().details.inspector.byte_position(offset));
    }
}

fn inspecting(bytes: Vec<u8>) -> User {
    let mut user = User::with_files(&[("file", bytes)]);
    user.press(Key::I);
    user
}

#[test]
fn a_radar_bin_leads_to_its_run_and_back() {
    let radial = |degree: i32| [halfwords(&[1, 10 * degree, 10]), vec![0xA1, 0xA8]].concat();
    let packet = [
        halfwords(&[0xAF1F, 0, 20, 0, 0, 999, 360]),
        (0..360).flat_map(radial).collect(),
    ]
    .concat();
    let mut user = inspecting(radar::message(
        19,
        &[(32, 5), (39, 40)],
        &radar::symbology(&[&packet]),
    ));
    // 15.5 km out at 90.5 degrees. Radials of 8 bytes begin at byte 150.
    user.click_at(user.place(0, 34.9987, -97.0 + 15.5 / 91.29));
    assert_eq!(
        (user.selection().span.offset, user.selected_part()),
        (150 + 8 * 90 + 7, "Levels")
    );
    assert!(user.sees(&format!(
        "Radial 90, bin 15: level 8 → 40 dBZ → {}",
        String::from(crate::scene::Colour(reflectivity(40.0)))
    )));
    user.click_byte(150 + 8 * 91 + 6);
    let run = &user.highlight().cells[0];
    assert_eq!((run.row, &run.columns), (91, &(0..10)));
    user.click_byte(150 + 8 * 92 + 2);
    assert_eq!(
        (
            user.selected_part(),
            user.selection().span.length,
            user.highlight().cells[0].row
        ),
        ("Start angle", 2, 92)
    );
}

#[test]
fn a_contour_leads_to_its_block_and_back() {
    let mut user = inspecting(chart::surface_analysis());
    user.press(Key::Plus);
    user.click_at(user.place(0, 37.5, -89.3));
    let name_marked = |user: &User| {
        user.request(0).layers[0]
            .product
            .scene
            .find(user.highlight().nodes[0])
            .unwrap()
            .name()
            .to_owned()
    };
    assert_eq!(
        (user.selected_part(), name_marked(&user).as_str()),
        ("Block 4/12: Curve", "Cold front")
    );
    // The warm front's block ends just before the cold front's plot parameters.
    user.click_byte(user.selection().span.offset - 15);
    assert_eq!(name_marked(&user), "Warm front");
    user.enter("Find hex or \"text\"", "\"1024\"");
    user.enter(
        "Go to offset",
        &(user.selection().span.end() + 8).to_string(),
    );
    let contour = user.request(0).layers[0]
        .product
        .scene
        .find(user.highlight().nodes[0])
        .unwrap();
    let label = contour.text();
    let span = contour.span();
    let on_it = contour.positions()[0][20];
    assert_eq!(label.as_deref(), Some("1024"));
    user.enter("Go to offset", "0x0");
    user.click_at(user.place(0, on_it.lat, on_it.lon));
    assert_eq!(user.selection().span, span);
}

#[test]
fn a_satellite_pixel_leads_to_its_byte_and_back() {
    let bytes = crate::formats::samples::satellite::typhoon();
    let data_start = bytes.len() - 721 * 901;
    let mut user = inspecting(bytes);
    user.click_at(user.place(0, 21.0, 129.0));
    let CellAddress { row, column, .. } = user.selection().cell.unwrap();
    assert!(
        row.abs_diff(400) <= 1
            && column.abs_diff(480) <= 1
            && user.selection().span.offset == data_start + 901 * row + column
    );
    user.click_byte(user.selection().span.offset + 3);
    assert_eq!(
        user.highlight().cells[0],
        CellRun {
            node: 2,
            row,
            columns: column + 3..column + 4
        }
    );
    user.click_containing(&format!("Row {}", row + 1));
    assert_eq!(
        (
            user.selection().span.length,
            user.highlight().cells[0].clone()
        ),
        (
            901,
            CellRun {
                node: 2,
                row: row + 1,
                columns: 0..901
            }
        )
    );
}

#[test]
fn problems_jump_to_their_bytes_even_in_a_file_that_failed() {
    let mut bad = awx::grid(1, 1, [0, 1], [2, 2], [0; 11], &[0; 4]);
    bad[50] = 3;
    let mut user = User::with_folder(&[
        ("long", [frame(0, 5, 20), b"junk".to_vec()].concat()),
        ("bad", bad),
    ]);
    user.click("2 problems");
    user.click_containing("4 bytes after the product");
    assert_eq!(
        (user.selected_part(), user.selection().span.length),
        ("Not understood", 4)
    );
    user.click("Problems");
    user.click_containing("cells of 3 bytes");
    assert!(
        user.sees("Second-level header")
            && user.app().details.inspector.inspection().product.is_err()
    );
}

#[test]
fn the_inspector_opens_at_the_first_problem() {
    let mut long = chart::characters([5, 5], b"ONE");
    long.push(b' ');
    let user = inspecting(chart::product(&[long, chart::characters([9, 9], b"TWO")]));
    assert!(
        user.sees("block 5/1 is 1 byte longer") && user.selected_part() == "Block 5/1: Characters"
    );
}

#[test]
fn the_scene_view_hides_solos_and_shows_raw_levels() {
    let mut user = User::with_sample("Surface analysis (FCM)");
    let drawn = |user: &User| user.picture(0).hit_areas.len();
    user.click("Scene");
    user.click("Solo node Fronts");
    assert_eq!(drawn(&user), 5);
    user.click("Fold or unfold Fronts");
    user.click("Draw node Warm front");
    assert_eq!(drawn(&user), 4);

    let mut user = User::with_files(&[("radar", frame(0, 5, 20))]);
    user.click("Scene");
    user.click("Raw levels");
    user.click("Own coordinates, no map");
    user.hover(user.pane_rect(0).center());
    assert!(
        user.request(0).view.projection.is_none()
            && user.state().readout().unwrap().ends_with("level 106")
    );
}

#[test]
fn a_changed_file_reloads_and_a_half_written_one_does_not() {
    let mut user = inspecting(frame(0, 5, 20));
    user.press(Key::Plus);
    user.click_at(user.place(0, 35.03, -96.9));
    let view = user.request(0).view.clone();
    let span = user.selection().span;
    let value = |user: &User| {
        user.request(0).layers[0]
            .product
            .probe(LatLon::new(35.03, -96.9))
            .value
    };
    let next = spg::sweep(&[], |_, _| 166);
    user.write("file", &next[..next.len() / 8]);
    user.wait_until(|user| user.state().problem_count() == 1);
    assert_eq!(value(&user), Some(20.0));
    user.write("file", &next);
    user.wait_until(|user| user.sees("level 166 → 50 dBZ"));
    user.settle();
    assert_eq!(
        (
            &user.request(0).view,
            user.selection().span,
            user.state().problem_count()
        ),
        (&view, span, 0)
    );
}

#[test]
fn a_layer_and_the_fit_follow_a_file_that_becomes_another_product() {
    let mut user = inspecting(frame(0, 5, 20));
    user.write("file", &frame(0, 10, 30));
    user.wait_until(|user| {
        user.request(0)
            .layers
            .iter()
            .any(|layer| layer.product.elevation_deg == Some(1.0))
    });
    assert_eq!(
        user.state().pane().lead.as_ref().unwrap().title(),
        "Base reflectivity 1.0°"
    );
}
