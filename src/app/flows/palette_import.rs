//! Giving a layer the palette in a file, once a worker has found that it can be used.

use std::path::PathBuf;
use std::sync::Arc;

use crate::app::services::{Mailbox, Workers};
use crate::app::state::SharedState;
use crate::palette::{Palette, PaletteError};
use crate::workspace::{Action, LayerId};

/// A palette's file that has been read.
struct ReadPalette {
    /// Its path, as a layer's style names it.
    name: String,
    /// The layer that was selected when the palette was asked for. None if the pane was empty.
    layer: Option<LayerId>,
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

    pub fn import(&self, path: PathBuf, state: &mut SharedState) {
        state.edit(Action::SelectColouredLayer);
        let layer = state.editor.layer().map(|layer| layer.id);
        let resources = Arc::clone(&state.resources);
        let sender = self.read.sender();
        state.workers.spawn(move || {
            // The file may have been read before, and have changed since.
            resources.palettes.forget();
            let name = path.to_string_lossy().into_owned();
            sender.send(ReadPalette {
                result: resources.palettes.get(&name),
                name,
                layer,
            });
        });
    }

    pub fn take_results(&self, state: &mut SharedState) {
        while let Some(ReadPalette {
            name,
            layer,
            result,
        }) = self.read.take()
        {
            state.palette_revision += 1;
            match (result, layer) {
                (Err(error), _) => state.messages.error(error),
                (Ok(_), None) => state.messages.error(format!(
                    "{name}: open a product first, for the palette to colour"
                )),
                (Ok(palette), Some(layer)) => {
                    state.edit(Action::SetPalette {
                        layer,
                        name: Some(name),
                    });
                    state
                        .messages
                        .info(format!("The layer now uses {}", palette.name));
                }
            }
        }
    }
}
