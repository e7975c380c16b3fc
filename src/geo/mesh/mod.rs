//! Locates an image by a table, for satellite images that have no projection formula.
//!
//! The table says where each crossing of a graticule (a grid of parallels and meridians) falls in
//! the image. Four neighbouring crossings are the corners of a cell, and positions within a cell
//! are interpolated bilinearly. Grid coordinates count cells east (x) and south (y) from the
//! north-west crossing.

mod extrapolate;

use kurbo::{Affine, Point, Vec2};

use super::LatLon;

/// A point may lie this many cells outside the mesh, through rounding, and still be located.
const EDGE_TOLERANCE_CELLS: f64 = 1e-6;
/// Added to a longitude, so that one on the western edge is not rounded to a full turn east of it.
const WEST_EDGE_TOLERANCE_DEG: f64 = 1e-9;
/// Newton's method has converged once its correction is shorter than this.
const CONVERGED_CELLS: f64 = 1e-7;
const MAX_NEWTON_ITERATIONS: usize = 64;
/// A wild estimate is limited to this grid coordinate, so that its index cannot overflow.
const MAX_GRID_COORDINATE: f64 = 65_536.0;

/// The image positions of the crossings of a graticule.
#[derive(Debug, PartialEq)]
pub struct Mesh {
    /// The position of the first crossing.
    pub north_west: LatLon,
    /// The spacing of both the parallels and the meridians.
    pub step_deg: f64,
    /// The number of crossings in a row.
    pub columns: usize,
    /// Local coordinates, row by row from the north-west. None for a crossing outside the image.
    pub crossings: Vec<Option<Point>>,
}

/// A cell of the graticule whose four corners are all known, in local coordinates.
#[derive(Clone, Copy)]
struct GraticuleCell {
    column: usize,
    row: usize,
    north_west: Point,
    north_east: Point,
    south_west: Point,
    south_east: Point,
}

impl GraticuleCell {
    /// The grid coordinates of the north-west corner.
    fn origin(&self) -> Vec2 {
        Vec2::new(self.column as f64, self.row as f64)
    }

    /// The local point that lies these fractions of the way east and south across the cell.
    /// Fractions outside 0..=1 extrapolate.
    fn interpolate(&self, fractions: Point) -> Point {
        let north = self.north_west.lerp(self.north_east, fractions.x);
        let south = self.south_west.lerp(self.south_east, fractions.x);
        north.lerp(south, fractions.y)
    }

    /// One step of Newton's method: the change in `fractions` that would bring their local point
    /// to `target`, if the interpolation were linear.
    fn newton_correction(&self, fractions: Point, target: Point) -> Vec2 {
        let here = self.interpolate(fractions);
        let east = self.interpolate(fractions + Vec2::new(1.0, 0.0)) - here;
        let south = self.interpolate(fractions + Vec2::new(0.0, 1.0)) - here;
        let local_from_grid = Affine::new([east.x, east.y, south.x, south.y, 0.0, 0.0]);
        (local_from_grid.inverse() * (target - here).to_point()).to_vec2()
    }
}

impl Mesh {
    fn rows(&self) -> usize {
        self.crossings.len().checked_div(self.columns).unwrap_or(0)
    }

    /// None for a crossing that is outside the table or the image.
    fn crossing(&self, column: usize, row: usize) -> Option<Point> {
        if column >= self.columns {
            return None;
        }
        *self.crossings.get(row * self.columns + column)?
    }

