//! Links a chart's loose text to what it labels: a value to its high or low, and a label to its
//! contour. The renderer uses the links when it thins crowded text.

use std::collections::{HashMap, HashSet};

use kurbo::{ParamCurveNearest, Point};

use super::neighbours::Neighbours;
use super::text_of;
use crate::formats::fcm::Chart;
use crate::scene::{Content, Glyphs, Line, Mark, MarkKind, Symbol};

/// How far text can stand from what it labels, as a fraction of the chart's longer side.
const LABEL_RADIUS_FRACTION: f64 = 0.03;
/// More labels of one value than a real chart has. It bounds the work.
const MAX_LABELS_PER_VALUE: usize = 64;
/// This bounds the memory. Beside any further label, a contour may be labelled twice.
const MAX_LABELS_PER_LINE: usize = 4;

/// Whether a mark is a high, a low or a tropical cyclone, drawn as a symbol or as its letter.
pub fn is_centre(mark: &Mark) -> bool {
    match &mark.kind {
        MarkKind::Symbol { symbol, .. } => is_centre_symbol(symbol),
        MarkKind::Text(text) => text.runs.iter().any(|run| match &run.glyphs {
            Glyphs::Symbol(symbol) => is_centre_symbol(symbol),
            Glyphs::Text(letters) => text.runs.len() <= 2 && matches!(letters.as_str(), "H" | "L"),
        }),
        _ => false,
    }
}

fn is_centre_symbol(symbol: &Symbol) -> bool {
    match symbol {
        // The letters stand for an anticyclone and a cyclone.
        Symbol::High | Symbol::Low | Symbol::Letters("A" | "C") => true,
        Symbol::Named(name) => name.ends_with("hurricane") || name.contains("tropical"),
        _ => false,
    }
}

/// Whether text is a pressure or a height, such as `996`, `(996)` or `996 MB`.
fn is_value(text: &str) -> bool {
    let number = text
        .trim_matches(['(', ')', '[', ']'])
        .trim_end_matches(['M', 'B', ' ']);
    number.parse::<f64>().is_ok()
}

fn passes_within(line: &Line, radius: f64, of: Point) -> bool {
    for part in &line.parts {
        for &[from, to] in part.array_windows() {
            if kurbo::Line::new(from, to).nearest(of, 1e-6).distance_sq <= radius * radius {
                return true;
            }
        }
    }
    false
}

impl Chart {
    /// How far text can stand from what it labels, in local coordinates.
    pub(super) fn label_radius(&self) -> f64 {
        let longer_side = match &self.product.extent {
            Some(extent) => extent.bounds.size().max_side(),
            None => 1.0,
        };
        LABEL_RADIUS_FRACTION * longer_side
    }

    pub fn link_labels(&mut self) {
        self.protect_values_of_centres();
        self.link_contour_labels();
    }

    /// Exempts the numbers near a centre from thinning. Nothing says which of them is the centre's
    /// value, so all are exempted.
    fn protect_values_of_centres(&mut self) {
        let mut centres_without_value = Vec::new();
        // Nodes are not numbered yet, so a value is known by its offset in the file.
        let mut value_offsets = Neighbours::new(self.label_radius());
        for node in self.product.scene.descendants() {
            let Content::Mark(mark) = &node.content else {
                continue;
            };
            let text = mark.shown_text();
            if is_centre(mark) && !text.contains(|letter: char| letter.is_ascii_digit()) {
                centres_without_value.push(mark.at);
            } else if matches!(mark.kind, MarkKind::Text(_)) && is_value(&text) {
                value_offsets.insert(mark.at, node.span.offset);
            }
        }

        let mut protected_offsets: HashSet<usize> = HashSet::new();
        for centre in centres_without_value {
            protected_offsets.extend(value_offsets.near(centre).copied());
        }
        self.product.scene.each_mut(&mut |node| {
            if let Content::Mark(mark) = &mut node.content
                && protected_offsets.contains(&node.span.offset)
            {
                mark.rank = Some(Mark::ESSENTIAL);
            }
        });
    }

    /// Notes where the chart writes a contour's value beside it, so that it is not drawn twice.
    fn link_contour_labels(&mut self) {
        let radius = self.label_radius();
        let mut anchors_by_text: HashMap<String, Vec<Point>> = HashMap::new();
        for (at, text) in self.labels().iter().filter_map(text_of) {
            anchors_by_text
                .entry(text.lines().join(" "))
                .or_default()
                .push(at);
        }
        self.product.scene.each_mut(&mut |node| {
            if let Content::Line(line) = &mut node.content
                && let Some(label) = &line.label
                && let Some(anchors) = anchors_by_text.get(label)
            {
                line.labelled_at = anchors
                    .iter()
                    .copied()
                    .take(MAX_LABELS_PER_VALUE)
                    .filter(|&anchor| passes_within(line, radius, anchor))
                    .take(MAX_LABELS_PER_LINE)
                    .collect();
            }
        });
    }
}
