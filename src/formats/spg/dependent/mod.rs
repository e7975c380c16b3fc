//! What each product keeps in halfwords 27 to 53 of its description block (Table V).
//!
//! Each public list names the halfwords of one family of products, and the product table says
//! which list a code uses. This file has the radar's moments, the derived images and the storm
//! products. Rain and snow are in [`precipitation`], and the scales' parameters in [`encodings`].

mod encodings;
mod precipitation;

pub use encodings::of_encoding;
pub use precipitation::*;

use super::halfwords::Halfwords;
use super::header::TENTHS_OF_DEGREE;
use crate::formats::meaning::Meaning::{self, *};
use crate::formats::meaning::YES_NO;
use crate::scene::units::format_number;

/// One product-dependent value of the description block.
#[derive(Clone, Copy)]
pub struct Dependent {
    /// The number of its halfword. A float takes the next halfword too.
    pub number: usize,
    pub name: &'static str,
    pub meaning: Meaning,
    /// Another halfword, which makes this value invalid if it is missing (Table V, note 5).
    required_halfword: Option<usize>,
}

const fn row(number: usize, name: &'static str, meaning: Meaning) -> Dependent {
    Dependent {
        number,
        name,
        meaning,
        required_halfword: None,
    }
}

impl Dependent {
    const fn requiring(self, other: Self) -> Self {
        Self {
            required_halfword: Some(other.number),
            ..self
        }
    }

    /// Whether the value means anything, given the rest of the header.
    pub fn is_valid(&self, halfwords: &Halfwords) -> bool {
        match self.required_halfword {
            Some(number) => i64::from(halfwords.signed(number)) != MISSING,
            None => true,
        }
    }
}

pub const NOT_AVAILABLE: &str = "not available";
const NOT_GIVEN: &str = "not given";

/// What the wind products store in place of a value that they could not work out.
const MISSING: i64 = -9999;
/// What stands in place of a maximum reflectivity that is not available.
const MISSING_DBZ: i64 = -33;

fn describe_optional(raw: i64, meaning: Meaning) -> String {
    match raw {
        MISSING => NOT_AVAILABLE.into(),
        _ => meaning.describe(raw),
    }
}

fn describe_maximum_dbz(raw: i64) -> String {
    match raw {
        MISSING_DBZ => NOT_AVAILABLE.into(),
        _ => Unit("dBZ").describe(raw),
    }
}

fn describe_mini_volume(raw: i64) -> String {
    match raw {
        0 => NOT_GIVEN.into(),
        _ => raw.to_string(),
    }
}

/// A negative count means that the list of features overflowed.
fn describe_feature_count(raw: i64) -> String {
    if raw < 0 {
        format!("more than {}", -raw)
    } else {
        raw.to_string()
    }
}

/// The low 5 bits give the kind of elevation cut, and the other 11 its delay in seconds.
fn describe_cut(raw: i64) -> String {
    /// Real files have these numbers, though the WSR-88D's ICD swaps MRLE and SAILS.
    const KINDS: Meaning = Codes(&[(0, "ordinary"), (1, "MRLE"), (2, "SAILS")]);
    if raw == 0 {
        return NOT_GIVEN.into();
    }
    let kind = KINDS.describe(raw & 0x1F);
    let delay_s = (raw >> 5) & 0x7FF;
    format!("{kind}, {delay_s} s into the volume")
}

// Values that several families of products have.

const MINI_VOLUME_NUMBER: Dependent = row(27, "Mini-volume number", With(describe_mini_volume));
const MAX_DBZ: Dependent = row(47, "Maximum reflectivity", With(describe_maximum_dbz));
const ANGLE: Dependent = row(30, "Elevation angle", TENTHS_OF_DEGREE);
const MAX_WIDTH: Dependent = row(47, "Maximum spectrum width", Unit("kt"));
const INBOUND: Dependent = row(47, "Maximum inbound velocity", Unit("kt"));
const OUTBOUND: Dependent = row(48, "Maximum outbound velocity", Unit("kt"));
const CALIBRATION: Dependent = row(51, "Calibration constant", Float("dB"));

// The moments of one tilt.

/// Added to the halfwords of any product that can come from a supplemental cut.
pub const CUT: &[Dependent] = &[row(50, "Cut", With(describe_cut))];
pub const ELEVATION: &[Dependent] = &[ANGLE];
pub const REFLECTIVITY: &[Dependent] = &[ANGLE, MAX_DBZ];
pub const OLD_REFLECTIVITY: &[Dependent] = &[ANGLE, MAX_DBZ, CALIBRATION];
pub const EDITED_REFLECTIVITY: &[Dependent] = &[
    ANGLE,
    MAX_DBZ,
    row(48, "Radials edited for artefacts", Plain),
];
pub const VELOCITY: &[Dependent] = &[ANGLE, INBOUND, OUTBOUND];
pub const WIDTH: &[Dependent] = &[ANGLE, MAX_WIDTH];

