//! Draws a map layer: its areas, lines and dots, and then their labels where there is room.
//!
//! Unlike a chart's mark, a dot stays when its label has no room, since the site is still there.

use kurbo::{Circle, Point, Rect, Vec2};
use rayon::prelude::*;

use super::area_labels::ScreenArea;
use super::lines::LinePainter;
use super::{LINES_PER_BATCH, NodeLine, ShapeColour, ShapeDrawer, dot_bounds, tracing};
use crate::geo::ring;
use crate::render::attribute_colours::AttributeColours;
use crate::render::collision::CollisionGrid;
use crate::render::drawing::{Drawing, Paint, polygons};
use crate::render::label::{Alignment, Label};
use crate::render::{HitShape, View};
use crate::scene::{Area, Colour, Content, Line, Mark, MarkKind, Node};

const DOT_RADIUS: f64 = 3.6;
const DOT_RIM_WIDTH: f64 = 2.0;
/// A dark ring and a light one within it set a dot off from any map, and from echoes of its colour.
const DOT_RIMS: [(f64, Colour); 2] = [
    (DOT_RIM_WIDTH, Colour::rgb(0x101318)),
    (1.1, Colour::rgb(0xFFFFFF)),
];
const DOT_LABEL_SIZE: f64 = 11.5;
const AREA_LABEL_SIZE: f64 = 13.0;
/// The room that is kept clear round a label.
const LABEL_CLEARANCE: f64 = 2.0;
/// The places that a dot's label tries: which way from the dot, and which of its points faces it.
const DOT_LABEL_SIDES: [(Vec2, Alignment); 4] = [
    (Vec2::new(1.0, 0.0), Alignment::LEFT),
    (Vec2::new(-1.0, 0.0), Alignment::RIGHT),
    (Vec2::new(0.0, 1.0), Alignment::TOP),
    (Vec2::new(0.0, -1.0), Alignment::BOTTOM),
];
/// The search for a label's place compares areas in pairs, so only this many get one.
const MOST_LABELLED_AREAS: usize = 500;

/// A line or an area on the screen.
struct TracedLine<'a> {
    node: &'a Node,
    colour: ShapeColour,
    pieces: Vec<Vec<Point>>,
    area: Option<ScreenArea>,
}

/// A dot on the screen.
struct DrawnDot<'a> {
    node: &'a Node,
    centre: Point,
    radius: f64,
}

