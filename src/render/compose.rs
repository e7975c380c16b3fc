//! Turns a sheet into passes, in the order in which they are laid down.

use std::ops::Range;
use std::sync::Arc;

use kurbo::Rect;

use super::base::{Backdrop, Coverage};
use super::captions::{self, Caption};
use super::cards::{Card, MARGIN_POINTS};
use super::crowd::CollisionGrid;
use super::drawing::Drawing;
use super::fields::FieldPaint;
use super::shapes::Shapes;
use super::{
    FieldDisplay, HitArea, HitShape, LayerField, RenderLayer, RenderRequest, guides, highlight,
    legend,
};
use crate::limits;
use crate::scene::units::Linear;
use crate::scene::{Colour, CoordinateSystem, Field, Line, Node, Quantity, Scale, Site, contour};

const TOO_DENSE: &str =
    "Not all drawn: past the limit of strokes in a picture. Zoom in for the rest";

pub enum Pass {
    /// Drawn between these distances from the left edge, in points.
    Field {
        paint: FieldPaint,
        frame: CoordinateSystem,
        across: Range<f64>,
    },
    /// The base map's lines, which lie on the top field.
    Boundaries,
    Shapes(Drawing),
}

impl Pass {
    fn is_field(&self) -> bool {
        matches!(self, Self::Field { .. })
    }
}

pub struct Composition {
    pub passes: Vec<Pass>,
    pub cards: Vec<Card>,
    pub hit_areas: Vec<HitArea>,
    /// What was assumed to make palettes fit.
    pub notes: Vec<String>,
    /// What the layers and cards have taken of the screen.
    pub crowd: CollisionGrid,
}

/// Contours outlive a pan, so they are kept with what they were worked out from.
pub struct Contoured {
    field: Arc<Field>,
    settings: (Linear, Option<f64>),
    lines: Arc<Vec<Line>>,
}

/// All that the base map's appearance depends on, besides the view and the look.
#[derive(Clone, PartialEq)]
pub struct Surroundings {
    /// Rings round several radars would be a tangle, so only the bottom one has them.
    pub site: Option<Site>,
    pub backdrop: Backdrop,
}

impl Surroundings {
    pub fn of(request: &RenderRequest) -> Self {
        let drawn = || {
            request
                .layers
                .iter()
                .filter(|layer| layer.is_on_map() && !layer.is_withheld)
        };
        let coloured = drawn().filter(|layer| layer.style.field != FieldDisplay::Contours);
        let backdrops =
            coloured.flat_map(|layer| layer.fields().map(|shown| backdrop_of(layer, shown.field)));
        Self {
            site: drawn().find_map(|layer| layer.product.site),
            backdrop: backdrops.max().unwrap_or(Backdrop::Map),
        }
    }
}

fn backdrop_of(layer: &RenderLayer, field: &Field) -> Backdrop {
    match field.quantity {
        _ if field.scale == Scale::Rgb => Backdrop::Cloud,
        Quantity::Infrared
        | Quantity::Visible
        | Quantity::WaterVapour
        | Quantity::Grey
        | Quantity::CloudAmount => Backdrop::Cloud,
        Quantity::Difference => Backdrop::Colours,
        // Echoes leave most of the ground clear.
        _ if layer.product.site.is_some() => Backdrop::Map,
        _ => Backdrop::Colours,
    }
}

/// A composition while its layers are added, from the bottom up.
struct Composer<'a> {
    request: &'a RenderRequest,
    made: Composition,
    captions: Vec<Caption<'a>>,
    /// Something was left out that zooming in would show.
    has_more: bool,
    /// The place in the theme's list of the next chart's colour.
    next_chart: usize,
    contoured_before: Vec<Contoured>,
    contoured: &'a mut Vec<Contoured>,
}

