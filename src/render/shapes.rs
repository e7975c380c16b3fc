//! Puts the lines and marks of one layer on the screen, under its zoom rules and with crowds thinned.

use std::collections::{HashMap, HashSet};

use kurbo::{Affine, Circle, Point, Rect, Vec2};
use rayon::prelude::*;

use super::crowd::CollisionGrid;
use super::drawing::{Drawing, Label};
use super::lines::Inked;
use super::marks::{self, Setting};
use super::precedence::Precedence;
use super::style::DisplayOptions;
use super::{HitArea, HitShape, RenderLayer, View};
use crate::geo::trace::Tracer;
use crate::geo::{LatLon, clip};
use crate::palette::Colouring;
use crate::scene::{
    Colour, Content, CoordinateSystem, Line, Mark, MarkKind, Node, Product, Row, Sizing, Table,
};

/// How far off the screen an anchor can be and still put ink on it.
const MARK_MARGIN_POINTS: f64 = 300.0;

pub struct Shapes<'a> {
    pub view: &'a View,
    pub look: &'a DisplayOptions,
    pub layer: &'a RenderLayer,
    pub layer_index: usize,
    /// For lines and marks that have no colour of their own.
    pub default_colour: Colour,
    /// Relative to the fitted product.
    pub magnification: f64,
    /// An image lies beneath, so lines need a dark edge.
    pub over_field: bool,
    pub drawing: Drawing,
    pub hit_areas: Vec<HitArea>,
    pub crowd: CollisionGrid,
    /// Something was left out that zooming in would show.
    pub has_more: bool,
    /// What is left of [`crate::limits::STROKES`]. Nothing more is drawn once it is below zero.
    pub strokes_left: f64,
}

/// The visible pieces of some lines of a frame.
pub fn trace(view: &View, frame: &CoordinateSystem, parts: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let tracer = view.tracer(20.0, |own| view.screen_from_local(frame, own));
    let (affine, mut pieces) = (view.affine_from(frame), Vec::new());
    for part in parts {
        match (part.as_slice(), affine) {
            (&[dot], _) => pieces.extend(
                view.screen_from_local(frame, dot)
                    .filter(|at| tracer.keep.contains(*at))
                    .map(|at| vec![at]),
            ),
            (_, Some(affine)) => part.array_windows().for_each(|&[from, to]| {
                clip::extend(&mut pieces, affine * from, affine * to, tracer.keep)
            }),
            (_, None) => pieces.extend(tracer.line(part)),
        }
    }
    pieces.retain(|piece| piece.iter().all(|point| point.is_finite()));
    pieces
}

fn trace_area(view: &View, frame: &CoordinateSystem, parts: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let tracer = Tracer::unbounded(|own| view.screen_from_local(frame, own), 0.25);
    let Some(bounds) = clip::bounds_of(parts.iter().flatten().copied()) else {
        return Vec::new();
    };
    let rings = tracer.area(parts, &tracer.whole_pieces(bounds, 6));
    rings
        .iter()
        .map(|ring| clip::ring(ring, view.rect().inflate(4.0, 4.0)))
        .collect()
}

