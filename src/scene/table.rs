//! Tables that come with a product, such as storm attributes or soundings.
//!
//! A row may have a position, so that it can be tied to a shape or drawn as a dot on the map.

use std::fmt;

use serde_json::{Number, Value};

use super::units::{DisplayUnits, converted_number, format_number, with_unit};
use super::{Fact, Quantity, Span};
use crate::geo::LatLon;

/// The significant figures to which a number in a cell is shown.
const SHOWN_DIGITS: i32 = 7;
/// In a table written as text, a longer cell overflows its column instead of widening it.
const MAX_PADDED_WIDTH: usize = 60;
const MOST_LABEL_CHARACTERS: usize = 60;

/// One entry of a table.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Cell {
    #[default]
    Empty,
    Number(f64),
    Text(Box<str>),
    /// A map layer's attribute that is not text, as JSON. An export gives it back unchanged, be it
    /// a whole number of twenty digits, a truth value, a list or null.
    Json(Box<str>),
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

    pub fn from_json(value: &Value) -> Self {
        match value {
            Value::String(text) => Self::Text(text.as_str().into()),
            _ => Self::Json(value.to_string().into()),
        }
    }

    /// None unless the text is a number as JSON writes it, and so not a code such as `007`.
    pub fn plain_number(text: &str) -> Option<Self> {
        let number: Number = text.parse().ok()?;
        // A whole number that is too long to keep exactly is an identifier.
        let is_rounded = number.is_f64() && !text.contains(['.', 'e', 'E']);
        (!is_rounded).then(|| Self::Json(text.into()))
    }

    pub fn to_json(&self) -> Value {
        match self {
            Self::Empty => Value::Null,
            Self::Number(number) => Value::from(*number),
            Self::Text(text) => Value::from(&**text),
            Self::Json(json) => serde_json::from_str(json).unwrap_or_default(),
        }
    }

    /// Whether it shows as nothing.
    pub fn is_blank(&self) -> bool {
        match self {
            Self::Empty => true,
            Self::Number(_) => false,
            Self::Text(text) => text.is_empty(),
            Self::Json(json) => &**json == "null",
        }
    }

    /// Its first line, cut to a length that suits a map. None if that is empty.
    pub fn as_label(&self) -> Option<String> {
        let text = self.to_string();
        let mut letters = text.trim().lines().next()?.chars();
        let mut label: String = letters.by_ref().take(MOST_LABEL_CHARACTERS).collect();
        if letters.next().is_some() {
            label.push('…');
        }
        Some(label)
    }

    /// The memory that it holds apart from itself.
    pub fn text_bytes(&self) -> usize {
        match self {
            Self::Text(text) | Self::Json(text) => text.len(),
            Self::Empty | Self::Number(_) => 0,
        }
    }

    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Json(json) => json.parse().ok(),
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
            Self::Json(_) if self.is_blank() => Ok(()),
            Self::Text(text) | Self::Json(text) => f.write_str(text),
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
    /// A difference of temperatures, which is converted without the offset.
    pub is_difference: bool,
}

impl Column {
    pub fn new(name: impl Into<String>, unit: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            unit: unit.into(),
            quantity: None,
            level_hpa: None,
            is_difference: false,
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
        self.heading_with(&self.unit)
    }

    /// The heading, with the user's unit in place of the product's.
    pub fn shown_heading(&self, units: &DisplayUnits) -> String {
        let (unit, _) = units.for_unit(&self.unit);
        self.heading_with(unit)
    }

    fn heading_with(&self, unit: &str) -> String {
        if unit.is_empty() {
            self.name_with_level()
        } else {
            format!("{} ({unit})", self.name_with_level())
        }
    }

    /// One of this column's cells, in the unit of [`Self::shown_heading`].
    pub fn shown_cell(&self, cell: &Cell, units: &DisplayUnits) -> String {
        let quantity = if self.is_difference {
            Quantity::Difference
        } else {
            Quantity::Other
        };
        let (_, convert) = units.for_quantity(&self.unit, quantity);
        let text = cell.to_string();
        converted_number(&text, convert).unwrap_or(text)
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
    pub fn facts_of(&self, row: usize, units: &DisplayUnits) -> Vec<Fact> {
        let Some(row) = self.rows.get(row) else {
            return Vec::new();
        };
        self.columns
            .iter()
            .zip(&row.cells)
            .filter(|(_, cell)| !cell.is_blank())
            .map(|(column, cell)| {
                let (unit, _) = units.for_unit(&column.unit);
                let mut number = column.shown_cell(cell, units);
                if unit.starts_with(char::is_numeric) && unit != "1" {
                    number += " ×";
                }
                let value = with_unit(number, unit);
                Fact::new(column.name_with_level(), value)
            })
            .collect()
    }

    /// The index of the column of this name, in this case or else in any.
    pub fn column_named(&self, name: &str) -> Option<usize> {
        let mut names = self.columns.iter().map(|column| &column.name);
        let lower_case = name.to_lowercase();
        let exact = names.clone().position(|listed| listed == name);
        exact.or_else(|| names.position(|listed| listed.to_lowercase() == lower_case))
    }

    /// The cells of one column, from the top.
    pub fn column_cells(&self, index: usize) -> impl Iterator<Item = &Cell> + Clone {
        self.rows.iter().filter_map(move |row| row.cells.get(index))
    }

    /// Whether most of the values in a column are numbers. The rest may be marks such as "UNK".
    pub fn holds_numbers(&self, index: usize) -> bool {
        let values = self.column_cells(index).filter(|cell| !cell.is_blank());
        let numbers = values.clone().filter_map(Cell::number).count();
        numbers > 0 && 2 * numbers >= values.count()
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
