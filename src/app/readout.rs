//! What is under the cursor.

use eframe::egui::{self, Align2, Color32, FontId, Painter, Stroke};
use kurbo::{ParamCurveNearest, Point};

use super::details::Tab;
use super::inspector::Wanted;
use super::pane::Picture;
use super::{App, theme};
use crate::geo::LatLon;
use crate::render::{HitArea, HitShape, LayerField, RenderLayer, View};
use crate::scene::{Fact, Field, Node};
use crate::workspace::{ClickedShape, MarkedRow};

/// How near a line the pointer must come, in points.
const REACH: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cursor {
    pub pane: usize,
    pub at: Point,
    pub position: Option<LatLon>,
}

/// The top field of a layer that has a cell at a point of the pane, with the row and column.
fn cell_at<'a>(
    layer: &'a RenderLayer,
    view: &View,
    at: Point,
) -> Option<(&'a Node, &'a Field, (usize, usize))> {
    let mut fields = layer
        .fields()
        .rev()
        .filter(|_| layer.is_on_map() == view.projection.is_some());
    fields.find_map(|LayerField { node, field }| {
        Some((
            node,
            &**field,
            field.cell_finder()(view.local_from_screen(&node.coordinate_system, at)?)?,
        ))
    })
}

impl Picture {
    /// The nearest shape. A mark wins over a line that passes through it.
    fn hit_at(&self, at: Point) -> Option<&HitArea> {
        let apart = |hit: &HitArea| match &hit.shape {
            HitShape::Rect(bounds) => bounds
                .inflate(2.0, 2.0)
                .contains(at)
                .then(|| bounds.center().distance(at) / 1000.0),
            HitShape::Lines(pieces) => {
                let segments = pieces
                    .iter()
                    .flat_map(|piece| piece.array_windows())
                    .map(|&[from, to]| kurbo::Line::new(from, to));
                segments
                    .map(|segment| 1.0 + segment.nearest(at, 0.1).distance_sq)
                    .filter(|squared| *squared < REACH * REACH)
                    .reduce(f64::min)
            }
        };
        self.hit_areas
            .iter()
            .filter_map(|hit| Some((apart(hit)?, hit)))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, hit)| hit)
    }

    /// For each layer with something at a point, from the top down: its title, and what it has there.
    fn readings(&self, view: &View, at: Point) -> Vec<(String, String)> {
        let request = &self.prepared.request;
        let hit = (*view == self.prepared.request.view)
            .then(|| self.hit_at(at))
            .flatten();
        let reading =
            |(index, layer): (usize, &RenderLayer)| {
                let of_cell = cell_at(layer, view, at).map(|(_, field, (row, column))| match field
                    .level(row, column)
                    .filter(|_| layer.style.overrides.raw_levels)
                {
                    Some(level) => format!("level {}", field.scale.stored_number(level)),
                    None => field.describe(&field.reading(row, column), &request.options.units),
                });
                let node = hit
                    .filter(|hit| hit.layer == index)
                    .and_then(|hit| layer.product.scene.find(hit.node));
                let of_shape = node.map(Node::label);
                Some((layer.product.full_title(), of_cell.or(of_shape)?))
            };
        request
            .layers
            .iter()
            .enumerate()
            .rev()
            .filter_map(reading)
            .collect()
    }
}

impl App {
    /// Where the cursor falls in a pane: the one that it is over, or one linked with that.
    fn cursor_in(&self, index: usize, view: &View) -> Option<Point> {
        let cursor = self.cursor?;
        let are_linked = [index, cursor.pane].iter().all(|&pane| {
            self.workspace
                .panes
                .get(pane)
                .is_some_and(|pane| pane.linked)
        });
        if cursor.pane == index {
            Some(cursor.at)
        } else {
            view.to_screen(cursor.position.filter(|_| are_linked)?)
        }
    }

    /// What each layer of a pane has under the cursor.
    pub(super) fn pane_readings(&self, index: usize) -> Option<Vec<(String, String)>> {
        let view = self.view(index)?;
        Some(
            self.picture_of(index)?
                .readings(&view, self.cursor_in(index, &view)?),
        )
    }

