//! From an image's pixels to values, by its calibration table.

use super::MOST_KELVIN;
use crate::scene::{Flag, Levels, Product, Quantity, Reading, Scale, Span};
use crate::text::counted;

/// What the pixels stand for, and how they find their entry in the calibration table.
pub struct Calibration {
    pub entries: Vec<u16>,
    pub span: Span,
    pub quantity: Quantity,
    pub is_polar: bool,
    pub is_fy4: bool,
    pub grid_line: Option<u32>,
}

/// How a pixel finds its entry.
#[derive(Clone, Copy)]
enum Indexing {
    Direct,
    TimesFour,
    OverFour,
}

impl Indexing {
    fn entry(self, pixel: u32) -> usize {
        match self {
            Self::Direct => pixel as usize,
            Self::TimesFour => pixel as usize * 4,
            Self::OverFour => pixel as usize / 4,
        }
    }

    fn words(self) -> &'static str {
        match self {
            Self::Direct => "pixel",
            Self::TimesFour => "pixel × 4",
            Self::OverFour => "pixel ÷ 4",
        }
    }
}

/// Fewer entries than this that differ from their neighbour are damage, not a part of the table.
const LEAST_STEPS: usize = 8;
/// The entries of a table for six-bit visible pixels.
const SIX_BIT_ENTRIES: usize = 64;

/// How the pixels of a visible image bear on whether they are six-bit numbers, or those times four.
#[derive(Default)]
struct Votes {
    /// Pixels that are neither dark nor a likely flag.
    voters: usize,
    /// Those too large for six bits.
    large: usize,
    /// Those of six bits that are no multiple of four.
    uneven: usize,
}

impl Votes {
    /// Three in four six-bit pixels are uneven, and none is large. A few strays either way decide nothing.
    fn favour_six_bits(&self) -> bool {
        4 * self.uneven > self.voters && self.large <= (self.voters / 10).max(1)
    }

    fn are_mixed(&self) -> bool {
        20 * self.uneven.min(self.large) > self.voters.max(20)
    }
}

impl Calibration {
    /// Whether the table goes on from this entry. Real ones end in zeros, or repeat their last entry.
    fn continues_at(&self, entry: usize) -> bool {
        let tail = self.entries.get(entry..).unwrap_or_default();
        tail.array_windows()
            .filter(|[first, next]| first != next)
            .count()
            >= LEAST_STEPS
    }

    fn votes(&self, levels: &Levels) -> Votes {
        let mut votes = Votes::default();
        levels.tally(|pixel, count| {
            if pixel == 0 || pixel == 255 || Some(pixel) == self.grid_line {
                return;
            }
            votes.voters += count;
            if pixel as usize >= SIX_BIT_ENTRIES {
                votes.large += count;
            } else if !pixel.is_multiple_of(4) {
                votes.uneven += count;
            }
        });
        votes
    }

    /// How a pixel finds its entry, and how many entries are in use.
    fn indexing(&self, product: &mut Product, levels: &Levels) -> (Indexing, usize) {
        if self.is_polar || self.entries.len() <= 256 || !matches!(levels, Levels::U8(_)) {
            return (Indexing::Direct, self.entries.len());
        } else if self.quantity != Quantity::Visible || self.continues_at(SIX_BIT_ENTRIES) {
            let indexing = if self.continues_at(256) {
                Indexing::TimesFour
            } else {
                Indexing::Direct
            };
            return (indexing, self.entries.len());
        } else if self.is_fy4 {
            return (Indexing::OverFour, SIX_BIT_ENTRIES);
        }
        // Nothing in the header tells the two visible conventions apart.
        let votes = self.votes(levels);
        let indexing = if votes.favour_six_bits() {
            Indexing::Direct
        } else {
            Indexing::OverFour
        };
        if votes.are_mixed() {
            let entry = indexing.words();
            product.warn(
                self.span,
                format!("the pixels fit neither convention for visible images; the entry is taken as {entry}"),
            );
        }
        (indexing, SIX_BIT_ENTRIES)
    }

    pub fn scale(&self, product: &mut Product, levels: &Levels) -> (Quantity, &'static str, Scale) {
        let is_calibrated = self.entries.iter().any(|&entry| entry != 0);
        let (quantity, unit) = match self.quantity {
            _ if !is_calibrated => (Quantity::Grey, "1"),
            Quantity::Visible => (Quantity::Visible, "%"),
            Quantity::Other => (Quantity::Other, "1"),
            quantity => (quantity, "K"),
        };
        let (indexing, used) = if is_calibrated {
            self.indexing(product, levels)
        } else {
            (Indexing::Direct, 0)
        };
        let entries = self.entries.get(..used).unwrap_or(&self.entries);
        if is_calibrated {
            product.fact("Calibration entry", indexing.words());
        } else {
            product.warn(
                self.span,
                "the image has no calibration table, so its values are grey levels",
            );
        }
        if quantity == Quantity::Other {
            product.warn(
                self.span,
                "the unit of this channel's calibration is not known",
            );
        }
        let count = if matches!(levels, Levels::U8(_)) {
            1 << 8
        } else {
            1 << 16
        };
        // FY-4 fills space with the last level or, in thermal channels, the first. In a visible one that is darkness.
        let is_thermal = matches!(self.quantity, Quantity::Infrared | Quantity::WaterVapour);
        let is_space =
            |pixel: u32| self.is_fy4 && (pixel == count - 1 || (pixel == 0 && is_thermal));
        let scale = Scale::table(count, |pixel| match entries.get(indexing.entry(pixel)) {
            _ if Some(pixel) == self.grid_line => Reading::Flag(Flag::GridLine),
            _ if is_space(pixel) => Reading::NO_DATA,
            _ if !is_calibrated => Reading::Value(pixel.into()),
            Some(&u16::MAX) => Reading::NO_DATA,
            Some(&entry)
                if unit == "K" && (entry == 0 || f64::from(entry) / 100.0 > MOST_KELVIN) =>
            {
                Reading::NO_DATA
            }
            Some(&entry) => Reading::Value(f64::from(entry) / 100.0),
            None => Reading::NO_DATA,
        });
        let mut strays = 0;
        if is_calibrated && indexing.entry(count - 1) >= entries.len() {
            levels.tally(|pixel, cells| {
                if indexing.entry(pixel) >= entries.len()
                    && scale.reading(pixel) == Reading::NO_DATA
                    && !is_space(pixel)
                {
                    strays += cells;
                }
            });
        }
        if strays > 0 {
            let message = format!(
                "the calibration table has {} entries, which leaves {} without a value",
                entries.len(),
                counted(strays, "pixel")
            );
            product.warn(self.span, message);
        }
        (quantity, unit, scale)
    }
}
