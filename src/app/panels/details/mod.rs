//! The panel on the right. Each of its tabs is a module, and most tell of the selected layer.
//!
//! A tab is given the layer as it was last drawn, so what it says matches the picture, and what it
//! edits goes to that layer's id. Anything slow is worked out on a worker, through a `Memo`.

mod compare;
mod info;
mod inspector;
mod plots;
mod problems;
mod scene;
mod storms;
mod tables;
mod text;

use eframe::egui::{Panel, Ui};
#[cfg(test)]
pub use inspector::ByteSelection;

use crate::app::services::WindowLayout;
use crate::app::state::{Actions, AppAction, InspectedPart, SharedState, Tab};
use crate::app::widgets::{self, panel};
use crate::workspace::DrawnLayer;

const LEAST_WIDTH: f32 = 270.0;

/// The state of every tab, which lasts while another is shown.
#[derive(Default)]
pub struct DetailsPanel {
    text: text::TextTab,
    tables: tables::TablesTab,
    pub plots: plots::PlotsTab,
    compare: compare::CompareTab,
    scene: scene::SceneTab,
    pub inspector: inspector::Inspector,
}

impl DetailsPanel {
    /// What the map should mark out. That is nothing unless the inspector is in sight.
    pub fn inspected_part(&self, state: &SharedState) -> Option<InspectedPart> {
        if state.tab == Some(Tab::Bytes) {
            self.inspector.inspected_part()
        } else {
            None
        }
    }

    pub fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
        let Some(tab) = state.tab else { return };
        // A tab that is open from last time waits until there is something to tell of.
        if state.is_empty() && state.problem_count() == 0 && tab != Tab::Problems {
            return;
        }
        let layout = state.settings.values.window;
        let most_width = (0.7 * ui.available_width()).max(LEAST_WIDTH + 10.0);
        let shown = Panel::right("details")
            .default_size(layout.details_width.into())
            .size_range(LEAST_WIDTH..=most_width)
            .show(ui, |ui| {
                panel::fill(ui, |ui| self.show_tab(tab, state, actions, ui))
            });
        if let Some(details_width) =
            panel::dragged_size(ui, shown.response.rect.width(), layout.details_width)
        {
            actions.push(AppAction::RememberLayout(WindowLayout {
                details_width,
                ..layout
            }));
        }
    }

    fn show_tab(&mut self, tab: Tab, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
        match tab {
            Tab::Info => for_selected_layer(state, ui, |drawn, ui| {
                info::show(drawn, state.options(), ui)
            }),
            Tab::Text => for_selected_layer(state, ui, |drawn, ui| {
                self.text.show(&drawn.layer.product, ui)
            }),
            Tab::Tables => for_selected_layer(state, ui, |drawn, ui| {
                self.tables.show(drawn, state, actions, ui)
            }),
            Tab::Scene => for_selected_layer(state, ui, |drawn, ui| {
                self.scene.show(drawn, state, actions, ui)
            }),
            Tab::Plots => {
                // The plots of the ruler and the pin take in every layer, so they need no
                // selection.
                let drawn = layer_heading(state, ui);
                self.plots.show(drawn, state, actions, ui);
            }
            Tab::Storms => storms::show(state, actions, ui),
            Tab::Compare => self.compare.show(state, actions, ui),
            Tab::Bytes => self.inspector.show(state, ui),
            Tab::Problems => problems::show(state, actions, ui),
        }
    }
}

fn for_selected_layer(state: &SharedState, ui: &mut Ui, show: impl FnOnce(&DrawnLayer, &mut Ui)) {
    if let Some(drawn) = layer_heading(state, ui) {
        show(drawn, ui);
    }
}

/// Shows the title of the selected layer and gives it, or else says why it is not drawn.
fn layer_heading<'a>(state: &'a SharedState, ui: &mut Ui) -> Option<&'a DrawnLayer> {
    if let Some(drawn) = state.selected_drawn_layer() {
        widgets::heading(ui, &drawn.layer.product.full_title());
        return Some(drawn);
    }
    match state.editor.layer() {
        None => ui.weak("No layer is shown in this pane"),
        Some(layer) if state.pane().is_input(layer.id) => ui.weak(format!(
            "{} is an input, and is not drawn itself",
            layer.title()
        )),
        Some(layer) => ui.weak(format!("{} is not drawn", layer.title())),
    };
    None
}
