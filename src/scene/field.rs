//! Sweeps and rasters: stored levels, one scale, and where the cells lie.

use std::ops::Range;
use std::sync::OnceLock;

use kurbo::{Point, Rect, Vec2};

use super::units::DisplayUnits;
use super::{Colour, Quantity, Reading, Scale, Storage};
use crate::geo::beam;

#[derive(Clone, Debug, PartialEq)]
pub enum Levels {
    U8(Vec<u8>),
    U16(Vec<u16>),
    U32(Vec<u32>),
}

impl Levels {
    /// None past the end, which is where a product that was cut short stops.
    pub fn get(&self, index: usize) -> Option<u32> {
        match self {
            Self::U8(levels) => levels.get(index).map(|&level| level.into()),
            Self::U16(levels) => levels.get(index).map(|&level| level.into()),
            Self::U32(levels) => levels.get(index).copied(),
        }
    }

    pub fn memory_bytes(&self) -> usize {
        match self {
            Self::U8(levels) => levels.len(),
            Self::U16(levels) => 2 * levels.len(),
            Self::U32(levels) => 4 * levels.len(),
        }
    }

    /// Visits each level with the number of cells that hold it, perhaps in several parts.
    pub fn tally(&self, mut visit: impl FnMut(u32, usize)) {
        fn counted<T: Copy + Into<usize>>(
            levels: &[T],
            size: usize,
            mut visit: impl FnMut(u32, usize),
        ) {
            let mut counts = vec![0; size];
            levels.iter().for_each(|&level| counts[level.into()] += 1);
            (0..)
                .zip(counts)
                .filter(|(_, count)| *count > 0)
                .for_each(|(level, count)| visit(level, count));
        }
        match self {
            Self::U8(levels) => counted(levels, 1 << 8, visit),
            Self::U16(levels) => counted(levels, 1 << 16, visit),
            Self::U32(levels) => levels.iter().for_each(|&level| visit(level, 1)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Radial {
    /// The leading edge, clockwise from north.
    pub start_deg: f32,
    pub width_deg: f32,
}

/// Rows are radials round the frame's origin; the frame's unit is the kilometre.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub radials: Vec<Radial>,
    /// The near edge of the first bin.
    pub first_km: f64,
    pub gate_km: f64,
    /// Set where range counts along the beam, not over the ground.
    pub elevation_deg: Option<f64>,
}

impl Sweep {
    pub const AZIMUTH_STEPS: usize = 36_000;

    fn steps_of(radial: Radial) -> Range<usize> {
        let steps = |degrees: f32| (degrees * 100.0).round() as usize;
        let first = steps(radial.start_deg.rem_euclid(360.0));
        first..first + steps(radial.width_deg.min(360.0))
    }

    /// The radial that covers each hundredth of a degree. Where radials overlap, the later one wins.
    /// Angles are stored in tenths of a degree, so a gap that narrow is closed.
    pub fn radial_of_step(&self) -> Vec<Option<u16>> {
        let mut rows = vec![None; Self::AZIMUTH_STEPS];
        let exact = (0..=u16::MAX).zip(self.radials.iter().map(|&radial| Self::steps_of(radial)));
        let overhangs = exact
            .clone()
            .filter(|(_, steps)| !steps.is_empty())
            .map(|(row, steps)| {
                (
                    row,
                    steps.end % Self::AZIMUTH_STEPS..steps.end % Self::AZIMUTH_STEPS + 10,
                )
            });
        for (row, steps) in overhangs.chain(exact) {
            rows[steps.start.min(Self::AZIMUTH_STEPS)..steps.end.min(Self::AZIMUTH_STEPS)]
                .fill(Some(row));
            rows[..steps.end.saturating_sub(Self::AZIMUTH_STEPS)].fill(Some(row));
        }
        rows
    }

    pub fn azimuth_step(own: Point) -> usize {
        ((own.x.atan2(own.y).to_degrees().rem_euclid(360.0) * 100.0) as usize)
            .min(Self::AZIMUTH_STEPS - 1)
    }

    pub fn range_km(&self, ground_km: f64) -> Option<f64> {
        self.elevation_deg.map_or(Some(ground_km), |elevation| {
            Some(beam::slant_from_ground_m(ground_km * 1000.0, elevation)? / 1000.0)
        })
    }

    pub fn ground_km(&self, bins: f64) -> f64 {
        let range_km = self.first_km + bins * self.gate_km;
        self.elevation_deg.map_or(range_km, |elevation| {
            beam::ground_from_slant_m(range_km * 1000.0, elevation) / 1000.0
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Geometry {
    /// `corner` is the outer corner of the first cell; `step.y` is negative when rows run downwards.
    Grid {
        corner: Point,
        step: Vec2,
    },
    Sweep(Sweep),
}

impl Geometry {
    /// Unit cells, the first row at the top and the lower left corner at the origin.
    pub fn image(rows: usize) -> Self {
        Self::Grid {
            corner: Point::new(0.0, rows as f64),
            step: Vec2::new(1.0, -1.0),
        }
    }
}

/// A summary of the cells that hold a value, not a flag.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The number of such cells.
    pub valid: usize,
    /// None when there are none.
    pub min: Option<f64>,
    /// None when there are none.
    pub max: Option<f64>,
    /// None when there are none.
    pub mean: Option<f64>,
}

/// A radar sweep, an image or a grid.
#[derive(Debug)]
pub struct Field {
    pub(crate) name: String,
    pub(crate) quantity: Quantity,
    pub(crate) unit: String,
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) levels: Levels,
    pub(crate) scale: Scale,
    pub(crate) geometry: Geometry,
    pub(crate) storage: Storage,
    /// A colour for each level, where the file brings its own.
    pub(crate) embedded_colours: Option<Vec<Colour>>,
    statistics: OnceLock<Statistics>,
    stored_range: OnceLock<Option<[f64; 2]>>,
    /// Copies at a half, a quarter and so on, made when first drawn.
    pub(super) reduced: [OnceLock<Levels>; Self::MIP_LEVELS],
}

impl Field {
    pub(crate) const MIP_LEVELS: usize = 10;

    /// Bare levels, until the decoder says what they measure.
    pub(crate) fn new([rows, columns]: [usize; 2], levels: Levels, geometry: Geometry) -> Self {
        Self {
            name: "Levels".into(),
            quantity: Quantity::Other,
            unit: "1".into(),
            rows,
            columns,
            levels,
            scale: Scale::linear(None, 1.0, 0.0),
            geometry,
            storage: Storage::default(),
            embedded_colours: None,
            statistics: OnceLock::new(),
            stored_range: OnceLock::new(),
            reduced: Default::default(),
        }
    }

    pub(crate) fn measuring(
        self,
        name: impl Into<String>,
        quantity: Quantity,
        unit: impl Into<String>,
        scale: Scale,
    ) -> Self {
        Self {
            name: name.into(),
            quantity,
            unit: unit.into(),
            scale,
            ..self
        }
    }

    pub(crate) fn stored(self, storage: Storage) -> Self {
        Self { storage, ..self }
    }

    /// What the field measures, in words.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The product's own unit, such as `dBZ`, `m/s` or `K`; `1` for a ratio, class or bare level.
    pub fn unit(&self) -> &str {
        &self.unit
    }

    /// Rows by columns, or radials by bins.
    pub fn shape(&self) -> [usize; 2] {
        [self.rows, self.columns]
    }

    /// The number stored for a cell.
    pub fn level(&self, row: usize, column: usize) -> Option<u32> {
        (row < self.rows && column < self.columns)
            .then(|| self.levels.get(row * self.columns + column))?
    }

    /// A cell's value in [`Self::unit`]; None where it holds a flag.
    pub fn value(&self, row: usize, column: usize) -> Option<f64> {
        self.scale.value(self.level(row, column)?)
    }

    /// Counts and extremes over the whole field.
    pub fn statistics(&self) -> Statistics {
        *self.statistics.get_or_init(|| {
            let (mut summary, mut sum) = (Statistics::default(), 0.0);
            self.levels.tally(|level, count| {
                if let Some(value) = self.scale.value(level) {
                    summary.valid += count;
                    summary.min = Some(summary.min.map_or(value, |min| min.min(value)));
                    summary.max = Some(summary.max.map_or(value, |max| max.max(value)));
                    sum += value * count as f64;
                }
            });
            Statistics {
                mean: (summary.valid > 0).then(|| sum / summary.valid as f64),
                ..summary
            }
        })
    }

    pub(crate) fn value_range(&self) -> Option<[f64; 2]> {
        let Statistics { min, max, .. } = self.statistics();
        Some([min?, max?])
    }

    /// The least and greatest stored number, flags included.
    pub(crate) fn stored_range(&self) -> Option<[f64; 2]> {
        *self.stored_range.get_or_init(|| {
            let mut range = None;
            self.levels.tally(|level, _| {
                let number = self.scale.stored_number(level) as f64;
                range = Some(range.map_or([number; 2], |[low, high]: [f64; 2]| {
                    [low.min(number), high.max(number)]
                }));
            });
            range
        })
    }

    pub(crate) fn reading(&self, row: usize, column: usize) -> Reading {
        self.level(row, column)
            .map_or(Reading::NO_DATA, |level| self.scale.reading(level))
    }

    pub(crate) fn describe(&self, reading: &Reading, units: &DisplayUnits) -> String {
        reading.describe(&self.unit, self.quantity, units)
    }

    /// The row and column of every cell, row by row.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows).flat_map(|row| (0..self.columns).map(move |column| (row, column)))
    }

    /// Whether it can be drawn as contours.
    pub(crate) fn has_contours(&self) -> bool {
        matches!(self.geometry, Geometry::Grid { .. }) && !self.is_classes()
    }

    pub(crate) fn is_classes(&self) -> bool {
        matches!(self.quantity, Quantity::Classes | Quantity::Hydrometeor)
    }

    pub(crate) fn local_bounds(&self) -> Rect {
        match &self.geometry {
            Geometry::Grid { corner, step } => Rect::from_points(
                *corner,
                *corner + (step.x * self.columns as f64, step.y * self.rows as f64),
            ),
            Geometry::Sweep(sweep) => {
                let reach_km = sweep.ground_km(self.columns as f64);
                Rect::new(-reach_km, -reach_km, reach_km, reach_km)
            }
        }
    }

    /// Finds the row and column at points of the field's frame.
    pub(crate) fn cell_finder(&self) -> impl Fn(Point) -> Option<(usize, usize)> + Sync {
        let radial_of_step = match &self.geometry {
            Geometry::Sweep(sweep) => sweep.radial_of_step(),
            Geometry::Grid { .. } => Vec::new(),
        };
        move |own| {
            let (row, column) = match &self.geometry {
                Geometry::Grid { corner, step } => {
                    ((own.y - corner.y) / step.y, (own.x - corner.x) / step.x)
                }
                Geometry::Sweep(sweep) => {
                    let row = (*radial_of_step.get(Sweep::azimuth_step(own))?)?;
                    (
                        f64::from(row),
                        (sweep.range_km(own.to_vec2().length())? - sweep.first_km) / sweep.gate_km,
                    )
                }
            };
            ((0.0..self.rows as f64).contains(&row) && (0.0..self.columns as f64).contains(&column))
                .then_some((row as usize, column as usize))
        }
    }

    /// The point `across` of the way over a row, and `columns` cells along it.
    pub(crate) fn local_point(&self, row: usize, across: f64, columns: f64) -> Point {
        match &self.geometry {
            Geometry::Grid { corner, step } => {
                *corner + (step.x * columns, step.y * (row as f64 + across))
            }
            Geometry::Sweep(sweep) => {
                let azimuth = sweep.radials.get(row).map_or(0.0, |radial| {
                    f64::from(radial.start_deg) + across * f64::from(radial.width_deg)
                });
                let (sin, cos) = azimuth.to_radians().sin_cos();
                (Vec2::new(sin, cos) * sweep.ground_km(columns)).to_point()
            }
        }
    }

    pub(crate) fn cell_centre(&self, row: usize, column: usize) -> Point {
        self.local_point(row, 0.5, column as f64 + 0.5)
    }

    /// The closed outline of some cells of one row.
    pub(crate) fn outline(&self, row: usize, columns: Range<usize>) -> Vec<Point> {
        let (near, far) = (columns.start as f64, columns.end.min(self.columns) as f64);
        [
            (0.0, near),
            (0.0, far),
            (1.0, far),
            (1.0, near),
            (0.0, near),
        ]
        .map(|(across, along)| self.local_point(row, across, along))
        .to_vec()
    }
}
