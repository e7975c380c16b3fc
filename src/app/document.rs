//! The workspace as a document: its file, and whether it has changes that the file lacks.

use std::path::PathBuf;

use super::App;
use crate::files::Stamp;
use crate::workspace::{Camera, SeriesKey, Workspace};

/// A workspace's file, as it was when it was last read or written.
#[derive(Clone)]
pub(super) struct WorkspaceFile {
    pub path: PathBuf,
    pub stamp: Option<Stamp>,
}

/// What is known of the open workspace apart from its contents.
#[derive(Default)]
pub(super) struct Document {
    /// None until the workspace is saved.
    pub file: Option<WorkspaceFile>,
    /// The last state that could be lost without loss: as saved, or as opening the files left it.
    baseline: Workspace,
}

/// Without what browsing changes (the products shown, the view and the time), and the look, which the settings keep.
fn arrangement(workspace: &Workspace) -> Workspace {
    let mut arranged = Workspace {
        options: Default::default(),
        camera: Camera::default(),
        ..workspace.clone()
    };
    arranged.timeline.time = None;
    arranged.timeline.driver = None;
    for pane in &mut arranged.panes {
        pane.camera = Camera::default();
        pane.time = None;
        pane.lead = None;
        for layer in &mut pane.layers {
            layer.series = SeriesKey::default();
        }
    }
    arranged
}

impl Document {
    pub fn mark_saved(&mut self, workspace: Workspace, file: WorkspaceFile) {
        self.baseline = workspace;
        self.file = Some(file);
    }

    /// Someone who has only opened files and looked round them has made nothing to save.
    pub fn has_unsaved_changes(&self, workspace: &Workspace) -> bool {
        match self.file {
            Some(_) => *workspace != self.baseline,
            None => {
                !workspace.sources.is_empty()
                    && arrangement(workspace) != arrangement(&self.baseline)
            }
        }
    }
}

impl App {
    /// Makes a change that follows from reading files, and is not the user's work.
    pub(super) fn change_automatically(&mut self, change: impl FnOnce(&mut Self)) {
        let had_changes = self.document.has_unsaved_changes(&self.workspace);
        change(self);
        if !had_changes {
            self.document.baseline = self.workspace.clone();
        }
    }
}
