//! From positions in [cell space](super::lookup) to cells, a vector of pixels at a time.
//!
//! A cell is packed into one number, with its row in the upper half and its column in the lower.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, i32x8, mask32x8, u32x8};
use kurbo::{Point, Vec2};

use crate::render::simd::{self, VECTOR_PX};
use crate::scene::Sweep;

/// The packed cell of a pixel outside the field. Its row is past the end of any field.
pub const OUTSIDE: u32 = u32::MAX;
/// How many rows a packed cell can name.
pub const ROW_COUNT: usize = 1 << 16;

/// The row of a packed cell. For a sweep, it is one of the [`Sweep::AZIMUTH_STEPS`].
#[inline(always)]
pub fn row_of(cell: u32) -> usize {
    (cell >> 16) as usize
}

/// The column of a packed cell, at the lookup's mip level.
#[inline(always)]
pub fn column_of(cell: u32) -> usize {
    (cell & 0xFFFF) as usize
}

/// How the cells of one kind of field lie in cell space.
pub trait CellFinder {
    /// The packed cells at some positions.
    fn cells_at<S: Simd>(&self, x: f32x8<S>, y: f32x8<S>) -> u32x8<S>;

    /// Finds the cells of a run of pixels that begins at `start`.
    #[inline]
    fn fill_run(&self, run: &mut [u32], start: Point, step: Vec2) {
        dispatch!(simd::level(), simd => {
            let (whole_vectors, rest) = run.as_chunks_mut();
            let mut indices = f32x8::simd_from(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
            for cells in whole_vectors {
                *cells = self.cells_along(start, step, indices);
                indices += VECTOR_PX as f32;
            }
            if !rest.is_empty() {
                rest.copy_from_slice(&self.cells_along(start, step, indices)[..rest.len()]);
            }
        });
    }

    /// The packed cells that lie so many steps from `start`.
    #[inline(always)]
    fn cells_along<S: Simd>(&self, start: Point, step: Vec2, steps: f32x8<S>) -> [u32; VECTOR_PX] {
        let x = steps * step.x as f32 + start.x as f32;
        let y = steps * step.y as f32 + start.y as f32;
        *self.cells_at(x, y)
    }
}

/// The cells of an image or a grid.
pub struct GridCells {
    pub rows: f32,
    pub columns: f32,
    pub mip_level: u32,
}

impl CellFinder for GridCells {
    #[inline(always)]
    fn cells_at<S: Simd>(&self, x: f32x8<S>, y: f32x8<S>) -> u32x8<S> {
        let is_inside = is_within(x, self.columns) & is_within(y, self.rows);
        pack(floor(y), floor(x) >> self.mip_level, is_inside)
    }
}

/// The cells of a radar's sweep.
pub struct SweepCells {
    /// The range at which the first bin starts, in gates.
    pub first_gate: f32,
    pub bins: f32,
}

impl SweepCells {
    /// A quick test, which rules out most runs of pixels that lie beyond the last bin.
    pub fn may_reach(&self, start: Point, step: Vec2, length_px: usize) -> bool {
        let max_length_gates = (step.x.abs() + step.y.abs()) * length_px as f64;
        let reach_gates = f64::from(self.first_gate + self.bins) + max_length_gates;
        start.to_vec2().length_squared() <= reach_gates * reach_gates
    }
}

impl CellFinder for SweepCells {
    #[inline(always)]
    fn cells_at<S: Simd>(&self, east: f32x8<S>, north: f32x8<S>) -> u32x8<S> {
        let bin = (east * east + north * north).sqrt() - self.first_gate;
        let row = floor(azimuth_steps(east, north));
        pack(row, floor(bin), is_within(bin, self.bins))
    }
}

#[inline(always)]
fn is_within<S: Simd>(numbers: f32x8<S>, end: f32) -> mask32x8<S> {
    numbers.simd_ge(0.0) & numbers.simd_lt(end)
}

#[inline(always)]
fn pack<S: Simd>(rows: u32x8<S>, columns: u32x8<S>, is_inside: mask32x8<S>) -> u32x8<S> {
    is_inside.select((rows << 16) | columns, u32x8::splat(rows.simd, OUTSIDE))
}

/// For numbers from 0 up to 65,536.
#[inline(always)]
fn floor<S: Simd>(numbers: f32x8<S>) -> u32x8<S> {
    (numbers.to_int::<i32x8<S>>() & 0xFFFF).bitcast()
}

/// Hundredths of a degree clockwise from north, to within a tenth of a hundredth.
#[inline(always)]
fn azimuth_steps<S: Simd>(east: f32x8<S>, north: f32x8<S>) -> f32x8<S> {
    const TURN: f32 = Sweep::AZIMUTH_STEPS as f32;
    /// Keeps the result below a full turn.
    const NEARLY_A_TURN: f32 = TURN - 0.004;

    // The angle is found within one octant, and then mirrored into place.
    let is_nearer_meridian = east.abs().simd_lt(north.abs());
    let smaller = east.abs().min(north.abs());
    let larger = east.abs().max(north.abs());
    let angle = arctangent(smaller / (larger + 1e-20)) * (TURN / std::f32::consts::TAU);
    let angle = is_nearer_meridian.select(angle, TURN / 4.0 - angle);
    let angle = north.simd_lt(0.0).select(TURN / 2.0 - angle, angle);
    east.simd_lt(0.0).select(NEARLY_A_TURN - angle, angle)
}

/// In radians, for `x` from 0 to 1 (Abramowitz and Stegun 4.4.47).
#[inline(always)]
fn arctangent<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    let x2 = x * x;
    x * (0.999_866 + x2 * (-0.330_299_5 + x2 * (0.180_141 + x2 * (-0.085_133 + x2 * 0.020_835_1))))
}

