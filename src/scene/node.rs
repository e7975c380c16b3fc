//! The scene graph: a tree of named groups whose leaves are fields, lines and marks.

use std::borrow::Cow;
use std::sync::Arc;

use kurbo::{Point, Rect};

use super::{Fact, Field, Geometry, Line, Mark, MarkKind, Span, Table};
use crate::geo::{Georef, LatLon, clip};

/// Where a node's own coordinates lie. They always have y up.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum CoordinateSystem {
    #[default]
    Page,
    Earth(Arc<Georef>),
}

impl CoordinateSystem {
    pub fn georef(&self) -> Option<&Georef> {
        match self {
            Self::Page => None,
            Self::Earth(georef) => Some(georef),
        }
    }

    pub fn to_earth(&self, own: Point) -> Option<LatLon> {
        self.georef()?.to_earth(own)
    }

    pub fn to_local(&self, position: LatLon) -> Option<Point> {
        self.georef()?.to_local(position)
    }
}

impl From<Georef> for CoordinateSystem {
    fn from(georef: Georef) -> Self {
        Self::Earth(Arc::new(georef))
    }
}

impl From<Option<Georef>> for CoordinateSystem {
    fn from(georef: Option<Georef>) -> Self {
        georef.map_or(Self::Page, Self::from)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Sizing {
    /// The same size on the screen at any zoom.
    #[default]
    Fixed,
    /// Grows with the zoom, but more slowly than the map, so that crowded marks come apart.
    Grows,
    /// Part of a drawing: a point of size is one unit of the node's own coordinates.
    WithPage,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ZoomRule {
    /// The linear magnification, relative to the fitted product, from which the node shows.
    pub from: f32,
    pub sizing: Sizing,
}

#[derive(Debug)]
pub enum Content {
    Group(Vec<Node>),
    Field(Arc<Field>),
    Line(Line),
    Mark(Mark),
    /// The rows of one of the product's tables, as dots coloured by a chosen column.
    Points {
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
    /// Words.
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
    pub(crate) span: Span,
    /// Whether it is drawn until the user says otherwise.
    pub(crate) shown: bool,
    pub(crate) attributes: Vec<Fact>,
    /// The table and row that describe it.
    pub(crate) row: Option<(u32, u32)>,
}

impl Node {
    pub(crate) fn new(
        name: impl Into<Cow<'static, str>>,
        content: impl Into<Content>,
        frame: CoordinateSystem,
        span: Span,
    ) -> Self {
        let (name, content) = (name.into(), content.into());
        Self {
            id: 0,
            name,
            content,
            coordinate_system: frame,
            zoom: ZoomRule::default(),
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
            Content::Field(field) if matches!(field.geometry, Geometry::Sweep(_)) => {
                NodeKind::Radials
            }
            Content::Field(_) => NodeKind::Raster,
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
        let mut pending = vec![std::slice::from_ref(self).iter()];
        std::iter::from_fn(move || {
            loop {
                match pending.last_mut()?.next() {
                    Some(node) => {
                        pending.push(node.children().iter());
                        return Some(node);
                    }
                    None => pending.pop(),
                };
            }
        })
    }

    /// The sweep or raster, if the node is one.
    pub fn field(&self) -> Option<&Field> {
        match &self.content {
            Content::Field(field) => Some(field),
            _ => None,
        }
    }

    /// The words drawn for a label, symbol or station, or the value of a contour.
    pub fn text(&self) -> Option<String> {
        match &self.content {
            Content::Mark(mark) => Some(mark.shown_text()).filter(|words| !words.is_empty()),
            Content::Line(line) => line.label.clone(),
            _ => None,
        }
    }

    /// The pieces of a line, or the one anchor of a mark. Empty for a node that is not on the earth.
    pub fn positions(&self) -> Vec<Vec<LatLon>> {
        let on_earth = |points: &[Point]| {
            points
                .iter()
                .filter_map(|&point| self.coordinate_system.to_earth(point))
                .collect::<Vec<_>>()
        };
        let parts = match &self.content {
            Content::Line(line) => line.parts.iter().map(|part| on_earth(part)).collect(),
            Content::Mark(mark) => vec![on_earth(&[mark.at])],
            _ => Vec::new(),
        };
        parts.into_iter().filter(|part| !part.is_empty()).collect()
    }

    /// The name, and the words drawn.
    pub(crate) fn label(&self) -> String {
        format!("{} {}", self.name, self.text().unwrap_or_default())
            .trim()
            .to_owned()
    }

    /// Whether it is a line or a mark.
    pub(crate) fn is_shape(&self) -> bool {
        matches!(self.content, Content::Line(_) | Content::Mark(_))
    }

    /// The table whose rows the node draws as dots.
    pub(crate) fn dotted_table(&self) -> Option<usize> {
        if let Content::Points { table } = self.content {
            Some(table)
        } else {
            None
        }
    }

    /// The table and row that describe the node, or one of its dots.
    pub(crate) fn table_row(&self, dot: Option<usize>) -> Option<(usize, usize)> {
        self.dotted_table()
            .zip(dot)
            .or(self.row.map(|(table, row)| (table as usize, row as usize)))
    }

    pub(crate) fn children_mut(&mut self) -> Option<&mut Vec<Self>> {
        match &mut self.content {
            Content::Group(children) => Some(children),
            _ => None,
        }
    }

    pub(super) fn child_group(&mut self, name: &str) -> &mut Self {
        let children = self.make_group();
        match children.iter().position(|child| child.name == name) {
            Some(index) => &mut children[index],
            None => children.push_mut(Self::group(name.to_owned(), Vec::new())),
        }
    }

    pub(super) fn adopt(&mut self, child: Self) -> &mut Self {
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

    pub(crate) fn each_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        self.children_mut()
            .into_iter()
            .flatten()
            .for_each(|child| child.each_mut(visit));
    }

    /// Numbers the tree, and gives each group the bytes from its first member to its last.
    pub(super) fn number_from(&mut self, next: &mut u32) {
        self.id = *next;
        *next += 1;
        self.children_mut()
            .into_iter()
            .flatten()
            .for_each(|child| child.number_from(next));
        let spans = self.children().iter().map(|child| child.span);
        if let Some(first) = spans.clone().min_by_key(|span| (span.buffer, span.offset)) {
            self.span = first.through(
                spans
                    .filter(|span| span.buffer == first.buffer)
                    .max_by_key(|span| span.end())
                    .unwrap_or(first),
            );
        }
    }

    pub(crate) fn find(&self, id: u32) -> Option<&Self> {
        if self.id == id {
            return Some(self);
        }
        let children = self.children();
        children
            .get(
                children
                    .partition_point(|child| child.id <= id)
                    .checked_sub(1)?,
            )?
            .find(id)
    }

    pub(crate) fn local_bounds(&self, tables: &[Table]) -> Option<Rect> {
        match &self.content {
            Content::Group(children) => children
                .iter()
                .filter_map(|child| child.local_bounds(tables))
                .reduce(|a, b| a.union(b)),
            Content::Field(field) => Some(field.local_bounds()),
            Content::Line(line) => clip::bounds_of(line.parts.iter().flatten().copied()),
            Content::Mark(mark) => clip::bounds_of([mark.at]),
            Content::Points { table } => clip::bounds_of(
                tables
                    .get(*table)?
                    .rows
                    .iter()
                    .filter_map(|row| self.coordinate_system.to_local(row.position?)),
            ),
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
