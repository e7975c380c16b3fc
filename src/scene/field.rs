//! Fields: radar sweeps, images and grids.
//!
//! A field is a block of cells in rows and columns. It keeps the number that the file stored for
//! each cell (its [`Levels`]), one [`Scale`] that turns a level into a value or a flag, and a
//! [`Geometry`] that says where the cells lie.

use std::ops::Range;
use std::sync::OnceLock;

use kurbo::{Point, Rect, Vec2};

use super::units::DisplayUnits;
use super::{Colour, Geometry, Levels, Quantity, Reading, Scale, Storage, Sweep};

/// A summary of the cells that hold a value, not a flag.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The number of such cells.
    pub valid: usize,
    /// The least value; None if no cell holds one.
    pub min: Option<f64>,
    /// The greatest value; None if no cell holds one.
    pub max: Option<f64>,
    /// The mean value; None if no cell holds one.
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
    /// Worked out on first use.
    statistics: OnceLock<Statistics>,
    /// Worked out on first use.
    stored_range: OnceLock<Option<[f64; 2]>>,
    /// The copies at mip levels 1, 2 and so on, each made when it is first drawn.
    pub(super) reduced: [OnceLock<Levels>; Self::MIP_LEVELS],
}

impl Field {
    /// The number of smaller copies that a field can have.
    pub(crate) const MIP_LEVELS: usize = 10;

    /// A field whose values are its bare levels, until [`Self::measuring`] says what they mean.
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

    /// Sets what the field measures, and how its levels become values.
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

    /// Sets where in the file the cells were read from.
    pub(crate) fn stored(self, storage: Storage) -> Self {
        Self { storage, ..self }
    }

