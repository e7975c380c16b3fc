//! What the user has clicked. Thinning never drops it, in the window or in an exported picture.

use super::Plan;
use crate::geo::LatLon;
use crate::render::TableRowIndex;

/// The row of a table that was last clicked, there or on the map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MarkedRow {
    pub entry: u64,
    pub table: usize,
    pub row: usize,
    pub position: Option<LatLon>,
}

/// The shape that was last clicked on the map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClickedShape {
    pub entry: u64,
    pub node: u32,
}

/// The row and the shape that were last clicked.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Selection {
    pub row: Option<MarkedRow>,
    pub shape: Option<ClickedShape>,
}

impl Plan {
    /// Spares the selection from thinning, without marking it.
    pub fn keep(&mut self, selection: Selection) {
        for layer in &mut self.layers {
            let row = selection.row.filter(|row| row.entry == layer.entry.id);
            let shape = selection
                .shape
                .filter(|shape| shape.entry == layer.entry.id);
            layer.highlight.row = row.map(|marked| TableRowIndex {
                table: marked.table,
                row: marked.row,
            });
            layer.highlight.clicked_node = shape.map(|shape| shape.node);
        }
    }
}
