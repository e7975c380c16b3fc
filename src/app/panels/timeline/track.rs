//! The track of the timeline: a mark for each frame, the present one, and the stretch that loops.

use eframe::egui::{
    CursorIcon, Rangef, Rect, Response, Role, Sense, Shape, Stroke, Ui, WidgetInfo, pos2, vec2,
};

use super::axis::Axis;
use super::labels::Labels;
use crate::app::state::{Actions, SharedState};
use crate::workspace::{Action, Loop, Stretch};

pub const HEIGHT: f32 = 32.0;
/// From the top to the line.
const LINE_DEPTH: f32 = 10.0;
/// The room at either end, for a bracket.
const END_MARGIN: f32 = 16.0;
/// A bracket stands this far outside its frame, so that it and the knob can each be grabbed.
const BRACKET_OFFSET: f32 = 10.0;
const BRACKET_HALF_HEIGHT: f32 = 8.0;

/// One end of the stretch.
#[derive(Clone, Copy, PartialEq)]
enum End {
    First,
    Last,
}

/// The track as it lies in the window.
pub struct Track<'a> {
    present: Loop<'a>,
    axis: &'a Axis,
    /// From the first frame to the last.
    x_range: Rangef,
    y: f32,
}

impl<'a> Track<'a> {
    /// `axis` is that of the selected pane's loop.
    pub fn show(axis: &'a Axis, state: &'a SharedState, actions: &mut Actions, ui: &mut Ui) {
        let size = vec2(ui.available_width().max(3.0 * END_MARGIN), HEIGHT);
        let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
        let track = Self {
            present: state.present_loop(),
            axis,
            x_range: rect.x_range().shrink(END_MARGIN),
            y: rect.top() + LINE_DEPTH,
        };
        track.paint(ui);
        let labels = Labels::new(
            track.x_range,
            track.y + BRACKET_HALF_HEIGHT,
            state.options(),
            ui,
        );
        let labels = labels.paint(track.present, axis);
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(labels.join(", ")),
            ..WidgetInfo::labeled(Role::Canvas, true, "Timeline")
        });
        if state.has_loop() {
            track.take_pointer(response, state, actions);
            for end in [End::First, End::Last] {
                track.bracket(end, actions, ui);
            }
        }
    }

    fn x_of_share(&self, share: f64) -> f32 {
        self.x_range.min + self.x_range.span() * share as f32
    }

    fn x_of(&self, index: usize) -> f32 {
        self.x_of_share(self.axis.share_of_frame(index))
    }

    fn frame_at(&self, x: f32) -> usize {
        self.axis
            .nearest_frame(f64::from((x - self.x_range.min) / self.x_range.span()))
    }

    fn paint(&self, ui: &Ui) {
        let painter = ui.painter();
        let visuals = ui.visuals();
        let y = self.y;
        if self.present.stretch.is_some() {
            let x_range = self.bracket_x(End::First)..=self.bracket_x(End::Last);
            let band = Rect::from_x_y_ranges(x_range, Rangef::point(y).expand(BRACKET_HALF_HEIGHT));
            painter.rect_filled(band, 2.0, visuals.selection.bg_fill.gamma_multiply(0.6));
        }

        let stroke = Stroke::new(1.0, visuals.weak_text_color());
        let mut run_start = self.x_range.min;
        for gap in self
            .axis
            .intervals
            .iter()
            .filter(|interval| interval.is_gap)
        {
            let [from, to] = gap.shares.map(|share| self.x_of_share(share));
            if to - from >= 1.0 {
                painter.hline(run_start..=from, y, stroke);
                painter.extend(Shape::dotted_line(
                    &[pos2(from, y), pos2(to, y)],
                    visuals.warn_fg_color,
                    5.0,
                    0.9,
                ));
                run_start = to;
            }
        }
        painter.hline(run_start..=self.x_range.max, y, stroke);

        let mut last_x = f32::NEG_INFINITY;
        for x in (0..self.present.frames.len()).map(|index| self.x_of(index)) {
            if x - last_x >= 2.0 {
                painter.vline(x, y - 4.0..=y + 4.0, stroke);
                last_x = x;
            }
        }
        if !self.present.frames.is_empty() {
            painter.circle_filled(
                pos2(self.x_of(self.present.index), y),
                5.5,
                visuals.hyperlink_color,
            );
        }
    }

    fn take_pointer(&self, response: Response, state: &SharedState, actions: &mut Actions) {
        if let Some(pointer) = response.interact_pointer_pos() {
            actions.push(Action::GoToFrame(self.frame_at(pointer.x)));
        } else if let Some(pointer) = response.hover_pos()
            && let Some(frame) = self.present.frames.get(self.frame_at(pointer.x))
            && let Some(time) = frame.time
        {
            response.on_hover_ui_at_pointer(|ui| {
                ui.label(state.options().format_time(time));
                if self.present.stretch.is_none() {
                    ui.weak("To loop a part, drag the brackets at the ends");
                }
            });
        }
    }

    fn bracket_x(&self, end: End) -> f32 {
        let played = self.present.played();
        match end {
            End::First => self.x_of(played.start) - BRACKET_OFFSET,
            End::Last => self.x_of(played.end.saturating_sub(1)) + BRACKET_OFFSET,
        }
    }

    fn bracket(&self, end: End, actions: &mut Actions, ui: &Ui) {
        let (name, inwards) = match end {
            End::First => ("Start of the loop", 1.0),
            End::Last => ("End of the loop", -1.0),
        };
        let centre = pos2(self.bracket_x(end), self.y);
        let rect = Rect::from_center_size(centre, vec2(10.0, 2.0 * BRACKET_HALF_HEIGHT + 4.0));
        let response = ui.interact(rect, ui.scope_id().with(name), Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
        let response = response.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);

        let corners = [(3.0, -1.0), (0.0, -1.0), (0.0, 1.0), (3.0, 1.0)];
        let points = corners.map(|(x, y)| centre + vec2(inwards * x, y * BRACKET_HALF_HEIGHT));
        ui.painter().line(
            points.into(),
            (2.0, ui.style().interact(&response).text_color()),
        );
        match response.interact_pointer_pos() {
            Some(pointer) => {
                let index = self.frame_at(pointer.x + inwards * BRACKET_OFFSET);
                actions.push(Action::SetStretch(self.stretch_with(end, index)));
            }
            None => drop(response.on_hover_text(format!("{name}: drag it"))),
        }
    }

    /// The stretch with one end moved to a frame. None if that is all of them.
    fn stretch_with(&self, end: End, index: usize) -> Option<Stretch> {
        let frames = self.present.frames;
        let played = self.present.played();
        let last = played.end.checked_sub(1)?;
        let (first, last) = match end {
            End::First => (index.min(last), last),
            End::Last => (played.start, index.max(played.start)),
        };
        if first == 0 && last + 1 == frames.len() {
            return None;
        }
        Some(Stretch {
            first: frames.get(first)?.time?,
            last: frames.get(last)?.time?,
        })
    }
}
