//! The model that every format decodes to. Neither this module nor those that draw and export it
//! know a format's codes.
//!
//! A [`Product`] holds header facts, warnings, tables and a scene. The scene is a tree of
//! [`Node`]s whose leaves are fields, lines and marks. Each leaf has local coordinates, which its
//! [`CoordinateSystem`] puts on the earth or on a page, and the [`Span`] of bytes it came from.
//!
//! - The product: `product` describes it, and `building` has the methods with which a decoder
//!   fills it in. `extent`, `span`, `warning`, `table` and `plot` are its parts.
//!   `file_name_facts` names those of its facts that do not come from the file's bytes.
//! - The tree: `node` and `coordinate_system`.
//! - Fields: a `field` is a block of stored numbers (`levels`), what they mean (`scale`,
//!   `classes`), where the cells lie (`geometry`) and where their bytes are (`storage`). `reduce`
//!   makes smaller copies for drawing.
//! - Shapes: `line`, `mark`, `text`, `symbol` and `colour`.
//! - What is worked out from a product: `probe`, `sampling`, `contour` and `comparison`.
//! - `units` converts values and formats them for display.
//!
//! The only other top-level module that this one may use is `geo`.

mod building;
mod classes;
mod colour;
pub mod comparison;
pub mod contour;
mod coordinate_system;
mod extent;
mod field;
pub mod file_name_facts;
mod geometry;
mod levels;
mod line;
mod mark;
pub mod matching;
mod node;
mod plot;
mod probe;
mod product;
mod reduce;
pub mod sampling;
mod scale;
mod span;
mod storage;
pub mod storm;
mod symbol;
mod table;
mod text;
mod title_detail;
pub mod units;
mod warning;

pub use classes::Class;
pub use colour::Colour;
pub use coordinate_system::CoordinateSystem;
pub use extent::Extent;
pub use field::{Field, Statistics};
pub use geometry::{Geometry, Radial, Sweep};
pub use levels::Levels;
pub use line::{Area, Dash, Fill, Front, FrontKind, FrontStage, Line, Pen};
pub use mark::{Arrow, Barb, Mark, MarkKind, Side, Station};
pub use node::{Content, FieldNode, Node, NodeKind, Sizing, TimeRange, ZoomRule};
pub use plot::{Axes, Bound, BoundedPoint, Plot, PlotLine, PointLabel};
pub use probe::Probe;
pub use product::{Fact, Format, Product, RenamedGroup, Site, TextPage};
pub use scale::{Flag, Quantity, Reading, Scale};
pub use span::Span;
pub use storage::{Packing, Storage};
pub use symbol::{Icing, Symbol};
pub use table::{Cell, Column, Row, Table, TableRowIndex};
pub use text::{Glyphs, Justification, Run, Text, TextBackground, Typeface};
pub use title_detail::{RangeEnd, TitleDetail};
pub use warning::Warning;
