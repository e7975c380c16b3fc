//! How a stored number becomes a value. Records and satellite images describe this in the same way.

use crate::formats::fcm::tables::units::{self, UNITS_CODE};
use crate::formats::meaning::Meaning::{Codes, Plain, Spare};
use crate::formats::reader::Item;
use crate::formats::reader::Width::{I8, I16, U8};
use crate::formats::{Reader, Result, meaning};

const REPRESENTATIONS: meaning::Codes = &[
    (0, "integer, scaled by tens"),
    (1, "IEEE float"),
    (2, "ASCII"),
    (3, "integer, scaled by twos"),
];

/// How a value is stored.
#[derive(Clone, Copy, PartialEq)]
pub enum Representation {
    /// The block does not say. The value is an integer or text.
    Unstated,
    /// An integer whose multiplier has a power of ten.
    DecimalInteger,
    Float,
    Ascii,
    /// An integer whose multiplier has a power of two.
    BinaryInteger,
    /// The code is not in the standard.
    Unknown,
}

/// The representation, unit and linear scale of a value (Figure 6-2, note 12).
#[derive(Clone, Copy)]
pub struct Scaling {
    pub representation: Representation,
    pub unit: &'static str,
    /// 0 marks a code or text, which is not scaled.
    pub multiplier: f64,
    pub constant: f64,
}

impl Scaling {
    pub fn read(data: &mut Reader<'_>) -> Result<Self> {
        let code = data.number("Data representation", U8, Codes(REPRESENTATIONS))?;
        let representation = match code {
            0 => Representation::DecimalInteger,
            1 => Representation::Float,
            2 => Representation::Ascii,
            3 => Representation::BinaryInteger,
            _ => Representation::Unknown,
        };
        Self::read_unit_and_scale(data, representation)
    }

    /// For block 3/21, in which the representation's byte is spare.
    pub fn read_without_representation(data: &mut Reader<'_>) -> Result<Self> {
        data.number("Not used", U8, Spare)?;
        Self::read_unit_and_scale(data, Representation::Unstated)
    }

    fn read_unit_and_scale(data: &mut Reader<'_>, representation: Representation) -> Result<Self> {
        let [units_code, mantissa, exponent, constant] = data.numbers([
            UNITS_CODE,
            Item::new("Multiplier mantissa", I8, Plain),
            Item::new("Multiplier characteristic", I8, Plain),
            Item::new("Additive constant", I16, Plain),
        ])?;
        let base: f64 = match representation {
            Representation::BinaryInteger => 2.0,
            _ => 10.0,
        };
        Ok(Self {
            representation,
            unit: units::unit(units_code),
            multiplier: mantissa as f64 * base.powi(exponent as i32),
            constant: constant as f64,
        })
    }

    /// False for a code or text.
    pub fn is_scaled(self) -> bool {
        self.multiplier != 0.0
    }

    pub fn apply(self, stored: f64) -> f64 {
        if self.is_scaled() {
            stored * self.multiplier + self.constant
        } else {
            stored
        }
    }
}
