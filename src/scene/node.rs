//! The scene graph: a tree of named groups whose leaves are fields, lines and marks.
//!
//! Once a product is decoded, its nodes are numbered in depth-first order. The rest of the program
//! refers to a node by that id.

use std::borrow::Cow;
use std::sync::Arc;

use jiff::Timestamp;
use kurbo::{Point, Rect};

use super::{
    Area, Colour, CoordinateSystem, Fact, Field, Geometry, Line, Mark, MarkKind, Span, Table,
    TableRowIndex,
};
use crate::geo::{LatLon, clip};

/// How the size of a mark follows the zoom.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Sizing {
    /// The same size on the screen at any zoom.
    #[default]
    Fixed,
    /// Grows with the zoom, but more slowly than the map, so that crowded marks come apart.
    Grows,
    /// Scales as part of the drawing: each point of its size is one unit of local coordinates.
    WithPage,
}

/// At which zooms a node is drawn, and how large.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ZoomRule {
    /// The linear magnification, relative to the fitted product, from which the node shows.
    pub from: f32,
    pub sizing: Sizing,
}

/// The times at which a node is drawn. None is no limit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TimeRange {
    pub start: Option<Timestamp>,
    /// The first time at which it is no longer drawn.
    pub end: Option<Timestamp>,
}

impl TimeRange {
    pub fn contains(self, time: Timestamp) -> bool {
        self.start.is_none_or(|start| start <= time) && self.end.is_none_or(|end| time < end)
    }
}

/// What a node holds.
#[derive(Debug)]
pub enum Content {
    Group(Vec<Node>),
    Field(Arc<Field>),
    Line(Line),
    Mark(Mark),
    /// The rows of one of the product's tables, as dots coloured by a chosen column.
    Points {
        /// An index into the product's tables.
        table: usize,
    },
}

/// What a [`Node`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeKind {
    /// Holds other nodes.
    Group,
    /// A radar sweep.
    Radials,
    /// An image or a grid.
    Raster,
    /// Lines or an area.
    Vector,
    /// A wind barb.
    Barb,
    /// A label or a block of text.
    Text,
    /// A symbol, an arrow or a circle.
    Symbol,
    /// A station model, or a set of sounding points.
    Station,
}

/// A group or a shape in a product's scene.
#[derive(Debug)]
pub struct Node {
    /// The node's place in a depth-first walk of its scene.
    pub(crate) id: u32,
    pub(crate) name: Cow<'static, str>,
    pub(crate) content: Content,
    pub(crate) coordinate_system: CoordinateSystem,
    pub(crate) zoom: ZoomRule,
    /// None is always. It is boxed because few nodes have one.
    pub(crate) valid: Option<Box<TimeRange>>,
    pub(crate) span: Span,
    /// Whether it is drawn until the user says otherwise.
    pub(crate) shown: bool,
    /// What the file says about the node, beyond what is drawn.
    pub(crate) attributes: Vec<Fact>,
    /// The row of a table that describes the node.
    pub(crate) row: Option<TableRowIndex>,
}

/// A field, with the node that holds it in the scene.
#[derive(Clone, Copy)]
pub struct FieldNode<'a> {
    pub node: &'a Node,
    pub field: &'a Arc<Field>,
}

impl<'a> FieldNode<'a> {
    /// None unless the node holds a field.
    pub fn of(node: &'a Node) -> Option<Self> {
        match &node.content {
            Content::Field(field) => Some(Self { node, field }),
            _ => None,
        }
    }
}

impl Node {
    pub(crate) fn new(
        name: impl Into<Cow<'static, str>>,
        content: impl Into<Content>,
        coordinate_system: CoordinateSystem,
        span: Span,
    ) -> Self {
        Self {
            id: 0,
            name: name.into(),
            content: content.into(),
            coordinate_system,
            zoom: ZoomRule::default(),
            valid: None,
            span,
            shown: true,
            attributes: Vec::new(),
            row: None,
        }
    }

