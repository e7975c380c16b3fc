//! The radial and grid components of generic packets (Figures E-3 to E-5).

use std::ops::RangeInclusive;

use kurbo::{Point, Vec2};

use super::arrays::Arrays;
use super::parameters::Parameters;
use super::xdr;
use crate::formats::budget::{Budget, check_shape};
use crate::formats::meaning::Meaning::{self, *};
use crate::formats::reader::Width::*;
use crate::formats::spg::Decoder;
use crate::formats::spg::scales::Encoding;
use crate::formats::{DecodeError, Reader, Result};
use crate::geo::Georef;
use crate::scene::{CoordinateSystem, Field, Geometry, Quantity, Radial, Span, Storage};

const POSSIBLE_GATES_M: RangeInclusive<f64> = 1.0..=10_000.0;
const POSSIBLE_FIRST_RANGES_M: RangeInclusive<f64> = 0.0..=1e6;

const EQUALLY_SPACED_GRID: i64 = 2;
const LATITUDE_LONGITUDE_GRID: i64 = 3;
const GRID_TYPE: Meaning = Codes(&[
    (1, "array"),
    (EQUALLY_SPACED_GRID, "equally spaced"),
    (LATITUDE_LONGITUDE_GRID, "latitude/longitude"),
    (4, "polar"),
]);

/// The radials of a component, as far as they have been read.
#[derive(Default)]
struct Radials {
    angles: Vec<Radial>,
    arrays: Arrays,
    /// The length of the first radial, which all the others must have.
    gate_count: usize,
}

impl Radials {
    fn read_all(&mut self, reader: &mut Reader<'_>, count: usize) -> Result<()> {
        for index in 0..count {
            reader.section(format_args!("Radial {index}"), |reader| {
                self.read_next(reader, count)
            })?;
        }
        Ok(())
    }

    fn read_next(&mut self, reader: &mut Reader<'_>, radial_count: usize) -> Result<()> {
        let start_deg = reader.f32("Azimuth", "°")? as f32;
        reader.f32("Elevation", "°")?;
        let width_deg = reader.f32("Width", "°")? as f32;
        reader.number("Number of bins", I32, Plain)?;
        let span = self.arrays.read_array(reader)?;

        if self.angles.is_empty() {
            self.gate_count = self.arrays.values.len();
            reader.spend_field(radial_count, self.gate_count)?;
        }
        if self.arrays.values.len() != (self.angles.len() + 1) * self.gate_count {
            let message = "the radials differ in length, so the rest of the packet is skipped";
            return Err(DecodeError::unsupported(span, message));
        }
        self.arrays.storage.rows.push(span);
        self.angles.push(Radial {
            start_deg,
            width_deg,
        });
        Ok(())
    }
}

/// The size of a grid. All dimensions after the second are taken together, as a stack of planes.
struct GridShape {
    columns: usize,
    rows: usize,
    planes: usize,
}

impl GridShape {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let mut shape = Self {
            columns: 1,
            rows: 1,
            planes: 1,
        };
        for axis in 0..xdr::read_list_length(reader, "Number of dimensions")? {
            let size = reader.count("Dimension", U32)?;
            match axis {
                0 => shape.columns = size,
                1 => shape.rows = size,
                _ => shape.planes = shape.planes.saturating_mul(size),
            }
        }
        Ok(shape)
    }
}

impl Decoder {
    /// Reads the layout that real files have, which differs from Figures E-3 and E-4.
    pub(super) fn read_radial_component(
        &mut self,
        reader: &mut Reader<'_>,
        start: Span,
    ) -> Result<()> {
        let name = xdr::read_string(reader, "Description")?;
        let gate_m = reader.f32("Bin size", "m")?;
        let first_centre_m = reader.f32("Range to the centre of the first bin", "m")?;
        let sizes_span = reader.behind(2 * xdr::WORD_BYTES);
        self.read_parameters_as_facts(reader)?;
        let radial_count = xdr::read_list_length(reader, "Number of radials")?;
        let mut radials = Radials::default();
        // The radials before any damage are still shown, so an error is returned only at the end.
        let result = radials.read_all(reader, radial_count);
        let span = reader.since(start);

        let Radials {
            angles,
            arrays,
            gate_count,
        } = radials;
        let rows = angles.len();
        let has_possible_sizes =
            POSSIBLE_GATES_M.contains(&gate_m) && POSSIBLE_FIRST_RANGES_M.contains(&first_centre_m);
        let (geometry, coordinate_system) = if has_possible_sizes {
            let first_km = (first_centre_m - gate_m / 2.0).max(0.0) / 1000.0;
            let geometry = self.sweep_geometry(angles, first_km, gate_m / 1000.0, span);
            (geometry, self.coordinate_system.clone())
        } else {
            let message =
                "the bin size or first range is impossible, so the sweep is shown on a page";
            self.product.warn(sizes_span, message);
            let geometry = self.sweep_geometry(angles, 0.0, 1.0, span);
            (geometry, CoordinateSystem::Page)
        };

        let levels = arrays.levels(0..rows * gate_count);
        let field = Field::new([rows, gate_count], levels, geometry).stored(arrays.storage.clone());
        // A scale in the product's header comes before one in the array's attributes.
        if let Encoding::FloatScaled { .. } = self.spec.encoding
            && let Some(bits) = arrays.value_type.integer_bits()
        {
            self.add_main_field(field, bits, coordinate_system, span);
        } else {
            self.add_described_field(field, &name, &arrays, coordinate_system, span);
        }
        result
    }

