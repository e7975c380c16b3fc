//! Sweeps and rasters: packets 16, 17, 18, 33, AF1F, BA07 and BA0F.

use kurbo::{Affine, Point, Vec2};

use super::packets::Packet;
use super::products::Layout;
use super::{Decoder, TENTHS_OF_DEGREE, halfword, scales};
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::{Reader, Result};
use crate::geo::{Georef, LatLon, Projection};
use crate::scene::{
    Colour, CoordinateSystem, Field, Geometry, Levels, Packing, Quantity, Radial, Span, Storage,
    Sweep,
};

const HRAP_MESH_M: f64 = 4762.5;
/// A run is written as a block of this many cells, and the next run overwrites the excess.
const SPLAT: usize = 16;

/// Until 1995 or so, rainfall came as a raster of this many cells across, which at 2 km spans the radar's reach.
const OLD_RAIN_CELLS: usize = 232;

/// Kilometres on the plane of the national mosaics, from their centre.
pub fn mosaic_georef(LatLon { lat, lon }: LatLon) -> Option<Georef> {
    let projection = Projection::parse(&format!(
        "+proj=lcc +lat_1=33 +lat_2=45 +lat_0={lat} +lon_0={lon} +R=6380000"
    ));
    Some(Georef::Plane {
        projection: projection.ok()?,
        plane_from_own: Affine::scale(1000.0),
    })
}

/// The rows of an image as they are read.
struct Rows {
    columns: usize,
    levels: Vec<u8>,
    storage: Storage,
    /// The first row whose cells do not add up to `columns`.
    ragged: Option<Span>,
}

impl Rows {
    fn new(reader: &Reader<'_>, rows: usize, columns: usize, packing: Packing) -> Result<Self> {
        reader.spend_field(rows, columns)?;
        let levels = Vec::with_capacity((rows * columns).min(reader.len() * 128) + 2 * SPLAT);
        Ok(Self {
            columns,
            levels,
            storage: Storage {
                packing,
                rows: Vec::with_capacity(rows),
            },
            ragged: None,
        })
    }

    fn read(&mut self, reader: &mut Reader<'_>, length: usize) -> Result<()> {
        if reader.len() < length {
            return Err(reader.cut_short(&"Levels", length));
        }
        let (bytes, start) = (reader.data("Levels", length), self.levels.len());
        let cells = match self.storage.packing {
            Packing::NibbleRuns => {
                self.levels.resize(start + self.columns + SPLAT, 0);
                let (row, mut filled) = (self.levels.get_mut(start..).unwrap_or_default(), 0);
                for &byte in bytes {
                    if let Some(block) = row.get_mut(filled..filled + SPLAT) {
                        block.copy_from_slice(&[byte & 15; SPLAT]);
                    }
                    filled += usize::from(byte >> 4);
                }
                self.levels.truncate(start + filled);
                filled
            }
            Packing::ByteRuns => {
                let runs = bytes
                    .as_chunks()
                    .0
                    .iter()
                    .flat_map(|&[run, level]| std::iter::repeat_n(level, run.into()));
                self.levels.extend(runs.take(self.columns + 1));
                self.levels.len() - start
            }
            // An odd count of bins is padded to a whole halfword.
            _ => {
                self.levels
                    .extend_from_slice(bytes.get(..self.columns).unwrap_or(bytes));
                if length == self.columns + 1 {
                    self.columns
                } else {
                    length
                }
            }
        };
        self.levels.resize(start + self.columns, 0);
        self.storage.rows.push(reader.behind(length));
        if cells != self.columns {
            self.ragged.get_or_insert(reader.behind(length));
        }
        Ok(())
    }

    fn read_all(&mut self, reader: &mut Reader<'_>, rows: usize) -> Result<()> {
        (0..rows).try_for_each(|row| {
            reader.section(format_args!("Row {row}"), |reader| {
                let length = reader.count("Number of bytes in row", U16)?;
                self.read(reader, length)
            })
        })
    }
}

impl Decoder {
    fn field_from(&mut self, rows: Rows, count: usize, geometry: Geometry) -> Field {
        if let Some(span) = rows.ragged {
            self.product.warn(
                span,
                format!(
                    "rows do not all hold {} cells; long ones are cut, and short ones filled with level 0",
                    rows.columns
                ),
            );
        }
        Field::new([count, rows.columns], Levels::U8(rows.levels), geometry).stored(rows.storage)
    }

    /// Spectrum widths begin at level 129 in every real product. One that fills the levels below counts from 2.
    fn check_first_width_level(&mut self, field: &Field, span: Span) {
        let Levels::U8(levels) = &field.levels else {
            return;
        };
        let lower = levels
            .iter()
            .filter(|level| (2..129).contains(*level))
            .count();
        if lower == 0 {
            return;
        }
        let has_room_below = self.halfwords.unsigned(33) > 127;
        if has_room_below && lower > levels.iter().filter(|level| **level >= 129).count() {
            self.spec.levels = scales::Levels::Stepped;
            self.product.warn(
                span,
                "the widths lie below level 129, where they usually begin, so they are counted from level 2",
            );
        } else {
            self.product.warn(
                span,
                "some levels lie below the first that stands for a width, and are not drawn",
            );
        }
    }

