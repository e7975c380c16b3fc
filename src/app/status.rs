//! The status bar: the readout or the last message, loading, and the count of problems.

use eframe::egui::{Align, Label, Layout, ProgressBar, RichText, Ui};

use super::App;
use super::details::Tab;
use crate::text::counted;

impl App {
    pub(super) fn status_bar(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let count = self.problem_count();
                let words =
                    RichText::new(counted(count, "problem")).color(ui.visuals().warn_fg_color);
                if count > 0 && ui.button(words).clicked() {
                    self.details.tab = Some(Tab::Problems);
                }
                if let Some((done, total)) = self.loader.progress() {
                    if ui.button("Cancel loading").clicked() {
                        self.loader.cancel();
                    }
                    ui.add(
                        ProgressBar::new(done as f32 / total.max(1) as f32)
                            .desired_width(170.0)
                            .text(format!("Loading {done} of {total} files")),
                    );
                    ui.request_repaint_after_secs(0.1);
                }
                let text = match (self.readout(), &self.status) {
                    (Some(readout), _) => RichText::new(readout),
                    (None, Some((words, true))) => {
                        RichText::new(words).color(ui.visuals().warn_fg_color)
                    }
                    (None, Some((words, false))) => RichText::new(words),
                    (None, None) => {
                        RichText::new("Point at the map for position and values").weak()
                    }
                };
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(Label::new(text).truncate())
                });
            });
        });
    }
}
