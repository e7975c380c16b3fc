//! Turns an image's pixels into values, by its calibration table (sections 4.3 and 5.3).
//!
//! A geostationary table has 1024 entries, though a pixel has only eight bits, and no header field
//! says which entry a pixel takes. So [`Indexing`] is inferred, from how much of the table is
//! filled and, for visible images, from the pixels themselves.

use super::MAX_KELVIN;
use super::image_header::Orbit;
use crate::scene::{Flag, Levels, Product, Quantity, Reading, Scale, Span};
use crate::text::counted;

/// How many entries a table for six-bit visible pixels fills.
const SIX_BIT_ENTRIES: usize = 64;

/// How many entries a one-byte pixel can reach directly.
const EIGHT_BIT_ENTRIES: usize = 256;

/// How often the entries in the rest of a table must change for it to count as filled. Fewer
/// changes are taken as damage.
const MIN_ENTRY_CHANGES: usize = 8;

/// A calibration table, with what the header says about the pixels that it is for.
pub struct Calibration {
    /// In hundredths of a kelvin or of a percent. Empty if the image has no table.
    pub entries: Vec<u16>,
    /// The table's bytes, which warnings point to.
    pub span: Span,
    /// What the image's channel measures.
    pub quantity: Quantity,
    pub orbit: Orbit,
    pub is_fy4: bool,
    /// The pixel value of the grid lines, if any are burnt into the image.
    pub grid_line_pixel: Option<u32>,
}

/// What the pixels of an image stand for.
pub struct PixelValues {
    pub quantity: Quantity,
    pub unit: &'static str,
    pub scale: Scale,
}

/// How a pixel finds its entry in the table.
#[derive(Clone, Copy)]
enum Indexing {
    Direct,
    /// Eight-bit pixels, and a table for ten bits.
    TimesFour,
    /// Eight-bit pixels, and a table for six bits.
    OverFour,
}

impl Indexing {
    fn index_of(self, pixel: u32) -> usize {
        match self {
            Self::Direct => pixel as usize,
            Self::TimesFour => pixel as usize * 4,
            Self::OverFour => pixel as usize / 4,
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Direct => "pixel",
            Self::TimesFour => "pixel × 4",
            Self::OverFour => "pixel ÷ 4",
        }
    }
}

/// Counts that show whether a visible image holds six-bit numbers, or those numbers times four.
#[derive(Default)]
struct PixelCounts {
    /// All the pixels that are neither dark nor likely to be a flag.
    total: usize,
    /// Those that are too large for six bits.
    too_large: usize,
    /// Those that fit six bits and are no multiple of four.
    not_multiples: usize,
}

impl PixelCounts {
    /// In a six-bit image, three pixels in four are no multiple of four, and none is too large.
    /// The thresholds are loose, so that a few stray pixels change nothing.
    fn suggest_six_bits(&self) -> bool {
        4 * self.not_multiples > self.total && self.too_large <= (self.total / 10).max(1)
    }

    /// Whether each of the two conventions is contradicted by more than one pixel in twenty.
    fn fit_neither_convention(&self) -> bool {
        20 * self.not_multiples.min(self.too_large) > self.total.max(20)
    }
}

impl Calibration {
    /// Works out what each pixel value stands for, and warns of whatever is in doubt.
    pub fn calibrate(&self, product: &mut Product, pixels: &Levels) -> PixelValues {
        if self.entries.iter().all(|&entry| entry == 0) {
            product.warn(
                self.span,
                "the image has no calibration table, so its values are grey levels",
            );
            return PixelValues {
                quantity: Quantity::Grey,
                unit: "1",
                scale: self.scale_with(pixels, |pixel| Reading::Value(pixel.into())),
            };
        }

        let unit = match self.quantity {
            Quantity::Visible => "%",
            Quantity::Other => "1",
            _ => "K",
        };
        let table = self.choose_table(product, pixels);
        product.fact("Calibration entry", table.indexing.label());
        if self.quantity == Quantity::Other {
            product.warn(
                self.span,
                "the unit of this channel's calibration is not known",
            );
        }
        let scale = self.scale_with(pixels, |pixel| table.reading(pixel, unit));
        self.warn_of_pixels_past_table(product, pixels, &table, &scale);
        PixelValues {
            quantity: self.quantity,
            unit,
            scale,
        }
    }

