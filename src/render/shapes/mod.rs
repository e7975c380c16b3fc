//! Turns the lines, marks and dots of one layer into a display list, and records where each went.
//!
//! [`ShapeDrawer`] applies the zoom rules, carries the shapes to the screen and thins out marks
//! that would overlap. What a shape looks like is left to [`lines`] and [`fronts`], and to
//! [`marks`], [`stations`] and [`symbols`]. A map layer has rules of its own, in [`features`].

mod along_line;
mod area_labels;
mod features;
mod fronts;
mod lines;
mod mark_placement;
pub mod marks;
mod precedence;
mod stations;
mod symbol_recipes;
mod symbols;
mod text_pages;
mod tracing;
mod winds;

use std::collections::HashSet;

use kurbo::{Circle, Point, Rect};
use rayon::prelude::*;

pub use text_pages::page_bounds;
pub use tracing::trace_lines;

use lines::LinePainter;
use mark_placement::{AnchorKey, Thinning};
use precedence::Precedence;

use super::captions::KeyedSymbol;
use super::collision::CollisionGrid;
use super::drawing::Drawing;
use super::layer::DotColouring;
use super::{DisplayOptions, HitArea, HitShape, RenderLayer, RenderRequest, Theme, View};
use crate::limits;
use crate::scene::{Colour, Content, Line, Mark, Node, Row, Table};

/// Lines are traced in parallel, this many at a time, so that tracing stops when drawing does.
const LINES_PER_BATCH: usize = 256;
/// Keeps rounding from hiding a node when the zoom is exactly at its threshold.
const THRESHOLD_TOLERANCE: f64 = 1.001;
const DOT_RADIUS: f64 = 3.8;

/// A line and its node. For a contour, that is the node of the field.
#[derive(Clone, Copy)]
pub struct NodeLine<'a> {
    pub node: &'a Node,
    pub line: &'a Line,
}

/// The colour of a line or a mark.
#[derive(Clone, Copy)]
pub struct ShapeColour {
    pub base: Colour,
    /// Neither the product nor the user chose the colour, so fronts, highs, lows and the values of
    /// a station may take their conventional colours instead.
    pub is_default: bool,
}

impl ShapeColour {
    fn conventional_or_chosen(self, conventional: Colour, theme: Theme) -> Colour {
        if self.is_default {
            theme.legible(conventional)
        } else {
            self.base
        }
    }
}

/// What a [`ShapeDrawer`] has made.
#[derive(Default)]
pub struct DrawnShapes {
    pub drawing: Drawing,
    /// The fills of a map layer's areas, which go beneath any radar.
    pub fills: Drawing,
    pub hit_areas: Vec<HitArea>,
    /// One of each symbol in view that needs a key.
    pub symbol_key: Vec<KeyedSymbol>,
    /// Something was left out that zooming in would show.
    pub has_more_on_zoom: bool,
}

/// A contour that is drawn, and waits until the marks are placed to be labelled.
struct UnlabelledContour<'a> {
    painter: LinePainter,
    text: &'a str,
    /// See [`Line::labelled_at`].
    product_labels: &'a [Point],
    pieces: Vec<Vec<Point>>,
}

/// A row of a table that is in view.
struct TableDot {
    row: usize,
    centre: Point,
    colour: Colour,
}

/// Draws the shapes of one layer.
pub struct ShapeDrawer<'a> {
    view: &'a View,
    options: &'a DisplayOptions,
    layer: &'a RenderLayer,
    layer_index: usize,
    /// For lines and marks to which the product gives no colour.
    default_colour: Colour,
    /// How far the view is zoomed in: 1 when the product just fits the pane.
    magnification: f64,
    /// Whether a field lies beneath, from which the lines must be set off.
    pub is_over_field: bool,
    /// The column of a map layer's table that the user labels it by.
    label_column: Option<usize>,
    /// What this layer's marks and labels cover. See also [`Self::keep_clear_of`].
    occupied: CollisionGrid,
    /// What is left of [`limits::STROKES`]. No more lines or marks are drawn once it is negative.
    strokes_left: f64,
    drawn: DrawnShapes,
}

impl<'a> ShapeDrawer<'a> {
    pub fn new(
        request: &'a RenderRequest,
        layer_index: usize,
        layer: &'a RenderLayer,
        default_colour: Colour,
        magnification: f64,
    ) -> Self {
        Self {
            view: &request.view,
            options: &request.options,
            layer,
            layer_index,
            default_colour,
            magnification,
            is_over_field: false,
            label_column: layer.attribute_column(layer.style.label_by.as_deref()),
            occupied: CollisionGrid::new(request.view.size),
            strokes_left: limits::STROKES,
            drawn: DrawnShapes::default(),
        }
    }

    /// Makes the labels give way to those of the layers beneath, as they do not otherwise.
    pub fn keep_clear_of(&mut self, occupied: &CollisionGrid) {
        self.occupied = occupied.clone();
    }

