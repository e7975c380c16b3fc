//! Turns points, lines and rings into GeoJSON geometry objects.
//!
//! GeoJSON is in longitude and latitude, and joins positions by lines that are straight in those
//! coordinates. So a product's lines gain points where they curve, and are cut at the date line
//! (RFC 7946, 3.1.9). A [`Point`] in degrees has the longitude as x and the latitude as y.

use kurbo::Point;
use serde_json::{Value, json};

use crate::geo::trace::Tracer;
use crate::geo::{LatLon, WORLD_DEG, clip, ring, unwrap_longitudes, wrap_degrees};
use crate::scene::{CoordinateSystem, Field, Line};

/// How far a written line may stray from the true one: about 200 m.
const TOLERANCE_DEG: f64 = 0.002;
/// Positions are rounded to five decimals, which is about a metre.
const STEPS_PER_DEGREE: f64 = 1e5;
/// A map layer's are rounded to nine, which only removes the noise of arithmetic.
const FINE_STEPS_PER_DEGREE: f64 = 1e9;
/// A ring is left out unless twice its area, in square degrees, is more than this.
const NEGLIGIBLE_AREA: f64 = 1e-12;

/// A `Point`, or null if there is no position.
pub fn point(position: Option<LatLon>) -> Value {
    let Some(position) = position else {
        return Value::Null;
    };
    single_or_multi("Point", vec![coordinates(&position.to_point_deg())])
}

/// A `LineString`, or a `Polygon` if the line is filled and in one piece.
pub fn line(coordinate_system: &CoordinateSystem, line: &Line) -> Value {
    // The tracer cuts a line wherever it jumps, and so at the date line.
    let tracer = Tracer::unbounded(|local| to_degrees(coordinate_system, local), TOLERANCE_DEG);
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    for part in &line.parts {
        if let [dot] = part.as_slice() {
            // A `LineString` needs at least two positions.
            if let Some(dot_deg) = to_degrees(coordinate_system, *dot) {
                pieces.push(vec![dot_deg; 2]);
            }
        } else {
            pieces.extend(tracer.line(part));
        }
    }

    match pieces.as_slice() {
        [ring] if line.fill.is_some() && ring.len() > 2 => polygon(ring.clone()),
        _ => {
            let lines = pieces.iter().map(|piece| coordinate_list(piece));
            single_or_multi("LineString", lines.collect())
        }
    }
}

/// The `Polygon` of one cell, or None if any of its corners is not on the earth.
pub fn cell(
    coordinate_system: &CoordinateSystem,
    field: &Field,
    row: usize,
    column: usize,
) -> Option<Value> {
    let corners = field.outline(row, column..column + 1).into_iter().take(4);
    let ring_deg = corners
        .map(|corner| to_degrees(coordinate_system, corner))
        .collect::<Option<Vec<Point>>>()?;
    Some(polygon(ring_deg))
}

/// A map layer's points, which are in degrees already. Null if there are none.
pub fn points_in_degrees(points_deg: &[Point]) -> Value {
    let wrapped = |point: &Point| Point::new(wrap_degrees(point.x), point.y);
    let positions = points_deg
        .iter()
        .map(|point| fine_coordinates(&wrapped(point)));
    single_or_multi("Point", positions.collect())
}

/// A map layer's line or area, with the very points that it has.
pub fn line_in_degrees(line: &Line) -> Value {
    let Some(area) = &line.area else {
        let pieces = line.parts.iter().flat_map(|part| cut_at_date_line(part));
        let lines = pieces.map(|piece| piece.iter().map(fine_coordinates).collect());
        return single_or_multi("LineString", lines.collect());
    };
    let mut rings_deg = line.parts.as_slice();
    let mut polygons = Vec::new();
    for &count in &area.ring_counts {
        let polygon_deg = rings_deg.split_off(..count).unwrap_or_default();
        let closed: Vec<_> = polygon_deg
            .iter()
            .map(|ring| ring::closed_over_pole(ring))
            .collect();
        polygons.extend(polygon_each_side(&closed, fine_coordinates));
    }
    single_or_multi("Polygon", polygons)
}

