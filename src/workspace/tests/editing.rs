//! Actions on layers, panes and time, and their undo.

use std::collections::HashSet;

use kurbo::{Point, Rect, Vec2};
use proptest::prelude::*;

use super::*;
use crate::formats::samples::radar;

/// Frames of 10, 20 and 30 dBZ at 0.5°, and of 40 and 50 dBZ at 1.0° a minute after the first two.
fn two_tilts() -> Fixture {
    Fixture::showing_all(&[
        frame(0, 5, 10),
        frame(10, 5, 20),
        frame(40, 5, 30),
        frame(1, 10, 40),
        frame(11, 10, 50),
    ])
}

fn minute_held(layer: &Layer) -> Option<i64> {
    layer.held_at.map(|time| time.as_second() / 60 % 60)
}

#[test]
fn an_added_image_leaves_the_time_alone_until_its_own_is_asked_for() {
    let mut fixture = two_tilts();
    assert_eq!(fixture.values(), [30.0]);
    fixture.apply(Action::GoToTimeOf(fixture.series()[1].clone()));
    assert_eq!(fixture.values(), [20.0, 50.0]);
    assert_eq!(
        fixture.workspace().timeline.driver.as_ref(),
        fixture.series().first()
    );
}

#[test]
fn stepping_goes_round_the_loop_and_withholds_a_stale_frame() {
    let mut fixture = two_tilts();
    fixture.apply(Action::GoToFrame(1));
    fixture.apply(Action::StepFrame(Step::Forward));
    assert_eq!(fixture.values(), [30.0]);
    fixture.apply(Action::StepFrame(Step::Forward));
    assert_eq!(fixture.values(), [10.0, 40.0]);
    fixture.apply(Action::StepFrame(Step::Back));
    assert_eq!(
        fixture.workspace().timeline.time,
        None,
        "the last frame follows the newest"
    );
}

#[test]
fn showing_an_image_replaces_the_images_and_keeps_the_lines() {
    let hail = radar::message(59, &[], &radar::symbology(&[]));
    let mut fixture = Fixture::showing_all(&[frame(0, 5, 10), frame(0, 10, 40), hail]);
    fixture.apply(Action::Show(fixture.series()[1].clone()));
    let titles: Vec<String> = fixture
        .layers()
        .iter()
        .map(|layer| layer.series().unwrap().title())
        .collect();
    assert_eq!(titles, ["Base reflectivity 1.0°", "Hail index"]);
}

#[test]
fn a_hidden_layer_is_held_at_its_own_time() {
    let mut fixture = two_tilts();
    let upper = fixture.layers()[1].id;
    fixture.apply(Action::ToggleVisible(upper));
    fixture.apply(Action::ToggleHold(upper));
    assert_eq!(
        fixture.layers().iter().map(minute_held).collect::<Vec<_>>(),
        [None, Some(11)]
    );
    fixture.apply(Action::ToggleHold(upper));
    assert_eq!(minute_held(&fixture.layers()[1]), None);
}

#[test]
fn the_selection_follows_its_layer_through_the_stack() {
    let mut fixture = two_tilts();
    let lower = fixture.layers()[0].id;
    fixture.apply(Action::SelectLayer(lower));
    for _ in 0..2 {
        fixture.apply(Action::MoveLayer(Vertical::Up));
        assert_eq!(fixture.layers()[1].id, lower);
    }
    fixture.apply(Action::Undo);
    assert_eq!(fixture.layers()[0].id, lower);
    assert_eq!(fixture.editor.layer().unwrap().id, lower);
}

#[test]
fn an_action_for_a_layer_that_has_gone_changes_no_other() {
    let mut fixture = two_tilts();
    let upper = fixture.layers()[1].id;
    fixture.apply(Action::RemoveLayer);
    let before = fixture.workspace().clone();
    fixture.restyle(
        upper,
        LayerStyle {
            opacity: 0.1,
            ..LayerStyle::default()
        },
    );
    fixture.apply(Action::ToggleHold(upper));
    assert_eq!(*fixture.workspace(), before);
}

