//! The radial and grid components of generic packets (Figures E-3 to E-5 and E-11).

use kurbo::{Point, Vec2};

use super::attributes::{Attributes, Parameters, count, list_length, string};
use super::{Decoder, scales};
use crate::formats::context::Budget;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::reader::check_shape;
use crate::formats::{DecodeError, Reader, Result};
use crate::geo::Georef;
use crate::scene::{
    CoordinateSystem, Field, Geometry, Levels, Packing, Quantity, Radial, Scale, Span, Storage,
};

const GRID_TYPES: &[(i64, &str)] = &[
    (1, "array"),
    (2, "equally spaced"),
    (3, "latitude/longitude"),
    (4, "polar"),
];

/// Each type's name, the bits of its value, and whether it has a sign. Floats have no such bits.
const TYPES: [(&str, u32, bool); 9] = [
    ("byte", 8, true),
    ("ubyte", 8, false),
    ("short", 16, true),
    ("ushort", 16, false),
    ("int", 32, true),
    ("uint", 32, false),
    ("unit", 32, false),
    ("float", 0, true),
    ("double", 0, true),
];

/// The values of one or more arrays of the same type.
#[derive(Default)]
struct Values {
    attributes: Attributes,
    bits: u32,
    is_signed: bool,
    levels: Vec<u32>,
    storage: Storage,
}

impl Values {
    /// Appends an array, and gives its bytes.
    fn read(&mut self, reader: &mut Reader<'_>) -> Result<Span> {
        let attributes = Attributes::parse(&string(reader, "Attributes")?);
        let kind = attributes.get("type").unwrap_or("int").to_lowercase();
        let &(_, bits, is_signed) = TYPES.iter().find(|row| row.0 == kind).ok_or_else(|| {
            DecodeError::unsupported(
                reader.behind(4),
                format!("arrays of type \"{kind}\" cannot be drawn"),
            )
        })?;
        let size = if kind == "double" { 8 } else { 4 };
        let length = count(reader, "Number of values")? * size;
        if reader.len() < length {
            return Err(reader.cut_short(&"Values", length));
        }
        let bytes = reader.data("Values", length);
        match size {
            8 => self.levels.extend(
                bytes
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&value| (f64::from_be_bytes(value) as f32).to_bits()),
            ),
            _ => self.levels.extend(
                bytes
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&value| u32::from_be_bytes(value)),
            ),
        }
        self.attributes = attributes;
        self.bits = bits;
        self.is_signed = is_signed;
        self.storage.packing = Packing::Cells { bits: 8 * size };
        Ok(reader.behind(length))
    }

    fn levels(&self, range: std::ops::Range<usize>) -> Levels {
        let levels = self
            .levels
            .get(range.start..range.end.min(self.levels.len()))
            .unwrap_or_default()
            .iter();
        match self.bits {
            8 => Levels::U8(levels.map(|&level| level as u8).collect()),
            16 => Levels::U16(levels.map(|&level| level as u16).collect()),
            _ => Levels::U32(levels.copied().collect()),
        }
    }
}

impl Decoder {
    /// Adds a field with the scale that its own attributes give.
    fn add_described(
        &mut self,
        field: Field,
        name: &str,
        values: &Values,
        frame: CoordinateSystem,
        span: Span,
    ) {
        let scale = match values
            .attributes
            .scale(values.is_signed.then_some(values.bits))
        {
            Ok(_) if values.bits == 0 && values.attributes.get("conversion").is_none() => {
                Ok(Scale::Float)
            }
            Ok(_) if values.bits == 0 => Err("a conversion of floats is not applied".to_owned()),
            scale => scale,
        };
        let unit = Some(values.attributes.unit())
            .filter(|unit| !unit.is_empty() && scale.is_ok())
            .unwrap_or("1");
        let quantity = [
            ("dBZ", Quantity::Reflectivity),
            ("in/h", Quantity::PrecipitationRate),
            ("K", Quantity::Temperature),
        ]
        .into_iter()
        .find(|row| row.0 == unit);
        let scale = scale.unwrap_or_else(|why| {
            self.product
                .warn(span, format!("{why}, so stored values are shown"));
            if values.bits == 0 {
                Scale::Float
            } else {
                Scale::linear(values.is_signed.then_some(values.bits), 1.0, 0.0)
            }
        });
        if !field.shape().contains(&0) {
            self.product.add_field(
                field.measuring(
                    name,
                    quantity.map_or(Quantity::Other, |row| row.1),
                    unit,
                    scale,
                ),
                frame,
                span,
            );
        }
    }

