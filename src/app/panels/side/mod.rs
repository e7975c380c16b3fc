//! The panel on the left: the open products, then the selected pane's layers and their style.
//!
//! Each of the three is a module. Only the list of products keeps any state, which is its filter.

mod layers;
mod products;
mod style;

use eframe::egui::{CollapsingHeader, Panel, ScrollArea, Ui};
use products::ProductList;

use super::choices;
use crate::app::state::{Actions, SharedState};
use crate::render::MapPart;
use crate::workspace::Action;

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
    products: ProductList,
}

impl SidePanel {
    pub fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
        Panel::left("side")
            .default_size(290.0)
            .size_range(250.0..=520.0)
            .show(ui, |ui| {
                self.products.show(state, actions, ui);
                ui.separator();
                ScrollArea::vertical()
                    .id_salt("layers")
                    .auto_shrink(false)
                    .show(ui, |ui| {
                        layers::show(state, actions, ui);
                        style::show(state, actions, ui);
                        ui.add_space(4.0);
                        CollapsingHeader::new("Base map")
                            .show(ui, |ui| base_map_parts(state, actions, ui));
                        CollapsingHeader::new("Display units")
                            .show(ui, |ui| choices::display_units(state, actions, ui));
                    });
            });
    }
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
