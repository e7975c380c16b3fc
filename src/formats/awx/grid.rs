//! Grids: one element, such as a temperature or a rain total, at evenly spaced points (section 6).
//!
//! A grid becomes one field. The exception is the clear-sky data set, which packs three channels
//! into each cell and becomes three fields.

use super::cells::{RasterSize, read_cells};
use super::codes::{self, GridElement};
use super::degree_grid::Scope;
use super::grid_placement::GridPlacement;
use super::grid_scale::CellCoding;
use super::items::{
    HUNDREDTHS_OF_DEGREE, LONGITUDE, degrees, longitude, read_end_time, read_satellite,
    read_start_time, word,
};
use super::{Body, series};
use crate::formats::meaning::Meaning::{Codes, Plain, Spare, With};
use crate::formats::meaning::{YES_NO, name_of};
use crate::formats::reader::Item;
use crate::formats::reader::Width::U16;
use crate::formats::{Reader, Result};
use crate::scene::{Field, Flag, Geometry, Levels, Product, Quantity, Reading, Scale};

/// Items 26 to 33 of table 1.17: the labels of a switch and of its value, and the flag they define.
const FLAG_ITEMS: [(&str, &str, Flag); 4] = [
    ("Land is flagged", "Land value", Flag::Land),
    ("Cloud is flagged", "Cloud value", Flag::Cloud),
    ("Water is flagged", "Water value", Flag::Water),
    ("Ice is flagged", "Ice value", Flag::Ice),
];

/// One of the channels in a four-byte cell of the clear-sky data set. All are in tenths.
struct PackedChannel {
    name: &'static str,
    quantity: Quantity,
    unit: &'static str,
    /// The position of the channel's least significant bit.
    shift: u32,
    bits: u32,
}

/// Section 6.2.
const PACKED_CHANNELS: [PackedChannel; 3] = [
    PackedChannel {
        name: "Channel 1 reflectance",
        quantity: Quantity::Visible,
        unit: "%",
        shift: 22,
        bits: 10,
    },
    PackedChannel {
        name: "Channel 2 reflectance",
        quantity: Quantity::Visible,
        unit: "%",
        shift: 12,
        bits: 10,
    },
    PackedChannel {
        name: "Channel 4 brightness temperature",
        quantity: Quantity::Infrared,
        unit: "K",
        shift: 0,
        bits: 12,
    },
];

/// A grid's second-level header (table 1.17).
struct GridHeader {
    coding: CellCoding,
    placement: GridPlacement,
}

/// Reads a grid's second-level header and its cells into `product`.
pub fn read(product: &mut Product, body: &mut Body<'_>) -> Result<()> {
    let GridHeader { coding, placement } = read_header(&mut body.second_header, product)?;
    let element = element_of(product, &coding);
    name_product(product, &element.name, coding.period);
    product.add_series_trait(series::ELEMENT, codes::lowest_element_code(coding.element));
    product.add_series_trait(series::PERIOD_CODE, coding.period);

    let Some(data) = &mut body.data else {
        return Ok(());
    };
    let size = placement.size;
    let data_start = data.here();
    let cells = read_cells(data, product, size, coding.cell_bytes.max(0) as usize)?;
    let data_span = data.since(data_start);
    let location = placement.locate(product);

    if coding.element == codes::CLEAR_SKY_DATA_SET
        && let Levels::U32(packed_cells) = &cells.levels
    {
        for channel in PACKED_CHANNELS {
            let field = channel
                .unpack(packed_cells, size, location.geometry.clone())
                .stored(cells.storage.clone());
            product.add_field(field, location.coordinate_system.clone(), data_span);
        }
        return Ok(());
    }

    let scale = coding.scale(product, element.quantity, element.unit, &cells.levels);
    let mut field = Field::new(size.shape(), cells.levels, location.geometry)
        .measuring(element.name, element.quantity, element.unit, scale)
        .stored(cells.storage);
    if field.is_classes() {
        let named_classes = match coding.element {
            codes::CLOUD_CLASS => codes::CLOUD_CLASSES,
            _ => &[],
        };
        field = field.into_classes(named_classes);
    }
    product.add_field(field, location.coordinate_system, data_span);
    Ok(())
}

