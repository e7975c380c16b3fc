//! Carries lines and areas through any mapping, such as a projection.
//!
//! A straight segment may become a curve. It may also pass out of sight over a horizon, or jump
//! across a seam such as the date line. So each segment is split in two, again and again, until
//! its parts are straight after mapping. A part that never becomes straight holds a seam or a
//! horizon, and the line is cut there. This needs no knowledge of the mapping.
//!
//! An area must stay closed, so it cannot simply be cut. It is first clipped to rectangles that
//! hold no seam or horizon, and each piece is traced by itself.

use kurbo::{BezPath, Point, Rect, Shape};

use super::clip;

/// A segment that is still not straight after this many splits is cut.
const MAX_SPLITS: u32 = 18;
/// The splits that are spent looking for a visible stretch between two invisible ends.
const MAX_SPLITS_WHILE_INVISIBLE: u32 = 2;
/// Segments are split off centre, so that an S-shaped curve cannot pass for straight.
const SPLIT_FRACTION: f64 = 0.47;
/// Anything shorter than this many tolerances is too small to hide a visible bend or jump.
const NEGLIGIBLE_TOLERANCES: f64 = 24.0;
/// The fraction of a segment's length by which its split point may be out of place. At a seam the
/// point lies near one end, even if it is in line with both.
const MAX_DRIFT_FRACTION: f64 = 0.2;
/// A curve is taken to stay within this many times the drift of its split point from its chord.
const DRIFTS_OF_MARGIN: f64 = 3.0;
const EVERYWHERE: Rect = Rect::new(-1e12, -1e12, 1e12, 1e12);

/// Maps lines and areas from source to target coordinates.
pub struct Tracer<F> {
    /// The mapping. It gives None for a point that is not visible.
    pub target_from_source: F,
    /// The most that a traced line may stray from the true curve, in target units.
    pub tolerance: f64,
    /// Lines are clipped to this rectangle of target coordinates.
    pub clip_rect: Rect,
}

/// A rectangle that holds no seam or horizon, and so maps in one piece.
pub struct WholePiece {
    pub source_rect: Rect,
    pub target_outline: Vec<Point>,
}

/// A point before and after mapping.
#[derive(Clone, Copy)]
struct PointSample {
    source: Point,
    target: Option<Point>,
}

/// The result of tracing one line, as it is built up.
struct Trace {
    /// The rectangle to which `lines` are clipped.
    bounds: Rect,
    lines: Vec<Vec<Point>>,
    /// Whether the line met a seam or passed out of sight.
    is_cut: bool,
}

impl Trace {
    fn add_segment(&mut self, start: Point, end: Point) {
        clip::extend(&mut self.lines, start, end, self.bounds);
    }
}

impl<F: Fn(Point) -> Option<Point>> Tracer<F> {
    /// A tracer that clips nothing.
    pub fn unbounded(target_from_source: F, tolerance: f64) -> Self {
        Self {
            target_from_source,
            tolerance,
            clip_rect: EVERYWHERE,
        }
    }

    /// The visible pieces of a line, in target coordinates.
    pub fn line(&self, points: &[Point]) -> Vec<Vec<Point>> {
        self.trace_line(points.iter().copied(), self.clip_rect)
            .lines
    }

    fn sample(&self, source: Point) -> PointSample {
        let target = (self.target_from_source)(source).filter(|point| point.is_finite());
        PointSample { source, target }
    }

    fn trace_line(&self, points: impl Iterator<Item = Point>, bounds: Rect) -> Trace {
        let mut trace = Trace {
            bounds,
            lines: Vec::new(),
            is_cut: false,
        };
        let mut previous = None;
        for point in points {
            let sample = self.sample(point);
            if let Some(previous) = previous {
                self.trace_segment(previous, sample, 0, &mut trace);
            }
            previous = Some(sample);
        }
        trace
    }

