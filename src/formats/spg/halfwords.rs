//! The message header, the description block, and each product's own halfwords (Table V).

use super::products::{Spec, describe_code};
use super::scales::Levels;
use super::{BLOCK_DIVIDER, TENTHS_OF_DEGREE, halfword};
use crate::formats::meaning::Meaning::{self, *};
use crate::formats::meaning::YES_NO;
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::{Reader, Result};
use crate::scene::Product;
use crate::scene::units::format_number;

/// A halfword's number, name and meaning. A float takes the next halfword too.
pub type Dependent = (usize, &'static str, Meaning);

pub const MESSAGE_HEADER: [Item; 7] = [
    halfword("Message code", With(describe_code)),
    ("Date of message", U16, Day),
    ("Time of message", I32, SecondOfDay),
    ("Length of message", U32, Unit("bytes")),
    halfword("Source ID", Plain),
    halfword("Destination ID", Plain),
    halfword("Number of blocks", Plain),
];

pub const MODE: Meaning = Codes(&[
    (0, "maintenance"),
    (1, "clear air"),
    (2, "precipitation or severe weather"),
]);

const DESCRIPTION: [Item; 13] = [
    BLOCK_DIVIDER,
    ("Latitude of radar", I32, Scaled(0.001, "°")),
    ("Longitude of radar", I32, Scaled(0.001, "°")),
    halfword("Height of radar", Unit("ft")),
    halfword("Product code", Plain),
    halfword("Operational mode", MODE),
    halfword("Volume coverage pattern", Plain),
    halfword("Sequence number", Plain),
    halfword("Volume scan number", Plain),
    ("Scan date", U16, Day),
    ("Scan time", I32, SecondOfDay),
    ("Generation date", U16, Day),
    ("Generation time", I32, SecondOfDay),
];

const CLOSING: [Item; 3] = [
    ("Offset to symbology", U32, Unit("halfwords")),
    ("Offset to graphic", U32, Unit("halfwords")),
    ("Offset to tabular", U32, Unit("halfwords")),
];

/// Reads halfwords 10 to 60, and gives the values of those before 27.
pub fn description(
    reader: &mut Reader<'_>,
    product: &mut Product,
    spec: &Spec,
) -> Result<[i64; 13]> {
    let values = reader.facts(product, DESCRIPTION)?;
    let is_packed = reader.after(2 * (61 - 27)).rest().starts_with(b"BZh");
    let mut number = 27;
    while number < 54 {
        let cut = spec.describes_cut.then_some(&CUT);
        let listed = spec
            .dependent
            .iter()
            .chain(spec.levels.halfwords())
            .chain(cut)
            .find(|row| row.0 == number);
        let start = reader.here();
        match (number, listed) {
            (29, _) => reader.fact(product, halfword("Elevation number", Plain))?,
            (51, _) if is_packed => reader.fact(
                product,
                halfword("Compression", Codes(&[(0, "none"), (1, "bzip2")])),
            )?,
            (52, _) if is_packed => reader.fact(product, ("Unpacked size", U32, Unit("bytes")))?,
            (_, Some(&(_, name, meaning @ Float(_)))) => {
                reader.fact(product, (name, U32, meaning))?
            }
            (_, Some(&(_, name, meaning @ (Day | Bits(_))))) => {
                reader.fact(product, (name, U16, meaning))?
            }
            (_, Some(&(_, name, meaning))) => reader.fact(product, halfword(name, meaning))?,
            (31..=46, None) if spec.levels == Levels::Thresholds => reader.number(
                format_args!("Threshold of level {}", number - 31),
                U16,
                With(super::scales::describe_threshold),
            )?,
            _ => reader.number(format_args!("Halfword {number}, not used"), I16, Spare)?,
        };
        number += reader.since(start).length / 2;
    }
    reader.facts(
        product,
        [("Version", U8, Plain), ("Spot blanking", U8, YES_NO)],
    )?;
    reader.numbers(CLOSING)?;
    Ok(values)
}

fn or_none(raw: i64, missing: i64, meaning: Meaning) -> String {
    if raw == missing {
        "not available".into()
    } else {
        meaning.describe(raw)
    }
}

const NOT_GIVEN: &str = "not given";

/// Real files have 1 for MRLE and 2 for SAILS, though the WSR-88D's ICD has it the other way round.
fn describe_cut(raw: i64) -> String {
    if raw == 0 {
        return NOT_GIVEN.into();
    }
    let kind = Codes(&[(0, "ordinary"), (1, "MRLE"), (2, "SAILS")]).describe(raw & 0x1F);
    format!("{kind}, {} s into the volume", raw >> 5 & 0x7FF)
}

const NULL_REASONS: Meaning = Codes(&[
    (0, "no"),
    (1, "yes, no accumulation is available"),
    (2, "yes, no precipitation in the period"),
    (3, "yes, no data for the period"),
    (4, "yes, no precipitation since the total was reset"),
    (5, "yes, no precipitation detected"),
]);

const ANGLE: Dependent = (30, "Elevation angle", TENTHS_OF_DEGREE);
const MINI: Dependent = (
    27,
    "Mini-volume number",
    With(|raw| {
        if raw == 0 {
            NOT_GIVEN.into()
        } else {
            raw.to_string()
        }
    }),
);
const CUT: Dependent = (50, "Cut", With(describe_cut));
const MAX_DBZ: Dependent = (
    47,
    "Maximum reflectivity",
    With(|raw| or_none(raw, -33, Unit("dBZ"))),
);
const CALIBRATION: Dependent = (51, "Calibration constant", Float("dB"));
const INBOUND: Dependent = (47, "Maximum inbound velocity", Unit("kt"));
const OUTBOUND: Dependent = (48, "Maximum outbound velocity", Unit("kt"));
const MAX_RAIN: Dependent = (47, "Maximum rainfall", Scaled(0.1, "in"));
const NULL_PRODUCT: Dependent = (
    30,
    "Null product",
    With(|raw| NULL_REASONS.describe(raw & 0xFF)),
);
const KNOTS_OR_NONE: Meaning = With(|raw| or_none(raw, -9999, Unit("kt")));
const COUNT_OR_MORE: Meaning = With(|raw| {
    if raw < 0 {
        format!("more than {}", -raw)
    } else {
        raw.to_string()
    }
});
const LEAST_DBZ: &str = "Minimum reflectivity threshold";
const MAX_DIFFERENCE: Dependent = (47, "Maximum difference", Scaled(0.1, "in"));
const MIN_DIFFERENCE: Dependent = (50, "Minimum difference", Scaled(0.1, "in"));

/// A radar that has no bias writes 0, or a bare 1.
const fn bias(number: usize) -> Dependent {
    (
        number,
        "Mean-field bias",
        With(|raw| {
            if raw <= 1 {
                NOT_GIVEN.into()
            } else {
                Scaled(0.01, "").describe(raw)
            }
        }),
    )
}

/// Real files hold whole pairs, though Table V says hundredths.
const fn pairs(number: usize) -> Dependent {
    (number, "Effective gauge-radar pairs", Plain)
}

/// Products 169 and 171 do hold hundredths, which overflow.
const HUNDREDTHS_OF_PAIRS: Dependent = (
    51,
    "Effective gauge-radar pairs",
    With(|raw| {
        if raw < 0 {
            "more than 327".into()
        } else {
            Scaled(0.01, "").describe(raw)
        }
    }),
);

const fn begin_date(number: usize) -> Dependent {
    (number, "Rainfall begin date", Day)
}

const fn begin_time(number: usize) -> Dependent {
    (number, "Rainfall begin time", MinuteOfDay)
}

const fn end_date(number: usize) -> Dependent {
    (number, "Rainfall end date", Day)
}

const fn end_time(number: usize) -> Dependent {
    (number, "Rainfall end time", MinuteOfDay)
}

pub const ELEVATION: &[Dependent] = &[ANGLE];
pub const MINI_VOLUME: &[Dependent] = &[MINI];
pub const REFLECTIVITY: &[Dependent] = &[ANGLE, MAX_DBZ];
pub const OLD_REFLECTIVITY: &[Dependent] = &[ANGLE, MAX_DBZ, CALIBRATION];
pub const VELOCITY: &[Dependent] = &[ANGLE, INBOUND, OUTBOUND];
const MAX_WIDTH: Dependent = (47, "Maximum spectrum width", Unit("kt"));
pub const WIDTH: &[Dependent] = &[ANGLE, MAX_WIDTH];
const MOTION_SOURCE: Dependent = (
    49,
    "Source of storm motion",
    Codes(&[(-1, "algorithm"), (0, "user")]),
);
const STORM_SPEED: Dependent = (51, "Storm speed", Scaled(0.1, "kt"));
const STORM_DIRECTION: Dependent = (52, "Storm direction", TENTHS_OF_DEGREE);
pub const STORM_RELATIVE: &[Dependent] = &[
    ANGLE,
    INBOUND,
    OUTBOUND,
    MOTION_SOURCE,
    STORM_SPEED,
    STORM_DIRECTION,
];
const WINDOW_AZIMUTH: Dependent = (27, "Azimuth of window", TENTHS_OF_DEGREE);
const WINDOW_RANGE: Dependent = (28, "Range of window", Scaled(0.1, "nmi"));
const WINDOW_HEIGHT: Dependent = (49, "Height of window", Unit("kft"));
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
    (50, "Height of window", Unit("kft")),
    STORM_SPEED,
    STORM_DIRECTION,
];
pub const EDITED_REFLECTIVITY: &[Dependent] =
    &[ANGLE, MAX_DBZ, (48, "Radials edited for artefacts", Plain)];
