//! Explains what a file's name says, as facts for the user to read (section 2).
//!
//! There are two conventions. A SAT96 name has eight characters, as in `TWDL0153.AWX`. A SAT2004
//! name has six parts, as in `FY2G_TBB_IR1_OTG_20150729_0000.AWX`. Nothing is decided here: where
//! a name and the header differ, the header holds.

use std::ops::Range;

use jiff::Timestamp;

use super::file_header::SAT96_NAME_FACT;
use crate::formats::meaning::civil_time;
use crate::scene::{Product, file_name_facts};

/// How far Beijing time is ahead of UTC.
const BEIJING_OFFSET_SECONDS: i64 = 8 * 3600;

/// Rows of an abbreviation and what it stands for.
type Abbreviations = &'static [(&'static str, &'static str)];

/// The first two letters of a SAT96 name. The single letters come last, as fallbacks.
const SAT96_KINDS: Abbreviations = &[
    ("EI", "infrared image"),
    ("EV", "visible image"),
    ("EW", "water vapour image"),
    ("ES", "split-window image"),
    ("ER", "mid-infrared image"),
    ("EZ", "multi-channel image"),
    ("EM", "mosaic"),
    ("EN", "precipitation image"),
    ("EU", "dust image"),
    ("TC", "cloud parameters"),
    ("TE", "precipitation estimate"),
    ("TH", "soundings"),
    ("TI", "incoming solar radiation"),
    ("TM", "mean brightness temperature"),
    ("TO", "outgoing longwave radiation"),
    ("TS", "snow cover"),
    ("TT", "sea surface temperature"),
    ("TW", "winds"),
    ("TY", "environmental data set"),
    ("TZ", "humidity"),
    ("E", "image"),
    ("T", "numerical data"),
    ("P", "graphical product"),
    ("X", "monitoring product"),
];

/// The third letter of an image's SAT96 name.
const SAT96_PROJECTIONS: Abbreviations = &[
    ("L", "Lambert"),
    ("M", "Mercator"),
    ("N", "Mercator"),
    ("P", "stereographic"),
    ("E", "latitude/longitude"),
    ("O", "unprojected"),
];

/// The fourth letter of a SAT96 name, from January to December.
const SAT96_MONTHS: &str = "JFMAYULGSOND";

/// The projections and channels of SAT2004 names.
const SAT2004_PARTS: Abbreviations = &[
    ("LBT", "Lambert"),
    ("MCT", "Mercator"),
    ("OTG", "latitude/longitude"),
    ("AEA", "equal area"),
    ("PSG", "stereographic"),
    ("NOM", "nominal disc"),
    ("NUL", "unprojected"),
    ("MLT", "several channels"),
    ("IR1", "infrared"),
    ("IR2", "split window"),
    ("IR3", "water vapour"),
    ("IR4", "mid-infrared"),
    ("VIS", "visible"),
];

/// Adds facts that explain the SAT96 name stored in the header, and the file's own name.
pub fn explain_names(product: &mut Product, file_name: &str) {
    // The headers are gone by the time that the file's name is known, but the facts remain.
    if let Some(stored_name) = product.fact_value(SAT96_NAME_FACT)
        && let Some(description) = describe_sat96(&stem_of(stored_name))
    {
        product.fact(
            "Stored SAT96 name says",
            format!("{description} (the header decides)"),
        );
    }

    let stem = stem_of(file_name);
    if let Some(description) = describe_sat96(&stem).or_else(|| describe_sat2004(&stem)) {
        product.fact(
            file_name_facts::DESCRIPTION,
            format!("{description} (the header decides)"),
        );
    }
    if let Some(named_time) = time_in_name(&stem)
        && let Some(header_time) = product.time
        && named_time.as_second() - header_time.as_second() == BEIJING_OFFSET_SECONDS
    {
        product.fact(
            file_name_facts::TIME,
            "Beijing time, 8 hours ahead of the UTC shown",
        );
    }
}

/// A file's name up to its first dot, in upper case.
fn stem_of(file_name: &str) -> String {
    let stem = file_name.split('.').next().unwrap_or_default();
    stem.to_uppercase()
}

/// The meaning of the first abbreviation that `text` starts with.
fn look_up(abbreviations: Abbreviations, text: &str) -> Option<&'static str> {
    abbreviations
        .iter()
        .find(|(abbreviation, _)| text.starts_with(abbreviation))
        .map(|(_, meaning)| *meaning)
}

/// Section 2.1. None if the stem is not of this form.
fn describe_sat96(stem: &str) -> Option<String> {
    if stem.len() != 8 {
        return None;
    }
    let kind = look_up(SAT96_KINDS, stem)?;
    let is_image = stem.starts_with('E');
    let projection = match look_up(SAT96_PROJECTIONS, stem.get(2..)?) {
        Some(name) if is_image => format!(", {name}"),
        _ => String::new(),
    };
    let month = SAT96_MONTHS.find(stem.get(3..4)?)? + 1;
    let day: u8 = stem.get(4..6)?.parse().ok()?;
    // The hour is one character: 0 to 9, and then A to N.
    let hour = u8::from_str_radix(stem.get(6..7)?, 24).ok()?;
    Some(format!(
        "{kind}{projection}, month {month}, day {day}, hour {hour} UTC"
    ))
}

/// Section 2.2. None if the stem is not of this form.
fn describe_sat2004(stem: &str) -> Option<String> {
    let parts: Vec<&str> = stem.split('_').collect();
    let &[satellite, kind, channel, projection, date, time] = parts.as_slice() else {
        return None;
    };
    if date.parse::<u32>().is_err() {
        return None;
    }
    let channel = look_up(SAT2004_PARTS, channel).unwrap_or(channel);
    let projection = look_up(SAT2004_PARTS, projection).unwrap_or(projection);
    Some(format!(
        "satellite {satellite}, product {kind}, {channel}, {projection}, date {date}, time {time}"
    ))
}

/// Reads `YYYYMMDDhhmm` or `YYYYMMDD_hhmm` as UTC, from the first part that could hold a date.
fn time_in_name(stem: &str) -> Option<Timestamp> {
    let digits: String = stem
        .split('_')
        .skip_while(|part| part.len() < "YYYYMMDD".len())
        .take(2)
        .collect();
    let number_at = |range: Range<usize>| digits.get(range)?.parse().ok();
    let year = number_at(0..4)?;
    let month = number_at(4..6)?;
    let day = number_at(6..8)?;
    let hour = number_at(8..10)?;
    let minute = number_at(10..12)?;
    civil_time([year, month, day, hour, minute])
}
