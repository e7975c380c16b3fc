//! What survives a restart.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::App;
use super::workers::Memo;
use crate::render::Look;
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
    pub look: Look,
}

impl Default for Settings {
    fn default() -> Self {
        Self { side_panel: true, recent: Vec::new(), look: Look::default() }
    }
}

#[derive(Default)]
pub(super) struct Keeper {
    pub values: Settings,
    /// None where nothing may be written.
    path: Option<PathBuf>,
    on_disk: Settings,
    saving: Memo<Settings, ()>,
}

impl Keeper {
    /// Also gives what the user must be told.
    pub fn load(folder: Option<&Path>) -> (Self, Option<String>) {
        let path = folder.map(|folder| folder.join("settings.toml"));
        let Some(existing) = path.clone().filter(|path| path.exists()) else {
            return (Self { path, ..Self::default() }, None);
        };
        let bytes =
            files::read(&existing, limits::TEXT_FILE_BYTES).map_err(|error| Unusable::Damaged(error.to_string()));
        let why = match bytes.and_then(|bytes| store::from_toml::<Settings>(&bytes, VERSION_KEY)) {
            Ok(values) => return (Self { on_disk: values.clone(), values, path, ..Self::default() }, None),
            Err(why) => why,
        };
        let aside =
            (1..).map(|number| existing.with_extension(format!("damaged-{number}.toml"))).find(|aside| !aside.exists());
        // A newer wxlens will want its file where it left it.
        match aside.filter(|aside| matches!(why, Unusable::Damaged(_)) && std::fs::rename(&existing, aside).is_ok()) {
            Some(aside) => (
                Self { path, ..Self::default() },
                Some(format!("{}: {why}. It was set aside as {}", existing.display(), files::name_of(&aside))),
            ),
            None => (
                Self::default(),
                Some(format!("{}: {why}. It is left as it is, and settings are not saved", existing.display())),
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

    /// Saves a change that no worker has yet. The window has gone, so a failure cannot be shown.
    pub fn finish(&self) {
        if let Some(path) = self.path.as_ref().filter(|_| self.saving.key().unwrap_or(&self.on_disk) != &self.values) {
            store::write_toml(&self.values, VERSION_KEY, path).ok();
        }
    }
}

impl App {
    pub(super) fn keep_settings(&mut self) {
        let (keeper, workers) = (&mut self.settings, self.workers.clone());
        keeper.values.look.clone_from(&self.workspace.look);
        let is_touched = keeper.values != keeper.on_disk || keeper.saving.is_running() || keeper.saving.key().is_some();
        if let Some(path) = keeper.path.clone().filter(|_| is_touched) {
            keeper.saving.get(&self.workers, keeper.values.clone(), move |values| {
                if let Err(why) = store::write_toml(&values, VERSION_KEY, &path) {
                    workers.send(|app| app.report(Err(why)));
                }
            });
        }
    }
}