pub const MOSAIC: &[Dependent] = &[MAX_DBZ, (53, "Number of columns", Plain)];
pub const COMPOSITE: &[Dependent] = &[MINI, MAX_DBZ, CALIBRATION];
pub const LAYER: &[Dependent] = &[
    MAX_DBZ,
    (48, "Bottom of layer", Unit("kft")),
    (49, "Top of layer", Unit("kft")),
    CALIBRATION,
];
pub const SELECTABLE_LAYER: &[Dependent] = &[
    (27, "Requested bottom", Unit("kft")),
    (28, "Requested top", Unit("kft")),
    MAX_DBZ,
    (48, "Bottom of layer", Unit("kft")),
    (49, "Top of layer", Unit("kft")),
];
pub const HYBRID: &[Dependent] = &[
    MAX_DBZ,
    (48, "Date of hybrid scan", Day),
    (49, "Mean time of hybrid scan", MinuteOfDay),
];
pub const CHANNEL_AND_SEGMENT: Meaning = Bits(&[
    "Doppler channel",
    "segment 1",
    "segment 2",
    "segment 3",
    "segment 4",
    "segment 5",
]);
pub const CLUTTER: &[Dependent] = &[
    (27, "Channel and elevation segment", CHANNEL_AND_SEGMENT),
    (28, "Bypass map made by clutter mitigation", YES_NO),
    (48, "Bypass map date", Day),
    (49, "Bypass map time", MinuteOfDay),
    (50, "Notch width map date", Day),
    (51, "Notch width map time", MinuteOfDay),
];
pub const POWER_REMOVED: &[Dependent] = &[
    (27, "Cut number", Plain),
    (28, "Bypass map made by clutter mitigation", YES_NO),
    ANGLE,
    (47, "Clutter map time", MinuteOfDay),
    (48, "Clutter map date", Day),
];
pub const ECHO_TOPS: &[Dependent] = &[MINI, (47, "Maximum echo top", Unit("kft"))];
pub const ENHANCED_TOPS: &[Dependent] = &[
    (47, "Maximum echo top", Unit("kft")),
    (48, "Radials edited for artefacts", Plain),
    (49, "Reflectivity threshold", Unit("dBZ")),
    (50, "Spurious points removed", Plain),
];
pub const VIL: &[Dependent] = &[MINI, (47, "Maximum VIL", Unit("kg/m2"))];
pub const DIGITAL_VIL: &[Dependent] = &[
    (47, "Level of maximum VIL", Plain),
    (48, "Radials edited for artefacts", Plain),
];
pub const WIND_PROFILE: &[Dependent] = &[
    (47, "Maximum wind speed", KNOTS_OR_NONE),
    (
        48,
        "Direction of maximum wind",
        With(|raw| or_none(raw, -9999, Unit("°"))),
    ),
    (
        49,
        "Altitude of maximum wind",
        With(|raw| or_none(raw, -9999, Scaled(10.0, "ft"))),
    ),
];
pub const VAD: &[Dependent] = &[
    (30, "Wind altitude", Unit("kft")),
    (47, "Wind speed", KNOTS_OR_NONE),
    (
        48,
        "Wind direction",
        With(|raw| or_none(raw, -9999, Unit("°"))),
    ),
    (
        49,
        "Elevation angle",
        With(|raw| or_none(raw, -9999, TENTHS_OF_DEGREE)),
    ),
    (
        50,
        "Slant range",
        With(|raw| or_none(raw, -9999, Scaled(0.1, "nmi"))),
    ),
    (51, "RMS error", KNOTS_OR_NONE),
];
pub const STORM_TRACK: &[Dependent] = &[MINI, (47, "Number of storms", Plain)];
pub const TVS: &[Dependent] = &[
    MINI,
    (47, "Number of TVS", COUNT_OR_MORE),
    (48, "Number of ETVS", COUNT_OR_MORE),
];
const OVERLAP_FILTER: Dependent = (28, "Overlap display filter", YES_NO);
const LEAST_RANK: Dependent = (30, "Minimum strength rank shown", Plain);
pub const MESOCYCLONE: &[Dependent] = &[
    MINI,
    OVERLAP_FILTER,
    LEAST_RANK,
    (47, LEAST_DBZ, Unit("dBZ")),
];
pub const WSR88D_MESOCYCLONE: &[Dependent] =
    &[(27, LEAST_DBZ, Unit("dBZ")), OVERLAP_FILTER, LEAST_RANK];
