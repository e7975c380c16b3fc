//! The first 60 halfwords of a message, looked up by the numbers that the ICD gives them.
//!
//! They are the message header (Figure 3-3) and the product description block (Figure 3-6).
//! [`header`](super::header) reads them in order. This copy is for code that needs one later.

use crate::formats::Reader;

const COUNT: usize = 60;
/// The size of the message header and the description block together.
pub const HEADER_BYTES: usize = 2 * COUNT;

pub const MESSAGE_CODE: usize = 1;
pub const MESSAGE_DATE: usize = 2;
/// Two halfwords, in seconds of the day.
pub const MESSAGE_TIME: usize = 3;
/// Two halfwords, in bytes.
pub const LENGTH: usize = 5;
pub const SOURCE_ID: usize = 7;
/// The divider that starts the first block.
pub const FIRST_DIVIDER: usize = 10;
pub const ELEVATION_NUMBER: usize = 29;
/// In tenths of a degree. Only products of one tilt use the halfword in this way.
pub const ELEVATION_ANGLE: usize = 30;
pub const FIRST_THRESHOLD: usize = 31;
pub const LAST_THRESHOLD: usize = 46;
/// Only products that can be compressed use the halfword in this way.
pub const COMPRESSION: usize = 51;
/// Two halfwords, in bytes.
pub const UNPACKED_SIZE: usize = 52;
/// Each of the three offsets takes two halfwords, and counts halfwords from the message's start.
pub const SYMBOLOGY_OFFSET: usize = 55;
pub const GRAPHIC_OFFSET: usize = 57;
pub const TABULAR_OFFSET: usize = 59;

/// The offset in bytes of a halfword from the start of the message.
pub const fn offset_of(number: usize) -> usize {
    2 * (number - 1)
}

/// Halfwords 1 to 60. Those that a short message lacks are 0.
pub struct Halfwords([u16; COUNT]);

impl Halfwords {
    /// Copies them from the start of a message, without moving the reader.
    pub fn peek(message: &Reader<'_>) -> Self {
        Self(std::array::from_fn(|index| {
            message.peek_u16(2 * index).unwrap_or(0)
        }))
    }

    pub fn unsigned(&self, number: usize) -> u16 {
        self.0.get(number.wrapping_sub(1)).copied().unwrap_or(0)
    }

    pub fn signed(&self, number: usize) -> i16 {
        self.unsigned(number) as i16
    }

    /// The signed value, ready for arithmetic.
    pub fn signed_f64(&self, number: usize) -> f64 {
        f64::from(self.signed(number))
    }

    /// This halfword and the next, as one 32-bit number.
    pub fn word(&self, number: usize) -> u32 {
        u32::from(self.unsigned(number)) << 16 | u32::from(self.unsigned(number + 1))
    }

    pub fn source_id(&self) -> u16 {
        self.unsigned(SOURCE_ID)
    }

    pub fn elevation_deg(&self) -> f64 {
        self.signed_f64(ELEVATION_ANGLE) / 10.0
    }

    /// The coded lower bound of a data level, in a product of 8 or 16 levels.
    pub fn threshold(&self, level: usize) -> u16 {
        self.unsigned(FIRST_THRESHOLD + level)
    }
}
