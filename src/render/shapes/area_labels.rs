//! Finds a place for a label inside an area that is on the screen.
//!
//! The middle will not do. The areas of an outlook lie inside one another, and the label of the
//! lowest risk would then stand on the highest. So a label keeps off any smaller area.

use std::ops::Range;

use kurbo::{Point, Rect, Size};

use crate::geo::{clip, ring};

/// The heights that are tried, as shares of the area's own, from the best.
const HEIGHT_SHARES: [f64; 11] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.12, 0.88, 0.06, 0.94];
/// More room than this many widths of the label makes a place no better.
const AMPLE_WIDTHS: f64 = 2.0;

/// An area's rings in screen points, cut to the pane.
pub struct ScreenArea {
    pub rings: Vec<Vec<Point>>,
    pub bounds: Rect,
}

impl ScreenArea {
    /// None if nothing of it is in the pane.
    pub fn new(rings: Vec<Vec<Point>>) -> Option<Self> {
        let bounds = clip::bounds_of(rings.iter().flatten().copied())?;
        Some(Self { rings, bounds })
    }

    /// The stretches of a level line that are inside the area, from the left.
    fn spans_at(&self, y: f64) -> Vec<Range<f64>> {
        let mut crossings: Vec<f64> = self
            .rings
            .iter()
            .flat_map(|ring| ring::crossings_at(ring, y))
            .collect();
        crossings.sort_by(f64::total_cmp);
        let (pairs, _) = crossings.as_chunks();
        pairs.iter().map(|&[start, end]| start..end).collect()
    }

    /// The centres at which a label of this size lies wholly inside the area and outside all of
    /// `covering`, from the best.
    pub fn places_for(&self, size: Size, covering: &[&Self]) -> Vec<Point> {
        let mut places: Vec<(f64, Point)> = Vec::new();
        for share in HEIGHT_SHARES {
            let y = self.bounds.y0 + share * self.bounds.height();
            for span in self.free_spans(y, size.height, covering) {
                let widths = (span.end - span.start) / size.width;
                if widths >= 1.0 {
                    let centre = Point::new(span.start.midpoint(span.end), y);
                    places.push((widths.min(AMPLE_WIDTHS), centre));
                }
            }
        }
        // The sort is stable, so of places with ample room the one nearest the middle is first.
        places.sort_by(|(first, _), (second, _)| second.total_cmp(first));
        places.into_iter().map(|(_, centre)| centre).collect()
    }

    /// The stretches that are free at the top, the middle and the foot of a band.
    fn free_spans(&self, y: f64, height: f64, covering: &[&Self]) -> Vec<Range<f64>> {
        let mut taken = Vec::new();
        for line_y in [y - height / 2.0, y, y + height / 2.0] {
            taken.extend(self.gaps_between(&self.spans_at(line_y)));
            for other in covering {
                if (other.bounds.y0..other.bounds.y1).contains(&line_y) {
                    taken.extend(other.spans_at(line_y));
                }
            }
        }
        taken.sort_by(|a, b| a.start.total_cmp(&b.start));
        self.gaps_between(&taken)
    }

    /// What some spans leave of the area's width. They are in order of their starts.
    fn gaps_between(&self, spans: &[Range<f64>]) -> Vec<Range<f64>> {
        let mut gaps = Vec::new();
        let mut left = self.bounds.x0;
        for span in spans {
            gaps.push(left..span.start.min(self.bounds.x1));
            left = left.max(span.end);
        }
        gaps.push(left..self.bounds.x1);
        gaps.retain(|gap| !gap.is_empty());
        gaps
    }
}
