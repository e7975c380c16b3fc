//! Marks what the inspector or a table has selected.

use kurbo::{Circle, Rect, RoundedRect};

use super::drawing::{Drawing, path_of};
use super::shapes::{self};
use super::{CellRun, HitArea, HitShape, RenderLayer, RenderRequest};
use crate::scene::{Colour, Content, Mark, MarkKind};

pub fn draw(
    request: &RenderRequest,
    layer_index: usize,
    layer: &RenderLayer,
    hit_areas: &[HitArea],
) -> Drawing {
    const MARKER: Colour = Colour::rgb(0xFF4FD8);
    let mut drawing = Drawing::default();
    for hit in hit_areas.iter().filter(|hit| {
        hit.layer == layer_index && layer.highlight.nodes.binary_search(&hit.node).is_ok()
    }) {
        match &hit.shape {
            HitShape::Rect(bounds) => drawing.stroke(frame_round(*bounds), 2.0, MARKER),
            HitShape::Lines(pieces) => drawing.stroke(path_of(pieces, false), 3.0, MARKER),
        }
    }
    for CellRun { node, row, columns } in &layer.highlight.cells {
        let Some((node, field)) = layer
            .product
            .scene
            .find(*node)
            .and_then(|node| Some((node, node.field()?)))
        else {
            continue;
        };
        let path = path_of(
            &shapes::trace(
                &request.view,
                &node.coordinate_system,
                &[field.outline(*row, columns.clone())],
            ),
            false,
        );
        // One cell may be too small to see.
        if !path.is_empty() && path.control_box().size().max_side() < 10.0 {
            drawing.stroke(Circle::new(path.control_box().center(), 10.0), 2.0, MARKER);
        }
        drawing.stroke(path, 1.8, MARKER);
    }
    if let Some(at) = layer
        .highlight
        .position
        .and_then(|position| request.view.to_screen(position))
        .filter(|at| request.view.rect().contains(*at))
    {
        // A ring would run through a station's values, and hide their signs.
        match selected_station(layer_index, layer, hit_areas) {
            Some(bounds) => drawing.stroke(frame_round(bounds), 2.0, MARKER),
            None => drawing.stroke(Circle::new(at, 12.0), 2.0, MARKER),
        }
    }
    drawing.outline(request.options.theme.colours().halo);
    drawing
}

fn frame_round(bounds: Rect) -> RoundedRect {
    bounds.inflate(3.0, 3.0).to_rounded_rect(3.0)
}

/// The room that the selected station takes, if a station is selected and drawn.
fn selected_station(
    layer_index: usize,
    layer: &RenderLayer,
    hit_areas: &[HitArea],
) -> Option<Rect> {
    hit_areas
        .iter()
        .filter(|hit| hit.layer == layer_index)
        .find_map(|hit| {
            let node = layer
                .product
                .scene
                .find(hit.node)
                .filter(|node| layer.highlight.selects(node))?;
            match (&node.content, &hit.shape) {
                (
                    Content::Mark(Mark {
                        kind: MarkKind::Station(_),
                        ..
                    }),
                    HitShape::Rect(bounds),
                ) => Some(*bounds),
                _ => None,
            }
        })
}
