//! The product-dependent halfwords of the rain and snow products (Table V).

use super::{Dependent, NOT_GIVEN, row};
use crate::formats::meaning::Meaning::{self, *};
use crate::formats::meaning::YES_NO;
use crate::formats::spg::header::TENTHS_OF_DEGREE;

/// Only the low byte says why a product is empty.
fn describe_null_product(raw: i64) -> String {
    const REASONS: Meaning = Codes(&[
        (0, "no"),
        (1, "yes, no accumulation is available"),
        (2, "yes, no precipitation in the period"),
        (3, "yes, no data for the period"),
        (4, "yes, no precipitation since the total was reset"),
        (5, "yes, no precipitation detected"),
    ]);
    REASONS.describe(raw & 0xFF)
}

/// The bias is in hundredths. A radar that has none stores 0, or an unscaled 1.
fn describe_bias(raw: i64) -> String {
    if raw <= 1 {
        NOT_GIVEN.into()
    } else {
        Scaled(0.01, "").describe(raw)
    }
}

/// A large count overflows the signed halfword.
fn describe_hundredths_of_pairs(raw: i64) -> String {
    if raw < 0 {
        "more than 327".into()
    } else {
        Scaled(0.01, "").describe(raw)
    }
}

/// The rate is unsigned, unlike most halfwords.
fn describe_maximum_rate(raw: i64) -> String {
    Scaled(0.001, "in/h").describe(raw & 0xFFFF)
}

// Values that products keep in different halfwords.

const fn bias(number: usize) -> Dependent {
    row(number, "Mean-field bias", With(describe_bias))
}

/// Real files hold whole pairs, though Table V says hundredths.
const fn gauge_pairs(number: usize) -> Dependent {
    row(number, "Effective gauge-radar pairs", Plain)
}

const fn begin_date(number: usize) -> Dependent {
    row(number, "Rainfall begin date", Day)
}

const fn begin_time(number: usize) -> Dependent {
    row(number, "Rainfall begin time", MinuteOfDay)
}

const fn end_date(number: usize) -> Dependent {
    row(number, "Rainfall end date", Day)
}

const fn end_time(number: usize) -> Dependent {
    row(number, "Rainfall end time", MinuteOfDay)
}

// Values that are always in the same halfword.

const NULL_PRODUCT: Dependent = row(30, "Null product", With(describe_null_product));
const MAX_RAIN: Dependent = row(47, "Maximum rainfall", Scaled(0.1, "in"));
const MAX_DIFFERENCE: Dependent = row(47, "Maximum difference", Scaled(0.1, "in"));
const MIN_DIFFERENCE: Dependent = row(50, "Minimum difference", Scaled(0.1, "in"));
const HYBRID_SCAN_FILLED: Dependent = row(48, "Hybrid scan filled", Scaled(0.01, "%"));
const HIGHEST_ELEVATION: Dependent = row(49, "Highest elevation used", TENTHS_OF_DEGREE);
/// Unlike the older products, 169 and 171 do count pairs in hundredths.
const HUNDREDTHS_OF_PAIRS: Dependent = row(
    51,
    "Effective gauge-radar pairs",
    With(describe_hundredths_of_pairs),
);

// Rainfall from reflectivity alone.

pub const HOURLY_RAIN: &[Dependent] = &[
    MAX_RAIN,
    bias(48),
    gauge_pairs(49),
    end_date(50),
    end_time(51),
];
pub const STORM_RAIN: &[Dependent] = &[
    MAX_RAIN,
    begin_date(48),
    begin_time(49),
    end_date(50),
    end_time(51),
    bias(52),
    gauge_pairs(53),
];
pub const SELECTABLE_RAIN: &[Dependent] = &[
    row(27, "End hour", Unit("h")),
    row(28, "Time span", Unit("h")),
    row(30, "Null product", YES_NO),
    MAX_RAIN,
    begin_date(48),
    begin_time(49),
    end_date(50),
    end_time(51),
    bias(52),
    gauge_pairs(53),
];
/// Real files give the maximum in tenths, though Table V says thousandths.
pub const RAIN_ARRAY: &[Dependent] = &[
    row(47, "Maximum rainfall", Scaled(0.1, "dBA")),
    bias(48),
    gauge_pairs(49),
    end_date(50),
    end_time(51),
];
pub const DIGITAL_STORM_RAIN: &[Dependent] = &[
    begin_date(27),
    begin_time(28),
    bias(30),
    row(47, "Maximum rainfall", Scaled(0.01, "in")),
    end_date(48),
    end_time(49),
    gauge_pairs(50),
];

// Rainfall from dual polarisation.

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
    row(28, "Time span", Unit("min")),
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

#[rustfmt::skip]
const RAIN_RATE_FLAGS: Meaning = Bits(&[
    "bias applied", "", "", "", "", "", "", "",
    "precipitation detected",
]);
pub const RAIN_RATE: &[Dependent] = &[
    row(27, "Rate scan date", Day),
    row(28, "Rate scan time", MinuteOfDay),
    row(30, "Flags", RAIN_RATE_FLAGS),
    row(47, "Maximum rate", With(describe_maximum_rate)),
    HYBRID_SCAN_FILLED,
    HIGHEST_ELEVATION,
    bias(50),
];
pub const HYBRID_CLASS: &[Dependent] = &[
    row(47, "Mode filter size", Plain),
    HYBRID_SCAN_FILLED,
    HIGHEST_ELEVATION,
];
pub const RAIN_RATE_CLASS: &[Dependent] = &[
    row(47, "Mode filter size", Plain),
    HYBRID_SCAN_FILLED,
    HIGHEST_ELEVATION,
    row(50, "Dry snow multiplier", Scaled(0.1, "")),
];

// Snow.

/// The halfwords of a snow product: the three given, then those that all snow products have.
const fn snow([first, second, third]: [Dependent; 3]) -> [Dependent; 9] {
    [
        first,
        second,
        third,
        row(48, "Accumulation begin date", Day),
        row(49, "Accumulation begin time", MinuteOfDay),
        row(50, "Accumulation end date", Day),
        row(51, "Accumulation end time", MinuteOfDay),
        row(52, "Azimuth of maximum", Unit("°")),
        row(53, "Range of maximum", Unit("nmi")),
    ]
}

/// The halfwords of a one-hour or storm total snow product.
const fn snow_total(inches_per_unit: f64) -> [Dependent; 9] {
    snow([
        row(27, "Missing period", Unit("min")),
        row(30, "Range correction applied", YES_NO),
        row(47, "Maximum accumulation", Scaled(inches_per_unit, "in")),
    ])
}

pub const HOUR_SNOW_WATER: &[Dependent] = &snow_total(0.001);
pub const HOUR_SNOW_DEPTH: &[Dependent] = &snow_total(0.01);
pub const STORM_SNOW_WATER: &[Dependent] = &snow_total(0.01);
pub const STORM_SNOW_DEPTH: &[Dependent] = &snow_total(0.1);

#[rustfmt::skip]
const SELECTABLE_SNOW_FLAGS: Meaning = Bits(&[
    "range correction applied", "", "", "", "", "", "", "",
    "high scale",
]);
pub const SELECTABLE_SNOW: &[Dependent] = &snow([
    row(27, "End hour", Unit("h")),
    row(28, "Time span", Unit("h")),
    row(30, "Flags", SELECTABLE_SNOW_FLAGS),
]);
