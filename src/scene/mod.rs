//! What every format decodes to. Nothing here, or after here, knows a format's codes.

mod classes;
pub mod comparison;
pub mod contour;
pub mod difference;
mod field;
mod node;
mod probe;
mod product;
mod reduce;
pub mod sampling;
mod scale;
mod shape;
mod storage;
mod symbol;
mod table;
pub mod units;

pub use classes::Class;
pub use field::{Field, Geometry, Levels, Radial, Statistics, Sweep};
pub use node::{Content, CoordinateSystem, Node, NodeKind, Sizing, ZoomRule};
pub use probe::Probe;
pub use product::{Extent, Fact, Format, Product, Site, Span, TextPage, Warning};
pub use scale::{Flag, Quantity, Reading, Scale};
pub use shape::{
    Arrow, Barb, Colour, Dash, Fill, Front, FrontKind, FrontStage, Glyphs, Line, Mark, MarkKind,
    Pen, Run, Side, Station, Text, TextBackground, Typeface,
};
pub use storage::{Packing, Storage};
pub use symbol::{Icing, Symbol};
pub use table::{Axes, Bound, Cell, Column, Plot, PlotLine, Row, Table};
