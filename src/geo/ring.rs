//! What lies inside a closed ring of points.
//!
//! The example `build_basemap` compiles this file too, so it must use nothing else of the crate.

use kurbo::Point;

/// Whether a point is inside a ring, by the number of edges to its right.
pub fn encloses(ring: &[Point], point: Point) -> bool {
    let crossings = crossings_at(ring, point.y).filter(|x| *x > point.x);
    crossings.count() % 2 == 1
}

/// Whether a point is inside an area, whose inner rings are holes whichever way they wind.
pub fn area_holds(rings: &[Vec<Point>], point: Point) -> bool {
    let around = rings.iter().filter(|ring| encloses(ring, point));
    around.count() % 2 == 1
}

/// The x of each place where a ring crosses the level line at `y`, in the order of its edges.
pub fn crossings_at(ring: &[Point], y: f64) -> impl Iterator<Item = f64> {
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    edges
        .filter(move |(from, to)| (from.y > y) != (to.y > y))
        .map(move |(from, to)| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y))
}

/// Whether a ring in degrees, whose longitudes are unwrapped, ends a whole turn from its start.
pub fn goes_round_pole(ring_deg: &[Point]) -> bool {
    matches!(ring_deg, [first, .., last] if (last.x - first.x).abs() > 180.0)
}

/// The outline of what such a ring encloses. If it goes round a pole, that takes the pole in.
pub fn closed_over_pole(ring_deg: &[Point]) -> Vec<Point> {
    let mut closed = ring_deg.to_vec();
    if let [first, .., last] = *ring_deg
        && goes_round_pole(ring_deg)
    {
        let pole_deg = 90.0_f64.copysign(ring_deg.iter().map(|point| point.y).sum());
        closed.extend([
            Point::new(last.x, pole_deg),
            Point::new(first.x, pole_deg),
            first,
        ]);
    }
    closed
}
