//! Cuts lines and rings to a rectangle.
//!
//! The example `build_basemap` compiles this file too, so it must use nothing else of the crate.

use kurbo::{Point, Rect};

/// The ends of the part of a segment that is inside `bounds`, by the method of Liang and Barsky.
pub fn segment(from: Point, to: Point, bounds: Rect) -> Option<(Point, Point)> {
    let step = to - from;
    // For each side, how far the segment moves outwards, and how far inside that side it starts.
    let sides = [
        (-step.x, from.x - bounds.x0),
        (step.x, bounds.x1 - from.x),
        (-step.y, from.y - bounds.y0),
        (step.y, bounds.y1 - from.y),
    ];
    // The fractions of the segment at which it enters and leaves the rectangle.
    let mut enter = 0.0_f64;
    let mut leave = 1.0_f64;
    for (outwards, depth) in sides {
        if outwards < 0.0 {
            enter = enter.max(depth / outwards);
        } else if outwards > 0.0 {
            leave = leave.min(depth / outwards);
        } else if depth < 0.0 {
            // The segment is parallel to this side, and outside it.
            return None;
        }
    }
    if enter > leave {
        return None;
    }
    // An end that is not cut stays exactly as it was, so that it still meets the next segment.
    let start = if enter > 0.0 {
        from + step * enter
    } else {
        from
    };
    let end = if leave < 1.0 { from + step * leave } else { to };
    Some((start, end))
}

/// Adds the part of a segment that is inside `bounds` to `lines`. It continues the last line if it
/// starts where that ends.
pub fn extend(lines: &mut Vec<Vec<Point>>, from: Point, to: Point, bounds: Rect) {
    let inside = if bounds.contains(from) && bounds.contains(to) {
        Some((from, to))
    } else {
        segment(from, to, bounds)
    };
    let Some((start, end)) = inside else {
        return;
    };
    match lines.last_mut() {
        Some(line) if line.last() == Some(&start) => line.push(end),
        _ => lines.push(vec![start, end]),
    }
}

/// The part of a ring that is inside `bounds`, by the method of Sutherland and Hodgman. Its first
/// point is not repeated at the end.
pub fn ring(points: &[Point], bounds: Rect) -> Vec<Point> {
    let mut clipped = RectSide::MinX(bounds.x0).clip_ring(points);
    for side in [
        RectSide::MaxX(bounds.x1),
        RectSide::MinY(bounds.y0),
        RectSide::MaxY(bounds.y1),
    ] {
        clipped = side.clip_ring(&clipped);
    }
    clipped
}

/// One side of a rectangle, with its coordinate.
#[derive(Clone, Copy)]
enum RectSide {
    MinX(f64),
    MaxX(f64),
    MinY(f64),
    MaxY(f64),
}

impl RectSide {
    /// How far inside this side a point is. It is negative outside.
    fn depth(self, point: Point) -> f64 {
        match self {
            Self::MinX(x) => point.x - x,
            Self::MaxX(x) => -(point.x - x),
            Self::MinY(y) => point.y - y,
            Self::MaxY(y) => -(point.y - y),
        }
    }

    /// Where a segment crosses this side. The point is exactly on it, whatever the rounding.
    fn crossing(self, from: Point, to: Point) -> Point {
        let fraction = self.depth(from) / (self.depth(from) - self.depth(to));
        let crossing = from.lerp(to, fraction);
        match self {
            Self::MinX(x) | Self::MaxX(x) => Point::new(x, crossing.y),
            Self::MinY(y) | Self::MaxY(y) => Point::new(crossing.x, y),
        }
    }

    /// The part of a ring that is inside this side.
    fn clip_ring(self, points: &[Point]) -> Vec<Point> {
        let mut clipped = Vec::new();
        let Some(mut previous) = points.last().copied() else {
            return clipped;
        };
        for &point in points {
            let was_inside = self.depth(previous) >= 0.0;
            let is_inside = self.depth(point) >= 0.0;
            if was_inside != is_inside {
                clipped.push(self.crossing(previous, point));
            }
            if is_inside {
                clipped.push(point);
            }
            previous = point;
        }
        clipped
    }
}

/// The smallest rectangle that holds all the points. None if there are none.
pub fn bounds_of(points: impl IntoIterator<Item = Point>) -> Option<Rect> {
    points
        .into_iter()
        .map(|point| Rect::from_points(point, point))
        .reduce(|bounds, next| bounds.union(next))
}
