//! Asking the user for files, and then opening them or writing to them.
//!
//! A name comes from the system's dialog or the built-in chooser. The writer then tries it, and if
//! a file is in the way the user is asked before anything is replaced.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::{Id, Modal, Ui};

use crate::app::dialogs::{Choice, Chooser};
use crate::app::services::{
    Answer, Contents, FileDialog, Payload, Permission, Purpose, Reply, SaveError, StartFolders,
    Workers, WriteOutcome, WriteRequest, Writer, Written,
};
use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets;
use crate::export::Parts;
use crate::files;
use crate::palette::Palette;
use crate::render::RenderLayer;

/// The answers to "Replace?".
#[derive(Clone, Copy)]
enum ReplaceAnswer {
    Replace,
    Rename,
    Cancel,
}

/// The dialogs and writes that are under way.
pub struct FileFlow {
    pub file_dialog: FileDialog,
    chooser: Option<Chooser>,
    writer: Writer,
    /// A write that waits for leave to replace a file.
    to_confirm: Option<WriteRequest>,
    /// Why the last write failed, until the user has seen it.
    failure: Option<SaveError>,
}

impl FileFlow {
    pub fn new(workers: &Workers) -> Self {
        Self {
            file_dialog: FileDialog::new(workers),
            chooser: None,
            writer: Writer::new(workers),
            to_confirm: None,
            failure: None,
        }
    }

    /// Whether one of its dialogs covers the window.
    pub fn shows_dialog(&self) -> bool {
        self.chooser.is_some() || self.to_confirm.is_some() || self.failure.is_some()
    }

    fn is_choosing(&self) -> bool {
        self.file_dialog.is_open() || self.chooser.is_some() || self.to_confirm.is_some()
    }

    /// Whether a file is being chosen, or a workspace or a palette is being written.
    pub fn is_choosing_or_saving(&self) -> bool {
        self.is_choosing() || self.writer.is_saving()
    }

    pub fn files_being_written(&self) -> Vec<String> {
        self.writer.file_names()
    }

    pub fn close_questions(&mut self) {
        self.chooser = None;
        self.to_confirm = None;
    }

    pub fn stop_writes(&mut self) {
        self.writer.stop_all();
    }

    /// Does nothing while a file is already being chosen.
    pub fn choose(&mut self, purpose: Purpose, state: &SharedState) {
        if self.is_choosing() {
            return;
        }
        let start_folders = StartFolders {
            palettes: state.resources.palettes.folder().map(Path::to_owned),
            exports: state.settings.values.export.folder.clone(),
            recent: state
                .settings
                .values
                .recent
                .first()
                .map(|path| files::folder_of(path).to_owned()),
        };
        self.file_dialog
            .open(purpose, start_folders, &state.workers);
    }

    pub fn save_workspace(&mut self, state: &mut SharedState, actions: &mut Actions) {
        if self.is_choosing_or_saving() {
            return;
        }
        match state.document.file() {
            Some(file) => {
                let request = WriteRequest {
                    contents: Contents::Workspace,
                    path: file.path.clone(),
                    permission: Permission::ReplaceVersion(file.version),
                };
                self.write(request, state, actions);
            }
            None => self.choose(Purpose::Save(Contents::Workspace), state),
        }
    }

    /// Saves a palette in the user's folder, under a name that is free.
    pub fn apply_palette(
        &mut self,
        palette: Arc<Palette>,
        state: &mut SharedState,
        actions: &mut Actions,
    ) {
        let contents = Contents::Palette(palette);
        let purpose = Purpose::Save(contents.clone());
        match state.resources.palettes.folder() {
            Some(folder) => {
                let path = folder.join(purpose.default_name());
                let permission = Permission::Renumber;
                self.write(
                    WriteRequest {
                        contents,
                        path,
                        permission,
                    },
                    state,
                    actions,
                );
            }
            None => self.choose(purpose, state),
        }
    }

    /// Asks where to export the selected layer's product.
    pub fn export_data(&mut self, extension: &'static str, parts: Parts, state: &SharedState) {
        if let Some(drawn) = state.selected_drawn_layer() {
            let parts = Parts {
                field: shown_field_index(&drawn.layer),
                ..parts
            };
            let contents = Contents::Data {
                product: Arc::clone(&drawn.layer.product),
                parts,
                extension,
            };
            self.choose(Purpose::Save(contents), state);
        }
    }

    pub fn take_results(&mut self, state: &mut SharedState, actions: &mut Actions) {
        if let Some(reply) = self.file_dialog.take_reply() {
            self.take_reply(reply, state, actions);
        }
        while let Some(finished) = self.writer.take_finished() {
            self.end_write(finished.request, finished.outcome, state, actions);
        }
    }

    fn take_reply(&mut self, reply: Reply, state: &mut SharedState, actions: &mut Actions) {
        match (reply.answer, reply.purpose) {
            (Answer::Cancelled, _) => {}
            (Answer::NoDialog, purpose) => self.chooser = Some(Chooser::new(purpose, reply.folder)),
            (Answer::Chosen(paths), Purpose::Save(contents)) => {
                let Some(answered) = paths.first() else {
                    return;
                };
                let path = contents.with_extension(answered);
                // The dialog has asked about the name that it was given, and about no other.
                let permission = if path == *answered {
                    Permission::Replace
                } else {
                    Permission::Ask
                };
                self.write(
                    WriteRequest {
                        contents,
                        path,
                        permission,
                    },
                    state,
                    actions,
                );
            }
            (Answer::Chosen(paths), purpose) => actions.push(action_for_chosen(&purpose, paths)),
        }
    }

