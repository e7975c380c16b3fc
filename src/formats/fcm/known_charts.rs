//! The National Weather Service's charts whose identifiers misname them, by WMO heading and AFOS code.
//!
//! The codes and their subjects are those of GEMPAK's and AWIPS's product tables.

/// The heading, the AFOS code where one is known, and the name.
#[rustfmt::skip]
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

/// The six-hour precipitation forecasts in order, the first of hours 0 to 6.
#[rustfmt::skip]
const SIX_HOUR_RAIN: [(&str, &str); 13] = [
    ("PEIB40", "91E"), ("PEIC43", "92E"), ("PEID44", "93E"), ("PEIE40", "9EE"), ("PEIF40", "9FE"), ("PEBF98", "9GE"),
    ("PEBG98", "9HE"), ("PEBH98", "9IE"), ("PEBI88", "9JE"), ("PEBI98", "9KE"), ("PEBJ88", "9LE"), ("PEBJ98", "9OE"),
    ("PEBK98", "9NE"),
];

/// Families of thirteen leads. Their headings end in 01 to 13, and their AFOS codes in A to M.
const SEASONAL: [(&str, &str, &str); 4] = [
    ("PTIW", "LT", "Three-month temperature outlook"),
    ("PEIW", "LP", "Three-month precipitation outlook"),
    ("PTNV", "CT", "Three-month median temperature"),
    ("PENV", "CP", "Three-month median precipitation"),
];

/// PSBB08 is day 1, and 8 inches of snow.
fn winter_probability(heading: &str) -> Option<String> {
    let (day, amount) = heading.strip_prefix("PSB")?.split_at_checked(1)?;
    let day = 1 + ["B", "C", "D"].iter().position(|letter| *letter == day)?;
    let amount = match amount {
        "04" => "4 inches of snow",
        "08" => "8 inches of snow",
        "12" => "12 inches of snow",
        "25" => "0.25 inches of ice",
        _ => return None,
    };
    Some(format!("Day {day} probability of at least {amount}"))
}

/// The heading decides. A chart that is stored without one is known by its AFOS code.
pub fn name(heading: &str, afos_code: &str) -> Option<String> {
    let is_this = |listed_heading: &str, listed_code: &str| {
        if heading.is_empty() {
            listed_code == afos_code
        } else {
            listed_heading == heading
        }
    };
    if let Some(&(.., name)) = CHARTS.iter().find(|chart| is_this(chart.0, chart.1)) {
        return Some(name.to_owned());
    }
    if let Some(step) = SIX_HOUR_RAIN
        .iter()
        .position(|chart| is_this(chart.0, chart.1))
    {
        return Some(format!(
            "Precipitation forecast, hours {}-{}",
            6 * step,
            6 * step + 6
        ));
    }
    for (heading_stem, code_stem, name) in SEASONAL {
        for (lead, letter) in (1..).zip('A'..='M') {
            if is_this(
                &format!("{heading_stem}{lead:02}"),
                &format!("{code_stem}{letter}"),
            ) {
                return Some(format!("{name}, lead {lead}"));
            }
        }
    }
    winter_probability(heading)
}
