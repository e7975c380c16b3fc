//! Carries lines and areas from a product's local coordinates to the screen.

use kurbo::{Point, Rect, Size};

use crate::geo::trace::Tracer;
use crate::geo::{Georef, clip};
use crate::render::view::{TRACE_TOLERANCE, View};
use crate::scene::CoordinateSystem;

/// Lines and areas are cut this far outside the pane.
const LINE_MARGIN: f64 = 20.0;
const AREA_MARGIN: f64 = 4.0;
/// How many times an area that a seam or a horizon cuts is divided into quarters.
const AREA_SUBDIVISIONS: u32 = 6;
/// What is left out along the cut would be degrees wide for a larger area than this, so it is
/// divided more often.
const LARGE_AREA_DEG: f64 = 45.0;
const LARGE_AREA_SUBDIVISIONS: u32 = 9;
/// The bounds of an area are widened to this share of their length. A sliver's outline does not
/// enclose its middle on the screen, and would be divided as often as it can be.
const LEAST_ASPECT: f64 = 0.1;

/// The visible pieces of some lines. A line of one point is a dot, and stays one.
pub fn trace_lines(
    view: &View,
    system: &CoordinateSystem,
    local_lines: &[Vec<Point>],
) -> Vec<Vec<Point>> {
    let tracer = view.tracer(LINE_MARGIN, |local| view.screen_from_local(system, local));
    let affine = view.affine_from(system);
    let mut pieces = Vec::new();
    for line in local_lines {
        if let &[dot] = line.as_slice() {
            if let Some(centre) = view.screen_from_local(system, dot)
                && tracer.clip_rect.contains(centre)
            {
                pieces.push(vec![centre]);
            }
        } else if let Some(affine) = affine {
            // Straight lines stay straight, so they need only be clipped.
            for &[from, to] in line.array_windows() {
                clip::extend(&mut pieces, affine * from, affine * to, tracer.clip_rect);
            }
        } else {
            pieces.extend(tracer.line(line));
        }
    }
    pieces.retain(|piece| piece.iter().all(|point| point.is_finite()));
    pieces
}

/// The rings of an area, cut to the pane.
pub fn trace_area(
    view: &View,
    system: &CoordinateSystem,
    local_rings: &[Vec<Point>],
) -> Vec<Vec<Point>> {
    let Some(local_bounds) = clip::bounds_of(local_rings.iter().flatten().copied()) else {
        return Vec::new();
    };
    let tracer = Tracer::unbounded(
        |local| view.screen_from_local(system, local),
        TRACE_TOLERANCE,
    );
    let length = local_bounds.size().max_side();
    let least_side = LEAST_ASPECT * length;
    let size = local_bounds.size().max(Size::new(least_side, least_side));
    let mut bounds = local_bounds.union(Rect::from_center_size(local_bounds.center(), size));
    let mut subdivisions = AREA_SUBDIVISIONS;
    if let Some(Georef::Degrees { .. }) = system.georef() {
        bounds.y0 = bounds.y0.max(-90.0);
        bounds.y1 = bounds.y1.min(90.0);
        if length > LARGE_AREA_DEG {
            subdivisions = LARGE_AREA_SUBDIVISIONS;
        }
    }
    let pieces = tracer.whole_pieces(bounds, subdivisions);
    let rings = tracer.area(local_rings, &pieces);
    let clip_rect = view.rect().inflate(AREA_MARGIN, AREA_MARGIN);
    rings
        .iter()
        .map(|ring| clip::ring(ring, clip_rect))
        .collect()
}
