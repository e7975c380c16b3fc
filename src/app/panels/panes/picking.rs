//! From a point of a pane to the shape or cell that is drawn there.

use eframe::egui::{Context, Label, Response, Tooltip};
use kurbo::Point;

use crate::app::services::PanePicture;
use crate::app::state::{Actions, AppAction, InspectedFile, SharedState, Tab, Target, cell_at};
use crate::render::{HitArea, HitShape, View};
use crate::scene::Product;
use crate::workspace::{Action, DrawnLayer, EntryId, Pane, Picked, PickedRow, PickedShape};

const MOST_TOOLTIP_FACTS: usize = 18;
const MOST_TOOLTIP_LINES: usize = 10;
const MOST_TOOLTIP_CHARACTERS: usize = 400;
const MOST_UNWRAPPED_BYTES: usize = 80;
const AREA_TOOLTIP_DELAY_SECONDS: f32 = 0.4;

/// What is drawn at a point.
struct Clicked {
    /// Its layer's place in the picture.
    layer_index: usize,
    target: Target,
}

/// A line or a mark comes first, then a cell with a value, then the area round the point, and last
/// a clear cell.
fn find(picture: &PanePicture, view: &View, point: Point) -> Option<Clicked> {
    let hit = picture.hit_at(point);
    let shape = hit.map(|hit| Clicked {
        layer_index: hit.layer,
        target: Target::Node {
            node: hit.node,
            row: hit.row,
        },
    });
    if hit.is_some_and(|hit| !is_area(hit)) {
        return shape;
    }
    let mut top_clear_cell = None;
    for (layer_index, layer) in picture.prepared.request.layers.iter().enumerate().rev() {
        if let Some(cell) = cell_at(layer, view, point) {
            let found = Clicked {
                layer_index,
                target: Target::Cell(cell.address),
            };
            if cell.has_value() {
                return Some(found);
            }
            top_clear_cell.get_or_insert(found);
        }
    }
    shape.or(top_clear_cell)
}

fn is_area(hit: &HitArea) -> bool {
    matches!(hit.shape, HitShape::Area(_))
}

/// An area may fill the pane, so its tooltip waits for the pointer to rest.
pub fn has_pointer_rested(context: &Context) -> bool {
    let still_seconds = context.input(|input| input.pointer.time_since_last_movement());
    if still_seconds < AREA_TOOLTIP_DELAY_SECONDS {
        context.request_repaint_after_secs(AREA_TOOLTIP_DELAY_SECONDS - still_seconds);
    }
    still_seconds >= AREA_TOOLTIP_DELAY_SECONDS
}

/// The first lines of a value, which may be a whole warning's text.
fn shortened(value: &str) -> String {
    let lines: Vec<&str> = value.lines().take(MOST_TOOLTIP_LINES).collect();
    let mut short: String = lines
        .join("\n")
        .chars()
        .take(MOST_TOOLTIP_CHARACTERS)
        .collect();
    if short.len() < value.trim_end().len() {
        short.push('…');
    }
    short
}

/// Selects the layer at a point, picks its shape or cell, and points the inspector at that.
pub fn pick(pane: &Pane, point: Point, state: &SharedState, actions: &mut Actions) {
    let (Some(picture), Some(view)) = (state.pictures.picture(pane.id), state.view(pane)) else {
        return;
    };
    let Some(Clicked {
        layer_index,
        target,
    }) = find(picture, &view, point)
    else {
        return;
    };
    let Some(drawn) = picture.prepared.layers.get(layer_index) else {
        return;
    };
    if state.tab == Some(Tab::Bytes)
        && let Some(inspect) = inspect_selected_input(drawn, &view, point, state)
    {
        return actions.push(inspect);
    }
    actions.push(Action::SelectLayer(drawn.id));
    // A derived product has no shapes and no bytes.
    let Some(entry) = &drawn.entry else {
        return;
    };

    let mut picked = Picked::default();
    if let Target::Node { node, row } = target {
        let product = &drawn.layer.product;
        picked.shape = Some(PickedShape {
            entry: entry.id,
            node,
        });
        picked.row = table_row_of(product, entry.id, node, row);
        let is_sounding = picked.row.is_some()
            && product
                .scene
                .find(node)
                .is_some_and(|node| node.dotted_table().is_some());
        if is_sounding && !matches!(state.tab, Some(Tab::Bytes | Tab::Tables)) {
            actions.push(AppAction::ShowTab(Some(Tab::Plots)));
        }
    }
    actions.push(AppAction::Pick(picked));
    actions.push(AppAction::Inspect {
        file: InspectedFile::of_entry(entry),
        target,
    });
}

/// While an input is selected, a click on its derived layer leads to the input's cell at that
/// point.
fn inspect_selected_input(
    drawn: &DrawnLayer,
    view: &View,
    point: Point,
    state: &SharedState,
) -> Option<AppAction> {
    let selected = state.editor.layer()?.id;
    let input = drawn.inputs.iter().find(|input| input.id == selected)?;
    let cell = cell_at(&input.layer, view, point)?;
    Some(AppAction::Inspect {
        file: InspectedFile::of_entry(input.entry.as_ref()?),
        target: Target::Cell(cell.address),
    })
}

/// The row of a table that a shape, or one dot of it, stands for.
fn table_row_of(
    product: &Product,
    entry: EntryId,
    node: u32,
    dot: Option<usize>,
) -> Option<PickedRow> {
    let index = product.scene.find(node)?.table_row(dot)?;
    let position = product
        .tables
        .get(index.table)?
        .rows
        .get(index.row)?
        .position;
    Some(PickedRow {
        entry,
        index,
        position,
    })
}

/// Shows the name and attributes of the shape at a point as a tooltip, if it has any.
pub fn show_attributes(pane: &Pane, point: Point, response: &Response, state: &SharedState) {
    if let Some(picture) = state.pictures.picture(pane.id)
        && let Some(hit) = picture.hit_at(point)
        && let Some(drawn) = picture.prepared.layers.get(hit.layer)
        && let Some(node) = drawn.layer.product.scene.find(hit.node)
    {
        let facts = drawn
            .layer
            .product
            .attributes_of(node, hit.row, &state.options().units);
        if facts.is_empty() || (is_area(hit) && !has_pointer_rested(&response.ctx)) {
            return;
        }
        Tooltip::for_widget(response)
            .at_pointer()
            .gap(14.0)
            .show(|ui| {
                ui.strong(node.name());
                for fact in facts.iter().take(MOST_TOOLTIP_FACTS) {
                    let text = format!("{}: {}", fact.name, shortened(&fact.value));
                    let label = Label::new(&text);
                    let is_long = text.lines().any(|line| line.len() > MOST_UNWRAPPED_BYTES);
                    ui.add(if is_long {
                        label.wrap()
                    } else {
                        label.extend()
                    });
                }
                if facts.len() > MOST_TOOLTIP_FACTS {
                    ui.weak(format!(
                        "{} more under Tables",
                        facts.len() - MOST_TOOLTIP_FACTS
                    ));
                }
            });
    }
}
