//! Draws the user's tools: the ruler, the pin and the divider of a swipe.

use kurbo::{Circle, Line, Point, Vec2};

use super::drawing::{Drawing, polyline, polylines};
use super::label::{Alignment, Label};
use super::{DisplayOptions, RenderRequest, Swipe, View};
use crate::geo::{Course, LatLon};
use crate::scene::{Colour, Quantity};

const LINE_WIDTH: f64 = 1.8;
/// The ruler starts as this many straight segments, which the tracer then bends.
const RULER_SEGMENTS: u32 = 16;
/// A swipe's names stand above the scale bar, and clear of the middle, where the storm usually is.
const NAMES_ABOVE_BOTTOM: f64 = 70.0;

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

/// The divider, its handle and the names of its sides. Draws nothing if the request has no swipe.
pub fn draw_swipe(request: &RenderRequest, drawing: &mut Drawing) {
    let Some(swipe) = request.swipe else { return };
    let size = request.view.size;
    let colours = request.options.theme.colours();
    let middle = Point::new(swipe.share * size.width, size.height / 2.0);
    let divider = Line::new((middle.x, 0.0), (middle.x, size.height));
    drawing.stroke(divider, 2.0, colours.accent);
    if request.can_be_zoomed {
        drawing.fill(Circle::new(middle, Swipe::HANDLE_RADIUS), colours.accent);
        for side in [-1.0, 1.0] {
            let chevron = [(3.0, -4.0), (7.0, 0.0), (3.0, 4.0)];
            let points = chevron.map(|(x, y)| middle + Vec2::new(side * x, y));
            drawing.stroke(polyline(points), LINE_WIDTH, colours.background);
        }
    }
    if request.options.bare {
        return;
    }

    let gap = Swipe::HANDLE_RADIUS + 8.0;
    let names_y = (size.height - NAMES_ABOVE_BOTTOM).max(middle.y);
    let sides = [
        (swipe.left_layer, Alignment::RIGHT, middle.x - gap, middle.x),
        (
            swipe.right_layer,
            Alignment::LEFT,
            middle.x + gap,
            size.width - middle.x,
        ),
    ];
    for (layer_index, alignment, x, room) in sides {
        let Some(layer) = request.layers.get(layer_index) else {
            continue;
        };
        let mut name = Drawing::default();
        let lines = [
            Some(layer.product.full_title()),
            layer.time_label(&request.options),
        ];
        for (text, y) in lines
            .into_iter()
            .flatten()
            .zip([names_y - 8.0, names_y + 8.0])
        {
            let label = Label::new(text, 12.0, colours.text).truncated(room - gap - 4.0);
            name.labels.push(label.aligned(alignment, Point::new(x, y)));
        }
        if let Some(bounds) = name.bounds() {
            drawing.fill(
                bounds.inflate(4.0, 2.0).to_rounded_rect(4.0),
                colours.overlay,
            );
        }
        drawing.append(name);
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
