//! What a forecaster reads off a radar picture's title: the scan strategy, the maximum, the storm
//! motion that was taken off, and an accumulation's period.

use jiff::{SignedDuration, Timestamp};

use super::{Decoder, codes};
use crate::formats::meaning::day_time;
use crate::scene::TitleDetail;
use crate::scene::units::{format_number, with_unit};

/// The header facts that go in a title, each with its words there.
const TITLE_FACTS: [(&str, &str); 11] = [
    ("Maximum reflectivity", "max"),
    ("Maximum inbound velocity", "max inbound"),
    ("Maximum outbound velocity", "max outbound"),
    ("Maximum spectrum width", "max"),
    ("Maximum echo top", "max"),
    ("Maximum VIL", "max"),
    ("Maximum rainfall", "max"),
    ("Maximum accumulation", "max"),
    ("Maximum rate", "max"),
    ("Maximum difference", "max"),
    ("Minimum difference", "min"),
];
const SECONDS_PER_MINUTE: i64 = 60;

impl Decoder {
    /// Call once the header's facts and the fields are complete.
    pub(super) fn add_title_details(&mut self) {
        let mut details = Vec::new();
        if let Some(pattern) = self.product.fact_value("Volume coverage pattern")
            && self.sender.is_radar()
            && pattern != "0"
        {
            details.push(TitleDetail::value("VCP", pattern));
        }
        details.extend(self.period());
        details.extend(self.maxima());
        if let Some(direction) = self.dependent_value("Storm direction")
            && let Some(speed) = self.product.fact_value("Storm speed")
        {
            let label = format!("storm motion from {:.0}° at", direction as f64 / 10.0);
            details.push(TitleDetail::value(label, speed));
        }
        self.product.title_details = details;
    }

    /// The header's maxima come from the data before they were cut into levels.
    fn maxima(&self) -> Vec<TitleDetail> {
        let mut maxima = Vec::new();
        for (name, label) in TITLE_FACTS {
            let Some(value) = self.product.fact_value(name) else {
                continue;
            };
            let is_number = value.starts_with(|first: char| first == '-' || first.is_ascii_digit());
            if value.ends_with("dBA") {
                maxima.extend(self.maximum_of_field());
            } else if is_number {
                maxima.push(TitleDetail::value(label, value));
            }
        }
        maxima
    }

    /// For a header that gives its maximum in decibels, which nobody reads rain in.
    fn maximum_of_field(&self) -> Option<TitleDetail> {
        let field = self.product.fields().next()?;
        let [_, greatest] = field.value_range()?;
        let value = with_unit(format_number(greatest, 3), &field.unit);
        Some(TitleDetail::value("max", value))
    }

    /// None unless the product is an accumulation, and its header has times that can be right.
    fn period(&self) -> Option<TitleDetail> {
        let end = self.dependent_time("end date", "end time")?;
        let start = match self.dependent_time("begin date", "begin time") {
            Some(start) => start,
            None => {
                let minutes = codes::fixed_period_minutes(self.code)
                    .or_else(|| self.dependent_value("Time span"))?;
                end.checked_sub(SignedDuration::from_mins(minutes)).ok()?
            }
        };
        (start < end).then_some(TitleDetail::Period { start, end })
    }

    fn dependent_time(&self, date_name: &str, time_name: &str) -> Option<Timestamp> {
        let minute = self.dependent_value(time_name)?;
        day_time(
            self.dependent_value(date_name)?,
            minute * SECONDS_PER_MINUTE,
        )
    }

    /// The product-dependent halfword whose name ends so.
    fn dependent_value(&self, name_ending: &str) -> Option<i64> {
        let mut rows = self.spec.dependent.iter();
        let row = rows.find(|row| row.name.ends_with(name_ending))?;
        Some(self.halfwords.unsigned(row.number).into())
    }
}
