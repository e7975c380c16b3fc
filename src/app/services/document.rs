//! The workspace as a document: its file, and whether it has changes that the file lacks.

use std::path::PathBuf;

use crate::files::FileVersion;
use crate::workspace::Workspace;

/// A workspace's file, as it was when it was last read or written.
#[derive(Clone)]
pub struct WorkspaceFile {
    pub path: PathBuf,
    pub version: Option<FileVersion>,
}

/// What is known of the open workspace apart from its contents.
#[derive(Default)]
pub struct Document {
    file: Option<WorkspaceFile>,
    /// The last state that held no unsaved work: as saved, or as opening the files left it.
    baseline: Workspace,
}

impl Document {
    /// None until the workspace is saved.
    pub fn file(&self) -> Option<&WorkspaceFile> {
        self.file.as_ref()
    }

    pub fn mark_saved(&mut self, workspace: Workspace, file: WorkspaceFile) {
        self.baseline = workspace;
        self.file = Some(file);
    }

    /// Declares that this state holds nothing of the user's that the last one did not.
    pub fn mark_unchanged(&mut self, workspace: &Workspace) {
        self.baseline = workspace.clone();
    }

    /// Someone who has only opened files and looked round them has made nothing to save.
    pub fn has_unsaved_changes(&self, workspace: &Workspace) -> bool {
        match self.file {
            Some(_) => workspace.without_ids() != self.baseline.without_ids(),
            None => {
                !workspace.sources.is_empty()
                    && workspace.arrangement() != self.baseline.arrangement()
            }
        }
    }
}
