//! The timeline: its gaps and dates, and the stretch that is looped and exported.

use egui_kittest::kittest::NodeT;

use super::*;

/// A frame every ten minutes from 22:00 to 23:50.
fn two_hours() -> User {
    let frames: Vec<_> = (0..12).map(|step| KTLX.sweep(94, 10 * step, 5)).collect();
    User::with_products(&frames)
}

fn clock(user: &User) -> String {
    user.request(0).layers[0]
        .product
        .time
        .unwrap()
        .strftime("%H:%M")
        .to_string()
}

#[test]
fn the_timeline_names_its_dates_and_gaps() {
    let minutes = [0, 5, 10, 15, 17 * DAY_MINUTES + 15, 17 * DAY_MINUTES + 20];
    let user = User::with_products(&minutes.map(|minutes| KTLX.sweep(94, minutes, 5)));
    let labels = user
        .harness
        .get_by_label("Timeline")
        .accesskit_node()
        .value()
        .unwrap();
    assert!(labels.starts_with("2025-05-01 22:00, "), "{labels}");
    assert!(labels.contains("17 days gap, 2025-05-18 22:15"), "{labels}");
}

#[test]
fn one_hour_is_looped_and_exported() {
    let mut user = two_hours();
    user.click("Stretch to loop");
    user.click("1 hour");
    user.press(Key::ArrowRight);
    assert_eq!(clock(&user), "22:50");
    user.harness.get_by_label("Play").click();
    for time in ["23:50", "22:50"] {
        user.wait_until(|user| {
            assert!(clock(user).as_str() >= "22:50");
            clock(user) == time
        });
    }
    user.press(Key::Space);

    user.click("Export the loop");
    assert!(user.sees("7 frames: 2025-05-01 22:50Z to 2025-05-01 23:50Z"));
    user.enter("Width", "160");
    user.enter("Height", "120");
    user.click("Save…");
    let name = user.harness.get_by_label("Name or path").value().unwrap();
    assert_eq!(
        name,
        "KTLX_Base_reflectivity_0.5_20250501_2250Z_20250501_2350Z.gif"
    );
    user.click("Save");
    let bytes = user.read(&name);
    assert_eq!(
        gif::Decoder::new(&bytes[..]).unwrap().into_iter().count(),
        7
    );
}

#[test]
fn the_brackets_are_dragged_to_any_frames() {
    let mut user = two_hours();
    let [start, end] =
        ["Start of the loop", "End of the loop"].map(|name| user.rect_of(name).center());
    let frame_width = egui::vec2((end.x - start.x - 20.0) / 11.0, 0.0);
    user.drag(start, start + 2.0 * frame_width);
    user.drag(end, end - 6.0 * frame_width);
    assert_eq!(clock(&user), "22:50");
    user.press(Key::Home);
    assert!(user.sees("22:20Z   1/4"));
    user.menu("Time", "Loop all frames");
    assert!(user.sees("22:20Z   3/12"));
}
