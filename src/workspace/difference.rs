//! Making two layers into a difference, and taking it apart again.
//!
//! A pane whose `compare` is [`Compare::Difference`] has a *pending* difference. That is how a
//! workspace of version 1 holds one, and what is left when the user asks for one too early. It
//! becomes a layer as soon as it is certain which two layers are meant.

use std::borrow::Cow;

use super::{Catalog, Compare, Layer, LayerId, LayerSource, Pane, PaneId, Workspace};
use crate::derive::DIFFERENCE;

/// The places in a pane's stack of the two layers to subtract.
#[derive(Clone, Copy)]
struct Operands {
    upper: usize,
    lower: usize,
}

impl Workspace {
    /// Makes each pending difference of the layers that are there, even if others are missing.
    ///
    /// This is for a workspace that is only drawn. A save would keep a pair that may be wrong.
    pub fn force_pending_differences(&mut self, catalog: &Catalog) {
        for id in self.panes_with_pending_difference() {
            self.make_difference(id, catalog);
        }
    }

    pub(super) fn make_pending_differences(&mut self, catalog: &Catalog) {
        for id in self.panes_with_pending_difference() {
            self.make_pending_difference(id, catalog);
        }
    }

    fn panes_with_pending_difference(&self) -> Vec<PaneId> {
        self.panes
            .iter()
            .filter(|pane| pane.compare == Compare::Difference)
            .map(|pane| pane.id)
            .collect()
    }

    /// Makes a pane's pending difference, and gives the new layer.
    ///
    /// It stays pending while a visible layer is missing, since that may be one of the two.
    pub(super) fn make_pending_difference(
        &mut self,
        id: PaneId,
        catalog: &Catalog,
    ) -> Option<LayerId> {
        let pane = self.pane_mut(id)?;
        if pane.compare != Compare::Difference {
            return None;
        }
        // A difference that was hidden has been shown, and no second one is wanted.
        if pane.visible_differences().next().is_some() {
            pane.compare = Compare::Off;
            return None;
        }
        if pane.visible_layers().any(|layer| layer.is_missing(catalog)) {
            return None;
        }
        self.make_difference(id, catalog)
    }

    /// Subtracts the top two visible fields of a pane, and gives the new layer.
    pub(super) fn make_difference(&mut self, id: PaneId, catalog: &Catalog) -> Option<LayerId> {
        let pane = self.pane(id)?;
        let operands = self.operands(pane, catalog)?;
        let driver_before = self.driver(pane, catalog).cloned();
        let difference = LayerId::unique();
        self.pane_mut(id)?.subtract(operands, difference, catalog);

        // The lower layer has passed any layers between the two, and one of those might now drive.
        if self.driver(self.pane(id)?, catalog) != driver_before.as_ref() {
            self.set_driver(id, driver_before);
        }
        Some(difference)
    }

    /// The pane as it is drawn, with any pending difference made of the layers that are there.
    pub(super) fn with_pending_difference<'a>(
        &self,
        pane: &'a Pane,
        catalog: &Catalog,
    ) -> Cow<'a, Pane> {
        let mut drawn = Cow::Borrowed(pane);
        if pane.compare == Compare::Difference
            && let Some(operands) = self.operands(pane, catalog)
        {
            // No layer of the workspace has this id, so no panel can edit one by mistake.
            drawn.to_mut().subtract(operands, LayerId::BLANK, catalog);
        }
        drawn
    }

    /// The top two visible series that have a field.
    ///
    /// Those that have one at the present time come before those that have one only at others.
    fn operands(&self, pane: &Pane, catalog: &Catalog) -> Option<Operands> {
        let time = self.time(pane, catalog);
        let has_field_now = |layer: &&Layer| {
            self.match_frame(layer, time, catalog)
                .is_some_and(|frame| !frame.is_withheld && frame.entry.shows_field(&layer.style))
        };
        let ever_has_field = |layer: &&Layer| {
            let mut frames = layer
                .series()
                .into_iter()
                .flat_map(|key| catalog.frames(key));
            frames.any(|entry| entry.shows_field(&layer.style))
        };
        let mut candidates: Vec<&Layer> = pane.visible_layers().filter(has_field_now).collect();
        if candidates.len() < 2 {
            candidates = pane.visible_layers().filter(ever_has_field).collect();
        }
        let [.., lower, upper] = candidates[..] else {
            return None;
        };
        Some(Operands {
            upper: pane.layer_index(upper.id)?,
            lower: pane.layer_index(lower.id)?,
        })
    }
}

impl Pane {
    /// The place of a layer in the stack, from the bottom. None for an input.
    fn layer_index(&self, id: LayerId) -> Option<usize> {
        self.layers.iter().position(|layer| layer.id == id)
    }

    /// The differences that are drawn, from the bottom up.
    pub(super) fn visible_differences(&self) -> impl DoubleEndedIterator<Item = &Layer> {
        self.visible_layers()
            .filter(|layer| layer.recipe() == Some(DIFFERENCE))
    }

    /// Puts the difference in the upper layer's place. The map stays fitted to the same product.
    fn subtract(&mut self, operands: Operands, id: LayerId, catalog: &Catalog) {
        let lead_before = self.lead_series(catalog).cloned();
        let upper = self.layers.remove(operands.upper);
        let lower = self.layers.remove(operands.lower);
        let layers_between = &self.layers[operands.lower..operands.upper - 1];
        let last_input_was_below = layers_between.first().map(|layer| layer.id);

        let solo = upper.solo;
        let source = LayerSource::Derived {
            recipe: DIFFERENCE,
            inputs: vec![upper, lower],
        };
        self.layers.insert(
            operands.upper - 1,
            Layer {
                id,
                solo,
                last_input_was_below,
                ..Layer::new(source)
            },
        );
        self.compare = Compare::Off;
        if self.lead_series(catalog) != lead_before.as_ref() {
            self.lead = lead_before;
        }
    }

    /// Replaces a derived layer by its inputs, with the first on top. They are hidden if it was.
    pub(super) fn take_apart(&mut self, id: LayerId) {
        let Some(index) = self.layer_index(id) else {
            return;
        };
        let Some(inputs) = self.layers[index].inputs_mut().map(std::mem::take) else {
            return;
        };
        let derived = self.layers.remove(index);
        let mut former_place = derived
            .last_input_was_below
            .and_then(|above| self.layer_index(above));
        for (top, mut input) in (index..).zip(inputs.into_iter().rev()) {
            input.solo = derived.solo;
            input.visible &= derived.visible;
            // The last input comes first here, and only it has a former place.
            let place = former_place.take().unwrap_or(top).min(top);
            self.layers.insert(place, input);
        }
    }

    /// Takes apart each derived layer that has this layer as an input, at any depth.
    pub(super) fn take_apart_layers_using(&mut self, id: LayerId) {
        while let Some(derived) = self
            .layers
            .iter()
            .find(|layer| layer.id != id && layer.contains(id))
        {
            self.take_apart(derived.id);
        }
    }
}
