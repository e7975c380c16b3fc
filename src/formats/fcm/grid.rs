//! Grids (mode 7): second differences in 7/1, or plain values in 3/1.

use kurbo::{Point, Vec2};

use super::control::Widths;
use super::grid_placement::Placing;
use super::placement::{COORDINATE_FLAG, DEGREES_WEST, PI_SET, SCALE_FACTOR};
use super::raster::SCAN_CODE;
use super::{Block, Chart, mnemonics, signed};
use crate::formats::context::Budget;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::reader::check_shape;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::{
    CoordinateSystem, Field, Geometry, Levels, Product, Quantity, Row, Scale, Span,
};

/// A grid as it is read.
pub struct Grid {
    shape: [usize; 2],
    placing: Placing,
    is_top_down: bool,
    unit: &'static str,
    /// The value of one band index.
    step: f64,
    first: [i32; 2],
    /// Band indexes so far, in the order sent.
    indexes: Vec<i32>,
    span: Span,
}

fn quantity(mnemonic: &str, unit: &str) -> Quantity {
    match (mnemonic, unit) {
        // A depression of 5 °C is one of 9 °F, not 41.
        ("DPD" | "BDP", _) => Quantity::Difference,
        (_, "K" | "°C" | "°F") => Quantity::Temperature,
        _ => Quantity::Other,
    }
}

fn warn_if_short(product: &mut Product, span: Span, points: usize, [rows, columns]: [usize; 2]) {
    if points < rows * columns {
        product.warn(
            span,
            format!(
                "the grid is cut short: {points} of its {} points are here",
                rows * columns
            ),
        );
    }
}

impl Chart {
    pub(super) fn grid_definition(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        self.finish_grid(data)?;
        let [
            pi_set,
            gi_set,
            _,
            flag,
            units,
            exponent,
            multiplier,
            first,
            first_step,
            columns,
            rows,
            m,
            n,
        ] = data.facts(
            &mut self.product,
            [
                PI_SET,
                ("GI set", U8, Plain),
                SCALE_FACTOR,
                COORDINATE_FLAG,
                mnemonics::UNITS_CODE,
                ("Scale exponent", I8, Plain),
                ("Multiplier constant", U8, Plain),
                ("First band index", I16, Plain),
                ("First difference", I16, Plain),
                ("Number of columns", U16, Plain),
                ("Number of rows", U16, Plain),
                ("Reference M", I16, Plain),
                ("Reference N", I16, Plain),
            ],
        )?;
        check_shape(rows as usize, columns as usize, block.span)?;
        // Appendix F's example leaves the starting point out.
        let [i_start, j_start] = if data.len() >= 22 {
            data.numbers([("I start", I16, Plain), ("J start", I16, Plain)])?
        } else {
            [0, 0]
        }
        .map(|raw| raw as f64);
        self.valid_period(data)?;
        let [i_pole, j_pole, meshes_to_equator, west, reference, scan] = data.facts(
            &mut self.product,
            [
                ("I of the pole", I16, Plain),
                ("J of the pole", I16, Plain),
                ("Meshes from pole to equator", U16, Plain),
                ("Vertical longitude", I16, DEGREES_WEST),
                ("Reference code or mesh in pixels", U8, Plain),
                SCAN_CODE,
            ],
        )?;
        self.place.pi_set = pi_set;
        let placing = Placing {
            span: block.span,
            pi_set,
            gi_set,
            flag,
            last: Point::new(columns as f64 - 1.0, rows as f64 - 1.0),
            reference: Point::new(m as f64, n as f64),
            start: Point::new(i_start, j_start),
            pole: Point::new(i_pole as f64, j_pole as f64),
            meshes_to_equator,
            vertical_lon: -west as f64 / 100.0,
            reference_code: reference,
        };
        if flag == 2 {
            self.place.define(flag, Some(placing.page()), block.span);
        }
        self.grid = Some(Grid {
            shape: [rows as usize, columns as usize],
            placing,
            is_top_down: scan == 1,
            unit: mnemonics::unit(units),
            step: multiplier.max(1) as f64 / 2_f64.powi(exponent as i32),
            first: [first as i32, (first + first_step) as i32],
            indexes: Vec::new(),
            span: block.span,
        });
        Ok(())
    }

    /// Left until the grid's data are in, since a map block may follow its definition.
    fn lay_out_grid(
        &mut self,
        placing: &Placing,
        is_top_down: bool,
    ) -> (Geometry, CoordinateSystem) {
        let placed = self.place_grid(placing);
        if placed.is_none() {
            self.product.warn(
                placing.span,
                "the grid's definition does not say where it lies, so it is shown on a page",
            );
        }
        let (lower_left, mesh, frame) = placed.map_or(
            (Point::ZERO, 1.0, CoordinateSystem::Page),
            |(corner, mesh, georef)| (corner, mesh, georef.into()),
        );
        let step = Vec2::new(mesh, if is_top_down { -mesh } else { mesh });
        let first_point = if is_top_down {
            lower_left + (0.0, placing.last.y * mesh)
        } else {
            lower_left
        };
        (
            Geometry::Grid {
                corner: first_point - step / 2.0,
                step,
            },
            frame,
        )
    }

