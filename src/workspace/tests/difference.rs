//! A difference as a layer like any other.

use std::sync::Arc;

use super::*;
use crate::formats::tests::awx;

const DIFFERENCE: Action = Action::SetComparison(Compare::Difference);
const OVERLAY: Action = Action::SetComparison(Compare::Off);

/// 45 dBZ over 20 dBZ.
fn two_layers() -> Fixture {
    Fixture::showing_all(&[frame(0, 5, 20), frame(0, 10, 45)])
}

/// Two loops whose differences are 30, 35 and, for want of an upper frame, none.
fn two_loops() -> Fixture {
    let mut fixture = Fixture::showing_all(&[
        frame(0, 5, 10),
        frame(10, 5, 15),
        frame(40, 5, 22),
        frame(1, 10, 40),
        frame(11, 10, 50),
    ]);
    fixture.apply(Action::GoToFrame(1));
    fixture
}

/// A pane with a half-transparent layer at each of these elevations, from the bottom up.
fn version_1_with_difference(elevations_deg: &[f64]) -> String {
    let mut text = "wxlens_workspace = 1\n[[pane]]\ncompare = 'difference'\n".to_owned();
    for elevation in elevations_deg {
        let names = "source = 'radar 3000', product = 'Base reflectivity'";
        text += &format!("[[pane.layer]]\nseries = {{ {names}, elevation = {elevation:?} }}\n");
        text += "style.opacity = 0.5\n";
    }
    text
}

#[test]
fn it_is_the_upper_layer_minus_the_lower_and_gives_them_back_whole() {
    let mut fixture = two_layers();
    fixture.restyle(
        fixture.layers()[1].id,
        LayerStyle {
            opacity: 0.3,
            ..LayerStyle::default()
        },
    );
    let before = fixture.layers().to_vec();

    fixture.apply(DIFFERENCE);
    assert_eq!(fixture.values(), [25.0]);
    assert_eq!(
        fixture.editor.pane().shown_comparison(),
        Compare::Difference
    );
    let difference = fixture.editor.layer().unwrap().id;
    fixture.restyle(
        difference,
        LayerStyle {
            threshold: Some(3.0),
            ..LayerStyle::default()
        },
    );
    assert_eq!(
        fixture.prepare().request.layers[0].style.threshold,
        Some(3.0)
    );

    fixture.apply(OVERLAY);
    assert_eq!(fixture.layers(), before);
}

#[test]
fn it_is_computed_once_for_each_pair_of_frames() {
    let mut fixture = two_loops();
    fixture.apply(DIFFERENCE);
    let product = |fixture: &Fixture| Arc::clone(&fixture.prepare().layers[0].layer.product);
    let first = product(&fixture);

    fixture.apply(Action::Zoom(2.0));
    fixture.restyle(
        fixture.layers()[0].id,
        LayerStyle {
            range: Some([-5.0, 5.0]),
            ..LayerStyle::default()
        },
    );
    assert!(Arc::ptr_eq(&first, &product(&fixture)));
    fixture.apply(Action::StepFrame(Step::Back));
    assert!(!Arc::ptr_eq(&first, &product(&fixture)));
    fixture.apply(Action::StepFrame(Step::Forward));
    assert!(Arc::ptr_eq(&first, &product(&fixture)));
}

#[test]
fn it_loops_and_says_so_where_an_input_has_no_frame() {
    let mut fixture = two_loops();
    fixture.apply(DIFFERENCE);
    assert_eq!(fixture.values(), [35.0]);
    let note = fixture.prepare().request.layers[0].note.clone().unwrap();
    assert_eq!(
        note,
        "Bias 35 dBZ, RMS 35 dBZ, over 72000 cells; the second is of 2025-05-01 22:10Z"
    );
    fixture.apply(Action::GoToFrame(0));
    assert_eq!(fixture.values(), [30.0]);

    fixture.apply(Action::GoToFrame(2));
    assert_eq!(
        fixture.values(),
        [22.0],
        "the lower input is shown as it is"
    );
    let prepared = fixture.prepare();
    assert!(prepared.layers.iter().all(|drawn| drawn.entry.is_some()));
    assert_eq!(
        prepared.request.messages,
        ["No difference: it needs two visible layers that have a field at this time"]
    );
}

