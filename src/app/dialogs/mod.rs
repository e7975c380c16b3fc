//! Modal dialogs. Each is a struct with its own state, and at most one is open.
//!
//! The file [`Chooser`] is here too, but `flows/files.rs` opens it, since that acts on its answer.

mod chooser;
mod export_picture;
mod help;
mod projection;
mod search;

pub use chooser::{Choice, Chooser};
use eframe::egui::{Align2, Id, Modal, Ui, vec2};
use export_picture::ExportPicture;
use search::{Scope, Search};

use super::state::{Actions, DialogKind, SharedState};
use crate::export::picture::PictureFormat;

const USUAL_WIDTH: f32 = 400.0;
const LIST_WIDTH: f32 = 560.0;
const LIST_TOP: f32 = 56.0;

/// Whether a dialog has done its job.
#[derive(Clone, Copy, PartialEq)]
enum DialogState {
    StillOpen,
    Done,
}

/// The inside of a modal dialog.
trait Dialog {
    fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) -> DialogState;

    /// A list hangs from the top, so that its field holds still as it grows, and has no button.
    fn is_list(&self) -> bool {
        false
    }
}

/// The dialog that is open, if any.
#[derive(Default)]
pub struct Dialogs {
    open: Option<Box<dyn Dialog>>,
}

impl Dialogs {
    pub fn open(&mut self, kind: DialogKind, state: &SharedState) {
        self.open = Some(match kind {
            DialogKind::Search => Box::new(Search::new(Scope::Everything)),
            DialogKind::GoTo => Box::new(Search::new(Scope::Places)),
            DialogKind::CustomProjection => Box::new(projection::CustomProjection::new(state)),
            DialogKind::ExportPicture => Box::new(ExportPicture::new(
                state.settings.values.export.format,
                state,
            )),
            DialogKind::ExportLoop => Box::new(ExportPicture::new(PictureFormat::Gif, state)),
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
        let modal = if dialog.is_list() {
            let id = Id::unique("list dialog");
            let area = Modal::default_area(id).anchor(Align2::CENTER_TOP, vec2(0.0, LIST_TOP));
            Modal::new(id).area(area).show(ui, |ui| {
                ui.set_width(LIST_WIDTH);
                dialog.show(state, actions, ui)
            })
        } else {
            Modal::new(Id::unique("dialog")).show(ui, |ui| {
                ui.set_width(USUAL_WIDTH);
                let dialog_state = dialog.show(state, actions, ui);
                ui.separator();
                if ui.button("Close").clicked() {
                    DialogState::Done
                } else {
                    dialog_state
                }
            })
        };
        if modal.inner == DialogState::Done || modal.should_close() {
            self.close();
        }
    }
}
