//! Turns a product's data levels into values.
//!
//! An image stores a small number, its level, for each cell. The product's code gives the
//! [`Encoding`], and halfwords 31 to 46 give that encoding's parameters.

use super::classes;
use super::halfwords::Halfwords;
use super::products::ProductSpec;
use crate::scene::units::{DisplayUnits, Linear};
use crate::scene::{Class, Flag, Quantity, Reading, Scale};

/// The rule by which a product's levels stand for values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    /// The header has a coded lower bound for each of 16 levels.
    Thresholds,
    /// Even steps from level 2.
    Stepped,
    /// Like `Stepped`, but levels 2 and 254 mark what the quality check took out.
    SteppedAndEdited,
    /// Even steps from level 129, as used for spectrum width.
    SteppedFrom129,
    /// Even steps in hundredths of an inch, with no flag levels.
    Hundredths,
    /// Even steps in decibels of a millimetre (dBA).
    Decibels,
    /// The header has a scale and an offset as floats. The result is multiplied by `factor`.
    FloatScaled { factor: f64 },
    /// Linear for the low levels, and logarithmic for the rest.
    DigitalVil,
    /// A height, and a bit that marks a top above the highest beam.
    EnhancedTops,
    /// Hydrometeor classes, numbered in tens.
    Hydrometeors,
    /// The states of the clutter filter.
    ClutterFilter,
    /// Each level is the class of that number. Class 0 is the absence of the others.
    Classes(&'static [Class]),
    /// The levels have no known meaning.
    Bare,
}

/// The number of levels in an image of four bits a cell.
const NIBBLE_LEVELS: u32 = 16;
/// The number of levels in an image of eight bits a cell.
const BYTE_LEVELS: u32 = 256;
/// In most digital products, the levels below this one are flags.
pub const FIRST_VALUE_LEVEL: u8 = 2;
pub const FIRST_WIDTH_LEVEL: u8 = 129;

// The halfwords of the encodings that have even steps.
const MINIMUM: usize = 31;
const STEP: usize = 32;
pub const LEVEL_COUNT: usize = 33;

/// The scale of a product's main field, or `None` if the header's parameters make no scale.
pub fn main_field_scale(
    spec: &ProductSpec,
    halfwords: &Halfwords,
    bits_per_level: u32,
) -> Option<Scale> {
    let quantity = spec.measure.quantity;
    match spec.encoding {
        Encoding::Thresholds => Some(threshold_scale(halfwords, quantity)),
        Encoding::Stepped => stepped_scale(halfwords, quantity, FIRST_VALUE_LEVEL),
        Encoding::SteppedAndEdited => edited_scale(halfwords, quantity),
        Encoding::SteppedFrom129 => stepped_scale(halfwords, quantity, FIRST_WIDTH_LEVEL),
        Encoding::Hundredths => Some(hundredths_scale(halfwords)),
        Encoding::Decibels => decibel_scale(halfwords),
        Encoding::FloatScaled { factor } => {
            float_scale(halfwords, quantity, factor, bits_per_level)
        }
        Encoding::DigitalVil => digital_vil_scale(halfwords, quantity),
        Encoding::EnhancedTops => enhanced_tops_scale(halfwords, quantity),
        Encoding::Hydrometeors => Some(Scale::table(BYTE_LEVELS, classes::hydrometeor)),
        Encoding::ClutterFilter => Some(Scale::table(NIBBLE_LEVELS, classes::clutter_filter)),
        Encoding::Classes(_) | Encoding::Bare => Some(Scale::linear(None, 1.0, 0.0)),
    }
}

/// The scale of the rate scans in packet 18, for which the file carries no table.
pub fn rate_scan_scale() -> Scale {
    const LOWER_BOUNDS_IN_H: [f64; 7] = [0.0, 0.1, 0.3, 0.5, 1.0, 2.0, 4.0];
    Scale::table(NIBBLE_LEVELS, |level| {
        match LOWER_BOUNDS_IN_H.get(level as usize) {
            Some(&rate) => Reading::Value(rate),
            None => Reading::NO_DATA,
        }
    })
}

