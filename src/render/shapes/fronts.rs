//! Draws fronts with their pips, and the other patterned lines of a weather chart.
//!
//! The line is cut into sections of equal length, and each gets one repeat of the pattern. Patterns
//! are given in the space of [`screen_from_tangent`]: x along the line, and y to its left.

use std::f64::consts::PI;

use kurbo::{Affine, Arc, BezPath, Circle, Point, Shape, Vec2};

use super::ShapeColour;
use super::along_line::{first_section, length_of, screen_from_tangent, split_by_length};
use crate::geo::trace::{add_polygon, add_polyline};
use crate::render::Theme;
use crate::render::drawing::{CURVE_TOLERANCE, Drawing, Paint, polyline};
use crate::scene::{Colour, Dash, Front, FrontKind, FrontStage};

const COLD: Colour = Colour::rgb(0x3D8BFF);
const WARM: Colour = Colour::rgb(0xFF4A42);
const OCCLUDED: Colour = Colour::rgb(0xC06BF0);
const DRY: Colour = Colour::rgb(0xE8963C);

/// Half the base of a pip.
const PIP_RADIUS: f64 = 6.0;
/// From one pip to the next, on a front with one kind of pip and on one with two.
const SINGLE_PIP_SPACING: f64 = 38.0;
const ALTERNATING_PIP_SPACING: f64 = 28.0;
const DRY_LINE_PIP_SPACING: f64 = 2.2 * PIP_RADIUS;

/// The sign of y on each side of the line.
const LEFT: f64 = 1.0;
const RIGHT: f64 = -1.0;

/// A triangle or half disc on a front.
struct Pip {
    path: BezPath,
    /// Its section of the line has this colour too.
    colour: Colour,
}

impl Pip {
    /// A triangle on the left of the line.
    fn triangle(colour: Colour) -> Self {
        let corners = [
            (-PIP_RADIUS, 0.0),
            (0.0, 1.4 * PIP_RADIUS),
            (PIP_RADIUS, 0.0),
        ];
        let mut path = BezPath::new();
        add_polygon(&mut path, corners.map(Point::from));
        Self { path, colour }
    }

    /// `side` is [`LEFT`] or [`RIGHT`].
    fn half_disc(side: f64, colour: Colour) -> Self {
        let arc = Arc::new(Point::ZERO, (PIP_RADIUS, PIP_RADIUS), 0.0, side * PI, 0.0);
        Self {
            path: arc.to_path(CURVE_TOLERANCE),
            colour,
        }
    }
}

/// Draws the pieces of one front.
pub struct FrontPainter {
    pub front: Front,
    pub theme: Theme,
    pub colour: ShapeColour,
    pub width: f64,
    /// Only the shaft of an arrow is dashed in this way.
    pub dash: Dash,
}

impl FrontPainter {
    pub fn draw(&self, line: &[Point], drawing: &mut Drawing) {
        match self.front.kind {
            FrontKind::Cold => {
                let pips = [Pip::triangle(self.pip_colour(COLD))];
                self.draw_pips(line, &pips, SINGLE_PIP_SPACING, drawing);
            }
            FrontKind::Warm => {
                let pips = [Pip::half_disc(LEFT, self.pip_colour(WARM))];
                self.draw_pips(line, &pips, SINGLE_PIP_SPACING, drawing);
            }
            FrontKind::Occluded => {
                let colour = self.pip_colour(OCCLUDED);
                let pips = [Pip::triangle(colour), Pip::half_disc(LEFT, colour)];
                self.draw_pips(line, &pips, ALTERNATING_PIP_SPACING, drawing);
            }
            FrontKind::Stationary => {
                let warm = match self.front.second_colour {
                    Some(colour) => self.theme.legible(colour),
                    None => self.pip_colour(WARM),
                };
                let pips = [
                    Pip::triangle(self.pip_colour(COLD)),
                    Pip::half_disc(RIGHT, warm),
                ];
                self.draw_pips(line, &pips, ALTERNATING_PIP_SPACING, drawing);
            }
            FrontKind::StationaryOccluded => {
                let colour = self.pip_colour(OCCLUDED);
                let pips = [Pip::triangle(colour), Pip::half_disc(RIGHT, colour)];
                self.draw_pips(line, &pips, ALTERNATING_PIP_SPACING, drawing);
            }
            FrontKind::DryLine => {
                let pips = [Pip::half_disc(LEFT, self.pip_colour(DRY))];
                self.draw_pips(line, &pips, DRY_LINE_PIP_SPACING, drawing);
            }
            FrontKind::Ridge => self.stroke(zigzag(line), drawing),
            FrontKind::Scalloped => self.stroke(scallops(line), drawing),
            FrontKind::Convergence => self.stroke(herringbone(line), drawing),
            FrontKind::Instability => self.draw_dashes_and_dots(line, drawing),
            FrontKind::Arrow(style) => self.draw_arrow(line, style, drawing),
        }
    }

    fn pip_colour(&self, conventional: Colour) -> Colour {
        self.colour.conventional_or_chosen(conventional, self.theme)
    }

