//! From data levels to values, by each family's rule for halfwords 31 to 46.

use super::Halfwords;
use super::halfwords::Dependent;
use super::products::Spec;
use crate::formats::meaning::Meaning;
use crate::formats::meaning::Meaning::*;
use crate::scene::units::{DisplayUnits, Linear as Line};
use crate::scene::{Class, Flag, Quantity, Reading, Scale};

/// The rule by which a product's levels stand for values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Levels {
    /// Sixteen coded lower bounds.
    Thresholds,
    /// Even steps from level 2.
    Stepped,
    /// As `Stepped`, but levels 2 and 254 mark what the quality check took out.
    SteppedAndEdited,
    /// Even steps from level 129.
    UpperHalf,
    /// Hundredths of an inch, with no flags.
    Hundredths,
    /// Decibels of a millimetre.
    Decibels,
    /// A float scale and offset, and then this factor.
    Floats(f64),
    DigitalVil,
    EnhancedTops,
    Hydrometeors,
    ClutterFilter,
    /// Each level is the class of that number. Class 0 is the absence of the others.
    Listed(&'static [Class]),
    Bare,
}

pub const POWER_REMOVED: &[Class] = &[
    (0, "no filter", 0x000000),
    (1, "bypass map, no clutter", 0x9BD7C3),
    (2, "bypass map, low", 0x46AA6E),
    (3, "bypass map, medium", 0xE6D23C),
    (4, "bypass map, high", 0xE6463C),
    (5, "filter disabled", 0xC8C8C8),
    (6, "forced, no clutter", 0x8CB9F0),
    (7, "forced, low", 0x3C6EC8),
    (8, "forced, medium", 0xF0962D),
    (9, "forced, high", 0x96282D),
    (10, "point clutter removed", 0xDC5ADC),
    (11, "filtered where disabled", 0x787878),
    (12, "dual polarisation only", 0x7841A5),
];

/// The relation that gave each gate of product 176 its rate.
pub const RAIN_RATE_METHODS: &[Class] = &[
    (0, "no precipitation", 0x000000),
    (10, "unfilled", 0x787878),
    (20, "R(Z, ZDR), convective", 0x8CD278),
    (30, "R(Z, ZDR), tropical", 0x32964B),
    (40, "R(A), specific attenuation", 0x1E8C96),
    (50, "R(KDP), low coefficient", 0xF0C832),
    (60, "R(KDP), high coefficient", 0xE6463C),
    (70, "R(Z)", 0x3250BE),
    (80, "0.6 R(Z)", 0xC896EB),
    (90, "0.8 R(Z)", 0x50A0F0),
    (100, "R(Z) times the snow multiplier", 0xC3E1FA),
];

/// The class that each label of a threshold names, from label 4, in the numbers of product 165.
const THRESHOLD_HYDROMETEORS: [u32; 13] = [10, 20, 30, 90, 50, 40, 60, 70, 80, 100, 140, 110, 120];

const HYDROMETEORS: [&str; 15] = [
    "",
    "biological",
    "clutter",
    "ice crystals",
    "dry snow",
    "wet snow",
    "rain",
    "heavy rain",
    "big drops",
    "graupel",
    "hail",
    "large hail",
    "giant hail",
    "",
    "unknown",
];

/// The lower bounds of the rate scans' levels in inches an hour. The file carries no table.
const RATE_STEPS: [f64; 7] = [0.0, 0.1, 0.3, 0.5, 1.0, 2.0, 4.0];

pub fn rate_scan() -> Scale {
    Scale::table(16, |level| {
        RATE_STEPS
            .get(level as usize)
            .map_or(Reading::NO_DATA, |&rate| Reading::Value(rate))
    })
}

/// A 16-bit float whose exponent bias is 16, not IEEE's 15.
fn half_float(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023) / 1024.0);
    let magnitude = if exponent == 0 {
        2.0 * fraction
    } else {
        2_f64.powi(exponent - 16) * (1.0 + fraction)
    };
    if bits & 0x8000 == 0 {
        magnitude
    } else {
        -magnitude
    }
}

