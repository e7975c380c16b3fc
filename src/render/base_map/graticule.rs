//! Meridians and parallels. Meridians are labelled at the bottom of the pane, and parallels at
//! its left.

use kurbo::{Point, Rect};

use super::visible_area::VisibleArea;
use crate::geo::{LatLon, METRES_PER_DEGREE, wrap_degrees};
use crate::render::View;
use crate::render::drawing::{Drawing, polylines};
use crate::render::label::{Alignment, Label};
use crate::render::theme::ThemeColours;
use crate::scene::units::{format_number, multiples};

const COARSEST_STEP_DEG: f64 = 30.0;
/// The first of these that keeps the lines [`MIN_SPACING`] apart is used, or else the coarsest.
const FINER_STEPS_DEG: [f64; 11] = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 15.0];
const MIN_SPACING: f64 = 170.0;
/// The most meridians, and the most parallels.
const MAX_LINES: usize = 400;
/// A line starts as straight segments of at most this length, which the tracer then bends.
const MAX_SEGMENT_DEG: f64 = 10.0;
/// From the edge of the pane to a label.
const LABEL_GAP: f64 = 4.0;

/// The lines, and the labels that may go with them where there is room.
pub fn draw(view: &View, area: &VisibleArea, colours: &ThemeColours) -> Drawing {
    let mut drawing = Drawing::default();
    let Some(tile_bounds) = area.bounds_deg() else {
        return drawing;
    };
    let min_step_deg = MIN_SPACING * area.metres_per_point / METRES_PER_DEGREE;
    let step_deg = FINER_STEPS_DEG
        .into_iter()
        .find(|&step| step >= min_step_deg)
        .unwrap_or(COARSEST_STEP_DEG);
    let bounds = close_up_bounds_deg(view, area, step_deg).unwrap_or(tile_bounds);
    let mut lines = Vec::new();

    // Meridians stop short of the poles, where they would merge.
    let polar_gap_deg = step_deg.min(10.0);
    let south = bounds.y0.max(polar_gap_deg - 90.0);
    let north = bounds.y1.min(90.0 - polar_gap_deg);
    let east = bounds.x1.min(bounds.x0 + 359.99);
    for lon in multiples(bounds.x0, east, step_deg, MAX_LINES) {
        let pieces = trace(view, Point::new(lon, south), Point::new(lon, north));
        if let Some(end) = ends_of(&pieces).find(|end| end.y > view.size.height - 0.5) {
            let label = degrees_label(wrap_degrees(lon), "E", "W", colours);
            drawing
                .labels
                .push(label.aligned(Alignment::BOTTOM, end - (0.0, LABEL_GAP)));
        }
        lines.extend(pieces);
    }

    for lat in multiples(
        bounds.y0.max(-89.9),
        bounds.y1.min(89.9),
        step_deg,
        MAX_LINES,
    ) {
        let pieces = trace(view, Point::new(bounds.x0, lat), Point::new(bounds.x1, lat));
        if let Some(end) = ends_of(&pieces).find(|end| end.x < 0.5) {
            let label = degrees_label(lat, "N", "S", colours);
            drawing
                .labels
                .push(label.aligned(Alignment::LEFT, end + (LABEL_GAP, 0.0)));
        }
        lines.extend(pieces);
    }

    drawing.stroke(polylines(&lines), 0.6, colours.boundary.faded(0.16));
    drawing
}

/// Close in, the tiles are far larger than the view, so a box around its centre is used instead.
/// None further out, and near a pole.
fn close_up_bounds_deg(view: &View, area: &VisibleArea, step_deg: f64) -> Option<Rect> {
    let centre = view.to_earth(view.rect().center())?;
    let is_close_up = step_deg < 1.0 && centre.lat.abs() < 80.0;
    if !is_close_up {
        return None;
    }
    let span_deg = view.size.max_side() * area.metres_per_point / METRES_PER_DEGREE;
    let height_deg = 2.0 * span_deg;
    let width_deg = height_deg / centre.lat.to_radians().cos();
    Some(Rect::from_center_size(
        (centre.lon, centre.lat),
        (width_deg, height_deg),
    ))
}

/// The visible pieces of a line that is straight in longitude (x) and latitude (y).
fn trace(view: &View, from_deg: Point, to_deg: Point) -> Vec<Vec<Point>> {
    let segments = (from_deg.distance(to_deg) / MAX_SEGMENT_DEG)
        .ceil()
        .max(2.0);
    let vertices: Vec<Point> = (0..=segments as u32)
        .map(|index| from_deg.lerp(to_deg, f64::from(index) / segments))
        .collect();
    let tracer = view.tracer(0.0, |point_deg| {
        view.to_screen(LatLon::from_point_deg(point_deg))
    });
    tracer.line(&vertices)
}

/// The first and last point of each piece.
fn ends_of(pieces: &[Vec<Point>]) -> impl Iterator<Item = Point> {
    pieces
        .iter()
        .flat_map(|piece| [piece.first(), piece.last()])
        .flatten()
        .copied()
}

/// `positive` and `negative` are the letters of the two hemispheres. 0° and 180° are in neither.
fn degrees_label(degrees: f64, positive: &str, negative: &str, colours: &ThemeColours) -> Label {
    let hemisphere = if degrees.abs() < 1e-6 || degrees.abs() > 179.999 {
        ""
    } else if degrees < 0.0 {
        negative
    } else {
        positive
    };
    let text = format!("{}°{hemisphere}", format_number(degrees.abs(), 5));
    Label::new(text, 10.0, colours.secondary_text).with_halo(colours.halo.faded(0.7))
}
