//! Maps every pixel through a costly function, by working out a few and interpolating the rest.
//!
//! The image is cut into square blocks. The mapping is sampled at nine points of a block: its
//! corners, the middles of its sides and its centre. If they are evenly spaced, each quarter of
//! the block is interpolated from its corners. If not, each quarter is examined in the same way.

use kurbo::{Point, Vec2};
use rayon::prelude::*;

/// The side of the blocks that the image is first cut into.
const BLOCK_PX: usize = 64;
/// A block this small is worked out pixel by pixel.
const EXACT_PX: usize = 2;
/// A block this small is taken to be empty if the mapping has no answer at any of its nine points.
const EMPTY_PX: usize = 32;
/// How far a whole block may stray. Its quarters, which are what is used, stray a quarter as far.
const TOLERANCE_PX: f64 = 0.3;

/// What is known about a mapping in advance.
#[derive(Clone, Copy)]
pub enum Curvature {
    /// Interpolation is exact, so blocks need not be examined.
    Affine,
    Curved,
}

/// Calls `visit` for runs of pixels within a row. It is given the run, where `mapping` puts the
/// centre of the run's first pixel, and the step from one pixel to the next. Pixels for which
/// `mapping` has no answer are not visited. Every pixel is first set to `blank`.
pub fn visit_runs<T: Copy + Send + Sync, M, V>(
    buffer: &mut [T],
    blank: T,
    width: usize,
    mapping: &M,
    curvature: Curvature,
    visit: &V,
) where
    M: Fn(Point) -> Option<Point> + Sync,
    V: Fn(&mut [T], Point, Vec2) + Sync,
{
    let strips = buffer.par_chunks_mut(width * BLOCK_PX).enumerate();
    strips.for_each(|(index, pixels)| {
        pixels.fill(blank);
        let mut strip = BlockStrip {
            pixels,
            width,
            top: index * BLOCK_PX,
            mapping,
            visit,
        };
        strip.visit_blocks(curvature);
    });
}

/// A square of pixels within a strip, and where the mapping puts its corners.
#[derive(Clone, Copy)]
struct LatticeBlock {
    x: usize,
    y: usize,
    side: usize,
    /// Top left, top right, bottom left and bottom right.
    corners: [Option<Point>; 4],
}

/// One row of blocks, which is the work of one task.
struct BlockStrip<'a, T, M, V> {
    pixels: &'a mut [T],
    width: usize,
    /// The row of the image at which the strip starts.
    top: usize,
    mapping: &'a M,
    visit: &'a V,
}

impl<T, M, V> BlockStrip<'_, T, M, V>
where
    M: Fn(Point) -> Option<Point>,
    V: Fn(&mut [T], Point, Vec2),
{
    fn visit_blocks(&mut self, curvature: Curvature) {
        let mut top_left = self.sample(0, 0);
        let mut bottom_left = self.sample(0, BLOCK_PX);
        for x in (0..self.width).step_by(BLOCK_PX) {
            let top_right = self.sample(x + BLOCK_PX, 0);
            let bottom_right = self.sample(x + BLOCK_PX, BLOCK_PX);
            let block = LatticeBlock {
                x,
                y: 0,
                side: BLOCK_PX,
                corners: [top_left, top_right, bottom_left, bottom_right],
            };
            match curvature {
                Curvature::Affine => self.interpolate(&block),
                Curvature::Curved => self.refine(&block),
            }
            top_left = top_right;
            bottom_left = bottom_right;
        }
    }

    /// Where the mapping puts the centre of a pixel.
    fn sample(&self, x: usize, y: usize) -> Option<Point> {
        (self.mapping)(Point::new(x as f64 + 0.5, (self.top + y) as f64 + 0.5))
    }

    /// Visits as much of a run as lies within the strip.
    fn visit_run(&mut self, x: usize, y: usize, length: usize, start: Point, step: Vec2) {
        let end = (x + length).min(self.width);
        let row_start = y * self.width;
        if let Some(run) = self.pixels.get_mut(row_start + x..row_start + end) {
            (self.visit)(run, start, step);
        }
    }

    fn visit_pixel(&mut self, x: usize, y: usize, mapped: Option<Point>) {
        if let Some(mapped) = mapped {
            self.visit_run(x, y, 1, mapped, Vec2::ZERO);
        }
    }

    fn refine(&mut self, block: &LatticeBlock) {
        let LatticeBlock {
            x,
            y,
            side,
            corners,
        } = *block;
        if x >= self.width || y * self.width >= self.pixels.len() {
            return;
        }
        let [top_left, top_right, bottom_left, bottom_right] = corners;
        let half = side / 2;
        let top = self.sample(x + half, y);
        let left = self.sample(x, y + half);
        let centre = self.sample(x + half, y + half);
        if side <= EXACT_PX {
            self.visit_pixel(x, y, top_left);
            self.visit_pixel(x + 1, y, top);
            self.visit_pixel(x, y + 1, left);
            self.visit_pixel(x + 1, y + 1, centre);
            return;
        }
        let right = self.sample(x + side, y + half);
        let bottom = self.sample(x + half, y + side);
        let middles = [top, left, centre, right, bottom];
        if side <= EMPTY_PX && corners.iter().chain(&middles).all(Option::is_none) {
            return;
        }

        let is_flat = is_evenly_spaced([top_left, top, top_right], side)
            && is_evenly_spaced([bottom_left, bottom, bottom_right], side)
            && is_evenly_spaced([top_left, left, bottom_left], side)
            && is_evenly_spaced([top_right, right, bottom_right], side)
            && is_evenly_spaced([left, centre, right], side);
        let quarter_at = |x, y, corners| LatticeBlock {
            x,
            y,
            side: half,
            corners,
        };
        let quarters = [
            quarter_at(x, y, [top_left, top, left, centre]),
            quarter_at(x + half, y, [top, top_right, centre, right]),
            quarter_at(x, y + half, [left, centre, bottom_left, bottom]),
            quarter_at(x + half, y + half, [centre, right, bottom, bottom_right]),
        ];
        for quarter in &quarters {
            if is_flat {
                self.interpolate(quarter);
            } else {
                self.refine(quarter);
            }
        }
    }

    /// Visits each row of a block, unless the mapping has no answer at one of its corners.
    fn interpolate(&mut self, block: &LatticeBlock) {
        let LatticeBlock {
            x,
            y,
            side,
            corners,
        } = *block;
        let [
            Some(top_left),
            Some(top_right),
            Some(bottom_left),
            Some(bottom_right),
        ] = corners
        else {
            return;
        };
        for row in 0..side {
            let share = row as f64 / side as f64;
            let left = top_left.lerp(bottom_left, share);
            let right = top_right.lerp(bottom_right, share);
            self.visit_run(x, y + row, side, left, (right - left) / side as f64);
        }
    }
}

/// Whether the middle sample of a line of pixels lies midway between the other two.
#[inline]
fn is_evenly_spaced(samples: [Option<Point>; 3], length_px: usize) -> bool {
    let [Some(from), Some(middle), Some(to)] = samples else {
        return false;
    };
    let share = TOLERANCE_PX / length_px as f64;
    from.midpoint(to).distance_squared(middle) <= share * share * from.distance_squared(to)
}
