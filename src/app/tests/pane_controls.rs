//! The controls above each pane, its menu, and the ready layouts.

use super::*;
use crate::formats::tests::awx::{ImageBuilder, NINE_PIXELS};

/// Two scans, with the first on show under its storm tracks.
fn first_of_two_scans() -> User {
    let others = vec![
        KTLX.empty(58, 0),
        TSTL.sweep(182, 0, 3),
        TSTL.sweep(180, 0, 10),
    ];
    let mut user = User::with_products(&[KTLX.volume(0), KTLX.volume(5), others].concat());
    user.press(Key::ArrowLeft);
    user.click("Overlay KTLX Storm tracks");
    user
}

fn images(user: &User) -> Vec<String> {
    let panes = 0..user.workspace().panes.len();
    panes
        .map(|pane| user.request(pane).layers[0].product.title())
        .collect()
}

#[test]
fn four_moments_keep_the_time_view_and_overlays_and_climb_together() {
    let mut user = first_of_two_scans();
    user.search("Moore");
    let centre = user.centre(0);
    user.click("Layouts");
    user.click("Four moments");
    user.click("Higher tilt of pane 3");
    user.press(Key::ArrowUp);
    let names = [
        "Base reflectivity",
        "Base velocity",
        "Differential reflectivity",
        "Correlation coefficient",
    ];
    assert_eq!(images(&user), names.map(|name| format!("{name} 1.3°")));
    for pane in 0..4 {
        assert_eq!(
            (user.minutes(pane), user.titles(pane)[1].as_str()),
            (vec![0, 0], "KTLX Storm tracks")
        );
        assert_at(user.centre(pane), centre.lat, centre.lon, 1e-6);
    }
}

#[test]
fn four_tilts_start_from_the_present_one_and_undo_takes_them_back() {
    let mut user = first_of_two_scans();
    user.search("NAU");
    user.press(Key::T);
    assert_eq!(
        images(&user),
        [0.9, 1.3, 1.8, 2.4].map(|tilt| format!("Base velocity {tilt}°"))
    );
    user.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(images(&user), ["Base velocity 0.9°"]);
}

#[test]
fn a_pane_of_four_tilts_passes_the_others_without_taking_them_along() {
    let mut user = first_of_two_scans();
    user.press(Key::T);
    let tilts = |tilts: [f64; 4]| tilts.map(|tilt| format!("Base reflectivity {tilt}°"));
    user.press(Key::ArrowUp);
    user.press(Key::ArrowUp);
    assert_eq!(images(&user), tilts([1.3, 0.9, 1.3, 1.8]));
    user.press(Key::ArrowDown);
    user.press(Key::ArrowDown);
    assert_eq!(images(&user), tilts([0.5, 0.9, 1.3, 1.8]));
}

#[test]
fn four_channels_leave_out_the_second_infrared_window() {
    let channel = |channel| {
        ImageBuilder {
            channel,
            ..ImageBuilder::default()
        }
        .geostationary(&NINE_PIXELS)
    };
    let mut user = User::with_products(&[1, 2, 3, 4, 5].map(channel));
    user.menu("Panes", "Four channels");
    assert_eq!(
        images(&user),
        [
            "Visible",
            "Infrared 10.8 µm",
            "Water vapour 6.9 µm",
            "Mid-infrared 3.8 µm"
        ]
    );
}

#[test]
fn the_header_changes_the_product_tilt_and_site_of_its_own_pane() {
    let mut user = first_of_two_scans();
    user.press(Key::Num2);
    user.click("Product of pane 2");
    user.click("Correlation coefficient");
    assert_eq!(
        images(&user),
        ["Base reflectivity 0.5°", "Correlation coefficient 0.5°"]
    );
    user.click("Tilt of pane 1");
    user.click("Tilt 1.8°");
    assert_eq!(
        images(&user),
        ["Base reflectivity 1.8°", "Correlation coefficient 1.8°"]
    );
    user.click("Site of pane 1");
    user.click("TSTL St. Louis, MO (TDWR)");
    assert_eq!(
        user.titles(0),
        ["TSTL Base reflectivity 1.0°", "KTLX Storm tracks"]
    );
    assert_eq!((user.minutes(0), user.minutes(1)), (vec![0, 0], vec![0]));
}

#[test]
fn a_right_click_opens_the_menu_of_that_pane_and_that_place() {
    let mut user = first_of_two_scans();
    user.press(Key::Num2);
    user.harness.get_by_label("Pane 2").click_secondary();
    user.settle();
    user.click_containing("Overlays");
    user.click("Storm tracks");
    assert_eq!(user.titles(1)[1], "KTLX Storm tracks");

    user.harness.get_by_label("Pane 1").click_secondary();
    user.settle();
    user.click("Pin here");
    assert_at(user.workspace().pin.unwrap(), 35.333, -97.278, 0.01);
}

#[test]
fn a_layer_is_dragged_to_its_place_in_the_stack() {
    let mut user = User::with_files(&[
        ("a", frame(0, 5, 20)),
        ("b", frame(0, 10, 30)),
        ("c", frame(0, 15, 45)),
    ]);
    let middle_of = |user: &User, verb: &str, tilt: &str| {
        user.rect_of(&format!("{verb} radar 3000 Base reflectivity {tilt}°"))
            .center()
    };
    user.drag(
        middle_of(&user, "Drag", "0.5"),
        middle_of(&user, "Drag", "1.5"),
    );
    assert_eq!(user.colour(0, 35.03, -96.87), reflectivity(20.0));
    user.drag(
        middle_of(&user, "Select", "0.5"),
        middle_of(&user, "Select", "1.5"),
    );
    let tilts: Vec<_> = user
        .request(0)
        .layers
        .iter()
        .map(|layer| layer.product.elevation_deg.unwrap())
        .collect();
    assert_eq!(tilts, [1.0, 0.5, 1.5]);
}
