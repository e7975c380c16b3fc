//! One element of a record: how its bytes become a value, and which values stand for "missing".
//!
//! The mnemonics are listed in `tables::elements`.

use std::ops::RangeInclusive;

use super::{Representation, Scaling};
use crate::formats::fcm::tables::elements::is_depression;
use crate::formats::fcm::tables::units::TENS_OF_DEGREES;
use crate::formats::{Reader, Result};
use crate::scene::units::{conversion, with_unit};
use crate::scene::{Barb, Cell, Product};

// The one-byte codes for a wind that is missing (Table A2-2).
const MISSING_DIRECTION: u8 = 186;
const MISSING_SPEED: u8 = 188;

const SPEEDS: [&str; 3] = ["SPD", "GST", "PKG"];
/// Any mnemonic that begins with `TMP` is a temperature too.
const TEMPERATURES: [&str; 7] = ["DPT", "TTN", "TTX", "CCT", "SSS", "TBB", "TPB"];
/// The elements other than temperatures that can be below zero.
const SIGNED_ELEMENTS: [&str; 12] = [
    "PP", "UWC", "VWC", "WWC", "OVV", "DIV", "VRT", "DVL", "MDV", "QVC", "LAT", "LON",
];
/// The elements that section 6.5 allows as characters, whatever their multiplier.
const TEXT_ELEMENTS: [&str; 9] = ["CAL", "BLK", "STN", "WW1", "WW2", "WW3", "BC", "CTA", "SKY"];

/// The values that some elements can have, with room to spare.
struct Limit {
    mnemonics: &'static [&'static str],
    unit: &'static str,
    range: RangeInclusive<f64>,
}

const MAX_SPEED_KT: f64 = Barb::GREATEST_SPEED_KT as f64;

#[rustfmt::skip]
const LIMITS: &[Limit] = &[
    Limit { mnemonics: &SPEEDS, unit: "kt", range: 0.0..=MAX_SPEED_KT },
    Limit { mnemonics: &["UWC", "VWC"], unit: "kt", range: -MAX_SPEED_KT..=MAX_SPEED_KT },
    Limit { mnemonics: &["PPP", "PRS", "ALT"], unit: "hPa", range: 0.0..=1100.0 },
    Limit { mnemonics: &["PP"], unit: "hPa", range: -90.0..=90.0 },
    Limit { mnemonics: &["RH"], unit: "%", range: 0.0..=150.0 },
    Limit { mnemonics: &["GPH"], unit: "gpm", range: -900.0..=100_000.0 },
    Limit { mnemonics: &["GPH", "HGT", "ELV"], unit: "m", range: -900.0..=100_000.0 },
];
/// Air is colder than this only at heights that no report reaches.
const POSSIBLE_CELSIUS: RangeInclusive<f64> = -130.0..=90.0;
/// A value in kelvins may be a change of temperature, and so be negative.
const POSSIBLE_KELVINS: RangeInclusive<f64> = -90.0..=400.0;
/// In whichever unit the depression has.
const POSSIBLE_DEPRESSIONS: RangeInclusive<f64> = -10.0..=180.0;

/// A value, or an array of values, at one place in each section.
pub struct Element {
    pub mnemonic: String,
    /// Where it begins, in bytes from the start of the section.
    pub offset: usize,
    /// The size of one value.
    pub bytes: usize,
    /// The length of an array; 1 for a single value.
    pub count: usize,
    pub scaling: Scaling,
}

/// A big-endian two's complement integer of up to eight bytes.
fn signed_integer(bytes: &[u8]) -> Option<f64> {
    let (&first, rest) = bytes.split_first()?;
    let mut number = i64::from(first as i8);
    for &byte in rest {
        number = (number << 8) | i64::from(byte);
    }
    Some(number as f64)
}

impl Element {
    /// Reads one value. An impossible one gives an empty cell and a warning.
    pub fn read(&self, data: &mut Reader<'_>, product: &mut Product) -> Result<Cell> {
        let bytes = data.clone().split(self.bytes).rest();
        let Some(stored) = self.stored_number(bytes) else {
            let text = data.text(&self.mnemonic, self.bytes)?;
            return Ok(if text.is_empty() {
                Cell::Empty
            } else {
                Cell::Text(text.into())
            });
        };
        let value = self.scaling.apply(stored);
        let cell = if value.is_finite() && !self.is_possible(value) {
            product.warn(
                data.ahead(self.bytes),
                format!(
                    "impossible values of {} are taken as missing",
                    self.mnemonic
                ),
            );
            Cell::Empty
        } else {
            Cell::from(Some(value))
        };
        data.characters(&self.mnemonic, self.bytes)?;
        data.means(|| match cell {
            Cell::Empty => "missing".into(),
            _ => with_unit(&cell, self.scaling.unit),
        });
        Ok(cell)
    }