#[test]
fn holding_it_holds_both_inputs_and_holding_one_input_only_that() {
    let mut fixture = two_loops();
    fixture.apply(DIFFERENCE);
    let difference = fixture.layers()[0].id;
    fixture.apply(Action::ToggleHold(difference));
    fixture.apply(Action::Overlay(fixture.series()[0].clone()));
    fixture.apply(Action::GoToFrame(0));
    assert_eq!(fixture.values(), [35.0, 10.0]);

    fixture.apply(Action::ToggleHold(fixture.layers()[0].inputs()[0].id));
    fixture.apply(Action::ToggleHold(difference));
    assert_eq!(fixture.values(), [50.0 - 10.0, 10.0]);
}

#[test]
fn moving_an_input_turns_the_sign_and_removing_one_leaves_the_other() {
    let mut fixture = two_layers();
    fixture.apply(DIFFERENCE);
    fixture.apply(Action::SelectLayer(fixture.layers()[0].inputs()[0].id));
    fixture.apply(Action::MoveLayer(Vertical::Up));
    assert_eq!(fixture.values(), [25.0]);
    fixture.apply(Action::MoveLayer(Vertical::Down));
    assert_eq!(fixture.values(), [-25.0]);
    fixture.apply(Action::RemoveLayer);
    assert_eq!(fixture.values(), [20.0]);
}

#[test]
fn a_swipe_takes_it_apart_unless_there_is_another_image_to_compare_it_with() {
    let mut fixture = two_layers();
    fixture.apply(DIFFERENCE);
    fixture.apply(Action::SetComparison(Compare::Swipe));
    assert_eq!(fixture.values(), [20.0, 45.0]);

    fixture.apply(DIFFERENCE);
    fixture.apply(Action::Overlay(fixture.series()[0].clone()));
    fixture.apply(Action::SetComparison(Compare::Swipe));
    assert_eq!(fixture.values(), [25.0, 20.0]);
    assert!(fixture.prepare().request.swipe.is_some());
}

#[test]
fn a_layer_whose_field_is_switched_off_is_passed_over() {
    let mut fixture = Fixture::showing_all(&[frame(0, 5, 20), frame(0, 10, 45), frame(0, 15, 60)]);
    let group = fixture.prepare().layers[2].layer.product.scene.children()[0]
        .name()
        .to_owned();
    fixture.restyle(
        fixture.layers()[2].id,
        LayerStyle {
            groups: [(group, false)].into(),
            ..LayerStyle::default()
        },
    );
    fixture.apply(DIFFERENCE);
    assert_eq!(fixture.values(), [25.0]);
}

#[test]
fn one_that_is_asked_for_too_early_waits_for_its_second_layer() {
    let mut fixture = two_layers();
    let lower = fixture.layers()[0].id;
    fixture.apply(Action::ToggleVisible(lower));
    fixture.apply(DIFFERENCE);
    assert_eq!(fixture.values(), [45.0]);
    assert!(fixture.prepare().request.messages[0].starts_with("No difference: it needs two"));
    fixture.apply(Action::ToggleVisible(lower));
    assert_eq!(fixture.values(), [25.0]);
}

#[test]
fn inputs_that_do_not_suit_are_drawn_with_the_reason() {
    let mut fixture = Fixture::showing_all(&[
        frame(0, 5, 20),
        awx::grid(19, 1, [100, 1], [2, 2], [0; 11], &[1; 4]),
    ]);
    fixture.apply(DIFFERENCE);
    let prepared = fixture.prepare();
    assert_eq!(prepared.layers.len(), 2);
    assert!(
        prepared.request.messages[0].ends_with("are not the same quantity"),
        "{:?}",
        prepared.request.messages
    );
}

#[test]
fn a_workspace_of_version_1_gives_the_difference_that_it_gave() {
    let mut fixture = two_layers();
    fixture.open(&version_1_with_difference(&[1.0, 0.5]));
    assert_eq!(fixture.values(), [-25.0]);
    assert_eq!(
        fixture.prepare().request.layers[0].style,
        LayerStyle::default()
    );
    assert!(!fixture.editor.can_undo());
}

#[test]
fn it_is_saved_with_its_style_and_its_inputs() {
    let mut fixture = two_layers();
    fixture.apply(DIFFERENCE);
    let palette = fixture
        .folder
        .path()
        .join("tables/mine.pal")
        .to_str()
        .unwrap()
        .to_owned();
    fixture.restyle(
        fixture.layers()[0].inputs()[1].id,
        LayerStyle {
            palette: Some(palette),
            ..LayerStyle::default()
        },
    );
    fixture.restyle(
        fixture.layers()[0].id,
        LayerStyle {
            range: Some([-4.0, 4.0]),
            ..LayerStyle::default()
        },
    );

    let path = fixture.folder.path().join("saved.toml");
    fixture
        .workspace()
        .save(&crate::output::Output::replacing(&path))
        .unwrap();
    let text = std::fs::read_to_string(&path).unwrap();
    assert!(
        text.contains("recipe = \"difference\"") && text.contains("\"tables/mine.pal\""),
        "{text}"
    );
    let loaded = Workspace::load(&path, &DisplayOptions::default()).unwrap();
    assert_eq!(loaded.without_ids(), fixture.workspace().without_ids());
}

