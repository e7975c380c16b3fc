//! Removing, ordering and holding the layers of the selected pane.

use super::{Editor, Vertical};
use crate::workspace::{Catalog, Layer, LayerId};

impl Editor {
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

    pub(super) fn place_layer(&mut self, id: LayerId, in_place_of: LayerId) {
        let layers = &mut self.pane_mut().layers;
        let index_of = |wanted: LayerId| layers.iter().position(|layer| layer.id == wanted);
        if let (Some(from), Some(to)) = (index_of(id), index_of(in_place_of)) {
            let layer = layers.remove(from);
            layers.insert(to, layer);
            self.selection.layer = Some(id);
        }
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