    pub fn finish(self) -> DrawnShapes {
        self.drawn
    }

    /// Whether drawing stopped at [`limits::STROKES`].
    pub fn is_over_budget(&self) -> bool {
        self.strokes_left < 0.0
    }

    /// Draws the contours of the layer's fields, and then the lines and marks among its leaves.
    pub fn draw_lines_and_marks<'scene>(
        &mut self,
        leaves: &[&'scene Node],
        contours: Vec<NodeLine<'scene>>,
    ) {
        let nodes: Vec<&Node> = leaves
            .iter()
            .copied()
            .filter(|node| self.shows_at_this_zoom(node))
            .collect();
        self.drawn.has_more_on_zoom |= nodes.len() < leaves.len();

        let mut lines = contours;
        for &node in &nodes {
            if let Content::Line(line) = &node.content {
                lines.push(NodeLine { node, line });
            }
        }
        let unlabelled = self.draw_lines(&lines);
        let text_anchors = self.draw_marks(&nodes);
        self.label_contours(unlabelled, &text_anchors);
        if self.is_over_field {
            self.add_halo();
        }
    }

    /// Sets what is drawn so far off from a field beneath it.
    fn add_halo(&mut self) {
        let colour = self.options.theme.colours().halo.faded(0.8);
        self.drawn.drawing.add_halo(colour);
    }

    /// Draws the rows of a table as dots, as far as they have room.
    pub fn draw_dots(&mut self, node: &Node, table: &Table, colouring: &DotColouring<'_>) {
        let view = self.view;
        let mut dots: Vec<TableDot> = table
            .rows
            .par_iter()
            .enumerate()
            .filter_map(|(index, row)| TableDot::in_view(index, row, node, colouring, view))
            .collect();
        // The selected dot is the first to be given room.
        let selected_row = self.layer.highlight.row;
        dots.sort_by_key(|dot| node.table_row(Some(dot.row)) != selected_row);

        for dot in dots {
            if dot.colour == Colour::TRANSPARENT {
                continue;
            }
            let bounds = dot_bounds(dot.centre);
            let has_room = self.occupied.try_occupy(bounds.inflate(-1.0, -1.0));
            if has_room || self.options.show_everything {
                self.drawn
                    .drawing
                    .fill(Circle::new(dot.centre, DOT_RADIUS), dot.colour);
                self.add_hit_area(node, Some(dot.row), HitShape::Rect(bounds));
            } else {
                self.drawn.has_more_on_zoom = true;
            }
        }
    }

    /// For a product with nothing to draw but its text.
    pub fn draw_text_pages(&mut self) {
        let colours = self.options.theme.colours();
        text_pages::draw(
            &self.layer.product,
            self.view,
            colours,
            &mut self.drawn.drawing,
        );
    }

    fn shows_at_this_zoom(&self, node: &Node) -> bool {
        self.options.show_everything
            || f64::from(node.zoom.from) <= self.magnification * THRESHOLD_TOLERANCE
    }

