//! What survives a restart, and what an export offers.

use super::*;

/// The edges of the side panel and of the details panel, and the top of the list of layers.
fn edges(user: &User) -> [f32; 3] {
    let pane = user.pane_rect(0);
    [
        pane.left(),
        pane.right(),
        user.rect_of("Layers of the pane").top(),
    ]
}

#[test]
fn the_panels_keep_their_sizes_from_tab_to_tab_and_through_a_restart() {
    let mut user = User::with_radar();
    user.click("Info");
    let [left, right, top] = edges(&user);
    user.drag(
        egui::pos2(left - 1.0, 300.0),
        egui::pos2(left + 60.0, 300.0),
    );
    user.drag(
        egui::pos2(right - 1.0, 300.0),
        egui::pos2(right - 90.0, 300.0),
    );
    user.drag(egui::pos2(100.0, top - 6.0), egui::pos2(100.0, top - 106.0));
    let dragged = edges(&user);
    for (moved, expected) in [
        (dragged[0] - left, 60.0),
        (dragged[1] - right, -90.0),
        (dragged[2] - top, -100.0),
    ] {
        assert_near(moved.into(), expected, 4.0);
    }
    for tab in ["Bytes", "Tables", "Plots"] {
        user.click(tab);
        assert_eq!(edges(&user), dragged, "{tab}");
    }

    let mut later = user.restarted();
    later.click("radar");
    assert!(later.sees("Histogram of values"));
    for (now, before) in edges(&later).into_iter().zip(dragged) {
        assert_near(now.into(), before.into(), 1.01);
    }
}

#[test]
fn the_size_of_the_window_is_kept_for_the_next_start() {
    let mut user = User::new();
    user.harness.set_size(egui::vec2(1111.0, 666.0));
    user.settle();
    let settings = crate::app::services::Settings::read_or_default(Some(&user.path("settings")));
    assert_eq!(settings.window.size, [1111, 666]);
}

#[test]
fn the_welcome_view_offers_the_last_workspace_which_ctrl_s_does_not_write_over() {
    let mut user = User::with_products(&KTLX.volume(0));
    user.press(Key::M);
    let arranged = user.workspace().without_ids();
    let mut later = user.restarted();
    assert!(later.sees("Where to get real files") && later.sees("ncei.noaa.gov"));
    assert!(
        later
            .harness
            .query_by_role_and_label(egui::Role::Button, "data")
            .is_some()
    );
    later.click("Continue with KTLX Base reflectivity 0.5°, 2025-05-01 22:00Z");
    assert_eq!(later.workspace().without_ids(), arranged);

    later.save();
    later.choose_file("brief");
    assert!(later.restarted().sees("Continue with brief.toml"));
}

#[test]
fn an_export_has_a_preview_a_caption_and_a_name_and_its_choices_are_kept() {
    let mut user = User::with_products(&[KTLX.sweep(94, 16, 5)]);
    user.press_with(Modifiers::COMMAND, Key::E);
    user.click("SVG");
    user.enter("Width", "600");
    user.enter("Height", "600");
    let preview = user.rect_of("Preview");
    assert!(preview.width() > 100.0 && preview.width() == preview.height());
    user.enter("Caption", "Hail <2 in & rising");
    user.click("Save…");
    let offered = |user: &User| user.harness.get_by_label("Name or path").value().unwrap();
    assert_eq!(
        offered(&user),
        "KTLX_Base_reflectivity_0.5_20250501_2216Z.svg"
    );
    user.choose_file("out/first.svg");
    assert!(
        String::from_utf8_lossy(&user.read("out/first.svg"))
            .contains(">Hail &lt;2 in &amp; rising<")
    );

    let mut later = user.restarted();
    later.click("data");
    later.press_with(Modifiers::COMMAND, Key::E);
    later.click("Save…");
    later.enter("Name or path", "second");
    let second = String::from_utf8(later.read("out/second.svg")).unwrap();
    assert!(second.contains(r#"width="600" height="600""#) && !second.contains("rising"));
}

#[test]
fn the_last_workspace_is_kept_though_the_selected_pane_is_empty() {
    let mut user = User::with_products(&KTLX.volume(0));
    user.press(Key::M);
    user.press(Key::Delete);
    assert!(user.workspace().panes[0].layers.is_empty());
    assert!(
        user.restarted()
            .sees("Continue with KTLX Base velocity 0.5°")
    );
}
