//! Jobs that take several steps, and may wait on a worker or on the user between them.
//!
//! Unlike a panel, a flow may change the shared state. Like one, it reaches others only by actions.

mod leaving;
mod opening;
mod palette_import;
mod saving;

pub use leaving::{Leaving, UnfinishedWork};
pub use opening::Opener;
pub use palette_import::PaletteImporter;
pub use saving::Saving;
