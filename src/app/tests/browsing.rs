//! The product browser.

use super::*;

/// KTLX has two days, of which the first has overlays. It is the site that opens.
fn two_sites() -> User {
    User::with_products(&[
        KTLX.sweep(94, 0, 5),
        KTLX.sweep(94, 0, 9),
        KTLX.sweep(94, DAY_MINUTES, 5),
        KTLX.sweep(99, 0, 5),
        KTLX.sweep(99, 0, 9),
        KTLX.empty(58, 0),
        KTLX.empty(61, 0),
        TSTL.sweep(182, 0, 3),
    ])
}

fn on_first_day() -> User {
    let mut user = two_sites();
    user.click("Unfold KTLX Oklahoma City, OK 2025-05-01");
    user.click("Show KTLX Base reflectivity 0.5°");
    user
}

#[test]
fn sites_and_dates_fold_and_a_date_takes_the_time_to_itself() {
    let mut user = two_sites();
    assert!(user.sees("2025-05-02 22:00Z") && !user.sees("Base velocity"));
    user.click("Unfold TSTL St. Louis, MO (TDWR)");
    assert!(user.sees("Show TSTL Base velocity 0.3°"));
    user.click("Fold KTLX Oklahoma City, OK");
    assert!(!user.sees("Show KTLX"));

    let user = on_first_day();
    assert!(user.sees("2025-05-01 22:00Z") && !user.sees("The time has moved"));
}

#[test]
fn tilts_are_inside_a_product_and_the_next_product_keeps_the_tilt() {
    let mut user = on_first_day();
    assert!(!user.sees("0.9°"));
    user.click("Tilts of KTLX Base reflectivity");
    user.click("Tilt 0.9°");
    assert_eq!(user.titles(0), ["KTLX Base reflectivity 0.9°"]);
    user.click("Show KTLX Base velocity 0.9°");
    assert_eq!(user.titles(0), ["KTLX Base velocity 0.9°"]);
    // The click has not taken the keyboard from the map.
    user.press(Key::ArrowDown);
    assert_eq!(user.titles(0), ["KTLX Base velocity 0.5°"]);
}

#[test]
fn overlays_are_check_boxes_and_images_replace_images() {
    let mut user = on_first_day();
    let view = user.request(0).view.clone();
    user.click("Overlay KTLX Storm tracks");
    user.click("Overlay KTLX Tornado vortex signatures");
    user.click("Show KTLX Base velocity 0.5°");
    assert_eq!(
        user.titles(0),
        [
            "KTLX Base velocity 0.5°",
            "KTLX Storm tracks",
            "KTLX Tornado vortex signatures"
        ]
    );
    assert_near(
        user.request(0).view.plane_per_point,
        view.plane_per_point,
        0.01,
    );

    user.click("Overlay KTLX Storm tracks");
    user.click("Add KTLX Base reflectivity 0.5°");
    assert_eq!(
        user.titles(0),
        [
            "KTLX Base velocity 0.5°",
            "KTLX Base reflectivity 0.5°",
            "KTLX Tornado vortex signatures"
        ]
    );
}

#[test]
fn it_works_from_the_keyboard() {
    let mut user = two_sites();
    user.press_with(Modifiers::COMMAND, Key::F);
    // From the shown product: to the next date, open it, past reflectivity, show, one tilt up.
    let keys = [
        Key::ArrowDown,
        Key::ArrowDown,
        Key::ArrowRight,
        Key::ArrowDown,
        Key::ArrowDown,
        Key::Enter,
        Key::ArrowRight,
    ];
    for key in keys.into_iter().chain([Key::ArrowDown, Key::Space]) {
        user.press(key);
    }
    assert_eq!(
        user.titles(0),
        ["KTLX Base velocity 0.9°", "KTLX Storm tracks"]
    );
    assert!(!user.state().playback.is_playing());
    user.press(Key::Home);
    user.press(Key::ArrowLeft);
    assert!(user.sees("Unfold KTLX Oklahoma City, OK") && !user.sees("Show KTLX"));
}

#[test]
fn the_filter_finds_by_town_and_enter_shows_what_is_left() {
    let mut user = two_sites();
    user.enter("Filter products", "louis");
    assert!(!user.sees("Fold KTLX") && user.sees("Show TSTL"));
    assert_eq!(user.titles(0), ["TSTL Base velocity 0.3°"]);
    assert_at(user.centre(0), 38.805, -90.489, 1e-3);
}

#[test]
fn only_the_rows_in_sight_are_laid_out() {
    let days: Vec<_> = (0..200)
        .map(|day| KTLX.empty(58, day * DAY_MINUTES))
        .collect();
    let user = User::with_products(&days);
    let rows = user.harness.query_all_by_label_contains("old KTLX").count();
    assert!((20..40).contains(&rows), "{rows}");
}

#[test]
fn a_large_folder_opens_on_its_lowest_reflectivity_wherever_that_comes() {
    let overlays = (0..70).map(|scan| KTLX.empty(61, 5 * scan));
    let high_tilts = (0..70).map(|scan| KTLX.sweep(94, 5 * scan, 13));
    let lowest = [0, 345].map(|minutes| KTLX.sweep(94, minutes, 5));
    let products: Vec<Vec<u8>> = overlays.chain(high_tilts).chain(lowest).collect();
    let user = User::with_products(&products);
    assert_eq!(user.titles(0), ["KTLX Base reflectivity 0.5°"]);
    assert_eq!(user.minutes(0), [45], "the newest frame, of 03:45");
    assert!(!user.state().document.has_unsaved_changes(user.workspace()));
}

#[test]
fn a_click_that_moves_the_clock_within_the_day_says_so() {
    let loops = [(94, 0), (94, 60), (99, 0), (99, 15)];
    let mut user = User::with_products(&loops.map(|(code, minutes)| KTLX.sweep(code, minutes, 5)));
    user.click("Show KTLX Base velocity 0.5°");
    assert_eq!(user.minutes(0), [15]);
    assert!(user.sees("45 min earlier"));
}