const MOTION_SOURCE: Dependent = row(
    49,
    "Source of storm motion",
    Codes(&[(-1, "algorithm"), (0, "user")]),
);
const STORM_SPEED: Dependent = row(51, "Storm speed", Scaled(0.1, "kt"));
const STORM_DIRECTION: Dependent = row(52, "Storm direction", TENTHS_OF_DEGREE);
pub const STORM_RELATIVE: &[Dependent] = &[
    ANGLE,
    INBOUND,
    OUTBOUND,
    MOTION_SOURCE,
    STORM_SPEED,
    STORM_DIRECTION,
];

// The dual-polarisation moments.

pub const DIFFERENTIAL: &[Dependent] = &[
    ANGLE,
    row(47, "Minimum", Scaled(0.1, "dB")),
    row(48, "Maximum", Scaled(0.1, "dB")),
];
const THREE_HUNDREDTHS: Meaning = With(|raw| format_number(raw as f64 / 300.0, 4));
pub const CORRELATION: &[Dependent] = &[
    ANGLE,
    row(47, "Minimum", THREE_HUNDREDTHS),
    row(48, "Maximum", THREE_HUNDREDTHS),
];
pub const SPECIFIC_PHASE: &[Dependent] = &[
    ANGLE,
    row(47, "Minimum", Scaled(0.05, "deg/km")),
    row(48, "Maximum", Scaled(0.05, "deg/km")),
];
pub const DIFFERENTIAL_PHASE: &[Dependent] = &[
    ANGLE,
    row(47, "Minimum", Unit("°")),
    row(48, "Maximum", Unit("°")),
];

// The products that show a window round one storm.

const WINDOW_AZIMUTH: Dependent = row(27, "Azimuth of window", TENTHS_OF_DEGREE);
const WINDOW_RANGE: Dependent = row(28, "Range of window", Scaled(0.1, "nmi"));
const WINDOW_HEIGHT: Dependent = row(49, "Height of window", Unit("kft"));

pub const WINDOW_REFLECTIVITY: &[Dependent] =
    &[WINDOW_AZIMUTH, WINDOW_RANGE, ANGLE, MAX_DBZ, WINDOW_HEIGHT];
pub const WINDOW_VELOCITY: &[Dependent] = &[
    WINDOW_AZIMUTH,
    WINDOW_RANGE,
    ANGLE,
    INBOUND,
    OUTBOUND,
    WINDOW_HEIGHT,
];
pub const WINDOW_WIDTH: &[Dependent] = &[
    WINDOW_AZIMUTH,
    WINDOW_RANGE,
    ANGLE,
    MAX_WIDTH,
    WINDOW_HEIGHT,
];
pub const STORM_RELATIVE_WINDOW: &[Dependent] = &[
    WINDOW_AZIMUTH,
    WINDOW_RANGE,
    ANGLE,
    INBOUND,
    OUTBOUND,
    MOTION_SOURCE,
    row(50, "Height of window", Unit("kft")),
    STORM_SPEED,
    STORM_DIRECTION,
];

// The images that combine several tilts.

pub const MOSAIC: &[Dependent] = &[MAX_DBZ, row(53, "Number of columns", Plain)];
pub const COMPOSITE: &[Dependent] = &[MINI_VOLUME_NUMBER, MAX_DBZ, CALIBRATION];
pub const LAYER: &[Dependent] = &[
    MAX_DBZ,
    row(48, "Bottom of layer", Unit("kft")),
    row(49, "Top of layer", Unit("kft")),
    CALIBRATION,
];
pub const SELECTABLE_LAYER: &[Dependent] = &[
    row(27, "Requested bottom", Unit("kft")),
    row(28, "Requested top", Unit("kft")),
    MAX_DBZ,
    row(48, "Bottom of layer", Unit("kft")),
    row(49, "Top of layer", Unit("kft")),
];
pub const HYBRID: &[Dependent] = &[
    MAX_DBZ,
    row(48, "Date of hybrid scan", Day),
    row(49, "Mean time of hybrid scan", MinuteOfDay),
];
pub const ECHO_TOPS: &[Dependent] = &[MINI_VOLUME_NUMBER, row(47, "Maximum echo top", Unit("kft"))];
pub const ENHANCED_TOPS: &[Dependent] = &[
    row(47, "Maximum echo top", Unit("kft")),
    row(48, "Radials edited for artefacts", Plain),
    row(49, "Reflectivity threshold", Unit("dBZ")),
    row(50, "Spurious points removed", Plain),
];
pub const VIL: &[Dependent] = &[MINI_VOLUME_NUMBER, row(47, "Maximum VIL", Unit("kg/m2"))];
pub const DIGITAL_VIL: &[Dependent] = &[
    row(47, "Level of maximum VIL", Plain),
    row(48, "Radials edited for artefacts", Plain),
];