    /// Returns those of the lines that have a value to be written along them.
    fn draw_lines<'scene>(&mut self, lines: &[NodeLine<'scene>]) -> Vec<UnlabelledContour<'scene>> {
        let view = self.view;
        let traced = lines
            .chunks(LINES_PER_BATCH)
            .flat_map(|batch| trace_batch(batch, view));
        let mut unlabelled = Vec::new();
        for (&NodeLine { node, line }, pieces) in lines.iter().zip(traced) {
            let painter = LinePainter {
                theme: self.options.theme,
                colour: self.colour_for(line.pen.colour),
                width_factor: self.layer.style.line_width,
            };
            let mut drawing = Drawing::default();
            if let Some(fill) = line.fill {
                let rings = tracing::trace_area(view, &node.coordinate_system, &line.parts);
                painter.draw_fill(fill, &rings, view.rect(), &mut drawing);
            }
            painter.draw_line(line, &pieces, &mut drawing);
            if !self.add_within_budget(drawing) {
                break;
            }
            if let Some(text) = &line.label {
                unlabelled.push(UnlabelledContour {
                    painter,
                    text,
                    product_labels: &line.labelled_at,
                    pieces: pieces.clone(),
                });
            }
            if !pieces.is_empty() {
                self.add_hit_area(node, None, HitShape::Lines(pieces));
            }
        }
        unlabelled
    }

    /// Draws the marks in order of precedence, and leaves out those that have no room. Returns the
    /// anchors of the text that was drawn.
    fn draw_marks(&mut self, nodes: &[&Node]) -> HashSet<AnchorKey> {
        let view = self.view;
        let layer = self.layer;
        let precedence = Precedence::new(nodes, &layer.highlight);
        let mut marks = mark_placement::marks_in_view(nodes, view);
        marks.sort_by_cached_key(|placed| precedence.sort_key(placed.node, placed.mark));

        let mut thinning = Thinning::default();
        let mut text_anchors = HashSet::new();
        for placed in marks {
            let is_protected = precedence.is_protected(placed.node, placed.mark);
            let may_be_thinned = !is_protected && !self.options.show_everything;
            if may_be_thinned && thinning.rejects_early(&placed, &self.occupied) {
                self.drawn.has_more_on_zoom = true;
                continue;
            }
            let colour = self.colour_for(placed.mark.colour);
            let drawing = placed.draw(view, self.options, colour, self.magnification);
            let bounds = match drawing.bounds() {
                Some(bounds) if bounds.overlaps(view.rect()) => bounds,
                _ => continue,
            };
            if may_be_thinned && thinning.rejects(&placed, bounds, &self.occupied) {
                self.drawn.has_more_on_zoom = true;
                continue;
            }
            // What shares the anchor of a selected mark or a pressure centre is part of it.
            if is_protected && placed.mark.rank.is_some() {
                thinning.accept_anchor(&placed);
            }
            self.occupied.occupy(placed.occupied_area(bounds));
            // A symbol may be written over, but not its caption.
            for label in &drawing.labels {
                self.occupied.occupy(label.bounds());
            }
            if !self.add_within_budget(drawing) {
                break;
            }
            self.add_hit_area(placed.node, None, HitShape::Rect(bounds));
            self.add_to_key(placed.mark, colour);
            if placed.is_text() {
                text_anchors.insert(placed.anchor_key());
            }
        }
        text_anchors
    }

    /// The key is in alphabetical order, so that it holds still through a loop.
    fn add_to_key(&mut self, mark: &Mark, colour: ShapeColour) {
        let key = &mut self.drawn.symbol_key;
        if let Some(meaning) = mark.meaning
            && let Err(index) = key.binary_search_by(|listed| listed.meaning.as_str().cmp(meaning))
        {
            let drawing = marks::sample_for_key(mark, colour.base, self.options.theme);
            let meaning = meaning.to_owned();
            key.insert(index, KeyedSymbol { drawing, meaning });
        }
    }

    /// Labels each contour, unless one of the product's labels for it was drawn.
    fn label_contours(
        &mut self,
        contours: Vec<UnlabelledContour<'_>>,
        text_anchors: &HashSet<AnchorKey>,
    ) {
        for contour in contours {
            let has_label = contour
                .product_labels
                .iter()
                .any(|&anchor| text_anchors.contains(&Mark::anchor_key(anchor)));
            if !has_label {
                let drawing = &mut self.drawn.drawing;
                contour.painter.draw_labels(
                    contour.text,
                    &contour.pieces,
                    &mut self.occupied,
                    drawing,
                );
            }
        }
    }

    /// The user's choice comes first, then the product's, and then the default.
    fn colour_for(&self, product_colour: Option<Colour>) -> ShapeColour {
        let legible = product_colour.map(|colour| self.options.theme.legible(colour));
        let chosen = self.layer.style.line_colour.or(legible);
        ShapeColour {
            base: chosen.unwrap_or(self.default_colour),
            is_default: chosen.is_none(),
        }
    }

    /// Returns false, and adds nothing, once the layer has used up its budget of strokes.
    fn add_within_budget(&mut self, drawing: Drawing) -> bool {
        self.strokes_left -= drawing.cost_in_strokes(self.view.rect());
        let is_within_budget = self.strokes_left >= 0.0;
        if is_within_budget {
            self.drawn.drawing.append(drawing);
        }
        is_within_budget
    }

    fn add_hit_area(&mut self, node: &Node, row: Option<usize>, shape: HitShape) {
        self.drawn.hit_areas.push(HitArea {
            layer: self.layer_index,
            node: node.id,
            row,
            shape,
        });
    }
}

impl TableDot {
    /// None if the row has no position or value, or is out of view.
    fn in_view(
        index: usize,
        row: &Row,
        node: &Node,
        dots: &DotColouring<'_>,
        view: &View,
    ) -> Option<Self> {
        let local = node.coordinate_system.to_local(row.position?)?;
        let centre = view.screen_from_local(&node.coordinate_system, local)?;
        if !view.rect().contains(centre) {
            return None;
        }
        let value = row.cells.get(dots.column_index)?.number()?;
        Some(Self {
            row: index,
            centre,
            colour: dots.colouring.of_value(value),
        })
    }
}

/// The visible pieces of each line.
fn trace_batch(lines: &[NodeLine<'_>], view: &View) -> Vec<Vec<Vec<Point>>> {
    lines
        .par_iter()
        .map(|NodeLine { node, line }| trace_lines(view, &node.coordinate_system, &line.parts))
        .collect()
}

/// The room that a table's dot takes. It is also the least that any mark takes.
fn dot_bounds(centre: Point) -> Rect {
    Rect::from_center_size(centre, (8.0, 8.0))
}
