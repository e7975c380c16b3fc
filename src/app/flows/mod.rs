//! Jobs that take several steps, and may wait on a worker or on the user between them.
//!
//! Unlike a panel, a flow may change the shared state. Like one, it reaches others only by actions.

mod clipboard;
mod files;
mod last_workspace;
mod leaving;
mod opening;
mod palette_import;

pub use clipboard::Clipboard;
pub use files::FileFlow;
pub use last_workspace::keep_unsaved_workspace;
pub use leaving::{Leaving, UnfinishedWork};
pub use opening::Opener;
pub use palette_import::PaletteImporter;
