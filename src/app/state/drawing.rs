//! From the state to pictures: planning each pane, playing a loop, and snapshots for export.

use std::sync::Arc;

use eframe::egui::{Context, Vec2};

use super::SharedState;
use crate::app::services::{PictureRequest, PictureSnapshot, Playback};
use crate::palette::Palette;
use crate::render::Highlight;
use crate::workspace::{Action, BlinkPhase, Compare, EntryId, Pane, PaneId, Plan, Step};

/// How long each layer of a blink is shown.
const BLINK_SECONDS: f64 = 0.6;
/// A frame that came exactly on time might find the blink a moment short of turning.
const BLINK_MARGIN_SECONDS: f32 = 0.02;
/// The size of an exported picture while there are no panes to take it from.
const DEFAULT_PICTURE_POINTS: Vec2 = Vec2::new(1200.0, 900.0);

/// The part of a product whose bytes the inspector has selected.
pub struct InspectedPart {
    pub entry: EntryId,
    pub highlight: Highlight,
}

/// What panels add to the panes' pictures, without changing the workspace.
pub struct Emphasis {
    pub inspected: Option<InspectedPart>,
    /// The palette that is being edited, which the selected layer shows.
    pub draft_palette: Option<Arc<Palette>>,
}

impl SharedState {
    /// Has a worker draw each pane whose plan has changed.
    pub fn refresh_pictures(&mut self, emphasis: &Emphasis, context: &Context) {
        for pane in &self.editor.workspace().panes {
            if let Some(plan) = self.plan(pane, emphasis, context) {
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
    fn plan(&self, pane: &Pane, emphasis: &Emphasis, context: &Context) -> Option<Plan> {
        let size = self.pictures.size(pane.id)?;
        // The picture must fit in one texture.
        let sharpest = context.input(|input| input.max_texture_side - 1) as f64 / size.max_side();
        let pixels_per_point = sharpest.min(context.pixels_per_point().into());
        let mut plan = self
            .workspace()
            .plan(pane, &self.catalog, size, pixels_per_point);

        let selected = self.editor.layer().map(|layer| layer.id);
        plan.visit_layers_mut(|layer| {
            if Some(layer.id) == selected {
                layer.draft_palette.clone_from(&emphasis.draft_palette);
            }
            if let Some(entry) = layer.entry() {
                layer.highlight = self.highlight_of(entry.id, emphasis);
            }
        });
        plan.spare(self.picked);
        if pane.compare == Compare::Blink && plan.layers.len() > 1 {
            plan.blink = Some(blink_phase(context));
        }
        Some(plan)
    }

    fn highlight_of(&self, entry: EntryId, emphasis: &Emphasis) -> Highlight {
        let mut highlight = match &emphasis.inspected {
            Some(part) if part.entry == entry => part.highlight.clone(),
            _ => Highlight::default(),
        };
        if highlight.position.is_none() {
            highlight.position = self.picked.row_in(entry).and_then(|row| row.position);
        }
        highlight
    }

    /// Moves on when the frame has had its time and every pane has drawn it, so that none is
    /// skipped.
    pub fn play(&mut self, context: &Context) {
        if !self.playback.is_playing() {
            return;
        }
        if !self.has_loop() {
            self.playback.pause();
        }
        let now = context.input(|input| input.time);
        let Some(seconds_left) = self.playback.seconds_left(self.frame_seconds(), now) else {
            return;
        };
        if seconds_left > 0.0 {
            context.request_repaint_after_secs(
                seconds_left as f32 + context.input(|input| input.predicted_dt),
            );
        } else if self
            .workspace()
            .panes
            .iter()
            .all(|pane| self.has_drawn_present_time(pane))
        {
            self.edit(Action::StepFrame(Step::Forward));
            self.playback = Playback::Playing {
                frame_shown_at: Some(now),
            };
            context.request_repaint();
        }
    }

    /// How long the present frame of a loop stays.
    fn frame_seconds(&self) -> f64 {
        let timeline = &self.workspace().timeline;
        let present = self.present_loop();
        let is_last = present.index + 1 == present.frames.len();
        1.0 / timeline.frames_per_second + if is_last { timeline.dwell_seconds } else { 0.0 }
    }

    fn has_drawn_present_time(&self, pane: &Pane) -> bool {
        let time = self.workspace().time(pane, &self.catalog);
        self.pictures
            .drawn_plan(pane.id)
            .is_some_and(|plan| plan.time == time)
    }

    /// The size in points of one pane, or of all.
    fn shown_size(&self, pane: Option<PaneId>) -> Vec2 {
        let rect = match pane {
            Some(id) => self.pictures.rect(id),
            None => self.pictures.whole_rect(),
        };
        rect.map_or(DEFAULT_PICTURE_POINTS, |rect| rect.size())
    }

    /// A PNG of one pane, or of all, at the size that they have on the screen.
    pub fn picture_as_shown(&self, pane: Option<PaneId>) -> PictureRequest {
        let size_px = self.shown_size(pane) * self.workers.context().pixels_per_point();
        PictureRequest {
            size_px: [size_px.x, size_px.y].map(|side| side.round() as u32),
            pane,
            extension: "png",
        }
    }

    /// Text and lines keep their share of the picture at any size larger than the screen's.
    pub fn snapshot(&self, request: PictureRequest) -> PictureSnapshot {
        let shown = self.shown_size(request.pane);
        let [width, height] = request.size_px;
        let pixels_per_point = (width as f32 / shown.x)
            .min(height as f32 / shown.y)
            .max(1.0);
        PictureSnapshot {
            request,
            pixels_per_point: pixels_per_point.into(),
            workspace: self.workspace().clone(),
            catalog: self.catalog.clone(),
            resources: Arc::clone(&self.resources),
            picked: self.picked,
        }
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
