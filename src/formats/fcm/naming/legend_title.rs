//! Finds a title in a chart's legend. Dates and times are taken out of it, so that all the charts
//! of a series have the same one.

const MONTHS: [&str; 12] = [
    "JANUARY",
    "FEBRUARY",
    "MARCH",
    "APRIL",
    "MAY",
    "JUNE",
    "JULY",
    "AUGUST",
    "SEPTEMBER",
    "OCTOBER",
    "NOVEMBER",
    "DECEMBER",
];
const WEEKDAYS: [&str; 7] = [
    "MONDAY",
    "TUESDAY",
    "WEDNESDAY",
    "THURSDAY",
    "FRIDAY",
    "SATURDAY",
    "SUNDAY",
];
/// What shows the number before it to be a time of day.
const TIME_SUFFIXES: [&str; 15] = [
    "UTC", "GMT", "Z", "AM", "PM", "EST", "EDT", "CST", "CDT", "MST", "MDT", "PST", "PDT", "HST",
    "AKST",
];

/// The title in the lines of a legend, if they have one.
pub fn find(legend: &[String]) -> Option<String> {
    let is_signature = |line: &str| line.starts_with("FCSTR") || line.starts_with("FORECASTER");
    let lines = legend
        .iter()
        .filter(|line| !is_signature(line))
        .map(|line| before_date_or_time(&without_time_stamps(line)));
    first_title(lines)
}

/// The first line that has at least two words of three letters or more.
pub fn first_title(lines: impl Iterator<Item = String>) -> Option<String> {
    let is_long_word = |word: &str| word.len() > 2 && word.chars().all(char::is_alphabetic);
    let mut title: Option<String> = None;
    for line in lines {
        if line.split(' ').filter(|word| is_long_word(word)).count() < 2 {
            continue;
        }
        // The first line is often a copy of a later one, cut to fit a directory listing.
        if title.as_deref().is_none_or(|title| line.starts_with(title)) {
            title = Some(line);
        }
    }
    title
}

/// A line up to its `VALID` or `ISSUED`, without stamps such as `12Z` or `05/16/13`.
pub fn without_time_stamps(mut line: &str) -> String {
    for keyword in ["VALID", "ISSUED"] {
        if let Some((before, _)) = line.split_once(keyword) {
            line = before;
        }
    }
    let words: Vec<&str> = line
        .split_whitespace()
        .filter(|word| !is_time_stamp(word))
        .collect();
    words.join(" ")
}

fn is_time_stamp(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit())
        && (word.ends_with('Z') || word.contains('/'))
}

/// A line up to its first time of day, day of the week, or month with a number beside it.
fn before_date_or_time(line: &str) -> String {
    let mut words: Vec<&str> = line.split(' ').collect();
    let word = |index: usize| words.get(index).copied().unwrap_or_default();
    let date_start = (0..words.len())
        .find(|&index| begins_date_or_time(word(index), word(index + 1), word(index + 2)));
    if let Some(date_start) = date_start {
        words.truncate(date_start);
    }
    words.join(" ")
}

/// Whether three successive words begin a date or a time. Those past the line's end are empty.
fn begins_date_or_time(first: &str, second: &str, third: &str) -> bool {
    let is_month = |word: &str| month_number(word).is_some();
    let is_number = |word: &str| word.trim_end_matches(',').parse::<u16>().is_ok();
    WEEKDAYS
        .iter()
        .any(|weekday| is_name_or_abbreviation(first, weekday))
        || (is_month(first) && is_number(second))
        || (is_number(first) && is_month(second) && is_number(third))
        || is_time_of_day(first, second)
}

/// Whether a word is like `9PM`, or it and the next are like `10:30 AM`.
fn is_time_of_day(word: &str, next_word: &str) -> bool {
    let suffix = word.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == ':');
    if suffix.len() == word.len() {
        return false;
    }
    let suffix = if suffix.is_empty() { next_word } else { suffix };
    TIME_SUFFIXES.contains(&suffix)
}

/// Whether `word` is `name` or its first three letters.
fn is_name_or_abbreviation(word: &str, name: &str) -> bool {
    name == word || name.get(..3) == Some(word)
}

/// The number, from 1, of the month that a word names in full or by its first three letters.
pub fn month_number(word: &str) -> Option<i8> {
    let index = MONTHS
        .iter()
        .position(|month| is_name_or_abbreviation(word, month))?;
    Some(index as i8 + 1)
}
