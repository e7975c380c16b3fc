//! Sorts the rings of an area into outer rings and holes, for the files that do not say which is
//! which. Shapefiles should tell them by their winding, but many writers get that wrong.

use kurbo::{Point, Rect};

use super::feature::Polygon;
use crate::geo::{clip, ring};

/// The edges and bounds that are examined for one area, at most. Any rings that are left stand
/// alone, which draws the same and matters only to an export.
const MOST_STEPS: usize = 50_000_000;

/// A ring, and where it went.
struct SortedRing {
    points: Vec<Point>,
    bounds: Rect,
    /// The index of the ring that it is a hole in.
    outer: Option<usize>,
}

/// A ring is a hole if the smallest ring round it is not one.
pub fn polygons_from_rings(rings: Vec<Vec<Point>>) -> Vec<Polygon> {
    let mut sorted = Vec::new();
    for points in rings {
        if let Some(bounds) = clip::bounds_of(points.iter().copied()) {
            sorted.push(SortedRing {
                points,
                bounds,
                outer: None,
            });
        }
    }
    sorted.sort_by(|a, b| b.bounds.area().total_cmp(&a.bounds.area()));

    let mut steps = 0;
    for index in 0..sorted.len() {
        let Some((larger, [ring, ..])) = sorted.split_at_mut_checked(index) else {
            break;
        };
        steps += larger.len();
        if steps > MOST_STEPS {
            break;
        }
        let mut smallest_first = larger.iter().enumerate().rev();
        let around = smallest_first.find(|(_, other)| {
            if steps > MOST_STEPS || !other.bounds.contains_rect(ring.bounds) {
                return false;
            }
            steps += other.points.len();
            encloses(&other.points, &ring.points)
        });
        if let Some((outer, SortedRing { outer: None, .. })) = around {
            ring.outer = Some(outer);
        }
    }

    // An outer ring comes before its holes. Each hole leaves an empty place, so indices hold.
    let mut polygons: Vec<Polygon> = Vec::new();
    for ring in sorted {
        match ring.outer.and_then(|outer| polygons.get_mut(outer)) {
            Some(polygon) => {
                polygon.push(ring.points);
                polygons.push(Vec::new());
            }
            None => polygons.push(vec![ring.points]),
        }
    }
    polygons.retain(|polygon| !polygon.is_empty());
    polygons
}

/// A hole may touch its outer ring at a corner, so the middle of its first edge is tested.
fn encloses(outer: &[Point], inner: &[Point]) -> bool {
    let [first, second, ..] = *inner else {
        return false;
    };
    ring::encloses(outer, first.midpoint(second))
}
