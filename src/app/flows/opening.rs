//! Opening paths: from the loader's events to the catalog, and to what the panes show.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::app::services::{LoadEvent, LoadReason, LoadStep, Opening, ScannedBatch};
use crate::app::state::{Actions, AppAction, Destination, SharedState, Tab};
use crate::files;
use crate::formats::{self, samples};
use crate::text::capitalised;
use crate::workspace::{Action, CatalogChanges, FileOutcome, SeriesFrame, Workspace};

/// Opens products, folders, workspaces and palettes.
#[derive(Default)]
pub struct Opener {
    /// A palette that was opened together with products, and is used once they are shown.
    waiting_palette: Option<PathBuf>,
    first_choice: Option<FirstChoice>,
}

/// What a folder shows in an empty window while it loads. Until the user changes something, a
/// better product takes its place.
struct FirstChoice {
    paths: Vec<PathBuf>,
    shown: SeriesFrame,
    workspace: Workspace,
}

impl Opener {
    pub fn open(&self, paths: Vec<PathBuf>, state: &mut SharedState) {
        if !paths.is_empty() {
            state.messages.clear_notices();
            state
                .loader
                .sort(paths, state.settings.values.options.clone());
        }
    }

    pub fn handle(&mut self, event: LoadEvent, state: &mut SharedState, actions: &mut Actions) {
        match event {
            LoadEvent::Sorted(opening) if opening.workspace.is_some() => {
                actions.push(AppAction::Leave(Destination::Workspace(opening)))
            }
            LoadEvent::Sorted(opening) => self.finish(*opening, state, actions),
            LoadEvent::Step { reason, step, .. } => {
                // What follows from reading files is not the user's work, and so nothing to ask
                // about on leaving. Files that are added to a saved workspace are a change to it.
                let changes_saved_workspace =
                    reason == LoadReason::Opened && state.document.file().is_some();
                let had_changes = state.document.has_unsaved_changes(state.workspace());
                self.take_step(step, reason, state, actions);
                if !had_changes && !changes_saved_workspace {
                    state.document.mark_unchanged(state.editor.workspace());
                }
            }
            LoadEvent::FilesChanged(changes) => {
                if !changes.gone.is_empty() {
                    state.catalog.remove(|path| changes.gone.contains(path));
                }
                state.catalog.mark_being_rewritten(changes.changing);
                read_again(changes.changed, state);
            }
        }
    }

    /// Starts reading what was opened. If that has a workspace, the old one must be closed already.
    pub fn finish(&mut self, opening: Opening, state: &mut SharedState, actions: &mut Actions) {
        if let Some(loaded) = opening.workspace {
            let sources = loaded.workspace.sources.clone();
            state.resources.palettes.forget();
            // That file is written over on leaving, so Ctrl+S must ask for another.
            if Some(&loaded.file.path) == state.settings.unsaved_workspace_path().as_ref() {
                state.document.mark_unchanged(&loaded.workspace);
            } else {
                state.settings.add_recent_workspace(&loaded.file.path);
                state
                    .document
                    .mark_saved(loaded.workspace.clone(), loaded.file);
            }
            state.replace_workspace(loaded.workspace);
            state
                .loader
                .load(sources, LoadReason::Workspace, &state.resources);
        }
        for error in opening.errors {
            state.messages.error(error);
        }
        self.waiting_palette = opening.palette;
        if opening.products.is_empty() {
            self.use_waiting_palette(actions);
        }
        state
            .loader
            .load(opening.products, LoadReason::Opened, &state.resources);
    }

    fn use_waiting_palette(&mut self, actions: &mut Actions) {
        if let Some(path) = self.waiting_palette.take() {
            actions.push(AppAction::ImportPalette(path));
        }
    }

    fn take_step(
        &mut self,
        step: LoadStep,
        reason: LoadReason,
        state: &mut SharedState,
        actions: &mut Actions,
    ) {
        match step {
            LoadStep::FilesFound {
                folders,
                file_count,
                passed_over,
            } => {
                // A folder is a source even while it is empty; a file only once it gives a product.
                for folder in &folders {
                    add_source(folder, state);
                }
                if !passed_over.is_empty() {
                    state.messages.info(capitalised(&passed_over.to_string()));
                } else if file_count == 0 && reason != LoadReason::Arrived {
                    state.messages.info("There are no files there yet");
                }
            }
            LoadStep::Read(batch) => self.take_batch(batch, reason, state, actions),
            LoadStep::Finished => {
                self.first_choice = None;
                state.edit(Action::FinishLoading);
                if reason == LoadReason::Workspace {
                    state.edit(Action::ShowSourcesIfEmpty);
                }
            }
        }
    }