    /// Adds a field for each plane of the grid.
    pub(super) fn read_grid_component(
        &mut self,
        reader: &mut Reader<'_>,
        start: Span,
    ) -> Result<()> {
        let GridShape {
            columns,
            rows,
            planes,
        } = GridShape::read(reader)?;
        let grid_type = reader.number("Grid type", I32, GRID_TYPE)?;
        let parameters = self.read_parameters_as_facts(reader)?;
        check_shape(rows, columns, reader.since(start))?;
        reader.spend(Budget::Fields, planes)?;
        let plane_cells = rows * columns;
        let cells = planes * plane_cells;
        reader.spend(Budget::Cells, cells)?;

        let mut arrays = Arrays::default();
        let values_span = arrays.read_array(reader)?;
        let span = reader.since(start);
        let count = arrays.values.len();
        if count != cells {
            let message =
                format!("the grid holds {count} values, but its dimensions call for {cells}");
            self.product.warn(values_span, message);
        }

        let (geometry, coordinate_system) = self
            .place_grid(grid_type, &parameters, rows)
            .unwrap_or((Geometry::image(rows), CoordinateSystem::Page));
        self.warn_of_grid_placement(&coordinate_system, span);

        let grid_name = arrays
            .attributes
            .get("name")
            .or(parameters.text("name"))
            .unwrap_or("Grid");
        let value_bytes = arrays.value_type.stored_bytes();
        for plane in 0..planes {
            let name = if planes > 1 {
                format!("{grid_name}, plane {}", plane + 1)
            } else {
                grid_name.to_owned()
            };
            let first = plane * plane_cells;
            let from_plane = Span {
                offset: values_span.offset + first * value_bytes,
                length: values_span.length.saturating_sub(first * value_bytes),
                ..values_span
            };
            let levels = arrays.levels(first..first + plane_cells);
            let storage = Storage::contiguous(from_plane, rows, columns, value_bytes);
            let field = Field::new([rows, columns], levels, geometry.clone()).stored(storage);
            self.add_described_field(field, &name, &arrays, coordinate_system.clone(), span);
        }
        Ok(())
    }

    /// Places a grid by the likeliest names of its parameters, or returns `None` if it cannot.
    ///
    /// The origin is the first grid point. Steps are in degrees, or in kilometres from the radar.
    fn place_grid(
        &self,
        grid_type: i64,
        parameters: &Parameters,
        rows: usize,
    ) -> Option<(Geometry, CoordinateSystem)> {
        let step = Vec2::new(
            grid_step(parameters, &["x_step", "lon_step", "dx"])?,
            grid_step(parameters, &["y_step", "lat_step", "dy"])?,
        );
        let (origin, coordinate_system) = match grid_type {
            EQUALLY_SPACED_GRID => {
                let east_km = parameters.number(&["x_origin", "x0"])?;
                let north_km = parameters.number(&["y_origin", "y0"])?;
                (
                    Point::new(east_km, north_km),
                    self.coordinate_system.clone(),
                )
            }
            LATITUDE_LONGITUDE_GRID => {
                let lon = parameters.number(&["lon_origin", "longitude"])?;
                let first_lat = parameters.number(&["lat_origin", "latitude"])?;
                let last_lat = first_lat + step.y * (rows as f64 - 1.0);
                if first_lat.abs().max(last_lat.abs()) > 90.0 {
                    return None;
                }
                (
                    Point::new(lon, first_lat),
                    Georef::degrees_around(lon).into(),
                )
            }
            _ => return None,
        };
        let corner = origin - step / 2.0;
        Some((Geometry::Grid { corner, step }, coordinate_system))
    }

    fn warn_of_grid_placement(&mut self, coordinate_system: &CoordinateSystem, span: Span) {
        let message = match coordinate_system {
            CoordinateSystem::Page => {
                "the grid's parameters do not say where it lies, so it is shown on a page"
            }
            CoordinateSystem::Earth(_) => {
                "the ICD does not name a grid's origin and step parameters; \
                 its place rests on their likeliest reading"
            }
        };
        self.product.warn(span, message);
    }

    /// Adds a field with the scale and unit that the attributes of its array give.
    fn add_described_field(
        &mut self,
        field: Field,
        name: &str,
        arrays: &Arrays,
        coordinate_system: CoordinateSystem,
        span: Span,
    ) {
        let (scale, stated_unit) = match arrays.described_scale() {
            Ok(scale) => (scale, arrays.attributes.unit()),
            Err(error) => {
                let message = format!("{error}, so stored values are shown");
                self.product.warn(span, message);
                (arrays.identity_scale(), "")
            }
        };
        if field.shape().contains(&0) {
            return;
        }
        let unit = if stated_unit.is_empty() {
            "1"
        } else {
            stated_unit
        };
        let quantity = match unit {
            "dBZ" => Quantity::Reflectivity,
            "in/h" => Quantity::PrecipitationRate,
            "K" => Quantity::Temperature,
            _ => Quantity::Other,
        };
        let field = field.measuring(name, quantity, unit, scale);
        self.product.add_field(field, coordinate_system, span);
    }
}

/// The step in the first of these parameters that has a number, if its size is plausible.
fn grid_step(parameters: &Parameters, ids: &[&str]) -> Option<f64> {
    let step = parameters.number(ids)?;
    (1e-4..1000.0).contains(&step.abs()).then_some(step)
}