    /// The name of what the field measures.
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
        if row >= self.rows || column >= self.columns {
            return None;
        }
        self.levels.get(row * self.columns + column)
    }

    /// A cell's value in [`Self::unit`]; None where it holds a flag.
    pub fn value(&self, row: usize, column: usize) -> Option<f64> {
        self.scale.value(self.level(row, column)?)
    }

    /// Counts and extremes over the whole field.
    pub fn statistics(&self) -> Statistics {
        *self.statistics.get_or_init(|| self.compute_statistics())
    }

    fn compute_statistics(&self) -> Statistics {
        let mut statistics = Statistics::default();
        let mut sum = 0.0;
        self.levels.tally(|level, count| {
            if let Some(value) = self.scale.value(level) {
                statistics.valid += count;
                statistics.min = Some(statistics.min.map_or(value, |min| min.min(value)));
                statistics.max = Some(statistics.max.map_or(value, |max| max.max(value)));
                sum += value * count as f64;
            }
        });
        if statistics.valid > 0 {
            statistics.mean = Some(sum / statistics.valid as f64);
        }
        statistics
    }

    /// The least and greatest value. None if no cell holds one.
    pub(crate) fn value_range(&self) -> Option<[f64; 2]> {
        let Statistics { min, max, .. } = self.statistics();
        Some([min?, max?])
    }

    /// The least and greatest stored number, flags included.
    pub(crate) fn stored_range(&self) -> Option<[f64; 2]> {
        *self.stored_range.get_or_init(|| {
            let mut range: Option<[f64; 2]> = None;
            self.levels.tally(|level, _| {
                let number = self.scale.stored_number(level) as f64;
                let [low, high] = range.unwrap_or([number, number]);
                range = Some([low.min(number), high.max(number)]);
            });
            range
        })
    }

    /// What a cell holds. A cell that the field lacks reads as "no data".
    pub(crate) fn reading(&self, row: usize, column: usize) -> Reading {
        match self.level(row, column) {
            Some(level) => self.scale.reading(level),
            None => Reading::NO_DATA,
        }
    }

    /// One of this field's readings as text, in the user's units.
    pub(crate) fn describe(&self, reading: &Reading, units: &DisplayUnits) -> String {
        reading.describe(&self.unit, self.quantity, units)
    }

    /// The row and column of every cell, row by row.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows).flat_map(|row| (0..self.columns).map(move |column| (row, column)))
    }

    /// Whether the field can be drawn as contours.
    pub(crate) fn has_contours(&self) -> bool {
        matches!(self.geometry, Geometry::Grid { .. }) && !self.is_classes()
    }

    /// Whether the values name classes, and so cannot be averaged or subtracted.
    pub(crate) fn is_classes(&self) -> bool {
        matches!(self.quantity, Quantity::Classes | Quantity::Hydrometeor)
    }

    /// The rectangle of local coordinates that holds every cell.
    pub(crate) fn local_bounds(&self) -> Rect {
        match &self.geometry {
            Geometry::Grid { corner, step } => {
                let diagonal = Vec2::new(step.x * self.columns as f64, step.y * self.rows as f64);
                Rect::from_points(*corner, *corner + diagonal)
            }
            Geometry::Sweep(sweep) => {
                let reach_km = sweep.ground_km(self.columns as f64);
                Rect::new(-reach_km, -reach_km, reach_km, reach_km)
            }
        }
    }

    /// A function from a local point to the row and column there, or None outside the field.
    ///
    /// For a sweep this builds a table of azimuths, so make it once and use it for many points.
    pub(crate) fn cell_finder(&self) -> impl Fn(Point) -> Option<(usize, usize)> + Sync {
        let radial_of_step = match &self.geometry {
            Geometry::Sweep(sweep) => sweep.radial_of_step(),
            Geometry::Grid { .. } => Vec::new(),
        };
        move |local| match &self.geometry {
            Geometry::Grid { corner, step } => {
                let row = (local.y - corner.y) / step.y;
                let column = (local.x - corner.x) / step.x;
                self.cell_containing(row, column)
            }
            Geometry::Sweep(sweep) => {
                let radial = radial_of_step
                    .get(Sweep::azimuth_step(local))
                    .copied()
                    .flatten()?;
                let range_km = sweep.range_km(local.to_vec2().length())?;
                let bin = (range_km - sweep.first_km) / sweep.gate_km;
                self.cell_containing(f64::from(radial), bin)
            }
        }
    }

    /// The cell in which a fractional row and column lie. None outside the field.
    #[inline]
    fn cell_containing(&self, row: f64, column: f64) -> Option<(usize, usize)> {
        let is_inside =
            (0.0..self.rows as f64).contains(&row) && (0.0..self.columns as f64).contains(&column);
        is_inside.then_some((row as usize, column as usize))
    }

    /// The local point that lies the fraction `across` of the way over a row, and `columns` cells
    /// along it.
    pub(crate) fn local_point(&self, row: usize, across: f64, columns: f64) -> Point {
        match &self.geometry {
            Geometry::Grid { corner, step } => {
                *corner + Vec2::new(step.x * columns, step.y * (row as f64 + across))
            }
            Geometry::Sweep(sweep) => {
                let azimuth_deg = sweep.radials.get(row).map_or(0.0, |radial| {
                    f64::from(radial.start_deg) + across * f64::from(radial.width_deg)
                });
                let (sin, cos) = azimuth_deg.to_radians().sin_cos();
                (Vec2::new(sin, cos) * sweep.ground_km(columns)).to_point()
            }
        }
    }

    /// The middle of a cell, in local coordinates.
    pub(crate) fn cell_centre(&self, row: usize, column: usize) -> Point {
        self.local_point(row, 0.5, column as f64 + 0.5)
    }

    /// The closed outline of some cells of one row, in local coordinates.
    pub(crate) fn outline(&self, row: usize, columns: Range<usize>) -> Vec<Point> {
        let near = columns.start as f64;
        let far = columns.end.min(self.columns) as f64;
        let start = self.local_point(row, 0.0, near);
        vec![
            start,
            self.local_point(row, 0.0, far),
            self.local_point(row, 1.0, far),
            self.local_point(row, 1.0, near),
            start,
        ]
    }
}
