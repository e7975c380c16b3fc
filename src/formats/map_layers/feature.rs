//! One thing on a map layer, in the form that every kind of file is reduced to.
//!
//! In each [`Point`], x is the longitude and y the latitude, unless the layer has been given a
//! reference system.

use kurbo::{Point, Vec2};

use crate::scene::{Cell, Colour, Span, TimeRange};

/// An outer ring, and then its holes.
pub type Polygon = Vec<Vec<Point>>;

/// A warning, a track or a site. It may have several shapes, or none.
#[derive(Default)]
pub struct Feature {
    pub shapes: Vec<Shape>,
    pub attributes: Vec<Attribute>,
    pub style: FeatureStyle,
    /// None where the parser does not say which bytes it came from.
    pub span: Option<Span>,
}

/// One part of a feature.
pub enum Shape {
    Points(Vec<Point>),
    Lines(Vec<Vec<Point>>),
    Polygons(Vec<Polygon>),
    /// Words that stand on the map with no dot.
    Text {
        at: Point,
        text: String,
        /// In screen points, right and down.
        offset: Vec2,
    },
}

impl Shape {
    /// The lists of points that it is made of.
    pub fn parts_mut(&mut self) -> Vec<&mut Vec<Point>> {
        match self {
            Self::Points(points) => vec![points],
            Self::Lines(lines) => lines.iter_mut().collect(),
            Self::Polygons(polygons) => polygons.iter_mut().flatten().collect(),
            Self::Text { .. } => Vec::new(),
        }
    }
}

/// One value of a feature.
pub struct Attribute {
    /// From [`super::attributes::AttributeTable`].
    pub column: usize,
    pub cell: Cell,
}

/// How the file asks for a feature to be drawn. What it leaves out is None.
#[derive(Clone, Default)]
pub struct FeatureStyle {
    pub stroke: Option<Colour>,
    /// In screen points.
    pub stroke_width: Option<f64>,
    /// With its opacity.
    pub fill: Option<Colour>,
    /// The colour of dots and text.
    pub marker: Option<Colour>,
    /// Multiplies the usual size of a dot.
    pub marker_size: Option<f64>,
    pub is_hidden: bool,
    pub valid: Option<TimeRange>,
    /// It is drawn only in a view that is no wider than this.
    pub widest_view_km: Option<f64>,
}
