//! Draws what stands at a point: text, symbols and circles. Barbs and arrows are in `winds`, and
//! station models in `stations`.
//!
//! A mark is drawn at its usual size, in points with y down, and with its anchor at the origin.

use kurbo::{Affine, Circle, Point, Rect, Shape, Vec2};

use super::{ShapeColour, stations, symbols, winds};
use crate::geo::trace::add_polyline;
use crate::render::Theme;
use crate::render::drawing::{CURVE_TOLERANCE, Drawing, Paint};
use crate::render::fonts::MONO_ADVANCE_EM;
use crate::render::label::{Alignment, Label};
use crate::scene::{
    Colour, Glyphs, Justification, Mark, MarkKind, Pen, Symbol, Text, TextBackground,
};

/// The width of a character and the height of a line of a product's text, as radar pages are laid
/// out.
pub const CHARACTER_CELL: Vec2 = Vec2::new(7.0, 12.0);
/// The size at which the monospaced font fills [`CHARACTER_CELL`].
pub const TEXT_FONT_SIZE: f64 = CHARACTER_CELL.x / MONO_ADVANCE_EM;
/// From the left end of a character's baseline to the centre of a symbol that stands in its place.
const INLINE_SYMBOL_CENTRE: Vec2 = Vec2::new(CHARACTER_CELL.x / 2.0, -4.3);
const INLINE_SYMBOL_SCALE: f64 = 0.85;
const SYMBOL_LINE_WIDTH: f64 = 1.3;
/// A circle with spikes has one in each of these directions.
const SPIKE_DIRECTIONS: [Vec2; 4] = [
    Vec2::new(1.0, 0.0),
    Vec2::new(0.0, 1.0),
    Vec2::new(-1.0, 0.0),
    Vec2::new(0.0, -1.0),
];
const HIGH_COLOUR: Colour = Colour::rgb(0x4D9BFF);
const LOW_COLOUR: Colour = Colour::rgb(0xFF5148);

/// What is needed to draw a mark, besides the mark itself.
pub struct MarkPainter {
    pub theme: Theme,
    pub colour: ShapeColour,
    /// Clockwise on the screen, from up to the direction that the mark's angles count from.
    pub rotation_rad: f64,
    /// The mark is in the southern hemisphere, where barbs are mirrored.
    pub is_southern: bool,
    pub points_per_local_unit: f64,
}

impl MarkPainter {
    pub fn draw(&self, mark: &Mark) -> Drawing {
        match &mark.kind {
            MarkKind::Text(text) => self.text(text, mark),
            MarkKind::Symbol { symbol, label } => self.captioned_symbol(*symbol, label, mark),
            MarkKind::Barb(barb) => winds::barb(self, *barb, 0.0),
            MarkKind::Arrow(arrow) => winds::arrow(self, arrow),
            MarkKind::Station(station) => stations::station_model(self, station),
            MarkKind::Circle {
                local_radius,
                pen,
                spikes,
            } => {
                let radius = (local_radius * self.points_per_local_unit).clamp(7.0, 4000.0);
                let spike_directions: &[Vec2] = if *spikes { &SPIKE_DIRECTIONS } else { &[] };
                self.circle(radius, *pen, spike_directions)
            }
        }
    }

    /// A label in the mark's colour, with a halo.
    pub fn label(&self, text: impl Into<String>, size: f64) -> Label {
        let halo = self.theme.colours().halo.faded(0.85);
        Label::new(text, size, self.colour.base).with_halo(halo)
    }

    /// Draws a symbol's shape, or its letters if it has no shape.
    pub fn draw_symbol(&self, symbol: Symbol, centre: Point, scale: f64, drawing: &mut Drawing) {
        let Some(shape) = symbols::shape_of(symbol) else {
            let letters = self.symbol_letters(symbol, scale);
            drawing
                .labels
                .push(letters.aligned(Alignment::CENTRE, centre));
            return;
        };
        let mark_from_symbol = Affine::translate(centre.to_vec2()) * Affine::scale(scale);
        let line_width = SYMBOL_LINE_WIDTH * scale.sqrt();
        drawing.fill(mark_from_symbol * &shape.fills, self.colour.base);
        drawing.stroke(
            mark_from_symbol * &shape.strokes,
            line_width,
            self.colour.base,
        );
    }

    fn symbol_letters(&self, symbol: Symbol, scale: f64) -> Label {
        let size = if is_pressure_centre(symbol) {
            24.0
        } else {
            14.0
        };
        let conventional = match symbol {
            Symbol::High => HIGH_COLOUR,
            Symbol::Low => LOW_COLOUR,
            _ => self.colour.base,
        };
        let mut label = self.label(symbol.letters().unwrap_or("?"), size * scale);
        label.colour = self.colour.conventional_or_chosen(conventional, self.theme);
        label
    }

    /// A symbol, with `caption` beneath it unless that is empty.
    fn captioned_symbol(&self, symbol: Symbol, caption: &str, mark: &Mark) -> Drawing {
        let mut drawing = Drawing::default();
        self.draw_symbol(symbol, Point::ZERO, 1.0, &mut drawing);
        if let Some(outline) = mark.outline
            && let Some(shape) = symbols::shape_of(symbol)
        {
            drawing.stroke(&shape.fills, 1.0, self.theme.legible(outline));
        }
        let corner = lower_left_corner(&drawing);
        if !caption.is_empty() {
            let top = if is_pressure_centre(symbol) {
                12.0
            } else {
                8.0
            };
            // The caption does not grow with an enlarged symbol.
            let size = 11.0 / f64::from(mark.size).max(1.0);
            let label = self.label(caption, size);
            drawing
                .labels
                .push(label.aligned(Alignment::TOP, Point::new(0.0, top)));
        }
        if mark.stands_on_corner {
            drawing.transformed(Affine::translate(-corner.to_vec2()))
        } else {
            drawing
        }
    }

