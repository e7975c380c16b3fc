//! What the numbers stored in a field mean.
//!
//! A [`Scale`] turns a stored number (a level) into a [`Reading`]. That is usually a value in the
//! field's unit, or else a [`Flag`] that says why the cell has none.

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
    /// Vertically integrated liquid.
    Vil,
    DifferentialReflectivity,
    /// The correlation coefficient of a dual-polarisation radar.
    Correlation,
    /// Specific differential phase.
    SpecificPhase,
    /// Classes of precipitation particle, such as rain, snow and hail.
    Hydrometeor,
    Infrared,
    /// Near 3.8 µm, where sunlight and fires add to the heat of the ground.
    MidInfrared,
    WaterVapour,
    Visible,
    Temperature,
    CloudAmount,
    Moisture,
    Vegetation,
    /// One value minus another.
    Difference,
    /// Any other classes, such as cloud types.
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
    /// Echoes from different ranges overlap, and the radar cannot tell them apart.
    RangeFolded,
    Land,
    Cloud,
    Water,
    Ice,
    GridLine,
    /// Any other reason, with its label.
    Other(Arc<str>),
}

impl Flag {
    /// Whether cells with this flag are left out of legends and exports.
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
            Self::Other(label) => label,
        }
    }
}

/// What a cell holds. Numbers are in the field's unit.
#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    Value(f64),
    /// The true value is greater, as in the first step of a rainfall table, or for an echo top
    /// above the highest beam.
    Above(f64),
    /// The true value is less.
    Below(f64),
    /// The number of a class, and its name, which is empty if it is not known.
    Class(f64, &'static str),
    /// A pixel of a colour image.
    Colour(Colour),
    Flag(Flag),
}

impl Reading {
    pub const NO_DATA: Self = Self::Flag(Flag::NoData);

    /// The value if it is finite, and otherwise "no data".
    pub fn finite(value: f64) -> Self {
        if value.is_finite() {
            Self::Value(value)
        } else {
            Self::NO_DATA
        }
    }

    /// A flag with a label of its own.
    pub fn other(label: &str) -> Self {
        Self::Flag(Flag::Other(label.into()))
    }

    /// The number in a value, a limit or a class.
    pub fn value(&self) -> Option<f64> {
        match *self {
            Self::Value(value)
            | Self::Above(value)
            | Self::Below(value)
            | Self::Class(value, _) => Some(value),
            Self::Colour(_) | Self::Flag(_) => None,
        }
    }

    /// The reading as text, with its value converted from `unit` to the user's units.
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

/// The rule that turns each level of a field into a [`Reading`].
#[derive(Clone, Debug, PartialEq)]
pub enum Scale {
    /// One reading for each level.
    Table(Vec<Reading>),
    /// A formula, for levels that are too many to list.
    Linear {
        /// The width of a two's complement level, or None if it has no sign.
        signed_bits: Option<u32>,
        /// From the stored number to the value.
        convert: Linear,
        /// Stored numbers that are flags.
        flags: Vec<(i64, Flag)>,
        /// The least and greatest valid stored number. Any other failed quality control.
        limits: [i64; 2],
    },
    /// Levels are the bits of 32-bit floats.
    Float,
    /// Levels are `0xRRGGBB`.
    Rgb,
}

impl Scale {
    /// A table of this many levels, counted from 0.
    pub fn table(levels: u32, reading: impl Fn(u32) -> Reading) -> Self {
        Self::Table((0..levels).map(reading).collect())
    }

    /// The formula `value = stored number * scale + offset`, with no flags or limits.
    pub fn linear(signed_bits: Option<u32>, scale: f64, offset: f64) -> Self {
        Self::Linear {
            signed_bits,
            convert: Linear { scale, offset },
            flags: Vec::new(),
            limits: [i64::MIN, i64::MAX],
        }
    }

    /// The level as the integer that the file stored, which is negative if its sign bit is set.
    pub fn stored_number(&self, level: u32) -> i64 {
        match self {
            Self::Linear {
                signed_bits: Some(bits @ 1..=32),
                ..
            } => {
                // Shifting the sign bit to the top and back again extends it.
                let unused_bits = 32 - bits;
                i64::from((level << unused_bits) as i32 >> unused_bits)
            }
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
                limits: [least, greatest],
                ..
            } => {
                let number = self.stored_number(level);
                match flags.iter().find(|(flagged, _)| *flagged == number) {
                    Some((_, flag)) => Reading::Flag(flag.clone()),
                    None if number < *least || number > *greatest => Reading::NO_DATA,
                    None => Reading::finite(convert.apply(number as f64)),
                }
            }
            Self::Float => Reading::finite(f64::from(f32::from_bits(level))),
            Self::Rgb => Reading::Colour(Colour::rgb(level)),
        }
    }

    /// The number in a level's reading. None for a flag or a colour.
    pub fn value(&self, level: u32) -> Option<f64> {
        match self {
            Self::Table(readings) => readings.get(level as usize)?.value(),
            _ => self.reading(level).value(),
        }
    }

    /// The flags that the scale lists.
    pub fn flags(&self) -> Vec<Flag> {
        match self {
            Self::Table(readings) => {
                let mut flags = Vec::new();
                for reading in readings {
                    if let Reading::Flag(flag) = reading
                        && !flags.contains(flag)
                    {
                        flags.push(flag.clone());
                    }
                }
                flags
            }
            Self::Linear { flags, .. } => flags.iter().map(|(_, flag)| flag.clone()).collect(),
            Self::Float | Self::Rgb => Vec::new(),
        }
    }
}
