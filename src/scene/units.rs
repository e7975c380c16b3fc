//! Units, spelled as in JSON, and numbers as they are shown.

use std::fmt::Display;

use serde::{Deserialize, Serialize};

use super::Quantity;

pub const METRES_PER_FOOT: f64 = 0.3048;
pub const METRES_PER_NAUTICAL_MILE: f64 = 1852.0;
pub const KNOTS_PER_METRE_PER_SECOND: f64 = 3600.0 / METRES_PER_NAUTICAL_MILE;

/// Each unit, the base unit of its kind, and `base = value * scale + offset`.
const CONVERSIONS: [(&str, &str, f64, f64); 19] = [
    ("m/s", "m/s", 1.0, 0.0),
    ("kt", "m/s", 1.0 / KNOTS_PER_METRE_PER_SECOND, 0.0),
    ("mph", "m/s", 0.44704, 0.0),
    ("km/h", "m/s", 1.0 / 3.6, 0.0),
    ("K", "K", 1.0, 0.0),
    ("°C", "K", 1.0, 273.15),
    ("°F", "K", 5.0 / 9.0, 459.67 * 5.0 / 9.0),
    ("mm", "mm", 1.0, 0.0),
    ("cm", "mm", 10.0, 0.0),
    ("in", "mm", 25.4, 0.0),
    ("mm/h", "mm/h", 1.0, 0.0),
    ("in/h", "mm/h", 25.4, 0.0),
    ("km", "km", 1.0, 0.0),
    ("m", "km", 0.001, 0.0),
    ("kft", "km", METRES_PER_FOOT, 0.0),
    ("ft", "km", METRES_PER_FOOT / 1000.0, 0.0),
    ("nmi", "km", METRES_PER_NAUTICAL_MILE / 1000.0, 0.0),
    ("1", "1", 1.0, 0.0),
    ("%", "1", 0.01, 0.0),
];

/// `result = value * scale + offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Linear {
    pub scale: f64,
    pub offset: f64,
}

impl Linear {
    pub const IDENTITY: Self = Self {
        scale: 1.0,
        offset: 0.0,
    };

    /// Takes one interval on to another.
    pub fn between(from: [f64; 2], to: [f64; 2]) -> Self {
        let scale = Some((to[1] - to[0]) / (from[1] - from[0]))
            .filter(|scale| scale.is_normal())
            .unwrap_or(1.0);
        Self {
            scale,
            offset: to[0] - from[0] * scale,
        }
    }

    pub fn apply(self, value: f64) -> f64 {
        value * self.scale + self.offset
    }

    pub fn undo(self, result: f64) -> f64 {
        (result - self.offset) / self.scale
    }

    pub fn then(self, next: Self) -> Self {
        Self {
            scale: self.scale * next.scale,
            offset: next.apply(self.offset),
        }
    }
}

/// The base unit of a unit's kind: m/s, K, mm, mm/h, km or 1.
pub fn base_unit(unit: &str) -> Option<&'static str> {
    CONVERSIONS
        .iter()
        .find(|row| row.0 == unit)
        .map(|row| row.1)
}

pub fn conversion(from: &str, to: &str) -> Option<Linear> {
    if from == to {
        return Some(Linear::IDENTITY);
    }
    let row = |unit: &str| CONVERSIONS.iter().find(|row| row.0 == unit);
    let (from, to) = (row(from)?, row(to)?);
    (from.1 == to.1).then_some(Linear {
        scale: from.2 / to.2,
        offset: (from.3 - to.3) / to.2,
    })
}

/// The user's choice of units; None keeps the product's own.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct DisplayUnits {
    pub temperature: Option<String>,
    pub speed: Option<String>,
    pub depth: Option<String>,
    pub distance: Option<String>,
}

impl DisplayUnits {
    /// The unit in which to show values of `unit`, and how to get there.
    pub fn for_unit<'a>(&'a self, unit: &'a str) -> (&'a str, Linear) {
        let wanted = match base_unit(unit) {
            Some("K") => self.temperature.as_deref(),
            Some("m/s") => self.speed.as_deref(),
            Some("mm") => self.depth.as_deref(),
            Some("mm/h") => self
                .depth
                .as_deref()
                .map(|depth| if depth == "in" { "in/h" } else { "mm/h" }),
            _ if unit == "km" => self.distance.as_deref(),
            _ => None,
        };
        wanted
            .and_then(|wanted| Some((wanted, conversion(unit, wanted)?)))
            .unwrap_or((unit, Linear::IDENTITY))
    }

    /// As [`Self::for_unit`], for values of a quantity. A difference does not take a scale's offset.
    pub fn for_quantity<'a>(&'a self, unit: &'a str, quantity: Quantity) -> (&'a str, Linear) {
        let (unit, convert) = self.for_unit(unit);
        (
            unit,
            if quantity == Quantity::Difference {
                Linear {
                    offset: 0.0,
                    ..convert
                }
            } else {
                convert
            },
        )
    }

    /// A value with its unit, in the user's units.
    pub fn show(&self, value: f64, unit: &str, quantity: Quantity) -> String {
        let (unit, convert) = self.for_quantity(unit, quantity);
        with_unit(format_number(convert.apply(value), 4), unit)
    }
}

pub fn with_unit(value: impl Display, unit: &str) -> String {
    match unit {
        "" | "1" => value.to_string(),
        "°" => format!("{value}°"),
        _ => format!("{value} {}", pretty_unit(unit)),
    }
}

pub fn pretty_unit(unit: &str) -> &str {
    match unit {
        "kg/m2" => "kg/m²",
        "kg/m3" => "kg/m³",
        "W/m2" => "W/m²",
        "deg/km" => "°/km",
        "1" => "",
        _ => unit,
    }
}

/// Rounded to `digits` significant figures, but never to tens, and without trailing zeros.
pub fn format_number(value: f64, digits: i32) -> String {
    if value.abs() < 1e-12 {
        return "0".into();
    }
    if !(1e-6..1e12).contains(&value.abs()) {
        return format!("{value:.3e}");
    }
    let decimals = (digits - 1 - value.abs().log10().floor() as i32).clamp(0, 12);
    let factor = 10_f64.powi(decimals);
    ((value * factor).round() / factor).to_string()
}

/// The step of 1, 2 or 5 times a power of ten that is at least `at_least`.
pub fn round_step(at_least: f64) -> f64 {
    let power = 10_f64.powf(at_least.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|step| *step >= at_least * 0.999_999);
    step.filter(|step| step.is_normal()).unwrap_or(1.0)
}

/// The multiples of `step` from `low` to `high`, at most `limit` of them.
pub fn multiples(low: f64, high: f64, step: f64, limit: usize) -> impl Iterator<Item = f64> {
    let first = (low / step - 1e-6).ceil();
    (0..limit)
        .map(move |index| (first + index as f64) * step)
        .take_while(move |value| *value <= high + step * 1e-6)
}
