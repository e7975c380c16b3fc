//! Cutting lines and rings to a rectangle. The base map's builder uses this file too.

use kurbo::{Point, Rect};

/// The part of a segment inside `bounds` (Liang and Barsky).
pub fn segment(from: Point, to: Point, bounds: Rect) -> Option<(Point, Point)> {
    let step = to - from;
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (towards, room) in [
        (-step.x, from.x - bounds.x0),
        (step.x, bounds.x1 - from.x),
        (-step.y, from.y - bounds.y0),
        (step.y, bounds.y1 - from.y),
    ] {
        if towards < 0.0 {
            enter = enter.max(room / towards);
        } else if towards > 0.0 {
            leave = leave.min(room / towards);
        } else if room < 0.0 {
            return None;
        }
    }
    (enter <= leave).then(|| {
        (
            if enter > 0.0 {
                from + step * enter
            } else {
                from
            },
            if leave < 1.0 { from + step * leave } else { to },
        )
    })
}

/// Appends the part of a segment inside `bounds`, continuing the last line where they meet.
pub fn extend(lines: &mut Vec<Vec<Point>>, from: Point, to: Point, bounds: Rect) {
    let inside = bounds.contains(from) && bounds.contains(to);
    let Some((from, to)) = (if inside {
        Some((from, to))
    } else {
        segment(from, to, bounds)
    }) else {
        return;
    };
    match lines.last_mut() {
        Some(line) if line.last() == Some(&from) => line.push(to),
        _ => lines.push(vec![from, to]),
    }
}

/// The part of a ring inside `bounds` (Sutherland and Hodgman). The first point is not repeated.
pub fn ring(points: &[Point], bounds: Rect) -> Vec<Point> {
    let mut kept = points.to_vec();
    for (vertical, edge, sign) in [
        (true, bounds.x0, 1.0),
        (true, bounds.x1, -1.0),
        (false, bounds.y0, 1.0),
        (false, bounds.y1, -1.0),
    ] {
        let depth = |point: Point| sign * (if vertical { point.x } else { point.y } - edge);
        let input = std::mem::take(&mut kept);
        let Some(mut previous) = input.last().copied() else {
            break;
        };
        for point in input {
            if (depth(previous) >= 0.0) != (depth(point) >= 0.0) {
                let crossing =
                    previous.lerp(point, depth(previous) / (depth(previous) - depth(point)));
                kept.push(if vertical {
                    Point::new(edge, crossing.y)
                } else {
                    Point::new(crossing.x, edge)
                });
            }
            if depth(point) >= 0.0 {
                kept.push(point);
            }
            previous = point;
        }
    }
    kept
}

pub fn bounds_of(points: impl IntoIterator<Item = Point>) -> Option<Rect> {
    points
        .into_iter()
        .map(|point| Rect::from_points(point, point))
        .reduce(|bounds, next| bounds.union(next))
}
