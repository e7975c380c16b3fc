//! Giving the selected layer the palette in a file, once a worker has found that it can be used.

use std::path::PathBuf;
use std::sync::Arc;

use crate::app::services::{Mailbox, Workers};
use crate::app::state::SharedState;
use crate::palette::{Palette, PaletteError};
use crate::render::LayerStyle;
use crate::workspace::Action;

/// A palette's file that has been read.
struct ReadPalette {
    /// Its path, as a layer's style names it.
    name: String,
    result: Result<Arc<Palette>, PaletteError>,
}

/// Reads palettes that the user has opened or saved.
pub struct PaletteImporter {
    read: Mailbox<ReadPalette>,
}

impl PaletteImporter {
    pub fn new(workers: &Workers) -> Self {
        Self {
            read: Mailbox::new(workers.context()),
        }
    }

    pub fn import(&self, path: PathBuf, state: &SharedState) {
        let resources = Arc::clone(&state.resources);
        let sender = self.read.sender();
        state.workers.spawn(move || {
            // The file may have been read before, and have changed since.
            resources.palettes.forget();
            let name = path.to_string_lossy().into_owned();
            sender.send(ReadPalette {
                result: resources.palettes.get(&name),
                name,
            });
        });
    }

    pub fn take_results(&self, state: &mut SharedState) {
        while let Some(ReadPalette { name, result }) = self.read.take() {
            state.palette_revision += 1;
            state.select_coloured_layer();
            match (result, state.editor.layer()) {
                (Err(error), _) => state.messages.error(error),
                (Ok(_), None) => state.messages.error(format!(
                    "{name}: open a product first, for the palette to colour"
                )),
                (Ok(palette), Some(layer)) => {
                    let style = Box::new(LayerStyle {
                        palette: Some(name),
                        ..layer.style.clone()
                    });
                    state.edit(Action::SetStyle {
                        layer: layer.id,
                        style,
                    });
                    state
                        .messages
                        .info(format!("The layer now uses {}", palette.name));
                }
            }
        }
    }
}