impl ShapeDrawer<'_> {
    /// `colours` is None unless the user colours the layer by an attribute.
    /// Its labels keep clear of `labels_below`, which are those of the layers beneath.
    pub fn draw_features(
        &mut self,
        leaves: &[&Node],
        colours: Option<&AttributeColours<'_>>,
        labels_below: &CollisionGrid,
    ) {
        self.occupied = labels_below.clone();
        let mut lines = Vec::new();
        let mut dots = Vec::new();
        let mut texts = Vec::new();
        for &node in leaves {
            if !self.shows_at_this_zoom(node) {
                self.drawn.has_more_on_zoom = true;
                continue;
            }
            match &node.content {
                _ if is_hidden(node, colours) => {}
                Content::Line(line) => lines.push(NodeLine { node, line }),
                Content::Mark(mark) if matches!(mark.kind, MarkKind::Text(_)) => texts.push(node),
                Content::Mark(mark) => dots.push((node, mark)),
                _ => {}
            }
        }

        let traced = self.draw_feature_lines(&lines, colours);
        if self.is_over_field {
            self.add_halo();
        }
        // Text goes first, as it may be meant to stand close round a dot.
        self.draw_marks(&texts);
        let drawn_dots = self.draw_feature_dots(&dots, colours);
        for dot in &drawn_dots {
            self.label_dot(dot);
        }
        self.label_lines(&traced);
    }

    fn feature_colour(
        &self,
        node: &Node,
        own: Option<Colour>,
        colours: Option<&AttributeColours<'_>>,
    ) -> ShapeColour {
        match chosen_colour(node, colours) {
            Some(base) => ShapeColour {
                base,
                is_default: false,
            },
            None => self.colour_for(own),
        }
    }

    fn draw_feature_lines<'n>(
        &mut self,
        lines: &[NodeLine<'n>],
        colours: Option<&AttributeColours<'_>>,
    ) -> Vec<TracedLine<'n>> {
        let view = self.view;
        let on_screen = lines.chunks(LINES_PER_BATCH).flat_map(|batch| {
            let traced = batch.par_iter().map(|line| trace(*line, view));
            traced.collect::<Vec<_>>()
        });
        let mut traced = Vec::new();
        for (&NodeLine { node, line }, (pieces, area)) in lines.iter().zip(on_screen) {
            let colour = self.feature_colour(node, line.pen.colour, colours);
            let mut outline = Drawing::default();
            self.line_painter(colour)
                .draw_line(line, &pieces, &mut outline);
            if !self.add_within_budget(outline) {
                break;
            }
            if let Some(area) = &area {
                let fill = self.fill_colour(line, colour.base, colours);
                let path = polygons(&area.rings);
                self.drawn
                    .fills
                    .add_figure(path, Paint::FillWithHoles, fill);
                self.add_hit_area(node, None, HitShape::Area(area.rings.clone()));
            }
            if !pieces.is_empty() {
                self.add_hit_area(node, None, HitShape::Lines(pieces.clone()));
            }
            traced.push(TracedLine {
                node,
                colour,
                pieces,
                area,
            });
        }
        traced
    }

    fn line_painter(&self, colour: ShapeColour) -> LinePainter {
        LinePainter {
            theme: self.options.theme,
            colour,
            width_factor: self.layer.style.line_width,
        }
    }

    /// The user's choices of colour and of opacity each come before the file's.
    fn fill_colour(
        &self,
        line: &Line,
        outline: Colour,
        colours: Option<&AttributeColours<'_>>,
    ) -> Colour {
        let is_by_attribute = colours.is_some();
        let style = &self.layer.style;
        let own = line.area.as_ref().and_then(|area| area.fill);
        let colour = match own {
            Some(own) if !is_by_attribute && style.line_colour.is_none() => own,
            _ => outline,
        };
        let opacity = match (style.fill, own) {
            (Some(chosen), _) => chosen,
            _ if is_by_attribute => Area::USUAL_FILL_OPACITY,
            (None, Some(own)) => own.opacity(),
            (None, None) => 0.0,
        };
        colour.opaque().faded(opacity as f32)
    }

    /// Leaves out only a dot that an earlier one would all but cover.
    fn draw_feature_dots<'n>(
        &mut self,
        dots: &[(&'n Node, &Mark)],
        colours: Option<&AttributeColours<'_>>,
    ) -> Vec<DrawnDot<'n>> {
        let view = self.view;
        let mut in_view: Vec<(&Node, &Mark, Point)> = dots
            .par_iter()
            .filter_map(|&(node, mark)| {
                let centre = view.screen_from_local(&node.coordinate_system, mark.at)?;
                view.rect().contains(centre).then_some((node, mark, centre))
            })
            .collect();
        in_view.sort_by_key(|(node, ..)| !self.layer.highlight.selects(node));

        let mut centres = CollisionGrid::new(view.size);
        let mut drawn = Vec::new();
        for (node, mark, centre) in in_view {
            let has_room = centres.try_occupy(Rect::from_center_size(centre, (2.0, 2.0)));
            if !has_room && !self.options.show_everything {
                self.drawn.has_more_on_zoom = true;
                continue;
            }
            let radius = DOT_RADIUS * f64::from(mark.size) * self.layer.style.line_width.sqrt();
            let colour = self.feature_colour(node, mark.colour, colours).base;
            let mut drawing = Drawing::default();
            for (width, rim_colour) in DOT_RIMS {
                drawing.fill(Circle::new(centre, radius + width), rim_colour);
            }
            drawing.fill(Circle::new(centre, radius), colour);
            if !self.add_within_budget(drawing) {
                break;
            }
            self.occupied.occupy(dot_bounds(centre));
            self.add_hit_area(node, None, HitShape::Rect(dot_bounds(centre)));
            drawn.push(DrawnDot {
                node,
                centre,
                radius,
            });
        }
        drawn
    }

    /// The attribute that the user has chosen, or else the feature's own name.
    fn label_of(&self, node: &Node) -> Option<String> {
        if self.layer.style.label_by.is_none() {
            return node.text();
        }
        let table = self.layer.product.attribute_table()?;
        let cells = &table.rows.get(node.row?.row)?.cells;
        cells.get(self.label_column?)?.as_label()
    }

    fn plain_label(&self, text: &str, size: f64) -> Label {
        let colours = self.options.theme.colours();
        Label::new(text, size, colours.text).with_halo(colours.halo)
    }

    /// Draws a label if it has room and is wholly in the pane. Returns whether it did.
    fn try_label(&mut self, label: Label) -> bool {
        let bounds = label.bounds();
        let room = bounds.inflate(LABEL_CLEARANCE, LABEL_CLEARANCE);
        let fits = self.view.rect().contains_rect(bounds) && self.occupied.try_occupy(room);
        if fits {
            self.drawn.drawing.labels.push(label);
        }
        fits
    }

    fn label_dot(&mut self, dot: &DrawnDot<'_>) {
        let Some(text) = self.label_of(dot.node) else {
            return;
        };
        let label = self.plain_label(&text, DOT_LABEL_SIZE);
        let gap = dot.radius + DOT_RIM_WIDTH + 2.0 * LABEL_CLEARANCE;
        let placed = DOT_LABEL_SIDES.map(|(direction, alignment)| {
            let anchor = dot.centre + direction * gap;
            label.clone().aligned(alignment, anchor)
        });
        let [first, ..] = placed.clone();
        if placed.into_iter().any(|label| self.try_label(label)) {
            return;
        }
        if self.options.show_everything {
            self.drawn.drawing.labels.push(first);
        } else {
            self.drawn.has_more_on_zoom = true;
        }
    }

    /// Labels each area inside it. A line, or an area that is all covered, is labelled along it.
    fn label_lines(&mut self, traced: &[TracedLine<'_>]) {
        let mut labelled_area_count = 0;
        for line in traced {
            if line.pieces.is_empty() && line.area.is_none() {
                continue;
            }
            let Some(text) = self.label_of(line.node) else {
                continue;
            };
            if let Some(area) = &line.area {
                let label = self.plain_label(&text, AREA_LABEL_SIZE);
                let size = label.bounds().size();
                if area.bounds.width() < size.width || labelled_area_count >= MOST_LABELLED_AREAS {
                    self.drawn.has_more_on_zoom = true;
                    continue;
                }
                labelled_area_count += 1;
                let covering = areas_over(area, traced);
                let mut places = area.places_for(size, &covering).into_iter();
                if places.any(|at| self.try_label(label.clone().aligned(Alignment::CENTRE, at))) {
                    continue;
                }
                self.drawn.has_more_on_zoom = true;
                // On an edge that two areas share, a label could be taken for either's.
                if !covering
                    .iter()
                    .any(|other| area.bounds.contains_rect(other.bounds))
                {
                    continue;
                }
            }
            let painter = self.line_painter(line.colour);
            let drawing = &mut self.drawn.drawing;
            let count_before = drawing.labels.len();
            painter.draw_labels(&text, &line.pieces, &mut self.occupied, drawing);
            // A line that is too short for its name has it at its end.
            if drawing.labels.len() == count_before
                && line.area.is_none()
                && let Some(&centre) = line.pieces.last().and_then(|piece| piece.last())
            {
                self.label_dot(&DrawnDot {
                    node: line.node,
                    centre,
                    radius: 0.0,
                });
            }
        }
    }
}

