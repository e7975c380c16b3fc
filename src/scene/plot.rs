//! Graphs that go with a product, such as a storm cell's trend, a sounding or a hodograph.

/// One graph: its axes and its lines.
#[derive(Clone, Debug)]
pub struct Plot {
    /// Plots with the same subject, such as a storm cell, are shown together.
    pub subject: String,
    pub x_label: String,
    pub y_label: String,
    pub axes: Axes,
    pub lines: Vec<PlotLine>,
}

/// How the axes of a plot are scaled and labelled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axes {
    Plain,
    /// x is seconds since 1970.
    Time,
    /// y is pressure in hPa, falling upwards.
    Pressure,
    /// Winds as points, in rings of equal speed. The labels are their altitudes.
    Hodograph,
}

/// One line of a plot.
#[derive(Clone, Debug)]
pub struct PlotLine {
    pub name: String,
    /// The x and y of each point.
    pub points: Vec<[f64; 2]>,
    /// Those of the points whose y is only a limit.
    pub bounds: Vec<BoundedPoint>,
    pub labels: Vec<PointLabel>,
}

impl PlotLine {
    pub fn new(name: impl Into<String>, points: Vec<[f64; 2]>) -> Self {
        Self {
            name: name.into(),
            points,
            bounds: Vec::new(),
            labels: Vec::new(),
        }
    }
}

/// Text beside a point of a plot, where there is room for it.
#[derive(Clone, Debug)]
pub struct PointLabel {
    pub point: [f64; 2],
    pub text: String,
}

/// A point of a plot whose y is only a limit.
#[derive(Clone, Copy, Debug)]
pub struct BoundedPoint {
    pub point: [f64; 2],
    pub bound: Bound,
}

/// On which side of a limit the true value lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    Above,
    Below,
}

impl Bound {
    /// The sign that is written before the limit.
    pub fn sign(self) -> char {
        match self {
            Self::Above => '>',
            Self::Below => '<',
        }
    }
}
