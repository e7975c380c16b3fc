//! The rings at round distances from a radar, and the dot and name that mark the radar itself.

use kurbo::{Circle, Point};

use super::BaseMapInputs;
use crate::geo::{LatLon, places};
use crate::render::View;
use crate::render::drawing::{Drawing, Paint, polylines};
use crate::render::label::{Alignment, Label};
use crate::render::theme::ThemeColours;
use crate::scene::units::{format_number, multiples, round_step};
use crate::scene::{Dash, Site};

const MIN_RING_SPACING: f64 = 85.0;
const MAX_RINGS: usize = 40;
/// A ring starts as this many straight segments, which the tracer then bends.
const RING_SEGMENTS: u32 = 24;
/// Each ring is labelled due south of the radar.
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

    let mut rings = Vec::new();
    // A ring just beyond the last gate still counts.
    for range in multiples(step, max_range * 1.005, step, MAX_RINGS) {
        let range_m = displayed_from_km.undo(range) * 1000.0;
        rings.extend(trace_ring(site.position, range_m, view));
        if let Some(anchor) = view.to_screen(site.position.travel(LABEL_BEARING_DEG, range_m)) {
            let text = format!("{} {unit}", format_number(range, 4));
            let label = Label::new(text, 10.0, colours.secondary_text)
                .with_halo(colours.halo.faded(0.8))
                .aligned(Alignment::CENTRE, anchor);
            drawing.labels.push(label);
        }
    }
    let paint = Paint::stroke(0.8, Dash::Short);
    inputs
        .underlay
        .draw_line(polylines(&rings), paint, 0.42, colours, &mut drawing);
    draw_radar(site.position, view, colours, &mut drawing);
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

fn draw_radar(position: LatLon, view: &View, colours: &ThemeColours, drawing: &mut Drawing) {
    let Some(centre) = view.to_visible_point(position) else {
        return;
    };
    drawing.fill(Circle::new(centre, 4.0), colours.halo);
    drawing.fill(Circle::new(centre, 2.6), colours.text);
    if let Some(radar) = places::radar_at(position) {
        let name = Label::new(radar.name, 11.0, colours.text)
            .with_halo(colours.halo)
            .aligned(Alignment::BOTTOM, centre - (0.0, 8.0));
        // Labels are given room in order, and the name matters more than the ranges.
        drawing.labels.insert(0, name);
    }
}