pub fn compose(
    request: &RenderRequest,
    coverage: Option<&Coverage>,
    contoured: &mut Vec<Contoured>,
) -> Composition {
    let crowd = CollisionGrid::new(request.view.size);
    let mut composer = Composer {
        request,
        made: Composition {
            passes: Vec::new(),
            cards: Vec::new(),
            hit_areas: Vec::new(),
            notes: Vec::new(),
            crowd,
        },
        captions: Vec::new(),
        has_more: false,
        // Over cloud the coasts are yellow, and the first colour would pass for them.
        next_chart: if Surroundings::of(request).backdrop == Backdrop::Cloud {
            2
        } else {
            0
        },
        contoured_before: std::mem::take(contoured),
        contoured,
    };
    for (index, layer) in request.layers.iter().enumerate() {
        composer.add_layer(index, layer);
    }
    composer.finish(coverage)
}

impl<'a> Composer<'a> {
    fn add_layer(&mut self, index: usize, layer: &'a RenderLayer) {
        let absence = match self.request.view.projection {
            _ if layer.is_withheld => Some(""),
            Some(_) if !layer.is_on_map() => Some("Not drawn: it has no place on a map"),
            None if index + 1 < self.request.layers.len() => {
                Some("Not drawn: the layer above is a page")
            }
            _ => None,
        };
        let mut caption = Caption {
            layer,
            swatch: None,
            part: None,
            absence,
            legend: None,
        };
        if absence.is_none() {
            self.add_fields(index, &mut caption);
            self.add_shapes(index, &mut caption);
        }
        self.captions.push(caption);
    }

    /// The distances from the left edge between which a swipe leaves a layer.
    fn across(&self, index: usize) -> Range<f64> {
        let width = self.request.view.size.width;
        match self.request.swipe {
            Some(swipe) if swipe.right_layer == index => swipe.share * width..width,
            Some(swipe) if swipe.left_layer == index => 0.0..swipe.share * width,
            _ => 0.0..width,
        }
    }

    fn legend_room(&self) -> f64 {
        self.request.view.size.height - 2.0 * MARGIN_POINTS
    }

    fn add_fields(&mut self, index: usize, caption: &mut Caption<'a>) {
        let (layer, look) = (caption.layer, &self.request.options);
        let has_several = layer.product.fields().nth(1).is_some();
        for LayerField { node, field } in layer.fields() {
            if layer.style.field != FieldDisplay::Contours || !field.has_contours() {
                let paint = layer.field_paint(field, look);
                self.made.notes.extend(paint.colouring.note.clone());
                caption.legend = (!look.bare)
                    .then(|| legend::of_field(&paint, self.legend_room(), look))
                    .flatten();
                self.made.passes.push(Pass::Field {
                    paint,
                    frame: node.coordinate_system.clone(),
                    across: self.across(index),
                });
            }
            caption.part = (has_several && !layer.product.name.contains(&field.name))
                .then(|| field.name.clone());
        }
    }

    fn contours(&mut self, field: &Arc<Field>, interval: Option<f64>) -> Arc<Vec<Line>> {
        let settings = (
            self.request
                .options
                .units
                .for_quantity(&field.unit, field.quantity)
                .1,
            interval,
        );
        let kept = self
            .contoured_before
            .iter()
            .find(|kept| Arc::ptr_eq(&kept.field, field) && kept.settings == settings);
        let lines = kept.map_or_else(
            || Arc::new(contour::contours(field, settings.0, interval)),
            |kept| Arc::clone(&kept.lines),
        );
        self.contoured.push(Contoured {
            field: Arc::clone(field),
            settings,
            lines: Arc::clone(&lines),
        });
        lines
    }

    fn next_chart_colour(&mut self) -> Colour {
        let colours = self.request.options.theme.colours().charts;
        self.next_chart += 1;
        colours[(self.next_chart - 1) % colours.len()]
    }

