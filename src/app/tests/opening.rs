//! Opening files, and looking at one product.

use super::*;
use crate::app::commands;
use crate::app::state::AppAction;
use crate::formats::tests::envelopes::tar;
use crate::formats::tests::{awx, spg};

#[test]
fn a_dropped_sweep_shows_its_value_under_the_cursor() {
    let mut user = User::with_files(&[("radar", frame(0, 5, 42))]);
    user.hover(user.place(0, 35.0, -96.9));
    assert!(
        user.sees("35.000°N 96.900°W   ·   14 km W of Konawa, in Pottawatomie County")
            && user.sees("90.0° 9.1 km  beam 1.5 kft above sea level   ·   42 dBZ"),
        "{:?}",
        user.state().readout()
    );
    assert_eq!(user.colour(0, 35.03, -96.87), reflectivity(42.0));
    user.click("Info");
    assert!(user.sees("180 (Base reflectivity)"));
}

#[test]
fn every_sample_opens_labelled_and_every_tab_shows() {
    for sample in &crate::formats::samples::SAMPLES {
        let mut user = User::with_sample(sample.title);
        assert_eq!(
            user.request(0).layers[0].product.notices,
            [crate::formats::samples::NOTICE]
        );
        for (tab, label) in crate::app::state::Tab::ALL {
            user.click(label);
            assert_eq!(user.state().tab, Some(tab));
        }
        assert_eq!(user.state().problem_count(), 0);
    }
}

#[test]
fn an_idle_window_asks_for_no_frame() {
    let mut user = User::with_files(&[("radar", frame(0, 5, 42))]);
    user.harness.run_steps(40);
    assert_eq!(
        user.harness.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay,
        std::time::Duration::MAX
    );
}

#[test]
fn the_chooser_opens_a_file_and_a_bad_one_loses_nothing() {
    let mut user = User::new();
    user.write("good", &frame(0, 5, 42));
    user.write("bad", b"\x89PNG\r\n\x1A\n");
    user.click("Open files");
    user.choose_file("good");
    user.press_with(Modifiers::COMMAND, Key::O);
    user.click("bad");
    user.click("Open");
    assert!(user.sees("bad, offset 0: this looks like a PNG") && user.sees("1 problem"));
    assert_eq!(user.minutes(0), [0]);
}

#[test]
fn pan_zoom_and_fit() {
    let mut user = User::with_files(&[("radar", frame(0, 5, 42))]);
    let fitted = user.request(0).view.clone();
    let grabbed = user.place(0, 35.1, -96.9);
    user.hover(grabbed);
    user.harness.event(Event::Zoom(2.0));
    user.settle();
    assert_near(
        user.request(0).view.plane_per_point,
        fitted.plane_per_point / 2.0,
        0.01,
    );
    assert!(user.place(0, 35.1, -96.9).distance(grabbed) < 0.5);
    user.drag(grabbed, grabbed + egui::vec2(-80.0, 50.0));
    assert!(
        user.place(0, 35.1, -96.9)
            .distance(grabbed + egui::vec2(-80.0, 50.0))
            < 0.5
    );
    user.press(Key::F);
    assert_eq!(user.request(0).view, fitted);
}

#[test]
fn a_folder_and_an_archive_become_series_with_a_filter() {
    let archive = tar(&[("x", &frame(12, 5, 30)), ("y", &frame(0, 10, 30))]);
    let mut user = User::with_folder(&[
        ("b", frame(0, 5, 10)),
        ("a", frame(6, 5, 20)),
        ("c.tar", archive),
        ("d", Vec::new()),
    ]);
    let catalog = &user.state().catalog;
    let frame_counts: Vec<usize> = catalog
        .series_by_name()
        .into_iter()
        .map(|key| catalog.frames(key).len())
        .collect();
    assert_eq!(frame_counts, [3, 1]);
    assert_eq!(
        (user.minutes(0), user.state().problem_count()),
        (vec![12], 1)
    );
    user.enter("Filter products", "1.0");
    assert!(
        user.sees("Show radar 3000 Base reflectivity 1.0°")
            && !user.sees("Show radar 3000 Base reflectivity 0.5°")
    );
}

#[test]
fn loading_can_be_cancelled() {
    // There are more files than threads, so that some have not been started.
    let file_count = 2 * std::thread::available_parallelism().unwrap().get() + 1;
    let mut user = User::new();
    for minute in 0..file_count {
        user.write(&format!("data/{minute}"), &frame(minute as i32, 5, 20));
    }
    // No file can be finished while the cache is blocked.
    let resources = Arc::clone(&user.state().resources);
    let blocked = resources.products.block();
    let folder = user.path("data");
    user.harness
        .state_mut()
        .perform(AppAction::Open(vec![folder]));
    user.wait_until(|user| user.sees(&format!("Loading 0 of {file_count} files")));
    user.click_now("Cancel loading");
    drop(blocked);
    user.settle();
    assert!(user.state().catalog.entries().count() < file_count);
    assert!(!user.sees("Cancel loading"));
}

