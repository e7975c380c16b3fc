//! Nothing that the user has is replaced or dropped without a question.

use super::*;
use crate::app::state::AppAction;
use crate::render::Theme;
use crate::workspace::{Picked, PickedShape};

#[test]
fn saving_after_a_click_on_another_file_leaves_that_file_alone() {
    for name in ["product", "product.nids"] {
        let mut user = User::with_radar();
        user.write(name, b"precious");
        user.save();
        user.click(name);
        assert!(user.sees(&format!("It will be named {name}.toml")));
        user.click("Save");
        assert_eq!(user.read(name), b"precious");
        assert!(
            user.read(&format!("{name}.toml"))
                .starts_with(b"wxlens_workspace")
        );
    }
}

#[test]
fn the_chooser_replaces_only_by_its_replace_button() {
    let mut user = User::with_radar();
    user.write("cells.csv", b"precious");
    user.menu("File", "Export CSV…");
    user.choose_file("cells");
    assert!(user.sees("cells.csv exists"));
    assert_eq!(user.read("cells.csv"), b"precious");
    user.click("Replace");
    assert!(user.read("cells.csv").starts_with(b"lat,lon"));
}

#[cfg(unix)]
#[test]
fn an_open_product_is_not_written_over_through_a_link() {
    let mut user = User::with_radar();
    let dialog = user.install_system_dialog();
    std::os::unix::fs::symlink("radar", user.path("link.csv")).unwrap();
    dialog.choose(user.path("link.csv"));
    user.menu("File", "Export CSV…");
    assert!(user.sees("Not saved") && user.sees("is an open product"));
    assert_eq!(user.read("radar"), frame(0, 5, 20));
    user.press(Key::Escape);
    assert!(!user.sees("Not saved"));
}

#[test]
fn an_exported_picture_keeps_the_selection() {
    use crate::formats::samples::chart::characters;
    let labels = [
        characters([500, 500], b"FIRST"),
        characters([502, 500], b"SECOND"),
    ];
    let mut user =
        User::with_files(&[("chart", crate::formats::tests::fcm_drawing::chart(&labels))]);
    let drawn = user.state().selected_drawn_layer().unwrap();
    let node = drawn.layer.product.scene.descendants().last().unwrap().id;
    let shape = Some(PickedShape {
        entry: drawn.entry.as_ref().unwrap().id,
        node,
    });
    user.harness
        .state_mut()
        .perform(AppAction::Pick(Picked { shape, row: None }));
    user.press_with(Modifiers::COMMAND, Key::E);
    user.click("Save…");
    user.choose_file("a.svg");
    let picture = String::from_utf8(user.read("a.svg")).unwrap();
    assert!(picture.contains("SECOND") && !picture.contains("FIRST"));
}

#[test]
fn a_workspace_file_that_something_else_has_changed_is_asked_about() {
    let mut user = User::with_radar();
    user.save();
    user.choose_file("brief");
    user.save();
    assert!(!user.sees("Replace"));
    user.write("brief.toml", b"edited elsewhere");
    user.save();
    assert!(user.sees("has changed on the disk"));
    assert_eq!(user.read("brief.toml"), b"edited elsewhere");
}

#[test]
fn a_workspace_lends_its_look_and_leaves_the_settings_alone() {
    let mut user = User::new();
    user.menu("View", "Light theme");
    user.menu("View", "Colour-blind-safe palettes");
    let own = user.workspace().options.clone();
    let stored = |user: &User| {
        User::in_folder(Arc::clone(&user.folder))
            .workspace()
            .options
            .clone()
    };

    user.drop_files(&[user.write(
        "short.toml",
        b"wxlens_workspace = 1\nsources = ['sample:radar']",
    )]);
    assert_eq!(user.workspace().options, own);
    user.drop_files(&[user.write(
        "dark.toml",
        b"wxlens_workspace = 1\n[look]\ntheme = 'dark'\nunits.speed = 'kt'",
    )]);
    assert_eq!(user.workspace().options.theme, Theme::Dark);
    assert_eq!(stored(&user), own);

    // What the user chooses meanwhile is the user's.
    user.menu("Time", "Local time");
    let chosen = crate::render::DisplayOptions {
        local_time: true,
        ..own
    };
    assert_eq!(stored(&user), chosen);
    user.menu("File", "Close all");
    user.click("Don't save");
    assert_eq!(user.workspace().options, chosen);
}

#[test]
fn looking_at_files_and_palettes_leaves_nothing_to_save() {
    let mut user = User::with_folder(&[("low", frame(0, 5, 20)), ("high", frame(0, 15, 20))]);
    let first = user.state().pane().layers[0].source.clone();
    for key in [Key::Plus, Key::ArrowUp, Key::C] {
        user.press(key);
    }
    assert_ne!(user.state().pane().layers[0].source, first);
    user.click("Edit");
    user.quit();
    assert!(user.app().leaving.may_quit());
}