/// Decodes a threshold, whose high byte holds flags and whose low byte holds a number or a label
/// (Figure 3-6, note 1).
pub fn decode_threshold(threshold: u16) -> Reading {
    const IS_LABEL: u16 = 0x8000;
    const IN_HUNDREDTHS: u16 = 0x4000;
    const IN_TWENTIETHS: u16 = 0x2000;
    const IN_TENTHS: u16 = 0x1000;
    const GREATER_THAN: u16 = 0x0800;
    const LESS_THAN: u16 = 0x0400;
    const IS_NEGATIVE: u16 = 0x0100;

    let has = |flag: u16| threshold & flag != 0;
    let low_byte = threshold & 0xFF;
    // Real files set scale flags beside this one, so it must be tested first.
    if has(IS_LABEL) {
        return match low_byte {
            1 => Reading::Flag(Flag::BelowThreshold),
            3 => Reading::Flag(Flag::RangeFolded),
            label => classes::labelled_hydrometeor(label).unwrap_or(Reading::NO_DATA),
        };
    }

    let divisor = if has(IN_HUNDREDTHS) {
        100.0
    } else if has(IN_TWENTIETHS) {
        20.0
    } else if has(IN_TENTHS) {
        10.0
    } else {
        1.0
    };
    let signed_divisor = if has(IS_NEGATIVE) { -divisor } else { divisor };
    let value = f64::from(low_byte) / signed_divisor;
    if has(GREATER_THAN) {
        Reading::Above(value)
    } else if has(LESS_THAN) {
        Reading::Below(value)
    } else {
        Reading::Value(value)
    }
}

/// A threshold as the inspector shows it.
pub fn describe_threshold(threshold: i64) -> String {
    decode_threshold(threshold as u16).describe("", Quantity::Other, &DisplayUnits::as_stored())
}

/// Decodes a 16-bit float of 1 sign, 5 exponent and 10 fraction bits. The bias of the exponent is
/// 16, where IEEE 754 has 15.
pub fn half_float(bits: u16) -> f64 {
    let is_negative = bits & 0x8000 != 0;
    let exponent = i32::from((bits >> 10) & 0x1F);
    let fraction = f64::from(bits & 0x3FF) / 1024.0;
    let magnitude = if exponent == 0 {
        2.0 * fraction
    } else {
        2_f64.powi(exponent - 16) * (1.0 + fraction)
    };
    if is_negative { -magnitude } else { magnitude }
}

/// What a level that is not a value stands for.
fn flag_of(level: u32, quantity: Quantity) -> Flag {
    use Quantity::*;
    match (level, quantity) {
        (0, Precipitation | Difference) => Flag::NoData,
        (0, _) => Flag::BelowThreshold,
        (1, Reflectivity | Vil | EchoTops) => Flag::NoData,
        (1, _) => Flag::RangeFolded,
        _ => Flag::NoData,
    }
}

/// A scale of 256 levels. Levels 0 and 1 are flags, and `reading` gives the others.
fn scale_with_two_flags(quantity: Quantity, reading: impl Fn(u32) -> Reading) -> Scale {
    Scale::table(BYTE_LEVELS, |level| {
        if level < u32::from(FIRST_VALUE_LEVEL) {
            Reading::Flag(flag_of(level, quantity))
        } else {
            reading(level)
        }
    })
}

fn threshold_scale(halfwords: &Halfwords, quantity: Quantity) -> Scale {
    Scale::table(NIBBLE_LEVELS, |level| {
        match decode_threshold(halfwords.threshold(level as usize)) {
            Reading::Class(..) if quantity != Quantity::Hydrometeor => Reading::NO_DATA,
            reading => reading,
        }
    })
}

/// The reading of a level on even steps, whose minimum and step are in tenths.
fn stepped_reading(halfwords: &Halfwords, first_level: u8, level: u32) -> Reading {
    let Some(steps) = level.checked_sub(first_level.into()) else {
        return Reading::NO_DATA;
    };
    let tenths = halfwords.signed_f64(MINIMUM) + f64::from(steps) * halfwords.signed_f64(STEP);
    Reading::Value(tenths / 10.0)
}

fn stepped_scale(halfwords: &Halfwords, quantity: Quantity, first_level: u8) -> Option<Scale> {
    if halfwords.signed(STEP) <= 0 {
        return None;
    }
    Some(scale_with_two_flags(quantity, |level| {
        stepped_reading(halfwords, first_level, level)
    }))
}

