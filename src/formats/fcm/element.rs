//! One element of a formatted binary record: how its bytes become a value, and which values stand for none.

use std::ops::RangeInclusive;

use super::mnemonics;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::{Reader, Result, meaning};
use crate::scene::units::{conversion, with_unit};
use crate::scene::{Barb, Cell, Product};

const REPRESENTATIONS: meaning::Codes = &[
    (0, "integer, scaled by tens"),
    (1, "IEEE float"),
    (2, "ASCII"),
    (3, "integer, scaled by twos"),
];

/// From a stored number to a value (Figure 6-2, note 12).
#[derive(Clone, Copy, Default)]
pub struct Scaling {
    /// None where the block does not say.
    pub representation: Option<i64>,
    pub unit: &'static str,
    /// 0 marks a code or text, which is not scaled.
    pub multiplier: f64,
    pub constant: f64,
}

impl Scaling {
    pub fn read(data: &mut Reader<'_>, has_representation: bool) -> Result<Self> {
        let first = if has_representation {
            ("Data representation", U8, Codes(REPRESENTATIONS))
        } else {
            ("Not used", U8, Spare)
        };
        let [representation, units, mantissa, exponent, constant] = data.numbers([
            first,
            mnemonics::UNITS_CODE,
            ("Multiplier mantissa", I8, Plain),
            ("Multiplier characteristic", I8, Plain),
            ("Additive constant", I16, Plain),
        ])?;
        let base: f64 = if has_representation && representation == 3 {
            2.0
        } else {
            10.0
        };
        let multiplier = mantissa as f64 * base.powi(exponent as i32);
        Ok(Self {
            representation: has_representation.then_some(representation),
            unit: mnemonics::unit(units),
            multiplier,
            constant: constant as f64,
        })
    }

    fn apply(self, number: f64) -> f64 {
        if self.multiplier == 0.0 {
            number
        } else {
            number * self.multiplier + self.constant
        }
    }
}

/// A value, or an array of them, at one place in each record.
#[derive(Clone)]
pub struct Element {
    pub mnemonic: String,
    pub offset: usize,
    pub bytes: usize,
    /// The length of an array; 1 for a single value.
    pub count: usize,
    pub scaling: Scaling,
}

/// Table A2-2: the codes for a wind that is missing.
const MISSING_DIRECTION: u8 = 186;
const MISSING_SPEED: u8 = 188;
const SPEEDS: [&str; 3] = ["SPD", "GST", "PKG"];
/// Any mnemonic that begins with TMP is one too.
const TEMPERATURES: [&str; 7] = ["DPT", "TTN", "TTX", "CCT", "SSS", "TBB", "TPB"];
/// The other elements that can be below zero.
const SIGNED: [&str; 12] = [
    "PP", "UWC", "VWC", "WWC", "OVV", "DIV", "VRT", "DVL", "MDV", "QVC", "LAT", "LON",
];

/// Elements, a unit, and the values that they can have in it, with room to spare.
const POSSIBLE: [(&[&str], &str, RangeInclusive<f64>); 7] = [
    (&SPEEDS, "kt", 0.0..=Barb::GREATEST_SPEED_KT as f64),
    (
        &["UWC", "VWC"],
        "kt",
        -Barb::GREATEST_SPEED_KT as f64..=Barb::GREATEST_SPEED_KT as f64,
    ),
    (&["PPP", "PRS", "ALT"], "hPa", 0.0..=1100.0),
    (&["PP"], "hPa", -90.0..=90.0),
    (&["RH"], "%", 0.0..=150.0),
    (&["GPH"], "gpm", -900.0..=100_000.0),
    (&["GPH", "HGT", "ELV"], "m", -900.0..=100_000.0),
];
/// In degrees Celsius. Air is colder than the least only at heights that no report reaches.
const POSSIBLE_TEMPERATURES: RangeInclusive<f64> = -130.0..=90.0;
/// In kelvins, which may be a change of temperature.
const POSSIBLE_KELVINS: RangeInclusive<f64> = -90.0..=400.0;

/// The elements that section 6.5 allows as characters, whatever their multiplier.
const WORDED: [&str; 9] = ["CAL", "BLK", "STN", "WW1", "WW2", "WW3", "BC", "CTA", "SKY"];

impl Element {
    /// Option 1 does not say which elements are text (section 6.5).
    fn is_words(&self, bytes: &[u8]) -> bool {
        let may_be_words =
            self.scaling.multiplier == 0.0 || WORDED.contains(&self.mnemonic.as_str());
        may_be_words && bytes.len() >= 2 && bytes.iter().all(|byte| (b' '..=b'~').contains(byte))
    }

