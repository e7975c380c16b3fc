//! Turns a grid's stored cells into values.
//!
//! A value is `(cell + base) / ratio`. The rest of this file finds fills, the numbers that
//! producers store where they have no value. A cell keeps its value only if it passes two tests:
//! the header's flags and limits, and the range that its unit allows. Where the two disagree, a
//! warning says how many cells were lost.

use std::ops::RangeInclusive;

use super::{MAX_KELVIN, codes};
use crate::scene::units::Linear;
use crate::scene::{Flag, Levels, Product, Quantity, Scale, Span};
use crate::text::counted;

/// Each unit, and the values that it can have with room to spare. Anything else is a fill.
const POSSIBLE: &[(&str, RangeInclusive<f64>)] = &[
    ("K", 1e-3..=MAX_KELVIN),
    ("mm", 0.0..=990.0),
    ("%", 0.0..=100.0),
    ("W/m2", 0.0..=3000.0),
    ("hPa", 1e-3..=1100.0),
    ("h", 0.0..=24.0),
    ("DU", 1e-3..=900.0),
    ("kg/m3", 0.0..=2000.0),
    ("m", 0.0..=40_000.0),
];

/// The wider ranges that replace those of [`POSSIBLE`] in a total over a day or more.
const POSSIBLE_TOTALS: &[(&str, RangeInclusive<f64>)] =
    &[("mm", 0.0..=30_000.0), ("h", 0.0..=8784.0)];

/// The extremes of a signed two-byte cell. They are fills, whatever value they would come to.
const WORD_FILLS: [i64; 3] = [-32_768, -32_767, 32_767];

// The bits of the quality control code.
const UPPER_LIMIT_ON: i64 = 1;
const LOWER_LIMIT_ON: i64 = 2;

/// What a grid's header says about its stored cells.
pub struct CellCoding {
    /// The bytes from the element to the period, which warnings point to.
    pub span: Span,
    /// The code that [`codes::grid_element`] looks up.
    pub element: i64,
    pub cell_bytes: i64,
    /// What is added to a cell.
    pub base: i64,
    /// What the sum is divided by.
    pub ratio: i64,
    /// One of [`codes::PERIODS`].
    pub period: i64,
    /// The stored numbers that mean land, cloud, water or ice.
    pub flags: Vec<(i64, Flag)>,
    /// Which of the two limits are switched on.
    pub quality_control: i64,
    /// The greatest good cell, as the header's signed word gives it.
    pub upper_limit: i64,
    /// The least good cell.
    pub lower_limit: i64,
}

/// The least and the greatest stored number that can have a value.
#[derive(Clone, Copy)]
struct CellLimits {
    lower: i64,
    upper: i64,
}

impl CellLimits {
    const NONE: Self = Self {
        lower: i64::MIN,
        upper: i64::MAX,
    };

    /// The stored numbers that `convert` turns into `values`.
    fn of_values(values: &RangeInclusive<f64>, convert: Linear) -> Self {
        /// Keeps a rounding error from excluding a number that lies right on a limit.
        const SLACK: f64 = 1e-6;
        let first = convert.undo(*values.start());
        let last = convert.undo(*values.end());
        Self {
            lower: (first.min(last) - SLACK).ceil() as i64,
            upper: (first.max(last) + SLACK).floor() as i64,
        }
    }

    fn intersection(self, other: Self) -> Self {
        Self {
            lower: self.lower.max(other.lower),
            upper: self.upper.min(other.upper),
        }
    }

    fn contains(self, stored_number: i64) -> bool {
        (self.lower..=self.upper).contains(&stored_number)
    }
}