#[test]
fn the_highest_elevation_is_refused_by_name() {
    let mut fixture = two_tilts();
    fixture.apply(Action::GoToFrame(1));
    let refusal = fixture
        .try_apply(Action::ChangeElevation(Vertical::Up))
        .unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "No higher tilt of Base reflectivity is open for this time"
    );
    fixture.apply(Action::ChangeElevation(Vertical::Down));
    assert_eq!(fixture.values(), [20.0, 20.0]);
}

/// Three panes that are not linked, each zoomed in by a factor of its own.
fn three_free_panes() -> Fixture {
    let mut fixture = Fixture::with_files(&[frame(0, 5, 10), frame(0, 10, 20), frame(0, 15, 30)]);
    fixture.apply(Action::SetPaneCount(3));
    for (pane, factor) in fixture.pane_ids().into_iter().zip([2.0, 4.0, 8.0]) {
        fixture.apply(Action::SelectPane(pane));
        fixture.apply(Action::ToggleLink);
        fixture.apply(Action::Zoom(factor));
    }
    fixture
}

fn cameras(fixture: &Fixture) -> Vec<Camera> {
    fixture
        .workspace()
        .panes
        .iter()
        .map(|pane| pane.camera)
        .collect()
}

#[test]
fn undoing_a_close_gives_each_pane_its_own_camera() {
    let mut fixture = three_free_panes();
    let ids = fixture.pane_ids();
    let before = cameras(&fixture);
    assert!(before[0] != before[1] && before[1] != before[2]);

    fixture.apply(Action::SelectPane(ids[0]));
    fixture.apply(Action::ClosePane);
    assert_eq!(cameras(&fixture), before[1..]);
    fixture.apply(Action::Undo);
    assert_eq!(fixture.pane_ids(), ids);
    assert_eq!(cameras(&fixture), before);
    fixture.apply(Action::Redo);
    assert_eq!(cameras(&fixture), before[1..]);
}

#[test]
fn moving_a_view_is_no_step_and_undo_leaves_it() {
    let mut fixture = three_free_panes();
    let ids = fixture.pane_ids();
    fixture.apply(Action::SelectPane(ids[0]));
    fixture.apply(Action::ClosePane);
    fixture.apply(Action::MoveView {
        pane: ids[2],
        shift: Vec2::new(50.0, 0.0),
        factor: 1.0,
        about: Point::ZERO,
    });
    let moved = cameras(&fixture)[1];

    fixture.apply(Action::Undo);
    assert_eq!(fixture.pane_ids(), ids);
    assert_eq!(cameras(&fixture)[2], moved);
}

#[test]
fn undoing_a_link_gives_the_pane_its_free_view_back() {
    let mut fixture = three_free_panes();
    let before = cameras(&fixture);
    fixture.apply(Action::ToggleLink);
    fixture.apply(Action::Undo);
    assert_eq!(cameras(&fixture), before);
}

#[test]
fn each_divider_moves_its_own_split() {
    let area = Rect::new(0.0, 0.0, 1000.0, 1000.0);
    for pane_index in 0..3 {
        let mut layout = Layout::grid(4);
        layout.move_divider(pane_index, 0.2);
        for (index, divider) in layout.dividers(area).into_iter().enumerate() {
            let position = match divider.direction {
                Direction::SideBySide => divider.gap.center().x,
                Direction::Stacked => divider.gap.center().y,
            };
            assert_eq!(position, if index == pane_index { 200.0 } else { 500.0 });
        }
    }
}

