//! Steps a loop that is playing, no faster than its panes can be drawn.

use eframe::egui::Context;

use super::SharedState;
use crate::app::services::Playback;
use crate::workspace::{Action, Pane, Step};

impl SharedState {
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
        let is_last = present.index + 1 == present.played().end;
        1.0 / timeline.frames_per_second + if is_last { timeline.dwell_seconds } else { 0.0 }
    }

    fn has_drawn_present_time(&self, pane: &Pane) -> bool {
        let time = self.workspace().time(pane, &self.catalog);
        self.pictures
            .drawn_plan(pane.id)
            .is_some_and(|plan| plan.time == time)
    }
}