pub const DIGITAL_MESOCYCLONE: &[Dependent] = &[MINI, ANGLE, (47, LEAST_DBZ, Unit("dBZ"))];
pub const WSR88D_DIGITAL_MESOCYCLONE: &[Dependent] = &[(27, LEAST_DBZ, Unit("dBZ")), ANGLE];
pub const FREE_TEXT: &[Dependent] = &[(47, "Generator ID", Plain)];
pub const HOURLY_RAIN: &[Dependent] = &[MAX_RAIN, bias(48), pairs(49), end_date(50), end_time(51)];
pub const STORM_RAIN: &[Dependent] = &[
    MAX_RAIN,
    begin_date(48),
    begin_time(49),
    end_date(50),
    end_time(51),
    bias(52),
    pairs(53),
];
pub const SELECTABLE_RAIN: &[Dependent] = &[
    (27, "End hour", Unit("h")),
    (28, "Time span", Unit("h")),
    (30, "Null product", YES_NO),
    MAX_RAIN,
    begin_date(48),
    begin_time(49),
    end_date(50),
    end_time(51),
    bias(52),
    pairs(53),
];
/// Real files give the maximum in tenths, though Table V says thousandths.
pub const RAIN_ARRAY: &[Dependent] = &[
    (47, "Maximum rainfall", Scaled(0.1, "dBA")),
    bias(48),
    pairs(49),
    end_date(50),
    end_time(51),
];
pub const DIGITAL_STORM_RAIN: &[Dependent] = &[
    begin_date(27),
    begin_time(28),
    bias(30),
    (47, "Maximum rainfall", Scaled(0.01, "in")),
    end_date(48),
    end_time(49),
    pairs(50),
];
pub const DIFFERENTIAL: &[Dependent] = &[
    ANGLE,
    (47, "Minimum", Scaled(0.1, "dB")),
    (48, "Maximum", Scaled(0.1, "dB")),
];
const THREE_HUNDREDTHS: Meaning = With(|raw| format_number(raw as f64 / 300.0, 4));
pub const CORRELATION: &[Dependent] = &[
    ANGLE,
    (47, "Minimum", THREE_HUNDREDTHS),
    (48, "Maximum", THREE_HUNDREDTHS),
];
pub const SPECIFIC_PHASE: &[Dependent] = &[
    ANGLE,
    (47, "Minimum", Scaled(0.05, "deg/km")),
    (48, "Maximum", Scaled(0.05, "deg/km")),
];
pub const DIFFERENTIAL_PHASE: &[Dependent] = &[
    ANGLE,
    (47, "Minimum", Unit("°")),
    (48, "Maximum", Unit("°")),
];
pub const HOUR_ACCUMULATION: &[Dependent] = &[
    NULL_PRODUCT,
    MAX_RAIN,
    end_date(48),
    end_time(49),
    bias(50),
    HUNDREDTHS_OF_PAIRS,
];
pub const DIGITAL_HOUR_ACCUMULATION: &[Dependent] =
    &[NULL_PRODUCT, MAX_RAIN, end_date(48), end_time(49), bias(50)];
