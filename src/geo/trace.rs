//! Carries lines and areas through any mapping, following its curves and cutting at its seams.
//!
//! Seams and horizons are found by halving, so this needs no knowledge of the projection.

use kurbo::{Point, Rect, Shape};

use super::clip;

const MIP_LEVELS: u32 = 18;
/// Halvings spent looking for a visible stretch between two invisible ends.
const BLIND_HALVINGS: u32 = 2;
const EVERYWHERE: Rect = Rect::new(-1e12, -1e12, 1e12, 1e12);

pub struct Tracer<F> {
    pub target_from_source: F,
    /// The most that a traced line may stray, in target units.
    pub tolerance: f64,
    /// Only what falls in here is kept.
    pub keep: Rect,
}

#[derive(Clone, Copy)]
struct Sample {
    source: Point,
    target: Option<Point>,
}

#[derive(Default)]
struct Traced {
    lines: Vec<Vec<Point>>,
    cut: bool,
}

impl<F: Fn(Point) -> Option<Point>> Tracer<F> {
    pub fn unbounded(target_from_source: F, tolerance: f64) -> Self {
        Self {
            target_from_source,
            tolerance,
            keep: EVERYWHERE,
        }
    }

    fn sample(&self, source: Point) -> Sample {
        Sample {
            source,
            target: (self.target_from_source)(source).filter(|point| point.is_finite()),
        }
    }

    /// The visible pieces of a line.
    pub fn line(&self, points: &[Point]) -> Vec<Vec<Point>> {
        self.walk(points.iter().copied(), self.keep).lines
    }

    fn walk(&self, points: impl Iterator<Item = Point>, keep: Rect) -> Traced {
        let mut traced = Traced::default();
        let mut previous = None;
        for sample in points.map(|point| self.sample(point)) {
            if let Some(previous) = previous.replace(sample) {
                self.segment(previous, sample, 0, keep, &mut traced);
            }
        }
        traced
    }

    fn segment(&self, from: Sample, to: Sample, halvings: u32, keep: Rect, traced: &mut Traced) {
        match (from.target, to.target) {
            // Too short to hide a visible bend or jump.
            (Some(start), Some(end))
                if start.distance_squared(end) < (24.0 * self.tolerance).powi(2)
                    && start != end =>
            {
                return clip::extend(&mut traced.lines, start, end, keep);
            }
            (None, None) if halvings >= BLIND_HALVINGS => return traced.cut = true,
            _ if halvings >= MIP_LEVELS => return traced.cut = true,
            _ => {}
        }
        // Off centre, so that an S-shaped curve cannot pass for straight.
        let middle = self.sample(from.source.lerp(to.source, 0.47));
        if let (Some(start), Some(between), Some(end)) = (from.target, middle.target, to.target) {
            let (chord, drift) = (end - start, between - start.lerp(end, 0.47));
            let along = drift.length() <= 0.2 * chord.length() + self.tolerance;
            if along && drift.cross(chord).abs() <= self.tolerance * chord.length() {
                return clip::extend(&mut traced.lines, start, end, keep);
            }
            if !Rect::from_points(start, end)
                .inflate(3.0 * drift.length(), 3.0 * drift.length())
                .overlaps(keep)
            {
                return;
            }
        }
        self.segment(from, middle, halvings + 1, keep, traced);
        self.segment(middle, to, halvings + 1, keep, traced);
    }

    fn whole_ring(&self, ring: &[Point]) -> Option<Vec<Point>> {
        let traced = self.walk(ring.iter().chain(ring.first()).copied(), EVERYWHERE);
        (!traced.cut).then(|| traced.lines.concat())
    }

    /// Covers `bounds` with the largest rectangles that map in one piece, each with its mapped outline.
    pub fn whole_pieces(&self, bounds: Rect, halvings: u32) -> Vec<(Rect, Vec<Point>)> {
        let Rect { x0, y0, x1, y1 } = bounds;
        let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from);
        let centre = self.sample(bounds.center()).target;
        if centre.is_none()
            && corners
                .iter()
                .all(|&corner| self.sample(corner).target.is_none())
        {
            return Vec::new();
        }
        // An outline round a singular point, such as an azimuthal map's antipode, turns inside out.
        if let Some(outline) = centre.and_then(|centre| {
            self.whole_ring(&corners)
                .filter(|outline| encloses(outline, centre, self.tolerance))
        }) {
            return vec![(bounds, outline)];
        }
        let Some(halvings) = halvings.checked_sub(1) else {
            return Vec::new();
        };
        corners
            .iter()
            .flat_map(|&corner| {
                self.whole_pieces(Rect::from_points(corner, bounds.center()), halvings)
            })
            .collect()
    }

    /// The mapped rings of an area, cut to `pieces` from [`Self::whole_pieces`].
    pub fn area(&self, rings: &[Vec<Point>], pieces: &[(Rect, Vec<Point>)]) -> Vec<Vec<Point>> {
        let mut mapped = Vec::new();
        for ring in rings {
            let Some(bounds) = clip::bounds_of(ring.iter().copied()) else {
                continue;
            };
            for (piece, _) in pieces.iter().filter(|(piece, _)| piece.overlaps(bounds)) {
                let outline = if piece.contains_rect(bounds) {
                    self.whole_ring(ring)
                } else {
                    self.whole_ring(&clip::ring(ring, *piece))
                };
                mapped.extend(outline.filter(|outline| outline.len() > 2));
            }
        }
        mapped
    }
}

fn encloses(outline: &[Point], point: Point, tolerance: f64) -> bool {
    let mut path = kurbo::BezPath::new();
    append(&mut path, outline.iter().copied(), true);
    path.contains(point) || path.bounding_box().size().max_side() < 24.0 * tolerance
}

/// Adds a polyline to a path.
pub fn append(path: &mut kurbo::BezPath, points: impl IntoIterator<Item = Point>, closed: bool) {
    let mut points = points.into_iter();
    let Some(first) = points.next() else { return };
    path.move_to(first);
    points.for_each(|point| path.line_to(point));
    if closed {
        path.close_path();
    }
}
