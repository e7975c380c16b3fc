//! Where the cells of a field lie: on a regular grid, or along the radials of a radar sweep.

use std::ops::Range;

use kurbo::{Point, Vec2};

use crate::geo::beam;

/// The layout of a field's cells, in its local coordinates.
#[derive(Clone, Debug, PartialEq)]
pub enum Geometry {
    Grid {
        /// The outer corner of the first cell.
        corner: Point,
        /// From one column and row to the next. `y` is negative when rows run downwards.
        step: Vec2,
    },
    Sweep(Sweep),
}

impl Geometry {
    /// A grid of unit cells, with the first row at the top and the lower left corner at the origin.
    pub fn image(rows: usize) -> Self {
        Self::Grid {
            corner: Point::new(0.0, rows as f64),
            step: Vec2::new(1.0, -1.0),
        }
    }
}

/// The sector that one row of a sweep covers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Radial {
    /// The leading edge, clockwise from north.
    pub start_deg: f32,
    pub width_deg: f32,
}

impl Radial {
    /// The azimuth steps that the radial covers. If it crosses north, they run on past
    /// [`Sweep::AZIMUTH_STEPS`].
    fn azimuth_steps(self) -> Range<usize> {
        let steps = |degrees: f32| (degrees * f32::from(STEPS_PER_DEGREE)).round() as usize;
        let first = steps(self.start_deg.rem_euclid(360.0));
        first..first + steps(self.width_deg.min(360.0))
    }
}

/// Azimuths are looked up in steps of a hundredth of a degree.
const STEPS_PER_DEGREE: u16 = 100;

/// Files round angles to a tenth of a degree, which can leave a gap that wide between radials.
/// Gaps of up to this many steps are closed.
const CLOSED_GAP_STEPS: usize = 10;

/// The layout of a radar sweep: rows are radials, and columns are range bins.
///
/// The local coordinates are kilometres east and north of the radar.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub radials: Vec<Radial>,
    /// The range of the near edge of the first bin.
    pub first_km: f64,
    /// The length of a bin.
    pub gate_km: f64,
    /// Set where range is measured along the beam, and not over the ground.
    pub elevation_deg: Option<f64>,
}

impl Sweep {
    /// The number of azimuth steps in a full turn.
    pub const AZIMUTH_STEPS: usize = 360 * STEPS_PER_DEGREE as usize;

    /// The row of the radial that covers each azimuth step. Where radials overlap, the later one
    /// wins.
    pub fn radial_of_step(&self) -> Vec<Option<u16>> {
        let mut rows = vec![None; Self::AZIMUTH_STEPS];
        // Each radial first takes the steps just past its end. The second pass overwrites them,
        // except where no radial covers them.
        for (row, radial) in (0..=u16::MAX).zip(&self.radials) {
            let steps = radial.azimuth_steps();
            if !steps.is_empty() {
                let end = steps.end % Self::AZIMUTH_STEPS;
                fill_steps(&mut rows, end..end + CLOSED_GAP_STEPS, row);
            }
        }
        for (row, radial) in (0..=u16::MAX).zip(&self.radials) {
            fill_steps(&mut rows, radial.azimuth_steps(), row);
        }
        rows
    }

    /// The azimuth step in which a point lies.
    pub fn azimuth_step(local: Point) -> usize {
        let azimuth_deg = local.x.atan2(local.y).to_degrees().rem_euclid(360.0);
        let step = (azimuth_deg * f64::from(STEPS_PER_DEGREE)) as usize;
        step.min(Self::AZIMUTH_STEPS - 1)
    }

    /// The range, as the sweep measures it, of a distance over the ground. None where the beam
    /// never passes over that distance.
    pub fn range_km(&self, ground_km: f64) -> Option<f64> {
        let Some(elevation_deg) = self.elevation_deg else {
            return Some(ground_km);
        };
        let slant_m = beam::slant_from_ground_m(ground_km * 1000.0, elevation_deg)?;
        Some(slant_m / 1000.0)
    }

    /// The distance over the ground to the point this many bins along a radial.
    pub fn ground_km(&self, bins: f64) -> f64 {
        let range_km = self.first_km + bins * self.gate_km;
        match self.elevation_deg {
            Some(elevation_deg) => {
                beam::ground_from_slant_m(range_km * 1000.0, elevation_deg) / 1000.0
            }
            None => range_km,
        }
    }
}

/// Gives a range of azimuth steps to `row`, wrapping round at north.
fn fill_steps(rows: &mut [Option<u16>], steps: Range<usize>, row: u16) {
    const TURN: usize = Sweep::AZIMUTH_STEPS;
    rows[steps.start.min(TURN)..steps.end.min(TURN)].fill(Some(row));
    rows[..steps.end.saturating_sub(TURN)].fill(Some(row));
}
