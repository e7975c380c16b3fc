//! Workspaces, settings, palettes and exports, written and read again.

use super::*;

#[test]
fn a_workspace_reopens_as_it_was_and_keeps_what_has_gone() {
    let mut user = User::with_files(&[("low", frame(0, 5, 20)), ("high", frame(0, 10, 45))]);
    user.press(Key::Num2);
    user.press(Key::Plus);
    user.click("Smooth");
    user.press_with(Modifiers::COMMAND, Key::S);
    user.choose_file("saved");
    let saved = user.workspace().without_ids();
    let view = user.request(1).view.clone();

    let mut later = User::in_folder(Arc::clone(&user.folder));
    later.click("saved.toml");
    assert_eq!(
        (&later.workspace().without_ids(), &later.request(1).view),
        (&saved, &view)
    );

    std::fs::remove_file(user.path("high")).unwrap();
    later.drop_files(&[user.path("saved.toml")]);
    later.click("Problems");
    assert!(later.sees("high: cannot be read") && later.sees("1.0° is missing"));
    later.press_with(Modifiers::COMMAND, Key::S);
    assert_eq!(
        Workspace::load(&user.path("saved.toml"), &Default::default())
            .unwrap()
            .without_ids(),
        saved
    );

    later.drop_files(&[later.write("newer.toml", b"wxlens_workspace = 7")]);
    assert!(later.sees("from a newer wxlens") && later.workspace().without_ids() == saved);
}

#[test]
fn settings_survive_a_restart_and_a_damaged_file_is_set_aside() {
    let mut user = User::new();
    user.menu("View", "Light theme");
    assert_eq!(
        User::in_folder(Arc::clone(&user.folder))
            .workspace()
            .options
            .theme,
        crate::render::Theme::Light
    );

    user.write("settings/settings.toml", b"side_panel = [");
    let mut later = User::in_folder(Arc::clone(&user.folder));
    assert!(later.sees("set aside as settings.damaged-1.toml"));
    later.press(Key::F9);
    assert_eq!(
        std::fs::read(user.path("settings/settings.damaged-1.toml")).unwrap(),
        b"side_panel = ["
    );

    user.write("settings/settings.toml", b"wxlens_settings = 3");
    User::in_folder(Arc::clone(&user.folder)).press(Key::F9);
    assert_eq!(
        std::fs::read(user.path("settings/settings.toml")).unwrap(),
        b"wxlens_settings = 3"
    );
}

#[test]
fn a_palette_is_imported_edited_live_and_saved() {
    let mut user = User::with_files(&[("radar", frame(0, 5, 20))]);
    let seen = |user: &User| user.colour(0, 35.03, -96.87);
    user.write(
        "own.pal",
        b"Units: dBZ\r\nColor: 0 0 0 0\r\nColor: 40 200 0 100\r\n",
    );
    user.press(Key::C);
    user.click("Import…");
    user.choose_file("own.pal");
    assert_eq!(seen(&user), [100, 0, 50, 255]);
    user.click("Edit");
    user.enter("Value of stop 2", "80");
    assert_eq!(seen(&user), [50, 0, 25, 255]);
    user.click("Save as .pal…");
    user.choose_file("edited");
    assert_eq!(
        crate::palette::load(user.path("edited.pal").to_str().unwrap())
            .unwrap()
            .extent(),
        [0.0, 80.0]
    );
    user.drop_files(&[user.write("new.pal", b"ColorTable {")]);
    assert!(
        user.state().messages.errors()[0].contains("no closing brace")
            && seen(&user) == [50, 0, 25, 255]
    );
}

#[test]
fn of_two_palettes_dropped_together_the_second_is_named_as_unused() {
    let mut user = User::with_files(&[("radar", frame(0, 5, 20))]);
    user.drop_files(&[
        user.write("red.pal", b"Color: 0 200 0 0"),
        user.write("blue.pal", b"Color: 0 0 0 200"),
    ]);
    assert_eq!(user.colour(0, 35.03, -96.87), [200, 0, 0, 255]);
    assert!(user.state().messages.errors()[0].ends_with("Not used: blue.pal"));
}

#[test]
fn the_window_exports_pictures_and_data() {
    let mut user = User::with_folder(&[("a", frame(0, 5, 20)), ("b", frame(6, 5, 30))]);
    for (kind, name, signature) in [
        ("PNG", "p.png", "PNG"),
        ("SVG", "p.svg", "<svg"),
        ("GIF of the loop", "p.gif", "GIF89a"),
    ] {
        user.press_with(Modifiers::COMMAND, Key::E);
        user.click(kind);
        user.enter("Width", "320");
        user.enter("Height", "200");
        user.click("Save…");
        user.choose_file(name);
        assert!(
            String::from_utf8_lossy(&std::fs::read(user.path(name)).unwrap()).contains(signature),
            "{name}"
        );
    }
    assert_eq!(
        std::fs::read(user.path("p.png")).unwrap()[16..24],
        [0, 0, 1, 64, 0, 0, 0, 200]
    );
    let data = [
        ("Export GeoTIFF…", "d.tif", "dBZ"),
        ("Export CSV…", "d.csv", ",30,dBZ,"),
        ("Export GeoJSON with cells…", "d.geojson", "Polygon"),
        ("Export text…", "d.txt", "22:06"),
    ];
    for (command, name, text) in data {
        user.menu("File", command);
        user.choose_file(name);
        assert!(
            String::from_utf8_lossy(&std::fs::read(user.path(name)).unwrap()).contains(text),
            "{name}"
        );
    }
    user.harness.key_press_modifiers(Modifiers::COMMAND, Key::P);
    let is_picture = |command: &egui::OutputCommand| match command {
        egui::OutputCommand::CopyImage(image) => image.width() > 1000,
        _ => false,
    };
    user.wait_until(|user| {
        user.harness
            .output()
            .platform_output
            .commands
            .iter()
            .any(is_picture)
    });
}

#[test]
fn settings_of_version_1_open_whole() {
    let user = User::new();
    let stored = "wxlens_settings = 1\n[look]\ntheme = \"light\"\nhidden_map_parts = [\"places\"]\n\
                  [look.units]\nspeed = \"mph\"\n";
    user.write("settings/settings.toml", stored.as_bytes());
    let user = User::in_folder(Arc::clone(&user.folder));
    let options = user.state().options();
    assert_eq!(options.theme, crate::render::Theme::Light);
    assert!(!options.shows(crate::render::MapPart::Places));
    assert_eq!(options.units.speed.as_deref(), Some("mph"));
}
