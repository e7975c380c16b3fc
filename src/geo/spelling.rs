//! Angles and positions as people write them: `-90.5`, `90.5W`, `W90°30'`, `90 30 00 W`.

use super::{LatLon, ParseLatLonError};

/// Degrees, minutes and seconds: how many make a degree, and the marks that may follow each.
const PARTS: [(f64, &str); 3] = [(1.0, "°º˚d度"), (60.0, "'′’‘分"), (3600.0, "\"″”“秒")];
/// These may stand between any two parts.
const PART_SEPARATORS: [char; 2] = [':', '-'];
const MOST_QUOTED_CHARACTERS: usize = 40;
const HEMISPHERE_LETTERS: [char; 4] = ['N', 'S', 'E', 'W'];

/// Which of a position's two angles something is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axis {
    Latitude,
    Longitude,
}

/// A latitude or a longitude that has been read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Angle {
    /// North or east.
    pub degrees: f64,
    /// Known only if it was written with a hemisphere's letter.
    pub axis: Option<Axis>,
}

impl Angle {
    /// Reads degrees, perhaps with minutes and seconds, and with a sign or a hemisphere's letter.
    /// The decimal mark may be a comma.
    pub fn parse(written: &str) -> Result<Self, ParseLatLonError> {
        let text = with_plain_numerals(written.trim()).replace(',', ".");
        if let Ok(degrees) = text.parse::<f64>()
            && degrees.is_finite()
        {
            return Ok(Self {
                degrees,
                axis: None,
            });
        }
        let (letter, signed) = split_off_hemisphere(&text);
        let unsigned = signed.strip_prefix(['-', '+']).unwrap_or(signed);
        let magnitude = parse_sexagesimal(unsigned, written.trim())?;
        // Whoever writes -90.5W says west twice, but -90.5E says both.
        if signed.starts_with('-') && matches!(letter, Some('N' | 'E')) {
            return Err(ParseLatLonError::SignAgainstLetter(
                written.trim().to_owned(),
            ));
        }
        let is_negative = signed.starts_with('-') || matches!(letter, Some('S' | 'W'));
        Ok(Self {
            degrees: if is_negative { -magnitude } else { magnitude },
            axis: letter.map(|letter| match letter {
                'N' | 'S' => Axis::Latitude,
                _ => Axis::Longitude,
            }),
        })
    }
}

/// Replaces a typographer's minus, and the full-width characters of a Chinese keyboard. Moves a
/// spreadsheet's minus from the end to the front.
pub fn with_plain_numerals(text: &str) -> String {
    /// From a full-width character down to its ASCII one.
    const FULL_WIDTH_SHIFT: u32 = 0xFEE0;

    let plain = |character: char| match character {
        '\u{2212}' | '\u{2013}' => '-',
        '\u{FF01}'..='\u{FF5E}' => {
            char::from_u32(u32::from(character) - FULL_WIDTH_SHIFT).unwrap_or(character)
        }
        _ => character,
    };
    let text: String = text.chars().map(plain).collect();
    match text.strip_suffix('-') {
        Some(unsigned) if !unsigned.contains('-') => format!("-{unsigned}"),
        _ => text,
    }
}

fn is_hemisphere(letter: char) -> bool {
    HEMISPHERE_LETTERS.contains(&letter.to_ascii_uppercase())
}

/// The letter at either end, in upper case, and the rest.
fn split_off_hemisphere(text: &str) -> (Option<char>, &str) {
    let (letter, rest) = if let Some(rest) = text.strip_suffix(is_hemisphere) {
        (text.chars().next_back(), rest)
    } else if let Some(rest) = text.strip_prefix(is_hemisphere) {
        (text.chars().next(), rest)
    } else {
        (None, text)
    };
    (
        letter.map(|letter| letter.to_ascii_uppercase()),
        rest.trim(),
    )
}