#[test]
fn a_watched_folder_takes_in_new_files() {
    let mut user = User::with_folder(&[("a", frame(0, 5, 10))]);
    user.write("data/b", &frame(6, 5, 20));
    user.wait_until(|user| user.minutes(0) == [6]);
    std::fs::remove_file(user.path("data/a")).unwrap();
    user.wait_until(|user| user.state().catalog.entries().count() == 1);
}

#[test]
fn a_panic_on_a_worker_is_a_message() {
    let mut user = User::with_files(&[("radar", frame(0, 5, 42))]);
    user.state().workers.spawn(|| panic!("on purpose"));
    user.settle();
    assert!(user.sees("a fault in wxlens itself stopped the work (on purpose)"));
    assert_eq!(user.minutes(0), [0]);
}

#[test]
fn choosing_a_row_centres_the_map_and_columns_sort() {
    let mut user = User::with_sample("Surface analysis (FCM)");
    user.click("Tables");
    user.click("Latitude (°)");
    let top = |user: &User, name: &str| user.harness.get_by_label(name).rect().top();
    assert!(top(&user, "KMIA") < top(&user, "KSEA"));
    user.click("KMIA");
    assert_at(user.centre(0), 25.8, -80.3, 1e-6);
}

#[test]
fn pointing_at_a_storm_feature_shows_its_attributes() {
    use crate::formats::samples::{halfwords, radar};
    let hail = radar::message(
        59,
        &[],
        &radar::symbology(&[&spg::packet(19, &halfwords(&[40, 0, 90, 60, 2]))]),
    );
    let mut user = User::with_files(&[("hail", hail), ("radar", frame(0, 5, 42))]);
    assert_eq!(user.request(0).layers[1].product.name, "Hail index");
    user.hover(user.place(0, 35.0, -97.0 + 10.0 / 91.29));
    assert!(
        user.sees("Probability of severe hail: 60 %")
            && user.sees("Base reflectivity 0.5°: 42 dBZ")
    );
}

#[test]
fn text_pages_are_searched_and_copied() {
    use crate::formats::samples::{halfwords as hw, radar};
    let pages = [
        hw(&[-1, 2, 6]),
        b"FIRST ".to_vec(),
        hw(&[-1, 6]),
        b"SECOND".to_vec(),
        hw(&[-1]),
    ]
    .concat();
    let mut user = User::with_files(&[("text", radar::message(75, &[], &pages))]);
    user.click("Text");
    user.enter("Search the text", "cond");
    assert!(user.sees("Page 2 of 2"));
    user.harness.get_by_label("Copy page").click();
    user.harness.step();
    assert_eq!(
        user.harness.output().platform_output.commands,
        [egui::OutputCommand::CopyText("SECOND".into())]
    );
}

#[test]
fn a_sounding_point_plots_its_profile() {
    let mut user = User::with_files(&[("atovs", awx::soundings())]);
    user.click("Quantity and level");
    user.click("Elevation (m)");
    assert_eq!(
        user.request(0).layers[0].style.column.as_deref(),
        Some("Elevation (m)")
    );
    user.click_at(user.place(0, 24.0, 105.0));
    assert!(user.sees("Sounding at 24.00°N 105.00°E") && user.sees("Plot of Pressure (hPa)"));
}

#[test]
fn the_histogram_drags_the_colour_range_and_units_follow_the_choice() {
    let mut user = User::with_sample("Infrared typhoon (AWX)");
    user.click("Plots");
    let plot = user.harness.get_by_label("Histogram of values").rect();
    user.drag(plot.lerp_inside([0.1, 0.5]), plot.center());
    let [low, high] = user.request(0).layers[0].style.range.unwrap();
    assert!(
        (235.0..275.0).contains(&low) && high == 330.0,
        "{low} to {high}"
    );
    user.click("Display units");
    user.click("°C");
    user.hover(user.place(0, 21.0, 129.0));
    assert!(user.state().readout().unwrap().ends_with("°C"));
}

#[test]
fn the_help_lists_every_shortcut_once() {
    let mut user = User::new();
    user.press(Key::F1);
    let mut seen = Vec::new();
    for (shortcut, command) in commands::shortcuts() {
        assert!(
            user.sees(command.label.trim_end_matches('…')),
            "{}",
            command.label
        );
        assert!(!seen.contains(&shortcut), "{}", command.label);
        seen.push(shortcut);
    }
    assert!(seen.len() > 30);
}

#[test]
fn a_folder_opens_on_its_lowest_tilt_of_reflectivity() {
    let rain = crate::formats::tests::spg_products::uniform(78, &[], 1);
    let user = User::with_folder(&[("a", rain), ("b", frame(0, 15, 20)), ("c", frame(0, 5, 20))]);
    let titles: Vec<String> = user
        .request(0)
        .layers
        .iter()
        .map(|layer| layer.product.title())
        .collect();
    assert_eq!(titles, ["Base reflectivity 0.5°"]);
}

#[test]
fn the_base_map_and_the_units_are_switched_in_the_side_panel() {
    let mut user = User::with_radar();
    user.click("Base map");
    user.click("Roads");
    assert!(!user.request(0).options.shows(crate::render::MapPart::Roads));
    user.click("Base map");
    user.click("Display units");
    user.click("mi");
    user.hover(user.place(0, 35.0, -96.9));
    assert!(user.sees("9 mi W of Konawa") && user.sees("5.7 mi"));
}