impl CellCoding {
    /// Builds the scale from cells to values, and warns of whatever is in doubt about it.
    pub fn scale(
        &self,
        product: &mut Product,
        quantity: Quantity,
        unit: &str,
        cells: &Levels,
    ) -> Scale {
        if self.ratio == 0 {
            product.warn(self.span, "the ratio factor is 0, and is taken as 1");
        }
        let possible = self.possible_values(quantity, unit);
        let header_limits = self.stated_limits(possible.as_ref());

        let is_cloud_amount = quantity == Quantity::CloudAmount;
        let is_fractions = is_cloud_amount && self.implies_fractions(header_limits);
        if is_fractions {
            product.fact("Stored as", "fractions, shown as percent");
        }
        let multiplier = if is_fractions { 100.0 } else { 1.0 };
        let factor = multiplier / self.divisor();
        let convert = Linear {
            scale: factor,
            offset: factor * self.base as f64,
        };

        let unit_limits = match &possible {
            Some(values) => CellLimits::of_values(values, convert),
            None => CellLimits::NONE,
        };
        let mut flags_and_fills = self.flags.clone();
        for fill in self.usual_fills(quantity, possible.as_ref()) {
            flags_and_fills.push((fill, Flag::NoData));
        }

        let by_header = self.linear_scale(convert, &self.flags, header_limits);
        let by_unit = self.linear_scale(convert, &flags_and_fills, unit_limits);
        let counts = CellCounts::of(cells, &by_header, &by_unit, self.switched_on_limits());
        counts.warn_of_lost_cells(product, self.span);

        let has_upper_limit = header_limits.upper != CellLimits::NONE.upper;
        let may_be_fractions =
            is_cloud_amount && !is_fractions && self.ratio > 1 && !has_upper_limit;
        if may_be_fractions && counts.look_like_fractions() {
            product.warn(
                self.span,
                "the header gives cloud amounts in percent, yet they stay within 1; \
                 they may be fractions, and 100 times too small",
            );
        }
        let limits = header_limits.intersection(unit_limits);
        self.linear_scale(convert, &flags_and_fills, limits)
    }

    /// Flags and limits apply to the cells as stored, before `convert`.
    fn linear_scale(&self, convert: Linear, flags: &[(i64, Flag)], limits: CellLimits) -> Scale {
        // One-byte cells are always unsigned.
        let is_signed = self.cell_bytes > 1 && !self.has_unsigned_words();
        Scale::Linear {
            signed_bits: is_signed.then_some(8 * self.cell_bytes as u32),
            convert,
            flags: flags.to_vec(),
            limits: [limits.lower, limits.upper],
        }
    }

    fn divisor(&self) -> f64 {
        if self.ratio == 0 {
            1.0
        } else {
            self.ratio as f64
        }
    }

    /// The values that the element can have. None if nothing can be ruled out.
    fn possible_values(&self, quantity: Quantity, unit: &str) -> Option<RangeInclusive<f64>> {
        let is_total = codes::TOTAL_PERIODS.contains(&self.period);
        let totals = if is_total { POSSIBLE_TOTALS } else { &[] };
        for (listed_unit, values) in totals.iter().chain(POSSIBLE) {
            if *listed_unit == unit {
                return Some(values.clone());
            }
        }
        // With a ratio of 1, the header gives no scale to judge the index by.
        if self.element == codes::NORMALISED_VEGETATION_INDEX && self.ratio > 1 {
            return Some(-1.0..=1.0);
        }
        match quantity {
            // Relative humidity, whether in percent or as a fraction.
            Quantity::Moisture => Some(0.0..=150.0),
            Quantity::Classes => Some(0.0..=990.0),
            _ => None,
        }
    }

    /// The stored numbers that are fills, though they may come to a possible value.
    fn usual_fills(&self, quantity: Quantity, possible: Option<&RangeInclusive<f64>>) -> Vec<i64> {
        let mut fills = Vec::new();
        if self.cell_bytes == 2 && !self.has_unsigned_words() {
            fills.extend(WORD_FILLS);
        }
        if possible.is_none() {
            fills.push(-9999);
        }
        if quantity == Quantity::Vegetation {
            fills.push(9999);
        }
        fills
    }

    /// Whether any of the limits that `bits` stands for is switched on.
    fn is_on(&self, bits: i64) -> bool {
        self.quality_control & bits != 0
    }

    /// Whether two-byte cells run on past 32,767. The sign of that is an upper limit that has
    /// wrapped round to a negative number.
    fn has_unsigned_words(&self) -> bool {
        self.cell_bytes == 2
            && self.is_on(UPPER_LIMIT_ON)
            && self.upper_limit < 0
            && self.lower_limit >= 0
    }

    fn unwrapped_upper_limit(&self) -> i64 {
        if self.has_unsigned_words() {
            self.upper_limit & 0xFFFF
        } else {
            self.upper_limit
        }
    }

