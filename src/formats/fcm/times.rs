//! A chart's time.
//!
//! A valid time is stored without a year, so one is chosen for it. The product's time is the valid
//! time, or else the base time, or else the filing time. Real charts get their times wrong, so it
//! is then checked against the legend.

use std::ops::Range;

use jiff::Timestamp;
use jiff::tz::Offset;

use super::Chart;
use super::naming::{Lead, month_number};
use crate::formats::meaning::Meaning::Plain;
use crate::formats::meaning::{civil_time, show_time};
use crate::formats::reader::Item;
use crate::formats::reader::Width::U8;
use crate::formats::{Reader, Result};
use crate::scene::TitleDetail;

const HOUR_S: i64 = 3600;
const DAY_S: i64 = 86_400;
const MEAN_MONTH_S: i64 = 2_629_746;
/// Some writers give about the base time as the valid time, whatever the lead. A valid time up to
/// this long after the filing time is taken to be such a nominal one.
const MAX_NOMINAL_LEAD_S: i64 = 5 * DAY_S;
/// The lead that is assumed where none is stated. Charts look further ahead than back.
const DEFAULT_LEAD_S: i64 = 3 * MEAN_MONTH_S;
/// The numbers in a legend that may be years.
const LEGEND_YEARS: Range<i16> = 1970..2100;

/// The times that a chart's blocks give.
#[derive(Default)]
pub struct Times {
    /// When the product was filed, from 1/1.
    pub filed: Option<Timestamp>,
    /// The time of the data that the product is based on, from 1/6.
    pub base: Option<Timestamp>,
    /// The start of the first valid period, or its end if it has no start.
    valid: Option<Timestamp>,
    /// The start and end of the first valid period that has both.
    valid_period: Option<(Timestamp, Timestamp)>,
}

/// A time with no year, as definition blocks store it.
#[derive(Clone, Copy)]
struct TimeOfYear {
    month: i64,
    day: i64,
    hour: i64,
    minute: i64,
}

impl TimeOfYear {
    /// Returns None if the block ends before the time.
    fn read(data: &mut Reader<'_>, name: &str) -> Result<Option<Self>> {
        if data.len() < 4 {
            return Ok(None);
        }
        let items = ["Month", "Day", "Hour", "Minute"].map(|part| Item::new(part, U8, Plain));
        let [month, day, hour, minute] = data.section(name, |data| data.numbers(items))?;
        Ok(Some(Self {
            month,
            day,
            hour,
            minute,
        }))
    }

    /// This time in each year from the one before `near` to the tenth after it, in order.
    fn in_years_around(self, near: Timestamp) -> impl Iterator<Item = Timestamp> {
        let year = i64::from(Offset::UTC.to_datetime(near).year());
        (year - 1..=year + 10).filter_map(move |year| {
            civil_time([year, self.month, self.day, self.hour, self.minute])
        })
    }

    /// This time in the year that best fits a chart with that filing time and lead.
    fn in_likeliest_year(self, filed: Timestamp, lead: Option<Lead>) -> Option<Timestamp> {
        let seconds_ahead = |time: &Timestamp| time.as_second() - filed.as_second();

        // An outlook is filed in the days before some month begins. For it, a time just ahead may
        // well be meant for next year, so only a time just past is nominal.
        let max_nominal_lead_s = match lead {
            Some(Lead::Months(_)) => 0,
            _ => MAX_NOMINAL_LEAD_S,
        };
        for time in self.in_years_around(filed) {
            if (-DAY_S..=max_nominal_lead_s).contains(&seconds_ahead(&time)) {
                return Some(time);
            }
        }

        let lead_s = match lead {
            Some(Lead::Hours(hours)) => HOUR_S * i64::from(hours),
            Some(Lead::Months(months)) => MEAN_MONTH_S * i64::from(months),
            Some(Lead::Years(_)) => 0,
            None => DEFAULT_LEAD_S,
        };
        self.in_years_around(filed)
            .min_by_key(|time| (seconds_ahead(time) - lead_s).abs())
    }
}

/// The years, months, days and hours that a line of a legend may be naming.
#[derive(Default)]
struct LegendTime {
    years: Vec<i16>,
    months: Vec<i8>,
    days: Vec<i8>,
    hours: Vec<i8>,
}

/// The number in the one or two digits from `start`.
fn two_digits(digits: &str, start: usize) -> Option<i8> {
    let end = (start + 2).min(digits.len());
    digits.get(start..end)?.parse().ok()
}

