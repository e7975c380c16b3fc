//! What the window says about what has happened, and for how long.

use super::*;

#[test]
fn a_result_is_seen_with_the_pointer_on_the_map_and_then_goes() {
    let mut user = User::with_radar();
    user.save();
    user.choose_file("brief");
    user.hover(user.place(0, 35.0, -96.9));
    assert!(user.sees("Saved ") && user.sees("20 dBZ"));

    user.harness.state_mut().state.messages.seconds_shown = 5.0;
    user.harness.run_steps(110);
    assert!(!user.sees("Saved "));
}

#[test]
fn a_refusal_goes_as_soon_as_the_panes_change() {
    let mut user = User::with_products(&[frame(0, 5, 20), frame(0, 10, 20)]);
    user.press(Key::ArrowDown);
    assert!(user.sees("No lower tilt of Base reflectivity"));
    user.press(Key::ArrowUp);
    assert!(!user.sees("No lower tilt"));
}

#[test]
fn an_overlay_of_another_time_offers_to_go_there() {
    let files = [
        KTLX.sweep(94, 0, 5),
        KTLX.sweep(94, 50, 5),
        KTLX.empty(61, 1),
        KTLX.empty(61, 20),
    ];
    let mut user = User::with_products(&files);
    user.search("tvs");
    assert!(user.minutes(0) == [50] && user.sees("signatures is 30 min earlier"));
    assert!(
        !user
            .exported_svg()
            .contains("No tornado vortex signatures detected")
    );
    user.search("tvs");
    user.click("Go to its time");
    assert_eq!(user.minutes(0), [20]);
}

#[test]
fn a_search_of_the_bytes_says_not_found_only_of_the_query_that_was_not() {
    let mut user = User::with_radar();
    user.press(Key::I);
    user.enter("Find hex or \"text\"", "\"absent\"");
    assert!(user.sees("Those bytes are not in this stream"));
    user.enter("Find hex or \"text\"", "ff ff");
    assert!(!user.sees("Those bytes are not"));
}

#[test]
fn the_title_names_what_the_selected_pane_shows() {
    let mut user = User::with_products(&KTLX.volume(0));
    user.press(Key::Num2);
    user.click_at(user.pane_rect(1).center());
    assert_eq!(
        user.app().window_frame.title,
        "KTLX Base velocity 0.5°, 2025-05-01 22:00Z - wxlens"
    );
}

#[test]
fn a_file_that_is_being_rewritten_is_marked_on_its_pane_until_it_is_whole() {
    let mut user = User::with_radar();
    user.write("radar", &frame(0, 5, 45)[..5000]);
    user.wait_until(|user| !user.state().catalog.failures.is_empty());
    user.settle();
    assert_eq!(
        user.request(0).messages,
        ["radar is being rewritten; this is its last good version"]
    );
    assert_eq!(user.colour(0, 35.03, -96.87), reflectivity(20.0));
    assert_eq!(user.state().problem_count(), 1);

    user.write("radar", &frame(0, 5, 45));
    user.wait_until(|user| user.request(0).messages.is_empty());
    user.settle();
    assert_eq!(user.colour(0, 35.03, -96.87), reflectivity(45.0));
}

#[test]
fn a_swipe_has_a_handle_and_names_its_sides() {
    let mut user = User::with_files(&[("lower", frame(0, 5, 20)), ("upper", frame(0, 10, 45))]);
    user.click("Swipe");
    let handle = user.rect_of("Swipe handle").left_center() + egui::vec2(2.0, 0.0);
    user.drag(handle, user.pane_rect(0).lerp_inside([0.7, 0.5]));
    assert_near(user.state().pane().swipe, 0.7, 0.01);

    let text = user.exported_svg();
    // Each is named in the titles, and beside the divider.
    for title in [
        ">radar 3000 Base reflectivity 0.5°<",
        ">radar 3000 Base reflectivity 1.0°<",
    ] {
        assert_eq!(text.matches(title).count(), 2, "{title}");
    }
}

#[test]
fn tools_and_layers_have_tooltips() {
    let mut user = User::with_radar();
    for (button, help) in [
        ("Ruler", "Ruler (R)"),
        ("Drag radar 3000 Base reflectivity 0.5°", "An image"),
    ] {
        user.hover(user.rect_of(button).center());
        user.harness.run_steps(20);
        assert!(user.sees(help), "{help}");
    }
}

#[test]
fn the_value_at_the_end_of_the_ruler_is_written_below_the_bearing() {
    let mut user = User::with_products(&[frame(0, 5, 20), frame(0, 10, 45)]);
    user.press(Key::Num2);
    let cursor = user.place(0, 35.0, -96.9);
    user.hover(cursor);
    let is_value = |shape: &egui::Shape| match shape {
        egui::Shape::Text(text) if text.galley.text() == "20 dBZ" => Some(text.pos),
        _ => None,
    };
    let mut shapes = user.harness.output().shapes.iter();
    assert!(
        shapes
            .find_map(|clipped| is_value(&clipped.shape))
            .unwrap()
            .y
            > cursor.y
    );
}

#[test]
fn fitting_palettes_come_first_and_apply_keeps_an_edit_without_a_dialog() {
    let mut user = User::with_products(&[KTLX.sweep(99, 0, 5)]);
    user.press(Key::C);
    let top = |label: &str| user.rect_of(label).top();
    assert!(top("velocity-safe") < top("spectrum-width") && top("spectrum-width") < top("Others"));
    assert!(top("Others") < top("reflectivity"));

    for name in ["velocity-edited.pal", "velocity-edited-2.pal"] {
        user.click("Edit");
        user.click("Remove stop 2");
        user.click("Apply");
        let palette = user
            .state()
            .editor
            .layer()
            .unwrap()
            .style
            .palette
            .clone()
            .unwrap();
        assert_eq!(
            PathBuf::from(palette),
            user.path("settings/palettes").join(name)
        );
    }
    let usual_count = crate::palette::built_in("velocity").unwrap().stops.len();
    assert_eq!(
        user.request(0).layers[0]
            .palette
            .as_ref()
            .unwrap()
            .stops
            .len(),
        usual_count - 2
    );
}

#[test]
fn a_palette_edit_stays_with_the_layer_that_it_was_begun_on() {
    let files = [("z", KTLX.sweep(94, 0, 5)), ("v", KTLX.sweep(99, 0, 5))];
    let mut user = User::with_files(&files);
    let ids: Vec<_> = user
        .state()
        .pane()
        .layers
        .iter()
        .map(|layer| layer.id)
        .collect();
    user.press(Key::C);
    user.click("Edit");
    user.click("Remove stop 2");
    user.harness
        .state_mut()
        .perform(crate::workspace::Action::SelectLayer(ids[0]).into());
    user.settle();
    assert!(user.sees("For KTLX Base velocity"));
    user.click("Apply");
    let layers = &user.state().pane().layers;
    assert_eq!(layers[0].style.palette, None);
    assert!(
        layers[1]
            .style
            .palette
            .as_ref()
            .unwrap()
            .ends_with("velocity-edited.pal")
    );
}
