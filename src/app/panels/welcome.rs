//! What the window shows before anything is open.

use eframe::egui::{Button, RichText, ScrollArea, Ui, vec2};

use super::choices;
use crate::app::services::Purpose;
use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets;
use crate::formats::samples::SAMPLES;

pub fn show(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ui.painter()
        .rect_filled(ui.max_rect(), 0.0, ui.visuals().extreme_bg_color);
    // This puts the contents a little above the middle.
    let top_margin = (ui.available_height() * 0.4 - 220.0).max(10.0);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.vertical_centered(|ui| {
            ui.add_space(top_margin);
            contents(state, actions, ui);
        });
    });
}

fn contents(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ui.label(RichText::new("wxlens").size(34.0).strong());
    ui.label("Level III radar products, AWX satellite products and Redbook charts on one map");

    ui.add_space(18.0);
    ui.weak("Drop files, a folder or an archive here");
    if wide_button(ui, "Open files") {
        actions.push(AppAction::ChooseFiles(Purpose::Open));
    }
    if wide_button(ui, "Open a folder") {
        actions.push(AppAction::ChooseFiles(Purpose::OpenFolder));
    }

    ui.add_space(18.0);
    ui.weak("Synthetic samples, not real weather");
    for sample in &SAMPLES {
        if wide_button(ui, sample.title) {
            actions.push(AppAction::Open(vec![sample.path.into()]));
        }
    }

    if !state.settings.values.recent.is_empty() {
        ui.add_space(14.0);
        widgets::heading(ui, "Recent");
        choices::recent_files(state, actions, ui);
    }
}

/// Gives true on a click.
fn wide_button(ui: &mut Ui, label: &str) -> bool {
    ui.add_sized(vec2(250.0, 28.0), Button::new(label))
        .clicked()
}
