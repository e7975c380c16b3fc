//! The blocks that give a line as steps from its starting point: 4/2 to 4/6.

use kurbo::Vec2;

use super::path::{Beam, Path};
use crate::formats::fcm::bits::{BitLayout, sign_extend};
use crate::formats::fcm::guesses::{Guess, compass_step};
use crate::formats::fcm::{Block, Chart};
use crate::formats::meaning::Meaning::{Plain, With};
use crate::formats::reader::Item;
use crate::formats::reader::Width::{I8, U8, U16, U32};
use crate::formats::{Reader, Result};
use crate::scene::units::format_number;

/// Unless a 1/5 block says otherwise, a byte pair contains five pen commands of three bits.
const PEN_COMMAND_LAYOUT: BitLayout = BitLayout {
    field_bits: 3,
    data_bits: 3,
    is_continuous: false,
    is_left_justified: false,
};
/// The band index of an exception vector that is not a contour.
const NO_BAND_INDEX: i64 = 0xFF;
/// A point-slope vector's slope is a fraction of this.
const SLOPE_ONE: f64 = 4096.0;
/// The top bit of a vector in block 4/5, which is set in the short form.
const SHORT_VECTOR_FLAG: u16 = 0x8000;

/// One vector of block 4/5 (Figure 7-7).
struct LongShortVector {
    delta_m: i32,
    delta_n: i32,
    beam: Beam,
}

impl LongShortVector {
    /// Returns None when no whole vector is left.
    #[inline]
    fn read(data: &mut Reader<'_>) -> Result<Option<Self>> {
        let Some(first_word) = data.peek_u16(0) else {
            return Ok(None);
        };
        let vector = if first_word & SHORT_VECTOR_FLAG != 0 {
            // Each delta is the low 7 bits of a byte, and the beam flag is above the second.
            let word = u32::from(data.u16("Short vector")?);
            Self {
                delta_m: sign_extend(word >> 8, 7),
                delta_n: sign_extend(word, 7),
                beam: Beam::off_if(word & 0x80 != 0),
            }
        } else if data.len() >= 4 {
            // Each delta is the low 13 bits of a word, and the beam flag is above the second.
            let both_words = data.number("Long vector", U32, Plain)? as u32;
            Self {
                delta_m: sign_extend(both_words >> 16, 13),
                delta_n: sign_extend(both_words, 13),
                beam: Beam::off_if(both_words & 0x2000 != 0),
            }
        } else {
            return Ok(None);
        };
        data.means(|| vector.describe());
        Ok(Some(vector))
    }

    fn describe(&self) -> String {
        let action = match self.beam {
            Beam::On => "draw",
            Beam::Off => "move",
        };
        format!("{action} {:+}, {:+}", self.delta_m, self.delta_n)
    }
}

fn describe_length_and_direction(raw: i64) -> String {
    format!("length {}, direction {}", raw >> 4, raw & 0xF)
}

/// The slope in the top twelve bits of a word, from 0 along an axis to 1 along a diagonal.
fn slope(slope_and_octant: i64) -> f64 {
    (slope_and_octant >> 4) as f64 / SLOPE_ONE
}

fn describe_slope_and_octant(raw: i64) -> String {
    format!("slope {:.4}, octant {}", slope(raw), raw & 0xF)
}

impl Chart {
    /// Moves the pen by a step whose x is in M and whose y is in N.
    fn step_pen(&self, path: &mut Path, step: Vec2, beam: Beam) {
        let local_step = self.local_point(step.x, step.y).to_vec2();
        path.move_to(path.position + local_step, beam);
    }

    /// Block 4/2 (Figure 7-4).
    pub fn read_relative_vectors(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let mut path = self.read_path_start(data)?;
        while data.len() >= 2 {
            let [m, n] = data.numbers([
                Item::new("Delta M", I8, Plain),
                Item::new("Delta N", I8, Plain),
            ])?;
            self.step_pen(&mut path, Vec2::new(m as f64, n as f64), Beam::On);
        }
        self.add_line(data, path.parts, block)
    }

