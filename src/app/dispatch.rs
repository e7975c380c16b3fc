//! Carries out actions, by handing each to the part of the window that it concerns.

use std::path::PathBuf;

use eframe::egui::ViewportCommand;

use super::App;
use super::flows::{UnfinishedWork, keep_unsaved_workspace};
use super::panels::DetailsPanel;
use super::state::{AppAction, Destination, Tab, Tool};
use crate::render::LayerStyle;
use crate::workspace::{Action, Layer, Picked};

impl App {
    /// Carries out every action that is waiting, and any that those give rise to.
    pub(super) fn dispatch(&mut self) {
        while let Some(action) = self.actions.take_next() {
            self.perform(action);
        }
    }

    pub(super) fn perform(&mut self, action: AppAction) {
        let state = &mut self.state;
        match action {
            AppAction::Edit(action) => {
                // Whoever steps through a loop by hand wants it to stay there.
                if matches!(action, Action::GoToFrame(_) | Action::StepFrame(_)) {
                    state.playback.pause();
                }
                state.edit(action);
            }
            AppAction::TogglePlayback => state.playback.toggle(),
            AppAction::SetTool(tool) => state.tool = tool,
            AppAction::MoveCursor(cursor) => state.cursor = cursor,
            AppAction::Pick(picked) => state.picked = picked,
            AppAction::PickStorm(storm) => state.pick_storm(storm),
            AppAction::ClearMarks => self.clear_marks(),

            AppAction::ShowTab(tab) => state.tab = tab,
            AppAction::ToggleSidePanel => {
                state.settings.values.side_panel = !state.settings.values.side_panel
            }
            AppAction::FocusBrowser => {
                state.settings.values.side_panel = true;
                self.side_panel.browser.focus_filter();
            }
            AppAction::RememberLayout(layout) => state.settings.values.window = layout,
            AppAction::RememberExport(choices) => state.settings.values.export = choices,
            AppAction::ShowDialog(kind) => self.dialogs.open(kind, state),
            AppAction::ShowPalettes => {
                state.edit(Action::SelectColouredLayer);
                self.palette_window.open();
            }
            AppAction::Inspect { file, target } => self.details.inspector.seek(&file, target),
            AppAction::InspectProblem { file, target } => {
                self.details.inspector.visit(file, target);
                state.tab = Some(Tab::Bytes);
            }
            AppAction::Inform(message) => state.messages.info(message),
            AppAction::DismissNotice(kind) => state.messages.clear(kind),
            AppAction::DismissErrors => state.messages.dismiss_errors(),

            AppAction::Open(paths) => self.opener.open(paths, state),
            AppAction::CancelLoading => state.loader.cancel(),
            AppAction::ChooseFiles(purpose) => self.files.choose(purpose, state),
            AppAction::SaveWorkspace => self.files.save_workspace(state, &mut self.actions),
            AppAction::ExportData { extension, parts } => {
                self.files.export_data(extension, parts, state)
            }
            AppAction::CopyPicture(request) => self.clipboard.copy_picture(request, state),
            AppAction::ImportPalette(path) => self.palette_importer.import(path, state),
            AppAction::ApplyPalette(palette) => {
                self.files.apply_palette(palette, state, &mut self.actions)
            }
            AppAction::PaletteSaved(path) => self.use_saved_palette(path),

            AppAction::Leave(destination) => {
                self.dialogs.close();
                self.files.close_questions();
                self.leaving.begin(destination);
                self.leave_if_safe();
            }
            AppAction::CancelLeaving => self.leaving.cancel(),
        }
    }

    fn clear_marks(&mut self) {
        self.state.edit(Action::SetRuler(None));
        self.state.edit(Action::SetPin(None));
        self.state.tool = Tool::Pan;
        self.state.picked = Picked::default();
        self.state.storms.picked = None;
        self.state.messages.clear_notices();
        self.details.inspector.clear_selection();
    }

    /// What leaving now would lose.
    pub(super) fn unfinished_work(&self) -> UnfinishedWork {
        let document = &self.state.document;
        UnfinishedWork {
            edited_palette: self.palette_window.unsaved_palette(),
            has_unsaved_changes: document.has_unsaved_changes(self.state.workspace()),
            workspace_path: document.file().map(|file| file.path.clone()),
            files_being_written: self.files.files_being_written(),
            is_saving: self.files.is_choosing_or_saving(),
        }
    }

    /// Gives it to the layer that it was edited for, unless that has gone meanwhile.
    fn use_saved_palette(&mut self, path: PathBuf) {
        let state = &mut self.state;
        let edited = self.palette_window.edited_layer();
        self.palette_window.close_editor();
        let is_edited = |layer: &&Layer| Some(layer.id) == edited;
        let layer = state.workspace().all_layers().find(is_edited).cloned();
        let Some(layer) = layer else {
            state.resources.palettes.forget();
            state.palette_revision += 1;
            return;
        };
        // The palette's stops have the stretch of the layer's range in them.
        let style = Box::new(LayerStyle {
            range: None,
            ..layer.style
        });
        state.edit(Action::SelectLayer(layer.id));
        state.edit(Action::SetStyle {
            layer: layer.id,
            style,
        });
        self.palette_importer.import(path, state);
    }

    /// Goes where the user has asked to, once every question has been answered.
    pub(super) fn leave_if_safe(&mut self) {
        let Some(destination) = self.leaving.take_if_safe(&self.unfinished_work()) else {
            return;
        };
        self.files.stop_writes();
        if !matches!(destination, Destination::Workspace(_)) {
            keep_unsaved_workspace(&mut self.state);
        }
        match destination {
            Destination::Quit => self
                .state
                .workers
                .context()
                .send_viewport_cmd(ViewportCommand::Close),
            Destination::CloseAll => self.close_all(),
            // The answer to "Save the changes?" may have gone into this very file.
            Destination::Workspace(opening) if opening.is_stale() => {
                self.opener.open(opening.paths, &mut self.state)
            }
            Destination::Workspace(opening) => {
                self.close_all();
                self.opener
                    .finish(*opening, &mut self.state, &mut self.actions);
            }
        }
    }

    fn close_all(&mut self) {
        self.state.close_all();
        self.details = DetailsPanel::default();
    }
}
