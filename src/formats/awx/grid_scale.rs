//! From a grid's stored cells to values: the scale, the flags, and what is only a fill.

use std::ops::RangeInclusive;

use super::MOST_KELVIN;
use crate::scene::units::Linear;
use crate::scene::{Flag, Levels, Product, Quantity, Scale, Span};
use crate::text::counted;

/// The values that a quantity in each unit can have, with room to spare. Anything else is a fill.
const POSSIBLE: [(&str, RangeInclusive<f64>); 9] = [
    ("K", 1e-3..=MOST_KELVIN),
    ("mm", 0.0..=990.0),
    ("%", 0.0..=100.0),
    ("W/m2", 0.0..=3000.0),
    ("hPa", 1e-3..=1100.0),
    ("h", 0.0..=24.0),
    ("DU", 1e-3..=900.0),
    ("kg/m3", 0.0..=2000.0),
    ("m", 0.0..=40_000.0),
];

/// The same for a total over a day or more.
const POSSIBLE_TOTALS: [(&str, RangeInclusive<f64>); 2] =
    [("mm", 0.0..=30_000.0), ("h", 0.0..=8784.0)];

const NORMALISED_INDEX: i64 = 5;

/// The ends of a two-byte cell are fills, whatever they would come to.
const WORD_FILLS: [i64; 3] = [-32_768, -32_767, 32_767];

/// What the header says about the stored cells.
pub struct Coding {
    pub span: Span,
    pub element: i64,
    pub cell_bytes: i64,
    pub base: i64,
    pub ratio: i64,
    /// Whether the cells are sums over a day or more.
    pub is_total: bool,
    /// Bit 0 switches the upper limit on, and bit 1 the lower.
    pub quality_control: i64,
    pub upper: i64,
    pub lower: i64,
    pub flags: Vec<(i64, Flag)>,
}

/// How many cells the rules leave with and without a value.
#[derive(Default)]
struct Census {
    values: usize,
    /// The header allows them, and their unit does not.
    unstated_fills: usize,
    /// Their unit allows them, and the header does not.
    past_limits: usize,
    /// Those of them that only a limit that is switched off excludes.
    past_idle_limits: usize,
    over_one: usize,
    zeros: usize,
}

impl Coding {
    fn divisor(&self) -> f64 {
        if self.ratio == 0 {
            1.0
        } else {
            self.ratio as f64
        }
    }

    /// None for a quantity whose unit rules nothing out.
    fn possible_values(&self, quantity: Quantity, unit: &str) -> Option<RangeInclusive<f64>> {
        let totals = if self.is_total {
            POSSIBLE_TOTALS.as_slice()
        } else {
            &[]
        };
        let listed = totals
            .iter()
            .chain(&POSSIBLE)
            .find(|(listed, _)| *listed == unit);
        match (listed, quantity) {
            (Some((_, range)), _) => Some(range.clone()),
            // With a ratio of 1 the header gives no scale to judge by.
            _ if self.element == NORMALISED_INDEX && self.ratio > 1 => Some(-1.0..=1.0),
            // Relative humidity, whether in percent or as a fraction.
            (None, Quantity::Moisture) => Some(0.0..=150.0),
            (None, Quantity::Classes) => Some(0.0..=990.0),
            (None, _) => None,
        }
    }

    /// Whether two-byte cells run on past 32,767, as an upper limit that has wrapped round its word shows.
    fn has_unsigned_words(&self) -> bool {
        self.cell_bytes == 2 && self.quality_control & 1 != 0 && self.upper < 0 && self.lower >= 0
    }

    fn upper_limit(&self) -> i64 {
        if self.has_unsigned_words() {
            self.upper & 0xFFFF
        } else {
            self.upper
        }
    }

    fn switched_on_limits(&self) -> [i64; 2] {
        let lower = if self.quality_control & 2 != 0 {
            self.lower
        } else {
            i64::MIN
        };
        let upper = if self.quality_control & 1 != 0 {
            self.upper_limit()
        } else {
            i64::MAX
        };
        [lower, upper]
    }

    /// The least and greatest stored number that the header allows.
    ///
    /// Real files say "upper limit only", state a lower limit of 0, and fill with negative numbers. So a limit that
    /// is not switched on holds too, unless it is a 0 that would cut into the quantity's own range.
    fn stated_limits(&self, may_be_negative: bool) -> [i64; 2] {
        let [mut lower, mut upper] = self.switched_on_limits();
        if self.quality_control & 3 != 0 && self.lower < self.upper_limit() {
            if self.lower != 0 || !may_be_negative {
                lower = self.lower;
            }
            if self.upper != 0 {
                upper = self.upper_limit();
            }
        }
        [lower, upper]
    }

