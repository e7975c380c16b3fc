//! A chart's time: the year that its valid period lacks, which time the title gives, and whether the legend agrees.

use jiff::Timestamp;
use jiff::tz::Offset;

use super::Chart;
use super::names::{Lead, month_number};
use crate::formats::meaning::Meaning::*;
use crate::formats::meaning::{civil_time, show_time};
use crate::formats::reader::Width::*;
use crate::formats::{Reader, Result};

const DAY_S: i64 = 86_400;
const MEAN_MONTH_S: i64 = 2_629_746;
/// Writers that give the base time as the valid time, or nearly, do so whatever the lead.
const NOMINAL_AHEAD_S: i64 = 5 * DAY_S;

/// Month, day, hour and minute.
type TimeOfYear = [i64; 4];

fn read_time_of_year(data: &mut Reader<'_>, name: &str) -> Result<Option<TimeOfYear>> {
    if data.len() < 4 {
        return Ok(None);
    }
    data.section(name, |data| {
        data.numbers(["Month", "Day", "Hour", "Minute"].map(|part| (part, U8, Plain)))
    })
    .map(Some)
}

/// The time in each year from the one before `near`, in order.
fn in_each_year(
    [month, day, hour, minute]: TimeOfYear,
    near: Timestamp,
) -> impl Iterator<Item = Timestamp> + Clone {
    let year = i64::from(Offset::UTC.to_datetime(near).year());
    (year - 1..=year + 10).filter_map(move |year| civil_time([year, month, day, hour, minute]))
}

/// In the year that brings it nearest to what the chart's lead calls for.
fn valid_time(stated: TimeOfYear, filed: Timestamp, lead: Option<Lead>) -> Option<Timestamp> {
    let lead_s = match lead {
        Some(Lead::Hours(hours)) => 3600 * i64::from(hours),
        Some(Lead::Months(months)) => MEAN_MONTH_S * i64::from(months),
        Some(Lead::Years(_)) => 0,
        // Charts look further ahead than back.
        None => 3 * MEAN_MONTH_S,
    };
    let ahead_s = |time: &Timestamp| time.as_second() - filed.as_second();
    let times = in_each_year(stated, filed);
    // An outlook is filed in the days before some month begins, so for it only the past is nominal.
    let latest_s = if matches!(lead, Some(Lead::Months(_))) {
        0
    } else {
        NOMINAL_AHEAD_S
    };
    let nominal = times
        .clone()
        .find(|time| (-DAY_S..=latest_s).contains(&ahead_s(time)));
    nominal.or_else(|| times.min_by_key(|time| (ahead_s(time) - lead_s).abs()))
}

/// The parts of a time that some words of a legend may name.
#[derive(Default)]
struct Mentions {
    years: Vec<i16>,
    months: Vec<i8>,
    days: Vec<i8>,
    hours: Vec<i8>,
}

impl Mentions {
    fn in_words(words: &str) -> Self {
        let mut mentions = Self::default();
        let words = words.replace(" UTC", "Z");
        for word in words.split([' ', '-', ',', ':']) {
            let parts: Vec<&str> = word.split('/').collect();
            let is_month_day_year = parts.len() == 3 && !word.ends_with('Z');
            mentions.months.extend(month_number(word));
            // Without a month before it, such a number may be an hour.
            if !mentions.months.is_empty() {
                mentions.years.extend(
                    word.parse::<i16>()
                        .ok()
                        .filter(|year| (1970..2100).contains(year)),
                );
            }
            for (index, part) in parts.into_iter().enumerate() {
                let digits = part.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
                let pair = |at: usize| {
                    digits
                        .get(at..(at + 2).min(digits.len()))?
                        .parse::<i8>()
                        .ok()
                };
                let (day, hour) = match (digits.len(), part.ends_with('Z')) {
                    (6, true) => (pair(0), pair(2)),
                    (1..=4, true) => (None, pair(0)),
                    // YYMMDD
                    (6, false) => (pair(4), None),
                    (1 | 2, false) if !is_month_day_year || index == 1 => (pair(0), None),
                    _ => (None, None),
                };
                mentions.days.extend(day);
                mentions.hours.extend(hour);
            }
        }
        mentions
    }

    fn allow(&self, time: Timestamp) -> bool {
        let time = Offset::UTC.to_datetime(time);
        let allows = |named: &[i8], number: i8| named.is_empty() || named.contains(&number);
        let allows_year = self.years.is_empty() || self.years.contains(&time.year());
        allows_year
            && allows(&self.months, time.month())
            && allows(&self.days, time.day())
            && allows(&self.hours, time.hour())
    }
}

impl Chart {
    /// Reads a valid time and the end of its period (Figure 7-1, note 7).
    pub(super) fn valid_period(&mut self, data: &mut Reader<'_>) -> Result<()> {
        let stated_start = read_time_of_year(data, "Valid time")?;
        let stated_end = read_time_of_year(data, "End of valid period")?;
        let Some(filed) = self.identity.filed.or(self.identity.base) else {
            return Ok(());
        };
        let start = stated_start.and_then(|stated| valid_time(stated, filed, self.identity.lead()));
        let end = stated_end.and_then(|stated| match start {
            Some(start) => in_each_year(stated, start).find(|end| *end >= start),
            None => valid_time(stated, filed, self.identity.lead()),
        });
        for (name, time) in [("Valid time", start), ("End of valid period", end)] {
            if time.is_some() {
                self.product.fact(name, show_time(time));
            }
        }
        self.identity.valid = self.identity.valid.or(start).or(end);
        Ok(())
    }

    pub(super) fn date_product(&mut self) {
        let identity = &self.identity;
        let times = [
            ("valid", identity.valid),
            ("base time", identity.base),
            ("filed", identity.filed),
        ];
        let Some((kind, time)) = times
            .into_iter()
            .find_map(|(kind, time)| Some((kind, time?)))
        else {
            return;
        };
        self.product.time = Some(time);
        self.product.time_kind = Some(kind);
        let stated = self
            .product
            .legend
            .iter()
            .find_map(|line| line.get(line.find("VALID").or(line.find("VT "))?..));
        let Some(stated) = stated.map(str::to_owned) else {
            return;
        };
        if !Mentions::in_words(&stated).allow(time) {
            if kind == "valid" {
                self.product.time_kind = Some("header says");
            }
            self.product
                .notices
                .push(format!("The legend gives another time: {stated}"));
            self.product.fact("Time in the legend", stated);
        }
    }
}
