//! Finds palettes by name: in the user's folder, then built in, then as a path.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use crate::files;
use crate::palette::{self, Palette};
use crate::panics::locked;

#[derive(Default)]
pub struct Palettes {
    folder: Option<PathBuf>,
    /// The folder's files by their names without the extension.
    listed: Mutex<Option<Arc<BTreeMap<String, PathBuf>>>>,
    loaded: Mutex<HashMap<String, Result<Arc<Palette>, String>>>,
}

impl Palettes {
    /// `settings_folder` may hold a folder `palettes`.
    pub fn new(settings_folder: Option<&Path>) -> Self {
        Self {
            folder: settings_folder.map(|folder| folder.join("palettes")),
            ..Self::default()
        }
    }

    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    pub fn users_own(&self) -> Arc<BTreeMap<String, PathBuf>> {
        if let Some(listed) = &*locked(&self.listed) {
            return Arc::clone(listed);
        }
        // Not under the lock, which the window's thread takes in `forget`.
        let files = self
            .folder()
            .filter(|folder| folder.is_dir())
            .map(files::below)
            .unwrap_or_default();
        let named = |path: PathBuf| Some((path.file_stem()?.to_string_lossy().into_owned(), path));
        let listed = Arc::new(files.into_iter().filter_map(named).collect());
        Arc::clone(locked(&self.listed).insert(listed))
    }

    pub fn get(&self, name: &str) -> Result<Arc<Palette>, String> {
        if let Some(loaded) = locked(&self.loaded).get(name) {
            return loaded.clone();
        }
        let loaded = palette::load(
            &self
                .users_own()
                .get(name)
                .map_or(name.into(), |path| path.to_string_lossy()),
        )
        .map_err(|error| error.to_string());
        locked(&self.loaded).insert(name.to_owned(), loaded.clone());
        loaded
    }

    /// Reads the folder and the files afresh when they are next needed.
    pub fn forget(&self) {
        locked(&self.listed).take();
        locked(&self.loaded).clear();
    }
}

/// Whether a layer's palette is a path, and not the name of a built-in one or of one in the user's folder.
pub fn is_path(name: &str) -> bool {
    name.contains(['/', '\\', '.'])
}
