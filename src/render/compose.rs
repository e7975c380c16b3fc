//! Turns the layers of a request into passes, in the order in which they are painted.
//!
//! Each layer adds a pass for each of its fields, and then one for its lines and marks. The base
//! map's boundaries go just above the top field, and the tools and highlights above everything.

use std::sync::Arc;

use kurbo::Rect;

use super::base_map::Underlay;
use super::captions::{self, Caption, Omission};
use super::collision::CollisionGrid;
use super::contour_cache::{ContourCache, ContourSettings};
use super::drawing::Drawing;
use super::fields::FieldPass;
use super::overlays::{self, Overlay};
use super::shapes::{DrawnShapes, NodeLine, ShapeDrawer};
use super::{
    FieldDisplay, HitArea, HitShape, RenderLayer, RenderRequest, highlight, legend, tools,
};
use crate::scene::{Colour, FieldNode, Line, Node};

/// One step of painting a pane.
pub enum Pass {
    Field(FieldPass),
    /// The base map's lines.
    Boundaries,
    Drawing(Drawing),
}

impl Pass {
    fn is_field(&self) -> bool {
        matches!(self, Self::Field(_))
    }
}

/// All that a pane shows above the base map's ground.
pub struct Composition {
    /// From the bottom up.
    pub passes: Vec<Pass>,
    pub overlays: Vec<Overlay>,
    pub hit_areas: Vec<HitArea>,
    /// See [`super::RenderedPane::notes`].
    pub notes: Vec<String>,
    /// The parts of the screen that labels, marks and overlays cover.
    pub occupied: CollisionGrid,
}

impl Composition {
    pub fn field_passes(&self) -> impl Iterator<Item = &FieldPass> {
        self.passes.iter().filter_map(|pass| match pass {
            Pass::Field(field_pass) => Some(field_pass),
            _ => None,
        })
    }

    pub fn insert_above_boundaries(&mut self, drawing: Drawing) {
        let boundaries = self
            .passes
            .iter()
            .position(|pass| matches!(pass, Pass::Boundaries));
        let index = boundaries.map_or(0, |index| index + 1);
        self.passes.insert(index, Pass::Drawing(drawing));
    }

    fn insert_boundaries(&mut self) {
        let top_field = self.passes.iter().rposition(Pass::is_field);
        let index = top_field.map_or(0, |index| index + 1);
        self.passes.insert(index, Pass::Boundaries);
    }
}

/// `metres_per_point` is the scale of the base map, if there is one. `contours` holds those of the
/// previous picture, and is left holding those of this one.
pub fn compose(
    request: &RenderRequest,
    metres_per_point: Option<f64>,
    contours: &mut ContourCache,
) -> Composition {
    let mut composer = Composer::new(request, contours);
    for (layer_index, layer) in request.layers.iter().enumerate() {
        composer.add_layer(layer_index, layer);
    }
    composer.finish(metres_per_point)
}

/// The contours of one field of a layer.
struct FieldContours<'a> {
    node: &'a Node,
    lines: Arc<Vec<Line>>,
}

/// Builds a composition as its layers are added, from the bottom up.
struct Composer<'a> {
    request: &'a RenderRequest,
    composition: Composition,
    /// One for each layer so far.
    captions: Vec<Caption<'a>>,
    /// The index, among the theme's chart colours, of the one that the next chart gets.
    next_chart_colour: usize,
    previous_contours: ContourCache,
    contours: &'a mut ContourCache,
}

impl<'a> Composer<'a> {
    fn new(request: &'a RenderRequest, contours: &'a mut ContourCache) -> Self {
        let next_chart_colour = match Underlay::of_request(request) {
            // Over cloud the coasts are yellow, and the first colour would pass for them.
            Underlay::Cloud => 2,
            Underlay::Ground | Underlay::Colours => 0,
        };
        Self {
            request,
            composition: Composition {
                passes: Vec::new(),
                overlays: Vec::new(),
                hit_areas: Vec::new(),
                notes: Vec::new(),
                occupied: CollisionGrid::new(request.view.size),
            },
            captions: Vec::new(),
            next_chart_colour,
            previous_contours: std::mem::take(contours),
            contours,
        }
    }