impl LegendTime {
    /// Parses text such as `VALID 12Z WED 15 JAN 2025` or `VALID 151200Z - 161200Z`.
    fn parse(text: &str) -> Self {
        let mut time = Self::default();
        for word in text.replace(" UTC", "Z").split([' ', '-', ',', ':']) {
            time.months.extend(month_number(word));
            // Without a month before it, a number like a year may be a time of day.
            if !time.months.is_empty()
                && let Ok(year) = word.parse::<i16>()
                && LEGEND_YEARS.contains(&year)
            {
                time.years.push(year);
            }
            time.add_days_and_hours(word);
        }
        time
    }

    fn add_days_and_hours(&mut self, word: &str) {
        let is_month_day_year = word.split('/').count() == 3 && !word.ends_with('Z');
        for (index, part) in word.split('/').enumerate() {
            let digits = part.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
            let ends_in_z = part.ends_with('Z');
            match digits.len() {
                // DDHHMMZ
                6 if ends_in_z => {
                    self.days.extend(two_digits(digits, 0));
                    self.hours.extend(two_digits(digits, 2));
                }
                // HHZ or HHMMZ
                1..=4 if ends_in_z => self.hours.extend(two_digits(digits, 0)),
                // YYMMDD
                6 => self.days.extend(two_digits(digits, 4)),
                // DD, alone or in the middle of MM/DD/YY
                1 | 2 if !is_month_day_year || index == 1 => {
                    self.days.extend(two_digits(digits, 0));
                }
                _ => {}
            }
        }
    }

    /// Whether each part of `time` is one that the legend names, if the legend names any.
    fn agrees_with(&self, time: Timestamp) -> bool {
        fn allows<T: PartialEq>(named: &[T], value: T) -> bool {
            named.is_empty() || named.contains(&value)
        }
        let time = Offset::UTC.to_datetime(time);
        allows(&self.years, time.year())
            && allows(&self.months, time.month())
            && allows(&self.days, time.day())
            && allows(&self.hours, time.hour())
    }
}

/// The first line of a legend that gives a valid time, from its `VALID` or `VT` onwards.
fn valid_time_text(legend: &[String]) -> Option<String> {
    legend.iter().find_map(|line| {
        let start = line.find("VALID").or(line.find("VT "))?;
        line.get(start..).map(str::to_owned)
    })
}

impl Chart {
    /// Reads a valid time and the end of its period (Figure 7-1, note 7).
    pub fn read_valid_period(&mut self, data: &mut Reader<'_>) -> Result<()> {
        let stated_start = TimeOfYear::read(data, "Valid time")?;
        let stated_end = TimeOfYear::read(data, "End of valid period")?;
        let Some(filed) = self.times.filed.or(self.times.base) else {
            return Ok(());
        };
        let lead = self.identity.identifier.lead();
        let start = stated_start.and_then(|stated| stated.in_likeliest_year(filed, lead));
        let end = match (stated_end, start) {
            (Some(stated), Some(start)) => stated.in_years_around(start).find(|end| *end >= start),
            (Some(stated), None) => stated.in_likeliest_year(filed, lead),
            (None, _) => None,
        };
        if start.is_some() {
            self.product.fact("Valid time", show_time(start));
        }
        if end.is_some() {
            self.product.fact("End of valid period", show_time(end));
        }
        let period = start.zip(end).filter(|(start, end)| start < end);
        self.times.valid_period = self.times.valid_period.or(period);
        self.times.valid = self.times.valid.or(start).or(end);
        Ok(())
    }

    /// Gives the product its time, with a notice if the legend gives another.
    pub fn date_product(&mut self) {
        let (kind, time) = match (self.times.valid, self.times.base, self.times.filed) {
            (Some(valid), _, _) => ("valid", valid),
            (None, Some(base), _) => ("base time", base),
            (None, None, Some(filed)) => ("filed", filed),
            (None, None, None) => return,
        };
        let product = &mut self.product;
        product.time = Some(time);
        product.time_kind = Some(kind);

        if let Some(text) = valid_time_text(&product.legend)
            && !LegendTime::parse(&text).agrees_with(time)
        {
            if self.times.valid.is_some() {
                product.time_kind = Some("header says");
            }
            let header_time = time.strftime("%Y-%m-%d %H:%MZ");
            let notice = format!("The legend gives another time than the header's {header_time}");
            product.notices.push(notice);
            let stated = text.trim_start_matches("VALID").trim_start_matches("VT");
            product.legend_time = Some(stated.trim_start_matches([':', ' ']).to_owned());
            product.fact("Time in the legend", text);
        } else if let Some((start, end)) = self.times.valid_period {
            product
                .title_details
                .push(TitleDetail::Period { start, end });
        }
    }
}
