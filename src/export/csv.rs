//! Writes a field's cells, or one table, as CSV.
//!
//! A CSV file has one set of columns, so each product gives either a field or a table. The rows are
//! made as they are written, because a field can have millions of cells.

use std::io::{self, Write};

use super::{NamedProduct, Parts, iso_time, lacks, tidy};
use crate::geo::LatLon;
use crate::scene::units::DisplayUnits;
use crate::scene::{Cell, Field, FieldNode, Node, Product, Reading, Table};
use crate::text;

/// The columns of a field's cells.
const CELL_HEADINGS: [&str; 7] = ["lat", "lon", "value", "unit", "label", "row", "column"];
/// The most notes that one product gives about the tables that were left out.
const MAX_TABLE_NOTES: usize = 10;

/// What one product adds to the file.
struct CsvRecords<'a> {
    headings: Vec<String>,
    rows: Box<dyn Iterator<Item = Vec<String>> + 'a>,
}

/// Writes the chosen field or table of each product, and adds to `notes` the tables left out.
///
/// Several products must have the same columns, and gain one for the file and one for the time.
pub fn write(
    products: &[NamedProduct<'_>],
    parts: Parts,
    out: impl Write,
    notes: &mut Vec<String>,
) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let has_several_products = products.len() > 1;
    let mut first_headings = None;

    for &NamedProduct { file, product } in products {
        let table_index = chosen_table(product, parts);
        let CsvRecords { headings, rows } = match table_index {
            Some(index) => {
                let Some(table) = product.tables.get(index) else {
                    return Err(lacks(product, "table", product.tables.len()));
                };
                table_records(table)
            }
            None => {
                let FieldNode { node, field } = parts.field(product)?;
                cell_records(node, field)
            }
        };
        if parts.table.is_none() {
            note_other_tables(file, product, table_index, notes);
        }

        let mut leading_headings = Vec::new();
        let mut leading_values = Vec::new();
        if has_several_products {
            leading_headings = vec!["file".to_owned(), "time".to_owned()];
            leading_values = vec![escape_text(file), iso_time(product).unwrap_or_default()];
        }

        match &first_headings {
            None => {
                writer.write_record(leading_headings.iter().chain(&headings))?;
                first_headings = Some(headings);
            }
            Some(first) if *first == headings => {}
            Some(_) => {
                let message = format!("{file} has other columns than the first file");
                return Err(io::Error::other(message));
            }
        }
        for row in rows {
            writer.write_record(leading_values.iter().chain(&row))?;
        }
    }
    writer.flush()
}

/// The index of the table to write, or None if a field is to be written.
fn chosen_table(product: &Product, parts: Parts) -> Option<usize> {
    if parts.table.is_some() {
        parts.table
    } else if parts.field.is_some() || product.fields().next().is_some() {
        None
    } else {
        Some(0)
    }
}

/// Tells the user of the product's tables other than the one that is written.
fn note_other_tables(
    file: &str,
    product: &Product,
    written_index: Option<usize>,
    notes: &mut Vec<String>,
) {
    let tables = product.tables.iter().enumerate();
    let left_out = tables.filter(|(index, _)| Some(*index) != written_index);
    for (index, table) in left_out.take(MAX_TABLE_NOTES) {
        let number = index + 1;
        let title = &table.title;
        notes.push(format!(
            "{file}: table {number} ({title}) is not in this file"
        ));
    }
}

/// A table's rows. They begin with a latitude and a longitude if any row has a position.
fn table_records(table: &Table) -> CsvRecords<'_> {
    let has_positions = table.rows.iter().any(|row| row.position.is_some());

    let mut headings = Vec::new();
    if has_positions {
        // A map layer may have attributes of these names, and keeps them.
        let is_taken = table
            .column_named("lat")
            .or(table.column_named("lon"))
            .is_some();
        let prefix = if is_taken { "map_" } else { "" };
        headings.extend([format!("{prefix}lat"), format!("{prefix}lon")]);
    }
    for column in &table.columns {
        headings.push(escape_text(&column.heading()));
    }

    let width = headings.len();
    let rows = table.rows.iter().map(move |row| {
        let mut record = Vec::with_capacity(width);
        if has_positions {
            record.extend(position_text(row.position));
        }
        for column in 0..table.columns.len() {
            record.push(match row.cells.get(column) {
                Some(Cell::Text(text)) => escape_text(text),
                Some(cell) => cell.to_string(),
                None => String::new(),
            });
        }
        record
    });
    CsvRecords {
        headings,
        rows: Box::new(rows),
    }
}

/// A row for each of a field's cells, without those that hold nothing.
fn cell_records<'a>(node: &'a Node, field: &'a Field) -> CsvRecords<'a> {
    let rows = field
        .cells()
        .filter_map(|(row, column)| cell_record(node, field, row, column));
    CsvRecords {
        headings: CELL_HEADINGS.map(String::from).to_vec(),
        rows: Box::new(rows),
    }
}

/// One cell under [`CELL_HEADINGS`], or None if it holds nothing.
fn cell_record(node: &Node, field: &Field, row: usize, column: usize) -> Option<Vec<String>> {
    let reading = field.reading(row, column);
    // The label is filled only where the number does not say it all.
    let label = match &reading {
        Reading::Flag(flag) if flag.is_blank() => return None,
        Reading::Value(_) => String::new(),
        _ => escape_text(&field.describe(&reading, &DisplayUnits::as_stored())),
    };
    let value = match reading.value() {
        Some(value) => tidy(value).to_string(),
        None => String::new(),
    };
    let centre = field.cell_centre(row, column);
    let [lat, lon] = position_text(node.coordinate_system.to_earth(centre));
    Some(vec![
        lat,
        lon,
        value,
        escape_text(&field.unit),
        label,
        row.to_string(),
        column.to_string(),
    ])
}

/// The latitude and longitude to about a metre. Both are empty if there is no position.
fn position_text(position: Option<LatLon>) -> [String; 2] {
    match position {
        Some(LatLon { lat, lon }) => [format!("{lat:.5}"), format!("{lon:.5}")],
        None => [String::new(), String::new()],
    }
}

/// Makes text from a file safe for a terminal and for a spreadsheet.
///
/// A spreadsheet would run text that begins like a formula, so such text gets a leading `'`.
fn escape_text(text: &str) -> String {
    let text = text::for_terminal(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text
    }
}