/// An unwrapped line may run past 180°. Shifting it by a whole turn brings that part back.
fn shifted_copies(points_deg: &[Point]) -> [Vec<Point>; 3] {
    [0.0, -360.0, 360.0].map(|shift_deg| {
        let shifted = points_deg.iter().map(|point| *point + (shift_deg, 0.0));
        shifted.collect()
    })
}

fn cut_at_date_line(line_deg: &[Point]) -> Vec<Vec<Point>> {
    let copies = shifted_copies(line_deg);
    let is_whole = |copy: &&Vec<Point>| copy.iter().all(|point| point.x.abs() <= 180.0);
    if let Some(whole) = copies.iter().find(is_whole) {
        // A `LineString` needs at least two positions.
        return vec![whole.repeat(if whole.len() == 1 { 2 } else { 1 })];
    }
    let mut pieces = Vec::new();
    for copy in copies {
        for &[from, to] in copy.array_windows() {
            clip::extend(&mut pieces, from, to, WORLD_DEG);
        }
    }
    pieces
}

fn polygon(mut ring_deg: Vec<Point>) -> Value {
    unwrap_longitudes(&mut ring_deg);
    single_or_multi("Polygon", polygon_each_side(&[ring_deg], coordinates))
}

/// The rings of a polygon for each side of the date line that it reaches. The outer ring is wound
/// anticlockwise, and the holes after it clockwise.
fn polygon_each_side(rings_deg: &[Vec<Point>], write: fn(&Point) -> Value) -> Vec<Value> {
    let mut sides: [Vec<Value>; 3] = Default::default();
    for (index, ring_deg) in rings_deg.iter().enumerate() {
        let is_outer = index == 0;
        for (rings, shifted) in sides.iter_mut().zip(shifted_copies(ring_deg)) {
            let mut ring = clip::ring(&shifted, WORLD_DEG);
            ring.extend(ring.first().copied());
            ring.dedup();

            let twice_area = twice_signed_area(&ring);
            if (twice_area < 0.0) == is_outer {
                ring.reverse();
            }
            if twice_area.abs() > NEGLIGIBLE_AREA && (is_outer || !rings.is_empty()) {
                rings.push(ring.iter().map(write).collect());
            }
        }
    }
    let reached = sides.into_iter().filter(|rings| !rings.is_empty());
    reached.map(Value::Array).collect()
}

/// Twice the area of a closed ring. It is positive if the ring winds anticlockwise.
fn twice_signed_area(ring: &[Point]) -> f64 {
    ring.array_windows()
        .map(|[from, to]| (from.x - to.x) * (from.y + to.y))
        .sum()
}

/// A geometry of the type `kind`, or its `Multi` form for several parts, or null for none.
fn single_or_multi(kind: &str, mut parts: Vec<Value>) -> Value {
    match parts.len() {
        0 => Value::Null,
        1 => json!({"type": kind, "coordinates": parts.pop()}),
        _ => json!({"type": format!("Multi{kind}"), "coordinates": parts}),
    }
}

fn coordinates(point_deg: &Point) -> Value {
    rounded_coordinates(point_deg, STEPS_PER_DEGREE)
}

fn fine_coordinates(point_deg: &Point) -> Value {
    rounded_coordinates(point_deg, FINE_STEPS_PER_DEGREE)
}

fn rounded_coordinates(point_deg: &Point, steps_per_degree: f64) -> Value {
    let round = |degrees: f64| (degrees * steps_per_degree).round() / steps_per_degree;
    json!([round(point_deg.x), round(point_deg.y)])
}

fn coordinate_list(points_deg: &[Point]) -> Value {
    points_deg.iter().map(coordinates).collect()
}

fn to_degrees(coordinate_system: &CoordinateSystem, local: Point) -> Option<Point> {
    coordinate_system.to_earth(local).map(LatLon::to_point_deg)
}