    /// Adds a segment to `trace`. `splits` counts those that have led to this segment.
    fn trace_segment(&self, from: PointSample, to: PointSample, splits: u32, trace: &mut Trace) {
        if let (Some(start), Some(end)) = (from.target, to.target)
            && start.distance_squared(end) < self.negligible_length().powi(2)
            && start != end
        {
            trace.add_segment(start, end);
            return;
        }
        let max_splits = if from.target.is_none() && to.target.is_none() {
            MAX_SPLITS_WHILE_INVISIBLE
        } else {
            MAX_SPLITS
        };
        if splits >= max_splits {
            trace.is_cut = true;
            return;
        }

        let middle = self.sample(from.source.lerp(to.source, SPLIT_FRACTION));
        if let (Some(start), Some(between), Some(end)) = (from.target, middle.target, to.target) {
            // The drift is how far the split point is from where a straight segment would have it.
            let chord = end - start;
            let drift = between - start.lerp(end, SPLIT_FRACTION);
            let is_continuous =
                drift.length() <= MAX_DRIFT_FRACTION * chord.length() + self.tolerance;
            if is_continuous && drift.cross(chord).abs() <= self.tolerance * chord.length() {
                trace.add_segment(start, end);
                return;
            }
            // A curve that will be clipped away need not be followed.
            let margin = DRIFTS_OF_MARGIN * drift.length();
            let curve_bounds = Rect::from_points(start, end).inflate(margin, margin);
            if !curve_bounds.overlaps(trace.bounds) {
                return;
            }
        }
        self.trace_segment(from, middle, splits + 1, trace);
        self.trace_segment(middle, to, splits + 1, trace);
    }

    fn negligible_length(&self) -> f64 {
        NEGLIGIBLE_TOLERANCES * self.tolerance
    }

    /// A ring in target coordinates, unclipped. None if it meets a seam or passes out of sight.
    fn uncut_ring(&self, ring: &[Point]) -> Option<Vec<Point>> {
        let closed = ring.iter().chain(ring.first()).copied();
        let trace = self.trace_line(closed, EVERYWHERE);
        if trace.is_cut {
            return None;
        }
        Some(trace.lines.concat())
    }

    /// Covers `bounds` with the largest rectangles that map in one piece.
    ///
    /// A rectangle that does not map in one piece is split into quarters, to a depth of
    /// `max_splits`. Whatever still does not is left out.
    pub fn whole_pieces(&self, bounds: Rect, max_splits: u32) -> Vec<WholePiece> {
        let Rect { x0, y0, x1, y1 } = bounds;
        let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from);
        let is_invisible = |corner: &Point| self.sample(*corner).target.is_none();

        if let Some(centre) = self.sample(bounds.center()).target {
            // An outline round a singular point, such as the antipode of an azimuthal map, turns
            // inside out. Then it does not enclose its own centre.
            if let Some(outline) = self.uncut_ring(&corners)
                && self.encloses(&outline, centre)
            {
                return vec![WholePiece {
                    source_rect: bounds,
                    target_outline: outline,
                }];
            }
        } else if corners.iter().all(is_invisible) {
            return Vec::new();
        }
        if max_splits == 0 {
            return Vec::new();
        }

        let mut pieces = Vec::new();
        for corner in corners {
            let quarter = Rect::from_points(corner, bounds.center());
            pieces.extend(self.whole_pieces(quarter, max_splits - 1));
        }
        pieces
    }

    /// Whether `point` is inside the outline, or the outline is too small for that to matter.
    fn encloses(&self, outline: &[Point], point: Point) -> bool {
        let mut path = BezPath::new();
        add_polygon(&mut path, outline.iter().copied());
        path.contains(point) || path.bounding_box().size().max_side() < self.negligible_length()
    }

    /// The rings of an area in target coordinates, cut to `pieces` from [`Self::whole_pieces`].
    pub fn area(&self, rings: &[Vec<Point>], pieces: &[WholePiece]) -> Vec<Vec<Point>> {
        let mut mapped = Vec::new();
        for ring in rings {
            let Some(bounds) = clip::bounds_of(ring.iter().copied()) else {
                continue;
            };
            for piece in pieces {
                if !piece.source_rect.overlaps(bounds) {
                    continue;
                }
                let outline = if piece.source_rect.contains_rect(bounds) {
                    self.uncut_ring(ring)
                } else {
                    self.uncut_ring(&clip::ring(ring, piece.source_rect))
                };
                if let Some(outline) = outline
                    && outline.len() > 2
                {
                    mapped.push(outline);
                }
            }
        }
        mapped
    }
}

/// Adds an open line to a path.
pub fn add_polyline(path: &mut BezPath, points: impl IntoIterator<Item = Point>) {
    let mut points = points.into_iter();
    let Some(first) = points.next() else { return };
    path.move_to(first);
    for point in points {
        path.line_to(point);
    }
}

/// Adds a closed ring to a path.
pub fn add_polygon(path: &mut BezPath, points: impl IntoIterator<Item = Point>) {
    let length_before = path.elements().len();
    add_polyline(path, points);
    if path.elements().len() > length_before {
        path.close_path();
    }
}