/// 20, 30 and 45 dBZ, from the bottom up.
fn three_layers() -> Fixture {
    Fixture::showing_all(&[frame(0, 5, 20), frame(0, 10, 30), frame(0, 15, 45)])
}

#[test]
fn a_hidden_layer_between_the_two_changes_neither_the_time_nor_the_order() {
    let middle_of_another_hour = [frame(70, 10, 1), frame(80, 10, 2)];
    let outer = [
        frame(0, 5, 10),
        frame(10, 5, 15),
        frame(0, 15, 40),
        frame(10, 15, 50),
    ];
    let mut fixture = Fixture::showing_all(&[outer.as_slice(), &middle_of_another_hour].concat());
    fixture.apply(Action::ToggleVisible(fixture.layers()[1].id));
    let before = fixture.layers().to_vec();

    fixture.apply(DIFFERENCE);
    assert_eq!(fixture.values(), [35.0]);
    fixture.apply(OVERLAY);
    assert_eq!(fixture.layers(), before);
}

#[test]
fn showing_an_input_alone_keeps_its_style() {
    let mut fixture = two_layers();
    let style = LayerStyle {
        opacity: 0.3,
        ..LayerStyle::default()
    };
    fixture.restyle(fixture.layers()[0].id, style.clone());
    fixture.apply(DIFFERENCE);
    fixture.apply(Action::Show(fixture.series()[0].clone()));
    assert_eq!(fixture.values(), [20.0]);
    assert_eq!(fixture.layers()[0].style, style);
}

#[test]
fn opening_a_newer_frame_of_an_input_moves_the_difference_on() {
    let mut fixture = two_layers();
    fixture.apply(DIFFERENCE);
    let (path, added) = fixture.add_file(&frame(6, 10, 50));
    fixture.apply(Action::ShowOpened {
        paths: vec![path],
        added,
    });
    assert_eq!(fixture.values(), [30.0]);
}

#[test]
fn a_workspace_of_version_1_keeps_its_pair_open_while_a_file_is_missing() {
    let mut fixture = two_layers();
    fixture.open(&version_1_with_difference(&[0.5, 1.0, 1.5]));
    assert_eq!(fixture.values(), [25.0]);
    assert_eq!(
        fixture.layers().len(),
        3,
        "a save now must not fix the wrong pair"
    );

    fixture.add_file(&frame(0, 15, 60));
    fixture.apply(Action::FinishLoading);
    assert_eq!(fixture.values(), [20.0, 15.0]);
    assert_eq!(fixture.layers().len(), 2);
}

#[test]
fn a_file_that_arrives_late_costs_no_step_of_undo_and_adds_none() {
    let mut fixture = two_layers();
    fixture.open(&version_1_with_difference(&[0.5, 1.0, 1.5]));
    fixture.restyle(fixture.layers()[0].id, LayerStyle::default());
    fixture.add_file(&frame(0, 15, 60));
    fixture.apply(Action::FinishLoading);

    fixture.apply(Action::Undo);
    assert_eq!(fixture.layers()[0].style.opacity, 0.5);
    assert_eq!(fixture.values(), [20.0, 15.0]);
    assert!(!fixture.editor.can_undo());
}

#[test]
fn a_hidden_difference_is_left_alone_by_the_next() {
    let mut fixture = three_layers();
    fixture.apply(DIFFERENCE);
    let first = fixture.layers()[1].id;
    fixture.apply(Action::ToggleVisible(first));
    fixture.apply(Action::Overlay(fixture.series()[2].clone()));
    assert_eq!(fixture.editor.pane().shown_comparison(), Compare::Off);

    fixture.apply(DIFFERENCE);
    assert_eq!(fixture.values(), [25.0]);
    fixture.apply(OVERLAY);
    assert_eq!(fixture.values(), [20.0, 45.0]);
    assert_eq!(fixture.layers()[1].id, first);
}

