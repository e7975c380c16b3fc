//! From a stored level to a value or a flag.

use std::sync::Arc;

use super::Colour;
use super::units::{DisplayUnits, Linear};

/// What a field measures, which picks its palette.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Reflectivity,
    Velocity,
    SpectrumWidth,
    Precipitation,
    PrecipitationRate,
    EchoTops,
    Vil,
    DifferentialReflectivity,
    Correlation,
    SpecificPhase,
    Hydrometeor,
    Infrared,
    WaterVapour,
    Visible,
    Temperature,
    CloudAmount,
    Moisture,
    Vegetation,
    Difference,
    Classes,
    /// Uncalibrated brightness.
    Grey,
    Other,
}

/// Why a cell holds no value.
#[derive(Clone, Debug, PartialEq)]
pub enum Flag {
    BelowThreshold,
    NoData,
    RangeFolded,
    Land,
    Cloud,
    Water,
    Ice,
    GridLine,
    Other(Arc<str>),
}

impl Flag {
    /// Such a cell is left out of legends and exports.
    pub fn is_blank(&self) -> bool {
        matches!(self, Self::NoData | Self::BelowThreshold)
    }

    pub fn label(&self) -> &str {
        match self {
            Self::BelowThreshold => "below threshold",
            Self::NoData => "no data",
            Self::RangeFolded => "range folded",
            Self::Land => "land",
            Self::Cloud => "cloud",
            Self::Water => "water",
            Self::Ice => "ice",
            Self::GridLine => "grid line",
            Self::Other(words) => words,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    Value(f64),
    /// The true value is greater: the first step of a rainfall table, or a top above the highest beam.
    Above(f64),
    Below(f64),
    Class(f64, &'static str),
    Colour(Colour),
    Flag(Flag),
}

impl Reading {
    pub const NO_DATA: Self = Self::Flag(Flag::NoData);

    /// No data unless the number is finite.
    pub fn finite(value: f64) -> Self {
        if value.is_finite() {
            Self::Value(value)
        } else {
            Self::NO_DATA
        }
    }

    pub fn other(words: &str) -> Self {
        Self::Flag(Flag::Other(words.into()))
    }

    pub fn value(&self) -> Option<f64> {
        match *self {
            Self::Value(value)
            | Self::Above(value)
            | Self::Below(value)
            | Self::Class(value, _) => Some(value),
            Self::Colour(_) | Self::Flag(_) => None,
        }
    }

    pub fn describe(&self, unit: &str, quantity: Quantity, units: &DisplayUnits) -> String {
        let show = |value: f64| units.show(value, unit, quantity);
        match self {
            Self::Value(value) => show(*value),
            Self::Above(value) => format!("above {}", show(*value)),
            Self::Below(value) => format!("below {}", show(*value)),
            Self::Class(value, "") => format!("class {value}"),
            Self::Class(_, name) => (*name).to_owned(),
            Self::Colour(Colour([red, green, blue, _])) => {
                format!("red {red}, green {green}, blue {blue}")
            }
            Self::Flag(flag) => flag.label().to_owned(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Scale {
    /// One reading for each level.
    Table(Vec<Reading>),
    /// For levels too many to list.
    Linear {
        /// The width of a two's complement level, or None if it has no sign.
        signed_bits: Option<u32>,
        convert: Linear,
        /// Stored numbers that are flags.
        flags: Vec<(i64, Flag)>,
        /// Stored numbers outside these failed quality control.
        limits: [i64; 2],
    },
    /// Levels are the bits of 32-bit floats.
    Float,
    /// Levels are `0xRRGGBB`.
    Rgb,
}

impl Scale {
    pub fn table(levels: u32, reading: impl Fn(u32) -> Reading) -> Self {
        Self::Table((0..levels).map(reading).collect())
    }

    pub fn linear(signed_bits: Option<u32>, scale: f64, offset: f64) -> Self {
        Self::Linear {
            signed_bits,
            convert: Linear { scale, offset },
            flags: Vec::new(),
            limits: [i64::MIN, i64::MAX],
        }
    }

    /// The level as the number that the file means by it.
    pub fn stored_number(&self, level: u32) -> i64 {
        match self {
            Self::Linear {
                signed_bits: Some(bits @ 1..=32),
                ..
            } => i64::from((level << (32 - bits)) as i32 >> (32 - bits)),
            _ => i64::from(level),
        }
    }

    pub fn reading(&self, level: u32) -> Reading {
        match self {
            Self::Table(readings) => readings
                .get(level as usize)
                .cloned()
                .unwrap_or(Reading::NO_DATA),
            Self::Linear {
                convert,
                flags,
                limits,
                ..
            } => {
                let number = self.stored_number(level);
                match flags.iter().find(|(flagged, _)| *flagged == number) {
                    Some((_, flag)) => Reading::Flag(flag.clone()),
                    None if number < limits[0] || number > limits[1] => Reading::NO_DATA,
                    None => Reading::finite(convert.apply(number as f64)),
                }
            }
            Self::Float => Reading::finite(f64::from(f32::from_bits(level))),
            Self::Rgb => Reading::Colour(Colour::rgb(level)),
        }
    }

    pub fn value(&self, level: u32) -> Option<f64> {
        match self {
            Self::Table(readings) => readings.get(level as usize)?.value(),
            _ => self.reading(level).value(),
        }
    }

    pub fn flags(&self) -> Vec<Flag> {
        let mut flags = Vec::new();
        match self {
            Self::Table(readings) => readings.iter().for_each(|reading| match reading {
                Reading::Flag(flag) if !flags.contains(flag) => flags.push(flag.clone()),
                _ => {}
            }),
            Self::Linear { flags: listed, .. } => {
                flags.extend(listed.iter().map(|(_, flag)| flag.clone()))
            }
            Self::Float | Self::Rgb => {}
        }
        flags
    }
}
