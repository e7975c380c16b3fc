//! One layer of a request: a product, its style, and the colours that follow from the two.

use std::sync::Arc;

use jiff::Timestamp;

use super::attribute_colours::{self, AttributeColours, Scheme};
use super::fields::FieldPaint;
use super::{DisplayOptions, Highlight, LayerStyle};
use crate::palette::{self, Colouring, Measurement, Palette};
use crate::scene::{Cell, Column, Field, FieldNode, Node, Product, Quantity, Table};

/// A product, and how to draw it.
#[derive(Clone, Debug)]
pub struct RenderLayer {
    pub product: Arc<Product>,
    pub style: LayerStyle,
    /// With none, the default palette of the quantity is used.
    pub palette: Option<Arc<Palette>>,
    /// Shown under the layer's title.
    pub note: Option<String>,
    /// The data are not drawn. Only the title is shown, and the note that says why.
    pub is_withheld: bool,
    pub highlight: Highlight,
    /// The time at which shapes must be valid to be drawn. None draws all.
    pub time: Option<Timestamp>,
}

/// The colouring that a layer's legend shows, and what its values measure.
pub struct LegendColouring<'a> {
    pub colouring: Colouring,
    /// The product's unit, not the one that the user has chosen for display.
    pub unit: &'a str,
    pub quantity: Quantity,
}

/// How the rows of a table are coloured when they are drawn as dots.
pub struct DotColouring<'a> {
    /// The column whose values give the colours.
    pub column: &'a Column,
    pub column_index: usize,
    pub colouring: Colouring,
}

impl RenderLayer {
    /// A layer in the default style.
    pub fn new(product: Arc<Product>) -> Self {
        Self {
            product,
            style: LayerStyle::default(),
            palette: None,
            note: None,
            is_withheld: false,
            highlight: Highlight::default(),
            time: None,
        }
    }

    /// The product's time as its title gives it. A chart's legend is written for people, and is
    /// right where its header is not.
    pub fn time_label(&self, options: &DisplayOptions) -> Option<String> {
        match &self.product.legend_time {
            Some(time) => Some(format!("valid {time}")),
            None => self.product.time_label(|time| options.format_time(time)),
        }
    }

    /// Whether the layer belongs on a map. If not, it is shown as a page, in local coordinates.
    pub fn is_on_map(&self) -> bool {
        self.product.is_on_earth() && !self.style.overrides.local_coordinates
    }

