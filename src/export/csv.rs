//! Cells and tables as CSV.

use std::io::{self, Write};

use super::{Named, Parts, lacks, tidy};
use crate::geo::LatLon;
use crate::scene::units::DisplayUnits;
use crate::scene::{Cell, Field, Node, Reading, Table};
use crate::text;

/// A spreadsheet would run text that begins like a formula.
fn inert(text: &str) -> String {
    let text = text::for_terminal(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text
    }
}

fn degrees(position: Option<LatLon>) -> [String; 2] {
    position
        .map(|at| [at.lat, at.lon].map(|degrees| format!("{degrees:.5}")))
        .unwrap_or_default()
}

type Rows<'a> = Box<dyn Iterator<Item = Vec<String>> + 'a>;

fn table_rows(table: &Table) -> (Vec<String>, Rows<'_>) {
    let added = if table.rows.iter().any(|row| row.position.is_some()) {
        2
    } else {
        0
    };
    let headings = ["lat", "lon"]
        .map(String::from)
        .into_iter()
        .take(added)
        .chain(table.columns.iter().map(|column| inert(&column.heading())));
    let word = |cell: Option<&Cell>| match cell {
        Some(Cell::Text(text)) => inert(text),
        other => other.map(Cell::to_string).unwrap_or_default(),
    };
    let rows = table.rows.iter().map(move |row| {
        degrees(row.position)
            .into_iter()
            .take(added)
            .chain((0..table.columns.len()).map(|column| word(row.cells.get(column))))
            .collect()
    });
    (headings.collect(), Box::new(rows))
}

/// Cells that hold nothing are left out. `label` is filled where the number does not say it all.
fn cell_rows<'a>(node: &'a Node, field: &'a Field) -> (Vec<String>, Rows<'a>) {
    let rows = field.cells().filter_map(|(row, column)| {
        let reading = field.reading(row, column);
        let label = match &reading {
            Reading::Flag(flag) if flag.is_blank() => return None,
            Reading::Value(_) => String::new(),
            _ => inert(&field.describe(&reading, &DisplayUnits::default())),
        };
        let [lat, lon] = degrees(
            node.coordinate_system
                .to_earth(field.cell_centre(row, column)),
        );
        let value = reading
            .value()
            .map(|value| tidy(value).to_string())
            .unwrap_or_default();
        Some(vec![
            lat,
            lon,
            value,
            inert(&field.unit),
            label,
            row.to_string(),
            column.to_string(),
        ])
    });
    (
        ["lat", "lon", "value", "unit", "label", "row", "column"]
            .map(String::from)
            .to_vec(),
        Box::new(rows),
    )
}

/// Several products must have the same columns, and gain one for the file and one for the time.
pub fn write(
    products: &[Named<'_>],
    parts: Parts,
    out: impl Write,
    notes: &mut Vec<String>,
) -> io::Result<()> {
    let (mut writer, mut written_headings) = (csv::Writer::from_writer(out), None);
    let added = if products.len() > 1 { 2 } else { 0 };
    for &(file, product) in products {
        let has_field = parts.field.is_some() || product.fields().next().is_some();
        let table = parts.table.or((!has_field).then_some(0));
        let (headings, rows) = match table {
            Some(index) => table_rows(
                product
                    .tables
                    .get(index)
                    .ok_or_else(|| lacks(product, "table", product.tables.len()))?,
            ),
            None => parts
                .field(product)
                .map(|(node, field)| cell_rows(node, field))?,
        };
        let others = (0..)
            .zip(&product.tables)
            .filter(|(index, _)| parts.table.is_none() && Some(*index) != table);
        notes.extend(others.take(10).map(|(index, table)| {
            format!(
                "{file}: table {} ({}) is not in this file",
                index + 1,
                table.title
            )
        }));
        match &written_headings {
            None => writer.write_record(
                ["file", "time"]
                    .into_iter()
                    .take(added)
                    .chain(headings.iter().map(String::as_str)),
            )?,
            Some(first) if *first == headings => {}
            Some(_) => {
                return Err(io::Error::other(format!(
                    "{file} has other columns than the first file"
                )));
            }
        }
        written_headings = Some(headings);
        let leading = [inert(file), super::iso_time(product).unwrap_or_default()];
        rows.into_iter()
            .try_for_each(|row| writer.write_record(leading.iter().take(added).chain(&row)))?;
    }
    writer.flush()
}
