//! The selected pane's layers, from the top down, and the buttons for the selected one.

use eframe::egui::{Align, Button, CursorIcon, DragAndDrop, Layout, Response, Sense, Ui};

use crate::app::state::{Actions, SharedState};
use crate::app::widgets::{self, Icon, icons};
use crate::text::capitalised;
use crate::workspace::{Action, Layer, LayerId, Stacking, Vertical};

/// How far an input stands in from its derived layer, in points.
const INPUT_INDENT: f32 = 56.0;

pub fn show(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        if state.workspace().panes.len() > 1 {
            ui.strong(format!("Layers of pane {}", state.editor.pane_index() + 1));
        } else {
            ui.strong("Layers of the pane");
        }
        if let Some(selected) = state.editor.layer() {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                buttons(selected, state, actions, ui)
            });
        }
    });
    for (index, layer) in state.pane().layers.iter().enumerate().rev() {
        let row = ui.horizontal(|ui| layer_row(layer, state, actions, ui));
        take_drop(&row.response, index, state, actions, ui);
        input_rows(layer, INPUT_INDENT, state, actions, ui);
    }
}

/// Both its icon and its name can be dragged.
fn layer_row(layer: &Layer, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ui.spacing_mut().item_spacing.x = 2.0;
    let title = layer.title();
    let (eye, help) = if layer.visible {
        (icons::ICON_VISIBILITY, "Hide this layer")
    } else {
        (icons::ICON_VISIBILITY_OFF, "Show this layer")
    };
    let eye = widgets::add_icon(ui, widgets::bare_icon(eye, false), &format!("Draw {title}"));
    if eye.on_hover_text(help).clicked() {
        actions.push(Action::ToggleVisible(layer.id));
    }

    let (icon, kind) = kind_of(layer, state);
    let handle = Button::new(widgets::icon_text(icon).weak())
        .small()
        .frame(false)
        .sense(Sense::DRAG);
    let handle =
        widgets::named(ui.add(handle), &format!("Drag {title}")).on_hover_cursor(CursorIcon::Grab);
    widgets::with_help(handle, kind, "Drag it up or down to reorder the layers")
        .dnd_set_drag_payload(layer.id);
    name_button(layer, state, actions, ui)
        .interact(Sense::DRAG)
        .dnd_set_drag_payload(layer.id);
}

fn kind_of(layer: &Layer, state: &SharedState) -> (Icon, &'static str) {
    let Some(stacking) = layer.stacking(&state.catalog) else {
        return (icons::ICON_WARNING, "No open file holds it");
    };
    let icon = widgets::stacking_icon(stacking);
    match stacking {
        _ if layer.recipe().is_some() => (icons::ICON_FUNCTION, "Derived from the layers under it"),
        Stacking::Image => (icon, "An image"),
        Stacking::Lines => (icon, "Lines and symbols"),
        Stacking::Page => (icon, "A page"),
    }
}

/// Marks where a dragged layer would go on the row of the layer at `index`, and puts it there.
fn take_drop(row: &Response, index: usize, state: &SharedState, actions: &mut Actions, ui: &Ui) {
    let layers = &state.pane().layers;
    let Some(dragged) = DragAndDrop::payload::<LayerId>(ui) else {
        return;
    };
    // The gaps between the rows count too.
    let reach = row.rect.expand2(ui.spacing().item_spacing / 2.0);
    let (Some(from), Some(target)) = (
        layers.iter().position(|layer| layer.id == *dragged),
        layers.get(index),
    ) else {
        return;
    };
    if from == index || !ui.rect_contains_pointer(reach) {
        return;
    }
    let y = if from < index {
        reach.top()
    } else {
        reach.bottom()
    };
    ui.painter()
        .hline(reach.x_range(), y, (2.0, ui.visuals().hyperlink_color));
    if ui.input(|input| input.pointer.any_released()) {
        actions.push(Action::PlaceLayer {
            layer: *dragged,
            in_place_of: target.id,
        });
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
            name_button(input, state, actions, ui);
        });
        input_rows(input, indent + INPUT_INDENT / 4.0, state, actions, ui);
    }
}

fn name_button(layer: &Layer, state: &SharedState, actions: &mut Actions, ui: &mut Ui) -> Response {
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
    let row = widgets::row(
        ui,
        is_selected,
        widgets::series_name(&short_title(layer)),
        detail,
    );
    let row = widgets::named(row, &format!("Select {title}")).on_hover_text(title);
    if row.clicked() {
        actions.push(Action::SelectLayer(layer.id));
    }
    row
}

/// From right to left.
fn buttons(layer: &Layer, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ui.spacing_mut().item_spacing.x = 0.0;
    let plain = [
        (icons::ICON_DELETE, "Remove layer", Action::RemoveLayer),
        (
            icons::ICON_ARROW_DOWNWARD,
            "Lower layer",
            Action::MoveLayer(Vertical::Down),
        ),
        (
            icons::ICON_ARROW_UPWARD,
            "Raise layer",
            Action::MoveLayer(Vertical::Up),
        ),
        (
            icons::ICON_FIT_SCREEN,
            "Fit this layer, in its own projection",
            Action::FitLayer(layer.id),
        ),
    ];
    for (icon, name, action) in plain {
        if widgets::icon_button(ui, icon, name).clicked() {
            actions.push(action);
        }
    }

    let hold = widgets::bare_icon(icons::ICON_LOCK_CLOCK, layer.held_at.is_some());
    let help =
        "Keep this frame while the time moves. Add the product again with + to compare two times.";
    if widgets::with_help(widgets::add_icon(ui, hold, "Hold"), "Hold", help).clicked() {
        actions.push(Action::ToggleHold(layer.id));
    }
    // An input is not drawn, so it cannot be drawn alone.
    let solo = |ui: &mut Ui| {
        widgets::add_icon(
            ui,
            widgets::bare_icon(icons::ICON_FILTER_1, layer.solo),
            "Solo",
        )
    };
    let solo = ui.add_enabled(!state.pane().is_input(layer.id), solo);
    if widgets::with_help(solo, "Solo", "Hide the other layers").clicked() {
        actions.push(Action::ToggleSolo(layer.id));
    }
}
