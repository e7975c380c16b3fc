//! The colour of each value and each flag of one field.

use std::sync::Arc;

use super::fit::{Fit, NOTE_DIGITS};
use super::{Measurement, Palette, built_in, levels};
use crate::scene::units::{Linear, format_number, with_unit};
use crate::scene::{Colour, Flag, Quantity, Reading};

/// The colour of range-folded bins, unless the palette has one.
const RANGE_FOLDED: Colour = Colour::rgb(0x8C32A0);

/// A reading of "above 0" means some rain, so it is coloured as this value and not as no rain.
const JUST_ABOVE_ZERO: f64 = 0.001;

/// A palette applied to one field. Its methods take and give values in the field's unit.
#[derive(Clone, Debug)]
pub struct Colouring {
    pub palette: Arc<Palette>,
    /// Converts a value of the field to the palette's values.
    pub table_from_value: Linear,
    /// Values less than this are transparent. For velocities and differences, which may be
    /// negative, it is the absolute value that is compared.
    pub threshold: Option<f64>,
    /// Tells the user what was assumed to make the palette fit the field.
    pub note: Option<String>,
    /// Whether the palette's range was made up to suit the quantity or the data.
    pub is_stretched: bool,
    /// Whether every value of the field lies outside the palette.
    pub misses_all_values: bool,
    quantity: Quantity,
}

impl Colouring {
    /// Fits a palette to a measurement. If `range` is given, in the measurement's unit, the whole
    /// palette is stretched over it.
    pub fn new(
        palette: Arc<Palette>,
        measurement: Measurement<'_>,
        range: Option<[f64; 2]>,
    ) -> Self {
        // A range that the user gives is for the table as it is drawn, so values come first.
        let mut notes = Vec::new();
        let mut palette = palette;
        if let Some(valued) = levels::give_values(&palette, measurement) {
            notes.push(format!(
                "the palette {} has no values, so it is applied {}",
                palette.name, valued.method
            ));
            palette = Arc::new(valued.palette);
        }
        let fit = Fit::new(&palette, measurement, range);
        // The built-in tables are meant to be converted and stretched, and to leave weak echoes out.
        let is_built_in = built_in(&palette.name).is_some();
        if !is_built_in {
            notes.extend(fit.note);
        }
        let mut colouring = Self {
            palette,
            table_from_value: fit.table_from_value,
            threshold: None,
            note: None,
            is_stretched: fit.is_stretched,
            misses_all_values: false,
            quantity: measurement.quantity,
        };
        if (!is_built_in || range.is_some())
            && let Some(note) = colouring.describe_miss(measurement)
        {
            colouring.misses_all_values = true;
            notes.push(note);
        }
        colouring.note = (!notes.is_empty()).then(|| notes.join("; "));
        colouring
    }

    /// None unless all the values lie to one side of the table.
    fn describe_miss(&self, measurement: Measurement<'_>) -> Option<String> {
        let [least, greatest] = (measurement.extremes)()?;
        let [low, high] = self.range();
        if (least <= high && low <= greatest) || self.palette.is_cyclic {
            return None;
        }
        let span = |from: f64, to: f64| {
            let to = with_unit(format_number(to, NOTE_DIGITS), measurement.unit);
            format!("{} to {to}", format_number(from, NOTE_DIGITS))
        };
        Some(format!(
            "no value lies in the palette {}: it runs from {}, and the values from {}",
            self.palette.name,
            span(low, high),
            span(least, greatest)
        ))
    }

    /// The values at the two ends of the palette, the lesser first.
    pub fn range(&self) -> [f64; 2] {
        let [first, last] = self
            .palette
            .extent()
            .map(|value| self.table_from_value.undo(value));
        [first.min(last), first.max(last)]
    }

    /// The colour of a value.
    pub fn of_value(&self, value: f64) -> Colour {
        if self.is_below_threshold(value) {
            return Colour::TRANSPARENT;
        }
        match self.palette.colour_at(self.table_from_value.apply(value)) {
            Some(colour) => colour,
            None => self.colour_below_table(),
        }
    }

    fn is_below_threshold(&self, value: f64) -> bool {
        let Some(threshold) = self.threshold else {
            return false;
        };
        match self.quantity {
            Quantity::Velocity | Quantity::Difference => value.abs() < threshold,
            _ => value < threshold,
        }
    }

    /// The colour of a value that is less than the palette's first stop.
    fn colour_below_table(&self) -> Colour {
        if let Some(below) = self.palette.below {
            return below;
        }
        match self.quantity {
            // Tables for these quantities leave weak echoes out on purpose.
            Quantity::Reflectivity
            | Quantity::Precipitation
            | Quantity::PrecipitationRate
            | Quantity::Vil
            | Quantity::EchoTops
            | Quantity::Hydrometeor => Colour::TRANSPARENT,
            // A low value may be a strong inbound wind or a cold cloud top, which must be seen.
            _ => match self.palette.stops.first() {
                Some(first) => first.colour,
                None => Colour::TRANSPARENT,
            },
        }
    }

    /// The colour of whatever a cell holds.
    pub fn of_reading(&self, reading: &Reading) -> Colour {
        match (reading, coloured_value(reading)) {
            (Reading::Colour(colour), _) => *colour,
            (Reading::Flag(flag), _) => self.of_flag(flag),
            (Reading::Above(_), Some(value)) if self.quantity == Quantity::EchoTops => {
                paler(self.of_value(value))
            }
            (_, value) => value.map_or(Colour::TRANSPARENT, |value| self.of_value(value)),
        }
    }

    fn of_flag(&self, flag: &Flag) -> Colour {
        match flag {
            Flag::BelowThreshold => Colour::TRANSPARENT,
            Flag::NoData => self.palette.no_data.unwrap_or(Colour::TRANSPARENT),
            Flag::RangeFolded => self.palette.range_folded.unwrap_or(RANGE_FOLDED),
            Flag::Land => Colour::rgb(0x6E6450),
            Flag::Cloud => Colour::rgb(0xB4B4B9),
            Flag::Water => Colour::rgb(0x23415F),
            Flag::Ice => Colour::rgb(0xD7F0F5),
            Flag::GridLine => Colour::rgb(0xC8B478),
            Flag::Other(_) => Colour::rgb(0x786E82).faded(0.6),
        }
    }
}

/// The colour of an echo top that lies above the highest beam, and so was not measured.
fn paler(colour: Colour) -> Colour {
    let Colour([.., alpha]) = colour;
    colour.towards(Colour([255, 255, 255, alpha]), 0.62)
}

/// The value whose colour a reading takes. None for a flag or a true colour.
pub(super) fn coloured_value(reading: &Reading) -> Option<f64> {
    match reading {
        Reading::Above(value) if *value == 0.0 => Some(JUST_ABOVE_ZERO),
        _ => reading.value(),
    }
}
