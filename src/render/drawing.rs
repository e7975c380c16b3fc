//! The display list: painted paths, then labels on top of them. `raster` turns it into pixels,
//! and `svg` into SVG.

use kurbo::{Affine, BezPath, ParamCurve, Point, Rect, Shape};

use super::label::Label;
use crate::geo::trace::{add_polygon, add_polyline};
use crate::scene::{Colour, Dash};

/// How far the path of a circle or an arc may stray from the true curve, in points.
pub const CURVE_TOLERANCE: f64 = 0.05;
/// How much wider a halo is than the figure that it lies under.
const HALO_ADDED_WIDTH: f64 = 1.8;

/// How a path is filled or stroked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Paint {
    Fill,
    /// A fill for thin strips that must meet without seams, such as the rows of a colour bar. SVG
    /// viewers are asked not to smooth its edges. In pixels it is the same as [`Self::Fill`].
    FillCrisp,
    /// A fill whose inner rings are holes, whichever way they wind.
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

    /// The stroke that shows all around a figure of this paint when it is drawn underneath.
    pub fn halo(self, added_width: f64) -> Self {
        match self {
            Self::Stroke { width, dash, .. } => Self::Stroke {
                width,
                dash,
                added_width,
            },
            Self::Fill | Self::FillCrisp | Self::FillWithHoles => {
                Self::stroke(added_width, Dash::Solid)
            }
        }
    }
}

/// The lengths of dash and gap in turn, for a line of this width. Empty for a solid line.
pub fn dash_pattern(dash: Dash, width: f64) -> Vec<f64> {
    let pattern: &[f64] = match dash {
        Dash::Solid => &[],
        Dash::Dotted => &[1.5, 2.5],
        Dash::SparseDots => &[1.5, 5.5],
        Dash::Short => &[4.5, 3.5],
        Dash::Long => &[10.0, 5.0],
        Dash::Chain => &[9.0, 3.0, 1.5, 3.0],
    };
    let scale = (0.7 * width).max(1.0);
    pattern.iter().map(|length| length * scale).collect()
}

/// A path of one open line.
pub fn polyline(points: impl IntoIterator<Item = Point>) -> BezPath {
    let mut path = BezPath::new();
    add_polyline(&mut path, points);
    path
}

/// A path of open lines.
pub fn polylines(lines: &[Vec<Point>]) -> BezPath {
    let mut path = BezPath::new();
    for line in lines {
        add_polyline(&mut path, line.iter().copied());
    }
    path
}

/// A path of closed rings.
pub fn polygons(rings: &[Vec<Point>]) -> BezPath {
    let mut path = BezPath::new();
    for ring in rings {
        add_polygon(&mut path, ring.iter().copied());
    }
    path
}

/// One path, filled or stroked in one colour.
#[derive(Clone, Debug)]
pub struct Figure {
    pub path: BezPath,
    pub paint: Paint,
    pub colour: Colour,
}

impl Figure {
    /// See [`Drawing::cost_in_strokes`].
    fn cost_in_strokes(&self, screen: Rect) -> f64 {
        // A large picture is allowed longer strokes.
        let stroke_length = (screen.size().max_side() / 120.0).max(10.0);
        let mut length = 0.0;
        for segment in self.path.segments() {
            let step = segment.end() - segment.start();
            length += (step.x.abs() + step.y.abs()).min(screen.width() + screen.height());
        }
        let dash_factor = match self.paint {
            Paint::Stroke { dash, .. } if dash != Dash::Solid => 4.0,
            _ => 1.0,
        };
        self.path.elements().len() as f64 + length / stroke_length * dash_factor
    }
}

/// A display list. The figures are drawn in order, and then the labels.
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    pub figures: Vec<Figure>,
    pub labels: Vec<Label>,
    /// Nothing is drawn outside this.
    pub clip: Option<Rect>,
}

impl Drawing {
    /// Adds a figure, unless it is transparent, empty or not finite.
    pub fn add_figure(&mut self, path: BezPath, paint: Paint, colour: Colour) {
        let Colour([.., alpha]) = colour;
        if alpha > 0 && !path.elements().is_empty() && path.is_finite() {
            self.figures.push(Figure {
                path,
                paint,
                colour,
            });
        }
    }

    pub fn fill(&mut self, shape: impl Shape, colour: Colour) {
        self.add_figure(shape.into_path(CURVE_TOLERANCE), Paint::Fill, colour);
    }

    /// Adds a solid line.
    pub fn stroke(&mut self, shape: impl Shape, width: f64, colour: Colour) {
        let paint = Paint::stroke(width, Dash::Solid);
        self.add_figure(shape.into_path(CURVE_TOLERANCE), paint, colour);
    }

    /// Adds the figures and labels of `other`, but not its clip.
    pub fn append(&mut self, mut other: Self) {
        self.figures.append(&mut other.figures);
        self.labels.append(&mut other.labels);
    }

    /// None if the drawing is empty. The widths of strokes are not counted.
    pub fn bounds(&self) -> Option<Rect> {
        let of_figures = self.figures.iter().map(|figure| figure.path.control_box());
        let of_labels = self.labels.iter().map(Label::bounds);
        of_figures.chain(of_labels).reduce(|a, b| a.union(b))
    }

    /// An estimate of the work of drawing this, in the unit of [`crate::limits::STROKES`].
    pub fn cost_in_strokes(&self, screen: Rect) -> f64 {
        let of_figures = self
            .figures
            .iter()
            .map(|figure| figure.cost_in_strokes(screen));
        let of_labels = self.labels.iter().map(Label::cost_in_strokes);
        of_figures.chain(of_labels).sum()
    }

    /// Moves, turns or evenly scales everything. Lines widen only by the square root of the scale.
    pub fn transformed(mut self, transform: Affine) -> Self {
        let [scaled_cos, scaled_sin, ..] = transform.as_coeffs();
        let scale = scaled_cos.hypot(scaled_sin);
        let rotation_rad = scaled_sin.atan2(scaled_cos);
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
            label.rotation_rad += rotation_rad;
        }
        self
    }

    /// Multiplies the opacity of everything.
    pub fn fade(&mut self, opacity: f32) {
        for figure in &mut self.figures {
            figure.colour = figure.colour.faded(opacity);
        }
        for label in &mut self.labels {
            label.colour = label.colour.faded(opacity);
            label.halo = label.halo.map(|halo| halo.faded(opacity));
        }
    }

    /// As [`Self::add_halo`], but narrower, and each as faint as its own figure.
    pub fn add_casings(&mut self, colour: Colour) {
        for figure in std::mem::take(&mut self.figures) {
            let Colour([.., alpha]) = figure.colour;
            let casing = colour.faded(0.7 * f32::from(alpha) / 255.0);
            self.add_figure(figure.path.clone(), figure.paint.halo(1.3), casing);
            self.figures.push(figure);
        }
    }

    /// Puts a wider line under every figure, so that it shows on any background.
    pub fn add_halo(&mut self, colour: Colour) {
        let halos: Vec<Figure> = self
            .figures
            .iter()
            .map(|figure| Figure {
                path: figure.path.clone(),
                paint: figure.paint.halo(HALO_ADDED_WIDTH),
                colour,
            })
            .collect();
        self.figures.splice(..0, halos);
    }
}
