//! What drawing needs from the disk: products and palettes, each behind a cache.
//!
//! Any method here may read a file, so the window calls them only on workers.

mod lru;
mod palettes;
mod products;
mod spool;

use std::path::Path;

pub use palettes::{PaletteStore, is_palette_path};
pub use products::{ByteSource, DerivedInput, ProductCache, ProductKey};

/// The products and palettes, shared by all threads.
#[derive(Default)]
pub struct Resources {
    pub products: ProductCache,
    pub palettes: PaletteStore,
}

impl Resources {
    /// With the user's own palettes, which are in the folder `palettes` inside `settings_folder`.
    pub fn new(settings_folder: Option<&Path>) -> Self {
        Self {
            products: ProductCache::default(),
            palettes: PaletteStore::new(settings_folder),
        }
    }
}
