//! The status bar: the readout, the progress of loading, and the problems.

use eframe::egui::{Align, Label, Layout, ProgressBar, RichText, Ui};

use crate::app::state::{Actions, AppAction, SharedState, Tab};
use crate::text::counted;

const PROGRESS_REFRESH_SECONDS: f32 = 0.1;

pub fn show(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            problems_button(state, actions, ui);
            loading_progress(state, actions, ui);
            let line = Label::new(status_line(state)).truncate();
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(line));
        });
    });
}

fn problems_button(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let count = state.problem_count();
    let label = RichText::new(counted(count, "problem")).color(ui.visuals().warn_fg_color);
    if count > 0 && ui.button(label).clicked() {
        actions.push(AppAction::ShowTab(Some(Tab::Problems)));
    }
}

fn loading_progress(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let Some(progress) = state.loader.progress() else {
        return;
    };
    if ui.button("Cancel loading").clicked() {
        actions.push(AppAction::CancelLoading);
    }
    let share = progress.done as f32 / progress.total.max(1) as f32;
    let text = format!("Loading {} of {} files", progress.done, progress.total);
    ui.add(ProgressBar::new(share).desired_width(200.0).text(text));
    ui.request_repaint_after_secs(PROGRESS_REFRESH_SECONDS);
}

fn status_line(state: &SharedState) -> RichText {
    match state.readout() {
        Some(readout) => RichText::new(readout),
        None => {
            RichText::new("Point at the map for position and values, or right-click it for a menu")
                .weak()
        }
    }
}