    /// The limits that the quality control code switches on.
    fn switched_on_limits(&self) -> CellLimits {
        let mut limits = CellLimits::NONE;
        if self.is_on(LOWER_LIMIT_ON) {
            limits.lower = self.lower_limit;
        }
        if self.is_on(UPPER_LIMIT_ON) {
            limits.upper = self.unwrapped_upper_limit();
        }
        limits
    }

    /// The header's limits, including one that it states without switching it on.
    ///
    /// Real files say "upper limit only", state a lower limit of 0, and fill with negative numbers.
    /// So where one limit is on, the other holds too, unless it is a 0 that would cut into the
    /// `possible` values.
    fn stated_limits(&self, possible: Option<&RangeInclusive<f64>>) -> CellLimits {
        let mut limits = self.switched_on_limits();
        let are_in_order = self.lower_limit < self.unwrapped_upper_limit();
        if self.is_on(UPPER_LIMIT_ON | LOWER_LIMIT_ON) && are_in_order {
            let may_be_negative = possible.is_none_or(|values| *values.start() < 0.0);
            if self.lower_limit != 0 || !may_be_negative {
                limits.lower = self.lower_limit;
            }
            if self.upper_limit != 0 {
                limits.upper = self.unwrapped_upper_limit();
            }
        }
        limits
    }

    /// Whether the upper limit or the cell's size keeps a cloud amount far below 100 %.
    ///
    /// Real cloud amounts work out as fractions, though the specification says percent.
    fn implies_fractions(&self, header_limits: CellLimits) -> bool {
        let value_of = |cell: i64| cell.saturating_add(self.base) as f64 / self.divisor();
        let greatest_cell = match self.cell_bytes {
            1 => i64::from(u8::MAX),
            2 => i64::from(i16::MAX),
            _ => i64::from(i32::MAX),
        };
        self.ratio > 1 && (value_of(header_limits.upper) < 10.0 || value_of(greatest_cell) < 50.0)
    }
}

/// How many cells pass the header's test, the unit's test, or both.
#[derive(Default)]
struct CellCounts {
    /// Cells that pass both, and so have a value.
    with_value: usize,
    /// Those of `with_value` that are greater than 1.
    over_one: usize,
    /// Those of `with_value` that are 0.
    zeros: usize,
    /// Cells that the header allows and the unit does not.
    unstated_fills: usize,
    /// Cells that the unit allows and the header does not.
    past_limits: usize,
    /// Those of `past_limits` that are excluded only by a limit that is switched off.
    past_switched_off_limits: usize,
}

impl CellCounts {
    fn of(cells: &Levels, by_header: &Scale, by_unit: &Scale, switched_on: CellLimits) -> Self {
        let mut counts = Self::default();
        cells.tally(|level, count| {
            let unit_allows = by_unit.value(level).is_some();
            match by_header.value(level) {
                Some(value) if unit_allows => {
                    counts.with_value += count;
                    if value > 1.0 {
                        counts.over_one += count;
                    } else if value == 0.0 {
                        counts.zeros += count;
                    }
                }
                Some(_) => counts.unstated_fills += count,
                None if unit_allows => {
                    counts.past_limits += count;
                    if switched_on.contains(by_header.stored_number(level)) {
                        counts.past_switched_off_limits += count;
                    }
                }
                None => {}
            }
        });
        counts
    }

    /// Whether the values stay within 1. Of those that are not 0, under one in a hundred may stray.
    fn look_like_fractions(&self) -> bool {
        self.over_one < (self.with_value - self.zeros).div_ceil(100)
    }

    fn warn_of_lost_cells(&self, product: &mut Product, span: Span) {
        if self.unstated_fills > 0 {
            let cells = counted(self.unstated_fills, "cell");
            let message = format!(
                "impossible values in {cells} are taken as fills, though the header names none"
            );
            product.warn(span, message);
        }
        if self.past_switched_off_limits > 0 {
            let cells = counted(self.past_switched_off_limits, "cell");
            let message = format!(
                "a quality limit that is stated but not switched on leaves {cells} without a value"
            );
            product.warn(span, message);
        }
        if self.with_value == 0 && self.past_limits > 0 {
            product.warn(
                span,
                "no cell lies within the header's quality limits, so nothing is drawn",
            );
        }
    }
}