    /// The column and row of each entry of `crossings`, in order.
    fn columns_and_rows(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.crossings.len())
            .filter_map(|index| Some((index.checked_rem(self.columns)?, index / self.columns)))
    }

    /// The cell to the south-east of a crossing. None unless all its corners are known.
    fn cell(&self, column: usize, row: usize) -> Option<GraticuleCell> {
        Some(GraticuleCell {
            column,
            row,
            north_west: self.crossing(column, row)?,
            north_east: self.crossing(column + 1, row)?,
            south_west: self.crossing(column, row + 1)?,
            south_east: self.crossing(column + 1, row + 1)?,
        })
    }

    fn cells(&self) -> impl Iterator<Item = GraticuleCell> {
        self.columns_and_rows()
            .filter_map(|(column, row)| self.cell(column, row))
    }

    /// The cell in which a point in grid coordinates lies.
    fn cell_containing(&self, grid: Point) -> Option<GraticuleCell> {
        let last_column = self.columns.checked_sub(1)?;
        let last_row = self.rows().checked_sub(1)?;
        let up_to = |last: usize| -EDGE_TOLERANCE_CELLS..=last as f64 + EDGE_TOLERANCE_CELLS;
        if !up_to(last_column).contains(&grid.x) || !up_to(last_row).contains(&grid.y) {
            return None;
        }
        // A point on the eastern or southern edge belongs to the last cell.
        let column = (grid.x as usize).min(last_column.checked_sub(1)?);
        let row = (grid.y as usize).min(last_row.checked_sub(1)?);
        self.cell(column, row)
    }

    /// The cell that is nearest to the middle of the table.
    fn middle_cell(&self) -> Option<GraticuleCell> {
        let column = self.columns.saturating_sub(1) / 2;
        let row = self.rows().saturating_sub(1) / 2;
        let distance = |cell: &GraticuleCell| cell.column.abs_diff(column) + cell.row.abs_diff(row);
        self.cell(column, row)
            .or_else(|| self.cells().min_by_key(distance))
    }

    fn earth_from_grid(&self, grid: Point) -> Option<LatLon> {
        LatLon::checked(
            self.north_west.lat - grid.y * self.step_deg,
            self.north_west.lon + grid.x * self.step_deg,
        )
    }

    /// The local coordinates and the position on the earth of each known crossing.
    pub fn known_points(&self) -> impl Iterator<Item = (Point, LatLon)> {
        self.columns_and_rows().filter_map(|(column, row)| {
            let local = self.crossing(column, row)?;
            let position = self.earth_from_grid(Point::new(column as f64, row as f64))?;
            Some((local, position))
        })
    }

    /// Whether any cell has all four of its corners.
    pub fn locates_anything(&self) -> bool {
        self.step_deg > 0.0 && self.cells().next().is_some()
    }

    /// None for a position that is in no known cell.
    pub fn to_local(&self, position: LatLon) -> Option<Point> {
        let east_deg =
            (position.lon - self.north_west.lon + WEST_EDGE_TOLERANCE_DEG).rem_euclid(360.0);
        let south_deg = self.north_west.lat - position.lat;
        let grid = Point::new(east_deg / self.step_deg, south_deg / self.step_deg);
        let cell = self.cell_containing(grid)?;
        Some(cell.interpolate(grid - cell.origin()))
    }

    /// The inverse of [`Self::to_local`]. It is found by Newton's method, which starts in the
    /// middle of the table and moves from cell to cell.
    pub fn to_earth(&self, local: Point) -> Option<LatLon> {
        let mut cell = self.middle_cell()?;
        let mut fractions = Point::new(0.5, 0.5);
        for _ in 0..MAX_NEWTON_ITERATIONS {
            let correction = cell.newton_correction(fractions, local);
            if !correction.is_finite() {
                return None;
            }
            let grid = fractions + cell.origin() + correction;
            if correction.length() < CONVERGED_CELLS {
                // An answer outside the known cells is only an extrapolation, and is refused.
                self.cell_containing(grid)?;
                return self.earth_from_grid(grid);
            }
            // If the estimate is in no known cell, the next one is extrapolated from this cell.
            let column = grid.x.min(MAX_GRID_COORDINATE) as usize;
            let row = grid.y.min(MAX_GRID_COORDINATE) as usize;
            if let Some(next) = self.cell(column, row) {
                cell = next;
            }
            fractions = grid - cell.origin();
        }
        None
    }
}