fn hydrometeor(level: u32) -> Reading {
    match (level, HYDROMETEORS.get(level as usize / 10)) {
        (0, _) => Reading::Flag(Flag::BelowThreshold),
        (150, _) => Reading::Flag(Flag::RangeFolded),
        (_, Some(name)) if level.is_multiple_of(10) => Reading::Class(level.into(), name),
        _ => Reading::Class(level.into(), ""),
    }
}

/// Figure 3-6, note 1. The label flag comes first: real files set scale flags beside it.
pub fn threshold(code: u16) -> Reading {
    let has = |flag: u16| code & flag != 0;
    if has(0x8000) {
        return match code & 0xFF {
            1 => Reading::Flag(Flag::BelowThreshold),
            3 => Reading::Flag(Flag::RangeFolded),
            label => match THRESHOLD_HYDROMETEORS.get(usize::from(label).wrapping_sub(4)) {
                Some(&class) => hydrometeor(class),
                None => Reading::NO_DATA,
            },
        };
    }
    let divisor = [(0x4000, 100.0), (0x2000, 20.0), (0x1000, 10.0)]
        .into_iter()
        .find(|(flag, _)| has(*flag))
        .map_or(1.0, |(_, divisor)| divisor);
    let value = f64::from(code & 0xFF) / if has(0x0100) { -divisor } else { divisor };
    match (has(0x0800), has(0x0400)) {
        (true, _) => Reading::Above(value),
        (_, true) => Reading::Below(value),
        _ => Reading::Value(value),
    }
}

pub fn describe_threshold(code: i64) -> String {
    threshold(code as u16).describe("", Quantity::Other, &DisplayUnits::default())
}

impl Levels {
    pub fn halfwords(self) -> &'static [Dependent] {
        const COUNT: Dependent = (33, "Number of levels", Plain);
        const HALF: Meaning = With(|bits| half_float(bits as u16).to_string());
        match self {
            Self::Stepped | Self::SteppedAndEdited | Self::UpperHalf => &[
                (31, "Minimum data value", Scaled(0.1, "")),
                (32, "Data increment", Scaled(0.1, "")),
                COUNT,
            ],
            Self::Hundredths => &[
                (31, "Minimum data value", Plain),
                (32, "Data increment", Scaled(0.01, "in")),
                COUNT,
            ],
            Self::Decibels => &[
                (31, "Minimum data value", Scaled(0.1, "dBA")),
                (32, "Data increment", Scaled(0.001, "dBA")),
                COUNT,
            ],
            Self::Floats(_) => &[
                (31, "Data scale", Float("")),
                (33, "Data offset", Float("")),
                (36, "Highest level", With(|raw| (raw & 0xFFFF).to_string())),
                (37, "Leading flag levels", Plain),
                (38, "Trailing flag levels", Plain),
            ],
            Self::DigitalVil => &[
                (31, "Linear scale", HALF),
                (32, "Linear offset", HALF),
                (33, "First logarithmic level", Plain),
                (34, "Logarithmic scale", HALF),
                (35, "Logarithmic offset", HALF),
            ],
            Self::EnhancedTops => &[
                (31, "Data mask", Plain),
                (32, "Data scale", Plain),
                (33, "Data offset", Plain),
                (34, "Topped mask", Plain),
            ],
            Self::Thresholds
            | Self::Hydrometeors
            | Self::ClutterFilter
            | Self::Listed(_)
            | Self::Bare => &[],
        }
    }
}

