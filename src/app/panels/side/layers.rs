//! The selected pane's layers, from the top down, and the buttons for the selected one.

use eframe::egui::{Align, Layout, Ui};

use crate::app::state::{Actions, SharedState};
use crate::app::widgets;
use crate::text::capitalised;
use crate::workspace::{Action, Layer, Vertical};

/// How far an input stands in from its derived layer, in points.
const INPUT_INDENT: f32 = 32.0;

pub fn show(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    if state.workspace().panes.len() > 1 {
        widgets::heading(
            ui,
            &format!("Layers of pane {}", state.editor.pane_index() + 1),
        );
    } else {
        widgets::heading(ui, "Layers of the pane");
    }
    for layer in state.pane().layers.iter().rev() {
        ui.horizontal(|ui| {
            let mut is_visible = layer.visible;
            if widgets::named(
                ui.checkbox(&mut is_visible, ""),
                &format!("Draw {}", layer.title()),
            )
            .changed()
            {
                actions.push(Action::ToggleVisible(layer.id));
            }
            name_button(layer, &short_title(layer), state, actions, ui);
        });
        input_rows(layer, INPUT_INDENT, state, actions, ui);
    }
    if let Some(selected) = state.editor.layer() {
        ui.add_space(2.0);
        ui.horizontal(|ui| buttons(selected, state, actions, ui));
    }
}

/// A derived layer's inputs are listed under it, so its own row need not name them.
fn short_title(layer: &Layer) -> String {
    match layer.recipe() {
        Some(recipe) => format!("{}: {}", capitalised(recipe.name), recipe.summary),
        None => layer.title(),
    }
}

fn input_rows(layer: &Layer, indent: f32, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    for input in layer.inputs() {
        ui.horizontal(|ui| {
            ui.add_space(indent);
            name_button(input, &short_title(input), state, actions, ui);
        });
        input_rows(input, indent + INPUT_INDENT / 2.0, state, actions, ui);
    }
}

fn name_button(
    layer: &Layer,
    label: &str,
    state: &SharedState,
    actions: &mut Actions,
    ui: &mut Ui,
) {
    let detail = if layer.is_missing(&state.catalog) {
        "missing"
    } else if layer.solo {
        "solo"
    } else if layer.held_at.is_some() {
        "held"
    } else {
        ""
    };
    let is_selected = state
        .editor
        .layer()
        .is_some_and(|selected| selected.id == layer.id);
    let title = layer.title();
    let row = widgets::row(ui, is_selected, widgets::series_name(label), detail);
    if widgets::named(row, &format!("Select {title}"))
        .on_hover_text(title)
        .clicked()
    {
        actions.push(Action::SelectLayer(layer.id));
    }
}

fn buttons(layer: &Layer, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    // An input is not drawn, so it cannot be drawn alone.
    ui.add_enabled_ui(!state.pane().is_input(layer.id), |ui| {
        if ui
            .selectable_label(layer.solo, "Solo")
            .on_hover_text("Hide the other layers")
            .clicked()
        {
            actions.push(Action::ToggleSolo(layer.id));
        }
    });
    let hold_help =
        "Keep this frame while the time moves. Overlay the series again to compare two times.";
    if ui
        .selectable_label(layer.held_at.is_some(), "Hold")
        .on_hover_text(hold_help)
        .clicked()
    {
        actions.push(Action::ToggleHold(layer.id));
    }
    if widgets::icon_button(ui, "Fit", "Fit this layer, in its own projection").clicked() {
        actions.push(Action::FitLayer(layer.id));
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if widgets::icon_button(ui, "×", "Remove layer").clicked() {
            actions.push(Action::RemoveLayer);
        }
        if widgets::icon_button(ui, "↓", "Lower layer").clicked() {
            actions.push(Action::MoveLayer(Vertical::Down));
        }
        if widgets::icon_button(ui, "↑", "Raise layer").clicked() {
            actions.push(Action::MoveLayer(Vertical::Up));
        }
    });
}
