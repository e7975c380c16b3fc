//! The colours of lines, text and barbs.
//!
//! Some packets carry a value, which is a colour level counted from 1. What a level stands for
//! depends on the product.

use super::{Packet, code};
use crate::formats::spg::products::ContentLayout;
use crate::formats::spg::{Decoder, codes, scales};
use crate::formats::{Reader, Result};
use crate::scene::{Colour, Reading};

/// A range of RMS error in a fitted wind, which is drawn in one colour.
#[derive(Clone, Copy)]
pub struct RmsBand {
    pub colour: Colour,
    pub label: &'static str,
}

const fn band(rgb: u32, label: &'static str) -> RmsBand {
    RmsBand {
        colour: Colour::rgb(rgb),
        label,
    }
}

/// Levels 1 to 5 of a wind profile are bands of RMS error. Other products borrow the colours.
pub const RMS_BANDS: [RmsBand; 5] = [
    band(0x3DDC5A, "RMS under 4 kt"),
    band(0xFFE03D, "RMS 4 to 8 kt"),
    band(0xFF5A4D, "RMS 8 to 12 kt"),
    band(0x45D5FF, "RMS 12 to 16 kt"),
    band(0xD07BFF, "RMS 16 kt or more"),
];

/// Levels 1 to 7 of a velocity azimuth display are bands of reflectivity.
pub const REFLECTIVITY_COLOURS: [u32; 7] = [
    0x9AA5B1, 0x45D5FF, 0x3DDC5A, 0xFFE03D, 0xFF9A3D, 0xFF5A4D, 0xD07BFF,
];

/// The entry for a level in a list that starts at level 1.
pub fn entry_for_level<T: Copy>(entries: &[T], level: u16) -> Option<T> {
    let index = usize::from(level).checked_sub(1)?;
    entries.get(index).copied()
}

/// The colour of a level that has no particular meaning.
pub fn level_colour(level: u16) -> Option<Colour> {
    entry_for_level(&RMS_BANDS, level).map(|band| band.colour)
}

/// Reads the colour level at the start of a text or vector packet. It is 0 if the packet has none.
pub fn read_colour_level(reader: &mut Reader<'_>, packet: Packet) -> Result<u16> {
    match packet.code {
        code::TEXT_WITH_VALUE
        | code::LINKED_VECTORS_WITH_VALUE
        | code::UNLINKED_VECTORS_WITH_VALUE => reader.u16("Value (colour level)"),
        _ => Ok(0),
    }
}

impl Decoder {
    /// The colour of ordinary text and lines. `None` leaves it to the layer.
    pub(super) fn shape_colour(&self, level: u16) -> Option<Colour> {
        // Storm products give every shape the same level, so it carries no information.
        if self.spec.layout == ContentLayout::Features
            || self.code == codes::VELOCITY_AZIMUTH_DISPLAY
        {
            return None;
        }
        level_colour(level)
    }

    /// The colour key's entry for a level of a velocity azimuth display, from the thresholds.
    pub(super) fn reflectivity_band(&self, level: u16) -> Option<(Colour, String)> {
        let colour = Colour::rgb(entry_for_level(&REFLECTIVITY_COLOURS, level)?);
        let level = usize::from(level);
        let lower = scales::decode_threshold(self.halfwords.threshold(level));
        let upper = scales::decode_threshold(self.halfwords.threshold(level + 1));
        let label = match (lower, upper) {
            (Reading::Below(high), _) => format!("Under {high} dBZ"),
            (Reading::Value(low), Reading::Value(high)) if high > low => {
                format!("{low} to {high} dBZ")
            }
            (Reading::Value(low) | Reading::Above(low), _) => format!("{low} dBZ or more"),
            _ => return None,
        };
        Some((colour, label))
    }
}
