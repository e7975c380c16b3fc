//! Values that are not whole bytes: block 1/5, which says how they are packed, and their unpacking.

use super::{Block, BlockCode, Chart};
use crate::formats::meaning::Meaning::{Plain, With};
use crate::formats::reader::Item;
use crate::formats::reader::Width::U8;
use crate::formats::{DecodeError, Reader, Result};

/// The bits of a width byte that contain the width.
const WIDTH_MASK: i64 = 0x1F;
/// The flag "f" of the field width byte (Figure 4-5).
const CONTINUOUS_FLAG: i64 = 0x80;
/// The flags "d" of the data width byte.
const LEFT_JUSTIFIED_FLAGS: i64 = 0xC0;

/// The low `bits` bits of a word as a two's complement number.
pub fn sign_extend(word: u32, bits: u32) -> i32 {
    (word << (32 - bits)) as i32 >> (32 - bits)
}

/// How values are packed into bits (Figure 4-5).
#[derive(Clone, Copy)]
pub struct BitLayout {
    /// The room that each value takes, from 1 to 16.
    pub field_bits: u32,
    /// How much of that room the value uses.
    pub data_bits: u32,
    /// Whether a field may cross from one byte pair into the next.
    pub is_continuous: bool,
    /// Whether the value is in the high bits of its field.
    pub is_left_justified: bool,
}

impl BitLayout {
    /// Values of `bits` bits with no gaps between them.
    pub const fn continuous(bits: u32) -> Self {
        Self {
            field_bits: bits,
            data_bits: bits,
            is_continuous: true,
            is_left_justified: false,
        }
    }

    /// How many bytes, in whole pairs, `count` values take.
    pub fn bytes_for(self, count: usize) -> usize {
        let field_bits = self.field_bits as usize;
        let pairs = if self.is_continuous {
            (count * field_bits).div_ceil(16)
        } else {
            count.div_ceil(16 / field_bits)
        };
        2 * pairs
    }

    /// All the values in `bytes`.
    pub fn unpack(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let field_bits = self.field_bits as usize;
        let fields_per_pair = 16 / field_bits;
        // Fields that may not cross a byte pair are right-justified in it.
        let unused_bits = 16 % field_bits;
        let first_bit_of = move |index: usize| {
            if self.is_continuous {
                index * field_bits
            } else {
                index / fields_per_pair * 16 + unused_bits + index % fields_per_pair * field_bits
            }
        };
        (0..)
            .map(first_bit_of)
            .take_while(move |first_bit| first_bit + field_bits <= 8 * bytes.len())
            .map(move |first_bit| self.value_at(bytes, first_bit))
    }

    #[inline]
    fn value_at(self, bytes: &[u8], first_bit: usize) -> u32 {
        let field_bits = self.field_bits as usize;
        // A field of 16 bits touches at most three bytes.
        let mut three_bytes = 0_u32;
        for index in 0..3 {
            let byte = bytes.get(first_bit / 8 + index).copied().unwrap_or(0);
            three_bytes = (three_bytes << 8) | u32::from(byte);
        }
        let field = (three_bytes >> (24 - first_bit % 8 - field_bits)) & ((1 << field_bits) - 1);
        if self.is_left_justified {
            field >> (self.field_bits - self.data_bits)
        } else {
            field & ((1 << self.data_bits) - 1)
        }
    }
}

fn describe_width(raw: i64) -> String {
    let flag = if raw & 0x80 == 0 { "" } else { ", flag set" };
    format!("{} bits{flag}", raw & WIDTH_MASK)
}

impl Chart {
    /// Block 1/5 (Figure 4-5).
    pub fn read_bit_layout(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let [field_width, data_width, mode, submode] = data.numbers([
            Item::new("Field width", U8, With(describe_width)),
            Item::new("Data width", U8, With(describe_width)),
            Item::new("Mode", U8, Plain),
            Item::new("Submode", U8, Plain),
        ])?;
        let field_bits = (field_width & WIDTH_MASK) as u32;
        let data_bits = (data_width & WIDTH_MASK) as u32;
        if !(1..=16).contains(&field_bits) || !(1..=field_bits).contains(&data_bits) {
            return Err(DecodeError::malformed(
                block.span,
                format!(
                    "{data_bits} bits of data in a field of {field_bits} is impossible, \
                     so the block is ignored"
                ),
            ));
        }
        let layout = BitLayout {
            field_bits,
            data_bits,
            is_continuous: field_width & CONTINUOUS_FLAG != 0,
            is_left_justified: data_width & LEFT_JUSTIFIED_FLAGS != 0,
        };
        self.bit_layouts
            .insert(BlockCode::new(mode as u8, submode as u8), layout);
        Ok(())
    }

    /// The layout that a 1/5 block has given for blocks of the same kind as `block`.
    pub fn stated_bit_layout(&self, block: Block) -> Option<BitLayout> {
        self.bit_layouts.get(&block.code).copied()
    }
}
