//! Angles and positions as people write them: `-90.5`, `90.5W`, `W90°30'`, `90 30 00 W`.

use super::{LatLon, ParseLatLonError};

/// The marks that may follow degrees, minutes or seconds.
const UNIT_MARKS: &str = "°º˚d'′’‘\"″”“:-度分秒";
const HEMISPHERE_LETTERS: [char; 4] = ['N', 'S', 'E', 'W'];
const UNICODE_MINUS: char = '\u{2212}';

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
        let text = written.trim().replace(UNICODE_MINUS, "-").replace(',', ".");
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
        // Whoever writes -90.5W means west, and says so twice.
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
    let not_an_angle = || ParseLatLonError::NotAnAngle(written.to_owned());
    let parts: Vec<&str> = text
        .split(|mark: char| mark.is_whitespace() || UNIT_MARKS.contains(mark))
        .filter(|part| !part.is_empty())
        .collect();
    let starts_well = text.starts_with(|first: char| first.is_ascii_digit() || first == '.');
    if !starts_well || parts.len() > 3 {
        return Err(not_an_angle());
    }

    let mut degrees = 0.0;
    for (index, (part, per_degree)) in parts.iter().zip([1.0, 60.0, 3600.0]).enumerate() {
        let may_have_fraction = index + 1 == parts.len();
        let is_plain = part
            .chars()
            .all(|digit| digit.is_ascii_digit() || (digit == '.' && may_have_fraction));
        let number = match part.parse::<f64>() {
            Ok(number) if is_plain => number,
            _ => return Err(not_an_angle()),
        };
        if index > 0 && number >= 60.0 {
            return Err(ParseLatLonError::PastSixty(written.to_owned()));
        }
        degrees += number / per_degree;
    }
    Ok(degrees)
}

impl LatLon {
    /// Reads two angles. The latitude comes first, unless letters say otherwise.
    pub(crate) fn parse(text: &str) -> Result<Self, ParseLatLonError> {
        let text = text.trim().trim_start_matches('(').trim_end_matches(')');
        let (first, second) = split_angles(text).ok_or(ParseLatLonError::NotTwoAngles)?;
        let trim = |angle: &str| angle.trim().trim_matches([',', ';', '/']).to_owned();
        let first = Angle::parse(&trim(first))?;
        let second = Angle::parse(&trim(second))?;
        if first.axis.is_some() && first.axis == second.axis {
            return Err(ParseLatLonError::SameAxis);
        }
        if first.axis == Some(Axis::Longitude) || second.axis == Some(Axis::Latitude) {
            Self::within_range(second.degrees, first.degrees)
        } else {
            Self::within_range(first.degrees, second.degrees)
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
    // With three commas, the outer two are decimal marks.
    let commas: Vec<usize> = text.match_indices(',').map(|(index, _)| index).collect();
    let letters: Vec<usize> = text
        .match_indices(is_hemisphere)
        .map(|(index, _)| index)
        .collect();
    let has_exponents = text
        .split(',')
        .all(|half| half.trim().parse::<f64>().is_ok());
    let cut = match (letters.as_slice(), commas.as_slice()) {
        (&[0, second], _) => second,
        (&[first, _], _) if !has_exponents => first + 1,
        (_, &[comma] | &[_, comma, _]) => comma,
        _ => return split_between_words(text),
    };
    text.split_at_checked(cut)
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
