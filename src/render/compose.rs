//! Turns the layers of a request into passes, in the order in which they are painted.
//!
//! Each layer adds a pass for each of its fields, and then one for its lines and marks. The base
//! map's boundaries go just above the top field, its names above the layers, and the tools and
//! highlights above everything. A map layer's fills go beneath any radar, so that they never tint
//! an echo.

use std::sync::Arc;

use kurbo::Rect;

use super::attribute_colours::Scheme;
use super::base_map::Underlay;
use super::captions::{self, Caption, Omission};
use super::collision::Room;
use super::contour_cache::{self, ContourCache, ContourSettings};
use super::drawing::Drawing;
use super::fields::FieldPass;
use super::fills::FillSheet;
use super::legend::Legend;
use super::overlays::{Overlay, SwatchShape};
use super::shapes::{DrawnShapes, NodeLine, ShapeDrawer};
use super::{FieldDisplay, HitArea, HitShape, RenderLayer, RenderRequest, fonts, highlight, tools};
use crate::scene::units::pretty_unit;
use crate::scene::{Colour, Content, Field, FieldNode, Line, MarkKind, Node, Product, Quantity};
use crate::text::counted;

/// One step of painting a pane.
pub enum Pass {
    /// One field, or several that [hide](FieldPass::hides) each other, from the bottom up.
    Fields(Vec<FieldPass>),
    /// The base map's lines.
    Boundaries,
    /// The insides of a map layer's areas.
    Fills(FillSheet),
    Drawing(Drawing),
}

impl Pass {
    fn is_field(&self) -> bool {
        matches!(self, Self::Fields(_))
    }
}

/// All that a pane shows above the base map's ground.
pub struct Composition {
    /// From the bottom up.
    pub passes: Vec<Pass>,
    /// The tools and highlights. They go above the passes and the names of places.
    pub tools: Drawing,
    pub overlays: Vec<Overlay>,
    pub hit_areas: Vec<HitArea>,
    /// See [`super::RenderedPane::notes`].
    pub notes: Vec<String>,
    pub room: Room,
}

impl Composition {
    pub fn field_passes(&self) -> impl Iterator<Item = &FieldPass> {
        self.passes.iter().flat_map(|pass| match pass {
            Pass::Fields(stack) => stack.as_slice(),
            _ => &[],
        })
    }

    fn add_field(&mut self, field_pass: FieldPass) {
        if let Some(Pass::Fields(stack)) = self.passes.last_mut()
            && stack.last().is_some_and(|top| field_pass.hides(top))
        {
            stack.push(field_pass);
        } else {
            self.passes.push(Pass::Fields(vec![field_pass]));
        }
    }

    fn insert_boundaries(&mut self) {
        let is_ground = |pass: &Pass| matches!(pass, Pass::Fields(_) | Pass::Fills(_));
        let top_ground = self.passes.iter().rposition(is_ground);
        let index = top_ground.map_or(0, |index| index + 1);
        self.passes.insert(index, Pass::Boundaries);
    }
}

/// `contours` holds those of the previous picture, and is left holding those of this one.
pub fn compose(request: &RenderRequest, contours: &mut ContourCache) -> Composition {
    let mut composer = Composer::new(request, contours);
    for (layer_index, layer) in request.layers.iter().enumerate() {
        composer.add_layer(layer_index, layer);
    }
    composer.finish()
}

/// Whether a field is echoes on a clear ground, as a radar's or a composite's are.
fn is_mostly_clear(product: &Product, field: &Field) -> bool {
    product.site.is_some() || field.quantity == Quantity::Reflectivity
}

/// Only radars' products have circles, so the marks of others are not looked up.
fn is_circle(request: &RenderRequest, area: &HitArea) -> bool {
    let Some(layer) = request.layers.get(area.layer) else {
        return false;
    };
    layer.product.site.is_some()
        && layer.product.scene.find(area.node).is_some_and(|node| {
            matches!(&node.content, Content::Mark(mark) if matches!(mark.kind, MarkKind::Circle { .. }))
        })
}