#[test]
fn every_way_out_asks_about_unsaved_changes() {
    let close_window = |user: &mut User| {
        let window = user
            .harness
            .input_mut()
            .viewports
            .entry(egui::ViewportId::ROOT)
            .or_default();
        window.events.push(egui::ViewportEvent::Close);
        user.harness.step();
        let commands = &user.harness.output().viewport_output[&egui::ViewportId::ROOT].commands;
        assert!(commands.contains(&egui::ViewportCommand::CancelClose));
        user.settle();
    };
    let ways: [fn(&mut User); 4] = [
        User::quit,
        close_window,
        |user| user.menu("File", "Close all"),
        |user| user.drop_files(&[user.write("other.toml", b"wxlens_workspace = 1")]),
    ];
    for leave in ways {
        let has_left =
            |user: &User| user.app().leaving.may_quit() || user.workspace().panes.len() == 1;
        let mut user = User::with_radar();
        user.press(Key::Num2);
        leave(&mut user);
        assert!(user.sees("Save this workspace?"));
        user.click("Cancel");
        assert!(!has_left(&user));

        leave(&mut user);
        user.click("Save");
        user.click("Cancel");
        assert!(user.sees("Save this workspace?") && !has_left(&user));
        user.click("Save");
        user.choose_file("kept");
        assert!(has_left(&user));
        assert_eq!(
            Workspace::load(&user.path("kept.toml"), &Default::default())
                .unwrap()
                .panes
                .len(),
            2
        );
    }
}

#[test]
fn opening_the_open_workspace_again_shows_what_was_just_saved() {
    let mut user = User::with_radar();
    user.save();
    user.choose_file("brief");
    user.press(Key::Num4);
    user.drop_files(&[user.path("brief.toml")]);
    user.click("Save");
    assert_eq!(user.workspace().panes.len(), 4);
    user.save();
    assert!(!user.sees("has changed on the disk"));
}

#[test]
fn undo_does_not_bring_back_a_former_name() {
    let mut user = User::new();
    user.write(
        "mosaic",
        &crate::formats::tests::spg_products::small_mosaic(),
    );
    let series = "source = 'radar 10000', product = 'Spectrum width (8 levels)', elevation = 0.0";
    let text = format!(
        "wxlens_workspace = 1\nsources = ['mosaic']\n[[pane]]\n[[pane.layer]]\nseries = {{ {series} }}"
    );
    // The window draws frames with the former name while the file cannot be taken in.
    let resources = Arc::clone(&user.state().resources);
    let blocked = resources.products.block();
    let path = user.write("old.toml", text.as_bytes());
    user.harness
        .state_mut()
        .perform(AppAction::Open(vec![path]));
    user.wait_until(|user| user.workspace().all_layers().count() == 1);
    user.harness.run_steps(3);
    drop(blocked);
    user.settle();
    user.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(
        user.workspace().panes[0].layers[0]
            .series()
            .unwrap()
            .product,
        "National composite reflectivity"
    );
}

#[test]
fn a_save_that_fails_does_not_quit() {
    let mut user = User::with_radar();
    user.press(Key::Num2);
    user.quit();
    user.click("Save");
    user.choose_file("radar/inside-a-file");
    assert!(user.sees("cannot be written") && !user.app().leaving.may_quit());
    user.click("OK");
    user.quit();
    assert!(user.sees("Save this workspace?"));
}

#[test]
fn quitting_asks_about_an_edited_palette() {
    let mut user = User::with_radar();
    user.press(Key::C);
    user.click("Edit");
    user.click("Remove stop 2");
    user.quit();
    user.click("Save");
    user.choose_file("mine");
    assert!(user.path("mine.pal").exists());
}

#[test]
fn quitting_during_an_export_waits_for_it_or_stops_it_cleanly() {
    for is_stopped in [false, true] {
        let mut user = User::with_folder(&[("a", frame(0, 5, 20)), ("b", frame(6, 5, 30))]);
        let dialog = user.install_system_dialog();
        dialog.choose(user.path("out/loop.gif"));
        user.press_with(Modifiers::COMMAND, Key::E);
        user.enter("Width", "320");
        user.enter("Height", "200");
        // The export cannot draw while the products are held.
        let resources = Arc::clone(&user.state().resources);
        let blocked = resources.products.block();
        user.click_now("Save…");
        user.wait_until(|user| user.path("out").exists());
        user.harness.key_press_modifiers(Modifiers::COMMAND, Key::Q);
        user.harness.run_steps(3);
        assert!(user.sees("An export is still running") && !user.app().leaving.may_quit());
        if is_stopped {
            user.click_now("Stop it and quit");
            assert!(user.app().leaving.may_quit());
        }
        drop(blocked);
        user.settle();
        assert!(user.app().leaving.may_quit());
        let left = std::fs::read_dir(user.path("out"))
            .unwrap()
            .map(|entry| entry.unwrap().file_name());
        assert_eq!(
            left.collect::<Vec<_>>(),
            if is_stopped { vec![] } else { vec!["loop.gif"] }
        );
    }
}