    /// Gives a field the product's scale, and adds it.
    pub(super) fn add_main_field(
        &mut self,
        field: Field,
        bits: u32,
        frame: CoordinateSystem,
        span: Span,
    ) {
        if self.spec.levels == scales::Levels::UpperHalf {
            self.check_first_width_level(&field, span);
        }
        let mut field = match scales::scale(&self.spec, &self.halfwords, bits) {
            _ if self.spec.levels == scales::Levels::Bare => field,
            Some(scale) => {
                field.measuring(self.spec.name, self.spec.quantity, self.spec.unit, scale)
            }
            None => {
                self.product.warn(
                    span,
                    "the header's thresholds make no scale, so bare levels are shown",
                );
                field
            }
        };
        if let scales::Levels::Listed(classes) = self.spec.levels {
            field = field.into_classes(classes);
            if let Some(absence) = field
                .embedded_colours
                .as_mut()
                .and_then(|colours| colours.first_mut())
            {
                *absence = Colour::CLEAR;
            }
        }
        if field.shape().contains(&0) {
            self.product.warn(span, "the image has no cells")
        } else {
            self.product.add_field(field, frame, span)
        }
    }

    /// The frame for an image whose size the product's code does not give.
    fn unsized_frame(&mut self, span: Span) -> CoordinateSystem {
        if !matches!(self.spec.layout, Layout::Page | Layout::Unknown) {
            self.product.warn(span, "this product does not usually hold such an image, so its cell size is unknown and it is shown on a page");
        }
        CoordinateSystem::Page
    }

    pub(super) fn sweep(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        // The centre is a screen position in most files, so the sweep is always centred on the radar.
        let [first_bin, bins, _, _, _, count] = reader.numbers([
            ("Index of first range bin", U16, Plain),
            ("Number of range bins", U16, Plain),
            halfword("I centre of sweep", Plain),
            halfword("J centre of sweep", Plain),
            halfword("Scale factor", Scaled(0.001, "")),
            ("Number of radials", U16, Plain),
        ])?;
        let (packing, count_name, bytes_per_count) = match packet.code {
            16 => (Packing::Cells { bits: 8 }, "Number of bytes in radial", 1),
            _ => (Packing::NibbleRuns, "Number of run-length halfwords", 2),
        };
        let mut rows = Rows::new(reader, count as usize, bins as usize, packing)?;
        let mut radials = Vec::with_capacity(count as usize);
        let read = (0..count).try_for_each(|radial| {
            reader.section(format_args!("Radial {radial}"), |reader| {
                let length = bytes_per_count * reader.count(count_name, U16)?;
                let start_deg = reader.number("Start angle", I16, TENTHS_OF_DEGREE)? as f32 / 10.0;
                let width_deg = reader.number("Angle delta", I16, TENTHS_OF_DEGREE)? as f32 / 10.0;
                rows.read(reader, length)?;
                radials.push(Radial {
                    start_deg,
                    width_deg,
                });
                Ok(())
            })
        });
        let span = reader.since(packet.span);
        let (gate_km, frame) = match self.spec.layout {
            Layout::Radial(gate_km) => (gate_km, self.frame.clone()),
            _ => (1.0, self.unsized_frame(span)),
        };
        let count = radials.len();
        let sweep = self.checked_sweep(radials, first_bin as f64 * gate_km, gate_km, span);
        let field = self.field_from(rows, count, sweep);
        self.add_main_field(field, 8, frame, span);
        read
    }

    pub(super) fn checked_sweep(
        &mut self,
        mut radials: Vec<Radial>,
        first_km: f64,
        gate_km: f64,
        span: Span,
    ) -> Geometry {
        for radial in radials.iter_mut().filter(|radial| {
            !((-360.0..=720.0).contains(&radial.start_deg)
                && (0.0..=20.0).contains(&radial.width_deg))
        }) {
            self.product
                .warn(span, "radials with impossible angles are not drawn");
            *radial = Radial {
                start_deg: 0.0,
                width_deg: 0.0,
            };
        }
        Geometry::Sweep(Sweep {
            radials,
            first_km,
            gate_km,
            elevation_deg: self.product.elevation_deg,
        })
    }

    /// None where the product's code does not tell.
    fn raster_cell_km(&mut self, rows: usize, columns: usize, span: Span) -> Option<f64> {
        let stated_columns = usize::from(self.halfwords.unsigned(53));
        let is_old_rain =
            matches!(self.product.code, Some(78..=80)) && [rows, columns] == [OLD_RAIN_CELLS; 2];
        let (cell_km, doubt) = match self.spec.layout {
            Layout::Raster(km) if rows != columns => (
                km,
                format!(
                    "the raster is {rows} by {columns} cells, not square, so its place round the radar is uncertain"
                ),
            ),
            Layout::Mosaic(km) if stated_columns != 0 && stated_columns != columns => (
                km,
                format!(
                    "the raster has {columns} columns but the header says {stated_columns}, so its place is uncertain"
                ),
            ),
            Layout::Raster(km) | Layout::Mosaic(km) => return Some(km),
            Layout::Radial(km) if is_old_rain => (
                km,
                format!(
                    "this early form of the product does not give its cell size; {km} km is inferred from its reach"
                ),
            ),
            _ => return None,
        };
        self.product.warn(span, doubt);
        Some(cell_km)
    }

