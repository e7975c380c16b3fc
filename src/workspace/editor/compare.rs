//! Swiping, blinking and subtracting the top two layers.
//!
//! A swipe and a blink are only ways to draw a pane. A difference is a layer, which takes the two
//! layers as its inputs and gives them back when it is switched off.

use super::Editor;
use crate::derive::DIFFERENCE;
use crate::workspace::{
    Catalog, Compare, Layer, LayerId, LayerSource, Pane, PaneId, Stacking, Workspace,
};

impl Editor {
    pub(super) fn set_comparison(&mut self, compare: Compare, catalog: &Catalog) {
        if compare == self.pane().shown_comparison() {
            return;
        }
        match compare {
            Compare::Difference => {
                self.pane_mut().compare = Compare::Difference;
                self.make_difference(catalog);
            }
            Compare::Off => {
                // Switching off a swipe or a blink leaves a difference that took part in it.
                if self.pane().compare == Compare::Off {
                    self.take_difference_apart();
                }
                self.pane_mut().compare = Compare::Off;
            }
            Compare::Swipe | Compare::Blink => {
                // With another image beside it, the difference is itself one of the two compared.
                let is_image = |layer: &&Layer| layer.stacking(catalog) == Some(Stacking::Image);
                if self.pane().visible_layers().filter(is_image).count() < 2 {
                    self.take_difference_apart();
                }
                self.pane_mut().compare = compare;
            }
        }
    }

    pub(super) fn set_swipe(&mut self, pane: PaneId, share: f64) {
        if let Some(pane) = self.workspace.pane_mut(pane) {
            pane.swipe = share;
        }
    }

    /// Makes the difference that the selected pane is waiting for, if it now can, and selects it.
    pub(super) fn make_difference(&mut self, catalog: &Catalog) {
        if let Some(made) = self.workspace.make_difference(self.selection.pane, catalog) {
            self.selection.layer = Some(made);
        }
    }

    /// Takes apart the selected difference, or else the top one.
    fn take_difference_apart(&mut self) {
        let selected = self.layer().map(|layer| layer.id);
        let differences = || {
            self.pane()
                .layers
                .iter()
                .filter(|layer| layer.recipe() == Some(DIFFERENCE))
        };
        let with_selection =
            differences().find(|layer| selected.is_some_and(|id| layer.contains(id)));
        if let Some(id) = with_selection
            .or(differences().next_back())
            .map(|layer| layer.id)
        {
            self.pane_mut().take_apart(id);
        }
    }
}

impl Workspace {
    /// Turns every difference that a pane is waiting for into a layer, where there are two fields.
    ///
    /// A workspace of version 1 holds its differences in that form.
    pub fn make_differences(&mut self, catalog: &Catalog) {
        let ids: Vec<PaneId> = self.panes.iter().map(|pane| pane.id).collect();
        for id in ids {
            self.make_difference(id, catalog);
        }
    }

    fn make_difference(&mut self, pane_id: PaneId, catalog: &Catalog) -> Option<LayerId> {
        let pane = self.pane(pane_id)?;
        if pane.compare != Compare::Difference {
            return None;
        }
        let [lower_index, upper_index] = self.layers_to_subtract(pane, catalog)?;

        let pane = self.pane_mut(pane_id)?;
        let upper = pane.layers.remove(upper_index);
        let lower = pane.layers.remove(lower_index);
        let solo = upper.solo;
        let difference = Layer {
            solo,
            ..Layer::new(LayerSource::Derived {
                recipe: DIFFERENCE,
                inputs: vec![upper, lower],
            })
        };
        let id = difference.id;
        pane.layers.insert(upper_index - 1, difference);
        pane.compare = Compare::Off;
        Some(id)
    }

    /// The indices of the top two visible layers that have a field, the lower one first.
    ///
    /// Layers that have one at the present time come before those that have one only at others.
    fn layers_to_subtract(&self, pane: &Pane, catalog: &Catalog) -> Option<[usize; 2]> {
        let time = self.time(pane, catalog);
        let has_field_now = |layer: &&Layer| match self.match_frame(layer, time, catalog) {
            Some(frame) => !frame.is_withheld && frame.entry.shows_field(&layer.style),
            None => layer.recipe().is_some(),
        };
        let ever_has_field = |layer: &&Layer| match layer.series() {
            Some(key) => catalog
                .frames(key)
                .iter()
                .any(|entry| entry.shows_field(&layer.style)),
            None => true,
        };
        let mut candidates: Vec<&Layer> = pane.visible_layers().filter(has_field_now).collect();
        if candidates.len() < 2 {
            candidates = pane.visible_layers().filter(ever_has_field).collect();
        }
        let [.., lower, upper] = candidates[..] else {
            return None;
        };
        Some([pane.layer_index(lower.id)?, pane.layer_index(upper.id)?])
    }
}

impl Pane {
    /// The place of a layer in the stack, from the bottom. None for an input.
    fn layer_index(&self, id: LayerId) -> Option<usize> {
        self.layers.iter().position(|layer| layer.id == id)
    }

    /// Replaces a derived layer by its inputs, with the first on top.
    pub(super) fn take_apart(&mut self, id: LayerId) {
        let Some(index) = self.layer_index(id) else {
            return;
        };
        let derived = &mut self.layers[index];
        let solo = derived.solo;
        let Some(mut inputs) = derived.inputs_mut().map(std::mem::take) else {
            return;
        };
        for input in &mut inputs {
            input.solo = solo;
        }
        self.layers.splice(index..=index, inputs.into_iter().rev());
    }
}