    /// The number before scaling, which is NaN for a missing wind. None if the bytes are text.
    fn stored_number(&self, bytes: &[u8]) -> Option<f64> {
        use Representation::{BinaryInteger, DecimalInteger, Float, Unstated};
        match (self.scaling.representation, bytes.len()) {
            (Float, 4) => Some(f64::from(f32::from_be_bytes(*bytes.first_chunk()?))),
            (Float, 8) => Some(f64::from_be_bytes(*bytes.first_chunk()?)),
            (Unstated | DecimalInteger | BinaryInteger, 1) => {
                Some(self.one_byte_number(*bytes.first()?))
            }
            (Unstated, _) if self.looks_like_text(bytes) => None,
            (Unstated | DecimalInteger | BinaryInteger, 2..=8) => signed_integer(bytes),
            _ => None,
        }
    }

    /// Option 1 does not say which elements are text, so the bytes must tell (section 6.5).
    fn looks_like_text(&self, bytes: &[u8]) -> bool {
        let may_be_text =
            !self.scaling.is_scaled() || TEXT_ELEMENTS.contains(&self.mnemonic.as_str());
        may_be_text && bytes.iter().all(|byte| (b' '..=b'~').contains(byte))
    }

    fn one_byte_number(&self, byte: u8) -> f64 {
        let is_missing = (byte == MISSING_DIRECTION && self.is_direction())
            || (byte == MISSING_SPEED && self.is_speed());
        if is_missing {
            f64::NAN
        } else if self.has_signed_byte() {
            f64::from(byte as i8)
        } else {
            f64::from(byte)
        }
    }

    /// Whether a value of one byte has a sign. Single bytes contain codes up to 188 and speeds over
    /// 127, but also temperatures below zero.
    fn has_signed_byte(&self) -> bool {
        if self.is_direction() || self.is_speed() {
            return false;
        }
        let scaling = self.scaling;
        if scaling.representation == Representation::Unstated {
            // A negative constant is there to bring an unsigned byte below zero.
            self.may_be_negative() && scaling.unit != "K" && scaling.constant >= 0.0
        } else {
            self.may_be_negative() || scaling.is_scaled()
        }
    }

    fn is_direction(&self) -> bool {
        self.mnemonic == "DIR"
    }

    fn is_speed(&self) -> bool {
        SPEEDS.contains(&self.mnemonic.as_str())
    }

    fn is_temperature(&self) -> bool {
        self.mnemonic.starts_with("TMP") || TEMPERATURES.contains(&self.mnemonic.as_str())
    }

    fn may_be_negative(&self) -> bool {
        let is_in_degrees =
            matches!(self.scaling.unit, "°C" | "°F") && !is_depression(&self.mnemonic);
        is_in_degrees || self.is_temperature() || SIGNED_ELEMENTS.contains(&self.mnemonic.as_str())
    }

    fn is_possible(&self, value: f64) -> bool {
        let mnemonic = self.mnemonic.as_str();
        let unit = self.scaling.unit;
        if self.is_direction() {
            let full_turn = if unit == TENS_OF_DEGREES { 36.0 } else { 360.0 };
            (0.0..=full_turn).contains(&value)
        } else if self.is_temperature() && unit == "K" {
            POSSIBLE_KELVINS.contains(&value)
        } else if self.is_temperature() {
            self.is_within(value, &POSSIBLE_CELSIUS, "°C")
        } else if self.is_speed() && value < 0.0 {
            // This holds even where the unit is not known.
            false
        } else if mnemonic == "DPD" {
            POSSIBLE_DEPRESSIONS.contains(&value)
        } else {
            LIMITS
                .iter()
                .filter(|limit| limit.mnemonics.contains(&mnemonic))
                .all(|limit| self.is_within(value, &limit.range, limit.unit))
        }
    }

    /// A value whose unit cannot be converted to the range's passes.
    fn is_within(&self, value: f64, range: &RangeInclusive<f64>, range_unit: &str) -> bool {
        match conversion(self.scaling.unit, range_unit) {
            Some(conversion) => range.contains(&conversion.apply(value)),
            None => true,
        }
    }
}
