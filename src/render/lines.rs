//! Draws lines that are already on the screen: contours with their labels, areas, and fronts with their pips.

use std::f64::consts::{FRAC_PI_2, PI};

use kurbo::{Affine, Arc, BezPath, Circle, Point, Rect, Shape, Vec2};

use super::crowd::CollisionGrid;
use super::drawing::{Drawing, Label, Paint, path_of};
use super::style::Theme;
use crate::geo::trace::append;
use crate::scene::{Colour, Dash, Fill, Front, FrontKind, FrontStage, Line};

const COLD: Colour = Colour::rgb(0x3D8BFF);
const WARM: Colour = Colour::rgb(0xFF4A42);
const OCCLUDED: Colour = Colour::rgb(0xC06BF0);
const DRY: Colour = Colour::rgb(0xE8963C);
const PIP_POINTS: f64 = 6.0;
const LABEL_SPACING_POINTS: f64 = 420.0;
const HATCH_SPACING_POINTS: f64 = 7.0;
/// A line that winds about for longer than this is not worth decorating to its end.
const MAX_STEPS: usize = 5000;

pub struct Inked {
    pub theme: Theme,
    pub colour: Colour,
    /// Neither the product nor the user chose the colour, so fronts take their usual ones.
    pub is_default_colour: bool,
    pub width_factor: f64,
}

/// The line in stretches of equal length.
fn stretches(line: &[Point], length: f64) -> Vec<Vec<Point>> {
    let (mut stretches, mut current, mut left) =
        (Vec::new(), Vec::from_iter(line.first().copied()), length);
    for &[mut from, to] in line.array_windows() {
        while from.distance(to) >= left && stretches.len() < MAX_STEPS {
            from = from.lerp(to, left / from.distance(to));
            current.push(from);
            stretches.push(std::mem::replace(&mut current, vec![from]));
            left = length;
        }
        left -= from.distance(to);
        current.push(to);
    }
    stretches.push(current);
    stretches
}

fn length_of(line: &[Point]) -> f64 {
    line.array_windows()
        .map(|[from, to]| from.distance(*to))
        .sum()
}

/// Takes x along the line and y to its left, at a distance along it.
fn frame_at(line: &[Point], distance: f64) -> Option<Affine> {
    let mut left = distance;
    let &[from, to] = line.array_windows().find(|[from, to]| {
        left -= from.distance(*to);
        left < 0.0
    })?;
    let along = (to - from).normalize();
    Some(Affine::new([
        along.x,
        along.y,
        along.y,
        -along.x,
        to.x + along.x * left,
        to.y + along.y * left,
    ]))
}

fn triangle(side: f64) -> BezPath {
    path_of(
        &[vec![
            Point::new(-PIP_POINTS, 0.0),
            Point::new(0.0, side * 1.4 * PIP_POINTS),
            Point::new(PIP_POINTS, 0.0),
        ]],
        true,
    )
}

fn half_disc(side: f64) -> BezPath {
    Arc::new(Point::ZERO, (PIP_POINTS, PIP_POINTS), 0.0, side * PI, 0.0).to_path(0.05)
}

impl Inked {
    /// `rings` is the area to fill, if the line has one.
    pub fn draw(
        &self,
        line: &Line,
        pieces: &[Vec<Point>],
        rings: &[Vec<Point>],
        screen: Rect,
        drawing: &mut Drawing,
    ) {
        match line.fill {
            Some(Fill::Solid) => drawing.paint(
                path_of(rings, true),
                Paint::FillWithHoles,
                self.colour.faded(0.35),
            ),
            Some(Fill::Hatched(pattern)) => drawing.stroke(
                hatching(rings, pattern, screen),
                0.8,
                self.colour.faded(0.7),
            ),
            None => {}
        }
        let width = (f64::from(line.pen.width) * self.width_factor).clamp(0.2, 40.0);
        for dot in pieces.iter().filter_map(|piece| {
            piece
                .first()
                .filter(|first| piece.iter().all(|point| point == *first))
        }) {
            drawing.fill(Circle::new(*dot, width.max(1.0) * 0.8), self.colour);
        }
        match line.front {
            Some(front) => pieces
                .iter()
                .for_each(|piece| self.front(front, piece, width, line.pen.dash, drawing)),
            None => drawing.paint(
                path_of(pieces, false),
                Paint::stroke(width, line.pen.dash),
                self.colour,
            ),
        }
    }

