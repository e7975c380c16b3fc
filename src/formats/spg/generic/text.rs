//! The text and table components of generic packets (Figures E-8 and E-9).

use super::parameters::Parameters;
use super::xdr;
use crate::formats::budget::Budget;
use crate::formats::spg::Decoder;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::{Cell, Column, Row, Span, Table};

/// The page that gathers text components. A status log has thousands of them.
const LOG_TITLE: &str = "Messages";
/// How many of a text's parameters are shown before it, in brackets.
const MAX_PREFIXES: usize = 4;

impl Decoder {
    pub(super) fn read_text_component(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        let parameters = Parameters::read(reader)?;
        let prefixes: String = parameters
            .facts()
            .take(MAX_PREFIXES)
            .map(|fact| format!("[{}] ", fact.value))
            .collect();
        let line = format!("{prefixes}{}\n", xdr::read_string(reader, "Text")?);
        match self.product.pages.last_mut() {
            Some(page) if page.title == LOG_TITLE => page.text.push_str(&line),
            _ => self.product.page(LOG_TITLE, line),
        }
        Ok(())
    }

    /// Adds the table both as a table and as a page of text.
    pub(super) fn read_table_component(
        &mut self,
        reader: &mut Reader<'_>,
        start: Span,
    ) -> Result<()> {
        self.read_parameters_as_facts(reader)?;
        let table = read_table(reader, start)?;
        self.product.page(table.title.clone(), table.to_text());
        self.product.tables.push(table);
        Ok(())
    }
}

fn read_table(reader: &mut Reader<'_>, start: Span) -> Result<Table> {
    let title = xdr::read_string(reader, "Title")?;
    let columns = xdr::read_count(reader, "Number of columns")?;
    let rows = xdr::read_count(reader, "Number of rows")?;
    reader.spend(Budget::Shapes, rows.saturating_add(columns))?;
    reader.spend(Budget::Points, rows.saturating_mul(columns))?;
    let column_labels = reader.section("Column labels", read_strings)?;
    let row_labels = reader.section("Row labels", read_strings)?;
    let entries = reader.section("Entries", read_strings)?;

    let span = reader.since(start);
    let count = entries.len();
    if count != rows * columns {
        return Err(DecodeError::malformed(
            span,
            format!("a table of {rows} rows and {columns} columns has {count} entries"),
        ));
    }

    let mut table = Table::new(title, &[("Row", "")]);
    for column in 0..columns {
        let label = string_at(&column_labels, column);
        table.columns.push(Column::new(label, ""));
    }
    for row in 0..rows {
        let mut cells = vec![Cell::parse(string_at(&row_labels, row))];
        // The row index varies fastest (Figure E-11).
        let row_entries = (0..columns).map(|column| string_at(&entries, column * rows + row));
        cells.extend(row_entries.map(Cell::parse));
        table.rows.push(Row {
            cells,
            position: None,
            span,
        });
    }
    Ok(table)
}

fn read_strings(reader: &mut Reader<'_>) -> Result<Vec<String>> {
    let mut strings = Vec::new();
    for _ in 0..xdr::read_count(reader, "Number of strings")? {
        strings.push(xdr::read_string(reader, "String")?);
    }
    Ok(strings)
}

/// Empty where the list is too short.
fn string_at(strings: &[String], index: usize) -> &str {
    strings.get(index).map_or("", String::as_str)
}
