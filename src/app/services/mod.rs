//! The parts of the window that have no interface: work on other threads, and small records.
//!
//! A service is started by a method, and gives its results back as plain values, through a
//! [`Mailbox`] or a [`Memo`]. None of them can reach the panels or the shared state.

mod contents;
mod document;
mod file_dialog;
mod loader;
mod memo;
mod messages;
mod opened_paths;
mod pane_pictures;
mod playback;
mod remembered;
mod settings;
mod watcher;
mod workers;
mod writer;

pub use contents::{Contents, PictureRequest, Purpose, file_stem};
pub use document::{Document, WorkspaceFile};
pub use file_dialog::{Answer, FileDialog, Reply, StartFolders};
pub use loader::{LoadEvent, LoadReason, LoadStep, Loader, ScannedBatch};
pub use memo::{Memo, Same};
pub use messages::{Messages, Notice, NoticeKind};
pub use opened_paths::Opening;
pub use pane_pictures::{PanePicture, PanePictures, PlacedPane};
pub use playback::Playback;
pub use remembered::{ExportChoices, LastWorkspace, Tab, WindowLayout};
pub use settings::{Settings, SettingsStore};
pub use workers::{Mailbox, Workers};
pub use writer::{
    Payload, Permission, PictureSnapshot, SaveError, WriteOutcome, WriteRequest, Writer, Written,
};
