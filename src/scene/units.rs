//! Converting between units, and formatting numbers for display.
//!
//! A unit is a string, spelled as in JSON output: `m/s`, `kg/m2`, or `1` for a pure number. Units
//! of the same kind share a base unit, through which they are converted. Any other unit, such as
//! `dBZ`, converts only to itself.

use std::fmt::Display;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Quantity;

pub const METRES_PER_FOOT: f64 = 0.3048;
pub const METRES_PER_NAUTICAL_MILE: f64 = 1852.0;
pub const KNOTS_PER_METRE_PER_SECOND: f64 = 3600.0 / METRES_PER_NAUTICAL_MILE;

/// The columns are the unit, the base unit of its kind, and the scale and offset in
/// `base = value * scale + offset`.
const CONVERSIONS: [(&str, &str, f64, f64); 21] = [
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
    ("100 ft", "km", METRES_PER_FOOT / 10.0, 0.0),
    ("mi", "km", 1.609_344, 0.0),
    ("nmi", "km", METRES_PER_NAUTICAL_MILE / 1000.0, 0.0),
    ("1", "1", 1.0, 0.0),
    ("%", "1", 0.01, 0.0),
];

/// The conversion `result = value * scale + offset`.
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

    /// Maps the first interval on to the second. If either has no length, it only shifts the start
    /// of the first to the start of the second.
    pub fn between([from_start, from_end]: [f64; 2], [to_start, to_end]: [f64; 2]) -> Self {
        let ratio = (to_end - to_start) / (from_end - from_start);
        let scale = if ratio.is_normal() { ratio } else { 1.0 };
        Self {
            scale,
            offset: to_start - from_start * scale,
        }
    }

    pub fn apply(self, value: f64) -> f64 {
        value * self.scale + self.offset
    }

    /// The inverse of [`Self::apply`].
    pub fn undo(self, result: f64) -> f64 {
        (result - self.offset) / self.scale
    }

    /// This conversion followed by `next`.
    pub fn then(self, next: Self) -> Self {
        Self {
            scale: self.scale * next.scale,
            offset: next.apply(self.offset),
        }
    }
}

/// How a unit relates to the base unit of its kind.
struct UnitDefinition {
    base: &'static str,
    base_from_value: Linear,
}

/// Looks a unit up in [`CONVERSIONS`].
fn definition_of(unit: &str) -> Option<UnitDefinition> {
    let &(_, base, scale, offset) = CONVERSIONS.iter().find(|(listed, ..)| *listed == unit)?;
    Some(UnitDefinition {
        base,
        base_from_value: Linear { scale, offset },
    })
}

/// The base unit of a unit's kind: m/s, K, mm, mm/h, km or 1.
pub fn base_unit(unit: &str) -> Option<&'static str> {
    Some(definition_of(unit)?.base)
}

/// The conversion between two units. None unless they are of the same kind.
pub fn conversion(from: &str, to: &str) -> Option<Linear> {
    if from == to {
        return Some(Linear::IDENTITY);
    }
    let from = definition_of(from)?;
    let to = definition_of(to)?;
    if from.base != to.base {
        return None;
    }
    Some(Linear {
        scale: from.base_from_value.scale / to.base_from_value.scale,
        offset: to.base_from_value.undo(from.base_from_value.offset),
    })
}

/// The user's choice of unit for each kind of value.
///
/// None is the kind's default, and [`Self::OWN`] leaves each product in the unit that it has.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct DisplayUnits {
    pub temperature: Option<String>,
    pub speed: Option<String>,
    /// For precipitation, its rate, and hail.
    pub depth: Option<String>,
    pub distance: Option<String>,
    /// For echo tops, the radar's beam, and the heights within storms.
    pub height: Option<String>,
}

impl DisplayUnits {
    pub const OWN: &str = "own";
    pub const DEFAULT_TEMPERATURE: &str = "°C";
    pub const DEFAULT_SPEED: &str = "kt";
    /// The rain of US radars comes in steps of inches, and that of Chinese satellites does not.
    pub const DEFAULT_DEPTH: &str = Self::OWN;
    pub const DEFAULT_DISTANCE: &str = "km";
    pub const DEFAULT_HEIGHT: &str = "kft";