    /// Decides which of the entries are in use, and which of them a pixel takes.
    fn choose_table(&self, product: &mut Product, pixels: &Levels) -> IndexedTable<'_> {
        let entries = self.entries.as_slice();
        let has_byte_pixels = matches!(pixels, Levels::U8(_));
        if self.orbit == Orbit::Polar || entries.len() <= EIGHT_BIT_ENTRIES || !has_byte_pixels {
            return IndexedTable {
                entries,
                indexing: Indexing::Direct,
            };
        }
        if self.quantity == Quantity::Visible && !self.is_filled_from(SIX_BIT_ENTRIES) {
            return IndexedTable {
                entries: entries.get(..SIX_BIT_ENTRIES).unwrap_or(entries),
                indexing: self.six_bit_indexing(product, pixels),
            };
        }
        let indexing = if self.is_filled_from(EIGHT_BIT_ENTRIES) {
            Indexing::TimesFour
        } else {
            Indexing::Direct
        };
        IndexedTable { entries, indexing }
    }

    /// Whether the table goes on from this entry. Real ones end in zeros, or repeat their last
    /// entry.
    fn is_filled_from(&self, index: usize) -> bool {
        let tail = self.entries.get(index..).unwrap_or_default();
        let changes = tail.array_windows().filter(|[first, next]| first != next);
        changes.count() >= MIN_ENTRY_CHANGES
    }

    /// Chooses between the two conventions for visible images, which no header field tells apart.
    fn six_bit_indexing(&self, product: &mut Product, pixels: &Levels) -> Indexing {
        if self.is_fy4 {
            return Indexing::OverFour;
        }
        let counts = self.count_pixels(pixels);
        let indexing = if counts.suggest_six_bits() {
            Indexing::Direct
        } else {
            Indexing::OverFour
        };
        if counts.fit_neither_convention() {
            let message = format!(
                "the pixels fit neither convention for visible images; the entry is taken as {}",
                indexing.label()
            );
            product.warn(self.span, message);
        }
        indexing
    }

    fn count_pixels(&self, pixels: &Levels) -> PixelCounts {
        let mut counts = PixelCounts::default();
        pixels.tally(|pixel, count| {
            if pixel == 0 || pixel == 255 || self.is_grid_line(pixel) {
                return;
            }
            counts.total += count;
            if pixel as usize >= SIX_BIT_ENTRIES {
                counts.too_large += count;
            } else if !pixel.is_multiple_of(4) {
                counts.not_multiples += count;
            }
        });
        counts
    }

    /// A scale that flags grid lines and space, and takes every other pixel from `reading`.
    fn scale_with(&self, pixels: &Levels, reading: impl Fn(u32) -> Reading) -> Scale {
        let last_level = last_level(pixels);
        Scale::table(last_level + 1, |pixel| {
            if self.is_grid_line(pixel) {
                Reading::Flag(Flag::GridLine)
            } else if self.is_space(pixel, last_level) {
                Reading::NO_DATA
            } else {
                reading(pixel)
            }
        })
    }

    fn is_grid_line(&self, pixel: u32) -> bool {
        self.grid_line_pixel == Some(pixel)
    }

    /// FY-4 fills the space around the earth with the last level or, in thermal channels, with 0.
    /// In a visible channel, 0 is darkness.
    fn is_space(&self, pixel: u32, last_level: u32) -> bool {
        let is_thermal = matches!(
            self.quantity,
            Quantity::Infrared | Quantity::MidInfrared | Quantity::WaterVapour
        );
        self.is_fy4 && (pixel == last_level || (pixel == 0 && is_thermal))
    }

    /// Warns of pixels that have no value only because the table is too short for them.
    fn warn_of_pixels_past_table(
        &self,
        product: &mut Product,
        pixels: &Levels,
        table: &IndexedTable<'_>,
        scale: &Scale,
    ) {
        let last_level = last_level(pixels);
        if table.entry(last_level).is_some() {
            return;
        }
        let mut lost_pixels = 0;
        pixels.tally(|pixel, count| {
            if table.entry(pixel).is_none()
                && scale.reading(pixel) == Reading::NO_DATA
                && !self.is_space(pixel, last_level)
            {
                lost_pixels += count;
            }
        });
        if lost_pixels > 0 {
            let message = format!(
                "the calibration table has {} entries, which leaves {} without a value",
                table.entries.len(),
                counted(lost_pixels, "pixel")
            );
            product.warn(self.span, message);
        }
    }
}

/// The entries that are in use, and the rule for which of them a pixel takes.
struct IndexedTable<'a> {
    entries: &'a [u16],
    indexing: Indexing,
}

impl IndexedTable<'_> {
    fn entry(&self, pixel: u32) -> Option<u16> {
        self.entries.get(self.indexing.index_of(pixel)).copied()
    }

    /// A pixel has no data if its entry is absent, all ones, or an impossible temperature.
    fn reading(&self, pixel: u32, unit: &str) -> Reading {
        let Some(entry) = self.entry(pixel) else {
            return Reading::NO_DATA;
        };
        let value = f64::from(entry) / 100.0;
        let is_impossible = unit == "K" && (entry == 0 || value > MAX_KELVIN);
        if entry == u16::MAX || is_impossible {
            Reading::NO_DATA
        } else {
            Reading::Value(value)
        }
    }
}

/// The greatest pixel value that the scale covers.
fn last_level(pixels: &Levels) -> u32 {
    match pixels {
        Levels::U8(_) => u8::MAX.into(),
        _ => u16::MAX.into(),
    }
}