/// Whether a mark is a row of a table or a point of a map layer.
fn is_coloured_dot(request: &RenderRequest, area: &HitArea) -> bool {
    let layer = request.layers.get(area.layer);
    area.row.is_some() || layer.is_some_and(|layer| layer.product.attribute_table().is_some())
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
    /// The indices of the layers whose lines the names of towns keep clear of.
    chart_layers: Vec<usize>,
    /// Where the next fills go among the passes: above the others, and above any image that would
    /// hide them.
    fills_index: usize,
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
                tools: Drawing::default(),
                overlays: Vec::new(),
                hit_areas: Vec::new(),
                notes: Vec::new(),
                room: Room::new(request.view.size),
            },
            captions: Vec::new(),
            next_chart_colour,
            chart_layers: Vec::new(),
            fills_index: 0,
            previous_contours: std::mem::take(contours),
            contours,
        }
    }

    fn add_layer(&mut self, layer_index: usize, layer: &'a RenderLayer) {
        let mut caption = Caption::new(layer, self.request.options.theme);
        caption.is_named_above = self.request.named_above == Some(layer_index);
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
        if !is_map && !is_top_layer {
            Some(Omission::UnderPage)
        } else if layer.is_withheld {
            Some(Omission::Withheld)
        } else if is_map && !layer.is_on_map() {
            Some(Omission::NotOnMap)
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
                // With no legend, the title has to give the unit.
                let (unit, _) = options.units.for_unit(&field.unit);
                let mut parts: Vec<&str> = caption.shown_part.as_deref().into_iter().collect();
                parts.push(pretty_unit(unit));
                parts.retain(|part| !part.is_empty());
                caption.shown_part = (!parts.is_empty()).then(|| parts.join(", "));
                continue;
            }
            let paint = layer.field_paint(field, options);
            self.composition.notes.extend(paint.colouring.note.clone());
            if paint.colouring.misses_all_values {
                caption
                    .remarks
                    .push("No value lies in the palette".to_owned());
            }
            if !options.bare {
                caption.legend = Legend::of_field(&paint, options);
            }
            self.composition.add_field(FieldPass {
                paint,
                coordinate_system: node.coordinate_system.clone(),
                x_range: self.request.x_range_of_layer(layer_index),
            });
            if !is_mostly_clear(&layer.product, field) {
                self.fills_index = self.composition.passes.len();
            }
        }
    }

    /// Adds one pass with the layer's contours, lines, marks, dots and pages of text.
    fn add_shapes(&mut self, layer_index: usize, layer: &RenderLayer, caption: &mut Caption<'_>) {
        let request = self.request;
        let view = &request.view;
        let product = &layer.product;
        let mut leaves = layer.style.leaves(&product.scene);
        let leaf_count = leaves.len();
        leaves.retain(|node| layer.is_valid_now(node));
        if leaves.len() < leaf_count {
            let shapes = counted(leaf_count - leaves.len(), "shape");
            caption
                .remarks
                .push(format!("Not drawn: {shapes} for other times"));
        }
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
        if is_chart && product.attribute_table().is_none() {
            self.chart_layers.push(layer_index);
        }
        let chart_colour = layer.style.line_colour.unwrap_or(default_colour);
        if is_chart && request.layers.len() > 1 {
            caption.swatch = Some(chart_colour);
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
        drawer.is_over_field = self.composition.passes.iter().any(Pass::is_field);
        // A radar's overlays all write beside the same storms.
        if product.site.is_some() && !leaves.iter().all(|node| node.field().is_some()) {
            drawer.keep_clear_of(&self.composition.room.occupied);
        }
        if product.attribute_table().is_some() {
            self.draw_features(layer, &leaves, &mut drawer, caption);
        } else {
            drawer.draw_lines_and_marks(&leaves, contours);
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
                caption.legend = None;
            }
        }
        let mut shapes = drawer.finish();
        let mut labels = shapes.drawing.labels.iter();
        if product.attribute_table().is_some() && !labels.all(|label| fonts::can_write(&label.text))
        {
            self.composition.notes.push(format!(
                "{}: no font has some letters of its labels, so they are drawn as ?; for Chinese, \
                 install a font such as Noto Sans CJK",
                product.name
            ));
        }
        caption.symbol_key = std::mem::take(&mut shapes.symbol_key);
        caption.add_charts_own_key(chart_colour, request.options.theme);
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
                window: contour_cache::window_in_view(field, node, &self.request.view),
            };
            let lines = self.contours.add(field, settings, &self.previous_contours);
            contours.push(FieldContours { node, lines });
        }
        contours
    }

    /// Draws a map layer, and says what its colours mean.
    fn draw_features(
        &mut self,
        layer: &RenderLayer,
        leaves: &[&Node],
        drawer: &mut ShapeDrawer<'_>,
        caption: &mut Caption<'_>,
    ) {
        let options = &self.request.options;
        let colours = layer.attribute_colours(options);
        drawer.draw_features(leaves, colours.as_ref(), &self.composition.room.occupied);

        for name in [&layer.style.colour_by, &layer.style.label_by]
            .into_iter()
            .flatten()
        {
            let is_missing = !name.is_empty() && layer.attribute_column(Some(name)).is_none();
            if is_missing && !layer.product.is_empty_layer() {
                let remark = format!("The layer has no attribute {name:?}");
                self.composition
                    .notes
                    .push(format!("{}: {remark}", layer.product.name));
                caption.remarks.push(remark);
            }
        }
        let has_own_colours = leaves.iter().any(|node| node.colour().is_some());
        if colours.is_some() || (has_own_colours && layer.style.line_colour.is_none()) {
            caption.swatch = None;
        }
        let is_keyed = colours.is_some() || !caption.colour_key.is_empty();
        caption.swatch_shape = match leaves.first().map(|node| &node.content) {
            Some(Content::Mark(_)) => SwatchShape::Dot,
            Some(Content::Line(line)) if line.area.is_some() && is_keyed => SwatchShape::Area,
            _ => SwatchShape::Line,
        };
        match colours {
            Some(colours) => {
                caption.shown_part = Some(colours.attribute_name().to_owned());
                caption.colour_key = colours.key();
                if let Scheme::Numbers(colouring) = &colours.scheme {
                    self.composition.notes.extend(colouring.note.clone());
                    caption.legend = Some(Legend::of_attribute(
                        colouring,
                        colours.attribute_name(),
                        options,
                    ));
                }
            }
            // The key is of the fills, which are drawn in the file's very colours.
            None if layer.style.line_colour.is_none() && layer.style.fill != Some(0.0) => {
                caption.colour_key.clone_from(&layer.product.colour_key);
            }
            None => caption.colour_key.clear(),
        }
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
                caption.shown_part = Some(dots.column.name_with_level());
                caption.legend = Some(Legend::of_values(
                    &dots.colouring,
                    &dots.column.unit,
                    options,
                ));
            }
        }
    }

    fn add_shapes_pass(&mut self, layer_index: usize, layer: &RenderLayer, shapes: DrawnShapes) {
        let mut drawing = shapes.drawing;
        let mut fills = shapes.fills;
        let pane = self.request.view.rect();
        let x_range = self.request.x_range_of_layer(layer_index);
        let clip = Rect::new(x_range.start, pane.y0, x_range.end, pane.y1);
        for part in [&mut drawing, &mut fills] {
            part.fade(layer.style.opacity as f32);
            part.clip = (clip != pane).then_some(clip);
        }
        if let Some(fills) = FillSheet::new(fills) {
            let passes = &mut self.composition.passes;
            passes.insert(self.fills_index, Pass::Fills(fills));
            self.fills_index += 1;
        }
        for label in &drawing.labels {
            let bounds = label.bounds();
            self.composition.room.occupied.occupy(bounds);
            self.composition.room.readings.push(bounds);
        }
        if !drawing.figures.is_empty() || !drawing.labels.is_empty() {
            self.composition.passes.push(Pass::Drawing(drawing));
        }
        self.composition.hit_areas.extend(shapes.hit_areas);
    }

    fn take_chart_colour(&mut self) -> Colour {
        let colours = self.request.options.theme.colours().charts;
        let colour = colours[self.next_chart_colour % colours.len()];
        self.next_chart_colour += 1;
        colour
    }

    /// Adds the boundaries, the overlays, the tools and the highlights.
    fn finish(self) -> Composition {
        let request = self.request;
        let mut composition = self.composition;
        composition.insert_boundaries();
        if !request.options.bare {
            let is_map = request.view.projection.is_some();
            let metres_per_point = is_map.then(|| request.view.map_metres_per_point());
            composition.overlays =
                captions::arrange_overlays(request, self.captions, metres_per_point);
        }
        for overlay in &composition.overlays {
            composition.room.occupied.occupy(overlay.rect);
            composition.room.overlays.push(overlay.rect);
        }
        for area in &composition.hit_areas {
            match &area.shape {
                // A mesocyclone's circle may hold the very town that matters.
                HitShape::Rect(bounds) if is_circle(request, area) => {
                    let centre = Rect::from_center_size(bounds.center(), (4.0, 4.0));
                    composition.room.occupied.occupy(centre);
                }
                HitShape::Rect(bounds) => {
                    composition.room.occupied.occupy(*bounds);
                    if is_coloured_dot(request, area) {
                        composition.room.readings.push(*bounds);
                    }
                }
                HitShape::Lines(lines) if self.chart_layers.contains(&area.layer) => {
                    composition.room.occupied.occupy_lines(lines);
                }
                _ => {}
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
        tools::draw_swipe(request, &mut top);
        composition.tools = top;
        composition
    }
}
