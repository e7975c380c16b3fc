//! Finds the cell of a field under each pixel.
//!
//! Pixels are first carried to *cell space*. For a grid, x counts columns and y rows. For a sweep,
//! x and y are east and north of the radar, in gates along the beam. Both change smoothly across
//! the screen, as an azimuth would not, so [`lattice`] can interpolate them.

use std::ops::Range;

use kurbo::{Point, Vec2};
use rayon::prelude::*;

use super::cells::{CellFinder, GridCells, OUTSIDE, SweepCells};
use super::lattice::{self, Curvature};
use crate::render::View;
use crate::scene::{CoordinateSystem, Field, Geometry, Sweep};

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
    pub fn visit_runs<T: Copy + Send + Sync>(
        &self,
        buffer: &mut [T],
        blank: T,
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
        lattice::visit_runs(buffer, blank, width, &mapping, curvature, &visit);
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

    fn find_grid_cells(&self, mip_level: usize, cells: &mut [u32]) {
        let grid = GridCells {
            rows: self.rows as f32,
            columns: self.columns as f32,
            mip_level: mip_level as u32,
        };
        self.visit_runs(cells, OUTSIDE, |run, start, step| {
            grid.fill_run(run, start, step);
        });
    }

    fn find_sweep_cells(&self, sweep: &Sweep, cells: &mut [u32]) {
        let sweep = SweepCells {
            first_gate: (sweep.first_km / sweep.gate_km) as f32,
            bins: self.columns as f32,
        };
        self.visit_runs(cells, OUTSIDE, |run, start, step| {
            if sweep.may_reach(start, step, run.len()) {
                sweep.fill_run(run, start, step);
            }
        });
    }
}

/// The cell under each pixel of a view.
pub struct CellLookup {
    pub placement: FieldPlacement,
    /// For each pixel, a packed cell. See [`super::cells`].
    pub cells: Vec<u32>,
    /// For each row of pixels, its [`LookupRow::span`].
    spans: Vec<Range<usize>>,
    /// How many times the field's resolution can be halved and still have a cell for each pixel.
    pub mip_level: usize,
}

impl CellLookup {
    /// `cells` is any buffer whose memory can be reused.
    pub fn new(placement: FieldPlacement, mut cells: Vec<u32>) -> Self {
        let [width, height] = placement.view.size_px();
        cells.resize(width * height, OUTSIDE);
        let mip_level = placement.mip_level().unwrap_or(0);
        match &placement.geometry {
            Geometry::Grid { .. } => placement.find_grid_cells(mip_level, &mut cells),
            Geometry::Sweep(sweep) => placement.find_sweep_cells(sweep, &mut cells),
        }
        Self {
            spans: cells.par_chunks(width).map(span_inside).collect(),
            mip_level,
            placement,
            cells,
        }
    }

    /// From the top, to be worked on by all cores.
    pub fn rows(&self) -> impl IndexedParallelIterator<Item = LookupRow<'_>> {
        let [width, _] = self.placement.view.size_px();
        let rows = self.cells.par_chunks(width).zip(&self.spans);
        rows.map(|(cells, span)| LookupRow {
            cells,
            span: span.clone(),
        })
    }
}

/// One row of the pixels of a lookup.
pub struct LookupRow<'a> {
    pub cells: &'a [u32],
    /// Columns that include every pixel which is inside the field.
    pub span: Range<usize>,
}

/// The columns from the first cell that is inside the field to the last, and a few more.
fn span_inside(row: &[u32]) -> Range<usize> {
    /// So many cells are tested at once, without branches.
    const STEP_PX: usize = 32;

    let has_inside =
        |cells: &[u32]| cells.iter().fold(OUTSIDE, |bits, cell| bits & cell) != OUTSIDE;
    let Some(first) = row.chunks(STEP_PX).position(has_inside) else {
        return 0..0;
    };
    let last = row.chunks(STEP_PX).rposition(has_inside).unwrap_or(first);
    first * STEP_PX..row.len().min((last + 1) * STEP_PX)
}
