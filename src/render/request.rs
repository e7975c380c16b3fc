//! What a picture is asked to show, and what it turned out to hold.

use std::ops::Range;
use std::sync::Arc;

use kurbo::{Point, Rect};

use super::fields::FieldPaint;
use super::{DisplayOptions, LayerStyle, View};
use crate::geo::LatLon;
use crate::palette::{self, Colouring, Measurement, Palette};
use crate::scene::{Column, Content, Field, Node, Product, Quantity, Table};

/// Neighbouring cells in one row of a field.
#[derive(Clone, Debug, PartialEq)]
pub struct CellRun {
    /// The id of the field's node.
    pub node: u32,
    pub row: usize,
    pub columns: Range<usize>,
}

/// One row of one of a product's tables, by their indices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TableRowIndex {
    pub table: usize,
    pub row: usize,
}

/// Two layers shown side by side, on either side of a vertical divider.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Swipe {
    /// The index of the layer that is drawn only to the left of the divider.
    pub left_layer: usize,
    /// The index of the layer that is drawn only to the right of the divider.
    pub right_layer: usize,
    /// Where the divider stands, as a share of the pane's width.
    pub share: f64,
}

/// One pane of a picture that has several.
#[derive(Clone, Debug)]
pub struct PlacedRequest {
    pub request: RenderRequest,
    /// The pane's top left corner in the whole picture, in points.
    pub corner: Point,
}

/// A field that a layer shows, with its node in the scene.
#[derive(Clone, Copy)]
pub struct LayerField<'a> {
    pub node: &'a Node,
    pub field: &'a Arc<Field>,
}

/// The colouring that a layer's legend shows, and what its values measure.
pub struct LegendColouring<'a> {
    pub colouring: Colouring,
    /// The product's unit, not the one that the user has chosen for display.
    pub unit: &'a str,
    pub quantity: Quantity,
}

/// Parts of a product to mark out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Highlight {
    /// In rising order.
    pub nodes: Vec<u32>,
    pub cells: Vec<CellRun>,
    pub position: Option<LatLon>,
    /// The table and row that were clicked.
    pub row: Option<TableRowIndex>,
    /// The shape that was last clicked on the map, which is not marked unless it is among `nodes`.
    pub clicked_node: Option<u32>,
}

impl Highlight {
    fn row_pair(&self) -> Option<(usize, usize)> {
        self.row.map(|index| (index.table, index.row))
    }

    pub(super) fn selects_dot(&self, node: &Node, row: usize) -> bool {
        node.table_row(Some(row)) == self.row_pair()
    }

    /// Whether a shape is the selection, or part of a small one.
    pub fn selects(&self, node: &Node) -> bool {
        /// A whole block or group is too much to spare from thinning.
        const MOST_NODES: usize = 32;
        self.clicked_node == Some(node.id)
            || (self.row.is_some() && node.table_row(None) == self.row_pair())
            || (self.nodes.len() <= MOST_NODES && self.nodes.contains(&node.id))
    }
}

#[derive(Clone, Debug)]
pub struct RenderLayer {
    pub product: Arc<Product>,
    pub style: LayerStyle,
    /// None goes by the quantity.
    pub palette: Option<Arc<Palette>>,
    /// Said under the layer's title.
    pub note: Option<String>,
    /// Only its title is shown, and the note that says why.
    pub is_withheld: bool,
    pub highlight: Highlight,
}

#[derive(Clone, Debug)]
pub struct RenderRequest {
    pub view: View,
    pub options: DisplayOptions,
    /// From the bottom up.
    pub layers: Vec<RenderLayer>,
    pub swipe: Option<Swipe>,
    pub ruler: Option<[LatLon; 2]>,
    pub pin: Option<LatLon>,
    pub messages: Vec<String>,
}

pub enum HitShape {
    Rect(Rect),
    Lines(Vec<Vec<Point>>),
}

/// Where on the screen a node was drawn.
pub struct HitArea {
    pub layer: usize,
    pub node: u32,
    /// For a dot of a table.
    pub row: Option<usize>,
    pub shape: HitShape,
}

impl RenderLayer {
    pub fn new(product: Arc<Product>) -> Self {
        Self {
            product,
            style: LayerStyle::default(),
            palette: None,
            note: None,
            is_withheld: false,
            highlight: Highlight::default(),
        }
    }

