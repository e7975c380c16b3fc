//! Removes the points, islands and lakes that are too small to show at a level of detail.

use kurbo::{Line, ParamCurveNearest, Point, Rect};

use crate::clip;

/// A point this far east or west counts as on the date line.
const DATE_LINE_DEG: f64 = 179.9999;
/// A ring is kept if it is longer or wider than this many tolerances.
const MIN_RING_TOLERANCES: f64 = 3.0;
/// A lake must also have the area of a square whose side is this many tolerances, or one degree if
/// that is less. Small islands are landmarks, but small lakes only speckle a map.
const MIN_LAKE_TOLERANCES: f64 = 17.0;

/// A simplified line or ring.
pub struct Outline {
    pub points: Vec<Point>,
    pub bounds: Rect,
}

pub fn lines(lines: &[Vec<Point>], tolerance_deg: f64) -> Vec<Outline> {
    lines
        .iter()
        .filter_map(|line| simplify(line, tolerance_deg))
        .collect()
}

/// As [`lines`], but without the rings that are too small.
pub fn rings(rings: &[Vec<Point>], tolerance_deg: f64) -> Vec<Outline> {
    let mut rings = lines(rings, tolerance_deg);
    rings.retain(|ring| {
        ring.points.len() > 3
            && ring.bounds.size().max_side() > MIN_RING_TOLERANCES * tolerance_deg
            && !is_small_lake(&ring.points, tolerance_deg)
    });
    rings
}

fn is_small_lake(ring: &[Point], tolerance_deg: f64) -> bool {
    // Lakes wind anticlockwise, which makes their area positive.
    let twice_area: f64 = ring
        .array_windows()
        .map(|[from, to]| (from.x - to.x) * (from.y + to.y))
        .sum();
    let min_side_deg = (tolerance_deg * MIN_LAKE_TOLERANCES).min(1.0);
    twice_area > 0.0 && twice_area < 2.0 * min_side_deg.powi(2)
}

/// Simplifies one line. It gives None if the line has no points.
fn simplify(line: &[Point], tolerance_deg: f64) -> Option<Outline> {
    let last = *line.last()?;
    // Points on the date line stay, or the cut there would pass for a shore. So each stretch
    // between two of them is simplified by itself.
    let mut points = Vec::new();
    let mut start = 0;
    for (end, point) in line.iter().enumerate().skip(1) {
        if end + 1 == line.len() || point.x.abs() > DATE_LINE_DEG {
            douglas_peucker(&line[start..=end], tolerance_deg, &mut points);
            start = end;
        }
    }
    points.push(last);
    let bounds = clip::bounds_of(points.iter().copied())?;
    Some(Outline { points, bounds })
}

/// Appends to `output` the points that Douglas and Peucker's algorithm keeps, except the last.
fn douglas_peucker(points: &[Point], tolerance: f64, output: &mut Vec<Point>) {
    let [first, between @ .., last] = points else {
        return;
    };
    let chord = Line::new(*first, *last);
    let squared_distance_to_chord = |point: &Point| {
        if first == last {
            point.distance_squared(*first)
        } else {
            chord.nearest(*point, 0.0).distance_sq
        }
    };
    let farthest = (1..)
        .zip(between.iter().map(squared_distance_to_chord))
        .max_by(|(_, a), (_, b)| a.total_cmp(b));
    match farthest {
        Some((index, squared_distance)) if squared_distance > tolerance * tolerance => {
            douglas_peucker(&points[..=index], tolerance, output);
            douglas_peucker(&points[index..], tolerance, output);
        }
        _ => output.push(*first),
    }
}
