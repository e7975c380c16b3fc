//! The display list: paths, then words on top of them. It becomes pixels or SVG.

use kurbo::{Affine, BezPath, Point, Rect, Shape, Vec2};

use super::fonts;
use crate::geo::trace::append;
use crate::scene::{Colour, Dash, Typeface};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Paint {
    Fill,
    /// An area whose inner rings are holes, whichever way they wind.
    FillWithHoles,
    Stroke {
        width: f64,
        dash: Dash,
        /// More width, which leaves the dashes as long as they were.
        added_width: f64,
    },
}

impl Paint {
    pub fn stroke(width: f64, dash: Dash) -> Self {
        Self::Stroke {
            width,
            dash,
            added_width: 0.0,
        }
    }

    /// The stroke that shows all round a figure of this paint when drawn under it.
    pub fn outline(self, added_width: f64) -> Self {
        match self {
            Self::Stroke { width, dash, .. } => Self::Stroke {
                width,
                dash,
                added_width,
            },
            Self::Fill | Self::FillWithHoles => Self::stroke(added_width, Dash::Solid),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Figure {
    pub path: BezPath,
    pub paint: Paint,
    pub colour: Colour,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub words: String,
    /// The left end of the baseline.
    pub origin: Point,
    /// The em, in points.
    pub size: f64,
    pub typeface: Typeface,
    pub colour: Colour,
    pub halo: Option<Colour>,
    /// Clockwise about the origin.
    pub rotation_rad: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Drawing {
    pub figures: Vec<Figure>,
    pub labels: Vec<Label>,
    pub clip: Option<Rect>,
}

/// Lengths of ink and gap, for a line of this width.
pub fn dash_pattern(dash: Dash, width: f64) -> Vec<f64> {
    let pattern: &[f64] = match dash {
        Dash::Solid => &[],
        Dash::Dotted => &[1.5, 2.5],
        Dash::SparseDots => &[1.5, 5.5],
        Dash::Short => &[4.5, 3.5],
        Dash::Long => &[10.0, 5.0],
        Dash::Chain => &[9.0, 3.0, 1.5, 3.0],
    };
    pattern
        .iter()
        .map(|length| length * (0.7 * width).max(1.0))
        .collect()
}

pub fn path_of(lines: &[Vec<Point>], closed: bool) -> BezPath {
    let mut path = BezPath::new();
    lines
        .iter()
        .for_each(|line| append(&mut path, line.iter().copied(), closed));
    path
}

impl Label {
    /// The height of capitals and digits in both fonts, as a share of the em.
    pub const CAP_HEIGHT: f64 = 0.73;

    pub fn new(words: impl Into<String>, size: f64, colour: Colour) -> Self {
        let words = words.into().replace(char::is_control, " ");
        Self {
            words,
            origin: Point::ZERO,
            size,
            typeface: Typeface::Sans,
            colour,
            halo: None,
            rotation_rad: 0.0,
        }
    }

    pub fn mono(self) -> Self {
        Self {
            typeface: Typeface::Mono,
            ..self
        }
    }

    pub fn haloed(self, halo: Colour) -> Self {
        Self {
            halo: Some(halo),
            ..self
        }
    }

    pub fn width(&self) -> f64 {
        fonts::width_em(&self.words, self.typeface) * self.size
    }

    /// Puts the point that is these shares right and down the capitals' box on `anchor`.
    pub fn at(self, anchor: Point, right: f64, down: f64) -> Self {
        let shift = Vec2::new(
            if right == 0.0 {
                0.0
            } else {
                -right * self.width()
            },
            (1.0 - down) * Self::CAP_HEIGHT * self.size,
        );
        Self {
            origin: anchor + shift,
            ..self
        }
    }

    pub fn screen_from_local(&self) -> Affine {
        Affine::translate(self.origin.to_vec2()) * Affine::rotate(self.rotation_rad)
    }

    pub fn bounds(&self) -> Rect {
        self.screen_from_local().transform_rect_bbox(Rect::new(
            0.0,
            -0.8 * self.size,
            self.width(),
            0.12 * self.size,
        ))
    }

    /// Cut short with an ellipsis to fit a width.
    pub fn within(mut self, width: f64) -> Self {
        if self.width() > width {
            let mut left = width / self.size - fonts::width_em("…", self.typeface);
            let fits = |letter: &char| {
                left -= fonts::advance_em(*letter, self.typeface);
                left >= 0.0
            };
            self.words = self.words.chars().take_while(fits).chain(['…']).collect();
        }
        self
    }
}

impl Drawing {
    /// The work of drawing this, in short strokes. A large picture is allowed longer ones.
    pub fn strokes(&self, screen: Rect) -> f64 {
        let stroke_points = (screen.size().max_side() / 120.0).max(10.0);
        let of_figure = |figure: &Figure| {
            let ends = figure.path.segments().map(|segment| {
                kurbo::ParamCurve::end(&segment) - kurbo::ParamCurve::start(&segment)
            });
            let length: f64 = ends
                .map(|step| (step.x.abs() + step.y.abs()).min(screen.width() + screen.height()))
                .sum();
            let is_dashed =
                matches!(figure.paint, Paint::Stroke { dash, .. } if dash != Dash::Solid);
            figure.path.elements().len() as f64
                + length / stroke_points * if is_dashed { 4.0 } else { 1.0 }
        };
        let of_label =
            |label: &Label| label.words.len() as f64 * (label.size * label.size / 40.0).max(1.0);
        self.figures
            .iter()
            .map(of_figure)
            .chain(self.labels.iter().map(of_label))
            .sum()
    }

    pub fn paint(&mut self, path: BezPath, paint: Paint, colour: Colour) {
        if colour.0[3] > 0 && !path.elements().is_empty() && path.is_finite() {
            self.figures.push(Figure {
                path,
                paint,
                colour,
            });
        }
    }

    pub fn fill(&mut self, shape: impl Shape, colour: Colour) {
        self.paint(shape.into_path(0.05), Paint::Fill, colour);
    }

    pub fn stroke(&mut self, shape: impl Shape, width: f64, colour: Colour) {
        self.paint(
            shape.into_path(0.05),
            Paint::stroke(width, Dash::Solid),
            colour,
        );
    }

    pub fn append(&mut self, mut other: Self) {
        self.figures.append(&mut other.figures);
        self.labels.append(&mut other.labels);
    }

    pub fn bounds(&self) -> Option<Rect> {
        let figures = self.figures.iter().map(|figure| figure.path.control_box());
        figures
            .chain(self.labels.iter().map(Label::bounds))
            .reduce(|a, b| a.union(b))
    }

    /// Moves, turns or evenly scales everything.
    pub fn transformed(mut self, transform: Affine) -> Self {
        let [cos, sin, ..] = transform.as_coeffs();
        let (scale, turn_rad) = (cos.hypot(sin), sin.atan2(cos));
        for figure in &mut self.figures {
            figure.path.apply_affine(transform);
            if let Paint::Stroke {
                width, added_width, ..
            } = &mut figure.paint
            {
                *width *= scale.sqrt();
                *added_width *= scale.sqrt();
            }
        }
        for label in &mut self.labels {
            label.origin = transform * label.origin;
            label.size *= scale;
            label.rotation_rad += turn_rad;
        }
        self
    }

    pub fn fade(&mut self, opacity: f32) {
        self.figures
            .iter_mut()
            .for_each(|figure| figure.colour = figure.colour.faded(opacity));
        for label in &mut self.labels {
            label.colour = label.colour.faded(opacity);
            label.halo = label.halo.map(|halo| halo.faded(opacity));
        }
    }

    /// Puts a wider line of `halo` under every figure, so that it shows on any ground.
    pub fn outline(&mut self, halo: Colour) {
        let under = |figure: &Figure| Figure {
            path: figure.path.clone(),
            paint: figure.paint.outline(1.8),
            colour: halo,
        };
        let outlines: Vec<Figure> = self.figures.iter().map(under).collect();
        self.figures.splice(..0, outlines);
    }
}
