//! The dialog that sets the format and size of an exported picture.

use eframe::egui::{DragValue, Ui};

use super::{Dialog, DialogState};
use crate::app::services::{Contents, PictureRequest, Purpose};
use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets;
use crate::export::picture::Canvas;

/// Each format's extension and label.
const FORMATS: [(&str, &str); 3] = [("png", "PNG"), ("svg", "SVG"), ("gif", "GIF of the loop")];

/// It starts from the picture that is on the screen.
pub struct ExportPicture {
    request: PictureRequest,
}

impl ExportPicture {
    pub fn new(state: &SharedState) -> Self {
        Self {
            request: state.picture_as_shown(None),
        }
    }

    fn pane_choice(&mut self, state: &SharedState, ui: &mut Ui) {
        for (pane, label) in [
            (None, "All panes"),
            (Some(state.pane().id), "The selected pane"),
        ] {
            if ui
                .radio_value(&mut self.request.pane, pane, label)
                .changed()
            {
                self.request.size_px = state.picture_as_shown(pane).size_px;
            }
        }
    }

    fn size_boxes(&mut self, ui: &mut Ui) {
        for (side, name) in self.request.size_px.iter_mut().zip(["Width", "Height"]) {
            let label = ui.label(name);
            ui.add(DragValue::new(side).speed(4.0).suffix(" px"))
                .labelled_by(label.id);
        }
    }

    fn buttons(&self, actions: &mut Actions, ui: &mut Ui) -> DialogState {
        let save = ui.button("Save…");
        let copy = ui.button("Copy to the clipboard");
        if save.clicked() {
            actions.push(AppAction::ChooseFiles(Purpose::Save(Contents::Picture(
                self.request,
            ))));
        } else if copy.clicked() {
            actions.push(AppAction::CopyPicture(self.request));
        } else {
            return DialogState::StillOpen;
        }
        DialogState::Done
    }
}

impl Dialog for ExportPicture {
    fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) -> DialogState {
        widgets::heading(ui, "Export a picture");
        ui.horizontal(|ui| {
            for (extension, label) in FORMATS {
                ui.radio_value(&mut self.request.extension, extension, label);
            }
        });
        if state.workspace().panes.len() > 1 {
            ui.horizontal(|ui| self.pane_choice(state, ui));
        }
        ui.horizontal(|ui| self.size_boxes(ui));
        if let Err(error) = Canvas::new(self.request.size_px, None) {
            widgets::warning(ui, error);
            return DialogState::StillOpen;
        }
        ui.horizontal(|ui| self.buttons(actions, ui)).inner
    }
}
