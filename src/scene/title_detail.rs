//! What a picture's title says of a product besides its name and time, such as its maximum.

use jiff::Timestamp;

use super::units::DisplayUnits;

/// One item of the line under a product's name.
#[derive(Clone, Debug, PartialEq)]
pub enum TitleDetail {
    /// Words, and then a value such as "27.1 kt" in the product's unit.
    Value { label: String, value: String },
    /// The time over which rain fell, or for which a forecast holds.
    Period { start: Timestamp, end: Timestamp },
}

impl TitleDetail {
    pub fn value(label: impl Into<String>, value: impl Into<String>) -> Self {
        Self::Value {
            label: label.into(),
            value: value.into(),
        }
    }

    /// `format_time` writes a date, a space, and then the time of day.
    pub fn describe(
        &self,
        units: &DisplayUnits,
        format_time: impl Fn(Timestamp) -> String,
    ) -> String {
        match self {
            Self::Value { label, value } => format!("{label} {}", units.restate(value)),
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