    /// The fields that are switched on, from the bottom up.
    pub fn fields(&self) -> impl DoubleEndedIterator<Item = FieldNode<'_>> {
        // A chart may have many thousands of leaves, so they are walked only if there is a field.
        let has_fields = !self.is_withheld
            && self
                .first_node_of_each_group()
                .any(|node| node.field().is_some());
        let leaves = if has_fields {
            self.style.leaves(&self.product.scene)
        } else {
            Vec::new()
        };
        leaves.into_iter().filter_map(FieldNode::of)
    }

    /// The table whose rows are drawn as dots, if there is one.
    pub fn dotted_table(&self) -> Option<&Table> {
        self.first_node_of_each_group()
            .find_map(|node| self.product.tables.get(node.dotted_table()?))
    }

    fn first_node_of_each_group(&self) -> impl Iterator<Item = &Node> {
        let groups = self.product.scene.children();
        groups.iter().filter_map(|group| group.children().first())
    }

    /// How this layer colours one of its fields.
    pub fn field_paint(&self, field: &Arc<Field>, options: &DisplayOptions) -> FieldPaint {
        let shows_raw_levels = self.style.overrides.raw_levels;
        let colouring = if shows_raw_levels {
            let levels = Measurement {
                quantity: Quantity::Other,
                unit: "1",
                extremes: &|| field.stored_range(),
                scale: None,
            };
            let palette = palette::built_in("sequential").unwrap_or_default();
            Colouring::new(palette, levels, None)
        } else {
            let values = Measurement {
                quantity: field.quantity,
                unit: &field.unit,
                extremes: &|| field.value_range(),
                scale: Some(&field.scale),
            };
            self.colouring(values, options)
        };
        let user_chose_colours =
            self.palette.is_some() || self.style.range.is_some() || options.colour_blind_safe;
        FieldPaint {
            field: Arc::clone(field),
            colouring,
            uses_embedded_colours: field.embedded_colours.is_some() && !user_chose_colours,
            shows_raw_levels,
            smooth: self.style.smooth,
            opacity: self.style.opacity as f32,
        }
    }

    /// The values at the ends of the top field's palette, if that was stretched over its values.
    pub fn stretched_range(&self, options: &DisplayOptions) -> Option<[f64; 2]> {
        let top = self.fields().next_back()?;
        let paint = self.field_paint(top.field, options);
        let is_stretched = paint.colouring.is_stretched && !paint.uses_embedded_colours;
        is_stretched.then(|| paint.colouring.range())
    }

    /// The colouring of the top field, or else of a map layer's numbers, or else of the dots.
    pub fn legend_colouring(&self, options: &DisplayOptions) -> Option<LegendColouring<'_>> {
        if let Some(FieldNode { field, .. }) = self.fields().next_back() {
            return Some(LegendColouring {
                colouring: self.field_paint(field, options).colouring,
                unit: &field.unit,
                quantity: field.quantity,
            });
        }
        if let Some(table) = self.product.attribute_table()
            && let Some(column) = self.attribute_column(self.style.colour_by.as_deref())
            && let Some(colouring) = self.number_colouring(table, column, options)
        {
            return Some(LegendColouring {
                colouring,
                unit: "",
                quantity: Quantity::Other,
            });
        }
        let dots = self.dot_colouring(self.dotted_table()?, options)?;
        Some(LegendColouring {
            colouring: dots.colouring,
            unit: &dots.column.unit,
            quantity: Quantity::Other,
        })
    }

    /// None if no column of the table can be drawn.
    pub(super) fn dot_colouring<'a>(
        &self,
        table: &'a Table,
        options: &DisplayOptions,
    ) -> Option<DotColouring<'a>> {
        let (column_index, column) = table.drawn_column(self.style.column.as_deref())?;
        let values = Measurement {
            quantity: column.quantity?,
            unit: &column.unit,
            extremes: &|| column_range(table, column_index),
            scale: None,
        };
        Some(DotColouring {
            column,
            column_index,
            colouring: self.colouring(values, options),
        })
    }

    /// The column of a map layer's table that has this name.
    pub fn attribute_column(&self, name: Option<&str>) -> Option<usize> {
        self.product.attribute_table()?.column_named(name?)
    }

    /// None unless this is a map layer that the user colours by an attribute that it has.
    pub(super) fn attribute_colours(
        &self,
        options: &DisplayOptions,
    ) -> Option<AttributeColours<'_>> {
        let table = self.product.attribute_table()?;
        let column = self.attribute_column(self.style.colour_by.as_deref())?;
        let scheme = match self.number_colouring(table, column, options) {
            Some(colouring) => Scheme::Numbers(colouring),
            None => Scheme::Classes(attribute_colours::classes_of(table, column)),
        };
        Some(AttributeColours::new(table, column, scheme))
    }

    /// None unless this column of a map layer's table holds numbers.
    fn number_colouring(
        &self,
        table: &Table,
        column: usize,
        options: &DisplayOptions,
    ) -> Option<Colouring> {
        if !table.holds_numbers(column) {
            return None;
        }
        let values = Measurement {
            quantity: Quantity::Other,
            unit: "",
            extremes: &|| column_range(table, column),
            scale: None,
        };
        Some(self.colouring(values, options))
    }

    /// Whether a shape is drawn at the layer's time.
    pub(super) fn is_valid_now(&self, node: &Node) -> bool {
        match (&node.valid, self.time) {
            (Some(range), Some(time)) => range.contains(time),
            _ => true,
        }
    }

    /// Fits the layer's palette, range and threshold to some values.
    fn colouring(&self, values: Measurement<'_>, options: &DisplayOptions) -> Colouring {
        let palette = match &self.palette {
            Some(chosen) => Arc::clone(chosen),
            None => {
                let name = options.default_palette(values.quantity, values.unit);
                palette::built_in(name).unwrap_or_default()
            }
        };
        let mut colouring = Colouring::new(palette, values, self.style.range);
        colouring.threshold = self.style.threshold;
        colouring
    }
}

/// The least and greatest number in a column.
fn column_range(table: &Table, column_index: usize) -> Option<[f64; 2]> {
    /// Larger numbers would leave too little precision for laying out a legend.
    const MAX_MAGNITUDE: f64 = 1e15;

    let numbers = table
        .column_cells(column_index)
        .filter_map(Cell::number)
        .filter(|number| number.abs() < MAX_MAGNITUDE);
    let least = numbers.clone().reduce(f64::min)?;
    let greatest = numbers.reduce(f64::max)?;
    Some([least, greatest])
}
