//! Contours of a raster, by marching squares.
//!
//! The centres of four neighbouring cells make a square. A contour crosses each edge of it that
//! has one end below the contour's value and the other not. The crossings of a square are paired
//! into segments, and the segments of all squares are then joined into lines.

use std::collections::{HashMap, HashSet};

use kurbo::{Point, Vec2};

use super::units::{Linear, format_number, multiples, round_step};
use super::{Field, Geometry, Line, Pen};

/// Larger fields are averaged first, because contours of every pixel's noise cannot be read.
const MAX_CELLS_ACROSS: usize = 200;
/// An interval that would divide the field's range into more parts than this is not used.
const MAX_INTERVALS: usize = 100;
/// The automatic interval divides the field's range into at most this many parts.
const AUTOMATIC_INTERVALS: f64 = 14.0;
/// The significant figures of a contour's label.
const LABEL_DIGITS: i32 = 6;

/// Labelled contours at multiples of `interval`, in the unit that `shown_from_value` converts to.
///
/// A round interval is chosen if none is given, or if it is unusable. Sweeps and fields of classes
/// have no contours.
pub fn contours(field: &Field, shown_from_value: Linear, interval: Option<f64>) -> Vec<Line> {
    let Some(range) = field.value_range() else {
        return Vec::new();
    };
    let Some(grid) = ValueGrid::of(field, shown_from_value) else {
        return Vec::new();
    };
    let [low, high] = range.map(|value| shown_from_value.apply(value));
    let interval = match interval {
        Some(asked) if asked > 0.0 && (high - low) / asked <= MAX_INTERVALS as f64 => asked,
        _ => round_step((high - low) / AUTOMATIC_INTERVALS),
    };

    let mut lines = Vec::new();
    for value in multiples(low, high, interval, MAX_INTERVALS + 1) {
        for chain in join_segments(&grid.segments(value)) {
            let points = chain
                .into_iter()
                .map(|edge| grid.crossing(edge, value))
                .collect();
            lines.push(Line {
                label: Some(format_number(value, LABEL_DIGITS)),
                ..Line::new(vec![points], Pen::default())
            });
        }
    }
    lines
}

/// The edge of a square, named by the index of the cell at whose centre it starts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Edge {
    ToNextColumn(usize),
    ToNextRow(usize),
}

/// The way of a contour across one square. Higher values lie on the same side of every segment, so
/// one square's exit is the next one's entry.
struct Segment {
    entry: Edge,
    exit: Edge,
}

/// The values that are contoured.
struct ValueGrid {
    /// Row by row, with NaN for a cell that holds no value.
    values: Vec<f64>,
    columns: usize,
    /// The outer corner of the first cell, in local coordinates.
    corner: Point,
    /// From one column and row to the next.
    step: Vec2,
}

impl ValueGrid {
    /// The largest copy of the field that is small enough. None if the field has no contours.
    fn of(field: &Field, shown_from_value: Linear) -> Option<Self> {
        let Geometry::Grid { corner, step } = field.geometry else {
            return None;
        };
        if field.is_classes() {
            return None;
        }
        let is_small_enough = |mip_level: usize| {
            let [rows, columns] = field.reduced_shape(mip_level);
            rows.max(columns) <= MAX_CELLS_ACROSS
        };
        let mip_level = (0..Field::MIP_LEVELS)
            .find(|&mip_level| is_small_enough(mip_level))
            .unwrap_or(Field::MIP_LEVELS);

        let [rows, columns] = field.reduced_shape(mip_level);
        let levels = field.reduced(mip_level);
        let shown_value = |index: usize| {
            let value = field.scale.value(levels.get(index)?)?;
            Some(shown_from_value.apply(value))
        };
        Some(Self {
            values: (0..rows * columns)
                .map(|index| shown_value(index).unwrap_or(f64::NAN))
                .collect(),
            columns,
            corner,
            step: step * f64::from(1 << mip_level),
        })
    }

    /// All segments of the contour at `value`.
    fn segments(&self, value: f64) -> Vec<Segment> {
        let mut segments = Vec::new();
        for index in 0..self.values.len().saturating_sub(self.columns + 1) {
            let is_in_last_column = (index + 1).is_multiple_of(self.columns);
            if !is_in_last_column {
                self.cross_square(index, value, &mut segments);
            }
        }
        segments
    }

    /// Adds the segments of the square whose first corner is the cell at `index`.
    fn cross_square(&self, index: usize, value: f64, segments: &mut Vec<Segment>) {
        // Both lists go round the square, and edge n runs from corner n to corner n + 1.
        let below = index + self.columns;
        let corners = [index, index + 1, below + 1, below].map(|corner| self.values[corner]);
        let edges = [
            Edge::ToNextColumn(index),
            Edge::ToNextRow(index + 1),
            Edge::ToNextColumn(below),
            Edge::ToNextRow(index),
        ];
        if corners.iter().any(|corner| corner.is_nan()) {
            return;
        }
        let is_high = |corner: usize| corners[corner % 4] >= value;
        let rises = |edge: usize| !is_high(edge) && is_high(edge + 1);
        let falls = |edge: usize| is_high(edge) && !is_high(edge + 1);

        // A saddle has two exits for each entry. The mean of the corners decides which is taken,
        // by setting the direction of the search.
        let mean = corners.iter().sum::<f64>() / 4.0;
        let turns = if mean >= value { [3, 2, 1] } else { [1, 2, 3] };
        for entry in (0..4).filter(|&edge| rises(edge)) {
            let candidates = turns.map(|turn| (entry + turn) % 4);
            if let Some(exit) = candidates.into_iter().find(|&edge| falls(edge)) {
                segments.push(Segment {
                    entry: edges[entry],
                    exit: edges[exit],
                });
            }
        }
    }

    /// The point of an edge at which the field, interpolated along it, equals `value`.
    fn crossing(&self, edge: Edge, value: f64) -> Point {
        let (Edge::ToNextColumn(start) | Edge::ToNextRow(start)) = edge;
        let fraction_towards =
            |end: usize| (value - self.values[start]) / (self.values[end] - self.values[start]);
        let mut column = (start % self.columns) as f64 + 0.5;
        let mut row = (start / self.columns) as f64 + 0.5;
        match edge {
            Edge::ToNextColumn(_) => column += fraction_towards(start + 1),
            Edge::ToNextRow(_) => row += fraction_towards(start + self.columns),
        }
        self.corner + Vec2::new(self.step.x * column, self.step.y * row)
    }
}

/// Joins segments end to end, and gives the edges that each whole contour crosses.
fn join_segments(segments: &[Segment]) -> Vec<Vec<Edge>> {
    let mut exit_of_entry: HashMap<Edge, Edge> = segments
        .iter()
        .map(|segment| (segment.entry, segment.exit))
        .collect();
    let exits: HashSet<Edge> = exit_of_entry.values().copied().collect();

    // An open line must be followed from its beginning, where no other segment leads to it. Once
    // those are done, only closed loops are left, and they can start anywhere.
    let (other_entries, beginnings): (Vec<Edge>, Vec<Edge>) = segments
        .iter()
        .map(|segment| segment.entry)
        .partition(|entry| exits.contains(entry));

    let mut chains = Vec::new();
    for start in beginnings.into_iter().chain(other_entries) {
        let chain: Vec<Edge> =
            std::iter::successors(Some(start), |edge| exit_of_entry.remove(edge)).collect();
        if chain.len() > 1 {
            chains.push(chain);
        }
    }
    chains
}