// The clutter filter maps.

pub const CHANNEL_AND_SEGMENT: Meaning = Bits(&[
    "Doppler channel",
    "segment 1",
    "segment 2",
    "segment 3",
    "segment 4",
    "segment 5",
]);
pub const CLUTTER: &[Dependent] = &[
    row(27, "Channel and elevation segment", CHANNEL_AND_SEGMENT),
    row(28, "Bypass map made by clutter mitigation", YES_NO),
    row(48, "Bypass map date", Day),
    row(49, "Bypass map time", MinuteOfDay),
    row(50, "Notch width map date", Day),
    row(51, "Notch width map time", MinuteOfDay),
];
pub const POWER_REMOVED: &[Dependent] = &[
    row(27, "Cut number", Plain),
    row(28, "Bypass map made by clutter mitigation", YES_NO),
    ANGLE,
    row(47, "Clutter map time", MinuteOfDay),
    row(48, "Clutter map date", Day),
];

// The wind products.

const OPTIONAL_KNOTS: Meaning = With(|raw| describe_optional(raw, Unit("kt")));
const OPTIONAL_DEGREES: Meaning = With(|raw| describe_optional(raw, Unit("°")));
const OPTIONAL_TENTHS_OF_DEGREE: Meaning = With(|raw| describe_optional(raw, TENTHS_OF_DEGREE));
const OPTIONAL_TENS_OF_FEET: Meaning = With(|raw| describe_optional(raw, Scaled(10.0, "ft")));
const OPTIONAL_TENTHS_OF_NMI: Meaning = With(|raw| describe_optional(raw, Scaled(0.1, "nmi")));

const MAX_WIND_ALTITUDE: Dependent = row(49, "Altitude of maximum wind", OPTIONAL_TENS_OF_FEET);
pub const WIND_PROFILE: &[Dependent] = &[
    row(47, "Maximum wind speed", OPTIONAL_KNOTS).requiring(MAX_WIND_ALTITUDE),
    row(48, "Direction of maximum wind", OPTIONAL_DEGREES).requiring(MAX_WIND_ALTITUDE),
    MAX_WIND_ALTITUDE,
];

const WIND_SPEED: Dependent = row(47, "Wind speed", OPTIONAL_KNOTS);
const SLANT_RANGE: Dependent = row(50, "Slant range", OPTIONAL_TENTHS_OF_NMI);
pub const VAD: &[Dependent] = &[
    row(30, "Wind altitude", Unit("kft")),
    WIND_SPEED,
    row(48, "Wind direction", OPTIONAL_DEGREES).requiring(WIND_SPEED),
    row(49, "Elevation angle", OPTIONAL_TENTHS_OF_DEGREE).requiring(SLANT_RANGE),
    SLANT_RANGE,
    row(51, "RMS error", OPTIONAL_KNOTS),
];

// The storm products and free text.

pub const MINI_VOLUME: &[Dependent] = &[MINI_VOLUME_NUMBER];
pub const STORM_TRACK: &[Dependent] = &[MINI_VOLUME_NUMBER, row(47, "Number of storms", Plain)];
pub const TVS: &[Dependent] = &[
    MINI_VOLUME_NUMBER,
    row(47, "Number of TVS", With(describe_feature_count)),
    row(48, "Number of ETVS", With(describe_feature_count)),
];

const MIN_DBZ_THRESHOLD: &str = "Minimum reflectivity threshold";
const OVERLAP_FILTER: Dependent = row(28, "Overlap display filter", YES_NO);
const MIN_RANK: Dependent = row(30, "Minimum strength rank shown", Plain);
pub const MESOCYCLONE: &[Dependent] = &[
    MINI_VOLUME_NUMBER,
    OVERLAP_FILTER,
    MIN_RANK,
    row(47, MIN_DBZ_THRESHOLD, Unit("dBZ")),
];
pub const WSR88D_MESOCYCLONE: &[Dependent] = &[
    row(27, MIN_DBZ_THRESHOLD, Unit("dBZ")),
    OVERLAP_FILTER,
    MIN_RANK,
];
pub const DIGITAL_MESOCYCLONE: &[Dependent] = &[
    MINI_VOLUME_NUMBER,
    ANGLE,
    row(47, MIN_DBZ_THRESHOLD, Unit("dBZ")),
];
pub const WSR88D_DIGITAL_MESOCYCLONE: &[Dependent] =
    &[row(27, MIN_DBZ_THRESHOLD, Unit("dBZ")), ANGLE];

pub const FREE_TEXT: &[Dependent] = &[row(47, "Generator ID", Plain)];