impl Shapes<'_> {
    fn colour(&self, own: Option<Colour>) -> (Colour, bool) {
        let chosen = self
            .layer
            .style
            .line_colour
            .or(own.map(|colour| self.look.theme.legible(colour)));
        (chosen.unwrap_or(self.default_colour), chosen.is_none())
    }

    /// False, and nothing is added, once the layer has had its share of the work.
    fn add(&mut self, drawing: Drawing) -> bool {
        self.strokes_left -= drawing.strokes(self.view.rect());
        if self.strokes_left >= 0.0 {
            self.drawing.append(drawing);
        }
        self.strokes_left >= 0.0
    }

    fn hit(&mut self, node: &Node, row: Option<usize>, target: HitShape) {
        self.hit_areas.push(HitArea {
            layer: self.layer_index,
            node: node.id,
            row,
            shape: target,
        });
    }

    /// `contours` are lines worked out from a field's node.
    pub fn draw(&mut self, leaves: &[&Node], contours: &[(&Node, &Line)]) {
        let is_due = |node: &&Node| {
            self.look.show_everything || f64::from(node.zoom.from) <= self.magnification * 1.001
        };
        let due: Vec<&Node> = leaves.iter().copied().filter(is_due).collect();
        self.has_more |= due.len() < leaves.len();
        let own_lines = due.iter().filter_map(|&node| {
            if let Content::Line(line) = &node.content {
                Some((node, line))
            } else {
                None
            }
        });
        let lines: Vec<(&Node, &Line)> = contours.iter().copied().chain(own_lines).collect();
        let view = self.view;
        let trace_all = |lines: &[(&Node, &Line)]| -> Vec<_> {
            lines
                .par_iter()
                .map(|(node, line)| trace(view, &node.coordinate_system, &line.parts))
                .collect()
        };
        let traced = lines.chunks(256).flat_map(trace_all);

        let mut labelled = Vec::new();
        for (&(node, line), pieces) in lines.iter().zip(traced) {
            let (colour, is_default_colour) = self.colour(line.pen.colour);
            let inked = Inked {
                theme: self.look.theme,
                colour,
                is_default_colour,
                width_factor: self.layer.style.line_width,
            };
            let rings = line
                .fill
                .map(|_| trace_area(view, &node.coordinate_system, &line.parts))
                .unwrap_or_default();
            let mut drawing = Drawing::default();
            inked.draw(line, &pieces, &rings, view.rect(), &mut drawing);
            if !self.add(drawing) {
                break;
            }
            if let Some(words) = &line.label {
                labelled.push((inked, words, &line.labelled_at, pieces.clone()));
            }
            if !pieces.is_empty() {
                self.hit(node, None, HitShape::Lines(pieces));
            }
        }
        let drawn_text = self.marks(&due);
        for (inked, words, labelled_at, pieces) in labelled {
            if !labelled_at
                .iter()
                .any(|at| drawn_text.contains(&Mark::anchor_key(*at)))
            {
                inked.label(words, &pieces, &mut self.crowd, &mut self.drawing);
            }
        }
        if self.over_field {
            self.drawing
                .outline(self.look.theme.colours().halo.faded(0.6));
        }
    }

    /// Gives the anchors of the text that was drawn.
    fn marks(&mut self, due: &[&Node]) -> HashSet<[u64; 2]> {
        let view = self.view;
        let near = self
            .view
            .rect()
            .inflate(MARK_MARGIN_POINTS, MARK_MARGIN_POINTS);
        let place = |node| {
            let &Node {
                content: Content::Mark(ref mark),
                coordinate_system: ref frame,
                ..
            } = node
            else {
                return None;
            };
            let at = view.screen_from_local(frame, mark.at)?;
            (if mark.rank.is_some() {
                view.rect().contains(at)
            } else {
                near.contains(at) || node.zoom.sizing == Sizing::WithPage
            })
            .then_some((node, mark, at))
        };
        let mut placed: Vec<(&Node, &Mark, Point)> =
            due.par_iter().copied().filter_map(place).collect();
        let precedence = Precedence::new(due, &self.layer.highlight);
        placed.sort_by_cached_key(|&(node, mark, _)| precedence.of(node, mark));
        // A station's barb and its numbers come and go together.
        let mut anchors: HashMap<[u64; 2], bool> = HashMap::new();
        let mut drawn_text = HashSet::new();
        for (node, mark, at) in placed {
            let is_kept = precedence.keeps(node, mark);
            let thins = !is_kept && !self.look.show_everything;
            let is_label = matches!(mark.kind, MarkKind::Text(_));
            let anchor = Mark::anchor_key(mark.at);
            let decided = anchors.get(&anchor).copied().filter(|_| thins);
            if thins
                && (decided == Some(false)
                    || (decided.is_none() && !is_label && !self.crowd.is_free(marks::dot(at))))
            {
                self.has_more = true;
                anchors.insert(anchor, false);
                continue;
            }
            let drawing = self.mark(node, mark, at);
            let Some(bounds) = drawing
                .bounds()
                .filter(|bounds| bounds.overlaps(view.rect()))
            else {
                continue;
            };
            // A label may stand close beside the symbol that it names.
            let room = if is_label {
                bounds.inflate(-1.0, -1.0)
            } else {
                bounds.inflate(3.0, 3.0)
            };
            if thins
                && !*anchors
                    .entry(anchor)
                    .or_insert_with(|| self.crowd.is_free(room))
            {
                self.has_more = true;
                continue;
            }
            // What shares the anchor of a selected mark or a centre is part of it.
            if is_kept && mark.rank.is_some() {
                anchors.insert(anchor, true);
            }
            self.crowd.take(if mark.rank.is_some() || is_label {
                bounds
            } else {
                marks::dot(at)
            });
            if !self.add(drawing) {
                break;
            }
            self.hit(node, None, HitShape::Rect(bounds));
            drawn_text.extend(is_label.then_some(anchor));
        }
        drawn_text
    }

    fn mark(&self, node: &Node, mark: &Mark, at: Point) -> Drawing {
        let step_to = |screen: Option<Point>| {
            screen
                .map(|ahead| ahead - at)
                .filter(|step| step.length() > 0.0)
        };
        let own_step = || {
            step_to(
                self.view
                    .screen_from_local(&node.coordinate_system, mark.at + (0.0, 0.01)),
            )
            .map(|step| step * 100.0)
        };
        let position = mark
            .barb()
            .and_then(|_| node.coordinate_system.to_earth(mark.at));
        let up = match position.filter(|_| {
            mark.barb().is_some_and(|barb| barb.true_north) && self.view.projection.is_some()
        }) {
            Some(LatLon { lat, lon }) => {
                step_to(self.view.to_screen(LatLon::new(lat + 0.001, lon)))
            }
            None if matches!(mark.kind, MarkKind::Text(_) | MarkKind::Symbol { .. })
                && node.zoom.sizing != Sizing::WithPage =>
            {
                None
            }
            None => own_step(),
        };
        let up = up.unwrap_or(Vec2::new(0.0, -1.0));
        let (colour, is_default_colour) = self.colour(mark.colour);
        let southern = position.is_some_and(|position| position.lat < 0.0);
        let setting = Setting {
            theme: self.look.theme,
            colour,
            is_default_colour,
            turn_rad: up.x.atan2(-up.y),
            southern,
            points_per_local_unit: up.length(),
        };
        let zoom = match node.zoom.sizing {
            _ if matches!(mark.kind, MarkKind::Circle { .. }) => 1.0,
            Sizing::Fixed => 1.0,
            Sizing::Grows => (self.magnification * self.view.size.min_side() / 900.0)
                .powf(0.3)
                .clamp(0.8, 1.6),
            Sizing::WithPage => up.length(),
        };
        setting.draw(mark).transformed(
            Affine::translate(at.to_vec2())
                * Affine::scale((zoom * f64::from(mark.size)).clamp(0.05, 40.0)),
        )
    }

    /// The rows of a table as dots, coloured by one column.
    pub fn points(&mut self, node: &Node, table: &Table, column: usize, colouring: &Colouring) {
        let view = self.view;
        let place = |(index, row): (usize, &Row)| {
            let at = view
                .screen_from_local(
                    &node.coordinate_system,
                    node.coordinate_system.to_local(row.position?)?,
                )
                .filter(|at| view.rect().contains(*at))?;
            Some((
                index,
                at,
                colouring.of_value(row.cells.get(column)?.number()?),
            ))
        };
        let mut dots: Vec<_> = table
            .rows
            .par_iter()
            .enumerate()
            .filter_map(place)
            .collect();
        // The selected dot claims its room first.
        dots.sort_by_key(|&(row, ..)| !self.layer.highlight.selects_dot(node, row));
        for (row, at, colour) in dots {
            if colour != Colour::CLEAR
                && (self.crowd.claim(marks::dot(at).inflate(-1.0, -1.0))
                    || self.look.show_everything)
            {
                self.drawing.fill(Circle::new(at, 3.8), colour);
                self.hit(node, Some(row), HitShape::Rect(marks::dot(at)));
            } else {
                self.has_more |= colour != Colour::CLEAR;
            }
        }
    }

    /// For a product with nothing to draw but its text.
    pub fn pages(&mut self) {
        let size = marks::TEXT_POINTS / self.view.plane_per_point;
        for (line, (is_title, words)) in (1..).zip(page_lines(&self.layer.product)) {
            let origin =
                self.view.screen_from_plane() * Point::new(0.0, -PAGE_LINE_UNITS * f64::from(line));
            if (0.0..self.view.size.height + size).contains(&origin.y) && size > 1.0 {
                let colour = if is_title {
                    self.look.theme.colours().accent
                } else {
                    self.look.theme.colours().text
                };
                self.drawing.labels.push(Label {
                    origin,
                    ..Label::new(words.chars().take(400).collect::<String>(), size, colour).mono()
                });
            }
        }
    }
}

const PAGE_LINE_UNITS: f64 = 14.0;

/// Each line of a product's text, and whether it is a title. With no text, its facts stand in.
fn page_lines(product: &Product) -> impl Iterator<Item = (bool, String)> {
    let pages = product.pages.iter().flat_map(|page| {
        [(true, page.title.clone())].into_iter().chain(
            page.text
                .lines()
                .chain([""])
                .map(|line| (false, line.to_owned())),
        )
    });
    pages.chain(
        product
            .facts()
            .filter(|_| product.pages.is_empty())
            .map(|(name, value)| (false, format!("{name}: {value}"))),
    )
}

/// The first screenful of a product's text, with room above it for the title.
pub fn page_bounds(product: &Product) -> Rect {
    let columns = page_lines(product)
        .take(48)
        .map(|(_, line)| line.chars().count())
        .max()
        .unwrap_or(0)
        .clamp(80, 140);
    Rect::new(
        0.0,
        -PAGE_LINE_UNITS * 48.0,
        marks::CELL.x * columns as f64,
        3.0 * PAGE_LINE_UNITS,
    )
}
