//! The halfwords that hold the parameters of each encoding of data levels.

use super::{Dependent, row};
use crate::formats::meaning::Meaning::{self, *};
use crate::formats::spg::scales::{Encoding, half_float};

const HALF_FLOAT: Meaning = With(|bits| half_float(bits as u16).to_string());
const UNSIGNED: Meaning = With(|raw| (raw & 0xFFFF).to_string());
const LEVEL_COUNT: Dependent = row(33, "Number of levels", Plain);

const STEPPED: &[Dependent] = &[
    row(31, "Minimum data value", Scaled(0.1, "")),
    row(32, "Data increment", Scaled(0.1, "")),
    LEVEL_COUNT,
];
const HUNDREDTHS: &[Dependent] = &[
    row(31, "Minimum data value", Plain),
    row(32, "Data increment", Scaled(0.01, "in")),
    LEVEL_COUNT,
];
const DECIBELS: &[Dependent] = &[
    row(31, "Minimum data value", Scaled(0.1, "dBA")),
    row(32, "Data increment", Scaled(0.001, "dBA")),
    LEVEL_COUNT,
];
const FLOAT_SCALED: &[Dependent] = &[
    row(31, "Data scale", Float("")),
    row(33, "Data offset", Float("")),
    row(36, "Highest level", UNSIGNED),
    row(37, "Leading flag levels", Plain),
    row(38, "Trailing flag levels", Plain),
];
const DIGITAL_VIL: &[Dependent] = &[
    row(31, "Linear scale", HALF_FLOAT),
    row(32, "Linear offset", HALF_FLOAT),
    row(33, "First logarithmic level", Plain),
    row(34, "Logarithmic scale", HALF_FLOAT),
    row(35, "Logarithmic offset", HALF_FLOAT),
];
const ENHANCED_TOPS: &[Dependent] = &[
    row(31, "Data mask", Plain),
    row(32, "Data scale", Plain),
    row(33, "Data offset", Plain),
    row(34, "Topped mask", Plain),
];

/// The parameters of an encoding that are listed among a product's facts.
pub fn of_encoding(encoding: Encoding) -> &'static [Dependent] {
    match encoding {
        Encoding::Stepped | Encoding::SteppedAndEdited | Encoding::SteppedFrom129 => STEPPED,
        Encoding::Hundredths => HUNDREDTHS,
        Encoding::Decibels => DECIBELS,
        Encoding::FloatScaled { .. } => FLOAT_SCALED,
        Encoding::DigitalVil => DIGITAL_VIL,
        Encoding::EnhancedTops => ENHANCED_TOPS,
        Encoding::Thresholds
        | Encoding::Hydrometeors
        | Encoding::ClutterFilter
        | Encoding::Classes(_)
        | Encoding::Bare => &[],
    }
}
