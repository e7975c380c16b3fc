//! Colour tables, which turn the value of a cell into a colour.
//!
//! 1. A [`Palette`] is a table as its file gives it: a list of [`Stop`]s in the table's unit.
//!    [`Palette::parse`] reads one from the text of GRLevelX or NOAA's toolkit (`pal`), of GMT
//!    (`cpt`), or of AWIPS (`cmap`).
//! 2. [`load`] finds a palette by its built-in name or by its path, and [`default_for`] names the
//!    one that suits a quantity (`library`).
//! 3. A [`Colouring`] applies a palette to one field. It converts the field's values to the
//!    table's (`fit`), gives values to a table that has none (`levels`), and has colours for cells
//!    that hold a flag instead of a value.
//!
//! This module may use `scene`, `files`, `limits`, `text` and `xml`. It knows nothing of drawing.

#![warn(clippy::indexing_slicing)]

mod cmap;
mod colouring;
mod cpt;
mod cpt_colour;
mod error;
mod fit;
mod levels;
mod library;
pub mod pal;

pub use colouring::Colouring;
pub use error::{PaletteError, ParsePaletteError};
pub use fit::Measurement;
pub use library::{BUILT_IN, PaletteSet, Suitability, built_in, default_for, load};

use crate::scene::Colour;
use crate::scene::units::Linear;
use crate::text;

/// The start of a band of colour, which runs from this stop's value up to the next stop's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stop {
    pub value: f64,
    /// The colour at the lower end of the band.
    pub colour: Colour,
    /// The colour at the upper end of the band. None takes the next stop's colour.
    pub end: Option<Colour>,
}

impl Stop {
    /// The start of a band of one colour.
    pub fn solid(value: f64, colour: Colour) -> Self {
        Self {
            value,
            colour,
            end: Some(colour),
        }
    }
}

/// What the values of a table's stops are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ValueKind {
    /// Values of a field.
    #[default]
    Stated,
    /// Only positions in the table, to be stretched over a field's range.
    Positions,
    /// They count 0, 1, 2. They are taken as stated, unless no field of that kind has such values.
    StatedOrPositions,
    /// The numbers of the entries of an AWIPS table.
    AwipsEntries,
    /// The levels of a product that has sixteen.
    Levels,
}

/// A colour table, with its values in the unit that its file uses.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Palette {
    /// The built-in name, or the name of the file.
    pub name: String,
    /// The unit of the table's values, as the file spells it.
    pub unit: Option<String>,
    /// The `Scale` and `Offset` of a `.pal` file, which convert a value in a base unit (m/s, km,
    /// mm or a ratio) to the table's values.
    pub table_from_base: Option<Linear>,
    /// The interval between labels on the legend.
    pub step: Option<f64>,
    /// In rising order, and never empty.
    pub stops: Vec<Stop>,
    pub values: ValueKind,
    /// Whether the table repeats beyond its ends, as one for directions does.
    pub is_cyclic: bool,
    /// The colour of range-folded radar bins.
    pub range_folded: Option<Colour>,
    /// The colour of cells that have no data.
    pub no_data: Option<Colour>,
    /// The colour of values below the first stop.
    pub below: Option<Colour>,
    /// The colour of values above the last stop.
    pub above: Option<Colour>,
    /// The problems found in the file, each with its line number.
    pub warnings: Vec<String>,
}

impl Palette {
    /// Any warnings past this many are dropped.
    const MAX_WARNINGS: usize = 20;

    /// Reads a table in any of the formats. The content decides which.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, ParsePaletteError> {
        const UNICODE_MINUS: char = '\u{2212}';

        let text = text::decode(bytes).replace(UNICODE_MINUS, "-");
        let mut palette = Self {
            name: name.to_owned(),
            ..Self::default()
        };
        if cmap::is_xml(&text) {
            cmap::read_xml(&text, &mut palette)?;
        } else if pal::version_3::recognises(&text) {
            pal::version_3::read(&text, &mut palette);
        } else if pal::recognises(&text) {
            pal::read(&text, &mut palette);
        } else if let Some(list) = cmap::read_columns(&text) {
            palette = Self {
                name: palette.name,
                ..list
            };
        } else {
            cpt::read(&text, &mut palette);
        }
        if palette.stops.is_empty() {
            let first_warning = palette.warnings.first().cloned();
            return Err(ParsePaletteError::NoColourRows { first_warning });
        }
        palette.sort_stops();
        Ok(palette)
    }

    fn warn(&mut self, line: usize, message: impl std::fmt::Display) {
        if self.warnings.len() < Self::MAX_WARNINGS {
            self.warnings.push(format!("line {line}: {message}"));
        }
    }

    fn warn_of_second_table(&mut self, line: usize) {
        self.warn(line, "the file holds several tables; the first is used");
    }

    /// Puts the stops in rising order. Of several with the same value, only the last remains.
    pub fn sort_stops(&mut self) {
        // The sort is stable and `dedup` keeps the first of each run, so reversing keeps the last.
        self.stops.reverse();
        self.stops.sort_by(|a, b| a.value.total_cmp(&b.value));
        self.stops.dedup_by_key(|stop| stop.value);
    }

    /// The values of the first and the last stop.
    pub fn extent(&self) -> [f64; 2] {
        match (self.stops.first(), self.stops.last()) {
            (Some(first), Some(last)) => [first.value, last.value],
            _ => [0.0, 0.0],
        }
    }

    /// The colour of a value in the table's unit. None below the first stop.
    pub fn colour_at(&self, value: f64) -> Option<Colour> {
        /// Converting units may leave a value this much short of the stop that it should be on.
        const RELATIVE_TOLERANCE: f64 = 1e-9;

        let [low, high] = self.extent();
        let value = if self.is_cyclic && low < high && !(low..=high).contains(&value) {
            low + (value - low).rem_euclid(high - low)
        } else {
            value
        };
        let raised_value = value + RELATIVE_TOLERANCE * value.abs().max(1.0);
        let next_index = self
            .stops
            .partition_point(|stop| stop.value <= raised_value);
        let stop = self.stops.get(next_index.checked_sub(1)?)?;
        let Some(next) = self.stops.get(next_index) else {
            return match self.above {
                Some(above) if value > stop.value => Some(above),
                _ => Some(stop.colour),
            };
        };
        let fraction = ((value - stop.value) / (next.value - stop.value)).max(0.0);
        let end_colour = stop.end.unwrap_or(next.colour);
        Some(stop.colour.towards(end_colour, fraction))
    }
}

/// Reads a number in a table. None if it is not one, or is not finite, or is too large.
fn parse_number(token: &str) -> Option<f64> {
    /// Larger values would leave too little precision for laying out a legend.
    const MAX_MAGNITUDE: f64 = 1e12;

    let number: f64 = token.replace(',', ".").parse().ok()?;
    (number.abs() < MAX_MAGNITUDE).then_some(number)
}

#[cfg(test)]
mod tests;
