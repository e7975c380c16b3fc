//! Names for the National Weather Service's charts whose product identifiers are misleading.
//!
//! They are known by WMO heading and AFOS code. The codes and their subjects are those of GEMPAK's
//! and AWIPS's product tables.

/// The heading, the AFOS code and the name of each chart.
const CHARTS: &[(&str, &str, &str)] = &[
    ("PTIY51", "96T", "6-10 day temperature outlook"),
    ("PEIY47", "96E", "6-10 day precipitation outlook"),
    ("PHBV50", "96H", "6-10 day mean 500 mb height"),
    ("PHNT50", "96C", "6-10 day 500 mb height anomaly"),
    ("PTTU98", "98T", "8-14 day temperature outlook"),
    ("PETT00", "98E", "8-14 day precipitation outlook"),
    ("PHTT50", "98H", "8-14 day mean 500 mb height"),
    ("PHTT51", "98C", "8-14 day 500 mb height anomaly"),
    ("PTIV98", "9MT", "30-day temperature outlook"),
    ("PEIV98", "9ME", "30-day precipitation outlook"),
    ("PEIE41", "94Q", "Day 1 precipitation forecast"),
    ("PEII42", "98Q", "Day 2 precipitation forecast"),
    ("PEIK98", "99Q", "Day 3 precipitation forecast"),
    ("PEIO46", "95E", "Five-day precipitation forecast"),
    ("PEI745", "94E", "Day 1 excessive rainfall outlook"),
    ("PGWE46", "94O", "Day 1 convective outlook"),
    ("PGWI47", "98O", "Day 2 convective outlook"),
    ("PGWK48", "99O", "Day 3 convective outlook"),
    ("PGNM98", "48O", "Day 4-8 severe weather outlook"),
    ("PGNE00", "OT1", "Day 1 tornado probability"),
    ("PENE00", "OH1", "Day 1 hail probability"),
    ("PWNE00", "OW1", "Day 1 damaging wind probability"),
    ("PMWE98", "FW1", "Day 1 fire weather outlook"),
    ("PMWI98", "FW2", "Day 2 fire weather outlook"),
    ("PGNO98", "FW3", "Day 3-8 fire weather outlook"),
    ("PYNA98", "TSA", "Tropical surface analysis"),
];

/// The heading and the AFOS code of each six-hour precipitation forecast, from hours 0-6 onwards.
const SIX_HOUR_PRECIPITATION: [(&str, &str); 13] = [
    ("PEIB40", "91E"),
    ("PEIC43", "92E"),
    ("PEID44", "93E"),
    ("PEIE40", "9EE"),
    ("PEIF40", "9FE"),
    ("PEBF98", "9GE"),
    ("PEBG98", "9HE"),
    ("PEBH98", "9IE"),
    ("PEBI88", "9JE"),
    ("PEBI98", "9KE"),
    ("PEBJ88", "9LE"),
    ("PEBJ98", "9OE"),
    ("PEBK98", "9NE"),
];

/// The start of the heading, the start of the AFOS code and the name of each seasonal family. Each
/// has thirteen leads, whose headings end in 01 to 13 and whose AFOS codes end in A to M.
const SEASONAL_FAMILIES: [(&str, &str, &str); 4] = [
    ("PTIW", "LT", "Three-month temperature outlook"),
    ("PEIW", "LP", "Three-month precipitation outlook"),
    ("PTNV", "CT", "Three-month median temperature"),
    ("PENV", "CP", "Three-month median precipitation"),
];

/// Looks a chart up by its heading, or by its AFOS code if it is stored without a heading.
pub fn name(heading: &str, afos_code: &str) -> Option<String> {
    let is_this_chart = |listed_heading: &str, listed_code: &str| {
        if heading.is_empty() {
            listed_code == afos_code
        } else {
            listed_heading == heading
        }
    };
    for &(listed_heading, listed_code, name) in CHARTS {
        if is_this_chart(listed_heading, listed_code) {
            return Some(name.to_owned());
        }
    }
    for (period, (listed_heading, listed_code)) in SIX_HOUR_PRECIPITATION.into_iter().enumerate() {
        if is_this_chart(listed_heading, listed_code) {
            let start_hour = 6 * period;
            let end_hour = start_hour + 6;
            return Some(format!(
                "Precipitation forecast, hours {start_hour}-{end_hour}"
            ));
        }
    }
    for (heading_prefix, code_prefix, name) in SEASONAL_FAMILIES {
        for (lead, letter) in (1..).zip('A'..='M') {
            let listed_heading = format!("{heading_prefix}{lead:02}");
            let listed_code = format!("{code_prefix}{letter}");
            if is_this_chart(&listed_heading, &listed_code) {
                return Some(format!("{name}, lead {lead}"));
            }
        }
    }
    winter_probability_name(heading)
}

/// These headings give the day and the amount: `PSBB08` is day 1, and 8 inches of snow.
fn winter_probability_name(heading: &str) -> Option<String> {
    let (day, amount) = heading.strip_prefix("PSB")?.split_at_checked(1)?;
    let day = match day {
        "B" => 1,
        "C" => 2,
        "D" => 3,
        _ => return None,
    };
    let amount = match amount {
        "04" => "4 inches of snow",
        "08" => "8 inches of snow",
        "12" => "12 inches of snow",
        "25" => "0.25 inches of ice",
        _ => return None,
    };
    Some(format!("Day {day} probability of at least {amount}"))
}
