//! A control changes the layer or pane that it shows, and no other.

use super::*;
use crate::formats::tests::spg;
use crate::render::LayerStyle;

const NORTH: (f64, f64) = (35.15, -97.03);
const SOUTH: (f64, f64) = (34.85, -97.03);

/// An upper sweep that is 5 dBZ above the lower one in the north, and 20 dBZ above it in the south.
fn uneven_pair() -> User {
    let level = |dbz: u8| 66 + 2 * dbz;
    let lower = spg::sweep(&[(30, 5)], |_, _| level(20));
    let upper = spg::sweep(&[(30, 10)], |radial, _| {
        if (90..270).contains(&radial) {
            level(40)
        } else {
            level(25)
        }
    });
    User::with_files(&[("lower", lower), ("upper", upper)])
}

fn colour_at(user: &User, (lat, lon): (f64, f64)) -> [u8; 4] {
    user.colour(0, lat, lon)
}

#[test]
fn the_histogram_of_a_difference_stretches_the_difference() {
    let mut user = uneven_pair();
    user.press(Key::D);
    user.click("Plots");
    let before = colour_at(&user, NORTH);
    let plot = user.harness.get_by_label("Histogram of values").rect();
    user.drag(plot.lerp_inside([0.1, 0.5]), plot.center());
    assert!(user.state().pane().layers[0].style.range.is_some());
    assert_ne!(colour_at(&user, NORTH), before);

    user.press(Key::D);
    for layer in &user.state().pane().layers {
        assert_eq!(layer.style, LayerStyle::default());
    }
    assert_eq!(colour_at(&user, SOUTH), reflectivity(40.0));
}

#[test]
fn a_difference_has_its_own_palette_range_threshold_and_export() {
    let mut user = uneven_pair();
    user.click("Draw radar 3000 Base reflectivity 0.5°");
    user.click("Draw radar 3000 Base reflectivity 1.0°");
    let bare_ground = colour_at(&user, NORTH);
    for _ in 0..2 {
        user.press_with(Modifiers::COMMAND, Key::Z);
    }

    user.press(Key::D);
    user.drop_files(&[user.write("ramp.pal", b"Color: 0 0 0 0\nColor: 40 200 0 100\n")]);
    assert_eq!(colour_at(&user, SOUTH), [100, 0, 50, 255]);
    user.click("Range");
    user.enter("High end", "80");
    assert_eq!(colour_at(&user, SOUTH), [50, 0, 25, 255]);
    user.click("Hide below");
    user.enter("Threshold", "10");
    assert_eq!(
        [NORTH, SOUTH].map(|place| colour_at(&user, place)),
        [bare_ground, [50, 0, 25, 255]]
    );

    user.menu("File", "Export CSV…");
    user.choose_file("difference.csv");
    let csv = String::from_utf8(user.read("difference.csv")).unwrap();
    assert_eq!(
        [",5,dBZ,", ",20,dBZ,"].map(|cell| csv.matches(cell).count()),
        [36_000; 2]
    );
}

#[test]
fn a_difference_is_not_made_again_when_the_map_moves() {
    let mut user = uneven_pair();
    user.press(Key::D);
    let product = Arc::clone(&user.request(0).layers[0].product);
    let view = user.request(0).view.clone();
    user.press(Key::Plus);
    assert_ne!(user.request(0).view, view);
    assert!(Arc::ptr_eq(&product, &user.request(0).layers[0].product));
}

#[test]
fn the_pin_plots_a_difference_through_its_loop() {
    let frames = [
        ("a", frame(0, 5, 10)),
        ("b", frame(10, 5, 15)),
        ("c", frame(1, 10, 40)),
        ("d", frame(11, 10, 50)),
    ];
    let mut user = User::with_files(&frames);
    user.press(Key::D);
    user.click("Pin a point");
    user.click_at(user.place(0, NORTH.0, NORTH.1));
    let points = &user.app().details.plots.tools.at_pin.latest().unwrap()[0].lines[0].points;
    assert_eq!(
        points.iter().map(|[_, dbz]| *dbz).collect::<Vec<_>>(),
        [30.0, 35.0]
    );
}

#[test]
fn the_bytes_of_a_difference_are_those_of_the_input_that_is_selected() {
    let mut user = uneven_pair();
    user.press(Key::D);
    user.press(Key::I);
    assert!(user.sees("A derived layer has no file"));
    user.click("Select radar 3000 Base reflectivity 0.5°");
    let product = user
        .app()
        .details
        .inspector
        .inspection()
        .product
        .as_ref()
        .unwrap();
    assert_eq!(product.elevation_deg, Some(0.5));

    user.click_at(user.place(0, SOUTH.0, SOUTH.1));
    let inspector = &user.app().details.inspector;
    let offset = inspector.selection().span.offset;
    assert_eq!(
        inspector.inspection().structure.buffers[0][offset],
        66 + 2 * 20
    );
    assert!(inspector.selection().cell.is_some());
}

#[test]
fn a_hidden_layer_holds_its_own_time_and_shows_no_other_layers_details() {
    let mut user = User::with_files(&[("lower", frame(0, 5, 20)), ("upper", frame(7, 10, 45))]);
    user.click("Info");
    user.click("Draw radar 3000 Base reflectivity 1.0°");
    assert!(user.sees("Base reflectivity 1.0° is not drawn") && !user.sees("Radar position"));

    user.click("Hold");
    let held_at = user.state().pane().layers[1].held_at.unwrap();
    assert_eq!(held_at.strftime("%H:%M").to_string(), "22:07");
    user.click("Draw radar 3000 Base reflectivity 1.0°");
    assert_eq!(user.request(0).layers[1].note, None);
}

#[test]
fn the_controls_hold_still_while_the_layers_blink() {
    let mut user = uneven_pair();
    user.click("Plots");
    user.harness.key_press(Key::B);
    for dbz in [20.0, 40.0, 20.0] {
        user.wait_until(|user| colour_at(user, SOUTH) == reflectivity(dbz));
        // The panels are laid out before the panes, and so see a picture one frame later.
        user.harness.step();
        for control in ["Histogram of values", "Choose palette", "Hide below"] {
            assert!(user.sees(control), "{control} has gone at {dbz} dBZ");
        }
    }
}

#[test]
fn undoing_a_close_puts_each_view_back_in_its_own_pane() {
    let mut user = uneven_pair();
    user.press(Key::Num2);
    for (pane, shift) in [(1, 80.0), (0, -80.0)] {
        let centre = user.pane_rect(pane).center();
        user.click_at(centre);
        user.press(Key::L);
        user.drag(centre, centre + egui::vec2(shift, 0.0));
    }
    let before = [user.centre(0), user.centre(1)];
    assert!(before[0].lon > before[1].lon + 0.1);

    user.press_with(Modifiers::COMMAND, Key::W);
    user.press_with(Modifiers::COMMAND, Key::Z);
    for (pane, centre) in before.into_iter().enumerate() {
        assert_at(user.centre(pane), centre.lat, centre.lon, 1e-6);
    }
}