    fn circle(&self, radius: f64, pen: Pen, spike_directions: &[Vec2]) -> Drawing {
        const SPIKE_LENGTH: f64 = 5.0;
        let mut path = Circle::new(Point::ZERO, radius).to_path(CURVE_TOLERANCE);
        for &direction in spike_directions {
            let spike = [direction * radius, direction * (radius + SPIKE_LENGTH)];
            add_polyline(&mut path, spike.map(Vec2::to_point));
        }
        let paint = Paint::stroke(f64::from(pen.width), pen.dash);
        let mut drawing = Drawing::default();
        drawing.add_figure(path, paint, self.colour.base);
        drawing
    }

    fn text(&self, text: &Text, mark: &Mark) -> Drawing {
        let glyphs = self.text_runs(text);
        let Some(bounds) = glyphs.bounds() else {
            return glyphs;
        };
        let anchor = text_anchor(text, bounds, mark);
        let mark_from_text = Affine::translate(text.offset)
            * Affine::rotate(f64::from(text.rotation_deg).to_radians())
            * Affine::translate(-anchor.to_vec2());
        self.with_background(glyphs, bounds, text.background)
            .transformed(mark_from_text)
    }

    /// The characters and symbols of a text, with the first cell's baseline at the origin.
    fn text_runs(&self, text: &Text) -> Drawing {
        let mut drawing = Drawing::default();
        let mut gap_below_first_line = 0.0;
        for run in &text.runs {
            let gap = if run.line > 0.0 {
                gap_below_first_line
            } else {
                0.0
            };
            let origin = Point::new(
                f64::from(run.column) * CHARACTER_CELL.x,
                f64::from(run.line) * CHARACTER_CELL.y + gap,
            );
            match &run.glyphs {
                Glyphs::Text(characters) => {
                    let mut label = self.label(characters, TEXT_FONT_SIZE).with_origin(origin);
                    label.typeface = text.typeface;
                    drawing.labels.push(label);
                }
                Glyphs::Symbol(symbol) => {
                    // An H or L is larger than its cell, and must not run into the pressure below.
                    if is_pressure_centre(*symbol) {
                        gap_below_first_line = 5.0;
                    }
                    let centre = origin + INLINE_SYMBOL_CENTRE;
                    self.draw_symbol(*symbol, centre, INLINE_SYMBOL_SCALE, &mut drawing);
                }
            }
        }
        drawing
    }

    /// Puts a box behind text, if the product asks for one.
    fn with_background(
        &self,
        mut glyphs: Drawing,
        bounds: Rect,
        background: TextBackground,
    ) -> Drawing {
        let halo = self.theme.colours().halo;
        let box_colour = match background {
            TextBackground::Halo => return glyphs,
            TextBackground::Clear => {
                for label in &mut glyphs.labels {
                    label.halo = None;
                }
                return glyphs;
            }
            TextBackground::Blank(colour) => colour.unwrap_or(halo.faded(0.8)),
            TextBackground::Reverse => {
                for figure in &mut glyphs.figures {
                    figure.colour = halo;
                }
                for label in &mut glyphs.labels {
                    label.colour = halo;
                    label.halo = None;
                }
                self.colour.base
            }
        };
        let mut drawing = Drawing::default();
        drawing.fill(bounds.inflate(1.5, 1.0).to_rounded_rect(2.0), box_colour);
        drawing.append(glyphs);
        drawing
    }
}

/// A mark as a key shows it: without its label, and at its least size if it is a circle.
pub fn sample_for_key(mark: &Mark, colour: Colour, theme: Theme) -> Drawing {
    let painter = MarkPainter {
        theme,
        colour: ShapeColour {
            base: colour,
            is_default: false,
        },
        rotation_rad: 0.0,
        is_southern: false,
        points_per_local_unit: 0.0,
    };
    let drawing = match mark.kind {
        MarkKind::Symbol { symbol, .. } => painter.captioned_symbol(symbol, "", mark),
        _ => painter.draw(mark),
    };
    drawing.transformed(Affine::scale(f64::from(mark.size)))
}

fn is_pressure_centre(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::High | Symbol::Low)
}

/// The point of a text that lies on the mark's anchor. See [`Text::justify`].
fn text_anchor(text: &Text, bounds: Rect, mark: &Mark) -> Point {
    if let Some(Justification { right, down }) = text.justify {
        let x = bounds.width() * f64::from(right);
        let y = bounds.height() * f64::from(down);
        return bounds.origin() + (x, y);
    }
    let starts_with_symbol = text
        .runs
        .iter()
        .any(|run| run.column == 0.0 && run.line == 0.0 && matches!(run.glyphs, Glyphs::Symbol(_)));
    if starts_with_symbol && !mark.stands_on_corner {
        INLINE_SYMBOL_CENTRE.to_point()
    } else {
        Point::ZERO
    }
}

/// The lower left corner of a drawn symbol. Letters end at their baseline.
fn lower_left_corner(symbol: &Drawing) -> Point {
    if let Some(letters) = symbol.labels.first() {
        return letters.origin;
    }
    match symbol.bounds() {
        Some(bounds) => Point::new(bounds.x0, bounds.y1),
        None => Point::ZERO,
    }
}
