//! A difference as a layer like any other.

use std::sync::Arc;

use super::*;
use crate::formats::tests::awx;

const DIFFERENCE: Action = Action::SetComparison(Compare::Difference);
const OVERLAY: Action = Action::SetComparison(Compare::Off);

/// 45 dBZ over 20 dBZ.
fn two_layers() -> Desk {
    Desk::showing_all(&[frame(0, 5, 20), frame(0, 10, 45)])
}

/// Two loops whose differences are 30, 35 and, for want of an upper frame, none.
fn two_loops() -> Desk {
    Desk::showing_all(&[
        frame(0, 5, 10),
        frame(10, 5, 15),
        frame(40, 5, 30),
        frame(1, 10, 40),
        frame(11, 10, 50),
    ])
}

#[test]
fn it_is_the_upper_layer_minus_the_lower_and_gives_them_back_whole() {
    let mut desk = two_layers();
    desk.restyle(
        desk.layers()[1].id,
        LayerStyle {
            opacity: 0.3,
            ..LayerStyle::default()
        },
    );
    let before = desk.layers().to_vec();

    desk.apply(DIFFERENCE);
    assert_eq!(desk.values(), [25.0]);
    assert_eq!(desk.editor.pane().shown_comparison(), Compare::Difference);
    let difference = desk.editor.layer().unwrap().id;
    desk.restyle(
        difference,
        LayerStyle {
            threshold: Some(3.0),
            ..LayerStyle::default()
        },
    );
    assert_eq!(desk.prepare().request.layers[0].style.threshold, Some(3.0));

    desk.apply(OVERLAY);
    assert_eq!(desk.layers(), before);
}

#[test]
fn it_is_computed_once_for_each_pair_of_frames() {
    let mut desk = two_loops();
    desk.apply(DIFFERENCE);
    let product = |desk: &Desk| Arc::clone(&desk.prepare().layers[0].layer.product);
    let first = product(&desk);

    desk.apply(Action::Zoom(2.0));
    desk.restyle(
        desk.layers()[0].id,
        LayerStyle {
            range: Some([-5.0, 5.0]),
            ..LayerStyle::default()
        },
    );
    assert!(Arc::ptr_eq(&first, &product(&desk)));
    desk.apply(Action::StepFrame(Step::Back));
    assert!(!Arc::ptr_eq(&first, &product(&desk)));
    desk.apply(Action::StepFrame(Step::Forward));
    assert!(Arc::ptr_eq(&first, &product(&desk)));
}

#[test]
fn it_loops_and_says_so_where_an_input_has_no_frame() {
    let mut desk = two_loops();
    desk.apply(DIFFERENCE);
    assert_eq!(desk.values(), [35.0]);
    let note = desk.prepare().request.layers[0].note.clone().unwrap();
    assert_eq!(
        note,
        "Bias 35 dBZ, RMS 35 dBZ, over 72000 cells; the second is of 2025-05-01 22:10Z"
    );
    desk.apply(Action::GoToFrame(0));
    assert_eq!(desk.values(), [30.0]);

    desk.apply(Action::GoToFrame(2));
    assert_eq!(desk.values(), [30.0], "the lower input is shown as it is");
    let prepared = desk.prepare();
    assert!(prepared.layers.iter().all(|drawn| drawn.entry.is_some()));
    assert_eq!(
        prepared.request.messages,
        ["No difference: it needs two visible layers that have a field at this time"]
    );
}

#[test]
fn holding_it_holds_both_inputs_and_holding_one_input_only_that() {
    let mut desk = two_loops();
    desk.apply(DIFFERENCE);
    let difference = desk.layers()[0].id;
    desk.apply(Action::ToggleHold(difference));
    desk.apply(Action::Overlay(desk.series()[0].clone()));
    desk.apply(Action::GoToFrame(0));
    assert_eq!(desk.values(), [35.0, 10.0]);

    desk.apply(Action::ToggleHold(desk.layers()[0].inputs()[0].id));
    desk.apply(Action::ToggleHold(difference));
    assert_eq!(desk.values(), [50.0 - 10.0, 10.0]);
}

#[test]
fn moving_an_input_turns_the_sign_and_removing_one_leaves_the_other() {
    let mut desk = two_layers();
    desk.apply(DIFFERENCE);
    desk.apply(Action::SelectLayer(desk.layers()[0].inputs()[0].id));
    desk.apply(Action::MoveLayer(Vertical::Up));
    assert_eq!(desk.values(), [25.0]);
    desk.apply(Action::MoveLayer(Vertical::Down));
    assert_eq!(desk.values(), [-25.0]);
    desk.apply(Action::RemoveLayer);
    assert_eq!(desk.values(), [20.0]);
}

