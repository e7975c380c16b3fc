//! Draws what stands at a point: text, symbols, barbs, arrows and station models. The anchor is the origin.

use kurbo::{Affine, BezPath, Circle, Point, Rect, Vec2};

use super::drawing::{Drawing, Label, Paint};
use super::fonts::MONO_ADVANCE_EM;
use super::style::Theme;
use super::symbols;
use crate::geo::clip;
use crate::geo::trace::append;
use crate::scene::{
    Arrow, Barb, Colour, Glyphs, Mark, MarkKind, Side, Station, Symbol, Text, TextBackground,
};

/// Seven points to a character, as radar pages are laid out.
pub const TEXT_POINTS: f64 = 7.0 / MONO_ADVANCE_EM;
pub const CELL: Vec2 = Vec2::new(7.0, 12.0);
const SYMBOL_LINE_POINTS: f64 = 1.3;
const STAFF_POINTS: f64 = 26.0;
const HIGH: Colour = Colour::rgb(0x4D9BFF);
const LOW: Colour = Colour::rgb(0xFF5148);

/// What a mark needs to know of where it stands.
pub struct Setting {
    pub theme: Theme,
    pub colour: Colour,
    /// Neither the product nor the user chose the colour, so highs and lows take their usual ones.
    pub is_default_colour: bool,
    /// Clockwise on the screen, from up to the direction that the mark's angles count from.
    pub turn_rad: f64,
    pub southern: bool,
    pub points_per_local_unit: f64,
}

impl Setting {
    fn label(&self, words: impl Into<String>, size: f64) -> Label {
        Label::new(words, size, self.colour).haloed(self.theme.colours().halo.faded(0.85))
    }