    pub(super) fn draw_cursor(&self, index: usize, view: &View, painter: &Painter) {
        let Some(at) = self
            .cursor_in(index, view)
            .filter(|at| self.views.len() > 1 && view.rect().contains(*at))
        else {
            return;
        };
        let (inks, pane) = (
            self.workspace.options.theme.colours(),
            self.views[index].rect,
        );
        let at = theme::position(at, pane.min);
        for stroke in [
            Stroke::new(3.5, theme::colour(inks.halo)),
            Stroke::new(1.5, theme::colour(inks.text)),
        ] {
            for arm in [egui::Vec2::X, egui::Vec2::Y, -egui::Vec2::X, -egui::Vec2::Y] {
                painter.line_segment([at + 3.0 * arm, at + 11.0 * arm], stroke);
            }
        }
        let lines: Vec<String> = self
            .pane_readings(index)
            .into_iter()
            .flatten()
            .map(|(_, words)| words)
            .collect();
        if !lines.is_empty() {
            let galley = painter.layout_no_wrap(
                lines.join("\n"),
                FontId::proportional(13.0),
                theme::colour(inks.text),
            );
            let place =
                Align2::LEFT_BOTTOM.anchor_size(at + egui::vec2(14.0, -12.0), galley.size());
            let place = place.translate(egui::vec2(
                (pane.right() - 6.0 - place.right()).min(0.0),
                (pane.top() + 6.0 - place.top()).max(0.0),
            ));
            painter.rect_filled(place.expand(3.0), 3.0, theme::colour(inks.overlay));
            painter.galley(place.min, galley, Color32::PLACEHOLDER);
        }
    }

    /// The name and attributes of the shape at a point, if it has any.
    pub(super) fn shape_facts(&self, index: usize, at: Point) -> Option<(String, Vec<Fact>)> {
        let picture = self.picture_of(index)?;
        let hit = picture.hit_at(at)?;
        let product = &picture.prepared.request.layers.get(hit.layer)?.product;
        let node = product.scene.find(hit.node)?;
        let facts = product.attributes_of(node, hit.row);
        (!facts.is_empty()).then(|| (node.name().to_owned(), facts))
    }

    /// Chooses the layer, and the shape or cell, at a point of a pane.
    pub(super) fn pick(&mut self, index: usize, at: Point) -> Option<()> {
        let (picture, view) = (self.picture_of(index)?.clone(), self.view(index)?);
        let layers = &picture.prepared.request.layers;
        let of_shape = picture.hit_at(at).map(|hit| {
            (
                hit.layer,
                Wanted::Node {
                    node: hit.node,
                    row: hit.row,
                },
            )
        });
        let cells = || {
            layers
                .iter()
                .enumerate()
                .rev()
                .filter_map(|(index, layer)| Some((index, cell_at(layer, &view, at)?)))
        };
        // A clear cell lets the click through to a layer that shows there.
        let cell = || {
            cells()
                .min_by_key(|(_, (_, field, (row, column)))| field.value(*row, *column).is_none())
        };
        let (layer, wanted) = of_shape.or_else(|| {
            cell().map(|(index, (node, _, (row, column)))| {
                (
                    index,
                    Wanted::Cell {
                        node: node.id,
                        row,
                        column,
                    },
                )
            })
        })?;
        let (slot, entry) = picture.prepared.sources.get(layer)?.as_ref()?;
        self.chosen_layer = Some(*slot);
        self.details.selection = Default::default();
        if let Wanted::Node { node, row } = wanted {
            self.details.selection.shape = Some(ClickedShape {
                entry: entry.id,
                node,
            });
            let product = &layers.get(layer)?.product;
            let node = product.scene.find(node)?;
            if let Some((table, row)) = node.table_row(row) {
                self.details.selection.row = Some(MarkedRow {
                    entry: entry.id,
                    table,
                    row,
                    position: product.tables.get(table)?.rows.get(row)?.position,
                });
                if node.dotted_table().is_some()
                    && !matches!(self.details.tab, Some(Tab::Bytes | Tab::Tables))
                {
                    self.details.tab = Some(Tab::Plots);
                }
            }
        }
        self.inspector.want(entry.as_ref().into(), wanted);
        Some(())
    }

    pub(super) fn readout(&self) -> Option<String> {
        let cursor = self.cursor?;
        let request = &self.picture_of(cursor.pane)?.prepared.request;
        let view = self.view(cursor.pane)?;
        let on_page = view
            .projection
            .is_none()
            .then(|| view.to_plane(cursor.at))
            .map(|own| format!("x {:.1}  y {:.1}", own.x, own.y));
        let mut parts = vec![
            cursor
                .position
                .map(|position| format!("{position:.3}"))
                .or(on_page)?,
        ];
        let from_radar = |layer: &RenderLayer| {
            layer.product.radar_view(cursor.position?).map(|radar| {
                (
                    radar.beam_height_km.is_none(),
                    radar.describe(&request.options.units),
                )
            })
        };
        parts.extend(
            request
                .layers
                .iter()
                .rev()
                .filter_map(from_radar)
                .min_by_key(|(has_no_beam, _)| *has_no_beam)
                .map(|(_, words)| words),
        );
        let named = |(title, words): (String, String)| {
            if request.layers.len() > 1 {
                format!("{title}: {words}")
            } else {
                words
            }
        };
        parts.extend(self.pane_readings(cursor.pane)?.into_iter().map(named));
        Some(parts.join("   ·   "))
    }
}
