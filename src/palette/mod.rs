//! From a value to a colour: palette tables, their files, and fitting one to a field.

#![warn(clippy::indexing_slicing)]

mod colouring;
mod cpt;
mod error;
mod library;
pub mod pal;

pub use colouring::{Colouring, Measurement};
pub use error::{PaletteError, ParsePaletteError};
pub use library::BUILT_IN;
pub use library::{built_in, default_for, load};

use crate::scene::Colour;
use crate::scene::units::Linear;
use crate::text;

/// A stop owns the values from its own up to the next stop's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stop {
    pub value: f64,
    pub colour: Colour,
    /// The colour at the upper end. None runs on to the next stop's colour.
    pub end: Option<Colour>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Palette {
    pub name: String,
    /// As the file spells it.
    pub unit: Option<String>,
    /// From m/s, km, mm or a ratio to the table's values.
    pub table_from_base: Option<Linear>,
    /// The distance between labels on the legend.
    pub step: Option<f64>,
    /// In rising order, and never empty.
    pub stops: Vec<Stop>,
    /// The values are only positions, to be stretched over a field's range.
    pub is_relative: bool,
    pub range_folded: Option<Colour>,
    pub no_data: Option<Colour>,
    pub below: Option<Colour>,
    pub above: Option<Colour>,
    pub warnings: Vec<String>,
}

impl Palette {
    const MAX_WARNINGS: usize = 20;
    /// Beyond this the arithmetic of a legend loses its meaning.
    const MAX_VALUE: f64 = 1e12;

    /// Reads a GRLevelX `.pal` or a GMT `.cpt` table. The content decides which.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, ParsePaletteError> {
        let text = text::decode(bytes).replace('\u{2212}', "-");
        let mut palette = Self {
            name: name.to_owned(),
            ..Self::default()
        };
        if pal::recognises(&text) {
            pal::read(&text, &mut palette)?
        } else {
            cpt::read(&text, &mut palette)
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

    /// Of two stops with one value, the later wins.
    pub fn sort_stops(&mut self) {
        self.stops.reverse();
        self.stops.sort_by(|a, b| a.value.total_cmp(&b.value));
        self.stops.dedup_by_key(|stop| stop.value);
    }

    pub fn extent(&self) -> [f64; 2] {
        [self.stops.first(), self.stops.last()].map(|stop| stop.map_or(0.0, |stop| stop.value))
    }

    /// None below the lowest stop.
    pub fn colour_at(&self, value: f64) -> Option<Colour> {
        // A change of units may leave a value a hair short of the stop that it is meant to be on.
        let index = self
            .stops
            .partition_point(|stop| stop.value <= value + 1e-9 * value.abs().max(1.0))
            .checked_sub(1)?;
        let stop = self.stops.get(index)?;
        Some(match self.stops.get(index + 1) {
            Some(next) => stop.colour.towards(
                stop.end.unwrap_or(next.colour),
                ((value - stop.value) / (next.value - stop.value)).max(0.0),
            ),
            None => self
                .above
                .filter(|_| value > stop.value)
                .unwrap_or(stop.colour),
        })
    }
}

fn number(word: &str) -> Option<f64> {
    word.parse()
        .ok()
        .filter(|number: &f64| number.abs() < Palette::MAX_VALUE)
}

#[cfg(test)]
mod tests;
