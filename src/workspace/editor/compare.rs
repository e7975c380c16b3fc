//! Swiping, blinking and subtracting the top two layers.
//!
//! A swipe and a blink are only ways to draw a pane. A difference is a layer, which takes the two
//! layers as its inputs and gives them back when it is switched off.

use std::sync::Arc;

use super::Editor;
use crate::workspace::{Catalog, Compare, Entry, Layer, PaneId, Stacking};

impl Editor {
    pub(super) fn set_comparison(&mut self, compare: Compare, catalog: &Catalog) {
        let before = self.pane().shown_comparison();
        if compare == before {
            return;
        }
        let has_difference = self.pane().visible_differences().next().is_some();
        self.pane_mut().compare = compare;
        match compare {
            // The difference was taking part in a swipe or a blink, which is all that ends.
            Compare::Difference if has_difference => self.pane_mut().compare = Compare::Off,
            Compare::Difference => {
                if let Some(made) = self.workspace.make_difference(self.selection.pane, catalog) {
                    self.selection.layer = Some(made);
                }
            }
            Compare::Off if before == Compare::Difference => self.take_difference_apart(),
            Compare::Off => {}
            Compare::Swipe | Compare::Blink => {
                // With another image beside it, the difference is itself one of the two compared.
                let is_image = |layer: &&Layer| layer.stacking(catalog) == Some(Stacking::Image);
                if self.pane().visible_layers().filter(is_image).count() < 2 {
                    self.take_difference_apart();
                }
            }
        }
    }

    pub(super) fn set_swipe(&mut self, pane: PaneId, share: f64) {
        if let Some(pane) = self.workspace.pane_mut(pane) {
            pane.swipe = share;
        }
    }

    /// Makes the selected pane's pending difference, if it now can, and selects it.
    pub(super) fn make_and_select_pending_difference(&mut self, catalog: &Catalog) {
        if let Some(made) = self
            .workspace
            .make_pending_difference(self.selection.pane, catalog)
        {
            self.selection.layer = Some(made);
        }
    }

    /// Of the differences that are drawn, takes apart the selected one, or else the top one.
    fn take_difference_apart(&mut self) {
        let selected = self.layer().map(|layer| layer.id);
        let differences: Vec<&Layer> = self.pane().visible_differences().collect();
        let with_selection = differences
            .iter()
            .find(|layer| selected.is_some_and(|id| layer.contains(id)));
        if let Some(id) = with_selection.or(differences.last()).map(|layer| layer.id) {
            self.pane_mut().take_apart(id);
        }
    }

    /// The two products whose files are compared, the upper one first.
    ///
    /// They are the selected pane's top two, or else its one and the next pane's.
    pub fn frames_to_compare(&self, catalog: &Catalog) -> Option<[Arc<Entry>; 2]> {
        let selected = self.pane();
        let others = self
            .workspace
            .panes
            .iter()
            .filter(|pane| pane.id != selected.id);
        let mut frames = Vec::new();
        for pane in std::iter::once(selected).chain(others) {
            for layer in pane.visible_layers().flat_map(Layer::with_inputs).rev() {
                frames.extend(self.workspace.present_frame(layer, pane, catalog));
            }
        }
        match frames[..] {
            [upper, lower, ..] => Some([Arc::clone(upper), Arc::clone(lower)]),
            _ => None,
        }
    }
}
