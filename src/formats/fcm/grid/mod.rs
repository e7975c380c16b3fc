//! Grids (mode 7).
//!
//! Block 7/20 defines a grid, and [`placement`] works out where it lies. Its values then come in
//! one of two forms:
//!
//! - Packed, in 7/1 blocks. Each value is a whole multiple of one step, and that multiple is called
//!   its band index. The blocks contain the second differences of the band indexes.
//! - Unpacked, as the records of 3/1 blocks. Each element of the records makes a field.

mod placement;

use kurbo::Point;

use super::bits::{BitLayout, sign_extend};
use super::placement::{COORDINATE_FLAG, Coordinates, DEGREES_WEST, MAP_SCALE, PI_SET};
use super::raster::{SCAN_CODE, SCAN_FROM_TOP};
use super::records::DataSet;
use super::tables::elements::{canonical_mnemonic, is_depression};
use super::tables::units::{self, UNITS_CODE};
use super::{Block, Chart};
use crate::formats::budget::{Budget, check_shape};
use crate::formats::meaning::Meaning::Plain;
use crate::formats::reader::Item;
use crate::formats::reader::Width::{I8, I16, U8, U16};
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::{
    CoordinateSystem, Field, Geometry, Levels, Product, Quantity, Row, Scale, Span,
};
use placement::GridLayout;

/// What is left of block 7/20 after the reference point, if the starting point is there. The
/// example in Appendix F leaves it out.
const BYTES_FROM_STARTING_POINT: usize = 22;

/// A grid while its blocks are arriving.
pub struct Grid {
    layout: GridLayout,
    packing: BandPacking,
    /// The band indexes so far, in the order that they were sent.
    band_indexes: Vec<i32>,
    /// The blocks that they came in.
    data_span: Span,
}

/// How the values of a packed grid are stored (Figure 10-1, notes 5 to 9).
#[derive(Clone, Copy)]
struct BandPacking {
    unit: &'static str,
    /// The value of band index 1.
    step: f64,
    /// The band indexes of the first two points, from which the second differences go on.
    first_two: [i32; 2],
}

impl BandPacking {
    fn read(data: &mut Reader<'_>, product: &mut Product) -> Result<Self> {
        let [
            units_code,
            exponent,
            multiplier,
            first_index,
            first_difference,
        ] = data.facts(
            product,
            [
                UNITS_CODE,
                Item::new("Scale exponent", I8, Plain),
                Item::new("Multiplier constant", U8, Plain),
                Item::new("First band index", I16, Plain),
                Item::new("First difference", I16, Plain),
            ],
        )?;
        Ok(Self {
            unit: units::unit(units_code),
            step: multiplier.max(1) as f64 / 2_f64.powi(exponent as i32),
            first_two: [first_index as i32, (first_index + first_difference) as i32],
        })
    }
}

impl Grid {
    /// Appends the band index that has this second difference from the last two.
    #[inline]
    fn push_second_difference(&mut self, difference: i32, block: Block) -> Result<()> {
        if let &[.., before_last, last] = self.band_indexes.as_slice() {
            let next = 2 * i64::from(last) - i64::from(before_last) + i64::from(difference);
            let Ok(next) = i32::try_from(next) else {
                return Err(DecodeError::malformed(
                    block.span,
                    "the grid's values run away past any real size",
                ));
            };
            self.band_indexes.push(next);
        }
        Ok(())
    }
}

/// Keeps the whole rows, and makes them all run the same way. They are sent to and fro.
fn straighten_rows(band_indexes: &mut Vec<i32>, layout: &GridLayout) {
    let row_length = layout.columns.max(1);
    let whole_rows = (band_indexes.len() / row_length).min(layout.rows);
    band_indexes.truncate(whole_rows * layout.columns);
    for row in band_indexes.chunks_mut(row_length).skip(1).step_by(2) {
        row.reverse();
    }
}

/// One column of a table as the bits of floats, with NaN for what is missing.
fn float_levels(rows: &[Row], column: usize) -> Levels {
    let bits_of = |row: &Row| {
        let value = row.cells.get(column).and_then(|cell| cell.number());
        value.map_or(f32::NAN, |value| value as f32).to_bits()
    };
    Levels::U32(rows.iter().map(bits_of).collect())
}