    /// Whether the header leaves a cloud amount no way to come near 100 %.
    ///
    /// Real cloud amounts work out as fractions, though the specification says percent.
    fn gives_fractions(&self, upper_limit: i64) -> bool {
        let value = |cell: i64| cell.saturating_add(self.base) as f64 / self.divisor();
        let greatest_cell = match self.cell_bytes {
            1 => u8::MAX.into(),
            2 => i16::MAX.into(),
            _ => i64::from(i32::MAX),
        };
        self.ratio > 1 && (value(upper_limit) < 10.0 || value(greatest_cell) < 50.0)
    }

    /// The stored numbers that are fills though they may come to a possible value.
    fn usual_fills(&self, quantity: Quantity, is_unbounded: bool) -> Vec<i64> {
        let mut fills = Vec::new();
        if self.cell_bytes == 2 && !self.has_unsigned_words() {
            fills.extend(WORD_FILLS);
        }
        if is_unbounded {
            fills.push(-9999);
        }
        if quantity == Quantity::Vegetation {
            fills.push(9999);
        }
        fills
    }

    pub fn scale(
        &self,
        product: &mut Product,
        quantity: Quantity,
        unit: &str,
        levels: &Levels,
    ) -> Scale {
        if self.ratio == 0 {
            product.warn(self.span, "the ratio factor is 0, and is taken as 1");
        }
        let possible = self.possible_values(quantity, unit);
        let stated =
            self.stated_limits(possible.as_ref().is_none_or(|values| *values.start() < 0.0));
        let is_fractions = quantity == Quantity::CloudAmount && self.gives_fractions(stated[1]);
        if is_fractions {
            product.fact("Stored as", "fractions, shown as percent");
        }
        let factor = if is_fractions { 100.0 } else { 1.0 } / self.divisor();
        let convert = Linear {
            scale: factor,
            offset: factor * self.base as f64,
        };
        // One-byte cells are unsigned, and the limits apply to cells as stored.
        let signed_bits = (self.cell_bytes > 1 && !self.has_unsigned_words())
            .then_some(8 * self.cell_bytes as u32);
        let scale_with = |flags: &[(i64, Flag)], limits| Scale::Linear {
            signed_bits,
            convert,
            flags: flags.to_vec(),
            limits,
        };

        let mut flags = self.flags.clone();
        flags.extend(
            self.usual_fills(quantity, possible.is_none())
                .into_iter()
                .map(|fill| (fill, Flag::NoData)),
        );
        let natural = possible.map_or([i64::MIN, i64::MAX], |values| {
            let [first, last] = [*values.start(), *values.end()].map(|value| convert.undo(value));
            [
                (first.min(last) - 1e-6).ceil() as i64,
                (first.max(last) + 1e-6).floor() as i64,
            ]
        });
        let census = Census::of(
            levels,
            &scale_with(&self.flags, stated),
            self.switched_on_limits(),
            &scale_with(&flags, natural),
        );
        census.warn_of_lost_cells(product, self.span);
        let may_be_fractions = quantity == Quantity::CloudAmount
            && !is_fractions
            && self.ratio > 1
            && stated[1] == i64::MAX;
        if may_be_fractions && census.look_like_fractions() {
            product.warn(
                self.span,
                "the header gives cloud amounts in percent, yet they stay within 1; they may be fractions, and 100 times too small",
            );
        }
        scale_with(
            &flags,
            [stated[0].max(natural[0]), stated[1].min(natural[1])],
        )
    }
}

impl Census {
    fn of(levels: &Levels, by_header: &Scale, [lower, upper]: [i64; 2], by_unit: &Scale) -> Self {
        let mut census = Self::default();
        levels.tally(
            |level, count| match (by_header.value(level), by_unit.value(level)) {
                (Some(value), Some(_)) => {
                    census.values += count;
                    if value > 1.0 {
                        census.over_one += count;
                    } else if value == 0.0 {
                        census.zeros += count;
                    }
                }
                (Some(_), None) => census.unstated_fills += count,
                (None, Some(_)) => {
                    census.past_limits += count;
                    if (lower..=upper).contains(&by_header.stored_number(level)) {
                        census.past_idle_limits += count;
                    }
                }
                (None, None) => {}
            },
        );
        census
    }

    /// A few strays decide nothing.
    fn look_like_fractions(&self) -> bool {
        self.over_one < (self.values - self.zeros).div_ceil(100)
    }

    fn warn_of_lost_cells(&self, product: &mut Product, span: Span) {
        if self.unstated_fills > 0 {
            let cells = counted(self.unstated_fills, "cell");
            product.warn(
                span,
                format!(
                    "impossible values in {cells} are taken as fills, though the header names none"
                ),
            );
        }
        if self.past_idle_limits > 0 {
            let cells = counted(self.past_idle_limits, "cell");
            product.warn(
                span,
                format!("a quality limit that is stated but not switched on leaves {cells} without a value"),
            );
        }
        if self.values == 0 && self.past_limits > 0 {
            product.warn(
                span,
                "no cell lies within the header's quality limits, so nothing is drawn",
            );
        }
    }
}