    fn front(&self, front: Front, line: &[Point], width: f64, dash: Dash, drawing: &mut Drawing) {
        let usual = |colour: Colour| {
            if self.is_default_colour {
                self.theme.legible(colour)
            } else {
                self.colour
            }
        };
        let warm_side = front
            .second_colour
            .map_or(usual(WARM), |colour| self.theme.legible(colour));
        // The pips that repeat along the line, each with the colour of its stretch.
        let pips = match front.kind {
            FrontKind::Cold => vec![(triangle(1.0), usual(COLD))],
            FrontKind::Warm => vec![(half_disc(1.0), usual(WARM))],
            FrontKind::Occluded => vec![
                (triangle(1.0), usual(OCCLUDED)),
                (half_disc(1.0), usual(OCCLUDED)),
            ],
            FrontKind::Stationary => {
                vec![(triangle(1.0), usual(COLD)), (half_disc(-1.0), warm_side)]
            }
            FrontKind::StationaryOccluded => vec![
                (triangle(1.0), usual(OCCLUDED)),
                (half_disc(-1.0), usual(OCCLUDED)),
            ],
            FrontKind::DryLine => vec![(half_disc(1.0), usual(DRY))],
            _ => return self.patterned(front.kind, line, width, dash, drawing),
        };
        let spacing = match front.kind {
            FrontKind::DryLine => 2.2 * PIP_POINTS,
            FrontKind::Cold | FrontKind::Warm => 38.0,
            _ => 28.0,
        };
        let is_open = front.stage == FrontStage::Aloft || front.kind == FrontKind::DryLine;
        for (index, (stretch, (pip, colour))) in stretches(line, spacing)
            .iter()
            .zip(pips.iter().cycle())
            .enumerate()
        {
            let is_broken = matches!(front.stage, FrontStage::Forming | FrontStage::Dissipating);
            let inked = if is_broken {
                stretches(stretch, 0.8 * spacing).swap_remove(0)
            } else {
                stretch.clone()
            };
            drawing.stroke(path_of(&[inked], false), width, *colour);
            // A dying front has a pip on every other dash.
            let has_pip = front.stage != FrontStage::Dissipating || index / pips.len() % 2 == 0;
            if let Some(frame) = frame_at(stretch, if is_broken { 0.4 } else { 0.5 } * spacing)
                .filter(|_| has_pip && length_of(stretch) > 0.75 * spacing)
            {
                if is_open {
                    drawing.stroke(frame * pip, 0.7 * width, *colour)
                } else {
                    drawing.fill(frame * pip, *colour)
                }
            }
        }
    }

    fn patterned(
        &self,
        kind: FrontKind,
        line: &[Point],
        width: f64,
        dash: Dash,
        drawing: &mut Drawing,
    ) {
        let (mut strokes, mut fills) = (BezPath::new(), BezPath::new());
        let frames = |spacing: f64| {
            stretches(line, spacing)
                .into_iter()
                .filter_map(move |stretch| frame_at(&stretch, spacing / 2.0))
        };
        match kind {
            FrontKind::Ridge => {
                let corners = frames(7.0)
                    .zip([4.5, -4.5].into_iter().cycle())
                    .map(|(frame, side)| frame * Point::new(0.0, side));
                append(&mut strokes, corners, false);
            }
            FrontKind::Scalloped => {
                for stretch in stretches(line, 13.0) {
                    let Some((&from, &to)) = stretch.first().zip(stretch.last()) else {
                        continue;
                    };
                    let out = Vec2::new(to.y - from.y, from.x - to.x) * 0.6;
                    strokes.move_to(from);
                    strokes.curve_to(from + out, to + out, to);
                }
            }
            FrontKind::Instability => {
                for stretch in stretches(line, 38.0) {
                    append(
                        &mut strokes,
                        stretches(&stretch, 20.0).swap_remove(0),
                        false,
                    );
                    let dots = [26.0, 32.0]
                        .into_iter()
                        .filter_map(|distance| frame_at(&stretch, distance));
                    dots.for_each(|frame| {
                        fills.extend(
                            Circle::new(frame * Point::ZERO, 0.9 * width).path_elements(0.05),
                        )
                    });
                }
            }
            FrontKind::Arrow(style) => {
                drawing.paint(
                    path_of(&[line.to_vec()], false),
                    Paint::stroke(width, dash),
                    self.colour,
                );
                // Even styles are filled, and each pair is larger than the last.
                let size = 7.0 + 2.5 * f64::from(style.saturating_sub(1) / 2);
                let head = frame_at(line, length_of(line) - 0.01).map(|frame| {
                    [(-size, 0.45 * size), (0.0, 0.0), (-size, -0.45 * size)]
                        .map(|point| frame * Point::from(point))
                });
                append(
                    if style % 2 == 0 {
                        &mut fills
                    } else {
                        &mut strokes
                    },
                    head.into_iter().flatten(),
                    style % 2 == 0,
                );
            }
            _ => {
                append(&mut strokes, line.iter().copied(), false);
                for (frame, side) in frames(11.0).zip([6.0, -6.0].into_iter().cycle()) {
                    append(
                        &mut strokes,
                        [frame * Point::ZERO, frame * Point::new(-5.0, side)],
                        false,
                    );
                }
            }
        }
        drawing.stroke(strokes, width, self.colour);
        drawing.fill(fills, self.colour);
    }