    pub fn draw(&self, mark: &Mark) -> Drawing {
        let mut drawing = Drawing::default();
        match &mark.kind {
            MarkKind::Text(text) => return self.text(text, mark.stands_on_corner),
            MarkKind::Symbol { symbol, label } => {
                self.symbol(*symbol, Point::ZERO, 1.0, &mut drawing);
                let corner = lower_left(&drawing);
                let beneath = if matches!(symbol, Symbol::High | Symbol::Low) {
                    12.0
                } else {
                    8.0
                };
                let size = 11.0 / f64::from(mark.size).max(1.0);
                drawing.labels.extend((!label.is_empty()).then(|| {
                    self.label(label, size)
                        .at(Point::new(0.0, beneath), 0.5, 0.0)
                }));
                if mark.stands_on_corner {
                    return drawing.transformed(Affine::translate(-corner.to_vec2()));
                }
            }
            MarkKind::Barb(barb) => self.barb(*barb, 0.0, &mut drawing),
            MarkKind::Arrow(arrow) => self.arrow(arrow, &mut drawing),
            MarkKind::Station(station) => self.station(station, &mut drawing),
            MarkKind::Circle {
                own_radius,
                pen,
                spikes,
            } => {
                let radius = (own_radius * self.points_per_local_unit).clamp(7.0, 4000.0);
                let mut path = kurbo::Shape::to_path(&Circle::new(Point::ZERO, radius), 0.05);
                for along in [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)]
                    .map(Vec2::from)
                    .into_iter()
                    .filter(|_| *spikes)
                {
                    append(
                        &mut path,
                        [radius, radius + 5.0].map(|reach| (along * reach).to_point()),
                        false,
                    );
                }
                drawing.paint(
                    path,
                    Paint::stroke(f64::from(pen.width), pen.dash),
                    self.colour,
                );
            }
        }
        drawing
    }

    pub fn symbol(&self, symbol: Symbol, centre: Point, scale: f64, drawing: &mut Drawing) {
        let Some(outline) = symbols::outline(symbol) else {
            let (size, usual) = match symbol {
                Symbol::High => (24.0, HIGH),
                Symbol::Low => (24.0, LOW),
                _ => (14.0, self.colour),
            };
            let colour = if self.is_default_colour {
                self.theme.legible(usual)
            } else {
                self.colour
            };
            return drawing.labels.push(
                Label {
                    colour,
                    ..self.label(symbol.letters().unwrap_or("?"), size * scale)
                }
                .at(centre, 0.5, 0.5),
            );
        };
        let placed = Affine::translate(centre.to_vec2()) * Affine::scale(scale);
        drawing.fill(placed * &outline.fills, self.colour);
        drawing.stroke(
            placed * &outline.strokes,
            SYMBOL_LINE_POINTS * scale.sqrt(),
            self.colour,
        );
    }

    fn text(&self, text: &Text, stands_on_corner: bool) -> Drawing {
        let mut drawing = Drawing::default();
        let starts_with_symbol = text.runs.iter().any(|run| {
            run.column == 0.0 && run.line == 0.0 && matches!(run.glyphs, Glyphs::Symbol(_))
        });
        let mut pushed_down = 0.0;
        for run in &text.runs {
            let corner = Point::new(
                f64::from(run.column) * CELL.x,
                f64::from(run.line) * CELL.y + if run.line > 0.0 { pushed_down } else { 0.0 },
            );
            match &run.glyphs {
                Glyphs::Words(words) => drawing.labels.push(Label {
                    typeface: text.typeface,
                    origin: corner,
                    ..self.label(words, TEXT_POINTS)
                }),
                Glyphs::Symbol(symbol) => {
                    // A high's letter is larger than its cell, and must not run into the pressure below it.
                    pushed_down = if matches!(symbol, Symbol::High | Symbol::Low) {
                        5.0
                    } else {
                        pushed_down
                    };
                    self.symbol(*symbol, corner + (CELL.x / 2.0, -4.3), 0.85, &mut drawing);
                }
            }
        }
        let Some(bounds) = drawing.bounds() else {
            return drawing;
        };
        let inks = self.theme.colours();
        let backdrop = match text.backdrop {
            TextBackground::Halo => None,
            TextBackground::Blank(colour) => Some(colour.unwrap_or(inks.halo.faded(0.8))),
            TextBackground::Reverse => Some(self.colour),
        };
        if let Some(colour) = backdrop {
            if text.backdrop == TextBackground::Reverse {
                drawing
                    .figures
                    .iter_mut()
                    .for_each(|figure| figure.colour = inks.halo);
                drawing
                    .labels
                    .iter_mut()
                    .for_each(|label| (label.colour, label.halo) = (inks.halo, None));
            }
            drawing.fill(bounds.inflate(1.5, 1.0).to_rounded_rect(2.0), colour);
            drawing
                .figures
                .rotate_right(usize::from(colour.0[3] > 0 && bounds.is_finite()));
        }
        let anchor = match text.justify {
            Some((right, down)) => {
                bounds.origin()
                    + (
                        bounds.width() * f64::from(right),
                        bounds.height() * f64::from(down),
                    )
            }
            None if starts_with_symbol && !stands_on_corner => Point::new(CELL.x / 2.0, -4.3),
            None => Point::ZERO,
        };
        drawing.transformed(
            Affine::translate(text.offset)
                * Affine::rotate(f64::from(text.rotation_deg).to_radians())
                * Affine::translate(-anchor.to_vec2()),
        )
    }

    /// The staff begins `gap` points from the origin.
    fn barb(&self, barb: Barb, gap: f64, drawing: &mut Drawing) {
        let fives = (barb.speed_kt / 5.0).round().clamp(0.0, 80.0) as u32;
        if barb.speed_kt < 0.5 {
            return drawing.stroke(Circle::new(Point::ZERO, gap + 3.0), 1.1, self.colour);
        }
        // Feathers lie towards low pressure: clockwise of the staff in the north.
        let side = if barb.southern.unwrap_or(self.southern) {
            -1.0
        } else {
            1.0
        };
        let placed = Affine::rotate(self.turn_rad + f64::from(barb.direction_deg).to_radians())
            * Affine::scale_non_uniform(side, -1.0);
        let (pennants, feathers, halves) = (fives / 10, fives % 10 / 2, fives % 2);
        let length = STAFF_POINTS
            .max(8.0 + 5.5 * f64::from(pennants) + 3.4 * f64::from(feathers + halves))
            + gap;
        let (mut lines, mut areas, mut along) = (BezPath::new(), BezPath::new(), length);
        let add = |path: &mut BezPath, points: &[(f64, f64)]| {
            append(
                path,
                points.iter().map(|&point| placed * Point::from(point)),
                points.len() > 2,
            )
        };
        add(&mut lines, &[(0.0, gap), (0.0, length)]);
        for _ in 0..pennants {
            add(
                &mut areas,
                &[(0.0, along), (10.0, along), (0.0, along - 5.0)],
            );
            along -= 5.5;
        }
        // A lone half feather stands in from the end, or it would pass for a whole one.
        along -= if fives == 1 || pennants > 0 { 2.6 } else { 0.0 };
        for share in (0..feathers).map(|_| 1.0).chain((0..halves).map(|_| 0.5)) {
            add(
                &mut lines,
                &[(0.0, along), (10.0 * share, along + 3.6 * share)],
            );
            along -= 3.4;
        }
        drawing.stroke(lines, 1.2, self.colour);
        drawing.fill(areas, self.colour);
        drawing.labels.extend(barb.gust_kt.map(|gust| {
            self.label(format!("G{gust:.0}"), 9.5).at(
                placed * Point::new(0.0, length + 12.0),
                0.5,
                0.5,
            )
        }));
    }

    fn arrow(&self, arrow: &Arrow, drawing: &mut Drawing) {
        let length = f64::from(arrow.length).clamp(4.0, 600.0);
        let placed = Affine::rotate(self.turn_rad + f64::from(arrow.heading_deg).to_radians())
            * Affine::translate((0.0, length * f64::from(arrow.anchor)));
        let (head, mut path) = (length.min(10.0) / 2.0, BezPath::new());
        append(&mut path, [Point::ZERO, Point::new(0.0, -length)], false);
        append(
            &mut path,
            [
                (-0.6 * head, head - length),
                (0.0, -length),
                (0.6 * head, head - length),
            ]
            .map(Point::from),
            false,
        );
        drawing.stroke(placed * path, 1.3, self.colour);
        let (x, right) = match arrow.label_side {
            Side::Left => (-4.0, 1.0),
            Side::On => (0.0, 0.5),
            Side::Right => (4.0, 0.0),
        };
        if !arrow.label.is_empty() {
            drawing.labels.push(
                self.label(&arrow.label, 10.0)
                    .at(Point::new(x, 0.0), right, 0.5),
            );
        }
    }

    fn station(&self, station: &Station, drawing: &mut Drawing) {
        self.symbol(
            station.centre.unwrap_or(Symbol::Named("dot")),
            Point::ZERO,
            0.85,
            drawing,
        );
        let mut wind = Drawing::default();
        let gap = if station.centre.is_some() { 4.3 } else { 0.0 };
        if let Some(barb) = station.wind {
            self.barb(barb, gap, &mut wind);
        }
        let segments = wind
            .figures
            .iter()
            .flat_map(|figure| figure.path.segments());
        let strokes: Vec<_> = segments
            .filter_map(|segment| kurbo::Shape::as_line(&segment))
            .collect();
        drawing.append(wind);
        let is_clear = |label: &Label| {
            let bounds = label.bounds().inflate(0.5, -1.0);
            strokes
                .iter()
                .all(|stroke| clip::segment(stroke.p0, stroke.p1, bounds).is_none())
        };
        let (warm, moist) = if self.is_default_colour {
            (Colour::rgb(0xFF8A7A), Colour::rgb(0x7BE08C))
        } else {
            (self.colour, self.colour)
        };
        let quiet = if self.is_default_colour {
            self.theme.colours().secondary_text
        } else {
            self.colour
        };
        let side_gap = if station.weather.is_some() { 10.5 } else { 7.0 };
        let words = [
            (&station.upper_left, (-7.0, -side_gap), warm),
            (&station.lower_left, (-7.0, side_gap), moist),
            (&station.upper_right, (7.0, -10.5), self.colour),
            (&station.right, (8.0, 0.0), self.colour),
            (&station.id, (7.0, 10.5), quiet),
        ];
        for (words, (x, y), colour) in words.into_iter().filter(|(words, ..)| !words.is_empty()) {
            let label = Label {
                colour: self.theme.legible(colour),
                ..self.label(words, 10.0)
            };
            let moved = |(across, down): (f64, f64)| {
                label.clone().at(
                    Point::new(x + across, y + down),
                    if x < 0.0 { 1.0 } else { 0.0 },
                    0.5,
                )
            };
            // A value on the left may step away from the barb, but never towards another value's place.
            let out = y.signum();
            let steps = [
                (0.0, 0.0),
                (0.0, 4.0 * out),
                (0.0, 8.0 * out),
                (4.0, 12.0 * out),
                (6.0, 16.0 * out),
            ];
            let mut places = steps
                .into_iter()
                .take(if x < 0.0 { steps.len() } else { 1 })
                .map(moved);
            drawing
                .labels
                .push(places.find(is_clear).unwrap_or_else(|| moved((0.0, 0.0))));
        }
        let after_right = 14.0 + self.label(&station.right, 10.0).width();
        for (symbol, at) in [
            (station.weather, (-14.0, 0.0)),
            (station.tendency, (after_right, 0.0)),
            (station.cloud, (-1.0, 14.0)),
        ] {
            if let Some(symbol) = symbol {
                self.symbol(symbol, at.into(), 0.72, drawing);
            }
        }
    }
}

/// Of a symbol. A letter ends at its baseline.
fn lower_left(symbol: &Drawing) -> Point {
    match symbol.labels.first() {
        Some(letters) => letters.origin,
        None => symbol
            .bounds()
            .map_or(Point::ZERO, |bounds| Point::new(bounds.x0, bounds.y1)),
    }
}

/// The room that a dot of a sounding takes.
pub fn dot(centre: Point) -> Rect {
    Rect::from_center_size(centre, (8.0, 8.0))
}
