//! A storm's card, and the plots of storms and winds.

use egui_kittest::kittest::NodeT;

use super::*;
use crate::formats::samples::halfwords;
use crate::formats::tests::spg::shapes::{storm_structure, trend};
use crate::formats::tests::spg::{self, packet, storm_id_packet, text_packet};
use crate::formats::tests::spg_storms::storm_product;

/// 9 km from the radar, at 101°.
const K5: (f64, f64) = (34.984, -96.901);

/// K5 heads for Konawa, which is 12.4 nmi out at 101°. V6 is new.
fn tracks() -> Vec<u8> {
    let rows = [
        "K5 101/ 5 281/ 20 101/ 10 101/ 15 NO DATA NO DATA 0.1/ 0.2",
        "V6 270/ 11 NEW NO DATA NO DATA NO DATA NO DATA 0.0/ 0.0",
    ];
    storm_product(
        58,
        &[storm_id_packet(36, -7, "K5"), storm_id_packet(-81, 0, "V6")],
        &[],
        &rows,
    )
}

fn scan() -> Vec<Vec<u8>> {
    let summary = ["K5 101/ 5 TVS 7 10/ 20/ 0.25 41 66 12.5 >38.0 281/ 20"];
    let mesocyclone = ["65 100/ 6 7 K5 18 25 < 1 >19 100 7 42 N 263/ 39 4058"];
    vec![
        frame(0, 5, 45),
        tracks(),
        storm_product(37, &[], &summary, &[]),
        storm_product(59, &[], &[], &["K5 70 100 1.75"]),
        storm_product(141, &[], &[], &mesocyclone),
        storm_product(
            61,
            &[],
            &[],
            &["TVS K5 99/ 6 38 88 90/ 9.1 >16.8 < 0.4/ 19.8 29/ 9.1"],
        ),
    ]
}

#[test]
fn pointing_at_a_symbol_shows_one_card_from_all_the_products_of_the_scan() {
    let mut user = User::with_products(&scan());
    user.search("NST");
    user.hover(user.place(0, K5.0, K5.1) + egui::vec2(12.0, -10.0));
    for text in [
        "Storm K5",
        "TVS: ",
        "ΔV 88 kt, base <0.4 kft",
        "Rank 7, rotation 42 kt, base <1 kft",
        // The hail product's own figures, and not those of the composite's summary.
        "1.75 in, 100 % chance, 70 % severe",
        "66 dBZ, at 12.5 kft",
        ">38.0 kft",
        "41 kg/m²",
        "From 281°, 20 kt",
        "Konawa 22:22Z",
    ] {
        assert!(user.sees(text), "{text}");
    }
}

#[test]
fn a_click_on_a_bare_echo_opens_the_card_but_a_double_click_only_zooms() {
    let mut user = User::with_products(&scan());
    let on_echo = user.place(0, 35.02, -96.88);
    user.hover(on_echo);
    user.harness.run_steps(12);
    assert!(user.sees("Storm K5: TVS · Mesocyclone · Hail"));
    user.double_click_at(on_echo);
    user.harness.run_steps(12);
    assert_eq!(user.state().tab, None);

    user.click_at(on_echo);
    user.wait_until(|user| user.sees("Konawa 22:22Z"));
    user.click("All storms");
    user.click("Storm V6");
    assert!(
        user.sees("Not known: the cell is new")
            && user.sees("None detected")
            && user.sees("No open product says")
    );
    assert_at(user.centre(0), 35.0, -97.222, 0.002);
}

#[test]
fn the_storms_of_another_scan_are_not_shown_for_this_one() {
    let mut user = User::with_products(&[frame(0, 5, 45), frame(5, 5, 45), tracks()]);
    user.click("Storms");
    assert!(user.sees("No open product lists the storms of this pane's scan"));
    user.press(Key::ArrowLeft);
    assert!(user.sees("Storm K5"));
}

/// Sets the scan's time, in halfwords 22 and 23. The minutes count from 22:00.
fn at_minute(minutes: i32, mut message: Vec<u8>) -> Vec<u8> {
    message[42..46].copy_from_slice(&(22 * 3600 + 60 * minutes).to_be_bytes());
    message
}

/// Sets halfword 20.
fn in_volume(number: u8, mut message: Vec<u8>) -> Vec<u8> {
    message[39] = number;
    message
}

#[test]
fn a_tilt_that_is_repeated_late_in_a_volume_has_the_storms_of_that_volume() {
    let late_tilt = in_volume(6, frame(4, 5, 45));
    let next_hail = in_volume(
        7,
        at_minute(5, storm_product(59, &[], &[], &["N9 70 100 1.75"])),
    );

    let mut user = User::with_products(&[late_tilt.clone(), next_hail.clone()]);
    user.click("Storms");
    assert!(user.sees("No open product lists the storms of this pane's scan"));

    let mut user = User::with_products(&[late_tilt, next_hail, in_volume(6, tracks())]);
    user.click("Storms");
    assert!(user.sees("Storm K5") && !user.sees("Storm N9"));
}

