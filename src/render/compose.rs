//! Turns a sheet into passes, in the order in which they are laid down.

use std::sync::Arc;

use kurbo::{Circle, Rect};

use super::base::Coverage;
use super::captions::{self, Caption};
use super::cards::Card;
use super::crowd::Crowd;
use super::drawing::{Drawing, path_of};
use super::fields::FieldPaint;
use super::shapes::{self, Shapes};
use super::{FieldLook, Hit, Layer, Sheet, Target, guides, legend};
use crate::scene::units::Linear;
use crate::scene::{Content, Field, Frame, Line, Node, Quantity, Scale, Site, contour};

const TOO_DENSE: &str = "Not all drawn: past the limit of strokes in a picture. Zoom in for the rest";

pub enum Pass {
    /// Drawn between these distances from the left edge, in points.
    Field {
        paint: FieldPaint,
        frame: Frame,
        across: std::ops::Range<f64>,
    },
    /// The base map's lines, which lie on the top field.
    Boundaries,
    Shapes(Drawing),
}

pub struct Composition {
    pub passes: Vec<Pass>,
    pub cards: Vec<Card>,
    pub hits: Vec<Hit>,
    /// What was assumed to make palettes fit.
    pub notes: Vec<String>,
    /// What the layers and cards have taken of the screen.
    pub crowd: Crowd,
}

/// Contours outlive a pan, so they are kept with what they were worked out from.
pub struct Contoured {
    field: Arc<Field>,
    settings: (Linear, Option<f64>),
    lines: Vec<Line>,
}

/// All that the base map's appearance depends on, besides the view and the look.
#[derive(Clone, PartialEq)]
pub struct Surroundings {
    pub sites: Vec<Site>,
    /// A picture of cloud covers the ground.
    pub over_image: bool,
}

impl Surroundings {
    pub fn of(sheet: &Sheet) -> Self {
        let drawn = || sheet.layers.iter().filter(|layer| layer.is_on_map() && !layer.is_withheld);
        let is_image = |field: &Field| {
            field.scale == Scale::Rgb
                || matches!(
                    field.quantity,
                    Quantity::Infrared
                        | Quantity::Visible
                        | Quantity::WaterVapour
                        | Quantity::Grey
                        | Quantity::CloudAmount
                )
        };
        let over_image = drawn()
            .any(|layer| layer.style.field != FieldLook::Contours && layer.fields().any(|(_, field)| is_image(field)));
        // Rings round several radars would be a tangle, so only the bottom one has them.
        Self { sites: drawn().filter_map(|layer| layer.product.site).take(1).collect(), over_image }
    }
}