/// The scale of a product's main field, whose levels have this many bits. None if its figures make no scale.
pub fn scale(spec: &Spec, halfwords: &Halfwords, bits: u32) -> Option<Scale> {
    let signed = |number| halfwords.signed(number);
    let unsigned = |number| u32::from(halfwords.unsigned(number));
    let folds = !matches!(
        spec.quantity,
        Quantity::Reflectivity | Quantity::Vil | Quantity::EchoTops
    );
    let flag = |level: u32| match level {
        0 if matches!(
            spec.quantity,
            Quantity::Precipitation | Quantity::Difference
        ) =>
        {
            Flag::NoData
        }
        0 => Flag::BelowThreshold,
        1 if folds => Flag::RangeFolded,
        _ => Flag::NoData,
    };
    let flagged = |value: &dyn Fn(f64) -> Reading| {
        Scale::table(256, |level| {
            if level < 2 {
                Reading::Flag(flag(level))
            } else {
                value(level.into())
            }
        })
    };
    let stepped = |level: f64| Reading::Value((signed(31) + (level - 2.0) * signed(32)) / 10.0);
    let has_step = signed(32) > 0.0;
    Some(match spec.levels {
        Levels::Thresholds => Scale::table(16, |level| {
            match threshold(halfwords.unsigned(31 + level as usize)) {
                Reading::Class(..) if spec.quantity != Quantity::Hydrometeor => Reading::NO_DATA,
                reading => reading,
            }
        }),
        Levels::Stepped if has_step => flagged(&stepped),
        Levels::SteppedAndEdited if has_step => flagged(&|level| match level {
            2.0 => Reading::other("edited out"),
            254.0 => Reading::other("chaff"),
            _ => stepped(level),
        }),
        Levels::UpperHalf if has_step => flagged(&|level| {
            if level < 129.0 {
                Reading::NO_DATA
            } else {
                Reading::Value((signed(31) + (level - 129.0) * signed(32)) / 10.0)
            }
        }),
        Levels::Hundredths => Scale::table(256, |level| {
            Reading::Value(f64::from(level) * signed(32) / 100.0)
        }),
        Levels::Decibels if has_step => Scale::table(256, |level| match level {
            0 => Reading::Value(0.0),
            255 => Reading::other("out of range"),
            _ => Reading::finite(
                10_f64
                    .powf((signed(31) / 10.0 + f64::from(level - 1) * signed(32) / 1000.0) / 10.0),
            ),
        }),
        Levels::Floats(factor) => {
            let [scale, offset] =
                [31, 33].map(|number| f64::from(f32::from_bits(halfwords.word(number))));
            let convert = Some(Line {
                scale: factor / scale,
                offset: -offset * factor / scale,
            })
            .filter(|line| line.scale.is_normal() && line.offset.is_finite())?;
            let leading = unsigned(37).min(16);
            let highest = unsigned(36).saturating_sub(unsigned(38));
            match bits {
                ..=8 => Scale::table(256, |level| {
                    if level < leading || level > highest {
                        Reading::Flag(flag(level))
                    } else {
                        Reading::Value((f64::from(level) - offset) / scale * factor)
                    }
                }),
                _ => Scale::Linear {
                    signed_bits: None,
                    convert,
                    flags: (0..leading)
                        .map(|level| (level.into(), flag(level)))
                        .collect(),
                    limits: [0, highest.into()],
                },
            }
        }
        Levels::DigitalVil => {
            let [scale, offset, log_scale, log_offset] =
                [31, 32, 34, 35].map(|number| half_float(halfwords.unsigned(number)));
            (scale > 0.0 && log_scale > 0.0).then_some(())?;
            flagged(&|level| match level {
                255.0 => Reading::NO_DATA,
                _ if level < signed(33) => Reading::Value((level - offset) / scale),
                _ => Reading::finite(((level - log_offset) / log_scale).exp()),
            })
        }
        Levels::EnhancedTops if has_step => flagged(&|level| {
            let kft = f64::from(level as u32 & unsigned(31)) / signed(32) - signed(33);
            if level as u32 & unsigned(34) == 0 {
                Reading::Value(kft)
            } else {
                Reading::Above(kft)
            }
        }),
        Levels::Hydrometeors => Scale::table(256, hydrometeor),
        Levels::ClutterFilter => Scale::table(16, |level| match level {
            0 => Reading::other("filter off"),
            1 => Reading::Class(1.0, "bypass map, no clutter"),
            2 => Reading::Class(2.0, "bypass map, low suppression"),
            3 => Reading::Class(3.0, "bypass map, medium suppression"),
            4 => Reading::Class(4.0, "bypass map, clutter"),
            5 => Reading::Class(5.0, "filter forced on, low suppression"),
            6 => Reading::Class(6.0, "filter forced on, medium suppression"),
            7 => Reading::Class(7.0, "filter forced on"),
            _ => Reading::Class(level.into(), ""),
        }),
        Levels::Listed(_) | Levels::Bare => Scale::linear(None, 1.0, 0.0),
        Levels::Stepped
        | Levels::SteppedAndEdited
        | Levels::UpperHalf
        | Levels::Decibels
        | Levels::EnhancedTops => {
            return None;
        }
    })
}
