//! What survives a restart.
//!
//! The settings are the user's. A workspace can lend the window other display options, and those
//! are never written here; only what the user then changes is.

use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{ExportChoices, LastWorkspace, Memo, WindowLayout, Workers};
use crate::output::{Output, StopSignal, WriteError};
use crate::render::DisplayOptions;
use crate::workspace::store::{FileKind, ReadTomlError};
use crate::{files, limits};

const SETTINGS_FILE: FileKind = FileKind {
    version_key: "wxlens_settings",
    version: 2,
};
const FILE_NAME: &str = "settings.toml";
/// A workspace that was never saved is kept under this name, beside the settings.
const UNSAVED_WORKSPACE_NAME: &str = "last-workspace.toml";
const MOST_RECENT: usize = 10;

/// The contents of `settings.toml`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub side_panel: bool,
    /// The newest first.
    pub recent: Vec<PathBuf>,
    #[serde(rename = "look")]
    pub options: DisplayOptions,
    pub window: WindowLayout,
    pub export: ExportChoices,
    pub last_workspace: Option<LastWorkspace>,
}

impl Settings {
    /// For use before there is a window. [`SettingsStore::load`] deals with a file that is damaged.
    pub fn read_or_default(folder: Option<&Path>) -> Self {
        let read = folder.and_then(|folder| read_settings(&folder.join(FILE_NAME)).ok());
        read.unwrap_or_default()
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            side_panel: true,
            recent: Vec::new(),
            options: DisplayOptions::default(),
            window: WindowLayout::default(),
            export: ExportChoices::default(),
            last_workspace: None,
        }
    }
}

