//! Adding, removing, ordering and holding the layers of the selected pane.

use super::{Editor, Refusal, Vertical};
use crate::limits;
use crate::workspace::{Camera, Catalog, Entry, Layer, LayerId, SeriesKey, Stacking};

impl Editor {
    /// An image replaces the pane's images, and lines its lines. Other layers stay if they are of
    /// the same place.
    pub(super) fn show(&mut self, series: &SeriesKey, catalog: &Catalog) -> Result<(), Refusal> {
        let Some(entry) = catalog.frames(series).first() else {
            return Ok(());
        };
        let was_near = self
            .pane()
            .lead_entry(catalog)
            .is_none_or(|lead| lead.overlaps(entry));
        // An input that is asked for comes out of its derived layer, with its style.
        let layer = self
            .pane()
            .all_layers()
            .find(|layer| layer.series() == Some(series));
        if let Some(id) = layer.map(|layer| layer.id) {
            self.pane_mut().take_apart_layers_using(id);
        }
        self.pane_mut()
            .layers
            .retain(|layer| stays_with(layer, series, entry, catalog));
        self.add_layer_and_follow(series, catalog)?;
        if !was_near && catalog.stacking(series) != Some(Stacking::Page) {
            self.fit_series(series.clone());
        }
        Ok(())
    }

    pub(super) fn overlay(&mut self, series: &SeriesKey, catalog: &Catalog) -> Result<(), Refusal> {
        self.add_layer_and_follow(series, catalog)?;
        self.workspace.go_to_common_time(catalog);
        Ok(())
    }

    /// Adds a layer, and takes the view to it if it lies elsewhere.
    pub(super) fn add_layer_and_follow(
        &mut self,
        series: &SeriesKey,
        catalog: &Catalog,
    ) -> Result<(), Refusal> {
        let is_elsewhere = match (
            self.pane().lead_entry(catalog),
            catalog.frames(series).first(),
        ) {
            (Some(lead), Some(entry)) => entry.footprint.is_some() && !lead.overlaps(entry),
            _ => false,
        };
        self.add_layer(series, catalog)?;
        if is_elsewhere && catalog.stacking(series) != Some(Stacking::Page) {
            self.fit_series(series.clone());
        }
        Ok(())
    }

    /// Makes sure that the pane draws a series, and selects its layer.
    pub(super) fn add_layer(
        &mut self,
        series: &SeriesKey,
        catalog: &Catalog,
    ) -> Result<(), Refusal> {
        if catalog.frames(series).is_empty() {
            return Ok(());
        }
        let pane = self.pane_mut();
        if pane.all_series().count() >= limits::LAYERS {
            return Err(Refusal::TooManyLayers);
        }
        let present = pane
            .layers
            .iter()
            .find(|layer| layer.series() == Some(series) && layer.held_at.is_none());
        let id = match present {
            Some(layer) => layer.id,
            None => pane.add_series(series, catalog),
        };
        // Neither a solo layer nor a page may hide what has just been asked for.
        for layer in &mut pane.layers {
            layer.solo = false;
            if layer.id == id {
                layer.visible = true;
            } else if layer.stacking(catalog) == Some(Stacking::Page) {
                layer.visible = false;
            }
        }
        if catalog.stacking(series) == Some(Stacking::Page) {
            pane.camera = Camera::default();
        }
        self.selection.layer = Some(id);
        self.make_and_select_pending_difference(catalog);
        Ok(())
    }

    /// Passes from a layer that has only lines to the top visible one that a palette can colour.
    pub(super) fn select_coloured_layer(&mut self, catalog: &Catalog) {
        let pane = self.pane();
        let has_colours = |layer: &&Layer| match self.workspace.present_frame(layer, pane, catalog)
        {
            Some(entry) => {
                entry.shows_field(&layer.style) || entry.has_dots || layer.style.colour_by.is_some()
            }
            None => layer.recipe().is_some(),
        };
        let coloured: Vec<LayerId> = pane
            .visible_layers()
            .filter(has_colours)
            .map(|layer| layer.id)
            .collect();
        let is_selected_coloured = self
            .layer()
            .is_some_and(|layer| coloured.contains(&layer.id));
        if !is_selected_coloured && let Some(&top) = coloured.last() {
            self.selection.layer = Some(top);
        }
    }

    /// A recipe cannot do without an input, so removing one leaves the others as plain layers.
    pub(super) fn remove_layer(&mut self, catalog: &Catalog) {
        let Some(id) = self.layer().map(|layer| layer.id) else {
            return;
        };
        let pane = self.pane_mut();
        pane.take_apart_layers_using(id);
        pane.layers.retain(|layer| layer.id != id);
        self.selection.layer = None;
        self.make_and_select_pending_difference(catalog);
    }

    /// An input moves among the other inputs, which turns A minus B into B minus A.
    pub(super) fn move_layer(&mut self, direction: Vertical) {
        let Some(id) = self.layer().map(|layer| layer.id) else {
            return;
        };
        let pane = self.pane_mut();
        shift(&mut pane.layers, id, direction);
        pane.visit_layers_mut(|layer| {
            if let Some(inputs) = layer.inputs_mut() {
                // The first input is the uppermost.
                inputs.reverse();
                shift(inputs, id, direction);
                inputs.reverse();
            }
        });
        self.selection.layer = Some(id);
    }

    /// Holds the layer at its own present frame, whether or not it is drawn, or lets it go.
    pub(super) fn toggle_hold(&mut self, id: LayerId, catalog: &Catalog) {
        let workspace = &self.workspace;
        let Some((pane, layer)) = workspace
            .panes
            .iter()
            .find_map(|pane| Some((pane, pane.layer(id)?)))
        else {
            return;
        };
        let held_at = if layer.held_at.is_some() {
            None
        } else if layer.series().is_some() {
            workspace
                .present_frame(layer, pane, catalog)
                .and_then(|entry| entry.time)
        } else {
            // A derived layer hands this time on to its inputs, so each keeps the frame that it
            // has.
            workspace.time_followed_by(layer, pane, catalog)
        };
        self.edit_layer(id, catalog, |layer| layer.held_at = held_at);
    }
}

/// Whether a layer stays when `series`, whose first frame is `entry`, is shown in its pane.
fn stays_with(layer: &Layer, series: &SeriesKey, entry: &Entry, catalog: &Catalog) -> bool {
    // A layer whose file is missing is kept, so that saving the workspace does not lose it.
    if layer.series() == Some(series) || layer.is_missing(catalog) {
        return true;
    }
    let Some(first_frame) = layer
        .main_series()
        .and_then(|key| catalog.frames(key).first())
    else {
        return true;
    };
    let stacking = catalog.stacking(series);
    let stacks_otherwise = layer.stacking(catalog) != stacking;
    stacks_otherwise && (stacking == Some(Stacking::Page) || first_frame.overlaps(entry))
}

/// Swaps a layer with its neighbour, in a list that runs from the bottom up.
fn shift(layers: &mut [Layer], id: LayerId, direction: Vertical) {
    let Some(index) = layers.iter().position(|layer| layer.id == id) else {
        return;
    };
    match direction {
        Vertical::Up if index + 1 < layers.len() => layers.swap(index, index + 1),
        Vertical::Down if index > 0 => layers.swap(index, index - 1),
        Vertical::Up | Vertical::Down => {}
    }
}