    /// The choice that converts nothing, for data that are exported.
    pub fn as_stored() -> Self {
        let own = || Some(Self::OWN.to_owned());
        Self {
            temperature: own(),
            speed: own(),
            depth: own(),
            distance: own(),
            height: own(),
        }
    }

    /// The unit in which to show values of `unit`, and the conversion to it.
    pub fn for_unit<'a>(&'a self, unit: &'a str) -> (&'a str, Linear) {
        if let Some(chosen) = self.chosen_for(unit)
            && let Some(convert) = conversion(unit, chosen)
        {
            return (chosen, convert);
        }
        (unit, Linear::IDENTITY)
    }

    /// The user's choice for the kind of value that `unit` measures.
    fn chosen_for(&self, unit: &str) -> Option<&str> {
        let depth = self.depth.as_deref().unwrap_or(Self::DEFAULT_DEPTH);
        let (choice, default) = match (base_unit(unit)?, unit) {
            ("K", _) => (&self.temperature, Self::DEFAULT_TEMPERATURE),
            ("m/s", _) => (&self.speed, Self::DEFAULT_SPEED),
            ("mm", _) => return Some(depth),
            ("mm/h", _) if depth == "in" => return Some("in/h"),
            ("mm/h", _) if depth != Self::OWN => return Some("mm/h"),
            (_, "km" | "nmi" | "mi") => (&self.distance, Self::DEFAULT_DISTANCE),
            (_, "kft" | "100 ft" | "ft") => (&self.height, Self::DEFAULT_HEIGHT),
            // Metres are left as they are, since the heights of pressure levels are read in them.
            _ => return None,
        };
        Some(choice.as_deref().unwrap_or(default))
    }

    /// As [`Self::for_unit`], except that a difference is converted without the offset: a
    /// difference of 1 K is one of 1 °C.
    pub fn for_quantity<'a>(&'a self, unit: &'a str, quantity: Quantity) -> (&'a str, Linear) {
        let (shown_unit, mut convert) = self.for_unit(unit);
        if quantity == Quantity::Difference {
            convert.offset = 0.0;
        }
        (shown_unit, convert)
    }

    /// A decoder's text, such as "<0.5 in" or "240° 30 kt, gusting 45 kt", in the user's units.
    pub fn restate(&self, text: &str) -> String {
        let mut words: Vec<String> = Vec::new();
        for word in text.split(' ') {
            let unit = word.trim_end_matches(',');
            let (shown_unit, convert) = self.for_unit(unit);
            if let Some(previous) = words.last_mut()
                && let Some(converted) = converted_number(previous, convert)
            {
                *previous = converted;
                words.push(word.replacen(unit, shown_unit, 1));
            } else {
                words.push(word.to_owned());
            }
        }
        words.join(" ")
    }

    /// The unit of a height that is worked out in kilometres, and the conversion to it.
    pub fn for_height_km(&self) -> (&str, Linear) {
        let unit = self.height.as_deref().unwrap_or(Self::DEFAULT_HEIGHT);
        match conversion("km", unit) {
            Some(convert) => (unit, convert),
            None => ("km", Linear::IDENTITY),
        }
    }

    /// A value of `unit` as text, converted to the user's unit and followed by it.
    pub fn show(&self, value: f64, unit: &str, quantity: Quantity) -> String {
        let (shown_unit, convert) = self.for_quantity(unit, quantity);
        let shown = convert.apply(value);
        // A speed in half metres a second must not seem exact to a thousandth of a knot.
        let is_overstated = convert != Linear::IDENTITY && shown.abs() < 100.0;
        let digits = if is_overstated { 3 } else { 4 };
        with_unit(format_number(shown, digits), shown_unit)
    }
}

/// A number as text, which may have `<` or `>` before it, after a conversion. None for any other
/// text, and if the conversion changes nothing.
pub fn converted_number(text: &str, convert: Linear) -> Option<String> {
    /// Whole miles and knots do not become more exact by being converted.
    const CONVERTED_DIGITS: i32 = 3;

    let digits = text.trim_start_matches(['<', '>']);
    let limit_sign = text.strip_suffix(digits)?;
    let number: f64 = digits.trim().parse().ok()?;
    if convert == Linear::IDENTITY || !number.is_finite() {
        return None;
    }
    let converted = format_number(convert.apply(number), CONVERTED_DIGITS);
    Some(format!("{limit_sign}{converted}"))
}

