//! The search over products, places and commands.

use super::*;

fn three_sites() -> User {
    User::with_products(
        &[
            KTLX.volume(0),
            vec![
                KTLX.empty(61, 0),
                KLSX.sweep(99, 0, 5),
                TSTL.sweep(182, 0, 3),
            ],
        ]
        .concat(),
    )
}

#[test]
fn enter_takes_the_best_product_at_the_present_site_and_tilt() {
    let mut user = three_sites();
    user.press(Key::ArrowUp);
    for (words, expected) in [
        ("velocity", "KTLX Base velocity 0.9°"),
        ("zdr 2.4", "KTLX Differential reflectivity 2.4°"),
        ("1.3", "KTLX Differential reflectivity 1.3°"),
        ("bv", "KTLX Base velocity 1.3°"),
        ("N0Q", "KTLX Base reflectivity 0.5°"),
        ("st louis tdwr velocity", "TSTL Base velocity 0.3°"),
    ] {
        user.search(words);
        assert_eq!(user.titles(0), [expected], "{words}");
    }
    user.search("tvs");
    assert_eq!(user.titles(0)[1], "KTLX Tornado vortex signatures");
}

#[test]
fn letters_that_arrive_in_one_frame_with_the_shortcut_are_searched_for() {
    let mut user = three_sites();
    let events = &mut user.harness.input_mut().events;
    let press = |key, modifiers| egui::Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    };
    events.push(press(Key::K, Modifiers::COMMAND));
    for (key, letter) in [(Key::T, "t"), (Key::V, "v"), (Key::S, "s")] {
        events.extend([
            press(key, Modifiers::NONE),
            egui::Event::Text(letter.into()),
        ]);
    }
    events.push(press(Key::Enter, Modifiers::NONE));
    user.settle();
    assert_eq!(user.workspace().panes.len(), 1, "T is also Four tilts");
    assert_eq!(user.titles(0)[1], "KTLX Tornado vortex signatures");
}

#[test]
fn the_arrows_choose_among_the_matches() {
    let mut user = three_sites();
    user.click("Search");
    user.type_text("louis velocity");
    user.press(Key::ArrowDown);
    user.press(Key::Enter);
    assert_eq!(user.titles(0), ["TSTL Base velocity 0.3°"]);
}

#[test]
fn a_place_is_gone_to_and_one_that_the_radar_sees_beats_a_larger_namesake() {
    let mut user = three_sites();
    for (words, lat, lon) in [
        ("newcastle", 35.25, -97.60),
        ("oklahoma city", 35.47, -97.52),
        ("36N 98W", 36.0, -98.0),
    ] {
        user.search(words);
        assert_at(user.centre(0), lat, lon, 0.02);
    }
}

#[test]
fn a_command_is_run_even_from_a_text_field_and_nonsense_does_nothing() {
    let mut user = three_sites();
    user.press_with(Modifiers::COMMAND, Key::F);
    user.search("four moments");
    assert_eq!(user.workspace().panes.len(), 4);
    user.search("qqqzzz");
    assert!(user.sees("No open product, command or place has those words"));
    user.press(Key::Escape);
    user.search("gif");
    assert!(user.sees("Export a picture"));
}
