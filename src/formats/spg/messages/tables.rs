//! The messages that are lists of records, each of which becomes a row of a table.

use jiff::Timestamp;

use super::BLOCK_LENGTH;
use crate::formats::budget::Budget;
use crate::formats::meaning::Meaning::{self, *};
use crate::formats::meaning::{civil_time, show_time};
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::spg::header::{BLOCK_DIVIDER, TENTHS_OF_DEGREE, halfword};
use crate::formats::spg::products::describe_code;
use crate::formats::{Reader, Result};
use crate::scene::units::format_number;
use crate::scene::{Cell, Column, Product, Row, Table};

const ALERT_GROUP: Meaning = Codes(&[(0, "spare"), (1, "grid"), (2, "volume"), (3, "forecast")]);
const ALERT_BYTES: usize = 20;
const ALERT: &[Item] = &[
    halfword("Alert group", ALERT_GROUP),
    halfword("Alert category", Plain),
    halfword("Allowed thresholds", Plain),
    halfword("Threshold 1", Plain),
    halfword("Threshold 2", Plain),
    halfword("Threshold 3", Plain),
    halfword("Threshold 4", Plain),
    halfword("Threshold 5", Plain),
    halfword("Threshold 6", Plain),
    halfword("Paired product", With(describe_paired_product)),
];

const LISTED_PRODUCT: &[Item] = &[
    halfword("Product", With(describe_code)),
    halfword("Elevation", TENTHS_OF_DEGREE),
    halfword("Parameter 1", Plain),
    halfword("Parameter 2", Plain),
    halfword("Parameter 3", Plain),
    halfword("Parameter 4", Plain),
    halfword("Distribution", With(describe_distribution)),
];

const BIAS_HEADER: [Item; 4] = [
    BLOCK_DIVIDER,
    halfword("Block ID", Plain),
    halfword("Version", Plain),
    BLOCK_LENGTH,
];
const BIAS_ROW: &[Item] = &[
    Item::new("Memory span (h)", I32, With(describe_memory_span)),
    Item::new("Gauge-radar pairs", I32, Scaled(0.001, "")),
    Item::new("Mean gauge (mm)", I32, Scaled(0.001, "")),
    Item::new("Mean radar (mm)", I32, Scaled(0.001, "")),
    Item::new("Mean-field bias", I32, Scaled(0.001, "")),
];

fn describe_paired_product(code: i64) -> String {
    match code {
        0 => "none".into(),
        _ => describe_code(code),
    }
}

fn describe_distribution(class: i64) -> String {
    match class {
        0 => "one-time requests".into(),
        _ => format!("every {class} volume scans"),
    }
}

/// The span is stored as its natural logarithm, in thousandths.
fn describe_memory_span(raw: i64) -> String {
    format_number((raw as f64 / 1000.0).exp(), 4)
}

/// Figure 3-20.
pub fn read_alert_parameters(reader: &mut Reader<'_>, product: &mut Product) -> Result<()> {
    reader.numbers([BLOCK_DIVIDER, BLOCK_LENGTH])?;
    let count = reader.len() / ALERT_BYTES;
    read_records(reader, product, ALERT, count)
}

/// Figure 3-21.
pub fn read_product_list(reader: &mut Reader<'_>, product: &mut Product) -> Result<()> {
    reader.numbers([BLOCK_DIVIDER, BLOCK_LENGTH])?;
    let count = reader.count("Number of products", U16)?;
    reader.number("Reserved", I16, Spare)?;
    read_records(reader, product, LISTED_PRODUCT, count)
}

/// Figure 3-25: how the radar's rainfall compares with rain gauges, over several spans of time.
pub fn read_bias_table(reader: &mut Reader<'_>, product: &mut Product) -> Result<()> {
    reader.facts(product, BIAS_HEADER)?;
    reader.text_fact(product, "AWIPS site", 4)?;
    product.source = reader.text_fact(product, "Radar", 4)?;
    for name in ["Observation time", "Generation time"] {
        let time = reader.section(name, read_calendar_time)?;
        product.fact(name, show_time(time));
    }
    let count = reader.count("Number of rows", U16)?;
    read_records(reader, product, BIAS_ROW, count)
}

/// Reads six halfwords, from the year to the second. `None` if they are not a time.
fn read_calendar_time(reader: &mut Reader<'_>) -> Result<Option<Timestamp>> {
    let names = ["Year", "Month", "Day", "Hour", "Minute", "Second"];
    let [to_minute @ .., second] = reader.numbers(names.map(|name| halfword(name, Plain)))?;
    let Some(minute) = civil_time(to_minute) else {
        return Ok(None);
    };
    Ok(Timestamp::from_second(minute.as_second() + second).ok())
}

/// Reads `count` records into a table, which has a column for each of `items` that is not spare.
///
/// The records before any damage are still added.
pub fn read_records(
    reader: &mut Reader<'_>,
    product: &mut Product,
    items: &[Item],
    count: usize,
) -> Result<()> {
    reader.spend(Budget::Shapes, count * items.len())?;
    let mut table = Table::new(product.name.clone(), &[]);
    for &Item { name, meaning, .. } in items {
        if !matches!(meaning, Spare) {
            table.columns.push(Column::new(name, ""));
        }
    }
    let result = read_rows(reader, items, count, &mut table.rows);
    product.tables.push(table);
    result
}

fn read_rows(
    reader: &mut Reader<'_>,
    items: &[Item],
    count: usize,
    rows: &mut Vec<Row>,
) -> Result<()> {
    for index in 0..count {
        let row = reader.section(format_args!("Entry {index}"), |reader| {
            read_row(reader, items)
        })?;
        rows.push(row);
    }
    Ok(())
}

fn read_row(reader: &mut Reader<'_>, items: &[Item]) -> Result<Row> {
    let start = reader.here();
    let mut cells = Vec::new();
    for &Item {
        name,
        width,
        meaning,
    } in items
    {
        let raw = reader.number(name, width, meaning)?;
        if !matches!(meaning, Spare) {
            cells.push(Cell::parse(&meaning.describe(raw)));
        }
    }
    Ok(Row {
        cells,
        position: None,
        span: reader.since(start),
    })
}
