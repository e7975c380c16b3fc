//! Brings the shapes of a map layer to degrees, and finds the part of the earth that they cover.

use kurbo::{Point, Rect, Vec2};

use super::feature::Shape;
use crate::geo::{LatLon, ParseLatLonError, ReferenceSystem, clip, ring, unwrap_longitudes};
use crate::scene::Node;

/// An edge that is straight in a projection is curved in degrees. It is cut into steps this long.
const LONGEST_STEP_M: f64 = 20_000.0;
const MOST_STEPS: f64 = 256.0;
/// An edge of an area is taken to cross the date line only if that makes it no longer than this.
const LONGEST_CROSSING_DEG: f64 = 90.0;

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

/// Which way round the earth the edges of a shape go.
#[derive(PartialEq)]
pub enum Edges {
    AllTheShortWay,
    SomeTheLongWay,
}

/// Converts a shape to degrees, and lets its lines run on across the date line.
pub fn place(shape: &mut Shape, system: Option<&ReferenceSystem>) -> Result<Edges, PlacementError> {
    let is_joined = !matches!(shape, Shape::Points(_));
    for part in shape.parts_mut() {
        if is_joined && let Some(system) = system {
            *part = in_short_steps(part, system);
        }
        for point in part.iter_mut() {
            *point = to_degrees(*point, system)?;
        }
    }
    let mut edges = Edges::AllTheShortWay;
    match shape {
        Shape::Text { at, .. } => *at = to_degrees(*at, system)?,
        Shape::Points(_) => {}
        Shape::Lines(lines) => *lines = lines.drain(..).flat_map(unwrap_line).collect(),
        Shape::Polygons(polygons) => {
            for polygon in polygons {
                for ring in polygon.iter_mut() {
                    if unwrap_ring(ring) == Edges::SomeTheLongWay {
                        edges = Edges::SomeTheLongWay;
                    }
                }
                move_holes_into_outer_ring(polygon);
            }
        }
    }
    Ok(edges)
}

/// A satellite's track goes round and round, so it begins a new piece after each turn.
fn unwrap_line(mut line: Vec<Point>) -> Vec<Vec<Point>> {
    unwrap_longitudes(&mut line);
    let mut pieces = Vec::new();
    let mut piece = Vec::new();
    let mut shift = Vec2::ZERO;
    for point in line {
        piece.push(point + shift);
        if (point + shift).x.abs() > 360.0 {
            shift.x -= 360.0_f64.copysign((point + shift).x);
            pieces.push(std::mem::replace(&mut piece, vec![point + shift]));
        }
    }
    if pieces.is_empty() || piece.len() > 1 {
        pieces.push(piece);
    }
    pieces
}

/// A box from 170 to -170 is meant to cross the date line, but one from -100 to 100 is not.
fn unwrap_ring(ring: &mut Vec<Point>) -> Edges {
    let mut unwrapped = ring.clone();
    unwrap_longitudes(&mut unwrapped);
    let mut crossings_deg = Vec::new();
    for ([from, to], [new_from, new_to]) in ring.array_windows().zip(unwrapped.array_windows()) {
        let short_step_deg = (new_to.x - new_from.x).abs();
        if (to.x - from.x).abs() - short_step_deg > 1.0 {
            crossings_deg.push(short_step_deg);
        }
    }
    let has_only_long_crossings = !crossings_deg.is_empty()
        && crossings_deg
            .iter()
            .all(|step_deg| *step_deg > LONGEST_CROSSING_DEG);
    if has_only_long_crossings && !ring::goes_round_pole(&unwrapped) {
        return Edges::SomeTheLongWay;
    }
    *ring = unwrapped;
    Edges::AllTheShortWay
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
