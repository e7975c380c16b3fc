//! How a stored number is put into words, for the tables that describe headers.

use jiff::Timestamp;

use crate::scene::units::{format_number, with_unit};

pub type Codes = &'static [(i64, &'static str)];

#[derive(Clone, Copy)]
pub enum Meaning {
    Plain,
    Unit(&'static str),
    /// Multiplied by this, in this unit.
    Scaled(f64, &'static str),
    Codes(Codes),
    /// The name of each bit, from the least significant; empty where it is spare.
    Bits(&'static [&'static str]),
    /// Day 1 is 1 January 1970.
    Day,
    MinuteOfDay,
    SecondOfDay,
    UnixTime,
    /// The bits of a 32-bit float.
    Float(&'static str),
    With(fn(i64) -> String),
    Spare,
}

pub const YES_NO: Meaning = Meaning::Codes(&[(0, "no"), (1, "yes")]);

pub fn name_of(codes: Codes, code: i64) -> Option<&'static str> {
    codes
        .iter()
        .find(|(listed, _)| *listed == code)
        .map(|(_, name)| *name)
}

/// The time at a second of a day counted from 1 January 1970 as day 1.
pub fn day_time(day: i64, second: i64) -> Option<Timestamp> {
    Timestamp::from_second((day - 1) * 86_400 + second)
        .ok()
        .filter(|_| day > 0 && (0..=86_400).contains(&second))
}

/// Minutes and hours past their range run on into the next hour or day, as some producers write them.
pub fn civil_time([year, month, day, hour, minute]: [i64; 5]) -> Option<Timestamp> {
    let date = jiff::civil::Date::new(
        year.try_into().ok().filter(|&year| year >= 1900)?,
        month.try_into().ok()?,
        day.try_into().ok()?,
    )
    .ok()?;
    let midnight = date
        .to_zoned_datetime(jiff::tz::TimeZone::UTC)
        .ok()?
        .timestamp()
        .as_second();
    Timestamp::from_second(midnight + 3600 * hour + 60 * minute)
        .ok()
        .filter(|_| (0..=24).contains(&hour) && (0..120).contains(&minute))
}

pub fn show_time(time: Option<Timestamp>) -> String {
    time.map_or_else(
        || "not a time".into(),
        |time| time.strftime("%Y-%m-%d %H:%M:%S UTC").to_string(),
    )
}

impl Meaning {
    pub fn describe(self, raw: i64) -> String {
        match self {
            Self::Plain | Self::Spare => raw.to_string(),
            Self::Unit(unit) => with_unit(raw, unit),
            Self::Scaled(scale, unit) => with_unit(format_number(raw as f64 * scale, 9), unit),
            Self::Codes(codes) => {
                name_of(codes, raw).map_or_else(|| format!("code {raw}"), str::to_owned)
            }
            Self::Bits(names) => {
                let name = |bit: usize| {
                    names
                        .get(bit)
                        .filter(|name| !name.is_empty())
                        .map_or_else(|| format!("bit {bit}"), |&name| name.to_owned())
                };
                let set: Vec<String> = (0..32)
                    .filter(|bit| raw >> bit & 1 == 1)
                    .map(name)
                    .collect();
                if set.is_empty() {
                    "none".into()
                } else {
                    set.join(", ")
                }
            }
            Self::Day => day_time(raw, 0).map_or_else(
                || "none".into(),
                |time| jiff::tz::Offset::UTC.to_datetime(time).date().to_string(),
            ),
            Self::MinuteOfDay if (0..=1440).contains(&raw) => {
                format!("{:02}:{:02} UTC", raw / 60, raw % 60)
            }
            Self::SecondOfDay if (0..=86_400).contains(&raw) => {
                format!("{:02}:{:02}:{:02} UTC", raw / 3600, raw / 60 % 60, raw % 60)
            }
            Self::MinuteOfDay | Self::SecondOfDay => format!("{raw} (not a time of day)"),
            Self::UnixTime => show_time(Timestamp::from_second(raw).ok()),
            Self::Float(unit) => {
                with_unit(format_number(f32::from_bits(raw as u32).into(), 7), unit)
            }
            Self::With(words) => words(raw),
        }
    }
}
