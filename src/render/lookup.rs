//! The cell under each pixel. Frames with the same geometry share one.

use kurbo::{Point, Vec2};

use super::{View, lattice};
use crate::scene::{CoordinateSystem, Field, Geometry, Sweep};

/// A pixel outside the field. Its row is past the end of any field.
pub const OUTSIDE: u32 = u32::MAX;

/// All that a lookup depends on. A sweep's azimuths are left out: they differ from scan to scan.
#[derive(Clone, PartialEq)]
pub struct Placing {
    view: View,
    frame: CoordinateSystem,
    geometry: Geometry,
    /// A sweep has no limit on rows.
    shape: [usize; 2],
}

pub struct Lookup {
    pub placing: Placing,
    /// The row in the high half and the column in the low. For a sweep, the row is a step of azimuth.
    pub cells: Vec<u32>,
    /// How often the field can be halved and still have a cell for each pixel.
    pub halvings: usize,
}

impl Placing {
    pub fn new(view: &View, frame: &CoordinateSystem, field: &Field) -> Self {
        let (geometry, rows) = match &field.geometry {
            Geometry::Sweep(sweep) => (
                Geometry::Sweep(Sweep {
                    radials: Vec::new(),
                    ..*sweep
                }),
                0,
            ),
            grid => (grid.clone(), field.rows),
        };
        Self {
            view: view.clone(),
            frame: frame.clone(),
            geometry,
            shape: [rows, field.columns],
        }
    }

    /// Columns and rows of a grid; for a sweep, gates east and north along the beam.
    fn gridded(&self, pixel: Point) -> Option<Point> {
        let own = self.view.local_from_screen(
            &self.frame,
            (pixel.to_vec2() / self.view.pixels_per_point).to_point(),
        )?;
        match &self.geometry {
            Geometry::Grid { corner, step } => Some(Point::new(
                (own.x - corner.x) / step.x,
                (own.y - corner.y) / step.y,
            )),
            Geometry::Sweep(sweep) => {
                let ground_km = own.to_vec2().length().max(1e-9);
                // Far beyond the last gate the beam's geometry no longer matters, and must not break off.
                let inner_km = ground_km.min(1.5 * sweep.ground_km(self.shape[1] as f64).max(1e-9));
                Some(
                    (own.to_vec2() * (sweep.range_km(inner_km)? / inner_km / sweep.gate_km))
                        .to_point(),
                )
            }
        }
    }

    /// Visits stretches of pixels as [`lattice::fill`] does, in the coordinates of [`Self::gridded`].
    pub fn fill<T: Send>(&self, cells: &mut [T], run: impl Fn(&mut [T], Point, Vec2) + Sync) {
        let is_straight = matches!(self.geometry, Geometry::Grid { .. })
            && self.view.affine_from(&self.frame).is_some();
        lattice::fill(
            cells,
            self.view.size_px()[0],
            &|pixel| self.gridded(pixel),
            is_straight,
            &run,
        );
    }

    /// Measured at the field's centre, so that it holds still during a pan.
    fn halvings(&self) -> Option<usize> {
        let Geometry::Grid { corner, step } = self.geometry else {
            return None;
        };
        let own = corner
            + (
                step.x * self.shape[1] as f64 / 2.0,
                step.y * self.shape[0] as f64 / 2.0,
            );
        let pixels_per_cell = |along: Vec2| {
            Some(
                self.view
                    .screen_from_local(&self.frame, own)?
                    .distance(self.view.screen_from_local(&self.frame, own + along)?),
            )
        };
        let largest = pixels_per_cell(Vec2::new(step.x, 0.0))?
            .max(pixels_per_cell(Vec2::new(0.0, step.y))?)
            * self.view.pixels_per_point;
        Some((-largest.log2() as usize).min(Field::MIP_LEVELS))
    }

    /// `cells` is any buffer that can be reused.
    pub fn look_up(self, mut cells: Vec<u32>) -> Lookup {
        let ([width, height], [rows, columns]) =
            (self.view.size_px(), self.shape.map(|count| count as f32));
        cells.clear();
        cells.resize(width * height, OUTSIDE);
        match &self.geometry {
            Geometry::Grid { .. } => self.fill(&mut cells, |cells, start, step| {
                each_pixel(cells, start, step, |x, y| {
                    if (x >= 0.0) & (x < columns) & (y >= 0.0) & (y < rows) {
                        floor(y) << 16 | floor(x)
                    } else {
                        OUTSIDE
                    }
                });
            }),
            Geometry::Sweep(sweep) => {
                let first = (sweep.first_km / sweep.gate_km) as f32;
                self.fill(&mut cells, |cells, start, step| {
                    if start.to_vec2().length() - step.length() * cells.len() as f64
                        <= f64::from(first + columns)
                    {
                        each_pixel(cells, start, step, |x, y| {
                            let bin = (x * x + y * y).sqrt() - first;
                            if (bin >= 0.0) & (bin < columns) {
                                floor(azimuth_steps(x, y)) << 16 | floor(bin)
                            } else {
                                OUTSIDE
                            }
                        });
                    }
                });
            }
        }
        Lookup {
            halvings: self.halvings().unwrap_or(0),
            placing: self,
            cells,
        }
    }
}

// The three functions below are written without branches or casts, so that they compile to vector code.

#[inline(always)]
fn each_pixel(cells: &mut [u32], start: Point, step: Vec2, cell: impl Fn(f32, f32) -> u32) {
    let [x, y, x_step, y_step] = [start.x, start.y, step.x, step.y].map(|number| number as f32);
    for (index, slot) in (0_i32..).zip(cells) {
        *slot = cell(x + x_step * index as f32, y + y_step * index as f32);
    }
}

/// For 0 up to 65,536. Adding 2²³ leaves the nearest whole number in the low bits.
#[inline(always)]
fn floor(number: f32) -> u32 {
    let nearest = number + 8_388_608.0;
    nearest
        .to_bits()
        .wrapping_sub(u32::from(nearest - 8_388_608.0 > number))
        & 0xFFFF
}

/// Hundredths of a degree clockwise from north, to within a tenth of one (Abramowitz and Stegun 4.4.47).
#[inline(always)]
fn azimuth_steps(east: f32, north: f32) -> f32 {
    const TURN: f32 = Sweep::AZIMUTH_STEPS as f32;
    let (across, up) = (east.abs(), north.abs());
    let ratio =
        if across < up { across } else { up } / (if across < up { up } else { across } + 1e-20);
    let square = ratio * ratio;
    let angle = ratio
        * (0.999_866
            + square
                * (-0.330_299_5
                    + square * (0.180_141 + square * (-0.085_133 + square * 0.020_835_1))))
        * (TURN / std::f32::consts::TAU);
    let angle = if across < up {
        angle
    } else {
        TURN / 4.0 - angle
    };
    let angle = if north < 0.0 {
        TURN / 2.0 - angle
    } else {
        angle
    };
    if east < 0.0 {
        (TURN - 0.004) - angle
    } else {
        angle
    }
}
