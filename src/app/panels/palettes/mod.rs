//! The window of palettes: a gallery to choose from, which gives way to an editor.
//!
//! A choice in the gallery is an action on the selected layer. An edit is not: the window holds it
//! as a draft, which the map shows until the user applies, saves or discards it.

mod editor;
mod gallery;

use std::sync::Arc;

use editor::{EditorOutcome, PaletteEditor};
use eframe::egui::{Align2, Ui, Window};
use gallery::Gallery;

use crate::app::state::{Actions, DraftPalette, SharedState};
use crate::palette::Palette;
use crate::workspace::LayerId;

/// The palette window's state. An edit lasts while the window is closed.
#[derive(Default)]
pub struct PaletteWindow {
    is_open: bool,
    gallery: Gallery,
    editor: Option<PaletteEditor>,
}

impl PaletteWindow {
    pub fn open(&mut self) {
        self.is_open = true;
    }

    pub fn close_editor(&mut self) {
        self.editor = None;
    }

    pub fn edited_layer(&self) -> Option<LayerId> {
        self.editor.as_ref().map(|editor| editor.layer)
    }

    /// The palette that the map shows while the editor is in sight.
    pub fn draft(&self) -> Option<DraftPalette> {
        if !self.is_open {
            return None;
        }
        let editor = self.editor.as_ref()?;
        Some(DraftPalette {
            layer: editor.layer,
            palette: editor.palette(),
        })
    }

    /// The palette in the editor, if the user has changed it.
    pub fn unsaved_palette(&self) -> Option<Arc<Palette>> {
        self.editor
            .as_ref()
            .filter(|editor| editor.is_changed())
            .map(PaletteEditor::palette)
    }

    pub fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &Ui) {
        let mut is_open = self.is_open;
        Window::new("Palettes")
            .open(&mut is_open)
            .collapsible(false)
            .resizable([false, true])
            .default_height(460.0)
            .pivot(Align2::LEFT_TOP)
            .default_pos([310.0, 90.0])
            .show(ui, |ui| self.contents(state, actions, ui));
        self.is_open = is_open;
    }

    fn contents(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
        if let Some(editor) = &mut self.editor {
            if editor.show(actions, ui) == EditorOutcome::Discarded {
                self.close_editor();
            }
        } else if self.gallery.show(state, actions, ui).wants_editor {
            self.editor = PaletteEditor::begin(state);
        }
    }
}