    fn is_temperature(&self) -> bool {
        self.mnemonic.starts_with("TMP") || TEMPERATURES.contains(&self.mnemonic.as_str())
    }

    fn may_be_negative(&self) -> bool {
        let is_in_degrees = matches!(self.scaling.unit, "°C" | "°F")
            && !matches!(self.mnemonic.as_str(), "DPD" | "BDP");
        is_in_degrees || self.is_temperature() || SIGNED.contains(&self.mnemonic.as_str())
    }

    /// Single bytes hold codes up to 188 and speeds over 127, but also temperatures below zero.
    fn byte_value(&self, byte: u8) -> f64 {
        let mnemonic = self.mnemonic.as_str();
        let Scaling {
            representation,
            unit,
            multiplier,
            constant,
        } = self.scaling;
        let has_sign = match (mnemonic, byte) {
            ("DIR", MISSING_DIRECTION) => return f64::NAN,
            (_, MISSING_SPEED) if SPEEDS.contains(&mnemonic) => return f64::NAN,
            _ if mnemonic == "DIR" || SPEEDS.contains(&mnemonic) => false,
            // A negative constant is there to bring an unsigned byte below zero.
            _ if self.may_be_negative() && representation.is_none() => {
                unit != "K" && constant >= 0.0
            }
            _ if self.may_be_negative() => true,
            _ => representation.is_some() && multiplier != 0.0,
        };
        if has_sign {
            (byte as i8).into()
        } else {
            byte.into()
        }
    }

    fn is_possible(&self, value: f64) -> bool {
        let mnemonic = self.mnemonic.as_str();
        let unit = self.scaling.unit;
        let lies_in = |range: &RangeInclusive<f64>, range_unit: &str| {
            conversion(unit, range_unit).is_none_or(|convert| range.contains(&convert.apply(value)))
        };
        if mnemonic == "DIR" {
            (0.0..=if unit == "10°" { 36.0 } else { 360.0 }).contains(&value)
        } else if self.is_temperature() && unit == "K" {
            POSSIBLE_KELVINS.contains(&value)
        } else if self.is_temperature() {
            lies_in(&POSSIBLE_TEMPERATURES, "°C")
        } else if SPEEDS.contains(&mnemonic) && value < 0.0 {
            // Even where the unit is not known.
            false
        } else if mnemonic == "DPD" {
            (-10.0..=180.0).contains(&value)
        } else {
            let mut rows = POSSIBLE
                .iter()
                .filter(|(mnemonics, ..)| mnemonics.contains(&mnemonic));
            rows.all(|(_, range_unit, range)| lies_in(range, range_unit))
        }
    }

    /// An impossible value gives an empty cell, and a warning.
    pub fn read(&self, data: &mut Reader<'_>, product: &mut Product) -> Result<Cell> {
        let bytes = data.clone().split(self.bytes).rest();
        let is_words = self.is_words(bytes);
        let number = match (self.scaling.representation, bytes.len()) {
            (Some(1), 4) => bytes
                .first_chunk()
                .map(|&bits| f64::from(f32::from_be_bytes(bits))),
            (Some(1), 8) => bytes.first_chunk().map(|&bits| f64::from_be_bytes(bits)),
            (None | Some(0 | 3), 1) => bytes.first().map(|&byte| self.byte_value(byte)),
            (Some(0 | 3), 2..=8) | (None, 2..=8)
                if self.scaling.representation.is_some() || !is_words =>
            {
                Some(bytes.iter().skip(1).fold(
                    bytes.first().map_or(0, |&byte| i64::from(byte as i8)),
                    |number, &byte| number << 8 | i64::from(byte),
                ) as f64)
            }
            _ => None,
        };
        let Some(number) = number else {
            let text = data.text(&self.mnemonic, self.bytes)?;
            return Ok(if text.is_empty() {
                Cell::Empty
            } else {
                Cell::Text(text.into())
            });
        };
        let value = self.scaling.apply(number);
        let cell = if value.is_finite() && !self.is_possible(value) {
            let message = format!(
                "impossible values of {} are taken as missing",
                self.mnemonic
            );
            product.warn(data.ahead(self.bytes), message);
            Cell::Empty
        } else {
            Cell::from(Some(value))
        };
        data.characters(&self.mnemonic, self.bytes)?;
        data.means(|| {
            if cell == Cell::Empty {
                "missing".into()
            } else {
                with_unit(&cell, self.scaling.unit)
            }
        });
        Ok(cell)
    }
}