    pub fn is_on_map(&self) -> bool {
        self.product.is_on_earth() && !self.style.overrides.local_coordinates
    }

    fn colouring(&self, subject: Measurement<'_>, look: &DisplayOptions) -> Colouring {
        let usual = || {
            palette::built_in(palette::default_for(
                subject.quantity,
                look.colour_blind_safe,
            ))
            .unwrap_or_default()
        };
        let mut colouring = Colouring::new(
            self.palette.clone().unwrap_or_else(usual),
            subject,
            self.style.range,
        );
        colouring.threshold = self.style.threshold;
        colouring
    }

    pub fn field_paint(&self, field: &Arc<Field>, look: &DisplayOptions) -> FieldPaint {
        let (style, raw_levels) = (&self.style, self.style.overrides.raw_levels);
        let colouring = if raw_levels {
            let subject = Measurement {
                quantity: Quantity::Other,
                unit: "1",
                extremes: &|| field.stored_range(),
            };
            Colouring::new(
                palette::built_in("sequential").unwrap_or_default(),
                subject,
                None,
            )
        } else {
            self.colouring(
                Measurement {
                    quantity: field.quantity,
                    unit: &field.unit,
                    extremes: &|| field.value_range(),
                },
                look,
            )
        };
        let embedded_colours = field.embedded_colours.is_some()
            && self.palette.is_none()
            && style.range.is_none()
            && !look.colour_blind_safe;
        FieldPaint {
            field: Arc::clone(field),
            colouring,
            embedded_colours,
            raw_levels,
            smooth: style.smooth,
            opacity: style.opacity as f32,
        }
    }

    /// The top field's range of colours, where that was fitted to its values.
    pub fn stretched_range(&self, look: &DisplayOptions) -> Option<[f64; 2]> {
        let paint = self.field_paint(self.fields().next_back()?.field, look);
        (paint.colouring.palette.is_relative && !paint.embedded_colours)
            .then(|| paint.colouring.range())
    }

    /// The table whose rows are drawn as dots, if there is one.
    pub fn dotted_table(&self) -> Option<&Table> {
        let mut firsts = self
            .product
            .scene
            .children()
            .iter()
            .filter_map(|group| group.children().first());
        firsts.find_map(|node| self.product.tables.get(node.dotted_table()?))
    }

    /// The colouring that the legend shows, with the unit and quantity of its values.
    pub fn legend_colouring(&self, look: &DisplayOptions) -> Option<LegendColouring<'_>> {
        match self.fields().next_back() {
            Some(LayerField { field, .. }) => Some(LegendColouring {
                colouring: self.field_paint(field, look).colouring,
                unit: &field.unit,
                quantity: field.quantity,
            }),
            None => self
                .dots(self.dotted_table()?, look)
                .map(|(_, column, colouring)| LegendColouring {
                    colouring,
                    unit: &column.unit,
                    quantity: Quantity::Other,
                }),
        }
    }

    /// The column of a table that colours its dots, and how.
    pub(super) fn dots<'a>(
        &self,
        table: &'a Table,
        look: &DisplayOptions,
    ) -> Option<(usize, &'a Column, Colouring)> {
        let (index, column) = table.drawn_column(self.style.column.as_deref())?;
        let values = || {
            table
                .rows
                .iter()
                .filter_map(|row| row.cells.get(index)?.number())
        };
        let extremes = || Some([values().reduce(f64::min)?, values().reduce(f64::max)?]);
        Some((
            index,
            column,
            self.colouring(
                Measurement {
                    quantity: column.quantity?,
                    unit: &column.unit,
                    extremes: &extremes,
                },
                look,
            ),
        ))
    }

    /// The fields that are switched on, from the bottom up.
    pub fn fields(&self) -> impl DoubleEndedIterator<Item = LayerField<'_>> {
        let has_fields = !self.is_withheld
            && self.product.scene.children().iter().any(|group| {
                group
                    .children()
                    .first()
                    .is_some_and(|node| node.field().is_some())
            });
        let leaves = if has_fields {
            self.style.leaves(&self.product.scene)
        } else {
            Vec::new()
        };
        leaves.into_iter().filter_map(|node| {
            if let Content::Field(field) = &node.content {
                Some(LayerField { node, field })
            } else {
                None
            }
        })
    }
}