#[cfg(test)]
mod tests {
    use fearless_simd::Level;

    use super::*;

    /// The row and column at a position, which must be the same on the plainest processor.
    fn cell_at(finder: &impl CellFinder, x: f32, y: f32) -> Option<[usize; 2]> {
        let [plain, best] = [Level::baseline(), simd::level()].map(|level| {
            dispatch!(level, simd => finder.cells_at(f32x8::splat(simd, x), f32x8::splat(simd, y))[0])
        });
        assert_eq!(plain, best, "at {x}, {y}");
        (best != OUTSIDE).then(|| [row_of(best), column_of(best)])
    }

    #[test]
    fn a_grid_gives_its_columns_at_the_mip_level() {
        let grid = GridCells {
            rows: 50.0,
            columns: 100.0,
            mip_level: 2,
        };
        assert_eq!(cell_at(&grid, 0.0, 0.0), Some([0, 0]));
        assert_eq!(cell_at(&grid, 99.9, 49.9), Some([49, 24]));
        for (x, y) in [
            (-0.1, 5.0),
            (100.0, 5.0),
            (5.0, 50.0),
            (1e30, 5.0),
            (f32::NAN, 5.0),
        ] {
            assert_eq!(cell_at(&grid, x, y), None, "at {x}, {y}");
        }
    }

    #[test]
    fn a_sweep_gives_hundredths_of_a_degree_and_bins() {
        let sweep = SweepCells {
            first_gate: 2.0,
            bins: 400.0,
        };
        for step in (0..36_000).step_by(37).chain([35_999]) {
            let azimuth_deg = (step as f32 + 0.5) / 100.0;
            let (sin, cos) = azimuth_deg.to_radians().sin_cos();
            assert_eq!(cell_at(&sweep, 302.5 * sin, 302.5 * cos), Some([step, 300]));
            assert_eq!(cell_at(&sweep, 1.9 * sin, 1.9 * cos), None);
            assert_eq!(cell_at(&sweep, 402.1 * sin, 402.1 * cos), None);
        }
    }
}
