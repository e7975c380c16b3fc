//! Paints one pane: its picture, and over that the few things that egui draws itself.

use eframe::egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, Ui, Vec2, vec2};

use super::storms;
use crate::app::state::SharedState;
use crate::app::widgets::convert;
use crate::render::{ThemeColours, View};
use crate::workspace::Pane;

/// The room that is kept between a label and the pane's edge, in points.
const EDGE_MARGIN: f32 = 6.0;

pub fn pane(pane: &Pane, state: &SharedState, ui: &Ui) {
    let Some(rect) = state.pictures.rect(pane.id) else {
        return;
    };
    let pane_painter = PanePainter {
        painter: ui.painter_at(rect),
        rect,
        colours: state.options().theme.colours(),
    };
    pane_painter
        .painter
        .rect_filled(rect, 0.0, convert::colour(pane_painter.colours.background));
    if let (Some(picture), Some(view)) = (state.pictures.picture(pane.id), state.view(pane)) {
        picture.paint_map(&view, rect.min, &pane_painter.painter);
        let is_linked = state
            .workspace()
            .linked_with(state.pane())
            .any(|other| other.id == pane.id);
        if is_linked && let Some(storm) = state.storms.picked_now() {
            storms::paint_mark(
                storm.card,
                &view,
                rect.min,
                pane_painter.colours,
                &pane_painter.painter,
            );
        }
        picture.paint_overlays(rect.min, &pane_painter.painter);
        if state.workspace().panes.len() > 1 {
            pane_painter.linked_cursor(pane, &view, state);
        }
    }

    if let Some(panic) = state.pictures.panic(pane.id) {
        pane_painter.notice(format!("This picture could not be drawn: {panic}"));
    } else if pane.layers.is_empty() {
        pane_painter.notice("Choose a product above, or in the browser".to_owned());
    }
}

/// One pane's part of the window.
struct PanePainter {
    painter: Painter,
    rect: Rect,
    colours: &'static ThemeColours,
}

impl PanePainter {
    /// A message in the middle of the pane.
    fn notice(&self, text: String) {
        let galley = self.painter.layout(
            text,
            FontId::proportional(14.0),
            convert::colour(self.colours.text),
            self.rect.width() - 40.0,
        );
        let rect = Align2::CENTER_CENTER.anchor_size(self.rect.center(), galley.size());
        self.painter
            .rect_filled(rect.expand(8.0), 4.0, convert::colour(self.colours.overlay));
        self.painter.galley(rect.min, galley, Color32::PLACEHOLDER);
    }

    /// A cross where the cursor falls in this pane, with the values there.
    fn linked_cursor(&self, pane: &Pane, view: &View, state: &SharedState) {
        let Some(point) = state
            .cursor_in(pane, view)
            .filter(|point| view.rect().contains(*point))
        else {
            return;
        };
        let centre = convert::window_from_pane(point, self.rect.min);
        self.cross(centre);
        let lines: Vec<String> = state
            .readings(pane)
            .into_iter()
            .map(|reading| reading.text)
            .collect();
        if !lines.is_empty() {
            self.label_beside(centre, lines.join("\n"));
        }
    }

    fn cross(&self, centre: Pos2) {
        let halo = Stroke::new(3.5, convert::colour(self.colours.halo));
        let line = Stroke::new(1.5, convert::colour(self.colours.text));
        for stroke in [halo, line] {
            for arm in [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y] {
                self.painter
                    .line_segment([centre + 3.0 * arm, centre + 11.0 * arm], stroke);
            }
        }
    }

    /// Below and to the right of a point, since the ruler writes above its end. At the foot of the
    /// pane it goes above that.
    fn label_beside(&self, point: Pos2, text: String) {
        let galley = self.painter.layout_no_wrap(
            text,
            FontId::proportional(13.0),
            convert::colour(self.colours.text),
        );
        let mut wanted = Align2::LEFT_TOP.anchor_size(point + vec2(14.0, 6.0), galley.size());
        if wanted.bottom() > self.rect.bottom() - EDGE_MARGIN {
            wanted = Align2::LEFT_BOTTOM.anchor_size(point + vec2(14.0, -32.0), galley.size());
        }
        let past_right = (wanted.right() - (self.rect.right() - EDGE_MARGIN)).max(0.0);
        let rect = wanted.translate(vec2(-past_right, 0.0));
        self.painter
            .rect_filled(rect.expand(3.0), 3.0, convert::colour(self.colours.overlay));
        self.painter.galley(rect.min, galley, Color32::PLACEHOLDER);
    }
}
