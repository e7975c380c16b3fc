//! What a picture's title says of a product besides its name and time, such as its maximum.

use jiff::Timestamp;

use super::Field;
use super::units::{DisplayUnits, conversion, format_number, pretty_unit, with_unit};

/// One item of the line under a product's name.
#[derive(Clone, Debug, PartialEq)]
pub enum TitleDetail {
    /// Words, and then a value such as "27.1 kt" in the product's unit.
    Value { label: String, value: String },
    /// The greatest or the least value, as the header states it.
    Extreme {
        label: &'static str,
        end: RangeEnd,
        stated: String,
    },
    /// The time over which rain fell, or for which a forecast holds.
    Period { start: Timestamp, end: Timestamp },
}

/// One end of a field's range of values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RangeEnd {
    Least,
    Greatest,
}

impl RangeEnd {
    /// The field's own value, if that goes further than the stated one or their units do not
    /// compare. Otherwise the header's is the better, having been taken before the data were cut
    /// into levels.
    fn correction(self, stated: &str, field: &Field) -> Option<String> {
        /// Headers round to whole knots or tenths of an inch.
        const TOLERANCE_SHARE: f64 = 0.1;

        let [least, greatest] = field.value_range()?;
        let (own, outwards) = match self {
            Self::Least => (least, -1.0),
            Self::Greatest => (greatest, 1.0),
        };
        let in_fields_unit = stated.split_once(' ').and_then(|(number, unit)| {
            let unit = if unit == pretty_unit(&field.unit) {
                &field.unit
            } else {
                unit
            };
            Some(conversion(unit, &field.unit)?.apply(number.parse().ok()?))
        });
        match in_fields_unit {
            Some(value) if (own - value) * outwards <= TOLERANCE_SHARE * own.abs() => None,
            _ => Some(with_unit(format_number(own, 3), &field.unit)),
        }
    }
}

impl TitleDetail {
    pub fn value(label: impl Into<String>, value: impl Into<String>) -> Self {
        Self::Value {
            label: label.into(),
            value: value.into(),
        }
    }

    /// `field` is the product's main one. `format_time` writes a date, a space and a time.
    pub fn describe(
        &self,
        field: Option<&Field>,
        units: &DisplayUnits,
        format_time: impl Fn(Timestamp) -> String,
    ) -> String {
        match self {
            Self::Value { label, value } => format!("{label} {}", units.restate(value)),
            Self::Extreme { label, end, stated } => {
                let corrected = field.and_then(|field| end.correction(stated, field));
                format!(
                    "{label} {}",
                    units.restate(corrected.as_ref().unwrap_or(stated))
                )
            }
            Self::Period { start, end } => {
                let minutes = (end.as_second() - start.as_second()) / 60;
                let length = match (minutes / 60, minutes % 60) {
                    (0, minutes) => format!("{minutes} min"),
                    (hours, 0) => format!("{hours} h"),
                    (hours, minutes) => format!("{hours} h {minutes} min"),
                };
                let start = format_time(*start);
                let end = format_time(*end);
                let end = match end.split_once(' ') {
                    Some((date, time_of_day)) if start.starts_with(date) => time_of_day,
                    _ => &end,
                };
                format!("{start} to {end} ({length})")
            }
        }
    }
}
