//! The rings at round distances from a radar.

use kurbo::Point;

use super::BaseMapInputs;
use super::underlay::{Ink, LineStyle};
use crate::geo::LatLon;
use crate::render::View;
use crate::render::drawing::{Drawing, polylines};
use crate::render::label::{Alignment, Label};
use crate::scene::units::{format_number, multiples, round_step};
use crate::scene::{Dash, Site};

const RING_STYLE: LineStyle = LineStyle {
    ink: Ink::Boundary,
    width: 0.8,
    dash: Dash::Short,
    opacity: 0.35,
};
const MIN_RING_SPACING: f64 = 85.0;
const MAX_RINGS: usize = 40;
/// A ring starts as this many straight segments, which the tracer then bends.
const RING_SEGMENTS: u32 = 24;
/// Each ring is labelled due south of the radar or, if that is out of view, towards the middle of
/// the pane.
const LABEL_BEARING_DEG: f64 = 180.0;

/// The rings, and the labels that may go with them where there is room.
pub fn draw(site: Site, metres_per_point: f64, inputs: &BaseMapInputs) -> Drawing {
    let BaseMapInputs { view, options, .. } = inputs;
    let colours = options.theme.colours();
    let mut drawing = Drawing::default();

    // Ranges are in the displayed unit, so that they are round numbers in it.
    let (unit, displayed_from_km) = options.units.for_unit("km");
    let max_range = displayed_from_km.apply(site.reach_m / 1000.0);
    let min_step = displayed_from_km.apply(MIN_RING_SPACING * metres_per_point / 1000.0);
    let step = round_step(min_step.max(max_range / MAX_RINGS as f64));

    let to_view_deg = match view.to_earth(view.rect().center()) {
        Some(middle) => site.position.course_to(middle).bearing_deg,
        None => LABEL_BEARING_DEG,
    };
    let mut rings = Vec::new();
    // A ring just beyond the last gate still counts.
    for range in multiples(step, max_range * 1.005, step, MAX_RINGS) {
        let range_m = displayed_from_km.undo(range) * 1000.0;
        rings.extend(trace_ring(site.position, range_m, view));
        let on_ring =
            |bearing_deg| view.to_visible_point(site.position.travel(bearing_deg, range_m));
        if let Some(anchor) = on_ring(LABEL_BEARING_DEG).or_else(|| on_ring(to_view_deg)) {
            let text = format!("{} {unit}", format_number(range, 4));
            let label = Label::new(text, 10.0, colours.secondary_text)
                .with_halo(colours.halo)
                .aligned(Alignment::CENTRE, anchor);
            drawing.labels.push(label);
        }
    }
    let path = polylines(&rings);
    (inputs.underlay).draw_line(path, RING_STYLE, options.theme, &mut drawing);
    drawing
}

fn trace_ring(centre: LatLon, range_m: f64, view: &View) -> Vec<Vec<Point>> {
    // In the tracer's source space, x is a bearing in degrees and y a distance in metres.
    let tracer = view.tracer(4.0, |polar: Point| {
        view.to_screen(centre.travel(polar.x, polar.y))
    });
    let segment_deg = 360.0 / f64::from(RING_SEGMENTS);
    let vertices: Vec<Point> = (0..=RING_SEGMENTS)
        .map(|index| Point::new(f64::from(index) * segment_deg, range_m))
        .collect();
    tracer.line(&vertices)
}
