//! Loops, panes and layers side by side, and the tools that measure them.

use super::*;
use crate::formats::samples::radar;

/// Four frames of 10 to 40 dBZ at 0.5°, and two of 50 dBZ at 1.0° that match the first two.
fn two_tilts() -> User {
    let frames = [
        (0, 5, 10),
        (10, 5, 20),
        (40, 5, 30),
        (50, 5, 40),
        (1, 10, 50),
        (11, 10, 50),
    ];
    let names = ["a", "b", "c", "d", "e", "f"];
    User::with_folder(
        &names
            .into_iter()
            .zip(frames)
            .map(|(name, (minute, tilt, dbz))| (name, frame(minute, tilt, dbz)))
            .collect::<Vec<_>>(),
    )
}

/// 45 dBZ over 20 dBZ.
fn two_layers() -> User {
    User::with_files(&[("lower", frame(0, 5, 20)), ("upper", frame(0, 10, 45))])
}

const WEST: (f64, f64) = (35.03, -97.13);
const EAST: (f64, f64) = (35.03, -96.87);

fn sides(user: &User) -> [[u8; 4]; 2] {
    [WEST, EAST].map(|(lat, lon)| user.colour(0, lat, lon))
}

#[test]
fn two_clicks_loop_two_series_side_by_side() {
    let mut user = two_tilts();
    user.click("Two panes");
    assert_eq!((user.minutes(0), user.minutes(1)), (vec![10], vec![11]));
    user.harness.get_by_label("Play").click();
    for minute in [40, 50, 0] {
        user.wait_until(|user| user.minutes(0) == [minute]);
    }
    user.press(Key::Space);
    assert!(!user.state().playback.is_playing());
}

#[test]
fn keys_step_time_and_elevation_and_a_stale_frame_is_marked() {
    let mut user = two_tilts();
    user.press(Key::Num2);
    user.press(Key::ArrowRight);
    assert_eq!((user.minutes(0), user.minutes(1)), (vec![40], vec![]));
    assert!(
        user.request(1).layers[0]
            .note
            .as_ref()
            .unwrap()
            .contains("29 min earlier")
    );
    user.click("Loop options");
    user.enter("Other layers match within", "30");
    assert_eq!(user.minutes(1), [11]);
    user.click("radar 3000 Base reflectivity 1.0°");
    assert_eq!(user.minutes(0), [10]);
    user.press(Key::Escape);
    user.press(Key::ArrowLeft);
    user.press(Key::ArrowUp);
    assert_eq!(
        (
            user.minutes(0),
            user.request(0).layers[0].product.elevation_deg
        ),
        (vec![1], Some(1.0))
    );
    user.press(Key::ArrowDown);
    assert_eq!(
        user.workspace().timeline.driver.as_ref().unwrap().title(),
        "Base reflectivity 0.5°"
    );
}

#[test]
fn the_timeline_goes_to_the_nearest_mark() {
    let mut user = two_tilts();
    let track = user.harness.get_by_label("Timeline").rect();
    user.click_at(track.lerp_inside([0.7, 0.5]));
    assert!(user.minutes(0) == [40] && user.sees("2025-05-01 22:40Z  3/4"));
    user.menu("Time", "Local time");
    assert!(!user.sees("22:40Z"));
}

#[test]
fn panes_are_linked_across_projections_until_one_is_set_free() {
    let mut user = two_tilts();
    user.press(Key::Num2);
    user.click("Projection");
    user.click("Mercator");
    let from = user.place(0, 35.0, -97.0);
    user.drag(from, from + egui::vec2(60.0, 40.0));
    let centre = user.centre(0);
    assert_at(user.centre(1), centre.lat, centre.lon, 1e-6);
    assert_near(
        user.request(1).view.ground_metres_per_point().unwrap(),
        user.request(0).view.ground_metres_per_point().unwrap(),
        0.5,
    );
    assert_ne!(
        user.request(0).view.projection,
        user.request(1).view.projection
    );
    assert_eq!(
        [0, 1].map(
            |pane| user.state().readings(&user.workspace().panes[pane])[0]
                .text
                .clone()
        ),
        ["20 dBZ", "50 dBZ"]
    );

    user.press(Key::L);
    user.drag(from, from + egui::vec2(-90.0, 0.0));
    user.press(Key::ArrowLeft);
    assert_at(user.centre(1), centre.lat, centre.lon, 1e-6);
    assert!(user.centre(0).lon > centre.lon + 0.05);
    assert_eq!((user.minutes(0), user.minutes(1)), (vec![0], vec![11]));
}

