//! Stepping through the frames of a loop, and through the elevations of a volume.

use super::{Editor, Refusal, Step, Vertical};
use crate::workspace::{Catalog, Layer, Pane, SeriesKey};

impl Editor {
    pub(super) fn step_frame(&mut self, step: Step, catalog: &Catalog) {
        let present = self.workspace.loop_of(self.pane(), catalog);
        let count = present.frames.len().max(1);
        let index = match step {
            Step::Forward => (present.index + 1) % count,
            Step::Back => (present.index + count - 1) % count,
        };
        self.workspace
            .go_to_frame(self.selection.pane, index, catalog);
    }

    /// Every series of the linked panes that is at the selected layer's radar and tilt moves with
    /// it.
    pub(super) fn change_elevation(
        &mut self,
        direction: Vertical,
        catalog: &Catalog,
    ) -> Result<(), Refusal> {
        let Some(from) = self.series_with_elevation().cloned() else {
            return Ok(());
        };
        if catalog.next_elevation(&from, direction).is_none() {
            let product = from.product;
            return Err(match direction {
                Vertical::Up => Refusal::NoHigherElevation { product },
                Vertical::Down => Refusal::NoLowerElevation { product },
            });
        }

        let move_series = |key: &mut SeriesKey| {
            if key.source == from.source
                && key.elevation == from.elevation
                && let Some(next) = catalog.next_elevation(key, direction)
            {
                key.clone_from(next);
            }
        };
        let is_linked = self.pane().linked;
        let mut panes = self.workspace.panes.clone();
        for pane in &mut panes {
            if pane.id == self.selection.pane || (is_linked && pane.linked) {
                pane.visit_series_mut(move_series);
            }
        }
        // A tilt minus itself is all zero, and no later change of elevation would part the two.
        if count_repeated_inputs(&panes) > count_repeated_inputs(&self.workspace.panes) {
            return Err(Refusal::SameInputs);
        }
        self.workspace.panes = panes;
        if is_linked && let Some(driver) = &mut self.workspace.timeline.driver {
            move_series(driver);
        }
        Ok(())
    }

    /// The selected layer's series if it has an elevation, or else the top one that has.
    fn series_with_elevation(&self) -> Option<&SeriesKey> {
        let selected = self.layer().and_then(Layer::main_series);
        let mut candidates = selected.into_iter().chain(self.pane().all_series().rev());
        candidates.find(|key| key.elevation.is_some())
    }
}

fn count_repeated_inputs(panes: &[Pane]) -> usize {
    panes
        .iter()
        .flat_map(Pane::all_layers)
        .filter(|layer| layer.has_repeated_input())
        .count()
}