    /// Block 4/3 (Figure 7-5): each code is one step in one of eight directions.
    pub fn read_pen_command_vectors(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        self.warn_of_guess(Guess::PenCommands, block.span);
        let mut path = self.read_path_start(data)?;
        let count = data.count("Vector count", U16)?;
        let layout = self.stated_bit_layout(block).unwrap_or(PEN_COMMAND_LAYOUT);
        for direction in self.read_step_codes(data, "Pen commands", layout, count) {
            self.step_pen(&mut path, compass_step(direction as usize), Beam::On);
        }
        self.add_line(data, path.parts, block)
    }

    /// Block 4/4 (Figure 7-6): each bit is one step, and a set bit first turns the pen by 45°.
    pub fn read_exception_vectors(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        self.warn_of_guess(Guess::ExceptionVectors, block.span);
        let mut path = self.read_path_start(data)?;
        let [band_index, length_and_direction, bit_count] = data.numbers([
            Item::new("Band index", U8, Plain),
            Item::new(
                "Increment length and initial direction",
                U8,
                With(describe_length_and_direction),
            ),
            Item::new("Bit count", U16, Plain),
        ])?;
        let step_length = (length_and_direction >> 4).max(1) as f64;
        let mut direction = (length_and_direction & 7) as usize;
        let layout = BitLayout::continuous(1);
        let bits = self.read_step_codes(data, "Exception bits", layout, bit_count as usize);
        for (index, bit) in bits.into_iter().enumerate() {
            if bit == 1 {
                // Even bits turn counter-clockwise and odd ones clockwise.
                let eighths_clockwise = if index.is_multiple_of(2) { 7 } else { 1 };
                direction = (direction + eighths_clockwise) % 8;
            }
            self.step_pen(&mut path, compass_step(direction) * step_length, Beam::On);
        }

        // The value of the band index takes the place of any label from 1/7.
        if let Some(contours) = self.placement.contours
            && band_index != NO_BAND_INDEX
        {
            let value = band_index as f64 * contours.interval + contours.origin;
            self.style.next_line_label = Some(format_number(value, 6));
        }
        self.add_line(data, path.parts, block)
    }

    /// Reads the `count` packed codes that end a block, with a warning if there are fewer.
    fn read_step_codes(
        &mut self,
        data: &mut Reader<'_>,
        name: &str,
        layout: BitLayout,
        count: usize,
    ) -> Vec<u32> {
        let span = data.ahead(usize::MAX);
        let bytes = data.data(name, layout.bytes_for(count));
        let codes: Vec<u32> = layout.unpack(bytes).take(count).collect();
        let present = codes.len();
        if present < count {
            self.product.warn(
                span,
                format!("a line is cut short: {present} of its {count} steps are here"),
            );
        }
        codes
    }

    /// Block 4/5 (Figure 7-7).
    pub fn read_long_short_vectors(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let mut path = self.read_path_start(data)?;
        while let Some(vector) = LongShortVector::read(data)? {
            let step = Vec2::new(vector.delta_m.into(), vector.delta_n.into());
            self.step_pen(&mut path, step, vector.beam);
        }
        self.add_line(data, path.parts, block)
    }

    /// Block 4/6 (Figure 7-8).
    pub fn read_point_slope_vector(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        self.warn_of_guess(Guess::Octants, block.span);
        let mut path = self.read_path_start(data)?;
        let [length, slope_and_octant] = data.numbers([
            Item::new("Vector length", U16, Plain),
            Item::new("Slope and octant", U16, With(describe_slope_and_octant)),
        ])?;
        let octant = (slope_and_octant & 0xF) as usize;
        if octant > 7 {
            self.product.warn(
                data.behind(1),
                "an octant is past 7, so the sender counts them otherwise \
                 and these lines may point the wrong way",
            );
        }
        // An octant lies between an axis, whose direction code is even, and a diagonal.
        let axis = compass_step(octant.next_multiple_of(2));
        let diagonal = compass_step(octant | 1);
        let step = axis.lerp(diagonal, slope(slope_and_octant)) * length as f64;
        // The slope is rounded, but the steps that it came from were whole.
        self.step_pen(&mut path, step.round(), Beam::On);
        self.add_line(data, path.parts, block)
    }
}