    pub(crate) fn group(name: impl Into<Cow<'static, str>>, children: Vec<Self>) -> Self {
        Self::new(
            name,
            Content::Group(children),
            CoordinateSystem::Page,
            Span::default(),
        )
    }

    /// A short description, such as "Storm tracks". The wording may change between releases.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the node is.
    pub fn kind(&self) -> NodeKind {
        match &self.content {
            Content::Group(_) => NodeKind::Group,
            Content::Field(field) => match field.geometry {
                Geometry::Sweep(_) => NodeKind::Radials,
                Geometry::Grid { .. } => NodeKind::Raster,
            },
            Content::Line(_) => NodeKind::Vector,
            Content::Points { .. } => NodeKind::Station,
            Content::Mark(mark) => match mark.kind {
                MarkKind::Text(_) => NodeKind::Text,
                MarkKind::Barb(_) => NodeKind::Barb,
                MarkKind::Station(_) => NodeKind::Station,
                MarkKind::Symbol { .. } | MarkKind::Arrow(_) | MarkKind::Circle { .. } => {
                    NodeKind::Symbol
                }
            },
        }
    }

    /// The bytes that the node came from.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The members of a group; empty for anything else.
    pub fn children(&self) -> &[Self] {
        match &self.content {
            Content::Group(children) => children,
            _ => &[],
        }
    }

