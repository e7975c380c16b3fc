//! The active pane's layers: adding, ordering and listing them.

use eframe::egui::{Align, CollapsingHeader, Layout, Ui};

use super::{App, widgets};
use crate::limits;
use crate::workspace::{Camera, SeriesKey, Stacking};

impl App {
    /// Overlays a series on the active pane. With `may_move`, the view goes to it if it lies elsewhere.
    pub(super) fn add_layer(&mut self, key: &SeriesKey, may_move: bool) {
        let Some(entry) = self.catalog.frames(key).first().cloned() else {
            return;
        };
        if self.pane().layers.len() >= limits::LAYERS {
            return self.report(Err(format!(
                "A pane holds at most {} layers",
                limits::LAYERS
            )));
        }
        let is_elsewhere = self
            .pane()
            .lead_entry(&self.catalog)
            .is_some_and(|lead| entry.circle.is_some() && !lead.overlaps(&entry));
        let (catalog, index) = (&self.catalog, self.active_index());
        let pane = &mut self.workspace.panes[index];
        // A page would hide what has just been asked for.
        let is_page = |key: &SeriesKey| catalog.stacking(key) == Some(Stacking::Page);
        pane.layers
            .iter_mut()
            .filter(|layer| is_page(&layer.series))
            .for_each(|layer| layer.visible = false);
        let slot = pane
            .layers
            .iter()
            .position(|layer| layer.series == *key && layer.held_at.is_none())
            .unwrap_or_else(|| pane.add(key.clone(), None, catalog));
        for (place, layer) in pane.layers.iter_mut().enumerate() {
            layer.solo = false;
            layer.visible |= place == slot;
        }
        self.chosen_layer = Some(slot);
        if is_page(key) {
            pane.camera = Camera::default();
        } else if is_elsewhere && may_move {
            self.fit_to(Some(key.clone()));
        }
    }

    pub(super) fn move_layer(&mut self, places: isize) {
        let Some(slot) = self.chosen_slot() else {
            return;
        };
        if let Some(to) = slot
            .checked_add_signed(places)
            .filter(|to| *to < self.pane().layers.len())
        {
            self.pane_mut().layers.swap(slot, to);
            self.chosen_layer = Some(to);
        }
    }

    pub(super) fn remove_layer(&mut self) {
        if let Some(slot) = self.chosen_slot() {
            self.pane_mut().layers.remove(slot);
            self.chosen_layer = None;
        }
    }

    pub(super) fn layer_list(&mut self, ui: &mut Ui) {
        let title = if self.workspace.panes.len() > 1 {
            format!("Layers of pane {}", self.active_pane + 1)
        } else {
            "Layers of the pane".into()
        };
        widgets::heading(ui, &title);
        for slot in (0..self.pane().layers.len()).rev() {
            let is_chosen = self.chosen_slot() == Some(slot);
            let is_missing = self
                .pane()
                .layers
                .get(slot)
                .is_some_and(|layer| self.catalog.frames(&layer.series).is_empty());
            ui.horizontal(|ui| {
                let Some(layer) = self.pane_mut().layers.get_mut(slot) else {
                    return;
                };
                let name = layer.series.to_string();
                widgets::named(ui.checkbox(&mut layer.visible, ""), &format!("Draw {name}"));
                let tail = [
                    (is_missing, "missing"),
                    (layer.solo, "solo"),
                    (layer.held_at.is_some(), "held"),
                ]
                .into_iter()
                .find(|row| row.0);
                if widgets::named(
                    widgets::row(
                        ui,
                        is_chosen,
                        widgets::series_name(&name),
                        tail.map_or("", |row| row.1),
                    ),
                    &format!("Choose {name}"),
                )
                .clicked()
                {
                    self.chosen_layer = Some(slot);
                }
            });
        }
        if self.chosen_slot().is_some() {
            ui.add_space(2.0);
            ui.horizontal(|ui| self.layer_buttons(ui));
            self.style_controls(ui);
        }
        ui.add_space(4.0);
        CollapsingHeader::new("Base map").show(ui, |ui| self.base_map_choices(ui));
        CollapsingHeader::new("Display units").show(ui, |ui| self.unit_choices(ui));
    }

    fn layer_buttons(&mut self, ui: &mut Ui) {
        let time = self.shown().and_then(|(layer, _)| layer.product.time);
        let Some(layer) = self.choice_mut() else {
            return;
        };
        ui.toggle_value(&mut layer.solo, "Solo")
            .on_hover_text("Hide the other layers");
        if ui
            .selectable_label(layer.held_at.is_some(), "Hold")
            .on_hover_text("Keep this frame while the time moves. Overlay the series again to compare two times.")
            .clicked()
        {
            layer.held_at = layer.held_at.xor(time);
        }
        let series = layer.series.clone();
        if widgets::sign_button(ui, "Fit", "Fit this layer, in its own projection").clicked() {
            self.fit_to(Some(series));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if widgets::sign_button(ui, "×", "Remove layer").clicked() {
                self.remove_layer();
            }
            for (sign, words, places) in [("↓", "Lower layer", -1), ("↑", "Raise layer", 1)] {
                if widgets::sign_button(ui, sign, words).clicked() {
                    self.move_layer(places);
                }
            }
        });
    }
}