#[test]
fn asking_for_it_during_a_swipe_that_it_is_in_only_ends_the_swipe() {
    let mut fixture = three_layers();
    fixture.apply(DIFFERENCE);
    fixture.apply(Action::SetComparison(Compare::Swipe));
    fixture.apply(DIFFERENCE);
    assert_eq!(fixture.values(), [20.0, 15.0]);
    assert!(fixture.prepare().request.swipe.is_none());
}

#[test]
fn it_stays_in_its_pane_when_more_are_added() {
    let mut fixture = three_layers();
    fixture.apply(DIFFERENCE);
    fixture.apply(Action::SetPaneCount(2));
    assert_eq!(fixture.values(), [20.0, 15.0]);
}

#[test]
fn between_one_frame_and_a_loop_it_has_the_times_of_the_loop() {
    let mut fixture = Fixture::showing_all(&[frame(0, 5, 10), frame(10, 5, 15), frame(5, 10, 40)]);
    fixture.apply(DIFFERENCE);
    let frames = fixture
        .workspace()
        .plan_through_time(&fixture.layers()[0], &fixture.catalog);
    let minutes: Vec<String> = frames
        .iter()
        .map(|frame| frame.time.strftime("%M").to_string())
        .collect();
    assert_eq!(minutes, ["00", "10"]);
}

#[test]
fn an_input_whose_held_frame_has_gone_gives_no_difference() {
    let mut fixture = Fixture::with_files(&[frame(60, 5, 30)]);
    let series =
        "series = { source = 'radar 3000', product = 'Base reflectivity', elevation = 0.5 }";
    fixture.open(&format!(
        "wxlens_workspace = 2\n[[pane]]\n[[pane.layer]]\nrecipe = 'difference'\n\
         [[pane.layer.input]]\n{series}\n\
         [[pane.layer.input]]\n{series}\nheld_at = '2025-05-01T22:00:00Z'\n"
    ));
    assert_eq!(
        fixture.values(),
        [30.0],
        "the first input is shown as it is"
    );
    let request = fixture.prepare().request;
    assert!(request.messages[0].starts_with("No difference"));
    assert_eq!(
        request.layers[0].note.as_deref(),
        Some("No match in time: the nearest frame is 60 min later, and is not drawn")
    );

    fixture.add_file(&frame(0, 5, 12));
    assert_eq!(fixture.values(), [18.0]);
}

#[test]
fn a_change_of_elevation_never_makes_its_two_inputs_the_same() {
    let mut fixture = two_layers();
    fixture.add_file(&frame(0, 15, 60));
    fixture.apply(DIFFERENCE);
    let before = fixture.workspace().clone();
    assert_eq!(
        fixture.try_apply(Action::ChangeElevation(Vertical::Down)),
        Err(Refusal::SameInputs)
    );
    assert_eq!(fixture.workspace(), &before);

    fixture.apply(Action::ChangeElevation(Vertical::Up));
    assert_eq!(fixture.values(), [60.0 - 20.0]);
}

#[test]
fn swapped_inputs_stay_swapped_around_a_hidden_layer() {
    let mut fixture = three_layers();
    let middle = fixture.layers()[1].id;
    fixture.apply(Action::ToggleVisible(middle));
    fixture.apply(DIFFERENCE);
    fixture.apply(Action::SelectLayer(fixture.layers()[1].inputs()[0].id));
    fixture.apply(Action::MoveLayer(Vertical::Down));

    fixture.apply(OVERLAY);
    assert_eq!(fixture.values(), [45.0, 20.0]);
    assert_eq!(fixture.layers()[1].id, middle);
    fixture.apply(DIFFERENCE);
    assert_eq!(fixture.values(), [-25.0]);
}

#[test]
fn showing_a_hidden_difference_satisfies_a_pending_one() {
    let mut fixture = two_layers();
    fixture.apply(DIFFERENCE);
    let difference = fixture.layers()[0].id;
    fixture.apply(Action::ToggleVisible(difference));
    fixture.apply(DIFFERENCE);
    fixture.apply(Action::ToggleVisible(difference));
    assert_eq!(fixture.values(), [25.0]);
    assert_eq!(fixture.prepare().request.messages, [""; 0]);
}

#[test]
fn removing_the_missing_layer_makes_a_pending_difference() {
    let mut fixture = two_layers();
    fixture.open(&version_1_with_difference(&[0.5, 1.0, 1.5]));
    fixture.apply(Action::SelectLayer(fixture.layers()[2].id));
    fixture.apply(Action::RemoveLayer);
    assert_eq!(fixture.layers().len(), 1);
    assert_eq!(fixture.values(), [25.0]);
}