#[test]
fn panes_split_freely_and_their_dividers_drag() {
    let mut user = two_tilts();
    user.menu("Panes", "Split side by side");
    user.menu("Panes", "Split top and bottom");
    let [first, below, beside] = [0, 1, 2].map(|pane| user.pane_rect(pane));
    assert!(
        below.top() > first.bottom()
            && beside.left() > first.right()
            && beside.height() > 1.9 * first.height()
    );
    user.drag(
        beside.left_center() + egui::vec2(-1.0, 100.0),
        beside.left_center() + egui::vec2(-151.0, 100.0),
    );
    assert_near(
        user.pane_rect(2).width().into(),
        f64::from(beside.width()) + 150.0,
        2.0,
    );
    user.press_with(Modifiers::COMMAND, Key::W);
    assert_eq!(user.workspace().panes.len(), 2);
}

#[test]
fn layers_are_hidden_reordered_soloed_and_restored() {
    let mut user = two_layers();
    let seen = |user: &User| sides(user)[0];
    assert_eq!(seen(&user), reflectivity(45.0));
    user.click("Draw radar 3000 Base reflectivity 1.0°");
    assert_eq!(seen(&user), reflectivity(20.0));
    user.press_with(Modifiers::COMMAND, Key::Z);
    user.click("Lower layer");
    assert_eq!(seen(&user), reflectivity(20.0));
    user.click("Solo");
    assert_eq!(seen(&user), reflectivity(45.0));
    user.click("Remove layer");
    user.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(seen(&user), reflectivity(45.0));
    user.press_with(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(user.state().pane().layers.len(), 1);
}

#[test]
fn opacity_threshold_and_palette_change_the_picture() {
    let mut user = two_layers();
    user.enter("Opacity", "0.5");
    let blend = (0..3).map(|channel| {
        (f64::from(reflectivity(20.0)[channel]) + f64::from(reflectivity(45.0)[channel])) / 2.0
    });
    for (expected, seen) in blend.zip(sides(&user)[0]) {
        assert_near(seen.into(), expected, 1.5);
    }
    user.click("Hide below");
    user.enter("Threshold", "50");
    assert_eq!(sides(&user)[0], reflectivity(20.0));
    user.click("Select radar 3000 Base reflectivity 0.5°");
    user.click("Choose palette");
    user.click("reflectivity-safe");
    assert_eq!(
        sides(&user)[0],
        crate::palette::built_in("reflectivity-safe")
            .unwrap()
            .colour_at(20.0)
            .unwrap()
            .0
    );
}

#[test]
fn lines_groups_the_base_map_and_a_users_own_outlines() {
    let mut user = User::with_sample("Surface analysis (FCM)");
    let names = |user: &User| {
        let picture = user.picture(0);
        picture
            .hit_areas
            .iter()
            .map(|hit| {
                user.request(0).layers[hit.layer]
                    .product
                    .scene
                    .find(hit.node)
                    .unwrap()
                    .name()
                    .to_owned()
            })
            .collect::<Vec<_>>()
    };
    assert!(names(&user).contains(&"Cold front".into()));
    user.click("Fronts");
    assert!(!names(&user).contains(&"Cold front".into()));
    user.click("Base map");
    user.click("Borders");
    assert!(
        !user
            .request(0)
            .options
            .shows(crate::render::MapPart::Borders)
    );

    let outline = user.write(
        "route.geojson",
        br#"{"type":"LineString","coordinates":[[-95,24],[-95,26]]}"#,
    );
    user.drop_files(&[outline]);
    user.enter("Line width", "4");
    assert_eq!(
        user.colour(0, 25.0, -95.0),
        crate::render::Theme::Dark.colours().charts[1].0
    );
    user.click("Line colour");
    assert!(user.request(0).layers[1].style.line_colour.is_some());
}

#[test]
fn swipe_and_blink() {
    let mut user = two_layers();
    user.press(Key::S);
    assert_eq!(sides(&user), [reflectivity(20.0), reflectivity(45.0)]);
    let pane = user.pane_rect(0);
    user.drag(pane.center(), pane.lerp_inside([0.95, 0.5]));
    assert_eq!(sides(&user), [reflectivity(20.0); 2]);
    user.harness.key_press(Key::B);
    for dbz in [45.0, 20.0, 45.0] {
        user.wait_until(|user| sides(user) == [reflectivity(dbz); 2]);
    }
}

#[test]
fn a_difference_has_its_bias_scatter_and_headers() {
    let mut user = two_layers();
    user.click("Compare");
    user.click("Difference");
    assert!(user.sees("Bias 25 dBZ, RMS 25 dBZ") && user.sees("Scatter plot"));
    assert!(
        user.sees("72000 of 72000 cells differ; the largest difference is 25 dBZ")
            && user.sees("Elevation angle")
    );
    user.hover(user.place(0, WEST.0, WEST.1));
    assert!(user.state().readout().unwrap().ends_with("25 dBZ"));
}

#[test]
fn the_ruler_and_the_pin_plot_values() {
    let mut user = two_tilts();
    user.click("Ruler");
    user.drag(user.place(0, 35.0, -97.0), user.place(0, 35.0, -96.64));
    assert!(user.sees("Along the ruler: 32.86 km  90°"));
    let section = &user.app().details.plots.tools.along_ruler.latest().unwrap()[0].lines[0].points;
    // The sweep ends at 30 km.
    assert!(section.iter().all(|[km, dbz]| if *km < 29.99 {
        *dbz == 40.0
    } else {
        *km < 30.01 || dbz.is_nan()
    }));
    user.click("Pin a point");
    user.click_at(user.place(0, 35.1, -97.1));
    let through_loop = &user.app().details.plots.tools.at_pin.latest().unwrap()[0].lines[0].points;
    assert_eq!(
        through_loop
            .iter()
            .map(|point| point[1])
            .collect::<Vec<_>>(),
        [10.0, 20.0, 30.0, 40.0]
    );
}

#[test]
fn a_loop_that_begins_with_an_empty_frame_is_an_image_and_has_a_plot() {
    let empty = radar::message(180, &[(30, 5)], &radar::symbology(&[]));
    let hail = radar::message(59, &[], &radar::symbology(&[]));
    let mut user = User::with_files(&[
        ("hail", hail),
        ("a", empty),
        ("b", frame(6, 5, 20)),
        ("c", frame(12, 5, 30)),
    ]);
    assert_eq!(user.request(0).layers[1].product.name, "Hail index");
    user.click("Pin a point");
    user.click_at(user.place(0, 35.1, -97.1));
    let through_loop = &user.app().details.plots.tools.at_pin.latest().unwrap()[0].lines[0].points;
    assert_eq!(
        through_loop
            .iter()
            .map(|point| point[1].to_string())
            .collect::<Vec<_>>(),
        ["NaN", "20", "30"]
    );
}

#[test]
fn go_to_a_radar_a_town_or_a_position() {
    let mut user = two_layers();
    for (query, lat, lon) in [
        ("ktlx", 35.33, -97.28),
        ("Beijing", 39.93, 116.39),
        ("springfield, mo", 37.22, -93.30),
        ("o'hare", 41.98, -87.90),
        ("-4.2,110", -4.2, 110.0),
    ] {
        user.press(Key::G);
        user.enter(
            "Go to Moore, OK; an airport; a radar; or 38.8N 90.5W",
            query,
        );
        assert_at(user.centre(0), lat, lon, 0.05);
    }
}
