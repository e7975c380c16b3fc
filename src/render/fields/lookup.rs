//! Finds the cell of a field under each pixel.
//!
//! Pixels are first carried to *cell space*. For a grid, x counts columns and y rows. For a sweep,
//! x and y are east and north of the radar, in gates along the beam. Both change smoothly across
//! the screen, as an azimuth would not, so [`lattice`] can interpolate them.

use kurbo::{Point, Vec2};

use super::lattice::{self, Curvature};
use crate::render::View;
use crate::scene::{CoordinateSystem, Field, Geometry, Sweep};

/// The packed cell of a pixel outside the field. Its row is past the end of any field.
pub const OUTSIDE: u32 = u32::MAX;

/// The row of a packed cell. For a sweep, it is one of the [`Sweep::AZIMUTH_STEPS`].
#[inline(always)]
pub fn row_of(cell: u32) -> usize {
    (cell >> 16) as usize
}

/// The column of a packed cell.
#[inline(always)]
pub fn column_of(cell: u32) -> usize {
    (cell & 0xFFFF) as usize
}

/// Where a field lies in a view: all that a lookup depends on. A sweep's radials are left out,
/// because their azimuths differ from scan to scan.
#[derive(PartialEq)]
pub struct FieldPlacement {
    view: View,
    coordinate_system: CoordinateSystem,
    geometry: Geometry,
    /// Zero for a sweep.
    rows: usize,
    columns: usize,
}

impl FieldPlacement {
    pub fn new(view: &View, coordinate_system: &CoordinateSystem, field: &Field) -> Self {
        let (geometry, rows) = match &field.geometry {
            Geometry::Sweep(sweep) => {
                let without_radials = Sweep {
                    radials: Vec::new(),
                    ..*sweep
                };
                (Geometry::Sweep(without_radials), 0)
            }
            grid => (grid.clone(), field.rows),
        };
        Self {
            view: view.clone(),
            coordinate_system: coordinate_system.clone(),
            geometry,
            rows,
            columns: field.columns,
        }
    }

    /// As [`lattice::visit_runs`], with positions in cell space. `buffer` has an item for each
    /// pixel of the view.
    pub fn visit_runs<T: Send>(
        &self,
        buffer: &mut [T],
        visit: impl Fn(&mut [T], Point, Vec2) + Sync,
    ) {
        let is_grid = matches!(self.geometry, Geometry::Grid { .. });
        let curvature = if is_grid && self.view.affine_from(&self.coordinate_system).is_some() {
            Curvature::Affine
        } else {
            Curvature::Curved
        };
        let [width, _] = self.view.size_px();
        let mapping = |pixel| self.cell_space_from_pixel(pixel);
        lattice::visit_runs(buffer, width, &mapping, curvature, &visit);
    }

    fn cell_space_from_pixel(&self, pixel: Point) -> Option<Point> {
        /// Keeps the divisions below from dividing by zero at the radar.
        const TINY_KM: f64 = 1e-9;

        let screen = (pixel.to_vec2() / self.view.pixels_per_point).to_point();
        let local = self
            .view
            .local_from_screen(&self.coordinate_system, screen)?;
        match &self.geometry {
            Geometry::Grid { corner, step } => {
                let column = (local.x - corner.x) / step.x;
                let row = (local.y - corner.y) / step.y;
                Some(Point::new(column, row))
            }
            Geometry::Sweep(sweep) => {
                // Far beyond the last gate the beam's geometry no longer matters, and may have no
                // answer. There the ratio of slant range to ground range is held constant.
                let limit_km = 1.5 * sweep.ground_km(self.columns as f64).max(TINY_KM);
                let ground_km = local.to_vec2().length().max(TINY_KM).min(limit_km);
                let gates_per_ground_km = sweep.range_km(ground_km)? / ground_km / sweep.gate_km;
                Some((local.to_vec2() * gates_per_ground_km).to_point())
            }
        }
    }

    /// See [`CellLookup::mip_level`]. It is measured at the centre of the field, so that it holds
    /// still during a pan. None for a sweep, or if the projection does not show the centre.
    fn mip_level(&self) -> Option<usize> {
        let Geometry::Grid { corner, step } = self.geometry else {
            return None;
        };
        let half_width = step.x * self.columns as f64 / 2.0;
        let half_height = step.y * self.rows as f64 / 2.0;
        let local_centre = corner + (half_width, half_height);

        let to_screen = |local| self.view.screen_from_local(&self.coordinate_system, local);
        let centre = to_screen(local_centre)?;
        let cell_width = centre.distance(to_screen(local_centre + (step.x, 0.0))?);
        let cell_height = centre.distance(to_screen(local_centre + (0.0, step.y))?);
        let cell_size_px = cell_width.max(cell_height) * self.view.pixels_per_point;
        // For cells larger than a pixel the level is negative, which the cast makes zero.
        let level = -cell_size_px.log2() as usize;
        Some(level.min(Field::MIP_LEVELS))
    }

