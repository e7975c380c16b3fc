//! The system's file dialog, shown from a worker so that the window keeps drawing.
//!
//! Where the system has none, the answer says so, and `dialogs/chooser.rs` stands in.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Contents, Mailbox, Purpose, Workers};
use crate::files;
use crate::panics::contained;

/// No person cancels a dialog this fast, so there was no dialog.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);

/// How a system dialog ended.
#[derive(Debug, PartialEq)]
pub enum Answer {
    Chosen(Vec<PathBuf>),
    Cancelled,
    NoDialog,
}

impl Answer {
    /// The system gives nothing both for a cancel and for a dialog that it could not show.
    fn of(chosen: Option<Vec<PathBuf>>, shown_for: Duration) -> Self {
        match chosen {
            Some(paths) => Self::Chosen(paths),
            None if shown_for < QUICKEST_CANCEL => Self::NoDialog,
            None => Self::Cancelled,
        }
    }
}

/// An answer, with the question that it is to.
pub struct Reply {
    pub answer: Answer,
    pub purpose: Purpose,
    /// The folder that the dialog started in.
    pub folder: PathBuf,
}

/// Shows a dialog that starts in a folder, and blocks until it closes. Tests put their own here.
pub type SystemDialog = Arc<dyn Fn(&Purpose, &Path) -> Answer + Send + Sync>;

fn ask_system(purpose: &Purpose, folder: &Path) -> Answer {
    let started = Instant::now();
    let dialog = rfd::FileDialog::new()
        .set_title(purpose.title())
        .set_directory(folder);
    let chosen = match purpose {
        Purpose::Open => dialog.pick_files(),
        Purpose::OpenFolder => dialog.pick_folders(),
        Purpose::ImportPalette => dialog.pick_file().map(|path| vec![path]),
        Purpose::Save(_) => dialog
            .set_file_name(purpose.default_name())
            .save_file()
            .map(|path| vec![path]),
    };
    Answer::of(chosen, started.elapsed())
}

/// The folders in which a dialog may start.
pub struct StartFolders {
    /// The user's folder of palettes, where a palette is saved.
    pub palettes: Option<PathBuf>,
    /// Where the last export went.
    pub exports: Option<PathBuf>,
    /// The folder of the file that was opened last.
    pub recent: Option<PathBuf>,
}

impl StartFolders {
    fn choose_for(self, purpose: &Purpose) -> PathBuf {
        if matches!(purpose, Purpose::Save(Contents::Palette(_)))
            && let Some(folder) = self.palettes
            && std::fs::create_dir_all(&folder).is_ok()
        {
            return folder;
        }
        if matches!(purpose, Purpose::Save(contents) if contents.is_export())
            && let Some(folder) = self.exports.filter(|folder| folder.is_dir())
        {
            return folder;
        }
        match self.recent {
            Some(folder) if folder.is_dir() => folder,
            _ => files::absolute(Path::new(".")),
        }
    }
}

/// Asks the system for files, one question at a time.
pub struct FileDialog {
    /// None once the system has turned out to have no dialog.
    pub system: Option<SystemDialog>,
    replies: Mailbox<Reply>,
    is_open: bool,
}

impl FileDialog {
    pub fn new(workers: &Workers) -> Self {
        Self {
            system: Some(Arc::new(ask_system)),
            replies: Mailbox::new(workers.context()),
            is_open: false,
        }
    }

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn open(&mut self, purpose: Purpose, start_folders: StartFolders, workers: &Workers) {
        self.is_open = true;
        let system = self.system.clone();
        let sender = self.replies.sender();
        workers.spawn(move || {
            let folder = start_folders.choose_for(&purpose);
            let answer = match system {
                Some(ask) => contained(|| ask(&purpose, &folder)).unwrap_or(Answer::NoDialog),
                None => Answer::NoDialog,
            };
            sender.send(Reply {
                answer,
                purpose,
                folder,
            });
        });
    }

    pub fn take_reply(&mut self) -> Option<Reply> {
        let reply = self.replies.take()?;
        self.is_open = false;
        if reply.answer == Answer::NoDialog {
            log::debug!("the system has no file dialog, so the built-in chooser is used");
            self.system = None;
        }
        Some(reply)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_instant_cancel_means_that_there_was_no_dialog() {
        let instant = Duration::from_millis(3);
        let paths = vec![PathBuf::from("a")];
        assert_eq!(Answer::of(None, instant), Answer::NoDialog);
        assert_eq!(Answer::of(None, Duration::from_secs(2)), Answer::Cancelled);
        assert_eq!(
            Answer::of(Some(paths.clone()), instant),
            Answer::Chosen(paths)
        );
    }
}