fn edited_scale(halfwords: &Halfwords, quantity: Quantity) -> Option<Scale> {
    if halfwords.signed(STEP) <= 0 {
        return None;
    }
    Some(scale_with_two_flags(quantity, |level| match level {
        2 => Reading::other("edited out"),
        254 => Reading::other("chaff"),
        _ => stepped_reading(halfwords, FIRST_VALUE_LEVEL, level),
    }))
}

fn hundredths_scale(halfwords: &Halfwords) -> Scale {
    let step_hundredths = halfwords.signed_f64(STEP);
    Scale::table(BYTE_LEVELS, |level| {
        Reading::Value(f64::from(level) * step_hundredths / 100.0)
    })
}

fn decibel_scale(halfwords: &Halfwords) -> Option<Scale> {
    let minimum_dba = halfwords.signed_f64(MINIMUM) / 10.0;
    let step_thousandths = halfwords.signed_f64(STEP);
    if step_thousandths <= 0.0 {
        return None;
    }
    Some(Scale::table(BYTE_LEVELS, |level| match level {
        0 => Reading::Value(0.0),
        255 => Reading::other("out of range"),
        _ => {
            let dba = minimum_dba + f64::from(level - 1) * step_thousandths / 1000.0;
            Reading::finite(10_f64.powf(dba / 10.0))
        }
    }))
}

fn float_scale(
    halfwords: &Halfwords,
    quantity: Quantity,
    factor: f64,
    bits_per_level: u32,
) -> Option<Scale> {
    const MAX_LEADING_FLAGS: u16 = 16;
    let scale = f64::from(f32::from_bits(halfwords.word(31)));
    let offset = f64::from(f32::from_bits(halfwords.word(33)));
    let highest_level = halfwords.unsigned(36);
    let leading_flags = u32::from(halfwords.unsigned(37).min(MAX_LEADING_FLAGS));
    let trailing_flags = halfwords.unsigned(38);
    let last_value_level = u32::from(highest_level.saturating_sub(trailing_flags));

    let convert = Linear {
        scale: factor / scale,
        offset: -offset * factor / scale,
    };
    if !convert.scale.is_normal() || !convert.offset.is_finite() {
        return None;
    }
    if bits_per_level > u8::BITS {
        // There are too many levels to list.
        let flags = (0..leading_flags).map(|level| (level.into(), flag_of(level, quantity)));
        return Some(Scale::Linear {
            signed_bits: None,
            convert,
            flags: flags.collect(),
            limits: [0, last_value_level.into()],
        });
    }
    Some(Scale::table(BYTE_LEVELS, |level| {
        if (leading_flags..=last_value_level).contains(&level) {
            Reading::Value((f64::from(level) - offset) / scale * factor)
        } else {
            Reading::Flag(flag_of(level, quantity))
        }
    }))
}

fn digital_vil_scale(halfwords: &Halfwords, quantity: Quantity) -> Option<Scale> {
    const NO_DATA_LEVEL: u32 = 255;
    let linear_scale = half_float(halfwords.unsigned(31));
    let linear_offset = half_float(halfwords.unsigned(32));
    let first_log_level = halfwords.signed_f64(33);
    let log_scale = half_float(halfwords.unsigned(34));
    let log_offset = half_float(halfwords.unsigned(35));
    if linear_scale <= 0.0 || log_scale <= 0.0 {
        return None;
    }
    Some(scale_with_two_flags(quantity, |level| {
        if level == NO_DATA_LEVEL {
            return Reading::NO_DATA;
        }
        let level = f64::from(level);
        if level < first_log_level {
            Reading::Value((level - linear_offset) / linear_scale)
        } else {
            Reading::finite(((level - log_offset) / log_scale).exp())
        }
    }))
}

fn enhanced_tops_scale(halfwords: &Halfwords, quantity: Quantity) -> Option<Scale> {
    let data_mask = u32::from(halfwords.unsigned(31));
    let scale = halfwords.signed_f64(32);
    let offset = halfwords.signed_f64(33);
    let topped_mask = u32::from(halfwords.unsigned(34));
    if scale <= 0.0 {
        return None;
    }
    Some(scale_with_two_flags(quantity, |level| {
        let height_kft = f64::from(level & data_mask) / scale - offset;
        if level & topped_mask == 0 {
            Reading::Value(height_kft)
        } else {
            Reading::Above(height_kft)
        }
    }))
}