    fn find_grid_cells(&self, cells: &mut [u32]) {
        let rows = self.rows as f32;
        let columns = self.columns as f32;
        self.visit_runs(cells, |run, start, step| {
            fill_run(run, start, step, |x, y| {
                let is_inside = (x >= 0.0) & (x < columns) & (y >= 0.0) & (y < rows);
                if is_inside { pack(y, x) } else { OUTSIDE }
            });
        });
    }

    fn find_sweep_cells(&self, sweep: &Sweep, cells: &mut [u32]) {
        let bins = self.columns as f32;
        let first_gate = (sweep.first_km / sweep.gate_km) as f32;
        self.visit_runs(cells, |run, start, step| {
            let nearest_possible = start.to_vec2().length() - step.length() * run.len() as f64;
            if nearest_possible <= f64::from(first_gate + bins) {
                fill_run(run, start, step, |east, north| {
                    let bin = (east * east + north * north).sqrt() - first_gate;
                    let is_inside = (bin >= 0.0) & (bin < bins);
                    if is_inside {
                        pack(azimuth_steps(east, north), bin)
                    } else {
                        OUTSIDE
                    }
                });
            }
        });
    }
}

/// The cell under each pixel of a view.
pub struct CellLookup {
    pub placement: FieldPlacement,
    /// For each pixel, a row and a column packed into one number. See [`row_of`] and [`column_of`].
    pub cells: Vec<u32>,
    /// How many times the field's resolution can be halved and still have a cell for each pixel.
    pub mip_level: usize,
}

impl CellLookup {
    /// `cells` is any buffer whose memory can be reused.
    pub fn new(placement: FieldPlacement, mut cells: Vec<u32>) -> Self {
        let [width, height] = placement.view.size_px();
        cells.clear();
        cells.resize(width * height, OUTSIDE);
        match &placement.geometry {
            Geometry::Grid { .. } => placement.find_grid_cells(&mut cells),
            Geometry::Sweep(sweep) => placement.find_sweep_cells(sweep, &mut cells),
        }
        Self {
            mip_level: placement.mip_level().unwrap_or(0),
            placement,
            cells,
        }
    }
}

// The functions below, and the closures passed to `fill_run`, run for every pixel. They avoid
// `&&`, library calls and casts from floats, so that they compile to vector code without branches.

#[inline(always)]
fn fill_run(run: &mut [u32], start: Point, step: Vec2, cell_at: impl Fn(f32, f32) -> u32) {
    let [x, y] = [start.x as f32, start.y as f32];
    let [x_step, y_step] = [step.x as f32, step.y as f32];
    for (index, cell) in (0_i32..).zip(run) {
        *cell = cell_at(x + x_step * index as f32, y + y_step * index as f32);
    }
}

#[inline(always)]
fn pack(row: f32, column: f32) -> u32 {
    (floor(row) << 16) | floor(column)
}

/// For numbers from 0 up to 65,536.
#[inline(always)]
fn floor(number: f32) -> u32 {
    /// Adding 2²³ to an `f32` leaves the nearest whole number in its low bits.
    const ROUNDER: f32 = 8_388_608.0;
    let nearest = number + ROUNDER;
    let was_rounded_up = nearest - ROUNDER > number;
    nearest.to_bits().wrapping_sub(u32::from(was_rounded_up)) & 0xFFFF
}

/// Hundredths of a degree clockwise from north, to within a tenth of a hundredth.
#[inline(always)]
fn azimuth_steps(east: f32, north: f32) -> f32 {
    const TURN: f32 = Sweep::AZIMUTH_STEPS as f32;
    /// Keeps the result below a full turn.
    const NEARLY_A_TURN: f32 = TURN - 0.004;

    // The angle is found within one octant, and then mirrored into place.
    let is_nearer_meridian = east.abs() < north.abs();
    let smaller = if is_nearer_meridian {
        east.abs()
    } else {
        north.abs()
    };
    let larger = if is_nearer_meridian {
        north.abs()
    } else {
        east.abs()
    };
    let mut angle = arctangent(smaller / (larger + 1e-20)) * (TURN / std::f32::consts::TAU);
    if !is_nearer_meridian {
        angle = TURN / 4.0 - angle;
    }
    if north < 0.0 {
        angle = TURN / 2.0 - angle;
    }
    if east < 0.0 {
        angle = NEARLY_A_TURN - angle;
    }
    angle
}

/// In radians, for `x` from 0 to 1 (Abramowitz and Stegun 4.4.47).
#[inline(always)]
fn arctangent(x: f32) -> f32 {
    let x2 = x * x;
    x * (0.999_866 + x2 * (-0.330_299_5 + x2 * (0.180_141 + x2 * (-0.085_133 + x2 * 0.020_835_1))))
}