fn quantity_of_unit(unit: &str) -> Quantity {
    match unit {
        "K" | "°C" | "°F" => Quantity::Temperature,
        _ => Quantity::Other,
    }
}

fn quantity_of_element(mnemonic: &str, unit: &str) -> Quantity {
    // A depression of 5 °C is one of 9 °F, not 41.
    if is_depression(mnemonic) {
        Quantity::Difference
    } else {
        quantity_of_unit(unit)
    }
}

fn warn_if_cut_short(product: &mut Product, span: Span, present: usize, layout: &GridLayout) {
    let stated = layout.point_count();
    if present < stated {
        product.warn(
            span,
            format!("the grid is cut short: {present} of its {stated} points are here"),
        );
    }
}

impl Chart {
    /// Block 7/20 (Figure 10-1).
    pub fn read_grid_definition(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        self.finish_grid(data)?;
        let [pi_set, gi_set, _, flag] = data.facts(
            &mut self.product,
            [
                PI_SET,
                Item::new("GI set", U8, Plain),
                MAP_SCALE,
                COORDINATE_FLAG,
            ],
        )?;
        let packing = BandPacking::read(data, &mut self.product)?;
        let [columns, rows, reference_m, reference_n] = data.facts(
            &mut self.product,
            [
                Item::new("Number of columns", U16, Plain),
                Item::new("Number of rows", U16, Plain),
                Item::new("Reference M", I16, Plain),
                Item::new("Reference N", I16, Plain),
            ],
        )?;
        check_shape(rows as usize, columns as usize, block.span)?;
        let [start_i, start_j] = if data.len() >= BYTES_FROM_STARTING_POINT {
            data.numbers([
                Item::new("I start", I16, Plain),
                Item::new("J start", I16, Plain),
            ])?
        } else {
            [0, 0]
        };
        self.read_valid_period(data)?;
        let [pole_i, pole_j, meshes_to_equator, vertical_west] = data.facts(
            &mut self.product,
            [
                Item::new("I of the pole", I16, Plain),
                Item::new("J of the pole", I16, Plain),
                Item::new("Meshes from pole to equator", U16, Plain),
                Item::new("Vertical longitude", I16, DEGREES_WEST),
            ],
        )?;
        let [reference_code, scan_code] = data.facts(
            &mut self.product,
            [
                Item::new("Reference code or mesh in pixels", U8, Plain),
                SCAN_CODE,
            ],
        )?;

        let layout = GridLayout {
            definition_span: block.span,
            rows: rows as usize,
            columns: columns as usize,
            is_top_down: scan_code == SCAN_FROM_TOP,
            pi_set,
            gi_set,
            coordinates: Coordinates::from_flag(flag),
            reference_m,
            reference_n,
            reference_code,
            start: Point::new(start_i as f64, start_j as f64),
            pole: Point::new(pole_i as f64, pole_j as f64),
            meshes_to_equator,
            vertical_lon: -vertical_west as f64 / 100.0,
        };
        self.placement.pi_set = pi_set;
        if layout.coordinates == Coordinates::Pixels {
            let area = layout.background_px();
            self.placement
                .define(Coordinates::Pixels, Some(area), block.span);
        }
        self.grid = Some(Grid {
            layout,
            packing,
            band_indexes: Vec::new(),
            data_span: block.span,
        });
        Ok(())
    }

    /// Block 7/1.
    pub fn read_band_indexes(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let bit_layout = self
            .stated_bit_layout(block)
            .unwrap_or(BitLayout::continuous(8));
        let Some(grid) = &mut self.grid else {
            return Err(DecodeError::malformed(
                block.span,
                "band indexes come before any grid definition, and are skipped",
            ));
        };
        if grid.band_indexes.is_empty() {
            grid.band_indexes.extend(grid.packing.first_two);
            grid.data_span = block.span;
        }
        grid.data_span = grid.data_span.through(block.span);

        data.spend(
            Budget::Points,
            data.len() * 8 / bit_layout.field_bits as usize,
        )?;
        let bytes = data.data("Second differences", usize::MAX);
        let point_count = grid.layout.point_count();
        let missing = point_count.saturating_sub(grid.band_indexes.len());
        for value in bit_layout.unpack(bytes).take(missing) {
            grid.push_second_difference(sign_extend(value, bit_layout.data_bits), block)?;
        }
        if grid.band_indexes.len() >= point_count {
            self.add_packed_field(data)?;
        }
        Ok(())
    }

