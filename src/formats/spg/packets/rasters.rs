//! Rasters: packets BA07 and BA0F, which have runs of 16 levels (Figure 3-11), and packet 33, which
//! has a byte for each cell. The first row is the northernmost.

use kurbo::{Point, Vec2};

use super::rows::Rows;
use super::{Packet, code};
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::spg::header::halfword;
use crate::formats::spg::products::ContentLayout;
use crate::formats::spg::{Decoder, codes};
use crate::formats::{Reader, Result};
use crate::scene::{CoordinateSystem, Geometry, Packing, Span};

/// Until about 1995, rainfall came as a raster of this many cells across. At 2 km a cell, that
/// spans the radar's reach.
const EARLY_RAINFALL_CELLS: usize = 232;
/// The halfword in which a mosaic states its width.
const MOSAIC_COLUMNS_HALFWORD: usize = 53;

const START: [Item; 2] = [
    halfword("I coordinate start", Unit("px")),
    halfword("J coordinate start", Unit("px")),
];

/// What a raster packet states before its rows.
struct RasterHeader {
    /// The upper left corner on the ICD's screen, as I and J.
    start_px: [i64; 2],
    /// The width and height of a cell on that screen.
    cell_px: [i64; 2],
    rows: usize,
    columns: usize,
    packing: Packing,
}

impl RasterHeader {
    fn read_digital(reader: &mut Reader<'_>) -> Result<Self> {
        let start_px = reader.numbers(START)?;
        let [x_scale, y_scale, columns, rows] = reader.numbers([
            halfword("X scale", Plain),
            halfword("Y scale", Plain),
            Item::new("Number of columns", U16, Plain),
            Item::new("Number of rows", U16, Plain),
        ])?;
        Ok(Self {
            start_px,
            cell_px: [x_scale, y_scale],
            rows: rows as usize,
            columns: columns as usize,
            packing: Packing::Cells { bits: 8 },
        })
    }

    fn read_run_length(reader: &mut Reader<'_>) -> Result<Self> {
        reader.numbers([Item::new("Flags", U16, Spare); 2])?;
        let start_px = reader.numbers(START)?;
        let [x_scale, _, y_scale, _, rows, _] = reader.numbers([
            halfword("X scale", Plain),
            halfword("X scale fraction", Spare),
            halfword("Y scale", Plain),
            halfword("Y scale fraction", Spare),
            Item::new("Number of rows", U16, Plain),
            halfword("Packing descriptor", Plain),
        ])?;
        // The number of columns is not stored, so the runs of the first row are added up.
        let first_row_length = usize::from(reader.peek_u16(0).unwrap_or(0));
        let first_row = reader.after(2).split(first_row_length).rest();
        Ok(Self {
            start_px,
            cell_px: [x_scale, y_scale],
            rows: rows as usize,
            columns: first_row.iter().map(|&byte| usize::from(byte >> 4)).sum(),
            packing: Packing::NibbleRuns,
        })
    }

    /// A grid in kilometres, with its middle at the origin.
    fn map_geometry(&self, cell_km: f64) -> Geometry {
        let west_km = -cell_km * self.columns as f64 / 2.0;
        let north_km = cell_km * self.rows as f64 / 2.0;
        Geometry::Grid {
            corner: Point::new(west_km, north_km),
            step: Vec2::new(cell_km, -cell_km),
        }
    }

    /// A grid in pixels, where the ICD's screen would show it.
    fn page_geometry(&self) -> Geometry {
        let [left, top] = self.start_px.map(|pixels| pixels as f64);
        let [width, height] = self.cell_px.map(|pixels| pixels.max(1) as f64);
        Geometry::Grid {
            corner: Point::new(left, -top),
            step: Vec2::new(width, -height),
        }
    }
}

impl Decoder {
    pub(super) fn read_raster(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        let header = match packet.code {
            code::DIGITAL_RASTER => RasterHeader::read_digital(reader)?,
            _ => RasterHeader::read_run_length(reader)?,
        };
        let mut rows = Rows::new(reader, header.rows, header.columns, header.packing)?;
        // The rows before any damage are still shown, so an error is returned only at the end.
        let result = rows.read_rows(reader, header.rows);
        let span = reader.since(packet.span);

        let (geometry, coordinate_system) = match self.raster_cell_km(&header, span) {
            Some(cell_km) => (header.map_geometry(cell_km), self.coordinate_system.clone()),
            None => {
                self.warn_of_unknown_cell_size(span);
                (header.page_geometry(), CoordinateSystem::Page)
            }
        };
        let field = rows.into_field(header.rows, geometry, &mut self.product);
        self.add_main_field(field, u8::BITS, coordinate_system, span);
        result
    }

    /// The size of a cell, if the product's code gives it. Warns if the raster's shape casts doubt.
    fn raster_cell_km(&mut self, header: &RasterHeader, span: Span) -> Option<f64> {
        let RasterHeader { rows, columns, .. } = *header;
        match self.spec.layout {
            ContentLayout::Raster { cell_km } => {
                if rows != columns {
                    let message = format!(
                        "the raster is {rows} by {columns} cells, not square, \
                         so its place round the radar is uncertain"
                    );
                    self.product.warn(span, message);
                }
                Some(cell_km)
            }
            ContentLayout::Mosaic { cell_km } => {
                let stated_columns = usize::from(self.halfwords.unsigned(MOSAIC_COLUMNS_HALFWORD));
                if stated_columns != 0 && stated_columns != columns {
                    let message = format!(
                        "the raster has {columns} columns but the header says {stated_columns}, \
                         so its place is uncertain"
                    );
                    self.product.warn(span, message);
                }
                Some(cell_km)
            }
            ContentLayout::Radial { gate_km } if self.is_early_rainfall(header) => {
                let message = format!(
                    "this early form of the product does not give its cell size; \
                     {gate_km} km is inferred from its reach"
                );
                self.product.warn(span, message);
                Some(gate_km)
            }
            _ => None,
        }
    }

    fn is_early_rainfall(&self, header: &RasterHeader) -> bool {
        let is_rainfall = matches!(
            self.code,
            codes::ONE_HOUR_RAINFALL | codes::THREE_HOUR_RAINFALL | codes::STORM_TOTAL_RAINFALL
        );
        is_rainfall && header.rows == EARLY_RAINFALL_CELLS && header.columns == EARLY_RAINFALL_CELLS
    }
}