    fn take_batch(
        &mut self,
        batch: ScannedBatch,
        reason: LoadReason,
        state: &mut SharedState,
        actions: &mut Actions,
    ) {
        for scanned in &batch.scans {
            if !scanned.passed_over.is_empty() {
                let name = files::name_of(&scanned.path);
                let note = format!("{name}: {}", scanned.passed_over);
                state.messages.info(note);
            }
        }
        let CatalogChanges {
            files,
            replaced,
            added,
        } = state.catalog.take_in(batch.scans);
        for FileOutcome { path, error } in files {
            let is_named = batch.named_files.contains(&path);
            match error {
                Some(error) if is_named => {
                    state.messages.file_error(error);
                    state.tab = Some(Tab::Problems);
                }
                Some(error) if reason == LoadReason::Workspace => state.messages.file_error(error),
                None if is_named => add_source(&path, state),
                // The files of a folder speak only in the list of problems.
                Some(_) | None => {}
            }
        }

        if !replaced.is_empty() {
            state.edit(Action::FollowRewritten {
                replaced,
                added: added.clone(),
            });
        }
        if let Some(paths) = batch.paths_to_show {
            self.show_opened(paths, added, state);
            self.use_waiting_palette(actions);
        } else if reason == LoadReason::Opened {
            self.improve_first_choice(added, state);
        } else if matches!(reason, LoadReason::Changed | LoadReason::Arrived)
            && !state.workspace().has_layers()
        {
            state.edit(Action::FillEmptyPanes);
        }
    }

    fn show_opened(
        &mut self,
        paths: Vec<PathBuf>,
        added: Vec<SeriesFrame>,
        state: &mut SharedState,
    ) {
        let shown = match SeriesFrame::shown_on_opening(&paths, &added)[..] {
            [only] if !state.workspace().has_layers() => Some(only.clone()),
            _ => None,
        };
        state.edit(Action::ShowOpened {
            paths: paths.clone(),
            added,
        });
        self.first_choice = shown.map(|shown| FirstChoice {
            paths,
            shown,
            workspace: state.workspace().clone(),
        });
    }

    fn improve_first_choice(&mut self, added: Vec<SeriesFrame>, state: &mut SharedState) {
        let Some(choice) = &self.first_choice else {
            return;
        };
        let is_better = match SeriesFrame::shown_on_opening(&choice.paths, &added)[..] {
            [only] => only.entry.opening_order() < choice.shown.entry.opening_order(),
            _ => false,
        };
        if is_better && choice.workspace == *state.workspace() {
            state.edit(Action::RemoveProduct(choice.shown.series.clone()));
            self.show_opened(choice.paths.clone(), added, state);
        }
    }
}

/// Reads the files that the watcher has reported. For a companion, it reads the shapefile.
fn read_again(mut changed: Vec<PathBuf>, state: &mut SharedState) {
    if changed.is_empty() {
        return;
    }
    let open: HashSet<&PathBuf> = state
        .catalog
        .entries()
        .map(|entry| &entry.origin.path)
        .collect();
    let mut shapefiles: Vec<&PathBuf> = open.iter().copied().collect();
    shapefiles.retain(|path| {
        path.extension()
            .is_some_and(|kind| kind.eq_ignore_ascii_case("shp"))
    });
    for path in &mut changed {
        if let Some(main) = shapefiles
            .iter()
            .find(|main| formats::is_companion_of(path, main))
        {
            path.clone_from(main);
        }
    }
    let (rewritten, arrived) = changed.into_iter().partition(|path| open.contains(path));
    let loader = &mut state.loader;
    loader.load(rewritten, LoadReason::Changed, &state.resources);
    loader.load(arrived, LoadReason::Arrived, &state.resources);
}

fn add_source(path: &Path, state: &mut SharedState) {
    state.edit(Action::AddSource(path.to_owned()));
    if !samples::is_sample(path) {
        state.settings.add_recent(path);
    }
}
