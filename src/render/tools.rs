//! Draws the user's tools: the ruler, the pin and the divider of a swipe.

use kurbo::{Circle, Line, Point, Vec2};

use super::drawing::{Drawing, polylines};
use super::label::{Alignment, Label};
use super::{DisplayOptions, RenderRequest, View};
use crate::geo::{Course, LatLon};
use crate::scene::{Colour, Quantity};

const LINE_WIDTH: f64 = 1.8;
/// The ruler starts as this many straight segments, which the tracer then bends.
const RULER_SEGMENTS: u32 = 16;

/// The length and the initial bearing of the geodesic between two positions.
pub fn ruler_label([from, to]: [LatLon; 2], options: &DisplayOptions) -> String {
    let Course {
        length_m,
        bearing_deg,
    } = from.course_to(to);
    let length = options.units.show(length_m / 1000.0, "km", Quantity::Other);
    format!("{length}  {bearing_deg:.0}°")
}

pub fn ruler_and_pin(request: &RenderRequest) -> Drawing {
    let colours = request.options.theme.colours();
    let mut drawing = Drawing::default();
    if let Some(ends) = request.ruler {
        draw_ruler(ends, &request.view, &request.options, &mut drawing);
    }
    if let Some(position) = request.pin
        && let Some(tip) = request.view.to_visible_point(position)
    {
        draw_pin(tip, colours.accent, &mut drawing);
    }
    drawing.add_halo(colours.halo);
    drawing
}

/// Draws nothing if the request has no swipe.
pub fn draw_swipe_divider(request: &RenderRequest, drawing: &mut Drawing) {
    if let Some(swipe) = request.swipe {
        let size = request.view.size;
        let x = swipe.share * size.width;
        let colour = request.options.theme.colours().accent;
        drawing.stroke(Line::new((x, 0.0), (x, size.height)), 2.0, colour);
    }
}

fn draw_ruler(ends: [LatLon; 2], view: &View, options: &DisplayOptions, drawing: &mut Drawing) {
    let colours = options.theme.colours();
    let [from, to] = ends;
    let Course {
        length_m,
        bearing_deg,
    } = from.course_to(to);

    // In the tracer's source space, x runs from 0 to 1 along the geodesic.
    let tracer = view.tracer(4.0, |source: Point| {
        view.to_screen(from.travel(bearing_deg, source.x * length_m))
    });
    let vertices: Vec<Point> = (0..=RULER_SEGMENTS)
        .map(|index| Point::new(f64::from(index) / f64::from(RULER_SEGMENTS), 0.0))
        .collect();
    drawing.stroke(
        polylines(&tracer.line(&vertices)),
        LINE_WIDTH,
        colours.accent,
    );

    for end in ends {
        if let Some(centre) = view.to_visible_point(end) {
            drawing.fill(Circle::new(centre, 3.5), colours.accent);
        }
    }
    if let Some(end) = view.to_visible_point(to) {
        // The nearer the end is to a side of the pane, the more the label extends away from it.
        let alignment = Alignment {
            x: end.x / view.size.width,
            ..Alignment::BOTTOM
        };
        let label = Label::new(ruler_label(ends, options), 13.0, colours.accent)
            .with_halo(colours.halo)
            .aligned(alignment, end - (0.0, 10.0));
        drawing.labels.push(label);
    }
}

fn draw_pin(tip: Point, colour: Colour, drawing: &mut Drawing) {
    let needle = Line::new(tip, tip - Vec2::new(0.0, 12.0));
    let head = Circle::new(tip - Vec2::new(0.0, 15.0), 4.5);
    drawing.stroke(needle, LINE_WIDTH, colour);
    drawing.fill(head, colour);
}
