//! Turns the numbers stored in a header into text for people.
//!
//! The decoders describe their headers in tables that give each number a [`Meaning`]. The same text
//! then serves the product's facts and the inspector. The conversions from stored dates to
//! timestamps are here as well.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::{Offset, TimeZone};

use crate::scene::units::{format_number, with_unit};

const MINUTES_PER_DAY: i64 = 1440;
const SECONDS_PER_DAY: i64 = 86_400;

/// A code table. Each row is a code and its name.
pub type Codes = &'static [(i64, &'static str)];

/// How a stored integer is to be described.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// The number needs no explanation.
    Plain,
    /// A quantity in this unit.
    Unit(&'static str),
    /// A quantity that is multiplied by this factor to be in this unit.
    Scaled(f64, &'static str),
    /// A code from this table.
    Codes(Codes),
    /// Flags with these names, from the least significant bit. A spare bit has an empty name.
    Bits(&'static [&'static str]),
    /// A date, where day 1 is 1 January 1970.
    Day,
    /// Minutes after midnight UTC.
    MinuteOfDay,
    /// Seconds after midnight UTC.
    SecondOfDay,
    /// Seconds since the start of 1970.
    UnixTime,
    /// The bits of a 32-bit float in this unit.
    Float(&'static str),
    /// This function gives the description.
    With(fn(i64) -> String),
    /// An unused field. The inspector shows it as padding, and it is not listed as a fact.
    Spare,
}

pub const YES_NO: Meaning = Meaning::Codes(&[(0, "no"), (1, "yes")]);

impl Meaning {
    pub fn describe(self, raw: i64) -> String {
        match self {
            Self::Plain | Self::Spare => raw.to_string(),
            Self::Unit(unit) => with_unit(raw, unit),
            Self::Scaled(scale, unit) => with_unit(format_number(raw as f64 * scale, 9), unit),
            Self::Codes(codes) => match name_of(codes, raw) {
                Some(name) => name.to_owned(),
                None => format!("code {raw}"),
            },
            Self::Bits(names) => describe_bits(names, raw),
            Self::Day => match day_time(raw, 0) {
                Some(midnight) => Offset::UTC.to_datetime(midnight).date().to_string(),
                None => "none".into(),
            },
            Self::MinuteOfDay if (0..=MINUTES_PER_DAY).contains(&raw) => {
                format!("{:02}:{:02} UTC", raw / 60, raw % 60)
            }
            Self::SecondOfDay if (0..=SECONDS_PER_DAY).contains(&raw) => {
                format!("{:02}:{:02}:{:02} UTC", raw / 3600, raw / 60 % 60, raw % 60)
            }
            Self::MinuteOfDay | Self::SecondOfDay => format!("{raw} (not a time of day)"),
            Self::UnixTime => show_time(Timestamp::from_second(raw).ok()),
            Self::Float(unit) => {
                let value = f32::from_bits(raw as u32);
                with_unit(format_number(value.into(), 7), unit)
            }
            Self::With(describe) => describe(raw),
        }
    }
}

/// Lists the bits that are set, by name or else by number.
fn describe_bits(names: &[&str], raw: i64) -> String {
    let set: Vec<String> = (0..32_usize)
        .filter(|bit| raw >> bit & 1 == 1)
        .map(|bit| match names.get(bit) {
            Some(&name) if !name.is_empty() => name.to_owned(),
            _ => format!("bit {bit}"),
        })
        .collect();
    if set.is_empty() {
        "none".into()
    } else {
        set.join(", ")
    }
}

/// The name that a table gives to a code.
pub fn name_of(codes: Codes, code: i64) -> Option<&'static str> {
    codes
        .iter()
        .find(|(listed, _)| *listed == code)
        .map(|(_, name)| *name)
}

/// The time at a second of a day, where day 1 is 1 January 1970. None if either is out of range.
pub fn day_time(day: i64, second: i64) -> Option<Timestamp> {
    if day < 1 || !(0..=SECONDS_PER_DAY).contains(&second) {
        return None;
    }
    Timestamp::from_second((day - 1) * SECONDS_PER_DAY + second).ok()
}

/// The time that a date and a time of day in UTC stand for. None if they are impossible, or before
/// 1900.
///
/// Some producers write hour 24, or minutes past 59. Those run on into the next day or hour.
pub fn civil_time([year, month, day, hour, minute]: [i64; 5]) -> Option<Timestamp> {
    if year < 1900 || !(0..=24).contains(&hour) || !(0..120).contains(&minute) {
        return None;
    }
    let year = year.try_into().ok()?;
    let month = month.try_into().ok()?;
    let day = day.try_into().ok()?;
    let date = Date::new(year, month, day).ok()?;
    let midnight = date.to_zoned_datetime(TimeZone::UTC).ok()?.timestamp();
    Timestamp::from_second(midnight.as_second() + 3600 * hour + 60 * minute).ok()
}

/// A time as the facts and the inspector show it.
pub fn show_time(time: Option<Timestamp>) -> String {
    match time {
        Some(time) => time.strftime("%Y-%m-%d %H:%M:%S UTC").to_string(),
        None => "not a time".into(),
    }
}
