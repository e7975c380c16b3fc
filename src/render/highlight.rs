//! What the inspector or a table has selected, and the markers that point it out.

use std::ops::Range;

use kurbo::{Circle, Rect, Shape};

use super::drawing::{Drawing, polylines};
use super::{HitArea, HitShape, RenderLayer, RenderRequest, View, shapes};
use crate::geo::LatLon;
use crate::scene::{Colour, Content, MarkKind, Node, TableRowIndex};

const MARKER_COLOUR: Colour = Colour::rgb(0xFF4FD8);
const MARKER_WIDTH: f64 = 2.0;
/// A run of cells smaller than this is hard to see, so it gets a ring of this radius too.
const SMALL_RUN_SIZE: f64 = 10.0;
const POSITION_RING_RADIUS: f64 = 12.0;
/// More nodes than this are a whole block or group, which is too much to spare from thinning.
const MAX_SELECTED_NODES: usize = 32;

/// The parts of a product that are selected.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Highlight {
    /// The ids of the lines and marks to point out, in rising order.
    pub nodes: Vec<u32>,
    pub cells: Vec<CellRun>,
    /// A position to draw a ring around.
    pub position: Option<LatLon>,
    /// The table row that was clicked.
    pub row: Option<TableRowIndex>,
    /// The shape that was last clicked on the map. It gets no marker unless it is among `nodes`.
    pub clicked_node: Option<u32>,
}

/// Neighbouring cells in one row of a field.
#[derive(Clone, Debug, PartialEq)]
pub struct CellRun {
    /// The id of the field's node.
    pub node: u32,
    pub row: usize,
    pub columns: Range<usize>,
}

impl Highlight {
    /// Whether a shape is the selection, or part of a small one.
    pub fn selects(&self, node: &Node) -> bool {
        self.clicked_node == Some(node.id)
            || (self.row.is_some() && node.table_row(None) == self.row)
            || (self.nodes.len() <= MAX_SELECTED_NODES && self.nodes.contains(&node.id))
    }
}

/// The markers for the highlight of one layer. `hit_areas` are those of all layers.
pub fn draw(
    request: &RenderRequest,
    layer_index: usize,
    layer: &RenderLayer,
    hit_areas: &[HitArea],
) -> Drawing {
    let highlight = &layer.highlight;
    let layer_areas = hit_areas.iter().filter(|area| area.layer == layer_index);
    let mut drawing = Drawing::default();

    for area in layer_areas.clone() {
        if highlight.nodes.binary_search(&area.node).is_err() {
            continue;
        }
        match &area.shape {
            HitShape::Rect(bounds) => draw_box_around(*bounds, &mut drawing),
            HitShape::Lines(pieces) => drawing.stroke(polylines(pieces), 3.0, MARKER_COLOUR),
            HitShape::Area(_) => {}
        }
    }
    for run in &highlight.cells {
        draw_cell_run(run, layer, &request.view, &mut drawing);
    }
    if let Some(position) = highlight.position
        && let Some(centre) = request.view.to_visible_point(position)
    {
        // A ring would run through a station's values, and hide their signs.
        match selected_station_bounds(layer, layer_areas) {
            Some(bounds) => draw_box_around(bounds, &mut drawing),
            None => draw_marker(Circle::new(centre, POSITION_RING_RADIUS), &mut drawing),
        }
    }
    drawing.add_halo(request.options.theme.colours().halo);
    drawing
}

fn draw_marker(shape: impl Shape, drawing: &mut Drawing) {
    drawing.stroke(shape, MARKER_WIDTH, MARKER_COLOUR);
}

fn draw_box_around(bounds: Rect, drawing: &mut Drawing) {
    draw_marker(bounds.inflate(3.0, 3.0).to_rounded_rect(3.0), drawing);
}

fn draw_cell_run(run: &CellRun, layer: &RenderLayer, view: &View, drawing: &mut Drawing) {
    let Some(node) = layer.product.scene.find(run.node) else {
        return;
    };
    let Some(field) = node.field() else {
        return;
    };
    let local_outline = field.outline(run.row, run.columns.clone());
    let path = polylines(&shapes::trace_lines(
        view,
        &node.coordinate_system,
        &[local_outline],
    ));
    let bounds = path.control_box();
    if !path.is_empty() && bounds.size().max_side() < SMALL_RUN_SIZE {
        draw_marker(Circle::new(bounds.center(), SMALL_RUN_SIZE), drawing);
    }
    drawing.stroke(path, 1.8, MARKER_COLOUR);
}

/// None unless a station model is selected and was drawn.
fn selected_station_bounds<'a>(
    layer: &RenderLayer,
    layer_areas: impl Iterator<Item = &'a HitArea>,
) -> Option<Rect> {
    for area in layer_areas {
        if let HitShape::Rect(bounds) = area.shape
            && let Some(node) = layer.product.scene.find(area.node)
            && layer.highlight.selects(node)
            && let Content::Mark(mark) = &node.content
            && matches!(mark.kind, MarkKind::Station(_))
        {
            return Some(bounds);
        }
    }
    None
}
