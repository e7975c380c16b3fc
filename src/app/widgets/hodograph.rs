//! The rings and heights of a hodograph, which are painted over its plot.

use eframe::egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, Ui, Vec2, vec2};
use egui_plot::{PlotPoint, PlotTransform};

use crate::scene::Plot;
use crate::scene::units::{format_number, round_step};

/// At most this many rings lie within the strongest wind.
const RING_COUNT: f64 = 11.0;
const MOST_RINGS: u32 = 16;
const UNIT: &str = "kt";
/// The least space between two labels.
const GAP: f32 = 5.0;
/// Where a label may stand beside its point, the best first.
const SIDES: [(Align2, Vec2); 8] = [
    (Align2::LEFT_BOTTOM, vec2(4.0, -2.0)),
    (Align2::RIGHT_BOTTOM, vec2(-4.0, -2.0)),
    (Align2::LEFT_TOP, vec2(4.0, 2.0)),
    (Align2::RIGHT_TOP, vec2(-4.0, 2.0)),
    (Align2::LEFT_CENTER, vec2(6.0, 0.0)),
    (Align2::RIGHT_CENTER, vec2(-6.0, 0.0)),
    (Align2::CENTER_BOTTOM, vec2(0.0, -4.0)),
    (Align2::CENTER_TOP, vec2(0.0, 4.0)),
];

/// Gives the text of the labels that there was room for.
pub fn paint(plot: &Plot, transform: &PlotTransform, ui: &Ui) -> Vec<String> {
    let to_screen = |[u, v]: [f64; 2]| transform.position_from_point(&PlotPoint::new(u, v));
    let painter = ui.painter_at(*transform.frame());
    let winds = plot.lines.iter().flat_map(|line| &line.points).copied();
    let mut labels = Labels {
        painter: &painter,
        curve: winds.clone().map(to_screen).collect(),
        placed: Vec::new(),
    };

    // The first labels are surest of room, so the top leads and the rings come last.
    let mut heights: Vec<_> = plot.lines.iter().flat_map(|line| &line.labels).collect();
    // A profile can give one height twice, from two tilts.
    heights.dedup_by_key(|label| &label.text);
    let top = heights.pop();
    for label in top.into_iter().chain(heights) {
        let point = to_screen(label.point);
        let colour = ui.visuals().text_color();
        // The ring tells which of the winds nearby the height belongs to.
        if labels.place(point, label.text.clone(), colour) {
            painter.circle_stroke(point, 3.5, (1.0, colour));
        }
    }

    let strongest = winds.max_by(|[a, b], [c, d]| a.hypot(*b).total_cmp(&c.hypot(*d)));
    let [u, v] = strongest.unwrap_or_default();
    let step = round_step((u.hypot(v) / RING_COUNT).max(1.0));
    let origin = to_screen([0.0, 0.0]);
    let weak = ui.visuals().weak_text_color();
    let stroke = Stroke::new(1.0, weak.gamma_multiply(0.4));
    painter.hline(transform.frame().x_range(), origin.y, stroke);
    painter.vline(origin.x, transform.frame().y_range(), stroke);
    for ring in 1..=MOST_RINGS {
        let speed = f64::from(ring) * step;
        // The rings are named along the axis that the winds reach furthest on.
        let on_axis = if u.abs() > v.abs() {
            [speed.copysign(u), 0.0]
        } else {
            [0.0, speed.copysign(v)]
        };
        painter.circle_stroke(origin, origin.distance(to_screen(on_axis)), stroke);
        labels.place(
            to_screen(on_axis),
            format!("{} {UNIT}", format_number(speed, 3)),
            weak,
        );
    }

    labels.placed.into_iter().map(|(_, text)| text).collect()
}

/// Labels that keep clear of each other and of the curve.
struct Labels<'a> {
    painter: &'a Painter,
    curve: Vec<Pos2>,
    placed: Vec<(Rect, String)>,
}

impl Labels<'_> {
    /// Gives whether there was room.
    fn place(&mut self, point: Pos2, text: String, colour: Color32) -> bool {
        let galley = self
            .painter
            .layout_no_wrap(text.clone(), FontId::proportional(10.5), colour);
        let mut rects = SIDES
            .into_iter()
            .map(|(align, offset)| align.anchor_size(point + offset, galley.size()));
        let Some(rect) = rects.find(|rect| self.has_room_for(*rect)) else {
            return false;
        };
        self.painter.galley(rect.min, galley, colour);
        self.placed.push((rect, text));
        true
    }

    fn has_room_for(&self, rect: Rect) -> bool {
        let mut others = self.placed.iter().map(|(other, _)| other.expand(GAP));
        let mut segments = self.curve.iter().zip(self.curve.iter().skip(1));
        self.painter.clip_rect().contains_rect(rect)
            && !others.any(|other| other.intersects(rect))
            && !segments.any(|(&from, &to)| is_crossed(rect.expand(1.0), from, to))
    }
}

/// A segment crosses a rectangle if the rays from both its ends towards each other do.
fn is_crossed(rect: Rect, from: Pos2, to: Pos2) -> bool {
    let direction = (to - from).normalized();
    from != to && rect.intersects_ray(from, direction) && rect.intersects_ray(to, -direction)
}
