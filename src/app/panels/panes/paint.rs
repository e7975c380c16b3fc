//! Paints one pane: its picture, and over that the few things that egui draws itself.

use eframe::egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, Ui, Vec2, vec2};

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
        picture.paint(&view, rect.min, &pane_painter.painter);
        if state.workspace().panes.len() > 1 {
            pane_painter.linked_cursor(pane, &view, state);
        }
    }

    if let Some(panic) = state.pictures.panic(pane.id) {
        pane_painter.notice(format!("This picture could not be drawn: {panic}"));
    } else if pane.layers.is_empty() {
        pane_painter.notice("Click this pane, then a product".to_owned());
    }
    if !pane.linked {
        let position = rect.center_bottom() - vec2(0.0, 22.0);
        pane_painter.painter.text(
            position,
            Align2::CENTER_BOTTOM,
            "Not linked",
            FontId::proportional(12.0),
            convert::colour(pane_painter.colours.accent),
        );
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

    /// Above and to the right of a point, but kept inside the pane.
    fn label_beside(&self, point: Pos2, text: String) {
        let galley = self.painter.layout_no_wrap(
            text,
            FontId::proportional(13.0),
            convert::colour(self.colours.text),
        );
        let wanted = Align2::LEFT_BOTTOM.anchor_size(point + vec2(14.0, -12.0), galley.size());
        let past_right = (wanted.right() - (self.rect.right() - EDGE_MARGIN)).max(0.0);
        let past_top = (self.rect.top() + EDGE_MARGIN - wanted.top()).max(0.0);
        let rect = wanted.translate(vec2(-past_right, past_top));
        self.painter
            .rect_filled(rect.expand(3.0), 3.0, convert::colour(self.colours.overlay));
        self.painter.galley(rect.min, galley, Color32::PLACEHOLDER);
    }
}