/// A value followed by its unit, if it has one.
pub fn with_unit(value: impl Display, unit: &str) -> String {
    match unit {
        "" | "1" => value.to_string(),
        "°" => format!("{value}°"),
        _ => format!("{value} {}", pretty_unit(unit)),
    }
}

/// A unit as it is shown to people. It is empty for a pure number.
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

/// A number rounded to `digits` significant figures, without trailing zeros.
///
/// The digits before the decimal point are always kept. Very large and very small numbers are
/// written with an exponent.
pub fn format_number(value: f64, digits: i32) -> String {
    const ZERO_BELOW: f64 = 1e-12;
    const WITHOUT_EXPONENT: Range<f64> = 1e-6..1e12;
    const MAX_DECIMALS: i32 = 12;

    let magnitude = value.abs();
    if magnitude < ZERO_BELOW {
        return "0".into();
    }
    if !WITHOUT_EXPONENT.contains(&magnitude) {
        return format!("{value:.3e}");
    }
    let exponent = magnitude.log10().floor() as i32;
    let decimals = (digits - 1 - exponent).clamp(0, MAX_DECIMALS);
    let factor = 10_f64.powi(decimals);
    ((value * factor).round() / factor).to_string()
}

/// The smallest step of 1, 2 or 5 times a power of ten that is at least `at_least`, or 1 if there
/// is none.
pub fn round_step(at_least: f64) -> f64 {
    /// A step that falls short only through rounding is accepted.
    const NEARLY_ONE: f64 = 0.999_999;

    let power = 10_f64.powf(at_least.log10().floor());
    let candidates = [1.0, 2.0, 5.0, 10.0].map(|digit| digit * power);
    match candidates
        .into_iter()
        .find(|&step| step >= at_least * NEARLY_ONE)
    {
        Some(step) if step.is_normal() => step,
        _ => 1.0,
    }
}

/// The multiples of `step` from `low` to `high` inclusive, at most `limit` of them.
pub fn multiples(low: f64, high: f64, step: f64, limit: usize) -> impl Iterator<Item = f64> {
    /// The fraction of a step by which a multiple may lie outside the range, through rounding.
    const TOLERANCE: f64 = 1e-6;

    let first = (low / step - TOLERANCE).ceil();
    (0..limit)
        .map(move |index| (first + index as f64) * step)
        .take_while(move |value| *value <= high + step * TOLERANCE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_and_tables_follow_the_display_units() {
        let units = DisplayUnits {
            depth: Some("mm".into()),
            height: Some("km".into()),
            ..DisplayUnits::default()
        };
        for (text, restated) in [
            ("10 nmi", "18.5 km"),
            ("<0.50 in", "<12.7 mm"),
            ("10 m/s", "19.4 kt"),
            ("30 kft", "9.14 km"),
            (
                "240° 10 m/s, gusting 20 m/s",
                "240° 19.4 kt, gusting 38.9 kt",
            ),
            ("27.1 kt", "27.1 kt"),
            ("5500 m", "5500 m"),
            ("NEW kft", "NEW kft"),
            ("inf nmi", "inf nmi"),
        ] {
            assert_eq!(units.restate(text), restated);
            assert_eq!(DisplayUnits::as_stored().restate(text), text);
        }
        let fahrenheit = DisplayUnits {
            temperature: Some("°F".into()),
            ..DisplayUnits::default()
        };
        let mut column = crate::scene::Column::new("Dew-point depression", "°C");
        column.is_difference = true;
        assert_eq!(
            column.shown_cell(&crate::scene::Cell::Number(10.0), &fahrenheit),
            "18"
        );

        let range = crate::scene::Column::new("Range", "nmi");
        assert_eq!(range.shown_heading(&units), "Range (km)");
        assert_eq!(
            range.shown_cell(&crate::scene::Cell::Number(100.0), &units),
            "185"
        );
    }
}
