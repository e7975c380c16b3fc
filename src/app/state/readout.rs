//! What is under the cursor, as the status bar and the linked panes show it.

use kurbo::Point;

use super::{CellAddress, SharedState};
use crate::geo::LatLon;
use crate::render::{DisplayOptions, RenderLayer, RenderRequest, View};
use crate::scene::{Field, FieldNode};
use crate::workspace::{Pane, PaneId};

/// Where the pointer is, while it is over a pane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cursor {
    pub pane: PaneId,
    /// In points from the pane's corner.
    pub point: Point,
    /// None on a page, or off the earth.
    pub position: Option<LatLon>,
}

/// What one layer has under the cursor.
pub struct LayerReading {
    pub layer_title: String,
    /// A value with its unit, or the name of a shape.
    pub text: String,
}

/// A cell of a field that is on the screen.
pub struct FoundCell<'a> {
    pub field: &'a Field,
    pub address: CellAddress,
}

impl FoundCell<'_> {
    pub fn has_value(&self) -> bool {
        self.field
            .value(self.address.row, self.address.column)
            .is_some()
    }

    fn describe(&self, layer: &RenderLayer, options: &DisplayOptions) -> String {
        let CellAddress { row, column, .. } = self.address;
        match self.field.level(row, column) {
            Some(level) if layer.style.overrides.raw_levels => {
                format!("level {}", self.field.scale.stored_number(level))
            }
            _ => self
                .field
                .describe(&self.field.reading(row, column), &options.units),
        }
    }
}

/// The cell at a point of the pane, in the top field of a layer that has one there.
pub fn cell_at<'a>(layer: &'a RenderLayer, view: &View, point: Point) -> Option<FoundCell<'a>> {
    // A map layer is not drawn on a page, nor a page on a map.
    if layer.is_on_map() != view.projection.is_some() {
        return None;
    }
    layer.fields().rev().find_map(|FieldNode { node, field }| {
        let local = view.local_from_screen(&node.coordinate_system, point)?;
        let (row, column) = field.cell_finder()(local)?;
        Some(FoundCell {
            field,
            address: CellAddress {
                node: node.id,
                row,
                column,
            },
        })
    })
}

/// The bearing and range from the top radar. One that also gives a beam height comes first.
fn describe_from_radar(request: &RenderRequest, position: LatLon) -> Option<String> {
    let views = request
        .layers
        .iter()
        .rev()
        .filter_map(|layer| layer.product.radar_view(position));
    let best = views.min_by_key(|view| view.beam_height_km.is_none())?;
    Some(best.describe(&request.options.units))
}

impl SharedState {
    /// Where the cursor falls in a pane: the one that it is over, or one linked with that.
    pub fn cursor_in(&self, pane: &Pane, view: &View) -> Option<Point> {
        let cursor = self.cursor?;
        if cursor.pane == pane.id {
            return Some(cursor.point);
        }
        let pointed_pane = self.workspace().pane(cursor.pane)?;
        if pane.linked && pointed_pane.linked {
            view.to_screen(cursor.position?)
        } else {
            None
        }
    }

    /// What each layer of a pane has under the cursor, from the top down.
    pub fn readings(&self, pane: &Pane) -> Vec<LayerReading> {
        let (Some(view), Some(picture)) = (self.view(pane), self.pictures.picture(pane.id)) else {
            return Vec::new();
        };
        let Some(point) = self.cursor_in(pane, &view) else {
            return Vec::new();
        };
        // The places of shapes hold only for the view that they were drawn in.
        let hit = if view == *picture.view() {
            picture.hit_at(point)
        } else {
            None
        };

        let request = &picture.prepared.request;
        let mut readings = Vec::new();
        for (index, layer) in request.layers.iter().enumerate().rev() {
            let text = if let Some(cell) = cell_at(layer, &view, point) {
                cell.describe(layer, &request.options)
            } else if let Some(hit) = hit
                && hit.layer == index
                && let Some(node) = layer.product.scene.find(hit.node)
            {
                node.label()
            } else {
                continue;
            };
            readings.push(LayerReading {
                layer_title: layer.product.full_title(),
                text,
            });
        }
        readings
    }

    /// The status bar's line for the cursor: its position, in degrees and in words, then each
    /// layer's reading.
    pub fn readout(&self) -> Option<String> {
        let cursor = self.cursor?;
        let pane = self.workspace().pane(cursor.pane)?;
        let prepared = &self.pictures.picture(pane.id)?.prepared;
        let view = self.view(pane)?;
        let mut parts = vec![prepared.kind.describe_point(&view, cursor.point)?];
        if let Some(position) = cursor.position {
            parts.extend(prepared.request.options.whereabouts(position));
            parts.extend(describe_from_radar(&prepared.request, position));
        }
        for reading in self.readings(pane) {
            if prepared.layers.len() > 1 {
                parts.push(format!("{}: {}", reading.layer_title, reading.text));
            } else {
                parts.push(reading.text);
            }
        }
        Some(parts.join("   ·   "))
    }
}