pub const STORM_ACCUMULATION: &[Dependent] = &[
    begin_date(27),
    begin_time(28),
    NULL_PRODUCT,
    MAX_RAIN,
    end_date(48),
    end_time(49),
    bias(50),
    HUNDREDTHS_OF_PAIRS,
];
pub const DIGITAL_STORM_ACCUMULATION: &[Dependent] = &[
    begin_date(27),
    begin_time(28),
    NULL_PRODUCT,
    MAX_RAIN,
    end_date(48),
    end_time(49),
    bias(50),
];
pub const SELECTABLE_ACCUMULATION: &[Dependent] = &[
    end_time(27),
    (28, "Time span", Unit("min")),
    NULL_PRODUCT,
    MAX_RAIN,
    end_date(48),
    begin_time(49),
    bias(50),
];
pub const HOUR_DIFFERENCE: &[Dependent] =
    &[MAX_DIFFERENCE, end_date(48), end_time(49), MIN_DIFFERENCE];
pub const STORM_DIFFERENCE: &[Dependent] = &[
    begin_date(27),
    begin_time(28),
    NULL_PRODUCT,
    MAX_DIFFERENCE,
    end_date(48),
    end_time(49),
    MIN_DIFFERENCE,
];
const FILLED: Dependent = (48, "Hybrid scan filled", Scaled(0.01, "%"));
const HIGHEST: Dependent = (49, "Highest elevation used", TENTHS_OF_DEGREE);
pub const RAIN_RATE: &[Dependent] = &[
    (27, "Rate scan date", Day),
    (28, "Rate scan time", MinuteOfDay),
    (
        30,
        "Flags",
        Bits(&[
            "bias applied",
            "",
            "",
            "",
            "",
            "",
            "",
            "",
            "precipitation detected",
        ]),
    ),
    (
        47,
        "Maximum rate",
        With(|raw| Scaled(0.001, "in/h").describe(raw & 0xFFFF)),
    ),
    FILLED,
    HIGHEST,
    bias(50),
];
pub const HYBRID_CLASS: &[Dependent] = &[(47, "Mode filter size", Plain), FILLED, HIGHEST];
pub const RAIN_RATE_CLASS: &[Dependent] = &[
    (47, "Mode filter size", Plain),
    FILLED,
    HIGHEST,
    (50, "Dry snow multiplier", Scaled(0.1, "")),
];