/// Why a settings file cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum ReadSettingsError {
    #[error(transparent)]
    Unreadable(#[from] io::Error),
    #[error(transparent)]
    Toml(#[from] ReadTomlError),
}

/// A settings file that could not be used, and what was done with it.
#[derive(Debug, thiserror::Error)]
pub enum LoadSettingsError {
    #[error("{}: {source}. It was set aside as {}", path.display(), files::name_of(new_path))]
    SetAside {
        path: PathBuf,
        new_path: PathBuf,
        source: ReadSettingsError,
    },
    #[error("{}: {source}. It is left as it is, and settings are not saved", path.display())]
    LeftInPlace {
        path: PathBuf,
        source: ReadSettingsError,
    },
}

/// The settings, and the means to save them whenever they change.
#[derive(Default)]
pub struct SettingsStore {
    pub values: Settings,
    /// None where nothing may be written.
    path: Option<PathBuf>,
    as_loaded: Settings,
    saving: Memo<Settings, Result<(), WriteError>>,
    stop_saving: StopSignal,
    /// Whether the newest save has been looked at, so that its failure is told once.
    is_save_checked: bool,
    /// The window's display options when they were last seen.
    window_options: DisplayOptions,
}

impl SettingsStore {
    /// Reads the settings in a folder. On an error the defaults stand, and the file is not lost.
    pub fn load(&mut self, folder: &Path) -> Result<(), LoadSettingsError> {
        let path = folder.join(FILE_NAME);
        if !path.exists() {
            self.path = Some(path);
            return Ok(());
        }
        let source = match read_settings(&path) {
            Ok(values) => {
                self.window_options = values.options.clone();
                self.as_loaded = values.clone();
                self.values = values;
                self.path = Some(path);
                return Ok(());
            }
            Err(source) => source,
        };
        // A newer wxlens will want its file where it left it.
        let is_newer = matches!(source, ReadSettingsError::Toml(ReadTomlError::Newer { .. }));
        if !is_newer && let Some(new_path) = set_aside(&path) {
            self.path = Some(path.clone());
            return Err(LoadSettingsError::SetAside {
                path,
                new_path,
                source,
            });
        }
        Err(LoadSettingsError::LeftInPlace { path, source })
    }

    pub fn add_recent(&mut self, path: &Path) {
        // TOML cannot hold a path that is not UTF-8.
        if path.to_str().is_some() {
            self.values.recent.retain(|other| other != path);
            self.values.recent.insert(0, path.to_owned());
            self.values.recent.truncate(MOST_RECENT);
        }
    }

    /// For a workspace that has been opened from a file of the user's, or saved to one.
    pub fn add_recent_workspace(&mut self, path: &Path) {
        self.add_recent(path);
        self.set_last_workspace(path, files::name_of(path));
    }

    pub fn set_last_workspace(&mut self, path: &Path, description: String) {
        if path.to_str().is_some() {
            let path = path.to_owned();
            self.values.last_workspace = Some(LastWorkspace { path, description });
        }
    }

    /// Where a workspace that was never saved is kept. None where nothing may be written.
    pub fn unsaved_workspace_path(&self) -> Option<PathBuf> {
        Some(files::absolute(
            &self.path.as_ref()?.with_file_name(UNSAVED_WORKSPACE_NAME),
        ))
    }

    /// Takes note of options that came with a workspace, so that they do not count as a choice.
    pub fn ignore_options(&mut self, options: &DisplayOptions) {
        self.window_options.clone_from(options);
    }

    /// Keeps the options that the user has changed since the last call, and no others.
    pub fn adopt_changed_options(&mut self, now: &DisplayOptions) {
        fn adopt<T: Clone + PartialEq>(setting: &mut T, before: &T, now: &T) {
            if before != now {
                setting.clone_from(now);
            }
        }
        let before = std::mem::replace(&mut self.window_options, now.clone());
        let saved = &mut self.values.options;
        adopt(&mut saved.theme, &before.theme, &now.theme);
        adopt(&mut saved.local_time, &before.local_time, &now.local_time);
        adopt(
            &mut saved.colour_blind_safe,
            &before.colour_blind_safe,
            &now.colour_blind_safe,
        );
        adopt(
            &mut saved.show_everything,
            &before.show_everything,
            &now.show_everything,
        );
        adopt(
            &mut saved.local_names,
            &before.local_names,
            &now.local_names,
        );
        adopt(
            &mut saved.units.temperature,
            &before.units.temperature,
            &now.units.temperature,
        );
        adopt(
            &mut saved.units.speed,
            &before.units.speed,
            &now.units.speed,
        );
        adopt(
            &mut saved.units.depth,
            &before.units.depth,
            &now.units.depth,
        );
        adopt(
            &mut saved.units.distance,
            &before.units.distance,
            &now.units.distance,
        );
        adopt(
            &mut saved.units.height,
            &before.units.height,
            &now.units.height,
        );
        for newly_shown in before.hidden_map_parts.difference(&now.hidden_map_parts) {
            saved.hidden_map_parts.remove(newly_shown);
        }
        saved
            .hidden_map_parts
            .extend(now.hidden_map_parts.difference(&before.hidden_map_parts));
    }

    /// Has a worker save any change. Gives the error of a save that has just failed.
    pub fn save_changes(&mut self, workers: &Workers) -> Option<&WriteError> {
        let has_ever_changed = self.values != self.as_loaded
            || self.saving.is_running()
            || self.saving.key().is_some();
        if !has_ever_changed {
            return None;
        }
        let output = Output {
            stop: self.stop_saving.clone(),
            ..Output::replacing(self.path.as_ref()?)
        };
        let result = self
            .saving
            .get(workers, self.values.clone(), move |values| {
                SETTINGS_FILE.write(&values, &output)
            });
        let was_checked = std::mem::replace(&mut self.is_save_checked, result.is_some());
        if was_checked {
            None
        } else {
            result?.as_ref().err()
        }
    }

    /// Saves a change that no worker has saved, on this thread, as the window closes.
    pub fn finish(&self) {
        self.stop_saving.stop();
        let on_disk = self.saving.key().unwrap_or(&self.as_loaded);
        let is_saved = !self.saving.is_running() && *on_disk == self.values;
        if !is_saved
            && let Some(path) = &self.path
            && let Err(error) = SETTINGS_FILE.write(&self.values, &Output::replacing(path))
        {
            log::warn!("{error}");
        }
    }
}

fn read_settings(path: &Path) -> Result<Settings, ReadSettingsError> {
    let bytes = files::read(path, limits::TEXT_FILE_BYTES)?;
    Ok(SETTINGS_FILE.parse(&bytes)?)
}

/// Renames a damaged file to the first free name, and gives that.
fn set_aside(path: &Path) -> Option<PathBuf> {
    let mut names = (1..).map(|number| path.with_extension(format!("damaged-{number}.toml")));
    let new_path = names.find(|name| !name.exists())?;
    std::fs::rename(path, &new_path).ok()?;
    Some(new_path)
}
