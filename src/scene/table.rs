//! Tables that come with a product, such as storm attributes or soundings.
//!
//! A row may have a position, so that it can be tied to a shape or drawn as a dot on the map.

use std::fmt;

use super::units::{format_number, with_unit};
use super::{Fact, Quantity, Span};
use crate::geo::LatLon;

/// The significant figures to which a number in a cell is shown.
const SHOWN_DIGITS: i32 = 7;
/// In a table written as text, a longer cell overflows its column instead of widening it.
const MAX_PADDED_WIDTH: usize = 60;

/// One entry of a table.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Cell {
    #[default]
    Empty,
    Number(f64),
    Text(Box<str>),
}

impl Cell {
    /// Reads one word of a printed table, as a number if it is one.
    pub fn parse(word: &str) -> Self {
        match word.parse::<f64>() {
            // "3E4" would parse too, but no product's table writes numbers that way.
            Ok(number) if !word.contains(char::is_alphabetic) => Self::Number(number),
            _ if word.is_empty() => Self::Empty,
            _ => Self::Text(word.into()),
        }
    }

    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }

    /// The number to sort by. Unlike [`Self::number`], this also reads a limit such as "<0.5".
    pub fn magnitude(&self) -> Option<f64> {
        match self {
            Self::Text(text) => text.strip_prefix(['<', '>'])?.trim().parse().ok(),
            _ => self.number(),
        }
    }
}

impl From<Option<f64>> for Cell {
    fn from(number: Option<f64>) -> Self {
        match number {
            Some(number) if number.is_finite() => Self::Number(number),
            _ => Self::Empty,
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Number(number) => f.write_str(&format_number(*number, SHOWN_DIGITS)),
            Self::Text(text) => f.write_str(text),
        }
    }
}

/// What one column of a table holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub name: String,
    /// Empty if the column has none.
    pub unit: String,
    /// Set where the column can be drawn on the map.
    pub quantity: Option<Quantity>,
    /// Set where the column is one level of a profile. All its levels have the same `name`.
    pub level_hpa: Option<u16>,
}

impl Column {
    pub fn new(name: impl Into<String>, unit: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            unit: unit.into(),
            quantity: None,
            level_hpa: None,
        }
    }

    /// The name, followed by the pressure level if the column has one.
    pub fn name_with_level(&self) -> String {
        match self.level_hpa {
            Some(level_hpa) => format!("{} {level_hpa} hPa", self.name),
            None => self.name.clone(),
        }
    }

    fn is_temperature_at_500_hpa(&self) -> bool {
        self.quantity == Some(Quantity::Temperature) && self.level_hpa == Some(500)
    }

    /// The name, level and unit, such as "Temperature 500 hPa (K)".
    pub fn heading(&self) -> String {
        if self.unit.is_empty() {
            self.name_with_level()
        } else {
            format!("{} ({})", self.name_with_level(), self.unit)
        }
    }
}

/// One row of a table.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// In the order of the table's columns.
    pub cells: Vec<Cell>,
    /// Where the thing that the row describes is.
    pub position: Option<LatLon>,
    pub span: Span,
}

/// One row of one of a product's tables, by their indices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TableRowIndex {
    pub table: usize,
    pub row: usize,
}

/// Rows of numbers and text under named columns.
#[derive(Clone, Debug)]
pub struct Table {
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

impl Table {
    /// A table with no rows. `columns` gives the name and the unit of each column.
    pub fn new(title: impl Into<String>, columns: &[(&str, &str)]) -> Self {
        Self {
            title: title.into(),
            columns: columns
                .iter()
                .map(|&(name, unit)| Column::new(name, unit))
                .collect(),
            rows: Vec::new(),
        }
    }

    /// The cells of a row that are not empty, each with its column's name and unit.
    pub fn facts_of(&self, row: usize) -> Vec<Fact> {
        let Some(row) = self.rows.get(row) else {
            return Vec::new();
        };
        self.columns
            .iter()
            .zip(&row.cells)
            .filter(|(_, cell)| **cell != Cell::Empty)
            .map(|(column, cell)| {
                Fact::new(column.name_with_level(), with_unit(cell, &column.unit))
            })
            .collect()
    }

    /// The column that colours the dots on the map, and its index.
    ///
    /// Of the columns that can be drawn, it is the one with this heading, or else the temperature
    /// at 500 hPa, or else the first.
    pub fn drawn_column(&self, heading: Option<&str>) -> Option<(usize, &Column)> {
        let drawable = || {
            self.columns
                .iter()
                .enumerate()
                .filter(|(_, column)| column.quantity.is_some())
        };
        drawable()
            .find(|(_, column)| Some(column.heading().as_str()) == heading)
            .or_else(|| drawable().find(|(_, column)| column.is_temperature_at_500_hpa()))
            .or_else(|| drawable().next())
    }

    /// The table as text in aligned columns, under a line of headings.
    pub fn to_text(&self) -> String {
        let mut lines: Vec<Vec<String>> = vec![self.columns.iter().map(Column::heading).collect()];
        for row in &self.rows {
            lines.push(row.cells.iter().map(Cell::to_string).collect());
        }
        let widths: Vec<usize> = (0..self.columns.len())
            .map(|column| column_width(&lines, column))
            .collect();

        let mut text = String::new();
        for line in &lines {
            let padded: String = line
                .iter()
                .zip(&widths)
                .map(|(cell, width)| format!("{cell:width$}  "))
                .collect();
            text.push_str(padded.trim_end());
            text.push('\n');
        }
        text
    }
}

/// The number of characters to which the cells of a column are padded.
fn column_width(lines: &[Vec<String>], column: usize) -> usize {
    let widest = lines
        .iter()
        .filter_map(|line| line.get(column))
        .map(|cell| cell.chars().count())
        .max();
    widest.unwrap_or(0).min(MAX_PADDED_WIDTH)
}
