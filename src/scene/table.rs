//! Tables and series to plot.

use std::fmt;

use super::units::{format_number, with_unit};
use super::{Fact, Quantity, Span};
use crate::geo::LatLon;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Cell {
    #[default]
    Empty,
    Number(f64),
    Text(Box<str>),
}

impl Cell {
    /// A number where the word is one.
    pub fn from_word(word: &str) -> Self {
        match word.parse::<f64>() {
            // "3E4" would be a number too, but no table here writes them that way.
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

    /// Also the number in a word such as "<0.5", for sorting.
    pub fn magnitude(&self) -> Option<f64> {
        match self {
            Self::Text(word) => word.strip_prefix(['<', '>'])?.trim().parse().ok(),
            _ => self.number(),
        }
    }
}

impl From<Option<f64>> for Cell {
    fn from(number: Option<f64>) -> Self {
        number
            .filter(|number| number.is_finite())
            .map_or(Self::Empty, Self::Number)
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Number(number) => f.write_str(&format_number(*number, 7)),
            Self::Text(text) => f.write_str(text),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub name: String,
    pub unit: String,
    /// Set where the column can be drawn on the map.
    pub quantity: Option<Quantity>,
    /// Set where the column is one level of a profile, which `name` then names.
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

    pub fn name_with_level(&self) -> String {
        self.level_hpa.map_or_else(
            || self.name.clone(),
            |level| format!("{} {level} hPa", self.name),
        )
    }

    pub fn heading(&self) -> String {
        if self.unit.is_empty() {
            self.name_with_level()
        } else {
            format!("{} ({})", self.name_with_level(), self.unit)
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub cells: Vec<Cell>,
    pub position: Option<LatLon>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Table {
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

impl Table {
    /// `columns` are names and units.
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

    pub fn facts_of(&self, row: usize) -> Vec<Fact> {
        let cells = self.rows.get(row).into_iter().flat_map(|row| &row.cells);
        let filled = self
            .columns
            .iter()
            .zip(cells)
            .filter(|(_, cell)| **cell != Cell::Empty);
        filled
            .map(|(column, cell)| {
                Fact::new(column.name_with_level(), with_unit(cell, &column.unit))
            })
            .collect()
    }

    /// The column to draw: the one with this heading, else the temperature at 500 hPa, else any that can be.
    pub fn drawn_column(&self, heading: Option<&str>) -> Option<(usize, &Column)> {
        let drawable = || {
            self.columns
                .iter()
                .enumerate()
                .filter(|(_, column)| column.quantity.is_some())
        };
        let chosen = drawable().find(|(_, column)| Some(column.heading().as_str()) == heading);
        chosen
            .or_else(|| {
                drawable().find(|(_, column)| {
                    (column.quantity, column.level_hpa) == (Some(Quantity::Temperature), Some(500))
                })
            })
            .or_else(|| drawable().next())
    }

    /// The table as aligned text.
    pub fn to_text(&self) -> String {
        let headings = self.columns.iter().map(Column::heading).collect();
        let rows = self
            .rows
            .iter()
            .map(|row| row.cells.iter().map(Cell::to_string).collect());
        let lines: Vec<Vec<String>> = std::iter::once(headings).chain(rows).collect();
        let width = |column: usize| {
            lines
                .iter()
                .filter_map(|line| line.get(column))
                .map(|cell| cell.chars().count())
                .max()
                .unwrap_or(0)
                .min(60)
        };
        let widths: Vec<usize> = (0..self.columns.len()).map(width).collect();
        let pad = |line: &Vec<String>| {
            line.iter()
                .zip(&widths)
                .map(|(cell, width)| format!("{cell:width$}  "))
                .collect::<String>()
        };
        lines
            .iter()
            .map(|line| pad(line).trim_end().to_owned() + "\n")
            .collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axes {
    Plain,
    /// x is seconds since 1970.
    Time,
    /// y is pressure in hPa, falling upwards.
    Pressure,
    /// Both axes have the same scale.
    Hodograph,
}

/// Which way the truth lies from a value that is only a limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    Above,
    Below,
}

impl Bound {
    pub fn sign(self) -> char {
        match self {
            Self::Above => '>',
            Self::Below => '<',
        }
    }
}

/// One line of a plot.
#[derive(Clone, Debug)]
pub struct PlotLine {
    pub name: String,
    pub points: Vec<[f64; 2]>,
    /// Those of the points whose y is only a limit.
    pub bounds: Vec<([f64; 2], Bound)>,
}

impl PlotLine {
    pub fn new(name: impl Into<String>, points: Vec<[f64; 2]>) -> Self {
        Self {
            name: name.into(),
            points,
            bounds: Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Plot {
    /// Plots with one subject, such as a storm cell, are shown together.
    pub subject: String,
    pub x_label: String,
    pub y_label: String,
    pub axes: Axes,
    pub lines: Vec<PlotLine>,
}
