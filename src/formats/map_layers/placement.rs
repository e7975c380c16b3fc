//! Brings the shapes of a map layer to degrees, and finds the part of the earth that they cover.

use kurbo::{Point, Rect, Vec2};

use super::feature::Shape;
use crate::geo::{LatLon, ParseLatLonError, ReferenceSystem, clip, unwrap_longitudes};
use crate::scene::Node;

pub const WORLD_DEG: Rect = Rect::new(-180.0, -90.0, 180.0, 90.0);
/// An edge that is straight in a projection is curved in degrees. It is cut into steps this long.
const LONGEST_STEP_M: f64 = 20_000.0;
const MOST_STEPS: f64 = 256.0;

/// Why a shape has no place on the earth.
#[derive(Debug, thiserror::Error)]
pub enum PlacementError {
    #[error(
        "{x}, {y} is not in degrees of longitude and latitude, and no projection is named \
         (reproject the file to WGS84)"
    )]
    Projected { x: f64, y: f64 },
    #[error("{x}, {y} is not on the earth in {system}")]
    OffEarth { x: f64, y: f64, system: String },
    #[error(transparent)]
    OutOfRange(ParseLatLonError),
}

/// Converts a shape to degrees, and lets its lines run on across the date line.
pub fn place(shape: &mut Shape, system: Option<&ReferenceSystem>) -> Result<(), PlacementError> {
    if let Shape::Text { at, .. } = shape {
        *at = to_degrees(*at, system)?;
    }
    let is_joined = !matches!(shape, Shape::Points(_));
    for part in shape.parts_mut() {
        if is_joined && let Some(system) = system {
            *part = in_short_steps(part, system);
        }
        for point in part.iter_mut() {
            *point = to_degrees(*point, system)?;
        }
        if is_joined {
            unwrap_longitudes(part);
        }
    }
    if let Shape::Polygons(polygons) = shape {
        for polygon in polygons {
            move_holes_into_outer_ring(polygon);
        }
    }
    Ok(())
}

fn to_degrees(point: Point, system: Option<&ReferenceSystem>) -> Result<Point, PlacementError> {
    let Point { x, y } = point;
    let position = match system {
        Some(system) => system.to_earth(point).ok_or_else(|| {
            let system = system.name.clone();
            PlacementError::OffEarth { x, y, system }
        })?,
        None if x.abs().max(y.abs()) > 1000.0 => return Err(PlacementError::Projected { x, y }),
        None => LatLon::within_range(y, x).map_err(PlacementError::OutOfRange)?,
    };
    Ok(position.to_point_deg())
}

fn step_count(from: Point, to: Point, system: &ReferenceSystem) -> usize {
    if system.is_in_degrees() {
        return 1;
    }
    let length_m = from.distance(to) * system.metres_per_unit();
    // A length that is not a number gives 0 steps.
    ((length_m / LONGEST_STEP_M).ceil().min(MOST_STEPS) as usize).max(1)
}

/// How many points [`place`] may add to a part, for the budget.
pub fn points_added(part: &[Point], system: &ReferenceSystem) -> usize {
    part.array_windows()
        .map(|&[from, to]| step_count(from, to, system) - 1)
        .sum()
}

fn in_short_steps(part: &[Point], system: &ReferenceSystem) -> Vec<Point> {
    let mut points = Vec::with_capacity(part.len());
    for &[from, to] in part.array_windows() {
        let steps = step_count(from, to, system);
        points.extend((0..steps).map(|step| from.lerp(to, step as f64 / steps as f64)));
    }
    points.extend(part.last());
    points
}

/// Each ring is unwrapped from its own first point, so a hole may lie a whole turn from its area.
fn move_holes_into_outer_ring(polygon: &mut [Vec<Point>]) {
    let Some((outer, holes)) = polygon.split_first_mut() else {
        return;
    };
    let Some(bounds) = clip::bounds_of(outer.iter().copied()) else {
        return;
    };
    for hole in holes {
        let Some(first) = hole.first() else { continue };
        let turns = ((bounds.center().x - first.x) / 360.0).round();
        if !(bounds.x0..=bounds.x1).contains(&first.x) {
            for point in hole {
                point.x += 360.0 * turns;
            }
        }
    }
}

/// The bounds of a scene in degrees. They run across the date line if that makes them narrower.
pub fn narrowest_bounds(scene: &Node) -> Option<Rect> {
    let leaves = scene.children().iter().flat_map(Node::children);
    let all_bounds = leaves.filter_map(|node| node.local_bounds(&[]));
    let with_centres_from = |west: f64| {
        let shifted = all_bounds.clone().map(|bounds| {
            let turns = ((bounds.center().x - west) / 360.0).floor();
            bounds - Vec2::new(360.0 * turns, 0.0)
        });
        shifted.reduce(|a, b| a.union(b))
    };
    let around_greenwich = with_centres_from(-180.0)?;
    let around_date_line = with_centres_from(0.0)?;
    // A map of the whole world keeps its usual edges.
    if around_greenwich.width() > 180.0 && around_date_line.width() < 180.0 {
        Some(around_date_line)
    } else {
        Some(around_greenwich)
    }
}
