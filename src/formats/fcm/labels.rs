//! Ties a chart's loose text to what it belongs to: a value to its high or low, and a label to its contour.

use std::collections::{HashMap, HashSet};

use kurbo::{ParamCurveNearest, Point};

use super::Chart;
use super::legend::text_of;
use super::text::is_centre;
use crate::scene::{Content, Line, Mark, MarkKind};

/// How far text can stand from what it labels, as a share of the chart's longer side.
const REACH: f64 = 0.03;
/// More labels of one value, or marks in one spot, than a real chart has. It bounds the work.
const MOST_ALIKE: usize = 64;
/// It bounds the memory. Beside a label past these, a contour may be labelled twice.
const MOST_LABELS_A_LINE: usize = 4;

/// Things at points, to be found from within a reach.
pub struct Neighbours<T> {
    reach: f64,
    /// By squares whose side is the reach.
    squares: HashMap<[i32; 2], Vec<(Point, T)>>,
}

impl<T> Neighbours<T> {
    pub fn new(reach: f64, things: impl Iterator<Item = (Point, T)>) -> Self {
        let mut neighbours = Self {
            reach,
            squares: HashMap::new(),
        };
        for (at, thing) in things {
            let square = neighbours
                .squares
                .entry(neighbours.square_of(at))
                .or_default();
            if square.len() < MOST_ALIKE {
                square.push((at, thing));
            }
        }
        neighbours
    }

    fn square_of(&self, at: Point) -> [i32; 2] {
        [at.x, at.y].map(|coordinate| (coordinate / self.reach).floor() as i32)
    }

    pub fn within_reach(&self, of: Point) -> impl Iterator<Item = &T> {
        let [column, row] = self.square_of(of);
        let around = (-1..=1).flat_map(move |right| {
            (-1..=1).map(move |up| [column.saturating_add(right), row.saturating_add(up)])
        });
        around
            .filter_map(|square| self.squares.get(&square))
            .flatten()
            .filter(move |(at, _)| at.distance(of) <= self.reach)
            .map(|(_, thing)| thing)
    }
}

/// A pressure or a height, bare or in brackets.
fn is_value(words: &str) -> bool {
    let number = words
        .trim_matches(['(', ')', '[', ']'])
        .trim_end_matches(['M', 'B', ' ']);
    number.parse::<f64>().is_ok()
}

fn passes_near(line: &Line, at: Point, reach: f64) -> bool {
    let mut segments = line.parts.iter().flat_map(|part| part.array_windows());
    segments.any(|&[from, to]| {
        kurbo::Line::new(from, to).nearest(at, 1e-6).distance_sq <= reach * reach
    })
}

impl Chart {
    /// In the chart's own coordinates.
    pub(super) fn label_reach(&self) -> f64 {
        let bounds = self.product.extent.as_ref().map(|extent| extent.bounds);
        REACH * bounds.map_or(1.0, |bounds| bounds.size().max_side())
    }

    pub(super) fn tie_labels(&mut self) {
        self.keep_values_of_centres();
        self.find_contour_labels();
    }

    /// Nothing says which of the numbers near a centre is its own, so all are kept.
    fn keep_values_of_centres(&mut self) {
        let mut centres = Vec::new();
        let mut values = Vec::new();
        for node in self.product.scene.descendants() {
            let Content::Mark(mark) = &node.content else {
                continue;
            };
            let words = mark.shown_text();
            if is_centre(mark) && !words.contains(|letter: char| letter.is_ascii_digit()) {
                centres.push(mark.at);
            } else if matches!(mark.kind, MarkKind::Text(_)) && is_value(&words) {
                values.push((mark.at, node.span.offset));
            }
        }
        let values = Neighbours::new(self.label_reach(), values.into_iter());
        let kept: HashSet<usize> = centres
            .into_iter()
            .flat_map(|centre| values.within_reach(centre))
            .copied()
            .collect();
        self.product.scene.each_mut(&mut |node| {
            if let Content::Mark(mark) = &mut node.content
                && kept.contains(&node.span.offset)
            {
                mark.rank = Some(Mark::ESSENTIAL);
            }
        });
    }

    /// Where a chart writes a contour's value as text beside it, the value is not drawn twice.
    fn find_contour_labels(&mut self) {
        let reach = self.label_reach();
        let mut written: HashMap<String, Vec<Point>> = HashMap::new();
        for (at, text) in self.labels().iter().filter_map(text_of) {
            written.entry(text.lines().join(" ")).or_default().push(at);
        }
        self.product.scene.each_mut(&mut |node| {
            let Content::Line(line) = &mut node.content else {
                return;
            };
            let Some(places) = line.label.as_ref().and_then(|label| written.get(label)) else {
                return;
            };
            let places = places.iter().take(MOST_ALIKE).copied();
            line.labelled_at = places
                .filter(|at| passes_near(line, *at, reach))
                .take(MOST_LABELS_A_LINE)
                .collect();
        });
    }
}
