//! What a forecaster reads off a radar picture's title: the scan strategy, the maximum, the storm
//! motion that was taken off, and an accumulation's period.
//!
//! Each product keeps these in other halfwords, so they are found by their names in
//! [`super::dependent`].

use jiff::{SignedDuration, Timestamp};

use super::dependent::NOT_AVAILABLE;
use super::{Decoder, codes};
use crate::formats::meaning::day_time;
use crate::scene::RangeEnd::{self, Greatest, Least};
use crate::scene::TitleDetail;

/// The header facts that go in a title, each with its words there.
const EXTREMES: [(&str, &str, RangeEnd); 11] = [
    ("Maximum reflectivity", "max", Greatest),
    ("Maximum inbound velocity", "max inbound", Least),
    ("Maximum outbound velocity", "max outbound", Greatest),
    ("Maximum spectrum width", "max", Greatest),
    ("Maximum echo top", "max", Greatest),
    ("Maximum VIL", "max", Greatest),
    ("Maximum rainfall", "max", Greatest),
    ("Maximum accumulation", "max", Greatest),
    ("Maximum rate", "max", Greatest),
    ("Maximum difference", "max", Greatest),
    ("Minimum difference", "min", Least),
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
        details.extend(self.extremes());
        if let Some(direction) = self.dependent_value("Storm direction")
            && let Some(speed) = self.product.fact_value("Storm speed")
        {
            let label = format!("storm motion from {:.0}° at", direction as f64 / 10.0);
            details.push(TitleDetail::value(label, speed));
        }
        self.product.title_details = details;
    }

    fn extremes(&self) -> Vec<TitleDetail> {
        let mut extremes = Vec::new();
        for (name, label, end) in EXTREMES {
            if let Some(stated) = self.product.fact_value(name)
                && stated != NOT_AVAILABLE
            {
                let stated = stated.to_owned();
                extremes.push(TitleDetail::Extreme { label, end, stated });
            }
        }
        extremes
    }

    /// None unless the product is an accumulation, and its header has times that can be right.
    fn period(&self) -> Option<TitleDetail> {
        let end = self.dependent_time("end date", "end time")?;
        let start = match self.dependent_time("begin date", "begin time") {
            Some(start) => start,
            None => {
                let minutes = match self.code {
                    codes::SELECTABLE_ACCUMULATION => self.dependent_value("Time span")?,
                    code => codes::fixed_period_minutes(code)?,
                };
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
