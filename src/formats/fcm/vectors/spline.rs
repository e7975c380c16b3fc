//! Draws a smooth curve through given points, as a chain of cubic Bézier segments.

use kurbo::{CubicBez, ParamCurve, Point, Vec2};

/// How many straight pieces stand for the curve between two given points.
const PIECES_PER_SEGMENT: u8 = 8;

/// A smooth curve through the points. If they make a ring, it is smooth where the ends meet too.
pub fn smooth(points: &[Point]) -> Vec<Point> {
    let &[first, second, .., last] = points else {
        return points.to_vec();
    };
    // A segment needs a neighbour on each side, so the two ends are given one.
    let (before_first, after_last) = match *points {
        [_, _, .., before_last, _] if first == last => (before_last, second),
        _ => (first, last),
    };
    let padded: Vec<Point> = [&[before_first], points, &[after_last]].concat();

    let mut curve = Vec::new();
    for &[before, from, to, after] in padded.array_windows() {
        let segment = segment_between(before, from, to, after);
        for piece in 0..PIECES_PER_SEGMENT {
            curve.push(segment.eval(f64::from(piece) / f64::from(PIECES_PER_SEGMENT)));
        }
    }
    curve.push(last);
    curve
}

/// The curve from `from` to `to`. At each end it runs parallel to the line between that end's
/// neighbours.
fn segment_between(before: Point, from: Point, to: Point, after: Point) -> CubicBez {
    // Handles that are short beside the segment keep it from looping where the spacing is uneven.
    let max_handle_length = from.distance(to) / 3.0;
    let handle = |direction: Vec2| {
        if direction.length() > 0.0 {
            direction.normalize() * max_handle_length.min(direction.length() / 3.0)
        } else {
            Vec2::ZERO
        }
    };
    CubicBez::new(
        from,
        from + handle(to - before),
        to - handle(after - from),
        to,
    )
}