    fn stroke(&self, path: BezPath, drawing: &mut Drawing) {
        drawing.stroke(path, self.width, self.colour.base);
    }

    /// Draws the line with `pips` repeating along it.
    fn draw_pips(&self, line: &[Point], pips: &[Pip], spacing: f64, drawing: &mut Drawing) {
        let Front { kind, stage, .. } = self.front;
        let has_hollow_pips = stage == FrontStage::Aloft || kind == FrontKind::DryLine;
        let is_dashed = matches!(stage, FrontStage::Forming | FrontStage::Dissipating);
        // A pip stands in the middle of what is drawn of its section.
        let drawn_length = if is_dashed { 0.8 * spacing } else { spacing };
        let pip_distance = drawn_length / 2.0;

        for (index, section) in split_by_length(line, spacing).iter().enumerate() {
            let pip = &pips[index % pips.len()];
            let path = if is_dashed {
                polyline(first_section(section, drawn_length))
            } else {
                polyline(section.iter().copied())
            };
            drawing.stroke(path, self.width, pip.colour);

            // A dissipating front has pips on every other repeat only.
            let repeat = index / pips.len();
            let has_pip = stage != FrontStage::Dissipating || repeat.is_multiple_of(2);
            if has_pip
                && length_of(section) > 0.75 * spacing
                && let Some(tangent) = screen_from_tangent(section, pip_distance)
            {
                if has_hollow_pips {
                    drawing.stroke(tangent * &pip.path, 0.7 * self.width, pip.colour);
                } else {
                    drawing.fill(tangent * &pip.path, pip.colour);
                }
            }
        }
    }

    /// An instability line: each dash is followed by two dots.
    fn draw_dashes_and_dots(&self, line: &[Point], drawing: &mut Drawing) {
        const SPACING: f64 = 38.0;
        const DASH_LENGTH: f64 = 20.0;
        const DOT_DISTANCES: [f64; 2] = [26.0, 32.0];

        let mut dashes = BezPath::new();
        let mut dots = BezPath::new();
        for section in split_by_length(line, SPACING) {
            add_polyline(&mut dashes, first_section(&section, DASH_LENGTH));
            for distance in DOT_DISTANCES {
                if let Some(tangent) = screen_from_tangent(&section, distance) {
                    let dot = Circle::new(tangent * Point::ZERO, 0.9 * self.width);
                    dots.extend(dot.path_elements(CURVE_TOLERANCE));
                }
            }
        }
        self.stroke(dashes, drawing);
        drawing.fill(dots, self.colour.base);
    }

    /// Styles come in pairs of an open and a filled head, and each pair is larger than the last.
    fn draw_arrow(&self, line: &[Point], style: u8, drawing: &mut Drawing) {
        let shaft = polyline(line.iter().copied());
        drawing.add_figure(
            shaft,
            Paint::stroke(self.width, self.dash),
            self.colour.base,
        );

        let Some(tip) = screen_from_tangent(line, length_of(line) - 0.01) else {
            return;
        };
        let size = 7.0 + 2.5 * f64::from(style.saturating_sub(1) / 2);
        let corners = [(-size, 0.45 * size), (0.0, 0.0), (-size, -0.45 * size)];
        let corners = corners.map(|corner| tip * Point::from(corner));
        if style.is_multiple_of(2) {
            let mut head = BezPath::new();
            add_polygon(&mut head, corners);
            drawing.fill(head, self.colour.base);
        } else {
            self.stroke(polyline(corners), drawing);
        }
    }
}

/// The tangent at the middle of each section of a line.
fn tangents_along(line: &[Point], spacing: f64) -> impl Iterator<Item = Affine> {
    split_by_length(line, spacing)
        .into_iter()
        .filter_map(move |section| screen_from_tangent(&section, spacing / 2.0))
}

fn alternating_sides() -> impl Iterator<Item = f64> {
    [LEFT, RIGHT].into_iter().cycle()
}

/// The axis of a ridge.
fn zigzag(line: &[Point]) -> BezPath {
    let corners = tangents_along(line, 7.0)
        .zip(alternating_sides())
        .map(|(tangent, side)| tangent * Point::new(0.0, 4.5 * side));
    polyline(corners)
}

/// The outline of cloud or weather: a chain of arcs that bulge to the left.
fn scallops(line: &[Point]) -> BezPath {
    let mut path = BezPath::new();
    for section in split_by_length(line, 13.0) {
        if let (Some(&from), Some(&to)) = (section.first(), section.last()) {
            let bulge = Vec2::new(to.y - from.y, from.x - to.x) * 0.6;
            path.move_to(from);
            path.curve_to(from + bulge, to + bulge, to);
        }
    }
    path
}

/// A convergence line: ticks that slant backwards, on each side in turn.
fn herringbone(line: &[Point]) -> BezPath {
    let mut path = polyline(line.iter().copied());
    for (tangent, side) in tangents_along(line, 11.0).zip(alternating_sides()) {
        let tick = [Point::ZERO, Point::new(-5.0, 6.0 * side)];
        add_polyline(&mut path, tick.map(|point| tangent * point));
    }
    path
}
