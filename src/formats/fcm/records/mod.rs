//! Formatted binary data (mode 3): records whose layout the product itself describes.
//!
//! 1. A [`description`] block lists the [`element`]s of a record, which the standard calls a
//!    section. Each description starts a [`DataSet`].
//! 2. Data blocks (3/1) bring the sections, which become rows of that data set's table. They follow
//!    the latest description, unless a [`sequence`] block says otherwise.
//! 3. After the last block, [`stations`] turns the rows into station models and soundings. If the
//!    product defines a grid, the rows become the values of that grid instead.

mod description;
mod element;
mod report;
mod scaling;
mod sequence;
mod stations;

pub use scaling::{Representation, Scaling};

use super::placement::read_position;
use super::{Block, Chart};
use crate::formats::budget::Budget;
use crate::formats::meaning::Meaning::{Plain, With};
use crate::formats::reader::Item;
use crate::formats::reader::Width::U16;
use crate::formats::{DecodeError, Reader, Result};
use crate::geo::LatLon;
use crate::scene::{Cell, Product, Row, Table};
use element::Element;

/// All that the blocks of mode 3 have brought so far.
#[derive(Default)]
pub struct Records {
    pub data_sets: Vec<DataSet>,
    stations: Vec<DefinedStation>,
    /// The index of the data set of each data block that is still to come, in reverse order.
    schedule: Vec<usize>,
}

/// A station that block 3/20 defines. The data blocks after it belong to it.
struct DefinedStation {
    name: String,
    position: Option<LatLon>,
}

/// One description, and the rows that have been read with it.
pub struct DataSet {
    /// Empty if the description was damaged.
    pub elements: Vec<Element>,
    /// It has a column for each element.
    pub table: Table,
    section_bytes: usize,
    /// How many sections the description promises.
    stated_sections: usize,
    sections_read: usize,
    /// For each row, the index of its station in [`Records::stations`].
    station_of_row: Vec<Option<usize>>,
}

impl DataSet {
    /// Arrays run down the rows, so a section has as many rows as its longest array has values.
    fn rows_per_section(&self) -> usize {
        self.elements
            .iter()
            .map(|element| element.count)
            .max()
            .unwrap_or(1)
    }

    /// Whether the rest of a block is only the byte that fills it out to a pair. That byte would
    /// pass for a section where sections are one byte long.
    fn is_fill_byte(&self, rest: &[u8]) -> bool {
        let has_all_sections =
            self.sections_read > 0 && self.sections_read.is_multiple_of(self.stated_sections);
        has_all_sections && rest == [0]
    }

    /// Reads one of a section's rows.
    fn read_row(&self, section: &Reader<'_>, row: usize, product: &mut Product) -> Result<Row> {
        let mut cells = Vec::with_capacity(self.elements.len());
        for element in &self.elements {
            let cell = if row < element.count {
                element.read(
                    &mut section.after(element.offset + row * element.bytes),
                    product,
                )?
            } else if element.count == 1 {
                // A single value repeats beside the arrays, but the inspector lists it only once.
                element.read(&mut section.quiet().after(element.offset), product)?
            } else {
                Cell::Empty
            };
            cells.push(cell);
        }
        Ok(Row {
            cells,
            position: None,
            span: section.ahead(usize::MAX),
        })
    }
}

fn describe_hour_and_minute(raw: i64) -> String {
    format!("{:02}:{:02} UTC", raw >> 8, raw & 0xFF)
}

impl Chart {
    /// Block 3/20 (Figure 6-1).
    pub fn read_station_definition(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        data.spend(Budget::Shapes, 1)?;
        let call_letters = data.text("Call letters", 4)?;
        let wmo_block = data.u16("WMO block number")?;
        let number = data.u16("Station number")?;
        let position = if data.len() >= 4 {
            read_position(data)?.on_earth()
        } else {
            None
        };
        let name = if call_letters.is_empty() {
            format!("{wmo_block:02}{number:03}")
        } else {
            call_letters
        };
        self.records
            .stations
            .push(DefinedStation { name, position });
        Ok(())
    }

    /// Block 3/30 (Figure 6-6), which says which satellite made the soundings.
    pub fn read_orbit_definition(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let product = &mut self.product;
        data.text_fact(product, "Satellite series", 2)?;
        data.text_fact(product, "Satellite number", 2)?;
        data.text_fact(product, "Start orbit", 4)?;
        data.text_fact(product, "End orbit", 2)?;
        data.facts(
            product,
            [
                Item::new("Start day of year", U16, Plain),
                Item::new("Start time", U16, With(describe_hour_and_minute)),
                Item::new("End time", U16, With(describe_hour_and_minute)),
            ],
        )?;
        Ok(())
    }

    /// Block 3/1 (Figure 6-4).
    pub fn read_records(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let records = &mut self.records;
        let station = records.stations.len().checked_sub(1);
        let data_set = match records.schedule.pop() {
            Some(index) => records.data_sets.get_mut(index),
            None => records.data_sets.last_mut(),
        };
        let Some(data_set) = data_set.filter(|data_set| !data_set.elements.is_empty()) else {
            return Err(DecodeError::unsupported(
                block.span,
                "formatted binary data come with no usable description, so they cannot be read",
            ));
        };
        // A grid's rows will be points of a field, of which there may be far more than stations.
        let row_budget = if self.grid.is_some() {
            Budget::Points
        } else {
            Budget::Shapes
        };
        let rows_per_section = data_set.rows_per_section();

        while data.len() >= data_set.section_bytes && !data_set.is_fill_byte(data.rest()) {
            data_set.sections_read += 1;
            data.spend(row_budget, rows_per_section)?;
            data.spend(Budget::Points, rows_per_section * data_set.elements.len())?;
            let section = data.split(data_set.section_bytes);
            data.group("Section", section.ahead(usize::MAX));
            for index in 0..rows_per_section {
                let row = data_set.read_row(&section, index, &mut self.product)?;
                data_set.table.rows.push(row);
                data_set.station_of_row.push(station);
            }
        }
        Ok(())
    }
}