    fn write(&mut self, mut request: WriteRequest, state: &mut SharedState, actions: &mut Actions) {
        request.path = files::absolute(&request.path);
        let payload = match request.contents.clone() {
            Contents::Workspace => Payload::Workspace(Box::new(state.workspace().clone())),
            Contents::Palette(palette) => Payload::Palette(palette),
            Contents::Picture(picture) => Payload::Picture(Box::new(state.snapshot(picture))),
            Contents::Data { product, parts, .. } => Payload::Data { product, parts },
        };
        let mut open_files: Vec<PathBuf> = state
            .catalog
            .entries()
            .map(|entry| entry.origin.path.clone())
            .collect();
        open_files.dedup();

        state.messages.clear_notices();
        if let Err(error) = self
            .writer
            .start(request, payload, open_files, &state.workers)
        {
            self.fail(error, state, actions);
        }
    }

    fn end_write(
        &mut self,
        request: WriteRequest,
        outcome: WriteOutcome,
        state: &mut SharedState,
        actions: &mut Actions,
    ) {
        let saved = format!("Saved {}", request.path.display());
        match outcome {
            WriteOutcome::NameTaken => self.to_confirm = Some(request),
            WriteOutcome::Failed(error) => self.fail(error, state, actions),
            WriteOutcome::Done(Written::Workspace { workspace, file }) => {
                state.settings.add_recent_workspace(&file.path);
                state.document.mark_saved(*workspace, file);
                state.messages.info(saved);
            }
            WriteOutcome::Done(Written::Palette { path }) => {
                actions.push(AppAction::PaletteSaved(path))
            }
            WriteOutcome::Done(Written::Export { mut notes }) => {
                let folder = files::folder_of(&request.path);
                // TOML cannot hold a path that is not UTF-8.
                state.settings.values.export.folder = folder.to_str().map(PathBuf::from);
                notes.insert(0, saved);
                state.messages.info(notes.join(". "));
            }
        }
    }

    fn fail(&mut self, error: SaveError, state: &mut SharedState, actions: &mut Actions) {
        // Leaving now would hide the failure.
        actions.push(AppAction::CancelLeaving);
        state.messages.error(&error);
        self.failure = Some(error);
    }

    pub fn show_dialogs(&mut self, state: &mut SharedState, actions: &mut Actions, ui: &Ui) {
        self.show_chooser(state, actions, ui);
        self.ask_to_replace(state, actions, ui);
        self.show_failure(ui);
    }

    fn show_chooser(&mut self, state: &mut SharedState, actions: &mut Actions, ui: &Ui) {
        let Some(mut chooser) = self.chooser.take() else {
            return;
        };
        match chooser.show(&state.workers, ui) {
            None => self.chooser = Some(chooser),
            Some(Choice::Cancelled) => {}
            Some(Choice::Open(paths)) => actions.push(action_for_chosen(chooser.purpose(), paths)),
            Some(Choice::Write(request)) => self.write(request, state, actions),
        }
    }

    fn ask_to_replace(&mut self, state: &mut SharedState, actions: &mut Actions, ui: &Ui) {
        const ANSWERS: [(&str, ReplaceAnswer); 3] = [
            ("Replace", ReplaceAnswer::Replace),
            ("Choose another name", ReplaceAnswer::Rename),
            ("Cancel", ReplaceAnswer::Cancel),
        ];
        let Some(request) = self.to_confirm.take() else {
            return;
        };
        let title = format!("Replace {}?", files::name_of(&request.path));
        let path = request.path.display();
        let reason = match request.permission {
            Permission::ReplaceVersion(_) => {
                format!("{path} has changed on the disk since it was opened or saved.")
            }
            Permission::Ask | Permission::Renumber | Permission::Replace => {
                format!("{path} already exists.")
            }
        };
        let modal = Modal::new(Id::unique("replace"))
            .show(ui, |ui| widgets::question(ui, &title, &reason, &ANSWERS));
        match modal.inner {
            Some(ReplaceAnswer::Replace) => self.write(
                WriteRequest {
                    permission: Permission::Replace,
                    ..request
                },
                state,
                actions,
            ),
            Some(ReplaceAnswer::Rename) => self.choose(Purpose::Save(request.contents), state),
            None if !modal.should_close() => self.to_confirm = Some(request),
            Some(ReplaceAnswer::Cancel) | None => {}
        }
    }

    /// A notice is easily missed, and whoever misses it believes that the file is there.
    fn show_failure(&mut self, ui: &Ui) {
        let Some(error) = &self.failure else {
            return;
        };
        let modal = Modal::new(Id::unique("not saved")).show(ui, |ui| {
            widgets::question(ui, "Not saved", &error.to_string(), &[("OK", ())])
        });
        if modal.inner.is_some() || modal.should_close() {
            self.failure = None;
        }
    }
}

fn action_for_chosen(purpose: &Purpose, paths: Vec<PathBuf>) -> AppAction {
    match (purpose, paths.first()) {
        (Purpose::ImportPalette, Some(path)) => AppAction::ImportPalette(files::absolute(path)),
        _ => AppAction::Open(paths),
    }
}

/// The index among its product's fields of the one that a layer shows on top, if that holds values.
fn shown_field_index(layer: &RenderLayer) -> Option<usize> {
    let top = layer.fields().next_back()?;
    if top.field.statistics().valid == 0 {
        return None;
    }
    layer
        .product
        .field_nodes()
        .position(|found| found.node.id == top.node.id)
}