    fn add_layer(&mut self, layer_index: usize, layer: &'a RenderLayer) {
        let mut caption = Caption::new(layer);
        caption.omission = self.reason_to_skip(layer_index, layer);
        if caption.omission.is_none() {
            self.add_fields(layer_index, layer, &mut caption);
            self.add_shapes(layer_index, layer, &mut caption);
        }
        self.captions.push(caption);
    }

    fn reason_to_skip(&self, layer_index: usize, layer: &RenderLayer) -> Option<Omission> {
        let is_map = self.request.view.projection.is_some();
        let is_top_layer = layer_index + 1 == self.request.layers.len();
        if layer.is_withheld {
            Some(Omission::Withheld)
        } else if is_map && !layer.is_on_map() {
            Some(Omission::NotOnMap)
        } else if !is_map && !is_top_layer {
            Some(Omission::UnderPage)
        } else {
            None
        }
    }

    /// Adds a pass for each field that is shown in colours. The top field decides the caption.
    fn add_fields(&mut self, layer_index: usize, layer: &RenderLayer, caption: &mut Caption<'_>) {
        let options = &self.request.options;
        let has_several_fields = layer.product.fields().nth(1).is_some();
        for FieldNode { node, field } in layer.fields() {
            let needs_name = has_several_fields && !layer.product.name.contains(&field.name);
            caption.shown_part = needs_name.then(|| field.name.clone());
            if layer.style.field == FieldDisplay::Contours && field.has_contours() {
                continue;
            }
            let paint = layer.field_paint(field, options);
            self.composition.notes.extend(paint.colouring.note.clone());
            if !options.bare {
                caption.legend = legend::of_field(&paint, self.max_legend_height(), options);
            }
            self.composition.passes.push(Pass::Field(FieldPass {
                paint,
                coordinate_system: node.coordinate_system.clone(),
                x_range: self.request.x_range_of_layer(layer_index),
            }));
        }
    }

    /// Adds one pass with the layer's contours, lines, marks, dots and pages of text.
    fn add_shapes(&mut self, layer_index: usize, layer: &RenderLayer, caption: &mut Caption<'_>) {
        let request = self.request;
        let view = &request.view;
        let product = &layer.product;
        let leaves = layer.style.leaves(&product.scene);
        let field_contours = self.contours_of(layer);
        let mut contours = Vec::new();
        for FieldContours { node, lines } in &field_contours {
            contours.extend(lines.iter().map(|line| NodeLine { node, line }));
        }

        // Charts are told apart by colour. A radar's symbols are not a chart.
        let is_chart = !contours.is_empty()
            || (product.site.is_none() && leaves.iter().any(|node| node.is_shape()));
        let default_colour = if is_chart {
            self.take_chart_colour()
        } else {
            request.options.theme.colours().text
        };
        if is_chart && request.layers.len() > 1 {
            caption.swatch = Some(layer.style.line_colour.unwrap_or(default_colour));
        }

        let plane_bounds = product
            .extent
            .as_ref()
            .and_then(|extent| view.plane_bounds(extent));
        let magnification = match plane_bounds {
            Some(bounds) => view.fitting_scale(bounds) / view.plane_per_point,
            None => 1.0,
        };
        let mut drawer =
            ShapeDrawer::new(request, layer_index, layer, default_colour, magnification);
        drawer.draw_lines_and_marks(&leaves, contours);
        if self.composition.passes.iter().any(Pass::is_field) {
            drawer.add_halo();
        }
        self.draw_dots(layer, &leaves, &mut drawer, caption);
        if product.extent.is_none() {
            drawer.draw_text_pages();
        }

        if drawer.is_over_budget() {
            caption.omission = Some(Omission::TooDense);
            let note = format!("{}: {}", product.title(), captions::TOO_DENSE);
            self.composition.notes.push(note);
        }
        if let Some(bounds) = plane_bounds {
            let screen_bounds = view.screen_from_plane().transform_rect_bbox(bounds);
            if !screen_bounds.overlaps(view.rect()) {
                caption.omission = Some(Omission::OutsideView);
            }
        }
        let shapes = drawer.finish();
        caption.has_more_on_zoom = shapes.has_more_on_zoom;
        self.add_shapes_pass(layer_index, layer, shapes);
    }