    /// Writes a contour's value along it, where there is room.
    pub fn label(
        &self,
        words: &str,
        pieces: &[Vec<Point>],
        crowd: &mut CollisionGrid,
        drawing: &mut Drawing,
    ) {
        let label = Label::new(words, 11.0, self.colour)
            .haloed(self.theme.colours().halo)
            .at(Point::ZERO, 0.5, 0.5);
        for stretch in pieces
            .iter()
            .flat_map(|piece| stretches(piece, LABEL_SPACING_POINTS))
        {
            let length = length_of(&stretch);
            let placed = |share: f64| {
                let frame = frame_at(&stretch, share * length)?;
                let [cos, sin, ..] = frame.as_coeffs();
                let rotation_rad = (sin.atan2(cos) + FRAC_PI_2).rem_euclid(PI) - FRAC_PI_2;
                Some(Label {
                    origin: frame * Point::ZERO
                        + (Affine::rotate(rotation_rad) * label.origin).to_vec2(),
                    rotation_rad,
                    ..label.clone()
                })
            };
            let tries = [0.5, 0.3, 0.7]
                .into_iter()
                .filter(|_| length > 3.0 * label.width() + 20.0);
            drawing.labels.extend(
                tries
                    .filter_map(placed)
                    .find(|label| crowd.claim(label.bounds().inflate(4.0, 4.0))),
            );
        }
    }
}

/// Parallel lines inside the rings. The pattern picks one of four directions.
fn hatching(rings: &[Vec<Point>], pattern: u8, screen: Rect) -> BezPath {
    let level_from_screen = Affine::rotate(f64::from(pattern % 4 + 1) * PI / 4.0);
    let reach = level_from_screen.transform_rect_bbox(screen);
    let mut crossings: Vec<(i64, f64)> = Vec::new();
    for ring in rings {
        for (from, to) in ring
            .iter()
            .zip(ring.iter().cycle().skip(1))
            .map(|(from, to)| (level_from_screen * *from, level_from_screen * *to))
        {
            let row = |y: f64| (y.clamp(reach.y0, reach.y1) / HATCH_SPACING_POINTS).ceil() as i64;
            let crossing = |row: i64| {
                (
                    row,
                    from.x
                        + (to.x - from.x) * (row as f64 * HATCH_SPACING_POINTS - from.y)
                            / (to.y - from.y),
                )
            };
            crossings.extend((row(from.y.min(to.y))..row(from.y.max(to.y))).map(crossing));
        }
    }
    crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut path = BezPath::new();
    for pair in crossings
        .chunk_by(|a, b| a.0 == b.0)
        .flat_map(|row| row.chunks_exact(2))
    {
        append(
            &mut path,
            pair.iter().map(|&(row, x)| {
                level_from_screen.inverse() * Point::new(x, row as f64 * HATCH_SPACING_POINTS)
            }),
            false,
        );
    }
    path
}
