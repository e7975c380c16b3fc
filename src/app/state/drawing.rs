//! Asks for each pane's picture: the workspace's plan, with what the window adds to it.

use std::sync::Arc;

use eframe::egui::Context;

use super::SharedState;
use crate::palette::Palette;
use crate::render::Highlight;
use crate::workspace::{BlinkPhase, Compare, EntryId, LayerId, Pane, Plan};

/// Above a narrower pane the product's name may be cut, so the picture gives it too. In points.
const WHOLE_NAME_WIDTH: f64 = 280.0;
/// How long each layer of a blink is shown.
const BLINK_SECONDS: f64 = 0.6;
/// A frame that came exactly on time might find the blink a moment short of turning.
const BLINK_MARGIN_SECONDS: f32 = 0.02;

/// The part of a product whose bytes the inspector has selected.
pub struct InspectedPart {
    pub entry: EntryId,
    pub highlight: Highlight,
}

/// What panels add to the panes' pictures, without changing the workspace.
pub struct PlanExtras {
    pub inspected: Option<InspectedPart>,
    pub draft_palette: Option<DraftPalette>,
}

/// A palette that is being edited, and the layer that shows it.
pub struct DraftPalette {
    pub layer: LayerId,
    pub palette: Arc<Palette>,
}

impl SharedState {
    /// Has a worker draw each pane whose plan has changed.
    pub fn refresh_pictures(&mut self, extras: &PlanExtras, context: &Context) {
        for pane in &self.editor.workspace().panes {
            if let Some(plan) = self.plan(pane, extras, context) {
                self.pictures.request(
                    pane.id,
                    plan,
                    self.palette_revision,
                    &self.resources,
                    &self.workers,
                );
            }
        }
    }

    /// None for a pane that has no place in the window yet.
    fn plan(&self, pane: &Pane, extras: &PlanExtras, context: &Context) -> Option<Plan> {
        let size = self.pictures.size(pane.id)?;
        // The picture must fit in one texture.
        let sharpest = context.input(|input| input.max_texture_side - 1) as f64 / size.max_side();
        let pixels_per_point = sharpest.min(context.pixels_per_point().into());
        let mut plan = self
            .workspace()
            .plan(pane, &self.catalog, size, pixels_per_point);

        plan.visit_layers_mut(|layer| {
            if let Some(draft) = &extras.draft_palette
                && draft.layer == layer.id
            {
                layer.draft_palette = Some(Arc::clone(&draft.palette));
                // The draft's stops already have the stretch of the range in them.
                layer.style.range = None;
            }
            if let Some(entry) = layer.entry() {
                layer.highlight = self.highlight_of(entry.id, extras);
            }
        });
        plan.keep_from_thinning(self.picked);
        // Beside another image, a time with no name could be taken for either's.
        let image_count = plan.layers.iter().filter(|layer| layer.is_image()).count();
        if size.width >= WHOLE_NAME_WIDTH && image_count <= 1 {
            let main = pane
                .main_layer(&self.catalog)
                .filter(|layer| layer.series().is_some());
            plan.named_above = main.map(|layer| layer.id);
        }
        if pane.compare == Compare::Blink && plan.layers.len() > 1 {
            plan.blink = Some(blink_phase(context));
        }
        Some(plan)
    }

    fn highlight_of(&self, entry: EntryId, extras: &PlanExtras) -> Highlight {
        let mut highlight = match &extras.inspected {
            Some(part) if part.entry == entry => part.highlight.clone(),
            _ => Highlight::default(),
        };
        if highlight.position.is_none() {
            highlight.position = self.picked.row_in(entry).and_then(|row| row.position);
        }
        highlight
    }
}

/// The phase that a blink is in now. Also asks for a frame when that changes.
fn blink_phase(context: &Context) -> BlinkPhase {
    let phases = context.input(|input| input.time) / BLINK_SECONDS;
    let seconds_left = (1.0 - phases.fract()) * BLINK_SECONDS;
    context.request_repaint_after_secs(seconds_left as f32 + BLINK_MARGIN_SECONDS);
    if (phases as usize).is_multiple_of(2) {
        BlinkPhase::Upper
    } else {
        BlinkPhase::Lower
    }
}
