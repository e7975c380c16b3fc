//! Draws a station model, with its centre at the origin. The wind barb starts at the centre, and
//! the rest is laid out around it:
//!
//! ```text
//!  upper left          upper right
//!     weather  centre  right  tendency
//!  lower left  cloud   id
//! ```

use kurbo::{Line, Point, Shape};

use super::marks::MarkPainter;
use super::winds;
use crate::geo::clip;
use crate::render::drawing::Drawing;
use crate::render::label::{Alignment, Label};
use crate::scene::{Colour, Station, Symbol};

const FONT_SIZE: f64 = 10.0;
const CENTRE_SYMBOL_SCALE: f64 = 0.85;
/// The radius of the sky cover's circle at that scale.
const CENTRE_SYMBOL_RADIUS: f64 = 4.3;
const OUTER_SYMBOL_SCALE: f64 = 0.72;
const TEMPERATURE_COLOUR: Colour = Colour::rgb(0xFF8A7A);
const DEW_POINT_COLOUR: Colour = Colour::rgb(0x7BE08C);

/// The shifts that a value on the left tries in turn to get clear of the barb: to the right, and
/// away from the middle row. None of them leads towards another value's place.
const DODGES: [(f64, f64); 5] = [(0.0, 0.0), (0.0, 4.0), (0.0, 8.0), (4.0, 12.0), (6.0, 16.0)];

pub fn station_model(painter: &MarkPainter, station: &Station) -> Drawing {
    let mut drawing = Drawing::default();
    let centre = station.centre.unwrap_or(Symbol::Named("dot"));
    painter.draw_symbol(centre, Point::ZERO, CENTRE_SYMBOL_SCALE, &mut drawing);

    let mut barb_segments = Vec::new();
    if let Some(wind) = station.wind {
        let gap = if station.centre.is_some() {
            CENTRE_SYMBOL_RADIUS
        } else {
            0.0
        };
        let barb = winds::barb(painter, wind, gap);
        barb_segments = straight_segments(&barb);
        drawing.append(barb);
    }
    draw_left_values(painter, station, &barb_segments, &mut drawing);
    draw_right_values(painter, station, &mut drawing);
    draw_outer_symbols(painter, station, &mut drawing);
    drawing
}

fn straight_segments(drawing: &Drawing) -> Vec<Line> {
    drawing
        .figures
        .iter()
        .flat_map(|figure| figure.path.segments())
        .filter_map(|segment| segment.as_line())
        .collect()
}

/// The label of one value, not yet placed. None if the station lacks the value.
fn value_label(painter: &MarkPainter, text: &str, conventional: Colour) -> Option<Label> {
    if text.is_empty() {
        return None;
    }
    let colour = if painter.colour.is_default {
        conventional
    } else {
        painter.colour.base
    };
    let mut label = painter.label(text, FONT_SIZE);
    label.colour = painter.theme.legible(colour);
    Some(label)
}

fn draw_left_values(
    painter: &MarkPainter,
    station: &Station,
    barb: &[Line],
    drawing: &mut Drawing,
) {
    // The two values move apart to make room for the weather symbol between them.
    let y = if station.weather.is_some() { 10.5 } else { 7.0 };
    if let Some(label) = value_label(painter, &station.upper_left, TEMPERATURE_COLOUR) {
        drawing
            .labels
            .push(place_clear_of_barb(label, Point::new(-7.0, -y), barb));
    }
    if let Some(label) = value_label(painter, &station.lower_left, DEW_POINT_COLOUR) {
        drawing
            .labels
            .push(place_clear_of_barb(label, Point::new(-7.0, y), barb));
    }
}

/// Ends a label at `anchor`, or nearby if the barb would cross it there and not nearby.
fn place_clear_of_barb(label: Label, anchor: Point, barb: &[Line]) -> Label {
    let outwards = anchor.y.signum();
    for (right, away) in DODGES {
        let shifted = label
            .clone()
            .aligned(Alignment::RIGHT, anchor + (right, away * outwards));
        let bounds = shifted.bounds().inflate(0.5, -1.0);
        let is_crossed = barb
            .iter()
            .any(|line| clip::segment(line.p0, line.p1, bounds).is_some());
        if !is_crossed {
            return shifted;
        }
    }
    label.aligned(Alignment::RIGHT, anchor)
}

fn draw_right_values(painter: &MarkPainter, station: &Station, drawing: &mut Drawing) {
    let mut add = |text: &str, conventional: Colour, anchor: Point| {
        if let Some(label) = value_label(painter, text, conventional) {
            drawing.labels.push(label.aligned(Alignment::LEFT, anchor));
        }
    };
    let value_colour = painter.colour.base;
    let id_colour = painter.theme.colours().secondary_text;
    add(&station.upper_right, value_colour, Point::new(7.0, -10.5));
    add(&station.right, value_colour, Point::new(8.0, 0.0));
    add(&station.id, id_colour, Point::new(7.0, 10.5));
}

fn draw_outer_symbols(painter: &MarkPainter, station: &Station, drawing: &mut Drawing) {
    if let Some(weather) = station.weather {
        painter.draw_symbol(weather, Point::new(-14.0, 0.0), OUTER_SYMBOL_SCALE, drawing);
    }
    if let Some(tendency) = station.tendency {
        let x = 14.0 + painter.label(&station.right, FONT_SIZE).width();
        painter.draw_symbol(tendency, Point::new(x, 0.0), OUTER_SYMBOL_SCALE, drawing);
    }
    if let Some(cloud) = station.cloud {
        painter.draw_symbol(cloud, Point::new(-1.0, 14.0), OUTER_SYMBOL_SCALE, drawing);
    }
}
