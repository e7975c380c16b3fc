//! The panel on the left: the product browser, and under it the selected pane's layers and their style.
//!
//! Each of the three is a module. Only the browser keeps any state.

mod browser;
mod layers;
mod style;

use browser::Browser;
use eframe::egui::{CollapsingHeader, Frame, Panel, ScrollArea, Ui};

use super::choices;
use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets::panel;
use crate::render::MapPart;
use crate::workspace::Action;

const LEAST_WIDTH: f32 = 250.0;
/// Neither the browser nor the layers can be made lower than this.
const LEAST_PART_HEIGHT: f32 = 90.0;

const MAP_PARTS: [(MapPart, &str); 15] = [
    (MapPart::Land, "Land and water"),
    (MapPart::Coasts, "Coasts and lakes"),
    (MapPart::Rivers, "Rivers"),
    (MapPart::Borders, "Borders"),
    (MapPart::States, "States and provinces"),
    (MapPart::Counties, "US counties"),
    (MapPart::CountyNames, "County names"),
    (MapPart::Roads, "Roads"),
    (MapPart::UrbanAreas, "Urban areas"),
    (MapPart::Places, "Towns"),
    (MapPart::Airports, "Airports"),
    (MapPart::Radars, "Other radars"),
    (MapPart::Graticule, "Graticule"),
    (MapPart::RangeRings, "Range rings"),
    (MapPart::ScaleBar, "Scale bar"),
];

/// The side panel's state.
#[derive(Default)]
pub struct SidePanel {
    pub browser: Browser,
}

impl SidePanel {
    pub fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
        let mut layout = state.settings.values.window;
        let side = Panel::left("side")
            .default_size(layout.side_width.into())
            .size_range(LEAST_WIDTH..=(ui.available_width() / 2.0).max(LEAST_WIDTH))
            .show(ui, |ui| {
                let most_height =
                    (ui.available_height() - LEAST_PART_HEIGHT).max(LEAST_PART_HEIGHT);
                let lower = Panel::bottom("layers")
                    .frame(Frame::NONE)
                    .resizable(true)
                    .default_size(layout.layers_height.into())
                    .size_range(LEAST_PART_HEIGHT..=most_height)
                    .show(ui, |ui| {
                        panel::fill(ui, |ui| lower_part(state, actions, ui))
                    });
                panel::fill(ui, |ui| self.browser.show(state, actions, ui));
                lower.response.rect.height()
            });

        let width = panel::dragged_size(ui, side.response.rect.width(), layout.side_width);
        let height = panel::dragged_size(ui, side.inner, layout.layers_height);
        if width.or(height).is_some() {
            layout.side_width = width.unwrap_or(layout.side_width);
            layout.layers_height = height.unwrap_or(layout.layers_height);
            actions.push(AppAction::RememberLayout(layout));
        }
    }
}

fn lower_part(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ScrollArea::vertical()
        .id_salt("layers")
        .auto_shrink(false)
        .show(ui, |ui| {
            layers::show(state, actions, ui);
            style::show(state, actions, ui);
            ui.add_space(4.0);
            CollapsingHeader::new("Base map").show(ui, |ui| base_map_parts(state, actions, ui));
            CollapsingHeader::new("Display units")
                .show(ui, |ui| choices::display_units(state, actions, ui));
        });
}

fn base_map_parts(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    for (part, label) in MAP_PARTS {
        let mut is_shown = !state.options().hidden_map_parts.contains(&part);
        if ui.checkbox(&mut is_shown, label).changed() {
            let mut options = state.options().clone();
            if is_shown {
                options.hidden_map_parts.remove(&part);
            } else {
                options.hidden_map_parts.insert(part);
            }
            actions.push(Action::SetDisplayOptions(options));
        }
    }
    let mut options = state.options().clone();
    ui.horizontal(|ui| {
        ui.weak("Names");
        ui.selectable_value(&mut options.local_names, false, "English");
        ui.selectable_value(&mut options.local_names, true, "Local")
            .on_hover_text("Chinese, Japanese and Korean names in those countries");
    });
    if options != *state.options() {
        actions.push(Action::SetDisplayOptions(options));
    }
}
