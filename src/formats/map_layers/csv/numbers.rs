//! Numbers as spreadsheets write them: `1,234.5`, `1.234,5`, `1 234,5`, `+7`, `−3`.
//!
//! A column is judged as a whole, so that a station's number `03772` keeps its zero and `1.234`
//! means the same in every row.

use crate::geo::with_plain_numerals;
use crate::scene::Cell;

/// What files put where a number is missing, in lower case. Such a cell stays as it is written.
const MISSING: [&str; 13] = [
    "na", "n/a", "#n/a", "nan", "null", "none", "unk", "unknown", "m", "t", "-", "--", "?",
];
/// These separate thousands whatever the decimal mark is.
const NEUTRAL_GROUP_MARKS: [char; 5] = [' ', '\u{A0}', '\u{202F}', '\'', '’'];

/// What separates a number's fraction from its whole part.
#[derive(Clone, Copy, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// The mark with which all the cells of a column are numbers. None if it holds text.
pub fn mark_of_column(cells: &[&str], usual: DecimalMark) -> Option<DecimalMark> {
    let other = match usual {
        DecimalMark::Point => DecimalMark::Comma,
        DecimalMark::Comma => DecimalMark::Point,
    };
    [usual, other].into_iter().find(|&mark| {
        cells.iter().all(|cell| {
            parse(cell, mark).is_some() || MISSING.contains(&cell.to_lowercase().as_str())
        })
    })
}

/// `mark` is from [`mark_of_column`].
pub fn cell_of(text: &str, mark: Option<DecimalMark>) -> Cell {
    let number = mark.and_then(|mark| parse(text, mark));
    number.unwrap_or_else(|| Cell::Text(text.into()))
}

fn parse(text: &str, mark: DecimalMark) -> Option<Cell> {
    let (decimal_mark, group_mark) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    let text = &with_plain_numerals(text);
    let (sign, unsigned) = match text.strip_prefix('-') {
        Some(unsigned) => ("-", unsigned),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (whole, fraction) = match unsigned.split_once(decimal_mark) {
        Some((whole, fraction)) => (whole, format!(".{fraction}")),
        None => (unsigned, String::new()),
    };
    let groups: Vec<&str> = whole
        .split(|mark: char| mark == group_mark || NEUTRAL_GROUP_MARKS.contains(&mark))
        .collect();
    if let [first, others @ ..] = groups.as_slice()
        && !others.is_empty()
        && (!(1..=3).contains(&first.len()) || others.iter().any(|group| group.len() != 3))
    {
        return None;
    }
    let mut digits = groups.concat();
    // Zeros before a whole number make it a code, where before a fraction they only pad it.
    if !fraction.is_empty() && groups.len() == 1 {
        digits = digits.trim_start_matches('0').to_owned();
        if digits.is_empty() {
            digits.push('0');
        }
    }
    Cell::plain_number(&format!("{sign}{digits}{fraction}"))
}