/// Reads the header as facts, and sets the product's source and time.
fn read_header(header: &mut Reader<'_>, product: &mut Product) -> Result<GridHeader> {
    product.source = read_satellite(header, product)?;
    let coding_start = header.here();
    let element = header.fact(product, word("Element", With(describe_element)))?;
    let cell_bytes = header.fact(product, word("Bytes a cell", Plain))?;
    let base = header.fact(product, word("Base value", Plain))?;
    let ratio = header.fact(product, word("Ratio factor", Plain))?;
    let period = header.fact(product, word("Period", Codes(codes::PERIODS)))?;
    let coding_span = header.since(coding_start);

    product.time = read_start_time(header, product)?;
    read_end_time(header, product)?;
    let placement = read_placement(header, product)?;
    let flags = read_flags(header, product, cell_bytes)?;

    let mut fact = |item| header.fact(product, item);
    let quality_control = fact(word("Quality control", Codes(codes::QUALITY_LIMITS)))?;
    let upper_limit = fact(word("Upper limit", Plain))?;
    let lower_limit = fact(word("Lower limit", Plain))?;
    fact(word("Reserved", Spare))?;

    let coding = CellCoding {
        span: coding_span,
        element,
        cell_bytes,
        base,
        ratio,
        period,
        flags,
        quality_control,
        upper_limit,
        lower_limit,
    };
    Ok(GridHeader { coding, placement })
}

fn describe_element(code: i64) -> String {
    match codes::grid_element(code) {
        Some(element) => format!("{code} ({})", element.name),
        None => format!("code {code}"),
    }
}

/// Items 17 to 25 of table 1.17.
fn read_placement(header: &mut Reader<'_>, product: &mut Product) -> Result<GridPlacement> {
    let start = header.here();
    let mut fact = |item| header.fact(product, item);
    let north = degrees(fact(word("Upper left latitude", HUNDREDTHS_OF_DEGREE))?);
    let west = longitude(fact(word("Upper left longitude", LONGITUDE))?);
    let south = degrees(fact(word("Lower right latitude", HUNDREDTHS_OF_DEGREE))?);
    let east = longitude(fact(word("Lower right longitude", LONGITUDE))?);
    let spacing_unit = fact(word("Spacing unit", Codes(codes::SPACING_UNITS)))?;
    let spacing_across = fact(Item::new("Horizontal spacing", U16, Plain))? as f64;
    let spacing_down = fact(Item::new("Vertical spacing", U16, Plain))? as f64;
    let columns = fact(Item::new("Points across", U16, Plain))? as usize;
    let rows = fact(Item::new("Points down", U16, Plain))? as usize;
    Ok(GridPlacement {
        span: header.since(start),
        corners: Scope {
            north,
            south,
            west,
            east,
        },
        spacing_unit,
        spacing_across,
        spacing_down,
        size: RasterSize { rows, columns },
    })
}

/// The stored number of each flag that is switched on.
fn read_flags(
    header: &mut Reader<'_>,
    product: &mut Product,
    cell_bytes: i64,
) -> Result<Vec<(i64, Flag)>> {
    let mut flags = Vec::new();
    for (switch_label, value_label, flag) in FLAG_ITEMS {
        let is_on = header.fact(product, word(switch_label, YES_NO))? != 0;
        let value = header.fact(product, word(value_label, Plain))?;
        if is_on {
            // One-byte cells are unsigned, so a value of -1 means the cell 255.
            let stored_number = if cell_bytes == 1 { value & 0xFF } else { value };
            flags.push((stored_number, flag));
        }
    }
    Ok(flags)
}

/// What the grid measures. An element that is not known gives a warning, and plain numbers.
fn element_of(product: &mut Product, coding: &CellCoding) -> GridElement {
    let code = coding.element;
    if let Some(element) = codes::grid_element(code) {
        return element;
    }
    product.warn(
        coding.span,
        format!("element {code} is not known, so its values have no unit"),
    );
    GridElement {
        name: format!("Element {code}"),
        quantity: Quantity::Other,
        unit: "1",
    }
}

fn name_product(product: &mut Product, element_name: &str, period: i64) {
    product.name = element_name.to_owned();
    if period == codes::REAL_TIME {
        return;
    }
    match name_of(codes::PERIODS, period) {
        Some(period_name) => product.name = format!("{element_name}, {period_name}"),
        // Release 0.1.0 left such a period out, and `qualify_name` keeps that former name.
        None => product.qualify_name(format!("period {period}")),
    }
}

impl PackedChannel {
    /// This channel's bits of every cell, as a field.
    fn unpack(&self, packed_cells: &[u32], size: RasterSize, geometry: Geometry) -> Field {
        let level_count = 1 << self.bits;
        let levels = packed_cells
            .iter()
            .map(|cell| ((cell >> self.shift) & (level_count - 1)) as u16)
            .collect();
        let scale = Scale::table(level_count, |level| {
            if level == 0 && self.unit == "K" {
                Reading::NO_DATA
            } else {
                Reading::Value(f64::from(level) / 10.0)
            }
        });
        let field = Field::new(size.shape(), Levels::U16(levels), geometry);
        field.measuring(self.name, self.quantity, self.unit, scale)
    }
}
