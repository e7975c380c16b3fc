//! What the window shows before anything is open.

use eframe::egui::{Button, RichText, ScrollArea, Ui, vec2};

use super::choosing::Purpose;
use super::{App, widgets};
use crate::formats::samples::SAMPLES;

impl App {
    pub(super) fn welcome(&mut self, ui: &mut Ui) {
        ui.painter()
            .rect_filled(ui.max_rect(), 0.0, ui.visuals().extreme_bg_color);
        let button = |ui: &mut Ui, words: &str| {
            ui.add_sized(vec2(250.0, 28.0), Button::new(words))
                .clicked()
        };
        let margin = (ui.available_height() * 0.4 - 220.0).max(10.0);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.vertical_centered(|ui| {
                ui.add_space(margin);
                ui.label(RichText::new("wxlens").size(34.0).strong());
                ui.label("Level III radar products, AWX satellite products and Redbook charts on one map");
                ui.add_space(18.0);
                ui.weak("Drop files, a folder or an archive here");
                for (words, purpose) in [("Open files", Purpose::Open), ("Open a folder", Purpose::OpenFolder)] {
                    if button(ui, words) {
                        self.choose(purpose);
                    }
                }
                ui.add_space(18.0);
                ui.weak("Synthetic samples, not real weather");
                for sample in &SAMPLES {
                    if button(ui, sample.title) {
                        self.open(vec![sample.path.into()]);
                    }
                }
                if !self.settings.values.recent.is_empty() {
                    ui.add_space(14.0);
                    widgets::heading(ui, "Recent");
                    self.recent_list(ui);
                }
            });
        });
    }
}
