//! Picks the rows of a table out of a product's pages of text.
//!
//! The text is laid out for people to read. A line counts as a row if it splits into one value
//! for each column, and the values that identify the row look right.

use super::columns::{
    AZIMUTH, CELL, ColumnSpec, FORECAST_ERROR, HAIL, HAIL_SIZE, MEAN_ERROR, MESOCYCLONE_COLUMNS,
    MOVING_FROM, RANGE, SEVERE_HAIL, SPEED, cell_in, column_index, listed_position,
};
use crate::scene::{Cell, Product, Row, Table};

/// More rows than any radar reports. Linking takes time in proportion to rows times shapes.
const MAX_ROWS: usize = 1000;
const MAX_GRAPHIC_LINES: usize = 10 * MAX_ROWS;
const MAX_STORMS_PER_GRAPHIC_PAGE: usize = 8;

/// What is printed for a value that is not known.
const UNKNOWN: &str = "UNKNOWN";
/// The hail table, which has this many columns, prints [`UNKNOWN`] once for each hail value. Wider
/// tables print it once for all three.
const HAIL_TABLE_COLUMNS: usize = 4;
const HAIL_VALUES: usize = 3;

/// The graphic pages of the storm track and hail products have a column for each storm. These are
/// the labels that start their lines, each with the values that the line gives for every storm.
const GRAPHIC_LINES: [(&str, &[ColumnSpec]); 5] = [
    ("AZ/RAN", &[AZIMUTH, RANGE]),
    ("FCST MVT", &[MOVING_FROM, SPEED]),
    ("ERR/MEAN", &[FORECAST_ERROR, MEAN_ERROR]),
    ("POSH/POH", &[SEVERE_HAIL, HAIL]),
    ("MAX HAIL SIZE", &[HAIL_SIZE]),
];

fn text_lines(product: &Product) -> impl Iterator<Item = &str> {
    product.pages.iter().flat_map(|page| page.text.lines())
}

/// Adds each line of the product's text that is a row of `table`.
pub fn read_rows(product: &Product, table: &mut Table) {
    for line in text_lines(product) {
        let cells: Vec<Cell> = split_values(line, table.columns.len())
            .iter()
            .map(|value| Cell::parse(value))
            .collect();
        if is_row(table, &cells) && table.rows.len() < MAX_ROWS {
            table.rows.push(Row {
                cells,
                ..Row::default()
            });
        }
    }
}

fn is_row(table: &Table, cells: &[Cell]) -> bool {
    if cells.len() != table.columns.len() {
        return false;
    }
    let Some(identifier) = cell_in(table, cells, CELL) else {
        // A wind profile has no storms. Its rows start with an altitude and two wind components.
        return cells.iter().take(3).all(|cell| cell.number().is_some());
    };
    let needs_position = column_index(table, AZIMUTH).is_some();
    is_storm_identifier(identifier) && (!needs_position || listed_position(table, cells).is_some())
}

/// A letter and a digit, or `??` for a feature that belongs to no storm.
fn is_storm_identifier(cell: &Cell) -> bool {
    match cell {
        Cell::Text(text) => matches!(text.as_bytes(), [b'A'..=b'Z', b'0'..=b'9'] | b"??"),
        _ => false,
    }
}

/// Splits a line into one value for each column.
///
/// Blanks alone will not do: some words stand for two or three columns, and some values hold a
/// blank. While the line is split, `~` stands for an empty value, and `_` for a blank within one.
fn split_values(line: &str, column_count: usize) -> Vec<String> {
    let line = line
        .replace(['/', '^'], " ")
        .replace("NO DATA", "~ ~")
        .replace("NEW", "NEW ~")
        .replace(" SHR", "_SHR")
        .replace(" - ", " ")
        .replace('<', " <")
        .replace('>', " >");

    let mut values: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        if let Some(last) = values.last_mut()
            && matches!(last.as_str(), "<" | ">")
        {
            // A limit may be printed with a blank after its sign.
            last.push_str(word);
        } else if word == UNKNOWN && column_count > HAIL_TABLE_COLUMNS {
            values.extend([UNKNOWN; HAIL_VALUES].map(str::to_owned));
        } else {
            values.push(word.replace('~', "").replace('_', " "));
        }
    }

    // A circulation that is not tracked has blanks for its motion, just before the last column.
    if column_count == MESOCYCLONE_COLUMNS.len() && values.len() + 2 == column_count {
        let last = values.len() - 1;
        values.splice(last..last, [String::new(), String::new()]);
    }
    values
}

/// Adds what only the graphic pages have: the positions that the hail table lacks, and the storms
/// that the text pages have no room for.
pub fn read_graphic_pages(product: &Product, table: &mut Table) {
    let mut storms: Vec<&str> = Vec::new();
    for line in text_lines(product).take(MAX_GRAPHIC_LINES).map(str::trim) {
        if let Some(identifiers) = line.strip_prefix("STORM ID") {
            let identifiers = identifiers.split_whitespace();
            storms = identifiers.take(MAX_STORMS_PER_GRAPHIC_PAGE).collect();
        }
        for (label, columns) in GRAPHIC_LINES {
            if let Some(text) = line.strip_prefix(label) {
                read_graphic_line(text, &storms, columns, table);
            }
        }
    }
}

/// Reads a line that has, for each of `storms` in turn, a value for each of `columns`.
fn read_graphic_line(text: &str, storms: &[&str], columns: &[ColumnSpec], table: &mut Table) {
    // Here one UNKNOWN stands for all of a storm's values.
    let text = text.replace(UNKNOWN, &format!("{UNKNOWN} ").repeat(columns.len()));
    let values = split_values(&text, columns.len());
    if values.len() != storms.len() * columns.len() {
        return;
    }
    for (storm, storm_values) in storms.iter().zip(values.chunks(columns.len())) {
        for (&column, value) in columns.iter().zip(storm_values) {
            fill_cell(table, storm, column, Cell::parse(value));
        }
    }
}

/// Sets a value in the row of a storm, unless it has one already. Adds the row if need be.
///
/// The table must have the storms' identifiers in its first column.
pub fn fill_cell(table: &mut Table, storm: &str, column: ColumnSpec, value: Cell) {
    let Some(column) = column_index(table, column) else {
        return;
    };
    if let Some(row) = row_of_storm(table, storm)
        && let Some(cell) = row.cells.get_mut(column)
        && *cell == Cell::Empty
    {
        *cell = value;
    }
}

/// Finds or adds the row. `None` if the identifier is not a storm's, or the table is full.
fn row_of_storm<'a>(table: &'a mut Table, storm: &str) -> Option<&'a mut Row> {
    let identifier = Cell::Text(storm.into());
    let mut first_cells = table.rows.iter().map(|row| row.cells.first());
    if let Some(index) = first_cells.position(|cell| cell == Some(&identifier)) {
        return table.rows.get_mut(index);
    }
    if !is_storm_identifier(&identifier) || table.rows.len() >= MAX_ROWS {
        return None;
    }
    let mut cells = vec![identifier];
    cells.resize(table.columns.len(), Cell::Empty);
    table.rows.push(Row {
        cells,
        ..Row::default()
    });
    table.rows.last_mut()
}