    /// This node and all below it, depth first.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        // For each depth of the walk, the siblings that have yet to be visited.
        let mut pending = vec![std::slice::from_ref(self).iter()];
        std::iter::from_fn(move || {
            while let Some(siblings) = pending.last_mut() {
                if let Some(node) = siblings.next() {
                    pending.push(node.children().iter());
                    return Some(node);
                }
                pending.pop();
            }
            None
        })
    }

    /// The sweep or raster, if the node is one.
    pub fn field(&self) -> Option<&Field> {
        match &self.content {
            Content::Field(field) => Some(field),
            _ => None,
        }
    }

    /// The text drawn for a label, symbol or station, or the value of a contour.
    pub fn text(&self) -> Option<String> {
        match &self.content {
            Content::Mark(mark) => Some(mark.shown_text()).filter(|text| !text.is_empty()),
            Content::Line(line) => line.label.clone(),
            _ => None,
        }
    }

    /// The pieces of a line, or the one anchor of a mark. Empty for a node that is not on the
    /// earth.
    pub fn positions(&self) -> Vec<Vec<LatLon>> {
        let mut parts = match &self.content {
            Content::Line(line) => line.parts.iter().map(|part| self.on_earth(part)).collect(),
            Content::Mark(mark) => vec![self.on_earth(&[mark.at])],
            _ => Vec::new(),
        };
        parts.retain(|part| !part.is_empty());
        parts
    }

    /// The positions of those local points that are on the earth.
    fn on_earth(&self, points: &[Point]) -> Vec<LatLon> {
        points
            .iter()
            .filter_map(|&point| self.coordinate_system.to_earth(point))
            .collect()
    }

    /// The name, followed by the text that is drawn.
    pub(crate) fn label(&self) -> String {
        format!("{} {}", self.name, self.text().unwrap_or_default())
            .trim()
            .to_owned()
    }

    /// The colour that the product gives a line or a mark.
    pub(crate) fn colour(&self) -> Option<Colour> {
        match &self.content {
            Content::Line(line) => line.pen.colour,
            Content::Mark(mark) => mark.colour,
            _ => None,
        }
    }

    /// None unless the node is an area of a map layer.
    pub(crate) fn area(&self) -> Option<&Area> {
        match &self.content {
            Content::Line(line) => line.area.as_deref(),
            _ => None,
        }
    }

    /// Whether it is a line or a mark.
    pub(crate) fn is_shape(&self) -> bool {
        matches!(self.content, Content::Line(_) | Content::Mark(_))
    }

    /// The index of the table whose rows the node draws as dots.
    pub(crate) fn dotted_table(&self) -> Option<usize> {
        match self.content {
            Content::Points { table } => Some(table),
            _ => None,
        }
    }

    /// The row of a table that describes one of the node's dots, or else the node.
    pub(crate) fn table_row(&self, dot: Option<usize>) -> Option<TableRowIndex> {
        if let Some(table) = self.dotted_table()
            && let Some(row) = dot
        {
            return Some(TableRowIndex { table, row });
        }
        self.row
    }

    /// None unless the node is a group.
    pub(crate) fn children_mut(&mut self) -> Option<&mut Vec<Self>> {
        match &mut self.content {
            Content::Group(children) => Some(children),
            _ => None,
        }
    }

    /// The child of that name. If there is none, an empty group is added.
    pub(super) fn child_group(&mut self, name: &str) -> &mut Self {
        let children = self.make_group();
        match children.iter().position(|child| child.name == name) {
            Some(index) => &mut children[index],
            None => children.push_mut(Self::group(name.to_owned(), Vec::new())),
        }
    }

    /// Adds a child after the others, and returns it.
    pub(super) fn add_child(&mut self, child: Self) -> &mut Self {
        self.make_group().push_mut(child)
    }

    /// The members, after making the node a group if it was not one.
    fn make_group(&mut self) -> &mut Vec<Self> {
        match self.content {
            Content::Group(ref mut children) => children,
            _ => {
                self.content = Content::Group(Vec::new());
                self.make_group()
            }
        }
    }

    /// Calls `visit` on this node and all below it, depth first.
    pub(crate) fn each_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        if let Some(children) = self.children_mut() {
            for child in children {
                child.each_mut(visit);
            }
        }
    }

    /// Numbers the tree depth first, and gives each group the span of its members.
    pub(super) fn assign_ids_and_spans(&mut self, next_id: &mut u32) {
        self.id = *next_id;
        *next_id += 1;
        if let Some(children) = self.children_mut() {
            for child in children {
                child.assign_ids_and_spans(next_id);
            }
        }
        if let Some(span) = self.span_of_children() {
            self.span = span;
        }
    }

    /// The bytes from the earliest child to the last that lies in the same buffer.
    fn span_of_children(&self) -> Option<Span> {
        let spans = self.children().iter().map(|child| child.span);
        let first = spans
            .clone()
            .min_by_key(|span| (span.buffer, span.offset))?;
        let last = spans
            .filter(|span| span.buffer == first.buffer)
            .max_by_key(|span| span.end())?;
        Some(first.through(last))
    }

    /// The node with this id, among this node and all below it.
    pub(crate) fn find(&self, id: u32) -> Option<&Self> {
        if self.id == id {
            return Some(self);
        }
        // Ids rise depth first, so the node can only be under the last child whose id is not
        // greater.
        let children = self.children();
        let index = children
            .partition_point(|child| child.id <= id)
            .checked_sub(1)?;
        children.get(index)?.find(id)
    }

    /// The rectangle of local coordinates round everything in the node, counting a mark as its
    /// anchor. `tables` are those of the node's product.
    pub(crate) fn local_bounds(&self, tables: &[Table]) -> Option<Rect> {
        match &self.content {
            Content::Group(children) => children
                .iter()
                .filter_map(|child| child.local_bounds(tables))
                .reduce(|a, b| a.union(b)),
            Content::Field(field) => Some(field.local_bounds()),
            Content::Line(line) => clip::bounds_of(line.parts.iter().flatten().copied()),
            Content::Mark(mark) => clip::bounds_of([mark.at]),
            Content::Points { table } => {
                let rows = &tables.get(*table)?.rows;
                let dots = rows
                    .iter()
                    .filter_map(|row| self.coordinate_system.to_local(row.position?));
                clip::bounds_of(dots)
            }
        }
    }
}

impl From<Line> for Content {
    fn from(line: Line) -> Self {
        Self::Line(line)
    }
}

impl From<Mark> for Content {
    fn from(mark: Mark) -> Self {
        Self::Mark(mark)
    }
}