pub fn compose(sheet: &Sheet, coverage: Option<&Coverage>, contoured: &mut Vec<Contoured>) -> Composition {
    let (view, look) = (&sheet.view, &sheet.look);
    let mut made = Composition {
        passes: Vec::new(),
        cards: Vec::new(),
        hits: Vec::new(),
        notes: Vec::new(),
        crowd: Crowd::new(view.size),
    };
    let (mut captions, mut has_more, mut kept_contours) = (Vec::new(), false, std::mem::take(contoured));
    // Over cloud the coasts are yellow, and the first colour would pass for them.
    let skipped = if Surroundings::of(sheet).over_image { 2 } else { 0 };
    let mut chart_colours = look.theme.inks().charts.into_iter().cycle().skip(skipped);
    for (layer_index, layer) in sheet.layers.iter().enumerate() {
        let is_top = layer_index + 1 == sheet.layers.len();
        let absence = match view.projection {
            _ if layer.is_withheld => Some(""),
            Some(_) if !layer.is_on_map() => Some("Not drawn: it has no place on a map"),
            None if !is_top => Some("Not drawn: the layer above is a page"),
            _ => None,
        };
        let mut caption = Caption { layer, swatch: None, part: None, absence, legend: None };
        if absence.is_some() {
            captions.push(caption);
            continue;
        }
        let across = match sheet.swipe {
            Some(([_, right], share)) if right == layer_index => share * view.size.width..view.size.width,
            Some(([left, _], share)) if left == layer_index => 0.0..share * view.size.width,
            _ => 0.0..view.size.width,
        };
        let bounds = layer.product.home.as_ref().and_then(|home| view.plane_bounds(home));
        let leaves = layer.style.leaves(&layer.product.scene);
        let legend_room = view.size.height - 16.0;

        let first_contoured = contoured.len();
        let mut contoured_nodes = Vec::new();
        for (node, field) in layer.fields() {
            let is_grid = matches!(field.geometry, crate::scene::Geometry::Grid { .. }) && !field.is_classes();
            if layer.style.field != FieldLook::Contours || !is_grid {
                let paint = layer.paint(field, look);
                made.notes.extend(paint.colouring.note.clone());
                caption.legend = (!look.bare).then(|| legend::of_field(&paint, legend_room, look)).flatten();
                made.passes.push(Pass::Field { paint, frame: node.frame.clone(), across: across.clone() });
            }
            if layer.style.field != FieldLook::Colours {
                let settings = (look.units.for_unit(&field.unit).1, layer.style.contour_interval);
                let kept = kept_contours
                    .extract_if(.., |kept| Arc::ptr_eq(&kept.field, field) && kept.settings == settings)
                    .next();
                contoured.push(kept.unwrap_or_else(|| Contoured {
                    field: Arc::clone(field),
                    settings,
                    lines: contour::contours(field, settings.0, settings.1),
                }));
                contoured_nodes.push(node);
            }
            caption.part = layer
                .product
                .fields()
                .nth(1)
                .map(|_| field.name.clone())
                .filter(|name| !layer.product.name.contains(name));
        }
        let made_contours = contoured_nodes.iter().zip(contoured.iter().skip(first_contoured));
        let contours: Vec<(&Node, &Line)> =
            made_contours.flat_map(|(&node, made)| made.lines.iter().map(move |line| (node, line))).collect();

        let is_chart = !contours.is_empty()
            || (layer.product.site.is_none()
                && leaves.iter().any(|node| matches!(node.content, Content::Line(_) | Content::Mark(_))));
        let default_colour = if is_chart { chart_colours.next() } else { None }.unwrap_or(look.theme.inks().text);
        caption.swatch =
            (is_chart && sheet.layers.len() > 1).then(|| layer.style.line_colour.unwrap_or(default_colour));
        let mut shapes = Shapes {
            view,
            look,
            layer,
            layer_index,
            default_colour,
            magnification: bounds.map_or(1.0, |bounds| view.fitting_scale(bounds) / view.plane_per_point),
            over_field: made.passes.iter().any(|pass| matches!(pass, Pass::Field { .. })),
            drawing: Drawing::default(),
            hits: Vec::new(),
            crowd: Crowd::new(view.size),
            has_more: false,
            strokes_left: crate::limits::STROKES,
        };
        shapes.draw(&leaves, &contours);
        for node in &leaves {
            if let Content::Points { table } = node.content
                && let Some(table) = layer.product.tables.get(table)
                && let Some((index, column, colouring)) = layer.dots(table, look)
            {
                shapes.points(node, table, index, &colouring);
                (caption.part, caption.legend) =
                    (Some(column.name_with_level()), legend::of_values(&colouring, &column.unit, legend_room, look));
            }
        }
        if layer.product.home.is_none() {
            shapes.pages();
        }
        let Shapes { mut drawing, mut hits, .. } = shapes;
        has_more |= shapes.has_more;
        if shapes.strokes_left < 0.0 {
            caption.absence = Some(TOO_DENSE);
            made.notes.push(format!("{}: {TOO_DENSE}", layer.product.title()));
        }
        drawing.fade(layer.style.opacity as f32);
        drawing.labels.iter().for_each(|label| made.crowd.take(label.bounds()));
        drawing.clip =
            Some(Rect { x0: across.start, x1: across.end, ..view.rect() }).filter(|clip| *clip != view.rect());
        made.passes.push(Pass::Shapes(drawing));
        made.hits.append(&mut hits);
        if bounds.is_some_and(|bounds| !view.screen_from_plane().transform_rect_bbox(bounds).overlaps(view.rect())) {
            caption.absence = Some("Outside this view");
        }
        captions.push(caption);
    }
    let above_fields = made.passes.iter().rposition(|pass| matches!(pass, Pass::Field { .. })).map_or(0, |top| top + 1);
    made.passes.insert(above_fields, Pass::Boundaries);
    if !look.bare {
        captions.reverse();
        made.cards = captions::cards(sheet, captions, coverage.map(|coverage| coverage.metres_per_point), has_more);
        made.cards.iter().for_each(|card| made.crowd.take(card.rect));
    }
    for hit in &made.hits {
        if let Target::Area(bounds) = hit.target {
            made.crowd.take(bounds);
        }
    }
    let mut tools = guides::tools(view, sheet.ruler, sheet.pin, look);
    sheet.layers.iter().enumerate().for_each(|(index, layer)| tools.append(highlight(sheet, index, layer, &made.hits)));
    if let Some(x) = sheet.swipe.map(|(_, share)| share * view.size.width) {
        tools.stroke(kurbo::Line::new((x, 0.0), (x, view.size.height)), 2.0, look.theme.inks().accent);
    }
    made.passes.push(Pass::Shapes(tools));
    made
}

fn highlight(sheet: &Sheet, layer_index: usize, layer: &Layer, hits: &[Hit]) -> Drawing {
    const MARKER: crate::scene::Colour = crate::scene::Colour::rgb(0xFF4FD8);
    let mut drawing = Drawing::default();
    for hit in
        hits.iter().filter(|hit| hit.layer == layer_index && layer.highlight.nodes.binary_search(&hit.node).is_ok())
    {
        match &hit.target {
            Target::Area(bounds) => drawing.stroke(bounds.inflate(3.0, 3.0).to_rounded_rect(3.0), 2.0, MARKER),
            Target::Lines(pieces) => drawing.stroke(path_of(pieces, false), 3.0, MARKER),
        }
    }
    for (node, row, columns) in &layer.highlight.cells {
        let Some((node, field)) = layer.product.scene.find(*node).and_then(|node| Some((node, node.field()?))) else {
            continue;
        };
        let path = path_of(&shapes::trace(&sheet.view, &node.frame, &[field.outline(*row, columns.clone())]), false);
        // One cell may be too small to see.
        if !path.is_empty() && path.control_box().size().max_side() < 10.0 {
            drawing.stroke(Circle::new(path.control_box().center(), 10.0), 2.0, MARKER);
        }
        drawing.stroke(path, 1.8, MARKER);
    }
    if let Some(at) = layer
        .highlight
        .position
        .and_then(|position| sheet.view.to_screen(position))
        .filter(|at| sheet.view.rect().contains(*at))
    {
        drawing.stroke(Circle::new(at, 12.0), 2.0, MARKER);
    }
    drawing.outline(sheet.look.theme.inks().halo);
    drawing
}