/// One action out of those that add, remove or rearrange, chosen by two numbers.
fn action_for(fixture: &Fixture, kind: u8, number: u8) -> Action {
    let pick = |count: usize| usize::from(number) % count;
    let series = fixture.series();
    let layers: Vec<LayerId> = fixture
        .workspace()
        .all_layers()
        .map(|layer| layer.id)
        .collect();
    let panes = fixture.pane_ids();
    match kind % 21 {
        0 => Action::SplitPane([Direction::Stacked, Direction::SideBySide][pick(2)]),
        1 => Action::ClosePane,
        2 => Action::SetPaneCount(1 + pick(4)),
        3 => Action::SelectPane(panes[pick(panes.len())]),
        4 | 5 => {
            Action::SetComparison([Compare::Off, Compare::Swipe, Compare::Difference][pick(3)])
        }
        6 => Action::RemoveLayer,
        7 => Action::MoveLayer([Vertical::Up, Vertical::Down][pick(2)]),
        8 if !layers.is_empty() => Action::SelectLayer(layers[pick(layers.len())]),
        9 if !layers.is_empty() => Action::ToggleVisible(layers[pick(layers.len())]),
        10 if !layers.is_empty() => Action::ToggleHold(layers[pick(layers.len())]),
        11 => Action::Show(series[pick(series.len())].clone()),
        12 => [Action::Undo, Action::Redo][pick(2)].clone(),
        13 => Action::ChangeElevation([Vertical::Up, Vertical::Down][pick(2)]),
        14 => Action::ApplyLayout(ReadyLayout::Tilts),
        15 => Action::SwitchTo(series[pick(series.len())].clone()),
        16 => Action::RemoveProduct(series[pick(series.len())].clone()),
        17 if !layers.is_empty() => Action::PlaceLayer {
            layer: layers[pick(layers.len())],
            in_place_of: layers[0],
        },
        _ => Action::Overlay(series[pick(series.len())].clone()),
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_actions_leave_a_sound_workspace_and_can_be_undone(steps: [(u8, u8); 16]) {
        let files = [frame(0, 5, 10), frame(6, 5, 15), frame(0, 10, 20), frame(0, 15, 30)];
        let mut fixture = Fixture::with_files(&files);
        let start = fixture.workspace().panes.clone();
        for (kind, number) in steps {
            // A refusal must leave it sound too.
            fixture.try_apply(action_for(&fixture, kind, number)).ok();
            let workspace = fixture.workspace();

            let rects = workspace.layout.rects(Rect::new(0.0, 0.0, 1e6, 1e6));
            prop_assert_eq!(rects.len(), workspace.panes.len());
            prop_assert!((rects.iter().map(Rect::area).sum::<f64>() / 1e12 - 1.0).abs() < 1e-3);

            let ids: HashSet<_> = workspace.all_layers().map(|layer| layer.id).collect();
            prop_assert_eq!(ids.len(), workspace.all_layers().count());

            let text = format!("wxlens_workspace = 2\n{}", toml::to_string(workspace).unwrap());
            let reread = Workspace::parse(text.as_bytes()).unwrap();
            prop_assert_eq!(reread.without_ids(), workspace.without_ids());
        }
        while fixture.editor.can_undo() {
            fixture.apply(Action::Undo);
        }
        prop_assert_eq!(&fixture.workspace().panes, &start);
    }
}

#[test]
fn a_linked_pane_follows_the_first_only_if_that_would_show_its_product() {
    // The sweeps reach 30 km, and the first is at 35°N. Latitudes are in thousandths of a degree.
    for (latitude, expected_deg) in [(35_200, 35.0), (35_500, 35.5)] {
        let northern = spg::sweep(&[(11, 0), (12, latitude), (30, 15)], |_, _| 100);
        let mut fixture = Fixture::with_files(&[frame(0, 5, 10), northern]);
        fixture.apply(Action::SetPaneCount(2));
        for (pane, series) in fixture.pane_ids().into_iter().zip(fixture.series()) {
            fixture.apply(Action::SelectPane(pane));
            fixture.apply(Action::Show(series));
        }
        let view = fixture
            .prepare_pane(&fixture.workspace().panes[1])
            .request
            .view;
        let centre = view.to_earth(view.rect().center()).unwrap();
        assert!((centre.lat - expected_deg).abs() < 0.01, "{centre:?}");
    }
}
