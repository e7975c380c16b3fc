//! Lays a legend out. The origin is the top left corner of its bar or first box.

use std::f64::consts::FRAC_PI_2;

use kurbo::{Affine, Line, Point, Rect, Shape};

use super::{Legend, LegendBox, LegendScale};
use crate::render::drawing::{CURVE_TOLERANCE, Drawing, Paint};
use crate::render::label::{Alignment, Label};
use crate::render::overlays::{self, Overlay, OverlayStyle};
use crate::scene::Colour;
use crate::scene::units::{format_number, multiples, round_step};

const MAX_LABEL_WIDTH: f64 = 200.0;
const MIN_BAR_HEIGHT: f64 = 30.0;
/// The bar is made of strips of this height, each of one colour.
const STRIP_HEIGHT: f64 = 1.0;
const MAX_TICKS: usize = 40;
const MAX_OWNER_LINES: usize = 3;

// These are multiples of the font's size.
const BAR_WIDTH_EM: f64 = 1.25;
const LABEL_GAP_EM: f64 = 0.5;
const HEADING_HEIGHT_EM: f64 = 1.35;
const ROW_HEIGHT_EM: f64 = 1.25;
const MAX_ROW_HEIGHT_EM: f64 = 1.65;
const MIN_TICK_SPACING_EM: f64 = 2.0;

impl Legend {
    /// It is at most about `max_height` tall. `owners` is written up its side.
    pub fn draw(&self, owners: &str, max_height: f64, style: OverlayStyle) -> Option<Overlay> {
        let em = style.small_font_size;
        let mut painter = LegendPainter {
            style,
            bar_width: (BAR_WIDTH_EM * em).round(),
            content: Drawing::default(),
            next_y: 0.0,
        };
        if !self.heading.is_empty() {
            painter.add_label(&self.heading, Point::new(0.0, -HEADING_HEIGHT_EM * em));
        }
        let flags_height = (ROW_HEIGHT_EM * em).ceil() * self.flags.len() as f64;
        let beside_scale = 3.0 * em + 2.0 * style.padding + flags_height;
        let height = (max_height - beside_scale).clamp(MIN_BAR_HEIGHT, style.max_bar_height);
        match &self.scale {
            LegendScale::Boxes(boxes) => painter.add_boxes(boxes, height),
            LegendScale::Classes(boxes) => {
                painter.add_boxes(boxes, height.max(em * boxes.len() as f64));
            }
            LegendScale::Bar {
                colours,
                range,
                preferred_step,
            } => {
                painter.add_bar(colours, height.floor());
                painter.add_ticks(*range, *preferred_step, height.floor());
            }
        }
        painter.next_y += 0.5 * em;
        painter.add_boxes(&self.flags, flags_height);
        painter.add_owners(owners, height);
        Overlay::around(painter.content, style)
    }
}

/// Draws a legend from the top down.
struct LegendPainter {
    style: OverlayStyle,
    bar_width: f64,
    content: Drawing,
    /// Where the next box starts.
    next_y: f64,
}

impl LegendPainter {
    fn em(&self) -> f64 {
        self.style.small_font_size
    }

    /// Without a border, white would be lost on a light overlay.
    fn border_colour(&self) -> Colour {
        self.style.colours.secondary_text.faded(0.3)
    }

    fn add_label(&mut self, text: &str, left_centre: Point) {
        let label = Label::new(text, self.em(), self.style.colours.text)
            .truncated(MAX_LABEL_WIDTH)
            .aligned(Alignment::LEFT, left_centre);
        self.content.labels.push(label);
    }

    fn add_label_beside_bar(&mut self, text: &str, y: f64) {
        let x = (self.bar_width + LABEL_GAP_EM * self.em()).round();
        self.add_label(text, Point::new(x, y));
    }

    /// Adds boxes from the top down, sharing `height` among them.
    fn add_boxes(&mut self, boxes: &[LegendBox], height: f64) {
        let even_share = height / boxes.len() as f64;
        let row_height = even_share.clamp(2.0, MAX_ROW_HEIGHT_EM * self.em()).floor();
        let rows_per_label = (0.9 * self.em() / row_height).ceil() as usize;
        let border_colour = self.border_colour();
        for (index, LegendBox { colour, text }) in boxes.iter().enumerate() {
            let top = self.next_y.round();
            let swatch = Rect::new(0.0, top, self.bar_width, top + row_height - 1.0);
            self.content.fill(swatch.inflate(0.5, 0.5), border_colour);
            self.content.fill(swatch, *colour);
            if index % rows_per_label == 0 {
                self.add_label_beside_bar(text, top + row_height / 2.0 - 0.5);
            }
            self.next_y = top + row_height;
        }
    }

    fn add_bar(&mut self, colours: &[Colour], height: f64) {
        for strip in 0..height as u32 {
            let top = f64::from(strip);
            let sample = ((top + 0.5) / height * colours.len() as f64) as usize;
            if let Some(&colour) = colours.get(sample) {
                let swatch = Rect::new(0.0, top, self.bar_width, top + STRIP_HEIGHT);
                let path = swatch.into_path(CURVE_TOLERANCE);
                self.content.add_figure(path, Paint::FillCrisp, colour);
            }
        }
        let outline = Rect::new(0.0, 0.0, self.bar_width, height).inflate(0.5, 0.5);
        self.content.stroke(outline, 1.0, self.border_colour());
        self.next_y = height + 4.0;
    }

    fn add_ticks(&mut self, [low, high]: [f64; 2], preferred_step: Option<f64>, height: f64) {
        let min_step = (high - low) * MIN_TICK_SPACING_EM * self.em() / height;
        let step = match preferred_step {
            Some(step) if step >= 0.6 * min_step && step < high - low => step,
            _ => round_step(0.75 * min_step),
        };
        for value in multiples(low, high, step, MAX_TICKS) {
            let y = if high > low {
                height * (high - value) / (high - low)
            } else {
                0.0
            };
            let tick = Line::new((self.bar_width, y), (self.bar_width + 3.0, y));
            let colour = self.style.colours.secondary_text;
            self.content.stroke(tick, 1.0, colour);
            self.add_label_beside_bar(&format_number(value, 5), y);
        }
    }

    /// Writes lines upwards on the left of the scale, each up to `length` long and ending level
    /// with its top.
    fn add_owners(&mut self, owners: &str, length: f64) {
        let label = Label::new(owners, self.em(), self.style.colours.secondary_text);
        let length = length.min(self.next_y.max(0.5 * self.style.max_bar_height));
        let mut lines = overlays::wrap(&label, length);
        if lines.len() > MAX_OWNER_LINES {
            lines.truncate(MAX_OWNER_LINES);
            if let Some(last) = lines.last_mut() {
                last.text.push('…');
            }
        }
        let mut text = Drawing::default();
        for (index, line) in (0_u32..).zip(lines.into_iter().rev()) {
            let above_bar = (LABEL_GAP_EM + ROW_HEIGHT_EM * f64::from(index)) * self.em();
            let end = Point::new(0.0, -above_bar);
            let line = line.truncated(length).aligned(Alignment::BOTTOM_RIGHT, end);
            text.labels.push(line);
        }
        self.content
            .append(text.transformed(Affine::rotate(-FRAC_PI_2)));
    }
}
