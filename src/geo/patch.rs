//! A polynomial that stands in for a smooth mapping over a rectangle.
//!
//! Projecting a point takes up to a microsecond, and a tile of the base map has thousands. A
//! bicubic through 16 projected points gives the rest in a hundredth of that time.

use kurbo::{Point, Rect, Vec2};

/// The points through which the polynomial passes, as shares of the rectangle's side. Those on an
/// edge alone decide that edge, so neighbouring patches meet exactly.
const NODES: [f64; 4] = [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0];
/// The shares at which it strays furthest, and so is checked.
const CHECKS: [f64; 3] = [0.13, 0.5, 0.87];

/// A bicubic mapping.
pub struct Patch {
    source: Rect,
    /// The targets of the nodes, row by row.
    targets: [[Vec2; 4]; 4],
}

impl Patch {
    /// None if it would stray more than `tolerance` from the mapping, as it does at a seam, or if
    /// some of the rectangle is not mapped.
    pub fn fit(
        source: Rect,
        tolerance: f64,
        target_from_source: impl Fn(Point) -> Option<Point>,
    ) -> Option<Self> {
        let at = |x: f64, y: f64| source.origin() + (x * source.width(), y * source.height());
        let mut targets = [[Vec2::ZERO; 4]; 4];
        for (row, y) in targets.iter_mut().zip(NODES) {
            for (target, x) in row.iter_mut().zip(NODES) {
                *target = target_from_source(at(x, y))?.to_vec2();
            }
        }
        let patch = Self { source, targets };
        for point in CHECKS.iter().flat_map(|&y| CHECKS.map(|x| at(x, y))) {
            if patch.apply(point).distance(target_from_source(point)?) > tolerance {
                return None;
            }
        }
        Some(patch)
    }

    pub fn apply(&self, point: Point) -> Point {
        let across = weights((point.x - self.source.x0) / self.source.width());
        let up = weights((point.y - self.source.y0) / self.source.height());
        let blend = |values: [Vec2; 4], weights: [f64; 4]| {
            values[0] * weights[0]
                + values[1] * weights[1]
                + values[2] * weights[2]
                + values[3] * weights[3]
        };
        blend(self.targets.map(|row| blend(row, across)), up).to_point()
    }
}

/// Lagrange's weights of the [`NODES`].
fn weights(share: f64) -> [f64; 4] {
    let [a, b, c, d] = NODES.map(|node| share - node);
    [
        -4.5 * b * c * d,
        13.5 * a * c * d,
        -13.5 * a * b * d,
        4.5 * a * b * c,
    ]
}
