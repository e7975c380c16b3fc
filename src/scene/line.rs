//! Lines and areas, such as contours, fronts and outlines, and how they are stroked and filled.

use kurbo::Point;

use super::Colour;

/// One or more polylines that are drawn in the same way.
#[derive(Clone, Debug, Default)]
pub struct Line {
    /// The polylines, in local coordinates. A part of one point is a dot.
    pub parts: Vec<Vec<Point>>,
    pub pen: Pen,
    pub front: Option<Front>,
    /// Set where the parts are the outlines of an area.
    pub fill: Option<Fill>,
    /// Set where the parts are the rings of a map layer's polygons.
    pub area: Option<Box<Area>>,
    /// The value of a contour, or the name of a map layer's feature.
    pub label: Option<String>,
    /// The points at which the product writes that value as text of its own. While one of them is
    /// in view, the renderer adds no label.
    pub labelled_at: Vec<Point>,
}

impl Line {
    /// A plain line, with no front, fill or label.
    pub fn new(parts: Vec<Vec<Point>>, pen: Pen) -> Self {
        Self {
            parts,
            pen,
            ..Self::default()
        }
    }
}

/// The polygons of one feature of a map layer.
#[derive(Clone, Debug)]
pub struct Area {
    /// How many of the line's parts each polygon has. The first is its outer ring.
    pub ring_counts: Vec<usize>,
    /// The colour that the file fills it with, and its opacity.
    pub fill: Option<Colour>,
}

impl Area {
    /// The opacity of a fill whose file gives none. It leaves the base map in sight.
    pub const USUAL_FILL_OPACITY: f64 = 0.35;
}

/// How a line is stroked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    /// None takes the layer's colour.
    pub colour: Option<Colour>,
    /// In screen points.
    pub width: f32,
    pub dash: Dash,
}

impl Default for Pen {
    fn default() -> Self {
        Self {
            colour: None,
            width: 1.2,
            dash: Dash::Solid,
        }
    }
}

/// The pattern of a stroke.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Dash {
    #[default]
    Solid,
    Dotted,
    SparseDots,
    Short,
    Long,
    Chain,
}

/// How an area is filled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fill {
    Solid,
    /// Holds a pattern number, which picks the direction of the hatching.
    Hatched(u8),
}

/// The decoration of a front or a similar line. Its pips (the triangles and half circles) stand on
/// the left of the line, looking from its first point to its last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Front {
    pub kind: FrontKind,
    pub stage: FrontStage,
    /// Replaces the warm side's colour on a two-colour front.
    pub second_colour: Option<Colour>,
}

/// The kinds of decorated line on a weather chart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FrontKind {
    Cold,
    Warm,
    Occluded,
    Stationary,
    StationaryOccluded,
    DryLine,
    Ridge,
    /// A squall or shear line, drawn as dashes with two dots between them.
    Instability,
    Convergence,
    /// The outline of an area of cloud or weather.
    Scalloped,
    /// Ends in an arrowhead of one of six styles.
    Arrow(u8),
}

/// Whether a front is at the surface or aloft, or is forming or dissipating.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum FrontStage {
    #[default]
    Surface,
    Aloft,
    Forming,
    Dissipating,
}