#[test]
fn an_echo_is_not_given_the_storm_of_an_overlay_of_another_time() {
    for (minutes, has_card) in [(0, true), (90, false)] {
        let mut user = User::with_products(&[frame(minutes, 5, 45), tracks()]);
        user.search("NST");
        user.click_at(user.place(0, K5.0 + 0.03, K5.1 - 0.05));
        assert_eq!(user.state().storms.picked.is_some(), has_card, "{minutes}");
        let is_faded = user.request(0).layers[1].style.opacity < 0.5;
        assert_eq!(is_faded, !has_card, "{minutes}");
    }
}

#[test]
fn a_weak_circulation_is_on_the_card_but_is_not_called_a_mesocyclone() {
    let circulations = [
        "65 100/ 6 4L K5 18 25 < 1 >19 100 7 22 N 263/ 39 1058",
        "66 270/ 11 3 V6 18 25 < 1 >19 100 7 20 N 263/ 39 1058",
        "67 271/ 12 5 V6 18 25 < 1 >19 100 7 40 N 263/ 39 3058",
    ];
    let mesocyclones = storm_product(141, &[], &[], &circulations);
    let mut user = User::with_products(&[frame(0, 5, 45), mesocyclones]);
    user.click("Storms");
    assert!(user.sees("Storm V6: Mesocyclone") && !user.sees("Storm K5: Mesocyclone"));
    user.click("Storm K5");
    assert!(user.sees("Weak: Rank 4L, rotation 22 kt"));
}

#[test]
fn beyond_the_range_of_the_search_no_tvs_is_not_called_none() {
    let rows = [
        "K5 101/ 50 NONE NONE 10/ 20/ 0.25 41 66 12.5 >38.0 281/ 20",
        "V6 270/ 60 NONE NONE 10/ 20/ 0.25 41 66 12.5 >38.0 281/ 20",
    ];
    // 50 nmi is 93 km, and 60 nmi is 111 km.
    for (storm, is_beyond) in [("Storm K5: Hail", false), ("Storm V6: Hail", true)] {
        let mut user = User::with_products(&[frame(0, 5, 45), storm_product(37, &[], &rows, &[])]);
        user.click("Storms");
        user.click(storm);
        assert_eq!(user.sees("beyond the usual range"), is_beyond, "{storm}");
    }
}

#[test]
fn a_card_leaves_an_overlays_scan_when_the_image_goes_to_another() {
    let row = "K5 101/ 5 NONE NONE 10/ 20/ 0.25 41 66 12.5 >38.0 281/ 20";
    let earlier = at_minute(-5, storm_product(37, &[], &[row], &[]));
    let mut user = User::with_products(&[frame(-5, 5, 45), frame(0, 5, 45), tracks(), earlier]);
    user.search("NST");
    user.click("Storms");
    user.click("Storm K5");
    assert!(!user.sees("66 dBZ"));
    user.press(Key::ArrowLeft);
    assert!(user.sees("66 dBZ, at 12.5 kft"));
}

#[test]
fn a_card_has_trends_and_a_trend_with_no_values_has_no_axes() {
    let trends = [trend(7, &[61, 50, 55]), trend(4, &[-999, -999, -999])];
    let mut user = User::with_products(&[
        frame(0, 5, 45),
        storm_structure(&[1320, 1308, 1314], "B2", &trends),
    ]);
    user.click("Storms");
    user.click("Storm B2");
    assert!(user.sees("Trend of Maximum over 12 min") && user.sees("Plot of Reflectivity (dBZ)"));
    assert!(user.sees("Probability (%): no values") && !user.sees("Plot of Probability"));
}

#[test]
fn the_hodograph_has_rings_and_heights_and_no_titles_cover_its_page() {
    let barb = |j, from_deg, speed_kt| packet(4, &halfwords(&[1, 474, j, from_deg, speed_kt]));
    let labels = [(460, 490, "2200"), (31, 451, " 1"), (31, 436, "12")]
        .map(|(i, j, text)| text_packet(6, i, j, text));
    let profile = spg::product(
        48,
        &[&labels[..], &[barb(440, 270, 60), barb(455, 180, 10)]].concat(),
    );
    let mut user = User::with_products(&[frame(0, 5, 45), tracks(), profile]);
    user.search("NST");
    user.search("hodograph");
    user.click("Plots");
    let name = user
        .harness
        .get_by_label_contains("Hodograph: ")
        .accesskit_node()
        .label()
        .unwrap();
    assert!(
        name.contains("20 kt, 30 kt") && name.contains(": 12 kft, 1 kft"),
        "{name}"
    );
    let text = user.exported_svg();
    assert!(text.contains("Beneath this page: 2 layers") && !text.contains("Storm tracks"));
}
