//! Modal dialogs. Each is a struct with its own state, and at most one is open.
//!
//! The file [`Chooser`] is here too, but `flows/files.rs` opens it, since that acts on its answer.

mod chooser;
mod export_picture;
mod go_to;
mod help;
mod projection;

pub use chooser::{Choice, Chooser};
use eframe::egui::{Id, Modal, Ui};

use super::state::{Actions, DialogKind, SharedState};

/// Whether a dialog has done its job.
#[derive(Clone, Copy, PartialEq)]
enum DialogState {
    StillOpen,
    Done,
}

/// The inside of a modal dialog.
trait Dialog {
    fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) -> DialogState;
}

/// The dialog that is open, if any.
#[derive(Default)]
pub struct Dialogs {
    open: Option<Box<dyn Dialog>>,
}

impl Dialogs {
    pub fn open(&mut self, kind: DialogKind, state: &SharedState) {
        self.open = Some(match kind {
            DialogKind::GoTo => Box::new(go_to::GoTo::default()),
            DialogKind::CustomProjection => Box::new(projection::CustomProjection::new(state)),
            DialogKind::ExportPicture => Box::new(export_picture::ExportPicture::new(state)),
            DialogKind::Shortcuts => Box::new(help::Shortcuts),
            DialogKind::About => Box::new(help::About),
        });
    }

    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub fn close(&mut self) {
        self.open = None;
    }

    pub fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &Ui) {
        let Some(dialog) = &mut self.open else {
            return;
        };
        let modal = Modal::new(Id::unique("dialog")).show(ui, |ui| {
            ui.set_width(400.0);
            let dialog_state = dialog.show(state, actions, ui);
            ui.separator();
            if ui.button("Close").clicked() {
                DialogState::Done
            } else {
                dialog_state
            }
        });
        if modal.inner == DialogState::Done || modal.should_close() {
            self.close();
        }
    }
}