#[test]
fn a_swipe_takes_it_apart_unless_there_is_another_image_to_compare_it_with() {
    let mut desk = two_layers();
    desk.apply(DIFFERENCE);
    desk.apply(Action::SetComparison(Compare::Swipe));
    assert_eq!(desk.values(), [20.0, 45.0]);

    desk.apply(DIFFERENCE);
    desk.apply(Action::Overlay(desk.series()[0].clone()));
    desk.apply(Action::SetComparison(Compare::Swipe));
    assert_eq!(desk.values(), [25.0, 20.0]);
    assert!(desk.prepare().request.swipe.is_some());
}

#[test]
fn a_layer_whose_field_is_switched_off_is_passed_over() {
    let mut desk = Desk::showing_all(&[frame(0, 5, 20), frame(0, 10, 45), frame(0, 15, 60)]);
    let group = desk.prepare().layers[2].layer.product.scene.children()[0]
        .name()
        .to_owned();
    desk.restyle(
        desk.layers()[2].id,
        LayerStyle {
            groups: [(group, false)].into(),
            ..LayerStyle::default()
        },
    );
    desk.apply(DIFFERENCE);
    assert_eq!(desk.values(), [25.0]);
}

#[test]
fn one_that_is_asked_for_too_early_waits_for_its_second_layer() {
    let mut desk = two_layers();
    let lower = desk.layers()[0].id;
    desk.apply(Action::ToggleVisible(lower));
    desk.apply(DIFFERENCE);
    assert_eq!(desk.values(), [45.0]);
    assert!(desk.prepare().request.messages[0].starts_with("No difference: it needs two"));
    desk.apply(Action::ToggleVisible(lower));
    assert_eq!(desk.values(), [25.0]);
}

#[test]
fn inputs_that_do_not_suit_are_drawn_with_the_reason() {
    let mut desk = Desk::showing_all(&[
        frame(0, 5, 20),
        awx::grid(19, 1, [100, 1], [2, 2], [0; 11], &[1; 4]),
    ]);
    desk.apply(DIFFERENCE);
    let prepared = desk.prepare();
    assert_eq!(prepared.layers.len(), 2);
    assert!(
        prepared.request.messages[0].ends_with("are not the same quantity"),
        "{:?}",
        prepared.request.messages
    );
}

#[test]
fn a_workspace_of_version_1_gives_the_difference_that_it_gave() {
    let mut desk = two_layers();
    let layer = |elevation: f64| {
        format!(
            "[[pane.layer]]\nseries = {{ source = 'radar 3000', product = 'Base reflectivity', elevation = {elevation:?} }}\nstyle.opacity = 0.5\n"
        )
    };
    desk.open(&format!(
        "wxlens_workspace = 1\n[[pane]]\ncompare = 'difference'\n{}{}",
        layer(1.0),
        layer(0.5)
    ));
    assert_eq!(desk.values(), [-25.0]);
    assert_eq!(
        desk.prepare().request.layers[0].style,
        LayerStyle::default()
    );
    assert!(!desk.editor.can_undo());
}

#[test]
fn it_is_saved_with_its_style_and_its_inputs() {
    let mut desk = two_layers();
    desk.apply(DIFFERENCE);
    let palette = desk
        .folder
        .path()
        .join("tables/mine.pal")
        .to_str()
        .unwrap()
        .to_owned();
    desk.restyle(
        desk.layers()[0].inputs()[1].id,
        LayerStyle {
            palette: Some(palette),
            ..LayerStyle::default()
        },
    );
    desk.restyle(
        desk.layers()[0].id,
        LayerStyle {
            range: Some([-4.0, 4.0]),
            ..LayerStyle::default()
        },
    );

    let path = desk.folder.path().join("saved.toml");
    desk.workspace()
        .save(&crate::output::Output::replacing(&path))
        .unwrap();
    let text = std::fs::read_to_string(&path).unwrap();
    assert!(
        text.contains("recipe = \"difference\"") && text.contains("\"tables/mine.pal\""),
        "{text}"
    );
    let loaded = Workspace::load(&path, &DisplayOptions::default()).unwrap();
    assert_eq!(loaded.without_ids(), desk.workspace().without_ids());
}