    /// Laid out as real files are, which differs from Figures E-3 and E-4.
    pub(super) fn radial_component(&mut self, reader: &mut Reader<'_>, start: Span) -> Result<()> {
        let name = string(reader, "Description")?;
        let gate_m = reader.f32("Bin size", "m")?;
        let first_centre_m = reader.f32("Range to the centre of the first bin", "m")?;
        let sizes = reader.behind(8);
        let parameters = Parameters::read(reader)?;
        self.product.facts.extend(parameters.facts());
        let total = list_length(reader, "Number of radials")?;
        let (mut values, mut radials, mut bins) = (Values::default(), Vec::new(), 0);
        let read = (0..total).try_for_each(|radial| {
            reader.section(format_args!("Radial {radial}"), |reader| {
                let start_deg = reader.f32("Azimuth", "°")? as f32;
                reader.f32("Elevation", "°")?;
                let width_deg = reader.f32("Width", "°")? as f32;
                reader.number("Number of bins", I32, Plain)?;
                let row = values.read(reader)?;
                if radial == 0 {
                    bins = values.levels.len();
                    reader.spend_field(total, bins)?;
                }
                if values.levels.len() != (radial + 1) * bins {
                    return Err(DecodeError::unsupported(
                        row,
                        "the radials differ in length, so the rest of the packet is skipped",
                    ));
                }
                values.storage.rows.push(row);
                radials.push(Radial {
                    start_deg,
                    width_deg,
                });
                Ok(())
            })
        });
        let (span, rows) = (reader.since(start), radials.len());
        let mut frame = self.frame.clone();
        let mut range_km = (
            (first_centre_m - gate_m / 2.0).max(0.0) / 1000.0,
            gate_m / 1000.0,
        );
        if !((1.0..=10_000.0).contains(&gate_m) && (0.0..=1e6).contains(&first_centre_m)) {
            self.product.warn(
                sizes,
                "the bin size or first range is impossible, so the sweep is shown on a page",
            );
            (frame, range_km) = (CoordinateSystem::Page, (0.0, 1.0));
        }
        let sweep = self.checked_sweep(radials, range_km.0, range_km.1, span);
        let field = Field::new([rows, bins], values.levels(0..rows * bins), sweep)
            .stored(values.storage.clone());
        match self.spec.levels {
            scales::Levels::Floats(_) if values.bits > 0 => {
                self.add_main_field(field, values.bits, frame, span)
            }
            _ => self.add_described(field, &name, &values, frame, span),
        }
        read
    }

    pub(super) fn grid_component(&mut self, reader: &mut Reader<'_>, start: Span) -> Result<()> {
        let dimensions = (0..list_length(reader, "Number of dimensions")?)
            .map(|_| reader.count("Dimension", U32))
            .collect::<Result<Vec<_>>>()?;
        let kind = reader.number("Grid type", I32, Codes(GRID_TYPES))?;
        let parameters = Parameters::read(reader)?;
        self.product.facts.extend(parameters.facts());
        let [columns, rows] = [0, 1].map(|axis| dimensions.get(axis).copied().unwrap_or(1));
        check_shape(rows, columns, reader.since(start))?;
        let planes = dimensions
            .iter()
            .skip(2)
            .fold(1_usize, |planes, &size| planes.saturating_mul(size));
        reader.spend(Budget::Fields, planes)?;
        reader.spend(Budget::Cells, planes * rows * columns)?;
        let mut values = Values::default();
        let (data, span) = (values.read(reader)?, reader.since(start));
        if values.levels.len() != planes * rows * columns {
            self.product.warn(
                data,
                format!(
                    "the grid holds {} values, but its dimensions call for {}",
                    values.levels.len(),
                    planes * rows * columns
                ),
            );
        }

        let (geometry, frame) = self
            .place_grid(kind, &parameters, rows)
            .unwrap_or((Geometry::image(rows), CoordinateSystem::Page));
        match frame {
            CoordinateSystem::Page => {
                self.product.warn(span, "the grid's parameters do not say where it lies, so it is shown on a page")
            }
            CoordinateSystem::Earth(_) => self.product.warn(
                span,
                "the ICD does not name a grid's origin and step parameters; its place rests on their likeliest reading",
            ),
        }
        let name = values
            .attributes
            .get("name")
            .or(parameters.text("name"))
            .unwrap_or("Grid")
            .to_owned();
        let size = if values.storage.packing == (Packing::Cells { bits: 64 }) {
            8
        } else {
            4
        };
        for plane in 0..planes {
            let first = plane * rows * columns;
            let name = if planes > 1 {
                format!("{name}, plane {}", plane + 1)
            } else {
                name.clone()
            };
            let bytes = Span {
                offset: data.offset + first * size,
                length: data.length.saturating_sub(first * size),
                ..data
            };
            let field = Field::new(
                [rows, columns],
                values.levels(first..first + rows * columns),
                geometry.clone(),
            );
            self.add_described(
                field.stored(Storage::contiguous(bytes, rows, columns, size)),
                &name,
                &values,
                frame.clone(),
                span,
            );
        }
        Ok(())
    }

    /// The origin is the first grid point. Steps are in degrees, or in kilometres from the radar.
    fn place_grid(
        &self,
        kind: i64,
        parameters: &Parameters,
        rows: usize,
    ) -> Option<(Geometry, CoordinateSystem)> {
        let (x, y) = match kind {
            2 | 4 => (["x_origin", "x0"], ["y_origin", "y0"]),
            3 => (["lon_origin", "longitude"], ["lat_origin", "latitude"]),
            _ => return None,
        };
        let origin = Point::new(parameters.number(&x)?, parameters.number(&y)?);
        let step = Vec2::new(
            parameters.number(&["x_step", "lon_step", "dx"])?,
            parameters.number(&["y_step", "lat_step", "dy"])?,
        );
        let is_sound = [step.x, step.y]
            .iter()
            .all(|step| (1e-4..1000.0).contains(&step.abs()));
        let grid = Geometry::Grid {
            corner: origin - step / 2.0,
            step,
        };
        match kind {
            2 if is_sound => Some((grid, self.frame.clone())),
            3 if is_sound
                && origin
                    .y
                    .abs()
                    .max((origin.y + step.y * (rows as f64 - 1.0)).abs())
                    <= 90.0 =>
            {
                Some((grid, Georef::degrees_around(origin.x).into()))
            }
            _ => None,
        }
    }
}
