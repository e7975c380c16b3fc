//! Contours of a raster, by marching squares.
//!
//! The centres of four neighbouring cells make a square. A contour crosses each edge of it that
//! has one end below the contour's value and the other not. The crossings of a square are paired
//! into segments, and the segments of all squares are then joined into lines.

use std::collections::{HashMap, HashSet};

use kurbo::{Point, Rect, Vec2};

use super::units::{Linear, format_number, multiples, round_step};
use super::{Field, Geometry, Line, Pen};

/// More cells in view are averaged first, because contours of every pixel's noise cannot be read.
const MAX_CELLS_ACROSS: usize = 200;
/// An interval that would divide the field's range into more parts than this is not used.
const MAX_INTERVALS: usize = 100;
/// The automatic interval divides the field's range into at most this many parts.
const AUTOMATIC_INTERVALS: f64 = 14.0;
/// The significant figures of a contour's label.
const LABEL_DIGITS: i32 = 6;

/// The part of a field that is contoured, and how finely.
#[derive(Clone, Copy, PartialEq)]
pub struct ContourWindow {
    mip_level: usize,
    /// The first row and column of the copy at that level, and those after the last.
    start: [usize; 2],
    end: [usize; 2],
}

impl ContourWindow {
    /// The cells under some local bounds, in the largest copy in which they are few enough. None
    /// for a sweep.
    pub fn over(field: &Field, bounds: Rect) -> Option<Self> {
        /// A window is widened to whole blocks, so that a small pan leaves it as it is.
        const BLOCK_CELLS: usize = 32;

        let Geometry::Grid { corner, step } = field.geometry else {
            return None;
        };
        let cell_at = |x: f64, y: f64| Point::new((x - corner.x) / step.x, (y - corner.y) / step.y);
        let all_cells = Rect::new(0.0, 0.0, field.columns as f64, field.rows as f64);
        let cells = Rect::from_points(cell_at(bounds.x0, bounds.y0), cell_at(bounds.x1, bounds.y1));
        // Going by the whole view, and not its part on the field, a pan keeps the same copy.
        let across = cells.size().max_side().min(all_cells.size().max_side()) as usize;
        let mip_level = (0..Field::MIP_LEVELS)
            .find(|&mip_level| across.div_ceil(1 << mip_level) <= MAX_CELLS_ACROSS)
            .unwrap_or(Field::MIP_LEVELS);

        let cells = cells.intersect(all_cells);
        let block_of = |cell: f64| (cell as usize >> mip_level) / BLOCK_CELLS;
        let [rows, columns] = field.reduced_shape(mip_level);
        let start_before = |cell: f64| block_of(cell).saturating_sub(1).saturating_mul(BLOCK_CELLS);
        let end_after = |cell: f64| block_of(cell).saturating_add(2).saturating_mul(BLOCK_CELLS);
        Some(Self {
            mip_level,
            start: [
                start_before(cells.y0).min(rows),
                start_before(cells.x0).min(columns),
            ],
            end: [
                end_after(cells.y1).min(rows),
                end_after(cells.x1).min(columns),
            ],
        })
    }
}

/// Cuts the corners of contours by Chaikin's method. No point moves more than a quarter of a cell.
pub fn round_corners(lines: &mut [Line]) {
    /// Each pass doubles the points. Many points are too close together to need another.
    const PASSES: usize = 3;
    const MAX_POINTS: usize = 40_000;

    for _ in 0..PASSES {
        let point_count: usize = lines
            .iter()
            .flat_map(|line| &line.parts)
            .map(Vec::len)
            .sum();
        if point_count > MAX_POINTS {
            return;
        }
        for part in lines.iter_mut().flat_map(|line| &mut line.parts) {
            let &[first, _, .., last] = part.as_slice() else {
                continue;
            };
            let segments = part.array_windows();
            let cut = segments.flat_map(|[from, to]| [from.lerp(*to, 0.25), from.lerp(*to, 0.75)]);
            let mut rounded: Vec<Point> = cut.collect();
            if first == last {
                rounded.extend(rounded.first().copied());
            } else {
                rounded.insert(0, first);
                rounded.push(last);
            }
            *part = rounded;
        }
    }
}

/// Labelled contours at multiples of `interval`, in the unit that `shown_from_value` converts to.
///
/// A round interval is chosen if none is given, or if it is unusable. Sweeps and fields of classes
/// have no contours. With no `window`, the whole field is contoured.
pub fn contours(
    field: &Field,
    shown_from_value: Linear,
    interval: Option<f64>,
    window: Option<ContourWindow>,
) -> Vec<Line> {
    let Some(range) = field.value_range() else {
        return Vec::new();
    };
    let Some(grid) = ValueGrid::of(field, shown_from_value, window) else {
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
    /// None if the field has no contours.
    fn of(field: &Field, shown_from_value: Linear, window: Option<ContourWindow>) -> Option<Self> {
        let Geometry::Grid { corner, step } = field.geometry else {
            return None;
        };
        if field.is_classes() {
            return None;
        }
        let ContourWindow {
            mip_level,
            start: [first_row, first_column],
            end: [end_row, end_column],
        } = window.or_else(|| ContourWindow::over(field, field.local_bounds()))?;

        let [_, all_columns] = field.reduced_shape(mip_level);
        let levels = field.reduced(mip_level);
        let shown_value = |index: usize| {
            let value = field.scale.value(levels.get(index)?)?;
            Some(shown_from_value.apply(value))
        };
        let mut values = Vec::new();
        for row in first_row..end_row {
            let indices = (first_column..end_column).map(|column| row * all_columns + column);
            values.extend(indices.map(|index| shown_value(index).unwrap_or(f64::NAN)));
        }
        let step = step * f64::from(1 << mip_level);
        Some(Self {
            values,
            columns: end_column.saturating_sub(first_column),
            corner: corner + (first_column as f64 * step.x, first_row as f64 * step.y),
            step,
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Levels;

    #[test]
    fn a_close_view_of_a_large_grid_has_round_contours_in_their_true_place() {
        // A cone with its tip at the centre of a cell. Its contours are circles.
        let tip = Point::new(700.5, 300.5);
        let distance = |index: usize| {
            Point::new((index % 1000) as f64 + 0.5, (index / 1000) as f64 + 0.5).distance(tip)
        };
        let levels = (0..1_000_000).map(|index| (10.0 * distance(index)).min(200.0).round() as u8);
        let geometry = Geometry::Grid {
            corner: Point::ZERO,
            step: Vec2::new(1.0, 1.0),
        };
        let field = Field::new([1000, 1000], Levels::U8(levels.collect()), geometry);

        let window = ContourWindow::over(&field, Rect::from_center_size(tip, (40.0, 30.0)));
        let mut lines = contours(&field, Linear::IDENTITY, Some(55.0), window);
        round_corners(&mut lines);
        let circle = lines
            .iter()
            .find(|line| line.label.as_deref() == Some("55"))
            .unwrap();
        let points = &circle.parts[0];
        assert_eq!(points.first(), points.last());
        assert!(points.len() > 200);
        for point in points {
            assert!((point.distance(tip) - 5.5).abs() < 0.15, "{point:?}");
        }
    }
}
