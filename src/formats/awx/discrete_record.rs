//! Turns one record of a discrete field into a row of a table (section 7.2).
//!
//! A record starts with a latitude and a longitude. A [`RecordLayout`] lists the words that follow,
//! each of which becomes a column. A word gives an empty cell if it is the header's missing value,
//! or a fill: an impossible number that the producer stored in place of a value.

use std::fmt;
use std::ops::RangeInclusive;

use super::discrete_layout::{LayoutRow, RecordLayout};
use super::items::{HUNDREDTHS_OF_DEGREE, LONGITUDE, degrees, longitude, word};
use crate::formats::meaning::Meaning::{Plain, Spare};
use crate::formats::reader::Width::I16;
use crate::formats::{Reader, Result};
use crate::geo::LatLon;
use crate::scene::units::with_unit;
use crate::scene::{Cell, Column, Product, Row};

/// Each unit, and the values that it can have with room to spare. Anything else is a fill.
const POSSIBLE: &[(&str, RangeInclusive<f64>)] = &[
    ("K", 100.0..=450.0),
    ("DU", 1.0..=700.0),
    ("W/m2", 1.0..=700.0),
    ("hPa", 1.0..=1100.0),
    ("mm", 0.0..=200.0),
    ("m", -900.0..=40_000.0),
];

/// Words that are fills in any column.
const USUAL_FILLS: [i64; 4] = [-9999, -32_768, -32_767, 32_767];

/// The length of the latitude and the longitude together.
const POSITION_BYTES: usize = 4;

/// A record is empty if it starts with this many zeros, which is the length of a wind's values.
const EMPTY_RECORD_BYTES: usize = 14;

/// How to read the records of one file.
pub struct RecordFormat {
    /// The words after the position, in order.
    values: Vec<ValueFormat>,
    /// The word that the header says stands for a missing value.
    missing: i64,
}

/// How to read one word of a record.
struct ValueFormat {
    column: Column,
    /// The row of the layout that the word belongs to.
    layout_row: &'static LayoutRow,
}

/// What a word of a record holds.
enum Datum {
    Value(f64),
    Missing,
    /// An impossible value that the header does not name as missing.
    Fill,
}

impl RecordFormat {
    /// Expands the repeats of a layout into single words.
    pub fn new(layout: RecordLayout, missing: i64) -> Self {
        let mut values = Vec::new();
        for layout_row in layout {
            for column in layout_row.columns() {
                values.push(ValueFormat { column, layout_row });
            }
        }
        Self { values, missing }
    }

    /// How many words follow the position, unused ones included.
    pub fn value_count(&self) -> usize {
        self.values.len()
    }

    /// The length of a record without its reserved words.
    pub fn min_bytes(&self) -> usize {
        POSITION_BYTES + 2 * self.value_count()
    }

    /// The columns of the rows that [`Self::read`] gives.
    pub fn into_columns(self) -> Vec<Column> {
        self.values
            .into_iter()
            .filter(ValueFormat::is_used)
            .map(|value| value.column)
            .collect()
    }

    /// Reads the whole of one record. None if it is empty.
    pub fn read(&self, record: &mut Reader<'_>, product: &mut Product) -> Result<Option<Row>> {
        let span = record.ahead(usize::MAX);
        let mut first_bytes = record.rest().iter().take(EMPTY_RECORD_BYTES);
        if first_bytes.all(|&byte| byte == 0) {
            record.padding("Empty record", usize::MAX);
            return Ok(None);
        }

        let [lat, lon] = record.numbers([
            word("Latitude", HUNDREDTHS_OF_DEGREE),
            word("Longitude", LONGITUDE),
        ])?;
        let mut cells = Vec::with_capacity(self.values.len());
        for value in &self.values {
            if value.is_used() {
                cells.push(value.read(record, product, self.missing)?);
            } else {
                record.number("Not used", I16, Spare)?;
            }
        }
        record.padding("Reserved", usize::MAX);

        let position = self.position(lat, lon);
        if position.is_none() {
            product.warn(
                span,
                "records whose position is not on the earth are listed, but not drawn",
            );
        }
        Ok(Some(Row {
            cells,
            position,
            span,
        }))
    }

    /// None if the words are missing or impossible. Two zeros are a real position.
    fn position(&self, lat: i64, lon: i64) -> Option<LatLon> {
        if self.missing != 0 && lat == self.missing && lon == self.missing {
            return None;
        }
        LatLon::checked(degrees(lat), longitude(lon))
    }
}

impl ValueFormat {
    fn is_used(&self) -> bool {
        self.layout_row.is_used
    }

    /// Reads the word as a cell, and warns if it is a fill.
    fn read(&self, record: &mut Reader<'_>, product: &mut Product, missing: i64) -> Result<Cell> {
        // The label is built only if the inspector or an error needs it.
        let label = fmt::from_fn(|f| f.write_str(&self.column.name_with_level()));
        let raw = record.number(label, I16, Plain)?;
        let cell = match self.interpret(raw, missing) {
            Datum::Value(value) => Cell::Number(value),
            Datum::Missing => Cell::Empty,
            Datum::Fill => {
                product.warn(
                    record.behind(2),
                    "impossible values are taken as missing, though the header names another",
                );
                Cell::Empty
            }
        };
        record.means(|| match cell {
            Cell::Empty => "missing".into(),
            _ => with_unit(&cell, &self.column.unit),
        });
        Ok(cell)
    }

    fn interpret(&self, raw: i64, missing: i64) -> Datum {
        let is_real_zero = raw == 0 && self.layout_row.may_be_zero;
        if raw == missing && !is_real_zero {
            return Datum::Missing;
        }
        if USUAL_FILLS.contains(&raw) {
            return Datum::Fill;
        }
        let signed = raw as f64 * self.layout_row.scale;
        let Some((_, possible)) = POSSIBLE.iter().find(|(unit, _)| *unit == self.column.unit)
        else {
            return Datum::Value(signed);
        };
        // Ozone over 511 DU and temperatures over 327 K run into the word's sign bit.
        let unsigned = (raw & 0xFFFF) as f64 * self.layout_row.scale;
        if possible.contains(&signed) {
            Datum::Value(signed)
        } else if possible.contains(&unsigned) {
            Datum::Value(unsigned)
        } else if raw == 0 {
            Datum::Missing
        } else {
            Datum::Fill
        }
    }
}