fn is_hidden(node: &Node, colours: Option<&AttributeColours<'_>>) -> bool {
    matches!((colours, node.row), (Some(colours), Some(index)) if colours.hides_row(index.row))
}

fn chosen_colour(node: &Node, colours: Option<&AttributeColours<'_>>) -> Option<Colour> {
    Some(colours?.of_row(node.row?.row))
}

/// The visible pieces of a line and, if it is an area, what is inside it.
fn trace(
    NodeLine { node, line }: NodeLine<'_>,
    view: &View,
) -> (Vec<Vec<Point>>, Option<ScreenArea>) {
    let system = &node.coordinate_system;
    let pieces = tracing::trace_lines(view, system, &line.parts);
    let area = match line.area {
        Some(_) => {
            let rings = line.parts.iter().map(|part| ring::closed_over_pole(part));
            ScreenArea::new(tracing::trace_area(
                view,
                system,
                &rings.collect::<Vec<_>>(),
            ))
        }
        None => None,
    };
    (pieces, area)
}

/// The areas that may lie on top of one: those that are smaller, or as large and drawn later.
fn areas_over<'t>(area: &ScreenArea, traced: &'t [TracedLine<'_>]) -> Vec<&'t ScreenArea> {
    let size = area.bounds.area();
    let mut covering = Vec::new();
    let mut is_later = false;
    for other in traced.iter().filter_map(|line| line.area.as_ref()) {
        let other_size = other.bounds.area();
        let is_over = other_size < size || (other_size == size && is_later);
        if is_over && other.bounds.overlaps(area.bounds) {
            covering.push(other);
        }
        is_later |= std::ptr::eq(other, area);
    }
    covering
}
