//! What survives a restart.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::App;
use super::workers::Memo;
use crate::output::{Output, StopSignal};
use crate::render::DisplayOptions;
use crate::workspace::store::{self, Unusable};
use crate::{files, limits};

const VERSION_KEY: &str = "wxlens_settings";
const MOST_RECENT: usize = 10;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub side_panel: bool,
    /// The newest first.
    pub recent: Vec<PathBuf>,
    pub look: DisplayOptions,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            side_panel: true,
            recent: Vec::new(),
            look: DisplayOptions::default(),
        }
    }
}

#[derive(Default)]
pub(super) struct SettingsStore {
    pub values: Settings,
    /// None where nothing may be written.
    path: Option<PathBuf>,
    on_disk: Settings,
    saving: Memo<Settings, ()>,
    stop_saving: StopSignal,
    /// The window's look when it was last seen. A workspace can make it differ from the user's own.
    look_in_window: DisplayOptions,
}

impl SettingsStore {
    /// Also gives what the user must be told.
    pub fn load(folder: Option<&Path>) -> (Self, Option<String>) {
        let path = folder.map(|folder| folder.join("settings.toml"));
        let Some(existing) = path.clone().filter(|path| path.exists()) else {
            return (
                Self {
                    path,
                    ..Self::default()
                },
                None,
            );
        };
        let bytes = files::read(&existing, limits::TEXT_FILE_BYTES)
            .map_err(|error| Unusable::Damaged(error.to_string()));
        let why = match bytes.and_then(|bytes| store::from_toml::<Settings>(&bytes, VERSION_KEY)) {
            Ok(values) => {
                let look_in_window = values.look.clone();
                return (
                    Self {
                        on_disk: values.clone(),
                        values,
                        path,
                        look_in_window,
                        ..Self::default()
                    },
                    None,
                );
            }
            Err(why) => why,
        };
        let aside = (1..)
            .map(|number| existing.with_extension(format!("damaged-{number}.toml")))
            .find(|aside| !aside.exists());
        // A newer wxlens will want its file where it left it.
        match aside.filter(|aside| {
            matches!(why, Unusable::Damaged(_)) && std::fs::rename(&existing, aside).is_ok()
        }) {
            Some(aside) => (
                Self {
                    path,
                    ..Self::default()
                },
                Some(format!(
                    "{}: {why}. It was set aside as {}",
                    existing.display(),
                    files::name_of(&aside)
                )),
            ),
            None => (
                Self::default(),
                Some(format!(
                    "{}: {why}. It is left as it is, and settings are not saved",
                    existing.display()
                )),
            ),
        }
    }

    pub fn remember(&mut self, path: &Path) {
        // TOML cannot hold any other path.
        if path.to_str().is_some() {
            self.values.recent.retain(|other| other != path);
            self.values.recent.insert(0, path.to_owned());
            self.values.recent.truncate(MOST_RECENT);
        }
    }

    /// Takes note of a look that came with a workspace, so that it is not taken for the user's choice.
    pub fn pass_over(&mut self, look: &DisplayOptions) {
        self.look_in_window.clone_from(look);
    }

    /// Keeps the parts of the look that the user has just changed, and no others.
    fn follow(&mut self, now: &DisplayOptions) {
        fn carry<T: Clone + PartialEq>(own: &mut T, before: &T, now: &T) {
            if before != now {
                own.clone_from(now);
            }
        }
        let before = std::mem::replace(&mut self.look_in_window, now.clone());
        let own = &mut self.values.look;
        carry(&mut own.theme, &before.theme, &now.theme);
        carry(&mut own.local_time, &before.local_time, &now.local_time);
        carry(
            &mut own.colour_blind_safe,
            &before.colour_blind_safe,
            &now.colour_blind_safe,
        );
        carry(
            &mut own.show_everything,
            &before.show_everything,
            &now.show_everything,
        );
        carry(
            &mut own.units.temperature,
            &before.units.temperature,
            &now.units.temperature,
        );
        carry(&mut own.units.speed, &before.units.speed, &now.units.speed);
        carry(&mut own.units.depth, &before.units.depth, &now.units.depth);
        carry(
            &mut own.units.distance,
            &before.units.distance,
            &now.units.distance,
        );
        for shown in before.hidden_map_parts.difference(&now.hidden_map_parts) {
            own.hidden_map_parts.remove(shown);
        }
        own.hidden_map_parts
            .extend(now.hidden_map_parts.difference(&before.hidden_map_parts));
    }

    /// Saves a change that no worker has saved. The window has gone, so a failure cannot be shown.
    pub fn finish(&self) {
        self.stop_saving.stop();
        let is_saved =
            !self.saving.is_running() && self.saving.key().unwrap_or(&self.on_disk) == &self.values;
        if !is_saved && let Some(path) = &self.path {
            store::write_toml(&self.values, VERSION_KEY, &Output::replacing(path)).ok();
        }
    }
}

impl App {
    pub(super) fn keep_settings(&mut self) {
        let (keeper, workers) = (&mut self.settings, self.workers.clone());
        keeper.follow(&self.workspace.options);
        let is_touched = keeper.values != keeper.on_disk
            || keeper.saving.is_running()
            || keeper.saving.key().is_some();
        if let Some(path) = keeper.path.clone().filter(|_| is_touched) {
            let output = Output {
                stop: keeper.stop_saving.clone(),
                ..Output::replacing(&path)
            };
            keeper
                .saving
                .get(&self.workers, keeper.values.clone(), move |values| {
                    if let Err(why) = store::write_toml(&values, VERSION_KEY, &output) {
                        workers.send(|app| app.report(Err(why)));
                    }
                });
        }
    }
}
