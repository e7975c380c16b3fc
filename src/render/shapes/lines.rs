//! Draws lines that are already on the screen: their strokes, their fills and their labels.

use std::f64::consts::{FRAC_PI_2, PI};

use kurbo::{Affine, BezPath, Circle, Point, Rect};

use super::ShapeColour;
use super::along_line::{length_of, screen_from_tangent, split_by_length};
use super::fronts::FrontPainter;
use crate::geo::trace::add_polyline;
use crate::render::Theme;
use crate::render::collision::CollisionGrid;
use crate::render::drawing::{Drawing, Paint, polygons, polylines};
use crate::render::label::{Alignment, Label};
use crate::scene::{Colour, Fill, Line};

const MIN_WIDTH: f64 = 0.2;
const MAX_WIDTH: f64 = 40.0;
/// A contour has at most one label on each section of this length.
const LABEL_SPACING: f64 = 420.0;
/// The places that are tried for a label, as shares of its section's length.
const LABEL_POSITIONS: [f64; 3] = [0.5, 0.3, 0.7];
const HATCH_SPACING: f64 = 7.0;

/// What is needed to draw a line, besides the line itself.
pub struct LinePainter {
    pub theme: Theme,
    pub colour: ShapeColour,
    /// Multiplies the width of the line's pen.
    pub width_factor: f64,
}

impl LinePainter {
    /// Fills or hatches the area within `rings`.
    pub fn draw_fill(&self, fill: Fill, rings: &[Vec<Point>], screen: Rect, drawing: &mut Drawing) {
        let colour = self.colour.base;
        match fill {
            Fill::Solid => {
                drawing.add_figure(polygons(rings), Paint::FillWithHoles, colour.faded(0.35))
            }
            Fill::Hatched(pattern) => {
                drawing.stroke(hatching(rings, pattern, screen), 0.8, colour.faded(0.7))
            }
        }
    }

    /// `pieces` are the visible pieces of `line`.
    pub fn draw_line(&self, line: &Line, pieces: &[Vec<Point>], drawing: &mut Drawing) {
        let width = (f64::from(line.pen.width) * self.width_factor).clamp(MIN_WIDTH, MAX_WIDTH);
        let dash = line.pen.dash;
        // A piece with no length is a dot, which a stroke would not show.
        for piece in pieces {
            if let Some(&first) = piece.first()
                && piece.iter().all(|&point| point == first)
            {
                drawing.fill(Circle::new(first, width.max(1.0) * 0.8), self.colour.base);
            }
        }
        match line.front {
            Some(front) => {
                let painter = FrontPainter {
                    front,
                    theme: self.theme,
                    colour: self.colour,
                    width,
                    dash,
                };
                for piece in pieces {
                    painter.draw(piece, drawing);
                }
            }
            None => drawing.add_figure(
                polylines(pieces),
                Paint::stroke(width, dash),
                self.colour.base,
            ),
        }
    }

    /// Writes a contour's value along it, where there is room.
    pub fn draw_labels(
        &self,
        text: &str,
        pieces: &[Vec<Point>],
        occupied: &mut CollisionGrid,
        drawing: &mut Drawing,
    ) {
        let centred = centred_label(text, self.colour.base, self.theme);
        for piece in pieces {
            for section in split_by_length(piece, LABEL_SPACING) {
                drawing
                    .labels
                    .extend(place_label(&centred, &section, occupied));
            }
        }
    }
}

/// A contour's label, centred on the origin.
fn centred_label(text: &str, colour: Colour, theme: Theme) -> Label {
    Label::new(text, 11.0, colour)
        .with_halo(theme.colours().halo)
        .aligned(Alignment::CENTRE, Point::ZERO)
}

/// Finds a free place for a label on one section of a contour, and occupies it.
fn place_label(centred: &Label, section: &[Point], occupied: &mut CollisionGrid) -> Option<Label> {
    let length = length_of(section);
    let is_long_enough = length > 3.0 * centred.width() + 20.0;
    if !is_long_enough {
        return None;
    }
    for share in LABEL_POSITIONS {
        let Some(tangent) = screen_from_tangent(section, share * length) else {
            continue;
        };
        // The text follows the line, but is never upside down.
        let [cos, sin, ..] = tangent.as_coeffs();
        let rotation_rad = (sin.atan2(cos) + FRAC_PI_2).rem_euclid(PI) - FRAC_PI_2;
        let to_origin = Affine::rotate(rotation_rad) * centred.origin;
        let label = Label {
            origin: tangent * Point::ZERO + to_origin.to_vec2(),
            rotation_rad,
            ..centred.clone()
        };
        if occupied.try_occupy(label.bounds().inflate(4.0, 4.0)) {
            return Some(label);
        }
    }
    None
}

/// Where an edge of an area crosses a hatch line, in the space in which those lines are level.
struct HatchCrossing {
    /// The hatch line lies at this multiple of [`HATCH_SPACING`].
    row: i64,
    x: f64,
}

/// Parallel lines inside the rings. The pattern picks one of four directions.
fn hatching(rings: &[Vec<Point>], pattern: u8, screen: Rect) -> BezPath {
    let level_from_screen = Affine::rotate(f64::from(pattern % 4 + 1) * PI / 4.0);
    let screen_from_level = level_from_screen.inverse();
    let visible = level_from_screen.transform_rect_bbox(screen);
    let next_row = |y: f64| (y.clamp(visible.y0, visible.y1) / HATCH_SPACING).ceil() as i64;

    let mut crossings = Vec::new();
    for ring in rings {
        let next_vertices = ring.iter().cycle().skip(1);
        for (&from, &to) in ring.iter().zip(next_vertices) {
            let from = level_from_screen * from;
            let to = level_from_screen * to;
            for row in next_row(from.y.min(to.y))..next_row(from.y.max(to.y)) {
                let y = row as f64 * HATCH_SPACING;
                let x = from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
                crossings.push(HatchCrossing { row, x });
            }
        }
    }
    crossings.sort_by(|a, b| a.row.cmp(&b.row).then(a.x.total_cmp(&b.x)));

    // Along each row, the crossings enter and leave the area in turn.
    let to_screen = |crossing: &HatchCrossing| {
        screen_from_level * Point::new(crossing.x, crossing.row as f64 * HATCH_SPACING)
    };
    let mut path = BezPath::new();
    for row in crossings.chunk_by(|a, b| a.row == b.row) {
        for pair in row.chunks_exact(2) {
            add_polyline(&mut path, pair.iter().map(to_screen));
        }
    }
    path
}