    pub(super) fn band_indexes(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let widths = self
            .widths
            .get(&(7, 1))
            .copied()
            .unwrap_or(Widths::continuous(8));
        let grid = self.grid.as_mut().ok_or_else(|| {
            DecodeError::malformed(
                block.span,
                "band indexes come before any grid definition, and are skipped",
            )
        })?;
        let [rows, columns] = grid.shape;
        if grid.indexes.is_empty() {
            grid.indexes.extend(grid.first);
            grid.span = block.span;
        }
        grid.span = grid.span.through(block.span);
        data.spend(Budget::Points, data.len() * 8 / widths.field_bits as usize)?;
        for value in widths
            .unpack(data.data("Second differences", usize::MAX))
            .take((rows * columns).saturating_sub(grid.indexes.len()))
        {
            let &[.., before, last] = grid.indexes.as_slice() else {
                break;
            };
            let next = 2 * i64::from(last) - i64::from(before)
                + i64::from(signed(value, widths.data_bits));
            grid.indexes.push(next.try_into().map_err(|_| {
                DecodeError::malformed(block.span, "the grid's values run away past any real size")
            })?);
        }
        if grid.indexes.len() >= rows * columns {
            self.add_packed_grid(data)
        } else {
            Ok(())
        }
    }

    /// Rows are sent to and fro, so every second one is turned round.
    fn add_packed_grid(&mut self, reader: &Reader<'_>) -> Result<()> {
        let Some(grid) = self.grid.as_mut().filter(|grid| !grid.indexes.is_empty()) else {
            return Ok(());
        };
        let ([rows, columns], mut indexes) = (grid.shape, std::mem::take(&mut grid.indexes));
        reader.spend_field(rows, columns)?;
        warn_if_short(&mut self.product, grid.span, indexes.len(), grid.shape);
        indexes.truncate((indexes.len() / columns.max(1)).min(rows) * columns);
        indexes
            .chunks_mut(columns.max(1))
            .skip(1)
            .step_by(2)
            .for_each(<[i32]>::reverse);
        if !indexes.is_empty() {
            let &mut Grid {
                shape,
                placing,
                is_top_down,
                unit,
                step,
                span,
                ..
            } = grid;
            let (geometry, frame) = self.lay_out_grid(&placing, is_top_down);
            let field = Field::new(
                shape,
                Levels::U32(indexes.into_iter().map(|index| index as u32).collect()),
                geometry,
            );
            let scale = Scale::linear(Some(32), step, 0.0);
            self.product.add_field(
                field.measuring("Grid", quantity("", unit), unit, scale),
                frame,
                span,
            );
        }
        Ok(())
    }

    /// Adds what is left of a packed grid, and each element of an unpacked one.
    pub(super) fn finish_grid(&mut self, reader: &Reader<'_>) -> Result<()> {
        self.add_packed_grid(reader)?;
        let Some(grid) = self.grid.take() else {
            return Ok(());
        };
        let [rows, columns] = grid.shape;
        if rows * columns == 0
            || self
                .binary
                .descriptions
                .iter()
                .all(|description| description.table.rows.is_empty())
        {
            return Ok(());
        }
        let (geometry, frame) = self.lay_out_grid(&grid.placing, grid.is_top_down);
        for description in &mut self.binary.descriptions {
            let records = std::mem::take(&mut description.table.rows);
            let Some(span) = records
                .first()
                .zip(records.last())
                .map(|(first, last)| first.span.through(last.span))
            else {
                continue;
            };
            warn_if_short(&mut self.product, span, records.len(), grid.shape);
            for (index, (element, column)) in description
                .elements
                .iter()
                .zip(&description.table.columns)
                .enumerate()
            {
                reader.spend_field(rows, columns)?;
                let value = |record: &Row| {
                    record
                        .cells
                        .get(index)
                        .and_then(|cell| cell.number())
                        .map_or(f32::NAN, |value| value as f32)
                        .to_bits()
                };
                let unit = element.scaling.unit;
                let field = Field::new(
                    grid.shape,
                    Levels::U32(records.iter().take(rows * columns).map(value).collect()),
                    geometry.clone(),
                );
                self.product.add_field(
                    field.measuring(
                        &column.name,
                        quantity(&element.mnemonic, unit),
                        unit,
                        Scale::Float,
                    ),
                    frame.clone(),
                    span,
                );
            }
        }
        Ok(())
    }
}
