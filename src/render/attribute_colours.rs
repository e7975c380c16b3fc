//! Colours the features of a map layer by one of their attributes.
//!
//! Numbers go through a palette, as a field's values do. Anything else is a class, with a colour of
//! its own.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::palette::Colouring;
use crate::scene::{Colour, Table};

/// Colours that are easy to tell apart on either theme.
const CLASS_COLOURS: [Colour; 12] = [
    Colour::rgb(0x3C9BF0),
    Colour::rgb(0xF5A028),
    Colour::rgb(0x3CBE6E),
    Colour::rgb(0xEB463C),
    Colour::rgb(0xAA78E6),
    Colour::rgb(0xF0DC3C),
    Colour::rgb(0x3CD7DC),
    Colour::rgb(0xF582C8),
    Colour::rgb(0xA06E46),
    Colour::rgb(0xB4E664),
    Colour::rgb(0x2850C8),
    Colour::rgb(0xA01E5A),
];
/// For a feature that has no value, or whose class has no colour left.
const NO_CLASS: Colour = Colour::rgb(0x8C9096);

/// How each row of a table is coloured.
pub struct AttributeColours<'a> {
    table: &'a Table,
    column: usize,
    pub scheme: Scheme,
}

/// From a value to a colour.
pub enum Scheme {
    Numbers(Colouring),
    /// The commonest values, in the order in which the table first has them.
    Classes(Vec<Class>),
}

/// One value of an attribute, as text.
pub struct Class {
    name: String,
    colour: Colour,
}

/// The classes of a column, as many as there are colours.
pub fn classes_of(table: &Table, column: usize) -> Vec<Class> {
    /// How one value occurs.
    struct Tally {
        first_row: usize,
        count: usize,
    }
    let mut tallies: HashMap<String, Tally> = HashMap::new();
    for (first_row, cell) in table.column_cells(column).enumerate() {
        if !cell.is_blank() {
            let new = Tally {
                first_row,
                count: 0,
            };
            tallies.entry(cell.to_string()).or_insert(new).count += 1;
        }
    }
    let mut listed: Vec<(String, Tally)> = tallies.into_iter().collect();
    listed.sort_by_key(|(_, tally)| (Reverse(tally.count), tally.first_row));
    listed.truncate(CLASS_COLOURS.len());
    listed.sort_by_key(|(_, tally)| tally.first_row);
    let coloured = listed.into_iter().zip(CLASS_COLOURS);
    coloured
        .map(|((name, _), colour)| Class { name, colour })
        .collect()
}

impl<'a> AttributeColours<'a> {
    pub fn new(table: &'a Table, column: usize, scheme: Scheme) -> Self {
        Self {
            table,
            column,
            scheme,
        }
    }

    pub fn attribute_name(&self) -> &str {
        let column = self.table.columns.get(self.column);
        column.map_or("", |column| &column.name)
    }

    /// Whether a row's number is below the layer's threshold, or where its palette is clear.
    pub fn hides_row(&self, row: usize) -> bool {
        !self.of_row(row).is_visible()
    }

    pub fn of_row(&self, row: usize) -> Colour {
        self.own_colour_of_row(row).unwrap_or(NO_CLASS)
    }

    fn own_colour_of_row(&self, row: usize) -> Option<Colour> {
        let cell = self.table.rows.get(row)?.cells.get(self.column)?;
        match &self.scheme {
            Scheme::Numbers(colouring) => Some(colouring.of_value(cell.number()?)),
            Scheme::Classes(classes) => {
                let name = cell.to_string();
                let class = classes.iter().find(|class| class.name == name)?;
                Some(class.colour)
            }
        }
    }

    /// Each colour that a legend's bar does not show, with what it means.
    pub fn key(&self) -> Vec<(Colour, String)> {
        let mut key = Vec::new();
        let mut rest = "no number";
        if let Scheme::Classes(classes) = &self.scheme {
            key.extend(
                classes
                    .iter()
                    .map(|class| (class.colour, class.name.clone())),
            );
            rest = "other or none";
        }
        if (0..self.table.rows.len()).any(|row| self.own_colour_of_row(row).is_none()) {
            key.push((NO_CLASS, rest.to_owned()));
        }
        key
    }
}
