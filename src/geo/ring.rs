//! What lies inside a closed ring of points.

use kurbo::Point;

/// Whether a point is inside a ring, by the number of edges to its right.
pub fn encloses(ring: &[Point], point: Point) -> bool {
    let crossings = crossings_at(ring, point.y).filter(|x| *x > point.x);
    crossings.count() % 2 == 1
}

/// The x of each place where a ring crosses the level line at `y`, in the order of its edges.
pub fn crossings_at(ring: &[Point], y: f64) -> impl Iterator<Item = f64> {
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    edges
        .filter(move |(from, to)| (from.y > y) != (to.y > y))
        .map(move |(from, to)| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y))
}
