//! Finds palettes by name: in the user's folder, then built in, then as a path.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use crate::files;
use crate::palette::{self, Palette, PaletteError};
use crate::panics::locked;

/// The files in the user's folder, by their names without the extension.
type UserPalettes = BTreeMap<String, PathBuf>;

/// The palettes that have been asked for, each read once.
#[derive(Default)]
pub struct PaletteStore {
    folder: Option<PathBuf>,
    /// None until the folder has been listed.
    in_folder: Mutex<Option<Arc<UserPalettes>>>,
    loaded: Mutex<HashMap<String, Result<Arc<Palette>, PaletteError>>>,
}

impl PaletteStore {
    pub fn new(settings_folder: Option<&Path>) -> Self {
        Self {
            folder: settings_folder.map(|folder| folder.join("palettes")),
            ..Self::default()
        }
    }

    /// The user's folder of palettes, which need not exist.
    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    pub fn user_palettes(&self) -> Arc<UserPalettes> {
        if let Some(listed) = &*locked(&self.in_folder) {
            return Arc::clone(listed);
        }
        // The folder is not listed under the lock, which the window's thread takes in `forget`.
        let mut listed = UserPalettes::new();
        if let Some(folder) = self.folder()
            && folder.is_dir()
        {
            for path in files::below(folder) {
                if let Some(stem) = path.file_stem() {
                    listed.insert(stem.to_string_lossy().into_owned(), path);
                }
            }
        }
        Arc::clone(locked(&self.in_folder).insert(Arc::new(listed)))
    }

    pub fn get(&self, name: &str) -> Result<Arc<Palette>, PaletteError> {
        if let Some(loaded) = locked(&self.loaded).get(name) {
            return loaded.clone();
        }
        let loaded = match self.user_palettes().get(name) {
            Some(path) => palette::load(&path.to_string_lossy()),
            None => palette::load(name),
        };
        locked(&self.loaded).insert(name.to_owned(), loaded.clone());
        loaded
    }

    /// Reads the folder and the files afresh when they are next needed.
    pub fn forget(&self) {
        locked(&self.in_folder).take();
        locked(&self.loaded).clear();
    }
}

/// Whether a layer's palette is a path, and not the name of a built-in one or of one of the user's.
pub fn is_palette_path(name: &str) -> bool {
    name.contains(['/', '\\', '.'])
}