/// The halfwords of a snow product, after those that differ between them.
const fn snow([first, second, third]: [Dependent; 3]) -> [Dependent; 9] {
    [
        first,
        second,
        third,
        (48, "Accumulation begin date", Day),
        (49, "Accumulation begin time", MinuteOfDay),
        (50, "Accumulation end date", Day),
        (51, "Accumulation end time", MinuteOfDay),
        (52, "Azimuth of maximum", Unit("°")),
        (53, "Range of maximum", Unit("nmi")),
    ]
}

const fn snow_total(inches_a_unit: f64) -> [Dependent; 9] {
    snow([
        (27, "Missing period", Unit("min")),
        (30, "Range correction applied", YES_NO),
        (47, "Maximum accumulation", Scaled(inches_a_unit, "in")),
    ])
}

pub const HOUR_SNOW_WATER: &[Dependent] = &snow_total(0.001);
pub const HOUR_SNOW_DEPTH: &[Dependent] = &snow_total(0.01);
pub const STORM_SNOW_WATER: &[Dependent] = &snow_total(0.01);
pub const STORM_SNOW_DEPTH: &[Dependent] = &snow_total(0.1);
pub const SELECTABLE_SNOW: &[Dependent] = &snow([
    (27, "End hour", Unit("h")),
    (28, "Time span", Unit("h")),
    (
        30,
        "Flags",
        Bits(&[
            "range correction applied",
            "",
            "",
            "",
            "",
            "",
            "",
            "",
            "high scale",
        ]),
    ),
]);
