//! Contours of a raster, by marching squares.

use std::collections::HashMap;

use kurbo::Point;

use super::units::{Linear, format_number, multiples, round_step};
use super::{Field, Geometry, Line, Pen};

/// Larger fields are averaged first: contours of every pixel's noise cannot be read.
const MAX_CELLS_ACROSS: usize = 200;
const MAX_CONTOURS: usize = 100;

/// The side of a square between two cell centres: the first cell's index, and whether it runs down.
type Side = (usize, bool);

/// Labelled contours at multiples of `interval`, in the unit that `shown_from_value` gives.
pub fn contours(field: &Field, shown_from_value: Linear, interval: Option<f64>) -> Vec<Line> {
    let (Geometry::Grid { corner, step }, Some(range), false) =
        (&field.geometry, field.value_range(), field.is_classes())
    else {
        return Vec::new();
    };
    let halvings = (0..Field::MIP_LEVELS).find(|&halvings| {
        field
            .reduced_shape(halvings)
            .iter()
            .all(|&cells| cells <= MAX_CELLS_ACROSS)
    });
    let halvings = halvings.unwrap_or(Field::MIP_LEVELS);
    let ([rows, columns], levels) = (field.reduced_shape(halvings), field.reduced(halvings));
    let value = |index| {
        levels
            .get(index)
            .and_then(|level| field.scale.value(level))
            .map_or(f64::NAN, |value| shown_from_value.apply(value))
    };
    let values: Vec<f64> = (0..rows * columns).map(value).collect();

    let [low, high] = range.map(|value| shown_from_value.apply(value));
    let interval = interval
        .filter(|&interval| interval > 0.0 && (high - low) / interval <= MAX_CONTOURS as f64);
    let interval = interval.unwrap_or_else(|| round_step((high - low) / 14.0));
    let cell = *step * f64::from(1 << halvings);
    let mut lines = Vec::new();
    for level in multiples(low, high, interval, MAX_CONTOURS + 1) {
        let crossing = |(index, down): Side| {
            let next = index + if down { columns } else { 1 };
            let share = (level - values[index]) / (values[next] - values[index]);
            let (column, row) = (
                (index % columns) as f64 + 0.5,
                (index / columns) as f64 + 0.5,
            );
            *corner
                + if down {
                    (cell.x * column, cell.y * (row + share))
                } else {
                    (cell.x * (column + share), cell.y * row)
                }
        };
        for chain in chains(segments(&values, columns, level)) {
            let points: Vec<Point> = chain.into_iter().map(crossing).collect();
            lines.push(Line {
                label: Some(format_number(level, 6)),
                ..Line::new(vec![points], Pen::default())
            });
        }
    }
    lines
}

/// Each crossing of a square, directed so that higher values lie on one hand.
fn segments(values: &[f64], columns: usize, level: f64) -> Vec<(Side, Side)> {
    let mut segments = Vec::new();
    for index in
        (0..values.len().saturating_sub(columns + 1)).filter(|index| (index + 1) % columns != 0)
    {
        let corners =
            [index, index + 1, index + columns + 1, index + columns].map(|corner| values[corner]);
        if corners.iter().any(|value| value.is_nan()) {
            continue;
        }
        let sides = [
            (index, false),
            (index + 1, true),
            (index + columns, false),
            (index, true),
        ];
        let high = |corner: usize| corners[corner % 4] >= level;
        // At a saddle, the mean of the corners says which pair is joined.
        let search = if corners.iter().sum::<f64>() / 4.0 >= level {
            [3, 2, 1]
        } else {
            [1, 2, 3]
        };
        for entry in (0..4).filter(|&side| !high(side) && high(side + 1)) {
            let exit = search
                .map(|turn| (entry + turn) % 4)
                .into_iter()
                .find(|&side| high(side) && !high(side + 1));
            segments.extend(exit.map(|exit| (sides[entry], sides[exit])));
        }
    }
    segments
}

fn chains(segments: Vec<(Side, Side)>) -> Vec<Vec<Side>> {
    let mut next: HashMap<Side, Side> = segments.iter().copied().collect();
    let entered: std::collections::HashSet<Side> = next.values().copied().collect();
    // Open lines first, from their true beginnings; what is left is closed.
    let (closed, open): (Vec<Side>, Vec<Side>) = segments
        .iter()
        .map(|segment| segment.0)
        .partition(|side| entered.contains(side));
    let chain = |start: Side| {
        std::iter::successors(Some(start), |side| next.remove(side)).collect::<Vec<_>>()
    };
    open.into_iter()
        .chain(closed)
        .map(chain)
        .filter(|chain| chain.len() > 1)
        .collect()
}