    /// Adds whatever has arrived of the grid to the scene, and forgets its definition.
    pub fn finish_grid(&mut self, reader: &Reader<'_>) -> Result<()> {
        self.add_packed_field(reader)?;
        let Some(grid) = self.grid.take() else {
            return Ok(());
        };
        let data_sets = &self.records.data_sets;
        let has_records = data_sets.iter().any(|set| !set.table.rows.is_empty());
        if !has_records || grid.layout.point_count() == 0 {
            return Ok(());
        }
        let (geometry, coordinate_system) = self.locate_grid(&grid.layout);
        // The descriptions are put back, since later data blocks may still follow them.
        let mut data_sets = std::mem::take(&mut self.records.data_sets);
        for data_set in &mut data_sets {
            self.add_unpacked_fields(
                reader,
                data_set,
                &grid.layout,
                &geometry,
                &coordinate_system,
            )?;
        }
        self.records.data_sets = data_sets;
        Ok(())
    }

    /// Makes a field of the band indexes so far. Further 7/1 blocks begin another.
    fn add_packed_field(&mut self, reader: &Reader<'_>) -> Result<()> {
        let Some(grid) = &mut self.grid else {
            return Ok(());
        };
        if grid.band_indexes.is_empty() {
            return Ok(());
        }
        let mut band_indexes = std::mem::take(&mut grid.band_indexes);
        let Grid {
            layout,
            packing,
            data_span,
            ..
        } = *grid;
        reader.spend_field(layout.rows, layout.columns)?;
        warn_if_cut_short(&mut self.product, data_span, band_indexes.len(), &layout);
        straighten_rows(&mut band_indexes, &layout);
        if band_indexes.is_empty() {
            return Ok(());
        }

        let (geometry, coordinate_system) = self.locate_grid(&layout);
        let levels = Levels::U32(band_indexes.into_iter().map(|index| index as u32).collect());
        // The scale reads the levels as signed numbers of 32 bits.
        let scale = Scale::linear(Some(32), packing.step, 0.0);
        let quantity = quantity_of_unit(packing.unit);
        let field = Field::new([layout.rows, layout.columns], levels, geometry).measuring(
            "Grid",
            quantity,
            packing.unit,
            scale,
        );
        self.add_field(field, "7/1".to_owned(), coordinate_system, data_span);
        Ok(())
    }

    /// Takes a data set's rows as the grid's points, and makes a field of each element.
    fn add_unpacked_fields(
        &mut self,
        reader: &Reader<'_>,
        data_set: &mut DataSet,
        layout: &GridLayout,
        geometry: &Geometry,
        coordinate_system: &CoordinateSystem,
    ) -> Result<()> {
        let mut records = std::mem::take(&mut data_set.table.rows);
        let (Some(first), Some(last)) = (records.first(), records.last()) else {
            return Ok(());
        };
        let span = first.span.through(last.span);
        warn_if_cut_short(&mut self.product, span, records.len(), layout);
        records.truncate(layout.point_count());

        let columns = data_set.elements.iter().zip(&data_set.table.columns);
        for (index, (element, column)) in columns.enumerate() {
            reader.spend_field(layout.rows, layout.columns)?;
            let levels = float_levels(&records, index);
            let unit = element.scaling.unit;
            let quantity = quantity_of_element(&element.mnemonic, unit);
            let field = Field::new([layout.rows, layout.columns], levels, geometry.clone())
                .measuring(&column.name, quantity, unit, Scale::Float);
            let code = format!("3/1 {}", canonical_mnemonic(&element.mnemonic));
            self.add_field(field, code, coordinate_system.clone(), span);
        }
        Ok(())
    }
}
