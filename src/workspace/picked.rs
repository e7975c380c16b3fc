//! What the user has clicked in a product. Thinning never drops it, in the window or in an export.

use super::EntryId;
use crate::geo::LatLon;
use crate::render::Highlight;
use crate::scene::TableRowIndex;

/// The row of a table that was last clicked, there or on the map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PickedRow {
    pub entry: EntryId,
    pub index: TableRowIndex,
    pub position: Option<LatLon>,
}

/// The shape that was last clicked on the map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PickedShape {
    pub entry: EntryId,
    /// The id of its node in the scene.
    pub node: u32,
}

/// The row and the shape that were last clicked.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Picked {
    pub row: Option<PickedRow>,
    pub shape: Option<PickedShape>,
}

impl Picked {
    /// The picked row, if it is in this product.
    pub fn row_in(&self, entry: EntryId) -> Option<PickedRow> {
        self.row.filter(|row| row.entry == entry)
    }

    /// Tells the renderer not to thin out what was picked in this product. It draws no mark.
    pub(super) fn keep_from_thinning(&self, entry: EntryId, highlight: &mut Highlight) {
        let shape = self.shape.filter(|shape| shape.entry == entry);
        highlight.row = self.row_in(entry).map(|row| row.index);
        highlight.clicked_node = shape.map(|shape| shape.node);
    }
}
