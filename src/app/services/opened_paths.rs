//! Sorts the paths that the user opens together into a workspace, a palette and products.

use std::path::{Path, PathBuf};

use super::WorkspaceFile;
use crate::files::{self, FileVersion};
use crate::formats::samples;
use crate::render::DisplayOptions;
use crate::workspace::Workspace;
use crate::workspace::store::{self, LoadWorkspaceError};

const PALETTE_EXTENSIONS: [&str; 5] = ["pal", "pal3", "wctpal", "cpt", "cmap"];

/// A path that was opened and cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum OpeningError {
    #[error(transparent)]
    Workspace(#[from] LoadWorkspaceError),
    #[error("One workspace and one palette open at a time. Not used: {}", names.join(", "))]
    Surplus { names: Vec<String> },
}

/// A workspace that has been read, and the file that it came from.
pub struct LoadedWorkspace {
    pub workspace: Workspace,
    pub file: WorkspaceFile,
}

/// Paths that were opened together, by kind.
#[derive(Default)]
pub struct Opening {
    /// All of them, as they were given.
    pub paths: Vec<PathBuf>,
    pub workspace: Option<LoadedWorkspace>,
    pub palette: Option<PathBuf>,
    /// Files and folders.
    pub products: Vec<PathBuf>,
    pub errors: Vec<OpeningError>,
}

impl Opening {
    /// Reads the start of each file, and the whole of the first workspace.
    pub fn of(paths: Vec<PathBuf>, default_options: &DisplayOptions) -> Self {
        let mut opening = Self::default();
        let mut workspaces = Vec::new();
        let mut palettes = Vec::new();
        for given in &paths {
            let path = if samples::is_sample(given) {
                given.clone()
            } else {
                files::absolute(given)
            };
            if store::is_workspace(&path) {
                workspaces.push(path);
            } else if is_palette(&path) {
                palettes.push(path);
            } else {
                opening.products.push(path);
            }
        }

        opening.paths = paths;
        opening.palette = palettes.first().cloned();
        if let Some(path) = workspaces.first() {
            let file = WorkspaceFile {
                path: path.clone(),
                version: FileVersion::of(path),
            };
            match Workspace::load(path, default_options) {
                Ok(workspace) => opening.workspace = Some(LoadedWorkspace { workspace, file }),
                Err(error) => opening.errors.push(error.into()),
            }
        }
        let surplus = workspaces.iter().skip(1).chain(palettes.iter().skip(1));
        let names: Vec<String> = surplus.map(|path| files::name_of(path)).collect();
        if !names.is_empty() {
            opening.errors.push(OpeningError::Surplus { names });
        }
        opening
    }

    /// Whether the workspace's file has changed since it was read.
    pub fn is_stale(&self) -> bool {
        self.workspace
            .as_ref()
            .is_some_and(|loaded| FileVersion::of(&loaded.file.path) != loaded.file.version)
    }
}

/// Palettes are often shared with `.txt` added to their names.
fn is_palette(path: &Path) -> bool {
    let name = files::name_of(path).to_lowercase();
    let name = name.strip_suffix(".txt").unwrap_or(&name);
    name.rsplit_once('.')
        .is_some_and(|(_, extension)| PALETTE_EXTENSIONS.contains(&extension))
}