    fn contours_of<'layer>(&mut self, layer: &'layer RenderLayer) -> Vec<FieldContours<'layer>> {
        let mut contours = Vec::new();
        if layer.style.field == FieldDisplay::Colours {
            return contours;
        }
        let units = &self.request.options.units;
        for FieldNode { node, field } in layer.fields() {
            let (_, displayed_from_value) = units.for_quantity(&field.unit, field.quantity);
            let settings = ContourSettings {
                displayed_from_value,
                interval: layer.style.contour_interval,
            };
            let lines = self.contours.add(field, settings, &self.previous_contours);
            contours.push(FieldContours { node, lines });
        }
        contours
    }

    /// Draws the tables that are shown as dots. The last of them decides the caption.
    fn draw_dots(
        &self,
        layer: &RenderLayer,
        leaves: &[&Node],
        drawer: &mut ShapeDrawer<'_>,
        caption: &mut Caption<'_>,
    ) {
        let options = &self.request.options;
        for node in leaves {
            if let Some(table_index) = node.dotted_table()
                && let Some(table) = layer.product.tables.get(table_index)
                && let Some(dots) = layer.dot_colouring(table, options)
            {
                drawer.draw_dots(node, table, &dots);
                let max_height = self.max_legend_height();
                caption.shown_part = Some(dots.column.name_with_level());
                caption.legend =
                    legend::of_values(&dots.colouring, &dots.column.unit, max_height, options);
            }
        }
    }

    fn add_shapes_pass(&mut self, layer_index: usize, layer: &RenderLayer, shapes: DrawnShapes) {
        let mut drawing = shapes.drawing;
        drawing.fade(layer.style.opacity as f32);

        let pane = self.request.view.rect();
        let x_range = self.request.x_range_of_layer(layer_index);
        let clip = Rect::new(x_range.start, pane.y0, x_range.end, pane.y1);
        if clip != pane {
            drawing.clip = Some(clip);
        }
        for label in &drawing.labels {
            self.composition.occupied.occupy(label.bounds());
        }
        self.composition.passes.push(Pass::Drawing(drawing));
        self.composition.hit_areas.extend(shapes.hit_areas);
    }

    fn take_chart_colour(&mut self) -> Colour {
        let colours = self.request.options.theme.colours().charts;
        let colour = colours[self.next_chart_colour % colours.len()];
        self.next_chart_colour += 1;
        colour
    }

    fn max_legend_height(&self) -> f64 {
        self.request.view.size.height - 2.0 * overlays::MARGIN
    }

    /// Adds the boundaries, the overlays, the tools and the highlights.
    fn finish(self, metres_per_point: Option<f64>) -> Composition {
        let request = self.request;
        let mut composition = self.composition;
        composition.insert_boundaries();
        if !request.options.bare {
            composition.overlays =
                captions::arrange_overlays(request, self.captions, metres_per_point);
        }
        for overlay in &composition.overlays {
            composition.occupied.occupy(overlay.rect);
        }
        for area in &composition.hit_areas {
            if let HitShape::Rect(bounds) = area.shape {
                composition.occupied.occupy(bounds);
            }
        }

        let mut top = tools::ruler_and_pin(request);
        for (layer_index, layer) in request.layers.iter().enumerate() {
            top.append(highlight::draw(
                request,
                layer_index,
                layer,
                &composition.hit_areas,
            ));
        }
        tools::draw_swipe_divider(request, &mut top);
        composition.passes.push(Pass::Drawing(top));
        composition
    }
}
