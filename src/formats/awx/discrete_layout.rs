//! The words that the records of winds and soundings hold (section 7.2).

use std::ops::Range;

use super::codes::STANDARD_LEVELS_HPA;
use crate::scene::Column;
use crate::scene::Quantity::{self, Infrared, Moisture, Other, Temperature};

/// The words of a record after its position, in order.
pub type RecordLayout = &'static [LayoutRow];

const SIXTY_FOURTH: f64 = 1.0 / 64.0;

/// Table 1.20. The barbs rely on the order of the first three columns.
pub const WIND: RecordLayout = &[
    listed("Pressure", "hPa", 1.0),
    listed("Direction", "°", 1.0).may_be_zero(),
    listed("Speed", "m/s", 1.0).may_be_zero(),
    UNUSED,
    listed("Temperature", "K", 0.01),
];

/// Table 1.19.
#[rustfmt::skip]
pub const SOUNDING: RecordLayout = &[
    mapped("Elevation", "m", 1.0, Other).may_be_zero(),
    mapped("Surface pressure", "hPa", 1.0, Other),
    mapped("Sky (10 clear, 20 partly cloudy, 30 overcast)", "", 1.0, Other),
    mapped("Height", "m", 1.0, Other).at_levels(0..10),
    mapped("Height", "m", 10.0, Other).at_levels(10..15),
    mapped("Temperature", "K", SIXTY_FOURTH, Temperature).at_levels(0..15),
    mapped("Dew point", "K", SIXTY_FOURTH, Temperature).at_levels(0..6),
    // The table calls these words speeds too, but its note on them describes a direction.
    mapped("Geostrophic direction, level", "°", 1.0, Other).numbered(9),
    mapped("Geostrophic speed, level", "m/s", 1.0, Other).numbered(9),
    mapped("Stability index", "", 0.01, Other).may_be_zero(),
    mapped("Column ozone", "DU", SIXTY_FOURTH, Other),
    mapped("Column water vapour", "mm", 0.01, Moisture),
    mapped("Outgoing longwave radiation", "W/m2", SIXTY_FOURTH, Other),
    mapped("Cloud-top pressure", "hPa", 1.0, Other),
    mapped("Cloud-top temperature", "K", SIXTY_FOURTH, Infrared),
    mapped("Cloud amount", "", 1.0, Other).may_be_zero(),
    mapped("Albedo", "", 0.01, Other).may_be_zero(),
    mapped("Lifted index", "", 0.01, Other),
    mapped("Local zenith angle", "", 1.0, Other).may_be_zero(),
    mapped("Solar zenith angle", "", 1.0, Other).may_be_zero(),
    mapped("First-guess temperature", "K", SIXTY_FOURTH, Temperature).at_levels(0..10),
    mapped("First-guess dew point", "K", SIXTY_FOURTH, Temperature).at_levels(1..6),
    mapped("HIRS channel", "K", SIXTY_FOURTH, Infrared).numbered(19),
    mapped("MSU channel", "K", SIXTY_FOURTH, Infrared).numbered(4),
];

/// One word of a record, or a run of like words.
pub struct LayoutRow {
    name: &'static str,
    unit: &'static str,
    /// The factor from a word to the unit.
    pub scale: f64,
    /// What the word measures, if its column can colour the points on the map.
    quantity: Option<Quantity>,
    repeat: Repeat,
    /// Whether 0 is a real value, even where the header makes it the missing one.
    pub may_be_zero: bool,
    /// False for a word that is skipped, and has no column.
    pub is_used: bool,
}

/// How many words a row of a layout stands for.
enum Repeat {
    Once,
    /// One for each of these indices into [`STANDARD_LEVELS_HPA`].
    AtLevels(Range<usize>),
    /// This many, with the numbers from 1 after their name.
    Numbered(usize),
}

/// A word that is only listed in the table.
const fn listed(name: &'static str, unit: &'static str, scale: f64) -> LayoutRow {
    LayoutRow {
        name,
        unit,
        scale,
        quantity: None,
        repeat: Repeat::Once,
        may_be_zero: false,
        is_used: true,
    }
}

/// A word that can also colour the points on the map.
const fn mapped(
    name: &'static str,
    unit: &'static str,
    scale: f64,
    quantity: Quantity,
) -> LayoutRow {
    LayoutRow {
        quantity: Some(quantity),
        ..listed(name, unit, scale)
    }
}

/// A word to which the specification gives no meaning.
const UNUSED: LayoutRow = LayoutRow {
    is_used: false,
    ..listed("", "", 1.0)
};

impl LayoutRow {
    const fn at_levels(mut self, indices: Range<usize>) -> Self {
        self.repeat = Repeat::AtLevels(indices);
        self
    }

    const fn numbered(mut self, count: usize) -> Self {
        self.repeat = Repeat::Numbered(count);
        self
    }

    const fn may_be_zero(mut self) -> Self {
        self.may_be_zero = true;
        self
    }

    /// A column for each of the row's words.
    pub fn columns(&self) -> Vec<Column> {
        let column = |name: String, level_hpa| Column {
            quantity: self.quantity,
            level_hpa,
            ..Column::new(name, self.unit)
        };
        match &self.repeat {
            Repeat::Once => vec![column(self.name.into(), None)],
            Repeat::AtLevels(indices) => STANDARD_LEVELS_HPA
                .get(indices.clone())
                .unwrap_or_default()
                .iter()
                .map(|&level_hpa| column(self.name.into(), Some(level_hpa)))
                .collect(),
            Repeat::Numbered(count) => (1..=*count)
                .map(|number| column(format!("{} {number}", self.name), None))
                .collect(),
        }
    }
}
