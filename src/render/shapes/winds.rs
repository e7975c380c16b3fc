//! Draws wind barbs and arrows, with the mark's anchor at the origin.

use kurbo::{Affine, BezPath, Circle, Point};

use super::marks::MarkPainter;
use crate::geo::trace::{add_polygon, add_polyline};
use crate::render::drawing::{Drawing, polyline};
use crate::render::label::Alignment;
use crate::scene::{Arrow, Barb, Side};

/// A slower wind is drawn as a ring.
const CALM_KT: f32 = 0.5;
/// The staff grows beyond this if its feathers need the room.
const MIN_STAFF_LENGTH: f64 = 26.0;
/// How far a pennant or a whole feather reaches from the staff.
const FEATHER_REACH: f64 = 10.0;
/// How far the tip of a whole feather leans towards the end of the staff.
const FEATHER_LEAN: f64 = 3.6;
const FEATHER_SPACING: f64 = 3.4;
const PENNANT_BASE: f64 = 5.0;
const PENNANT_SPACING: f64 = 5.5;

/// A speed, rounded to 5 kt, as the parts of a barb.
struct Feathering {
    /// 50 kt each.
    pennants: u32,
    /// 10 kt each.
    feathers: u32,
    /// 5 kt each. There is at most one.
    half_feathers: u32,
}

impl Feathering {
    fn of_speed(speed_kt: f32) -> Self {
        const MAX_FIVES: f32 = 80.0;
        let fives = (speed_kt / 5.0).round().clamp(0.0, MAX_FIVES) as u32;
        Self {
            pennants: fives / 10,
            feathers: fives % 10 / 2,
            half_feathers: fives % 2,
        }
    }

    fn staff_length(&self) -> f64 {
        let for_pennants = PENNANT_SPACING * f64::from(self.pennants);
        let for_feathers = FEATHER_SPACING * f64::from(self.feathers + self.half_feathers);
        MIN_STAFF_LENGTH.max(8.0 + for_pennants + for_feathers)
    }
}

/// A wind barb whose staff begins `gap` points from the origin.
pub fn barb(painter: &MarkPainter, barb: Barb, gap: f64) -> Drawing {
    let colour = painter.colour.base;
    let mut drawing = Drawing::default();
    if barb.speed_kt < CALM_KT {
        drawing.stroke(Circle::new(Point::ZERO, gap + 3.0), 1.1, colour);
        return drawing;
    }

    // In the barb's space, y runs up the staff and x along the feathers. They lie towards low
    // pressure, which is clockwise of the staff in the northern hemisphere.
    let is_southern = barb.southern.unwrap_or(painter.is_southern);
    let feather_side = if is_southern { -1.0 } else { 1.0 };
    let direction_rad = painter.rotation_rad + f64::from(barb.direction_deg).to_radians();
    let mark_from_barb =
        Affine::rotate(direction_rad) * Affine::scale_non_uniform(feather_side, -1.0);
    let point = |x: f64, y: f64| mark_from_barb * Point::new(x, y);

    let feathering = Feathering::of_speed(barb.speed_kt);
    let staff_end = feathering.staff_length() + gap;
    let mut lines = polyline([point(0.0, gap), point(0.0, staff_end)]);
    let mut pennants = BezPath::new();
    let mut y = staff_end;
    for _ in 0..feathering.pennants {
        add_polygon(
            &mut pennants,
            [
                point(0.0, y),
                point(FEATHER_REACH, y),
                point(0.0, y - PENNANT_BASE),
            ],
        );
        y -= PENNANT_SPACING;
    }
    // Feathers stand clear of pennants. A lone half feather stands in from the end of the staff,
    // or it would pass for a whole one.
    if feathering.pennants > 0 || feathering.feathers == 0 {
        y -= 2.6;
    }
    for _ in 0..feathering.feathers {
        add_polyline(
            &mut lines,
            [point(0.0, y), point(FEATHER_REACH, y + FEATHER_LEAN)],
        );
        y -= FEATHER_SPACING;
    }
    if feathering.half_feathers > 0 {
        let tip = point(FEATHER_REACH / 2.0, y + FEATHER_LEAN / 2.0);
        add_polyline(&mut lines, [point(0.0, y), tip]);
    }
    drawing.stroke(lines, 1.2, colour);
    drawing.fill(pennants, colour);

    if let Some(gust_kt) = barb.gust_kt {
        let label = painter.label(format!("G{gust_kt:.0}"), 9.5);
        let beyond_staff = point(0.0, staff_end + 12.0);
        drawing
            .labels
            .push(label.aligned(Alignment::CENTRE, beyond_staff));
    }
    drawing
}

/// An arrow with an open head, and its label if it has one.
pub fn arrow(painter: &MarkPainter, arrow: &Arrow) -> Drawing {
    // In the arrow's space, it points straight up from its tail at the origin.
    let length = f64::from(arrow.length).clamp(4.0, 600.0);
    let head_length = length.min(10.0) / 2.0;
    let tip = Point::new(0.0, -length);
    let left = Point::new(-0.6 * head_length, head_length - length);
    let right = Point::new(0.6 * head_length, head_length - length);
    let mut path = polyline([Point::ZERO, tip]);
    add_polyline(&mut path, [left, tip, right]);

    let heading_rad = painter.rotation_rad + f64::from(arrow.heading_deg).to_radians();
    let mark_from_arrow =
        Affine::rotate(heading_rad) * Affine::translate((0.0, length * f64::from(arrow.anchor)));
    let mut drawing = Drawing::default();
    drawing.stroke(mark_from_arrow * path, 1.3, painter.colour.base);

    if !arrow.label.is_empty() {
        let label = painter.label(&arrow.label, 10.0);
        drawing.labels.push(match arrow.label_side {
            Side::Left => label.aligned(Alignment::RIGHT, Point::new(-4.0, 0.0)),
            Side::On => label.aligned(Alignment::CENTRE, Point::ZERO),
            Side::Right => label.aligned(Alignment::LEFT, Point::new(4.0, 0.0)),
        });
    }
    drawing
}