/// Reads degrees, minutes and seconds, of which the last that is given may have a fraction.
/// `written` names the angle in an error.
fn parse_sexagesimal(text: &str, written: &str) -> Result<f64, ParseLatLonError> {
    let not_an_angle =
        || ParseLatLonError::NotAnAngle(written.chars().take(MOST_QUOTED_CHARACTERS).collect());
    let text = text.replace("''", "\"");
    let mut rest = text.as_str();
    let mut degrees = 0.0;
    for (per_degree, marks) in PARTS {
        let after_number =
            rest.trim_start_matches(|digit: char| digit.is_ascii_digit() || digit == '.');
        let digits = rest.strip_suffix(after_number).unwrap_or_default();
        let number: f64 = digits.parse().map_err(|_| not_an_angle())?;
        if per_degree > 1.0 && number >= 60.0 {
            return Err(ParseLatLonError::PastSixty(written.to_owned()));
        }
        degrees += number / per_degree;

        rest = after_number.trim_start();
        rest = rest
            .strip_prefix(|mark| marks.contains(mark))
            .unwrap_or(rest)
            .trim_start();
        if rest.is_empty() {
            return Ok(degrees);
        }
        if digits.contains('.') {
            break;
        }
        rest = rest.strip_prefix(PART_SEPARATORS).unwrap_or(rest);
    }
    Err(not_an_angle())
}

impl LatLon {
    /// Reads two angles. The latitude comes first, unless letters say otherwise.
    pub(crate) fn parse(text: &str) -> Result<Self, ParseLatLonError> {
        let text = text.replace('，', ",");
        let text = text.trim().trim_start_matches('(').trim_end_matches(')');
        let (first, second) = split_angles(text).ok_or(ParseLatLonError::NotTwoAngles)?;
        let trim = |angle: &str| angle.trim().trim_matches([',', ';', '/']).to_owned();
        let first = Angle::parse(&trim(first))?;
        let second = Angle::parse(&trim(second))?;
        match (first.axis, second.axis) {
            (None | Some(Axis::Latitude), None | Some(Axis::Longitude)) => {
                Self::within_range(first.degrees, second.degrees)
            }
            (Some(Axis::Longitude), Some(Axis::Latitude)) => {
                Self::within_range(second.degrees, first.degrees)
            }
            _ => Err(ParseLatLonError::AxesUnclear),
        }
    }

    /// As [`Self::checked`], but it says what is wrong and leaves the longitude as it is.
    pub(crate) fn within_range(lat: f64, lon: f64) -> Result<Self, ParseLatLonError> {
        if lat.abs() > 90.0 && lat.abs() <= 360.0 && lon.abs() <= 90.0 {
            Err(ParseLatLonError::Swapped(lat))
        } else if lat.abs() > 90.0 || lat.is_nan() {
            Err(ParseLatLonError::LatitudeOutOfRange(lat))
        } else if lon.abs() > 360.0 || lon.is_nan() {
            Err(ParseLatLonError::LongitudeOutOfRange(lon))
        } else {
            Ok(Self::new(lat, lon))
        }
    }
}

/// Cuts a position in two: at a separator, at a hemisphere's letter, or between its words.
fn split_angles(text: &str) -> Option<(&str, &str)> {
    if let Some(halves) = text.split_once([';', '/']) {
        return Some(halves);
    }
    // Two plain numbers come first, since the `e` of an exponent is no hemisphere.
    if let Some((first, second)) = text.split_once(',')
        && [first, second]
            .iter()
            .all(|half| half.trim().parse::<f64>().is_ok())
    {
        return Some((first, second));
    }
    let offsets_of = |is_wanted: fn(char) -> bool| -> Vec<usize> {
        text.match_indices(is_wanted)
            .map(|(offset, _)| offset)
            .collect()
    };
    // The letters both stand before their numbers, or both after them.
    if let [first, second] = *offsets_of(is_hemisphere) {
        return text.split_at_checked(if first == 0 { second } else { first + 1 });
    }
    // Of three commas, the outer two are decimal marks.
    if let [comma] | [_, comma, _] = *offsets_of(|mark| mark == ',') {
        return text.split_at_checked(comma);
    }
    split_between_words(text)
}

/// None unless both halves can have the same number of words.
fn split_between_words(text: &str) -> Option<(&str, &str)> {
    let word_count = text.split_whitespace().count();
    if word_count == 0 || !word_count.is_multiple_of(2) {
        return None;
    }
    let mut rest = text.trim_start();
    for _ in 0..word_count / 2 {
        rest = rest.split_once(char::is_whitespace)?.1.trim_start();
    }
    text.split_at_checked(text.len() - rest.len())
}