    fn add_shapes(&mut self, index: usize, caption: &mut Caption<'a>) {
        let (
            layer,
            RenderRequest {
                view,
                options: look,
                ..
            },
        ) = (caption.layer, self.request);
        let leaves = layer.style.leaves(&layer.product.scene);
        let contoured = layer
            .fields()
            .filter(|_| layer.style.field != FieldDisplay::Colours);
        let contoured: Vec<_> = contoured
            .map(|LayerField { node, field }| {
                (node, self.contours(field, layer.style.contour_interval))
            })
            .collect();
        let contours: Vec<(&Node, &Line)> = contoured
            .iter()
            .flat_map(|(node, lines)| lines.iter().map(|line| (*node, line)))
            .collect();

        let is_chart = !contours.is_empty()
            || (layer.product.site.is_none() && leaves.iter().any(|node| node.is_shape()));
        let default_colour = if is_chart {
            self.next_chart_colour()
        } else {
            look.theme.colours().text
        };
        caption.swatch = (is_chart && self.request.layers.len() > 1)
            .then(|| layer.style.line_colour.unwrap_or(default_colour));
        let bounds = layer
            .product
            .extent
            .as_ref()
            .and_then(|extent| view.plane_bounds(extent));
        let mut shapes = Shapes {
            view,
            look,
            layer,
            layer_index: index,
            default_colour,
            magnification: bounds.map_or(1.0, |bounds| {
                view.fitting_scale(bounds) / view.plane_per_point
            }),
            over_field: self.made.passes.iter().any(Pass::is_field),
            drawing: Drawing::default(),
            hit_areas: Vec::new(),
            crowd: CollisionGrid::new(view.size),
            has_more: false,
            strokes_left: limits::STROKES,
        };
        shapes.draw(&leaves, &contours);
        for node in &leaves {
            if let Some(table) = node
                .dotted_table()
                .and_then(|table| layer.product.tables.get(table))
                && let Some((place, column, colouring)) = layer.dots(table, look)
            {
                shapes.points(node, table, place, &colouring);
                caption.part = Some(column.name_with_level());
                caption.legend =
                    legend::of_values(&colouring, &column.unit, self.legend_room(), look);
            }
        }
        if layer.product.extent.is_none() {
            shapes.pages();
        }
        if shapes.strokes_left < 0.0 {
            caption.absence = Some(TOO_DENSE);
            self.made
                .notes
                .push(format!("{}: {TOO_DENSE}", layer.product.title()));
        }
        if bounds.is_some_and(|bounds| {
            !view
                .screen_from_plane()
                .transform_rect_bbox(bounds)
                .overlaps(view.rect())
        }) {
            caption.absence = Some("Outside this view");
        }
        self.take_in(shapes);
    }

    fn take_in(
        &mut self,
        Shapes {
            view,
            layer,
            layer_index,
            mut drawing,
            hit_areas,
            has_more,
            ..
        }: Shapes<'_>,
    ) {
        let across = self.across(layer_index);
        drawing.fade(layer.style.opacity as f32);
        drawing.clip = Some(Rect {
            x0: across.start,
            x1: across.end,
            ..view.rect()
        })
        .filter(|clip| *clip != view.rect());
        drawing
            .labels
            .iter()
            .for_each(|label| self.made.crowd.take(label.bounds()));
        self.made.passes.push(Pass::Shapes(drawing));
        self.made.hit_areas.extend(hit_areas);
        self.has_more |= has_more;
    }

    /// Adds the boundaries, the cards and the tools' marks.
    fn finish(self, coverage: Option<&Coverage>) -> Composition {
        let Self {
            request,
            mut made,
            mut captions,
            has_more,
            ..
        } = self;
        let RenderRequest {
            view,
            options: look,
            ..
        } = request;
        let above_fields = made
            .passes
            .iter()
            .rposition(Pass::is_field)
            .map_or(0, |top| top + 1);
        made.passes.insert(above_fields, Pass::Boundaries);
        if !look.bare {
            captions.reverse();
            made.cards = captions::cards(
                request,
                captions,
                coverage.map(|coverage| coverage.metres_per_point),
                has_more,
            );
            made.cards
                .iter()
                .for_each(|card| made.crowd.take(card.rect));
        }
        for hit in &made.hit_areas {
            if let HitShape::Rect(bounds) = hit.shape {
                made.crowd.take(bounds);
            }
        }
        let mut tools = guides::tools(view, request.ruler, request.pin, look);
        for (index, layer) in request.layers.iter().enumerate() {
            tools.append(highlight::draw(request, index, layer, &made.hit_areas));
        }
        if let Some(x) = request.swipe.map(|swipe| swipe.share * view.size.width) {
            tools.stroke(
                kurbo::Line::new((x, 0.0), (x, view.size.height)),
                2.0,
                look.theme.colours().accent,
            );
        }
        made.passes.push(Pass::Shapes(tools));
        made
    }
}
