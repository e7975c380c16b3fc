//! Every palette that the selected layer could use.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use eframe::egui::{ScrollArea, Ui};

use crate::app::services::{Memo, Purpose};
use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets;
use crate::files;
use crate::palette::{BUILT_IN, Palette, PaletteError, Suitability};
use crate::workspace::{Action, PaletteStore, is_palette_path};

/// One row of the gallery.
struct Offered {
    /// As a layer's style names it.
    name: String,
    palette: Result<Arc<Palette>, PaletteError>,
}

/// What the rows depend on.
#[derive(Clone, PartialEq)]
struct OfferKey {
    palette_revision: usize,
    /// The files that layers use.
    paths_in_use: Vec<String>,
}

/// Those in use, then the user's own, then the built-in ones.
fn offer(paths_in_use: Vec<String>, store: &PaletteStore) -> Vec<Offered> {
    let mut names = paths_in_use.clone();
    for (name, path) in store.user_palettes().iter() {
        if !paths_in_use.iter().any(|used| path == Path::new(used)) {
            names.push(name.clone());
        }
    }
    names.extend(BUILT_IN.map(|(name, _)| name.to_owned()));
    let mut seen = HashSet::new();
    names.retain(|name| seen.insert(name.clone()));
    names
        .into_iter()
        .map(|name| Offered {
            palette: store.get(&name),
            name,
        })
        .collect()
}

/// What the user asked of the gallery, beyond its actions.
pub struct GalleryResponse {
    pub wants_editor: bool,
}

/// The gallery's rows, which a worker reads.
#[derive(Default)]
pub struct Gallery {
    offered: Memo<OfferKey, Vec<Offered>>,
}

impl Gallery {
    pub fn show(
        &mut self,
        state: &SharedState,
        actions: &mut Actions,
        ui: &mut Ui,
    ) -> GalleryResponse {
        let present = state
            .editor
            .layer()
            .and_then(|layer| layer.style.palette.as_ref());
        let drawn = state.selected_drawn_layer();
        let legend = drawn.and_then(|drawn| drawn.layer.legend_colouring(state.options()));
        let has_colours = legend.is_some();
        let mut wants_editor = false;
        ui.add_enabled_ui(has_colours, |ui| {
            ui.horizontal(|ui| {
                if ui
                    .selectable_label(present.is_none(), "Usual for the quantity")
                    .clicked()
                {
                    use_palette(None, state, actions);
                }
                if ui.button("Import…").clicked() {
                    actions.push(AppAction::ChooseFiles(Purpose::ImportPalette));
                }
                wants_editor = ui.button("Edit").clicked();
            });
        });

        self.refresh(state);
        let suitability = |offered: &Offered| match (&offered.palette, &legend) {
            (Ok(palette), Some(legend)) => palette.suitability(legend.quantity, legend.unit),
            _ => Suitability::Other,
        };
        let mut rows: Vec<&Offered> = self.offered.latest().into_iter().flatten().collect();
        rows.sort_by_cached_key(|offered| suitability(offered));
        let fitting_count =
            rows.partition_point(|offered| suitability(offered) != Suitability::Other);
        ScrollArea::vertical().show(ui, |ui| {
            for (index, offered) in rows.into_iter().enumerate() {
                if index == 0 && fitting_count > 0 {
                    ui.weak("Made for these values");
                } else if index == fitting_count && fitting_count > 0 {
                    ui.weak("Others");
                }
                let is_clicked = ui
                    .horizontal(|ui| row(offered, present == Some(&offered.name), ui))
                    .inner;
                if is_clicked && has_colours {
                    use_palette(Some(offered.name.clone()), state, actions);
                }
            }
        });
        GalleryResponse { wants_editor }
    }

    fn refresh(&mut self, state: &SharedState) {
        let names = state
            .workspace()
            .all_layers()
            .filter_map(|layer| layer.style.palette.clone());
        let key = OfferKey {
            palette_revision: state.palette_revision,
            paths_in_use: names.filter(|name| is_palette_path(name)).collect(),
        };
        let resources = Arc::clone(&state.resources);
        self.offered.get(&state.workers, key, move |key| {
            offer(key.paths_in_use, &resources.palettes)
        });
    }
}

/// Gives true on a click.
fn row(offered: &Offered, is_present: bool, ui: &mut Ui) -> bool {
    let label = files::name_of(offered.name.as_ref());
    match &offered.palette {
        Ok(palette) => {
            let strip = widgets::palette_strip(ui, palette);
            let name = ui.selectable_label(is_present, label);
            strip.clicked() || name.clicked()
        }
        Err(error) => {
            ui.colored_label(
                ui.visuals().warn_fg_color,
                format!("{label} cannot be used"),
            )
            .on_hover_text(error.to_string());
            false
        }
    }
}

/// None is the usual palette for the quantity.
fn use_palette(name: Option<String>, state: &SharedState, actions: &mut Actions) {
    if let Some(layer) = state.editor.layer() {
        actions.push(Action::SetPalette {
            layer: layer.id,
            name,
        });
    }
}