    pub(super) fn raster(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        let start = [
            halfword("I coordinate start", Unit("px")),
            halfword("J coordinate start", Unit("px")),
        ];
        let (origin, scale, count, columns, packing) = if packet.code == 33 {
            let origin = reader.numbers(start)?;
            let [x, y, columns, count] = reader.numbers([
                halfword("X scale", Plain),
                halfword("Y scale", Plain),
                ("Number of columns", U16, Plain),
                ("Number of rows", U16, Plain),
            ])?;
            (
                origin,
                [x, y],
                count as usize,
                columns as usize,
                Packing::Cells { bits: 8 },
            )
        } else {
            reader.numbers([("Flags", U16, Spare); 2])?;
            let origin = reader.numbers(start)?;
            let [x, _, y, _, count, _] = reader.numbers([
                halfword("X scale", Plain),
                halfword("X scale fraction", Spare),
                halfword("Y scale", Plain),
                halfword("Y scale fraction", Spare),
                ("Number of rows", U16, Plain),
                halfword("Packing descriptor", Plain),
            ])?;
            // The count of columns is not stored.
            let first_row = reader
                .after(2)
                .split(reader.peek_u16(0).unwrap_or(0).into())
                .rest();
            (
                origin,
                [x, y],
                count as usize,
                first_row.iter().map(|&byte| usize::from(byte >> 4)).sum(),
                Packing::NibbleRuns,
            )
        };
        let mut rows = Rows::new(reader, count, columns, packing)?;
        let read = rows.read_all(reader, count);
        let span = reader.since(packet.span);
        let (geometry, frame) = match self.raster_cell_km(count, columns, span) {
            Some(km) => {
                let corner = Point::new(-km * columns as f64 / 2.0, km * count as f64 / 2.0);
                (
                    Geometry::Grid {
                        corner,
                        step: Vec2::new(km, -km),
                    },
                    self.frame.clone(),
                )
            }
            None => {
                let [i, j] = origin.map(|pixels| pixels as f64);
                let [x, y] = scale.map(|pixels| pixels.max(1) as f64);
                (
                    Geometry::Grid {
                        corner: Point::new(i, -j),
                        step: Vec2::new(x, -y),
                    },
                    self.unsized_frame(span),
                )
            }
        };
        let field = self.field_from(rows, count, geometry);
        self.add_main_field(field, 8, frame, span);
        read
    }

    /// The hourly array and its rate scans, on the HRAP grid. Own coordinates are meshes from the pole.
    pub(super) fn precipitation_array(
        &mut self,
        reader: &mut Reader<'_>,
        packet: Packet,
    ) -> Result<()> {
        let [_, _, columns, count] = reader.numbers([
            halfword("Spare", Spare),
            halfword("Spare", Spare),
            ("Number of boxes in row", U16, Plain),
            ("Number of rows", U16, Plain),
        ])?;
        let (is_rate, count) = (packet.code == 18, count as usize);
        let mut rows = Rows::new(
            reader,
            count,
            columns as usize,
            if is_rate {
                Packing::NibbleRuns
            } else {
                Packing::ByteRuns
            },
        )?;
        let read = rows.read_all(reader, count);
        let span = reader.since(packet.span);

        let projection = Projection::polar_stereographic(-105.0, false);
        let meshes_per_box = if is_rate { 10.0 } else { 1.0 };
        let (geometry, frame) = match self
            .product
            .site
            .and_then(|site| projection.forward(site.position))
        {
            Some(radar_m) => {
                // The radar lies in the middle box.
                let radar_box = (radar_m.to_vec2() / (HRAP_MESH_M * meshes_per_box)).floor();
                let corner = (radar_box
                    + Vec2::new(-((columns / 2) as f64), (count / 2 + 1) as f64))
                    * meshes_per_box;
                let grid = Geometry::Grid {
                    corner: corner.to_point(),
                    step: Vec2::new(meshes_per_box, -meshes_per_box),
                };
                (
                    grid,
                    Georef::Plane {
                        projection,
                        plane_from_own: Affine::scale(HRAP_MESH_M),
                    }
                    .into(),
                )
            }
            None => (Geometry::image(count), CoordinateSystem::Page),
        };
        let field = self.field_from(rows, count, geometry);
        if is_rate && !field.shape().contains(&0) {
            let name = format!(
                "Rate scan {}",
                self.product
                    .fields()
                    .filter(|field| field.quantity == Quantity::PrecipitationRate)
                    .count()
                    + 1
            );
            self.product.add_field(
                field.measuring(
                    name,
                    Quantity::PrecipitationRate,
                    "in/h",
                    scales::rate_scan(),
                ),
                frame,
                span,
            );
        } else {
            self.add_main_field(field, 8, frame, span);
        }
        read
    }
}
