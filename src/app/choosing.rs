//! Asking for files: what they are for, and the system's dialog. Where there is none, `chooser.rs` stands in.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::App;
use super::chooser::Chooser;
use super::saving::{Contents, Permission};
use crate::files;
use crate::panics::contained;

/// No person cancels a dialog this fast, so there was no dialog.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);

/// What files are being chosen for.
#[derive(Clone)]
pub enum Purpose {
    Open,
    OpenFolder,
    ImportPalette,
    Save(Contents),
}

impl Purpose {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open files",
            Self::OpenFolder => "Open a folder",
            Self::ImportPalette => "Import a palette",
            Self::Save(contents) => contents.title(),
        }
    }

    pub fn usual_name(&self) -> String {
        match self {
            Self::Save(contents) => contents.usual_name(),
            _ => String::new(),
        }
    }
}

/// How a system dialog ended.
pub enum Answer {
    Chosen(Vec<PathBuf>),
    Cancelled,
    NoDialog,
}

/// Shows a dialog that starts in a folder, and blocks until it closes.
pub type SystemDialog = Arc<dyn Fn(&Purpose, &Path) -> Answer + Send + Sync>;

pub fn ask_system(purpose: &Purpose, folder: &Path) -> Answer {
    let started = Instant::now();
    let dialog = rfd::FileDialog::new()
        .set_title(purpose.title())
        .set_directory(folder);
    let chosen = match purpose {
        Purpose::Open => dialog.pick_files(),
        Purpose::OpenFolder => dialog.pick_folders(),
        Purpose::ImportPalette => dialog.pick_file().map(|path| vec![path]),
        Purpose::Save(contents) => dialog
            .set_file_name(contents.usual_name())
            .save_file()
            .map(|path| vec![path]),
    };
    match chosen {
        Some(paths) => Answer::Chosen(paths),
        None if started.elapsed() < QUICKEST_CANCEL => Answer::NoDialog,
        None => Answer::Cancelled,
    }
}

impl App {
    pub(super) fn is_choosing(&self) -> bool {
        self.awaits_system_dialog || self.chooser.is_some() || self.writes.to_confirm.is_some()
    }

    /// Does nothing while a file is already being chosen.
    pub(super) fn choose(&mut self, purpose: Purpose) {
        if self.is_choosing() {
            return;
        }
        self.awaits_system_dialog = true;
        let recent = self
            .settings
            .values
            .recent
            .first()
            .map(|path| files::folder_of(path).to_owned());
        let own_palettes = match purpose {
            Purpose::Save(Contents::Palette(_)) => {
                self.library.palettes.folder().map(Path::to_owned)
            }
            _ => None,
        };
        let system_dialog = self.system_dialog.clone();
        self.workers.spawn(move |workers| {
            let own_palettes =
                own_palettes.filter(|folder| std::fs::create_dir_all(folder).is_ok());
            let folder = own_palettes.or(recent).filter(|folder| folder.is_dir());
            let folder = folder.unwrap_or_else(|| files::absolute(".".as_ref()));
            let answer = system_dialog.and_then(|ask| contained(|| ask(&purpose, &folder)).ok());
            workers.send(move |app| {
                app.take_answer(answer.unwrap_or(Answer::NoDialog), purpose, folder)
            });
        });
    }

    fn take_answer(&mut self, answer: Answer, purpose: Purpose, folder: PathBuf) {
        self.awaits_system_dialog = false;
        match (answer, purpose) {
            (Answer::Cancelled, _) => {}
            (Answer::NoDialog, purpose) => {
                self.system_dialog = None;
                self.chooser = Some(Chooser::new(purpose, folder));
            }
            (Answer::Chosen(paths), Purpose::Save(contents)) => {
                let Some(answered) = paths.first() else {
                    return;
                };
                let path = contents.with_extension(answered);
                // The dialog has asked about the name that it was given, and about no other.
                let permission = if path == *answered {
                    Permission::Replace
                } else {
                    Permission::Ask
                };
                self.write(contents, path, permission);
            }
            (Answer::Chosen(paths), purpose) => self.open_chosen(&purpose, paths),
        }
    }

    pub(super) fn open_chosen(&mut self, purpose: &Purpose, paths: Vec<PathBuf>) {
        match (purpose, paths.first()) {
            (Purpose::ImportPalette, Some(path)) => self.import_palette(files::absolute(path)),
            _ => self.open(paths),
        }
    }
}
