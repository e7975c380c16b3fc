//! Maps every pixel through a costly function, by working out a few and interpolating between them.

use kurbo::{Point, Vec2};
use rayon::prelude::*;

const BLOCK_PX: usize = 64;
/// A block this small that is still bent is worked out pixel by pixel.
const EXACT_PX: usize = 2;
/// A block this small with nothing at nine points is taken to be empty.
const EMPTY_PX: usize = 32;
/// How far a whole block may stray. Its quarters, which are what is used, stray a quarter as far.
const TOLERANCE_PX: f64 = 0.3;

/// Top left, top right, bottom left and bottom right.
type Corners = [Option<Point>; 4];

struct Band<'a, T, M, R> {
    cells: &'a mut [T],
    width: usize,
    top: usize,
    map: &'a M,
    run: &'a R,
}

/// Calls `run` for stretches of a row, with where `map` puts the first pixel's centre and the step to the next.
/// Pixels for which `map` has no answer are left alone.
pub fn fill<T: Send, M, R>(cells: &mut [T], width: usize, map: &M, is_straight: bool, run: &R)
where
    M: Fn(Point) -> Option<Point> + Sync,
    R: Fn(&mut [T], Point, Vec2) + Sync,
{
    cells
        .par_chunks_mut(width * BLOCK_PX)
        .enumerate()
        .for_each(|(index, cells)| {
            let mut band = Band {
                cells,
                width,
                top: index * BLOCK_PX,
                map,
                run,
            };
            let mut left_side = [0, BLOCK_PX].map(|y| band.sample(0, y));
            for x in (0..width).step_by(BLOCK_PX) {
                let right_side = [0, BLOCK_PX].map(|y| band.sample(x + BLOCK_PX, y));
                let corners = [left_side[0], right_side[0], left_side[1], right_side[1]];
                if is_straight {
                    band.interpolate(x, 0, BLOCK_PX, corners)
                } else {
                    band.refine(x, 0, BLOCK_PX, corners)
                }
                left_side = right_side;
            }
        });
}

impl<T, M: Fn(Point) -> Option<Point>, R: Fn(&mut [T], Point, Vec2)> Band<'_, T, M, R> {
    fn sample(&self, x: usize, y: usize) -> Option<Point> {
        (self.map)(Point::new(x as f64 + 0.5, (self.top + y) as f64 + 0.5))
    }

    fn stretch(&mut self, x: usize, y: usize, length: usize) -> Option<&mut [T]> {
        self.cells
            .chunks_mut(self.width)
            .nth(y)?
            .get_mut(x..(x + length).min(self.width))
    }

    fn refine(&mut self, x: usize, y: usize, side: usize, corners: Corners) {
        if x >= self.width || y * self.width >= self.cells.len() {
            return;
        }
        let (half, [top_left, top_right, bottom_left, bottom_right]) = (side / 2, corners);
        let [top, left, centre] = [(half, 0), (0, half), (half, half)]
            .map(|(across, down)| self.sample(x + across, y + down));
        if side <= EXACT_PX {
            for (across, down, point) in
                [(0, 0, top_left), (1, 0, top), (0, 1, left), (1, 1, centre)]
            {
                let run = self.run;
                if let Some((cell, point)) = self.stretch(x + across, y + down, 1).zip(point) {
                    run(cell, point, Vec2::ZERO);
                }
            }
            return;
        }
        let [right, bottom] =
            [(side, half), (half, side)].map(|(across, down)| self.sample(x + across, y + down));
        if side <= EMPTY_PX
            && corners
                .iter()
                .chain(&[top, left, centre, right, bottom])
                .all(Option::is_none)
        {
            return;
        }
        let lines = [
            [top_left, top, top_right],
            [bottom_left, bottom, bottom_right],
            [top_left, left, bottom_left],
            [top_right, right, bottom_right],
            [left, centre, right],
        ];
        let is_even = |[from, middle, to]: [Option<Point>; 3]| {
            Some(
                from?.midpoint(to?).distance(middle?)
                    <= TOLERANCE_PX * from?.distance(to?) / side as f64,
            )
        };
        let is_flat = lines.into_iter().all(|line| is_even(line) == Some(true));
        let quarters = [
            [top_left, top, left, centre],
            [top, top_right, centre, right],
            [left, centre, bottom_left, bottom],
            [centre, right, bottom, bottom_right],
        ];
        for (index, quarter) in quarters.into_iter().enumerate() {
            let (x, y) = (x + index % 2 * half, y + index / 2 * half);
            if is_flat {
                self.interpolate(x, y, half, quarter)
            } else {
                self.refine(x, y, half, quarter)
            }
        }
    }

    fn interpolate(&mut self, x: usize, y: usize, side: usize, corners: Corners) {
        let (
            [
                Some(top_left),
                Some(top_right),
                Some(bottom_left),
                Some(bottom_right),
            ],
            run,
        ) = (corners, self.run)
        else {
            return;
        };
        for down in 0..side {
            let share = down as f64 / side as f64;
            let (left, right) = (
                top_left.lerp(bottom_left, share),
                top_right.lerp(bottom_right, share),
            );
            let Some(cells) = self.stretch(x, y + down, side) else {
                break;
            };
            run(cells, left, (right - left) / side as f64);
        }
    }
}
